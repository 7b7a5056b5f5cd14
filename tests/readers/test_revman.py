"""Made-up reviews, in RevMan's formats."""

import pytest

from nnt_xl.core import inputs
from nnt_xl.core.errors import require
from tests.readers.helpers import COUNTS, counts, effect_values, read, read_text

AMES = '<DICH_DATA STUDY_ID="STD-1" EVENTS_1="12" TOTAL_1="101" EVENTS_2="25" TOTAL_2="103" {}/>'
RISK_RATIO, OF_NON_EVENTS = (12 / 101) / (25 / 103), (89 / 101) / (78 / 103)


def review(
    folder, settings="", labels=("Favours aspirin", "Favours warfarin"), data=None, more="", **options
):
    (path := folder / "a.rm5").write_text(
        f"""<?xml version="1.0" encoding="ISO-8859-1"?><COCHRANE_REVIEW><STUDY ID="STD-1" NAME="Amés"/>
        <COMPARISON NO="1"><NAME>Made up</NAME><DICH_OUTCOME NO="2" {settings}><NAME>Pain</NAME>
        <GROUP_LABEL_1>Aspirin 75 mg</GROUP_LABEL_1><GROUP_LABEL_2>Warfarin</GROUP_LABEL_2>
        <GRAPH_LABEL_1>{labels[0]}</GRAPH_LABEL_1><GRAPH_LABEL_2>{labels[1]}</GRAPH_LABEL_2>
        {data or AMES.format("")}</DICH_OUTCOME>{more}</COMPARISON></COCHRANE_REVIEW>""",
        encoding="latin-1",
    )
    return read(path, **options)


@pytest.mark.parametrize(
    ("labels", "direction", "assumed"),
    [
        (("Favours aspirin", "Favours warfarin"), "bad", False),
        (("Favors Warfarin", "Favors ASA"), "good", False),
        (("Favours [control]", "Favours [experimental]"), "good", False),
        (("Aspirin better", "Warfarin better"), "bad", False),
        (("Favours aspirin", "Favours aspirin"), "bad", True),
        (("More with warfarin", "More with aspirin"), "bad", True),
        (("", ""), "bad", True),
    ],
)
def test_direction_from_graph_labels(tmp_path, labels, direction, assumed):
    [trial] = review(tmp_path, labels=labels).trials
    assert (trial.label, trial.outcome.direction, trial.outcome.direction_assumed) == (
        "Amés",
        direction,
        assumed,
    )


def test_good_takes_the_number_of_an_analysis(tmp_path):
    assert review(tmp_path, good_outcomes=("1.2",)).trials[0].outcome.direction == "good"


@pytest.mark.parametrize(
    ("measure", "method", "random", "expected"),
    [
        ("RR", "MH", "NO", ("RR", "mh")),
        ("OR", "MH", "YES", ("OR", "mh-dl")),
        ("RD", "IV", "NO", ("RD", "iv")),
        ("RR", "IV", "YES", ("RR", "dl")),
        ("PETO_OR", "PETO", "NO", ("OR", "peto")),
    ],
)
def test_pooling_settings(tmp_path, measure, method, random, expected):
    settings = f'EFFECT_MEASURE="{measure}" METHOD="{method}" RANDOM="{random}" CI_TOTAL="99"'
    outcome = review(tmp_path, settings).trials[0].outcome
    assert (outcome.measure.code, outcome.model, outcome.level) == (*expected, 0.99)


@pytest.mark.parametrize(
    ("estimate", "expected"),
    [("", (89, 101, 78, 103)), (OF_NON_EVENTS, (89, 101, 78, 103)), (RISK_RATIO, (12, 101, 25, 103))],
)
def test_swapped_events_follow_revmans_own_estimate(tmp_path, estimate, expected):
    data = AMES.format(f'EFFECT_SIZE="{estimate}"')
    evidence = review(
        tmp_path, 'EFFECT_MEASURE="RR" SWAP_EVENTS="YES"', ("Favours control", "Favours aspirin"), data
    )
    assert counts(evidence) == [expected]
    assert evidence.trials[0].outcome[2:4] == ("Pain (non-event)", "good")


@pytest.mark.parametrize(("totals", "twice", "is_pooled"), [("YES", ("Amés",), True), ("NO", (), False)])
def test_a_study_in_two_subgroups_is_taken_as_its_authors_set_it_up(tmp_path, totals, twice, is_pooled):
    data = "".join(f"<DICH_SUBGROUP><NAME>{name}</NAME>{AMES.format('')}</DICH_SUBGROUP>" for name in "AB")
    trials = review(tmp_path, f'TOTALS="{totals}"', data=data).trials
    assert [trial.subgroup for trial in trials] == ["A", "B"]
    assert (trials[0].outcome.entered_twice, not trials[0].outcome.not_poolable) == (twice, is_pooled)


def test_subgroups_that_share_a_name_or_have_none_stay_apart(tmp_path):
    group = f"<DICH_SUBGROUP><NAME>{{}}</NAME>{AMES.format('')}</DICH_SUBGROUP>"
    trials = review(tmp_path, data="".join(map(group.format, ("A", "A", "")))).trials
    assert [trial.subgroup for trial in trials] == ["A", "A (2)", "Subgroup 3"]


def test_subtotals_only_make_an_outcome_of_each_subgroup(tmp_path):
    group = '<DICH_SUBGROUP EFFECT_SIZE="0.5" CI_START="0.3" CI_END="0.9"><NAME>{}</NAME>{}</DICH_SUBGROUP>'
    data = "".join(group.format(name, AMES.format("")) for name in ("Early", "Late"))
    trials = review(tmp_path, 'TOTALS="SUB"', data=data, good_outcomes=("pain",)).trials
    assert [(*t.outcome[2:4], t.outcome.not_poolable, t.outcome.stated_effect) for t in trials] == [
        ("Pain: Early", "good", "", (0.5, 0.3, 0.9)),
        ("Pain: Late", "good", "", (0.5, 0.3, 0.9)),
    ]


def test_bad_and_empty_entries(tmp_path):
    data = AMES.format("") + AMES.format("").replace('"12"', '"120"')
    evidence = review(tmp_path, data=data + '<DICH_DATA EVENTS_1="0" TOTAL_1="0" EVENTS_2="0" TOTAL_2="0"/>')
    [problem] = evidence.problems
    assert (counts(evidence), problem.message[:44]) == (
        COUNTS[:1],
        "Amés in analysis 1.2: events_treated is 120,",
    )


def test_pooled_hazard_ratios_and_diagnostic_tests(tmp_path):
    more = """<IV_OUTCOME NO="3" EFFECT_SIZE="0.8" CI_START="0.7" CI_END="0.9"><NAME>Death</NAME>
        <EFFECT_MEASURE>Hazard Ratio</EFFECT_MEASURE></IV_OUTCOME>
        <TEST><NAME>CT</NAME><TEST_DATA_ENTRY STUDY_ID="STD-1" TP="9" FP="2" FN="1" TN="8"/></TEST>"""
    evidence = review(tmp_path, more=more)
    assert [(effect.label, *effect_values(effect)) for effect in evidence.effects] == [
        ("Death", "HR", 0.8, 0.7, 0.9, None)
    ]
    assert [study[3:] for study in evidence.diagnostics] == [("Amés", "CT", 9, 2, 1, 8)]


def test_revman_5_export_with_subgroups(tmp_path):
    evidence = read_text(
        tmp_path,
        """Comparison Number;Outcome Number;Subgroup Number;Name;Data Type;Events 1;Total 1;Events 2;Total 2
1;0;0;Made up;;;;;
1;1;0;Death;DIC;49;1.355;75;1.351
1;1;1;Young;;19;155;34;161
1;1;1;Ames;;12;101;25;103
1;1;1;Bell;;7;54;9;58
1;1;2;Old;;30;1.200;41;1.190
1;1;2;Cruz;;30;1.200;41;1.190
1;1;2;Dunn;;x;10;1;10
1;2;0;Pain score;CON;0;10;0;10
1;2;0;Ames;;0;10;0;10
""",
    )
    assert (counts(evidence), [trial.subgroup for trial in evidence.trials]) == (
        COUNTS,
        ["Young", "Young", "Old"],
    )
    assert [problem.cell for problem in evidence.problems] == ["F9"]


WEB = (
    "Analysis group,Analysis number,Analysis name,{},Experimental cases,Experimental N,Control "
    "cases,Control N,Mean"
)


def test_data_rows_show_a_swap_by_their_estimates(tmp_path):
    rows = f"\n1,1,Cure,Ames,12,101,25,103,{RISK_RATIO}\n1,2,Cure,Ames,12,101,25,103,{OF_NON_EVENTS}"
    evidence = read_text(tmp_path, WEB.format("Study") + rows)
    assert counts(evidence) == [(12, 101, 25, 103), (89, 101, 78, 103)]
    assert [trial.outcome.name for trial in evidence.trials] == ["Cure", "Cure (non-event)"]


def test_a_study_given_whole_and_in_parts_says_where_each_counts(tmp_path):
    rows = "\n1,1,Death,Ames,OVERALL_ONLY,12,101,25,103,\n1,1,Death,Ames,SUBGROUP_ONLY,5,50,10,50,"
    trials = read_text(tmp_path, WEB.format("Study,Applicability") + rows).trials
    assert [(trial.scope, trial.outcome.entered_twice) for trial in trials] == [
        ("total", ()),
        ("subgroup", ()),
    ]


@pytest.mark.parametrize(("swapped", "risk"), [("false", 0.2), ("true", 0.8)])
def test_overall_estimates_are_effects(tmp_path, swapped, risk):
    header = WEB.format("Effect measure,Swap event and non-event") + ",CI start,CI end"
    evidence = read_text(tmp_path, header + f"\n1,1,Death,Risk Ratio,{swapped},15,100,20,100,0.9,0.7,1.1")
    assert ([effect_values(effect) for effect in evidence.effects], evidence.trials) == (
        [("RR", 0.9, 0.7, 1.1, risk)],
        [],
    )


def test_a_bad_count_is_found_whatever_its_message_says(tmp_path, monkeypatch):
    def reworded(ok, argument, pattern, *more, **values):
        require(ok, argument, f"The {pattern}", *more, **values)

    monkeypatch.setattr(inputs, "require", reworded)
    evidence = read_text(
        tmp_path, WEB.format("Study") + "\n1,1,Cure,Ames,12,101,25,103,\n1,1,Cure,Bell,7,54,90,58,"
    )
    assert counts(evidence) == COUNTS[:1]
    assert [(problem.cell, problem.message[:18]) for problem in evidence.problems] == [
        ("G3", "The events_control")
    ]
