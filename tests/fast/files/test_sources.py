"""However files are divided and surveyed, they give the rows, notes and errors of one read."""

import pickle
import threading
import warnings

import numpy as np
import polars as pl
import pytest

import taa
from taa._base.threads import read_ahead
from taa._files import source
from taa._files.documents import joined
from taa._files.file_source import FileSource
from taa._files.options import ReadOptions
from taa._files.remarks import Remarks
from taa._files.scans import dividing, repeats, snapshots
from taa._files.source import Request
from taa._files.table import Table

TEXTS_ONLY = Request(columns=frozenset())


@pytest.fixture(autouse=True)
def _tiny_parts(monkeypatch):
    monkeypatch.setattr(source, "BATCH_BYTES", 40)
    monkeypatch.setattr(snapshots, "WHOLE_UP_TO_BATCHES", 0)
    monkeypatch.setattr(dividing, "USUAL_PARTS", 1000)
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


def assert_read_alike(paths, options):
    whole = outcome(Table(paths, options).read)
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
