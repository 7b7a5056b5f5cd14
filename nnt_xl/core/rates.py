"""Events per person-time. Unlike a risk, a rate may exceed 1."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.core.effect import as_effect
from nnt_xl.core.errors import require
from nnt_xl.core.inputs import as_count, as_floats, as_positive, require_same_length
from nnt_xl.core.measures import IRR
from nnt_xl.core.number_needed import nnt_interval
from nnt_xl.core.results import Floats, Interval, NumberNeeded
from nnt_xl.core.standard_errors import Terms


class ArmRates(NamedTuple):
    """Checked by `as_rates`."""

    events_treated: Floats
    time_treated: Floats
    events_control: Floats
    time_control: Floats


def as_rates(
    events_treated: ArrayLike, time_treated: ArrayLike, events_control: ArrayLike, time_control: ArrayLike
) -> ArmRates:
    return ArmRates(
        as_count(events_treated, "events_treated"),
        as_positive(time_treated, "time_treated"),
        as_count(events_control, "events_control"),
        as_positive(time_control, "time_control"),
    )


def terms_of_rates(rates: ArmRates) -> Terms:
    """The log rate ratio (Cochrane Handbook, section 6.7.1): NaN with no events, and 0.5 added for a zero."""
    x1, t1, x0, t0 = rates
    added = np.where(x1 + x0 == 0, np.nan, 0.5 * ((x1 == 0) | (x0 == 0)))
    x1, x0 = x1 + added, x0 + added
    return Terms(np.log(x1 * t0 / (x0 * t1)), np.sqrt(1 / x1 + 1 / x0))


def as_control_rate(value: ArrayLike, name: str = "control_rate") -> Floats:
    rate = as_floats(value, name)
    require(
        (rate > 0) & (rate < np.inf),
        name,
        "{argument} is {value}, but a rate ratio needs a rate above 0: "
        'give the events per person-year without treatment, such as 1.2 or "1200 per 1000"',
        value=rate,
    )
    return rate


def rate_difference(ratio: Interval, control_rate: Floats) -> Interval:
    return Interval(*(IRR.risk_difference(part, control_rate) for part in ratio))


def nnt_rate_ci(
    rate_ratio: ArrayLike, lower: ArrayLike, upper: ArrayLike, control_rate: ArrayLike, outcome: str = "bad"
) -> NumberNeeded:
    """The person-time of treatment for one event fewer, from a rate ratio with limits.

    Parameters
    ----------
    rate_ratio, lower, upper : array_like
        Treated over control rate, and its limits.
    control_rate : array_like
        Events per unit of person-time without treatment, above 0: 1.2 for 1,200 per 1,000 person-years.
    outcome : {"bad", "good", "survival"}, default "bad"
        Whether the events are bad or good; "survival" is the same as "good".

    Returns
    -------
    NumberNeeded
        `nnt`, and its `best` and `worst` limit, in the rate's unit of person-time, so they may be below 1.
        Positive is benefit, and limits of opposite signs mean that the interval runs through infinity.

    Examples
    --------
    >>> [round(float(x), 3) for x in nnt_rate_ci(0.77, 0.71, 0.83, 1.2)]
    [3.623, 2.874, 4.902]
    """
    ratio, rate = as_effect(IRR, rate_ratio, lower, upper, "rate_ratio"), as_control_rate(control_rate)
    require_same_length({"rate_ratio": ratio.estimate, "control_rate": rate})
    return nnt_interval(rate_difference(ratio, rate), outcome)
