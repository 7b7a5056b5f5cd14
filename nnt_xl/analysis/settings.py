"""What the user asked of the analysis. None leaves a choice to the file, and then to the default."""

from dataclasses import dataclass
from typing import NamedTuple

from nnt_xl.core.measures import Measure
from nnt_xl.core.pooling import default_measure, model_fits
from nnt_xl.evidence.records import Outcome

DEFAULT_LEVEL, DEFAULT_MODEL = 0.95, "reml"


@dataclass(frozen=True)
class Settings:
    baselines: tuple[float, ...] = ()
    level: float | None = None
    method: str = "newcombe"
    measure: Measure | None = None
    model: str | None = None


class Plan(NamedTuple):
    """How the trials of one outcome are analysed."""

    measure: Measure
    model: str
    level: float
    as_in_file: bool  # the file has its own settings, and no option overrides them
    as_revman: bool  # zero cells are treated as in the program that wrote the file
    lone_peto: bool  # the only trial is the result, and so shows the model's own odds ratio


def plan_for(outcome: Outcome, trials: int, settings: Settings) -> Plan:
    """Options come before the file's own settings, and those before the defaults."""
    model = settings.model or outcome.model or DEFAULT_MODEL
    own = outcome.measure if outcome.measure and model_fits(model, outcome.measure) else None
    asked = settings.measure if settings.measure and settings.measure.from_counts else None
    measure = asked or own or default_measure(model)
    if not model_fits(model, measure):
        model = "mh"  # the fixed-effect model that has the measure asked for
    level = settings.level or outcome.level or DEFAULT_LEVEL
    in_file = (outcome.measure, outcome.model, outcome.level or DEFAULT_LEVEL)
    return Plan(
        measure,
        model,
        level,
        (measure, model, level) == in_file,
        outcome.model is not None,
        trials == 1 and model == "peto",
    )
