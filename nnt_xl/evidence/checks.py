"""The checks of `core`, for records that are made one at a time. Each raises an InputError."""

import numpy as np

from nnt_xl.core.effect import as_effect, can_move, point_difference
from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import as_number, as_positive
from nnt_xl.core.measures import Measure
from nnt_xl.core.rates import as_control_rate
from nnt_xl.core.smd import as_response
from nnt_xl.core.standard_errors import Terms
from nnt_xl.evidence.records import Estimate


def check_estimate(estimate: Estimate) -> None:
    measure, value, lower, upper = estimate
    if lower is not None and upper is not None:
        as_effect(measure, value, lower, upper)
    elif lower is not None or upper is not None:
        missing = "lower" if lower is None else "upper"
        raise InputError(f"{missing} is empty: give both limits or neither", missing)
    else:
        measure.as_estimate(value, "estimate")


def estimate_of(measure: Measure, centre: float, se: float, level: float = 0.95) -> Estimate:
    """From a difference or a log ratio, and its standard error."""
    terms = Terms(as_number(centre, "estimate"), as_positive(se, "se"))
    value, lower, upper = map(float, terms.interval(measure, level))
    measure.as_estimate(value, "estimate")
    return Estimate(measure, value, lower, upper)


def check_baseline(estimate: Estimate, risk: float | None, name: str = "estimate") -> None:
    """That the estimate can hold at this baseline. One that it cannot move is reported as not estimable."""
    measure = estimate.measure
    if measure.concerns == "risks" and (risk is None or can_move(measure, np.asarray(risk))):
        point_difference(measure, estimate.value, risk, "bad", name)
    elif measure.concerns == "rates" and risk:
        as_control_rate(risk)
    elif measure.concerns == "scores" and risk is not None:
        as_response(risk)
