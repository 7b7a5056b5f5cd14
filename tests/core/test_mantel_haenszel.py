"""The models that pool counts: Mantel–Haenszel, RevMan's variant of it, and Peto's."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.meta_analysis import effectsize_2proportions

from nnt_xl.core.inputs import as_count_columns
from nnt_xl.core.measures import OR, RD
from nnt_xl.core.pooling import meta_analysis, pool
from tests.core.outside import (
    LEVEL,
    POPULATION,
    binomial_variance,
    chi_square,
    close,
    limits,
    parts,
    with_half,
)
from tests.support.shared import needs_shared, reference

R = POPULATION["strata"]
STRATA = X1, N1, X0, N0 = np.array(R["counts"])
SPARSE = np.array([(12, 100, 30, 110), (40, 250, 38, 240), (0, 40, 6, 45), (9, 150, 41, 160)]).T


def tables(x1, n1, x0, n0):
    return StratifiedTable(np.array([[x1, n1 - x1], [x0, n0 - x0]], dtype=float))


@pytest.mark.parametrize(
    ("measure", "name", "statistic", "weights"),
    [
        ("RR", "mh_rr", "risk-ratio", X0 * N1 / (N1 + N0)),
        ("OR", "mh_or", "odds-ratio", X0 * (N1 - X1) / (N1 + N0)),
        ("RD", "mh_rd_sato", "diff", N0 * N1 / (N1 + N0)),
    ],
)
def test_mantel_haenszel_matches_r(measure, name, statistic, weights):
    found = meta_analysis(*STRATA, measure, "mh")
    assert parts(found.effect) == close(R[name])
    assert found.weights == close(weights / weights.sum())

    estimate, _, upper = R[name] if measure == "RD" else np.log(R[name])
    assert found.p == close(2 * stats.norm.sf(stats.norm.ppf(0.975) * estimate / (upper - estimate)))
    effects, variances = effectsize_2proportions(*STRATA, statistic=statistic)
    q = sum((effects - estimate) ** 2 / variances)
    assert vars(found.q) == pytest.approx(chi_square(q, 3))
    assert found.i2 == close(max(0, (q - 3) / q))
    assert (found.tau2, found.prediction) == (None, None)


@pytest.mark.parametrize(("as_revman", "cells"), [(False, SPARSE), (True, with_half(*SPARSE))])
def test_only_revman_adds_half_to_a_ratio(as_revman, cells):
    second, found = tables(*cells), pool(as_count_columns(*SPARSE), OR, "mh", LEVEL, as_revman)
    assert parts(found.effect) == close(
        [second.oddsratio_pooled, *second.oddsratio_pooled_confint(1 - LEVEL)]
    )


def test_revmans_difference_has_greenland_and_robins_variance():
    found = pool(as_count_columns(*STRATA), RD, "mh", 0.95, as_revman=True)
    assert parts(found.effect) == close(R["mh_rd_greenland_robins"])


def test_revmans_studies_take_half_in_their_variance_alone():
    x1, n1, x0, n0 = SPARSE
    found = pool(as_count_columns(*SPARSE), RD, "mh", LEVEL, as_revman=True)
    assert parts(found.studies) == close(limits(x1 / n1 - x0 / n0, binomial_variance(*with_half(*SPARSE))))


@pytest.mark.parametrize(
    ("tables", "stored"),
    [
        ([(0, 15, 0, 17), (0, 16, 0, 18)], (0, 0.08321385178533476)),
        ([(0, 17, 0, 18), (3, 18, 3, 15)], (-0.016114180478821374, 0.12448222579808926)),
        ([(0, 13, 0, 12)], (0, 0.1427507)),
    ],
)
def test_the_difference_has_the_limits_that_revman_5_stored(tables, stored):
    estimate, _, upper = pool(as_count_columns(*np.transpose(tables)), RD, "mh", 0.95, as_revman=True).effect
    assert (estimate, upper) == pytest.approx(stored, rel=1e-6)


@pytest.mark.parametrize("measure", ["RR", "OR", "RD"])
def test_random_effects_take_q_about_the_mantel_haenszel_estimate(measure):
    (x1, n1, x0, n0), cells = SPARSE, with_half(*SPARSE)
    if measure == "RD":
        effects, variances = x1 / n1 - x0 / n0, binomial_variance(*cells)
        centre = np.average(effects, weights=n1 * n0 / (n1 + n0))
    else:
        name = {"RR": "risk", "OR": "odds"}[measure]
        effects, variances = effectsize_2proportions(*cells, statistic=f"{name}-ratio")
        centre = np.log(getattr(tables(*cells), f"{name}ratio_pooled"))
    q = sum((effects - centre) ** 2 / variances)
    tau2 = (q - 3) / (sum(1 / variances) - sum(1 / variances**2) / sum(1 / variances))
    weights = 1 / (variances + tau2)
    estimate, variance = np.average(effects, weights=weights), 1 / weights.sum()

    found, back = meta_analysis(*SPARSE, measure, "mh-dl", LEVEL), np.array if measure == "RD" else np.exp
    assert [found.q.statistic, found.tau2, found.i2] == close([q, tau2, (q - 3) / q])
    assert found.weights == close(weights * variance)
    assert parts(found.effect) == close(back(limits(estimate, variance)))
    assert parts(found.prediction) == close(back(limits(estimate, variance + tau2, df=2)))


def test_peto_is_observed_less_expected_under_the_hypergeometric():
    x1, n1, x0, n0 = SPARSE
    expected, variances = stats.hypergeom.stats(n1 + n0, x1 + x0, n1)
    excess, information = x1 - expected, variances.sum()
    found = meta_analysis(*SPARSE, model="peto", level=LEVEL)
    assert (found.measure, found.tau2, found.prediction) == ("OR", None, None)
    assert np.log(parts(found.studies)) == close(limits(excess / variances, 1 / variances))
    assert np.log(parts(found.effect)) == close(limits(excess.sum() / information, 1 / information))
    assert found.p == close(stats.chi2.sf(excess.sum() ** 2 / information, 1))
    assert found.weights == close(variances / information)
    q = sum(excess**2 / variances) - excess.sum() ** 2 / information
    assert vars(found.q) == pytest.approx(chi_square(q, 3))
    assert found.i2 == close((q - 3) / q)


def test_a_study_in_which_everyone_had_the_event_counts_in_a_risk_ratio():
    # It adds 15 to both sums, 9 and 5, and nothing to the top of Greenland and Robins's variance.
    variance = (20 * 20 * 28 - 18 * 10 * 40) / 40**2 / (24 * 20)
    found = meta_analysis([30, 18], [30, 20], [30, 10], [30, 20], "RR", "mh", LEVEL)
    assert np.log(parts(found.effect)) == close(limits(np.log(24 / 20), variance))


@needs_shared
def test_reviews_with_such_studies_match_metafor():
    for case in reference("all_events")["cases"]:
        found = meta_analysis(*np.transpose(case["counts"]), case["measure"], case["model"])
        assert parts(found.effect) == close(
            [case["metafor"][name] for name in ("estimate", "lower", "upper")]
        )
