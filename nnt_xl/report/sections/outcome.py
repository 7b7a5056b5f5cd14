"""One outcome: its sentences, its table and its figures."""

import numpy as np

from nnt_xl.analysis.findings import Findings, OutcomeFindings
from nnt_xl.analysis.results import Results
from nnt_xl.core.combining import MODEL_NAMES, Pooled
from nnt_xl.core.measures import Measure
from nnt_xl.report.document import Block, Cell, ColumnTitle, Detail, Heading, Paragraph, Row, Table, row_of
from nnt_xl.report.sections.allowance import MOST_ROWS_IN_TABLE, Allowance, first_few, left_out
from nnt_xl.report.sections.cells import (
    ResultCells,
    label_of,
    name_of,
    nature_of,
    place_of,
    result_cells,
    result_columns,
)
from nnt_xl.report.sections.outcome_figures import outcome_figures
from nnt_xl.report.sections.stated import stated_effect_text
from nnt_xl.report.sections.summary import MOST_ROWS_AN_OUTCOME, evidence_text
from nnt_xl.wording.estimates import interval_texts, kind_of, number_text, p_text, percent_text
from nnt_xl.wording.lists import counted
from nnt_xl.wording.text import joined, sentence, shortened

# With more trials than this in a report, the sentences of pooled trials are left to results.csv.
MOST_TRIALS_WITH_SENTENCES = 100
# The lower end of "substantial heterogeneity" in the Cochrane Handbook, section 10.10.2.
SUBSTANTIAL_I2 = 0.5


def outcome_blocks(
    found: OutcomeFindings, findings: Findings, anchor: str, disagreements: list[str], allowance: Allowance
) -> list[Block]:
    outcome, results = found.outcome, findings.results
    context = (shortened(outcome.comparison, 200), evidence_text(found), nature_of(outcome))
    blocks: list[Block] = [
        Heading(name_of(outcome), joined(place_of(outcome.file, outcome.sheet), *context), anchor),
        *key_statements(found, results),
    ]
    blocks += _cautions(found, findings)
    blocks += first_few([Paragraph(text, "caution", "Differs from the file.") for text in disagreements], 10)
    if found.trials:
        blocks.append(_trial_table(found, results))
        blocks += left_out(len(found.trials), MOST_ROWS_IN_TABLE, "trial")
    if found.effects:
        blocks.append(_effect_table(results.take(found.effects[:MOST_ROWS_IN_TABLE])))
        blocks += left_out(len(found.effects), MOST_ROWS_IN_TABLE, "row")
    blocks += _pooling_note(found, results)
    blocks += outcome_figures(found, results, allowance)
    return blocks + _other_sentences(found, findings)


def key_statements(found: OutcomeFindings, results: Results) -> list[Paragraph]:
    headline = results.take(found.headline[:MOST_ROWS_AN_OUTCOME])
    named = len(headline) > 1 or bool(found.pooled)
    return [
        Paragraph(statement, "key", f"{label_of(headline, position)}:" if named else "")
        for position, statement in enumerate(headline.statement)
    ]


def _cautions(found: OutcomeFindings, findings: Findings) -> list[Paragraph]:
    pooling, cautions = found.pooling, []
    if pooling and pooling.refusal:
        unused = " So --baseline has no effect to apply to." if findings.settings.baselines else ""
        cautions.append(
            Paragraph(sentence(shortened(pooling.refusal, 1000)) + unused, "caution", "Not pooled.")
        )
    if pooling and pooling.analysis and (i2 := pooling.analysis.i2 or 0) >= SUBSTANTIAL_I2:
        text = f"I² is {i2:.0%}, so the pooled effect is an average that may not hold in a given setting."
        cautions.append(Paragraph(text, "caution", "The trials differ."))
    if len(found.trials) > 1:
        horizons = set(findings.results.horizon[found.trials].tolist())
        if len(horizons) > 1 and found.pooled:
            text = "The trials ran for different times, and an NNT holds for one time only."
            cautions.append(Paragraph(text, "caution", "Follow-up differs."))
    return cautions


def _arm_cell(events: float, total: float, risk: float) -> Cell:
    return Cell(f"{events:,.0f} of {total:,.0f}", percent_text(risk))


def _trial_table(found: OutcomeFindings, results: Results) -> Table:
    count = min(len(found.trials), MOST_ROWS_IN_TABLE)
    shown = results.take(found.trials[:count] + found.pooled)
    rows: list[Row] = []
    for position, cells in enumerate(result_cells(shown)):
        horizon = shown.horizon[position]
        name = Cell(
            label_of(shown, position), shortened(horizon, 60) if horizon != found.outcome.horizon else ""
        )
        if position < count:
            cells = cells._replace(
                control=_arm_cell(
                    shown.events_control[position], shown.n_control[position], shown.control_risk[position]
                ),
                treated=_arm_cell(
                    shown.events_treated[position], shown.n_treated[position], shown.treated_risk[position]
                ),
            )
        rows.append(row_of(name, *cells, style="plain" if position < count else "total"))
    return Table([ColumnTitle("Trial", 20), *result_columns(shown)], rows)


def _effect_table(shown: Results) -> Table:
    cells: list[ResultCells] = result_cells(shown)
    rows = [row_of(label_of(shown, position), *row) for position, row in enumerate(cells)]
    return Table([ColumnTitle("Study or group", 20), *result_columns(shown)], rows)


def _pooling_note(found: OutcomeFindings, results: Results) -> list[Paragraph]:
    pooling, stated = found.pooling, stated_effect_text(found)
    if not (pooling and pooling.analysis):
        notes = [f"The file's own pooled effect is {stated}."] if stated and pooling else []
        if found.by_peto:
            notes.append("The odds ratio is Peto's.")
        if not found.trials and np.unique(results.estimate[found.effects]).size > 1:
            notes.append("Published effects are shown one by one: only counts are pooled.")
        return [Paragraph(note, "note") for note in notes]
    analysis = pooling.analysis
    settings = ", as set in the file" if pooling.plan.as_in_file else ""
    texts = [
        f"{pooling.plan.measure.name.capitalize()} of {counted(analysis.weights.size, 'trial')}, "
        f"{MODEL_NAMES[analysis.model]}{settings}; {p_text(analysis.p)}.",
        *_heterogeneity(analysis, pooling.plan.measure),
        *map(sentence, analysis.warnings),
        *(["This agrees with the file's own pooled effect."] if found.agrees_with_file else []),
    ]
    return [Paragraph(" ".join(texts), "note", "Pooling.")]


def _heterogeneity(analysis: Pooled, measure: Measure) -> list[str]:
    texts = []
    if (q := analysis.q) and analysis.i2 is not None:
        tau2 = "" if analysis.tau2 is None else f", τ² = {number_text(analysis.tau2)}"
        texts.append(f"I² = {analysis.i2:.0%}{tau2}, Q = {q.statistic:,.1f} on {q.df:,} df ({p_text(q.p)}).")
    if analysis.prediction:
        _, lower, upper = interval_texts(analysis.prediction, kind_of(measure))
        texts.append(f"Prediction interval for a new setting: {lower} to {upper}.")
    return texts


def _other_sentences(found: OutcomeFindings, findings: Findings) -> list[Block]:
    """Those that the opening of the part did not give."""
    given = set(found.headline[:MOST_ROWS_AN_OUTCOME])
    with_trials = not found.pooled or len(findings.results) <= MOST_TRIALS_WITH_SENTENCES
    rows = (
        found.trials[: MOST_ROWS_IN_TABLE * with_trials] + found.effects[:MOST_ROWS_IN_TABLE] + found.pooled
    )
    shown = findings.results.take([row for row in rows if row not in given])
    sentences = [
        Paragraph(statement, "note", f"{label_of(shown, position)}:")
        for position, statement in enumerate(shown.statement)
    ]
    return [Detail(Paragraph("", lead="Each row in words"), sentences, folded=True)] if sentences else []
