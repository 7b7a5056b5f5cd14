"""Whether small studies show other effects than large ones."""

from dataclasses import dataclass

import numpy as np

from nnt_xl.core.errors import InputError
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


def egger_test(studies: Terms) -> EggerTest:
    """The intercept of each study's z on its precision (Egger and others 1997)."""
    precision, z, df = 1 / studies.se, studies.centre / studies.se, studies.se.size - 2
    if df < 1:
        raise InputError(f"the test needs three studies or more, and there are {df + 2}: add the others")
    spread = precision - precision.mean()
    if abs(spread).max() < 1e-9 * precision.mean():
        raise InputError("all the studies are equally precise, so none is small: report that instead")
    slope = spread @ z / (spread @ spread)
    intercept = z.mean() - slope * precision.mean()
    residuals = z - intercept - slope * precision
    if abs(residuals).max() <= 1e-9 * abs(z).max():
        raise InputError("the studies lie exactly on a line, so there is no test: check for copied rows")
    variance = residuals @ residuals / df * (1 / z.size + precision.mean() ** 2 / (spread @ spread))
    return EggerTest(
        float(intercept / np.sqrt(variance)), df, float(two_sided_p(intercept, np.sqrt(variance), df))
    )
