"""The forest plot."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Literal, NamedTuple

from nnt_xl.figures.axes import TICK_SIZE, Scale, bottom_axis, linear_ticks, tick_text
from nnt_xl.figures.drawing import TEXT_SIZE, Drawing, box, clipped_text, text_width, wrapped
from nnt_xl.figures.palette import BENEFIT, INK, MUTED, RULE, WASH
from nnt_xl.wording.text import fit

WIDTH, ROW_HEIGHT, TOP = 600, 20, 26
WIDEST_LABEL, WEIGHT_WIDTH = 190, 48
HEADING_WIDTH = 530
SECOND_LINE = 13
RATIO_TICKS: list[list[float]] = [[1, 2], [1, 2, 5], [1, 2, 5, 10], [1, 5, 20], [1, 10, 100]]


class ForestRow(NamedTuple):
    """A number that cannot be estimated, or is not known, is NaN."""

    label: str
    estimate: float
    lower: float
    upper: float
    text: str
    weight: float = math.nan
    style: Literal["study", "heading", "subtotal", "total", "prediction"] = "study"

    @property
    def is_diamond(self) -> bool:
        return self.style in ("subtotal", "total")


def forest_plot(rows: Sequence[ForestRow], heading: str, ratio: bool, sides: tuple[str, str]) -> Drawing:
    """`sides` says what lies left and right of no effect."""
    widths = (text_width(row.label) * 1.08**row.is_diamond for row in rows if row.style != "heading")
    label_width = min(WIDEST_LABEL, max(50, *widths))
    labels = [
        _label_lines(row.label, HEADING_WIDTH if row.style == "heading" else label_width) for row in rows
    ]
    heights = [ROW_HEIGHT + SECOND_LINE * (len(lines) - 1) for lines in labels]
    bottom = TOP + sum(heights) + 4
    drawing = Drawing(WIDTH, bottom + 42, f"Forest plot of {heading}; the figures stand beside it.")
    heaviest = max((row.weight for row in rows if row.weight > 0), default=0)
    text_end = WIDTH - 2 - (WEIGHT_WIDTH if heaviest else 0)
    text_start = text_end - max(text_width(row.text) for row in rows)
    ticks = _ticks(rows, ratio)
    scale = Scale(ticks[0], ticks[-1], label_width + 16, text_start - 14, ratio)
    no_effect = scale(1 if ratio else 0)

    drawing.text(text_end, 11, heading, "end", bold=True)
    if heaviest:
        drawing.text(WIDTH - 2, 11, "Weight", "end", size=TICK_SIZE, colour=MUTED)
    drawing.line((0, TOP - 4), (WIDTH, TOP - 4), colour=RULE)
    drawing.line((no_effect, TOP - 4), (no_effect, bottom), colour=MUTED)
    for row, lines, height, end in zip(rows, labels, heights, accumulate(heights), strict=True):
        y = TOP + end - height / 2
        if row.style == "heading":
            drawing.area(box(0, y - height / 2 + 1, WIDTH, y + height / 2 - 1), WASH)
        bold = row.is_diamond or row.style == "heading"
        for number, line in enumerate(lines):
            drawing.text(2, y + SECOND_LINE * (number - (len(lines) - 1) / 2), line, bold=bold)
        drawing.text(text_end, y, row.text, "end", bold=bold)
        if row.weight > 0:
            drawing.text(WIDTH - 2, y, f"{row.weight:.1%}", "end", size=TICK_SIZE, colour=MUTED)
        if not math.isnan(row.estimate):
            _draw_interval(drawing, scale, y, row, heaviest)
    bottom_axis(drawing, scale, bottom, [(tick, tick_text(tick)) for tick in ticks])
    drawing.text(no_effect - 8, bottom + 32, f"← {sides[0]}", "end", size=TICK_SIZE)
    drawing.text(no_effect + 8, bottom + 32, f"{sides[1]} →", size=TICK_SIZE)
    return drawing


def _label_lines(label: str, width: float) -> list[str]:
    first, *rest = wrapped(label, width, TEXT_SIZE) or [""]
    return [first, clipped_text(fit(label).removeprefix(first).strip(), width)] if rest else [first]


def _ticks(rows: Sequence[ForestRow], ratio: bool) -> list[float]:
    """Room for every estimate and most intervals. The widest get arrows, lest they squeeze the others."""

    def reach(*values: float) -> float:
        known = [value for value in values if not math.isnan(value)]
        return max((max(value, 1 / max(value, 1e-9)) if ratio else abs(value) for value in known), default=0)

    intervals = sorted(reach(row.lower, row.upper) for row in rows if row.style != "heading")
    needed = max(
        intervals[len(intervals) * 3 // 4],
        *(reach(row.lower, row.upper) if row.style == "total" else reach(row.estimate) for row in rows),
    )
    if ratio:
        upper = next((ticks for ticks in RATIO_TICKS if needed <= ticks[-1]), RATIO_TICKS[-1])
        return [1 / tick for tick in upper[:0:-1]] + upper
    upper = linear_ticks(0, needed or 1, 3)
    return [-tick for tick in upper[:0:-1]] + upper


def _draw_interval(drawing: Drawing, scale: Scale, y: float, row: ForestRow, heaviest: float) -> None:
    x = scale(row.estimate)
    if not math.isnan(row.lower):
        left, right = scale(row.lower), scale(row.upper)
        if row.style == "prediction":
            drawing.line((left, y), (right, y), colour=BENEFIT, width=3)
        elif row.is_diamond:
            drawing.area([(min(left, x - 2), y), (x, y - 7), (max(right, x + 2), y), (x, y + 7)], BENEFIT)
        else:
            drawing.line((left, y), (right, y), width=1.2)
        for beyond, tip, way in ((row.lower < scale.low, left, -1), (row.upper > scale.high, right, 1)):
            if beyond:
                drawing.area([(tip + 6 * way, y), (tip, y - 3.5), (tip, y + 3.5)], INK)
    if row.style == "study" and scale.low <= row.estimate <= scale.high:
        half = max(1.8, 6.5 * math.sqrt(row.weight / heaviest)) if row.weight > 0 else 3.5
        drawing.area(box(x - half, y - half, x + half, y + half), INK)
