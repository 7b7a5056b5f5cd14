"""Single numbers, and estimates with their limits, as a report prints them."""

import math
from collections.abc import Iterable
from typing import SupportsFloat

from nnt_xl.core.measures import Measure
from nnt_xl.wording.numbers import Phrase

UNKNOWN = "–"


def _decimals_for(value: float, digits: int) -> int:
    """Those that show so many significant digits."""
    if not 1e-7 < abs(value) < math.inf:
        return 0
    return digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))


def _fixed(value: float, decimals: int, unit: str = "") -> str:
    if not math.isfinite(value):
        return "∞" if value > 0 else UNKNOWN
    return f"{value + math.copysign(1e-12, value):z,.{decimals}f}{unit}".replace("-", "−")


def number_text(value: float, decimals: int = 2, unit: str = "") -> str:
    """With more decimals where two significant digits need them."""
    return _fixed(value, max(decimals, _decimals_for(value, 2)), unit)


def percent_text(share: float) -> str:
    return number_text(100 * share, 1, "%")


def p_text(p: float) -> str:
    return "P < 0.001" if p < 0.001 else f"P = {p:.3f}" if p < 0.1 else f"P = {p:.2f}"


def interval_texts(interval: Iterable[SupportsFloat], kind: str) -> list[str]:
    """An estimate and its limits, given in either order, of a "ratio", a "share", a "difference" or "people".

    They share their decimals: enough for two digits of the estimate and one of each limit, and for the
    digit that shows on which side of 1 a ratio lies.
    """
    estimate, *limits = (float(part) * (100 if kind == "share" else 1) for part in interval)
    values = (estimate, *sorted(limits))
    needs = [_decimals_for(estimate, 2), *(_decimals_for(limit, 1) for limit in limits), int(kind == "share")]
    if kind == "difference":
        largest = max((abs(value) for value in values if math.isfinite(value)), default=0)
        usual = max(_decimals_for(largest, 2), (largest < 10) + (largest < 1000))
        needs = [usual, min(max(needs[1:]), usual + 1)]
    if kind == "ratio":
        needs += [3 if 0.0005 < abs(value - 1) < 0.005 else 2 * (value < 100) for value in values]
    return [_fixed(value, max(needs), "%" if kind == "share" else "") for value in values]


def interval_phrase(interval: Iterable[SupportsFloat], kind: str) -> Phrase:
    estimate, lower, upper = interval_texts(interval, kind)
    if estimate == UNKNOWN:
        return Phrase(UNKNOWN)
    return Phrase(estimate, "(no limits given)" if lower == upper == UNKNOWN else f"({lower} to {upper})")


def kind_of(measure: Measure | None) -> str:
    if measure is None or measure.is_ratio:
        return "ratio"
    return "share" if measure.is_share else "difference"


def effect_phrase(measure: Measure | None, effect: Iterable[SupportsFloat], named: bool = True) -> Phrase:
    """Such as "RR 0.75 (0.60 to 0.94)"."""
    estimate, limits = interval_phrase(effect, kind_of(measure))
    if estimate == UNKNOWN:
        return Phrase("not estimable")
    return Phrase(f"{measure} {estimate}" if measure and named else estimate, limits)
