"""A small job does without Numba, and gives what the kernels give."""

import json
import random
import subprocess
import sys
import warnings

import pytest

import taa
from plan_support import assert_identical
from taa._base import short_runs

PIECES = [
    *[
        "oil",
        "Oil",
        "1913",
        "İ",
        "ΟΔΟΣ",
        "é",
        "e\u0301",
        "\u0338",
        "\xad",
        "ﬁn",
        "Ａ",
        "日本語の文",
    ],
    *[" ", " ", "-", "_", "=", "\n", "\0", "\x1c", "\xa0"],
]


@pytest.fixture
def without_numba(monkeypatch):
    monkeypatch.setattr(short_runs, "_has_numba", lambda: False)


def counted(texts, tokenizer):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        m = taa.document_term_matrix(texts, tokenizer=tokenizer)
    return m, taa.sum(m, over="rows"), [str(warning.message) for warning in caught]


def test_the_plain_way_gives_the_same_counts_and_notes(without_numba):
    draw = random.Random(0)
    for _ in range(100):
        texts = ["".join(draw.choices(PIECES, k=draw.randrange(12))) for _ in range(4)]
        texts = draw.choice([texts, texts, [""], [*texts, "日本語の文" * 2]])
        tokenizer = taa.Tokenizer(keep_case=draw.random() < 0.3)
        with short_runs.short_run():
            m, totals, notes = counted(texts, tokenizer)
        expected = counted(texts, tokenizer)
        assert_identical(m, expected[0])
        assert_identical(totals, expected[1])
        assert notes == expected[2]


def test_the_plain_way_does_not_wrap_a_total(without_numba):
    m = taa.array({("a", "x"): 2**62, ("b", "x"): 2**62}, semiring=taa.NATURAL)
    with short_runs.short_run(), pytest.raises(taa.Overflow):
        taa.sum(m, over="rows")


def test_the_command_counts_a_small_file_without_numba_or_rich(tmp_path):
    path = tmp_path / "news.csv"
    path.write_text("id,text\n" + "".join(f'{n},"Oil, oil and gas"\n' for n in range(10_000)))
    program = (
        "import sys; sys.modules['rich'] = None; from taa._command.main import main; main(); "
        "assert 'numba' not in sys.modules"
    )
    command = [sys.executable, "-c", program, "matrix", "--json", path]
    found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    assert (found["nonzeros"], found["total"]) == (30_000, 40_000)
    assert found["top_terms"] == [["oil", 20_000], ["and", 10_000], ["gas", 10_000]]
