"""What the header of a column of counts says: of which arm, which quantity, and what else."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

from nnt_xl.cells.numerals import parse_count
from nnt_xl.readers.tables.cells import text_of
from nnt_xl.readers.tables.halves import in_halves
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import (
    CONTINUOUS,
    EVENTS,
    NAMED_EVENTS,
    NOT_PEOPLE,
    OTHER_MEASURES,
    TIME_UNITS,
    Word,
    Words,
    words,
)

_ENOUGH_RIVALS = 3  # columns of one header, to show that it is ambiguous
_SIZE = re.compile(r"[(\[,]? ?\b[nN] ?= ?([1-9]\d{0,2}(?:[, ]\d{3})+|\d{1,9})\b ?[)\]]?")
_BOTH_ARMS = re.compile(r"\w\w ?/ ?\w\w|\bvs\b|\bversus\b", re.IGNORECASE)
_ARM_LETTERS = {"e": "treated", "t": "treated", "i": "treated", "c": "control"}
_QUANTITY_LETTERS = dict.fromkeys("erxdy", "events") | {"n": "number", "t": "total"}
_SHORTHAND = re.compile(r"(?P<quantity>[erxdyn])(?P<arm>[etic])i?|(?P<arm2>[etic])(?P<quantity2>[ent])")
_NO_COUNTS = (*CONTINUOUS, *NOT_PEOPLE, *OTHER_MEASURES, "limits", "other_effect", "irr", "o_minus_e")
_SPENT = ("treated", "control", "arm", "events", "yes", "nonevents", "total", "number", "percent", "filler")


@dataclass(eq=False)
class Counted:
    column: HeadedColumn
    side: str  # "treated", "control" or ""
    # "events", "nonevents", "total", "number" (a total, or else events), "time", "mean", "sd", "se",
    # "trait" (a mean that is no outcome) or "".
    quantity: str
    rest: Words  # the name of the arm or of the outcome
    letter: str = ""  # where a mere letter gave the side
    guessed: bool = False  # no word said that these are events
    size: float | None = None
    chosen: bool = False  # by --column

    @property
    def is_main(self) -> bool:
        """Whether it holds an arm's result, which the other quantities go with."""
        return self.quantity in ("events", "mean")

    @property
    def names(self) -> frozenset[str]:
        return _texts(self.rest)

    @cached_property
    def case(self) -> str:
        """ "n" or "N", if the header has that letter alone."""
        letter = re.search(r"(?<![A-Za-z])[nN](?![A-Za-z])", self.column.header)
        return letter[0] if letter else ""

    @property
    def has_total(self) -> bool:
        return self.column.shape == "fraction"


@lru_cache(maxsize=4096)
def _texts(text: Words) -> frozenset[str]:
    return frozenset(word.text for word in text)


def count_columns(columns: list[HeadedColumn], lenient: bool) -> list[Counted]:
    """`lenient` takes well-named columns whatever their cells hold, so that the cells get the blame."""
    found = []
    uses: Counter[str] = Counter()
    for column in (half for whole in columns for half in in_halves(whole)):
        uses[column.header] += 1
        if uses[column.header] > _ENOUGH_RIVALS:
            continue
        fitting = column.shape in ("whole", "fraction", "bracketed")
        counted = read_header(column) if (fitting or lenient) and not _is_serial(column) else None
        if counted and (fitting or (counted.quantity and not counted.column.words.are("outcome"))):
            found.append(counted)
    found = _without_descriptions(found)
    for counted in found:
        part_treatment_from_event(counted, found)
    for counted in found:
        if _is_total_under_outcome(counted, found):
            counted.quantity = "total"
    for counted in found:
        if _is_nonevents(counted, found):
            counted.quantity = "nonevents"
    if not any(_is_continuous_result(column) for column in columns):
        _find_numbers_of_events(found)
        return found
    return [each for each in found if not _only_mentions_outcomes(each)]


def _only_mentions_outcomes(counted: Counted) -> bool:
    """Beside means, "Blinding (outcomes)" is a code, not a count."""
    text = counted.column.words
    return (
        counted.quantity == "events"
        and not counted.side
        and text.has("outcome")
        and not text.without("outcome").has(*EVENTS, "number")
    )


def header_of(column: HeadedColumn, quantity: str, text: Words) -> Counted:
    """A column whose quantity is known. `text` is the rest of its header."""
    counted = Counted(column, _side(text), quantity, text.without(*_SPENT))
    if not counted.side and (letter := _first(list(text), "ietc")):
        counted.side, counted.letter = _ARM_LETTERS[letter.text], letter.text
        counted.rest = Words(word for word in counted.rest if word != letter)
    return counted


def split_size(header: str) -> tuple[str, float | None]:
    """ "Placebo (N = 200)" as its words and its size."""
    size = _SIZE.search(header)
    return (_SIZE.sub(" ", header), parse_count(size[1])) if size else (header, None)


def _gives_total(counted: Counted) -> bool:
    return counted.has_total or counted.quantity in ("total", "number")


def _without_descriptions(found: list[Counted]) -> list[Counted]:
    """Beside each arm's own totals, "N (T/C)" only describes the study."""
    if not any(each.side and each.column.half is None and _gives_total(each) for each in found):
        return found
    arms = Counter(index for index, _ in {(each.column.index, each.side) for each in found})
    return [each for each in found if arms[each.column.index] == 1]


def _is_serial(column: HeadedColumn) -> bool:
    """A first column that numbers the rows, though its header may be "No." or "N"."""
    first = [text_of(cell) for cell in column.sample[:1]]
    return column.index == 0 and first == ["1"] and column.words.are("number")


def read_header(column: HeadedColumn) -> Counted | None:
    header, size = split_size(column.header)
    text = words(header)
    with_count = column.shape in ("fraction", "bracketed")
    if not text or text.has(*_NO_COUNTS) or text.are("year"):
        return None
    if text.has("percent", "risk") and not with_count:
        return None
    if text.has("pooling_scale") and column.shape == "decimal":
        return None  # "yi" and "TE" could also be the events of the treated
    both_arms = text.has("treated") and text.has("control") and _BOTH_ARMS.search(column.header)
    if both_arms and not text.has("total"):
        return None
    counted = Counted(column, _side(text), _quantity(text), text)
    _read_letters(counted)
    counted.rest = Words(
        word for word in counted.rest if word.kinds.isdisjoint(_SPENT) and word.text != "event rate"
    )
    if column.shape == "fraction":
        if text.has("nonevents") or (text.has("negation") and text.has("yes", "events")):
            return None  # events and non-events, in a header that `in_halves` could not part
        counted.quantity = "events"
    elif (column.shape == "bracketed" or size) and counted.quantity in ("", "number"):
        counted.quantity, counted.guessed = "events", True
    elif (
        counted.quantity in ("total", "number")
        and text.has(*TIME_UNITS)
        and not re.search(r"\d", column.header)
    ):
        return None
    counted.size = size
    return None if (counted.guessed or counted.has_total) and _only_describes(text) else counted


def _only_describes(text: Words) -> bool:
    return not text.has(*EVENTS) and any(
        "description" in word.kinds and word.text not in ("dose", "mg") for word in text
    )


def _side(text: Words) -> str:
    """A word for control decides, as in "active control", unless it may be filler, as "con" is in Spanish."""
    for candidates in (text.without("filler"), text):
        for side in ("control", "treated"):
            if candidates.has(side):
                return side
    return ""


def _quantity(text: Words) -> str:
    if text.has("nonevents"):
        return "nonevents"
    # "Mortality" above "Total" heads a total, but "Total deaths" are events.
    if text.has("total") and not _events_follow_total(text):
        return "total"
    if text.has(*EVENTS):
        return "events"
    return "number" if text.has("number") else ""


def _events_follow_total(text: Words) -> bool:
    last = max(at for at, word in enumerate(text) if "total" in word.kinds)
    return text.has("events") or Words(text[last:]).has(*NAMED_EVENTS)


def _read_letters(counted: Counted) -> None:
    """Fill in what words left open from letters: event.e, r_control, Ne, xti."""
    rest = list(counted.rest)
    if not counted.side and (not counted.quantity or counted.rest.has(*NAMED_EVENTS)):
        for word in rest:
            if short := _SHORTHAND.fullmatch(word.text):
                counted.side = _ARM_LETTERS[short["arm"] or short["arm2"]]
                counted.quantity = _QUANTITY_LETTERS[short["quantity"] or short["quantity2"]]
                counted.letter = short["arm"] or short["arm2"]
                rest.remove(word)
                break
    letters = [word for word in rest if len(word.text) == 1]
    if not counted.quantity and (letter := _first(letters, "tydxre" if counted.side else "ydxre")):
        counted.quantity = _QUANTITY_LETTERS[letter.text]
        letters.remove(letter)
        rest.remove(letter)
    if not counted.side and (letter := _first(letters, "ietc")):
        counted.side, counted.letter = _ARM_LETTERS[letter.text], letter.text
        rest.remove(letter)
    counted.rest = Words(rest)


def _first(letters: list[Word], wanted: str) -> Word | None:
    """`wanted` is in order of preference."""
    return next((word for letter in wanted for word in letters if word.text == letter), None)


def part_treatment_from_event(counted: Counted, found: list[Counted]) -> None:
    """Beside "Control failures", "Treatment failures" names an arm."""
    for word in counted.rest if not counted.side else ():
        event = words(word.text.removeprefix("treatment "))
        if event != (word,) and event.has(*NAMED_EVENTS) and any(event[0] in other.rest for other in found):
            counted.side = "treated"
            counted.rest = Words(event[0] if each == word else each for each in counted.rest)


def _is_total_under_outcome(counted: Counted, found: list[Counted]) -> bool:
    """ "Mortality placebo N" beside "Mortality placebo n" or "Mortality placebo events"."""
    text = counted.column.words
    if counted.quantity != "events" or counted.has_total or text.has("events") or not text.has("number"):
        return False
    return any(
        (other.side, other.names, other.quantity) == (counted.side, counted.names, "events")
        and (other.column.words.has("events") or (counted.case, other.case) == ("N", "n"))
        for other in found
    )


def _is_nonevents(counted: Counted, found: list[Counted]) -> bool:
    """ "No stroke" beside "Stroke", "Alive" beside "Dead", or "Failure" beside "Success" with no total.

    Its names become those of its partner.
    """
    text = counted.column.words
    if (
        counted.has_total
        or counted.quantity in ("total", "nonevents")
        or not text.has("survivors", "failure", "negation")
    ):
        return False
    partners = [other for other in found if other is not counted and other.side == counted.side]
    sized = any(_gives_total(other) or other.size for other in (counted, *partners))
    if text.has("survivors") or (text.has("failure") and not text.has("negation") and not sized):
        kind, opposite = ("survivors", "death") if text.has("survivors") else ("failure", "welcome_event")
        names = counted.rest.without(kind)
        partners = [
            each for each in partners if each.rest.has(opposite) and each.rest.without(opposite) == names
        ]
    elif counted.rest.has("negation") and _negates_the_event(text):
        names = counted.rest.without("negation")
        partners = [other for other in partners if other.quantity in ("events", "") and other.rest == names]
        if not text.has(*EVENTS):  # a bare "No" may be short for number
            partners = [other for other in partners if names or other.column.words.has("yes")]
            partners = [other for other in partners if not other.quantity or other.column.words.has("yes")]
    else:
        return False
    if len(partners) == 1:
        counted.rest, partners[0].quantity = partners[0].rest, "events"
    return len(partners) == 1


def _negates_the_event(text: Words) -> bool:
    """True of "no stroke" and "stroke free", but not of "non-fatal stroke" or "no aspirin events"."""
    after = Words(text[max(at for at, word in enumerate(text) if "negation" in word.kinds) + 1 :])
    after = after.without("filler", "treated", "control", "arm")
    return not after or Words(after[:1]).has(*EVENTS) or (len(after) == 1 and not after[0].kinds)


def _is_number_of_events(counted: Counted, namesakes: list[Counted]) -> bool:
    """ "n" beside "N" or "Total", where no other column of the arm gives events."""
    if counted.rest and not counted.side:
        namesakes = [other for other in namesakes if other.rest]  # a bare "Total" is that of both arms
    if not counted.rest:
        namesakes = [other for other in namesakes if not other.column.words.has("enrolment")]
        if not re.search(r"(?i)(?<![a-z])(n|num|number|count)(?![a-z])", counted.column.header):
            return False  # "Patients" beside "Total"
    if counted.case == "N" and any(other.case == "n" and other.rest == counted.rest for other in namesakes):
        return False
    return any(
        other.quantity == "total" or (counted.case, other.case, other.quantity) == ("n", "N", "number")
        for other in namesakes
    )


def _find_numbers_of_events(found: list[Counted]) -> None:
    guessed = []
    for side in ("treated", "control", ""):
        arm = [each for each in found if each.side == side]
        events = [each.names for each in arm if each.quantity == "events"]
        # Totals that no column of events has a claim to, and the small n that may stand beside them.
        free = [each for each in arm if each.quantity == "total" or each.case]
        free = [each for each in free if not any(each.names <= names for names in events)]
        for counted in arm:
            if counted.quantity == "number" and not _only_describes(counted.column.words):
                namesakes = [each for each in free if each is not counted and each.names <= counted.names]
                if _is_number_of_events(counted, namesakes):
                    guessed.append(counted)
    for counted in guessed:
        counted.quantity, counted.guessed = "events", True


def _is_continuous_result(column: HeadedColumn) -> bool:
    return (
        bool(column.shape)
        and column.words.has(*CONTINUOUS)
        and not column.words.has(*NOT_PEOPLE, "description")
    )
