"""The accuracy of diagnostic tests, study by study."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nnt_xl.analysis.results import grouped
from nnt_xl.analysis.settings import Settings
from nnt_xl.core.diagnostic import DiagnosticAccuracy, diagnostic_accuracy
from nnt_xl.core.errors import InputError
from nnt_xl.core.results import Floats
from nnt_xl.core.sroc import SummaryRoc, summary_roc
from nnt_xl.evidence.records import DEFAULT_LEVEL, DiagnosticStudy

CELLS = ("true_pos", "false_pos", "false_neg", "true_neg")
FEWEST_FOR_CURVE = 3


@dataclass(frozen=True)
class DiagnosticTest:
    """One test, with the positions of its studies and their columns of `Diagnostics.cells`."""

    studies: list[int]
    cells: Floats
    level: float

    @cached_property
    def curve(self) -> SummaryRoc | str:
        """The summary ROC curve or why there is none, fitted only for the tests that a report shows."""
        if len(self.studies) < FEWEST_FOR_CURVE:
            return f"it takes at least {FEWEST_FOR_CURVE} studies"
        true_pos, false_pos, false_neg, true_neg = self.cells
        try:
            return summary_roc(true_pos, false_pos, false_neg, true_neg, level=self.level)
        except InputError as error:
            return str(error)


@dataclass(frozen=True)
class Diagnostics:
    """`cells` has a row for each of `CELLS` and, like `accuracy`, a column for each study."""

    studies: Sequence[DiagnosticStudy]
    cells: Floats
    accuracy: DiagnosticAccuracy
    level: float
    tests: list[DiagnosticTest]


def diagnostics_of(studies: Sequence[DiagnosticStudy], settings: Settings) -> Diagnostics:
    cells = np.array([[getattr(study, name) for study in studies] for name in CELLS], float)
    level = settings.level or DEFAULT_LEVEL
    true_pos, false_pos, false_neg, true_neg = cells
    accuracy = diagnostic_accuracy(true_pos, false_pos, false_neg, true_neg, level)
    members = grouped((study.file, study.sheet, study.test) for study in studies).values()
    return Diagnostics(
        studies, cells, accuracy, level, [DiagnosticTest(each, cells[:, each], level) for each in members]
    )
