"""The funnel plot: each study's effect against its standard error."""

import math

from nnt_xl.core.measures import Measure
from nnt_xl.core.normal import symmetric_interval
from nnt_xl.core.standard_errors import Terms
from nnt_xl.figures.axes import (
    CHART_HEIGHT,
    CHART_WIDTH,
    TICK_SIZE,
    Scale,
    chart_frame,
    linear_ticks,
    log_ticks,
    percent_ticks,
    tick_text,
)
from nnt_xl.figures.drawing import Area, Drawing, clipped_text, disc, text_width
from nnt_xl.figures.palette import BENEFIT, INK, MUTED, WASH

TOP, BOTTOM = 30, CHART_HEIGHT - 44
# Where a ratio is further from 1 than this, its dot is at the edge.
WIDEST_LOG = math.log(1e4)


def funnel_plot(studies: Terms, pooled: float, measure: Measure) -> Drawing:
    """`pooled` is on the scale of the terms. The funnel holds 95% of studies that differ by chance alone."""
    depths = linear_ticks(0, float(studies.se.max()), 5)
    _, left, right = map(float, symmetric_interval(pooled, depths[-1], 0.95))
    low, high = min(left, studies.centre.min()), max(right, studies.centre.max())
    if measure.is_ratio:
        values = log_ticks(math.exp(max(low, -WIDEST_LOG)), math.exp(min(high, WIDEST_LOG)))
        ticks = [(math.log(value), tick_text(value)) for value in values]
    else:
        ticks = _labelled(linear_ticks(low, high), measure)
    up_ticks = _labelled(depths, measure)
    name = measure.name[:1].upper() + measure.name[1:]
    drawing = Drawing(CHART_WIDTH, CHART_HEIGHT, f"Funnel plot: {measure.name} against its standard error.")
    start = 10 + max(text_width(label, TICK_SIZE) for _, label in up_ticks)
    across, down = (
        Scale(ticks[0][0], ticks[-1][0], start, CHART_WIDTH - 20),
        Scale(0, depths[-1], TOP, BOTTOM),
    )
    drawing.area([(across(left), BOTTOM), (across(pooled), TOP), (across(right), BOTTOM)], WASH)
    title = "Standard error of the log ratio" if measure.is_ratio else "Standard error"
    chart_frame(drawing, across, down, (ticks, up_ticks), (clipped_text(name, CHART_WIDTH - 60), title))
    drawing.line(
        (across(left), BOTTOM), (across(pooled), TOP), (across(right), BOTTOM), colour=MUTED, dashed=True
    )
    drawing.line((across(pooled), TOP), (across(pooled), BOTTOM), colour=BENEFIT)
    places = zip(map(across, studies.centre.tolist()), map(down, studies.se.tolist()), strict=True)
    drawing.marks.append(Area([disc(0, 0, 3.2)], INK, list(places)))
    return drawing


def _labelled(values: list[float], measure: Measure) -> list[tuple[float, str]]:
    return (
        list(percent_ticks(values)) if measure.is_share else [(value, tick_text(value)) for value in values]
    )
