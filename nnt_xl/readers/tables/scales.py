"""What a score is measured in, and which way is better."""

import re
from functools import partial

from nnt_xl.readers.tables.describing import answered_direction, bare, direction_in, share_of
from nnt_xl.readers.tables.plan import Plan
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import TIME_UNITS, Words, tokens, words

_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_UNIT = re.compile(
    r"(?i)%|[mckµμunpd]?(g|l|m|mol|s|iu|u)|mm ?hg|k?cal|kpa|bpm|lbs?|°[cf]|mins?|minutes|seconds|sec|h|"
    r"points?|pts|letters|[^\W\d]{1,7}/[\w./²]+|\d+ ?(-|–|to) ?\d+( ?(mm|cm|points|scale))?"
)


def unit_in(header: str) -> str:
    return next((text.strip() for text in _BRACKETS.findall(header) if _is_unit(text.strip())), "")


def without_scale(header: str) -> str:
    """Without the brackets that give a unit or a direction."""
    return _BRACKETS.sub(
        lambda found: " " if _is_unit(found[1].strip()) or stated_direction(found[1]) else found[0], header
    )


def stated_direction(text: str) -> str | None:
    """That of "Pain (lower is better)" or "higher = worse"."""
    parts = _singly(text)
    if parts.has("more") == parts.has("less") or parts.has("better") == parts.has("worse"):
        return None
    return None if parts.has("negation") else "good" if parts.has("more") == parts.has("better") else "bad"


def score_direction(column: HeadedColumn, cell: str) -> str | None:
    """From a cell and its header together: "yes" under "Higher better?", or "lower" under "Direction"."""
    if stated := stated_direction(cell):
        return stated
    answer, header = words(cell), _singly(column.own)
    if asked := stated_direction(column.own):
        if cell in ("1", "Y", "y") or answer.are("yes"):
            return asked
        if cell in ("0", "N", "n") or answer.are("negation"):
            return "bad" if asked == "good" else "good"
    if answer.are("more") or answer.are("less"):
        telling = header.has("better", "worse", "direction", "good") and not header.has("estimate")
        return stated_direction(f"{cell} {'worse' if header.has('worse') else 'better'}") if telling else None
    plain = "good" if answer.are("better") else "bad" if answer.are("worse") else direction_in(cell)
    if plain and header.has("more") != header.has("less"):  # "Small values": "good"
        return plain if header.has("more") else "bad" if plain == "good" else "good"
    return direction_in(cell) if header.has("direction", "outcome", "good", "bad") else None


def event_direction(column: HeadedColumn, cell: str) -> str:
    """The cell itself, unless it answers its header. A bare "lower" says nothing of an event."""
    if answered := answered_direction(column, cell):
        return answered
    if direction_in(cell, loosely=True) or not (direction := score_direction(column, cell)):
        return cell
    return direction if _singly(f"{column.own} {cell}").has("better", "worse") else ""


def find_scale(plan: Plan, columns: list[HeadedColumn]) -> None:
    """Only beside scores or person-time do "Unit" and "Direction: lower" mean these."""
    for column in columns:
        if column.shape == "text" and bare(column).are("unit", "outcome", "follow_up", "person_time"):
            if not share_of(column, lambda text: words(text).are("logarithm")):
                plan.roles.setdefault("unit", column)
        elif share_of(column, partial(score_direction, column)) > 0.6:
            plan.roles.setdefault("direction", column)


def _is_unit(text: str) -> bool:
    named = words(text.replace("kg", "g"))  # KG is the German for a control group
    if named.has("sd", "se", "mean", "treated", "control") or text.lower() in (
        "m",
        "n/n",
        "i/c",
        "t/c",
        "e/c",
    ):
        return False
    return bool(_UNIT.fullmatch(text)) or (len(named) == 1 and named.has(*TIME_UNITS))


def _singly(text: str) -> Words:
    """Word by word, since "higher is better" is otherwise one phrase."""
    return Words(word for token in tokens(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)) for word in words(token))
