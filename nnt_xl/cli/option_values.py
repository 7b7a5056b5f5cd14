"""The values of options, read as people type them. A bad one ends the command with its remedy."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from nnt_xl.cli.console import fail

if TYPE_CHECKING:
    from nnt_xl.analysis.settings import Named


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    from nnt_xl.core.errors import InputError

    try:
        yield
    except InputError as error:
        fail(str(error))


def number(text: str, option: str) -> float:
    from nnt_xl.cells.numerals import NumeralError, parse_number

    try:
        return parse_number(text)
    except NumeralError as error:
        fail(f'{option} is "{text}", {error}')


def baseline_risk(text: str) -> float:
    from nnt_xl.core.inputs import as_risk

    risk = float(as_risk(number(text, "--baseline"), "--baseline"))
    if risk in (0, 1):
        fail(f'--baseline is "{text}", but it must lie above 0 and below 100%: type it like 1% or 0.01')
    return risk


def confidence_level(text: str) -> float:
    from nnt_xl.core.inputs import as_level

    return float(as_level(number(text, "--level")))


def is_rate(text: str) -> bool:
    """A baseline that names person-time, or is more than one event for each person."""
    from nnt_xl.cells.numerals import names_person_time

    return names_person_time(text) or ("per 1" in text.lower() and number(text, "--baseline") > 1)


def baseline_rate(text: str) -> float:
    from nnt_xl.cells.numerals import NumeralError, parse_rate
    from nnt_xl.core.rates import as_control_rate

    if any(unit in text.lower() for unit in ("month", "week", "day")):
        fail(f'--baseline is "{text}", but rates are by the year: type it like "850 per 1000 person-years"')
    try:
        return float(as_control_rate(parse_rate(text), "--baseline"))
    except NumeralError as error:
        fail(f'--baseline is "{text}", {error}')


def control_response(text: str) -> "Named":
    from nnt_xl.analysis.settings import Named
    from nnt_xl.core.smd import as_response

    name, _, value = text.rpartition("=")
    return Named(name.strip(), float(as_response(number(value, "--response"), "--response")))


def important_difference(text: str) -> "Named":
    from nnt_xl.analysis.settings import Named

    name, _, value = text.rpartition("=")
    if not name.strip() or "%" in value:
        fail(f'--mid is "{text}": type OUTCOME=VALUE in the unit of its score, such as --mid "Pain=10"')
    # Which way is better is the outcome's direction, not this sign.
    if not (size := abs(number(value, "--mid"))):
        fail(f'--mid is "{text}", but a difference that matters is above 0: type it like --mid "Pain=10"')
    return Named(name.strip(), size)
