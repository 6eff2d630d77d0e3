"""Counts how often each document has each column, by sorting a block of documents at a time."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from taa._base.sharing import for_each
from taa._base.short_runs import spares_numba
from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text.batches import even_cuts

# Tests lower these, to force many blocks and wide cells.
BLOCK_SIZE = 1 << 16
NARROW_BITS = 32

# 32-bit cells sort twice as fast as 64-bit ones, which is worth making blocks smaller, down to this
# many documents.
_FEWEST_DOCUMENTS = 1 << 10


def count(
    columns: NDArray[np.int32], offsets: NDArray[np.int64], column_count: int
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int64]]:
    """Count each document's columns, giving the starts, indices and values of a CSR matrix.

    A column of -1 is skipped. `columns` is overwritten.
    """
    if spares_numba(len(columns)):
        return _count_without_numba(columns, offsets, column_count)
    bits = column_count.bit_length()
    most_narrow = (1 << NARROW_BITS) >> bits
    most = max(most_narrow, _FEWEST_DOCUMENTS)
    blocks = [
        (first, min(first + most, stop))
        for start, stop in pairwise(even_cuts(offsets, BLOCK_SIZE))
        for first in range(start, stop, most)
    ]
    starts = np.zeros(len(offsets), np.int64)

    def sort(block: tuple[int, int]) -> int:
        first, last = block
        own = columns[offsets[first] : offsets[last]]
        cells = np.zeros(len(own) + 1, np.uint32 if last - first <= most_narrow else np.int64)
        kernels.rows.number_cells(own, offsets[first : last + 1], bits, cells)
        cells[:-1].sort()
        kernels.rows.mark_repeats(cells, bits, own, starts[first + 1 : last + 1])
        return int(starts[last])

    def write(number: int) -> None:
        (first, last), start = blocks[number], block_starts[number]
        own = columns[offsets[first] : offsets[last]]
        kernels.rows.write_counts(own, indices[start:], counts[start:])
        starts[first + 1 : last + 1] += start

    block_starts = starts_of(np.array(for_each(sort, blocks, len(columns)), np.int64))
    indices, counts = np.empty(block_starts[-1], np.int32), np.empty(block_starts[-1], np.int64)
    for_each(write, range(len(blocks)), len(columns))
    return starts, indices, counts


def _count_without_numba(
    columns: NDArray[np.int32], offsets: NDArray[np.int64], column_count: int
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int64]]:
    """The same in NumPy alone, for inputs too small to repay loading Numba."""
    row_starts = np.arange(len(offsets), dtype=np.int64) * column_count
    numbered = np.repeat(row_starts[:-1], np.diff(offsets)) + columns
    cells, counts = np.unique(numbered[columns >= 0], return_counts=True)
    return np.searchsorted(cells, row_starts), (cells % column_count).astype(np.int32), counts
