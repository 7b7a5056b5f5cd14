"""The tables of one outcome: its studies under their subgroups, and a score's responders."""

import math
from collections.abc import Iterator

import numpy as np

from nnt_xl.analysis.baselines import BY_IMPORTANT_DIFFERENCE
from nnt_xl.analysis.findings import OutcomeFindings
from nnt_xl.analysis.results import Results, grouped
from nnt_xl.analysis.statements import across_responses
from nnt_xl.report.document import Block, Cell, ColumnTitle, Paragraph, Row, Table, row_of
from nnt_xl.report.sections.allowance import MOST_ROWS_IN_TABLE, left_out
from nnt_xl.report.sections.cells import ResultCells, label_of, result_cells, result_columns
from nnt_xl.report.sections.prediction import prediction_cells
from nnt_xl.report.sections.summary import MOST_ROWS_AN_OUTCOME
from nnt_xl.wording.estimates import percent_text
from nnt_xl.wording.lists import counted
from nnt_xl.wording.rates import PERSON_TIME
from nnt_xl.wording.text import joined, shortened

OTHER_STUDIES = "In no subgroup"


def outcome_tables(found: OutcomeFindings, results: Results) -> list[Block]:
    is_score = found.plan.measure.concerns == "scores"
    studies = found.study_rows if is_score else found.trials + found.effects
    shown = results.take(studies[:MOST_ROWS_IN_TABLE] + found.subtotals[:MOST_ROWS_IN_TABLE] + found.pooled)
    blocks: list[Block] = [_study_table(found, shown)]
    blocks += left_out(len(studies), MOST_ROWS_IN_TABLE, "trial" if found.trials else "row")
    return blocks + (_responders(found, results) if is_score else [])


def _study_table(found: OutcomeFindings, shown: Results) -> Table:
    """Columns that would be empty, or would only repeat the effect, are left out."""
    is_score = found.plan.measure.concerns == "scores"
    absolute = not is_score and not np.isnan(shown.rd).all()
    kept = 5 if absolute else 3 if found.trials else 1
    cells, rows = result_cells(shown), list[Row]()
    seen = set()
    for band, positions in _by_subgroup(shown, bool(found.subtotals)):
        rows += [row_of(shortened(band, 300), style="band")] if band else []
        for at in positions:
            if not shown.is_total[at]:
                own = _with_arms(cells[at], shown, at)
                rows.append(row_of(_study_name(found, shown, at), *own[:kept]))
            elif absolute or shown.subgroup[at] not in seen:
                seen.add(shown.subgroup[at])
                total = cells[at] if absolute else cells[at]._replace(control=Cell(""), treated=Cell(""))
                rows.append(_total_row(shown, at, total, kept))
                rows += _prediction_rows(shown, at, kept)
    columns = [
        ColumnTitle("Trial" if found.trials else "Study or group", 20),
        *result_columns(shown)[:kept],
    ]
    if is_score and found.trials:
        columns[2:] = [column._replace(note="mean (SD)") for column in columns[2:]]
    return Table(columns, rows)


def _by_subgroup(shown: Results, has_subtotals: bool) -> Iterator[tuple[str, list[int]]]:
    """The rows under each heading, and last the totals under none."""
    totals = shown.is_total & (shown.subgroup == "")
    names = (
        None if total else name * has_subtotals for total, name in zip(totals, shown.subgroup, strict=True)
    )
    for name, positions in grouped(names).items():
        if name is not None:
            yield name or OTHER_STUDIES * has_subtotals, positions
    if totals.any():
        yield "All subgroups" * has_subtotals, np.flatnonzero(totals).tolist()


def _study_name(found: OutcomeFindings, shown: Results, at: int) -> Cell:
    horizon, people = shown.horizon[at], shown.participants[at]
    notes = (
        shortened(horizon, 60) if horizon != found.outcome.horizon else "",
        "" if math.isnan(people) else counted(people, "person", "people"),
    )
    return Cell(label_of(shown, at, bare=bool(found.subtotals or found.outcome.subgroup)), joined(*notes))


def _total_row(shown: Results, at: int, cells: ResultCells, columns: int) -> Row:
    if not shown.subgroup[at]:
        name = label_of(shown, at) if columns == len(cells) else "Pooled"
        return row_of(name, *cells[:columns], style="total")
    spread = "" if math.isnan(shown.i2[at]) else f"I² = {shown.i2[at]:.0f}%"
    size = Cell("Subtotal", joined(counted(shown.studies[at], "study", "studies"), spread))
    if cells.control.text:
        cells = cells._replace(
            control=cells.control._replace(note=joined(cells.control.note, shown.baseline[at]))
        )
    return row_of(size, *cells[:columns], style="subtotal")


def _with_arms(cells: ResultCells, shown: Results, at: int) -> ResultCells:
    """With the data of its arms in place of their risks, where it has them."""
    arms = {side: _arm_cell(shown, at, side) for side in ("control", "treated")}
    return cells._replace(**{side: cell for side, cell in arms.items() if cell})


def _arm_cell(shown: Results, at: int, side: str) -> Cell | None:
    events, size, mean, sd, time = (
        getattr(shown, f"{name}_{side}")[at] for name in ("events", "n", "mean", "sd", "time")
    )
    if not math.isnan(mean):
        return Cell(f"{mean:,.5g} ({sd:,.4g})".replace("-", "−"), counted(size, "person", "people"))
    if not math.isnan(time):
        return Cell(counted(events, "event"), f"in {time:,.{int(time < 100)}f} {PERSON_TIME}")
    if not math.isnan(size):
        return Cell(f"{events:,.0f} of {size:,.0f}", percent_text(getattr(shown, f"{side}_risk")[at]))
    return None


def _prediction_rows(shown: Results, at: int, columns: int) -> list[Row]:
    if shown.subgroup[at] or math.isnan(shown.prediction_lower[at]):
        return []
    return [
        row_of(Cell("In a new setting", "prediction interval"), *prediction_cells(shown.take([at]))[:columns])
    ]


def _responders(found: OutcomeFindings, results: Results) -> list[Block]:
    """At the control responses given, or else across them all."""
    answers = results.take(found.headline[:MOST_ROWS_AN_OUTCOME])
    parts = results.take(found.subtotals[:MOST_ROWS_IN_TABLE] if found.pooled else [])
    is_spread = len(answers) == 1 and not math.isnan(answers.nnt_least[0])
    if not is_spread and np.isnan(answers.rd).all() and np.isnan(answers.nnt_least).all():
        return []
    rows: list[Row] = []
    if is_spread:
        for cells in result_cells(across_responses(answers)):
            name = Cell("" if rows else _answer_name(answers, 0))
            rows.append(row_of(name, *cells[1:], style="continued" if rows else "plain"))
    for each in (parts,) if is_spread else (answers, parts):
        for at, cells in enumerate(result_cells(each)):
            rows.append(row_of(_answer_name(each, at), *cells[1:]))
            if not math.isnan(each.prediction_rd_lower[at]) and not each.subgroup[at]:
                name = Cell("In a new setting", "prediction interval")
                rows.append(row_of(name, *prediction_cells(each.take([at]))[1:]))
    table = Table([ColumnTitle("Responders", 20), *result_columns(answers)[1:]], rows)
    return [table, Paragraph(_responder_note(answers), "note")]


def _answer_name(rows: Results, at: int) -> str:
    return (
        shortened(rows.subgroup[at], 200) if rows.is_total[at] and rows.subgroup[at] else label_of(rows, at)
    )


def _responder_note(answers: Results) -> str:
    scale = "" if answers.sd[0] == 1 else f"The difference is standardised by an SD of {answers.sd[0]:,.4g}. "
    if answers.baseline[0] == BY_IMPORTANT_DIFFERENCE:
        return (
            f"{scale}A responder is someone whose score is better than the controls' mean by the minimal "
            "important difference (MID) or more. For another share of controls, add --response."
        )
    if np.isnan(answers.control_risk).all():
        return (
            f"{scale}No control response was given, so none is chosen. For one NNT, add --response or --mid."
        )
    return f"{scale}Responders are estimated from the means, not counted."
