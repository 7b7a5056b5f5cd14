import os
import pickle
import random
import struct
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter
from openpyxl import load_workbook
from pyopenvba.cfb import CFB

from nnt_xl.xlsx import limits
from tests.readers.helpers import (
    COUNTS,
    HEADER,
    ROWS,
    counts,
    csv_text,
    read,
    read_text,
    said,
    write_workbook,
)
from tests.support.calc import saved_by_calc
from tests.support.shared import ROOT

CHINESE = ["研究", "试验组事件数", "试验组总数", "对照组事件数", "对照组总数"]
POLISH = ["Badanie", "Zdarzeń leczenie", "Liczebność leczenie", "Zdarzeń kontrola", "Liczebność kontrola"]


@pytest.mark.parametrize(
    ("encoding", "header", "label"),
    [
        *(
            (name, HEADER, "Müller 张")
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("cp1252", HEADER, "Müller’s Šaric†"),
        ("cp1252", HEADER, "Gonçalves Ação"),
        ("gb18030", HEADER, "张伟 2019"),
        ("gb18030", CHINESE, "Ames"),
        ("big5", ["研究", "實驗組事件數", "實驗組總數", "對照組事件數", "對照組總數"], "張偉"),
        ("cp1250", POLISH, "Wałęsa"),
        (
            "cp1251",
            ["Автор", "События лечение", "Всего лечение", "События контроль", "Всего контроль"],
            "Иванов",
        ),
    ],
)
def test_encodings(tmp_path, encoding, header, label):
    path = tmp_path / "a.csv"
    path.write_bytes(csv_text([header, [label, *ROWS[0][1:]], *ROWS[1:]]).encode(encoding))
    evidence = read(path)
    assert (counts(evidence), evidence.trials[0].label) == (COUNTS, label)
    assert ("was read as" in said(evidence)) != encoding.startswith("utf")


def test_a_workbook_with_macros(tmp_path):
    project = tmp_path / "vbaProject.bin"
    project.write_bytes(b"a stand-in, since macros are never opened")
    with xlsxwriter.Workbook(tmp_path / "made-up.xlsm") as book:
        book.add_vba_project(str(project))
        sheet = book.add_worksheet()
        for at, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(at, 0, row)
        sheet.write_formula("C2", "=B2+89")
    with zipfile.ZipFile(tmp_path / "made-up.xlsm") as package:
        assert b"macroEnabled" in package.read("[Content_Types].xml")
    evidence = read(tmp_path / "made-up.xlsm")
    assert (counts(evidence), evidence.problems) == (COUNTS, [])


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", ", "])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_separators(tmp_path, separator, ending):
    rows = [["study", "Ee", "Ne", "Ec", "Nc"], *ROWS]
    assert counts(read_text(tmp_path, csv_text(rows, separator).replace("\n", ending))) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nStudy;Ee;Ne;Ec;Nc\nAmes, J, 2001;12;101;25;103\n",
        "Study;Ee;Ne;Ec;Nc;Weight, %;Age, y\nAmes;12;101;25;103;0,5;61,2\n",
        "'Study','Ee','Ne','Ec','Nc'\n'Ames, J',12,101,25,103\n",
        'Study,Ee,Ne,Ec,Nc,Note\n"O\'Ames",12,101,25,103,"two\nlines"\n',
        'Study,Ee,Ne,Ec,Nc,Note\nNone,,,,,"left open\nAmes,12,101,25,103,\n',
        '"study" "Ee" "Ne" "Ec" "Nc"\n"1" "Ames J" 12 101 25 103\n"2" "Bell" NA NA NA NA\n',
        "Study,Ee,Ne,Ec,Nc\nAmes,12,101,25,103,,\n\x1a",
    ],
)
def test_dialects(tmp_path, text):
    evidence = read_text(tmp_path, text)
    assert (counts(evidence), evidence.problems) == (COUNTS[:1], [])


def xlsb(path, cells):
    """The least of a binary workbook, after [MS-XLSB]. `cells` go by row and column, from 0."""

    def record(kind, data=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, max(cells)[0], 0, max(cells)[1])) + record(145)
    for row in sorted({row for row, _ in cells}):
        sheet += record(0, struct.pack("<I13x", row))
        for (_, column), value in sorted(item for item in cells.items() if item[0][0] == row):
            place = struct.pack("<I4x", column)
            sheet += (
                record(6, place + text(value))
                if isinstance(value, str)
                else record(5, place + struct.pack("<d", value))
            )
    link = '<Relationship Id="rId1" Type="{}" Target="{}"/>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    with zipfile.ZipFile(path, "w") as package:
        listing = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("S")) + record(144)
        package.writestr("xl/workbook.bin", record(131) + listing + record(157, bytes(26)) + record(132))
        for part, kind, target in (
            ("_rels/.rels", "officeDocument", "xl/workbook.bin"),
            ("xl/_rels/workbook.bin.rels", "worksheet", "worksheets/sheet1.bin"),
        ):
            package.writestr(part, f"<Relationships>{link.format(kinds + kind, target)}</Relationships>")
        package.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return path


TABLE = [[], [None, *HEADER], *([None, *row] for row in ROWS), [None, "Bad", 9, 8, 1, 2]]


@pytest.fixture(scope="module")
def workbooks(soffice, tmp_path_factory):
    """The same table in every format: as it is, and with a cell in the farthest corner."""
    folder = tmp_path_factory.mktemp("formats")
    plain = write_workbook(folder / "plain.xlsx", {"S": TABLE})
    book = load_workbook(plain)
    book["S"]["IV65536"] = "stray"
    book.save(folder / "old.xlsx")
    book["S"]["XFD1048576"] = "stray"
    book.save(stray := folder / "stray.xlsx")
    cells = {
        (row, column): cell for row, line in enumerate(TABLE) for column, cell in enumerate(line) if cell
    }
    profile = folder / "profile"
    return {
        "xlsx": [plain, stray],
        "xlsb": [
            xlsb(folder / "plain.xlsb", cells),
            xlsb(folder / "stray.xlsb", cells | {(1048575, 16383): "stray"}),
        ],
        "xls": saved_by_calc(soffice, [plain, folder / "old.xlsx"], folder, profile=profile, kind="xls"),
        "ods": saved_by_calc(soffice, [plain, stray], folder, profile=profile, kind="ods"),
    }


KINDS = ["xlsx", "xlsb", "xls", "ods"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stray", [0, 1])
def test_workbooks_under_any_name(workbooks, tmp_path, kind, stray):
    path = tmp_path / "misnamed.csv"
    path.write_bytes(workbooks[kind][stray].read_bytes())
    evidence = read(path)
    assert (counts(evidence), [trial.row for trial in evidence.trials]) == (COUNTS, [3, 4, 5])
    assert [(problem.sheet, problem.cell) for problem in evidence.problems] == [("S", "C6")]
    assert pickle.loads(pickle.dumps(evidence)) == evidence


def in_a_process(script, *arguments):
    start = "import sys, resource; from pathlib import Path; from nnt_xl.readers.file import *\n"
    start += "from nnt_xl.evidence.options import ReadOptions\n"
    done = subprocess.run(
        [sys.executable, "-c", start + script, *map(str, arguments)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's account of memory")
def test_a_stray_cell_and_a_bomb_take_little_memory(workbooks, tmp_path):
    bomb = tmp_path / "bomb.xlsx"
    with (
        zipfile.ZipFile(workbooks["xlsx"][0]) as source,
        zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy,
    ):
        for name in source.namelist():
            with copy.open(name, "w") as part:
                for piece in [b"<c><v>1</v></c>" * 10**6] * 21 if "sheet1" in name else [source.read(name)]:
                    part.write(piece)
    script = "for name in sys.argv[1:]: print(read_file(Path(name), '', ReadOptions()).problems[0].message)\n"
    script += "print(Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    *messages, peak = in_a_process(script, *(paths[1] for paths in workbooks.values()), bomb).splitlines()
    assert ["more than n_treated" in message for message in messages] == [True] * 4 + [False]
    assert "limit of 20,000,000 cells" in messages[-1]
    assert int(peak) < 200_000


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_workbooks_give_problems(workbooks, tmp_path, kind):
    data, chance = workbooks[kind][0].read_bytes(), random.Random(1)
    for size in range(10, len(data) - 600, len(data) // 10):
        (path := tmp_path / f"cut.{kind}").write_bytes(data[:size])
        assert read(path).problems
    for _ in range(40):
        changed = bytearray(data)
        for _ in range(8):
            changed[chance.randrange(len(data))] = chance.randrange(256)
        path.write_bytes(changed)
        assert read(path).problems


def test_passwords(workbooks, tmp_path):
    container = CFB.from_bytes(workbooks["xls"][0].read_bytes())
    stream = container.get_stream("Workbook")
    container.write_stream("Workbook", stream[:20] + struct.pack("<HH6x", 0x2F, 6) + stream[20:])
    (tmp_path / "a.xls").write_bytes(container.to_bytes())
    container.remove_stream("Workbook")
    container.add_stream_at((), "EncryptedPackage", bytes(5000))
    (tmp_path / "a.xlsx").write_bytes(container.to_bytes())
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    for path in tmp_path.iterdir():
        assert "password" in read(path).problems[0].message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PK\x05\x06" + bytes(18), "zip archive"),
        (random.Random(1).randbytes(3000), "neither a workbook nor text"),
        (bytes(3000), "neither a workbook nor text"),
        (b"Dear all,\nplease find the data attached.", "nothing to report on"),
        (csv_text([HEADER]).encode(), "nothing to report on"),
        (b"Study,median.e,n.e,median.c,n.c\nA,5,20,6,20", "not a mean"),
        (b"<COCHRANE_REVIEW><A>", "RevMan file is damaged"),
        (b'<!DOCTYPE x [<!ENTITY a "b">]><COCHRANE_REVIEW>&a;</COCHRANE_REVIEW>', "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_no_use(tmp_path, content, cause):
    (path := tmp_path / "a.xlsx").write_bytes(content)
    [problem] = read(path).problems
    assert (problem.file, cause in problem.message) == ("a.xlsx", True)


def test_what_is_not_a_file(tmp_path):
    assert "cannot be opened" in read(tmp_path / "gone.csv").problems[0].message
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe.csv")
        assert "not an ordinary file" in read(tmp_path / "pipe.csv").problems[0].message


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("LARGEST_FILE", "larger than"), ("LARGEST_UNPACKED", "unpacks to"), ("MOST_CELLS", "cells")],
)
def test_limits(tmp_path, monkeypatch, limit, cause):
    path = write_workbook(tmp_path / "a.xlsx", {"S": [HEADER, *ROWS]})
    monkeypatch.setattr(limits, limit, 15)
    assert cause in read(path).problems[0].message


FORMULAS = [HEADER, ["Ames", "=5+7", "=B2+89", "=NNT_FROM_RD(-0.04)", 103]]


def test_formulas_without_values_are_computed(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", {"S": FORMULAS})
    before = path.read_bytes()
    evidence = read(path)
    assert (counts(evidence), path.read_bytes()) == (COUNTS[:1], before)
    assert "recalculated" in said(evidence)


def test_a_placeholder_of_zero_is_not_a_count(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(FORMULAS):
            sheet.write_row(at, 0, row)
        sheet.write_row(2, 0, ["Bell", "='[1]Other'!A1", 54, 9, 58])
    evidence = read(path)
    assert (counts(evidence), [problem.cell for problem in evidence.problems]) == (COUNTS[:1], ["B3"])


def test_our_functions_saved_by_a_host_without_them(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROWS[0])
        sheet.write_formula("D2", "=NNT_FROM_RD(-0.04)", None, "#NAME?")
    assert counts(read(path)) == COUNTS[:1]


def test_a_formula_that_cannot_be_computed_is_named(tmp_path):
    rows = [HEADER, ROWS[0], ["Bell", *["='[1]Other'!A1"] * 4]]
    evidence = read(write_workbook(tmp_path / "a.xlsx", {"S": rows}))
    assert (counts(evidence), evidence.problems[0].cell) == (COUNTS[:1], "B3")


def test_a_stray_cell_in_a_text_file(tmp_path):
    evidence = read_text(tmp_path, csv_text([HEADER, *ROWS]) + "\n" * 100_000 + "," * 16383 + "stray")
    assert (counts(evidence), evidence.problems) == (COUNTS, [])


def test_utf_8_with_one_western_byte(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(b"Study,Ee,Ne,Ec,Nc\nM\xc3\xbcller Ma\xeb,1,9,2,9")
    assert read(path).trials[0].label == "Müller Maë"


def test_a_template_is_read_as_one_and_only_as_xlsx(soffice, tmp_path):
    template = ROOT / "workbook_templates" / "summary_of_findings.xlsx"
    assert len(read(template).templates) == 1
    [converted] = saved_by_calc(soffice, [template], tmp_path, kind="ods")
    assert "save it as xlsx" in read(converted).problems[0].message


def test_a_damaged_picture_does_not_keep_cells_from_being_read(tmp_path):
    # The error value makes the reader work on a copy of the workbook.
    path = write_workbook(tmp_path / "a.xlsx", {"S": [HEADER, *ROWS, ["Dunn", "#N/A", 10, 3, 10]]})
    with zipfile.ZipFile(path, "a") as package:
        package.writestr("xl/media/image1.png", b"a whole picture")
    path.write_bytes(path.read_bytes().replace(b"a whole picture", b"a flawed image."))
    evidence = read(path)
    assert (counts(evidence), [problem.cell for problem in evidence.problems]) == (COUNTS, ["B5"])
