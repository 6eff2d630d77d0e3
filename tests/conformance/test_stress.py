"""Slips that small, single calls do not show: at size, in what is kept, and in reading."""

import pytest

import taa_conformance as tc
import taa_reference as ref
from conformance.slips import backend_with, remade
from taa_conformance._draws.stress import stress_case
from taa_reference._keys import KeySet


def cut(operator, rows=None, columns=None):
    """The operator, with nothing written past so many rows and columns of its result."""

    def function(*given, **options):
        a = getattr(ref, operator)(*given, **options)
        some = ref.extract(a, rows=list(a.rows)[:rows]) if rows else a
        reached = set(list(a.columns)[:columns])
        zero = a.semiring.zero
        return remade(a, lambda i, j: a[i, j] if i in some.rows and j in reached else zero)

    return function


def in_one_buffer(operator):
    buffer = ref.zeros([], [])

    def function(*given, **options):
        vars(buffer).update(vars(getattr(ref, operator)(*given, **options)))
        return buffer

    return function


def emptying(operator):
    def function(a, **options):
        result = getattr(ref, operator)(a, **options)
        options["rows"].clear()
        return result

    return function


def cached_by_keys():
    cache = {}
    return lambda a: cache.setdefault((a.rows, a.columns), a.T)


def counting_in_a_byte(a, *, over):
    counts = ref.sum(ref.apply(a, int, semiring=ref.NATURAL), over=over)
    return ref.apply(counts, lambda count: count % 256 > 0, semiring=a.semiring)


def in_chunks(document, text, **options):
    chunks = (text[start : start + 4096] for start in range(0, len(text), 4096))
    return ref.tokenize(document, " ".join(chunks), **options)


def with_short_keys(a):
    return ref.rename(a.T, rows=lambda key: key[-255:])


def retyping(a, *, over):
    result = ref.sum(a, over=over)
    vars(a)["semiring"] = ref.INTEGER
    return result


class Lenient(ref.Array):
    def __getitem__(self, cell):
        return self.cells.get(cell, self.semiring.zero)


class Everything(KeySet):
    def __contains__(self, key):
        return True


def with_open_rows(a, b):
    c = ref.kronecker(a, b)
    return ref.Array(Everything(c.rows), c.columns, c.semiring, c.cells)


def lenient_array(cells, **options):
    return Lenient(**vars(ref.array(cells, **options)))


@pytest.mark.parametrize(
    ("case", "function", "message"),
    [
        ("add/natural/wide", cut("add", columns=256), "differ"),
        ("transpose/natural/square", cut("transpose", rows=32), "differ"),
        ("left_shift/min_plus/wide", cut("left_shift", columns=128), "differ"),
        ("sum/boolean/full", counting_in_a_byte, "expected True"),
        ("tokenize/natural/wide", in_chunks, "rows: "),
        ("transpose/natural/long-keys", with_short_keys, "rows: missing"),
        ("merge/natural/square", lambda *arrays: ref.merge(*arrays[:32]), "rows: missing"),
        ("merge/natural/far-overlap", lambda *arrays: ref.merge(*arrays[-8:]), "error overlap"),
        ("add/natural/same-operand", lambda a, b: a if a is b else a + b, "differ"),
        ("transpose/natural/again", cached_by_keys(), "differ"),
        ("zeros/natural/again", in_one_buffer("zeros"), "rows: missing"),
        ("extract/natural/again", emptying("extract"), "changed an argument"),
        ("rename/natural/again", emptying("rename"), "changed an argument"),
        ("sum/natural/again", retyping, "does not hold what it was made from"),
        ("array/natural/again", lenient_array, "not the error unknown_key"),
        ("kronecker/natural/again", with_open_rows, "in rows is True"),
    ],
)
def test_the_stress_cases_catch(case, function, message, monkeypatch):
    monkeypatch.setattr("taa_conformance._runs.shrink.MOST_ATTEMPTS", 0)
    backend = backend_with(case.partition("/")[0], function)
    with pytest.raises(AssertionError, match=rf"^FAILED .*/{case}: .*\n.*{message}"):
        tc.assert_conforms(backend, ids=[f"*/{case}"])


def test_a_large_failure_is_shrunk():
    backend = backend_with("transpose", cut("transpose", rows=3))
    with pytest.raises(AssertionError, match="A: NATURAL, 1 × 4\n"):
        tc.assert_conforms(backend, ids=["2.9/transpose/natural/wide"])


def test_a_cell_that_differs_is_shown_however_far_out_it_is():
    a = ref.zeros(range(30), range(30))
    with pytest.raises(AssertionError, match=r"\n +29 .*\*1\*"):
        tc.assert_same(remade(a, lambda i, j: int(i == j == 29)), a)


def test_a_stress_case_is_the_same_everywhere():
    a = stress_case("transpose", "NATURAL", "again").steps[0].arguments["a"]
    assert a.values == ((5, 1, 10), (0, 0, 3), (5, 0, 3))
