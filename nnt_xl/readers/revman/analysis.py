"""One analysis of a review, however RevMan wrote it down, and what its settings mean."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from nnt_xl.core.choices import ANY_MEASURE
from nnt_xl.core.measures import MD, MEASURES, SMD, Measure, other_measure
from nnt_xl.evidence.records import Scope
from nnt_xl.readers.tables.vocabulary import measure_in, tokens

Data: TypeAlias = Literal["counts", "means", "effects"]
Stored: TypeAlias = tuple[float | None, ...]  # RevMan's own estimate and limits


class Entry(NamedTuple):
    """A study's numbers, named as in the records, or "estimate" and "se", or "o_minus_e" and "variance".

    One that the file lacks is NaN. An "estimate" is as the authors entered it: the logarithm of a ratio.
    """

    row: int
    label: str
    subgroup: str
    numbers: dict[str, float]
    cells: dict[str, str]
    stored: Stored = (None, None, None)
    scope: Scope = ""
    estimable: bool = True  # false where RevMan says that it is not


@dataclass
class Analysis:
    """Settings are in RevMan's words, and empty where the file has none."""

    key: str
    name: str
    data: Data = "counts"
    row: int = 0
    comparison: str = ""
    arms: tuple[str, str] = ("", "")
    graph_labels: tuple[str, str] = ("", "")
    measure: str = ""
    unit: str = ""
    on_log_scale: bool | None = None
    method: str = ""
    random: bool = False
    estimator: str = ""
    hartung_knapp: bool = False
    level: float | None = None
    swapped: bool = False
    pooled: bool = True
    effect: Stored = ()
    # Where only subgroups are pooled: the effect of each, as far as the file gives them.
    subtotals: dict[str, Stored] | None = None
    subgroup: str = ""  # where this is one of those subgroups
    entries: list[Entry] = field(default_factory=list)
    subgroups: dict[str, str] = field(default_factory=dict)  # by number

    def subgroup_named(self, number: str, name: str) -> str:
        """RevMan tells subgroups apart by number, so two may share a name or have none."""
        if number not in self.subgroups:
            taken = name in self.subgroups.values()
            self.subgroups[number] = f"{name} ({number})" if taken else name or f"Subgroup {number}"
        return self.subgroups[number]

    @property
    def title(self) -> str:
        return f"{self.key} {self.name}"

    @property
    def named_measure(self) -> Measure | None:
        """RR for "Risk Ratio (Non-event)", and so on."""
        name = self.measure.partition("(")[0].lower().replace("std.", "standardised")
        return MEASURES[code] if (code := ANY_MEASURE.find(name)) else measure_in(name)

    @property
    def model(self) -> str | None:
        method = "".join(tokens(self.method))
        if method and self.data != "counts":
            method = "iv"
        if method == "peto" or (self.data == "counts" and "peto" in tokens(self.measure)):
            return "peto"
        mantel_haenszel = method in ("mh", "mantelhaenszel")
        if not mantel_haenszel and method not in ("iv", "inversevariance"):
            return None
        if not self.random:
            return "mh" if mantel_haenszel else "iv"
        model = "reml" if "reml" in self.estimator.lower() else "dl"
        if self.hartung_knapp:
            return f"{model}-hk"
        return "mh-dl" if mantel_haenszel and model == "dl" else model

    @property
    def stated_effect(self) -> tuple[float, float, float] | None:
        match self.effect:
            case (float(estimate), float(lower), float(upper)) if self.pooled and lower < upper:
                return estimate, lower, upper
        return None


def measure_of_means(analysis: Analysis) -> Measure | None:
    """Where the file has no settings, RevMan's estimate for a study shows which it is."""
    if (named := analysis.named_measure) in (MD, SMD):
        return named
    for entry in analysis.entries:
        difference = entry.numbers["mean_treated"] - entry.numbers["mean_control"]
        if entry.stored[0] and abs(difference) > 0:
            return MD if math.isclose(entry.stored[0], difference, rel_tol=1e-5) else SMD
    return None


def measure_of_effects(analysis: Analysis, asked: Measure | None) -> Measure:
    """Authors name the measure freely. One that RevMan pooled on another scale than ours is not ours."""
    named = analysis.named_measure if analysis.measure else asked
    is_ratio = _is_on_log_scale(analysis)
    if is_ratio is None:
        is_ratio = named.is_ratio if named else "ratio" in tokens(analysis.measure)
    stored = [analysis.effect, *(entry.stored for entry in analysis.entries)]
    in_percent = any(abs(each[0] or 0) > 1 for each in stored if each)
    if named and named.is_ratio == is_ratio and not (named.is_share and in_percent):
        return named
    name = analysis.measure or ("ratio" if is_ratio else "effect")
    if named and analysis.measure:
        name += " (as entered)"
    return other_measure(name, is_ratio)


def _is_on_log_scale(analysis: Analysis) -> bool | None:
    """RevMan's own results show it best: a ratio lies midway between its limits in their logarithms."""
    if any(entry.numbers.get("variance", 0) > 0 for entry in analysis.entries):
        return True
    overall = () if analysis.named_measure else analysis.effect
    for stored in (*(entry.stored for entry in analysis.entries), overall):
        match stored:
            case (float(), float(lower), float()) if lower < 0:
                return False
            case (float(estimate), float(lower), float(upper)) if lower < upper:
                arithmetic, geometric = (lower + upper) / 2, math.sqrt(lower * upper)
                # Nearer than this, rounding could make one pass for the other.
                if arithmetic - geometric > 0.01 * arithmetic:
                    return abs(estimate - geometric) < abs(estimate - arithmetic)
    return analysis.on_log_scale
