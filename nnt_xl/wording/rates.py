"""A difference of rates in words. These are events, not people, and a person may have several."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nnt_xl.core.number_needed import excludes_no_effect, nnt_interval
from nnt_xl.core.results import Floats, NumberNeeded, RiskComparison
from nnt_xl.wording import numbers

PERSON_TIME = "person-years"
PER = f"per {numbers.USUAL_SCALE:,} {PERSON_TIME}"


class TimeNeeded(NamedTuple):
    """Person-years of treatment for one event. `limits` is empty where they are unknown or not `clear`."""

    size: str
    limits: str
    clear: bool
    helps: bool
    has_limits: bool


def time_needed(needed: NumberNeeded) -> list[TimeNeeded]:
    """Rounded up, to two digits where it is below 10."""
    known = ~np.isnan(needed.best)
    parts = np.array([np.where(np.isnan(part), np.inf, part) for part in needed])
    clear = excludes_no_effect(NumberNeeded(*parts))
    least = np.where(np.isfinite(parts), abs(parts), 10).min(axis=0)
    decimals = np.maximum(numbers.first_digit_place(least) + 1, 0)
    nearest, furthest = abs(parts[1:]).min(axis=0), abs(parts[1:]).max(axis=0)
    sizes, lows, highs = (numbers.nnt_texts(part, decimals) for part in (parts[0], nearest, furthest))
    return [
        TimeNeeded(size, f"{low} to {high}" if is_clear else "", is_clear, helps, has_limits)
        for size, low, high, is_clear, helps, has_limits in zip(
            sizes, lows, highs, (known & clear).tolist(), (parts[0] > 0).tolist(), known.tolist(), strict=True
        )
    ]


def rate_statements(
    rates: RiskComparison, direction: str, horizons: Sequence[str], levels: Floats
) -> list[str]:
    per, difference = numbers.USUAL_SCALE, rates.difference
    both = (rates.treated_risk, rates.control_risk)
    decimals = numbers.risk_decimals(both, difference.estimate, per)
    rows = zip(
        *(numbers.rounded_texts(rate * per, decimals) for rate in both),
        *numbers.change_texts(difference, per),
        np.where(difference.estimate > 0, "more", "fewer").tolist(),
        time_needed(nnt_interval(difference, direction)),
        horizons,
        map(numbers.level_text, levels.tolist()),
        strict=True,
    )
    texts = []
    for treated, control, change, lower, upper, way, needed, horizon, level in rows:
        unknown = not needed.has_limits
        limits = "no confidence limits given" if unknown else f"{level} {lower} to {upper}"
        time = f"; {numbers.horizon_text(horizon)}" if horizon else ""
        said = f"{treated} events {PER} with treatment against {control} with control: "
        said += f"{change} ({limits}){time}."
        if needed.clear or (unknown and needed.size != "∞"):
            span = f" ({level} {needed.limits})" if needed.clear else ""
            said += (
                f" One event {way}, a {'benefit' if needed.helps else 'harm'}, "
                f"for every {needed.size} {PERSON_TIME} of treatment{span}."
            )
        elif not unknown:
            said += " The interval includes no effect."
        texts.append(said)
    return texts
