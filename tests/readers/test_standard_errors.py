"""Effects as logarithms, with standard errors, or as O−E."""

import pytest

from nnt_xl.core.measures import HR, MD, OR
from tests.readers.helpers import (
    counts,
    effect_values,
    printed_measures,
    printed_options,
    problem_cells,
    read_text,
)

# exp(-0.25 ± 1.96 × 0.2), and the same without exp
RATIO, DIFFERENCE = (0.7788, 0.5262, 1.1526), (-0.25, -0.6420, 0.1420)


def only_effect(evidence):
    [effect] = evidence.effects
    code, *numbers, _ = effect_values(effect)
    return code, pytest.approx(tuple(numbers), abs=1e-4), effect.se and pytest.approx(effect.se)


@pytest.mark.parametrize(
    ("header", "row", "measure", "expected"),
    [
        ("log_hr,se_log_hr", "-0.25,0.2", None, ("HR", RATIO, 0.2)),
        ("lnOR,SElnOR", "-0.25,0.2", HR, ("OR", RATIO, 0.2)),
        ("log[Risk Ratio],Variance", "-0.25,0.04", None, ("RR", RATIO, 0.2)),
        ("logHR (SE)", "-0.25 (0.2)", None, ("HR", RATIO, 0.2)),
        ("HR,SE(log HR)", "0.7788,0.2", None, ("HR", RATIO, 0.2)),
        ("HR,logHR,SE", "0.78,-0.25,0.2", None, ("HR", RATIO, 0.2)),
        ("TE,seTE,sm", "-0.25,0.2,OR", None, ("OR", RATIO, 0.2)),
        ("TE,seTE,sm", "-0.25,0.2,MD", OR, ("MD", DIFFERENCE, 0.2)),
        ("yi,vi", "-0.25,0.04", HR, ("HR", RATIO, 0.2)),
        ("cases,sample,ni,yi,vi", "84,1,200,-0.25,0.04", HR, ("HR", RATIO, 0.2)),
        ("yi,sei", "-0.25,0.2", MD, ("MD", DIFFERENCE, 0.2)),
        ("measure,yi,vi", "ROM,-0.25,0.04", None, ("ratio of means", RATIO, 0.2)),
        ("g,var_g", "-0.25,0.04", None, ("SMD", DIFFERENCE, 0.2)),
        ("RD (%),SE", "-25,20", None, ("RD", DIFFERENCE, 0.2)),
        ("O-E,V", "-6.25,25", HR, ("HR", RATIO, 0.2)),
        ("logOR,Lower,Upper", "-0.25,-0.642,0.142", None, ("OR", RATIO, None)),
        ("OR (log scale),Lower,Upper", "-0.25,-0.642,0.142", None, ("OR", RATIO, None)),
        ("Measure,Estimate,Lower,Upper", "log OR,-0.25,-0.642,0.142", None, ("OR", RATIO, None)),
        ("Effect (95% CI)", "ln RR -0.25 (-0.642 to 0.142)", None, ("RR", RATIO, None)),
        ("OR,Lower,Upper,Scale", "-0.25,-0.642,0.142,log", None, ("OR", RATIO, None)),
        ("OR,Lower,Upper,Log scale", "-0.25,-0.642,0.142,yes", None, ("OR", RATIO, None)),
        ("HR,SE,Lower,Upper", "0.7788,9,0.5262,1.1526", None, ("HR", RATIO, None)),
    ],
)
def test_layouts(tmp_path, header, row, measure, expected):
    evidence = read_text(tmp_path, f"Study,{header}\nAmes,{row}", measure=measure)
    assert (only_effect(evidence), evidence.problems) == (expected, [])


@pytest.mark.parametrize(
    ("header", "row", "unnamed"),
    [
        ("logTE,seTE", "-0.25,0.2", "ratio"),
        ("O−E,Var(O−E)", "-6.25,25", "ratio"),
        ("yi,vi", "-0.25,0.04", "effect"),
    ],
)
def test_an_unnamed_effect_is_read_and_asked_about(tmp_path, header, row, unnamed):
    text = f"Study,{header}\nAmes,{row}"
    evidence = read_text(tmp_path, text)
    [problem] = evidence.problems
    assert only_effect(evidence) == (unnamed, RATIO if unnamed == "ratio" else DIFFERENCE, 0.2)
    assert HR in printed_measures(problem.message)
    for measure in printed_measures(problem.message):
        settled = read_text(tmp_path, text, measure=measure)
        assert only_effect(settled) == (measure.code, RATIO if measure.is_ratio else DIFFERENCE, 0.2)
        assert not settled.problems


def test_the_scale_of_an_error_beside_a_ratio_is_asked_for(tmp_path):
    text = "Study,HR,SE\nAmes,0.5,0.2\nBell,0.8,0.2"
    evidence = read_text(tmp_path, text)
    [problem] = evidence.problems
    answers = [
        read_text(tmp_path, text, columns=(each,)) for each in printed_options(problem.message)["columns"]
    ]
    assert not evidence.effects
    assert [each.effects[0].estimate.value for each in answers] == pytest.approx([1.6487, 0.5], abs=1e-4)


def test_a_logarithm_serves_where_the_ratio_has_no_limits(tmp_path):
    evidence = read_text(tmp_path, "Study,logHR,SE,HR,Lower,Upper\nA,-0.2,0.1,0.82,0.67,1\nB,-0.25,0.2,,,")
    assert [(each.cell, each.se) for each in evidence.effects] == [("D2", None), ("B3", 0.2)]


def test_counts_come_before_logarithms(tmp_path):
    evidence = read_text(tmp_path, "Study,Ee,Ne,Ec,Nc,logOR,SE\nA,1,10,2,10,-0.8,1.3\nB,,,,,-0.25,0.2")
    assert (counts(evidence), only_effect(evidence)) == ([(1, 10, 2, 10)], ("OR", RATIO, 0.2))


@pytest.mark.parametrize(
    ("header", "row", "cell"),
    [
        ("logHR,SE", "-0.2,0", "C3"),
        ("logHR,SE", "-0.2,", "C3"),
        ("logHR,SE", "small,0.1", "B3"),
        ("logHR,SE", "999,0.1", "B3"),
        ("logHR,Variance", "-0.2,-1", "C3"),
        ("O-E,V", "-2,0", "C3"),
        ("MD,SE", "1,", "C3"),
        ("logHR,Lower,Upper", "1.2,1.1,10", "B3"),
    ],
)
def test_a_bad_cell_costs_its_row(tmp_path, header, row, cell):
    good = "0.5,0.25,0.75" if "Lower" in header else "0.5,0.25"
    evidence = read_text(tmp_path, f"Study,{header}\nAmes,{good}\nBell,{row}", measure=HR)
    assert ([each.label for each in evidence.effects], problem_cells(evidence)) == (["Ames"], [cell])


@pytest.mark.parametrize("row", ["#DIV/0!,0.1", "pending,pending"])
def test_a_faulty_first_row_is_no_part_of_the_header(tmp_path, row):
    evidence = read_text(tmp_path, f"Study,logHR,SE\nAmes,{row}\nBell,-0.25,0.2")
    assert (only_effect(evidence), problem_cells(evidence)) == (("HR", RATIO, 0.2), ["B2"])


def test_a_subgroup_is_one_in_any_capitals(tmp_path):
    evidence = read_text(tmp_path, "Study,Subgroup,logHR,SE\nAmes,Old,-0.3,0.1\nBell,old.,-0.25,0.2")
    assert [each.subgroup for each in evidence.effects] == ["Old", "Old"]
