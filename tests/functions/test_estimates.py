"""NNT_POOL, NNT_SUBGROUPS and NNT_SMALL_STUDIES."""

import datetime

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

from nnt_xl import udfs
from tests.support.cells import call, close, row, warnings
from tests.support.shared import needs_shared, reference

CENTRES = np.array([-0.7, -0.1, -0.9, 0.1, -0.5, -0.35, 0.3, -0.2, -1.1, 0.05])
ERRORS = np.array([0.3, 0.1, 0.35, 0.15, 0.2, 0.12, 0.25, 0.18, 0.4, 0.09])
DIFFERENCES = [each.tolist() for each in (CENTRES, *stats.norm.interval(0.95, CENTRES, ERRORS))]
RATIOS = np.exp(DIFFERENCES).tolist()
GROUPS = ["old", "young"] * 5
COUNTS = ([12, 30, 5, 60, 18], [100, 210, 80, 400, 90], [25, 31, 16, 62, 40], [100, 200, 85, 390, 95])
PARTS = ("estimate", "lower", "upper")


def columns(rows):
    return [[[cell] for cell in cells] for cells in zip(*rows, strict=True)]


def changed(effects, at, *cells):
    return [[*column[:at], cell, *column[at + 1 :]] for column, cell in zip(effects, cells, strict=True)]


def by_statsmodels(rows=slice(None), name="random effect", alpha=0.05):
    fit = combine_effects(CENTRES[rows], ERRORS[rows] ** 2, method_re="dl", alpha=alpha)
    return fit, fit.summary_frame(alpha).loc[name, ["eff", "ci_low", "ci_upp"]].to_numpy(float)


def predicted():
    fit, (centre, *_) = by_statsmodels()
    return np.array([centre, *stats.t.interval(0.95, 8, centre, (fit.tau2 + fit.var_eff_w_re) ** 0.5)])


def assert_pooled_as_metafor(measure, effects, case):
    for model, expected in case["pooled"].items():
        table = udfs.NNT_POOL(measure, *effects, model)
        assert row(table, "Pooled")[:3] == close([expected[part] for part in PARTS], 1e-5), case["source"]
        if model != "iv":
            assert row(table, "τ²")[0] == pytest.approx(expected["tau2"], rel=1e-5, abs=1e-9), case["source"]


@needs_shared
def test_pooled_means_and_ratios_match_metafor():
    cases = reference("pooling_any_effect")
    for case in cases["means"]:
        spilled = udfs.NNT_MEANS_CI(*columns(case["rows"]), case["measure"])
        assert_pooled_as_metafor(case["measure"], columns(spilled), case)
    for case in cases["ratios"]:
        assert_pooled_as_metafor("HR", columns(case["rows"]), case)


@needs_shared
def test_subgroups_match_metafor():
    for case in reference("pooling_any_effect")["subgroups"]:
        for model, expected in case["by_model"].items():
            table = udfs.NNT_SUBGROUPS("RR", *columns(case["rows"]), case["subgroups"], model)
            found = [cells[1:4] for cells in table[1 : 1 + len(expected["subgroups"])]]
            assert found == close(expected["subgroups"], 1e-5)
            assert row(table, "Difference")[:3] == close([expected["q"], len(found) - 1, expected["p"]], 1e-5)


@needs_shared
def test_eggers_test_matches_metafor():
    for case in reference("pooling_any_effect")["small_studies"]:
        table = udfs.NNT_SMALL_STUDIES("RR", *columns(case["rows"]))
        assert row(table, "Small") == close([case["egger_t"], len(case["rows"]) - 2, case["egger_p"]], 1e-5)


@pytest.mark.parametrize(("model", "name"), [("iv", "fixed effect"), ("dl", "random effect")])
@pytest.mark.parametrize("level", [0.95, 0.8])
def test_pooling_matches_statsmodels_and_reads_the_limits_as_95_percent_at_any_level(model, name, level):
    fit, expected = by_statsmodels(name=name, alpha=1 - level)
    table = call("POOL", "MD", *DIFFERENCES, model, None, None, level)
    assert [*row(table, "Pooled MD")[:3], row(table, "Q")[0]] == close([*expected, fit.q])
    table = call("POOL", "rate ratio", *RATIOS, model, None, None, level)
    assert row(table, "Pooled IRR")[:3] == close(np.exp(expected).tolist())


@pytest.mark.parametrize("measure", ["RR", "OR"])
def test_the_spilled_ratios_of_trials_give_the_table_of_their_counts(measure):
    spilled = call(f"{measure}_CI", *([*column[:2], None, *column[2:], None] for column in COUNTS))
    of_counts = call("META", *COUNTS, measure, None, 0.2)
    table = call("POOL", measure, *columns(spilled), None, 0.2)
    assert table[: len(of_counts)] == close(of_counts)
    assert [cells[0] for cells in table[len(of_counts) :]] == [
        "Prediction interval: Risk difference",
        "Prediction interval: NNT (estimate, best, worst)",
    ]


@pytest.mark.parametrize(
    ("at", "cells", "says"),
    [
        (2, (90, 80, 16, 85), "#NUM! in row 3 of its range, estimates holds the error #NUM!"),
        (2, (None, 80, 16, 85), "#VALUE! in row 3 of its range, estimates holds the error #VALUE!"),
        (0, ("deaths", "n", "deaths", "n"), "if it is a header, leave the row out"),
        (1, (0, 20, 3, 2000), "in row 2 of its range, the ratio is 0, as when an arm has no events"),
    ],
)
def test_a_spilled_row_that_failed_is_named_and_never_dropped(at, cells, says):
    assert says in call("POOL", "RR", *columns(call("RR_CI", *changed(COUNTS, at, *cells))))


@pytest.mark.parametrize(
    ("measure", "baseline", "outcome", "label", "difference", "sign"),
    [
        ("RR", "20%", "bad", "Risk", lambda x: 0.2 * (np.exp(x) - 1), -1),
        ("OR", 0.2, "good", "Risk", lambda x: np.exp(x) / (4 + np.exp(x)) - 0.2, 1),
        ("HR", 0.6, "bad", "Risk", lambda x: 0.4 - 0.4 ** np.exp(x), -1),
        ("HR", 0.6, "survival", "Risk", lambda x: 0.6 ** np.exp(x) - 0.6, 1),
        ("IRR", "8000 per 1000 person-years", "bad", "Rate", lambda x: 8 * (np.exp(x) - 1), -1),
        ("IRR", 8, "good", "Rate", lambda x: 8 * (np.exp(x) - 1), 1),
        ("SMD", 0.3, "good", "Response", lambda x: stats.norm.sf(stats.norm.isf(0.3) - x) - 0.3, 1),
        ("SMD", 0.3, None, "Response", lambda x: stats.norm.cdf(stats.norm.ppf(0.3) - x) - 0.3, 1),
        ("RD", None, "bad", "Risk", lambda x: x / 10, -1),
    ],
)
def test_the_effect_and_its_prediction_at_a_baseline(measure, baseline, outcome, label, difference, sign):
    effects = {"SMD": DIFFERENCES, "RD": np.divide(DIFFERENCES, 10).tolist()}.get(measure, RATIOS)
    table = call("POOL", measure, *effects, "dl", baseline, outcome)
    for prefix, effect in (("", by_statsmodels()[1]), ("Prediction interval: ", predicted())):
        point, *ends = difference(effect)
        assert row(table, f"{prefix}{label} difference")[:3] == close([point, *sorted(ends)])
        benefits = [sign * point, *sorted((sign * end for end in ends), reverse=True)]
        assert row(table, f"{prefix}NNT")[:3] == close([1 / each for each in benefits])


@pytest.mark.parametrize(
    ("limits", "outcome", "reading"),
    [
        ((0.4, 0.625), "bad", "Benefit: person-time of treatment for one event fewer"),
        ((0.4, 0.625), "good", "Harm: person-time of treatment for one event fewer"),
        ((0.2, 1.25), "bad", "The interval includes no effect, so it runs through infinity"),
    ],
)
def test_person_time_below_1_is_read_out(limits, outcome, reading):
    needed = row(call("POOL", "IRR", 0.5, *limits, None, 8, outcome), "NNT")
    assert [abs(needed[0]), needed[3]] == close([0.25, reading])


@pytest.mark.parametrize("measure", ["MD", "SMD"])
def test_a_score_says_which_way_is_better(measure):
    assert row(call("POOL", measure, *DIFFERENCES), "Direction")[0] == "Lower is better"
    assert row(call("POOL", measure, *DIFFERENCES, None, None, "good"), "Direction")[0] == "Higher is better"


def test_a_table_without_a_number_needed_says_how_to_get_one():
    for table, says in (
        (call("POOL", "MD", *DIFFERENCES, None, 0.3), "pool the SMD"),
        (call("POOL", "SMD", *DIFFERENCES), "give as control_risk the share of controls who respond"),
        (call("POOL", "OR", *RATIOS), "give as control_risk the risk without treatment"),
    ):
        assert says in table[-1][0]
        assert not [cells for cells in table if cells[0].startswith("NNT")]


def test_a_hazard_ratio_of_a_good_event_names_survival():
    assert 'use "survival"' in call("POOL", "HR", *RATIOS, None, 0.6, "good")[-1][0]


def test_a_capped_prediction_says_so_and_an_impossible_baseline_fails_only_the_nnt():
    table = call("POOL", "RR", *RATIOS, "dl", 0.8)
    assert row(table, "Prediction interval: Risk")[2] == close(0.2)
    assert "in the prediction interval, a limit implied a risk outside" in warnings(table)
    table = call("POOL", "RR", 2, 1, 4, None, 0.8)
    assert row(table, "Pooled")[:3] == close([2, 1, 4])
    assert "implies a risk of 1.6" in row(table, "NNT")[0]


def test_subgroups_have_their_own_tau2_and_a_wald_test():
    table = call("SUBGROUPS", "OR", *RATIOS, GROUPS, "dl")
    fits = []
    for cells, label, rows in zip(table[1:], GROUPS, (slice(0, None, 2), slice(1, None, 2)), strict=False):
        fit, limits = by_statsmodels(rows)
        assert cells == close([label, *np.exp(limits), 5, fit.tau2, 100 * fit.i2])
        fits.append(fit)
    z = (fits[0].mean_effect_re - fits[1].mean_effect_re) / sum(each.var_eff_w_re for each in fits) ** 0.5
    assert row(table, "Difference")[:3] == close([z**2, 1, 2 * stats.norm.sf(abs(z))])
    adjusted = call("SUBGROUPS", "OR", *RATIOS, GROUPS, "dl-hk")
    variance = sum(each.var_hksj_re for each in fits)
    assert row(adjusted, "Difference")[0] == close(
        (fits[0].mean_effect_re - fits[1].mean_effect_re) ** 2 / variance
    )


def test_labels_stay_text_and_a_subgroup_of_one_study_is_named():
    labels = [10, "10", 10.0, "Low dose", " low  DOSE", True, True, 2.5, 2.5, "007"]
    table = call("SUBGROUPS", "MD", *DIFFERENCES, labels)
    found = [(cells[0], cells[4]) for cells in table[1:6]]
    assert found == [("10", 3), ("Low dose", 2), ("TRUE", 2), ("2.5", 2), ("007", 1)]
    assert row(table, "007")[4:] == ["", ""]
    assert 'in subgroup "007", only one study' in warnings(table)
    assert row(table, "Difference")[1] == 4


def test_one_subgroup_has_no_test_and_says_so():
    table = call("SUBGROUPS", "MD", *DIFFERENCES, ["all"] * 10, "dl")
    assert row(table, "all")[:3] == close(by_statsmodels()[1].tolist())
    assert "only one subgroup, so there is no difference to test" in warnings(table)
    assert "Test" not in [cells[0] for cells in table]


def test_a_first_label_that_occurs_once_is_no_header():
    assert row(call("SUBGROUPS", "MD", *DIFFERENCES, ["infant", *GROUPS[1:]]), "infant")[3] == 1


def test_eggers_test_matches_a_weighted_regression_and_warns_below_10_studies():
    fit = sm.WLS(CENTRES, sm.add_constant(ERRORS), weights=ERRORS**-2).fit()
    table = call("SMALL_STUDIES", "OR", *RATIOS)
    assert row(table, "Small-study effects") == close([fit.tvalues[1], 8, fit.pvalues[1]])
    assert warnings(table) == ""
    assert "with 9 studies" in warnings(call("SMALL_STUDIES", "OR", *(each[1:] for each in RATIOS)))


@pytest.mark.parametrize(("name", "more"), [("POOL", []), ("SUBGROUPS", [GROUPS]), ("SMALL_STUDIES", [])])
def test_whole_columns_and_the_rows_that_warnings_and_errors_name(name, more):
    def with_header(effects):
        return call(name, "RR", *(["name", *column, None, ""] for column in (*effects, *more)))

    assert with_header(RATIOS) == call(name, "RR", *RATIOS, *more)
    assert "symmetrical" not in warnings(with_header(RATIOS))
    partly_blank = changed(RATIOS, 1, 0.9, None, 1.1)
    found = warnings(with_header(changed(partly_blank, 4, 0.61, 0.41, 9.1)))
    assert "1 row with a blank cell was dropped (row 3 of the range)" in found
    assert "far from symmetrical about their estimate on the log scale (row 6 of the range)" in found
    failing = with_header(changed(partly_blank, 4, 0.3, 0.41, 0.91))
    assert failing.startswith("#NUM! in row 6 of its range, estimate is 0.3, outside its limits")


@pytest.mark.parametrize(
    ("name", "cells", "says"),
    [
        ("POOL", ("RR", *DIFFERENCES), "not its logarithm"),
        ("POOL", ("RD", -5, -8, -2), "type -5% or -0.05"),
        ("POOL", ("RR", 0.5, 0, 2), "lower is 0"),
        ("POOL", ("MD", 1, 1, 1), "give them with more decimals"),
        ("POOL", ("MD", [1e99, 1], [0, 0], [2e99, 2]), "give it in other units"),
        ("POOL", ("MD", [0, 1], [-1e-9, 0], [1e-9, 2]), "check that all are in the same units"),
        ("POOL", ("RR", *RATIOS, "mh"), 'type "reml", "dl", "reml-hk", "dl-hk" or "iv"'),
        ("POOL", ("RR", *RATIOS, None, 20), "type 20% or 0.2"),
        ("POOL", ("HR", *RATIOS, None, "12 per 1000 person-years"), 'goes only with measure "IRR"'),
        ("POOL", ("IRR", *RATIOS, None, 0), "control_risk is 0, but a rate ratio needs a rate"),
        ("POOL", ("SMD", *DIFFERENCES, None, 1), "control_risk is 1, which no shift can change"),
        ("POOL", ("RR", *RATIOS[:2], RATIOS[2][1:]), "differ in length"),
        ("POOL", ("RR", np.transpose(RATIOS), *RATIOS[1:]), "select one column"),
        ("SUBGROUPS", ("RR", *RATIOS, None), "subgroups is blank"),
        ("SUBGROUPS", ("RR", *RATIOS, [*GROUPS[1:], "#N/A"]), "row 10 of its range, subgroups holds"),
        ("SUBGROUPS", ("RR", *RATIOS, [datetime.datetime(2026, 1, 5)] * 10), "format the cell as Text"),
        ("SUBGROUPS", ("RR", *RATIOS, ["a" * 300] * 10), "shorten it"),
        ("SMALL_STUDIES", ("MD", [1, 2], [0, 0], [2, 4]), "three studies or more"),
        ("SMALL_STUDIES", ("MD", [1, 2, 4], [0, 1, 3], [2, 3, 5]), "equally precise"),
    ],
)
def test_hard_input_names_its_cause(name, cells, says):
    assert says in call(name, *cells)
