"""The entries of an analysis as records."""

import math
from collections.abc import Callable
from dataclasses import replace

from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import as_counts
from nnt_xl.core.means import as_means, terms_of_means
from nnt_xl.core.measures import MD, RR, Measure
from nnt_xl.core.standard_errors import on_pooling_scale, terms_of_logrank
from nnt_xl.evidence.checks import check_baseline, check_estimate, estimate_of
from nnt_xl.evidence.records import (
    COUNT_FIELDS,
    DEFAULT_LEVEL,
    MEAN_FIELDS,
    Effect,
    Estimate,
    Means,
    Outcome,
    Trial,
)
from nnt_xl.readers.account import Account
from nnt_xl.readers.revman.analysis import Analysis, Entry, measure_of_effects, measure_of_means
from nnt_xl.readers.revman.outcomes import outcome_of


def add_studies(account: Account, analysis: Analysis) -> None:
    """An analysis with subtotals only becomes an outcome for each subgroup."""
    in_parts = [entry for entry in analysis.entries if entry.scope != "total"]
    subgroups = dict.fromkeys(entry.subgroup for entry in in_parts)
    if not analysis.entries and analysis.data == "effects" and analysis.stated_effect:
        add_pooled_effect(account, analysis, None)
    elif not analysis.entries:
        account.omit(analysis.title, "the file has no study in it")
    elif analysis.pooled or analysis.subtotals is None or not (subgroups and all(subgroups)):
        _ADDERS[analysis.data](account, analysis)
    else:
        for subgroup in subgroups:
            part = replace(
                analysis,
                pooled=True,
                effect=analysis.subtotals.get(subgroup, ()),
                entries=[entry._replace(scope="") for entry in in_parts if entry.subgroup == subgroup],
                subgroup=subgroup,
            )
            _ADDERS[analysis.data](account, part)


def _name(entry: Entry, analysis: Analysis) -> str:
    return f"{entry.label} in analysis {analysis.key}"


def _sound(account: Account, analysis: Analysis, check: Callable[[Entry], object]) -> list[Entry]:
    """The entries that pass the check. What RevMan itself leaves out is no fault of the file."""
    sound = []
    for entry in analysis.entries:
        name = _name(entry, analysis)
        if analysis.data != "effects" and entry.numbers["n_treated"] == entry.numbers["n_control"] == 0:
            account.omit(name, "no participants")
            continue
        try:
            check(entry)
        except InputError as error:
            cell = entry.cells.get(error.argument) or next(iter(entry.cells.values()), "")
            if entry.estimable:
                account.refuse(cell, str(error) if cell else f"{name}: {error}")
            else:
                account.omit(f"{name} ({cell})" if cell else name, _NOT_ESTIMABLE[analysis.data])
        else:
            sound.append(entry)
    return sound


def _outcome(account: Account, analysis: Analysis, measure: Measure | None) -> Outcome:
    return outcome_of(account, analysis, measure)._replace(
        measure=measure,
        model=analysis.model,
        stated_effect=analysis.stated_effect,
        not_poolable="" if analysis.pooled else "the review itself does not pool these studies",
    )


def _values(entry: Entry, fields: tuple[str, ...]) -> list[float]:
    return [entry.numbers[name] for name in fields]


def _add_trials(account: Account, analysis: Analysis) -> None:
    entries = _sound(account, analysis, lambda entry: as_counts(*_values(entry, COUNT_FIELDS)))
    named = analysis.named_measure
    measure = named if named and named.from_counts else None
    # Where everyone had the event RevMan may give no risk ratio, though it could.
    if all_events := [
        entry
        for entry in entries
        if measure is RR and _is_unestimated_for_all_events(entry) and not analysis.swapped
    ]:
        entries = [entry for entry in entries if entry not in all_events]
        for entry in all_events:
            account.omit(_name(entry, analysis), "not estimable in RevMan, since everyone had the event")
    turn = _must_turn(analysis, measure, entries)
    analysis.swapped |= turn
    outcome = _outcome(account, analysis, measure)
    for entry in entries:
        x1, n1, x0, n0 = _values(entry, COUNT_FIELDS)
        x1, x0 = (n1 - x1, n0 - x0) if turn else (x1, x0)
        account.found.trials.append(
            Trial(outcome, entry.row, entry.label, x1, n1, x0, n0, entry.subgroup, scope=entry.scope)
        )


def _is_unestimated_for_all_events(entry: Entry) -> bool:
    x1, n1, x0, n0 = _values(entry, COUNT_FIELDS)
    return (x1, x0) == (n1, n0) and not entry.estimable


def _must_turn(analysis: Analysis, measure: Measure | None, entries: list[Entry]) -> bool:
    """Whether RevMan analysed the non-events of these counts.

    Its estimate for each study shows that, also in exports that leave the setting out.
    """
    votes = set()
    for entry in entries:
        (x1, n1, x0, n0), stored = _values(entry, COUNT_FIELDS), entry.stored[0]
        if stored is None or not (0 < x1 < n1 and 0 < x0 < n0) or x1 * n0 == x0 * n1:
            continue
        risks = x1 / n1, x0 / n0
        if measure and not math.isclose(stored, measure.null) and stored:
            votes.add((stored > measure.null) != (risks[0] > risks[1]))
        elif not measure:
            for turned, (p1, p0) in enumerate((risks, (1 - risks[0], 1 - risks[1]))):
                effects = p1 / p0, p1 * (1 - p0) / (p0 * (1 - p1)), p1 - p0
                if any(math.isclose(stored, effect, rel_tol=1e-6) for effect in effects):
                    votes.add(bool(turned))
    return votes.pop() if len(votes) == 1 else analysis.swapped


def _add_means(account: Account, analysis: Analysis) -> None:
    measure = measure_of_means(analysis)

    def check(entry: Entry) -> None:
        means = as_means(**{name: entry.numbers[name] for name in MEAN_FIELDS}, smallest_arm=1)
        terms_of_means(means, measure or MD)

    outcome = _outcome(account, analysis, measure)
    for entry in _sound(account, analysis, check):
        m1, sd1, n1, m0, sd0, n0 = _values(entry, MEAN_FIELDS)
        account.found.means.append(
            Means(
                outcome, entry.row, entry.label, m1, sd1, n1, m0, sd0, n0, entry.subgroup, scope=entry.scope
            )
        )


def _add_effects(account: Account, analysis: Analysis) -> None:
    measure = measure_of_effects(analysis, account.options.measure)
    outcome = _outcome(account, analysis, measure)

    def effect_of(entry: Entry) -> Effect:
        centre, se = _terms(entry, measure)
        estimate = estimate_of(measure, centre, se, outcome.level or DEFAULT_LEVEL)
        events, treated, controls = (
            entry.numbers.get(name, 0) for name in ("events_control", "n_treated", "n_control")
        )
        return Effect(
            outcome,
            entry.row,
            f"{entry.label} ({entry.subgroup})" if entry.subgroup else entry.label,
            estimate,
            events / controls if measure.concerns == "risks" and 0 < events < controls else None,
            subgroup=entry.subgroup,
            se=se,
            cell=entry.cells.get("estimate", ""),
            # RevMan stores 0 or 1 where the authors gave no size.
            n_treated=treated if treated > 1 else None,
            n_control=controls if controls > 1 else None,
            scope=entry.scope,
            study=entry.label,
        )

    account.found.effects += map(effect_of, _sound(account, analysis, effect_of))


def _terms(entry: Entry, measure: Measure) -> tuple[float, float]:
    numbers = entry.numbers
    if numbers.get("variance", 0) > 0 or "se" not in numbers:
        centre, se = terms_of_logrank(numbers.get("o_minus_e", math.nan), numbers.get("variance", math.nan))
        return float(centre), float(se)
    # An entered ratio that equals RevMan's own is not its logarithm.
    if "estimate" in numbers and not (measure.is_ratio and numbers["estimate"] == entry.stored[0]):
        return numbers["estimate"], numbers["se"]
    stored = measure.as_estimate(math.nan if entry.stored[0] is None else entry.stored[0], "estimate")
    return float(on_pooling_scale(measure, stored)), numbers["se"]


def add_pooled_effect(
    account: Account, analysis: Analysis, control_risk: float | None, cell: str = ""
) -> None:
    """For an analysis whose studies are not in the file."""
    if not (stated := analysis.stated_effect):
        account.omit(analysis.title, "the file has no overall estimate")
        return
    measure = measure_of_effects(analysis, account.options.measure)
    if control_risk is not None:
        control_risk = 1 - control_risk if analysis.swapped else control_risk
    estimate, risk = Estimate(measure, *stated), control_risk if measure.concerns == "risks" else None
    try:
        check_estimate(estimate)
        if risk is not None:
            check_baseline(estimate, risk)
    except InputError as error:
        account.refuse(cell, f"analysis {analysis.key}: {error}")
        return
    outcome = outcome_of(account, analysis, measure)
    account.found.effects.append(Effect(outcome, analysis.row, outcome.name, estimate, risk, cell=cell))


_ADDERS = {"counts": _add_trials, "means": _add_means, "effects": _add_effects}
_NOT_ESTIMABLE = {
    "counts": "not estimable in RevMan either, since an arm is empty",
    "means": "not estimable in RevMan either, since an SD is 0 or an arm is empty",
    "effects": "not estimable in RevMan either, since there is no standard error or variance",
}
