"""The last step for any results: each outcome's denominator, and each row's number needed and sentence."""

from dataclasses import replace

import numpy as np

from nnt_xl.analysis.absolute import applied
from nnt_xl.analysis.baselines import BY_IMPORTANT_DIFFERENCE, NO_EVENTS
from nnt_xl.analysis.responders import NO_RESPONSE, RESPONSES, score_of
from nnt_xl.analysis.results import Positions, Results, grouped
from nnt_xl.core.number_needed import nnt_interval
from nnt_xl.core.results import Floats
from nnt_xl.evidence.records import Outcome
from nnt_xl.wording.numbers import USUAL_SCALE, denominators
from nnt_xl.wording.rates import rate_statements
from nnt_xl.wording.scores import effect_sentence, importance_sentence, range_sentence
from nnt_xl.wording.sentences import UNKNOWN_RISKS, statements, with_remarks

NO_WALD_LIMITS = "Wald's method has no limits where all or none had the event: use --method newcombe."
REVERSED = "The ratio is RevMan's, with 0.5 added to each cell, which reverses it here: go by the difference."
AS_RESPONDERS = "As responders:"
AS_RESPONDERS_BY_MID = "As responders, who score better than the controls' mean by that much:"


def stated(results: Results) -> Results:
    """`results` must hold all the rows of their outcomes."""
    concerns, needed = results.concerns, np.full((3, len(results)), np.nan)
    per = np.where(concerns == "risks", _denominators(results), USUAL_SCALE)
    texts = np.array([refusal and refusal.text for refusal in results.refusal], object)
    known = np.flatnonzero(~np.isnan(results.rd))
    directions = map(direction_of_risks, results.outcome[known], concerns[known])
    kinds = zip(concerns[known], directions, (results.baseline[known] == NO_EVENTS).tolist(), strict=True)
    for (concern, direction, is_eventless), members in grouped(kinds).items():
        rows = known[members]
        risks, horizons, levels = results.risks.at(rows), results.horizon[rows].tolist(), results.level[rows]
        needed[:, rows] = list(nnt_interval(risks.difference, direction))
        if concern == "rates":
            texts[rows] = rate_statements(risks, direction, horizons, levels)
            continue
        unknown_risks = NO_EVENTS.capitalize() if is_eventless else UNKNOWN_RISKS
        texts[rows] = statements(risks, direction, horizons, levels, per[rows], unknown_risks)
        for at in rows[results.kind[rows] != "trial"].tolist():
            texts[at] = with_remarks(texts[at], results.measure[at], direction, results.capped[at] == 1)
    texts[(results.kind == "trial") & np.isnan(results.rd_lower)] += f" {NO_WALD_LIMITS}"
    texts[results.ratio_is_reversed] += f" {REVERSED}"
    results = replace(
        results, per=per, nnt=needed[0], nnt_best=needed[1], nnt_worst=needed[2], statement=texts
    )
    only_relative = results.is_total & np.isnan(results.rd) & ~np.isnan(results.lower)
    return _with_effects_stated(results, np.flatnonzero(np.isin(concerns, ("scores", "")) | only_relative))


def direction_of_risks(outcome: Outcome, concerns: str) -> str:
    """To respond is good, whichever way the score runs."""
    return "good" if concerns == "scores" else outcome.direction


def across_responses(results: Results) -> Results:
    """Each row of a score at each of `RESPONSES`."""
    rows = results.take(np.arange(len(results)).repeat(len(RESPONSES)))
    rows.control_risk[:], rows.refusal[:] = np.resize(RESPONSES, len(rows)), ""
    rows = applied(rows)
    return replace(rows, **_needed_columns(rows))


def predicted(total: Results) -> Results:
    """With the limits of its prediction interval in place of the confidence limits."""
    rows = applied(total.with_prediction_limits())
    return replace(rows, **_needed_columns(rows))


def _needed_columns(rows: Results) -> dict[str, Floats]:
    """For rows of one direction."""
    direction = direction_of_risks(rows.outcome[0], rows.concerns[0]) if len(rows) else "good"
    return dict(zip(("nnt", "nnt_best", "nnt_worst"), nnt_interval(rows.difference, direction), strict=True))


def _with_effects_stated(results: Results, rows: Positions) -> Results:
    """The sentence of a score, or of a result with no absolute effect, opens with the effect itself."""
    waiting = [at for at in rows.tolist() if results.refusal[at] is NO_RESPONSE]
    spread = across_responses(results.take(waiting)).nnt.reshape(-1, len(RESPONSES))
    results.nnt_least[waiting], results.nnt_most[waiting] = abs(spread).min(axis=1), abs(spread).max(axis=1)
    for at in rows.tolist():
        score, has_responders = score_of(results, at), not np.isnan(results.rd[at])
        lead = AS_RESPONDERS_BY_MID if results.baseline[at] == BY_IMPORTANT_DIFFERENCE else AS_RESPONDERS
        sentences = [
            effect_sentence(score, results.level[at], None if has_responders else results.horizon[at]),
            importance_sentence(score, results.mid[at]),
            range_sentence(score, (results.nnt_least[at], results.nnt_most[at]), RESPONSES),
            lead if has_responders else "",
            results.statement[at],
        ]
        results.statement[at] = " ".join(filter(None, sentences))
    return results


def _denominators(results: Results) -> Floats:
    """An outcome is rare only if all the rows that answer for it are. Pooled studies do not answer."""
    numbers: dict[object, int] = {}
    outcomes = np.array([numbers.setdefault(each, len(numbers)) for each in results.outcome], np.intp)
    pooled = np.isin(outcomes, outcomes[results.is_total])
    answers = ~np.isnan(results.rd) & (results.is_total | ~pooled)
    least = np.full(len(numbers), np.nan)
    np.fmin.at(least, outcomes[answers], denominators(results.risks)[answers])
    return np.where(np.isnan(least), USUAL_SCALE, least)[outcomes]
