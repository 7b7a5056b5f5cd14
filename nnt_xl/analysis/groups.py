"""The studies that answer one question with one kind of data and one measure."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from nnt_xl.analysis.results import Positions
from nnt_xl.analysis.settings import Plan, Settings, measure_of_scores, plan_for
from nnt_xl.core.errors import InputError, compute_good_rows
from nnt_xl.core.inputs import Counts
from nnt_xl.core.means import ArmMeans, terms_of_means
from nnt_xl.core.measures import SMD
from nnt_xl.core.rates import ArmRates, terms_of_rates
from nnt_xl.core.results import Floats, Interval
from nnt_xl.core.standard_errors import Terms, on_pooling_scale, terms_of_limits
from nnt_xl.evidence.pools import pools_of, separate_studies
from nnt_xl.evidence.records import (
    COUNT_FIELDS,
    DEFAULT_LEVEL,
    MEAN_FIELDS,
    RATE_FIELDS,
    Effect,
    Means,
    Outcome,
    Rates,
    Study,
    Trial,
)


@dataclass(frozen=True)
class Group:
    outcome: Outcome
    data: type[Study]
    plan: Plan
    positions: list[int]  # of its records, among all
    studies: Sequence[Study]  # the first record of each
    records: Sequence[Sequence[Study]]  # all of each, for effects, which may stand at several baselines

    def columns(self, fields: Sequence[str]) -> Floats:
        return np.array([list(map(attrgetter(name), self.studies)) for name in fields], float)

    @cached_property
    def counts(self) -> Counts:
        return Counts(*self.columns(COUNT_FIELDS))

    def people(self, members: Positions) -> float:
        """NaN unless every study says."""
        if self.data is Rates:
            return np.nan
        return float(self._sizes[members].sum())

    @cached_property
    def _sizes(self) -> Floats:
        if self.data is Trial:
            return self.counts.n1 + self.counts.n0
        return np.asarray(self.columns(("n_treated", "n_control")).sum(axis=0))

    def common_sd(self, members: Positions) -> float:
        """What the difference is divided by to be standardised; NaN where that is not known."""
        if self.plan.measure is SMD:
            return 1
        means = ArmMeans(*self.columns(MEAN_FIELDS)[:, members]) if self.data is Means else None
        return means.common_sd if means and means.df.any() else np.nan

    @cached_property
    def in_total(self) -> Positions:
        return np.flatnonzero([study.scope != "subgroup" for study in self.studies])

    @cached_property
    def effects(self) -> Interval:
        """As published."""
        return Interval(
            *np.array([each.estimate[1:] for each in self.studies if isinstance(each, Effect)], float).T
        )

    @cached_property
    def terms(self) -> tuple[Terms, dict[int, InputError]]:
        """Of all but counts. They are NaN for a study that cannot be pooled, which may have an error."""
        found = np.full((2, len(self.studies)), np.nan)
        rows, terms, errors = compute_good_rows(self._terms_of, np.arange(len(self.studies)))
        if terms is not None:
            found[:, rows] = terms
        return Terms(*found), errors

    def _terms_of(self, rows: Positions) -> Terms:
        measure = self.plan.measure
        if self.data is Means:
            return terms_of_means(ArmMeans(*self.columns(MEAN_FIELDS)[:, rows]), measure)
        if self.data is Rates:
            return terms_of_rates(ArmRates(*self.columns(RATE_FIELDS)[:, rows]))
        effect, (given, levels) = self.effects.at(rows), self.columns(("se", "outcome.level"))[:, rows]
        # Limits that were made from a standard error are not needed, and may have overflowed.
        limits = Interval(
            *(np.where(np.isnan(given), part, spare) for part, spare in zip(effect, (1, 0.5, 2), strict=True))
        )
        se = terms_of_limits(measure, limits, np.nan_to_num(levels, nan=DEFAULT_LEVEL)).se
        return Terms(on_pooling_scale(measure, effect.estimate), np.where(np.isnan(given), se, given))


def groups_of(records: Sequence[Study], settings: Settings) -> list[Group]:
    groups = []
    for pool, positions in pools_of(records).items():
        members = [records[at] for at in positions]
        each = separate_studies(members) if pool.data is Effect else []
        studies = [study[0] for study in each] or members
        if len({study[0].outcome.level for study in each}) == 1:
            pool = pool._replace(outcome=members[0].outcome)
        groups.append(
            Group(pool.outcome, pool.data, plan_for(pool, len(studies), settings), positions, studies, each)
        )
    return groups


def on_one_scale(means: Sequence[Means], settings: Settings) -> list[Means]:
    """Standardised differences have no unit, and so are pooled across units."""
    outcomes = {each.outcome for each in means if each.outcome.unit}
    plain = {each: each._replace(unit="") for each in outcomes if measure_of_scores(each, settings) is SMD}
    return [each._replace(outcome=plain.get(each.outcome, each.outcome)) for each in means]
