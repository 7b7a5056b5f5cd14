"""Tables in which a column names each arm: which column that is, and which arm is the control."""

import re
from collections.abc import Sequence
from functools import lru_cache

from nnt_xl.evidence.options import ReadOptions
from nnt_xl.readers.tables.cells import identity, name_of
from nnt_xl.readers.tables.count_headers import Counted
from nnt_xl.readers.tables.describing import bare
from nnt_xl.readers.tables.pairing import arm_columns, arms_by_name, outcome_name
from nnt_xl.readers.tables.plan import MAIN_QUANTITY, ArmColumns, Merit, NamedArm, Plan, Unclear
from nnt_xl.readers.tables.suggestions import to_name
from nnt_xl.readers.tables.table import HeadedColumn, named
from nnt_xl.readers.tables.vocabulary import Words, tokens, words
from nnt_xl.wording.lists import listed

_ADDED_TO = re.compile(r"\+|\b(plus|and|with)\b|&", re.IGNORECASE)


def arms_in_rows(plan: Plan, found: list[Counted], columns: list[HeadedColumn], options: ReadOptions) -> None:
    """A row for each arm."""
    names = plan.roles.get("arm") or _name_column(plan, columns, options)
    found = [each for each in found if each.column is not names]
    if any(each.side == "control" and each.quantity for each in found):
        raise Unclear.nothing()
    found = [each for each in found if each.letter or not each.side]
    events = [each for each in found if each.is_main]
    if not events or (
        len(events) > 1 and (not names or all("".join(each.names).isdecimal() for each in events))
    ):
        raise Unclear.nothing()
    if len({each.names for each in events}) < len(events):
        choices = listed(
            [plan.table.option(MAIN_QUANTITY[plan.sought], each.column) for each in events], "or"
        )
        raise Unclear(Merit.INCOMPLETE, f"there are several columns of {plan.noun}: add {choices}")
    try:
        counts = [arm_columns(plan, each, found, "") for each in events]
    except Unclear as doubt:
        if names and plan.sought == "means" and doubt.merit == Merit.INCOMPLETE:
            cause = f"the means in {named(each.column for each in events)} each need an SD or SE and a size"
            raise Unclear(doubt.merit, f"{cause}: {to_name(('mean', 'sd', 'n'))}") from None
        raise doubt if doubt.merit == Merit.UNCLEAR_COLUMNS and names else Unclear.nothing() from None
    if any(each.guessed and _are_arm_sizes(arm) for each, arm in zip(events, counts, strict=True)):
        raise Unclear.nothing()
    if not names or _has_a_row_for_each_study(plan, names):
        raise Unclear(
            Merit.INCOMPLETE,
            f"each row has the {plan.sought} of one group, with none to compare it with: give each arm of a "
            "study a row, and if their column is not found, add --column arm=… and --column label=…",
        )
    plan.roles = {role: column for role, column in plan.roles.items() if column is not names}
    for each, arm in zip(events, counts, strict=True):
        plan.named_arms.append(NamedArm(arm, names, outcome_name(each, each.names)))


def _has_a_row_for_each_study(plan: Plan, names: HeadedColumn) -> bool:
    label, block = plan.roles.get("label", names), plan.table.block
    rows = block.sheet.rows[plan.table.start : block.data[-1] + 2]
    labels = [identity(name_of(row[label.index])) for row in rows if name_of(row[names.index])]
    return label is not names and all(labels) and len(set(labels)) == len(labels)


def _are_arm_sizes(arm: ArmColumns) -> bool:
    """Whether "n" and "N" are the sizes of the arm and of the whole study, judging by the first study."""
    try:
        parts, wholes = (
            [float(cell) for cell in each.sample[:2]] for each in (arm.main, arm.total or arm.main)
        )
    except (TypeError, ValueError):
        return False
    return wholes == [sum(parts)] * 2


def numbered_arms(plan: Plan, found: list[Counted], columns: list[HeadedColumn]) -> None:
    """Arms side by side, each with a column for its name: treat1, event1, n1, treat2, event2, n2."""
    names = {}
    for column in columns:
        text = [word.text for word in column.words if not word.kinds & {"treated", "arm", "identifier"}]
        if text[:1] == ["t"] or len(text) < len(column.words):
            names[frozenset(each for each in text if each != "t")] = column
    arms = arms_by_name([each for each in found if each.quantity]) if len(names) > 1 else {}
    if len(arms) < 2 or not all(len(name) == 1 and name in names for name in arms):
        raise Unclear.nothing()
    for name, arm in arms.items():
        for events in (each for each in arm if each.is_main):
            outcome = outcome_name(events, events.names - name)
            plan.named_arms.append(NamedArm(arm_columns(plan, events, arm, ""), names[name], outcome))


@lru_cache(maxsize=4096)
def control_among(names: tuple[str, ...], options: ReadOptions) -> int | None:
    """The place of the control among the arms of a study, if that is clear."""
    strengths = [_control_strength(name, names) for name in names]
    best = max(strengths)
    worded = strengths.index(best) if best and strengths.count(best) == 1 else None
    # In a batch, --control may be meant for another file.
    for wanted in options.controls if worded is None or not options.many_files else ():
        for at, name in enumerate(names):
            if tokens(name) == tokens(wanted):
                return at
    return worded


def _control_strength(name: str, names: Sequence[str]) -> int:
    """3 for "Placebo", 2 for "Placebo gel", 1 for "Saline (control)" and 0 for any other arm."""
    text = words(name)
    if text.are("control", "arm", "treated") or (
        name.lower() == "c" and {"t", "e", "i"} & set(map(str.lower, names))
    ):
        return 3
    if len(text) > 1 and "negation" in text[0].kinds and any(words(other) == text[1:] for other in names):
        return 3
    if text and "control" in text[0].kinds and (text[0].text == "placebo" or not _ADDED_TO.search(name)):
        return 2 if text[0].text not in ("con", "comp", "cont") else 0
    return int(bool(re.search(r"(?i)\((control|placebo)\)|^(matching|matched|oral|saline) placebo$", name)))


def is_generic(name: str) -> bool:
    return words(name).are("treated", "arm") or name.lower() in ("t", "e", "i")


def _name_column(plan: Plan, columns: list[HeadedColumn], options: ReadOptions) -> HeadedColumn | None:
    """The column that most often names a control; failing that, the first whose header says so."""
    wanted = [tokens(name) for name in options.controls]

    def merit(column: HeadedColumn) -> tuple[bool, float, bool, bool]:
        headed = _heads_arms(bare(column))
        if column.shape != "text" and not headed:
            return False, 0, False, False
        names = [name for name in map(name_of, column.sample) if len(name) < 60]
        kinds, least = set(names), 1 if headed else 2
        controls = {name for name in kinds if _control_strength(name, tuple(kinds)[:20]) >= least}
        share = sum(name in controls for name in names) / max(1, len(names))
        chosen = headed and any(tokens(name) in wanted for name in kinds)
        return (
            chosen,
            share if (headed or share > 0.2) and share < 0.7 else 0,
            headed,
            headed and column.shape == "text",
        )

    # With rows named "Treatment" and "Control", the first column may have passed for the label.
    candidates = [
        *columns,
        *(column for role, column in plan.roles.items() if role in ("label", "comparison")),
    ]
    best = max((column for column in candidates if column.shape), key=merit, default=None)
    return best if best and any(merit(best)) else None


def _heads_arms(text: Words) -> bool:
    return (
        text.are("arm", "treated", "label", "identifier")
        or text.are("treated", "identifier")
        or ([word.text for word in text] == ["t"])
    )
