"""Events in person-time: their columns, and the years that these hold."""

import re
from dataclasses import replace

from nnt_xl.readers.tables.count_headers import Counted, count_columns, header_of
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import CONTINUOUS, EVENTS, TIME_UNITS, Words, words

IN_A_YEAR = {"years": 1, "months": 12, "weeks": 365.25 / 7, "days": 365.25, "hours": 365.25 * 24}
_MULTIPLE = re.compile(r"(?i)100|thousand|\bper\b")
_EPISODES = re.compile(r"(?i)episodes")


def rate_columns(columns: list[HeadedColumn], asked: bool) -> list[Counted]:
    """Events and person-time. Beside numbers of people they are counts, unless rates are `asked` for."""
    columns = [half for column in columns for half in _in_halves(column)]
    times = time_columns(columns)
    if not times and not asked:
        return []
    others = [column for column in columns if column not in {each.column for each in times}]
    found = count_columns(others, lenient=False)
    events = [each for each in found if each.is_main and not each.guessed]
    if (
        not asked
        and events
        and any(each.has_total or each.size or each.quantity in ("total", "number") for each in found)
    ):
        return []
    for column in others:
        if column.shape == "whole" and _EPISODES.search(column.header) and not column.words.has(*CONTINUOUS):
            events.append(header_of(column, "events", words(_EPISODES.sub(" ", column.header))))
    if not events:  # "Exacerbations treated" beside "Person-years treated"
        arms = frozenset().union(*(each.names for each in times))
        events = [
            replace(each, quantity="events", guessed=True)
            for each in found
            if each.quantity in ("", "number")
            and each.side
            and each.names - arms
            and not each.rest.has("description")
        ]
    return [replace(each, size=None) for each in events] + times


def time_columns(columns: list[HeadedColumn]) -> list[Counted]:
    found = []
    for column in columns:
        text = column.words
        if (
            column.shape in ("", "text")
            or text.has("risk", "percent", *CONTINUOUS)
            or _MULTIPLE.search(column.header)
        ):
            continue
        rest = Words(word for word in text.without("person_time", *TIME_UNITS) if word.text != "time")
        counted = header_of(column, "time", rest.without("follow_up"))
        # R's meta has time.e; with any other word, a time is not the sum over people.
        is_bare = "time" in (word.text for word in text) and all(name.isdecimal() for name in counted.names)
        if text.has("person_time") or (is_bare and not rest.has("follow_up", *EVENTS)):
            found.append(counted)
    return found


def time_unit(text: str) -> str:
    """That of "Patient-days" or "Time at risk (months)"; empty if none is stated."""
    named = words(text)
    for word in (each for each in named if "person_time" in each.kinds):
        if "time" not in word.text:
            parts = [words(part) for part in word.text.split()]
            return next((unit for unit in TIME_UNITS if any(part.has(unit) for part in parts)), "years")
    return next((unit for unit in TIME_UNITS if named.has(unit)), "")


def _in_halves(column: HeadedColumn) -> list[HeadedColumn]:
    """Two columns for "Placebo events/person-years"."""
    if column.shape != "fraction" or not column.words.has("person_time") or not column.words.has(*EVENTS):
        return [column]
    before, slash, after = column.header.partition("/")
    if not slash or not words(before).has(*EVENTS) or not words(after).has("person_time"):
        return [column]
    headers = (
        " ".join(word.text for word in column.words.without(*kinds)) for kinds in (["person_time"], EVENTS)
    )
    return [replace(column, header=header, shape="whole", half=half) for half, header in enumerate(headers)]
