"""Pooling published effects; subgroups, prediction intervals and small studies; finding one's way."""

import math
import re

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.meta_analysis import combine_effects

from nnt_xl.analysis.settings import Settings
from nnt_xl.core.measures import HR, OR, RR
from nnt_xl.evidence.records import Effect, Estimate, Means
from tests.readers.helpers import read_text
from tests.report.rendered import Page, write
from tests.report.samples import DEATH, HEADER, findings, trials

Z = stats.norm.ppf(0.975)
LOGS = np.array([-0.9, -0.1, -0.5, 0.1, -0.7, -0.3, -1.2, -0.2, -0.6, -0.8])
ERRORS = np.array([0.3, 0.1, 0.2, 0.12, 0.25, 0.15, 0.4, 0.11, 0.22, 0.35])
DL = Settings((0.2,), model="dl")


def studies(count=10, measure=HR, risks=None, outcome=DEATH):
    limits = np.exp(LOGS[:, None] + np.outer(ERRORS, [0, -Z, Z]))[:count]
    return [
        Effect(
            outcome, row, f"Study {row}", Estimate(measure, *each), risks and risks[row - 2], cell=f"B{row}"
        )
        for row, each in enumerate(limits.tolist(), 2)
    ]


def total(found):
    return found.results.take(found.outcomes[0].pooled)


def test_effects_are_pooled_and_predicted_as_absolute_effects(tmp_path):
    found, expected = findings(DL, effects=studies()), combine_effects(LOGS, ERRORS**2, method_re="chi2")
    centre, se = expected.mean_effect_re, expected.sd_eff_w_re
    spread = stats.t.ppf(0.975, 8) * math.hypot(se, math.sqrt(expected.tau2))
    ahead = 0.8 - 0.8 ** np.exp([centre - spread, centre + spread])
    row = total(found)
    assert np.ravel(list(row.effect)) == pytest.approx(np.exp(centre + np.array([0, -Z, Z]) * se))
    assert [*row.i2, *row.tau2] == pytest.approx([100 * expected.i2, expected.tau2])
    assert [*row.prediction_rd_lower, *row.prediction_rd_upper] == pytest.approx(ahead)
    warning = Page(write(found, tmp_path, "html")).words.partition("It may not hold in a new setting.")[2]
    assert f"{-1000 * ahead[0]:.0f} fewer to {1000 * ahead[1]:.0f} more per 1,000" in warning[:200]


@pytest.mark.parametrize("count", [9, 10])
def test_small_studies_are_tested_and_drawn_from_ten(tmp_path, count):
    found = findings(DL, effects=studies(count))
    fit = sm.OLS(LOGS / ERRORS, sm.add_constant(1 / ERRORS)).fit()
    expected = [fit.tvalues[0], fit.pvalues[0]] if count == 10 else [math.nan] * 2
    assert [*total(found).egger_t, *total(found).egger_p] == pytest.approx(expected, nan_ok=True)
    assert ("Funnel plot" in Page(write(found, tmp_path, "html")).source) == (count == 10)


def test_one_effect_at_several_risks_is_not_pooled():
    [first] = studies(1)
    rows = [first._replace(row=row, control_risk=risk) for row, risk in enumerate((0.1, 0.2, 0.3))]
    assert findings(effects=rows).results.kind.tolist() == ["effect"] * 3


def test_studies_at_several_risks_count_once_and_are_pooled_at_each():
    rows = [each._replace(control_risk=risk) for each in studies(3) for risk in (0.1, 0.3)]
    row = total(findings(effects=rows))
    assert (row.studies.tolist(), row.control_risk.tolist()) == ([3, 3], [0.1, 0.3])


def test_studies_with_risks_of_their_own_are_pooled_at_the_median():
    assert total(findings(effects=studies(3, risks=[0.1, 0.4, 0.15]))).control_risk == [0.15]


def test_a_pool_without_a_baseline_is_one_problem():
    [problem] = findings(effects=studies()).problems
    assert "--baseline" in problem.message


def test_a_pool_without_a_baseline_still_says_its_ratio():
    pooled = math.exp(combine_effects(LOGS, ERRORS**2, method_re="chi2").mean_effect_re)
    [statement] = total(findings(Settings(model="dl"), effects=studies())).statement
    assert statement.startswith(f"HR {pooled:.2f} (95% CI ")


def test_limits_at_another_level_are_pooled_with_their_own_width():
    first, second = studies(2)
    narrow = np.exp(LOGS[1] + np.array([0, -1, 1]) * stats.norm.ppf(0.95) * ERRORS[1])
    second = second._replace(outcome=DEATH._replace(level=0.9), estimate=Estimate(HR, *narrow))
    row = total(findings(Settings(model="iv"), effects=[second, first]))
    expected = combine_effects(LOGS[:2], ERRORS[:2] ** 2)
    assert np.log(row.upper) == pytest.approx(expected.mean_effect_fe + Z * expected.sd_eff_w_fe)


def test_a_pooled_hazard_ratio_of_survival_is_asked_about():
    outcome = DEATH._replace(name="Overall survival", direction_assumed=True)
    found = findings(DL, effects=studies(outcome=outcome))
    assert np.isnan(found.results.nnt).all()
    assert ["--survival" in problem.message for problem in found.problems] == [True]


@pytest.mark.parametrize(
    ("odd", "says", "pooled"),
    [
        (Estimate(OR, 0.8, 0.64, 1.0), "not pooled together", 3),
        (Estimate(HR, 0.8), "no limits", 3),
        (Estimate(HR, 0.02, 0, 0.3), "more decimals", 3),
        (Estimate(HR, 0.8, 0.74, 4.0), "far from midway", 4),
    ],
)
def test_a_study_that_does_not_fit_has_its_cell_and_the_rest_is_pooled(odd, says, pooled):
    *sound, last = studies(4)
    found = findings(DL, effects=[*sound, last._replace(estimate=odd)])
    assert [(problem.cell, says in problem.message) for problem in found.problems] == [("B5", True)]
    assert total(found).studies == [pooled]


def test_rounding_alone_does_not_make_limits_lopsided():
    *sound, last = studies(4)
    assert not findings(DL, effects=[*sound, last._replace(estimate=Estimate(HR, 0.02, 0.01, 0.11))]).problems


def test_each_subtotal_has_its_own_control_risk_and_the_test(tmp_path):
    tables = {
        "Young": [(5, 100, 10, 100), (9, 200, 20, 200)],
        "Old": [(38, 100, 40, 100), (85, 200, 80, 200)],
    }
    named = [(name, table) for name, own in tables.items() for table in own]
    rows = [
        each._replace(subgroup=name)
        for each, (name, _) in zip(trials(tables=[t for _, t in named]), named, strict=True)
    ]
    found = findings(Settings(measure=OR, model="mh"), trials=rows)
    fits = [StratifiedTable([[[a, n1 - a], [c, n0 - c]] for a, n1, c, n0 in own]) for own in tables.values()]
    q = (fits[0].logodds_pooled - fits[1].logodds_pooled) ** 2 / sum(fit.logodds_pooled_se**2 for fit in fits)
    subtotals = found.results.take(found.outcomes[0].subtotals)
    odds = np.array([fit.oddsratio_pooled for fit in fits]) * [1 / 9, 4 / 6]
    assert (subtotals.kind.tolist(), subtotals.subgroup.tolist()) == (["subgroup"] * 2, list(tables))
    assert subtotals.treated_risk == pytest.approx(odds / (1 + odds))
    assert [*total(found).subgroup_q, *total(found).subgroup_p] == pytest.approx([q, stats.chi2.sf(q, 1)])
    drawn = Page(write(found, tmp_path, "html")).drawn
    order = [text for text in drawn if re.fullmatch(r"Young|Old|Subtotal|All subgroups|Trial \d", text)]
    assert order == [
        "Young",
        "Trial 1",
        "Trial 2",
        "Subtotal",
        "Old",
        "Trial 3",
        "Trial 4",
        "Subtotal",
        "All subgroups",
    ]


def test_trials_split_into_subgroups_have_subtotals_but_no_total(tmp_path):
    rows = [
        "Ames,5,100,10,101,Men",
        "Ames,7,100,12,103,Women",
        "Bell,9,200,20,207,Men",
        "Bell,8,90,9,91,Women",
    ]
    evidence = read_text(tmp_path, HEADER.replace("\n", ",subgroup\n") + "\n".join(rows))
    assert findings(trials=evidence.trials).results.kind.tolist() == ["trial"] * 4 + ["subgroup"] * 2


def test_a_subgroup_of_one_study_is_pointed_out_with_its_cell(tmp_path):
    rows = ["Ames,5,100,10,101,Men", "Bell,7,100,12,103,Men", "Cruz,9,200,20,207,Mne"]
    [reading] = read_text(tmp_path, HEADER.replace("\n", ",subgroup\n") + "\n".join(rows)).readings
    assert any('"Mne" (F4) has only one study' in text for text in reading.assumptions)


def test_a_review_of_200_outcomes_has_contents_and_all_its_forest_plots(tmp_path):
    counts, means = [], []
    for at in range(200):
        outcome = DEATH._replace(
            comparison=f"Drug {at // 20}", analysis=f"{at // 20 + 1}.{at % 20 + 1}", measure=RR
        )
        if at % 2:
            counts += [each._replace(row=10 * at + each.row) for each in trials(outcome)]
        else:
            means += [
                Means(outcome._replace(measure=None), 10 * at + k, f"T{k}", k, 2, 30, 3, 2, 30)
                for k in (1, 2)
            ]
    page = Page(write(findings(trials=counts, means=means), tmp_path, "html"))
    anchors = {attributes["id"] for _, attributes in page.tags if "id" in attributes}
    links = {attributes["href"][1:] for tag, attributes in page.tags if tag == "a"}
    assert {*(f"comparison-{at}" for at in range(1, 11)), "outcome-200"} <= links <= anchors
    assert re.findall(r"<h3.*?>(\S+)", page.source)[:3] == ["1.1", "1.2", "1.3"]
    assert page.source.count("Forest plot of") == 200
