"""The methods that this report used, and the version that made it."""

import numpy as np

from nnt_xl import __version__
from nnt_xl.analysis.findings import Findings
from nnt_xl.analysis.population import PopulationFindings, StrataFindings
from nnt_xl.core.combining import MODEL_NAMES
from nnt_xl.report.document import Paragraph, Section

INTERVALS = {
    "newcombe": "Newcombe's hybrid score limits (1998, method 10)",
    "wald": "Wald limits, which are unreliable with few events",
    "agresti-caffo": "the limits of Agresti and Caffo (2000)",
    "miettinen-nurminen": "the score limits of Miettinen and Nurminen (1985)",
}
NUMBERS_NEEDED = (
    "A difference is treatment minus control. The number needed is its reciprocal, and its limits are the "
    "reciprocals of the difference's limits (Altman 1998). Numbers are rounded for display only; "
    "results.csv has them in full."
)
APPLIED = (
    "A ratio is turned into an absolute effect at a baseline risk as in the Cochrane Handbook, chapter 15; "
    "for a hazard ratio, treated risk = 1 − (1 − control risk) to the power of the ratio. The limits carry "
    "the doubt about the effect, not about the baseline risk. Published limits are kept as they are, and "
    "taken as 95% unless their file says otherwise."
)
SCORES = (
    "A mean difference (MD) has normal limits. A standardised one (SMD) is Hedges' g as RevMan computes "
    "it, in standard deviations (SD). Responders are estimated by Furukawa's method (1999), which takes "
    "scores to be normal with one SD in both arms; an MD is first divided by the SD pooled over all arms."
)
RATES = (
    "A rate ratio is applied to the control rate, in events per person-year. It takes the rate to be "
    "constant, and a study's own limits take its events to be independent."
)
SUBGROUPS = (
    "Each subgroup is pooled by itself, with its own τ² and its own typical control risk. The test of their "
    "difference is Cochran's Q across the subtotals, as in RevMan."
)
PREDICTION = (
    "The range in which the true effect of a new setting is expected to lie (Higgins and others 2009). It "
    "needs random effects and three studies, and is wide when there are few."
)
SURVIVAL = (
    "Where an outcome is marked as survival, its figures are the chances of staying free of the event, and a "
    "hazard ratio is that of the event: treated chance = control chance to the power of the ratio."
)
COHORTS = (
    "A cohort and each stratum have Newcombe's limits; summaries of strata have normal limits. The "
    "population attributable fraction is Levin's (1953). Limits for the population carry the doubt about the "
    "cohort alone."
)
DIAGNOSTIC = (
    "Sensitivity and specificity have Wilson limits. Likelihood ratios have limits on the log scale, with "
    "0.5 added to the cells of a table that has a zero."
)


def methods_section(findings: Findings) -> Section:
    blocks = [Paragraph(text, "note", f"{topic}.") for topic, text in methods_used(findings).items()]
    return Section("Methods", "methods", blocks)


def methods_used(findings: Findings) -> dict[str, str]:
    results, texts = findings.results, {}
    kinds, concerns = set(results.kind.tolist()), results.concerns
    if kinds:
        texts["Numbers needed"] = NUMBERS_NEEDED
    if "trial" in kinds:
        texts["Single trials"] = (
            f"The difference has {INTERVALS[findings.settings.method]}. Risk ratios have Katz limits and "
            "odds ratios Woolf limits, with 0.5 added to the cells of a table that has a zero."
        )
    if results.is_total.any():
        models = "; ".join(name for model, name in MODEL_NAMES.items() if model in results.model)
        texts["Pooling"] = (
            "The studies of one outcome in one sheet are pooled by meta-analysis, never by adding counts: "
            f"{models}. The pooled effect is applied to each --baseline, or else to the median control risk. "
            "Whether the studies are alike enough to pool is for the reader to judge."
        )
    topics = (
        ("Baseline risks", APPLIED, (concerns == "risks") & (results.kind != "trial")),
        ("Scores", SCORES, concerns == "scores"),
        ("Rates", RATES, concerns == "rates"),
        ("Subgroups", SUBGROUPS, results.kind == "subgroup"),
        ("Prediction intervals", PREDICTION, ~np.isnan(results.prediction_lower)),
    )
    texts |= {topic: text for topic, text, rows in topics if rows.any()}
    if any(outcome.direction == "survival" for outcome in findings.results.outcome):
        texts["Survival"] = SURVIVAL
    if any(isinstance(each, PopulationFindings | StrataFindings) for each in findings.templates):
        texts["Cohorts"] = COHORTS
    if findings.diagnostics.studies:
        texts["Diagnostic accuracy"] = DIAGNOSTIC
    texts["Version"] = f"Made by nnt-xl {__version__}."
    return texts
