import csv
import io
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import taa
from paths import quick
from taa._reports.matrix_files import writer_for
from taa._reports.tables import as_csv


@pytest.mark.parametrize("size", [0, 1000])
@pytest.mark.parametrize("name", ["m.taa", "m.mtx", "m.mtx.gz", "m.parquet", "m.csv"])
def test_a_full_disk_is_an_error_that_names_the_file_and_keeps_the_old_one(
    tmp_path, name, size, disk_full_after
):
    m, path = taa.document_term_matrix([f"w{n} x{n * n}" for n in range(3000)]), tmp_path / name
    path.write_text("earlier")
    write = taa.write_matrix_market if name.endswith(".gz") else writer_for(path)
    with pytest.raises(taa.InvalidArgument, match=f"Cannot write .*{name}"), disk_full_after(size):
        write(m, path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "earlier")]


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
def test_a_full_disk_leaves_no_part_of_a_report(tmp_path, disk_full_after):
    analysis = taa.find_topics(
        ["oil price oil", "oil price", "cup final cup", "cup final"], topics=2
    )
    with pytest.raises(taa.InvalidArgument, match=r"Cannot write .*out"), disk_full_after(1000):
        taa.write_report(analysis, tmp_path / "out")
    assert list((tmp_path / "out").iterdir()) == []


def formulas_in(content):
    """The cells that would run, however the spreadsheet splits the lines."""
    text = content.decode("utf-8-sig")
    rows = [row for mark in ",;\t" for row in csv.reader(io.StringIO(text, ""), delimiter=mark)]
    return [cell for row in rows for cell in row if re.match(r"\s*[=+\-@＝]", cell)]


@given(st.text('a;,\t\r\n" =+-@＝', min_size=1, max_size=6))
@example("a;=1+1")
@example('a;"=1')
@example("a\n=1")
@quick
def test_no_cell_of_a_csv_starts_a_formula(tmp_path, text):
    writer_for(path := tmp_path / "m.csv")(taa.array({(text, text): 1}), path)
    for content in path.read_bytes(), as_csv("document,term,count", iter([(text, text, 1)])):
        assert formulas_in(content) == []
        _, row = csv.reader(io.StringIO(content.decode("utf-8-sig"), ""))
        assert [cell.replace("'", "") for cell in row] == [text, text, "1"]
