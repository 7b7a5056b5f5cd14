"""The forest plot of an outcome: each study, each subtotal, the total and its prediction interval."""

import math

import numpy as np

from nnt_xl.analysis.findings import OutcomeFindings
from nnt_xl.analysis.pooled import Pooling
from nnt_xl.analysis.results import Results, grouped
from nnt_xl.core.choices import benefit_sign
from nnt_xl.core.effect import change_sign
from nnt_xl.core.measures import SMD, Measure
from nnt_xl.core.results import Floats
from nnt_xl.figures.forest import ForestRow, forest_plot
from nnt_xl.report.document import Figure
from nnt_xl.report.sections.cells import label_of
from nnt_xl.report.sections.outcome_tables import OTHER_STUDIES
from nnt_xl.wording.estimates import effect_phrase, interval_texts, kind_of
from nnt_xl.wording.numbers import level_text
from nnt_xl.wording.text import sentence, shortened


def has_forest(found: OutcomeFindings, results: Results) -> bool:
    return bool(found.pooled) or np.isfinite(results.estimate[found.study_rows]).sum() > 1


def forest_figure(found: OutcomeFindings, results: Results) -> Figure:
    studies, pooling = results.take(found.study_rows), found.pooling
    total = pooling if pooling and pooling.analysis else None
    measure, parts = (total or found).plan.measure, pooling.subtotals if pooling else ()
    columns = _study_columns(studies, [*parts, *([total] if total else [])], measure)
    bare = bool(parts or found.outcome.subgroup)
    each = [
        _row(label_of(studies, at, bare), measure, *effect)._replace(weight=weight)
        for at, (*effect, weight) in enumerate(columns.T.tolist())
    ]
    rows, subtotals = list[ForestRow](), {part.subgroup: part for part in parts}
    for name, members in grouped(name if name in subtotals else "" for name in studies.subgroup).items():
        rows += (
            [ForestRow(name or OTHER_STUDIES, math.nan, math.nan, math.nan, "", style="heading")]
            if parts
            else []
        )
        rows += [each[at] for at in members]
        rows += [_pooled_row("Subtotal", subtotals[name], measure)] if name else []
    if total and total.analysis:
        rows.append(
            _pooled_row("All subgroups" if parts else "Pooled", total, measure)._replace(style="total")
        )
        if prediction := total.analysis.prediction:
            _, lower, upper = interval_texts(prediction, kind_of(measure))
            row = _row("In a new setting", measure, *map(float, prediction))
            rows.append(row._replace(text=f"{lower} to {upper}", style="prediction"))
    unit = f", {shortened(found.outcome.unit, 20)}" if found.outcome.unit and measure is not SMD else ""
    heading = sentence(f"{shortened(measure.name, 40)}{unit} ({level_text(studies.level[0])})").rstrip(".")
    return Figure(
        forest_plot(rows, heading, measure.is_ratio, _sides(found, measure)), _caption(found, total)
    )


def _study_columns(studies: Results, poolings: list[Pooling], measure: Measure) -> Floats:
    """Estimates, limits and weights. A study shows the effect that it was pooled with."""
    columns = np.array([*studies.effect, np.full(len(studies), np.nan)])
    for each in poolings:
        if each.analysis and each.plan.measure is measure:
            columns[3] = np.nan if not each.subgroup else columns[3]
            columns[:, each.members[each.analysis.used]] = [*each.analysis.studies, each.analysis.weights]
    return columns


def _row(label: str, measure: Measure, *effect: float) -> ForestRow:
    estimate, lower, upper = (part * (100 if measure.is_share else 1) for part in effect)
    return ForestRow(label, estimate, lower, upper, str(effect_phrase(measure, effect, named=False)))


def _pooled_row(label: str, part: Pooling, measure: Measure) -> ForestRow:
    effect = (
        map(float, part.analysis.effect) if part.analysis and part.plan.measure is measure else [math.nan] * 3
    )
    return _row(label, measure, *effect)._replace(style="subtotal")


def _sides(found: OutcomeFindings, measure: Measure) -> tuple[str, str]:
    direction = found.outcome.direction
    if found.outcome.direction_assumed:
        less, more = ("Fewer", "More") if measure.concerns in ("risks", "rates") else ("Lower", "Higher")
        return f"{less} with treatment", f"{more} with treatment"
    if change_sign(measure, measure.null + 1, direction) == benefit_sign(direction):
        return "Favours control", "Favours treatment"
    return "Favours treatment", "Favours control"


def _caption(found: OutcomeFindings, total: Pooling | None) -> str:
    if not (total and total.analysis):
        if found.subtotals:
            return "Each study, and each subtotal as a diamond."
        return "Each trial, not pooled." if found.trials else "Each published effect."
    caption = "Each trial, with a square as large as its weight, and the pooled effect as a diamond."
    if total.analysis.prediction:
        caption += " The bar is the prediction interval."
    if total.plan.model == "peto":
        caption += " These are Peto's odds ratios; the table has the ordinary ones."
    elif total.plan.measure.is_share and found.trials:
        caption += " The trials have the normal limits that pooling uses, so they differ from the table's."
    return caption
