"""Scales, their ticks, and the frame of a chart."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from nnt_xl.figures.drawing import Drawing, text_width
from nnt_xl.figures.palette import MUTED, RULE

TICK_SIZE = 11.5
CHART_WIDTH, CHART_HEIGHT = 380, 290

Ticks = Iterable[tuple[float, str]]


@dataclass(frozen=True)
class Scale:
    """Places values from `low` to `high` between the pixels `start` and `end`; others, at the nearer end."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool = False

    def __call__(self, value: float) -> float:
        spread: Callable[[float], float] = math.log if self.logarithmic else float
        low, high = spread(self.low), spread(self.high)
        share = (spread(min(max(value, self.low), self.high)) - low) / (high - low)
        return self.start + share * (self.end - self.start)


def linear_ticks(low: float, high: float, most: int = 6) -> list[float]:
    """Round numbers, evenly spaced, that cover `low` to `high`."""
    if high - low < 1e-12:
        low, high = low - 0.01, high + 0.01
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= most)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [index * step for index in range(first, last + 1)]


def log_ticks(low: float, high: float, most: int = 7) -> list[float]:
    """Round numbers that cover `low` to `high`, as many to a decade as there is room for."""
    decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [factor * 10.0**decade for decade in decades for factor in factors]
        first = max(index for index, tick in enumerate(ticks) if tick <= low * (1 + 1e-9))
        last = min(index for index, tick in enumerate(ticks) if tick >= high * (1 - 1e-9))
        covering = ticks[first : max(last, first + 1) + 1]
        if len(covering) <= most:
            break
    return covering


def tick_text(value: float) -> str:
    return f"{value:,.10f}".rstrip("0").rstrip(".").replace("-", "−") if abs(value) > 1e-11 else "0"


def percent_ticks(values: Iterable[float]) -> Ticks:
    return [(value, tick_text(100 * value) + "%") for value in values]


def bottom_axis(drawing: Drawing, scale: Scale, y: float, ticks: Ticks) -> None:
    """Labels that would run into the one before are left off."""
    drawing.line((scale.start, y), (scale.end, y), colour=MUTED)
    free_from = -math.inf
    for value, label in ticks:
        x, half = scale(value), text_width(label, TICK_SIZE) / 2
        drawing.line((x, y), (x, y + 4), colour=MUTED)
        if x - half >= free_from:
            drawing.text(x, y + 14, label, "middle", size=TICK_SIZE, colour=MUTED)
            free_from = x + half + 3


def chart_frame(
    drawing: Drawing, across: Scale, up: Scale, ticks: tuple[Ticks, Ticks], titles: tuple[str, str]
) -> None:
    """Grid lines and both axes. `ticks` and `titles` are for the bottom axis, then the left one."""
    for value, label in ticks[1]:
        drawing.line((across.start, up(value)), (across.end, up(value)), colour=RULE)
        drawing.text(across.start - 6, up(value), label, "end", size=TICK_SIZE, colour=MUTED)
    bottom = max(up.start, up.end)
    bottom_axis(drawing, across, bottom, ticks[0])
    drawing.text((across.start + across.end) / 2, bottom + 33, titles[0], "middle")
    drawing.text(2, 11, titles[1])
