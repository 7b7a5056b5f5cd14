"""Functions of studies' published effects, a row each, with their 95% limits."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from nnt_xl.cells.errors import VALUE, CellError, error_code
from nnt_xl.cells.grid import Grid
from nnt_xl.cells.kinds import LABEL, NUMBER, NUMBER_OR_TEXT, RATE, choice_kind, shown
from nnt_xl.cells.numerals import names_person_time
from nnt_xl.core import choices, measures
from nnt_xl.core.combining import MODEL_NAMES, Pooled
from nnt_xl.core.estimates import pool_effects
from nnt_xl.core.inputs import as_risk
from nnt_xl.core.measures import Measure
from nnt_xl.core.rates import as_control_rate
from nnt_xl.core.results import Interval
from nnt_xl.core.small_studies import small_study_effects
from nnt_xl.core.smd import as_response
from nnt_xl.core.subgroups import subgroup_analysis
from nnt_xl.functions.arguments import LEVEL, OUTCOME, whole_ranges
from nnt_xl.functions.columns import Data, in_row, read_columns, rows_in_words
from nnt_xl.functions.declaration import Argument, Cell, Example, Function, column
from nnt_xl.functions.pooled_rows import (
    AS_GIVEN,
    Absolute,
    as_predicted,
    pooled_rows,
    rate_rows,
    responder_rows,
    risk_rows,
    stated_row,
)
from nnt_xl.functions.tables import Row, chi_square_rows, limit_headers, measure_header, table
from nnt_xl.wording.sentences import HAZARD_REMARKS

_BASELINE = "control_risk"
_BASELINE_NEEDED = {
    "risks": "the risk without treatment, such as 20%",
    "rates": 'the rate without treatment, such as "1200 per 1000 person-years"',
    "scores": "the share of controls who respond, such as 30%",
}
_MD_HAS_NO_NNT = (
    "an MD has no standard deviation here, so control_risk gives no number needed: "
    'pool the SMD, which NNT_MEANS_CI gives with measure "SMD".'
)


def _read_studies(effects: dict[str, Grid], subgroups: Grid | None = None) -> Data:
    """A study that holds an error is never dropped, since the pooled effect would change unseen."""
    ranges = {name: (grid, NUMBER) for name, grid in effects.items()}
    if all(error_code(grid.cells[0]) == VALUE for grid in effects.values()):
        # What a function that spills three columns makes of a header.
        reason = f"the effect is the error {VALUE}: fix that study or, if it is a header, leave the row out"
        raise in_row(1, reason, VALUE)
    return read_columns(ranges if subgroups is None else ranges | {"subgroups": (subgroups, LABEL)})


def _data_warnings(data: Data, measure: str, lopsided: NDArray[np.bool_]) -> list[str]:
    if not lopsided.any():
        return data.warnings
    rows = rows_in_words([data.rows[at] for at in np.flatnonzero(lopsided)])
    scale = " on the log scale" if measures.MEASURES[measure].is_ratio else ""
    return [
        *data.warnings,
        f"limits are far from symmetrical about their estimate{scale} ({rows}), so the weight may be wrong: "
        f"check the numbers against the source, and that the measure is {measure}.",
    ]


def _pool_table(
    measure: str, model: str, control_risk: Cell | None, outcome: str, level: float, **effects: Grid
) -> list[Row]:
    chosen = measures.MEASURES[measure]
    baseline = None if control_risk is None else _read_baseline(chosen, control_risk)
    data = _read_studies(effects)
    with data.naming_rows():
        pooled = pool_effects(measure, **data.numbers(), model=model, level=level)
    rows, notes = pooled_rows(pooled), []
    warnings = [*_data_warnings(data, measure, pooled.lopsided), *pooled.warnings]
    if chosen.concerns == "scores":
        rows.append(_direction_row(outcome))
    if chosen is measures.MD:
        warnings += [] if baseline is None else [_MD_HAS_NO_NNT]
    elif baseline is None and not chosen.is_share:
        notes.append(f"for the number needed, give as {_BASELINE} {_BASELINE_NEEDED[chosen.concerns]}.")
    else:
        absolute = _absolute_rows(pooled, chosen, baseline, outcome)
        rows, warnings = rows + absolute.rows, warnings + absolute.warnings
        if chosen.of_hazards and outcome in HAZARD_REMARKS:
            notes.append(HAZARD_REMARKS[outcome])
    return table(measure_header(level), rows, warnings, notes)


def _read_baseline(measure: Measure, cell: Cell) -> float:
    is_rate = measure.concerns == "rates"
    if not is_rate and isinstance(cell, str) and names_person_time(cell):
        raise CellError(
            VALUE,
            f'{_BASELINE} is {shown(cell)}, a rate, which goes only with measure "IRR": '
            f"give {_BASELINE_NEEDED[measure.concerns]}",
        )
    return float((RATE if is_rate else NUMBER).read(cell, _BASELINE))


def _direction_row(outcome: str) -> Row:
    if choices.benefit_sign(outcome) > 0:
        return stated_row("Direction", "Higher is better", 'If lower is better, type outcome "bad"')
    return stated_row("Direction", "Lower is better", 'If higher is better, type outcome "good"')


def _absolute_rows(pooled: Pooled, measure: Measure, baseline: float | None, outcome: str) -> Absolute:
    stated, rows_of = _at_baseline(measure, baseline, outcome)
    rows, warnings = rows_of(pooled.effect)
    if pooled.prediction:
        predicted = rows_of(pooled.prediction)
        rows += map(as_predicted, predicted.rows)
        warnings = warnings or [f"in the prediction interval, {each.lower()}" for each in predicted.warnings]
    return Absolute(stated + rows, warnings)


def _at_baseline(
    measure: Measure, baseline: float | None, outcome: str
) -> tuple[list[Row], Callable[[Interval], Absolute]]:
    """The row that states the baseline, and the way from an effect to its rows."""
    if baseline is None:
        return [], partial(risk_rows, measure, risk=None, outcome=outcome)
    if measure.concerns == "rates":
        rate = as_control_rate(baseline, _BASELINE)
        stated = stated_row("Control rate", rate, f"{AS_GIVEN}: events per unit of person-time")
        return [stated], partial(rate_rows, rate=rate, outcome=outcome)
    if measure.concerns == "scores":
        response = as_response(baseline, _BASELINE)
        stated = stated_row("Control response", response, AS_GIVEN)
        return [stated], partial(responder_rows, response=response, outcome=outcome)
    risk = as_risk(baseline, _BASELINE)
    return [stated_row("Control risk", risk, AS_GIVEN)], partial(
        risk_rows, measure, risk=risk, outcome=outcome
    )


def _subgroups_table(measure: str, subgroups: Grid, model: str, level: float, **effects: Grid) -> list[Row]:
    data = _read_studies(effects, subgroups)
    numbers, labels = data.numbers(), data.of("subgroups")[0].labels()
    with data.naming_rows():
        result = subgroup_analysis(measure, **numbers, subgroups=labels, model=model, level=level)
    rows = [_subgroup_row(str(label), pooled) for label, pooled in result.subgroups.items()]
    if result.test:
        rows += chi_square_rows("Difference between subgroups (Q)", result.test)
    notes = [f"each subgroup is pooled by itself: {MODEL_NAMES[model]}."]
    header: Row = ["Subgroup", f"Pooled {measure}", *limit_headers(level), "Studies", "τ²", "I² (%)"]
    return table(header, rows, [*_data_warnings(data, measure, result.lopsided), *result.warnings], notes)


def _subgroup_row(label: str, pooled: Pooled) -> Row:
    heterogeneity = [] if pooled.i2 is None else [pooled.tau2, 100 * pooled.i2]
    return [label, *pooled.effect, pooled.used.sum(), *heterogeneity]


def _small_studies_table(measure: str, **effects: Grid) -> list[Row]:
    data = _read_studies(effects)
    with data.naming_rows():
        test = small_study_effects(measure, **data.numbers())
    rows: list[Row] = [
        ["Small-study effects (Egger's test)", test.t, test.df, test.p],
        ["Studies", len(data.rows)],
    ]
    note = (
        f"t is negative where the smaller studies show the lower {measure}. "
        "Publication bias is only one cause of small-study effects, and a high P does not exclude it."
    )
    warnings = [*_data_warnings(data, measure, test.lopsided), *test.warnings]
    return table(["Test", "t", "df", "P"], rows, warnings, [note])


_EFFECTS = (
    Argument(
        "measure",
        choice_kind(choices.ANY_MEASURE),
        '"RR", "OR", "HR", "RD", "MD", "SMD" or "IRR" (a rate ratio).',
    ),
    *whole_ranges(
        Argument(
            "estimates", NUMBER, "A column of each study's effect. A ratio is not given as its logarithm."
        ),
        Argument("lowers", NUMBER, "A column of their lower 95% limits."),
        Argument("uppers", NUMBER, "A column of their upper 95% limits."),
    ),
)
_MODEL = Argument(
    "model",
    choice_kind(choices.EFFECT_MODEL),
    'Random effects: "reml" (the default), "dl", "reml-hk", "dl-hk". Fixed effect: "iv".',
    optional=True,
    default="reml",
)
_LEVEL = replace(
    LEVEL, help="Confidence level of the result: 0.95 by default. The limits given are always 95%."
)

FUNCTIONS = (
    Function(
        "NNT_POOL",
        "A table of the meta-analysis of published effects with limits, a row each, "
        "with the NNT and its prediction interval at a baseline.",
        (
            *_EFFECTS,
            _MODEL,
            Argument(
                _BASELINE,
                NUMBER_OR_TEXT,
                'The baseline for the NNT: the risk without treatment; for "IRR" the rate; for "SMD" the '
                'share of controls who respond. "RD" needs none, and "MD" has no NNT.',
                optional=True,
            ),
            replace(
                OUTCOME,
                help='"bad" (the default), "good" or "survival", as in NNT_EFFECT_CI. For "MD" and "SMD", '
                '"bad" means that a lower score is better and "good" that a higher one is.',
            ),
            _LEVEL,
        ),
        _pool_table,
        Example(("HR", column(0.8, 0.5), column(0.64, 0.4), column(1, 0.625)), 0.632456, at=(1, 1)),
        "Cochrane Handbook, chapters 6, 10 and 15",
    ),
    Function(
        "NNT_SUBGROUPS",
        "A table of published effects pooled within each subgroup, with the test of their difference.",
        (
            *_EFFECTS,
            *whole_ranges(
                Argument("subgroups", LABEL, "A column of each study's subgroup: text or a number.")
            ),
            _MODEL,
            _LEVEL,
        ),
        _subgroups_table,
        Example(
            ("MD", column(1, 2, 4, 5), column(0, 1, 3, 4), column(2, 3, 5, 6), column("A", "A", "B", "B")),
            18,
            at=(4, 1),
        ),
        "Borenstein and Higgins 2013",
    ),
    Function(
        "NNT_SMALL_STUDIES",
        "A table of Egger's test for small-study effects: whether less precise studies show other effects.",
        _EFFECTS,
        _small_studies_table,
        Example(("MD", column(1, 3, 2, 6), column(0, 1, -1, 2), column(2, 5, 5, 10)), 2.57925, at=(1, 1)),
        "Egger and others 1997",
    ),
)
