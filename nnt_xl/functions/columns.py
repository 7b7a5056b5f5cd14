"""Whole columns of data: their header row, their blank rows, and errors that name a row."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from nnt_xl.cells.errors import NUM, VALUE, CellError
from nnt_xl.cells.grid import Grid, plain_numbers
from nnt_xl.cells.kinds import NUMBER, Kind, is_blank, is_word, shown
from nnt_xl.core.errors import RowsError
from nnt_xl.core.inputs import unequal_lengths
from nnt_xl.core.results import Floats

# A range and the kind of its cells; None is for covariates, which may be several columns, or text.
Ranges = Mapping[str, tuple[Grid, Kind | None]]

_STARTS_AS_NUMBER = re.compile(r"\W*\d")


@dataclass
class DataColumn:
    """`rows` numbers each cell from the top of its range."""

    argument: str
    kind: Kind | None
    cells: list[object]
    header: str = ""
    rows: list[int] = field(default_factory=list)

    def numbers(self) -> Floats:
        if (numbers := plain_numbers(self.cells)) is not None:
            return numbers
        return np.array(self._values(), dtype=np.float64)

    def labels(self) -> list[str]:
        """Those that differ only in letter case are one label, spelt as it first was."""
        spellings: dict[str, str] = {}
        return [spellings.setdefault(label.casefold(), label) for label in map(str, self._values())]

    def _values(self) -> list[float | str]:
        kind, values = self.kind or NUMBER, []
        for row, cell in zip(self.rows, self.cells, strict=True):
            try:
                values.append(kind.read(cell, self.argument))
            except CellError as error:
                raise in_row(row, error.reason, error.code) from None
        return values


def in_row(row: int, reason: str, code: str = NUM) -> CellError:
    return CellError(code, f"in row {row} of its range, {reason}")


def rows_in_words(rows: list[int]) -> str:
    listed = ", ".join(map(str, rows[:10])) + (", …" if len(rows) > 10 else "")
    return f"row {listed} of the range"


@dataclass(frozen=True)
class Data:
    """The complete rows of some ranges, without their header."""

    columns: list[DataColumn]
    dropped: list[int]

    @property
    def rows(self) -> list[int]:
        return self.columns[0].rows

    @property
    def warnings(self) -> list[str]:
        if not self.dropped:
            return []
        count = len(self.dropped)
        counted = "1 row with a blank cell was" if count == 1 else f"{count:,} rows with blank cells were"
        return [f"{counted} dropped ({rows_in_words(self.dropped)})."]

    def of(self, argument: str) -> list[DataColumn]:
        return [column for column in self.columns if column.argument == argument]

    def numbers(self) -> dict[str, Floats]:
        """Every column but the covariates and labels, by argument."""
        return {each.argument: each.numbers() for each in self.columns if each.kind and each.kind.numeric}

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Make an error about one of these rows name it as the user sees it."""
        try:
            yield
        except RowsError as error:
            if error.failed.shape != (len(self.rows),):
                raise
            first = int(error.failed.argmax())
            raise in_row(self.rows[first], str(error.at(first))) from None


def is_empty(grid: Grid) -> bool:
    return all(map(is_blank, grid.cells))


def read_columns(ranges: Ranges, optional: Ranges | None = None) -> Data:
    """Line up ranges that have a row for each person or study. Optional ranges may be left out."""
    given = {**ranges, **{name: entry for name, entry in (optional or {}).items() if not is_empty(entry[0])}}
    people = len(next(iter(given.values()))[0].cells)
    groups = [_split(name, grid, kind, people) for name, (grid, kind) in given.items()]
    if len({len(group[0].cells) for group in groups}) > 1:
        for group in groups:
            _trim(group)
    _take_headers(groups)
    columns = [column for group in groups for column in group]
    blank = np.array([_blanks(column.cells) for column in columns])
    complete, dropped = ~blank.any(axis=0), blank.any(axis=0) & ~blank.all(axis=0)
    if not complete.any():
        raise CellError(
            VALUE, f"no row is complete in {', '.join(given)}: select the cells that hold the data"
        )
    if len(columns) == 1:
        dropped = blank[0] & (np.arange(complete.size) < np.flatnonzero(complete)[-1])
    dropped_rows = [columns[0].rows[position] for position in np.flatnonzero(dropped)]
    if not complete.all():
        kept = np.flatnonzero(complete).tolist()
        for column in columns:
            column.cells, column.rows = [column.cells[at] for at in kept], [column.rows[at] for at in kept]
    return Data(columns, dropped_rows)


def _split(name: str, grid: Grid, kind: Kind | None, people: int) -> list[DataColumn]:
    if is_empty(grid):
        raise CellError(VALUE, f"{name} is blank: select the cells that hold the data")
    if grid.width == 1 or (grid.height == 1 and (kind or people > 1)):
        return [DataColumn(name, kind, list(grid.cells))]
    if kind:
        raise CellError(VALUE, f"{name} is {grid.height} rows by {grid.width} columns: select one column")
    return [DataColumn(name, kind, cells) for cells in grid.columns() if not all(map(is_blank, cells))]


def _trim(group: list[DataColumn]) -> None:
    while all(is_blank(column.cells[-1]) for column in group):
        for column in group:
            column.cells.pop()


def _blanks(cells: list[object]) -> NDArray[np.bool_]:
    if set(map(type, cells)) == {float}:
        return np.zeros(len(cells), dtype=bool)
    return np.array([is_blank(cell) for cell in cells], dtype=bool)


def _is_header(column: DataColumn) -> bool | None:
    """Whether the first cell names the column; None where it could be a name or a value."""
    first, *rest = column.cells
    if is_blank(first):
        return None
    if not is_word(first):
        return False
    if not column.kind:
        return True if any(not is_blank(cell) and not is_word(cell) for cell in rest[:50]) else None
    try:
        column.kind.read(first, column.argument)
    except CellError:
        return True
    # "exposed" and "y" are names as well as values, but a name comes once, above two values.
    others = {shown(cell).lower() for cell in rest[:1000] if not is_blank(cell)}
    return True if len(others) > 1 and shown(first).lower() not in others else None


def _take_headers(groups: list[list[DataColumn]]) -> None:
    """Ranges may all have a header, or only the longer ones."""
    verdicts = [[_is_header(column) for column in group] for group in groups]
    titled = [True if True in each else False if False in each else None for each in verdicts]
    lengths = [len(group[0].cells) for group in groups]
    longest = max(lengths)
    among_longest = [verdict for verdict, length in zip(titled, lengths, strict=True) if length == longest]
    headed = True in among_longest and False not in among_longest
    if len(groups) == 1 and _STARTS_AS_NUMBER.match(str(groups[0][0].cells[0])):
        # With no other column to confirm it, "5 years" is a mistyped value and not a name.
        headed = False
    if min(lengths) < longest - headed:
        raise unequal_lengths({group[0].argument: len(group[0].cells) for group in groups})
    for column in (column for group in groups for column in group):
        column.rows = list(range(1, len(column.cells) + 1))
        if headed and len(column.cells) == longest:
            name, _ = column.cells.pop(0), column.rows.pop(0)
            column.header = "" if is_blank(name) else shown(name).strip('"').strip()
