"""Why a score has no number needed, and the responses across which it is shown when none is given."""

import math

from nnt_xl.analysis.results import Refusal, Results
from nnt_xl.evidence.direction import handle_of
from nnt_xl.evidence.options import option
from nnt_xl.evidence.records import Outcome
from nnt_xl.wording.scores import Score

RESPONSES = (0.1, 0.2, 0.3, 0.5, 0.7)
NO_RESPONSE = Refusal("no response given", "", is_problem=False)
IN_A_POOL = Refusal("", "", is_problem=False)
NO_SD = "No responders are given, since the file has no SD to standardise this difference by."


def why_no_responders(outcome: Outcome, sd: float, response: float) -> Refusal | str:
    """It is a problem only where a response was given, and so an NNT was asked for."""
    asked = not math.isnan(response)
    if outcome.direction_assumed:
        text = (
            "Nothing says which way is better, so there is no NNT: if a higher score is, add "
            f"{option('--good', handle_of(outcome))}; if a lower, add --outcome bad."
        )
        return Refusal("which way is better?", text, is_problem=asked)
    if math.isnan(sd):
        return Refusal("no SD", f"{NO_SD} Give its means and SDs, or the SMD.", is_problem=asked)
    return "" if asked else NO_RESPONSE


def score_of(results: Results, at: int) -> Score:
    outcome = results.outcome[at]
    direction = "" if outcome.direction_assumed else outcome.direction
    return Score(results.measure[at], results.effect.at(at), outcome.unit, direction)
