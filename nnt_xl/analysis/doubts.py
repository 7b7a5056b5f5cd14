"""Problems that show only once studies stand side by side, or once the options are held against them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from nnt_xl.analysis.baselines import important_difference, values_for
from nnt_xl.analysis.groups import Group
from nnt_xl.analysis.results import grouped
from nnt_xl.analysis.settings import Settings
from nnt_xl.core.measures import SMD
from nnt_xl.core.standard_errors import is_lopsided
from nnt_xl.evidence.direction import answers_to, called, handle_of
from nnt_xl.evidence.reading import Problem
from nnt_xl.evidence.records import Effect, Means, Study
from nnt_xl.wording.text import a_few


def _at(study: Study, message: str) -> Problem:
    cell = (study.cell if isinstance(study, Effect) else "") or f"row {study.row}"
    return Problem(study.outcome.file, study.outcome.sheet, cell, message)


def pooling_problems(group: Group) -> Iterator[Problem]:
    """Of a group that was pooled."""
    if group.data not in (Effect, Means):
        return
    terms, errors = group.terms
    for at, error in errors.items():
        yield _at(group.studies[at], f"this study was not pooled, since {error}")
    if group.data is Effect:
        from_limits = np.isfinite(terms.se) & np.isnan(group.columns(["se"])[0])
        for at in np.flatnonzero(from_limits & is_lopsided(group.plan.measure, group.effects)).tolist():
            estimate, lower, upper = group.effects.at(at)
            yield _at(
                group.studies[at],
                f"estimate is {estimate:g}, far from midway between its limits {lower:g} and {upper:g}: "
                "check all three against the source. It was pooled with the weight that these limits give",
            )


def mixtures(groups: Sequence[Group]) -> Iterator[tuple[Problem, list[int]]]:
    """Where one outcome comes in several measures or units: a message, and the positions of its groups."""
    plain = (group.outcome for group in groups)
    keys = ((*each[:3], each.horizon, each.comparison, each.analysis, each.table) for each in plain)
    for positions in grouped(keys).values():
        alike = [at for at in positions if groups[at].data in (Effect, Means)]
        if len({_kind(groups[at]) for at in alike}) < 2:
            continue
        most, *others = sorted((groups[at] for at in alike), key=lambda group: -len(group.studies))
        for group in (each for each in others if _kind(each) != _kind(most)):
            remedy = "give them in one measure, or name them as different outcomes"
            if group.data is most.data is Means:
                remedy = "convert them to one unit, or add --measure SMD"
            message = f"this is {_kind(group)}, but row {most.studies[0].row} is {_kind(most)}"
            yield _at(group.studies[0], f"{message}, so they were not pooled together: {remedy}"), alike


def _kind(group: Group) -> str:
    name = f"means as {group.plan.measure}" if group.data is Means else f"a published {group.plan.measure}"
    return f"{name} in {group.outcome.unit}" if group.outcome.unit else name


def option_problems(groups: Sequence[Group], settings: Settings) -> Iterator[Problem]:
    scores = [group for group in groups if group.plan.measure.concerns == "scores"]
    names = a_few([f'"{name}"' for name in dict.fromkeys(called(group.outcome) for group in scores)])
    for flag, given in (("--response", settings.responses), ("--mid", settings.important_differences)):
        for name in dict.fromkeys(name for name, _ in given):
            if not scores:
                yield Problem(flag, "", "", "no outcome is a score: leave it out")
            elif name and not any(answers_to(group.outcome, name) for group in scores):
                yield Problem(flag, "", "", f'no score is named "{name}": check it against {names}')
    for group in scores:
        values = values_for(group.outcome, settings.important_differences)
        if values and math.isnan(important_difference(group, settings)):
            yield Problem("--mid", "", "", _too_large(group, values[-1]))
    asked = settings.measure
    if asked and not asked.from_counts and not any(group.plan.measure is asked for group in groups):
        remedy = 'counts are pooled as "RR", "OR" or "RD", and means as "MD" or "SMD"'
        yield Problem("--measure", "", "", f"{asked} fits no outcome: {remedy}")
    if settings.rates and not any(group.plan.measure.concerns == "rates" for group in groups):
        yield Problem("--baseline", "", "", "it is a rate, but no outcome is: give a risk, such as 20%")


def _too_large(group: Group, value: float) -> str:
    name = f'{value:g} was not used for "{handle_of(group.outcome)}"'
    if group.plan.measure is SMD:
        return (
            f"{name}, which is pooled in SDs: divide it by the SD of its scale, or, if all the trials used "
            "that scale, add --measure MD"
        )
    sd = group.common_sd(group.in_total)
    return f"{name}, since it is {value / sd:.1f} times the SD of {sd:.3g}: give it in the unit of the means"
