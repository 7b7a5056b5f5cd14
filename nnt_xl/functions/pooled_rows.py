"""The rows of a table of pooled studies: the effect, its heterogeneity, and what it means at a baseline."""

from typing import NamedTuple

from nnt_xl.cells.errors import NUM
from nnt_xl.core.combining import MODEL_NAMES, Pooled
from nnt_xl.core.effect import absolute_effect
from nnt_xl.core.errors import InputError
from nnt_xl.core.measures import Measure
from nnt_xl.core.number_needed import excludes_no_effect, nnt_interval
from nnt_xl.core.rates import rate_difference
from nnt_xl.core.results import Floats, Interval
from nnt_xl.core.smd import responder_difference
from nnt_xl.functions.tables import Row, needed_label, nnt_row
from nnt_xl.wording.sentences import CAPPED

AS_GIVEN = "As given"


class Absolute(NamedTuple):
    """A difference and its number needed, and the warnings that go with them."""

    rows: list[Row]
    warnings: list[str]


def pooled_rows(pooled: Pooled) -> list[Row]:
    return [
        [f"Pooled {pooled.measure}", *pooled.effect, MODEL_NAMES[pooled.model]],
        ["P of no effect", pooled.p],
        ["Studies", pooled.used.sum()],
        *_heterogeneity_rows(pooled),
    ]


def _heterogeneity_rows(pooled: Pooled) -> list[Row]:
    if pooled.q is None or pooled.i2 is None:
        return []
    rows: list[Row] = [] if pooled.tau2 is None else [["τ² (tau², between-study variance)", pooled.tau2]]
    rows += [
        ["I² (%)", 100 * pooled.i2],
        stated_row("Q", pooled.q.statistic, f"Cochran's test on {pooled.q.df} df"),
        ["P of Q", pooled.q.p],
    ]
    if pooled.prediction:
        rows.append(["Prediction interval", *pooled.prediction, f"The {pooled.measure} in a new setting"])
    return rows


def stated_row(label: str, value: object, reading: str) -> Row:
    """A value that has no limits."""
    return [label, value, "", "", reading]


def risk_rows(measure: Measure, effect: Interval, risk: Floats | float | None, outcome: str) -> Absolute:
    try:
        absolute = absolute_effect(measure, effect.estimate, effect.lower, effect.upper, risk, outcome)
    except InputError as error:
        cells = [*[f"{NUM} {error}"] * 3, "not estimable"]
        return Absolute([["Risk difference", *cells], [needed_label("NNT"), *cells]], [])
    rows: list[Row] = [
        ["Risk difference", *absolute.difference],
        nnt_row("NNT", absolute.difference, outcome),
    ]
    return Absolute(rows, [CAPPED] if absolute.capped else [])


def responder_rows(smd: Interval, response: Floats, outcome: str) -> Absolute:
    difference = responder_difference(smd, response, outcome)
    return Absolute([["Response difference", *difference], nnt_row("NNT", difference, "good")], [])


def rate_rows(ratio: Interval, rate: Floats, outcome: str) -> Absolute:
    difference = rate_difference(ratio, rate)
    needed = nnt_interval(difference, outcome)
    reading = "The interval includes no effect, so it runs through infinity"
    if excludes_no_effect(needed):
        side, change = "Benefit" if needed.nnt > 0 else "Harm", "fewer" if difference.estimate < 0 else "more"
        reading = f"{side}: person-time of treatment for one event {change}"
    return Absolute(
        [["Rate difference", *difference], [needed_label("NNT in person-time"), *needed, reading]], []
    )


def as_predicted(row: Row) -> Row:
    """A row that was made from the prediction interval, under a label that says so."""
    label, *cells = row
    return [f"Prediction interval: {label}", *cells]
