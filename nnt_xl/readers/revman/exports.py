"""Which of RevMan's exports a table is."""

from collections.abc import Callable

from nnt_xl.evidence.options import ReadOptions
from nnt_xl.evidence.reading import Evidence
from nnt_xl.readers.account import Account
from nnt_xl.readers.revman.export import NUMBERS_5, Export
from nnt_xl.readers.revman.version_5 import read_version_5
from nnt_xl.readers.revman.web import pooled_afresh, read_data_rows, read_overall_estimates


def read_export(
    export: Export,
    file: str,
    options: ReadOptions,
    evidence: Evidence,
    companion: Callable[[], "Export | None"],
) -> None:
    """`companion` gives the other of RevMan Web's two files, where it is to be read with this one."""
    account = Account(file, export.sheet.name, options, of_review=True)
    account.assume(*export.sheet.notes)
    layout, reason = "", "a RevMan export with neither the data of studies nor overall estimates"
    if export.has(*NUMBERS_5):
        read_version_5(export, account)
        layout = "from a RevMan 5 export"
    elif export.has("study"):
        read_data_rows(export, account, companion())
        layout = "from RevMan Web's data rows"
    elif export.has("effect measure", "mean"):
        if data_rows := companion():
            reason = "it gave the settings for the data rows beside it, which are pooled afresh"
        read_overall_estimates(export, account, pooled_afresh(data_rows, export))
        layout = "from RevMan Web's overall estimates"
    elif export.has("subgroup"):
        reason = "RevMan Web's subtotals, which are pooled afresh from its data rows"
    account.close(evidence, layout, reason)
