"""Published estimates with their limits, of any measure: checked, and pooled."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core.choices import ANY_MEASURE, EFFECT_MODEL, as_measure
from nnt_xl.core.combining import Pooled, combine, public_fields
from nnt_xl.core.effect import as_effect
from nnt_xl.core.errors import RowsError, require
from nnt_xl.core.inputs import as_columns
from nnt_xl.core.measures import Measure
from nnt_xl.core.standard_errors import Terms, is_lopsided, terms_of_limits

# REML squares the weights, which are the inverse squares of these, and must stay within floating point.
_LARGEST_TERM = 1e30
# A study this much more precise than another leaves nothing of that one's weight in their sum.
_GREATEST_PRECISION_RATIO = 1e7


class Studies(NamedTuple):
    """Checked by `as_studies`."""

    measure: Measure
    terms: Terms
    lopsided: NDArray[np.bool_]


@dataclass(frozen=True)
class PooledEstimates(Pooled):
    """`lopsided` marks the studies whose limits are far from symmetrical about their estimate."""

    warnings: tuple[str, ...]
    lopsided: NDArray[np.bool_]


def pool_effects(
    measure: str,
    estimates: ArrayLike,
    lowers: ArrayLike,
    uppers: ArrayLike,
    model: str = "reml",
    level: float = 0.95,
) -> PooledEstimates:
    """Pool published effects by inverse variance, from their limits (Cochrane Handbook, chapters 6 and 10).

    Apply `effect` or `prediction` to a baseline with `absolute_effect`, `nnt_rate_ci` or `nnt_smd_ci`.

    Parameters
    ----------
    measure : {"RR", "OR", "HR", "RD", "MD", "SMD", "IRR"}
        A risk, odds or hazard ratio; a risk, mean or standardised mean difference; or a rate ratio.
    estimates, lowers, uppers : array_like
        Each study's effect and its 95% limits. A ratio is not given as its logarithm.
    model : {"reml", "dl", "reml-hk", "dl-hk", "iv"}, default "reml"
        Random effects by REML or DerSimonian–Laird, with Hartung–Knapp limits under -hk; or a fixed effect.
    level : float, default 0.95
        The confidence level of the result. It does not change how the given limits are read.

    Returns
    -------
    PooledEstimates
        measure, model : str
            Those that were used.
        effect : Interval
            The pooled ratio or difference.
        p : float
            Its two-sided P value.
        used : ndarray of bool
            True for every study, since none is left out.
        studies : Interval
            Each study's effect, with the symmetrical limits that its standard error gives.
        weights : ndarray
            Their weights, as shares of 1.
        tau2 : float or None
            The variance between studies, on the log scale for a ratio; None under a fixed effect.
        i2 : float or None
            I², as a share of 1; None for one study.
        q : ChiSquareTest or None
            The `statistic`, `df` and `p` of Cochran's Q; None for one study.
        prediction : Interval or None
            For the effect in a new study; None under a fixed effect or with fewer than three.
        warnings : tuple of str
            What a reader of the result should know.
        lopsided : ndarray of bool
            True for a study whose limits are far from symmetrical about its estimate: check its numbers.

    Examples
    --------
    >>> [round(float(x), 3) for x in pool_effects("HR", [0.8, 0.5], [0.64, 0.4], [1, 0.625], "iv").effect]
    [0.632, 0.54, 0.741]
    """
    studies = as_studies(measure, estimates, lowers, uppers)
    pooled = combine(studies.terms, studies.measure, EFFECT_MODEL(model), level)
    return PooledEstimates(**public_fields(pooled), warnings=pooled.warnings, lopsided=studies.lopsided)


def as_studies(measure: str, estimates: ArrayLike, lowers: ArrayLike, uppers: ArrayLike) -> Studies:
    """The limits are 95% ones."""
    chosen = as_measure(measure, ANY_MEASURE)
    columns = as_columns(estimates=estimates, lowers=lowers, uppers=uppers)
    require(
        (columns[0] != 0) | (not chosen.is_ratio),
        "estimates",
        "the ratio is 0, as when an arm has no events, and has no logarithm: pool the trials' counts instead",
    )
    try:
        effect = as_effect(chosen, columns[0], columns[1], columns[2])
        terms = terms_of_limits(chosen, effect)
    except RowsError as error:
        # These checks know of one estimate, one lower and one upper.
        error.argument += "s"
        raise
    require(
        (np.maximum(abs(terms.centre), terms.se) < _LARGEST_TERM) & (terms.se > 1 / _LARGEST_TERM),
        "estimates",
        "the effect is {value} ({low} to {high}), which cannot be computed with: give it in other units",
        value=effect.estimate,
        low=effect.lower,
        high=effect.upper,
    )
    require(
        terms.se * _GREATEST_PRECISION_RATIO > terms.se.max(),
        "lowers",
        "the limits {low} to {high} are millions of times closer than another study's: "
        "check that all are in the same units",
        low=effect.lower,
        high=effect.upper,
    )
    return Studies(chosen, terms, is_lopsided(chosen, effect))
