"""An effect as pooling takes it: a difference or a log ratio, with its standard error."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core.errors import require
from nnt_xl.core.inputs import as_number, as_positive
from nnt_xl.core.measures import Measure
from nnt_xl.core.normal import clipped, critical_value, symmetric_interval
from nnt_xl.core.results import Floats, Interval

# Exact and profile limits lean a little. A mistyped one leans further than 35 to 65.
_MOST_LEAN = 0.15
_MOST_DECIMALS = 6


class Terms(NamedTuple):
    """`centre` is the logarithm of a ratio."""

    centre: Floats
    se: Floats

    def interval(self, measure: Measure, level: ArrayLike, df: int | None = None) -> Interval:
        limits = symmetric_interval(self.centre, self.se, level, df)
        return limits.exp() if measure.is_ratio else clipped(*limits) if measure.is_share else limits


def on_pooling_scale(measure: Measure, value: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(value) if measure.is_ratio else value


def terms_of_limits(measure: Measure, effect: Interval, level: ArrayLike = 0.95) -> Terms:
    """Cochrane Handbook, section 6.3. `effect` has passed `as_effect`."""
    centre, lower, upper = (on_pooling_scale(measure, part) for part in effect)
    require(~np.isnan(lower), "lower", "it has no limits: add them, or a standard error")
    require(
        np.isfinite(lower),
        "lower",
        "lower is 0, from which a ratio's standard error cannot be had: give it with more decimals",
    )
    require(
        lower < upper,
        "lower",
        "lower and upper are both {value}, which would give this study all the weight: "
        "give them with more decimals",
        value=effect.lower,
    )
    return Terms(centre, (upper - lower) / (2 * critical_value(level)))


def terms_of_logrank(o_minus_e: ArrayLike, variance: ArrayLike) -> Terms:
    """The log hazard ratio, or Peto's log odds ratio (Yusuf and others 1985)."""
    excess, information = as_number(o_minus_e, "o_minus_e"), as_positive(variance, "variance")
    return Terms(excess / information, information**-0.5)


def is_lopsided(measure: Measure, effect: Interval) -> NDArray[np.bool_]:
    """Whether an estimate is far from midway between its limits, however the three were rounded."""
    doubt = np.minimum.reduce([_half_of_last_digit(part) for part in np.broadcast_arrays(*effect)])
    least = 1e-300 if measure.is_ratio else -np.inf

    def lean(way: int) -> Floats:
        moved = (part + sign * way * doubt for part, sign in zip(effect, (1, -1, -1), strict=True))
        centre, lower, upper = (on_pooling_scale(measure, np.maximum(part, least)) for part in moved)
        with np.errstate(divide="ignore", invalid="ignore"):
            return (centre - lower) / (upper - lower) - 0.5

    return np.asarray((lean(1) < -_MOST_LEAN) | (lean(-1) > _MOST_LEAN))


def _half_of_last_digit(numbers: Floats) -> Floats:
    """A whole number is taken to have one decimal, since sheets drop the zero of 2.0."""
    half = np.zeros_like(numbers, dtype=float)
    for decimals in range(_MOST_DECIMALS, 0, -1):
        half = np.where(abs(np.round(numbers, decimals) - numbers) < 1e-12, 0.5 * 10.0**-decimals, half)
    return half
