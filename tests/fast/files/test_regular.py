"""The kernels that read regular CSV, held to the standard library's reader."""

import pickle
import random
import sys

import pytest

import taa
from taa._files.content import streams
from taa._files.readers import header, records, regular

PIECES = ["a", "é", " ", '"', ",", "\n", "\r\n", "\ufeff"]


@pytest.fixture(autouse=True)
def always_the_kernels(monkeypatch):
    monkeypatch.setattr(regular, "SMALLEST_BLOCK", 0)


def drawn_table(draw, width, rows):
    """Runs of every length put each kind of byte on each side of a 64-byte boundary."""

    def cell():
        text = "".join(draw.choices([*PIECES, "x" * draw.randrange(140)], k=draw.randrange(5)))
        is_quoted = set(text) & set('",\n') or draw.random() < 0.2
        return '"' + text.replace('"', '""') + '"' if is_quoted else text

    ends = draw.choices(["\n", "\r\n"], k=rows)
    return "".join(",".join(cell() for _ in range(width)) + end for end in ends)


def is_read_as_the_standard_library_does(text, width):
    parsed = regular.parse_regular(text.encode(), ",", [f"c{n}" for n in range(width)])
    if parsed is None:
        return False
    lines = records.split_lines(text.encode()[: parsed.size].decode())
    expected = list(records.records(lines, records.Dialect(","), final=True))
    assert not any(record.fault or record.forgiven for record in expected)
    assert parsed.frame.rows() == [tuple(record.cells) for record in expected]
    assert parsed.first_lines.tolist() == [record.start for record in expected]
    assert parsed.lines == len(lines)
    return parsed.size


def test_regular_rows_are_read_up_to_the_last_whole_one():
    draw = random.Random(0)
    for _ in range(150):
        width = draw.randrange(2, 6)
        whole, last = drawn_table(draw, width, draw.choice([1, 3, 70])), drawn_table(draw, width, 1)
        text = whole + last[: draw.randrange(len(last))]
        assert is_read_as_the_standard_library_does(text, width) == len(whole.encode())


def test_damaged_rows_are_declined_or_read_alike():
    draw, outcomes = random.Random(1), set()
    for _ in range(600):
        text = drawn_table(draw, 2, 3)
        at, slip = draw.randrange(len(text)), draw.choice(['"', "\r", "\n", ",", ""])
        damaged = text[:at] + slip + text[at + draw.randrange(2) :]
        outcomes.add(bool(is_read_as_the_standard_library_does(damaged, 2)))
    assert outcomes == {True, False}


@pytest.mark.parametrize("fault", ['5" disk', '"a"b', "a\rb", '"a\rb"', "a,b", "a\n"])
def test_a_fault_is_seen_at_every_place_in_a_word(fault):
    for before in range(70):
        assert not regular.parse_regular(f"{'x' * before},{fault}\n".encode(), ",", ["a", "b"])


def test_a_row_of_any_white_space_is_blank_for_both_readers(read, monkeypatch):
    spaces = set(filter(str.isspace, map(chr, range(sys.maxunicode + 1))))
    assert spaces <= set(header._PADDING)
    for smallest in 0, 1000:
        monkeypatch.setattr(regular, "SMALLEST_BLOCK", smallest)
        found = read("id,text\na,oil\n\u3000,\v\nb,gas\n")
        assert found.texts == {"a": "oil", "b": "gas"}
        assert "skipped 1 blank row" in found.notes


def test_a_note_from_the_reading_thread_points_at_the_caller(write, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 2000)
    path = write("id,text\n" + "".join(f"d{n},oil\n" for n in range(2000)) + ",\nlast,gas\n")
    with taa.configure(threads=2), pytest.warns(match="skipped 1 blank row") as caught:
        corpus = taa.read_corpus(path, id="id", text="text")
    assert [warning.filename for warning in caught] == [__file__]
    assert list(corpus.ids) == [*(f"d{n}" for n in range(2000)), "last"]


def test_ids_are_listed_only_when_one_is_needed(write):
    corpus = taa.read_corpus(write("id,text\nb,oil\na,gas\n"), id="id", text="text")
    m = taa.document_term_matrix(corpus)
    assert taa.sum(m, over="both")[taa.UNIT, taa.UNIT] == 2
    assert "keys" not in vars(corpus.ids._unlisted)
    assert list(pickle.loads(pickle.dumps(m)).rows) == ["b", "a"]
    assert m["a", "gas"] == 1


def test_a_long_column_names_the_first_row_with_a_faulty_cell(write):
    cells = ["1", "2"] * 1500 + ["many", "3", "many"]
    path = write("n,text\n" + "".join(f"{cell},oil\n" for cell in cells))
    with pytest.raises(taa.InvalidArgument, match=r"'many' \(.*row 3002\)"):
        taa.read_corpus(path, text="text", id=False, types={"n": "number"})
