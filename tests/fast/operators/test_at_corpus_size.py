"""The plain operators on the whole demo corpus, with no loop over documents."""

from collections import Counter
from importlib.resources import files

import pytest

import taa
from taa import UNIT


@pytest.fixture(scope="module")
def corpus():
    return taa.read_corpus(files("taa") / "data/sotu/passages.csv.gz", id="id", text="content")


@pytest.fixture(autouse=True)
def nothing_goes_dense():
    with taa.configure(max_dense_cells=2_000_000, max_listed_keys=2_000_000):
        yield


def counts(index, corpus):
    occurring = taa.filter(taa.sum(index, over="columns").T, lambda x: x > 0)
    return taa.unflatten(occurring, rows=corpus.ids)


def test_example_3_with_the_plain_operators_is_the_fused_matrix(corpus):
    n = taa.term_index(corpus)
    plain = taa.merge(counts(n, corpus), counts(taa.union(n, taa.left_shift(n)), corpus))
    assert (plain.shape, plain.nnz) == ((1_700, 168_800), 655_148)
    assert plain == taa.document_term_matrix(corpus, ngram_range=(1, 2))


def test_a_five_word_chain_counts_the_windows(corpus):
    n = chain = taa.term_index(corpus)
    for distance in range(1, 5):
        chain = taa.union(chain, taa.left_shift(n, distance))
    assert chain.nnz == 431_200 - 4 * 1_700
    top = taa.sum(taa.top_terms(counts(chain, corpus), 1), over="rows")
    words = (taa.Tokenizer()(corpus.text(id)) for id in corpus.ids)
    windows = Counter(tuple(text[i : i + 5]) for text in words for i in range(len(text) - 4))
    [((a, b, c, d, e), count)] = windows.most_common(1)
    assert dict(top.items()) == {(UNIT, ((((a, b), c), d), e)): count}


def test_mean_centring_stays_a_view(corpus):
    m = taa.apply(taa.document_term_matrix(corpus, ngram_range=(1, 2)), float, semiring=taa.REAL)
    centred = taa.expand(taa.add, taa.apply(taa.sum(m, over="rows"), lambda x: -x / 1_700), m)
    first = next(iter(corpus.ids))
    assert centred[first, "the"] == pytest.approx(m[first, "the"] - 23_845 / 1_700)
    assert centred[first, ("cold", "war")] < 0
    assert abs(taa.sum(centred, over="rows").to_numpy()).max() < 1e-8
    lengths = taa.sum(m, over="columns").to_numpy()
    assert taa.sum(centred, over="columns").to_numpy() == pytest.approx(lengths - lengths.mean())
    variances = taa.sum(centred * centred, over="rows")
    column = taa.extract(m, columns=["the"]).to_numpy()
    assert variances[UNIT, "the"] == pytest.approx(column.var() * 1_700)


def test_top_three_terms_by_sort_and_filter(corpus):
    m = taa.document_term_matrix(corpus)
    top = taa.filter(taa.sort(m, over="columns"), lambda rank: rank > m.shape[1] - 3)
    expected = set()
    for id in corpus.ids:
        ranked = sorted((n, word) for word, n in Counter(taa.Tokenizer()(corpus.text(id))).items())
        expected |= {(id, word) for _, word in ranked[-3:]}
    assert set(top.kept) == expected


def test_the_pairs_of_a_union_are_ranked_without_listing_them(corpus):
    n = taa.term_index(corpus)
    bigrams = taa.union(n, taa.left_shift(n))
    pairs = taa.sum(bigrams, over="columns").T
    [best] = taa.top_terms(pairs, 1).columns
    most = taa.document_term_matrix(corpus, ngram_range=(2, 2)).to_scipy().max()
    assert pairs[UNIT, best] == most
    assert pairs[UNIT, best] == taa.top_k(pairs, 1, over="columns").to_numpy().item()
    ranks = taa.sort(pairs, over="columns")
    assert ranks[UNIT, best] > pairs.shape[1] - taa.filter(pairs, lambda x: x == most).nnz
    both = taa.sum(taa.merge(n, bigrams), over="columns").T
    assert taa.top_terms(both, 1).to_numpy() == taa.document_term_matrix(corpus).to_scipy().max()


def test_what_follows_centring_and_sorting_stays_small(corpus):
    counts = taa.document_term_matrix(corpus)
    m = taa.apply(counts, float, semiring=taa.REAL)
    centred = taa.expand(taa.add, taa.apply(taa.sum(m, over="rows"), lambda x: -x / 1_700), m)
    first = next(iter(corpus.ids))
    row = taa.extract(centred, rows=[first]).to_numpy()[0]
    with taa.configure(max_dense_cells=100_000):
        top = taa.top_k(centred, 3, over="columns")
        assert [top[cell] for cell in list(top.kept)[:3]] == sorted(row)[:-4:-1]
        rank = taa.sort(centred, over="rows")[first, "the"]
        assert rank == taa.sort(counts, over="rows")[first, "the"]
        ranks = taa.sort(counts, over="columns")
        assert (ranks * counts)[first, "the"] == ranks[first, "the"] * counts[first, "the"]
        assert taa.extract(ranks, rows=corpus.ids - [first]).shape[0] == 1_699
    with taa.configure(max_dense_cells=10**8), pytest.raises(taa.TooLarge, match="background"):
        centred @ centred.T
