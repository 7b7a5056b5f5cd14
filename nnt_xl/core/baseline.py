"""The baseline risk at which a pooled effect is shown when none is given."""

from statistics import median
from typing import NamedTuple

from nnt_xl.core.measures import Measure
from nnt_xl.core.results import Floats, Interval


class TypicalRisk(NamedTuple):
    """The median of the trials' control risks, or else the risk of all their controls together."""

    risk: float
    is_median: bool

    def for_effect(self, measure: Measure, effect: Interval) -> float | None:
        """None for a difference whose limits this risk would cut short, since it needs no baseline."""
        fits = measure.is_ratio or 0 <= self.risk + effect.lower <= self.risk + effect.upper <= 1
        return self.risk if fits else None


def typical_risk(events: Floats, totals: Floats) -> TypicalRisk:
    """Of control arms. Where the totals are person-time it is a rate."""
    middle = median((events / totals).tolist())
    if middle not in (0, 1):
        return TypicalRisk(middle, is_median=True)
    # No ratio moves a risk of 0, so a real effect would pass for none.
    return TypicalRisk(float(events.sum() / totals.sum()), is_median=False)
