import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.weightstats import CompareMeans

from nnt_xl import udfs
from tests.support.cells import call, close
from tests.support.shared import needs_shared, reference

FALLS = (0.77, 0.71, 0.83)


@needs_shared
def test_differences_of_means_match_metafor():
    for case in reference("pooling_any_effect")["means"]:
        assert udfs.NNT_MEANS_CI(*case["rows"][0], case["measure"]) == [close(case["first_study"], 1e-9)]


@needs_shared
def test_rates_match_published_tables_within_their_rounding():
    rows = [each for each in reference("panel_rows")["rows"] if each["type"] == "rate"]
    assert len(rows) == 4
    for each in rows:
        parts, rate = ("estimate", "lower", "upper"), each["baseline"]
        [needed] = udfs.NNT_RATE_CI(*(each[part] for part in parts), f"{rate} per 1000 person-years")
        printed = [each["printed_absolute"][part] for part in parts]
        # One limit, 605 × 0.83 = 502.15, is printed as 503.
        assert [rate - 1000 / time for time in needed] == pytest.approx(printed, abs=0.9)


def test_a_mean_difference_matches_statsmodels():
    random = np.random.default_rng(1)
    treated, control = random.normal(12, 3, 17), random.normal(10, 6, 40)
    cells = [value for arm in (treated, control) for value in (arm.mean(), arm.std(ddof=1), arm.size)]
    limits = CompareMeans.from_data(treated, control).zconfint_diff(alpha=0.1, usevar="unequal")
    assert call("MEANS_CI", *cells, None, 90) == [close([treated.mean() - control.mean(), *limits], 1e-9)]


def test_an_smd_is_hedges_g_with_revmans_variance():
    t = stats.ttest_ind_from_stats(8, 3, 12, 10, 5, 20).statistic
    g = t * (1 / 12 + 1 / 20) ** 0.5 * (1 - 3 / 119)
    limits = stats.norm.interval(0.95, g, (32 / 240 + g**2 / (2 * 28.06)) ** 0.5)
    assert call("MEANS_CI", 8, 3, 12, 10, 5, 20, "smd") == [close([g, *limits], 1e-9)]


def test_means_take_ranges_with_a_measure_for_each_row():
    plain, blank, bad, standardised = call(
        "MEANS_CI", [12, None, 12, 12], [4, None, 0, 4], 50, 10, 4, 50, [None, None, None, "SMD"]
    )
    assert [plain[0], blank, standardised[0]] == close([2, [""] * 3, 0.5 * (1 - 3 / 391)])
    assert bad[0].startswith("#NUM! sd_treated is 0")


def test_an_smd_with_limits_is_furukawas_or_row_by_row_kraemer_and_kupfers():
    smd = np.array([0.5, 0.8, -0.2])
    furukawa = 1 / (stats.norm.cdf(smd + stats.norm.ppf(0.3)) - 0.3)
    kraemer_kupfer = 1 / (2 * stats.norm.cdf(smd / 2**0.5) - 1)
    expected = [close(furukawa.tolist()), close(kraemer_kupfer.tolist())]
    assert call("SMD_CI", 0.5, -0.2, 0.8, ["30%", None]) == expected
    assert call("SMD_CI", 0.5, -0.2, 0.8) == expected[1:]


@pytest.mark.parametrize(
    "rate",
    [
        *(1.2, "1,2", "1200 per 1000", "1200/1000", "1200 per 1000 person-years", "1.2 per person-year"),
        *(
            "1,200 per 1,000 Patient Years",
            "120/100 PY",
            "1.2/year",
            "120% per year",
            "1200 per 1000 per year",
        ),
        "36 per 30 days",
    ],
)
def test_a_rate_as_people_type_it(rate):
    assert call("RATE_CI", *FALLS, rate) == [close([1 / (1.2 * fall) for fall in (0.23, 0.29, 0.17)])]


def test_person_time_may_be_below_1_and_is_signed_by_the_outcome():
    assert call("RATE_CI", 0.5, 0.25, 1.5, 8) == [close([1 / 4, 1 / 6, -1 / 4])]
    assert call("RATE_CI", 0.5, 0.25, 1.5, 8, "good") == [close([-1 / 4, 1 / 4, -1 / 6])]


def test_no_effect_leaves_its_limits():
    [[nnt, *limits]] = call("RATE_CI", 1, 0.5, 2, 2)
    assert (nnt[:7], limits) == ("#DIV/0!", close([1, -0.5]))
    assert call("SMD_CI", 0, -0.1, 0.1, 0.3)[0][0].startswith("#DIV/0!")


@pytest.mark.parametrize(
    ("name", "cells", "says"),
    [
        ("MEANS_CI", (12, 4, 1, 10, 4, 50), "n_treated is 1, but one person has no standard deviation"),
        ("MEANS_CI", (12, 4, 50, 10, -4, 50), "sd_control is -4"),
        ("MEANS_CI", (12, 50, 4.2, 10, 50, 4.1), "n_treated is 4.2, but it counts people"),
        ("MEANS_CI", (12, 4, 50, 10, 4, 50, "RR"), 'type "MD" or "SMD"'),
        ("SMD_CI", (0.9, 0.2, 0.8), "smd is 0.9, outside its limits"),
        ("SMD_CI", (0.5, 0.8, 0.2), "swap the limits"),
        ("SMD_CI", (0.5, 0.2, 0.8, 30), "type 30% or 0.3"),
        ("SMD_CI", (0.5, 0.2, 0.8, 0), "control_response is 0"),
        ("RATE_CI", (-0.26, -0.34, -0.19, 1.2), "rate_ratio is -0.26, but a ratio is above 0"),
        ("RATE_CI", (0.9, 0.71, 0.83, 1.2), "rate_ratio is 0.9, outside its limits"),
        ("RATE_CI", (*FALLS, 0), "control_rate is 0"),
        ("RATE_CI", (*FALLS, "3 years"), 'control_rate is "3 years", which is not a number'),
        ("RATE_CI", (*FALLS, "1000 person-years"), "which is not a number"),
        ("FROM_RR", (0.77, "12 per 1000 person-years"), "#VALUE! control_risk"),
    ],
)
def test_hard_input_names_its_cause(name, cells, says):
    assert says in call(name, *cells)
