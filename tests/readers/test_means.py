import pytest

from nnt_xl.core.measures import MD, SMD
from tests.readers.helpers import counts, means, printed_options, problem_cells, read_text, said

TOP = "Mean treated,SD treated,N treated,Mean control,SD control,N control"
ROW = "5.5,2,16,6,3,25"
MEANS = [(5.5, 2, 16, 6, 3, 25)]
COUNTED = "Study,Events treated,N treated,Events control,N control"


@pytest.mark.parametrize(
    "text",
    [
        f"Study,{TOP}\nA,{ROW}",
        f"study,m1i,sd1i,n1i,m2i,sd2i,n2i\nA,{ROW}",
        f"study,mean.e,sd.e,n.e,mean.c,sd.c,n.c\nA,{ROW}",
        f"study,Me,Se,Ne,Mc,Sc,Nc\nA,{ROW}",
        f"study,M_exp,SD_exp,N_exp,M_con,SD_con,N_con\nA,{ROW}",
        f"Study,Mean 1,SD 1,Total 1,Mean 2,SD 2,Total 2\nA,{ROW}",
        f"Study,Drug mean,SD,N,Placebo mean,SD,N\nA,{ROW}",
        f",Experimental,,,Control,,\nStudy,Mean,SD,Total,Mean,SD,Total\nA,{ROW}",
        "study,mean.e,se.e,n.e,mean.c,se.c,n.c\nA,5.5,0.5,16,6,0.6,25",
        "Study,T.1,N.1,Mean.1,SD.1,T.2,N.2,Mean.2,SD.2\nA,Placebo,25,6,3,Yoga,16,5.5,2",
        "Study,Drug mean (SD),Drug n,Placebo mean ± SD,Placebo n\nA,5.5 (2),16,6 ± 3,25",
        "Study;Arm;Mean (SE);N\nA;Drug;5,5 (0,5);16\nA;Placebo;6 (0,6);25",
        "Study,Arm,Mean,SD,SE,N\nA,Drug,5.5,,0.5,16\nA,Placebo,6,3,9,25",
        "study,treatment,y,sd,n\nA,Placebo,6,3,25\nA,Drug,5.5,2,16",
        "Study,T,Mean,SD,N,rob (outcomes)\nA,Placebo,6,3,25,1\nA,Drug,5.5,2,16,1",
        "Study,Arm,Baseline mean,SD,Final mean,SD,N\nA,Drug,9,1,5.5,2,16\nA,Placebo,9,1,6,3,25",
        "Study,Arm,Time,Mean,SD,N\nA,T,pre,9,1,16\nA,C,pre,9,1,25\nA,T,post,5.5,2,16\nA,C,post,6,3,25",
        "Outcome,Drug (N=16) mean (SD),Placebo (N=25) mean (SD)\nAge,60 (5),61 (6)\nPain,5.5 (2),6 (3)",
    ],
)
def test_layouts(tmp_path, text):
    evidence = read_text(tmp_path, text)
    assert (means(evidence), evidence.trials, evidence.problems) == (MEANS, [], [])
    assert ("SD = SE × √n" in said(evidence)) == ("0.5," in text or "(0,5)" in text)


@pytest.mark.parametrize(
    "text",
    [
        f"Study,Yoga mean,SD,N,Walking mean,SD,N\nA,{ROW}",
        "Study,Drug,Drug N,Placebo,Placebo N\nA,5.5 ± 2,16,6 ± 3,25",
    ],
)
def test_a_question_prints_options_that_settle_it(tmp_path, text):
    unsettled = read_text(tmp_path, text)
    options = printed_options(unsettled.problems[0].message)
    settled = read_text(tmp_path, text, columns=options["columns"], controls=options["controls"][:1])
    assert (means(unsettled), means(settled), settled.problems) == ([], MEANS, [])


def test_columns_by_letter(tmp_path):
    roles = ("mean_treated", "sd_treated", "n_treated", "mean_control", "se_control", "n_control")
    evidence = read_text(tmp_path, "A,5.5,2,16,6,0.6,25", columns=tuple(zip(roles, "BCDEFG", strict=True)))
    assert means(evidence) == MEANS


def test_bad_cells_cost_their_rows(tmp_path):
    rows = f"A,5,0,16,6,3,25\nB,5,2,1,6,3,25\nC,5,2,16,high,3,25\nD,5,2,16,6,,25\nE,{ROW}"
    evidence = read_text(tmp_path, f"Study,{TOP}\n{rows}")
    assert (means(evidence), problem_cells(evidence)) == (MEANS, ["C2", "D3", "E4", "F5"])


def test_a_mean_does_not_borrow_the_sd_of_the_baseline(tmp_path):
    evidence = read_text(
        tmp_path, "study,m_pre_t,m_t,sd_pre_t,n_t,m_pre_c,m_c,sd_pre_c,n_c\nA,9,5,2,16,9,6,3,25"
    )
    assert not evidence.means
    assert "no SD or SE" in evidence.problems[0].message


def test_medians_are_named_and_not_read(tmp_path):
    beside = read_text(tmp_path, f"{COUNTED},Median stay treated,Median stay control\nA,1,16,2,25,4,5")
    marked = read_text(
        tmp_path, f"Study,{TOP},Reported as\nAmes,4,2,9,5,3,9,median (IQR)\nBell,{ROW},mean (SD)"
    )
    assert (means(beside), means(marked)) == ([], MEANS)
    assert "Median stay treated" in beside.readings[0].omitted[0]
    assert marked.readings[0].omitted[0].startswith("Ames: a median is not a mean")


@pytest.mark.parametrize(
    ("name", "read", "asked"), [("LOS", True, False), ("age", False, False), ("BMI", False, True)]
)
def test_means_beside_counts(tmp_path, name, read, asked):
    header = ",".join(f"{part} {name} {arm}" for arm in ("treated", "control") for part in ("Mean", "SD"))
    text = f"{COUNTED},{header}\nA,1,16,2,25,5.5,2,6,3"
    evidence = read_text(tmp_path, text)
    assert (counts(evidence), means(evidence), len(evidence.problems)) == (
        [(1, 16, 2, 25)],
        MEANS * read,
        asked,
    )
    for problem in evidence.problems:
        columns = printed_options(problem.message)["columns"]
        as_outcome, as_trait = (
            read_text(tmp_path, text, columns=each) for each in (columns[:4], columns[4:])
        )
        assert (means(as_outcome), means(as_trait), as_outcome.problems + as_trait.problems) == (
            MEANS,
            [],
            [],
        )


def test_a_trait_that_only_the_upper_heading_names(tmp_path):
    evidence = read_text(tmp_path, ",,,,Age,\nStudy,Arm,Events,N,Mean,SD\nA,Drug,1,16,55,2\nA,Sham,2,25,56,3")
    assert (counts(evidence), evidence.means) == ([(1, 16, 2, 25)], [])


def test_counts_and_means_of_one_name_share_no_outcome_or_direction(tmp_path):
    text = f"Study,Outcome,Direction,Et,Ec,{TOP}\nA,Pain,good,3,4,,,16,,,25\nB,Pain,,,,{ROW}"
    evidence = read_text(tmp_path, text)
    assert [(each.outcome.name, each.outcome.direction_assumed) for each in evidence.studies] == [
        ("Pain", False),
        ("Pain (score)", True),
    ]


@pytest.mark.parametrize(
    ("header", "cell", "direction"),
    [
        ("Direction", "good", "good"),
        ("Direction", "lower", "bad"),
        ("Direction", "Higher = worse", "bad"),
        ("Scoring", "higher scores are better", "good"),
        ("Higher better?", "yes", "good"),
        ("lower_is_better", "FALSE", "good"),
        ("Small values", "desirable", "bad"),
        ("Outcome", "Function (higher is better)", "good"),
        ("Direction of effect", "higher", None),
        ("Quality", "good", None),
        ("Outcome", "Improvement", None),
    ],
)
def test_the_direction_of_a_score(tmp_path, header, cell, direction):
    evidence = read_text(tmp_path, f"Study,{header},{TOP}\nA,{cell},{ROW}")
    outcome = evidence.means[0].outcome
    assert (None if outcome.direction_assumed else outcome.direction) == direction
    assert "event" not in said(evidence)


@pytest.mark.parametrize(("measure", "units"), [("MD", ["mm", "cm"]), ("SMD", ["", ""])])
def test_units_part_a_mean_difference_only(tmp_path, measure, units):
    evidence = read_text(tmp_path, f"Study,Unit,Measure,{TOP}\nA,mm,{measure},{ROW}\nB,cm,,{ROW}")
    assert [(each.outcome.unit, each.outcome.measure) for each in evidence.means] == [
        (unit, {"MD": MD, "SMD": SMD}[measure]) for unit in units
    ]


def test_outcomes_and_units_from_headers(tmp_path):
    text = "Study,Arm,n,Mean weight (kg),SD,Mean SBP (mmHg),SD\nA,T,16,90,10,130,12\nA,C,25,92,11,135,13"
    assert [
        (each.outcome.name, each.outcome.unit, each.sd_control) for each in read_text(tmp_path, text).means
    ] == [
        ("weight", "kg", 11),
        ("SBP", "mmHg", 13),
    ]


def test_an_effect_beside_means_serves_rows_without_them(tmp_path):
    rows = f"A,{ROW},-0.5 (-2 to 1)\nB,,,,,,,-1 (-2 to 0)\nTotal,,,,,,,-0.8 (-1.6 to 0)"
    evidence = read_text(tmp_path, f"Study,{TOP},MD (95% CI)\n{rows}")
    assert (means(evidence), [each.label for each in evidence.effects]) == (MEANS, ["B"])
    assert evidence.means[0].outcome.stated_effect == (-0.8, -1.6, 0)


def test_median_times_beside_a_hazard_ratio_are_no_missing_outcome(tmp_path):
    text = "Study,Median OS treated,Median OS control,HR,Lower,Upper\nA,9.6,11,0.87,0.66,1.15"
    evidence = read_text(tmp_path, text)
    assert (len(evidence.effects), evidence.readings[0].omitted) == (1, [])


def test_counts_keep_their_own_totals_beside_the_sizes_of_means(tmp_path):
    evidence = read_text(tmp_path, f"study,m1i,sd1i,n1i,m2i,sd2i,n2i,ai,bi,ci,di\nA,{ROW},3,11,5,15")
    assert (counts(evidence), means(evidence)) == ([(3, 14, 5, 20)], MEANS)


def test_scores_that_run_in_both_directions_are_kept_apart_with_a_word(tmp_path):
    evidence = read_text(
        tmp_path, f"Study,Direction,{TOP}\nA,higher is better,{ROW}\nB,lower is better,{ROW}"
    )
    assert [each.outcome.direction for each in evidence.means] == ["good", "bad"]
    assert "different directions were kept apart" in said(evidence)


@pytest.mark.parametrize(("header", "row"), [(TOP, ROW), ("HR,Lower,Upper", "0.8,0.7,0.9")])
def test_an_outcome_with_no_numbers_is_named(tmp_path, header, row):
    gap = ",".join(["NR"] * len(row.split(",")))
    rows = f"A,Pain,{row}\nB,Pain,{gap}\nA,Sleep,{gap}\nB,Sleep,{gap}"
    [omitted] = read_text(tmp_path, f"Study,Outcome,{header}\n{rows}").readings[0].omitted
    assert omitted.startswith("Sleep: its rows have no ")
