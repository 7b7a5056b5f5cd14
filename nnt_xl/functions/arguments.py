"""Arguments that many functions share."""

from dataclasses import replace

from nnt_xl.cells.kinds import COUNT, NUMBER, TEXT, choice_kind
from nnt_xl.core import choices
from nnt_xl.functions.declaration import Argument

COUNTS = (
    Argument("events_treated", COUNT, "People with the event in the treated (or exposed) group."),
    Argument("n_treated", COUNT, "All people in the treated (or exposed) group."),
    Argument("events_control", COUNT, "People with the event in the control (or unexposed) group."),
    Argument("n_control", COUNT, "All people in the control (or unexposed) group."),
)
OUTCOME = Argument(
    "outcome",
    choice_kind(choices.OUTCOME),
    '"bad" (the default) for an event such as death, "good" for one such as cure, "survival" where the risks '
    "are of staying free of a bad event and a hazard ratio is that of the event.",
    optional=True,
    default="bad",
)
LEVEL = Argument(
    "level", NUMBER, "Confidence level: 0.95 (the default), 95% or 95.", optional=True, default=0.95
)
METHOD = Argument(
    "method",
    choice_kind(choices.METHOD),
    'Limits of the difference: "newcombe" (the default), "wald", "agresti-caffo" or "miettinen-nurminen".',
    optional=True,
    default="newcombe",
)
HORIZON = Argument(
    "horizon", TEXT, 'The time over which events were counted, such as "5 years".', optional=True
)
CONTROL_RISK = Argument(
    "control_risk",
    NUMBER,
    'Risk of the event without treatment, or under "survival" the chance of staying free of it: '
    '0.2, 20% or "200 per 1000".',
)
LIMITS = (
    Argument("lower", NUMBER, "The effect's lower confidence limit."),
    Argument("upper", NUMBER, "The effect's upper confidence limit."),
)
SMD = Argument("smd", NUMBER, "Standardised mean difference (Cohen's d). Positive favours treatment.")
CONTROL_RESPONSE = Argument(
    "control_response", NUMBER, "Share of controls who respond: 0.3 or 30%.", optional=True
)
NNT = Argument("nnt", NUMBER, "A signed number needed: positive is benefit, negative is harm.")
NNT_OF_BENEFIT = replace(NNT, help="The number needed to benefit, which is positive.")

NNT_RESULTS = ("nnt", "best", "worst")


def whole_ranges(*arguments: Argument) -> tuple[Argument, ...]:
    return tuple(replace(argument, whole_range=True) for argument in arguments)
