"""How much a report shows, so that a huge batch still gives a page and a Word file that open."""

from collections.abc import Sequence
from dataclasses import dataclass

from nnt_xl.report.document import Paragraph
from nnt_xl.wording.lists import counted

MOST_FINDINGS = 600
MOST_PARTS = 300
MOST_ROWS = 4000
MOST_ROWS_IN_TABLE = 200
MOST_ROWS_IN_FIGURE = 60
MOST_LISTED = 200
MOST_FIGURES = 500
# Beyond this, icon arrays and NNT curves would leave no figures for the last forest plots.
MOST_PARTS_WITH_ALL_FIGURES = 130
# Beyond MOST_PARTS nobody reads from end to end, and drawing takes longer than all the rest.
MOST_FIGURES_IN_HUGE_BATCH = 30


@dataclass
class Allowance:
    """What is left of it, and how many parts went without their figures."""

    figures: int
    with_absolute_figures: bool = True
    parts: int = MOST_PARTS
    rows: int = MOST_ROWS
    parts_without_figures: int = 0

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
