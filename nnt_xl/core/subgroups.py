"""Whether the effect differs between subgroups."""

from collections.abc import Sequence

import numpy as np

from nnt_xl.core import heterogeneity
from nnt_xl.core.combining import PooledEffect
from nnt_xl.core.normal import chi_square_test
from nnt_xl.core.results import ChiSquareTest


def between_subgroups(subtotals: Sequence[PooledEffect]) -> ChiSquareTest | None:
    """Cochran's Q across the subtotals, as in RevMan (Borenstein and Higgins 2013). None for only one."""
    if len(subtotals) < 2:
        return None
    effects, errors = np.array([each.terms for each in subtotals]).T
    centre = heterogeneity.inverse_variance(effects, errors**2).estimate
    return chi_square_test(heterogeneity.cochran_q(effects, errors**2, centre), effects.size - 1)
