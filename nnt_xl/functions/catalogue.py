"""Every worksheet function, by topic and by name."""

from nnt_xl.functions.declaration import Function
from nnt_xl.functions.help import help_functions
from nnt_xl.functions.topics import (
    adjustment,
    balance,
    diagnosis,
    estimates,
    follow_up,
    means_and_rates,
    population,
    published,
    studies,
    trial,
)

CATALOGUE: dict[str, Function] = {}
TOPICS: dict[str, tuple[Function, ...]] = {
    "One trial": trial.FUNCTIONS,
    "A published effect at a baseline risk": published.FUNCTIONS,
    "Benefit against harm": balance.FUNCTIONS,
    "Exposures and populations": population.FUNCTIONS,
    "Scores and times to an event": follow_up.FUNCTIONS,
    "Strata and meta-analysis": studies.FUNCTIONS,
    "Means, rates and any published effect": means_and_rates.FUNCTIONS + estimates.FUNCTIONS,
    "Adjustment for covariates": adjustment.FUNCTIONS,
    "Diagnosis": diagnosis.FUNCTIONS,
    "Help": help_functions(CATALOGUE),
}
CATALOGUE.update((function.name, function) for topic in TOPICS.values() for function in topic)
