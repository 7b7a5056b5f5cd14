"""A review's analyses are each reported once, as RevMan has them, and can be told apart."""

import math
from pathlib import Path

import pytest

from nnt_xl.analysis.settings import Settings
from tests.report.rendered import csv_rows
from tests.report.samples import DEATH, findings, trials
from tests.support.shared import SHARED, needs_shared

COUNTS = "Experimental cases,Experimental N,Control cases,Control N"
DATA_ROWS = f"""Analysis group,Analysis number,Analysis name,Subgroup,Study,{COUNTS}
1,1,Death,Young,Ames,10,100,20,100
1,1,Death,Old,Bell,20,200,40,200
2,1,Death,,Ames,10,100,20,100
2,1,Death,,Ames,12,100,20,100
"""
SETTINGS = f"""Analysis group,Analysis number,Analysis group name,Analysis name,\
Effect measure,Statistical method,{COUNTS},Mean,CI start,CI end
1,1,Aspirin versus placebo,Death,Risk Ratio,MH,30,300,60,300,0.5,0.33,0.75
2,1,Doses of aspirin,Death,Risk Ratio,MH,22,200,40,200,0.55,0.34,0.89
"""


@pytest.fixture
def folder(run):
    Path("web").mkdir()
    Path("web/CD1-data-rows.csv").write_text(DATA_ROWS)
    Path("web/CD1-overall-estimates-and-settings.csv").write_text(SETTINGS)
    return Path("web")


def results(run, *paths):
    status, said = run("report", *paths, "-o", "out", "--format", "csv")
    assert status == 0, said
    return csv_rows(Path("out/results.csv")), said


def test_a_folder_gives_each_analysis_one_result(run, folder):
    rows, _ = results(run, folder)
    totals = [(row["analysis"], row["kind"]) for row in rows if row["kind"] in ("pooled", "effect")]
    assert totals == [("1.1", "pooled"), ("2.1", "pooled")]


def test_a_study_that_the_authors_entered_twice_is_pooled_and_named(run, folder):
    rows, said = results(run, folder)
    assert float(rows[-1]["estimate"]) == pytest.approx(22 / 40)
    assert 'more than once. This concerns "Ames", in 2.1' in said


def test_the_file_of_subtotals_is_no_problem_beside_its_data_rows(run, folder):
    header = "Analysis group,Analysis number,Subgroup number,Subgroup,Mean,CI start,CI end\n"
    (folder / "CD1-subgroup-estimates.csv").write_text(header + "1,1,1,Young,0.5,0.25,1.01\n")
    rows, _ = results(run, folder)
    assert [row["subgroup"] for row in rows if row["kind"] == "subgroup"] == ["Young", "Old"]


def test_overall_estimates_without_their_data_rows_are_all_reported(run, folder):
    rows, _ = results(run, folder / "CD1-overall-estimates-and-settings.csv", "trials.csv")
    assert [row["analysis"] for row in rows if row["kind"] == "effect"] == ["1.1", "2.1"]


def test_comparisons_are_told_apart(run, folder):
    rows, said = results(run, folder)
    assert [(row["comparison"], row["analysis"], row["subgroup"]) for row in rows[:3]] == [
        ("Aspirin versus placebo", "1.1", "Young"),
        ("Aspirin versus placebo", "1.1", "Old"),
        ("Doses of aspirin", "2.1", ""),
    ]
    assert "1.1 Death · Aspirin versus placebo" in said
    assert "2.1 Death · Doses of aspirin" in said


def test_a_trial_with_several_results_is_one_trial(run, folder):
    run("report", folder, "-o", "out", "--format", "html")
    assert "2 trials with 4 results" in Path("out/report.html").read_text(encoding="utf-8")


def test_a_lone_trial_under_peto_has_petos_odds_ratio():
    # Observed 5, expected 10, and the hypergeometric variance.
    variance = 100 * 100 * 20 * 180 / (200**2 * 199)
    expected = [math.exp(-5 / variance + z / math.sqrt(variance)) for z in (0, -1.959964, 1.959964)]
    found = findings(Settings(model="peto"), trials=trials(tables=[(5, 100, 15, 100)]))
    assert [float(part) for part in found.results.effect.at(0)] == pytest.approx(expected)
    assert found.results.nnt == pytest.approx([10])


def test_half_does_not_reverse_a_trials_ratio_and_none_is_moved_to_another_baseline():
    found = findings(Settings((0.2,)), trials=trials(tables=[(0, 20, 3, 2000)]))
    assert found.results.estimate[0] == 0
    assert math.isnan(found.results.nnt[1])
    assert "--measure RD" in found.problems[0].message


def test_revmans_own_ratio_is_kept_and_said_to_be_reversed():
    found = findings(Settings((0.2,)), trials=trials(DEATH._replace(model="mh"), [(0, 20, 3, 2000)]))
    assert found.results.estimate[0] == pytest.approx(0.5 / 21 / (3.5 / 2001))
    assert "reverses it here" in found.results.statement[0]
    assert math.isnan(found.results.nnt[1])


@needs_shared
def test_a_real_review_counts_its_trials_and_keeps_revmans_ratios(run):
    from defusedxml.ElementTree import parse

    path = SHARED / "files/revman5_CD009865_celecoxib.rm5"
    run("report", path, "-o", "out", "--format", "csv,html")
    assert "36 trials with 397 results" in Path("out/report.html").read_text(encoding="utf-8")
    lone = {
        f"{comparison.get('NO')}.{outcome.get('NO')}": float(outcome.get("EFFECT_SIZE"))
        for comparison in parse(path).iter("COMPARISON")
        for outcome in comparison.iter("DICH_OUTCOME")
        if outcome.get("METHOD") == "PETO"
        and len(list(outcome.iter("DICH_DATA"))) == 1
        and outcome.get("ESTIMABLE") == "YES"
    }
    ours = {row["analysis"]: row["estimate"] for row in csv_rows(Path("out/results.csv"))}
    assert lone
    assert {key: float(ours[key]) for key in lone} == pytest.approx(lone)
