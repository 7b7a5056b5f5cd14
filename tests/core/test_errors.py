import inspect
import pickle

import numpy as np
import pytest

import nnt_xl
from nnt_xl.core.errors import InputError, compute_good_rows

FUNCTIONS = {name: each for name in nnt_xl.__all__ if inspect.isfunction(each := getattr(nnt_xl, name))}
# A sound value for every parameter that has no default, and for the optional ones that can be wrong.
SOUND = {
    "events_treated": [5, 9],
    "n_treated": [40, 50],
    "events_control": [8, 14],
    "n_control": [45, 50],
    "true_pos": [90, 80, 60, 70, 55],
    "false_pos": [30, 20, 5, 10, 12],
    "false_neg": [10, 20, 40, 30, 9],
    "true_neg": [70, 80, 95, 90, 61],
    "covariate": [0, 1, 0, 1, 1],
    "events": [5, 5, 12, 1, 1, 6],
    "exposed": [1, 1, 1, 0, 0, 0],
    "covariates": [0, 1, 2, 0, 1, 2],
    "totals": [23, 13, 13, 22, 12, 10],
    "times": [1, 5, 5, 1, 2, 5],
    "statuses": [1, 0, 0, 1, 1, 0],
    "treated": [1, 1, 1, 0, 0, 0],
    "risk_differences": [-0.05, 0.02],
    "difference": nnt_xl.Interval(0.1, 0.05, 0.2),
    "measure": "RR",
    "lower": 0.1,
    "upper": 0.9,
    "estimates": [0.5, 0.8, 0.7],
    "lowers": [0.25, 0.64, 0.5],
    "uppers": [1, 1, 0.98],
    "subgroups": ["a", "a", "b"],
}
SOUND |= dict.fromkeys(["nnt", "nnh", "population", "cost_per_person", "horizon", "horizons"], 4)


def arguments_of(function):
    """Any other parameter is a fraction."""
    parameters = inspect.signature(function).parameters
    return {
        name: SOUND.get(name, 0.2)
        for name, each in parameters.items()
        if each.default is each.empty or name in ("control_risk", "totals", "covariate")
    }


def argument_at_fault(function, *given, **named):
    with pytest.raises(InputError) as raised:
        function(*given, **named)
    return raised.value.argument


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        (name, argument)
        for name, function in FUNCTIONS.items()
        for argument in inspect.signature(function).parameters
        # These take any text, or a result of ours.
        if argument not in ("names", "difference") and (argument != "horizon" or "statements" not in name)
    ],
)
def test_an_error_carries_the_name_of_its_parameter(name, argument):
    function = FUNCTIONS[name]
    sound = arguments_of(function)
    function(**sound)
    assert argument_at_fault(function, **sound | {argument: "nonsense"}) == argument


@pytest.mark.parametrize(
    ("name", "argument", "value"),
    [
        ("rd_ci", "events_treated", 41),
        ("rd_ci", "events_control", 2.5),
        ("rd_ci", "events_control", -1),
        ("rd_ci", "n_control", 0),
        ("rd_ci", "level", 0.05),
        ("rd_ci", "level", 100),
        ("nnt_from_risks", "treated_risk", 20),
        ("nnt_from_risks", "control_risk", -0.1),
        ("nnt_from_rd", "risk_difference", -5),
        ("nnt_from_rr", "risk_ratio", 6),
        ("nnt_from_or", "odds_ratio", -0.3),
        ("nnt_from_hr", "control_risk", 0),
        ("nnt_from_rrr", "relative_reduction", 25),
        ("nnt_from_rrr", "relative_reduction", -5),
        ("nnt_from_rrr", "control_risk", 0),
        ("nnt_from_smd", "control_response", 1),
        ("absolute_effect", "control_risk", None),
        ("absolute_effect", "lower", 0.95),
        ("absolute_effect", "estimate", 0.95),
        ("absolute_effect", "estimate", 0.05),
        ("round_nnt", "nnt", 0.5),
        ("nnt_for_patient", "relative_baseline", 5),
        ("cost_per_event", "nnt", -20),
        ("threshold_risk", "risk_ratio", 1),
        ("threshold_risk", "harm_increase", 0.9),
        ("attributable_fraction", "exposed_risk", 0),
        ("excess_cases", "unexposed_risk", 0),
        ("number_needed_to_screen", "risk_difference", -0.1),
        ("responder_analysis", "mcid", 0),
        ("meta_analysis", "measure", "HR"),
        ("means_ci", "sd_control", 0),
        ("means_ci", "n_treated", 1),
        ("nnt_smd_ci", "smd", 1),
        ("nnt_rate_ci", "rate_ratio", 1),
        ("nnt_rate_ci", "lower", -1),
        ("nnt_rate_ci", "control_rate", 0),
        ("pool_effects", "estimates", [0.5, 0.8, 2]),
        ("pool_effects", "lowers", [0.25, 0.64, 0]),
        ("pool_effects", "uppers", [1, 1, -1]),
        ("pool_effects", "model", "mh"),
        ("stratified_analysis", "weights", [0, 0]),
        ("adjusted_at", "profiles", [[1, 2]]),
        ("logistic_regression", "names", ["age", "sex"]),
        ("logistic_regression", "exposed", [1] * 6),
        ("logistic_regression", "events", [0] * 6),
        ("risks_over_time", "horizons", 6),
        ("risks_over_time", "statuses", [0] * 6),
        ("restricted_means", "statuses", [1, 0, 2, 1, 1, 0]),
        ("restricted_means", "horizon", 0.5),
    ],
)
def test_a_value_that_has_no_answer_is_refused_by_name(name, argument, value):
    function = FUNCTIONS[name]
    sound = arguments_of(function)
    function(**sound)
    assert argument_at_fault(function, **sound | {argument: value}) == argument


def test_no_one_argument_is_at_fault_for_unequal_columns():
    assert argument_at_fault(nnt_xl.rd_ci, [1, 2, 3], [10, 10], 1, 10) == ""


def test_an_error_from_another_process_keeps_its_argument():
    with pytest.raises(InputError) as raised:
        nnt_xl.nnt_from_rr(0.5, [0.1, 20])
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.argument, str(copy)) == ("control_risk", str(raised.value))


def test_bad_rows_get_their_own_errors_and_good_rows_their_results():
    ratios, risks = np.array([-1, 0.5, 0.5, 0.75]), np.array([0.2, 0.2, 20, 0.2])
    rows, found, errors = compute_good_rows(
        lambda at: nnt_xl.nnt_from_rr(ratios[at], risks[at]), np.arange(4)
    )
    assert dict(zip(rows.tolist(), found, strict=True)) == pytest.approx({1: 10, 3: 20})
    assert {row: error.argument for row, error in errors.items()} == {0: "risk_ratio", 2: "control_risk"}
    assert "is 20" in str(errors[2])
