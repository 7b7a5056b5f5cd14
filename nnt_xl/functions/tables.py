"""Building labelled tables: rectangular, with a header row, a label column and notes as rows."""

import textwrap
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.cells.errors import DIV0
from nnt_xl.core.inputs import Counts, as_level
from nnt_xl.core.number_needed import nnt_interval
from nnt_xl.core.results import ChiSquareTest, Floats, Interval, RiskComparison
from nnt_xl.wording.needed import needed_words

Row: TypeAlias = list[object]

INFINITE_RATIO = f"{DIV0} a zero cell makes this ratio infinite: report the risk difference"

# Excel refuses an array from VBA that holds a longer text.
_LONGEST_TEXT = 250


def table(
    header: Row, rows: Iterable[Row], warnings: Iterable[str] = (), notes: Iterable[str] = ()
) -> list[Row]:
    remarks = [f"Warning: {text}" for text in warnings] + [f"Note: {text}" for text in notes]
    lines: list[Row] = [[line] for remark in remarks for line in textwrap.wrap(remark, _LONGEST_TEXT)]
    return [row + [""] * (len(header) - len(row)) for row in (header, *rows, *lines)]


def limit_headers(level: ArrayLike) -> list[str]:
    percent = f"{100 * float(as_level(level)):.10g}%"
    return [f"Lower {percent}", f"Upper {percent}"]


def measure_header(level: ArrayLike) -> Row:
    """For tables with a measure a row. Beside an NNT the limits are its best and its worst."""
    return ["Measure", "Estimate", *limit_headers(level), "Reading"]


def nnt_row(label: str, difference: Interval, outcome: str, needed: str = "NNT") -> Row:
    return [needed_label(label), *_needed_cells(difference, outcome, needed)]


def needed_label(label: str) -> str:
    return f"{label} (estimate, best, worst)"


def comparison_headers(level: ArrayLike, needed: str = "NNT") -> Row:
    """For tables with a comparison a row; `comparison_cells` fills these columns."""
    risks = ("Treated risk", "Control risk") if needed == "NNT" else ("Exposed risk", "Unexposed risk")
    return [
        *risks,
        "Difference",
        *limit_headers(level),
        needed,
        f"{needed} best",
        f"{needed} worst",
        "Reading",
    ]


def comparison_cells(risks: RiskComparison, outcome: str, needed: str = "NNT") -> Row:
    difference = risks.difference
    return [risks.treated_risk, risks.control_risk, *difference, *_needed_cells(difference, outcome, needed)]


def _needed_cells(difference: Interval, outcome: str, needed: str) -> Row:
    numbers = nnt_interval(difference, outcome)
    [words] = needed_words(numbers, needed)
    return [*numbers, str(words.summary) if words.limits else "No limits: the risks have no variance"]


def ratio_cells(ratio: Iterable[Floats]) -> Row:
    """In a table, infinity would otherwise be read as the NNT of no effect."""
    return [INFINITE_RATIO if np.isinf(part) else part for part in ratio]


def zero_cell_warning(counts: Counts) -> str:
    if counts.is_reversed_by_half:
        return "0.5 added to the cells would reverse the effect, so only the limits of the ratios use it."
    return "the table has a zero cell, so 0.5 was added to its four cells for the ratios."


def chi_square_rows(label: str, test: ChiSquareTest) -> list[Row]:
    return [["Test", "Chi-square", "df", "P"], [label, test.statistic, test.df, test.p]]
