"""The absolute effect of a score, as responders, and of a rate."""

import json
import math
import re

import numpy as np
import pytest
from scipy.stats import norm
from statsmodels.stats.meta_analysis import combine_effects
from statsmodels.stats.rates import confint_poisson_2indep

from nnt_xl.analysis.settings import Named, Settings
from nnt_xl.core.measures import HR, IRR, MD, SMD, other_measure
from nnt_xl.evidence.records import Effect, Estimate, Means, Outcome, Rates
from tests.report.rendered import Page, csv_rows, write
from tests.report.samples import FILE, findings, trials
from tests.support.shared import SHARED, needs_shared

PAIN = Outcome(FILE, "Trials", "Pain", "bad", horizon="6 weeks", unit="mm")
FALLS = Outcome(FILE, "Trials", "Falls", "bad")
# The SD is 20 in every arm, and the difference 10 in every trial.
ARMS = [(30, 20, 100, 40, 20, 100), (35, 20, 50, 45, 20, 50)]
RESPONSE = Settings(responses=(Named("", 0.3),))


def means(outcome=PAIN, arms=ARMS):
    return [Means(outcome, row, f"Trial {row}", *each) for row, each in enumerate(arms, 2)]


def published(measure, *values, baseline=None, outcome=PAIN):
    return [Effect(outcome, 2, "Review", Estimate(measure, *values), baseline)]


def answer(found):
    return found.results.take(found.outcomes[0].headline)


@pytest.mark.parametrize(("direction", "shift"), [("bad", 0.5), ("good", -0.5)])
def test_responders_follow_the_direction(direction, shift):
    row = answer(findings(RESPONSE, means=means(PAIN._replace(direction=direction))))
    margin = norm.ppf(0.975) * math.sqrt(2 / 150)
    gains = norm.cdf(norm.ppf(0.3) + shift + np.array([0, margin, -margin])) - 0.3
    assert list(row.needed) == pytest.approx(1 / gains[:, None])
    assert row.statement[0].startswith("MD 10.0 mm lower with treatment (95% CI 14.5 lower to 5.5 lower)")
    assert ("NNTB 6" if shift > 0 else "NNTH 7") in row.statement[0]


def test_a_published_smd_has_the_numbers_of_the_contract():
    found = findings(RESPONSE, effects=published(SMD, 0.5, 0.2, 0.8, outcome=PAIN._replace(direction="good")))
    assert np.ravel(list(answer(found).needed)) == pytest.approx([5.256, 3.241, 13.73], rel=1e-3)


def test_no_response_is_invented(tmp_path):
    found = findings(means=means())
    row = csv_rows(write(found, tmp_path, "csv", "html") / "results.csv")[-1]
    assert (row["nnt"], row["control_risk"], found.problems) == ("", "", [])
    for response in (0.1, 0.5, 0.7):
        needed = math.ceil(1 / (norm.cdf(norm.ppf(response) + 0.5) - response))
        [cells] = [each for each in Page(tmp_path).rows if f"{1000 * response:.0f} per 1,000 respond" in each]
        assert cells[-1].startswith(f"NNTB {needed} ")
    assert "NNTB 6–9 if 10% to 70% of controls respond" in row["statement"]


@pytest.mark.parametrize(("settings", "problems"), [(Settings(), 0), (RESPONSE, 1)])
def test_a_direction_is_never_assumed(tmp_path, settings, problems):
    found = findings(settings, means=means(PAIN._replace(direction_assumed=True)))
    row = csv_rows(write(found, tmp_path, "csv", "html") / "results.csv")[-1]
    page = Page(tmp_path)
    assert (row["direction"], row["nnt"], len(found.problems)) == ("", "", problems)
    assert "--good Pain" in row["statement"]
    assert "Is a higher or a lower score better?" in page.words
    assert not any(
        "avours" in text or "NNTB 6" in text for text in (*page.drawn, row["statement"], page.words)
    )


@pytest.mark.parametrize(
    ("mid", "words"),
    [(5, "2 times.*is beyond that"), (10, "1 times.*crosses that\\."), (20, "falls short of that")],
)
def test_an_important_difference_defines_a_responder(mid, words):
    row = answer(findings(Settings(important_differences=(Named("pain", mid),)), means=means()))
    assert [*row.control_risk, *row.treated_risk] == pytest.approx(norm.sf([mid, mid - 10], scale=20))
    assert re.search(words, row.statement[0])


def test_a_response_comes_before_the_one_that_a_difference_implies_and_a_named_one_before_all():
    settings = Settings(
        responses=(Named("", 0.3), Named("Pain", 0.4)), important_differences=(Named("Pain", 5),)
    )
    found = findings(settings, means=[*means(), *means(PAIN._replace(name="Sleep"))])
    assert [found.results.control_risk[each.pooled].tolist() for each in found.outcomes] == [[0.4], [0.3]]


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        (Settings(important_differences=(Named("Pian", 5),)), 'no score is named "Pian"'),
        (Settings(important_differences=(Named("Pain", 100),)), "5.0 times the SD"),
        (Settings(measure=SMD, important_differences=(Named("Pain", 10),)), "pooled in SDs"),
        (Settings(rates=(1.2,)), "no outcome is"),
        (Settings(measure=HR), "HR fits no outcome"),
    ],
)
def test_an_option_that_cannot_be_meant_is_a_problem_and_gives_no_nnt(settings, says):
    found = findings(settings, means=means())
    [problem] = found.problems
    assert says in problem.message
    assert np.isnan(found.results.nnt).all()


def test_a_published_md_has_no_responders_for_want_of_an_sd():
    found = findings(RESPONSE, effects=published(MD, -10, -15, -5))
    assert np.isnan(found.results.nnt).all()
    assert "no SD" in found.problems[0].message


def test_the_measure_applies_to_the_outcomes_that_it_fits():
    found = findings(Settings(measure=SMD, model="iv"), trials=trials(), means=means())
    people = np.array([200, 100])
    g = -0.5 * (1 - 3 / (4 * people - 9))
    expected = combine_effects(g, 4 / people + g**2 / (2 * (people - 3.94))).mean_effect_fe
    totals = found.results.take([each.pooled[0] for each in found.outcomes])
    assert [each.code for each in totals.measure] == ["RR", "SMD"]
    assert totals.estimate[1] == pytest.approx(expected)


def test_scores_in_other_units_are_pooled_only_when_standardised():
    rows = [*means(), Means(PAIN._replace(unit="cm"), 4, "Trial 4", 3, 2, 50, 4, 2, 50)]
    [problem] = findings(means=rows).problems
    assert (problem.cell, "--measure SMD" in problem.message) == ("row 4", True)
    assert answer(findings(Settings(measure=SMD), means=rows)).studies == [3]


def test_a_rate_has_the_numbers_of_the_contract_and_no_icons(tmp_path):
    found = findings(effects=published(IRR, 0.77, 0.71, 0.83, baseline=1.2, outcome=FALLS))
    row = answer(found)
    assert np.ravel(list(row.needed)) == pytest.approx([3.623, 2.874, 4.902], rel=1e-3)
    assert row.statement[0] == (
        "924 events per 1,000 person-years with treatment against 1,200 with control: 276 fewer (95% CI 348 "
        "fewer to 204 fewer). One event fewer, a benefit, for every 3.7 person-years of treatment "
        "(95% CI 2.9 to 5.0)."
    )
    assert not Page(write(found, tmp_path, "html")).drawn


def test_less_than_a_year_for_an_event_keeps_its_digits():
    row = answer(findings(effects=published(IRR, 2, 1.5, 3, baseline=8, outcome=FALLS)))
    assert "One event more, a harm, for every 0.125 person-years" in row.statement[0]


@needs_shared
def test_published_rate_rows_come_out_as_printed():
    rows = json.loads((SHARED / "reference/panel_rows.json").read_text(encoding="utf-8"))["rows"]
    rates = [row for row in rows if row["type"] == "rate"]
    assert len(rates) == 4
    for row in rates:
        parts = ("estimate", "lower", "upper")
        effects = published(IRR, *map(row.get, parts), baseline=row["baseline"] / 1000, outcome=FALLS)
        treated = 1000 * np.ravel(list(answer(findings(effects=effects)).treated))
        # The source prints 503 for 502.15.
        assert treated == pytest.approx([row["printed_absolute"][part] for part in parts], abs=0.9)


def test_events_in_person_time_are_pooled_at_the_median_control_rate():
    arms = np.array([(30, 100, 60, 100), (100, 50, 150, 60), (0, 20, 4, 20), (0, 5, 0, 5)], float)
    found = findings(
        Settings(model="iv"), rates=[Rates(FALLS, at, f"T{at}", *each) for at, each in enumerate(arms)]
    )
    x1, t1, x0, t0 = (arms[:3] + np.outer([0, 0, 0.5], [1, 0, 1, 0])).T
    ratio = math.exp(combine_effects(np.log(x1 / t1 / (x0 / t0)), 1 / x1 + 1 / x0).mean_effect_fe)
    assert [*answer(found).estimate, *answer(found).treated_risk] == pytest.approx([ratio, ratio * 0.4])
    own = confint_poisson_2indep(*arms[0], method="mover", compare="diff", method_mover="score")
    assert (found.results.rd_lower[0], found.results.rd_upper[0]) == pytest.approx(own)


@pytest.mark.parametrize(("others", "rate"), [([], 0.2), (trials(), math.nan)])
def test_a_plain_baseline_is_a_rate_only_where_nothing_is_a_risk(others, rate):
    found = findings(Settings((0.2,)), trials=others, effects=published(IRR, 0.5, 0.4, 0.6, outcome=FALLS))
    assert found.results.control_risk[found.results.concerns == "rates"] == pytest.approx([rate], nan_ok=True)
    assert ["person-years" in each.message for each in found.problems] == [True] * bool(others)


def test_a_measure_with_no_absolute_form_is_shown_and_is_no_problem():
    found = findings(
        Settings((0.2,)), effects=published(other_measure("ratio of means", True), 0.5, 0.4, 0.6)
    )
    assert found.results.statement[0].startswith("Ratio of means 0.50 (95% CI 0.40 to 0.60)")
    assert (np.isnan(found.results.rd).all(), found.problems) == (True, [])
