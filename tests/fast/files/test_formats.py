import gzip
import json
import sys
from datetime import date

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xlsxwriter

import taa
from taa._files.content import streams

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

COLUMNS = {
    "id": ["007", "7", "x"],
    "day": [date(2020, 3, 31), date(2020, 4, 1), None],
    "words": [2, 0, 1],
    "text": ["Café time", None, "NA"],
}
FRAME = pl.DataFrame(COLUMNS)


def workbook(path):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy"}) as book:
        book.add_worksheet("Empty")
        book.add_worksheet("Cover").write(0, 0, "Made for the board")
        sheet = book.add_worksheet("Data")
        for number, row in enumerate([["A title"], [], FRAME.columns, *FRAME.rows()], 1):
            sheet.write_row(number, 1, row)


WRITERS = {
    "a.csv": FRAME.write_csv,
    "a.parquet": FRAME.write_parquet,
    "a.jsonl": FRAME.write_ndjson,
    "a.json": FRAME.write_json,
    "a.jsonl.gz": lambda path: path.write_bytes(gzip.compress(FRAME.write_ndjson().encode())),
    "a.xlsx": workbook,
    "parquet without [its] extension": FRAME.write_parquet,
}


def assert_is_the_table(corpus):
    assert [corpus.text(id) for id in corpus.ids] == ["Café time", "", "NA"]
    assert corpus.metadata.select("id", "words").rows() == [("007", 2), ("7", 0), ("x", 1)]
    assert list(corpus.where("day <= '2020-03-31'").ids) == ["007"]


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_corpus(tmp_path, name):
    WRITERS[name](tmp_path / name)
    with pytest.warns(taa.AlgebraWarning, match="Empty text in 1 of 3 documents"):
        assert_is_the_table(taa.read_corpus(tmp_path / name))


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.lazy(),
        pa.table(COLUMNS),
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS, dtype=object).set_index("id"),
        pd.DataFrame(COLUMNS).astype({"id": "category", "day": "datetime64[s]"}),
    ],
)
def test_every_kind_of_frame_gives_the_same_corpus(frame):
    assert_is_the_table(taa.Corpus(frame))


def test_a_pandas_frame_needs_no_pyarrow_and_nan_is_no_word(monkeypatch):
    frame = pd.DataFrame({"text": ["a", float("nan")]}, dtype=object)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert taa.Corpus(frame).text(1) == ""


def test_half_an_emoji_does_not_stop_the_reading(write):
    corpus = taa.read_corpus(write('{"id": 1, "text": "cut \\ud83d"}', "a.jsonl"))
    assert corpus.text("1") == "cut \ufffd"


@pytest.mark.usefixtures("batching")
def test_json_lines_may_differ_in_their_keys(write):
    rows = [{"text": "a"}, {"year": 1}, {}, {"text": "b", "year": 2.5}]
    corpus = taa.read_corpus(write("\n".join(map(json.dumps, rows)), "a.jsonl"))
    assert [corpus.text(id) for id in corpus.ids] == ["a", "", "", "b"]
    assert corpus.metadata["year"].to_list() == [None, 1.0, None, 2.5]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.jsonl", '{"text": "a"}\n\n{"text": "b\n', "line 3 is not valid JSON"),
        ("a.jsonl", '{"text": "a"}\n"b"\n', "row 2 is 'b', not a JSON object"),
        ("a.jsonl", "", "is empty"),
        ("a.parquet", b"PAR1 and no more", "not a whole Parquet file"),
        ("a.xlsx", b"PK\x03\x04 and no more", "not a workbook"),
        ("a.pdf", b"%PDF-1.4", "is a PDF file"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(write, name, content, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        taa.read_corpus(write(content, name))


@pytest.mark.parametrize(
    "content",
    [
        '{"count": 2, "data": [{"text": "a"}, {"text": "b"}]}',
        '[\n"a",\n"b"\n]',
        '{"text": "a"}\n{"text": "b"}\n',
    ],
)
def test_a_json_file_may_hold_its_rows_in_several_ways(write, content):
    assert list(taa.read_corpus(write(content, "a.json"))._documents) == ["a", "b"]


@pytest.mark.usefixtures("batching")
def test_json_lines_may_hold_tokens(write):
    lines = '{"tokens": ["New York", "is"]}\n{}\n'
    assert taa.read_corpus(write(lines, "a.jsonl"))._documents == [["New York", "is"], []]
    with pytest.raises(taa.InvalidArgument, match="row 3: 'tokens' holds arrays"):
        taa.read_corpus(write(lines + '{"tokens": "a b"}', "a.jsonl"))


def test_a_pandas_column_of_odd_objects_does_not_stop_the_reading():
    corpus = taa.Corpus(pd.DataFrame({"text": ["a"], "tags": [[1, "x"]]}))
    assert corpus.metadata["tags"].to_list() == [[1, "x"]]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(taa.InvalidArgument, match=r"Cannot read .*absent\.csv: No such file"):
        taa.read_corpus(tmp_path / "absent.csv")


def test_a_workbook_names_rows_as_the_sheet_does(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["id", "text"], [17, "a"], [], [17, "b"]], 2):
            sheet.write_row(number, 0, row)
    with pytest.raises(taa.DuplicateKey, match=r"'17'.*row 4 and .*row 6"):
        taa.read_corpus(tmp_path / "a.xlsx")


@pytest.mark.usefixtures("batching")
def test_a_folder_gives_a_document_for_each_text_file(write, tmp_path):
    write("café".encode("utf-16"), "b.txt")
    write("plain", "news/a.TXT")
    write("hidden", ".DS_Store")
    write("other", "scan.pdf")
    with pytest.warns(taa.AlgebraWarning, match=r"skipped 1 file of other kinds: 'scan\.pdf'"):
        corpus = taa.read_corpus(tmp_path)
    assert {id: corpus.text(id) for id in corpus.ids} == {"b.txt": "café", "news/a.TXT": "plain"}
    assert list(corpus.where("folder = 'news'").ids) == ["news/a.TXT"]


def test_a_version_number_is_no_extension(write, tmp_path):
    write("terms", "GFDL-1.3")
    assert list(taa.read_corpus(tmp_path).ids) == ["GFDL-1.3"]


def test_a_text_file_without_a_header_has_a_document_on_each_line(write):
    with pytest.warns(taa.AlgebraWarning, match="each line is read as one document"):
        corpus = taa.read_corpus(write("First, a line\r\nThen, another", "a.txt"))
    assert [corpus.text(id) for id in corpus.ids] == ["First, a line", "Then, another"]


def test_guesses_are_reported_and_names_silence_them(write, recwarn):
    path = write("Doc ID,author,speech\n1,Al,Four score and seven years ago\n")
    taa.read_corpus(path, id="doc_id", text="Speech")
    assert not recwarn
    with pytest.warns(taa.AlgebraWarning, match="id is in the column 'Doc ID' and .* 'speech'"):
        taa.read_corpus(path)


def test_an_unclear_text_column_is_not_guessed(write):
    with pytest.raises(taa.InvalidArgument, match=r"(?s)'question', 'answer'.*--text"):
        taa.read_corpus(write("question,answer\nwhy is it so,because it is\n"))


def test_ids_can_be_declined(write):
    assert list(taa.read_corpus(write("id,text\n1,a\n1,b\n"), id=False).ids) == [0, 1]


@pytest.mark.parametrize("name", ["a.csv.gz", "a.parquet", "a.xlsx"])
def test_a_file_that_expands_past_the_limit_is_refused(tmp_path, name):
    frame, path = pl.DataFrame({"text": ["word " * 2000] * 3}), tmp_path / name
    if name == "a.csv.gz":
        path.write_bytes(gzip.compress(frame.write_csv().encode()))
    else:
        (frame.write_parquet if name == "a.parquet" else frame.write_excel)(path)
    assert len(taa.read_corpus(path)) == 3
    with (
        taa.configure(max_decompressed_bytes=9000),
        pytest.raises(taa.TooLarge, match="max_decompressed_bytes"),
    ):
        taa.read_corpus(path)


def test_the_refusal_comes_before_anything_is_kept(write, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 1000)
    path = write(gzip.compress(b"0123456789" * 40_000, compresslevel=0), "a.gz")
    with taa.configure(max_decompressed_bytes=300_000):
        blocks, kept = streams.byte_blocks(path, limited=True), []
        with pytest.raises(taa.TooLarge):
            kept.extend(blocks)
    assert len(kept) < 200
