"""Effects, published or pooled, at their baselines."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from nnt_xl.analysis.responders import why_no_responders
from nnt_xl.analysis.results import Positions, Refusal, Results, grouped
from nnt_xl.core.effect import absolute_effect, can_move
from nnt_xl.core.errors import compute_good_rows
from nnt_xl.core.measures import Measure
from nnt_xl.core.rates import rate_difference
from nnt_xl.core.results import Floats, Interval
from nnt_xl.core.smd import responder_difference
from nnt_xl.evidence.direction import survival_question
from nnt_xl.evidence.pools import study_name
from nnt_xl.evidence.records import DEFAULT_LEVEL, Effect

NO_BASELINE = Refusal(
    "no absolute effect",
    "No absolute effect, since a ratio needs a baseline risk: add one to the file, or give one such as "
    "--baseline 20%.",
)
NO_RATE = Refusal(
    "no absolute effect",
    "No absolute effect, since a rate ratio needs a baseline rate: add one to the file, or give one such as "
    '--baseline "850 per 1000 person-years".',
)
NO_FORM = Refusal("no absolute form", "This measure has no absolute form.", is_problem=False)
NO_RATIO = Refusal(
    "not estimable",
    "The absolute effect is not estimable, since an arm with no events, or only events, leaves no ratio "
    "to apply to another baseline risk: use --measure RD.",
)


def effect_results(effects: Sequence[Effect], **more: object) -> Results:
    return applied(
        Results.of(
            len(effects),
            kind="effect",
            outcome=[effect.outcome for effect in effects],
            row=[effect.row for effect in effects],
            label=[effect.label for effect in effects],
            study=list(map(study_name, effects)),
            subgroup=[effect.subgroup for effect in effects],
            horizon=[effect.outcome.horizon for effect in effects],
            level=[effect.outcome.level or DEFAULT_LEVEL for effect in effects],
            stated_nnt=[effect.stated_nnt for effect in effects],
            measure=[effect.estimate.measure for effect in effects],
            estimate=[effect.estimate.value for effect in effects],
            lower=[effect.estimate.lower for effect in effects],
            upper=[effect.estimate.upper for effect in effects],
            control_risk=[effect.control_risk for effect in effects],
            refusal=list(map(question_about, effects)),
            **more,
        )
    )


def question_about(effect: Effect) -> Refusal | str:
    return Refusal("alive or dead?", text, True) if (text := survival_question(effect)) else ""


def applied(given: Results) -> Results:
    """With the treated risks and the differences. A row that has none keeps its place, and has a refusal."""
    refusals, found = given.refusal.copy(), np.full((5, len(given)), np.nan)
    kinds = zip(given.measure, (outcome.direction for outcome in given.outcome), strict=True)
    for (measure, direction), positions in grouped(kinds).items():
        for at in positions:
            refusals[at] = refusals[at] or _refusal(given, at)
        rows = np.array([at for at in positions if not refusals[at]], np.intp)
        rows, effect, errors = compute_good_rows(partial(_absolute, given, measure, direction), rows)
        if effect is not None:
            found[:, rows] = effect
        for at, error in errors.items():
            refusals[at] = Refusal("no absolute effect", f"No absolute effect, since {error}.")
    treated, rd, lower, upper, capped = found
    lower, upper = (np.where(np.isnan(given.lower), np.nan, limit) for limit in (lower, upper))
    return replace(
        given, treated_risk=treated, rd=rd, rd_lower=lower, rd_upper=upper, capped=capped, refusal=refusals
    )


def _refusal(given: Results, at: int) -> Refusal | str:
    measure, risk = given.measure[at], given.control_risk[at]
    if measure.concerns == "scores":
        return why_no_responders(given.outcome[at], given.sd[at], risk)
    if not (measure.concerns and measure.is_ratio):
        return "" if measure.concerns else NO_FORM
    if measure.concerns == "rates" and not risk > 0:
        return NO_RATE
    if np.isnan(risk):
        return NO_BASELINE
    if risk in (0, 1) and not can_move(measure, np.asarray(risk)):
        return Refusal(
            "not estimable",
            f"The absolute effect is not estimable, since no {measure.name} can change a baseline risk of "
            f"{risk:.0%}: give another, such as --baseline {'99%' if risk else '1%'}.",
        )
    return "" if 0 < given.estimate[at] < np.inf else NO_RATIO


def _absolute(given: Results, measure: Measure, direction: str, rows: Positions) -> list[Floats]:
    """The treated risk, the difference with its limits, and whether one of those was capped."""
    (estimate, lower, upper), control = given.effect.at(rows), given.control_risk[rows]
    effect = Interval(estimate, np.fmin(lower, estimate), np.fmax(upper, estimate))
    if measure.concerns == "risks":
        risks = absolute_effect(measure, estimate, effect.lower, effect.upper, control, direction)
        return [risks.treated_risk.estimate, *risks.difference, risks.capped.astype(float)]
    if measure.concerns == "rates":
        difference = rate_difference(effect, control)
    else:
        difference = responder_difference(
            Interval(*(part / given.sd[rows] for part in effect)), control, direction
        )
    return [control + difference.estimate, *difference, np.zeros(rows.size)]
