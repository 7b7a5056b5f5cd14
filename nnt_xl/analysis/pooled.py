"""Whether an outcome's trials are pooled, and the baseline risks that the result is applied to."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nnt_xl.analysis.absolute import GIVEN_BASELINE, applied
from nnt_xl.analysis.results import Results
from nnt_xl.analysis.settings import Plan
from nnt_xl.core.baseline import TypicalRisk, typical_risk
from nnt_xl.core.combining import PooledEffect
from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import Counts
from nnt_xl.core.pooling import pool
from nnt_xl.evidence.records import Outcome


class Pooling(NamedTuple):
    """An `analysis`, or the `refusal` that says why there is none."""

    outcome: Outcome
    plan: Plan
    analysis: PooledEffect | None = None
    refusal: str = ""
    typical: TypicalRisk | None = None


def pooling_of(outcome: Outcome, counts: Counts, plan: Plan) -> Pooling:
    if outcome.not_poolable:
        return Pooling(outcome, plan, refusal=outcome.not_poolable)
    try:
        analysis = pool(counts, plan.measure, plan.model, plan.level, plan.as_revman)
    except InputError as error:
        return Pooling(outcome, plan, refusal=str(error))
    estimate, _, upper = analysis.effect
    if plan.measure.is_ratio and not (estimate > 0 and upper < math.inf):
        refusal = "this model gives a ratio beyond all bounds for these counts: try --model mh"
        return Pooling(outcome, plan, refusal=refusal)
    return Pooling(outcome, plan, analysis, "", typical_risk(counts.x0, counts.n0))


def pooled_results(poolings: Sequence[Pooling], baselines: Sequence[float]) -> Results:
    """Each pooled effect at each of these risks, or else at the one typical of its trials."""
    given: list[tuple[float | None, str]] = [(risk, GIVEN_BASELINE) for risk in baselines]
    rows = [
        {
            "outcome": outcome,
            "label": f"Pooled, at the {source}" if source else "Pooled",
            "baseline": source,
            "horizon": outcome.horizon,
            "measure": plan.measure,
            "level": plan.level,
            **vars(analysis.effect),
            "control_risk": risk,
            "stated_nnt": None if given else outcome.stated_nnt,
        }
        for outcome, plan, analysis, _, typical in poolings
        if analysis and typical
        for risk, source in given or [_typical(analysis, plan, typical)]
    ]
    columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}
    return applied(Results.of(len(rows), kind="pooled", **columns))


def _typical(analysis: PooledEffect, plan: Plan, typical: TypicalRisk) -> tuple[float | None, str]:
    if (risk := typical.for_effect(plan.measure, analysis.effect)) is None:
        return None, ""
    return risk, "median control risk" if typical.is_median else "risk of all controls together"
