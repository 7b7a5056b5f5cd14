"""The risks and the effect of each trial, from its own counts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from nnt_xl.analysis.results import Results, grouped
from nnt_xl.analysis.settings import Plan
from nnt_xl.core.difference import difference_of
from nnt_xl.core.inputs import Counts
from nnt_xl.core.mantel_haenszel import peto_ratio
from nnt_xl.core.measures import Measure
from nnt_xl.core.pooling import informative, study_effects
from nnt_xl.core.ratios import corrected_ratio, ratio_of
from nnt_xl.core.results import Floats, Interval
from nnt_xl.core.standard_errors import Terms
from nnt_xl.evidence.records import COUNT_FIELDS, Means, Rates, Trial

OwnEffect = Callable[[Counts, Measure, Floats], Interval]


def trial_results(trials: Sequence[Trial], plans: Sequence[Plan], method: str) -> Results:
    """`plans` has one for each trial."""
    given = as_given("trial", trials, plans, ("stated_nnt", *COUNT_FIELDS))
    return from_counts(given, method, list(map(_effect_for, plans))) if trials else given


def as_given(
    kind: str, trials: Sequence[Trial | Means | Rates], plans: Sequence[Plan], fields: Sequence[str]
) -> Results:
    return Results.of(
        len(trials),
        kind=kind,
        study=[trial.label for trial in trials],
        label=[_label(trial) if trial.subgroup else trial.label for trial in trials],
        horizon=[trial.horizon or trial.outcome.horizon for trial in trials],
        measure=[plan.measure for plan in plans],
        level=[plan.level for plan in plans],
        **{name: list(map(attrgetter(name), trials)) for name in ("outcome", "row", "subgroup", *fields)},
    )


def _label(trial: Trial | Means | Rates) -> str:
    return f"{trial.label} ({trial.subgroup})" if trial.label else trial.subgroup


def _effect_for(plan: Plan) -> OwnEffect | None:
    """None for a difference whose limits are by the method chosen."""
    if not plan.measure.is_ratio:
        return _as_revman_pools_it if plan.is_lone and plan.as_revman else None
    return _peto if plan.lone_peto else corrected_ratio if plan.as_revman else ratio_of


def _as_revman_pools_it(counts: Counts, measure: Measure, level: Floats) -> Interval:
    effects, variances = study_effects(counts, measure, "mh", as_revman=True)
    return Terms(effects, np.sqrt(variances)).interval(measure, level)


def _peto(counts: Counts, _: Measure, level: Floats) -> Interval:
    return peto_ratio(counts, level)


def from_counts(given: Results, method: str, effects: Sequence[OwnEffect | None]) -> Results:
    counts = given.counts
    rd, lower, upper = difference_of(counts, given.level, method)
    # Wald's limits have no width where all or none had the event, which would pass for certainty.
    difference = Interval(rd, *(np.where(lower == upper, np.nan, limit) for limit in (lower, upper)))
    effect = np.array(list(difference))
    for (measure, effect_of), positions in grouped(zip(given.measure, effects, strict=True)).items():
        if effect_of:
            rows = np.array(positions)[informative(counts, measure)[positions]]
            effect[:, positions] = np.nan
            effect[:, rows] = list(effect_of(counts.where(rows), measure, given.level[rows]))
    return replace(
        given.with_difference(difference),
        estimate=effect[0],
        lower=effect[1],
        upper=effect[2],
        treated_risk=counts.treated_risk,
        control_risk=counts.control_risk,
    )
