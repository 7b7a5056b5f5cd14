"""Refusing bad input, row by row."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Result = TypeVar("Result")


class InputError(ValueError):
    """Input that has no answer. The message names the argument, its value and the remedy.

    `argument` is the name of the argument at fault, or empty where no one argument is.
    """

    def __init__(self, message: str, argument: str = "", in_percent_cell: str = "") -> None:
        super().__init__(message)
        self.argument = argument
        # Typed into a cell that is formatted as a percentage, 0.2 becomes 0.2%, so it is no remedy there.
        self.in_percent_cell = in_percent_cell or message


class RowsError(InputError):
    """An InputError that knows which elements of an array failed, and why each did."""

    def __init__(
        self,
        failed: NDArray[np.bool_],
        argument: str,
        patterns: Sequence[str],
        values: Mapping[str, ArrayLike],
    ) -> None:
        self.failed, self.argument, self._patterns = failed, argument, patterns
        named = {"argument": argument, **values}
        self._values = {name: np.broadcast_to(value, failed.shape) for name, value in named.items()}
        index = int(failed.argmax())
        first = self.at(index)
        message = f"row {index + 1}: {first}" if failed.size > 1 else str(first)
        super().__init__(message, argument, first.in_percent_cell)

    def at(self, index: int) -> InputError:
        """The error of the element at this flat index."""
        values = {name: value.flat[index] for name, value in self._values.items()}
        shown = {name: value if isinstance(value, str) else f"{value:.12g}" for name, value in values.items()}
        message, in_percent_cell = (each.format(**shown) for each in self._patterns)
        return InputError(message, self.argument, in_percent_cell)

    def __reduce__(self) -> tuple[type[InputError], tuple[str, str]]:
        return InputError, (str(self), self.argument)


def require(
    ok: ArrayLike, argument: str, pattern: str, in_percent_cell: str = "", **values: ArrayLike
) -> None:
    """Raise unless `ok` holds everywhere. The patterns may name `argument` and `values` in braces."""
    passed = np.asarray(ok, dtype=bool)
    if not passed.all():
        raise RowsError(~passed, argument, (pattern, in_percent_cell), values)


def compute_good_rows(
    compute: Callable[[NDArray[np.intp]], Result], rows: NDArray[np.intp]
) -> tuple[NDArray[np.intp], Result | None, dict[int, InputError]]:
    """Run `compute` on the rows that it accepts: those rows, their result, and the errors of the rest.

    Each pass drops all the rows that fail one check, so there are no more passes than checks.
    """
    errors: dict[int, InputError] = {}
    while rows.size:
        try:
            return rows, compute(rows), errors
        except RowsError as error:
            whole = error.failed.size != rows.size
            failed = np.full(rows.size, True) if whole else error.failed.ravel()
            for position in np.flatnonzero(failed).tolist():
                errors[int(rows[position])] = error.at(0 if whole else position)
            rows = rows[~failed]
    return rows, None, errors
