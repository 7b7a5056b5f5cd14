"""The calls that every host must answer alike, and what `nnt_xl.functions` gives for each.

In a call a tuple of rows is a range of cells, a list of rows an array constant, and SKIP nothing between
two commas. In an answer a real error value is its code in a set, so that it never equals text.
"""

import datetime

import pytest
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from nnt_xl.cells.errors import error_code
from nnt_xl.functions.catalogue import CATALOGUE
from nnt_xl.functions.evaluate import evaluate

SKIP = object()
_TRIAL = (50, 500, 75, 500)


def cells(value):
    return tuple(map(tuple, value)) if isinstance(value, list) else ((value,),)


def column(*values):
    return tuple((value,) for value in values)


_EFFECTS = (column(0.5, 0.8, 0.7), column(0.25, 0.64, 0.5), column(1, 1, 0.98))


def _of_function(function):
    given = function.example.arguments
    in_cells = [cells(each) for each in given]
    yield "typed", given
    yield "in cells", in_cells
    yield "blank cell", [cells(None), *in_cells[1:]]
    yield "error cell", [cells("#N/A"), *in_cells[1:]]
    if function.is_rowwise:
        yield "range with bad rows", [column(given[0], None, "#DIV/0!", "many", given[0]), *in_cells[1:]]
    if (unused := len(function.arguments) - len(given)) > 0:
        yield "blank options", [*in_cells, *[cells(None)] * unused]
        yield "skipped options", [*in_cells, *[SKIP] * (unused - 1), cells(None)]


CALLS = {
    f"{name}, {label}": (name, arguments)
    for name, function in CATALOGUE.items()
    for label, arguments in _of_function(function)
    # Calc cannot tell a skipped sensitivity from one of 0, and says so.
    if (name, label) != ("NNT_SCREEN", "skipped options")
} | {
    "a skipped outcome": ("NNT_CI", (*_TRIAL, SKIP, 0.9)),
    "a skipped baseline risk": ("NNT_EFFECT_CI", ("RD", -0.05, -0.08, -0.01, SKIP, "good")),
    "a level of 0 in a cell": ("NNT_CI", (*_TRIAL, "bad", cells(0), "wald")),
    "no events": ("NNT_FROM_COUNTS", (0, 500, 75, 500)),
    "no effect, with limits": ("NNT_CI", (50, 500, 50, 500)),
    "a date": ("NNT_FROM_COUNTS", (50, cells(datetime.datetime(2026, 1, 5)), 75, 500)),
    "FALSE": ("NNT_FROM_COUNTS", (cells(False), 500, 75, 500)),
    "TRUE among numbers": ("NNT_ROUND", (column(1, True, 2.5),)),
    "a risk in words": ("NNT_FROM_OR", (0.75, cells("200 per 1000"))),
    "a row of risks": ("NNT_FROM_OR", (0.75, ((0.1, 0.2, 20),))),
    "other alphabets": ("NNT_TEXT", (8, 400, 12, 400, "bad", '5 años "五年" <&>')),
    "a rate in words": ("NNT_RATE_CI", (0.77, 0.71, 0.83, "1200 per 1000 person-years")),
    "a blank response in a range": ("NNT_SMD_CI", (0.5, 0.2, 0.8, column(0.3, None))),
    "a skipped model and baseline": ("NNT_POOL", ("SMD", *_EFFECTS, SKIP, SKIP, "good")),
    "a pooled rate": ("NNT_POOL", ("IRR", *_EFFECTS, SKIP, "1.2 per year")),
    "numbers as labels": ("NNT_SUBGROUPS", ("RR", *_EFFECTS, column(0, 0, 2.5))),
    "no arguments": ("NNT_HELP", ()),
    "why, of a range": ("NNT_WHY", ("NNT_FROM_OR", 0.75, column(0.2, 20))),
    "why, with a skip": ("NNT_WHY", ("NNT_CI", *_TRIAL, SKIP, 0.9)),
    "why, of a name alone": ("NNT_WHY", ("NNT_ROUND",)),
}


def expected(label):
    name, arguments = CALLS[label]
    result = evaluate(CATALOGUE[name], [None if each is SKIP else each for each in arguments])
    rows = result if isinstance(result, list) else [[result]]
    return [[_comparable(cell) for cell in row] for row in rows]


def _comparable(cell):
    if isinstance(cell, str):
        return {code} if (code := error_code(cell)) else cell
    return pytest.approx(cell, rel=1e-12, abs=1e-300)


def _written(argument, sheet):
    if argument is SKIP:
        return ""
    if isinstance(argument, tuple):
        top = sheet.max_row + 1
        for row, values in enumerate(argument, top):
            for number, value in enumerate(values, 1):
                sheet.cell(row, number, value)
        return f"Data!A{top}:{get_column_letter(len(argument[0]))}{top + len(argument) - 1}"
    if isinstance(argument, list):
        return "{" + ";".join(",".join(_written(cell, sheet) for cell in row) for row in argument) + "}"
    return '"' + argument.replace('"', '""') + '"' if isinstance(argument, str) else str(argument)


def write_calls(workbook):
    """Each call as an array formula on a sheet "Calls". Returns the range of each."""
    data, sheet = workbook.create_sheet("Data"), workbook.create_sheet("Calls")
    areas, top = {}, 1
    for label, (name, arguments) in CALLS.items():
        rows = expected(label)
        areas[label] = f"A{top}:{get_column_letter(len(rows[0]))}{top + len(rows) - 1}"
        formula = f"={name}({','.join(_written(each, data) for each in arguments)})"
        sheet[f"A{top}"] = ArrayFormula(areas[label], formula) if len(rows) * len(rows[0]) > 1 else formula
        top += len(rows)
    return areas


def shown(sheet, area):
    """The values in a range of a workbook that openpyxl has read with `data_only`."""
    return [
        [{cell.value} if cell.data_type == "e" else "" if cell.value is None else cell.value for cell in row]
        for row in sheet[area if ":" in area else f"{area}:{area}"]
    ]
