"""Where a file's own pooled effect or NNT differs from ours."""

import math
from collections.abc import Iterator

from nnt_xl.analysis.findings import Findings, OutcomeFindings
from nnt_xl.analysis.results import Results
from nnt_xl.wording.estimates import effect_phrase
from nnt_xl.wording.needed import needed_words


def stated_effect_text(found: OutcomeFindings) -> str:
    stated = found.outcome.stated_effect
    return str(effect_phrase(found.outcome.measure, stated)) if stated else ""


def disagreements(findings: Findings) -> Iterator[tuple[OutcomeFindings, list[str]]]:
    """Each outcome that has any, with a sentence for each."""
    for found in findings.outcomes:
        if texts := disagreements_of(found, findings.results):
            yield found, texts


def disagreements_of(found: OutcomeFindings, results: Results) -> list[str]:
    texts = list(_other_nnts(results.take(found.other_nnt))) if found.other_nnt else []
    if (pooling := found.pooling) and pooling.analysis and found.agrees_with_file is False:
        ours = effect_phrase(pooling.plan.measure, pooling.analysis.effect)
        cause = (
            "The settings are the file's own, so check its rows against the source."
            if pooling.plan.as_in_file
            else "It may have been pooled by another model or measure: see --model and --measure."
        )
        texts.insert(
            0, f"The file's own pooled effect is {stated_effect_text(found)}; ours is {ours}. {cause}"
        )
    return texts


def _other_nnts(rows: Results) -> Iterator[str]:
    for row, label, theirs, ours in zip(
        rows.row, rows.label, rows.stated_nnt, needed_words(rows.needed), strict=True
    ):
        place = (
            "The pooled result"
            if math.isnan(row)
            else f"Row {row:.0f} ({label})"
            if label
            else f"Row {row:.0f}"
        )
        yield f"{place}: the file gives an NNT of {theirs:g}; ours is “{ours.point}”."
