import io
import re
import struct
import zipfile
from datetime import datetime, time

import pytest
import python_calamine
import xlsxwriter
import xlwt

import taa
from taa._files.readers.far_cells import xls_without_gaps


def workbook(rows, **stray):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        for cell, value in stray.items():
            sheet.write(cell, value)
    return content.getvalue()


def rewritten(content, change):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1.xml" in name else old.read(name))
    return copy.getvalue()


TABLE = [["id", "text"], ["a", "x"]]


def test_numbers_are_the_stored_ones(read):
    numbers = [1.2e-10, 0.123456789012, 1e22, -5e-300, 3.125, 1200.0]
    rows = [["text", "n", "pages"], *(["x", number, "1,3"] for number in numbers)]
    assert read(workbook(rows), "a.xlsx").corpus.metadata["n"].to_list() == numbers


def test_cells_keep_their_kinds(read):
    row = ["x", 17, True, datetime(2020, 3, 31, 18), time(3, 4), "1.10"]
    corpus = read(workbook([["text", "id", "b", "d", "t", "v"], row]), "a.xlsx").corpus
    assert corpus.metadata.row(0) == ("17", True, datetime(2020, 3, 31, 18), "03:04:00", "1.10")


@pytest.mark.parametrize("cell", ["XFD1048576", "XFD3", "D1048576", "AZ900000", "Z5000"])
def test_a_far_cell_is_left_out_and_named(read, cell):
    found = read(workbook(TABLE, **{cell: 1}), "a.xlsx")
    assert found.texts == {"a": "x"}
    assert f"'1' in {cell}" in found.notes


def test_a_far_row_keeps_its_number(read):
    with pytest.raises(taa.DuplicateKey, match=r"row 2 and .*row 1048576"):
        read(workbook(TABLE, A1048576="a", XFD1=1), "a.xlsx")


def test_the_blank_rows_above_a_far_row_are_all_counted(read):
    assert "skipped 8,997 blank rows" in read(workbook(TABLE, A9000="b", XFD1=1), "a.xlsx").notes


def test_cells_scattered_over_the_whole_sheet_are_refused(read):
    cell = xlsxwriter.utility.xl_rowcol_to_cell
    rows = (f'<row><c r="{cell(60 * n, 15 * n)}"><v>1</v></c></row>' for n in range(1, 1000))
    end = "".join(rows).encode() + b"</sheetData>"
    with pytest.raises(taa.TooLarge, match=r"scattered too far apart .* as far as VDJ59941"):
        read(rewritten(workbook(TABLE), lambda xml: xml.replace(b"</sheetData>", end)), "a.xlsx")


def test_cells_need_not_state_their_places(read):
    bare = rewritten(workbook(TABLE), lambda xml: re.sub(rb'(<c) r="\w+"', rb"\1", xml))
    assert read(bare, "a.xlsx").texts == {"a": "x"}
    far = b'<row r="1048576">' + b"<c/>" * 16000 + b"<c><v>1</v></c></row></sheetData>"
    with pytest.raises(taa.TooLarge, match="scattered"):
        read(rewritten(bare, lambda xml: xml.replace(b"</sheetData>", far)), "a.xlsx")


def test_a_far_cell_in_a_binary_workbook_is_refused(read):
    row, cell = b"\0\4" + struct.pack("<I", 1048575), b"\5\x10" + struct.pack("<IId", 16383, 0, 1)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
        archive.writestr("xl/worksheets/sheet1.bin", row + cell)
    with pytest.raises(taa.TooLarge, match="XFD1048576"):
        read(content.getvalue(), "a.xlsb")


def old_workbook(rows, stray):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("data")
    cells = {(row, at): cell for row, each in enumerate(rows) for at, cell in enumerate(each)}
    for (row, column), cell in (cells | stray).items():
        sheet.write(row, column, cell)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("far", [[1], [1, 2, 3], ["note"], [0.123456789], [True]])
def test_a_far_cell_in_an_xls_workbook_is_brought_closer(read, far):
    content = old_workbook(TABLE, {(65535, 253 + at): cell for at, cell in enumerate(far)})
    closer, _ = xls_without_gaps(content, "a.xls")
    sheet = python_calamine.load_workbook(io.BytesIO(closer)).get_sheet_by_index(0)
    assert (sheet.height, sheet.to_python()[-1][3:]) == (4, far)
    found = read(content, "a.xls")
    assert found.texts == {"a": "x"}
    assert "in IT65536" in found.notes


def test_an_xls_workbook_is_read_unless_it_is_cut_short(read):
    content = old_workbook(TABLE, {})
    assert read(content, "a.xls").texts == {"a": "x"}
    with pytest.raises(taa.InvalidArgument, match="not a workbook that can be read"):
        read(content[:700], "a.xls")


def test_a_sheet_without_a_header_is_read_when_told(read):
    content = workbook([[3, "Prices rose again today"], [2, "The home side won"]])
    with pytest.raises(taa.InvalidArgument, match="header=False"):
        read(content, "a.xlsx")
    assert len(read(content, "a.xlsx", header=False).texts) == 2
