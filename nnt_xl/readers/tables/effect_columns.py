"""The columns of an effect, with its limits or its standard error."""

import re
from contextlib import suppress

from nnt_xl.core.choices import ANY_MEASURE, as_measure
from nnt_xl.core.measures import SMD, Measure, other_measure
from nnt_xl.evidence.options import ReadOptions
from nnt_xl.readers.tables.cells import split_effect
from nnt_xl.readers.tables.describing import is_logarithm
from nnt_xl.readers.tables.effect_context import find_baselines
from nnt_xl.readers.tables.mean_headers import holds_spreads
from nnt_xl.readers.tables.plan import Merit, Plan, Roles, Unclear
from nnt_xl.readers.tables.scales import without_scale
from nnt_xl.readers.tables.table import HeadedColumn
from nnt_xl.readers.tables.vocabulary import (
    CONTINUOUS,
    MEASURE_ROLES,
    NOT_PEOPLE,
    OTHER_MEASURES,
    Words,
    any_measure_in,
    measures_among,
    tokens,
    words,
)
from nnt_xl.wording.lists import listed

Candidate = tuple[str, HeadedColumn]
ESTIMATE_ROLES = (*MEASURE_ROLES, "estimate", "log_estimate", "o_minus_e")
ERROR_ROLES = ("se", "variance")
_PRECISION_ROLES = ("lower", "upper", "limits", *ERROR_ROLES)
_OF_LIMITS = (
    "limits",
    "percent",
    "logarithm",
    "pooling_scale",
    "difference",
    *ESTIMATE_ROLES,
    *OTHER_MEASURES,
)
_SMD_LETTERS = (["g"], ["d"])
_RATIO_OR_DIFFERENCE = re.compile(r"(?i)[^\W\d][\w' -]* (?:(ratio)|difference)|(ratio) of [\w ]+")


def find_effects(plan: Plan, columns: list[HeadedColumn], options: ReadOptions) -> None:
    """Add the columns of its effects to the plan, or raise Unclear and add none."""
    numeric = [column for column in columns if column.shape and not column.words.has("other_effect")]
    chosen = [each for each in plan.chosen if each[0] in ESTIMATE_ROLES][:1]
    groups = [chosen] if chosen else _by_concern(numeric)
    numeric = [
        column for column in numeric if all(column is not each for group in groups for _, each in group)
    ]
    given = {role: column for role, column in plan.chosen if role in _PRECISION_ROLES}
    effects = [_best(plan, groups[0], numeric, given)]
    role, estimate = estimate_of_roles(effects[0])
    is_named = (
        "measure" in plan.roles
        or options.measure
        or header_measure(role, estimate)
        or _cells_name_measure(estimate)
    )
    if role == "estimate" and not is_named and not _is_for_pooling(effects[0]):
        choices = listed([plan.table.option(role, estimate) for role in MEASURE_ROLES], "or")
        raise Unclear(
            Merit.INCOMPLETE, f"nothing says what kind of effect column {estimate} holds: add {choices}"
        )
    logarithms = [each for each in groups[0] if _is_transformed(each) and each[1] is not estimate]
    if len(logarithms) == 1 and not _is_transformed((role, estimate)):
        with suppress(Unclear):
            plan.fallback = _best(
                plan, logarithms, [each for each in numeric if each.words.has(*ERROR_ROLES)], {}
            )
    for group in groups[1:]:
        spare = [column for column in numeric if all(column not in each.values() for each in effects)]
        with suppress(Unclear):
            effects.append(_best(plan, group, [each for each in spare if each.index > group[0][1].index], {}))
    plan.effects = effects
    find_baselines(plan, [column for column in plan.unused() if column in columns])


def estimate_of_roles(effect: Roles) -> Candidate:
    return next(iter(effect.items()))


def header_measure(role: str, column: HeadedColumn) -> Measure | None:
    if role in MEASURE_ROLES:
        return as_measure(role, ANY_MEASURE)
    if tokens(column.own) in _SMD_LETTERS:
        return SMD
    if named := measures_among(column.words):
        return named[0] if len(named) == 1 and (role != "estimate" or not named[0].concerns) else None
    return unlisted_measure(re.split(r"[(\[,]|\d", column.own)[0].strip())


def unlisted_measure(name: str) -> Measure | None:
    """One that its name shows to be a ratio or a difference."""
    found = _RATIO_OR_DIFFERENCE.fullmatch(name)
    vague = words(name).has("other_effect", "logarithm", "risk") or not words(name).without(
        "estimate", "difference", "filler", "method", "treated", "arm"
    )
    return other_measure(name.lower(), bool(found[1] or found[2])) if found and not vague else None


def _by_concern(columns: list[HeadedColumn]) -> list[list[Candidate]]:
    """The columns that may hold estimates. Those of risks, rates and scores are no rivals of one another."""
    candidates = [(role, column) for column in columns if (role := _estimate_role(column))]
    groups: dict[str, list[Candidate]] = {"risks": [], "rates": [], "scores": [], "": []}
    for role, column in candidates:
        measure = header_measure(role, column)
        if _cells_name_measure(column):
            groups["risks"].append((role, column))
        else:
            groups[measure.concerns if measure else ""].append((role, column))
    unnamed = groups.pop("")
    found = [group for group in groups.values() if group]
    if not found and not unnamed:
        raise Unclear.nothing()
    # "TE" beside "HR" is that same effect.
    return (
        [found[0] + [each for each in unnamed if _is_transformed(each)], *found[1:]] if found else [unnamed]
    )


def _best(plan: Plan, rivals: list[Candidate], columns: list[HeadedColumn], given: Roles) -> Roles:
    """An effect as papers print it comes before its logarithm, unless only that has limits or an error."""
    plain = [each for each in rivals if not _is_transformed(each)]
    # A ratio carries over to other baselines; a difference beside it is its result.
    plain = [each for each in plain if each[0] != "rd"] or plain
    transformed = [each for each in rivals if _is_transformed(each)]
    if len(plain) == 1 and transformed:
        with suppress(Unclear):
            effect = _with_precision(*plain[0], columns, given)
            if plain[0][1].shape == "effect" or not effect.keys().isdisjoint(("lower", "limits")):
                return effect
    if len(plain) < 2 and (
        usable := [each for each in transformed if len(_with_precision(*each, columns, given)) > 1]
    ):
        plain = usable
    rivals = plain or transformed
    if len(rivals) > 1:
        choices = listed([plan.table.option(*each) for each in rivals], "or")
        raise Unclear(Merit.INCOMPLETE, f"there are several columns of effects: add {choices}")
    role, estimate = rivals[0]
    effect = _with_precision(role, estimate, columns, given)
    if role == "o_minus_e" and "variance" not in effect:
        raise Unclear(
            Merit.INCOMPLETE, f"the variance of column {estimate} was not found: add --column variance=…"
        )
    is_mere_letters = tokens(estimate.own) in (*_SMD_LETTERS, ["te"]) or estimate.words.are("difference")
    if is_mere_letters and len(effect) == 1 and estimate.shape != "effect" and rivals[0] not in plan.chosen:
        raise Unclear.nothing()
    return effect


def _is_transformed(candidate: Candidate) -> bool:
    return candidate[0] in ("log_estimate", "o_minus_e") or candidate[1].words.has("pooling_scale")


def _is_for_pooling(effect: Roles) -> bool:
    return _is_transformed(estimate_of_roles(effect)) or not effect.keys().isdisjoint(ERROR_ROLES)


def _estimate_role(column: HeadedColumn) -> str | None:
    if _cells_name_measure(column):
        return "estimate"
    text = _without_digits(words(without_scale(column.header)))
    if column.shape == "text" or text.has("nnt") or _side_of_limit(column) or _is_interval(column):
        return None
    if text.has(*ERROR_ROLES) and not (text.has("se") and holds_spreads(column)):
        return None
    text = text.without("se")
    if text.has("o_minus_e"):
        return None if "/" in column.header else "o_minus_e"
    if tokens(column.own) in _SMD_LETTERS:
        return "smd"
    measures = [role for role in MEASURE_ROLES if text.has(role)]
    unknown = text.without(*_OF_LIMITS, "filler", "method", "lower", "upper")
    if measures in (["md"], ["smd"]):
        return (
            None
            if text.has("sd", "trait") or (text.has("baseline") and not text.has("change"))
            else measures[0]
        )
    if text.has(*CONTINUOUS, "baseline") and unknown:
        return None
    # "or" is also a conjunction.
    is_named = len(measures) == 1 and (
        not unknown or measures != ["or"] or bool(re.search("OR|dds|(?i:(log|ln).?or)", column.header))
    )
    if is_named and text.has(*NOT_PEOPLE, "description"):
        return None
    is_plain = text.has("estimate", "pooling_scale", "difference") or len(measures) > 1
    is_other = text.has(*OTHER_MEASURES) or (column.shape == "effect" and header_measure("estimate", column))
    if not (is_named or is_other or (is_plain and not unknown)):
        return None
    return "log_estimate" if text.has("logarithm") else measures[0] if is_named else "estimate"


def _with_precision(role: str, estimate: HeadedColumn, columns: list[HeadedColumn], given: Roles) -> Roles:
    """The estimate first, then its limits and errors. Those `given` by --column come before any found."""
    if estimate.words.has("se") and holds_spreads(estimate):
        return {role: estimate, "se": estimate} | given
    if estimate.shape == "effect":
        return {role: estimate} | given
    roles = _nearest_parts((role, estimate), columns)
    if "limits" in roles and "lower" not in roles and "upper" not in roles:
        # One heading over two columns.
        after = next((each for each in columns if each.index == roles["limits"].index + 1), None)
        if after and not after.own and after.shape in ("decimal", "whole"):
            roles |= {"lower": roles["limits"], "upper": after}
    if not given.keys().isdisjoint(ERROR_ROLES):
        roles = {part: column for part, column in roles.items() if part not in ERROR_ROLES}
    roles |= given
    if ("lower" in roles) != ("upper" in roles):
        missing = "upper" if "lower" in roles else "lower"
        raise Unclear(
            Merit.INCOMPLETE, f"the {missing} limit of the effect was not found: add --column {missing}=…"
        )
    return {role: estimate} | {
        part: each for part, each in roles.items() if part != "limits" or "lower" not in roles
    }


def _nearest_parts(candidate: Candidate, columns: list[HeadedColumn]) -> Roles:
    """Of several limits or errors, those that follow the estimate."""
    estimate = candidate[1]
    found: dict[str, list[HeadedColumn]] = {}
    ours = set(measures_among(estimate.words))
    for column in columns:
        part = (
            _error_role(column, estimate)
            or _side_of_limit(column)
            or ("limits" if _is_interval(column) else None)
        )
        of_other_scale = (
            part not in ERROR_ROLES and column.words.has("logarithm") and not _is_transformed(candidate)
        )
        if part and not of_other_scale and (not ours or ours.issuperset(measures_among(column.words))):
            found.setdefault(part, []).append(column)
    roles = {}
    for part, rivals in found.items():
        following = [each for each in rivals if 0 < each.index - estimate.index <= 3]
        if following or len(rivals) == 1:
            roles[part] = (following or rivals)[0]
    return roles


def _error_role(column: HeadedColumn, estimate: HeadedColumn) -> str | None:
    """Its header may have no word of its own, which would make it the error of something else."""
    text = column.words
    if re.fullmatch(r"(?i)(se|v|var)[gd]", column.own):
        return "se" if column.own.lower().startswith("se") else "variance"
    others = {word.text for word in text.without(*ERROR_ROLES, *_OF_LIMITS, "filler")}
    if column.shape == "effect" or not others <= {
        "g",
        "log rank",
        "logrank",
        *(word.text for word in estimate.words),
    }:
        return None
    return next((role for role in ERROR_ROLES if text.has(role)), None)


def _side_of_limit(column: HeadedColumn) -> str | None:
    text = _without_digits(words(without_scale(column.header)))
    if text.has("lower") == text.has("upper") or column.shape in ("text", "effect"):
        return None
    side = "lower" if text.has("lower") else "upper"
    text = Words(word for word in text if word.text != "g")
    return side if text.are(side, "method", *_OF_LIMITS) else None


def _is_interval(column: HeadedColumn) -> bool:
    own = _without_digits(words(column.own))
    return (
        column.shape != "effect"
        and own.has("limits")
        and (own.are("limits", "percent") or (own.are("limits", *_OF_LIMITS) and "(" not in column.own))
    )


def _cells_name_measure(column: HeadedColumn) -> bool:
    written = (split_effect(cell) for cell in column.sample) if column.shape == "effect" else ()
    return any(each and (any_measure_in(each.measure) or is_logarithm(each.measure)) for each in written)


def _without_digits(text: Words) -> Words:
    return Words(word for word in text if not word.text.isdecimal())
