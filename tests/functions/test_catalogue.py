import re

import pytest

from nnt_xl import udfs
from nnt_xl.functions.catalogue import CATALOGUE
from tests.support.cells import call, close, row
from tests.support.shared import SHARED, needs_shared


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=lambda function: function.name)
def test_example_gives_its_declared_result(function):
    result = getattr(udfs, function.name)(*function.example.arguments)
    rows = result if isinstance(result, list) else [[result]]
    down, across = function.example.at
    assert rows[down][across] == close(function.example.expected, 1e-5)
    assert max(len(str(cell)) for cells in rows for cell in cells) <= 255


@needs_shared
def test_signatures_are_those_of_the_contract():
    text = (SHARED / "functions.md").read_text(encoding="utf-8")
    text = text.replace("(COUNTS", "(events_treated, n_treated, events_control, n_control")
    text = text.replace("(MEANS", "(mean_treated, sd_treated, n_treated, mean_control, sd_control, n_control")
    text = text.replace("(EFFECTS", "(measure, estimates, lowers, uppers")
    first_cells = " ".join(line.split("|")[1] for line in text.splitlines() if line.startswith("| `NNT_"))
    # The contract also fixes the signatures of functions that are yet to be written.
    assert {each.signature for each in CATALOGUE.values()} <= set(re.findall(r"`(NNT_.*?)`", first_cells))


def test_a_udf_takes_arguments_by_name():
    assert udfs.NNT_CI(50, 500, 75, 500, method="wald")[0][1] == close(1 / (0.05 + 1.959964 * 0.000435**0.5))


def test_why_gives_the_reason_as_ordinary_text():
    assert call("WHY", "NNT_FROM_OR", 0.75, 0.2) == "OK"
    assert call("WHY", "from_or", 0.75).startswith("control_risk is blank")
    assert call("WHY", "NNT_CI", 5, 10, 5, 10).startswith("there is no effect")
    assert call("WHY", "NNT_FROM_RD", [0.1, 7, 8]).startswith("row 2: risk_difference is 7")
    assert 'did you mean "NNT_FROM_OR"' in call("WHY", "NNT_FORM_OR", 0.75, 0.2)


def test_help_lists_all_functions_or_describes_one():
    assert [cells[0] for cells in call("HELP")[1:]] == list(CATALOGUE)
    one = call("HELP", "nnt_from_or")
    assert row(one, "Example") == ["NNT_FROM_OR(0.75, 0.2)"]
    assert row(one, "It gives") == [23.75]
    assert "=NNT_HELP() lists them all" in call("HELP", "SUM")
