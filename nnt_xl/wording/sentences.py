"""The sentence that states an NNT, and the GRADE phrase for an absolute effect."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.core.choices import OUTCOME, as_measure, benefit_sign
from nnt_xl.core.difference import difference_of
from nnt_xl.core.effect import absolute_effect
from nnt_xl.core.errors import require
from nnt_xl.core.inputs import as_counts, as_level
from nnt_xl.core.measures import Measure
from nnt_xl.core.number_needed import nnt_interval
from nnt_xl.core.results import Floats, Interval, RiskComparison
from nnt_xl.wording import numbers
from nnt_xl.wording.needed import NeededWords, needed_words
from nnt_xl.wording.numbers import Phrase

Horizons = str | Sequence[str | None] | None

CAPPED = "A limit implied a risk outside 0% to 100%, and was capped."
CAPPED_IN_BRIEF = "limit capped"
UNKNOWN_RISKS = "Control risk not stated"
# A hazard ratio is of one event, and the sentence must say of which.
HAZARD_REMARKS = {
    "good": 'The hazard ratio is of reaching the good event; if it is of death, use "survival".',
    "survival": "The chances are of staying event-free.",
}


def statements(
    risks: RiskComparison,
    outcome: str = "bad",
    horizon: Horizons = None,
    level: ArrayLike = 0.95,
    per: Floats | None = None,
    unknown_risks: str = UNKNOWN_RISKS,
) -> list[str]:
    """A sentence for each row. Risks and limits are NaN where they are unknown."""
    horizons = [horizon] if horizon is None or isinstance(horizon, str) else list(horizon)
    columns = np.broadcast_arrays(
        risks.treated_risk, risks.control_risk, *risks.difference, as_level(level), np.empty(len(horizons))
    )
    treated, control, *limits, levels, _ = (np.ravel(column) for column in columns)
    risks = RiskComparison(treated, control, Interval(*limits))
    per = numbers.denominators(risks) if per is None else per
    noun = "Chance" if benefit_sign(outcome) > 0 else "Risk"
    clauses = [
        unknown_risks if unknown else f"{noun} {first} with treatment against {second} with control"
        for (first, second), unknown in zip(
            numbers.risk_pairs(risks, per), np.isnan(control).tolist(), strict=True
        )
    ]
    times = list(map(cache(numbers.horizon_text), horizons)) * (treated.size // max(len(horizons), 1))
    return list(
        map(
            _statement,
            needed_words(nnt_interval(risks.difference, outcome)),
            clauses,
            times,
            map(cache(numbers.level_text), levels.tolist()),
            zip(*numbers.change_texts(risks.difference, per), numbers.rounded_texts(per, 0), strict=True),
        )
    )


def _statement(needed: NeededWords, risks: str, time: str, level: str, change: tuple[str, ...]) -> str:
    name, nnt, limits, clear, helps = needed
    if clear:
        fate = "benefits" if helps else "is harmed"
        return (
            f"{name} {nnt} ({level} {limits}): one more person {fate} for every {nnt} treated. "
            f"{risks}; {time}."
        )
    if not limits:
        return f"{needed.point} (no confidence limits given, so its precision is unknown). {risks}; {time}."
    estimate, lower, upper, per = change
    difference = (
        f"no difference ({level} {lower} to {upper} per {per})"
        if nnt == "∞"
        else f"{estimate} per {per} ({level} {lower} to {upper})"
    )
    return f"{risks}: {difference}; {time}. The interval includes no effect: {limits}."


def with_remarks(statement: str, measure: Measure, outcome: str, capped: bool) -> str:
    """The sentence of an effect at a baseline risk, with what the reader must know of how it was applied."""
    on_hazards = HAZARD_REMARKS.get(outcome) if measure.of_hazards else None
    return " ".join(filter(None, (statement, CAPPED if capped else None, on_hazards)))


def absolute_phrases(difference: Interval, per: ArrayLike, capped: ArrayLike = False) -> list[Phrase]:
    """For each row, a phrase like "42 fewer per 1,000 (from 70 fewer to 10 fewer)"."""
    *parts, people, cut = map(np.ravel, np.broadcast_arrays(*difference, per, capped))
    rows = zip(
        *numbers.change_texts(Interval(*parts), people),
        numbers.rounded_texts(people, 0),
        np.isnan(parts[1]).tolist(),
        np.where(cut, f"; {CAPPED_IN_BRIEF}", "").tolist(),
        strict=True,
    )
    return [
        Phrase(f"{estimate} per {scale}", "" if unknown else f"(from {lower} to {upper}){remark}")
        for estimate, lower, upper, scale, unknown, remark in rows
    ]


def trial_statements(
    events_treated: ArrayLike,
    n_treated: ArrayLike,
    events_control: ArrayLike,
    n_control: ArrayLike,
    outcome: str = "bad",
    horizon: Horizons = None,
    level: ArrayLike = 0.95,
    method: str = "newcombe",
) -> list[str]:
    """The sentence for a paper, from a trial's counts.

    Parameters
    ----------
    events_treated, n_treated, events_control, n_control : array_like
        People with the event, and all people, in each arm.
    outcome : {"bad", "good", "survival"}, default "bad"
        What the risks are of: a bad event, a good one, or staying free of a bad one.
    horizon : str or sequence of str, optional
        The time over which the risks hold, such as "5 years": one for all rows, or one for each.
    level : array_like, default 0.95
        The confidence level.
    method : {"newcombe", "wald", "agresti-caffo", "miettinen-nurminen"}, default "newcombe"
        How the limits of the risk difference are found.

    Returns
    -------
    list of str
        A sentence for each trial. It has no point NNT where the interval includes no effect.

    Examples
    --------
    >>> trial_statements(50, 500, 75, 500, horizon="5 years")[0][:26]
    'NNTB 20 (95% CI 11 to 112)'
    """
    counts = as_counts(events_treated, n_treated, events_control, n_control)
    difference = difference_of(counts, level, method)
    require(
        difference.lower < difference.upper,
        "method",
        'method is "wald", whose limits have no width when all or none had the event: use "newcombe"',
    )
    risks = RiskComparison(counts.treated_risk, counts.control_risk, difference)
    return statements(risks, outcome, horizon, level)


def effect_statements(
    measure: str,
    estimate: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    control_risk: ArrayLike | None = None,
    outcome: str = "bad",
    horizon: Horizons = None,
    level: ArrayLike = 0.95,
) -> list[str]:
    """The sentence for a paper, from a published effect applied as in `absolute_effect`.

    Parameters
    ----------
    measure : {"RR", "OR", "HR", "RD"}
        Risk ratio, odds ratio, hazard ratio, or risk difference (treated minus control).
    estimate, lower, upper : array_like
        The effect and its limits. A ratio is not given as its logarithm.
    control_risk : array_like, optional
        The risk without treatment; only "RD" can do without. A ratio is refused at 0, and an odds or hazard
        ratio also at 1, since it cannot change that risk.
    outcome : {"bad", "good", "survival"}, default "bad"
        What the risks are of: a bad event, a good one, or staying free of a bad one. Under "survival" a
        hazard ratio is still that of the bad event, as papers print it.
    horizon : str or sequence of str, optional
        The time over which the risks hold, such as "5 years": one for all rows, or one for each.
    level : array_like, default 0.95
        The confidence level of the limits given.

    Returns
    -------
    list of str
        A sentence for each effect. It says so where a limit was capped.

    Examples
    --------
    >>> effect_statements("OR", 0.75, 0.6, 0.94, 0.2)[0][:26]
    'NNTB 24 (95% CI 15 to 103)'
    """
    effect = absolute_effect(measure, estimate, lower, upper, control_risk, outcome)
    sentences, kind = (
        statements(effect.risks, outcome, horizon, level),
        (as_measure(measure), OUTCOME(outcome)),
    )
    capped = np.broadcast_to(np.ravel(effect.capped), len(sentences)).tolist()
    return [with_remarks(sentence, *kind, cut) for sentence, cut in zip(sentences, capped, strict=True)]
