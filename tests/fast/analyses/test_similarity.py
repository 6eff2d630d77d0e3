"""`normalize` and `neighbours` against their definitions in the reference, and scikit-learn."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
import taa_reference as reference
from paths import forced, paths, quick
from plan_programs import library
from plan_support import assert_same_keys, assert_same_run, tiny_batches, write_parts
from taa_reference import analyses

few = settings(quick, max_examples=30)


@st.composite
def weights(draw):
    """Arguments of `array`. So few values give ties, repeated rows and rows of zeros."""
    rows = draw(st.lists(st.sampled_from([*range(4), *"abc"]), unique=True))
    columns = draw(st.lists(st.sampled_from("wxyz"), unique=True))
    values = st.sampled_from([0, 0, 0, 1, 1, 3, -1, 0.1])
    cells = {(row, column): float(draw(values)) for row in rows for column in columns}
    return {"cells": cells, "rows": rows, "columns": columns}


def built(ops, cells, **keys):
    return ops.array(cells, **keys, semiring=ops.REAL)


def assert_as_defined(actual, expected):
    assert (list(actual.rows), list(actual.columns)) == (
        list(expected.rows),
        list(expected.columns),
    )
    assert actual.semiring is taa.REAL
    assert dict(actual.items()) == {cell: value for cell, value in expected.cells.items() if value}


@few
@given(weights(), st.sampled_from(["rows", "columns"]), st.sampled_from(["l1", "l2"]), paths)
def test_normalize_is_its_definition_to_the_last_bit(given, over, norm, path):
    expected = analyses.normalize(reference, built(reference, **given), over=over, norm=norm)
    with forced(path):
        assert_as_defined(taa.normalize(built(taa, **given), over=over, norm=norm), expected)


@few
@given(weights(), st.sampled_from([1, 2, 3, 9, 0]), st.sampled_from([0, 0.5, 1, -1]), paths)
def test_neighbours_is_its_definition_to_the_last_bit(given, k, minimum, path):
    expected = analyses.neighbours(reference, built(reference, **given), k, minimum=minimum)
    with forced(path):
        assert_as_defined(taa.neighbours(built(taa, **given), k, minimum=minimum), expected)


@pytest.fixture(scope="module")
def values():
    dice = np.random.default_rng(0)
    return dice.normal(size=(50, 12)) * (dice.random((50, 12)) < 0.7)


@pytest.mark.parametrize("norm", ["l1", "l2"])
@pytest.mark.parametrize(("over", "axis"), [("rows", 0), ("columns", 1)])
def test_normalize_agrees_with_scikit_learn(values, over, axis, norm):
    from sklearn.preprocessing import normalize

    a = taa.from_numpy(values)
    for each in (a, taa.apply(a, lambda x: x + 1)):
        ours = taa.normalize(each, over=over, norm=norm).to_numpy()
        np.testing.assert_allclose(ours, normalize(each.to_numpy(), norm, axis=axis), rtol=1e-14)


def test_neighbours_agree_with_scikit_learn(values):
    from sklearn.neighbors import NearestNeighbors

    distances, others = NearestNeighbors(n_neighbors=4, metric="cosine").fit(values).kneighbors()
    expected = np.zeros((50, 50))
    np.put_along_axis(expected, others, 1 - distances, axis=1)
    ours = taa.neighbours(taa.from_numpy(values), 4).to_numpy()
    np.testing.assert_allclose(ours, expected, rtol=1e-12)


@pytest.mark.parametrize("scale", [5e-324, 1e-200, 1e200, 4e307])
def test_very_small_and_very_large_values_have_a_length(scale):
    a = taa.from_numpy(np.array([[3, -4], [0, 0]]) * scale)
    np.testing.assert_allclose(taa.normalize(a).to_numpy(), [[0.6, -0.8], [0, 0]])
    np.testing.assert_allclose(taa.normalize(a, norm="l1").to_numpy(), [[3 / 7, -4 / 7], [0, 0]])


@pytest.mark.parametrize(("shared", "size"), [(1, 2), (4, 5), (9, 10), (6, 8)])
def test_a_cosine_that_equals_the_minimum_is_kept_however_it_rounds(shared, size):
    texts = [" ".join(map(str, range(first, first + size))) for first in (0, size - shared)]
    near = taa.neighbours(taa.document_term_matrix(texts), 1, minimum=shared / size)
    assert shared / size <= near[0, 1] == pytest.approx(shared / size)


def test_more_copies_than_k_find_the_first_of_the_others_at_exactly_one():
    m = taa.document_term_matrix(["a b"] * 4 + ["a b c"])
    assert dict(taa.neighbours(m, 1, minimum=1).items()) == {
        (0, 1): 1,
        (1, 0): 1,
        (2, 0): 1,
        (3, 0): 1,
    }


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda m: taa.normalize(m, over="both"), taa.InvalidArgument, "over is"),
        (lambda m: taa.normalize(m.lazy(), norm="max"), taa.InvalidArgument, "'l1' or 'l2'"),
        (lambda m: taa.normalize([[1]]), taa.InvalidArgument, "normalize"),
        (lambda m: taa.neighbours(m.lazy(), -1), taa.InvalidArgument, "k must be"),
        (lambda m: taa.neighbours(m, 1, minimum=90), taa.InvalidArgument, "from -1 to 1"),
        (lambda m: taa.neighbours(m, 1, minimum=np.nan), taa.InvalidArgument, "minimum"),
        (
            lambda m: taa.neighbours(taa.apply(m, float, semiring=taa.MIN_PLUS), 1),
            taa.SemiringMismatch,
            "neighbours needs counts or weights",
        ),
        (
            lambda m: taa.neighbours(taa.reindex(m, rows=range(10**5)), 10**4),
            taa.TooLarge,
            "10,000 neighbours",
        ),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call(taa.document_term_matrix(["a b", "b"]))


@pytest.mark.parametrize("over", ["rows", "columns"])
def test_normalize_streams_and_neighbours_keeps_the_metadata(tmp_path, over):
    table = library()
    corpus = taa.Corpus(table, id="id", text="text")
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", table), id="id", text="text")

    def unit(source):
        return taa.normalize(taa.tfidf(taa.document_term_matrix(source)), over=over)

    assert "does not stream" not in taa.sum(unit(scan), over="rows").explain()
    with tiny_batches():
        assert_same_run(lambda source: taa.top_k(unit(source), 2, over="rows"), corpus, scan)
        assert_same_run(lambda source: taa.neighbours(unit(source), 2), corpus, scan)
    assert_same_keys(taa.neighbours(unit(corpus), 2).columns, corpus.ids)
