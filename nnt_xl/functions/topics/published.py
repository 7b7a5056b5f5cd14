"""Functions of a published effect at a baseline risk."""

from dataclasses import replace

from numpy.typing import ArrayLike

from nnt_xl.cells.kinds import COUNT, NUMBER, choice_kind
from nnt_xl.core import choices, effect, number_needed
from nnt_xl.core.inputs import as_count
from nnt_xl.core.smd import nnt_from_smd
from nnt_xl.functions.arguments import (
    CONTROL_RESPONSE,
    CONTROL_RISK,
    HORIZON,
    LEVEL,
    LIMITS,
    NNT,
    NNT_RESULTS,
    OUTCOME,
    SMD,
)
from nnt_xl.functions.declaration import Argument, Example, Function
from nnt_xl.wording.numbers import denominators
from nnt_xl.wording.sentences import absolute_phrases, effect_statements

_MEASURE = Argument("measure", choice_kind(choices.MEASURE), '"RR", "OR", "HR" or "RD".')
_ESTIMATE = Argument("estimate", NUMBER, "The effect of treatment against control, as published.")
_EFFECT = (
    _MEASURE,
    _ESTIMATE,
    *LIMITS,
    replace(CONTROL_RISK, may_be_blank=True, help=CONTROL_RISK.help + ' May be blank for "RD".'),
)
_ODDS_RATIO = ("OR", 0.75, 0.6, 0.94, 0.2)
_HANDBOOK = "Cochrane Handbook, chapter 15"
_ONE_NNT = ("nnt",)


def _absolute_text(
    measure: str,
    estimate: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    control_risk: ArrayLike | None,
    per: ArrayLike | None,
    outcome: str,
) -> list[str]:
    absolute = effect.absolute_effect(measure, estimate, lower, upper, control_risk, outcome)
    people = denominators(absolute.risks) if per is None else as_count(per, "per", least=1)
    return list(map(str, absolute_phrases(absolute.difference, people, absolute.capped)))


FUNCTIONS = (
    Function(
        "NNT_FROM_RISKS",
        "Number needed to treat from the risks with and without treatment.",
        (
            Argument("treated_risk", NUMBER, "Risk of the event with treatment: 0.15 or 15%."),
            CONTROL_RISK,
            OUTCOME,
        ),
        number_needed.nnt_from_risks,
        Example((0.15, 0.2), 20),
        "Laupacis, Sackett and Roberts 1988",
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_RD",
        "Number needed to treat from a risk difference, treated minus control.",
        (
            Argument("risk_difference", NUMBER, "Treated minus control: -0.05 or -5% for 5 fewer per 100."),
            OUTCOME,
        ),
        number_needed.nnt_from_rd,
        Example((-0.05,), 20),
        "Laupacis, Sackett and Roberts 1988",
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_RR",
        "Number needed to treat from a risk ratio, at a control risk.",
        (
            Argument("risk_ratio", NUMBER, "Risk with treatment divided by risk without."),
            CONTROL_RISK,
            OUTCOME,
        ),
        effect.nnt_from_rr,
        Example((0.75, 0.1), 40),
        _HANDBOOK,
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_RRR",
        "Number needed to treat from a relative risk reduction, at a control risk.",
        (
            Argument(
                "relative_reduction", NUMBER, "1 minus the risk ratio: 0.25 or 25%. Negative for an increase."
            ),
            CONTROL_RISK,
            OUTCOME,
        ),
        effect.nnt_from_rrr,
        Example((0.25, 0.4), 10),
        "Chatellier and others 1996",
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_OR",
        "Number needed to treat from an odds ratio, at a control risk.",
        (
            Argument("odds_ratio", NUMBER, "Odds with treatment divided by odds without."),
            CONTROL_RISK,
            OUTCOME,
        ),
        effect.nnt_from_or,
        Example((0.75, 0.2), 23.75),
        _HANDBOOK,
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_HR",
        'Number needed to treat from a hazard ratio, at the control risk of the event, or with "survival" '
        "at the controls' chance of staying free of it.",
        (
            Argument("hazard_ratio", NUMBER, "Hazard with treatment divided by hazard without."),
            CONTROL_RISK,
            OUTCOME,
        ),
        effect.nnt_from_hr,
        Example((0.5, 0.36), 6.25),
        "Altman and Andersen 1999",
        _ONE_NNT,
    ),
    Function(
        "NNT_TREATED_RISK",
        "The risk with treatment that an effect implies at a control risk.",
        (_MEASURE, _ESTIMATE, CONTROL_RISK, OUTCOME),
        effect.treated_risk,
        Example(("OR", 0.75, 0.2), 0.157895),
        _HANDBOOK,
        ("risk",),
    ),
    Function(
        "NNT_EFFECT_CI",
        "Number needed to treat with its best and worst limit, from a published effect with limits.",
        (*_EFFECT, OUTCOME),
        effect.nnt_effect_ci,
        Example(("RR", 0.75, 0.5, 1.1, 0.2), -50, at=(0, 2)),
        _HANDBOOK,
        NNT_RESULTS,
    ),
    Function(
        "NNT_EFFECT_TEXT",
        "The sentence for a paper, from a published effect with limits.",
        (
            *_EFFECT,
            OUTCOME,
            HORIZON,
            replace(LEVEL, help="The level of the published limits: 0.95 by default."),
        ),
        effect_statements,
        Example(
            ("RR", 0.75, 0.5, 0.9, 0.2, "bad", "2 years"),
            "NNTB 20 (95% CI 10 to 50): one more person benefits for every 20 treated. "
            "Risk 15% with treatment against 20% with control; time horizon 2 years.",
        ),
        "Altman 1998",
        ("sentence",),
    ),
    Function(
        "NNT_ABSOLUTE_TEXT",
        "The absolute effect as a Summary of Findings table words it.",
        (
            *_EFFECT,
            Argument(
                "per",
                COUNT,
                "The denominator. By default 1000, or 100000 for an outcome too rare for that.",
                optional=True,
            ),
            OUTCOME,
        ),
        _absolute_text,
        Example(_ODDS_RATIO, "42 fewer per 1,000 (from 70 fewer to 10 fewer)"),
        "Guyatt and others 2013 (GRADE guidelines 12)",
        ("phrase",),
    ),
    Function(
        "NNT_FOR_PATIENT",
        "A trial's number needed for someone whose risk is a multiple of its control risk.",
        (
            NNT,
            Argument("relative_baseline", NUMBER, "The patient's risk divided by the trial's control risk."),
        ),
        number_needed.nnt_for_patient,
        Example((20, 0.5), 40),
        "Cook and Sackett 1995",
        _ONE_NNT,
    ),
    Function(
        "NNT_FROM_SMD",
        "Number needed to treat from a standardised mean difference: "
        "Furukawa's method with a control response rate, Kraemer and Kupfer's without.",
        (SMD, CONTROL_RESPONSE),
        nnt_from_smd,
        Example((0.5, 0.5), 5.22296),
        "Furukawa 1999; Kraemer and Kupfer 2006",
        _ONE_NNT,
    ),
    Function(
        "NNT_ROUND",
        "A number needed, rounded up for display: away from zero, and safe against floating-point error.",
        (NNT,),
        number_needed.round_nnt,
        Example((23.75,), 24),
        _HANDBOOK,
        _ONE_NNT,
    ),
)
