"""Fixed-effect summaries of several 2×2 tables that need no estimate from each table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nnt_xl.core.difference import difference_variance
from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import Counts
from nnt_xl.core.measures import RD, RR, Measure
from nnt_xl.core.normal import symmetric_interval
from nnt_xl.core.results import Floats, Interval


@dataclass(frozen=True)
class Summary:
    """A weighted summary (the logarithm of a ratio), its variance, and each table's weight."""

    estimate: float
    variance: float
    weights: Floats


def mantel_haenszel(counts: Counts, measure: Measure) -> Summary:
    """Variances: Greenland and Robins 1985 (RR), Robins, Breslow and Greenland 1986 (OR), Sato 1989 (RD)."""
    a, n1, c, n0 = counts.x1, counts.n1, counts.x0, counts.n0
    b, d, n = n1 - a, n0 - c, n1 + n0
    if measure is RD:
        weights = _difference_weights(counts)
        estimate = weights @ counts.difference / weights.sum()
        p = (n1 * n1 * c - n0 * n0 * a + n1 * n0 * (n0 - n1) / 2) / n**2
        q = (a * d + c * b) / (2 * n)
        return Summary(
            float(estimate), max(float((estimate * p.sum() + q.sum()) / weights.sum() ** 2), 0), weights
        )

    r, s = (a * n0 / n, c * n1 / n) if measure is RR else (a * d / n, b * c / n)
    top, bottom = r.sum(), s.sum()
    if top == 0 or bottom == 0:
        raise InputError(
            f"the Mantel–Haenszel {measure} is 0 or infinite, since every table has a zero cell on the same "
            'side: use model "peto", or measure "RD"'
        )
    if measure is RR:
        variance = ((n1 * n0 * (a + c) - a * c * n) / n**2).sum() / (top * bottom)
    else:
        p, q = (a + d) / n, (b + c) / n
        variance = (p @ r / top**2 + (p @ s + q @ r) / (top * bottom) + q @ s / bottom**2) / 2
    return Summary(float(np.log(top / bottom)), float(variance), s)


def revman_variance(counts: Counts) -> float:
    """Of the Mantel–Haenszel difference: Greenland and Robins's, with 0.5 added in its numerator alone."""
    corrected = counts.half_added()
    variances = difference_variance(corrected)
    if variances.size == 1:
        return float(variances[0])
    return float(_difference_weights(corrected) ** 2 @ variances / _difference_weights(counts).sum() ** 2)


def _difference_weights(counts: Counts) -> Floats:
    return counts.n1 * counts.n0 / (counts.n1 + counts.n0)


def peto_terms(counts: Counts) -> tuple[Floats, Floats]:
    """Each table's Peto log odds ratio and its variance (Yusuf and others 1985)."""
    n, events = counts.n1 + counts.n0, counts.x1 + counts.x0
    information = counts.n1 * counts.n0 * events * (n - events) / (n * n * (n - 1))
    return counts.difference * counts.n1 * counts.n0 / n / information, 1 / information


def peto_ratio(counts: Counts, level: ArrayLike) -> Interval:
    log_estimate, variance = peto_terms(counts)
    return symmetric_interval(log_estimate, np.sqrt(variance), level).exp()
