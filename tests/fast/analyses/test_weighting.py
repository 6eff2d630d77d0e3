from math import log

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.feature_extraction.text import TfidfTransformer

import taa
import taa_reference
from taa_reference.figures import figure_2


@st.composite
def count_tables(draw):
    rows = draw(st.lists(st.sampled_from([0, 1, "d", ("d", 1)]), unique=True))
    columns = draw(st.lists(st.sampled_from(["a", "b", "c", ("a", "b")]), unique=True))
    counts = st.sampled_from([0, 0, 1, 2, 2**31])
    return {(row, column): draw(counts) for row in rows for column in columns}, rows, columns


@settings(max_examples=60, deadline=None, derandomize=True)
@given(count_tables())
@pytest.mark.parametrize("semiring", [taa.NATURAL, taa.INTEGER], ids=["fused", "composed"])
def test_tfidf_is_figure_2_with_every_term_kept(semiring, table):
    cells, rows, columns = table
    expected = figure_2(taa_reference, taa_reference.array(cells, rows=rows, columns=columns))
    found = taa.tfidf(taa.array(cells, rows=rows, columns=columns, semiring=semiring))
    assert (list(found.rows), list(found.columns)) == (list(expected.rows), list(expected.columns))
    assert {cell: found[cell] for cell in expected.cells} == expected.cells


def test_idf_is_zero_for_a_term_in_both_documents_and_ln_2_for_a_term_in_one():
    weights = taa.idf(taa.document_term_matrix(["sunny day", "day day"]))
    assert (weights[taa.UNIT, "day"], weights[taa.UNIT, "sunny"]) == (0, log(2))


def test_empty_documents_count_and_absent_terms_are_dropped():
    weights = taa.idf(taa.array({(0, "a"): 4}, rows=range(3), columns=["a", "b"]))
    assert list(weights.items()) == [((taa.UNIT, "a"), log(3))]
    assert list(weights.columns) == ["a"]


def test_tfidf_is_scikit_learns_without_its_added_one():
    m = taa.document_term_matrix(["a a b", "b c", "", "c c c d"])
    peer = TfidfTransformer(norm=None, smooth_idf=False).fit_transform(m.to_scipy())
    assert taa.tfidf(m).to_numpy() == pytest.approx((peer - m.to_scipy()).toarray())


def test_tropical_values_are_no_counts():
    with pytest.raises(taa.SemiringMismatch, match="tfidf needs counts"):
        taa.tfidf(taa.ones([0], ["a"], semiring=taa.MIN_PLUS))
