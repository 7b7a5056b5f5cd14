"""Whether a group's studies are pooled, as a whole and by subgroup."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nnt_xl.analysis.groups import Group
from nnt_xl.analysis.results import Positions, grouped
from nnt_xl.analysis.settings import Plan
from nnt_xl.core.combining import PooledEffect, combine
from nnt_xl.core.errors import InputError
from nnt_xl.core.measures import RD
from nnt_xl.core.pooling import informative, pool
from nnt_xl.core.results import ChiSquareTest
from nnt_xl.core.small_studies import ENOUGH_STUDIES, EggerTest, egger_test
from nnt_xl.core.standard_errors import Terms
from nnt_xl.core.subgroups import between_subgroups
from nnt_xl.evidence.records import Effect, Trial


class Pooling(NamedTuple):
    """A total or a subtotal: an `analysis`, or the `refusal` that says why there is none."""

    plan: Plan
    members: Positions  # among the studies of the group
    analysis: PooledEffect | None = None
    refusal: str = ""
    subgroup: str = ""
    subtotals: tuple["Pooling", ...] = ()
    between: ChiSquareTest | None = None  # the subgroups, of which it has or is one
    small_studies: EggerTest | None = None


def poolings_of(groups: Sequence[Group]) -> list[Pooling | None]:
    """None where there is nothing to pool. A review's subtotal is given even if it has only one study."""
    poolings = [_pooling(group) if _is_pooled(group) else None for group in groups]
    # Where a review has subtotals only, each subgroup is a group of its own.
    places = (group.outcome for group in groups)
    for (*_, apart), siblings in grouped(
        (*each[:2], each.analysis, bool(each.subgroup)) for each in places
    ).items():
        parts = {at: part for at in siblings if (part := poolings[at])} if apart else {}
        test = _between([part for at, part in parts.items() if part.plan.measure is groups[at].plan.measure])
        for at, part in parts.items():
            poolings[at] = part._replace(between=test)
    return poolings


def _is_pooled(group: Group) -> bool:
    if len(group.studies) == 1:
        return bool(group.outcome.analysis and group.studies[0].subgroup and not group.outcome.not_poolable)
    return group.data is not Effect or np.isfinite(group.terms[0].se).sum() > 1


def _pooling(group: Group) -> Pooling:
    outcome = group.outcome
    total = Pooling(group.plan, group.in_total, refusal=outcome.not_poolable)
    if not outcome.not_poolable:
        total = _pooled(group, group.in_total)
    if outcome.subgroup or (outcome.not_poolable and not outcome.subgroups_poolable):
        return total
    members = grouped("" if study.scope == "total" else study.subgroup for study in group.studies)
    members.pop("", None)
    if len(members) < (1 if outcome.analysis else 2):
        return total
    parts = [_pooled(group, np.array(rows))._replace(subgroup=name) for name, rows in members.items()]
    test = _between([part for part in parts if part.plan.measure is total.plan.measure])
    return total._replace(subtotals=tuple(part._replace(between=test) for part in parts), between=test)


def _between(parts: Sequence[Pooling]) -> ChiSquareTest | None:
    return between_subgroups([part.analysis for part in parts if part.analysis])


def _pooled(group: Group, members: Positions) -> Pooling:
    plan = group.plan
    try:
        if group.data is Trial:
            counts = group.counts.where(members)
            if not informative(counts, plan.measure).any():
                plan = plan._replace(measure=RD, model="mh", as_in_file=False)
            analysis = pool(counts, plan.measure, plan.model, plan.level, plan.as_revman)
        else:
            analysis = _combined(Terms(*(part[members] for part in group.terms[0])), plan)
    except InputError as error:
        return Pooling(plan, members, refusal=str(error))
    estimate, _, upper = analysis.effect
    if plan.measure.is_ratio and not (estimate > 0 and upper < math.inf):
        remedy = "try --model mh" if group.data is Trial else "check them against their sources"
        return Pooling(
            plan, members, refusal=f"this model gives these studies a ratio beyond all bounds: {remedy}"
        )
    asymmetry = None
    if analysis.weights.size >= ENOUGH_STUDIES:
        with suppress(InputError):
            asymmetry = egger_test(analysis.study_terms)
    return Pooling(plan, members, analysis, small_studies=asymmetry)


def _combined(terms: Terms, plan: Plan) -> PooledEffect:
    used = np.isfinite(terms.se)
    if not used.any():
        raise InputError(f"no study has a {plan.measure.name} with limits")
    return replace(
        combine(Terms(*(part[used] for part in terms)), plan.measure, plan.model, plan.level), used=used
    )
