"""Cuts a job on long vectors into blocks that fit the processor's cache, and shares them out."""

from collections.abc import Callable
from itertools import chain, pairwise
from typing import TypeVar

import numpy as np

from taa._base.threads import in_parallel, threads_for
from taa._keys.positions import Indices, owners, pack, sort_with_order

Result = TypeVar("Result")

BLOCK_LENGTH = 1 << 16  # tests lower it


def _each(function: Callable[[int, int], Result], cuts: list[int], work: int) -> list[Result]:
    blocks, threads = list(pairwise(cuts)), threads_for(work)
    shares = [
        blocks[len(blocks) * i // threads : len(blocks) * (i + 1) // threads]
        for i in range(threads)
    ]
    results = in_parallel(lambda share: [function(*block) for block in share], shares)
    return list(chain.from_iterable(results))


def over_elements(function: Callable[[int, int], Result], count: int) -> list[Result]:
    """`function(start, stop)` for each block of `count` elements. There is at least one block."""
    return _each(function, [0, *range(BLOCK_LENGTH, count, BLOCK_LENGTH), count], count)


def over_segments(function: Callable[[int, int], Result], starts: Indices) -> list[Result]:
    """`function(first, last)` for each block of whole segments. There is at least one block."""
    inner = np.unique(np.searchsorted(starts, np.arange(BLOCK_LENGTH, starts[-1], BLOCK_LENGTH)))
    cuts = [0, *inner[inner < len(starts) - 1].tolist(), len(starts) - 1]
    return _each(function, cuts, int(starts[-1]))


def sort_segments(starts: Indices, values: Indices, bound: int) -> tuple[Indices, Indices]:
    """Stably sorts each segment of a block. Gives sorted (segment, value) codes, and the order."""
    count = len(starts) - 1
    codes = pack(owners(starts), values[starts[0] : starts[-1]], count, bound)
    return sort_with_order(codes, count * bound)


def order_within(starts: Indices, values: Indices, bound: int) -> Indices:
    """The stable order that sorts each segment of values in [0, bound)."""
    order = np.empty(len(values), dtype=np.int64)

    def sort(first: int, last: int) -> None:
        local = sort_segments(starts[first : last + 1], values, bound)[1]
        np.add(local, starts[first], out=order[starts[first] : starts[last]])

    over_segments(sort, starts)
    return order
