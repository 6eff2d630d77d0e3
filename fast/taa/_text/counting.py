"""Counts how often each document has each column, by sorting a block of documents at a time."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text.batches import even_cuts
from taa._text.sharing import for_each

# Tests lower these, to force many blocks and wide sort keys.
BLOCK_SIZE = 1 << 16
NARROW_BITS = 31


def count(
    columns: NDArray[np.int32], offsets: NDArray[np.int64], column_count: int
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int64]]:
    """Compressed rows of counts. `columns`, in which -1 counts for nothing, is sorted in place."""
    lengths = np.diff(offsets)
    blocks = list(pairwise(even_cuts(lengths, BLOCK_SIZE)))
    sizes = np.empty(len(lengths), np.int64)

    def sort(block: tuple[int, int]) -> None:
        first, last = block
        _sort_each(columns[offsets[first] : offsets[last]], lengths[first:last], column_count + 1)
        kernels.rows.count_distinct(columns, offsets[first : last + 1], sizes[first:last])

    def write(block: tuple[int, int]) -> None:
        first, last = block
        kernels.rows.write_counts(
            columns, offsets[first : last + 1], starts[first:], indices, counts
        )

    for_each(sort, blocks, len(columns))
    starts = starts_of(sizes)
    indices, counts = np.empty(starts[-1], np.int32), np.empty(starts[-1], np.int64)
    for_each(write, blocks, len(columns))
    return starts, indices, counts


def _sort_each(columns: NDArray[np.int32], lengths: NDArray[np.int64], stride: int) -> None:
    """Lift each document above the one before, so that one vectorised sort orders them all."""
    narrow = (len(lengths) * stride).bit_length() <= NARROW_BITS
    lifts = np.repeat(
        np.arange(len(lengths), dtype=np.int32 if narrow else np.int64) * stride, lengths
    )
    lifted = np.add(columns, lifts, out=columns if narrow else None)
    lifted.sort()
    np.subtract(lifted, lifts, out=columns, casting="unsafe")
