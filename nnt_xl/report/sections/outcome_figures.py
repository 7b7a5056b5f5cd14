"""The figures that fit an outcome: forest plot, icon array, NNT against baseline risk, funnel plot."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from nnt_xl.analysis.curve import curve_of, reach_of
from nnt_xl.analysis.findings import OutcomeFindings
from nnt_xl.analysis.results import Results
from nnt_xl.core.combining import PooledEffect
from nnt_xl.core.measures import Measure
from nnt_xl.core.number_needed import DUST, excludes_no_effect
from nnt_xl.figures.axes import linear_ticks, percent_ticks
from nnt_xl.figures.funnel import funnel_plot
from nnt_xl.figures.icons import SIZES, crowd_of, icon_array, people_for
from nnt_xl.figures.nnt_chart import nnt_chart
from nnt_xl.report.document import Block, Figure, Figures, Paragraph
from nnt_xl.report.sections.allowance import MOST_DOTS, MOST_ROWS_IN_FIGURE, Allowance
from nnt_xl.report.sections.forest import forest_figure, has_forest
from nnt_xl.wording.estimates import percent_text
from nnt_xl.wording.numbers import horizon_text, level_text


def outcome_figures(found: OutcomeFindings, results: Results, allowance: Allowance) -> list[Block]:
    blocks: list[Block] = []
    rows: list[list[Callable[[], Figure]]] = []
    if len(found.studies) > MOST_ROWS_IN_FIGURE:
        blocks.append(
            Paragraph(f"No forest plot is drawn for more than {MOST_ROWS_IN_FIGURE} trials.", "note")
        )
    elif has_forest(found, results):
        rows.append([partial(forest_figure, found, results)])
    # One picture of the absolute effect needs one effect, and is of people.
    headline = results.take(found.headline)
    known = headline.take(np.flatnonzero((headline.control_risk > 0) & ~np.isnan(headline.rd)))
    is_one = len(set(headline.estimate.tolist())) == 1 and found.plan.measure.concerns != "rates"
    if len(known) and is_one and allowance.with_absolute_figures:
        rows.append(_absolute_figures(known, found.plan.lone_peto))
    pooling = found.pooling
    if pooling and pooling.analysis and pooling.small_studies and len(found.studies) <= MOST_DOTS:
        rows.append([partial(_funnel, pooling.analysis, pooling.plan.measure)])
    if allowance.admits_figures(sum(map(len, rows))):
        blocks += [Figures([draw() for draw in row]) for row in rows if row]
    return blocks


def _funnel(analysis: PooledEffect, measure: Measure) -> Figure:
    return Figure(
        funnel_plot(analysis.study_terms, float(analysis.terms.centre), measure),
        "Each study, with the most precise at the top. If they differed by chance alone, 95% would lie in "
        "the funnel around the pooled effect, evenly on both sides.",
    )


def _absolute_figures(known: Results, by_peto: bool) -> list[Callable[[], Figure]]:
    figures: list[Callable[[], Figure]] = []
    if crowd_of(known.control_risk[0], known.rd[0], max(SIZES)).changed:
        figures.append(partial(_icons, known.take([0])))
    # Peto's ratio, and one with 0.5 added for a zero cell, do not give a trial's own risks.
    exact = known.take(np.flatnonzero((known.kind != "trial") | ~(known.counts.has_zero_cell | by_peto)))
    if len(exact) and exact.measure[0].is_ratio and abs(exact.rd[0]) > DUST:
        figures.append(partial(_nnt_by_risk, exact))
    return figures


def _icons(row: Results) -> Figure:
    risk, difference = float(row.control_risk[0]), float(row.rd[0])
    doubt = ""
    if not excludes_no_effect(row.needed)[0]:
        doubt = (
            "Its precision is unknown." if math.isnan(row.rd_lower[0]) else "The interval includes no effect."
        )
    people, note = people_for(risk, difference), doubt and f"Best estimate only. {doubt}"
    direction = "response" if row.concerns[0] == "scores" else row.outcome[0].direction
    drawing = icon_array(risk, difference, direction, people, "", note, squares=people > 100)
    baseline = direction if direction in ("survival", "response") else "risk"
    return Figure(
        drawing, f"At a control {baseline} of {percent_text(risk)}; {horizon_text(row.horizon[0])}."
    )


def _nnt_by_risk(known: Results) -> Figure:
    ticks = linear_ticks(0, reach_of(known), 5)
    risks, difference, dots = curve_of(known, ticks[-1])
    direction = known.outcome[0].direction
    title = "Baseline survival" if direction == "survival" else "Baseline risk"
    drawing = nnt_chart(risks, difference, direction, dots, percent_ticks(ticks), title)
    band = "" if math.isnan(known.lower[0]) else f", with its {level_text(known.level[0])}"
    caption = f"The NNT{band}, if the {known.measure[0].name} holds at every baseline risk."
    return Figure(
        drawing, f"{caption} {'The dot is the risk' if len(dots) == 1 else 'Dots are the risks'} used above."
    )
