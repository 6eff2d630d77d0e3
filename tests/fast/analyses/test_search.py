"""Search by the inverted index gives what its operators give."""

import warnings
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
from paths import forced, paths, quick
from plan_support import tiny_batches
from taa._analyses import search

DOCUMENTS = [3, "d", ("a", 1), 0, "b", 17, "c"]
TERMS = ["x", "y", "z", ("x", "y")]
VALUES = {
    taa.REAL: st.sampled_from([0.1, 0.2, 0.3, -0.1, 1e16, 1.0]),
    taa.NATURAL: st.sampled_from([1, 2, 2**53 + 1]),
    taa.BOOLEAN: st.booleans(),
}


@st.composite
def weights(draw):
    semiring = draw(st.sampled_from(list(VALUES)))
    cell = st.tuples(st.sampled_from(DOCUMENTS), st.sampled_from(TERMS))
    cells = draw(st.dictionaries(cell, VALUES[semiring], min_size=6))
    rows = draw(st.permutations(DOCUMENTS))
    return taa.array(cells, rows=rows, columns=TERMS, semiring=semiring)


@quick
@given(
    weights(),
    st.lists(st.sampled_from([*TERMS, "absent"]), min_size=1, max_size=6),
    st.integers(0, 8),
    st.none() | st.lists(st.sampled_from([*DOCUMENTS, "other"])),
    paths,
)
def test_the_index_agrees_with_the_operators(weights, query, k, among, path):
    with warnings.catch_warnings(action="ignore"), forced(path):
        found = taa.search(weights, query, k, among=among)
        with patch.object(search, "by_index", return_value=None):
            expected = taa.search(weights, query, k, among=among)
    assert (found.schema, found.rows()) == (expected.schema, expected.rows())


def test_a_score_that_overflows_is_refused():
    weights = taa.array({(0, "x"): 1e308}, semiring=taa.REAL)
    with pytest.raises(taa.Overflow):
        taa.search(weights, "x x")


def test_among_keeps_the_scores_of_the_whole_corpus():
    weights = taa.bm25(taa.document_term_matrix(["oil", "oil oil price", "price", "oil price"]))
    everything = taa.search(weights, "oil price")
    chosen = taa.search(weights, "oil price", 2, among=[2, 0, 3])
    assert chosen.rows() == [row for row in everything.rows() if row[0] != 1][:2]


def test_among_that_shares_no_id_is_told():
    weights = taa.bm25(taa.document_term_matrix({1: "oil", 2: "price"}))
    with pytest.warns(taa.AlgebraWarning, match="None of the ids in among"):
        assert taa.search(weights, "oil", among=["1"]).is_empty()
    with pytest.raises(taa.InvalidArgument, match=r"\.ids"):
        taa.search(weights, "oil", among=taa.Corpus(["oil"]))


def test_among_streams_when_it_is_a_plan_of_the_same_scan(tmp_path):
    path = tmp_path / "news.csv"
    path.write_text("id,text,year\n" + "".join(f"d{n},{'oil ' * n}up,{n}\n" for n in range(9)))
    options = {"id": "id", "text": "text"}

    def best(corpus):
        weights = taa.bm25(taa.document_term_matrix(corpus))
        return taa.search(weights, "oil", 3, among=corpus.where("year < 6").ids)

    with tiny_batches(30):
        plan = best(taa.scan_corpus(path, **options))
        assert "each batch, keeps the documents that the result needs" in plan.explain()
        assert plan.collect().rows() == best(taa.read_corpus(path, **options)).rows()


@pytest.mark.parametrize(
    ("query", "column"), [("Congress?", "Congress"), ("a u.s. a", "u.s."), ("a s", "a s")]
)
@pytest.mark.filterwarnings("ignore:The tokenizer drops the signs")
def test_a_column_that_the_default_rule_misses_is_told(query, column):
    weights = taa.bm25(taa.document_term_matrix([["congress", "a", "u", "s"], [column]]))
    with pytest.warns(taa.AlgebraWarning, match=f"misses the column '{column}'"):
        assert taa.search(weights, query)["document"].to_list() == [0]
    with warnings.catch_warnings(action="error"):
        assert taa.search(weights, [column])["document"].to_list() == [1]
        assert taa.search(weights, "congress")["document"].to_list() == [0]


def test_a_query_is_split_by_the_tokenizer_that_the_weights_remember():
    corpus = taa.Corpus(["prices rose", "a rose", "pricing prices"])
    stems = taa.Tokenizer(stem="english")
    weights = taa.bm25(taa.document_term_matrix(corpus, tokenizer=stems))
    plan = taa.bm25(taa.document_term_matrix(corpus.lazy(), tokenizer=stems))
    assert taa.search(weights, "Priced")["document"].to_list() == [2, 0]
    assert taa.search(plan, "Priced").collect()["document"].to_list() == [2, 0]
    with pytest.warns(taa.AlgebraWarning, match="tokenizer"):
        taa.search(weights, "rose", tokenizer=taa.Tokenizer())


@pytest.mark.parametrize("stop_words", ["english", ["several"]])
def test_a_stop_word_does_not_find_the_words_that_share_its_stem(stop_words):
    options = {"tokenizer": taa.Tokenizer(stem="english"), "stop_words": stop_words}
    weights = taa.bm25(taa.document_term_matrix(["severe cold", "several storms"], **options))
    assert taa.search(weights, "several storms")["document"].to_list() == [1]
    with pytest.warns(taa.AlgebraWarning, match="only stop words"):
        assert taa.search(weights, "Several").is_empty()
    with pytest.warns(taa.AlgebraWarning, match="only stop words"):
        assert taa.search(weights.lazy(), "Several").collect().is_empty()
