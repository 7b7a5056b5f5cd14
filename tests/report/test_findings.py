"""What is pooled, how, and at which baseline risk."""

import math

import numpy as np
import pytest
from statsmodels.stats.contingency_tables import StratifiedTable

from nnt_xl.analysis.settings import Settings
from nnt_xl.core.measures import OR, RD, RR
from nnt_xl.report.sections.stated import disagreements
from tests.report.samples import DEATH, TABLES, effect, findings, trials

MANTEL_HAENSZEL = StratifiedTable([[[a, n1 - a], [c, n0 - c]] for a, n1, c, n0 in TABLES])


def of_kind(found, kind):
    return found.results.take(np.flatnonzero(found.results.kind == kind))


def test_trials_have_the_values_of_the_contract():
    rows = of_kind(findings(trials=trials()), "trial")
    assert rows.nnt[:2] == pytest.approx([20, 100])
    assert rows.nnt_best[:2] == pytest.approx([10.97, 29.57], abs=0.005)
    assert rows.nnt_worst[:2] == pytest.approx([111.7, -77.79], abs=0.05)
    assert rows.statement[0].startswith("NNTB 20 (95% CI 11 to 112)")


def test_a_good_outcome_mirrors_a_bad_one():
    cure = DEATH._replace(name="Cure", direction="good")
    rows = of_kind(findings(trials=[trials()[0], trials(cure)[0]]), "trial")
    assert rows.nnt == pytest.approx([20, -20])


def test_pooling_never_adds_counts():
    # Simpson's paradox: each trial halves the risk, yet the summed counts show harm.
    pooled = of_kind(findings(trials=trials(tables=[(5, 100, 90, 900), (270, 900, 60, 100)])), "pooled")
    assert pooled.estimate == pytest.approx([0.5])
    assert pooled.control_risk == pytest.approx([0.35])
    assert pooled.nnt == pytest.approx([1 / 0.175])
    assert np.isnan(pooled.n_treated).all()


def test_the_files_own_settings_are_used_unless_an_option_overrides_them():
    own = trials(DEATH._replace(measure=OR, model="mh", level=0.99))
    pooled = of_kind(findings(trials=own), "pooled")
    assert pooled.estimate[0] == pytest.approx(MANTEL_HAENSZEL.oddsratio_pooled)
    assert [*pooled.lower, *pooled.upper] == pytest.approx(MANTEL_HAENSZEL.oddsratio_pooled_confint(0.01))
    assert "99% CI" in pooled.statement[0]
    asked = of_kind(findings(Settings(measure=RR), trials=own), "pooled")
    assert asked.estimate[0] == pytest.approx(MANTEL_HAENSZEL.riskratio_pooled)


def test_a_risk_ratio_asked_of_a_peto_analysis_is_mantel_haenszels():
    own = trials(DEATH._replace(measure=OR, model="peto"))
    pooled = of_kind(findings(Settings(measure=RR), trials=own), "pooled")
    assert pooled.estimate[0] == pytest.approx(MANTEL_HAENSZEL.riskratio_pooled)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (trials(DEATH._replace(not_poolable="a control arm occurs twice")), "occurs twice"),
        (trials(DEATH._replace(model="peto"), [(1, 2, 1, 2), (9_999_999, 10**7, 500, 1000)]), "--model mh"),
    ],
)
def test_what_cannot_be_pooled_keeps_its_trials_and_gives_the_reason(rows, reason):
    found = findings(trials=rows)
    assert found.results.kind.tolist() == ["trial"] * len(rows)
    assert reason in found.outcomes[0].pooling.refusal


def test_trials_without_any_event_get_a_pooled_difference_with_limits():
    # RevMan 5 stored 0 ± 0.0832139 for these.
    found = findings(trials=trials(tables=[(0, 15, 0, 17), (0, 16, 0, 18)]))
    pooled = of_kind(found, "pooled")
    assert (pooled.measure[0], *pooled.difference.at(0)) == (
        RD,
        0,
        *map(pytest.approx, (-0.0832139, 0.0832139)),
    )
    assert pooled.statement[0].startswith("No events in either arm: no difference")
    assert not found.problems


def test_a_median_control_risk_of_zero_does_not_hide_a_harm():
    pooled = of_kind(
        findings(trials=trials(tables=[(9, 100, 0, 100), (8, 100, 0, 100), (9, 100, 3, 100)])), "pooled"
    )
    assert pooled.control_risk == pytest.approx([0.01])
    assert pooled.statement[0].startswith("NNTH")


def test_a_pooled_difference_keeps_its_limits_at_a_low_median_risk():
    rows = trials(tables=[(1, 100, 1, 100), (0, 100, 1, 100), (20, 100, 50, 100)])
    pooled = of_kind(findings(Settings(measure=RD), trials=rows), "pooled")
    assert pooled.lower[0] < -0.01
    assert (pooled.rd_lower[0], pooled.rd_upper[0]) == (pooled.lower[0], pooled.upper[0])


def test_each_baseline_gives_a_pooled_row():
    rows = trials(tables=[(10, 100, 20, 100), (20, 200, 40, 200)])
    assert of_kind(findings(Settings((0.1, 0.4)), trials=rows), "pooled").nnt == pytest.approx([20, 5])


def test_a_baseline_applies_to_a_single_trial():
    found = findings(Settings((0.03,)), trials=trials()[:1])
    assert found.results.kind.tolist() == ["trial", "effect"]
    assert found.results.nnt == pytest.approx([20, 100])


def test_an_effect_repeated_for_risk_groups_gets_each_baseline_once():
    found = findings(Settings((0.1, 0.2)), effects=[effect(risk=0.2), effect(risk=0.4)])
    assert sorted(found.results.control_risk) == [0.1, 0.2, 0.4]


def test_the_level_option_does_not_relabel_published_limits():
    [statement] = findings(Settings(level=0.9), effects=[effect()]).results.statement
    assert statement.startswith("NNTB 24 (95% CI 15 to 103)")


def test_an_effect_without_limits_has_an_nnt_and_no_interval():
    found = findings(effects=[effect(lower=None, upper=None)])
    assert found.results.nnt == pytest.approx([23.75])
    assert np.isnan([found.results.nnt_best, found.results.rd_upper]).all()
    assert found.results.statement[0].startswith("NNTB 24 (no confidence limits")
    assert not found.problems


@pytest.mark.parametrize(
    ("bad", "remedy"),
    [
        (effect(risk=None), "--baseline"),
        (effect(risk=0), "--baseline"),
        (effect("RR", 3, 2, 4, 0.5), "outside 0 to 1"),
    ],
)
def test_an_effect_with_no_absolute_effect_is_a_problem_and_stops_no_other(bad, remedy):
    found = findings(effects=[bad, effect("RR", 0.75, 0.5, 1.1, 0.1, DEATH._replace(name="Stroke"))])
    assert found.results.nnt == pytest.approx([math.nan, 40], nan_ok=True)
    [problem] = found.problems
    assert remedy in problem.message


def test_a_baseline_supplies_what_an_effect_lacks():
    found = findings(Settings((0.2,)), effects=[effect(risk=None)])
    assert found.results.nnt == pytest.approx([23.75])
    assert not found.problems


def test_a_trial_without_events_has_no_ratio():
    assert np.isnan(findings(trials=trials(tables=[(0, 50, 0, 100)])).results.estimate[0])


def test_wald_limits_of_no_width_are_not_given():
    rows = findings(Settings(method="wald"), trials=trials(tables=[(0, 5, 5, 5)])).results
    assert np.isnan(rows.rd_lower[0])
    assert "--method newcombe" in rows.statement[0]


@pytest.mark.parametrize(
    ("stated", "differs"), [(24, False), (23, False), (23.8, False), (23.2, True), (30, True), (-24, True)]
)
def test_a_files_own_nnt_may_be_rounded_but_not_wrong(stated, differs):
    assert bool(list(disagreements(findings(effects=[effect(stated_nnt=stated)])))) == differs


@pytest.mark.parametrize(("shift", "differs"), [(0, False), (0.02, True)])
def test_a_files_own_pooled_effect_is_compared_at_its_rounding(shift, differs):
    true = (MANTEL_HAENSZEL.oddsratio_pooled, *MANTEL_HAENSZEL.oddsratio_pooled_confint())
    outcome = DEATH._replace(measure=OR, model="mh", stated_effect=tuple(round(x + shift, 2) for x in true))
    assert bool(list(disagreements(findings(trials=trials(outcome))))) == differs
