"""Turns the column of each token in a block of documents into compressed rows of counts.

Each token is packed into one number, `document << bits | column + 1`, so that one sort orders the
whole block. A gap has the column -1 and is not counted. The loops run over the whole block and
avoid branching on the data, so a million tiny documents cost little more than a few long ones.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel
from taa._kernels.text.machine import Ids, Offsets

_GAP, _REPEAT = -1, -2


@kernel
def number_cells(columns: Ids, offsets: Offsets, bits: int, cells: NDArray[Any]) -> None:
    """Pack each token into `cells`, which must be zeros, and one longer than `columns`."""
    for document in range(len(offsets) - 1):
        cells[np.uint64(offsets[document] - offsets[0])] = document
    document = 0
    for at in range(len(columns)):
        document = max(document, int(np.int64(cells[at])))
        cells[at] = document << bits | columns[at] + 1


@kernel
def mark_repeats(cells: NDArray[Any], bits: int, columns: Ids, ends: Offsets) -> None:
    """Unpack the sorted cells into `columns`, with _REPEAT for a cell equal to the one before.

    `ends`, which must be zeros, gets the number of distinct cells up to each document's end.
    """
    distinct, before = 0, -1
    for at in range(len(columns)):
        cell = int(np.int64(cells[at]))
        column = (cell & ((1 << bits) - 1)) - 1
        repeats = (cell == before) & (column != _GAP)
        distinct += (cell != before) & (column != _GAP)
        columns[at] = _REPEAT if repeats else column
        ends[np.uint64(cell >> bits)] = distinct
        before = cell
    distinct = 0
    for document in range(len(ends)):
        distinct = ends[document] = max(distinct, ends[document])


@kernel
def write_counts(columns: Ids, indices: Ids, counts: Offsets) -> None:
    """Run-length encode what `mark_repeats` wrote. Each repeat rewrites its cell's count."""
    cell, count, index = -1, 0, 0
    for at in range(len(columns)):
        column = np.int64(columns[at])
        old = int(column >> 63)  # all ones unless a cell starts here
        cell += 1 + old
        count = (count & old) + int(column != _GAP)
        index = index & old | int(column) & ~old
        if cell >= 0:
            indices[np.uint64(cell)], counts[np.uint64(cell)] = index, count


@kernel
def first_documents(columns: Ids, offsets: Offsets, firsts: Offsets) -> None:
    """Write each column's first document to `firsts`. Going backwards, it is written last."""
    for document in range(len(offsets) - 2, -1, -1):
        for at in range(offsets[document], offsets[document + 1]):
            firsts[columns[at]] = document
