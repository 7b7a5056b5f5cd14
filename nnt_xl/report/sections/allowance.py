"""How much a report shows, so that a huge batch still gives a page and a Word file that open."""

from collections.abc import Sequence
from dataclasses import dataclass

from nnt_xl.report.document import Paragraph
from nnt_xl.wording.lists import counted

MOST_FINDINGS = 600
MOST_ROWS_IN_TABLE = 200
MOST_ROWS_IN_FIGURE = 60
MOST_DOTS = 500
MOST_LISTED = 200
# With more parts than this, icon arrays and NNT curves would leave no figures for the last forest plots.
LONG_REPORT = 130
# With more than this nobody reads from end to end, and drawing takes longer than all the rest.
HUGE_BATCH = 400


@dataclass
class Allowance:
    """What is left of it, and how many parts went without their figures."""

    figures: int = 600
    parts: int = HUGE_BATCH
    rows: int = 6000
    with_absolute_figures: bool = True
    parts_without_figures: int = 0

    @classmethod
    def for_parts(cls, count: int) -> "Allowance":
        if count > HUGE_BATCH:
            return cls(figures=30, parts=200, rows=2500)
        return cls(with_absolute_figures=count <= LONG_REPORT)

    def admits_part(self, rows: int) -> bool:
        """A part is an outcome, a diagnostic test or a filled template."""
        if self.parts <= 0 or self.rows <= 0:
            return False
        self.parts -= 1
        self.rows -= min(rows, MOST_ROWS_IN_TABLE)
        return True

    def admits_figures(self, count: int) -> bool:
        if count and self.figures <= 0:
            self.parts_without_figures += 1
            return False
        self.figures -= count
        return True


def left_out(total: int, shown: int, noun: str, where: str = "results.csv") -> list[Paragraph]:
    if total <= shown:
        return []
    text = f"Only the first {shown:,} of {counted(total, noun)} are shown here. All are in {where}."
    return [Paragraph(text, "caution")]


def first_few(paragraphs: Sequence[Paragraph], most: int) -> list[Paragraph]:
    rest = len(paragraphs) - most
    return [*paragraphs[:most], Paragraph(f"And {rest:,} more.", "note")] if rest > 1 else list(paragraphs)
