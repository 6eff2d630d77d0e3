"""Paths that only a size selects, and that the suite's tiny cases do not reach by themselves."""

import numpy as np
import pytest

import taa
from taa._arrays import array
from taa._kernels.algebra.product import SORT_UP_TO
from taa._keys import blocks, set_operations
from taa._keys.numbering import number_codes


def test_a_product_orders_the_columns_of_short_and_long_rows():
    """The limit is compiled into the kernel, so it is the rows that lie on both sides of it.

    Only a product more than 8,192 columns wide sorts by insertion at all.
    """
    width, lengths = 9000, [1, 2, SORT_UP_TO - 1, SORT_UP_TO, SORT_UP_TO + 1, 3 * SORT_UP_TO, 2]
    dice = np.random.default_rng(0)
    images = dice.permutation(width).tolist()
    cells = {
        (row, inner): inner + 1
        for row, length in enumerate(lengths)
        for inner in dice.choice(4 * SORT_UP_TO, length, replace=False).tolist()
    }
    shuffle = taa.identity(range(width), range(width), dict(enumerate(images)))
    product = taa.array(cells, columns=range(width)) @ shuffle
    expected = sorted(((row, images[inner]), value) for (row, inner), value in cells.items())
    assert list(product.items()) == expected


@pytest.mark.parametrize(("limit", "are_listed"), [(0, False), (500, True)])
def test_many_lazy_key_sets_are_merged_by_listing_or_by_structure(monkeypatch, limit, are_listed):
    monkeypatch.setattr(set_operations, "KEYS_PER_COMPARISON", limit)
    spans = [range(4, 7), range(2), range(5, 9), range(1, 3), range(20, 22)]
    parts = [taa.ones(span, [number]) for number, span in enumerate(spans)]
    assert set_operations.are_best_listed([part.rows for part in parts]) == are_listed
    merged = taa.merge(*parts)
    assert list(merged.rows) == [4, 5, 6, 0, 1, 7, 8, 2, 20, 21]
    assert {cell for cell, _ in merged.items()} == {
        (row, number) for number, span in enumerate(spans) for row in span
    }
    with pytest.raises(taa.Overlap, match=r"\(8, 2\)"):
        taa.merge(*parts, taa.ones(range(8, 10), [2]))


@pytest.mark.parametrize("size", [1, 2, 5, 6])
def test_items_do_not_depend_on_where_their_chunks_end(monkeypatch, size):
    monkeypatch.setattr(array, "CELLS_PER_CHUNK", size)
    cells = {("a", 1): 1, ("a", 2): 2, ("a", 3): 3, ("b", 2): 4, ("c", 3): 5}
    assert list(taa.array(cells).items()) == list(cells.items())


@pytest.mark.parametrize("bound", [50, 2**62])
@pytest.mark.parametrize("block_length", [7, 300, 10**6])
def test_codes_are_numbered_as_they_first_appear(monkeypatch, block_length, bound):
    """There are more codes than the kernel reads ahead, in one bucket or in many."""
    monkeypatch.setattr(blocks, "BLOCK_LENGTH", block_length)
    dice, seen = np.random.default_rng(0), {}
    codes = dice.choice([0, *dice.integers(bound, size=400)], 1000)
    numbers, firsts = number_codes(codes, bound)
    assert numbers.tolist() == [seen.setdefault(code, len(seen)) for code in codes.tolist()]
    assert firsts.tolist() == [codes.tolist().index(code) for code in seen]
