"""The findings at a glance: a row for each outcome at each baseline risk."""

import math
from collections.abc import Iterator, Sequence

from nnt_xl.analysis.findings import Findings, OutcomeFindings
from nnt_xl.analysis.results import Results
from nnt_xl.evidence.pools import study_name
from nnt_xl.evidence.records import Outcome
from nnt_xl.report.document import Block, Cell, ColumnTitle, Paragraph, Row, Table, row_of
from nnt_xl.report.sections.allowance import MOST_FINDINGS, left_out
from nnt_xl.report.sections.cells import (
    KEY,
    NOTHING,
    ResultCells,
    label_of,
    name_of,
    nature_of,
    place_of,
    result_cells,
    result_columns,
)
from nnt_xl.wording.estimates import p_text
from nnt_xl.wording.lists import counted
from nnt_xl.wording.numbers import level_text
from nnt_xl.wording.text import joined, shortened

MOST_ROWS_AN_OUTCOME = 6
OTHER_KEYS = {
    "scores": "For a score they count responders; a range such as 12–23 is across control responses, and is "
    "no confidence interval.",
    "rates": "A rate counts events, not people, so it has the person-years of treatment for one event.",
}


def anchor_of(position: int) -> str:
    return f"outcome-{position + 1}"


def evidence_text(found: OutcomeFindings) -> str:
    """Such as "11 trials, 17,604 people"."""
    if not (found.trials or found.pooled or found.subtotals) and math.isnan(found.people):
        return "published effect"
    if found.pooling and not found.pooling.analysis:
        return counted(found.counted, "comparison")  # its people may be in several
    size = counted(found.counted, "trial") if found.trials else counted(found.counted, "study", "studies")
    if found.outcome.entered_twice:
        size = f"{counted(len(set(map(study_name, found.studies))), 'trial')} in {found.counted:,} entries"
    return size if math.isnan(found.people) else f"{size}, {counted(found.people, 'person', 'people')}"


def comparison_names(outcomes: Sequence[OutcomeFindings]) -> list[str]:
    """For each outcome, what it is listed under: its comparison, and its file where there are several."""
    places = [place_of(found.outcome.file, found.outcome.sheet) for found in outcomes]
    several = len(set(places)) > 1
    return [
        joined(place if several else "", shortened(_numbered(found.outcome), 200)) or place
        for place, found in zip(places, outcomes, strict=True)
    ]


def _numbered(outcome: Outcome) -> str:
    number = outcome.analysis.partition(".")[0]
    return f"{number}. {outcome.comparison or 'Comparison'}" if number else outcome.comparison


def summary_blocks(findings: Findings, detailed: int) -> list[Block]:
    """The first `detailed` outcomes link to their own part."""
    shown = findings.outcomes[:MOST_FINDINGS]
    if not shown:
        return []
    results = findings.results.take([row for found in shown for row in found.headline[:MOST_ROWS_AN_OUTCOME]])
    cells = result_cells(results)
    if len(set(results.level.tolist())) > 1:
        cells = [
            row._replace(relative=row.relative._replace(note=joined(row.relative.note, level_text(level))))
            for row, level in zip(cells, results.level.tolist(), strict=True)
        ]
    remaining = iter(cells)
    bands = comparison_names(shown)
    has_bands = len(set(bands)) > 1
    rows: list[Row] = []
    for position, found in enumerate(shown):
        if has_bands and (position == 0 or bands[position] != bands[position - 1]):
            rows.append(row_of(bands[position], style="band"))
        rows += _rows(found, findings.results, remaining, anchor_of(position) if position < detailed else "")
    return [
        Table([ColumnTitle("Outcome", 33), *result_columns(results)], rows),
        *left_out(len(findings.outcomes), MOST_FINDINGS, "outcome"),
        Paragraph(
            " ".join([KEY, *(text for kind, text in OTHER_KEYS.items() if kind in results.concerns)]), "note"
        ),
    ]


def _rows(found: OutcomeFindings, results: Results, cells: Iterator[ResultCells], link: str) -> Iterator[Row]:
    positions = found.headline[:MOST_ROWS_AN_OUTCOME]
    note = joined(evidence_text(found), nature_of(found.outcome, found.plan.measure))
    if len(found.headline) > len(positions):
        note = joined(note, f"first {len(positions)} of {len(found.headline):,} rows")
    if positions and (mid := results.mid[positions[0]]) > 0:
        note = joined(note, f"minimal important difference {mid:g}")
    if found.subtotals:
        test = f", {p_text(found.between.p)} for their difference" if found.between else ""
        note = joined(note, counted(len(set(results.subgroup[found.subtotals])), "subgroup") + test)
    title = Cell(name_of(found.outcome), note, link=link)
    if found.pooling and not found.pooling.analysis:
        yield row_of(title, Cell("Not pooled", "see each trial"), NOTHING, NOTHING, NOTHING, NOTHING)
        title = Cell("")
    above = None
    for position in positions:
        relative, control, *absolute = next(cells)
        source = results.baseline[position] if found.pooled or found.plan.measure.concerns == "scores" else ""
        if len(positions) > 1 and not found.pooled:
            source = shortened(label_of(results, position), 60)
        control = control._replace(note=joined(control.note, source))
        effect = Cell("") if relative == above else relative
        yield row_of(title, effect, control, *absolute, style="plain" if title.text else "continued")
        title, above = Cell(""), relative
