"""The rows of single studies: each at its own baseline, and at those given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nnt_xl.analysis.absolute import NO_RATIO, applied, effect_results
from nnt_xl.analysis.baselines import Baseline, given_baselines, important_difference
from nnt_xl.analysis.groups import Group
from nnt_xl.analysis.responders import IN_A_POOL
from nnt_xl.analysis.results import Results
from nnt_xl.analysis.settings import Settings
from nnt_xl.analysis.trials import as_given, trial_results
from nnt_xl.core.measures import IRR, SMD
from nnt_xl.core.rate_difference import difference_of_rates
from nnt_xl.core.rates import ArmRates, terms_of_rates
from nnt_xl.evidence.reading import Evidence
from nnt_xl.evidence.records import MEAN_FIELDS, RATE_FIELDS, Effect, Means, Rates, Trial


def study_results(
    evidence: Evidence, groups: Sequence[Group], pooled: set[int], settings: Settings
) -> Results:
    """In the order of the evidence. `pooled` are the groups for which a total answers."""
    numbers = np.empty(len(evidence.studies), np.intp)
    for number, group in enumerate(groups):
        numbers[group.positions] = number
    of_trials, _, of_rates, of_effects = np.split(
        numbers, np.cumsum([len(evidence.trials), len(evidence.means), len(evidence.rates)])
    )
    plans = [group.plan for group in groups]
    trials = trial_results(evidence.trials, [plans[at] for at in of_trials.tolist()], settings.method)
    rates = _from_rates(as_given("effect", evidence.rates, [plans[at] for at in of_rates], RATE_FIELDS))
    own = Results.joined(
        [replace(trials, group=of_trials.astype(float)), replace(rates, group=of_rates.astype(float))]
    )
    lone = [
        number for number, group in enumerate(groups) if group.plan.is_lone and group.data in (Trial, Rates)
    ]
    alone = own.take(np.flatnonzero(np.isin(own.group, lone) & ~np.isnan(own.estimate)))
    means = [
        _from_means(groups[at], at, at in pooled, settings)
        for at, each in enumerate(groups)
        if each.data is Means
    ]
    return Results.joined(
        [
            own,
            applied(Results.joined([Results.of(0), *means])),
            _published(evidence.effects, of_effects.tolist(), groups, settings),
            _moved(alone, groups, settings),
        ]
    )


def _from_rates(given: Results) -> Results:
    rates = ArmRates(*(getattr(given, name) for name in RATE_FIELDS))
    return replace(
        given.with_difference(difference_of_rates(rates, given.level)),
        **vars(terms_of_rates(rates).interval(IRR, given.level)),
        treated_risk=rates.events_treated / rates.time_treated,
        control_risk=rates.events_control / rates.time_control,
    )


def _from_means(group: Group, number: int, is_pooled: bool, settings: Settings) -> Results:
    """Where a total answers, it alone is turned into responders."""
    plan, studies = group.plan, [each for each in group.studies if isinstance(each, Means)]
    given = replace(
        as_given("means", studies, [plan] * len(studies), MEAN_FIELDS),
        **vars(group.terms[0].interval(plan.measure, plan.level)),
        group=np.full(len(studies), float(number)),
    )
    if is_pooled:
        given.refusal.fill(IN_A_POOL)
        return given
    each = [np.array([at]) for at in range(len(studies))]
    given.sd[:], given.mid[:] = list(map(group.common_sd, each)), important_difference(group, settings)
    return _repeated(given, [given_baselines(group, study, settings) or [Baseline()] for study in each])


def _repeated(given: Results, baselines: Sequence[Sequence[Baseline]]) -> Results:
    """Each row at each of its baselines."""
    rows = given.take(np.arange(len(given)).repeat(list(map(len, baselines))))
    flat = [each for own in baselines for each in own]
    rows.control_risk[:], rows.baseline[:] = [each.value for each in flat], [each.source for each in flat]
    return rows


def _moved(lone: Results, groups: Sequence[Group], settings: Settings) -> Results:
    """The effect of each lone trial at the baselines given."""
    own = [groups[int(number)] for number in lone.group]
    each = _repeated(lone, [given_baselines(group, group.in_total, settings) for group in own])
    kept = (
        "outcome",
        "group",
        "row",
        "subgroup",
        "horizon",
        "level",
        "measure",
        "estimate",
        "lower",
        "upper",
    )
    return applied(
        Results.of(
            len(each),
            kind="effect",
            label=list(map(_label_at, each.label, each.baseline)),
            refusal=[NO_RATIO if turned else "" for turned in each.ratio_is_reversed],
            **{name: getattr(each, name) for name in (*kept, "control_risk", "baseline")},
        )
    )


def _label_at(label: str, source: str) -> str:
    return f"{label or 'The effect'}, at the {source}"


def _published(
    effects: Sequence[Effect], numbers: list[int], groups: Sequence[Group], settings: Settings
) -> Results:
    given = {
        number: given_baselines(groups[number], groups[number].in_total, settings) for number in set(numbers)
    }
    rows = list(_with_baselines(effects, numbers, given))
    return effect_results(
        [effect for effect, *_ in rows],
        group=[number for _, number, _ in rows],
        baseline=[source for *_, source in rows],
        sd=[1 if effect.estimate.measure is SMD else None for effect, *_ in rows],
        mid=[important_difference(groups[number], settings) for _, number, _ in rows],
        participants=[
            effect.n_treated and effect.n_control and effect.n_treated + effect.n_control
            for effect, *_ in rows
        ],
    )


def _with_baselines(
    effects: Sequence[Effect], numbers: list[int], given: dict[int, list[Baseline]]
) -> Iterator[tuple[Effect, int, str]]:
    """Each effect at its own baseline, and once at each of those given, with its group and their source."""
    seen = {(effect.outcome, effect.estimate, effect.control_risk) for effect in effects}
    for effect, number in zip(effects, numbers, strict=True):
        if effect.control_risk or effect.estimate.measure.is_share or not given[number]:
            yield effect, number, ""
        for risk, source in given[number]:
            added = effect._replace(control_risk=risk, stated_nnt=None)
            if not effect.control_risk:
                yield added, number, source
            elif (same := (effect.outcome, effect.estimate, risk)) not in seen:
                # A file may repeat one effect for several risk groups.
                seen.add(same)
                yield added._replace(label=_label_at(effect.label, source)), number, source
