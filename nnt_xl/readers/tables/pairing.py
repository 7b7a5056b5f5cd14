"""Putting columns of counts together into arms, and arms into comparisons."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from nnt_xl.evidence.options import ReadOptions, option
from nnt_xl.readers.tables.count_headers import Counted
from nnt_xl.readers.tables.plan import MAIN_QUANTITY, ArmColumns, Merit, Pairing, Plan, Unclear
from nnt_xl.readers.tables.suggestions import naming_options
from nnt_xl.readers.tables.table import HeadedColumn, named
from nnt_xl.readers.tables.vocabulary import CONTINUOUS, NAMED_EVENTS, Words, as_written, tokens
from nnt_xl.wording.lists import listed

Names = frozenset[str]
_SIZES = ("total", "number", "time")


def pair_arms(plan: Plan, found: list[Counted], options: ReadOptions) -> None:
    """Two or more arms side by side. Words that both arms share name the outcome; the others name the arm."""
    controls = _control_columns(plan, found, options)
    others = [each for each in found if each not in controls and (each.side or each.rest)]
    if any(each.side == "treated" and each.quantity for each in others):
        others = [each for each in others if each.side]
    _find_unnamed_events(plan, controls, others)
    shared = _names(controls) & _names(others)
    ours, theirs = (_main(arm) for arm in (others, controls))
    if not ours or not theirs:
        raise _unclear(
            plan,
            Merit.INCOMPLETE if ours or theirs else Merit.NOTHING,
            f"the {plan.noun} of both arms were not found",
        )
    single = len(ours) == len(theirs) == 1
    if single and _are_different_events(ours[0], theirs[0]):
        raise _unclear(plan, Merit.UNCLEAR_COLUMNS, f"{_both(ours + theirs)} seem to count different events")
    arm_names = {each.names - shared for each in ours}
    _check_pairs(plan, ours, theirs, others, shared)
    for events in ours:
        partner = next(each for each in theirs if single or each.names & shared == events.names & shared)
        try:
            arms = (
                arm_columns(plan, events, others, "_treated"),
                arm_columns(plan, partner, controls, "_control"),
            )
        except Unclear as doubt:
            if events is ours[-1] and not plan.pairings:
                raise
            plan.doubts.append(str(doubt))
            continue
        comparison = ""
        if name := written(events, events.names - shared):
            control = written(partner, partner.names - shared) or _control_word(partner)
            if len(arm_names) > 1 or events.side != "treated":
                comparison = f"{'treatment ' if name.isdecimal() else ''}{name} versus {control}"
        plan.pairings.append(Pairing(*arms, outcome_name(events, events.names & shared), comparison))


def arm_columns(plan: Plan, events: Counted, arm: list[Counted], side: str) -> ArmColumns:
    """The columns that go with one of events or of means."""
    table = plan.table
    size_role, size_noun = ("time", "person-time") if plan.sought == "rates" else ("n", "total")
    spreads = _spreads(plan, events, arm) if plan.sought == "means" else {}
    if events.guessed:
        plan.guessed_events.append(events.column)
    if events.has_total and plan.sought == "counts":
        return ArmColumns(events.column)
    totals = _nearest(events, [each for each in arm if each.quantity in _SIZES], arm)
    if events.guessed and events.case == "n":
        totals = [each for each in totals if each.case == "N"] or totals
    if len(totals) == 1 and not totals[0].names <= events.names:
        plan.assumptions.append(
            f"Column {totals[0].column} was taken for the {size_noun} of column {events.column}."
        )
    nonevents = [each for each in arm if each.quantity == "nonevents" and each.names <= events.names]
    if len(totals) > 1 or len(nonevents) > 1:
        role, rivals = (size_role, totals) if len(totals) > 1 else ("nonevents", nonevents)
        choices = listed([table.option(role + side, each.column) for each in rivals], "or")
        raise Unclear(
            Merit.UNCLEAR_COLUMNS, f"{_both(rivals)} could each go with {events.column}: add {choices}"
        )
    if not totals and not nonevents and events.size is None:
        raise _unclear(
            plan, Merit.INCOMPLETE, f"no {size_noun} was found for the {plan.noun} in column {events.column}"
        )
    if _may_be_nonevents(events, totals):
        raise _unclear(
            plan, Merit.UNCLEAR_COLUMNS, f"column {events.column} could count events or non-events"
        )
    if totals and nonevents and nonevents[0].column.words.has("survivors"):
        nonevents = []  # people lost to follow-up are neither dead nor alive
    total, rest = (each[0].column if each else None for each in (totals, nonevents))
    if plan.sought == "rates":
        return ArmColumns(events.column, time=total)
    size = None if total or rest else events.size
    return ArmColumns(events.column, total, rest, size, sd=spreads.get("sd"), se=spreads.get("se"))


def _spreads(plan: Plan, mean: Counted, arm: list[Counted]) -> dict[str, HeadedColumn]:
    """Unlike a total, an SD or SE serves one mean only."""
    others = [each for each in arm if each.quantity in ("mean", "trait") and each is not mean]

    def fits(spread: Counted) -> bool:
        if spread.chosen:
            return not _main(others)
        claimed = any(spread.names <= other.names for other in others)
        return spread.names == mean.names or (spread.names < mean.names and not claimed)

    spreads = [each for each in arm if each.quantity in ("sd", "se")]
    fitting = [each for each in spreads if each.column is mean.column] or list(filter(fits, spreads))
    found = {each.quantity: each.column for each in fitting}
    if len(found) < len(fitting):
        raise _unclear(plan, Merit.UNCLEAR_COLUMNS, f"{_both(fitting)} could each go with {mean.column}")
    if not found:
        raise _unclear(plan, Merit.INCOMPLETE, f"no SD or SE was found for the means in column {mean.column}")
    return found


def outcome_name(events: Counted, names: Names) -> str:
    name = written(events, names if names - {"no", "dose", "mg"} else ())
    return f"outcome {name}" if name.isdecimal() else name


def written(counted: Counted, names: Iterable[str]) -> str:
    return as_written(counted.column.header, names)


def _control_columns(plan: Plan, found: list[Counted], options: ReadOptions) -> list[Counted]:
    sides = {each.side for each in found if each.quantity}
    worded = [each for each in found if each.side == "control" and ("treated" in sides or not each.letter)]
    if all(each in worded for each in _main(found)) and _main(found):
        worded = _plainest_controls(plan, worded)
    # In a batch, --control may be meant for another file.
    for name in options.controls if not (worded and options.many_files) else ():
        wanted = set(tokens(name))
        chosen = [each for each in found if wanted and wanted <= set(tokens(each.column.header)) | each.names]
        if _main(chosen) and len(_main(chosen)) < len(_main(found)):
            for each in found:
                each.side = "control" if each in chosen else ""
                each.rest = each.rest or (Words() if each in chosen else _arm_words(each))
            return chosen
    if worded and not _is_doubtful(worded, found):
        return worded
    return _controls_by_name(plan, found)


def _plainest_controls(plan: Plan, worded: list[Counted]) -> list[Counted]:
    """Where both arms have a word for control, as "Usual care" and "Tight control" do."""
    plain = [each for each in worded if not each.rest.without(*NAMED_EVENTS)]
    others = [each for each in worded if each not in plain]
    dummy = any(word.text in ("placebo", "sham") for each in others for word in each.column.words)
    if dummy or not len(_main(plain)) == len(_main(others)) > 0:
        return []
    for each in others:
        each.side = "treated"
    plan.assumptions.append(
        f"The arm of column {plain[0].column} was taken for the control. If not, use --control."
    )
    return plain


def _is_doubtful(controls: list[Counted], found: list[Counted]) -> bool:
    """ "Tight control" against "Liberal" does not name a control arm, though "Warfarin (control)" does."""
    others = [each for each in found if each not in controls]
    if any(each.side == "treated" and each.quantity for each in others):
        return False
    counts = [each for each in controls if each.quantity]
    return bool(counts) and all(
        (each.names - _names(others) or each.column.words.has("treated"))
        and not re.search(r"(?i)\(control|^control|placebo", each.column.header)
        for each in counts
    )


def _controls_by_name(plan: Plan, found: list[Counted]) -> list[Counted]:
    arms = arms_by_name(found)
    if len(arms) < 2 or len(_main(found)) < 2:
        merit = (Merit.NOTHING, Merit.INCOMPLETE, Merit.UNCLEAR_COLUMNS)[min(2, len(_main(found)))]
        raise _unclear(plan, merit, "the headers do not say which columns are of which arm")
    if len(arms) == 2:
        for name, columns in arms.items():
            negated = all(each.rest.has("negation") for each in columns) and frozenset() in arms
            if negated or (name == {"0"} and frozenset("1") in arms):
                plan.assumptions.append(
                    f"The arm of column {columns[0].column} was taken for the control. If not, use --column."
                )
                for each in columns if negated else ():
                    each.rest = Words(word for word in each.rest if word.text not in _common(found))
                return columns
    names = [written(columns[0], name or columns[0].names) for name, columns in arms.items()]
    choices = listed([option("--control", name) for name in names[::-1]], "or")
    raise Unclear(Merit.UNCLEAR_ARMS, f"the headers do not say which arm is the control: add {choices}")


def arms_by_name(found: list[Counted]) -> dict[Names, list[Counted]]:
    """The columns of each arm, by the words that tell the arms' totals apart."""
    sizes = [each for each in found if each.quantity in (*_SIZES, "nonevents") or each.has_total or each.size]
    sizes = [each for each in sizes if each.side or each.rest]
    for each in found:
        each.rest = each.rest or _arm_words(each)
    names = {each.names - _common(sizes): None for each in sizes}
    arms: dict[Names, list[Counted]] = {name: [] for name in names}
    for each in found:
        if each.rest and (fitting := [name for name in names if name <= each.names]):
            arms[max(fitting, key=len)].append(each)
    return {name: columns for name, columns in arms.items() if _main(columns)}


def _find_unnamed_events(plan: Plan, *arms: list[Counted]) -> None:
    """With no word for events anywhere, "pain_t" and "pain_c" beside their totals can be nothing else."""
    if any(map(_main, arms)) or any(column.words.has(*CONTINUOUS) for column in plan.table.columns):
        return
    shared = _names(arms[0]) & _names(arms[1])
    for each in (each for arm in arms for each in arm):
        if not each.quantity and each.names & shared and not each.rest.has("description"):
            each.quantity, each.guessed = "events", True


def _check_pairs(
    plan: Plan, ours: list[Counted], theirs: list[Counted], arm: list[Counted], shared: Names
) -> None:
    """Each column of events needs one partner, and two of one outcome need totals of their own."""
    if len(ours) == len(theirs) == 1:
        return
    for side, mine, other in (("treated", ours, theirs), ("control", theirs, ours)):
        for events in mine:
            rivals = [each for each in mine if each.names & shared == events.names & shared]
            if side == "treated" and len({each.names for each in rivals}) == len(rivals):
                sizes = {each.names - shared for each in arm if each.quantity in (*_SIZES, "nonevents")}
                if all(each.has_total or each.size or each.names - shared in sizes for each in rivals):
                    rivals = [events]
            if len(rivals) > 1 or not any(each.names & shared == events.names & shared for each in other):
                rivals = rivals if len(rivals) > 1 else mine
                choices = listed(
                    [
                        plan.table.option(f"{MAIN_QUANTITY[plan.sought]}_{side}", each.column)
                        for each in rivals
                    ],
                    "or",
                )
                raise Unclear(
                    Merit.UNCLEAR_COLUMNS, f"{_both(rivals)} could hold the {side} {plan.noun}: add {choices}"
                )


def _nearest(events: Counted, totals: list[Counted], arm: list[Counted]) -> list[Counted]:
    """The totals whose names the events share most fully; failing those, any that no other events claim."""
    if fitting := [each for each in totals if each.names <= events.names]:
        most = max(len(each.names) for each in fitting)
        return [each for each in fitting if len(each.names) == most]
    free = [each for each in totals if not any(each.names <= other.names for other in _main(arm))]
    return free if len(free) == 1 else totals if len(totals) > 1 else []


def _are_different_events(*columns: Counted) -> bool:
    first, second = (
        {
            "death" if "death" in word.kinds else word.text[:5]
            for word in each.rest
            if word.kinds.intersection(NAMED_EVENTS)
        }
        for each in columns
    )
    return bool(first and second) and first.isdisjoint(second)


def _may_be_nonevents(events: Counted, totals: list[Counted]) -> bool:
    """ "No events" with no "Events" beside it, unless the totals too use "no" for number."""
    text = events.column.words
    negated = any("negation" in word.kinds and "events" in after.kinds for word, after in pairwise(text))
    return negated and events.rest.has("negation") and not any(each.rest.has("negation") for each in totals)


def _main(columns: Iterable[Counted]) -> list[Counted]:
    return [each for each in columns if each.is_main]


def _names(columns: Iterable[Counted]) -> Names:
    return frozenset().union(*(each.names for each in columns if each.quantity or each.side))


def _common(columns: Sequence[Counted]) -> Names:
    names = [each.names for each in columns if each.rest and each.quantity]
    return frozenset.intersection(*names) if names else frozenset()


def _arm_words(counted: Counted) -> Words:
    return Words(
        word
        for word in counted.column.words
        if word.kinds & {"treated", "control"} or word.text == counted.letter
    )


def _control_word(counted: Counted) -> str:
    return written(counted, (word.text for word in _arm_words(counted))) or "control"


def _both(columns: Sequence[Counted]) -> str:
    return named(each.column for each in columns)


def _unclear(plan: Plan, merit: Merit, cause: str) -> Unclear:
    return Unclear(merit, f"{cause}: {naming_options(plan)}")
