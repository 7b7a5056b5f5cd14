"""CSV that Excel opens as it was meant: UTF-8 with a byte-order mark, and no text taken for a formula."""

from itertools import takewhile
from pathlib import Path

from nnt_xl.report.writers.datasets import Dataset

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(dataset: Dataset, path: Path) -> None:
    # Joining whole columns is several times as quick as the csv module, which looks at every letter.
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        stream.write(",".join(column.name for column in dataset.columns) + "\r\n")
        for chunk in dataset.chunks():
            fields = [
                _text_fields(texts) if column.is_text else texts
                for column, texts in zip(dataset.columns, chunk, strict=True)
            ]
            # The last columns are blank for most kinds of row.
            blank = sum(1 for _ in takewhile(lambda texts: not any(texts), reversed(fields[1:])))
            end = "," * blank + "\r\n"
            stream.write(end.join(map(",".join, zip(*fields[: len(fields) - blank], strict=True))) + end)


def _text_fields(texts: list[str]) -> list[str]:
    fields = {text: _text_field(text) for text in set(texts)}
    return [fields[text] for text in texts]


def _text_field(text: str) -> str:
    if text.lstrip().startswith(_FORMULA_STARTS):
        text = "'" + text
    # Much of Europe's Excel splits at semicolons.
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or ";" in text else text
