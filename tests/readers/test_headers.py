"""Each header is written with the codes of its columns, from which the made-up rows are laid out."""

import pytest

from nnt_xl.core.measures import HR, OR
from tests.readers.helpers import COUNTS, ROWS, counts, printed_options, read_text, said


def cell(code, row):
    _, x1, n1, x0, n0 = row
    arms = {"1": (x1, n1), "0": (x0, n0)}
    if code == "N":
        return n1 + n0
    x, n = arms[code[1]]
    return {
        "x": x,
        "n": n,
        "r": n - x,  # non-events
        "f": f"{x}/{n}",
        "F": f"{x}/{n} ({x / n:.0%})",
        "b": f"{x} ({100 * x / n:.1f})",
        "p": round(100 * x / n),
        "d": f"{100 * x / n:.1f}",
        "o": x + 3,  # some other number
    }[code[0]]


def table(header, codes):
    lines = [["Study" if last else "", *line.split("|")] for last, line in _lines(header)]
    return lines + [[row[0], *(cell(code, row) for code in codes.split())] for row in ROWS]


def _lines(header):
    lines = header.split("\n")
    return [(at == len(lines) - 1, line) for at, line in enumerate(lines)]


USUAL = "x1 n1 x0 n0"
CLEAR = [
    *(
        (header, USUAL)
        for header in """
        events_treated|n_treated|events_control|n_control
        event.e|n.e|event.c|n.c
        Ee|Ne|Ec|Nc
        xt|nt|xc|nc
        xti|nti|xci|nci
        rt|nt|rc|nc
        r_t|n_t|r_c|n_c
        e.e|n.e|e.c|n.c
        EI|NI|EC|NC
        TE|TN|CE|CN
        ai|n1i|ci|n2i
        x1i|n1i|x2i|n2i
        x1|n1|x0|n0
        death1|pop1|death0|pop0
        d.asp|n.asp|d.plac|n.plac
        Events 1|Total 1|Events 2|Total 2
        expEvents|expTotal|ctrlEvents|ctrlTotal
        EXP_EVENTS|EXP_N|CON_EVENTS|CON_N
        tevents|ttotal|cevents|ctotal
        Bevacizumab.events|Bevacizumab.total|Control.event|Control.Total
        event_ici|n_ici|event_ctrl|n_ctrl
        Treated Events|Treated Total N|Control Events|Control Total N
        Intervention n|Intervention N|Comparator n|Comparator N
        Experimental cases|Experimental N|Control cases|Control N
        No. of events (drug)|No. of patients (drug)|No. of events (placebo)|No. of patients (placebo)
        No. events treatment|No. treatment|No. events control|No. control
        no_events_trt|no_total_trt|no_events_ctl|no_total_ctl
        # events, intervention|# randomised, intervention|# events, usual care|# randomised, usual care
        Number with event in treatment group|Number in treatment group|Number with event in control group|Number in control group
        Total events treatment|Total patients treatment|Total events control|Total patients control
        Deaths (aspirin)|N (aspirin)|Deaths (placebo)|N (placebo)
        Aspirin deaths|Aspirin N|No aspirin deaths|No aspirin N
        Warfarin deaths|Warfarin N|Aspirin (control) deaths|Aspirin (control) N
        Treatment failure drug|N drug|Treatment failure placebo|N placebo
        Death or MI, treatment|At risk, treatment|Death or MI, control|At risk, control
        Deaths at 1 year, treated|N treated|Deaths at 1 year, control|N control
        Exposed cases|Exposed total|Unexposed cases|Unexposed total
        Treatment failures|Treatment N|Control failures|Control N
        Treatment success|Treatment total|Placebo success|Placebo total
        Deaths treated|N treated|Died control|N control
        int_e|int_n|con_e|con_n
        N.º de eventos (grupo experimental)|N.º total (grupo experimental)|N.º de eventos (control)|N.º total (control)
        pain_t|n_t|pain_c|n_c
        High dose events|High dose N|Placebo events|Placebo N
        Events treatment|Number of women treatment|Events control|Number of women control
        Ereignisse Intervention|Gesamt Intervention|Ereignisse Kontrolle|Gesamt Kontrolle
        Todesfälle Behandlungsgruppe|Anzahl Behandlungsgruppe|Todesfälle Kontrollgruppe|Anzahl Kontrollgruppe
        Ereignisse (Verum)|Patientenzahl (Verum)|Ereignisse (Placebo)|Patientenzahl (Placebo)
        Ereignisse IG|N IG|Ereignisse KG|N KG
        Événements traitement|Effectif traitement|Événements témoin|Effectif témoin
        Nombre d'événements groupe traité|Nombre de patients groupe traité|Nombre d'événements groupe contrôle|Nombre de patients groupe contrôle
        Eventos tratamiento|Total tratamiento|Eventos control|Total control
        Pacientes con evento intervención|Nº pacientes intervención|Pacientes con evento control|Nº pacientes control
        Eventos intervenção|Total intervenção|Eventos controle|Total controle
        Eventi trattamento|Totale trattamento|Eventi controllo|Totale controllo
        Gebeurtenissen interventiegroep|Totaal interventiegroep|Gebeurtenissen controlegroep|Totaal controlegroep
        Händelser behandling|Antal behandling|Händelser kontroll|Antal kontroll
        Zdarzenia interwencja|Razem interwencja|Zdarzenia kontrola|Razem kontrola
        События лечение|Всего лечение|События контроль|Всего контроль
        试验组事件数|试验组总人数|对照组事件数|对照组总人数
        治疗组有效例数|治疗组例数|对照组有效例数|对照组例数
        观察组死亡人数|观察组样本量|对照组死亡人数|对照组样本量
        實驗組事件數|實驗組總人數|對照組事件數|對照組總人數
        """.strip().split("\n        ")  # noqa: E501
    ),
    ("control_n|control_events|treatment_n|treatment_events", "n0 x0 n1 x1"),
    ("Randomised treated|Randomised control|Treated n|Treated N|Control n|Control N", "N N x1 n1 x0 n0"),
    ("nt|nc|ep1t|ep1c", "n1 n0 x1 x0"),
    ("Placebo events|Placebo total|Statin events|Statin total", "x0 n0 x1 n1"),
    ("N|N treated|N control|Events treated|Events control", "N n1 n0 x1 x0"),
    ("N|N statin|N placebo|Events statin|Events placebo", "N n1 n0 x1 x0"),
    *(
        (header, "x1 r1 x0 r0")
        for header in (
            "tpos|tneg|cpos|cneg",
            "ai|bi|ci|di",
            "n11|n12|n21|n22",
            "npost|nnegt|nposc|nnegc",
            "tdeath|tnodeath|cdeath|cnodeath",
            "ndeadt|nsurvt|ndeadc|nsurvc",
            "event_treat|noevent_treat|event_ctrl|noevent_ctrl",
            "Treated events|Treated non-events|Control events|Control non-events",
            "Treated event|Treated no event|Control event|Control no event",
            "Aspirin stroke|Aspirin no stroke|Placebo stroke|Placebo no stroke",
            "Drug with event|Drug without event|Placebo with event|Placebo without event",
            "Patients with event, drug|Patients without event, drug|Patients with event, sham|Patients without event, sham",  # noqa: E501
            "Treatment dead|Treatment alive|Control dead|Control alive",
            "Treatment yes|Treatment no|Control yes|Control no",
            "Treatment responders|Treatment non-responders|Control responders|Control non-responders",
            "Verum mit Ereignis|Verum ohne Ereignis|Placebo mit Ereignis|Placebo ohne Ereignis",
            "Tratamiento con evento|Tratamiento sin evento|Control con evento|Control sin evento",
            "试验组发生|试验组未发生|对照组发生|对照组未发生",
        )
    ),
    ("T events|T non-events|T total|C events|C non-events|C total", "x1 r1 n1 x0 r0 n0"),
    ("Treated events|Treated %|Treated N|Control events|Control %|Control N", "x1 p1 n1 x0 p0 n0"),
    ("Events treated|N treated|Age treated|Events control|N control|Age control", "x1 n1 o1 x0 n0 o0"),
    ("Events treated|N treated|N male treated|Events control|N control|N male control", "x1 n1 o1 x0 n0 o0"),
    ("Treatment|Control", "f1 f0"),
    ("Placebo n/N (%)|Aspirin n/N (%)", "F0 F1"),
    ("Treatment (events/total)|Control (events/total)", "f1 f0"),
    ("Treatment, no./total no. (%)|Placebo, no./total no. (%)", "F1 F0"),
    ("Treated events, n (%)|Treated N|Control events, n (%)|Control N", "b1 n1 b0 n0"),
    ("Experimental||Control|\nEvents|Total|Events|Total", USUAL),
    ("Placebo||Aspirin|\nn|N|n|N", "x0 n0 x1 n1"),
    ("Events||Total|\nTreatment|Control|Treatment|Control", "x1 x0 n1 n0"),
    ("Treatment|||Control||\nn|N|%|n|N|%", "x1 n1 p1 x0 n0 p0"),
    ("Mortality|||\nAspirin||Placebo|\nEvents|Total|Events|Total", USUAL),
    ("试验组||对照组|\n事件数|总数|事件数|总数", USUAL),
]


@pytest.mark.parametrize(("header", "codes"), CLEAR)
def test_clear_headers(tmp_path, header, codes):
    evidence = read_text(tmp_path, table(header, codes))
    assert (counts(evidence), evidence.problems) == (COUNTS, [])
    assert [trial.label for trial in evidence.trials] == ["Ames", "Bell", "Cruz"]


@pytest.mark.parametrize(
    ("header", "codes", "control"),
    [
        ("Aspirin events|Aspirin N|Warfarin events|Warfarin N", USUAL, "Warfarin"),
        ("Warfarin events|Warfarin N|Aspirin events|Aspirin N", "x0 n0 x1 n1", "Warfarin"),
        ("Drug A events|Drug A total|Drug B events|Drug B total", USUAL, "B"),
        ("Events A|N A|Events C|N C", USUAL, "C"),
        ("Group 1 events|Group 1 N|Group 2 events|Group 2 N", USUAL, "2"),
        ("r1|n1|r2|n2", "x0 n0 x1 n1", "1"),
        ("Tight control events|Tight control N|Liberal events|Liberal N", USUAL, "Liberal"),
        ("Rhythm control|Rate control", "f1 f0", "Rate"),
        ("Vitamin E events|Vitamin E N|Vitamin C events|Vitamin C N", USUAL, "Vitamin C"),
        ("Drug events|Drug N|Surgery events|Surgery N", "x0 n0 x1 n1", "Drug"),
        ("PCI|CABG", "f1 f0", "CABG"),
        ("PCI||CABG|\nDeaths|Total|Deaths|Total", USUAL, "CABG"),
    ],
)
def test_two_active_arms_need_control(tmp_path, header, codes, control):
    unsettled = read_text(tmp_path, table(header, codes))
    assert not unsettled.trials
    assert control in printed_options(unsettled.problems[0].message)["controls"]
    assert counts(read_text(tmp_path, table(header, codes), controls=(control,))) == COUNTS


@pytest.mark.parametrize(
    ("header", "codes"),
    [
        ("Treated %|Treated N|Control %|Control N", "p1 n1 p0 n0"),
        ("Mortality treated (%)|Treated N|Mortality control (%)|Control N", "p1 n1 p0 n0"),
        ("Event rate treated|Treated N|Event rate control|Control N", "p1 n1 p0 n0"),
        ("Events (%)||N|\nTreated|Control|Treated|Control", "p1 p0 n1 n0"),
        ("Mortality treated|Treated N|Mortality control|Control N", "d1 n1 d0 n0"),
        ("Treated mean|Treated N|Control mean|Control N", USUAL),
        ("n treated|Randomised treated|n control|Randomised control", USUAL),
        ("a|b|c|d", "x1 r1 x0 r0"),
        ("No events treated|N treated|No events control|N control", "r1 n1 r0 n0"),
        ("Events treated|No treated|Events control|No control", USUAL),
        ("Fatal MI treated|Non-fatal MI treated|Fatal MI control|Non-fatal MI control", USUAL),
        ("Exposed cases|Total cases|Exposed controls|Total controls", USUAL),
        ("Deaths treated|N treated|Strokes control|N control", USUAL),
        ("Events|Total|Events|Total", USUAL),
        ("Events|Total|Control events|Control total", USUAL),
        ("|Treatment||Control\nEvents|Total|Events|Total", USUAL),
        ("Male/female treated|Male/female control", "f1 f0"),
        ("N male treated|Total treated|N male control|Total control", USUAL),
    ],
)
def test_doubtful_headers_give_no_numbers(tmp_path, header, codes):
    evidence = read_text(tmp_path, table(header, codes))
    assert not evidence.trials
    assert evidence.problems


@pytest.mark.parametrize(
    ("header", "codes"),
    [
        ("Events|Total|Events|Total", USUAL),
        ("foo|bar|baz|qux", USUAL),
        ("v1|v2|v3|v4", "n1 x1 n0 x0"),
        ("Events|Total|Control events|Control total", USUAL),
        ("Control events|Control total|Events|Total", "x0 n0 x1 n1"),
        ("Events|Non-events|Events|Non-events", "x1 r1 x0 r0"),
    ],
)
def test_the_printed_columns_settle_it(tmp_path, header, codes):
    options = printed_options(read_text(tmp_path, table(header, codes)).problems[0].message)
    evidence = read_text(tmp_path, table(header, codes), **options)
    assert (counts(evidence), evidence.problems) == (COUNTS, [])


@pytest.mark.parametrize(
    ("header", "codes", "role"),
    [
        (
            "Events treated|Events treated PP|N treated|Events control|N control",
            "x1 o1 n1 x0 n0",
            "events_treated",
        ),
        (
            "Events treated|Events treated|N treated|Events control|N control",
            "x1 o1 n1 x0 n0",
            "events_treated",
        ),
        (
            "Events treated|N treated|Events control|Analysed control|Randomised control",
            "x1 n1 x0 n0 N",
            "n_control",
        ),
    ],
)
def test_rival_columns_are_offered(tmp_path, header, codes, role):
    unsettled = read_text(tmp_path, table(header, codes))
    offered = printed_options(unsettled.problems[0].message)["columns"]
    assert (unsettled.trials, [each for each, _ in offered]) == ([], [role, role])
    assert counts(read_text(tmp_path, table(header, codes), columns=offered[:1])) == COUNTS


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (
            "Death treated|Stroke treated|N treated|Death control|Stroke control|N control",
            ["Death", "Stroke"],
        ),
        ("N_hip_E|N_all_E|Total_E|N_hip_C|N_all_C|Total_C", ["hip", "all"]),
        ("ep1t|ep2t|nt|ep1c|ep2c|nc", ["outcome 1", "outcome 2"]),
        ("Aspirin|||Placebo||\nDécès|Major bleeding|N|Décès|Major bleeding|N", ["Décès", "Major bleeding"]),
    ],
)
def test_two_outcomes_share_totals(tmp_path, header, names):
    evidence = read_text(tmp_path, table(header, "x1 o1 n1 x0 o0 n0"))
    assert [trial.outcome.name for trial in evidence.trials] == [names[0]] * 3 + [names[1]] * 3
    assert counts(evidence) == COUNTS + [(x1 + 3, n1, x0 + 3, n0) for x1, n1, x0, n0 in COUNTS]


def test_outcomes_above_arms_above_quantities(tmp_path):
    header = "Death||||Stroke|||\nPlacebo||Drug||Placebo||Drug|\n" + "|".join(["Events|Total"] * 4)
    evidence = read_text(tmp_path, table(header, "x0 n0 x1 n1 o0 N o1 N"))
    assert [trial.outcome.name for trial in evidence.trials] == ["Death"] * 3 + ["Stroke"] * 3
    assert counts(evidence)[::3] == [(12, 101, 25, 103), (15, 204, 28, 204)]


def test_two_doses_are_two_comparisons(tmp_path):
    header = "Low dose events|Low dose N|High dose events|High dose N|Placebo events|Placebo N"
    evidence = read_text(tmp_path, table(header, "x1 n1 o1 N x0 n0"))
    assert [trial.outcome.comparison for trial in evidence.trials[::3]] == [
        "Low dose versus Placebo",
        "High dose versus Placebo",
    ]
    assert counts(evidence)[::3] == [(12, 101, 25, 103), (15, 204, 25, 103)]


def test_a_convention_is_stated_and_can_be_turned(tmp_path):
    rows = table("ai|n1i|ci|n2i", "x0 n0 x1 n1")
    assert "--control 1" in said(read_text(tmp_path, rows))
    assert counts(read_text(tmp_path, rows, controls=("1",))) == COUNTS


def test_letters_override_headers_in_one_file_but_not_in_a_batch(tmp_path):
    rows = table("tpos|tneg|cpos|cneg", "x1 r1 x0 r0")
    letters = (("events_treated", "D"), ("n_treated", "E"), ("events_control", "B"), ("n_control", "C"))
    assert counts(read_text(tmp_path, rows, columns=letters))[0] == (25, 78, 12, 89)
    in_batch = read_text(tmp_path, rows, columns=letters, many_files=True)
    assert counts(in_batch) == COUNTS
    assert "meant for another table" in said(in_batch)


def test_control_for_another_file_does_not_swap_a_placebo(tmp_path):
    rows = table("Aspirin events|Aspirin N|Placebo events|Placebo N", USUAL)
    assert counts(read_text(tmp_path, rows, controls=("aspirin",), many_files=True)) == COUNTS
    assert counts(read_text(tmp_path, rows, controls=("aspirin",)))[0] == (25, 103, 12, 101)


def test_a_column_option_that_fits_nothing_is_a_problem(tmp_path):
    evidence = read_text(tmp_path, table("Ee|Ne|Ec|Nc", USUAL), columns=(("outcome", "Endpiont"),))
    assert counts(evidence) == COUNTS
    assert "--column outcome=Endpiont fits no column" in evidence.problems[0].message


@pytest.mark.parametrize(
    ("roles", "rows", "expected"),
    [
        ("label arm events nonevents", "A,Drug,12,89\nA,Sham,25,78", ("A", 12, 101, 25, 103)),
        ("label ignore events_control events_treated", "A,9/9,25/103,12/101", ("A", 12, 101, 25, 103)),
        ("label or limits control_risk", "A,0.8,0.7-0.9,0.1", ("A", (OR, 0.8, 0.7, 0.9), 0.1)),
        ("label measure estimate upper lower", "A,HR,0.8,0.9,0.7", ("A", (HR, 0.8, 0.7, 0.9), None)),
        ("label true_neg false_neg false_pos true_pos", "A,1,2,3,4", ("A", "", 4, 3, 2, 1)),
    ],
)
def test_roles_by_letter_without_a_header(tmp_path, roles, rows, expected):
    evidence = read_text(tmp_path, rows, columns=tuple(zip(roles.split(), "abcde", strict=False)))
    [record] = evidence.trials + evidence.effects + evidence.diagnostics
    start = record._fields.index("label")
    assert (record[start : start + len(expected)], evidence.problems) == (expected, [])


@pytest.mark.parametrize("header", ["e_1,n_1,e_2,n_2", "PCI deaths,PCI N,CABG deaths,CABG N"])
def test_a_column_that_describes_the_treatment_does_not_make_arms_of_rows(tmp_path, header):
    evidence = read_text(
        tmp_path, f"Study,Intervention,{header}\nAmes,Stent,12,101,25,103\nBell,Balloon,7,54,9,58\n"
    )
    [problem] = evidence.problems
    assert "which arm is the control" in problem.message


def test_chosen_columns_are_obeyed_whatever_their_headers(tmp_path):
    rows = table("Deaths treated|N treated|Strokes control|N control", USUAL)
    assert (
        counts(read_text(tmp_path, rows, columns=(("events_treated", "B"), ("events_control", "D"))))
        == COUNTS
    )
