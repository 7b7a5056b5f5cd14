"""The outcomes in full, under their comparisons, and the contents that lead to them."""

from nnt_xl.analysis.findings import Findings
from nnt_xl.analysis.results import grouped
from nnt_xl.report.document import Block, Cell, Links, Section
from nnt_xl.report.sections.allowance import Allowance, left_out
from nnt_xl.report.sections.cells import name_of
from nnt_xl.report.sections.outcome import outcome_blocks
from nnt_xl.report.sections.summary import anchor_of, comparison_names
from nnt_xl.wording.lists import counted

# Fewer are found at a glance.
FEWEST_LISTED = 7


def outcome_sections(findings: Findings, allowance: Allowance) -> tuple[int, Section, list[Section]]:
    """How many outcomes have a part of their own, the contents, and those parts."""
    parts: list[list[Block]] = []
    for found in findings.outcomes:
        if not allowance.admits_part(len(found.trials) + len(found.effects)):
            break
        parts.append(outcome_blocks(found, findings, anchor_of(len(parts)), allowance))
    shown, rest = findings.outcomes[: len(parts)], left_out(len(findings.outcomes), len(parts), "outcome")
    comparisons = grouped(comparison_names(findings.outcomes)[: len(parts)])
    if len(parts) < FEWEST_LISTED or not 1 < len(comparisons) < len(parts):
        whole = Section(
            "Outcome by outcome", "outcomes", [*rest, *(block for part in parts for block in part)]
        )
        return len(parts), Section("Contents", "contents", []), [whole]
    sections, entries = [], []
    for number, (name, members) in enumerate(comparisons.items(), 1):
        names = [Cell(name_of(shown[at].outcome), link=anchor_of(at)) for at in members]
        blocks = [Links(names)] * (len(members) > 1) + [block for at in members for block in parts[at]]
        sections.append(Section(name, f"comparison-{number}", blocks, in_menu=False))
        entries.append(Cell(name, f"({counted(len(members), 'outcome')})", link=sections[-1].anchor))
    return len(parts), Section("Contents", "contents", [Links(entries), *rest]), sections
