"""The columns beside an effect: its baselines, and the names and sizes of its arms."""

import re

from nnt_xl.readers.tables.count_headers import read_header
from nnt_xl.readers.tables.describing import bare
from nnt_xl.readers.tables.plan import Plan
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import CONTINUOUS, MEASURE_ROLES, tokens

_NUMBERED_ARM = re.compile(r"(?:treat(?:ment)?|trt|t|arm)([12])")
_RATE = re.compile(r"(?i)rate|inciden|taux|tasa|taxa|tasso|inzidenz")


def find_baselines(plan: Plan, columns: list[HeadedColumn]) -> None:
    """A bare "Control rate" is a risk or a rate, as the measure of its row needs."""
    found = [column for column in columns if _is_baseline(column)]
    risks, rates = (
        [column for role, column in plan.chosen if role == wanted]
        for wanted in ("control_risk", "control_rate")
    )
    plan.baselines = risks or [column for column in found if not column.words.has("person_time")]
    plan.baseline_rates = rates or list(filter(_is_rate, found))


def find_arms_of_effects(plan: Plan, columns: list[HeadedColumn]) -> None:
    """What each effect compares, and in how many people."""
    label = plan.roles.get("label")
    unused = {*plan.unused(), label}
    spare = [column for column in columns if column in unused]
    names: dict[str, HeadedColumn] = {}
    for column in spare:
        if role := _arm_named_in(column):
            names.setdefault(role, column)
    if "comparison" not in plan.roles and (len(names) > 1 or label not in names.values()):
        plan.roles = names | plan.roles
    counts = [each for each in map(read_header, spare) if each and each.column.shape == "whole"]
    sizes = [each for each in counts if each.quantity in ("total", "number") and not each.rest]
    by_header = {"".join(tokens(column.header)): column for column in spare}
    found = {}
    for side, number in (("treated", 1), ("control", 2)):
        rivals = [each.column for each in sizes if each.side == side]
        numbered = by_header.get(f"n{number}i") or (by_header.get(f"n{number}") if len(names) > 1 else None)
        of_pairing = getattr(plan.pairings[0], side).total if plan.pairings else None
        named = rivals[0] if len(rivals) == 1 else numbered
        if size := dict(plan.chosen).get(f"n_{side}") or of_pairing or named:
            found[f"n_{side}"] = size
    # Alone, metafor's "ni" is the size of both arms.
    plan.roles |= found if len(found) == 2 else {}


def _arm_named_in(column: HeadedColumn) -> str | None:
    if numbered := _NUMBERED_ARM.fullmatch("".join(tokens(column.header))):
        is_name = column.shape == "text" or (column.shape == "whole" and len(numbered[0]) > 2)
        return ("treatment" if numbered[1] == "1" else "comparator") if is_name else None
    sides = {"treatment": "treated", "comparator": "control"} if column.shape == "text" else {}
    return next((role for role, side in sides.items() if bare(column).are(side, "arm", "identifier")), None)


def _is_rate(column: HeadedColumn) -> bool:
    """Not "per 1000" or "%" with no time, which are of people."""
    text = column.words
    if text.has("person_time"):
        return True
    of_people = text.has("percent") or ("100" in column.header and not text.has("years"))
    return bool(_RATE.search(column.header)) and not of_people


def _is_baseline(column: HeadedColumn) -> bool:
    text = column.words
    if column.shape == "text" and not any(character.isdecimal() for character in str(column.sample[0])[:2]):
        return False
    if (text.has("limits", "treated") and not text.has("control", "baseline")) or text.has(
        *MEASURE_ROLES, *CONTINUOUS
    ):
        return False
    per_time = text.has("person_time") and text.has("events") and "per" in tokens(column.header)
    rate = (
        text.has("risk")
        or per_time
        or (text.has("percent") and text.are("control", "percent", "events", "arm"))
    )
    return (
        text.has("control_risk")
        or text.are("baseline", "percent")
        or (rate and text.has("control", "baseline"))
    )
