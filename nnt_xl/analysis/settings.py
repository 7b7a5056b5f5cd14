"""What the user asked of the analysis. None leaves a choice to the file, and then to the default."""

from dataclasses import dataclass
from typing import NamedTuple

from nnt_xl.core.measures import IRR, MD, Measure
from nnt_xl.core.pooling import default_measure, model_fits
from nnt_xl.evidence.pools import Pool
from nnt_xl.evidence.records import DEFAULT_LEVEL, Means, Outcome, Trial

DEFAULT_MODEL = "reml"
# The nearest to each model of counts, for studies that have none.
_WITHOUT_COUNTS = {"mh": "iv", "peto": "iv", "mh-dl": "dl"}


class Named(NamedTuple):
    """The value of an option, for the outcomes that answer to a name, or for all if that is empty."""

    name: str
    value: float


@dataclass(frozen=True)
class Settings:
    baselines: tuple[float, ...] = ()
    level: float | None = None
    method: str = "newcombe"
    measure: Measure | None = None
    model: str | None = None
    rates: tuple[float, ...] = ()  # baselines in events per person-year
    responses: tuple[Named, ...] = ()  # the shares of controls who respond
    important_differences: tuple[Named, ...] = ()


class Plan(NamedTuple):
    """How the studies of one pool are analysed."""

    measure: Measure
    model: str
    level: float
    as_in_file: bool  # the file has its own settings, and no option overrides them
    as_revman: bool  # zero cells are treated as in the program that wrote the file
    is_lone: bool  # the only study is the result, and so shows the effect that the model gives it

    @property
    def lone_peto(self) -> bool:
        return self.is_lone and self.model == "peto"


def plan_for(pool: Pool, studies: int, settings: Settings) -> Plan:
    """Options come before the file's own settings where they fit its data, and those before the defaults."""
    outcome = pool.outcome
    model = settings.model or outcome.model or DEFAULT_MODEL
    if pool.data is Trial:
        measure = _of_counts(outcome, model, settings)
        if not model_fits(model, measure):
            model = "mh"  # the fixed-effect model that has the measure asked for
    else:
        model = _WITHOUT_COUNTS.get(model, model)
        measure = measure_of_scores(outcome, settings) if pool.data is Means else pool.measure or IRR
    level = settings.level or outcome.level or DEFAULT_LEVEL
    in_file = (outcome.measure, outcome.model, outcome.level or DEFAULT_LEVEL)
    return Plan(
        measure, model, level, (measure, model, level) == in_file, outcome.model is not None, studies == 1
    )


def _of_counts(outcome: Outcome, model: str, settings: Settings) -> Measure:
    if settings.measure and settings.measure.from_counts:
        return settings.measure
    own = outcome.measure
    return own if own and own.from_counts and model_fits(model, own) else default_measure(model)


def measure_of_scores(outcome: Outcome, settings: Settings) -> Measure:
    return next(
        (each for each in (settings.measure, outcome.measure) if each and each.concerns == "scores"), MD
    )
