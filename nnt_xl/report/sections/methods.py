"""The methods that this report used, and the version that made it."""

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
    kinds, texts = set(findings.results.kind.tolist()), {}
    if kinds:
        texts["Numbers needed"] = NUMBERS_NEEDED
    if any(found.trials for found in findings.outcomes):
        texts["Single trials"] = (
            f"The difference has {INTERVALS[findings.settings.method]}. Risk ratios have Katz limits and "
            "odds ratios Woolf limits, with 0.5 added to the cells of a table that has a zero."
        )
    if "pooled" in kinds:
        used = {found.pooling.plan.model for found in findings.outcomes if found.pooling and found.pooled}
        models = "; ".join(name for model, name in MODEL_NAMES.items() if model in used)
        texts["Pooling"] = (
            "The trials of one outcome in one sheet are pooled by meta-analysis, never by adding counts: "
            f"{models}. The pooled effect is applied to each --baseline, or else to the median control risk. "
            "Whether the trials are alike enough to pool is for the reader to judge."
        )
    if kinds & {"pooled", "effect"}:
        texts["Baseline risks"] = APPLIED
    if any(outcome.direction == "survival" for outcome in findings.results.outcome):
        texts["Survival"] = SURVIVAL
    if any(isinstance(each, PopulationFindings | StrataFindings) for each in findings.templates):
        texts["Cohorts"] = COHORTS
    if findings.diagnostics.studies:
        texts["Diagnostic accuracy"] = DIAGNOSTIC
    texts["Version"] = f"Made by nnt-xl {__version__}."
    return texts
