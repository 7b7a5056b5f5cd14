"""One outcome: its sentences, its tables and its figures."""

from nnt_xl.analysis.findings import Findings, OutcomeFindings
from nnt_xl.analysis.results import Results
from nnt_xl.report.document import Block, Detail, Heading, Paragraph
from nnt_xl.report.sections.allowance import MOST_ROWS_IN_TABLE, Allowance, first_few
from nnt_xl.report.sections.cells import label_of, name_of, nature_of, place_of
from nnt_xl.report.sections.outcome_figures import outcome_figures
from nnt_xl.report.sections.outcome_tables import outcome_tables
from nnt_xl.report.sections.pooling import pooling_cautions, pooling_notes
from nnt_xl.report.sections.stated import disagreements_of
from nnt_xl.report.sections.summary import MOST_ROWS_AN_OUTCOME, evidence_text
from nnt_xl.wording.text import joined, shortened

# With more results than this in a report, the sentences of pooled trials are left to results.csv.
MOST_TRIALS_WITH_SENTENCES = 100


def outcome_blocks(
    found: OutcomeFindings, findings: Findings, anchor: str, allowance: Allowance
) -> list[Block]:
    outcome, results = found.outcome, findings.results
    place = place_of(outcome.file, outcome.sheet) if len(findings.readings) != 1 else ""
    context = (
        shortened(outcome.comparison, 200),
        evidence_text(found),
        nature_of(outcome, found.plan.measure),
    )
    differing = [
        Paragraph(text, "caution", "Differs from the file.") for text in disagreements_of(found, results)
    ]
    return [
        Heading(name_of(outcome), joined(place, *context), anchor),
        *key_statements(found, results),
        *pooling_cautions(found, findings),
        *first_few(differing, 10),
        *outcome_tables(found, results),
        *pooling_notes(found, results),
        *outcome_figures(found, results, allowance),
        *_other_sentences(found, findings),
    ]


def key_statements(found: OutcomeFindings, results: Results) -> list[Paragraph]:
    headline = results.take(found.headline[:MOST_ROWS_AN_OUTCOME])
    named = len(headline) > 1 or bool(found.pooled)
    return [
        Paragraph(statement, "key", f"{label_of(headline, position)}:" if named else "")
        for position, statement in enumerate(headline.statement)
    ]


def _other_sentences(found: OutcomeFindings, findings: Findings) -> list[Block]:
    """Those that the opening of the part did not give."""
    given = set(found.headline[:MOST_ROWS_AN_OUTCOME])
    with_studies = not found.pooled or len(findings.results) <= MOST_TRIALS_WITH_SENTENCES
    studies = (found.trials + found.effects)[: MOST_ROWS_IN_TABLE * with_studies]
    rows = studies + found.subtotals[: MOST_ROWS_IN_TABLE * with_studies] + found.pooled
    shown = findings.results.take([row for row in rows if row not in given])
    sentences = [
        Paragraph(statement, "note", f"{label_of(shown, position)}:")
        for position, statement in enumerate(shown.statement)
    ]
    return [Detail(Paragraph("", lead="Each row in words"), sentences, folded=True)] if sentences else []
