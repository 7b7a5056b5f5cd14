"""Reading every table of every sheet."""

from nnt_xl.evidence.options import ReadOptions, option
from nnt_xl.evidence.reading import Evidence, Problem
from nnt_xl.readers.account import Account
from nnt_xl.readers.formats.sheet import Sheet
from nnt_xl.readers.tables.body import Body
from nnt_xl.readers.tables.describing import marks_exclusions
from nnt_xl.readers.tables.diagnostic import read_diagnostic
from nnt_xl.readers.tables.effects import read_effects
from nnt_xl.readers.tables.mean_headers import NOT_A_MEAN, median_columns
from nnt_xl.readers.tables.named_arms import read_named_arms
from nnt_xl.readers.tables.plan import NO_TABLE, Merit, Plan, Unclear
from nnt_xl.readers.tables.planning import chosen_columns, plan_for
from nnt_xl.readers.tables.table import Table, find_blocks, lone_text, named
from nnt_xl.readers.tables.trials import read_pairings
from nnt_xl.readers.tables.vocabulary import NAMED_EVENTS, words

Reading = tuple[Table, Plan | Unclear]
_LAYOUTS = {"trials": "a row each", "arms": "from their arms", "effects": "", "diagnostic": ""}
_SHOWN_AS = {"follow_up": "horizon", "nnh": "nnt", "studies": "number of studies"}


def read_tables(sheets: list[Sheet], file: str, options: ReadOptions, evidence: Evidence) -> None:
    blocks = [find_blocks(sheet) for sheet in sheets]
    shared = options.many_files or sum(map(len, blocks)) > 1
    readings = [[plan_for(block, options, shared) for block in each] for each in blocks]
    with_results = sum(any(isinstance(plan, Plan) for _, plan in each) for each in readings)
    for sheet, tables in zip(sheets, readings, strict=True):
        account = Account(file, sheet.name, options)
        account.assume(*sheet.notes)
        _read_sheet(tables, account, _outcome_of(sheet.name, with_results > 1), evidence)
    if not options.many_files:
        _check_choices([table for each in readings for table, _ in each], file, options, evidence)


def _read_sheet(tables: list[Reading], account: Account, name: str, evidence: Evidence) -> None:
    plans = [plan for _, plan in tables if isinstance(plan, Plan)]
    reason = NO_TABLE
    for at, (table, plan) in enumerate(tables):
        if isinstance(plan, Plan):
            end = _top(tables[at + 1][0]) if at + 1 < len(tables) else len(table.sheet.rows)
            title = "" if table.title_row is None else lone_text(table.sheet.rows[table.title_row])
            if len(plans) > 1:
                key = f"row {table.sheet.row_numbers[table.start]}"
                _read_table(Body(plan, end, account, title or name, key), title or name)
            else:
                names_event = len(words(title)) < 5 and words(title).has(*NAMED_EVENTS)
                _read_table(Body(plan, end, account, title if names_event else name, ""), name)
        elif plan.merit < Merit.NOTHING:
            account.refuse(table.place, str(plan))
        else:
            reason = str(plan)
            for index in table.block.data if plans else ():
                account.skip(table.sheet.row_numbers[index], reason)
    layouts = {_LAYOUTS[plan.layout] if len(plan.pairings) < 2 else "" for plan in plans}
    account.close(
        evidence, layouts.pop() if len(layouts) == 1 else "", "no results in its table" if plans else reason
    )


def _account_for_columns(plan: Plan, account: Account) -> None:
    taken = sorted(plan.taken(), key=lambda each: each[1].index)
    for role, column in taken:
        account.took(_SHOWN_AS.get(role, role), column.letter, column.header)
    for pairing in plan.pairings:
        account.controls[plan.numbered_control or pairing.control.main.header] = None
    if unused := plan.unused():
        account.leave_out(f"Not used: {named(unused)}.")
    # Beside a hazard ratio, medians are of the same outcome.
    of_times = any("hr" in effect for effect in (*plan.effects, plan.fallback))
    if not of_times and (medians := median_columns(unused, by_arm=plan.layout == "arms")):
        account.omit(f"The medians in {named(medians)}", NOT_A_MEAN)
    if marks := [column for column in unused if marks_exclusions(column)]:
        account.assume(f"All rows were read, whatever {named(marks)} says. Delete those that must not count.")
    account.assume(*plan.assumptions)
    if guessed := {column for _, column in taken}.intersection(plan.guessed_events):
        account.assume(
            f"Events were taken from {named(guessed)}, whose headers do not say so in words. "
            "If that is wrong, name the right columns with --column."
        )
    for doubt in plan.doubts:
        account.refuse(plan.table.place, doubt)


def _read_table(body: Body, name: str) -> None:
    plan = body.plan
    _account_for_columns(plan, body.account)
    if not body.rows:
        return
    if plan.layout == "trials":
        read_pairings(body)
    elif plan.layout == "arms":
        read_named_arms(body)
    elif plan.layout == "effects":
        read_effects(body, range(len(body.rows)))
    else:
        read_diagnostic(body, name)
    body.point_out_welcome_events()


def _top(table: Table) -> int:
    if table.title_row is not None:
        return table.title_row
    return table.header_rows[0] if table.header_rows else table.start


def _outcome_of(sheet: str, one_of_several: bool) -> str:
    """The name of a sheet is that of its outcome if it sounds like one, or must tell sheets apart."""
    text = words(sheet)
    telling = any(not word.text.isdecimal() for word in text.without("container", "label", "filler"))
    return sheet if text.has(*NAMED_EVENTS) or (one_of_several and telling) else ""


def _check_choices(tables: list[Table], file: str, options: ReadOptions, evidence: Evidence) -> None:
    for choice in options.columns:
        alone = ReadOptions(columns=(choice,))
        if not any(chosen_columns(table, alone) for table in tables):
            message = f"{option('--column', '='.join(choice))} fits no column, or several: give its letter"
            evidence.problems.append(Problem(file, "", "", message))
