"""The checks of `core`, as conditions that hold when a number is wrong. Each says what to do about it."""

from typing import NamedTuple

from nnt_xl.core.inputs import LARGEST_COUNT
from nnt_xl.core.measures import RISK_MEASURES
from nnt_xl.templates.formulas import effects
from nnt_xl.templates.formulas.statistics import NOTHING
from nnt_xl.templates.formulas.steps import Limits, Step, literal, only_if


class Rule(NamedTuple):
    broken: str
    message: str
    if_blank: bool = False  # applies to a blank cell; other rules apply to a filled one


def count(value: str, least: int = 0) -> list[Rule]:
    whole = f"ROUND({value},0)"
    return [
        Rule(
            f"OR({whole}<{least},{value}>{literal(LARGEST_COUNT)})", f"Type a whole number, {least} or more."
        ),
        Rule(f"ABS({value}-{whole})>1E-13*{whole}", "Type a whole number, not a rate or a percentage."),
    ]


def total(value: str) -> list[Rule]:
    return count(value, least=1)


def risk(value: str) -> list[Rule]:
    # The advice is never a fraction: typed into a percentage cell, 0.2 becomes 0.2%.
    return [Rule(f"OR({value}<0,{value}>1)", "This lies from 0% to 100%: type 20%, not 20.")]


def difference(value: str) -> list[Rule]:
    return [Rule(f"ABS({value})>1", "A difference lies from −100% to 100%: type 2%, not 2.")]


def ratio(value: str) -> list[Rule]:
    return [Rule(f"{value}<=0", "A ratio is above 0: type the ratio, not its logarithm.")]


def positive(value: str) -> list[Rule]:
    return [Rule(f"{value}<=0", "Type a number above 0.")]


def non_negative(value: str) -> list[Rule]:
    return [Rule(f"{value}<0", "Type 0 or more.")]


def number_needed(value: str) -> list[Rule]:
    return [Rule(f"ABS({value})<1-1E-12", "A number needed is at least 1 in size.")]


def level(value: str) -> list[Rule]:
    outside = f"OR({value}<0.5,AND({value}>=1,{value}<50),{value}>=100)"
    return [Rule(outside, "Type a level such as 95%, not an alpha such as 5%.")]


def events_within(events: str, people: str) -> Rule:
    return Rule(f"AND(ISNUMBER({people}),{events}>{people})", "More events than people: check both.")


def effect_part(measure: str, value: str, is_limit: bool) -> list[Rule]:
    (as_ratio,), (as_difference,) = (non_negative if is_limit else ratio)(value), difference(value)
    is_share = effects.is_one_that(measure, lambda each: each.is_share)
    return [
        Rule(f"AND({effects.is_ratio(measure)},{as_ratio.broken})", ratio(value)[0].message),
        Rule(f"AND({is_share},{as_difference.broken})", as_difference.message),
    ]


def limits_in_order(lower: str, upper: str) -> Rule:
    return Rule(
        f"AND(COUNT({lower},{upper})=2,{lower}>{upper})", "The lower limit is above the upper: swap them."
    )


def both_limits(other: str) -> Rule:
    return Rule(f'{other}<>""', "Give both limits.", if_blank=True)


def within_limits(effect: Limits) -> Rule:
    estimate, lower, upper = effect
    outside = f"AND(COUNT({lower},{upper})=2,{lower}<={upper},OR({estimate}<{lower},{estimate}>{upper}))"
    return Rule(outside, "The estimate lies outside its limits: check all three.")


def possible_risk(implied: str) -> Rule:
    return Rule(
        f"ABS({implied}-0.5)>0.5+{NOTHING}", "At this risk the effect implies one outside 0% to 100%."
    )


def possible_at(measure: str, estimate: str, control: str) -> Rule:
    """An odds or hazard ratio gives a possible risk at any control risk."""
    patterns = {
        each: "0" if each.is_bounded else effects.DIFFERENCES[each] for each in RISK_MEASURES.values()
    }
    difference = effects.by_measure(measure, patterns, effect=f"N({estimate})", risk=control)
    return possible_risk(f'IF({measure}="",0,{control}+{difference})')


def movable(measure: str, control: str) -> Rule:
    return Rule(effects.cannot_move(measure, control), "Not estimable at this risk.")


def alive_or_dead(step: Step, measure: str, name: str, outcome: str) -> list[Rule]:
    """Under a name like "Overall survival" papers count both, and the wrong one turns benefit into harm."""
    doubt = step(
        "A hazard ratio of doubtful direction",
        f'AND({effects.of_hazards(measure)},OR({outcome}="",{outcome}="good"))',
    )
    asked = effects.sounds_like_survival(only_if(doubt, step), name)
    question = "Risk of being alive (pick survival), dying (bad) or neither (rename the outcome)?"
    return [Rule(asked, question), Rule(asked, question, if_blank=True)]


def effect_rules(measure: str, effect: Limits) -> dict[str, list[Rule]]:
    """By the name of the part. There must be both limits or neither."""
    estimate, lower, upper = effect
    return {
        "estimate": [*effect_part(measure, estimate, is_limit=False), within_limits(effect)],
        "lower": [
            *effect_part(measure, lower, is_limit=True),
            limits_in_order(lower, upper),
            both_limits(upper),
        ],
        "upper": [*effect_part(measure, upper, is_limit=True), both_limits(lower)],
    }
