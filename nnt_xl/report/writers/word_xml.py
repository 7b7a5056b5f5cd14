"""Paragraphs and tables as WordprocessingML. python-docx's own objects take minutes over a long report."""

from html import escape

from nnt_xl.figures import palette
from nnt_xl.report.document import Cell, Paragraph, Row, Table, row_spans
from nnt_xl.wording.text import fit

PARAGRAPH_STYLES = {"plain": "Normal", "key": "KeyResult", "note": "Note", "caution": "Caution"}
TONES = {"benefit": palette.BENEFIT, "harm": palette.HARM}
BOLD = "<w:b/>"
SHORT_TABLE = 7


def run(text: str, properties: str = "") -> str:
    if not text:
        return ""
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(fit(text), False)}</w:t></w:r>'


def styled(style: str, content: str, keep_with_next: bool = False) -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep_with_next}</w:pPr>{content}</w:p>'


def words(block: Paragraph) -> str:
    return run(block.lead, BOLD) + run(f" {block.text}" if block.lead and block.text else block.text)


def paragraph(block: Paragraph) -> str:
    return styled(PARAGRAPH_STYLES[block.style], words(block))


def link(cell: Cell) -> str:
    return styled("TableText", _linked(run(cell.text), cell.link) + run(cell.note and f" {cell.note}"))


def _linked(content: str, anchor: str) -> str:
    return f'<w:hyperlink w:anchor="{bookmark_name(anchor)}">{content}</w:hyperlink>' if anchor else content


def bookmark_name(anchor: str) -> str:
    return anchor.replace("-", "_")


def grid(widths: list[int], rows: str, style: str) -> str:
    """`widths` are in twentieths of a point."""
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>'
        + styled("TableGap", "")
    )


def grid_cell(width: int, content: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>'


def grid_row(cells: str, is_header: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_header}</w:trPr>{cells}</w:tr>"


def table(block: Table, page_width: int) -> str:
    whole = sum(column.width for column in block.columns)
    widths = [round(page_width * column.width / whole) for column in block.columns]
    header = "".join(
        grid_cell(width, _content(Cell(column.title, column.note), True, True), _shading(palette.RULE))
        for column, width in zip(block.columns, widths, strict=True)
    )
    # A short table stays on one page; a long one takes at least its last two rows to the next.
    last = len(block.rows) - 1
    rows = (
        _row(row, spans, widths, position < last and (last < SHORT_TABLE or position == last - 1))
        for position, (row, spans) in enumerate(zip(block.rows, row_spans(block), strict=True))
    )
    return grid(widths, grid_row(header, is_header=True) + "".join(rows), "Results")


def _row(row: Row, spans: list[int], widths: list[int], keep_with_next: bool) -> str:
    shading = _shading(palette.WASH) if row.style in ("band", "total") else ""
    if row.style == "band":
        across = f'<w:gridSpan w:val="{len(widths)}"/>'
        return grid_row(grid_cell(sum(widths), _content(row.cells[0], True, True), across + shading))
    merges = ({0: "<w:vMerge/>", 1: ""}.get(span, '<w:vMerge w:val="restart"/>') for span in spans)
    return grid_row(
        "".join(
            grid_cell(
                width, _content(cell, row.style in ("subtotal", "total"), keep_with_next), merge + shading
            )
            for cell, width, merge in zip(row.cells, widths, merges, strict=True)
        )
    )


def _shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def _content(cell: Cell, bold: bool, keep_with_next: bool) -> str:
    look = f'{BOLD}<w:color w:val="{TONES[cell.tone][1:]}"/>' if cell.tone else BOLD * bold
    text = _linked(run(cell.text, look), cell.link)
    text += run(cell.mark, '<w:vertAlign w:val="superscript"/>')
    note = styled("TableNote", run(cell.note), keep_with_next) if cell.note else ""
    return styled("TableText", text, keep_with_next) + note
