"""Functions of outcomes that are not risks: mean scores, and events per person-time."""

from dataclasses import replace

from nnt_xl.cells.errors import NUM
from nnt_xl.cells.kinds import COUNT, NUMBER, RATE, choice_kind
from nnt_xl.core import choices
from nnt_xl.core.means import means_ci
from nnt_xl.core.rates import nnt_rate_ci
from nnt_xl.core.smd import nnt_smd_ci
from nnt_xl.functions.arguments import CONTROL_RESPONSE, LEVEL, LIMITS, NNT_RESULTS, OUTCOME, SMD
from nnt_xl.functions.declaration import Argument, Example, Function


def _arm(arm: str) -> tuple[Argument, ...]:
    return (
        Argument(f"mean_{arm}", NUMBER, f"Mean score in the {arm} group."),
        Argument(f"sd_{arm}", NUMBER, f"Standard deviation (not standard error) in the {arm} group."),
        Argument(f"n_{arm}", COUNT, f"People in the {arm} group."),
    )


FUNCTIONS = (
    Function(
        "NNT_MEANS_CI",
        "The difference between two means, treated minus control, with its limits: plain or standardised.",
        (
            *_arm("treated"),
            *_arm("control"),
            Argument(
                "measure",
                choice_kind(choices.SCORE_MEASURE),
                '"MD" (the default), in the score\'s own units, or "SMD": Hedges\' g, as in RevMan.',
                optional=True,
                default="MD",
            ),
            LEVEL,
        ),
        means_ci,
        Example((12, 4, 50, 10, 4, 50), 0.432029, at=(0, 1)),
        "Deeks and Higgins 2010",
        ("estimate", "lower", "upper"),
        when_infinite=f"{NUM} the standard deviations are too small to divide by: check them",
    ),
    Function(
        "NNT_SMD_CI",
        "Number needed to treat with its best and worst limit, from a standardised mean difference "
        "with limits, by the methods of NNT_FROM_SMD.",
        (
            replace(
                SMD,
                help=f"{SMD.help} Where a lower score is the better, "
                "change the signs of all three numbers and swap the limits.",
            ),
            *LIMITS,
            CONTROL_RESPONSE,
        ),
        nnt_smd_ci,
        Example((0.5, 0.2, 0.8, 0.3), 5.25578),
        "Furukawa 1999; Kraemer and Kupfer 2006",
        NNT_RESULTS,
    ),
    Function(
        "NNT_RATE_CI",
        "Person-time of treatment for one event fewer, with its best and worst limit, from a rate ratio. "
        "It is in the rate's unit of time, and may be below 1.",
        (
            Argument("rate_ratio", NUMBER, "Events per person-time with treatment divided by those without."),
            *LIMITS,
            Argument(
                "control_rate",
                RATE,
                'Events per unit of person-time without treatment: 1.2, "1200 per 1000" or '
                '"1200 per 1000 person-years". A bare 1200 is 1,200 events a year in each person.',
            ),
            replace(
                OUTCOME,
                help='"bad" (the default) for events such as falls; "good" where more events are better.',
            ),
        ),
        nnt_rate_ci,
        Example((0.77, 0.71, 0.83, 1.2), 3.62319),
        "the reciprocal of the rate difference",
        NNT_RESULTS,
    ),
)
