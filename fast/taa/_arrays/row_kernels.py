"""Runs a kernel that writes compressed sparse rows, on as many threads as the work is worth."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from taa._arrays.carriers import Values
from taa._base import threads
from taa._keys.positions import Indices, starts_of

# kernel(first, last, at, lengths, indices, values) writes the rows from `first` up to `last`,
# starting at index `at`. It returns the index at which it stopped, or a negative number on
# overflow.
RowKernel = Callable[[int, int, int, Indices, Indices, Values], int]


class CompressedRows(NamedTuple):
    starts: Indices
    indices: Indices
    values: Values


def row_ranges(work: Indices) -> list[tuple[int, int]]:
    """Ranges of rows with about equal work. `work` is cumulative, like `starts`."""
    parts = threads.threads_for(int(work[-1]))
    if parts == 1:
        return [(0, len(work) - 1)]
    cuts = np.searchsorted(work, np.arange(1, parts) * (work[-1] // parts)).tolist()
    return list(pairwise([0, *cuts, len(work) - 1]))


def short_ranges(work: Indices, first: int, last: int) -> list[tuple[int, int]]:
    """Cut the rows from `first` to `last` into ranges that are each one short call of a kernel."""
    if work[last] - work[first] <= threads.WORK_PER_CALL:
        return [(first, last)]
    marks = np.arange(work[first], work[last], threads.WORK_PER_CALL)[1:]
    return list(pairwise(sorted({first, *np.searchsorted(work, marks).tolist(), last})))


def write_rows(
    kernel: RowKernel, room: Indices, dtype: Any, work: Indices | None = None
) -> CompressedRows | None:
    """The rows that the kernel writes, or None on overflow.

    `room` bounds the number of cells in each row, and `work` estimates each row's cost. Both are
    cumulative, like `starts`. All threads write into one buffer, each in its own part, and the gaps
    are closed afterwards. Room that is never written costs only address space.
    """
    steps = room if work is None else work
    ranges = row_ranges(steps)
    # A branch-free kernel may write one cell past its last, so each part gets a spare cell.
    indices = np.empty(room[-1] + len(ranges), dtype=np.int32)
    values = np.empty(len(indices), dtype=dtype)
    lengths = np.empty(len(room) - 1, dtype=np.int64)
    parts = [(first, last, int(room[first]) + spare) for spare, (first, last) in enumerate(ranges)]

    def write(part: tuple[int, int, int]) -> Iterator[int]:
        first, last, at = part
        for rows in short_ranges(steps, first, last):
            at = kernel(*rows, at, lengths, indices.view(np.uint32), values)
            yield at
            if at < 0:
                return

    ends = threads.in_stages(write, parts)
    if min(ends) < 0:
        return None
    size = 0
    for (_, _, start), end in zip(parts, ends, strict=True):
        if start != size:
            indices[size : size + end - start] = indices[start:end]
            values[size : size + end - start] = values[start:end]
        size += end - start
    indices.resize(size, refcheck=False)
    values.resize(size, refcheck=False)
    return CompressedRows(starts_of(lengths), indices, values)
