import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.meta_analysis import combine_effects, effectsize_2proportions

from tests.support.cells import call, close, counts, limits, row, warnings
from tests.support.shared import SHARED, needs_shared, reference

STUDIES = ([12, 30, 5, 60, 18], [100, 210, 80, 400, 90], [25, 31, 16, 62, 40], [100, 200, 85, 390, 95])


@needs_shared
@pytest.mark.parametrize("measure", ["RR", "OR", "RD"])
def test_every_model_matches_metafor(measure):
    for data in reference("meta")["datasets"]:
        for model, expected in data["results"][measure].items():
            if model in ("yi", "vi"):
                continue
            table = call("META", *counts(data["inputs"]), measure, model)
            found = {"k": "Studies", "p": "P of no", "Q": "Q", "Q_p": "P of Q", "I2": "I²", "tau2": "τ²"}
            assert row(table, "Pooled")[:3] == close(limits(expected)), (data["name"], model)
            # Under these two models metafor counts the studies that it leaves out.
            for key in found.keys() & expected.keys() - ({"k"} if model in ("MH", "Peto") else set()):
                value = pytest.approx(expected[key], rel=1e-6, abs=1e-7 if key == "I2" else 1e-12)
                assert row(table, found[key])[0] == value, (data["name"], model, key)
            if prediction := expected.get("pi_t_k_minus_2", expected.get("pi_metafor")):
                assert row(table, "Prediction")[1:3] == close(prediction)


@needs_shared
def test_revman_5_outcomes_are_reproduced():
    review = ElementTree.parse(SHARED / "files" / "revman5_CD009865_celecoxib.rm5")
    outcomes = list(review.iter("DICH_OUTCOME"))
    assert len(outcomes) == 27
    for outcome in outcomes:
        stated, studies = outcome.attrib, list(outcome.iter("DICH_DATA"))
        cells = [
            [int(each.get(key)) for each in studies] for key in ("EVENTS_1", "TOTAL_1", "EVENTS_2", "TOTAL_2")
        ]
        model = "peto" if stated["METHOD"] == "PETO" else "mh-dl" if stated["RANDOM"] == "YES" else "mh"
        table = call("META", *cells, stated["EFFECT_MEASURE"][-2:], model)
        expected = [float(stated[key]) for key in ("EFFECT_SIZE", "CI_START", "CI_END")]
        assert row(table, "Pooled")[:3] == close(expected), stated["ID"]
        if int(stated["DF"]):
            assert [row(table, "Q")[0], row(table, "I²")[0]] == close(
                [float(stated["CHI2"]), float(stated["I2"])]
            )


@needs_shared
def test_revman_5_export_is_reproduced():
    with (SHARED / "files" / "revman5_export_Fleiss1993.csv").open(
        encoding="utf-8", errors="replace"
    ) as file:
        _, total, *studies = csv.DictReader(file)
    cells = [[each[key] for each in studies] for key in ("Events 1", "Total 1", "Events 2", "Total 2")]
    expected = [float(total[key]) for key in ("Effect Estimate", "CI Start", "CI End")]
    assert row(call("META", *cells, "OR", "mh"), "Pooled")[:3] == close(expected)


def test_inverse_variance_models_match_statsmodels():
    second = combine_effects(
        *effectsize_2proportions(*map(np.array, STUDIES), statistic="risk-ratio"), method_re="dl"
    )
    for model, name in (("iv", "fixed effect"), ("dl", "random effect")):
        expected = np.exp(second.summary_frame().loc[name, ["eff", "ci_low", "ci_upp"]].tolist())
        assert row(call("META", *STUDIES, "RR", model), "Pooled")[:3] == close(expected.tolist())
    expected = np.exp(second.conf_int(use_t=True)[3])
    assert row(call("META", *STUDIES, "RR", "dl-hk"), "Pooled")[1:3] == close(expected.tolist())


def test_mantel_haenszel_matches_statsmodels():
    second = StratifiedTable([[[a, m - a], [c, n - c]] for a, m, c, n in zip(*STUDIES, strict=True)])
    expected = [second.oddsratio_pooled, *second.oddsratio_pooled_confint()]
    assert row(call("META", *STUDIES, "OR", "mh"), "Pooled")[:3] == close(expected)
    assert row(call("META", *STUDIES, "RR", "mh"), "Pooled")[0] == close(second.riskratio_pooled)


def test_reml_maximises_the_restricted_likelihood():
    effects, variances = effectsize_2proportions(*map(np.array, STUDIES), statistic="risk-ratio")

    def deviance(tau2):
        total = variances + tau2
        residuals = effects - np.average(effects, weights=1 / total)
        return np.log(total).sum() + np.log((1 / total).sum()) + (residuals**2 / total).sum()

    best = minimize_scalar(deviance, bounds=(0, 5), options={"xatol": 1e-10}).x
    assert row(call("META", *STUDIES), "τ²")[0] == close(best, 1e-5)


def test_peto_for_one_study_is_observed_minus_expected_over_variance():
    variance = 100 * 100 * 30 * 170 / (200**2 * 199)
    table = call("META", 10, 100, 20, 100, None, "peto")
    assert row(table, "Pooled OR")[0] == close(np.exp(-5 / variance))
    assert "only one study" in warnings(table)


def test_nnt_is_not_from_summed_counts():
    # Summed, these counts show harm; each study halves the risk.
    cells = ([225, 5], [900, 100], [50, 90], [100, 900])
    table = call("META", *cells)
    assert row(table, "τ²")[0] == 0
    assert row(table, "Control risk")[0] == close(0.3)
    assert row(table, "NNT")[0] == close(1 / 0.15)
    assert row(call("META", *cells, None, None, "10%", "good"), "NNT")[0] == close(-20)


def test_studies_that_agree_exactly_keep_limits_of_some_width():
    table = call("META", [10, 10], [100, 100], [20, 20], [100, 100], "RR", "reml-hk")
    assert row(table, "Pooled")[1] == close(0.5 * np.exp(-1.959964 * 0.065**0.5))
    assert "no width" in warnings(table)


def test_double_zero_studies_are_left_out_and_counted():
    table = call("META", [10, 0], [100, 50], [20, 0], [100, 500])
    assert row(table, "Pooled")[0] == close(0.5)
    assert "1 study left out" in warnings(table)


@pytest.mark.parametrize("model", ["mh", "iv", "reml"])
def test_a_difference_with_no_events_at_all_has_revmans_limits(model):
    table = call("META", 0, 13, 0, 12, "RD", model)
    assert row(table, "Pooled")[:3] == pytest.approx([0, -0.14275, 0.14275], abs=5e-6)


def test_an_impossible_baseline_fails_only_the_nnt():
    table = call("META", 40, 100, 20, 100, None, None, 0.8)
    assert row(table, "Pooled")[0] == close(2)
    assert "implies a risk of 1.6" in row(table, "NNT")[0]


@pytest.mark.parametrize(
    ("cells", "says"),
    [
        (([0, 0], [9, 9], [0, 0], [9, 20]), "no study has an event"),
        (([0, 0], [9, 9], [0, 0], [9, 20], "OR"), 'use measure "RD"'),
        (([0, 0], [9, 9], [1, 2], [9, 20], "RR", "mh"), 'use model "peto"'),
        ((*STUDIES, "RR", "peto"), "pools odds ratios"),
        ((*STUDIES, "HR"), 'type "RR", "OR" or "RD"'),
        ((*STUDIES, None, None, 20), "type 20% or 0.2"),
        (([1, 2, 3], [9, 9], [1, 2], [9, 9]), "differ in length"),
        (
            (["e", 1, 12], ["n", 9, 9], ["e", 1, 2], ["n", 9, 9]),
            "in row 3 of its range, events_treated is 12",
        ),
        ((["1O", 1], [19, 9], [1, 2], [9, 9]), 'in row 1 of its range, events_treated is "1O"'),
    ],
)
def test_hard_input_names_its_cause(cells, says):
    assert says in call("META", *cells)


def test_headers_and_blank_rows_change_nothing_but_a_partly_blank_row_is_counted():
    plain = call("META", *STUDIES)
    assert call("META", *(["name", *column, None, ""] for column in STUDIES)) == plain
    assert call("META", ["events", *STUDIES[0]], *STUDIES[1:]) == plain
    assert call("META", [*STUDIES[0], None], *([column] for column in STUDIES[1:])) == plain
    partial = call("META", [*STUDIES[0], 3], *([*column, None] for column in STUDIES[1:]))
    assert row(partial, "Pooled") == row(plain, "Pooled")
    assert "1 row with a blank cell was dropped (row 6" in warnings(partial)
