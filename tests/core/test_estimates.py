"""What the Python API gives for published effects, beyond what their worksheet functions show."""

import numpy as np
import pytest
from scipy import stats

import nnt_xl
from tests.core.outside import close

CENTRES, ERRORS = np.array([1.0, 3.0, 2.0, 6.0]), np.array([0.5, 1.0, 1.5, 2.0])
EFFECTS = (CENTRES, *stats.norm.interval(0.95, CENTRES, ERRORS))


def test_a_fixed_effect_is_the_mean_weighted_by_precision():
    weights = ERRORS**-2
    pooled = nnt_xl.pool_effects("md", *EFFECTS, "iv")
    centre = np.average(CENTRES, weights=weights)
    assert list(pooled.effect) == close([centre, *stats.norm.interval(0.95, centre, weights.sum() ** -0.5)])
    assert pooled.weights == close(weights / weights.sum())
    assert (pooled.measure, pooled.tau2, pooled.prediction) == ("MD", None, None)


def test_a_mistyped_limit_is_marked():
    pooled = nnt_xl.pool_effects("HR", [0.75, 0.75], [0.61, 0.61], [0.92, 9.2])
    assert pooled.lopsided.tolist() == [False, True]


def test_subgroups_keep_their_labels_and_mark_their_studies():
    result = nnt_xl.subgroup_analysis("MD", *EFFECTS, [2, "one", 2, "one"], "iv")
    assert list(result.subgroups) == [2, "one"]
    assert result.subgroups["one"].used.tolist() == [False, True, False, True]
    assert result.subgroups["one"].effect.estimate == close((3 + 6 / 4) / (1 + 1 / 4))
    assert result.test.statistic == close((3.6 - 1.1) ** 2 / (0.8 + 0.225))


@pytest.mark.parametrize("missing", [None, np.nan, " "])
def test_a_missing_label_is_refused(missing):
    with pytest.raises(nnt_xl.InputError, match="row 3: subgroups has no label"):
        nnt_xl.subgroup_analysis("MD", *EFFECTS, ["a", "b", missing, "b"])


def test_eggers_test_is_the_intercept_of_z_on_precision():
    fit = stats.linregress(1 / ERRORS, CENTRES / ERRORS)
    t, test = fit.intercept / fit.intercept_stderr, nnt_xl.small_study_effects("MD", *EFFECTS)
    assert [test.t, test.df, test.p] == close([t, 2, 2 * stats.t.sf(abs(t), 2)])


def test_single_values_go_with_arrays():
    assert nnt_xl.means_ci(12, [3, 6], 9, 10, 4, 4).estimate.tolist() == [2, 2]
    assert nnt_xl.nnt_rate_ci(0.5, [0.25, 0.4], 0.9, 2).nnt.tolist() == [1, 1]
    with pytest.raises(nnt_xl.InputError, match="smd has 2, control_response has 3"):
        nnt_xl.nnt_smd_ci([0.4, 0.5], 0.2, 0.8, [0.1, 0.2, 0.3])
