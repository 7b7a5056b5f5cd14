"""Studies' effects, of any measure, combined into one."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nnt_xl.core import heterogeneity
from nnt_xl.core.mantel_haenszel import Summary
from nnt_xl.core.measures import Measure
from nnt_xl.core.normal import chi_square_test, two_sided_p
from nnt_xl.core.results import ChiSquareTest, Floats, Interval
from nnt_xl.core.standard_errors import Terms

MODEL_NAMES = {
    "reml": "random effects (REML)",
    "dl": "random effects (DerSimonian–Laird)",
    "reml-hk": "random effects (REML, Hartung–Knapp limits)",
    "dl-hk": "random effects (DerSimonian–Laird, Hartung–Knapp limits)",
    "iv": "fixed effect (inverse variance)",
    "mh": "fixed effect (Mantel–Haenszel)",
    "mh-dl": "random effects (Mantel–Haenszel, as in RevMan 5)",
    "peto": "fixed effect (Peto)",
}
_FIXED_EFFECT = ("iv", "mh", "peto")
_FEW_STUDIES = 5


@dataclass(frozen=True)
class Pooled:
    """`studies` and `weights` (shares of 1) have a row for each study that was `used`.

    `tau2` (on the log scale for a ratio) is None under a fixed effect, `q` and `i2` (a share of 1) for one
    study, and `prediction` under a fixed effect or with fewer than three studies.
    """

    measure: str
    model: str
    effect: Interval
    p: float
    used: NDArray[np.bool_]
    studies: Interval
    weights: Floats
    tau2: float | None
    i2: float | None
    q: ChiSquareTest | None
    prediction: Interval | None


@dataclass(frozen=True)
class PooledEffect(Pooled):
    """`terms` has the standard error that the limits have, which is Hartung and Knapp's under their model."""

    warnings: tuple[str, ...]
    terms: Terms
    study_terms: Terms


def public_fields(pooled: PooledEffect) -> dict[str, Any]:
    return {each.name: getattr(pooled, each.name) for each in fields(Pooled)}


def combine(
    studies: Terms, measure: Measure, model: str, level: float, fixed: Summary | None = None
) -> PooledEffect:
    """`fixed` is the summary under a fixed effect, where that is not by inverse variance."""
    effects, variances, count = studies.centre, studies.se**2, studies.centre.size
    summary = fixed or heterogeneity.inverse_variance(effects, variances)
    q = heterogeneity.cochran_q(effects, variances, summary.estimate)
    tau2 = None if model in _FIXED_EFFECT else _between_study_variance(effects, variances, q, model)
    if tau2 is not None:
        summary = heterogeneity.inverse_variance(effects, variances + tau2)
    variance, df, warnings = summary.variance, None, _size_warnings(count, model)
    if tau2 is not None and model.endswith("-hk") and count > 1:
        variance, df = _hartung_knapp(effects, variances + tau2, summary, warnings)

    def around(spread: ArrayLike) -> Terms:
        return Terms(np.asarray(summary.estimate)[()], np.sqrt(spread))

    predictable = tau2 is not None and count > 2
    return PooledEffect(
        measure.code,
        model,
        effect=around(variance).interval(measure, level, df),
        p=float(two_sided_p(*around(variance), df)),
        used=np.full(count, True),
        studies=studies.interval(measure, level),
        weights=summary.weights / summary.weights.sum(),
        tau2=tau2,
        i2=_i_squared(q, tau2, variances) if count > 1 else None,
        q=chi_square_test(q, count - 1) if count > 1 else None,
        prediction=around(variance + (tau2 or 0)).interval(measure, level, df or count - 2)
        if predictable
        else None,
        warnings=tuple(warnings),
        terms=around(variance),
        study_terms=studies,
    )


def _between_study_variance(effects: Floats, variances: Floats, q: float, model: str) -> float:
    if effects.size == 1:
        return 0.0
    if model.startswith("reml"):
        return heterogeneity.restricted_maximum_likelihood(effects, variances)
    return heterogeneity.dersimonian_laird(q, variances)


def _hartung_knapp(
    effects: Floats, variances: Floats, summary: Summary, warnings: list[str]
) -> tuple[float, int | None]:
    df = effects.size - 1
    spread = heterogeneity.cochran_q(effects, variances, summary.estimate) / df
    if spread < 1e-12:
        warnings.append(
            "the studies agree exactly, so Hartung–Knapp limits have no width; normal limits are given."
        )
        return summary.variance, None
    if spread < 1:
        warnings.append(
            "the studies agree more closely than chance predicts, so Hartung–Knapp limits may be too narrow: "
            "compare the model without them."
        )
    return summary.variance * spread, df


def _i_squared(q: float, tau2: float | None, variances: Floats) -> float:
    if tau2 is not None:
        return tau2 / (tau2 + heterogeneity.typical_variance(variances))
    df = variances.size - 1
    return 1 - df / q if q > df else 0.0


def _size_warnings(count: int, model: str) -> list[str]:
    if count == 1:
        return ["only one study contributes, so nothing is pooled and heterogeneity is unknown."]
    if count < _FEW_STUDIES and model not in _FIXED_EFFECT:
        return [f"with {count} studies the variation between studies is poorly estimated."]
    return []
