"""A table that RevMan exported, and the entry in one of its rows."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from nnt_xl.core.errors import InputError
from nnt_xl.readers.account import Account
from nnt_xl.readers.formats.sheet import Sheet
from nnt_xl.readers.revman.analysis import Entry, Stored
from nnt_xl.readers.tables.cells import decimal_mark, name_of, read_count, read_number
from nnt_xl.readers.tables.vocabulary import tokens

NUMBERS_5 = ("comparison number", "outcome number", "subgroup number")
NUMBERS_WEB = ("analysis group", "analysis number")
_DECIMALS = ("ci start", "ci end", "weight", "sd 1", "experimental sd", "giv se")
_HEADER_REACH = 10


class Export:
    """A sheet whose columns are known by RevMan's headers, in lower case and without punctuation."""

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self.sheet, self.header_row = sheet, header_row
        headers = [" ".join(tokens(str(cell))) for cell in sheet.rows[header_row]]
        self.columns = {header: index for index, header in reversed(list(enumerate(headers)))}

    @classmethod
    def of(cls, sheet: Sheet) -> "Export | None":
        for at, row in enumerate(sheet.rows[:_HEADER_REACH]):
            if any(isinstance(cell, str) and cell.strip().lower().endswith("number") for cell in row):
                export = cls(sheet, at)
                if export.has(*NUMBERS_5) or export.has(*NUMBERS_WEB):
                    return export
        return None

    def has(self, *headers: str) -> bool:
        return all(header in self.columns for header in headers)

    def rows(self, first: str) -> Iterator[int]:
        """The rows that have a number under `first`."""
        body = range(self.header_row + 1, len(self.sheet.rows))
        return (at for at in body if self.text(at, first)[:1].isdecimal())

    def text(self, at: int, header: str) -> str:
        return name_of(self.sheet.rows[at][self.columns[header]]) if header in self.columns else ""

    def number(self, at: int, header: str) -> float | None:
        try:
            return read_number(self.text(at, header), self._mark or ".")
        except InputError:
            return None

    def key(self, at: int, headers: tuple[str, ...]) -> str:
        return ".".join(f"{self.number(at, header) or 0:g}" for header in headers)

    def is_set(self, at: int, header: str) -> bool:
        return self.text(at, header).lower() in ("true", "yes", "1", "wahr", "vrai")

    def address(self, at: int, header: str) -> str:
        return self.sheet.address(at, self.columns[header]) if header in self.columns else ""

    def level(self, at: int, header: str) -> float | None:
        digits = "".join(token for token in tokens(self.text(at, header)) if token.isdecimal()).lstrip("0")
        return float(f"0.{digits}") if digits[:1] in ("8", "9") else None

    def stored(self, at: int, estimate: str) -> Stored:
        return tuple(self.number(at, header) for header in (estimate, "ci start", "ci end"))

    def entry(
        self, at: int, headers: Mapping[str, str], optional: Mapping[str, str], account: Account
    ) -> Entry | None:
        """The numbers under the headers of their roles. None if one that is needed is unreadable."""
        numbers = {role: self.number(at, header) or 0 for role, header in optional.items()}
        for role, header in headers.items():
            cell = self.sheet.rows[at][self.columns[header]]
            try:
                if role.startswith(("events_", "n_")):
                    numbers[role] = read_count(cell, self._mark, role).people
                else:
                    numbers[role] = read_number(cell, self._mark or ".", role)
            except InputError as error:
                account.refuse(self.address(at, header), str(error))
                return None
        cells = {role: self.address(at, header) for role, header in headers.items()}
        self.took(account, headers)
        stored = self.stored(at, "mean" if self._is_web else "effect estimate")
        label = self.text(at, "study" if self._is_web else "name")
        estimable = stored[1] != stored[2] or not self._has_limits
        return Entry(self.sheet.row_numbers[at], label, "", numbers, cells, stored, "", estimable)

    def took(self, account: Account, headers: Mapping[str, str]) -> None:
        for role, header in headers.items():
            if (index := self.columns.get(header)) is not None:
                account.took(role, self.sheet.letter(index), name_of(self.sheet.rows[self.header_row][index]))

    @cached_property
    def _has_limits(self) -> bool:
        """For its studies, which in RevMan 5 are the rows with a standard error."""
        rows = range(self.header_row + 1, len(self.sheet.rows))
        return any(self.number(at, "ci end") and (self._is_web or self.number(at, "se")) for at in rows)

    @cached_property
    def _is_web(self) -> bool:
        return self.has(*NUMBERS_WEB)

    @cached_property
    def _mark(self) -> str:
        columns = [self.columns[header] for header in _DECIMALS if header in self.columns]
        return decimal_mark(row[index] for row in self.sheet.rows[:500] for index in columns)
