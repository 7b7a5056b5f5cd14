"""Whether small studies show other effects than large ones."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core.errors import InputError
from nnt_xl.core.estimates import as_studies
from nnt_xl.core.normal import two_sided_p
from nnt_xl.core.standard_errors import Terms

# With fewer the test cannot tell asymmetry from chance (Cochrane Handbook, chapter 13).
ENOUGH_STUDIES = 10


@dataclass(frozen=True)
class EggerTest:
    """`t` is negative where the small studies show the lower effects."""

    t: float
    df: int
    p: float


@dataclass(frozen=True)
class SmallStudyEffects(EggerTest):
    """The test, with what its reader should know."""

    warnings: tuple[str, ...]
    lopsided: NDArray[np.bool_]


def small_study_effects(
    measure: str, estimates: ArrayLike, lowers: ArrayLike, uppers: ArrayLike
) -> SmallStudyEffects:
    """Test whether the less precise studies show other effects than the rest (Egger and others 1997).

    Publication bias is only one cause of that.

    Parameters
    ----------
    measure : {"RR", "OR", "HR", "RD", "MD", "SMD", "IRR"}
        A risk, odds or hazard ratio; a risk, mean or standardised mean difference; or a rate ratio.
    estimates, lowers, uppers : array_like
        Each study's effect and its 95% limits, for three studies or more.

    Returns
    -------
    SmallStudyEffects
        t : float
            Negative where the small studies show the lower effects.
        df : int
            The number of studies less 2.
        p : float
            The two-sided P value.
        warnings : tuple of str
            There is one below 10 studies.
        lopsided : ndarray of bool
            True for a study whose limits are far from symmetrical about its estimate: check its numbers.

    Examples
    --------
    >>> test = small_study_effects("MD", [1, 3, 2, 6], [0, 1, -1, 2], [2, 5, 5, 10])
    >>> round(test.t, 2), test.df
    (2.58, 2)
    """
    studies = as_studies(measure, estimates, lowers, uppers)
    test, count = egger_test(studies.terms), studies.terms.se.size
    too_few = (
        f"with {count} studies the test cannot tell small-study effects from chance: "
        f"rely on it only with {ENOUGH_STUDIES} or more."
    )
    warnings = (too_few,) if count < ENOUGH_STUDIES else ()
    return SmallStudyEffects(test.t, test.df, test.p, warnings, studies.lopsided)


def egger_test(studies: Terms) -> EggerTest:
    """The intercept of each study's z on its precision (Egger and others 1997)."""
    precision, z, df = 1 / studies.se, studies.centre / studies.se, studies.se.size - 2
    if df < 1:
        raise InputError(f"the test needs three studies or more, and there are {df + 2}: add the others")
    mean_precision, mean_z = precision.sum() / z.size, z.sum() / z.size
    spread, deviations = precision - mean_precision, z - mean_z
    squares = float(spread @ spread)
    if squares < 1e-18 * mean_precision**2:
        raise InputError("all the studies are equally precise, so none is small: report that instead")
    slope = float(spread @ deviations) / squares
    residuals = deviations - slope * spread
    if (unexplained := float(residuals @ residuals)) <= 1e-18 * float(z @ z):
        raise InputError("the studies lie exactly on a line, so there is no test: check for copied rows")
    intercept = float(mean_z - slope * mean_precision)
    se = math.sqrt(unexplained / df * (1 / z.size + mean_precision**2 / squares))
    return EggerTest(intercept / se, df, float(two_sided_p(intercept, se, df)))
