"""Choosing the header of a table and the roles of its columns."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial

from nnt_xl.evidence.options import ReadOptions
from nnt_xl.readers.tables.arm_planning import Attempt, arm_attempts, by_convention, choices_of, wants_rates
from nnt_xl.readers.tables.count_headers import count_columns
from nnt_xl.readers.tables.describing import bare, describe, diagnostic_roles
from nnt_xl.readers.tables.effect_columns import ESTIMATE_ROLES, estimate_of_roles, find_effects
from nnt_xl.readers.tables.effect_context import find_arms_of_effects
from nnt_xl.readers.tables.misfits import misfit, unknown_layout
from nnt_xl.readers.tables.mixing import unexplained_spreads, with_means
from nnt_xl.readers.tables.pairing import arm_columns
from nnt_xl.readers.tables.person_time import time_columns
from nnt_xl.readers.tables.plan import DIAGNOSTIC_ROLES, Choices, Merit, Plan, Roles, Unclear
from nnt_xl.readers.tables.scales import find_scale
from nnt_xl.readers.tables.table import Block, HeadedColumn, Table, named
from nnt_xl.readers.tables.vocabulary import RISK_ROLES, tokens

_DESCRIPTIONS = (
    "label",
    "year",
    "outcome",
    "direction",
    "horizon",
    "comparison",
    "subgroup",
    "test",
    "ignore",
)
_SINGLE_ROLES = (
    *_DESCRIPTIONS[:-1],
    *DIAGNOSTIC_ROLES,
    "arm",
    "unit",
    "treatment",
    "comparator",
    "measure",
    "nnt",
)
# The effects that a row which sums several studies gives in place of its arms.
_POOLED_ROLES = {
    "counts": (*RISK_ROLES, "estimate"),
    "means": ("md", "smd", "estimate"),
    "rates": ("irr", "estimate"),
}


def plan_for(block: Block, options: ReadOptions, shared: bool) -> tuple[Table, Plan | Unclear]:
    """The best reading. With `shared`, a column letter in the options may be meant for another table."""
    if shared and options.columns:
        _, plan = _best(block, options, lambda table: chosen_columns(table, options, letters=False))
        if isinstance(plan, Plan):
            return _with_spare_letters(plan, options)
    return _best(block, options, lambda table: chosen_columns(table, options))


def chosen_columns(table: Table, options: ReadOptions, letters: bool = True) -> Choices:
    """The columns that --column names: by header, else by a header much like it, else by letter."""
    choices = []
    for role, wanted in options.columns:
        tests: list[Callable[[HeadedColumn, str], bool]] = [
            lambda column, text: column.header == text,
            lambda column, text: tokens(column.header) == tokens(text) != [],
            lambda column, text: letters and column.letter == text.upper(),
            lambda column, text: tokens(column.own) == tokens(text) != [],
        ]
        for test in tests:
            if len(found := [column for column in table.columns if test(column, wanted.strip())]) == 1:
                choices.append((role, found[0]))
                break
    return choices


def _with_spare_letters(plan: Plan, options: ReadOptions) -> tuple[Table, Plan | Unclear]:
    """A table that its headers settle takes letters only to describe columns that it had no use for."""
    table, taken = plan.table, plan.taken()
    by_header = chosen_columns(table, options, letters=False)
    by_letter = [choice for choice in chosen_columns(table, options) if choice not in by_header + taken]
    used = {column for role, column in taken if role != "follow_up"}
    spare = [(role, column) for role, column in by_letter if role in _DESCRIPTIONS and column not in used]
    result = _plan(table, options, by_header + spare) if spare else plan
    if len(spare) < len(by_letter) and isinstance(result, Plan):
        result.assumptions.append(
            "The headers here are clear, so column letters in --column were taken to be meant for "
            "another table. To override these headers, give --column the header."
        )
    return table, result


def _best(
    block: Block, options: ReadOptions, choose: Callable[[Table], Choices]
) -> tuple[Table, Plan | Unclear]:
    results: list[tuple[int, Merit, int, int, Table, Plan | Unclear]] = []
    for table in block.readings():
        choices = choose(table)
        if results and not table.header_rows:
            break  # letters have been tried under each header
        result = _plan(table, options, choices)
        # A first row of faulty cells may pass for a line of the header, which then explains fewer columns.
        explained = len(result.taken()) if isinstance(result, Plan) else 0
        results.append((-len(choices), _merit(result), -explained, len(results), table, result))
        if results[-1][:2] == (-len(options.columns), Merit.COUNTS):
            break
    chosen, *_, table, result = min(results)
    if not chosen:
        readable = isinstance(result, Plan)
        for other in [table] if readable else [each for *_, each, _ in results if each.header_rows]:
            if doubt := misfit(other, readable):
                return other, doubt
    return table, result


def _merit(result: Plan | Unclear) -> Merit:
    if isinstance(result, Unclear):
        return result.merit
    return Merit.EFFECTS if result.layout == "effects" else Merit.COUNTS


def _plan(table: Table, options: ReadOptions, choices: Choices) -> Plan | Unclear:
    given = [column for role, column in choices if role != "ignore"]
    if twice := next((column for column in given if given.count(column) > 1), None):
        return Unclear(Merit.UNCLEAR_ARMS, f"--column gives column {twice} two roles: correct one of them")
    free = [column for column in table.columns if column not in {column for _, column in choices}]
    roles = describe(free) | {role: column for role, column in choices if role in _SINGLE_ROLES}
    free = [column for column in free if column not in roles.values()]
    best = _first_to_fit(_attempts(table, free, options, choices), table, roles, choices)
    if _has_arms(choices):
        means = _first_to_fit(arm_attempts("means", table, free, options, choices), table, roles, choices)
        if _merit(means) >= Merit.INCOMPLETE:
            means = unexplained_spreads(table, free) or means
        best = with_means(best, means, free)
    if isinstance(best, Plan):
        return _completed(best, free, options)
    return unknown_layout(table) if best.merit == Merit.NOTHING else best


def _first_to_fit(
    attempts: Iterable[Attempt], table: Table, roles: Roles, choices: Choices
) -> Plan | Unclear:
    results: list[Plan | Unclear] = []
    for layout, kind, attempt in attempts:
        plan = Plan(table, dict(roles), kind, choices, layout=layout)
        try:
            attempt(plan)
        except Unclear as doubt:
            results.append(doubt)
        else:
            results.append(plan)
            break
    return min(results, key=_merit)


def _has_arms(choices: Choices) -> bool:
    """Not if an effect was chosen, with at most its error and the sizes of its arms."""
    asked = {role.partition("_")[0] for role, _ in choices}
    return dict(choices).keys().isdisjoint(ESTIMATE_ROLES) or not asked.isdisjoint(
        ("events", "nonevents", "mean")
    )


def _attempts(
    table: Table, free: list[HeadedColumn], options: ReadOptions, choices: Choices
) -> Iterator[Attempt]:
    if not choices_of("counts", choices):
        yield "diagnostic", "counts", partial(_diagnostic, columns=free)
    if _has_arms(choices):
        counts, rates = (arm_attempts(kind, table, free, options, choices) for kind in ("counts", "rates"))
        for attempts in (rates, counts) if wants_rates(options, choices) else (counts, rates):
            yield from attempts
    yield "effects", "counts", partial(find_effects, columns=free, options=options)


def _diagnostic(plan: Plan, columns: list[HeadedColumn]) -> None:
    claims = diagnostic_roles(columns) | {
        role: [plan.roles[role]] for role in DIAGNOSTIC_ROLES if role in plan.roles
    }
    if sum(map(bool, claims.values())) < 3:
        raise Unclear.nothing()
    for role, rivals in claims.items():
        if len(rivals) != 1:
            choices = " or ".join(plan.table.option(role, each) for each in rivals) or f"--column {role}=…"
            raise Unclear(
                Merit.UNCLEAR_ARMS, f"this diagnostic table needs one column for {role}: add {choices}"
            )
        plan.roles[role] = rivals[0]
    tests = [
        column for column in columns if column.shape == "text" and bare(column).are("test", "identifier")
    ]
    if tests:
        plan.roles.setdefault("test", tests[0])


def _completed(plan: Plan, free: list[HeadedColumn], options: ReadOptions) -> Plan:
    """With the effect that the file gives beside its arms, and with a label."""
    if plan.layout == "trials":
        arms = {column for _, column in plan.arm_roles()}
        with suppress(Unclear):
            find_effects(plan, [column for column in free if column not in arms], options)
        sums_studies = "studies" in plan.roles and len({each.kind for each in plan.pairings}) == len(
            plan.pairings
        )
        if (
            sums_studies
            and plan.effects
            and estimate_of_roles(plan.effects[0])[0] in _POOLED_ROLES[plan.sought]
        ):
            plan.layout = "effects"
            plan.assumptions.append("Each row sums several studies, so its pooled effect was used.")
    if plan.layout == "effects" and not plan.baselines:
        _find_baseline_counts(plan, free)
    if plan.kinds() - {"counts"} or any(_may_be_of_scores(plan, each) for each in plan.effects):
        find_scale(plan, [column for column in plan.unused() if column in free])
    if plan.layout != "effects" and "counts" in plan.kinds():
        _point_out_person_time(plan, free)
    spare = [column for column in plan.unused() if column in free and column.shape == "text"]
    leading = spare and ("outcome" not in plan.roles or spare[0].index < plan.roles["outcome"].index)
    if leading and (plan.layout != "arms" or len(plan.table.block.data) > 2):
        plan.roles.setdefault("label", spare[0])
    if plan.layout == "effects":
        find_arms_of_effects(plan, free)
    return plan


def _may_be_of_scores(plan: Plan, effect: Roles) -> bool:
    return plan.layout == "effects" and estimate_of_roles(effect)[0] in _POOLED_ROLES["means"]


def _point_out_person_time(plan: Plan, free: list[HeadedColumn]) -> None:
    times = [each.column for each in time_columns(free) if each.side or each.column.words.has("person_time")]
    times = times or [
        column for role, column in by_convention("rates", plan.table)[1] if role.startswith("time")
    ]
    if len(times) >= (2 if plan.pairings else 1):
        plan.assumptions.append(
            f"Events were read as numbers of people. "
            f"For rates, from the person-time in {named(times)}, add --measure IRR."
        )


def _find_baseline_counts(plan: Plan, free: list[HeadedColumn]) -> None:
    arm = [each for each in count_columns(free, lenient=False) if each.side == "control"]
    events = [each for each in arm if each.quantity == "events"]
    if plan.pairings:
        plan.baseline_counts = next((each.control for each in plan.pairings if each.kind != "means"), None)
    elif len(events) == 1:
        with suppress(Unclear):
            plan.baseline_counts = arm_columns(plan, events[0], arm, "_control")
    if plan.baseline_counts:
        plan.assumptions.append("The control counts gave the baseline risk. For another, add --baseline.")
