"""How an outcome was pooled, and what a reader must know of that."""

import math
from collections.abc import Iterator

import numpy as np

from nnt_xl.analysis.findings import Findings, OutcomeFindings
from nnt_xl.analysis.pooled import Pooling
from nnt_xl.analysis.results import Results
from nnt_xl.core.combining import MODEL_NAMES, PooledEffect
from nnt_xl.core.measures import MD, OR, SMD
from nnt_xl.report.document import Paragraph
from nnt_xl.report.sections.prediction import prediction_text
from nnt_xl.report.sections.stated import stated_effect_text
from nnt_xl.wording.estimates import number_text, p_text
from nnt_xl.wording.lists import counted, listed
from nnt_xl.wording.text import sentence, shortened

# The lower end of "substantial heterogeneity" in the Cochrane Handbook, section 10.10.2.
SUBSTANTIAL_I2 = 0.5
# The tests of subgroups and of small studies have little power, so they are heeded at this level.
TELLING_P = 0.1
# With fewer studies a prediction interval is wide mainly for want of them.
STUDIES_FOR_PREDICTION = 5
# Trials that use one scale seldom differ in SD by this factor.
UNLIKE_SDS = 10


def twice_text(names: tuple[str, ...]) -> str:
    return listed([f'"{shortened(name, 60)}"' for name in names])


def pooling_cautions(found: OutcomeFindings, findings: Findings) -> Iterator[Paragraph]:
    if not (pooling := found.pooling):
        return
    if pooling.refusal:
        unused = findings.settings.baselines and not found.headline
        remark = " So --baseline has no effect to apply to." if unused else ""
        yield Paragraph(sentence(shortened(pooling.refusal, 1000)) + remark, "caution", "Not pooled.")
    for part in (each for each in pooling.subtotals if each.refusal):
        yield Paragraph(sentence(part.refusal), "caution", f"No subtotal for {shortened(part.subgroup, 60)}.")
    if pooling.analysis:
        for lead, text in _doubts(found, pooling, pooling.analysis, findings.results):
            yield Paragraph(text, "caution", lead)


def _doubts(
    found: OutcomeFindings, pooling: Pooling, analysis: PooledEffect, results: Results
) -> Iterator[tuple[str, str]]:
    if names := found.outcome.entered_twice:
        yield (
            "Entered more than once.",
            f"The review enters {twice_text(names)} more than once, or with one control arm, and is pooled "
            "as its authors set it up. If those entries share people, the limits are too narrow.",
        )
    if (i2 := analysis.i2 or 0) >= SUBSTANTIAL_I2:
        yield (
            "The trials differ.",
            f"I² is {i2:.0%}, so the pooled effect is an average that may not hold in a given setting.",
        )
    if found.between and found.between.p < TELLING_P and not found.outcome.subgroup:
        yield (
            "The subgroups may differ.",
            f"The test of their difference has {p_text(found.between.p)}: see the subtotals.",
        )
    total = results.take(found.pooled[:1])
    null = pooling.plan.measure.null
    if (
        analysis.prediction
        and analysis.weights.size >= STUDIES_FOR_PREDICTION
        and analysis.prediction.lower < null < analysis.prediction.upper
        and not analysis.effect.lower <= null <= analysis.effect.upper
    ):
        yield (
            "It may not hold in a new setting.",
            "The average effect is clear, but the prediction interval includes none: "
            f"{prediction_text(total)}.",
        )
    if len(set(results.horizon[found.study_rows].tolist())) > 1 and pooling.plan.measure.concerns != "rates":
        yield "Follow-up differs.", "The trials ran for different times, and an NNT holds for one time only."
    sds = results.sd_control[found.trials]
    if (
        pooling.plan.measure is MD
        and sds.size
        and not found.outcome.model
        and np.ptp(np.log(sds)) > math.log(UNLIKE_SDS)
    ):
        yield (
            "The scales may differ.",
            f"SDs run from {sds.min():g} to {sds.max():g}. If so, add --measure SMD.",
        )


def pooling_notes(found: OutcomeFindings, results: Results) -> Iterator[Paragraph]:
    pooling, stated = found.pooling, stated_effect_text(found)
    if pooling and pooling.analysis:
        yield Paragraph(" ".join(_method(found, pooling, pooling.analysis, results)), "note", "Pooling.")
    elif stated and pooling:
        yield Paragraph(f"The file's own pooled effect is {stated}.", "note")
    elif found.plan.lone_peto:
        yield Paragraph("The odds ratio is Peto's.", "note")
    if test := found.between:
        text = f"Test of their difference: Q = {test.statistic:,.2f} on {test.df:,} df ({p_text(test.p)})."
        if found.outcome.subgroup:
            text += f" It compares this with the other subgroups of analysis {found.outcome.analysis}."
        if found.outcome.subgroup or found.outcome.entered_twice or not found.pooled:
            text += " It holds only if no person is in two subgroups."
        yield Paragraph(text, "note", "Subgroups.")
    if pooling and (asymmetry := pooling.small_studies):
        text = f"Egger's test: t = {number_text(asymmetry.t)} on {asymmetry.df:,} df ({p_text(asymmetry.p)})."
        if asymmetry.p < TELLING_P:
            text += (
                " Small studies differ from large ones. Publication bias is one of several possible causes."
            )
            text += " For this measure the test often rejects by artefact." * (
                pooling.plan.measure in (OR, SMD)
            )
        yield Paragraph(text, "note", "Small-study effects.")


def _method(
    found: OutcomeFindings, pooling: Pooling, analysis: PooledEffect, results: Results
) -> Iterator[str]:
    measure, settings = pooling.plan.measure, ", as set in the file" if pooling.plan.as_in_file else ""
    if measure is not found.plan.measure:
        yield f"These counts give no {found.plan.measure.name}, so their difference is pooled."
    size = counted(analysis.weights.size, "trial")
    yield sentence(
        f"{measure.name} of {size}, {MODEL_NAMES[analysis.model]}{settings}; {p_text(analysis.p)}."
    )
    if (q := analysis.q) and analysis.i2 is not None:
        tau2 = "" if analysis.tau2 is None else f", τ² = {number_text(analysis.tau2)}"
        yield f"I² = {analysis.i2:.0%}{tau2}, Q = {q.statistic:,.1f} on {q.df:,} df ({p_text(q.p)})."
    if analysis.prediction:
        yield f"Prediction interval for a new setting: {prediction_text(results.take(found.pooled[:1]))}."
    yield from map(sentence, analysis.warnings)
    if found.agrees_with_file:
        yield "This agrees with the file's own pooled effect."
