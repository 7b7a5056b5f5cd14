"""Made-up reviews of every kind of data, from each of RevMan's formats to results.csv."""

import math
from pathlib import Path

import numpy as np
import pytest
from statsmodels.stats.meta_analysis import combine_effects
from statsmodels.stats.proportion import confint_proportions_2indep

from tests.report.rendered import Page, csv_rows

Z = 1.959963984540054
LOGS, ERRORS = np.array([-0.5, -0.1, -0.3]), np.array([0.2, 0.25, 0.1])
MEANS = np.array([(10, 4, 30, 13, 5, 32), (11, 3, 50, 12, 4, 48), (7, 6, 20, 12, 5, 21)], float)
LABELS = "<GRAPH_LABEL_1>Favours treatment</GRAPH_LABEL_1><GRAPH_LABEL_2>Favours control</GRAPH_LABEL_2>"
WEB_ROWS = (
    "Analysis group,Analysis number,Analysis name,Subgroup,Applicability,Study,GIV Mean,GIV SE,"
    "Experimental mean,Experimental SD,Experimental cases,Experimental N,"
    "Control mean,Control SD,Control cases,Control N,O-E,Variance,Mean,CI start,CI end\n"
)
WEB_SETTINGS = (
    "Analysis group,Analysis number,Analysis name,Data type,Statistical method,Effect measure,"
    "Unit of effect measure,Analysis model,Subgroup estimates,Overall estimates,Mean,CI start,CI end\n"
)
VERSION_5 = (
    "Comparison Number,Outcome Number,Subgroup Number,Name,Data Type,Statistical Method,Effect Measure,"
    "Analysis Model,Mean 1,SD 1,Total 1,Mean 2,SD 2,Total 2,O-E,Var,Effect Estimate,SE,CI Start,CI End\n"
    "1,0,0,Made up\n"
)


def fixed_effect(centres, errors):
    found = combine_effects(centres, errors**2)
    return found.mean_effect_fe + np.array([0, -Z, Z]) * found.sd_eff_w_fe


def mean_differences():
    m1, sd1, n1, m0, sd0, n0 = MEANS.T
    return m1 - m0, np.sqrt(sd1**2 / n1 + sd0**2 / n0)


def rm5(kind, settings, entries, measure=""):
    data = "".join(f'<{kind}_DATA STUDY_ID="STD-{at}" {entry}/>' for at, entry in enumerate(entries))
    Path("a.rm5").write_text(
        f'<COCHRANE_REVIEW><COMPARISON NO="1"><NAME>Made up</NAME><{kind}_OUTCOME NO="1" {settings}>'
        f"<NAME>Falls</NAME>{LABELS}<EFFECT_MEASURE>{measure}</EFFECT_MEASURE>{data}</{kind}_OUTCOME>"
        '<OTHER_OUTCOME NO="2"><NAME>Skewed costs</NAME></OTHER_OUTCOME>'
        '<DICH_OUTCOME NO="3"><NAME>Death</NAME></DICH_OUTCOME></COMPARISON></COCHRANE_REVIEW>'
    )
    return "a.rm5"


def web(settings, rows):
    Path("web").mkdir()
    Path("web/CD1-data-rows.csv").write_text(WEB_ROWS + "\n".join(f"1,1,Falls,{row}" for row in rows))
    Path("web/CD1-overall-estimates-and-settings.csv").write_text(f"{WEB_SETTINGS}1,1,Falls,{settings},,,\n")
    return "web"


def version_5(settings, effect, rows):
    total = f"1,1,0,Falls,{settings},,,,,,,,,{effect[0]},,{effect[1]},{effect[2]}\n"
    Path("a.csv").write_text(
        VERSION_5 + total + "\n".join(f"1,1,0,S{at},,,,,{row}" for at, row in enumerate(rows))
    )
    return "a.csv"


def report(run, path, *options):
    _, said = run("report", path, "-o", "out", "--format", "csv,html", *options)
    return csv_rows(Path("out/results.csv")), said


def total(rows):
    [pooled] = [row for row in rows if row["kind"] == "pooled"]
    return pooled["measure"], pytest.approx([float(pooled[name]) for name in ("estimate", "lower", "upper")])


def mean_attributes(row):
    names = ("MEAN_1", "SD_1", "TOTAL_1", "MEAN_2", "SD_2", "TOTAL_2")
    return " ".join(f'{name}="{value}"' for name, value in zip(names, row, strict=True))


GENERIC = [f'ESTIMATE="{log}" SE="{se}"' for log, se in zip(LOGS, ERRORS, strict=True)]
RATIO = np.exp(fixed_effect(LOGS, ERRORS))
OWN = [
    f"{math.exp(x)},{{}}{math.exp(x - Z * se)},{math.exp(x + Z * se)}"
    for x, se in zip(LOGS, ERRORS, strict=True)
]
LOGRANK = list(zip(LOGS / ERRORS**2, ERRORS**-2, strict=True))
HAZARD_RATIOS = {
    "rm5": lambda: rm5("IV", 'LOG_DATA="YES"', GENERIC, "Hazard Ratio"),
    "rm5, O-E": lambda: rm5("IPD", "", [f'O_E="{x}" VAR="{v}"' for x, v in LOGRANK], "Hazard Ratio"),
    "export": lambda: version_5(
        "INV,IV,Hazard Ratio,Fixed",
        RATIO,
        ["0,0,0,0,0,0,0,0," + own.format(f"{se},") for own, se in zip(OWN, ERRORS, strict=True)],
    ),
    "export, O-E": lambda: version_5(
        "IPD,EXP_O_E_VAR,Hazard Ratio,Fixed", RATIO, [f"0,0,0,0,0,0,{x},{v}" for x, v in LOGRANK]
    ),
    "web": lambda: web(
        "Contrast level,IV,Hazard Ratio,,Fixed effect,false,true",
        [f",,S{x},{x},{se},,,,,,,,,,,{own.format('')}" for x, se, own in zip(LOGS, ERRORS, OWN, strict=True)],
    ),
    "web, O-E": lambda: web(
        "O-E and variance,EXP_O_E_VAR,Hazard Ratio,,Fixed effect,false,true",
        [f",,S{x},,,,,5,50,,,10,50,{x},{v}" for x, v in LOGRANK],
    ),
}
SCORES = {
    "rm5": lambda: rm5("CONT", 'EFFECT_MEASURE="MD" UNITS="days"', map(mean_attributes, MEANS)),
    "export": lambda: version_5(
        "CON,IV,MD,Fixed", fixed_effect(*mean_differences()), [",".join(map(str, row)) for row in MEANS]
    ),
    "web": lambda: web(
        "Continuous,IV,Mean Difference,days,Fixed effect,false,true",
        [",,S{0},,,{0},{1},,{2},{3},{4},,{5}".format(*row) for row in MEANS],
    ),
}


@pytest.mark.parametrize("source", HAZARD_RATIOS)
def test_hazard_ratios_are_pooled_from_their_studies(run, source):
    rows, said = report(run, HAZARD_RATIOS[source](), "--baseline", "20%")
    assert total(rows) == ("HR", RATIO)
    assert float(rows[-1]["treated_risk"]) == pytest.approx(1 - 0.8 ** RATIO[0])
    assert "differs" not in said


def test_the_controls_of_a_logrank_analysis_give_its_baseline(run):
    rows, _ = report(run, HAZARD_RATIOS["web, O-E"]())
    assert float(rows[-1]["control_risk"]) == 10 / 50


@pytest.mark.parametrize("source", SCORES)
def test_means_are_pooled(run, source):
    rows, _ = report(run, SCORES[source]())
    assert total(rows) == ("MD", fixed_effect(*mean_differences()))
    assert [row["kind"] for row in rows] == ["means"] * 3 + ["pooled"]
    assert ("days lower" in rows[-1]["statement"]) == (source != "export")


@pytest.mark.parametrize(
    ("name", "on_log_scale", "measure"),
    [
        ("Rate Ratio", True, "IRR"),
        ("Std. Mean Difference", False, "SMD"),
        ("Peto Odds Ratio", True, "OR"),
        ("Ratio of means", True, "Ratio of means"),
        ("Change in slope", False, "Change in slope"),
        ("Risk Ratio", False, "Risk Ratio (as entered)"),
    ],
)
def test_any_measure_is_pooled_on_the_scale_that_revman_used(run, name, on_log_scale, measure):
    rows, _ = report(run, rm5("IV", f'LOG_DATA="{"YES" if on_log_scale else "NO"}"', GENERIC, name))
    assert total(rows) == (measure, RATIO if on_log_scale else np.log(RATIO))


def test_a_risk_difference_in_percent_is_not_taken_for_a_share(run):
    entries = [f'ESTIMATE="{x}" EFFECT_SIZE="{x}" SE="0.3"' for x in (-0.5, -2.5)]
    rows, _ = report(run, rm5("IV", 'LOG_DATA="NO"', entries, "Risk Difference"))
    assert (float(rows[-1]["estimate"]), rows[-1]["nnt"]) == (pytest.approx(-1.5), "")


def test_what_is_left_out_is_named_under_what_to_check(run):
    no_spread = mean_attributes((5, 0, 10, 6, 0, 10)) + ' ESTIMABLE="NO"'
    path = rm5("CONT", 'EFFECT_MEASURE="MD"', [*map(mean_attributes, MEANS), no_spread])
    status, said = run("report", path, "-o", "out", "--format", "html")
    check = Page(Path("out")).words.partition("How the files were read a.rm5")[0]
    assert status == 0
    for name in ("1.2 Skewed costs", "1.3 Death", "3 in analysis 1.1"):
        assert name in said
        assert name in check


def test_a_bad_sd_in_an_export_has_its_cell_and_the_rest_is_pooled(run):
    rows = [",".join(map(str, row)) for row in (*MEANS, (5, -1, 10, 6, 2, 10))]
    found, said = report(run, version_5("CON,IV,MD,Fixed", fixed_effect(*mean_differences()), rows))
    assert total(found) == ("MD", fixed_effect(*mean_differences()))
    assert "J7: sd_treated is -1" in said


def test_an_arm_of_one_counts_as_in_revman(run):
    rows, _ = report(run, rm5("CONT", 'EFFECT_MEASURE="MD"', [mean_attributes((5, 2, 4, 8, 3, 1))]))
    assert float(rows[0]["upper"]) == pytest.approx(-3 + Z * math.sqrt(4 / 4 + 9))


def test_a_study_in_parts_counts_whole_in_the_total_and_by_part_in_the_subtotals(run):
    entries = [
        ",OVERALL_ONLY,Ames,-0.5,0.2",
        "Men,SUBGROUP_ONLY,Ames,-0.7,0.3",
        "Women,SUBGROUP_ONLY,Ames,-0.2,0.3",
        "Men,SUBGROUP_AND_OVERALL,Bell,-0.1,0.25",
    ]
    rows, said = report(run, web("Contrast level,IV,Mean Difference,,Fixed effect,true,true", entries))
    men, women = (float(row["estimate"]) for row in rows if row["kind"] == "subgroup")
    assert total(rows) == ("MD", fixed_effect(LOGS[:2], ERRORS[:2]))
    assert [men, women] == pytest.approx(
        [fixed_effect(np.array([-0.7, -0.1]), np.array([0.3, 0.25]))[0], -0.2]
    )
    assert "more than once" not in said


def test_subtotals_only_have_no_total_but_their_test(run):
    entries = ["Men,,Ames,-0.7,0.3", "Women,,Bell,-0.2,0.4"]
    rows, _ = report(run, web("Contrast level,IV,Mean Difference,,Fixed effect,true,false", entries))
    totals = [(row["kind"], row["subgroup"], float(row["subgroup_q"])) for row in rows if row["studies"]]
    assert totals == [
        ("subgroup", name, pytest.approx(0.5**2 / (0.3**2 + 0.4**2))) for name in ("Men", "Women")
    ]


def test_a_lone_difference_has_revmans_limits_beside_its_own(run):
    entry = 'EVENTS_1="5" TOTAL_1="50" EVENTS_2="10" TOTAL_2="50"'
    [row], _ = report(run, rm5("DICH", 'EFFECT_MEASURE="RD" METHOD="MH"', [entry]))
    assert float(row["lower"]) == pytest.approx(-0.1 - Z * math.sqrt((0.1 * 0.9 + 0.2 * 0.8) / 50))
    assert float(row["rd_lower"]) == pytest.approx(confint_proportions_2indep(5, 50, 10, 50, "newcomb")[0])
