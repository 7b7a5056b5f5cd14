"""The Python API, for notebooks and scripts. Import its names from `nnt_xl`.

Functions take numbers or arrays, in the order of their worksheet namesakes. Numbers needed are signed
and unrounded, and no effect is `inf`. Bad input raises `InputError`.
"""

from nnt_xl.core.adjusted import adjusted_at, adjusted_effects
from nnt_xl.core.benefit_harm import likelihood_helped_or_harmed, net_benefit, threshold_risk
from nnt_xl.core.diagnostic import diagnostic_accuracy
from nnt_xl.core.difference import nnt_ci, nnt_from_counts, rd_ci
from nnt_xl.core.effect import (
    absolute_effect,
    nnt_effect_ci,
    nnt_from_hr,
    nnt_from_or,
    nnt_from_rr,
    nnt_from_rrr,
    treated_risk,
)
from nnt_xl.core.errors import InputError
from nnt_xl.core.estimates import pool_effects
from nnt_xl.core.exposure import cohort_impact
from nnt_xl.core.logistic import logistic_regression
from nnt_xl.core.means import means_ci
from nnt_xl.core.number_needed import nnt_for_patient, nnt_from_rd, nnt_from_risks, nnt_interval, round_nnt
from nnt_xl.core.pooling import meta_analysis
from nnt_xl.core.population import (
    attributable_fraction,
    cost_per_event,
    excess_cases,
    impact_numbers,
    number_needed_to_screen,
    policy_impact,
    population_attributable_fraction,
)
from nnt_xl.core.rates import nnt_rate_ci
from nnt_xl.core.ratios import or_ci, rr_ci
from nnt_xl.core.responders import responder_analysis
from nnt_xl.core.results import Interval, NumberNeeded
from nnt_xl.core.small_studies import small_study_effects
from nnt_xl.core.smd import nnt_from_smd, nnt_smd_ci
from nnt_xl.core.sroc import summary_roc
from nnt_xl.core.stratified import stratified_analysis
from nnt_xl.core.subgroups import subgroup_analysis
from nnt_xl.core.survival import restricted_means, risks_over_time
from nnt_xl.wording.sentences import effect_statements, trial_statements

__all__ = [
    "InputError",
    "Interval",
    "NumberNeeded",
    "absolute_effect",
    "adjusted_at",
    "adjusted_effects",
    "attributable_fraction",
    "cohort_impact",
    "cost_per_event",
    "diagnostic_accuracy",
    "effect_statements",
    "excess_cases",
    "impact_numbers",
    "likelihood_helped_or_harmed",
    "logistic_regression",
    "means_ci",
    "meta_analysis",
    "net_benefit",
    "nnt_ci",
    "nnt_effect_ci",
    "nnt_for_patient",
    "nnt_from_counts",
    "nnt_from_hr",
    "nnt_from_or",
    "nnt_from_rd",
    "nnt_from_risks",
    "nnt_from_rr",
    "nnt_from_rrr",
    "nnt_from_smd",
    "nnt_interval",
    "nnt_rate_ci",
    "nnt_smd_ci",
    "number_needed_to_screen",
    "or_ci",
    "policy_impact",
    "pool_effects",
    "population_attributable_fraction",
    "rd_ci",
    "responder_analysis",
    "restricted_means",
    "risks_over_time",
    "round_nnt",
    "rr_ci",
    "small_study_effects",
    "stratified_analysis",
    "subgroup_analysis",
    "summary_roc",
    "threshold_risk",
    "treated_risk",
    "trial_statements",
]
