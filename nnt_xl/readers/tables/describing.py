"""The columns that say what a row is about, and those of diagnostic tables."""

import re
from collections.abc import Callable

from nnt_xl.core.choices import OUTCOME
from nnt_xl.readers.tables.cells import name_of
from nnt_xl.readers.tables.plan import DIAGNOSTIC_ROLES
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import (
    CONTINUOUS,
    MEASURE_ROLES,
    NAMED_EVENTS,
    OTHER_MEASURES,
    TIME_UNITS,
    Words,
    any_measure_in,
    words,
)
from nnt_xl.wording.survival import sounds_like_survival

_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_INCLUSION = re.compile(r"\b((in|ex)clu|(ein|aus)geschlossen|eligible)|纳入|排除", re.IGNORECASE)
_TEXTS = ("text", "date")


def describe(columns: list[HeadedColumn]) -> dict[str, HeadedColumn]:
    """The first column that fits each role."""
    roles: dict[str, HeadedColumn] = {}
    for role, fits in _TESTS:
        for column in columns:
            if role not in roles and column.shape and column not in roles.values() and fits(column):
                roles[role] = column
    return roles


def direction_in(text: str, loosely: bool = False) -> str | None:
    """ "Benefit" and "positive" may describe a result rather than an event, so they count only `loosely`."""
    for direction in ("bad", "good"):
        if words(text).are(direction, "outcome", "events") or (
            direction == "bad" and text.lower() == "adverse event"
        ):
            return direction
    return OUTCOME.find(text) if loosely else None


def answered_direction(column: HeadedColumn, answer: str) -> str | None:
    """The direction where the header asks "Good outcome?" and the cells say yes or no."""
    text = Words(word for word in bare(column) if word.text not in ("is", "a"))
    for asked, other in (("good", "bad"), ("bad", "good")):
        if text.are(asked, "outcome", "events") and (column.shape == "text" or "?" in column.own):
            if answer == "1" or words(answer).are("yes"):
                return asked
            if answer == "0" or words(answer).are("negation"):
                return other
    return None


def sounds_good(name: str, of_hazards: bool) -> bool:
    """Under a hazard ratio survival is no good event: the ratio is of death, and a question is asked."""
    return words(name).has("welcome_event", "survivors") and not (of_hazards and sounds_like_survival(name))


def is_logarithm(text: str) -> bool:
    """Whether a cell says "log", "ln(RR)" or the like."""
    return text.lower().startswith(("log", "ln")) and words(text).are(
        "logarithm", "estimate", *MEASURE_ROLES, *OTHER_MEASURES
    )


def puts_control_first(first: str, second: str) -> bool:
    """Whether the first of two arms is plainly a control, and the second is not."""
    named = Words(word for word in words(first) if not word.text.isdecimal())
    plainly = named.are("control", "arm", "estimate", "limits", "percent", *MEASURE_ROLES)
    return plainly and bool(second) and not words(second).has("control", "negation")


def marks_exclusions(column: HeadedColumn) -> bool:
    """Whether it may say which rows belong: a header about inclusion, over yes and no or the like."""
    return bool(_INCLUSION.search(column.own)) and len(set(map(name_of, column.sample))) <= 3


def bare(column: HeadedColumn) -> Words:
    """The lowest heading without what it has in brackets."""
    return words(_BRACKETS.sub(" ", column.own)) or words(column.own)


def share_of(column: HeadedColumn, test: Callable[[str], object]) -> float:
    texts = [text for text in map(name_of, column.sample) if text]
    return sum(bool(test(text)) for text in texts) / max(1, len(texts))


def _is_direction(column: HeadedColumn) -> bool:
    if (
        column.words.has("good", "bad")
        and share_of(column, lambda text: answered_direction(column, text)) > 0.6
    ):
        return True
    if column.shape != "text":
        return False
    if bare(column).are("direction", "outcome", "events"):
        return share_of(column, lambda text: direction_in(text, loosely=True)) > 0
    return (
        column.words.has("direction", "outcome", "events", "bad", "good")
        and share_of(column, direction_in) > 0.6
    )


def _is_outcome(column: HeadedColumn) -> bool:
    text = bare(column)
    return column.shape == "text" and (
        text.are("outcome", "identifier") or text.are("events", "identifier") or _is_adverse_event(text)
    )


def _is_adverse_event(text: Words) -> bool:
    return text.are("named_event") and any(
        word.text.startswith(("adverse", "side", "complic", "ae")) for word in text
    )


def _holds_outcomes(column: HeadedColumn) -> bool:
    """By its cells, where the header only hints at it or is in words that are not known."""
    if column.shape != "text" or not (
        column.words.has("outcome") or not any(word.kinds for word in column.words)
    ):
        return False
    return share_of(column, lambda text: len(text) < 60 and words(text).has(*NAMED_EVENTS)) > 0.7


def _is_time(kind: str) -> Callable[[HeadedColumn], bool]:
    def fits(column: HeadedColumn) -> bool:
        if not bare(column).are(kind, "follow_up", *CONTINUOUS, "outcome", *TIME_UNITS):
            return False
        if column.shape == "text":
            return kind == "horizon" or share_of(column, lambda text: words(text).has(*TIME_UNITS)) > 0.5
        return kind == "horizon" or column.words.has(*TIME_UNITS)

    return fits


def _is_label(column: HeadedColumn) -> bool:
    return bare(column).are("label", "identifier", "year", "number") and not column.words.are("year")


def _is_subgroup(column: HeadedColumn) -> bool:
    return bare(column).are("subgroup", "identifier")


def _is_measure(column: HeadedColumn) -> bool:
    def known(text: str) -> bool:
        return (
            bool(any_measure_in(text))
            or any(words(text).are(kind, *MEASURE_ROLES) for kind in (*CONTINUOUS, "other_effect"))
            or is_logarithm(text)
            or (column.words.has("measure") and text.lower().endswith((" ratio", " difference")))
        )

    return column.shape == "text" and share_of(column, known) > (0 if column.words.has("measure") else 0.6)


def _is_comparison(column: HeadedColumn) -> bool:
    return column.shape == "text" and bare(column).are("comparison", "number", "identifier")


def _is_nnt(kind: str) -> Callable[[HeadedColumn], bool]:
    return lambda column: column.shape != "text" and bare(column).are(kind, "nnh")


_TESTS: tuple[tuple[str, Callable[[HeadedColumn], bool]], ...] = (
    ("direction", _is_direction),
    ("studies", lambda column: column.shape != "text" and bare(column).are("studies")),
    ("year", lambda column: bare(column).are("year") and column.words.are("year")),
    ("label", lambda column: column.shape in _TEXTS and _is_label(column)),
    ("outcome", _is_outcome),
    ("label", lambda column: column.shape in _TEXTS and bare(column).are("identifier")),
    (
        "label",
        lambda column: (
            _is_label(column) and not any(word.text in ("studies", "trials") for word in column.words)
        ),
    ),
    (
        "studies",
        lambda column: column.shape == "whole" and _is_label(column) and column.words[-1].text.endswith("s"),
    ),
    ("label", lambda column: bare(column).are("identifier")),
    ("horizon", _is_time("horizon")),
    ("follow_up", _is_time("follow_up")),
    ("comparison", _is_comparison),
    ("subgroup", _is_subgroup),
    ("measure", _is_measure),
    ("outcome", _holds_outcomes),
    ("nnt", _is_nnt("nnt")),
    ("nnh", _is_nnt("nnh")),
)


def diagnostic_roles(columns: list[HeadedColumn]) -> dict[str, list[HeadedColumn]]:
    """The columns that claim each cell of a diagnostic table."""
    counts = [column for column in columns if not column.words.has("percent", "risk")]
    return {
        role: [column for column in counts if bare(column).are(role, "number")] for role in DIAGNOSTIC_ROLES
    }
