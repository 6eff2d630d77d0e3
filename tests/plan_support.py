"""Programs that run three ways in step: on the reference, on arrays, and as a plan."""

import warnings
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import taa
import taa_reference
from taa._files import rows, source
from taa._files.content import streams
from taa._files.scans import snapshots
from taa._plans.engines import local
from taa._plans.optimizer import optimized


def positive(x):
    return x > 0


def fired(plan):
    return {rule.name for rule in optimized(plan._node)[1]}


@contextmanager
def tiny_batches(size=20):
    """Batches of a few documents, combined two at a time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "BATCH_BYTES", size)
        patch.setattr(snapshots, "WHOLE_UP_TO_BATCHES", 0)
        patch.setattr(local, "FAN_IN", 2)
        patch.setattr(streams, "BLOCK_BYTES", 100)
        patch.setattr("taa._files.readers.regular.SMALLEST_BLOCK", 0)
        patch.setattr(rows, "BATCH_ROWS", 2)
        yield


def assert_same_keys(actual, expected):
    assert list(actual) == list(expected)
    assert actual._tokenization == expected._tokenization
    assert (actual.metadata is None) == (expected.metadata is None)
    if expected.metadata is not None:
        assert_frame_equal(actual.metadata, expected.metadata)


def assert_identical(actual, expected):
    """The same cells, and the same keys in the same order with the same metadata."""
    if isinstance(expected, pl.DataFrame):
        return assert_frame_equal(actual, expected, check_exact=True)
    if isinstance(expected, taa.KeySet):
        return assert_same_keys(actual, expected)
    assert_same_keys(actual.rows, expected.rows)
    assert_same_keys(actual.columns, expected.columns)
    assert actual.semiring == expected.semiring
    assert list(actual.items()) == list(expected.items())
    if hasattr(expected, "kept"):
        assert list(actual.kept) == list(expected.kept)
    return None


def with_notes(function):
    """What the function returns, and its different warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function()
    return result, {str(warning.message) for warning in caught}


def assert_same_run(program, corpus, start, **options):
    """A plan from `start` gives the result and the warnings that the corpus in memory gives."""
    expected, notes = with_notes(lambda: program(corpus))
    actual, planned_notes = with_notes(lambda: program(start).collect(**options))
    assert_identical(actual, expected)
    assert planned_notes == notes


@dataclass
class Value:
    """`reference` is None once a step has been taken that the reference lacks."""

    reference: Any
    eager: Any
    plan: Any

    def _each(self, function, *others):
        return do(lambda ops: function, self, *others)

    def __getattr__(self, name):
        if name not in ("rows", "columns", "ids"):
            raise AttributeError(name)
        return self._each(lambda a: getattr(a, name))

    def __and__(self, other):
        return self._each(lambda a, b: a & b, other)

    def __sub__(self, other):
        return self._each(lambda a, b: a - b, other)

    def check(self, **options):
        result = self.plan.collect(**options)
        assert_identical(result, self.eager)
        if isinstance(self.reference, taa_reference.Array):
            assert set(result.rows) == set(self.reference.rows)
            assert set(result.columns) == set(self.reference.columns)
            assert all(result[cell] == value for cell, value in self.reference.cells.items())


def do(function, *arguments, **options):
    """`function` is an operator's name, or gives the function for a backend."""

    def on(ops, side):
        def own(given):
            if isinstance(given, taa.Semiring):
                return getattr(ops, given.name)
            if given is taa.add or given is taa.hadamard:
                return getattr(ops, given.__name__)
            return getattr(given, side) if isinstance(given, Value) else given

        run = getattr(ops, function) if isinstance(function, str) else function(ops)
        return run(*map(own, arguments), **{name: own(given) for name, given in options.items()})

    values = [given for given in (*arguments, *options.values()) if isinstance(given, Value)]
    has_reference = all(value.reference is not None for value in values) and (
        not isinstance(function, str) or hasattr(taa_reference, function)
    )
    reference = on(taa_reference, "reference") if has_reference else None
    return Value(reference, on(taa, "eager"), on(taa, "plan"))


def described(keys, mark):
    """The keys, with metadata that tells them from the same keys under another mark."""
    frame = pl.DataFrame({"id": keys, mark: range(len(keys)), "text": "x"})
    return taa.Corpus(frame, id="id", text="text").ids


TEXTS = ["d b a b", "", "a b a b c", "e", "c a b", "b b b", "a d", "c a b e"]
TABLE = pl.DataFrame(
    {
        "id": [f"d{7 * number % 8}" for number in range(8)],
        "year": [2003, 2001, 2002, 2005, 2004, 2002, 2006, 2003],
        "party": ["x", "y", "y", "x", "x", "z", "y", "x"],
        "text": TEXTS,
    }
)
with warnings.catch_warnings(action="ignore"):  # of the empty text
    CORPUS = taa.Corpus(TABLE, id="id", text="text")


def write_parts(folder, suffix, table=TABLE, rows=3):
    """The table in several files, and the pattern that matches them."""
    for number, part in enumerate(table.iter_slices(rows)):
        getattr(part, f"write_{suffix}")(folder / f"part-{number:03}.{suffix}")
    return str(folder / f"part-*.{suffix}")


def corpus_value(plan, *, with_reference=False):
    return Value(CORPUS if with_reference else None, CORPUS, plan)
