"""The prediction interval of a total, as an absolute effect."""

import math

from nnt_xl.analysis.responders import score_of
from nnt_xl.analysis.results import Results
from nnt_xl.analysis.statements import predicted
from nnt_xl.report.document import Cell
from nnt_xl.report.sections.cells import ResultCells
from nnt_xl.wording.estimates import interval_texts, kind_of
from nnt_xl.wording.needed import needed_words
from nnt_xl.wording.numbers import change_texts, rounded_texts
from nnt_xl.wording.rates import PERSON_TIME, time_needed
from nnt_xl.wording.scores import span_text
from nnt_xl.wording.sentences import CAPPED_IN_BRIEF

_COUNTED = {"rates": f" {PERSON_TIME}", "scores": " responding"}


def prediction_cells(total: Results) -> ResultCells:
    return _cells(predicted(total))


def _cells(row: Results) -> ResultCells:
    _, lower, upper = interval_texts(row.effect.at(0), kind_of(row.measure[0]))
    difference = Cell(_difference(row), CAPPED_IN_BRIEF if row.capped[0] == 1 else "")
    return ResultCells(Cell(f"{lower} to {upper}"), Cell(""), Cell(""), difference, Cell(_needed(row)))


def prediction_text(total: Results) -> str:
    """Such as "RR 0.45 to 1.30, or 110 fewer to 60 more per 1,000 (NNTB 10 to ∞ to NNTH 17)"."""
    row = predicted(total)
    measure, cells = row.measure[0], _cells(row)
    effect = (
        span_text(score_of(row, 0)) if measure.concerns == "scores" else f"{measure} {cells.relative.text}"
    )
    if not cells.difference.text:
        return effect
    absolute = cells.difference.text + (f" ({cells.nnt.text})" if cells.nnt.text else "")
    return absolute if measure.is_share else f"{effect}, or {absolute}"


def _difference(row: Results) -> str:
    if math.isnan(row.rd_lower[0]):
        return ""
    _, [lower], [upper] = change_texts(row.difference, row.per)
    return f"{lower} to {upper} per {rounded_texts(row.per, 0)[0]}{_COUNTED.get(row.concerns[0], '')}"


def _needed(row: Results) -> str:
    if math.isnan(row.rd_lower[0]):
        return ""
    if row.concerns[0] == "rates":
        [time] = time_needed(row.needed)
        return time.limits and f"{time.limits} {PERSON_TIME} per event"
    [needed] = needed_words(row.needed)
    return f"{needed.name} {needed.limits}" if needed.clear else needed.limits
