"""The unrounded tables that the CSV files and the workbook both hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

import numpy as np

from nnt_xl.analysis.diagnostics import CELLS, Diagnostics
from nnt_xl.analysis.findings import Findings
from nnt_xl.core.results import Floats
from nnt_xl.evidence.reading import Problem
from nnt_xl.evidence.records import COUNT_FIELDS, Outcome
from nnt_xl.wording.text import fit

Look = Literal["word", "name", "prose", "count", "ratio", "risk", "nnt", "number"]
ROWS_AT_A_TIME = 10_000

_RESULT_NUMBERS: dict[str, Look] = {
    **dict.fromkeys(("estimate", "lower", "upper"), "ratio"),
    **dict.fromkeys(("treated_risk", "control_risk", "rd", "rd_lower", "rd_upper"), "risk"),
    **dict.fromkeys(("nnt", "nnt_best", "nnt_worst"), "nnt"),
}
_LATER_NUMBERS: dict[str, Look] = {
    **dict.fromkeys(("mean_treated", "sd_treated", "mean_control", "sd_control"), "number"),
    **dict.fromkeys(("time_treated", "time_control", "mid"), "number"),
    **dict.fromkeys(("studies", "participants"), "count"),
    **dict.fromkeys(("p", "tau2", "i2", "q", "q_p", "prediction_lower", "prediction_upper"), "ratio"),
    **dict.fromkeys(("prediction_rd_lower", "prediction_rd_upper"), "risk"),
    "subgroup_q": "ratio",
    "subgroup_df": "count",
    **dict.fromkeys(("subgroup_p", "egger_t", "egger_p"), "ratio"),
}
_RISKS_OF = {"risks": "people", "scores": "responders", "rates": "events per person-year", "": ""}
_ACCURACY: dict[str, tuple[str, Look]] = {
    "sensitivity": ("sensitivity", "risk"),
    "specificity": ("specificity", "risk"),
    "ppv": ("positive_predictive_value", "risk"),
    "npv": ("negative_predictive_value", "risk"),
    "lr_positive": ("positive_likelihood_ratio", "ratio"),
    "lr_negative": ("negative_likelihood_ratio", "ratio"),
    "youden": ("youden_index", "ratio"),
    "dor": ("odds_ratio", "ratio"),
}


class Series(NamedTuple):
    name: str
    look: Look
    values: Sequence[str] | Floats

    @property
    def is_text(self) -> bool:
        return self.look in ("word", "name", "prose")

    def written(self, start: int, stop: int) -> list[str]:
        """Numbers with every digit, and blank where unknown or infinite."""
        values = self.values[start:stop]
        if self.is_text:
            texts = list(map(str, values))
            return texts if "".join(texts).isprintable() else list(map(fit, texts))
        numbers = np.asarray(values, float) + 0.0  # no minus zero
        finite = np.isfinite(numbers)
        if not finite.any():
            return [""] * numbers.size
        known = numbers[finite].astype(np.int64 if self.look == "count" else float)
        texts = list(map(repr, known.tolist()))
        if len(texts) == numbers.size:
            return texts
        written = np.full(numbers.size, "", object)
        written[finite] = texts
        return cast(list[str], written.tolist())


@dataclass(frozen=True)
class Dataset:
    columns: Sequence[Series]

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def take(self, start: int, stop: int) -> "Dataset":
        return Dataset([column._replace(values=column.values[start:stop]) for column in self.columns])

    def chunks(self) -> Iterator[list[list[str]]]:
        """Written columns, a few thousand rows at a time to keep memory small."""
        for start in range(0, len(self), ROWS_AT_A_TIME):
            yield [column.written(start, start + ROWS_AT_A_TIME) for column in self.columns]


def results_dataset(findings: Findings) -> Dataset:
    """File by file: trials as they stand in it, then effects, then what was pooled."""
    order = {name: position for position, name in enumerate(findings.files)}
    files = [order.get(outcome.file, 0) for outcome in findings.results.outcome]
    results = findings.results.take(np.argsort(files, kind="stable"))
    outcomes, concerns = results.outcome.tolist(), results.concerns.tolist()
    # A rate may exceed 1, and is no percentage.
    risks: Look = "ratio" if "rates" in concerns else "risk"
    numbers = {
        name: risks if look == "risk" else look for name, look in (_RESULT_NUMBERS | _LATER_NUMBERS).items()
    }
    return Dataset(
        [
            Series("file", "name", [outcome.file for outcome in outcomes]),
            Series("sheet", "word", [outcome.sheet for outcome in outcomes]),
            Series("row", "count", results.row),
            Series("kind", "word", results.kind),
            Series("label", "name", results.label),
            Series("outcome", "name", [outcome.name for outcome in outcomes]),
            Series("direction", "word", list(map(_direction, outcomes, concerns))),
            Series("horizon", "word", results.horizon),
            *(Series(name, "count", getattr(results, name)) for name in COUNT_FIELDS),
            Series("measure", "word", [measure.code for measure in results.measure]),
            *(Series(name, numbers[name], getattr(results, name)) for name in _RESULT_NUMBERS),
            Series("statement", "prose", results.statement),
            Series("comparison", "name", [outcome.comparison for outcome in outcomes]),
            Series("analysis", "word", [outcome.analysis for outcome in outcomes]),
            Series(
                "subgroup",
                "name",
                [own or each.subgroup for own, each in zip(results.subgroup, outcomes, strict=True)],
            ),
            Series("risks_of", "word", list(map(_RISKS_OF.__getitem__, concerns))),
            Series("unit", "word", [outcome.unit for outcome in outcomes]),
            Series("model", "word", results.model),
            *(Series(name, numbers[name], getattr(results, name)) for name in _LATER_NUMBERS),
        ]
    )


def _direction(outcome: Outcome, concerns: str) -> str:
    """That of a score is never assumed."""
    return "" if outcome.direction_assumed and concerns in ("scores", "") else outcome.direction


def diagnostic_dataset(diagnostics: Diagnostics) -> Dataset:
    studies = diagnostics.studies
    return Dataset(
        [
            Series("file", "name", [study.file for study in studies]),
            Series("sheet", "word", [study.sheet for study in studies]),
            Series("row", "count", np.array([study.row for study in studies], float)),
            Series("label", "name", [study.label for study in studies]),
            Series("test", "name", [study.test for study in studies]),
            *(Series(name, "count", counts) for name, counts in zip(CELLS, diagnostics.cells, strict=True)),
            *(
                Series(name + ending, look, part)
                for name, (measure, look) in _ACCURACY.items()
                for ending, part in zip(
                    ("", "_lower", "_upper"), getattr(diagnostics.accuracy, measure), strict=True
                )
            ),
        ]
    )


def text_dataset(looks: dict[str, Look], rows: Sequence[Sequence[str]]) -> Dataset:
    return Dataset(
        [Series(name, look, [row[at] for row in rows]) for at, (name, look) in enumerate(looks.items())]
    )


def problems_dataset(problems: Sequence[Problem]) -> Dataset:
    return text_dataset({"file": "name", "sheet": "word", "cell": "word", "message": "prose"}, problems)
