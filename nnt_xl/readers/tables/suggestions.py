"""Options to print for a table whose headers do not settle its counts."""

from collections.abc import Iterable
from itertools import pairwise

from nnt_xl.evidence.records import COUNT_FIELDS, MEAN_FIELDS, RATE_FIELDS
from nnt_xl.readers.tables.count_headers import read_header
from nnt_xl.readers.tables.halves import in_halves
from nnt_xl.readers.tables.plan import Plan
from nnt_xl.readers.tables.table import HeadedColumn, Table
from nnt_xl.readers.tables.vocabulary import NOT_PEOPLE


def likely_counts(table: Table) -> list[tuple[str, HeadedColumn]]:
    """The roles that the order and size of the numbers suggest, or none. They are never used unasked."""
    fractions = [column for column in table.columns if _may_be_events_and_total(column)]
    if len(fractions) > 1:
        arms = [[fractions[0]], [fractions[1]]]
    else:
        arms = _likely_arms([column for column in table.columns if _may_count(column)])
    if len(arms) < 2:
        return []
    if _says(arms[0], "control") or (_says(arms[1], "treated") and not _says(arms[1], "control")):
        arms = [arms[1], arms[0]]
    return [
        (role.replace("n_", "nonevents_") if role[0] == "n" and _negated(column) else role, column)
        for roles, arm in zip((COUNT_FIELDS[:2], COUNT_FIELDS[2:]), arms, strict=False)
        for role, column in zip(roles, arm, strict=False)
    ]


def four_options(table: Table) -> str:
    if likely := likely_counts(table):
        options = " ".join(table.option(role, column) for role, column in likely)
        return f"check the arms and the totals against the source, and if this is right, add {options}"
    return to_name(COUNT_FIELDS)


def naming_options(plan: Plan) -> str:
    if plan.sought == "counts":
        return four_options(plan.table)
    return to_name(MEAN_FIELDS if plan.sought == "means" else RATE_FIELDS)


def to_name(roles: Iterable[str]) -> str:
    return "name the columns by header or letter, with " + " ".join(f"--column {role}=…" for role in roles)


def _may_be_events_and_total(column: HeadedColumn) -> bool:
    return column.shape == "fraction" and in_halves(column) == [column] and not column.words.has(*NOT_PEOPLE)


def _may_count(column: HeadedColumn) -> bool:
    if column.shape != "whole" or (column.header and not read_header(column)):
        return False
    numbers = [number for number in _numbers(column) if number is not None]
    years = all(1900 <= number <= 2100 for number in numbers)
    identifiers = all(number > 300_000 for number in numbers)
    return not (years or identifiers or (len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))))


def _likely_arms(columns: list[HeadedColumn]) -> list[list[HeadedColumn]]:
    """The first four columns in a row that fit as events and totals, in one of the usual orders."""
    for order in ((0, 1, 2, 3), (1, 0, 3, 2), (0, 2, 1, 3), (2, 0, 3, 1)):
        for start in range(len(columns) - 3):
            a, b, c, d = (columns[start + step] for step in order)
            if _within(a, b) and _within(c, d) and not any(map(_is_total, (a, c))):
                return [[a, b], [c, d]]
    return (
        [list(pair) for pair in pairwise(columns)][::2]
        if len(columns) == 4 and any(map(_negated, columns))
        else []
    )


def _within(events: HeadedColumn, total: HeadedColumn) -> bool:
    pairs = [(x, n) for x, n in zip(_numbers(events), _numbers(total), strict=True) if x is not None and n]
    return sum(x <= n for x, n in pairs) >= 0.8 * len(pairs) and any(n > 2 for _, n in pairs)


def _numbers(column: HeadedColumn) -> list[float | None]:
    return [
        float(cell) if isinstance(cell, int | float) or (isinstance(cell, str) and cell.isdecimal()) else None
        for cell in column.sample
    ]


def _says(arm: list[HeadedColumn], side: str) -> bool:
    return any((header := read_header(column)) and header.side == side for column in arm)


def _is_total(column: HeadedColumn) -> bool:
    return column.words.has("total") and not column.words.has("events")


def _negated(column: HeadedColumn) -> bool:
    return column.words.has("nonevents", "negation", "survivors") and not column.words.has("total", "number")
