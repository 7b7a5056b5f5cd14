import pytest

from tests.readers.helpers import counts, printed_measures, problem_cells, rates, read_text, said

RATES = [(120, 10, 25, 20)]


@pytest.mark.parametrize(
    ("text", "unit_assumed"),
    [
        ("study,x1i,t1i,x2i,t2i\nA,120,10,25,20", True),
        ("study,x1i,t1i (months),x2i,t2i (months)\nA,120,120,25,240", False),
        ("study,event.e,time.e,event.c,time.c\nA,120,10,25,20", True),
        (
            "Study,Events treated,Person-years treated,Events control,Person-years control\nA,120,10,25,20",
            False,
        ),
        ("Study,Episodes drug,PY drug,Episodes placebo,PY placebo\nA,120,10,25,20", False),
        ('Study,Drug falls,Drug patient-days,Sham falls,Sham patient-days\nA,120,3652.5,25,"7,305"', False),
        ("Study,Drug events/person-years,Placebo events/person-years\nA,120/10,25/20", False),
        ("Study,Arm,Events,Person-months\nA,Placebo,25,240\nA,Drug,120,120", False),
        ("Study,Arm,Events,Time at risk,Unit\nA,Placebo,25,240,months\nA,Drug,120,10,years", False),
    ],
)
def test_layouts(tmp_path, text, unit_assumed):
    evidence = read_text(tmp_path, text)
    assert (rates(evidence), evidence.trials, evidence.problems) == (RATES, [], [])
    assert ("taken for person-years" in said(evidence)) == unit_assumed


@pytest.mark.parametrize(
    "header", ["x1i,n1i,t1i,x2i,n2i,t2i", "Events drug,N drug,PY drug,Events placebo,N placebo,PY placebo"]
)
def test_beside_people_rates_must_be_asked_for(tmp_path, header):
    text = f"Study,{header}\nA,120,500,10,25,400,20"
    unasked = read_text(tmp_path, text)
    asked = read_text(tmp_path, text, measure=printed_measures(said(unasked))[0])
    assert (counts(unasked), rates(unasked)) == ([(120, 500, 25, 400)], [])
    assert (counts(asked), rates(asked)) == ([], RATES)


def test_columns_by_letter(tmp_path):
    roles = ("events_treated", "time_treated", "events_control", "time_control")
    evidence = read_text(tmp_path, "A,120,10,25,20", columns=tuple(zip(roles, "BCDE", strict=True)))
    assert rates(evidence) == RATES


def test_bad_cells_cost_their_rows(tmp_path):
    rows = "A,1,0,2,5\nB,-1,5,2,5\nC,1,5,2,1.200\nD,120,10,25,20"
    evidence = read_text(tmp_path, f"study,x1i,t1i,x2i,t2i\n{rows}")
    assert (rates(evidence), problem_cells(evidence)) == (RATES, ["C2", "B3", "E4"])


@pytest.mark.parametrize(
    "time", ["Mean follow-up (years)", "Person-years (1000s)", "Rate per 100 person-years"]
)
def test_other_times_are_no_person_time(tmp_path, time):
    evidence = read_text(tmp_path, f"Study,Events drug,{time} drug,Events sham,{time} sham\nA,12,2.5,25,2.4")
    assert (evidence.studies, len(evidence.problems)) == ([], 1)
