"""Whether the effect differs between subgroups."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core import heterogeneity
from nnt_xl.core.choices import EFFECT_MODEL
from nnt_xl.core.combining import Pooled, PooledEffect, combine, public_fields
from nnt_xl.core.errors import InputError, require
from nnt_xl.core.estimates import as_studies
from nnt_xl.core.inputs import unequal_lengths
from nnt_xl.core.normal import chi_square_test
from nnt_xl.core.results import ChiSquareTest
from nnt_xl.core.standard_errors import Terms


@dataclass(frozen=True)
class SubgroupAnalysis:
    """`test` is None for only one subgroup."""

    subgroups: dict[Hashable, Pooled]
    test: ChiSquareTest | None
    warnings: tuple[str, ...]
    lopsided: NDArray[np.bool_]


def between_subgroups(subtotals: Sequence[PooledEffect]) -> ChiSquareTest | None:
    """Cochran's Q across the subtotals, as in RevMan (Borenstein and Higgins 2013). None for only one."""
    if len(subtotals) < 2:
        return None
    effects, errors = np.array([each.terms for each in subtotals]).T
    centre = heterogeneity.inverse_variance(effects, errors**2).estimate
    return chi_square_test(heterogeneity.cochran_q(effects, errors**2, centre), effects.size - 1)


def subgroup_analysis(
    measure: str,
    estimates: ArrayLike,
    lowers: ArrayLike,
    uppers: ArrayLike,
    subgroups: ArrayLike,
    model: str = "reml",
    level: float = 0.95,
) -> SubgroupAnalysis:
    """Pool each subgroup with its own τ², and test whether they differ (Borenstein and Higgins 2013).

    Parameters
    ----------
    measure : {"RR", "OR", "HR", "RD", "MD", "SMD", "IRR"}
        A risk, odds or hazard ratio; a risk, mean or standardised mean difference; or a rate ratio.
    estimates, lowers, uppers : array_like
        Each study's effect and its 95% limits. A ratio is not given as its logarithm.
    subgroups : array_like
        Each study's label: a text or a number.
    model : {"reml", "dl", "reml-hk", "dl-hk", "iv"}, default "reml"
        As in `pool_effects`. The test takes the Hartung–Knapp standard errors, as RevMan Web does.
    level : float, default 0.95
        The confidence level of the results.

    Returns
    -------
    SubgroupAnalysis
        subgroups : dict
            By label, in the order of first appearance. Each has `measure`, `model`, `effect`, `p`,
            `studies`, `weights`, `tau2`, `i2`, `q` and `prediction` as in `pool_effects`, and `used` marks
            its studies among all those given.
        test : ChiSquareTest or None
            The `statistic` Q, `df` and `p` of the difference between subgroups; None for only one.
        warnings : tuple of str
            What a reader of the result should know.
        lopsided : ndarray of bool
            True for a study whose limits are far from symmetrical about its estimate: check its numbers.

    Examples
    --------
    >>> result = subgroup_analysis("MD", [1, 2, 4, 5], [0, 1, 3, 4], [2, 3, 5, 6], ["A", "A", "B", "B"])
    >>> round(float(result.subgroups["B"].effect.estimate), 9), round(result.test.statistic, 9)
    (4.5, 18.0)
    """
    studies, model = as_studies(measure, estimates, lowers, uppers), EFFECT_MODEL(model)
    members = _members(subgroups, studies.terms.se.size)
    subtotals = {}
    for label, rows in members.items():
        terms = Terms(studies.terms.centre[rows], studies.terms.se[rows])
        subtotals[label] = replace(combine(terms, studies.measure, model, level), used=rows)
    return SubgroupAnalysis(
        {label: Pooled(**public_fields(each)) for label, each in subtotals.items()},
        between_subgroups(list(subtotals.values())),
        _warnings(subtotals),
        studies.lopsided,
    )


def _members(subgroups: ArrayLike, count: int) -> dict[Hashable, NDArray[np.bool_]]:
    labels = np.asarray(subgroups, dtype=object)
    if labels.ndim != 1:
        raise InputError("subgroups is not one column: give a label for each study", "subgroups")
    if labels.size != count:
        raise unequal_lengths({"estimates": count, "subgroups": labels.size})
    require(
        [_is_label(each) for each in labels],
        "subgroups",
        "subgroups has no label here: give a text or a number, or leave the study out",
    )
    return {label: labels == label for label in dict.fromkeys(labels)}


def _is_label(value: object) -> bool:
    if isinstance(value, str):
        return bool(value.strip())
    return isinstance(value, int | float | np.number | np.bool_) and not np.isnan(float(value))


def _warnings(subtotals: Mapping[Hashable, PooledEffect]) -> tuple[str, ...]:
    """Each once, with all the subgroups that it is about."""
    about: dict[str, list[str]] = {}
    for label, pooled in subtotals.items():
        for warning in pooled.warnings:
            about.setdefault(warning, []).append(f'"{label}"')
    warnings = [
        f"in {'subgroup' if len(labels) == 1 else 'each of the subgroups'} {', '.join(labels)}, {warning}"
        for warning, labels in about.items()
    ]
    if len(subtotals) == 1:
        warnings.insert(
            0, "there is only one subgroup, so there is no difference to test: give two labels or more."
        )
    return tuple(warnings)
