"""The difference between the rates of two arms."""

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.core.normal import critical_value
from nnt_xl.core.rates import ArmRates
from nnt_xl.core.results import Floats, Interval


def difference_of_rates(rates: ArmRates, level: ArrayLike) -> Interval:
    """Newcombe's hybrid of each arm's score limits, for Poisson counts. It needs nothing added for a zero."""
    z = critical_value(level)
    treated = _score_interval(rates.events_treated, rates.time_treated, z)
    control = _score_interval(rates.events_control, rates.time_control, z)
    estimate = treated.estimate - control.estimate
    return Interval(
        estimate,
        estimate - np.hypot(treated.estimate - treated.lower, control.upper - control.estimate),
        estimate + np.hypot(treated.upper - treated.estimate, control.estimate - control.lower),
    )


def _score_interval(events: Floats, time: Floats, z: Floats) -> Interval:
    centre, margin = events + z**2 / 2, z * np.sqrt(events + z**2 / 4)
    return Interval(events / time, (centre - margin) / time, (centre + margin) / time)
