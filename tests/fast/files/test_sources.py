"""However files are divided and surveyed, they give the rows, notes and errors of one read."""

import dataclasses
import gzip
import inspect
import json
import pickle
import random
import threading
import warnings

import numpy as np
import polars as pl
import pytest

import taa
from taa._base.threads import read_ahead
from taa._files import source
from taa._files.content import streams
from taa._files.documents import joined
from taa._files.file_source import FileSource
from taa._files.options import ReadOptions
from taa._files.remarks import Remarks
from taa._files.scans import byte_ranges, dividing, repeats, snapshots, stitching
from taa._files.source import Request
from taa._files.table import TableReader

DRAWS = 25
TEXTS_ONLY = Request(columns=frozenset())


@pytest.fixture(autouse=True)
def _tiny_parts(monkeypatch):
    monkeypatch.setattr(source, "BATCH_BYTES", 40)
    monkeypatch.setattr(snapshots, "WHOLE_UP_TO_BATCHES", 0)
    monkeypatch.setattr(dividing, "USUAL_PARTS", 1000)
    # With a short sample, most of a file lies beyond what its dialect and encoding are judged by.
    monkeypatch.setattr("taa._files.readers.dialects._SAMPLE_BYTES", 100)
    monkeypatch.setattr("taa._files.readers.json_tables._SAMPLE_BYTES", 100)
    for module in ("content.encodings", "formats", "text_formats"):
        monkeypatch.setattr(f"taa._files.{module}._HEAD_BYTES", 8)
    monkeypatch.setattr(repeats, "RUN_LENGTH", 5)
    monkeypatch.setattr(repeats, "_BUCKETS", np.arange(4, dtype=np.uint64) << 62)


def sent(value):
    return pickle.loads(pickle.dumps(value))


def workers(task, items):
    return (sent(sent(task)(sent(item))) for item in items)


def outcome(read):
    """The rows and the notes, or else the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            documents = read()
        except taa.AlgebraError as error:
            return {"error": (type(error), str(error))}
    return {
        "columns": documents.frame.to_dict(as_series=False),
        "types": dict(documents.frame.schema),
        "numbers": documents.numbers.tolist(),
        "notes": [str(warning.message) for warning in caught],
        "why": {name: documents.layout.describe(name) for name in documents.frame.columns},
    }


def scanned(paths, options, request=Request(), workers=None):  # noqa: B008
    with FileSource(tuple(paths), options).open([request], workers) as snapshot:
        remarks, batches = Remarks(), []
        for partition in snapshot.partitions:
            copy = sent(snapshot) if workers else snapshot
            batches += copy.batches(partition, request, remarks)
        remarks.give()
        return joined(batches, snapshot.layout)


def partitions_of(path):
    files = FileSource((path,), ReadOptions(id="id", text="text"))
    with files.open([Request()], workers) as snapshot:
        return snapshot.partitions


def assert_read_alike(paths, options, workers=workers):
    whole = outcome(TableReader(paths, options).read)
    assert outcome(lambda: scanned(paths, options, workers=workers)) == whole
    texts = outcome(lambda: scanned(paths, options, TEXTS_ONLY))
    assert texts.get("error") == whole.get("error")
    if "error" not in whole:
        assert texts["columns"]["text"] == whole["columns"]["text"]
        assert texts["numbers"] == whole["numbers"]
        if options.id:
            assert texts["columns"]["id"] == whole["columns"]["id"]
    return whole


TABLE = pl.DataFrame({"id": range(30), "year": [2001, 2002, 2003] * 10}).with_columns(
    text=pl.format("the text of document {}", "id")
)


@pytest.mark.parametrize("id", ["id", False])
def test_parquet_is_divided_at_its_row_groups(tmp_path, id):
    path, options = tmp_path / "a.parquet", ReadOptions(id=id, text="text")
    TABLE.write_parquet(path, row_group_size=10)
    assert [part.documents for (part,) in partitions_of(path)] == [
        range(10),
        range(10, 20),
        range(20, 30),
    ]
    assert_read_alike([path], options)
    chosen = scanned([path], options, Request(("year = 2002 AND id > 12",)), workers)
    assert chosen.numbers.tolist() == [13, 16, 19, 22, 25, 28]
    assert chosen.frame["text"].to_list() == TABLE["text"][13::3].to_list()


@pytest.mark.parametrize(
    ("wrong", "message"), [(None, "row 25 has no id"), (3, "row 4 and .*row 25")]
)
def test_a_fault_in_a_later_row_group_has_its_row_number(tmp_path, wrong, message):
    path = tmp_path / "a.parquet"
    TABLE.with_columns(pl.col("id").replace(24, wrong)).write_parquet(path, row_group_size=10)
    with pytest.raises(taa.AlgebraError, match=message):
        partitions_of(path)


def test_the_first_id_to_repeat_is_named_however_many_follow(tmp_path, monkeypatch):
    monkeypatch.setattr(repeats, "_BY_CHANCE", 0)
    path = tmp_path / "a.csv"
    pl.DataFrame({"id": [*range(200), *range(199, -1, -1)], "text": "a"}).write_csv(path)
    _, message = assert_read_alike([path], ReadOptions(id="id", text="text"))["error"]
    assert "'199'" in message


def test_hashes_beyond_one_run_leave_memory():
    found = repeats.Repeats()
    found.add([np.arange(1000, dtype=np.uint64) << 54, np.array([7 << 54], np.uint64)])
    assert sum(map(len, found._waiting)) < repeats.RUN_LENGTH
    assert found.earliest().tolist() == [7 << 54]
    found.close()


def test_a_plan_that_needs_no_metadata_reads_its_file_once(tmp_path, monkeypatch):
    path, heights, rows_of = tmp_path / "a.csv", [], snapshots.PartReader.rows
    TABLE.write_csv(path)

    def counted(*arguments, **options):
        for rows in rows_of(*arguments, **options):
            heights.append(rows.frame.height)
            yield rows

    monkeypatch.setattr(snapshots.PartReader, "rows", counted)
    m = taa.document_term_matrix(taa.scan_corpus(path, id="id", text="text"))
    assert taa.sum(m, over="both").collect()[(), ()] == 150
    assert sum(heights) == 30


def test_a_repeated_id_has_its_rows_even_if_a_batch_meets_it_before_the_survey_ends(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("id,text\n1,a\n1,b\n" + "".join(f"{n},some text\n" for n in range(2, 50)))
    m = taa.document_term_matrix(taa.scan_corpus(path, id="id", text="text"))
    with pytest.raises(taa.DuplicateKey, match=r"row 2 and .*row 3"):
        taa.sum(m, over="rows").collect()


def test_reading_ahead_keeps_the_order_stays_close_and_leaves_no_thread():
    made, before = [], set(threading.enumerate())

    def numbers():
        for number in range(100):
            made.append(number)
            yield number
        raise ZeroDivisionError

    with taa.configure(threads=2):
        ahead = read_ahead(numbers(), 3)
        assert [next(ahead) for _ in range(10)] == list(range(10))
        ahead.close()
        assert len(made) <= 13
        with pytest.raises(ZeroDivisionError):
            list(read_ahead(numbers(), 3))
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


WORDS = ["oil", "price", "a b", "", " ", "1", "x.y"]
AWKWARD = ["\n", "\r\n", "\n\n", ",", "\t", '"', '""', '",', '\n"', "\n7,1,a\n", "\n7\t1\ta\n"]
LATE = ["café", "\ufeff", "né"]
YEARS = ["", "NA", "2.5", "007", "soon", "1,5", "01/02/2020"]


def drawn_rows(dice):
    """Mostly plain cells, so that the first of each odd kind can come in any part."""

    def text():
        pieces = dice.choices([WORDS, AWKWARD, LATE], [20, awkward, 0.5], k=dice.randrange(6))
        return "".join(map(dice.choice, pieces))

    awkward = dice.choice([0, 3, 20])
    return [
        {
            "id": f"d{dice.randrange(number) if number and dice.random() < 0.01 else number}",
            "year": dice.choice(YEARS) if dice.random() < 0.1 else str(2000 + number),
            "text": text(),
        }
        for number in range(dice.randrange(8, 20))
    ]


def drawn_csv(dice):
    separator, end = dice.choice(",,;\t"), dice.choice(["\n", "\n", "\r\n", "\r"])
    names = dice.choice([["id", "year", "text"], ["text", "id", "year"], ["text"]])
    always = dice.random() < 0.3

    def cell(text):
        if dice.random() < 0.02:
            return dice.choice(['5" disk', '"open', '"so" he said', 'shut"'])
        is_quoted = always or set(text) & set('\r\n"' + separator)
        return '"' + text.replace('"', '""') + '"' if is_quoted else text

    lines = [*dice.choice([[], [], ["A title", ""]]), header := separator.join(names)]
    for row in drawn_rows(dice):
        lines.append(separator.join(cell(row[name]) for name in names))
        lines += dice.choices([[], [""], [header], [separator * 4]], [90, 6, 3, 0.5])[0]
    return end.join(lines) + end * dice.randrange(3), "id" in names


def drawn_json_lines(dice):
    end, has_tokens, lines = dice.choice(["\n", "\r\n"]), dice.random() < 0.3, []
    for row in drawn_rows(dice):
        if has_tokens != (dice.random() < 0.01):
            row["text"] = row["text"].split()
        row |= dice.choices([{}, {"text": None}, {"year": 3}, {"late": [1]}], [80, 10, 5, 5])[0]
        lines.append(json.dumps(row, ensure_ascii=False))
        lines += dice.choices([[], [""], ['{"id": ']], [90, 9, 0.5])[0]
    return end.join(lines) + end * dice.randrange(3), True


@pytest.mark.parametrize(("name", "draw"), [("a.csv", drawn_csv), ("a.jsonl", drawn_json_lines)])
def test_byte_ranges_give_what_one_read_does(tmp_path, monkeypatch, name, draw):
    path, divided, refused = tmp_path / name, set(), 0

    def watched(task, items):
        if len(items) > 1:
            divided.add(seed)
        return workers(task, items)

    for seed in range(DRAWS):
        dice = random.Random(seed)
        content, has_ids = draw(dice)
        encoding = dice.choice(["utf-8", "utf-8", "utf-8-sig", "cp1252"])
        path.write_bytes(content.encode(encoding, "ignore"))
        monkeypatch.setattr(source, "BATCH_BYTES", dice.choice([9, 40, 90]))
        # The note on Windows-1252 quotes a word, which the end of a block would cut short.
        block = dice.choice([64, 1000])
        monkeypatch.setattr(streams, "BLOCK_BYTES", 10_000 if encoding == "cp1252" else block)
        monkeypatch.setattr(byte_ranges, "GUESS_BYTES", dice.choice([4, 30, 1000]))
        options = ReadOptions(id="id" if has_ids and seed % 4 else False, text="text")
        refused += "error" in assert_read_alike([path], options, watched)
    assert len(divided) > 0.7 * DRAWS
    assert 0.05 * DRAWS < refused < 0.6 * DRAWS


def table(*late, separator=b",", header=b"id,year,text"):
    """Plain rows, and between them the late ones, each far enough on to be in another part."""
    numbers, lines = iter(range(100)), [header]
    for line in (*late, b""):
        lines += [b"%d,2001,plain words" % next(numbers) for _ in range(8)] + [line] * bool(line)
    return b"\n".join(lines).replace(b",", separator)


def json_lines(*late, text=b'"plain words"'):
    plain = [b'{"text": %s}' % text] * 10
    return b"\n".join(line for each in late for line in (*plain, each))


ROWS_IN_A_CELL = b'91,2001,"' + b"\n7,2001,plain words" * 9 + b'\n"'
LATE_SURPRISES = {
    "rows within a cell": (table(ROWS_IN_A_CELL, b"92,2001,"), "row 19 (line 29)"),
    "rows to the end of a cell": (table(ROWS_IN_A_CELL[:-2] + b'"'), "look like rows"),
    "blank rows": (table(b",,", b"id,year,text", b",,"), "skipped 2 blank rows"),
    "a doubt about a short cell": (table(b'91,2001,"x\n7,1,y"'), "look like rows"),
    "a stray quote before them": (table(b'92,2001,5" disk', ROWS_IN_A_CELL), '5" disk'),
    "a quote that never closes": (table(b'91,2001,"open'), "row 10"),
    "a stray quote between tabs": (table(b'91,2001,"open', separator=b"\t"), '"open'),
    "a cell too many": (table(b'91,2001,"x\ny"', b"92,2001,x,y"), "row 19 (line 20)"),
    "a word among numbers": (table(b"91,soon,x"), "row 10"),
    "a repeated id": (table(b'91,2001,"x\ny"', b"3,2001,x"), "row 19 (line 20)"),
    "Windows-1252": (table(b"91,2001,caf\xe9", b"92,2001,\xc2\xa3"), "Â£"),
    "an accent in the header": (table(b"91,2001,\xe9", header=b"id,ann\xe9e,text"), "année"),
    "UTF-8 and then not": (
        table(b"91,2001,\xc3\xa9", b"92,2001,some words caf\xe9 and more words"),
        "line 19",
    ),
    "an encoding with escapes": (table(b"91,2001," + "日本".encode("iso2022_jp")), "日本"),
    "tokens, and long no text": (
        json_lines(b"{}\n" * 60 + b'{"text": ["a"]}', text=b'["b"]'),
        "['a']",
    ),
    "texts and then tokens": (json_lines(b'{"text": ["a"]}\n' * 9), '["a"]'),
    "dozens of keys": (
        json_lines(
            *(
                b'{"text": "", %s}' % b", ".join(b'"k%d-%d": 1' % (n, k) for k in range(20))
                for n in range(3)
            )
        ),
        "other keys",
    ),
}


@pytest.mark.parametrize("name", LATE_SURPRISES)
def test_a_later_part_is_read_in_the_light_of_those_before(tmp_path, monkeypatch, name):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 100)
    monkeypatch.setattr(source, "BATCH_BYTES", 80)
    monkeypatch.setattr("taa._files.table.GUESS_FROM_ROWS", 2)
    monkeypatch.setattr("taa._files.readers.json_tables.SMALL_TABLE_CELLS", 1)
    monkeypatch.setattr(byte_ranges, "GUESS_BYTES", 30)
    content, shown = LATE_SURPRISES[name]
    is_json = content.startswith(b"{")
    (path := tmp_path / ("a.jsonl" if is_json else "a.csv")).write_bytes(content)
    assert shown in str(
        assert_read_alike([path], ReadOptions(id=not is_json and "id", text="text"))
    )


def test_workers_find_their_rows_among_quoted_line_breaks_without_the_client(tmp_path, monkeypatch):
    path, cell = tmp_path / "a.csv", 'He said:\n"No,\nnever."\n1,2,3\n'
    TABLE.with_columns(year=1, text=pl.lit(cell)).write_csv(path)
    monkeypatch.setattr(source, "BATCH_BYTES", 100)
    monkeypatch.setattr(stitching.Stitcher, "_again", None)
    partitions = partitions_of(path)
    assert len(partitions) == round(path.stat().st_size / 100)
    assert [number for (part,) in partitions for number in part.documents] == list(range(30))


def test_large_and_small_files_of_several_formats_form_one_table(tmp_path):
    paths = [tmp_path / name for name in ("a.csv", "b.csv", "c.jsonl", "d.csv.gz", "e.csv")]
    for path, rows in zip(
        paths, [TABLE[:1], TABLE[1:9], TABLE[9:16], TABLE[16:22], TABLE[22:]], strict=True
    ):
        content = (rows.write_ndjson() if path.suffix == ".jsonl" else rows.write_csv()).encode()
        path.write_bytes(gzip.compress(content) if path.suffix == ".gz" else content)
    whole = assert_read_alike(paths, ReadOptions(id=False, text="text"))
    assert whole["columns"]["text"] == TABLE["text"].to_list()


@pytest.mark.parametrize("lines", [4, 6, 7])
def test_a_part_that_starts_within_a_cell_is_not_believed(tmp_path, monkeypatch, lines):
    monkeypatch.setattr(source, "BATCH_BYTES", 150)
    monkeypatch.setattr(byte_ranges, "GUESS_BYTES", 30)
    cell = b'"' + b"\n7,2001,plain words" * lines + b'"'
    (path := tmp_path / "a.csv").write_bytes(table(*[b"9%d,2001,%s" % (n, cell) for n in range(3)]))
    whole = assert_read_alike([path], ReadOptions(id="id", text="text", quoting="double"))
    assert len(whole["numbers"]) == 35


@pytest.mark.parametrize("function", [taa.read_corpus, taa.scan_corpus])
def test_every_argument_but_the_path_is_a_reading_option(function):
    options = [option.name for option in dataclasses.fields(ReadOptions)]
    assert list(inspect.signature(function).parameters) == ["path", *options]
