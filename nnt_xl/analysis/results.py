"""Results as columns, with a row for each trial, and for each effect or total at each baseline."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from nnt_xl.core.inputs import Counts
from nnt_xl.core.results import Floats, Interval, NumberNeeded, RiskComparison

Key = TypeVar("Key", bound=Hashable)
Objects = NDArray[Any]
Positions = NDArray[np.intp]


class Refusal(NamedTuple):
    """Why a row has no absolute effect: for a table's cell, and in full."""

    brief: str
    text: str
    is_question: bool = False
    is_problem: bool = True  # false where the effect says enough by itself


@dataclass(frozen=True)
class Results:
    """What is not known, or does not apply, is NaN or empty text."""

    outcome: Objects
    kind: Objects  # "trial", "means", "effect", "pooled" or "subgroup"
    label: Objects
    study: Objects  # its name alone
    subgroup: Objects
    baseline: Objects  # what the control risk is, where it is not the row's own
    horizon: Objects
    measure: Objects
    refusal: Objects
    statement: Objects
    model: Objects
    group: Floats  # the position of the row's `Group`
    row: Floats
    level: Floats
    stated_nnt: Floats
    events_treated: Floats
    n_treated: Floats
    events_control: Floats
    n_control: Floats
    mean_treated: Floats
    sd_treated: Floats
    mean_control: Floats
    sd_control: Floats
    time_treated: Floats
    time_control: Floats
    estimate: Floats
    lower: Floats
    upper: Floats
    # Under a rate ratio these are events per person-year, and for a score the shares who respond.
    treated_risk: Floats
    control_risk: Floats
    rd: Floats
    rd_lower: Floats
    rd_upper: Floats
    capped: Floats  # 1 where a limit was
    per: Floats  # the denominator of the row's outcome
    nnt: Floats
    nnt_best: Floats
    nnt_worst: Floats
    sd: Floats  # standardises the difference in a score
    mid: Floats  # its minimal important difference
    # For a score with no control response: the numbers needed nearest to 0 and furthest, across responses.
    nnt_least: Floats
    nnt_most: Floats
    # The rest is of totals and subtotals.
    studies: Floats
    participants: Floats
    p: Floats
    tau2: Floats
    i2: Floats  # in percent
    q: Floats
    q_p: Floats
    prediction_lower: Floats
    prediction_upper: Floats
    prediction_rd_lower: Floats
    prediction_rd_upper: Floats
    subgroup_q: Floats
    subgroup_df: Floats
    subgroup_p: Floats
    egger_t: Floats
    egger_p: Floats

    @classmethod
    def of(cls, size: int, **columns: Any) -> "Results":
        """From a list or an array for each column that is known, or one value for all its rows."""
        return cls(**{each.name: _column(columns.get(each.name), size, each.type) for each in fields(cls)})

    @classmethod
    def of_rows(cls, rows: Sequence[Mapping[str, Any]]) -> "Results":
        """From what is known of each row."""
        blanks = {each.name: None if each.type is Floats else "" for each in fields(cls)}
        known = {name for row in rows for name in row}
        return cls.of(len(rows), **{name: [row.get(name, blanks[name]) for row in rows] for name in known})

    @classmethod
    def joined(cls, parts: Sequence["Results"]) -> "Results":
        if len(filled := [part for part in parts if len(part)]) == 1:
            return filled[0]
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))

    def take(self, positions: Sequence[int] | Positions | slice) -> "Results":
        chosen = positions if isinstance(positions, slice) else np.asarray(positions, np.intp)
        return Results(*(column[chosen] for column in vars(self).values()))

    def with_difference(self, difference: Interval) -> "Results":
        return replace(self, rd=difference.estimate, rd_lower=difference.lower, rd_upper=difference.upper)

    def with_prediction_limits(self) -> "Results":
        return replace(self, lower=self.prediction_lower, upper=self.prediction_upper)

    def __len__(self) -> int:
        return self.row.size

    @property
    def concerns(self) -> Objects:
        """What the absolute effect of each row is of."""
        return np.array([measure.concerns for measure in self.measure], object)

    @property
    def is_total(self) -> NDArray[np.bool_]:
        """Or a subtotal."""
        return ~np.isnan(self.studies)

    @property
    def counts(self) -> Counts:
        return Counts(self.events_treated, self.n_treated, self.events_control, self.n_control)

    @property
    def effect(self) -> Interval:
        return Interval(self.estimate, self.lower, self.upper)

    @property
    def difference(self) -> Interval:
        return Interval(self.rd, self.rd_lower, self.rd_upper)

    @property
    def risks(self) -> RiskComparison:
        return RiskComparison(self.treated_risk, self.control_risk, self.difference)

    @property
    def treated(self) -> Interval:
        """The treated risk, with the limits that a fixed control risk gives it."""
        return Interval(
            self.treated_risk, self.control_risk + self.rd_lower, self.control_risk + self.rd_upper
        )

    @property
    def ratio_is_reversed(self) -> NDArray[np.bool_]:
        """Where a trial shows RevMan's ratio, which the added 0.5 has put on the other side of 1."""
        turned = self.counts.is_reversed_by_half
        for at in np.flatnonzero(turned).tolist():
            turned[at] = (self.estimate[at] - self.measure[at].null) * self.rd[at] <= 0
        return turned

    @property
    def needed(self) -> NumberNeeded:
        return NumberNeeded(self.nnt, self.nnt_best, self.nnt_worst)


def _column(values: Any, size: int, kind: object) -> Objects:
    if kind is Floats:
        return np.full(size, np.array(values, float))
    # numpy would take a record for a row of values.
    many = isinstance(values, list | np.ndarray)
    if many:
        return np.fromiter(values, object, size)
    column = np.empty(size, object)
    column.fill(values or "")
    return column


def grouped(keys: Iterable[Key]) -> dict[Key, list[int]]:
    """The positions of each key, in order of first appearance."""
    groups: dict[Key, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        groups[key].append(position)
    return dict(groups)
