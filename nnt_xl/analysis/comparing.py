"""Whether a file's own pooled effect or NNT agrees with ours."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from nnt_xl.analysis.pooled import Pooling
from nnt_xl.analysis.results import Results
from nnt_xl.evidence.records import Outcome

# Programs stop iterating at different points, which shows in the fourth digit.
CLOSE_ENOUGH = 2e-3


def pooled_agrees(outcome: Outcome, pooling: Pooling) -> bool | None:
    """None where there are not two pooled effects of one measure to compare."""
    measure = pooling.plan.measure
    if not (outcome.stated_effect and pooling.analysis) or outcome.measure not in (None, measure):
        return None
    stated = np.clip(outcome.stated_effect, -1, 1).tolist() if measure.is_share else outcome.stated_effect
    pairs = zip(stated, map(float, pooling.analysis.effect), strict=True)
    return all(_agrees(theirs, ours) for theirs, ours in pairs if np.isfinite(theirs))


def _agrees(theirs: float, ours: float) -> bool:
    """Allowing for the rounding that their number shows."""
    decimals = max(2, -int(Decimal(repr(float(theirs))).as_tuple().exponent))
    return abs(theirs - ours) <= max(0.5 * 10.0**-decimals + 1e-12, CLOSE_ENOUGH * abs(ours))


def nnt_differs(results: Results) -> NDArray[np.bool_]:
    """A file may round either way, and may leave the sign off a harm."""
    theirs, ours = results.stated_nnt, results.nnt
    with np.errstate(invalid="ignore"):
        gap = abs(abs(theirs) - abs(ours))
    return (gap >= 1) | ((gap > 0.1) & (theirs % 1 > 0)) | ((theirs < 0) & (ours > 0))
