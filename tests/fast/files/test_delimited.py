import csv
import gzip
import io
import lzma

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import taa
from taa._files.content import streams
from taa._files.readers import delimited, records

pytestmark = [
    pytest.mark.usefixtures("batching"),
    pytest.mark.filterwarnings("ignore::taa.AlgebraWarning"),
]

CLEAN = 'id,year,text\n007,1990,"Café, please"\n7,2001,"He said ""no"""\n'
TEXTS = {"007": "Café, please", "7": 'He said "no"'}


def texts(path, **options):
    corpus = taa.read_corpus(path, **options)
    return {id: corpus.text(id) for id in corpus.ids}


def separated(separator):
    return 'id@year@text\n007@1990@Café, please\n7@2001@"He said ""no"""\n'.replace("@", separator)


SAVED = {
    "clean": CLEAN,
    "no last line end": CLEAN.rstrip(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": separated(";"),
    "tabs": separated("\t"),
    "bars": separated("|"),
    "separator hint": "sep=;\n" + separated(";"),
    "spaces after commas": 'id, year, text\n007, 1990, "Café, please"\n7, 2001, He said "no"\n',
    "UTF-8 mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "title": "Survey, spring 2020\n\n" + CLEAN,
    "padded title": "Comments,,\nExported today,,\n,,\n" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "other case": CLEAN.replace("id,year,text", " ID ,Year,TEXT"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators below the header": CLEAN.replace('"\n', '",\n'),
    "repeated header": CLEAN.replace("\n7,", "\nid,year,text\n7,"),
    "pandas index": ',id,year,text\n0,007,1990,"Café, please"\n1,7,2001,He said "no"\n',
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "xz": lzma.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("options", [{}, {"id": "id", "text": "text"}], ids=["guessed", "named"])
def test_an_ordinary_file_gives_the_clean_files_result(write, way, options):
    path = write(SAVED[way])
    assert texts(path, **options) == TEXTS
    assert len(taa.read_corpus(path, **options).where("year > 1999")) == 1


@pytest.mark.parametrize(
    ("way", "remark"),
    [
        ("title", "skipped 1 row above the header in row 3, starting with 'Survey"),
        ("blank rows", "skipped 6 blank rows"),
        ("repeated header", "skipped 1 repeated header"),
        ("Windows-1252", "read as Windows-1252, which gives 'Café'"),
    ],
)
def test_what_is_skipped_or_assumed_is_said(write, way, remark):
    with pytest.warns(taa.AlgebraWarning, match=remark):
        taa.read_corpus(write(SAVED[way]), id="id", text="text")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,text\n1,fine\n2,half, the text\n3,x\n", "row 3 has 3 cells, and the header has 2"),
        ("id,text\n1,a, b\n2,c, d\n", "row 2 has 3 cells, and the header has 2"),
        ("text\na, b\nc, d\n", "row 2 has 2 cells, and the header has 1"),
        ("id,text,note\n1,a, b,\n2,c,d\n3,e,f\n", "row 2 has 4 cells"),
        ("id,text,\n1,a,\n2,half, the text\n", "row 3: ' the text' lies beyond the last heading"),
        ('id,text\n1,"a\nb"\n2\n3,c\n', r"row 3 \(line 4\) has 1 cell, and the header has 2"),
        ('id,text\n1,a\n2,"cut sho', "row 3: a quote opens and never closes"),
        ('id,text\n1,"open\n2,"b"\n3,c\n', "row 2: a quoted cell is not closed"),
        ("id,text\n1,a\n,b\n", "row 3 has no id"),
        ("id,text,text\n1,a,b\n", "2 columns headed 'text'"),
        ("1,2020-01-01,some words\n2,2020-01-02,more words\n", "seems to have no header"),
        ("a1,the first text\na2,the second text\n", "seems to have no header"),
        ("key,speech\na,b, c, d\ne,f, g, h\n", "row 2 has 4 cells, and the header has 2"),
        ("id,text\n", "has a header and no rows"),
        ("\n\n", "is empty"),
        ("id,text\n1,é\n".encode() + b"2,caf\xe9s\n", "line 3 is not valid utf-8"),
        (b"id,text\n1,a\0b\n", "line 2 holds a zero byte"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "cut short or damaged"),
    ],
)
def test_a_bad_file_gives_its_row_and_cause(write, content, cause):
    with pytest.raises(taa.AlgebraError, match=cause):
        taa.read_corpus(write(content))


def test_a_duplicate_id_names_the_id_and_both_rows(write):
    with pytest.raises(taa.DuplicateKey, match=r"'17'.*row 2 and .*row 4"):
        taa.read_corpus(write("id,text\n17,a\n18,b\n17,c\n"))


def test_another_script_needs_its_encoding_named(write, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 64)
    path = write("id,text\n1,привет мир\n".encode("cp1251"))
    with pytest.raises(taa.InvalidArgument, match=r"line 2 is not UTF-8.*--encoding"):
        taa.read_corpus(path)
    assert texts(path, encoding="cp1251") == {"1": "привет мир"}


@pytest.mark.parametrize("first", ["text", "Date"])
def test_a_cell_that_looks_like_a_heading_is_still_data(write, first):
    assert texts(write(f"key,speech\n1,{first}\n2,more words\n")) == {0: first, 1: "more words"}


def test_headings_are_not_patterns(write):
    corpus = taa.read_corpus(write("^t.*$,*,text\n1,2,a\n"))
    assert corpus.where('"*" = 2').metadata.rows() == [(1, 2)]


def test_an_accent_may_be_the_last_byte(write):
    assert texts(write("text\ncafé".encode("cp1252"))) == {0: "café"}


def test_stray_quotes_are_text(write):
    content = 'id,text\n1,a 5" disk\n2,"Hello" he said\n3,a 3" disk\n'
    assert texts(write(content)) == {"1": 'a 5" disk', "2": '"Hello" he said', "3": 'a 3" disk'}


def test_a_tab_separated_file_needs_no_quoting(write):
    assert texts(write('id\ttext\n1\t"So it, goes\n2\tb\n')) == {"1": '"So it, goes', "2": "b"}


def test_a_long_cell_with_line_breaks_is_read_whole(write, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", max(streams.BLOCK_BYTES, 5000))
    long = "nine char\n" * 40_000
    assert texts(write(f'id,text\n1,"{long}"\n2,a 5" disk\n'))["1"] == long


def test_text_that_looks_null_is_text(write):
    assert texts(write("id,text\nNA,NA\nnull,null\n")) == {"NA": "NA", "null": "null"}


def test_a_blank_line_in_a_table_of_one_column_is_an_empty_document(write):
    assert texts(write("text\r\na\r\n\r\ntext\r\n\r\n")) == {0: "a", 1: "", 2: "text"}


def test_an_unclosed_quote_is_refused_before_it_fills_memory(write, monkeypatch):
    monkeypatch.setattr(records, "MAX_ROW_BYTES", 100)
    with pytest.raises(taa.TooLarge, match="row 3 is longer than the limit"):
        taa.read_corpus(write('id,text\n1,a\n2,"open\n' + "3,more\n" * 100))


def test_a_regular_file_is_parsed_by_polars(write, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 1000)
    monkeypatch.setattr(delimited.Delimited, "_cells", None)
    assert texts(write(SAVED["CRLF"])) == TEXTS


@settings(
    max_examples=30,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    cells=st.lists(st.text('ab ,;\t"\r\né\ufeff#'), min_size=1, max_size=5),
    separator=st.sampled_from(",;\t"),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_whatever_the_csv_module_writes_is_read_back(write, cells, separator, ending):
    content = io.StringIO()
    quoting = csv.QUOTE_ALL if ending == "\n" else csv.QUOTE_MINIMAL
    writer = csv.writer(content, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([("text", "id"), *((cell, f"d{at}") for at, cell in enumerate(cells))])
    assert list(texts(write(content.getvalue())).values()) == cells
