"""The measures of an effect. All that tells one from another is in its record."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.core.inputs import as_difference, as_non_negative, as_number, as_ratio
from nnt_xl.core.results import Floats


@dataclass(frozen=True, eq=False, repr=False)
class Measure:
    code: str
    name: str
    # Treated minus control risk from an effect and a control risk, subtracting no two nearly equal risks.
    risk_difference: Callable[[Floats, Floats], Floats]
    as_estimate: Callable[[ArrayLike, str], Floats]
    as_limit: Callable[[ArrayLike, str], Floats]
    null: float  # the value of no effect
    is_ratio: bool = False  # pooled and drawn on the log scale, and of no absolute size without a baseline
    is_share: bool = False  # a number of people in so many, which may be written as a percentage
    is_bounded: bool = False  # keeps every risk within 0 and 1, and so cannot move either
    of_hazards: bool = False  # differs between an event and its absence in a way that papers leave unsaid
    from_counts: bool = False
    # What its absolute effect is of. A ratio of means, say, has none.
    concerns: Literal["risks", "rates", "scores", ""] = "risks"
    synonyms: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return self.code

    def __reduce__(self) -> str | tuple[object, ...]:
        """Records come back from other processes as themselves."""
        return self.code if self.concerns else (other_measure, (self.name, self.is_ratio))

    def highest_baseline(self, effect: float) -> float:
        """Beyond it a ratio implies a risk above 1."""
        return 1.0 if self.is_bounded else min(1.0, 1 / effect)


def _of_risk_ratio(ratio: Floats, control: Floats) -> Floats:
    return control * (ratio - 1)


def _of_odds_ratio(ratio: Floats, control: Floats) -> Floats:
    free = 1 - control
    with np.errstate(invalid="ignore"):
        return np.where(free == 0, 0.0, control * free * (ratio - 1) / (free + control * ratio))[()]


def _of_hazard_ratio(ratio: Floats, control: Floats) -> Floats:
    free = 1 - control
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(free == 0, 0.0, -free * np.expm1((ratio - 1) * np.log1p(-control)))[()]


def _of_difference(difference: Floats, control: Floats) -> Floats:
    return difference + np.zeros_like(control)


def _of_no_risk(effect: Floats, control: Floats) -> Floats:
    return effect * control * np.nan


_ratio = partial(Measure, as_estimate=as_ratio, as_limit=as_non_negative, null=1, is_ratio=True)
RR = _ratio("RR", "risk ratio", _of_risk_ratio, from_counts=True, synonyms=("relative risk",))
OR = _ratio("OR", "odds ratio", _of_odds_ratio, from_counts=True, is_bounded=True)
HR = _ratio("HR", "hazard ratio", _of_hazard_ratio, is_bounded=True, of_hazards=True)
RD = Measure(
    "RD",
    "risk difference",
    _of_difference,
    as_difference,
    as_difference,
    null=0,
    is_share=True,
    from_counts=True,
)
IRR = _ratio("IRR", "rate ratio", _of_risk_ratio, concerns="rates", synonyms=("incidence rate ratio",))

_difference = partial(Measure, risk_difference=_of_no_risk, as_estimate=as_number, as_limit=as_number, null=0)
MD = _difference("MD", "mean difference", concerns="scores", synonyms=("WMD", "weighted mean difference"))
SMD = _difference(
    "SMD",
    "standardised mean difference",
    concerns="scores",
    synonyms=("standardized mean difference", "Hedges' g"),
)

MEASURES = {measure.code: measure for measure in (RR, OR, HR, RD, MD, SMD, IRR)}
RISK_MEASURES = {code: measure for code, measure in MEASURES.items() if measure.concerns == "risks"}


@cache
def other_measure(name: str, is_ratio: bool, /) -> Measure:
    """One that can be pooled and shown, under the name that a file gives it, but has no absolute form."""
    if is_ratio:
        return _ratio(name, name, _of_no_risk, concerns="")
    return _difference(name, name, concerns="")
