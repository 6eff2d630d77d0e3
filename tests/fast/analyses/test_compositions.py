"""Each analysis against a plain definition on lists of words, and against peers."""

import random
import warnings
from collections import Counter
from itertools import pairwise
from math import exp, log
from pathlib import Path

import numpy as np
import pytest

import taa
import taa_conformance as tc
import taa_reference
from taa_reference.figures import figure_2

SEEDS = range(8)


def drawn(seed, documents=7, longest=14):
    """Lists of words of very different frequencies, one of them empty."""
    draw = random.Random(seed)
    weights = [8, 5, 3, 2, 1, 1, 1, 1]
    return [[]] + [
        draw.choices("abcdefgh", weights, k=draw.randint(1, longest)) for _ in range(documents - 1)
    ]


@pytest.fixture(scope="module")
def sotu():
    path = Path(taa.__file__).parent / "data" / "sotu" / "passages.csv.gz"
    return taa.read_corpus(path, id="id", text="content")


@pytest.fixture(autouse=True)
def empty_documents_are_expected():
    warnings.filterwarnings("ignore", "Empty text")


@pytest.mark.filterwarnings("ignore:.* tie for the last")
@pytest.mark.parametrize("seed", range(4))
def test_example_four_is_the_references(seed):
    m = taa.document_term_matrix(drawn(seed))
    counts = taa_reference.array(dict(m.items()), rows=list(m.rows), columns=list(m.columns))
    found = taa.informative_terms(m, 3, by="idf")
    tc.assert_same(found, figure_2(taa_reference, counts, 3), ordered=True, tolerance=1e-12)


def test_example_four_warns_only_if_the_cut_falls_in_a_tie():
    m = taa.document_term_matrix(["a b c", "c"])
    with pytest.warns(taa.AlgebraWarning, match="2 terms tie for the last 1 place: each is in 1"):
        assert list(taa.informative_terms(m, 1, by="idf").columns) == ["a"]
    with warnings.catch_warnings(action="error"):
        assert taa.informative_terms(m, 2, by="idf").shape == (2, 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_burstiness_is_its_definition(seed):
    documents = drawn(seed)
    counts = Counter(word for words in documents for word in words)

    def score(word):
        df, n = sum(word in words for words in documents), len(documents)
        return log(df) * (log(n / df) + log(1 - exp(-counts[word] / n)))

    m = taa.document_term_matrix(documents)
    best = sorted(counts, key=lambda word: (-score(word), word))[:4]
    found = taa.informative_terms(m, 4)
    assert list(found.columns) == best
    assert found == taa.extract(taa.tfidf(m), columns=best)


def test_tfidf_is_scikit_learns_less_the_one_that_it_adds_to_idf(sotu):
    from sklearn.feature_extraction.text import TfidfVectorizer

    peer = TfidfVectorizer(analyzer=taa.Tokenizer(), norm=None, smooth_idf=False)
    expected = peer.fit_transform(map(sotu.text, sotu.ids))
    m = taa.document_term_matrix(sotu)
    assert list(m.columns) == peer.get_feature_names_out().tolist()
    assert abs(taa.tfidf(m).to_scipy() + m.to_scipy() - expected).max() < 1e-12


@pytest.mark.parametrize(("k1", "b"), [(1.2, 0.75), (0, 0.5), (2, 0), (2, 1)])
@pytest.mark.parametrize("seed", range(3))
def test_bm25_is_its_definition(seed, k1, b):
    documents = drawn(seed)
    mean, expected = sum(map(len, documents)) / len(documents), {}
    for at, words in enumerate(documents):
        for word, tf in Counter(words).items():
            df = sum(word in others for others in documents)
            idf = log(1 + (len(documents) - df + 0.5) / (df + 0.5))
            expected[at, word] = idf * tf / (tf + k1 * (1 - b + b * len(words) / mean))
    found = taa.bm25(taa.document_term_matrix(documents), k1=k1, b=b)
    assert dict(found.items()) == pytest.approx(expected, rel=1e-12)


def test_search_scores_as_bm25s_does(sotu):
    import bm25s

    split, weights = taa.Tokenizer(), taa.bm25(taa.document_term_matrix(sotu))
    peer = bm25s.BM25(method="lucene", k1=1.2, b=0.75, dtype="float64", backend="numpy")
    peer.index([split(sotu.text(id)) for id in sotu.ids], show_progress=False)
    for query in ("moon space program", "The tax, the tax!"):
        scores = zip(sotu.ids, peer.get_scores(split(query)), strict=True)
        found = taa.search(weights, query, len(sotu))
        assert dict(found.select("document", "score").rows()) == pytest.approx(
            {id: score for id, score in scores if score}, rel=1e-6
        )
        assert found["score"].is_sorted(descending=True)
        assert (found["document"].str.head(4) == found["date"].dt.strftime("%Y")).all()


def test_search_breaks_ties_by_key_and_names_unknown_terms():
    weights = taa.bm25(taa.document_term_matrix({"z": "a b", (1,): "a b", "y": "a b", "x": "c"}))
    with pytest.warns(taa.AlgebraWarning, match="no column for 'moon'"):
        assert taa.search(weights, "A moon")["document"].to_list() == ["y", "z", (1,)]
    with pytest.warns(taa.AlgebraWarning, match="no column"):
        assert taa.search(weights, [("a", "b")]).shape == (0, 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_concordance_has_every_occurrence_in_order(seed):
    documents = drawn(seed)
    expected = [
        (
            number,
            at + 1,
            " ".join([*words[:at], ""])[-4:],
            "a a",
            " ".join(["", *words[at + 2 :]])[:4],
        )
        for number, words in enumerate(documents)
        for at, pair in enumerate(pairwise(words))
        if pair == ("a", "a")
    ]
    assert taa.concordance(list(map(" ".join, documents)), "A a", width=4).rows() == expected


def test_a_concordance_shows_the_text_as_written(sotu):
    found = taa.concordance(["In the U.\n\tS., us."], ["u.s.", "US"], width=3)
    assert found.rows() == [(0, 3, "he ", "U. S", "., "), (0, 5, "., ", "us", ".")]
    assert taa.concordance(sotu, "axis of evil")["president"].to_list() == ["George W. Bush"]
    assert taa.concordance(sotu, "Axis of Evil", match_case=True).shape == (0, 10)


@pytest.mark.parametrize("window", [1, 3, 10**9])
@pytest.mark.parametrize("seed", range(4))
def test_cooccurrence_is_its_definition(seed, window):
    documents = drawn(seed)
    counts = Counter(word for words in documents for word in words)
    kept = {word for word in counts if counts[word] >= 3 and word != "b"}
    expected = Counter(
        (one, other)
        for words in documents
        for i, one in enumerate(words)
        for j, other in enumerate(words)
        if 0 < abs(i - j) <= window and {one, other} <= kept
    )
    found = taa.cooccurrence(documents, window=window, min_count=3, stop_words=["b"])
    assert list(found.rows) == list(found.columns) == sorted(kept)
    assert dict(found.items()) == expected


@pytest.mark.parametrize("smoothing", [1, 0.75])
@pytest.mark.parametrize("seed", range(4))
def test_ppmi_is_its_definition(seed, smoothing):
    m = taa.document_term_matrix(drawn(seed))
    counts = m.to_numpy()
    contexts = counts.sum(axis=0) ** smoothing / (counts.sum(axis=0) ** smoothing).sum()
    expected = np.zeros(m.shape)
    for i, j in zip(*counts.nonzero(), strict=True):
        expected[i, j] = max(0, log(counts[i, j] / counts[i].sum() / contexts[j]))
    assert taa.ppmi(m, smoothing=smoothing).to_numpy() == pytest.approx(expected)


def test_independent_counts_have_no_ppmi():
    assert taa.ppmi(taa.from_numpy(np.outer([3, 7, 11, 49], [1, 13, 5, 17]))).nnz == 0


@pytest.mark.parametrize("seed", range(4))
def test_collocations_have_the_g_test_of_their_tables(seed):
    from scipy.stats import chi2_contingency

    documents, expected = drawn(seed, 20), {}
    pairs = [pair for words in documents for pair in pairwise(words)]
    for (first, second), count in Counter(pairs).items():
        table = np.zeros((2, 2))
        for one, other in pairs:
            table[int(one != first), int(other != second)] += 1
        test = chi2_contingency(table, correction=False, lambda_="log-likelihood")
        if count >= 2 and count > test.expected_freq[0, 0] and "b" not in (first, second):
            expected[first, second] = pytest.approx(
                (count, log(count / test.expected_freq[0, 0]), test[0])
            )
    found = taa.collocations(documents, min_count=2, stop_words=["b"])
    assert expected
    assert {row[:2]: row[2:] for row in found.rows()} == expected
    assert found["log_likelihood"].is_sorted(descending=True)


@pytest.mark.parametrize("dimensions", [3, 15])
def test_word_vectors_are_the_truncated_svd_and_repeat(dimensions):
    dense = np.random.default_rng(0).poisson(0.5, (30, 20))
    left, values, _ = np.linalg.svd(dense)
    found = taa.word_vectors(taa.from_numpy(dense), dimensions, seed=1)
    expected = left[:, :dimensions] * np.sqrt(values[:dimensions])
    assert np.abs(found.to_numpy()) == pytest.approx(np.abs(expected), abs=1e-9)
    assert found == taa.word_vectors(taa.from_numpy(dense), dimensions, seed=1)
    other = taa.word_vectors(taa.from_numpy(dense), dimensions, seed=2)
    assert other.to_numpy() == pytest.approx(found.to_numpy(), abs=1e-9)


def test_word_vectors_invent_no_dimension_and_no_direction():
    dense = np.outer([1, 0, *range(2, 12)], range(12))
    with pytest.warns(taa.AlgebraWarning, match="1 dimension, not the 3"):
        vectors = taa.word_vectors(taa.from_numpy(dense), 3)
    assert 1 not in taa.nearest(vectors, 0, 20)["key"]
    with pytest.raises(taa.InvalidArgument, match="is zero"):
        taa.nearest(vectors, 1)


def test_nearest_rows_come_by_cosine():
    vectors = taa.from_numpy([[1, 0], [-2, 0], [3, 4], [9, 0], [0, 5]], rows=list("abcde"))
    found = taa.nearest(vectors, "a", 9)
    assert found["key"].to_list() == ["d", "c", "e", "b"]
    assert found["cosine"].to_list() == pytest.approx([1, 0.6, 0, -1])


def test_results_on_real_speeches_make_sense(sotu):
    best = set(taa.informative_terms(taa.document_term_matrix(sotu), 50).columns)
    assert best > {"tax", "energy", "iraq", "soviet"}
    assert not best & {"the", "of", "and", "megan"}
    assert taa.collocations(sotu).row(0)[:2] == ("united", "states")
    counts = taa.cooccurrence(sotu, min_count=40, stop_words="english")
    vectors = taa.word_vectors(taa.ppmi(counts, smoothing=0.75), 30)
    assert "afghanistan" in taa.nearest(vectors, "iraq")["key"]
    assert "students" in taa.nearest(vectors, "school")["key"]


@pytest.mark.parametrize("texts", [[], [""], ["one"]])
def test_a_corpus_with_nothing_to_find_gives_empty_results(texts):
    m = taa.document_term_matrix(texts)
    assert taa.bm25(m).shape == taa.informative_terms(m).shape == m.shape
    assert taa.ppmi(taa.cooccurrence(texts)).nnz == 0
    assert taa.collocations(texts).shape == taa.concordance(texts, "two").shape == (0, 5)


ONES = taa.ones([0], ["a"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: taa.bm25(ONES, b=1.5), "b must be a number, from 0 to 1"),
        (lambda: taa.bm25(ONES, k1=float("nan")), "k1 must be a number"),
        (lambda: taa.bm25(taa.from_numpy([[-1]])), "negative value"),
        (lambda: taa.ppmi(taa.ones([0], [0], semiring=taa.MIN_PLUS)), "needs counts"),
        (lambda: taa.informative_terms(ONES, by="df"), "by is 'burstiness' or 'idf'"),
        (lambda: taa.search(ONES, "?!"), "some term"),
        (lambda: taa.concordance(["a"], "?!"), "no token"),
        (lambda: taa.cooccurrence(["a"], window=0), "window must be"),
        (lambda: taa.word_vectors(taa.zeros([0], [0])), "not zero"),
        (lambda: taa.nearest(ONES, "moon"), "'moon' is not a row"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(taa.AlgebraError, match=message):
        call()
