"""The ways in which a table may give its arms: side by side or a row each, with counts, means or rates."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from nnt_xl.core.measures import IRR
from nnt_xl.evidence.options import ReadOptions
from nnt_xl.evidence.records import COUNT_FIELDS, MEAN_FIELDS, RATE_FIELDS
from nnt_xl.readers.tables.arm_names import arms_in_rows, numbered_arms
from nnt_xl.readers.tables.count_headers import Counted, count_columns, read_header
from nnt_xl.readers.tables.mean_headers import chosen_mean, mean_columns, mean_header
from nnt_xl.readers.tables.pairing import pair_arms
from nnt_xl.readers.tables.person_time import rate_columns
from nnt_xl.readers.tables.plan import Choices, Kind, Merit, Plan, Unclear
from nnt_xl.readers.tables.scales import without_scale
from nnt_xl.readers.tables.suggestions import naming_options
from nnt_xl.readers.tables.table import HeadedColumn, Table
from nnt_xl.readers.tables.vocabulary import EVENTS, NAMED_EVENTS, Words, tokens

Attempt = tuple[str, Kind, Callable[[Plan], None]]  # the layout, what is sought, and how
# The first part of each role of --column that a kind has use for.
ARM_QUANTITIES = {
    "counts": ("events", "n", "nonevents"),
    "means": ("mean", "sd", "se", "n"),
    "rates": ("events", "time"),
}
# The columns that one of a quantity displaces when it is chosen.
_RIVALS = dict.fromkeys(("total", "nonevents"), ("total", "number", "nonevents")) | dict.fromkeys(
    ("sd", "se"), ("sd", "se")
)
_WITH_NONEVENTS = ("events_treated", "nonevents_treated", "events_control", "nonevents_control")
# Programs that number their arms, and put the treated first.
_CONVENTIONS = (
    ("metafor", "counts", _WITH_NONEVENTS, "ai bi ci di"),  # first, as n1i beside them may be of means
    ("metafor", "counts", COUNT_FIELDS, "ai n1i ci n2i"),
    ("metafor", "counts", COUNT_FIELDS, "x1i n1i x2i n2i"),
    ("RevMan", "counts", COUNT_FIELDS, "events1 total1 events2 total2"),
    ("Stata", "counts", _WITH_NONEVENTS, "n11 n12 n21 n22"),
    ("Stata", "counts", _WITH_NONEVENTS, "d1 h1 d0 h0"),
    ("metafor", "means", MEAN_FIELDS, "m1i sd1i n1i m2i sd2i n2i"),
    ("RevMan", "means", MEAN_FIELDS, "mean1 sd1 total1 mean2 sd2 total2"),
    ("metafor", "rates", RATE_FIELDS, "x1i t1i x2i t2i"),
)


def choices_of(kind: Kind, choices: Choices) -> Choices:
    return [(role, column) for role, column in choices if role.partition("_")[0] in ARM_QUANTITIES[kind]]


def wants_rates(options: ReadOptions, choices: Choices) -> bool:
    return options.measure is IRR or any(role.startswith("time") for role, _ in choices)


def arm_attempts(
    kind: Kind, table: Table, free: list[HeadedColumn], options: ReadOptions, choices: Choices
) -> Iterator[Attempt]:
    chosen = choices_of(kind, choices)
    quantities = {role.partition("_")[0] for role, _ in chosen}

    def found(lenient: bool) -> list[Counted]:
        """Afresh for each attempt, which changes them."""
        if kind == "counts":
            return _with_chosen(count_columns(free, lenient), chosen)
        if kind == "means":
            return _with_chosen(mean_columns(table, free, "mean" in quantities), chosen)
        columns = _with_chosen(rate_columns(free, wants_rates(options, choices)), chosen)
        return columns if any(each.quantity == "time" for each in columns) else []

    for lenient in (False, True) if kind == "counts" else (False,):
        if not chosen:
            yield "arms", kind, partial(numbered_arms, found=found(lenient), columns=free)
        if "arm" not in dict(choices):
            yield (
                "trials",
                kind,
                partial(_side_by_side, found=partial(found, lenient), options=options, asked=bool(chosen)),
            )
        yield "arms", kind, partial(arms_in_rows, found=found(lenient), columns=free, options=options)


def by_convention(kind: Kind, table: Table, turned: bool = False) -> tuple[str, Choices]:
    """The program whose headers these are, and their roles. With `turned`, group 1 is the control."""
    columns = {"".join(tokens(without_scale(column.header))): column for column in table.columns}
    for program, its_kind, roles, written in _CONVENTIONS:
        headers, half = written.split(), len(roles) // 2
        if its_kind == kind and all(header in columns for header in headers):
            in_order = (*roles[half:], *roles[:half]) if turned else roles
            return program, [(role, columns[header]) for role, header in zip(in_order, headers, strict=True)]
    return "", []


def _with_chosen(found: list[Counted], choices: Choices) -> list[Counted]:
    """The columns that were found, with those that were chosen in place of their rivals."""
    chosen = []
    for role, column in choices:
        quantity, _, side = role.partition("_")
        quantity = "total" if quantity == "n" else quantity
        rivals = _RIVALS.get(quantity, (quantity,))
        for each in found:
            if each.side == side and each.quantity == quantity == "mean":
                each.quantity = "trait"  # its SD is still its own
        found = [each for each in found if each.side != side or each.quantity not in rivals]
        header = mean_header(column) if quantity == "mean" else read_header(column)
        counted = Counted(column, side, quantity, Words(), size=header.size if header else None, chosen=True)
        if counted.is_main and header and (header.side == side or quantity == "mean"):
            counted.rest = header.rest
        if not counted.rest and quantity == "events":
            counted.rest = Words(word for word in column.words if word.kinds.intersection(NAMED_EVENTS))
        chosen += [counted, *(chosen_mean(column, side) if quantity == "mean" else ())]
    main = [each for each in chosen if each.is_main]
    if sorted(each.side for each in main) != ["control", "treated"]:
        return chosen + found
    main[0].rest = main[1].rest = Words(word for word in main[0].rest if word in main[1].rest)
    return chosen + [each for each in found if each.side and not each.is_main]


def _side_by_side(plan: Plan, found: Callable[[], list[Counted]], options: ReadOptions, asked: bool) -> None:
    columns = found()
    if asked:
        options = replace(options, controls=())
    elif choices := _numbered_groups(plan, options):
        columns, options = _with_chosen([], choices), replace(options, controls=())
    elif sum(bool(each.quantity) for each in columns) < 2 or not (
        any(each.side and not each.letter for each in columns)
        or any(each.side == "control" for each in columns)
        or sum(each.is_main for each in columns) > 1
    ):
        raise Unclear.nothing()
    try:
        pair_arms(plan, columns, options)
    except Unclear as doubt:
        if asked and doubt.merit == Merit.UNCLEAR_ARMS:
            raise Unclear(doubt.merit, f"--column must name both arms here: {naming_options(plan)}") from None
        raise
    if "outcome" not in plan.roles and any(
        arm.size and not arm.main.words.has(*EVENTS) for arm in plan.pairings[0][:2]
    ):
        choice = plan.table.option("outcome", plan.table.columns[0])
        raise Unclear(
            Merit.INCOMPLETE, f"the rows may be outcomes or traits at baseline: if outcomes, add {choice}"
        )


def _numbered_groups(plan: Plan, options: ReadOptions) -> Choices:
    turned = "1" in options.controls and not options.many_files
    program, choices = by_convention(plan.sought, plan.table, turned)
    if choices:
        plan.numbered_control = "1" if turned else "2"
        if not turned and "2" not in options.controls:
            plan.assumptions.append(
                f"Group 1, in column {choices[0][1]}, was taken for the treated, as is usual in "
                f"{program}. If it is the control, report on this file alone, with --control 1."
            )
    return choices
