"""Who decides an outcome's direction and horizon, and when the user must be asked."""

from collections.abc import Callable
from pathlib import PurePosixPath

from nnt_xl.evidence.options import ReadOptions, option
from nnt_xl.evidence.records import Effect, Outcome
from nnt_xl.wording.survival import sounds_like_survival
from nnt_xl.wording.text import folded

_IF_GOOD = "If the ratio is of reaching a good event, such as discharge, name the outcome for that alone."


def decided(stated: Outcome, options: ReadOptions, assume: Callable[[str], None]) -> Outcome:
    """An option that names the outcome comes before its file, and the file before --outcome and --horizon."""
    named = (
        direction
        for direction, names in options.named_outcomes.items()
        if any(answers_to(stated, name) for name in names)
    )
    direction = next(named, stated.direction)
    if (stated.direction, direction) == ("survival", "good"):
        direction = "survival"
    if stated.direction not in ("", direction):
        assume(
            f'"{called(stated)}" is {stated.direction} by the file, but was taken as {direction}, '
            f"as --{direction} asks."
        )
    given = direction or options.direction
    return stated._replace(
        direction=given or "bad", direction_assumed=not given, horizon=stated.horizon or options.horizon
    )


def called(outcome: Outcome) -> str:
    return outcome.name or outcome.file


def handle_of(outcome: Outcome) -> str:
    """The name by which an option picks out this outcome, and as few others as can be."""
    return outcome.analysis if outcome.analysis and not outcome.subgroup else called(outcome)


def answers_to(outcome: Outcome, name: str) -> bool:
    names = (*_names(outcome), outcome.analysis, *([] if outcome.name else [outcome.file]))
    return folded(name) in map(folded, filter(None, names))


def _names(outcome: Outcome) -> tuple[str, str]:
    """An outcome with no name goes by those of its sheet and its file."""
    return (
        (outcome.name, outcome.whole) if outcome.name else (outcome.sheet, PurePosixPath(outcome.file).stem)
    )


def survival_question(effect: Effect) -> str:
    """What to ask where a hazard ratio's baseline may count the living or the dead; else nothing."""
    outcome, risk = effect.outcome, effect.control_risk
    open_to_doubt = outcome.direction_assumed or outcome.direction == "good"
    if risk is None or not (open_to_doubt and effect.estimate.measure.of_hazards):
        return ""
    names = (*_names(outcome), effect.headers, effect.subgroup if outcome.name else effect.label)
    if not any(map(sounds_like_survival, names)):
        return ""
    survival = option("--survival", called(outcome))
    if_dead = "add --outcome bad" if outcome.direction_assumed else "mark it as bad, not good"
    question = (
        f"Is the control risk of {100 * risk:.4g}% the share who are alive (or free of the event), or the "
        f"share who died (or had it)? Papers put both under such a name. If alive, add {survival}. "
        f"If dead, {if_dead}."
    )
    return question if outcome.direction_assumed else f"{question} {_IF_GOOD}"
