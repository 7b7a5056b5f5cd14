"""Numbers as people type them: 0,2 and 1 234 and 20% and 200 per 1,000."""

import re
import unicodedata

_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "·": ".", "’": "'", "⁄": "/"})
_DIGITS = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}([,.])(\d{3})", re.ASCII)
_FRACTION = re.compile(r"(.+?) ?(?:/|per|out of|of|in) ?(\d.*)")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹]")
_SUFFIXES = {"%": 100, "percent": 100, "per cent": 100, "‰": 1000}
_PERSON_TIME = re.compile(
    r"(?P<number>.*?[\d%‰])(?P<per> ?(?:/|per) ?| ?)"
    r"(?:(?:(?:person|patient|participant)[ -]?)?(?:year|yr|month|week|day)|py)s?"
)
_LONGEST = 60


class NumeralError(ValueError):
    """Text that is not one clear number. The message completes "… is TEXT, "."""


def parse_count(text: str) -> float:
    """A number of people: one mark before three digits separates thousands."""
    return _parse(_normalised(text), counting=True)


def parse_number(text: str) -> float:
    """Any number, also as a percentage, a fraction or so many per so many."""
    text = _normalised(text)
    for suffix, denominator in _SUFFIXES.items():
        if text.endswith(suffix):
            return _parse(text.removesuffix(suffix).strip().replace(",", ".", 1)) / denominator
    fraction = _FRACTION.fullmatch(text)
    if not fraction:
        return _parse(text)
    top, bottom = fraction[1], fraction[2]
    top_group, bottom_group = _ONE_GROUP.fullmatch(top), _GROUPED.fullmatch(bottom)
    if top_group and bottom_group:
        # The denominator shows which mark this writer uses for thousands.
        top = top.replace(top_group[1], "" if top_group[1] == bottom_group[2] else ".")
    total = _parse(bottom.replace(bottom_group[2], "") if bottom_group else bottom)
    if total == 0:
        raise NumeralError("which divides by 0: check the denominator")
    return _parse(top) / total


def parse_rate(text: str) -> float:
    """Events per unit of person-time, which may be named: 1200 per 1000 person-years, or 1.2 per year."""
    return parse_number(_before_person_time(text) or text)


def names_person_time(text: str) -> bool:
    try:
        return bool(_before_person_time(text))
    except NumeralError:
        return False


def _before_person_time(text: str) -> str:
    """Empty unless the text is so many per some time: "3 years" is no rate."""
    found = _PERSON_TIME.fullmatch(_normalised(text))
    return found["number"] if found and (found["per"].strip() or _FRACTION.fullmatch(found["number"])) else ""


def _normalised(text: str) -> str:
    # NFKC would turn a footnote mark into a digit: 12² into 122.
    if len(text) > _LONGEST or _SUPERSCRIPT.search(text):
        raise _not_a_number()
    plain = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(plain.lower().split())


def _parse(text: str, counting: bool = False) -> float:
    if single := _ONE_GROUP.fullmatch(text):
        mark, digits = single.groups()
        thousands, decimal = text.replace(mark, ""), text.replace(mark, ".")
        if counting and (mark == "," or digits != "000"):
            return float(thousands)
        if not counting and mark == ".":
            return float(decimal)
        raise NumeralError(f"which could be {thousands} or {float(decimal):g}: type the one that you mean")
    if grouped := _GROUPED.fullmatch(text):
        return float(grouped[1].replace(grouped[2], "") + "." + (grouped[3] or "0"))
    decimal = text.replace(",", ".")
    if not _DIGITS.fullmatch(decimal):
        raise _not_a_number()
    return float(decimal)


def _not_a_number() -> NumeralError:
    return NumeralError("which is not a number: type the number alone")
