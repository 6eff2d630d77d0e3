"""Arrays far too large to write out: these tests would never end if anything went dense."""

from importlib import import_module
from unittest.mock import patch

import pytest

import taa
from taa import UNIT

merging = import_module("taa._operators.merge")
HUGE = range(10**30)


def total(a):
    return taa.sum(a, over="both")[UNIT, UNIT]


def test_ones_cost_nothing_however_many():
    a = taa.ones(HUGE, HUGE, semiring=taa.RATIONAL)
    assert a.shape == (10**30, 10**30)
    assert a.nnz == total(a) == 10**60
    assert (a @ a + a * a)[7, 10**29] == 10**30 + 1
    assert taa.flatten(a)[UNIT, (10**29, 3)] == 1


def test_an_integer_total_past_64_bits_is_an_error():
    with pytest.raises(taa.Overflow):
        total(taa.ones(HUGE, [1]))


def test_a_few_cells_in_a_huge_box():
    a = taa.array({(10**25, 3): 2, (3, 10**25): 5}, rows=HUGE, columns=HUGE)
    assert dict((a @ a).items()) == {(3, 3): 10, (10**25, 10**25): 10}
    assert taa.kronecker(a, a)[(3, 10**25), (10**25, 3)] == 10
    assert taa.apply(a, lambda x: x + 1)[4, 4] == 1
    assert taa.filter(a, lambda x: x < 5).kept.size == 10**60 - 1
    assert (3, 10**25) not in taa.filter(a, lambda x: x < 5).kept


def test_a_shift_by_a_huge_distance():
    a = taa.array({("t", 10**25): 2}, columns=range(1, 10**30))
    assert dict(taa.left_shift(a, 10**25 - 1).items()) == {("t", 1): 2}


def test_padding_ones_to_a_huge_box():
    a = taa.reindex(taa.ones([1, 2], [1, 2]), columns=HUGE)
    assert (a.nnz, a[1, 2], a[1, 3]) == (4, 1, 0)
    b = taa.reindex(taa.ones([1], HUGE), columns=taa.ones([1], HUGE).columns | ["new"])
    assert (b[1, 5], b[1, "new"]) == (1, 0)


def test_ranks_among_a_trillion_pairs_follow_canonical_order():
    keys = range(10**6)
    a = taa.flatten(
        taa.array({(0, 0): 1, (5, 5): -1}, rows=keys, columns=keys, semiring=taa.INTEGER)
    )
    ranks = taa.sort(a, over="columns")
    assert [ranks[UNIT, key] for key in [(5, 5), (0, 1), (1, 0), (0, 0)]] == [
        1,
        2,
        10**6 + 1,
        10**12,
    ]
    assert list(taa.top_k(a, 2, over="columns").kept) == [(UNIT, (0, 0)), (UNIT, (0, 1))]


def test_top_k_among_more_keys_than_int64_counts():
    a = taa.array({(1, 10**25): 2, (1, 0): -1}, columns=HUGE, semiring=taa.INTEGER)
    assert list(taa.top_k(a, 3, over="columns").kept) == [(1, 10**25), (1, 1), (1, 2)]


def test_an_indicator_of_many_ranks_stays_a_view():
    ranks = taa.sort(taa.zeros(range(10**9), range(10)), over="columns")
    top = taa.apply(ranks, lambda rank: rank > 7)
    assert (top.nnz, top[5, 7], top[5, 6]) == (3 * 10**9, 1, 0)


def test_merging_several_lazy_arrays_lists_no_keys():
    size = 4 * 10**6
    merged = taa.merge(*(taa.zeros([i], range(i * size, (i + 1) * size)) for i in range(4)))
    assert merged.shape == (4, 4 * size)
    assert not merged.columns._in_memory


def test_the_unions_of_many_documents_merge_without_comparing_each_two():
    indexes = [taa.tokenize(document, "a b c d e") for document in range(10)]
    unions = [taa.union(n, taa.left_shift(n)) for n in indexes]
    with (
        taa.configure(max_listed_keys=50),
        patch("taa._keys.set_operations.common_size", side_effect=AssertionError),
        patch.object(merging, "common_size", side_effect=AssertionError),
    ):
        merged = taa.merge(*unions)
    n = taa.merge(*indexes)
    assert list(merged.items()) == list(taa.union(n, taa.left_shift(n)).items())
    with taa.configure(max_listed_keys=50), pytest.raises(taa.Overlap):
        taa.merge(*unions, taa.union(indexes[3], indexes[3]))


def test_phrases_are_looked_up_without_naming_the_documents():
    n = taa.term_index(taa.Corpus({"z": "a b c a b", "empty": "?", "y": "c"}))
    bigrams = taa.union(n, taa.left_shift(n))
    for index in (bigrams, taa.merge(n, bigrams)):
        pairs = taa.sum(index, over="columns").T
        with taa.configure(max_listed_keys=3):
            counts = taa.unflatten(pairs, columns=[("a", "b")])
        assert (list(counts.rows), counts.to_numpy().tolist()) == (["z", "y"], [[2], [0]])


def test_sorts_are_compared_without_being_written_out():
    a = taa.array({(1, 3): 1, (8, 2): 1}, rows=range(9), columns=range(9))
    shuffled = taa.extract(a, rows=range(8, -1, -1), columns=range(8, -1, -1))
    changed = a * taa.array({(1, 3): 1}, rows=a.rows, columns=a.columns)
    with taa.configure(max_dense_cells=10):
        for over in ("rows", "columns"):
            assert taa.sort(a, over=over) == taa.sort(shuffled, over=over)
        assert taa.sort(a, over="columns") != taa.sort(changed, over="columns")


@pytest.mark.parametrize("size", [2**31 + 1, 2**53 + 1, 2**62 + 1, 2**63, 2**64 + 1])
def test_the_last_keys_are_told_apart_at_each_machine_width(size):
    keys, (x, y) = range(size), (size - 2, size - 1)
    cells = {(y, x): 3, (x, y): 5, (0, y): 7}
    a = taa.array(cells, rows=keys, columns=keys)
    assert (a[y, x], a[y, y], a[x, x]) == (3, 0, 0)
    assert dict((a @ a).items()) == {(y, y): 15, (x, x): 15, (0, x): 21}
    assert dict(taa.unflatten(taa.flatten(a)).items()) == cells
    assert dict(taa.reindex(a, rows=range(-1, size), columns=a.columns | ["z"]).items()) == cells
    assert list(taa.top_k(taa.extract(a, rows=[x]), 2, over="columns").kept) == [(x, y), (x, 0)]


def test_five_word_keys_past_64_bits_do_not_wrap():
    words = [f"w{number}" for number in range(60_000)]
    n = chain = taa.tokenize("d", " ".join(words))
    for distance in range(1, 5):
        chain = taa.union(chain, taa.left_shift(n, distance))
    assert chain.shape == (60_000**5, 60_000)
    last = (((("w59995", "w59996"), "w59997"), "w59998"), "w59999")
    assert chain[("d", last), 59_996] == 1
    assert chain.nnz == 59_996
    counts = taa.unflatten(taa.sum(chain, over="columns").T, rows=["d"], columns=[last, "w1"])
    assert counts.to_numpy().tolist() == [[1, 0]]
    assert taa.merge(n, chain).shape[0] == 60_000**5 + 60_000


@pytest.mark.parametrize(
    ("work", "setting"),
    [
        (lambda a: a.to_numpy(), "max_dense_cells"),
        (lambda a: a.to_scipy(), "max_dense_cells"),
        (lambda a: taa.rename(a, rows=str), "max_listed_keys"),
        (lambda a: taa.merge(a, taa.ones(["x"], ["y"])), "max_dense_cells"),
        (lambda a: taa.filter(taa.sort(a, over="rows"), bool), "max_listed_keys"),
        (lambda a: taa.kronecker(a, taa.array({(1, 1): 2, (2, 2): 3})), "max_dense_cells"),
    ],
)
def test_what_must_be_dense_is_refused_with_the_way_to_raise_the_limit(work, setting):
    with pytest.raises(taa.TooLarge, match=rf"needs [\d,]+ .*\n.*configure\({setting}="):
        work(taa.ones(range(10**9), range(10**9)))


def test_a_product_that_outgrows_the_limit_is_refused_and_one_that_does_not_is_not():
    column = taa.array({(row, 0): 1 for row in range(20)})
    # The quick bound for this product is 400 cells, but only 200 are touched.
    bands = taa.array({(row, (row % 2, copy)): 1 for row in range(20) for copy in "ab"})
    with taa.configure(max_dense_cells=250):
        assert (bands @ bands.T).nnz == 200
        with pytest.raises(taa.TooLarge, match="This product"):
            column @ column.T
    assert (column @ column.T).nnz == 400


def test_len_stops_where_size_does_not():
    with pytest.raises(taa.TooLarge, match=r"\.size"):
        len(taa.ones(HUGE, [1]).rows)


def test_keys_nest_at_most_32_deep():
    key = "leaf"
    for _ in range(32):
        key = (key,)
    a = taa.array({(key, 1): 1})
    assert a[key, 1] == 1
    for deeper in (lambda: taa.array({((key,), 1): 1}), lambda: taa.flatten(a)):
        with pytest.raises(taa.TooLarge, match="32 tuples deep"):
            deeper()


def test_a_merge_of_many_arrays_compares_only_those_that_share_a_key():
    pieces = [taa.array({(row, column): 1}) for row in range(200) for column in "ab"]
    with patch.object(merging, "common_size", wraps=merging.common_size) as comparisons:
        assert taa.merge(*pieces) == taa.ones(range(200), ["a", "b"])
    assert comparisons.call_count == 2 * 200
    with pytest.raises(taa.Overlap, match=r"\(7, 'b'\)"):
        taa.merge(*pieces, taa.zeros([7], ["b", "c"]))


def test_a_union_of_dense_arrays_is_refused_before_its_pairs_are_counted():
    dense = taa.ones([("d", term) for term in range(5_000)], range(10_000))
    with pytest.raises(taa.TooLarge, match="two dense arrays needs 250,000,000,000 cells"):
        taa.union(dense, dense)
