"""Tables that may hold means beside their counts or effects."""

from nnt_xl.readers.tables.count_headers import count_columns
from nnt_xl.readers.tables.mean_headers import holds_spreads, is_trait, may_be_trait
from nnt_xl.readers.tables.plan import ArmColumns, Merit, Plan, Unclear
from nnt_xl.readers.tables.table import HeadedColumn, Table, named


def with_means(other: Plan | Unclear, means: Plan | Unclear, free: list[HeadedColumn]) -> Plan | Unclear:
    """One reading from that of a table's means and that of all else."""
    has_events = any(each.is_main and not each.guessed for each in count_columns(free, lenient=False))
    if isinstance(means, Unclear):
        if isinstance(other, Plan):
            asked = any(role.startswith(("mean", "sd")) for role, _ in other.chosen)
            other.doubts += [str(means)] if asked or means.merit <= Merit.UNCLEAR_COLUMNS else []
            return other
        return other if means.merit == Merit.NOTHING or (has_events and other.merit <= means.merit) else means
    if isinstance(other, Unclear):
        means.doubts += [str(other)] if has_events and other.merit < Merit.NOTHING else []
        return means
    ours = {column for _, column in means.arm_roles()}
    if any(arm.main in ours for _, arm in other.arms()):
        return means  # what passed for events is a mean or a size
    if other.layout != "effects" or other.estimates_of_events():
        _question_traits(means)
    if not means.arms() or other.layout not in ("effects", means.layout):
        other.doubts += means.doubts
        return other
    if other.layout == "effects":
        return means  # which then reads the effects beside them
    other.pairings += means.pairings
    other.named_arms += means.named_arms
    other.assumptions += means.assumptions
    other.doubts += means.doubts
    return other


def unexplained_spreads(table: Table, free: list[HeadedColumn]) -> Unclear | None:
    """Cells such as 12.3 ± 4.5, under headers that do not say what the second number is."""
    columns = [
        column
        for column in free
        if (column.words.has("mean") or any("±" in str(cell) for cell in column.sample))
        and not column.words.has("sd", "se", "median", "quantile", "limits")
        and not is_trait(column.words)
        and holds_spreads(column)
    ]
    if len(columns) not in (1, 2):
        return None
    roles = ["mean"] if len(columns) == 1 else ["mean_treated", "mean_control"]
    columns.sort(key=lambda column: column.words.has("control"))
    options = " ".join(map(table.option, roles, columns))
    return Unclear(
        Merit.INCOMPLETE,
        f"nothing says whether the second numbers in {named(columns)} are SDs or SEs. If SEs, head them "
        f'"mean (SE)". If SDs, check the arms and add {options}',
    )


def _question_traits(plan: Plan) -> None:
    """Beside events, a mean BMI may well describe the people. Any other mean is read, with a word on that."""
    chosen = {column for _, column in plan.chosen}

    def is_kept(name: str, *arms: tuple[str, ArmColumns]) -> bool:
        columns = [arm.main for _, arm in arms]
        if not name or chosen.issuperset(columns):
            return True
        ignore = " ".join(plan.table.option("ignore", column) for column in columns)
        if not may_be_trait(columns[0].words):
            plan.assumptions.append(
                f"The means in {named(columns)} were read as an outcome. "
                f"If they are of the baseline, add {ignore}."
            )
            return True
        read = " ".join(
            plan.table.option(*each)
            for side, arm in arms
            for each in arm.roles(side)
            if each[0] != f"n{side}"
        )
        plan.doubts.append(
            f"the means in {named(columns)} may be an outcome or describe the people at baseline. "
            f"If an outcome, add {read}. If not, add {ignore}"
        )
        return False

    plan.pairings = [
        each
        for each in plan.pairings
        if is_kept(each.outcome, ("_treated", each.treated), ("_control", each.control))
    ]
    plan.named_arms = [each for each in plan.named_arms if is_kept(each.outcome, ("", each.columns))]
