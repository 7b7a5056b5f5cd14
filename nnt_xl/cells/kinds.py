"""One cell to one value, by the kind of argument that it is given for."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

import numpy as np

from nnt_xl.cells.errors import ERROR_NUMBERS, NUM, VALUE, CellError, error_code
from nnt_xl.cells.numerals import NumeralError, parse_count, parse_number, parse_rate
from nnt_xl.core import choices
from nnt_xl.core.errors import InputError

# What VBA passes for an argument that was left out.
OMITTED = -2147352572
LARGEST_NUMBER = 1e100
_LONGEST_LABEL = 200

_YES = {"yes", "y", "true", "treated", "treatment", "exposed", "intervention", "ja", "oui", "sí", "si", "是"}
_NO = {"no", "n", "false", "control", "placebo", "untreated", "unexposed", "nein", "non", "否"}


@dataclass(frozen=True)
class Kind:
    """How an argument's cells are read. `convert` gets a cell that is neither blank nor an error."""

    name: str
    convert: Callable[[object, str], float | str]
    numeric: bool = True
    choice: choices.Choice | None = None

    def read(self, cell: object, argument: str) -> float | str:
        if code := error_code(cell):
            raise CellError(
                code if code in ERROR_NUMBERS else VALUE,
                f"{argument} holds the error {code}: fix that cell first",
            )
        return self.convert(cell, argument)


def is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (isinstance(cell, int) and cell == OMITTED)


def is_word(cell: object) -> bool:
    """Whether a cell is text that is no number and no error."""
    if not isinstance(cell, str) or is_blank(cell) or error_code(cell):
        return False
    try:
        parse_number(cell)
    except NumeralError:
        return any(letter not in "0123456789.,' +-" for letter in cell) or not any(map(str.isdigit, cell))
    return False


def shown(cell: object) -> str:
    """A cell as an error message quotes it."""
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, Real | Decimal):
        return f"{_as_float(cell):.12g}"
    text = cell if isinstance(cell, str) else type(cell).__name__
    text = "".join(letter if letter.isprintable() else " " for letter in text[:41])
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def _as_float(number: Real | Decimal) -> float:
    try:
        return float(number)
    except (OverflowError, ValueError):
        return np.inf


def _number(cell: object, argument: str, parse: Callable[[str], float] = parse_number) -> float:
    if isinstance(cell, str):
        try:
            number = parse(cell)
        except NumeralError as error:
            raise CellError(VALUE, f"{argument} is {shown(cell)}, {error}") from None
    elif isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise CellError(
            VALUE,
            f"{argument} is a date or time ({cell}): format the cell as General and type the number again",
        )
    elif isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
        raise CellError(VALUE, f"{argument} is {shown(cell)}, which is not a number: type a number")
    else:
        number = _as_float(cell)
    if not abs(number) <= LARGEST_NUMBER:
        raise CellError(
            NUM, f"{argument} is {number}, which cannot be computed with: type an ordinary number"
        )
    return number


def _count(cell: object, argument: str) -> float:
    return _number(cell, argument, parse_count)


def _rate(cell: object, argument: str) -> float:
    return _number(cell, argument, parse_rate)


def _number_or_text(cell: object, argument: str) -> float | str:
    return cell if isinstance(cell, str) else _number(cell, argument)


def _flag(cell: object, argument: str) -> float:
    if isinstance(cell, bool | np.bool_):
        return float(cell)
    word = cell.strip().lower() if isinstance(cell, str) else None
    if word in _YES or word in _NO:
        return float(word in _YES)
    try:
        return _count(cell, argument)
    except CellError:
        raise CellError(
            VALUE, f"{argument} is {shown(cell)}: use 1 and 0, TRUE and FALSE, or yes and no"
        ) from None


def _text(cell: object, argument: str) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
        raise CellError(VALUE, f"{argument} is {shown(cell)}: type it as text, in quotes")
    return f"{_number(cell, argument):.12g}"


def _label(cell: object, argument: str) -> str:
    if isinstance(cell, bool | np.bool_):
        return shown(cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise CellError(
            VALUE, f"{argument} is a date or time ({cell}): format the cell as Text and type the label again"
        )
    label = " ".join(_text(cell, argument).split())
    if len(label) > _LONGEST_LABEL:
        raise CellError(VALUE, f"{argument} is {shown(cell)}: shorten it to {_LONGEST_LABEL} characters")
    return label


def choice_kind(choice: choices.Choice) -> Kind:
    def convert(cell: object, argument: str) -> str:
        try:
            return choice(cell if isinstance(cell, str | bool) else _text(cell, argument))
        except InputError as error:
            raise CellError(VALUE, str(error)) from None

    return Kind("choice", convert, numeric=False, choice=choice)


NUMBER = Kind("number", _number)
COUNT = Kind("count", _count)
RATE = Kind("rate", _rate)
# For an argument whose text is read once the other arguments have said what it is.
NUMBER_OR_TEXT = Kind("number or text", _number_or_text)
FLAG = Kind("flag", _flag)
TEXT = Kind("text", _text, numeric=False)
LABEL = Kind("label", _label, numeric=False)
