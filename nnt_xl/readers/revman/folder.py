"""RevMan Web keeps an analysis in two files: its data rows, and its settings and overall estimate."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from nnt_xl.evidence.options import ReadOptions
from nnt_xl.files import FileProblem
from nnt_xl.readers.formats.opening import file_content, open_package, sheets_of
from nnt_xl.readers.revman.export import Export
from nnt_xl.readers.tables.vocabulary import known_words

_DATA_ROWS, _SETTINGS = "data-rows", "overall-estimates-and-settings"
_SUBTOTALS = "subgroup-estimates"


def data_rows_among(paths: Iterable[Path]) -> frozenset[Path]:
    return frozenset(path for path in paths if _DATA_ROWS in path.name)


def data_rows_of(path: Path, options: ReadOptions) -> Path | None:
    """For a file of settings or subtotals, its data rows if the batch holds them too."""
    other = path.with_name(path.name.replace(_SETTINGS, _DATA_ROWS).replace(_SUBTOTALS, _DATA_ROWS))
    return other if other != path and other in options.data_rows else None


def companion_export(path: Path, options: ReadOptions) -> Export | None:
    other = data_rows_of(path, options)
    if options.many_files and _DATA_ROWS in path.name:
        other = path.with_name(path.name.replace(_DATA_ROWS, _SETTINGS))
    if other:
        with suppress(FileProblem):
            data = file_content(other)
            return Export.of(sheets_of(data, open_package(data), known_words)[0])
    return None
