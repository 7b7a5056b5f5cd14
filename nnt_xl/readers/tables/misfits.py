"""Tables that must give no numbers, and what to tell their authors."""

from nnt_xl.evidence.records import MEAN_FIELDS
from nnt_xl.readers.tables.cells import name_of
from nnt_xl.readers.tables.mean_headers import NOT_A_MEAN, median_columns
from nnt_xl.readers.tables.plan import DIAGNOSTIC_ROLES, Merit, Unclear
from nnt_xl.readers.tables.suggestions import four_options, likely_counts, to_name
from nnt_xl.readers.tables.table import Table, named
from nnt_xl.readers.tables.vocabulary import (
    EVENTS,
    MEASURE_ROLES,
    NOT_PEOPLE,
    QUANTITIES,
    Words,
    words,
)

_TOTALS = ("total", "number", "nonevents", "negation")
_SIDES = ("treated", "control")


def misfit(table: Table, readable: bool) -> Unclear | None:
    """A layout that no option puts right. If the columns are `readable`, it takes more to show that."""
    if _runs_across(table, readable):
        message = (
            "the studies or arms run across the columns here, but must run down the sheet: "
            "copy the table, and use Paste Special with Transpose on a new sheet"
        )
    elif _is_several_tables(table, readable):
        message = "there are tables side by side here: put them below one another, or on a sheet each"
    elif _is_case_control(table):
        message = (
            "these are the counts of case-control studies, which give no risks: "
            "give each odds ratio with its limits, and a baseline risk"
        )
    else:
        return None
    return Unclear(Merit.INCOMPLETE, message)


def unknown_layout(table: Table) -> Unclear:
    """Why a table with no known layout gives nothing."""
    numeric = [column for column in table.columns if column.shape not in ("", "text")]
    if medians := median_columns(table.columns, by_arm=False):
        return Unclear(Merit.INCOMPLETE, f"there are medians in {named(medians)}, but {NOT_A_MEAN}")
    if errors := [column for column in numeric if words(column.own).are("se", "logarithm", "pooling_scale")]:
        return Unclear(
            Merit.INCOMPLETE,
            f"no effect was found for the standard errors in column {errors[0]}: name it with "
            "--column estimate=…, or with --column log_estimate=… if it is the logarithm of a ratio",
        )
    if any(
        each.words.has("sd") or (each.words.has("mean") and not each.words.has(*NOT_PEOPLE))
        for each in table.columns
    ):
        return Unclear.nothing(
            "no outcome with a mean and an SD or SE in each arm, and means of age or at baseline are none; "
            f"if there is one, {to_name(MEAN_FIELDS)}"
        )
    if others := [column for column in numeric if column.words.has("other_effect")]:
        return Unclear(
            Merit.INCOMPLETE,
            f"the effect in column {others[0]} is not of a kind that is read: give an RR, OR, HR or RD. "
            "A relative reduction of 25% is an RR of 0.75, and an absolute one of 5% is an RD of -5%",
        )
    rates = [column for column in table.columns if column.shape and column.words.has("percent", "risk")]
    rates = [column for column in rates if not column.words.has("description", *NOT_PEOPLE, "limits")]
    if any(column.words.has("control") for column in rates):
        return Unclear(
            Merit.INCOMPLETE, f"there are rates, not counts, in {named(rates)}: add the numbers of people"
        )
    if not likely_counts(table):
        return Unclear.nothing()
    cause = (
        "the headers are not known" if table.header_rows else "there is no header to say which column is what"
    )
    return Unclear(Merit.INCOMPLETE, f"{cause}: {four_options(table)}")


def _runs_across(table: Table, readable: bool) -> bool:
    """Whether the names of the rows are what headers should be."""
    first, *others = table.columns
    if first.shape != "text" or any(column.words.has(*QUANTITIES) for column in others):
        return False
    names = [words(name_of(cell)) for cell in first.sample]
    if not any(column.words.has(*_SIDES) for column in others) and all(
        any(name.has(side) and name.has(*QUANTITIES) for name in names) for side in _SIDES
    ):
        return True
    return not readable and (
        (any(name.has(*EVENTS) for name in names) and any(map(_gives_a_total, names)))
        or all(any(name.are(role) for name in names) for role in DIAGNOSTIC_ROLES)
        or all(any(name.has(*kinds) for name in names) for kinds in (MEASURE_ROLES, ["lower"], ["upper"]))
    )


def _gives_a_total(name: Words) -> bool:
    return any(name.are(kind, "number", "arm", "events", *_SIDES) for kind in _TOTALS)


def _is_several_tables(table: Table, readable: bool) -> bool:
    """Two columns of studies under one heading, with counts between them and after them."""
    labels = [column for column in table.columns if column.shape == "text" and words(column.own).are("label")]
    counts = [column.index for column in table.columns if column.shape in ("whole", "fraction")]
    return any(
        other.own == labels[0].own
        and any(labels[0].index < index < other.index < counts[-1] for index in counts)
        and (not readable or other.sample != labels[0].sample)
        for other in labels[1:]
    )


def _is_case_control(table: Table) -> bool:
    exposures = [column.words for column in table.columns if column.shape and column.words.has("exposure")]
    return {"cases", "controls"} <= {word.text for text in exposures for word in text}
