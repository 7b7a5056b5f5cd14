"""Made-up tables that look like those we read, but mean something else."""

import pytest

from tests.readers.helpers import (
    COUNTS,
    HEADER,
    ROWS,
    counts,
    effect_values,
    read,
    read_text,
    said,
    write_workbook,
)


def table(header, pattern):
    """The made-up trials, with x for events, r for non-events and n for totals."""
    rows = [header.split("|")]
    for study, x1, n1, x0, n0 in ROWS:
        cells = pattern.format(x1=x1, n1=n1, r1=n1 - x1, x0=x0, n0=n0, r0=n0 - x0)
        rows.append([study, *cells.split("|")])
    return rows


def messages(evidence):
    return " ".join(problem.message for problem in evidence.problems)


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("Treatment dead/alive|Control dead/alive", "{x1}/{r1}|{x0}/{r0}"),
        ("Treatment (alive/dead)|Control (alive/dead)", "{r1}/{x1}|{r0}/{x0}"),
        ("Treatment (yes/no)|Control (yes/no)", "{x1}/{r1}|{x0}/{r0}"),
        ("Treated events/non-events|Control events/non-events", "{x1}/{r1}|{x0}/{r0}"),
        ("Treated (stroke/no stroke)|Control (stroke/no stroke)", "{x1}/{r1}|{x0}/{r0}"),
        ("Treated cured/failed|Control cured/failed", "{x1}/{r1}|{x0}/{r0}"),
        ("Treatment N/n|Control N/n", "{n1}/{x1}|{n0}/{x0}"),
        ("Treatment (total/events)|Control (total/events)", "{n1}/{x1}|{n0}/{x0}"),
        ("Sample size (I/C)|Deaths (I/C)", "{n1}/{n0}|{x1}/{x0}"),
        ("Events (T/C)|N (T/C)", "{x1}/{x0}|{n1}/{n0}"),
        ("Events (control/treatment)|N (treatment/control)", "{x0}/{x1}|{n1}/{n0}"),
        ("Deaths (aspirin/placebo)|N (aspirin/placebo)", "{x1}/{x0}|{n1}/{n0}"),
        ("样本量（治疗组/对照组）|事件数（治疗组/对照组）", "{n1}/{n0}|{x1}/{x0}"),
        ("Death/MI treated|Death/MI control", "{x1}/{n1}|{x0}/{n0}"),
        ("Heart failure/death treated|Heart failure/death control", "{x1}/{n1}|{x0}/{n0}"),
        ("Treated (events/no. of patients)|Control (events/no. of patients)", "{x1}/{n1}|{x0}/{n0}"),
        ("Treated deaths/no.|Control deaths/no.", "{x1}/{n1}|{x0}/{n0}"),
        ("Drug|Usual care/placebo", "{x1}/{n1}|{x0}/{n0}"),
        ("Success treated|Failure treated|Success control|Failure control", "{x1}|{r1}|{x0}|{r0}"),
        ("观察组有效|观察组无效|对照组有效|对照组无效", "{x1}|{r1}|{x0}|{r0}"),
        ("Death placebo n|Death placebo N|Death statin n|Death statin N", "{x0}|{n0}|{x1}|{n1}"),
        ("Stroke drug events|Stroke drug N|Stroke control events|Stroke control N", "{x1}|{n1}|{x0}|{n0}"),
        ("Décès contrôle|Inclus contrôle|Décès traités|Inclus traités", "{x0}|{n0}|{x1}|{n1}"),
        ("Tight control events|Tight control N|Usual care events|Usual care N", "{x1}|{n1}|{x0}|{n0}"),
        ("SOC n/N|Remdesivir + SOC n/N", "{x0}/{n0}|{x1}/{n1}"),
        ("N (I/C)|Events treated|N treated|Events control|N control", "1/2|{x1}|{n1}|{x0}|{n0}"),
        ("N (I/C)|Dropouts (I/C)|Treated n/N|Control n/N", "{n1}/{n0}|1/2|{x1}/{n1}|{x0}/{n0}"),
        ("N t|N c|Prior MI t|Prior MI c|Deaths t|Deaths c", "{n1}|{n0}|1|2|{x1}|{x0}"),
        ("N (I/C)|Pain (I/C)", "{n1}/{n0}|{x1}/{x0}"),
        ("d1|h1|d0|h0", "{x1}|{r1}|{x0}|{r0}"),
    ],
)
def test_counts_mean_what_their_headers_say(tmp_path, header, pattern):
    evidence = read_text(tmp_path, table(f"Study|{header}", pattern))
    assert (counts(evidence), evidence.problems) == (COUNTS, [])


def test_one_number_where_the_header_asks_for_two(tmp_path):
    rows = [*table("Study|N (T/C)|Deaths (T/C)", "{n1}/{n0}|{x1}/{x0}"), ["Dunn", "80", "3/4"]]
    evidence = read_text(tmp_path, rows)
    assert counts(evidence) == COUNTS
    assert {problem.cell for problem in evidence.problems} == {"B5"}
    assert "Not used" not in said(evidence)


def test_two_outcomes_above_arms_above_n_and_n(tmp_path):
    header = [
        ["Study", "Mortality", None, None, None, "Stroke"],
        [None, *["Placebo", None, "Statin", None] * 2],
        [None, *["n", "N"] * 4],
    ]
    rows = [*header, ["Ames", 25, 103, 12, 101, 6, 100, 3, 99]]
    evidence = read(write_workbook(tmp_path / "made-up.xlsx", {"Data": rows}, ["B1:E1", "F1:I1"]))
    assert counts(evidence) == [(12, 101, 25, 103), (3, 99, 6, 100)]
    assert [trial.outcome.name for trial in evidence.trials] == ["Mortality", "Stroke"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Study,A,B\nEvents treated,12,7\nN treated,101,54\nEvents control,25,9\nN control,103,58", "across"),
        (",Ames,Bell\nTreatment n/N,12/101,7/54\nControl n/N,25/103,9/58", "across"),
        (",Treatment,Control\nEvent,12,25\nNo event,89,78", "across"),
        ("Study,Ames,Bell\nTP,9,8\nFP,2,3\nFN,1,4\nTN,8,7", "across"),
        ("Study,Ames,Bell\nRR,0.75,0.8\nLower,0.6,0.7\nUpper,0.94,0.9", "across"),
        ("Study,Drug,Placebo,,Study,Drug,Placebo\nAmes,1/20,2/20,,Bell,3/30,4/30", "side by side"),
        ("Study,Exposed cases,Total cases,Exposed controls,Total controls\nA,12,101,25,103", "case-control"),
        (",Cases,,Controls,\nStudy,Exposed,Total,Exposed,Total\nA,12,101,25,103", "case-control"),
        ("Adverse event (%),Drug (N=200),Placebo (N=300)\nNausea,12,5", "a percentage"),
        ("Outcome,Drug (N=200),Placebo (N=300)\nNausea (%),12,5", "a percentage"),
        ("Study,Relative risk reduction (95% CI),Baseline risk\nA,0.25 (0.06 to 0.40),20%", "RR of 0.75"),
        ("Study,Réduction du risque relatif,Risque de base\nA,0.25 (0.06 to 0.40),20%", "RR of 0.75"),
        ("Study,ARR (95% CI),Baseline risk\nA,5% (1% to 9%),20%", "RD of -5%"),
        (
            "Study,Events per 1000 treated,N treated,Events per 1000 control,N control\nA,12,101,25,103",
            "rates",
        ),
        (
            "Study,Intervention,Comparator,Intervention n/N,Comparator n/N\nA,Placebo,Statin,9/58,7/54",
            "swapped",
        ),
        ("Outcome,OR placebo vs drug (95% CI)\nDeath,1.33 (1.06-1.67)", "other way round"),
        ("Comparison,RR (95% CI)\nUsual care versus exercise,1.33 (1.06-1.67)", "other way round"),
        ("Study,OR,Lower,Upper\nA,0.29,0.1,0.48\nB,-0.2,-0.5,0.1", "log scale"),
        ("Study,HR,Baseline risk\nA,0.29,20%\nB,-0.2,20%\nC,-0.4,20%", "log scale"),
    ],
)
def test_a_problem_and_no_number(tmp_path, text, cause):
    evidence = read_text(tmp_path, text)
    assert [*evidence.trials, *evidence.effects, *evidence.diagnostics] == []
    assert cause in messages(evidence)
    assert all(problem.cell for problem in evidence.problems)


def test_one_stray_minus_sign_costs_one_row(tmp_path):
    evidence = read_text(tmp_path, "Study,HR (log-rank),Lower,Upper\nA,0.75,0.6,0.94\nB,-0.8,0.7,0.9")
    assert [effect.estimate.value for effect in evidence.effects] == [0.75]
    assert [problem.cell for problem in evidence.problems] == ["B3"]


def test_counts_in_rows_whose_names_have_a_percent_sign(tmp_path):
    text = 'Outcome,Drug (N=200),Placebo (N=300)\n50% pain relief,12,5\n"Rash, n (%)",3,0'
    assert counts(read_text(tmp_path, text)) == [(12, 200, 5, 300), (3, 200, 0, 300)]


def test_a_rate_per_person_time_is_no_baseline_risk(tmp_path):
    evidence = read_text(
        tmp_path, "Study,HR (95% CI),Control rate per 100 patient-years\nA,0.75 (0.6-0.94),2.1"
    )
    assert [effect.control_risk for effect in evidence.effects] == [None]
    assert "person-time" in said(evidence)


@pytest.mark.parametrize("cell", ["0·75 (0·60–0·94); p=0·01", "0.75 (0.60 to 0.94; P < .05)"])
def test_a_p_value_after_an_effect(tmp_path, cell):
    evidence = read_text(tmp_path, [["Study", "HR (95% CI)", "Baseline risk"], ["A", cell, "20%"]])
    assert [effect_values(effect) for effect in evidence.effects] == [("HR", 0.75, 0.6, 0.94, 0.2)]


def test_rows_of_statistics_are_not_trials_but_their_namesakes_are(tmp_path):
    statistics = [["Mean", 16, 452, 25, 450], ["Min", 7, 54, 9, 58], ["Max", 30, 1200, 41, 1190]]
    evidence = read_text(tmp_path, [HEADER, ["Min", 1, 20, 2, 21], *ROWS, *statistics])
    assert counts(evidence) == [(1, 20, 2, 21), *COUNTS]


def test_a_nameless_sum_is_no_diagnostic_study(tmp_path):
    evidence = read_text(tmp_path, "Study,TP,FP,FN,TN\nAmes,90,0,10,80\nBell,45,0,5,40\n,135,0,15,120")
    assert [study.label for study in evidence.diagnostics] == ["Ames", "Bell"]


def test_a_placebo_may_be_compared_with_nothing(tmp_path):
    text = "Study,Intervention,Comparator,Intervention n/N,Comparator n/N\nA,Placebo,No treatment,7/54,9/58"
    assert counts(read_text(tmp_path, text)) == [(7, 54, 9, 58)]


def test_a_baseline_risk_as_events_per_thousand(tmp_path):
    evidence = read_text(tmp_path, "Outcome,RR (95% CI),Events per 1000 control\nDeath,0.75 (0.6-0.94),200")
    assert [effect.control_risk for effect in evidence.effects] == [0.2]


def test_a_trial_named_total(tmp_path):
    rows = [HEADER, *ROWS, ["TOTAL", 34, 503, 35, 502]]
    assert "not the sum" in said(read_text(tmp_path, rows))
    assert "not the sum" not in said(read_text(tmp_path, [*rows[:-1], ["TOTAL", 49, 1355, 75, 1351]]))
    dated = [[*row, year] for row, year in zip(rows, ["Year", 2001, 2003, 2010, 2015], strict=True)]
    assert counts(read_text(tmp_path, dated)) == [*COUNTS, (34, 503, 35, 502)]


@pytest.mark.parametrize(
    ("name", "horizon"),
    [
        ("Any bleeding at 18 months", "18 months"),
        ("Relapse (at one year follow-up)", "1 year"),
        ("Mortality at 6 months: children", "6 months"),
        ("28-day mortality", "28 days"),
        ("Pain-free at 2 hours", "2 hours"),
        ("Décès à 30 jours", "30 days"),
        ("Mortality above 24 months", ""),
        ("Mortality at 6 to 12 months", ""),
        ("Mortality at 6 months or longer", ""),
        ("Mortality at 1.5 years", ""),
        ("Asthma at 5 years of age", ""),
        ("Birth at 37 weeks", ""),
        ("Death at 36 weeks", ""),
        ("Death: treated at 3 hours", ""),
        ("7-day abstinence", ""),
        ("Stroke in people over 65 years", ""),
    ],
)
def test_a_horizon_in_a_name_must_be_unmistakable(tmp_path, name, horizon):
    rows = [["Outcome", *HEADER], [name, *ROWS[0]]]
    assert read_text(tmp_path, rows).trials[0].outcome.horizon == horizon
    assert read_text(tmp_path, rows, horizon="a decade").trials[0].outcome.horizon == (horizon or "a decade")


@pytest.mark.parametrize(
    ("text", "control"),
    [
        ("Study,Apixaban n/N,Warfarin n/N\nAmes,12/101,25/103", "warfarin"),
        ("Study,Aspirin n/N,Placebo n/N\nAmes,12/101,25/103", "Placebo"),
        ("study,arm,events,n\nAmes,placebo,25,103\nAmes,statin,12,101", "placebo"),
        ("study,ai,n1i,ci,n2i\nAmes,25,103,12,101", "1"),
        ("study,event.a,n.a,event.b,n.b\nAmes,12,101,25,103", "b"),
    ],
)
def test_a_control_that_matches_nothing_is_a_problem(tmp_path, text, control):
    evidence = read_text(tmp_path, text, controls=(control,))
    assert (counts(evidence), evidence.problems) == (COUNTS[:1], [])
    assert 'no control arm is named "heparin"' in messages(read_text(tmp_path, text, controls=("heparin",)))
