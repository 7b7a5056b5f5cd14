"""Meta-analysis of trials' counts."""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core.baseline import TypicalRisk, typical_risk
from nnt_xl.core.choices import MODEL, POOLED_MEASURE, as_measure
from nnt_xl.core.combining import Pooled, PooledEffect, combine, public_fields
from nnt_xl.core.difference import difference_variance
from nnt_xl.core.effect import can_move
from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import Counts, as_count_columns
from nnt_xl.core.mantel_haenszel import Summary, mantel_haenszel, peto_terms, revman_variance
from nnt_xl.core.measures import OR, RR, Measure
from nnt_xl.core.ratios import log_ratio
from nnt_xl.core.results import Floats
from nnt_xl.core.standard_errors import Terms


@dataclass(frozen=True)
class MetaAnalysis(Pooled):
    """Pooled counts, with the risk at which to show their effect if none is given."""

    median_control_risk: float
    warnings: tuple[str, ...]
    typical_risk: TypicalRisk


def meta_analysis(
    events_treated: ArrayLike,
    n_treated: ArrayLike,
    events_control: ArrayLike,
    n_control: ArrayLike,
    measure: str | None = None,
    model: str = "reml",
    level: float = 0.95,
) -> MetaAnalysis:
    """Pool the effects of trials (Cochrane Handbook, chapter 10).

    Apply the result to a baseline risk with `absolute_effect`. A trial with a zero cell has 0.5 added,
    except in the "mh" and "peto" estimates; a warning says where that reverses its effect, and a
    pooled effect that it reverses is refused.

    Parameters
    ----------
    events_treated, n_treated, events_control, n_control : array_like
        People with the event, and all people, in each arm; a row for each trial.
    measure : {"RR", "OR", "RD"}, optional
        By default "RR", but "OR" under Peto's model, which pools nothing else.
    model : {"reml", "dl", "reml-hk", "dl-hk", "iv", "mh", "mh-dl", "peto"}, default "reml"
        Random effects by REML or DerSimonian–Laird, with Hartung–Knapp limits under -hk; a fixed effect by
        inverse variance, Mantel–Haenszel or Peto; or under "mh-dl" RevMan 5's random effects.
    level : float, default 0.95
        The confidence level.

    Returns
    -------
    MetaAnalysis
        measure, model : str
            Those that were used.
        effect : Interval
            The pooled ratio or difference.
        p : float
            Its two-sided P value.
        used : ndarray of bool
            False for a trial with no events under a ratio, or with only events under an odds ratio.
        studies : Interval
            The effect of each trial that was used.
        weights : ndarray
            Their weights, as shares of 1.
        tau2 : float or None
            The variance between trials, on the log scale for a ratio; None under a fixed effect.
        i2 : float or None
            I², as a share of 1; None for one trial.
        q : ChiSquareTest or None
            The `statistic`, `df` and `p` of Cochran's Q; None for one trial.
        prediction : Interval or None
            For the effect in a new trial; None under a fixed effect or with fewer than three.
        median_control_risk : float
            Over all the trials given.
        warnings : tuple of str
            What a reader of the result should know.
        typical_risk : TypicalRisk
            Its `risk` is that median, unless the median is 0 or 1: then it is the risk of all controls
            together, and `is_median` is false.

    Examples
    --------
    >>> round(float(meta_analysis([10, 20], [100, 200], [20, 40], [100, 200]).effect.estimate), 9)
    0.5
    """
    counts, model = as_count_columns(events_treated, n_treated, events_control, n_control), MODEL(model)
    chosen = default_measure(model) if measure is None else as_measure(measure, POOLED_MEASURE)
    pooled = pool(counts, chosen, model, level)
    return MetaAnalysis(
        **public_fields(pooled),
        median_control_risk=median(counts.control_risk.tolist()),
        warnings=pooled.warnings,
        typical_risk=typical_risk(counts.x0, counts.n0),
    )


def pool(counts: Counts, measure: Measure, model: str, level: float, as_revman: bool = False) -> PooledEffect:
    """`as_revman` takes RevMan's conventions for zero cells and for the variance of a Mantel–Haenszel RD."""
    if not model_fits(model, measure):
        raise InputError(
            f'measure is "{measure}", but Peto\'s model pools odds ratios: use "OR", or model "mh"', "measure"
        )
    if not (used := informative(counts, measure)).any():
        cause = "in each study all or none had the event" if counts.x1.any() else "no study has an event"
        raise InputError(f'{cause}, so there is no {measure.name} to pool: use measure "RD"', "measure")
    # Where no arm varies Sato's variance is 0, and 0.5 in the estimate would make an effect of unequal arms.
    as_revman = as_revman or model == "mh-dl" or not (measure.is_ratio or _varies(counts))
    tables = counts.where(used)
    effects, variances = study_effects(tables, measure, model, as_revman)
    fixed = _mantel_haenszel(tables, measure, as_revman) if model.startswith("mh") else None
    pooled = combine(Terms(effects, np.sqrt(variances)), measure, model, level, fixed)
    if not as_revman:
        _require_observed_side(tables, float(pooled.terms.centre))
    warnings = _data_warnings(tables, int((~used).sum()), model, as_revman)
    return replace(pooled, used=used, warnings=(*warnings, *pooled.warnings))


def default_measure(model: str) -> Measure:
    return OR if model == "peto" else RR


def model_fits(model: str, measure: Measure) -> bool:
    return model != "peto" or measure is OR


def informative(counts: Counts, measure: Measure) -> NDArray[np.bool_]:
    """Whether a table has an effect of its own, and not one that comes from the added 0.5 alone."""
    events = counts.x1 + counts.x0
    return can_move(measure, events / (counts.n1 + counts.n0))


def _varies(counts: Counts) -> bool:
    """Whether in any arm some had the event and some did not."""
    return bool((counts.x1 % counts.n1).any() or (counts.x0 % counts.n0).any())


def _require_observed_side(tables: Counts, pooled: float) -> None:
    """`pooled` is a difference or a log ratio."""
    if (tables.difference * pooled <= 0).all() and tables.is_reversed_by_half.any():
        raise InputError(
            "the 0.5 that is added for zero cells reverses the pooled effect, to a side that no study shows: "
            'use measure "RD" with model "mh", which adds nothing',
            "model",
        )


def study_effects(tables: Counts, measure: Measure, model: str, as_revman: bool) -> tuple[Floats, Floats]:
    if model == "peto":
        return peto_terms(tables)
    if measure.is_ratio:
        return log_ratio(tables, measure)
    corrected = tables.half_added()
    return (tables if as_revman else corrected).difference, difference_variance(corrected)


def _mantel_haenszel(tables: Counts, measure: Measure, as_revman: bool) -> Summary:
    if not as_revman:
        return mantel_haenszel(tables, measure)
    if measure.is_ratio:
        return mantel_haenszel(tables.half_added(), measure)
    return replace(mantel_haenszel(tables, measure), variance=revman_variance(tables))


def _data_warnings(tables: Counts, left_out: int, model: str, as_revman: bool) -> list[str]:
    warnings = []
    corrected = int(tables.has_zero_cell.sum())
    if left_out:
        warnings.append(
            f"{_studies(left_out)} left out: with no events in either arm a study says nothing about a "
            "ratio, and with only events nothing about an odds ratio."
        )
    if corrected and model != "peto" and (as_revman or model != "mh"):
        warnings.append(
            f"0.5 was added to the four cells of {_studies(corrected)} with a zero cell; "
            "with rare events this can bias the result."
        )
        if turned := int(tables.is_reversed_by_half.sum()):
            warnings.append(
                f"the 0.5 reverses the effect in {_studies(turned)} with arms of very unequal size: "
                'compare model "mh", which adds nothing.'
            )
    return warnings


def _studies(count: int) -> str:
    return "1 study" if count == 1 else f"{count} studies"
