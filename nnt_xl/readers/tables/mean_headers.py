"""What the headers of means, their spreads and their arms' sizes say."""

import re
from dataclasses import replace
from itertools import pairwise

from nnt_xl.readers.tables.cells import shape_of, split_spread
from nnt_xl.readers.tables.count_headers import (
    Counted,
    header_of,
    part_treatment_from_event,
    read_header,
    split_size,
)
from nnt_xl.readers.tables.describing import share_of
from nnt_xl.readers.tables.halves import in_halves
from nnt_xl.readers.tables.scales import without_scale
from nnt_xl.readers.tables.table import HeadedColumn, Table, lone_text
from nnt_xl.readers.tables.vocabulary import OTHER_MEASURES, TIME_UNITS, Word, Words, tokens, words

NOT_A_MEAN = "a median is not a mean, so give means and SDs, from the authors or from the quartiles"
_SPREADS = ("sd", "se")
_LETTERS = {"m": "mean", "y": "mean", "s": "sd", "sd": "sd", "se": "se", "sem": "se"}
_SHORTHAND = re.compile(r"(m|y|sd|se|sem|s)([etic]?)|([etic])(m|sd|se)")
_OF_NO_ARM = ("md", "smd", "difference", "logarithm", "pooling_scale", *OTHER_MEASURES)
_NOT_OF_MEANS = ("median", "quantile", "limits")


def mean_columns(table: Table, columns: list[HeadedColumn], asked: bool) -> list[Counted]:
    """Means, spreads and sizes; none if there is no mean, and --column has not `asked` for one."""
    # R's meta calls the SDs Se and Sc.
    se_is_sd = any(tokens(column.header) == ["sc"] for column in table.columns)
    found = [each for column in columns if _has_numbers(column) for each in _read(column, se_is_sd)]
    # Beside a "Mean", "M" may be for men and "y" for events.
    worded = [each for each in found if each.is_main and each.column.words.has("mean")]
    if any(not is_trait(each.column.words) for each in worded):
        found = [each for each in found if each in worded or not each.is_main]
    means = [each for each in found if each.is_main]
    spreads = [each for each in found if each.quantity in _SPREADS]
    if not (asked or worded or (means and spreads)):
        return []
    for each in found:
        part_treatment_from_event(each, found)
    for mean, spread in pairwise(found):
        is_next = spread.column.index == mean.column.index + 1 and spread.quantity in _SPREADS
        if mean.is_main and is_next and spread.side in ("", mean.side) and spread.names <= mean.names:
            spread.side, spread.letter, spread.rest = mean.side, mean.letter, mean.rest
    used = {each.column for each in found}
    sizes = _sizes([column for column in columns if column not in used], means)
    headings = _whole_headings(table)
    for mean in means:
        alone = spreads and not mean.side and not any(each.names <= mean.names for each in spreads)
        if alone or is_trait(headings[mean.column.index]):
            mean.quantity = "trait"
    return found + sizes


def chosen_mean(column: HeadedColumn, side: str) -> list[Counted]:
    """The spread in the cells of a column that --column names: an SD, unless its header says SE."""
    if not holds_spreads(column):
        return []
    return [Counted(column, side, "se" if column.words.has("se") else "sd", Words())]


def mean_header(column: HeadedColumn) -> Counted | None:
    return next(iter(_read(column, se_is_sd=False)), None)


def holds_spreads(column: HeadedColumn) -> bool:
    return share_of(column, split_spread) > 0.5


def median_columns(columns: list[HeadedColumn], by_arm: bool) -> list[HeadedColumn]:
    """Medians that may be an outcome. Unless the rows are known to be arms, it takes two, or quartiles."""
    found = [
        column
        for column in columns
        if column.words.has("median", "quantile")
        and _has_numbers(column)
        and not (is_trait(column.words) or may_be_trait(column.words) or column.words.has("limits"))
    ]
    medians = [column for column in found if column.words.has("median")]
    return medians if by_arm or len(found) > 1 or any(each.words.has("quantile") for each in found) else []


def is_trait(text: Words) -> bool:
    """True of "Mean age", "Baseline mean" and "Mean follow-up (months)"; not of "Change from baseline"."""
    if text.has("change"):
        return False
    follow_up = any(
        word.kinds >= {"follow_up", "possible_trait"} and word.text != "duration" for word in text
    )
    length = follow_up and text.has(*TIME_UNITS) and not any(word.text.isdecimal() for word in text)
    return text.has("trait", "baseline", "before") or length


def may_be_trait(text: Words) -> bool:
    return text.has("possible_trait") and not text.has("after", "change", "outcome")


def _has_numbers(column: HeadedColumn) -> bool:
    if column.shape != "text":
        return bool(column.shape)
    return column.words.has("mean", "median", *_SPREADS) and any(
        shape_of(cell) not in ("", "text") for cell in column.sample
    )


def _read(column: HeadedColumn, se_is_sd: bool) -> list[Counted]:
    """Two quantities for a header such as "Mean (SD)"."""
    header, size = split_size(column.header)
    text = words(without_scale(header))
    if text.has(*_OF_NO_ARM, *_NOT_OF_MEANS) or (text.has("sd") and text.has("se")):
        return []
    quantities = [kind for kind in ("mean", *_SPREADS) if text.has(kind)]
    # LOS is a length of stay, though "los" is mere filler.
    acronyms = [] if header.isupper() else [each.lower() for each in re.findall(r"[A-Z]{3,}", header)]
    rest = Words(
        Word(word.text, frozenset()) if word.text in acronyms and word.kinds == {"filler"} else word
        for word in text.without("mean", *_SPREADS)
    )
    if se_is_sd and [word.text for word in text] == ["se"]:
        quantities, rest = ["sd"], words("e")
    elif not quantities or (quantities != ["mean"] and holds_spreads(column)):
        for word in rest:
            if (short := _SHORTHAND.fullmatch(word.text)) and "mean" not in quantities:
                quantities.insert(0, _LETTERS[short[1] or short[4]])
                arm = words(short[2] or short[3] or "")
                rest = Words((*(each for each in rest if each != word), *arm))
                break
    if quantities == ["mean"] and holds_spreads(column):
        quantities += {each.kind for each in map(split_spread, column.sample) if each and each.kind}
    found = [header_of(column, quantity, rest) for quantity in quantities[:2]]
    for each in found:
        each.size = size
    return found


def _sizes(columns: list[HeadedColumn], means: list[Counted]) -> list[Counted]:
    halves = (half for column in columns if column.shape not in ("", "text") for half in in_halves(column))
    sizes = [each for each in map(read_header, halves) if each and each.quantity in ("total", "number")]
    bare = [each for each in sizes if not each.side and not each.rest]
    # "Drug mean, SD, N, Placebo mean, SD, N": each N is at the same distance from its mean.
    if len(bare) == len(means) > 1:
        steps = {size.column.index - mean.column.index for size, mean in zip(bare, means, strict=True)}
        if steps in ({-1}, {1}, {2}):
            return [
                replace(mean, column=size.column, quantity="total")
                for size, mean in zip(bare, means, strict=True)
            ]
    return sizes


def _whole_headings(table: Table) -> dict[int, Words]:
    """With every row above that may belong to the header, since "Baseline" may stand there alone."""
    deepest = [each for each in table.block.readings() if each.header_rows[-1:] == table.header_rows[-1:]][-1]
    title = "" if deepest.title_row is None else lone_text(table.sheet.rows[deepest.title_row])
    about = " characteristics" if "characteristics" in tokens(title) else ""
    return {column.index: words(column.header + about) for column in deepest.columns}
