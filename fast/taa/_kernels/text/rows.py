"""Turns each document's sorted columns into a compressed row of counts."""

import numpy as np

from taa._kernels.compiler import kernel
from taa._kernels.text.machine import Ids, Offsets


@kernel
def count_distinct(columns: Ids, offsets: Offsets, sizes: Offsets) -> None:
    """How many different columns each document has. A gap, -1, is none, and sorts first."""
    for document in range(len(sizes)):
        size, before = 0, -1
        for at in range(offsets[document], offsets[document + 1]):
            column = columns[np.uint64(at)]
            size += column != before
            before = column
        sizes[document] = size


@kernel
def write_counts(
    columns: Ids, offsets: Offsets, starts: Offsets, indices: Ids, counts: Offsets
) -> None:
    """A repeat overwrites its own cell with a larger count, so the loop has no branch to miss."""
    for document in range(len(offsets) - 1):
        cell, count, before = starts[document] - 1, 0, -1
        for at in range(offsets[document], offsets[document + 1]):
            column = columns[np.uint64(at)]
            if column >= 0:
                new = 1 if column != before else 0
                cell += new
                count = (count & (new - 1)) + 1
                indices[np.uint64(cell)], counts[np.uint64(cell)] = column, count
                before = column
