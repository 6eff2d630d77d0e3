"""Cuts work on long vectors into blocks that fit the processor's cache, and runs them on threads.

A segment is a run of elements that belong together, such as a row's cells or a document's tokens.
Segment i lies from `starts[i]` up to `starts[i + 1]`.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from taa._base.sharing import for_each
from taa._keys.positions import Indices, owners, pack, sort_with_order

Result = TypeVar("Result")

BLOCK_LENGTH = 1 << 16  # tests lower it


def _each(function: Callable[[int, int], Result], cuts: list[int], work: int) -> list[Result]:
    return for_each(lambda block: function(*block), pairwise(cuts), work)


def cuts_of(count: int) -> list[int]:
    """The index at which each block of `count` elements starts, followed by `count`."""
    return [0, *range(BLOCK_LENGTH, count, BLOCK_LENGTH), count]


def over_elements(function: Callable[[int, int], Result], count: int) -> list[Result]:
    """`function(start, stop)` for each block of `count` elements. There is at least one block."""
    return _each(function, cuts_of(count), count)


def over_segments(function: Callable[[int, int], Result], starts: Indices) -> list[Result]:
    """`function(first, last)` for each block of whole segments. There is at least one block."""
    if starts[-1] <= BLOCK_LENGTH:
        return [function(0, len(starts) - 1)]
    inner = np.unique(np.searchsorted(starts, np.arange(BLOCK_LENGTH, starts[-1], BLOCK_LENGTH)))
    cuts = [0, *inner[inner < len(starts) - 1].tolist(), len(starts) - 1]
    return _each(function, cuts, int(starts[-1]))


def sort_segments(starts: Indices, values: Indices, bound: int) -> tuple[Indices, Indices]:
    """Sort each segment of a block stably. The values lie below `bound`.

    Gives the sorted codes `segment * bound + value`, and the order that sorts them. Segments and
    indices are counted from the start of the block.
    """
    count = len(starts) - 1
    codes = pack(owners(starts), values[starts[0] : starts[-1]], count, bound)
    return sort_with_order(codes, count * bound)


def sorted_within(
    starts: Indices, keys: Indices, bound: int, values: NDArray[Any]
) -> tuple[Indices, NDArray[Any]]:
    """The keys, which lie in [0, bound), and their values, with each segment stably sorted."""
    new_keys, new_values = np.empty_like(keys), np.empty_like(values)

    def sort(first: int, last: int) -> None:
        order = sort_segments(starts[first : last + 1], keys, bound)[1]
        part = slice(starts[first], starts[last])
        new_keys[part], new_values[part] = keys[part][order], values[part][order]

    over_segments(sort, starts)
    return new_keys, new_values
