"""Functions of several 2×2 tables: strata of one study, or studies of one question."""

from dataclasses import replace

from nnt_xl.cells.grid import Grid
from nnt_xl.cells.kinds import COUNT, NUMBER, choice_kind
from nnt_xl.core import choices
from nnt_xl.core.inputs import as_risk
from nnt_xl.core.pooling import MetaAnalysis, meta_analysis
from nnt_xl.core.results import RiskComparison
from nnt_xl.core.stratified import stratified_analysis
from nnt_xl.functions.arguments import CONTROL_RISK, COUNTS, LEVEL, OUTCOME, whole_ranges
from nnt_xl.functions.columns import read_columns
from nnt_xl.functions.declaration import Argument, Example, Function, column
from nnt_xl.functions.pooled_rows import AS_GIVEN, pooled_rows, risk_rows, stated_row
from nnt_xl.functions.tables import (
    Row,
    chi_square_rows,
    comparison_cells,
    comparison_headers,
    limit_headers,
    measure_header,
    table,
)


def _stratum_row(label: str, risks: RiskComparison, outcome: str) -> Row:
    fraction = (
        risks.difference.estimate / risks.treated_risk if risks.treated_risk > 0 else "no exposed cases"
    )
    return [label, *comparison_cells(risks, outcome), fraction]


def _stratified_table(weights: Grid, outcome: str, level: float, **counts: Grid) -> list[Row]:
    data = read_columns(
        {name: (grid, COUNT) for name, grid in counts.items()}, {"weights": (weights, NUMBER)}
    )
    with data.naming_rows():
        result = stratified_analysis(**data.numbers(), level=level)
    standard = "the weights" if data.of("weights") else "both arms together"
    offset = bool(data.columns[0].header)
    rows = [
        _stratum_row(f"Stratum {row - offset}", result.strata.at(at), outcome)
        for at, row in enumerate(data.rows)
    ]
    rows += [
        _stratum_row("Crude", result.crude, outcome),
        _stratum_row("Mantel–Haenszel", result.mantel_haenszel, outcome),
        _stratum_row(f"Standardised to {standard}", result.standardised, outcome),
    ]
    ratios = {"Common risk ratio (MH)": result.risk_ratio, "Common odds ratio (MH)": result.odds_ratio}
    if any(ratios.values()):
        rows.append(["Ratio", "Estimate", *limit_headers(level)])
        rows += [[label, *ratio] for label, ratio in ratios.items() if ratio]
    warnings = data.warnings
    if result.homogeneity:
        rows += chi_square_rows("Homogeneity of the difference", result.homogeneity)
        if result.homogeneity.p < 0.05:
            warnings.append("the difference varies between strata (P < 0.05): report each, not one summary.")
    else:
        warnings.append("there is only one stratum, so nothing is adjusted.")
    note = (
        "strata have Newcombe limits and summaries normal limits. "
        "A negative AFe means that the exposure protects."
    )
    return table(["Stratum", *comparison_headers(level), "AFe"], rows, warnings, [note])


def _meta_table(
    measure: str | None, model: str, control_risk: float | None, outcome: str, level: float, **counts: Grid
) -> list[Row]:
    if control_risk is not None:
        as_risk(control_risk, "control_risk")
    data = read_columns({name: (grid, COUNT) for name, grid in counts.items()})
    with data.naming_rows():
        pooled = meta_analysis(**data.numbers(), measure=measure, model=model, level=level)
    absolute, remarks = _absolute_rows(pooled, control_risk, outcome)
    warnings = [*data.warnings, *pooled.warnings, *remarks]
    return table(measure_header(level), pooled_rows(pooled) + absolute, warnings)


def _absolute_rows(pooled: MetaAnalysis, given: float | None, outcome: str) -> tuple[list[Row], list[str]]:
    """The rows, and the warnings that go with them."""
    measure, typical = choices.as_measure(pooled.measure), pooled.typical_risk
    risk, source = given, AS_GIVEN
    if given is None:
        risk = typical.for_effect(measure, pooled.effect)
        source = "Median of the studies" if typical.is_median else "All controls together"
    rows, warnings = risk_rows(measure, pooled.effect, risk, outcome)
    return [stated_row("Control risk", typical.risk if risk is None else risk, source), *rows], warnings


FUNCTIONS = (
    Function(
        "NNT_STRATIFIED",
        "A table of each stratum's difference and NNT, with crude, "
        "Mantel–Haenszel and standardised summaries.",
        (
            *whole_ranges(
                *COUNTS,
                Argument(
                    "weights", NUMBER, "Each stratum's size in a standard population; else both arms'.", True
                ),
            ),
            OUTCOME,
            LEVEL,
        ),
        _stratified_table,
        Example(
            (column(10, 30), column(100, 100), column(5, 10), column(100, 100), column(3, 1)),
            0.0875,
            at=(5, 3),
        ),
        "Sato 1989; Greenland and Robins 1985",
    ),
    Function(
        "NNT_META",
        "A table of the meta-analysis of trials, a row each, with the NNT at a control risk.",
        (
            *whole_ranges(*COUNTS),
            Argument(
                "measure",
                choice_kind(choices.POOLED_MEASURE),
                '"RR" (the default), "OR" (the default for model "peto") or "RD".',
                optional=True,
            ),
            Argument(
                "model",
                choice_kind(choices.MODEL),
                'Random effects: "reml" (the default), "dl", "reml-hk", "dl-hk", "mh-dl" (as in RevMan 5). '
                'Fixed effect: "iv", "mh", "peto".',
                optional=True,
                default="reml",
            ),
            replace(
                CONTROL_RISK,
                optional=True,
                help="The risk at which to give the NNT; else the studies' median or, if that is 0 or 1, "
                "the risk of all controls together.",
            ),
            OUTCOME,
            LEVEL,
        ),
        _meta_table,
        Example(
            (column(10, 30), column(100, 200), column(20, 40), column(100, 200), "RR", "mh"),
            0.666667,
            at=(1, 1),
        ),
        "Cochrane Handbook, chapters 10 and 15",
    ),
)
