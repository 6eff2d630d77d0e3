"""Vectors of positions. A position is the number of a key in its key set, from 0.

A position is an int64 while the key set is small enough, and a Python integer in an object array
beyond that, so no product of key sets ever overflows. -1 stands for a key that is absent. `Indices`
index a vector in memory, so they are always machine integers.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[Any]
Indices = NDArray[Any]

# Tests change these to force each path.
WIDEST_MACHINE_SIZE = 2**62
TABLE_SLOTS_PER_VALUE = 4
SORT_NEEDLES_FROM = 50_000


def fit(positions: Any, size: int) -> Positions:
    """The positions in the type that a key set of this size uses."""
    return np.asarray(positions, dtype=np.int64 if size <= WIDEST_MACHINE_SIZE else object)


def every(size: int) -> Positions:
    """All the positions of a key set of this size."""
    return fit(np.arange(size, dtype=np.int64), size)


def nowhere(count: int, size: int) -> Positions:
    """A vector of `count` times -1, in the type that a key set of this size uses."""
    return fit(np.full(count, -1, dtype=np.int64), size)


def pack(major: Positions, minor: Positions, major_size: int, minor_size: int) -> Positions:
    """The positions of pairs in a product of two sets: `major * minor_size + minor`.

    Neither vector may hold -1.
    """
    size = max(major_size, 1) * max(minor_size, 1)
    packed = fit(major, size) * minor_size
    packed += minor if packed.dtype != object and minor.dtype != object else fit(minor, size)
    return fit(packed, major_size * minor_size)


def unpack(packed: Positions, major_size: int, minor_size: int) -> tuple[Positions, Positions]:
    """The inverse of `pack`."""
    if len(packed) == 0:
        return fit([], major_size), fit([], minor_size)
    major = packed // minor_size
    return fit(major, major_size), fit(packed - major * minor_size, minor_size)


def is_increasing(values: Positions) -> bool:
    # On a short vector, counting takes a fifth of the time of `all` or `any`.
    return not np.count_nonzero(values[1:] <= values[:-1])


def is_sorted(values: Positions) -> bool:
    return not np.count_nonzero(values[1:] < values[:-1])


def sort_with_order(values: Positions, bound: int) -> tuple[Positions, Indices]:
    """Values in [0, bound), sorted, and the stable order that sorts them."""
    index_bits = len(values).bit_length()
    if bound << index_bits > WIDEST_MACHINE_SIZE:
        order = np.argsort(values, kind="stable")
        return values[order], order
    # NumPy sorts plain integers with SIMD, several times faster than it argsorts them.
    tagged = values.astype(np.int64)
    tagged <<= index_bits
    tagged |= np.arange(len(values))
    tagged.sort()
    order = tagged & ((1 << index_bits) - 1)
    tagged >>= index_bits
    return tagged, order


def inverse(order: Indices) -> Indices:
    """The permutation that undoes this one."""
    undone = np.empty(len(order), dtype=np.int64)
    undone[order.astype(np.intp, copy=False)] = np.arange(len(order))
    return undone


def run_starts(values: Positions) -> NDArray[np.bool_]:
    """True where a run of equal values begins."""
    starts = np.ones(len(values), dtype=np.bool_)
    starts[1:] = values[1:] != values[:-1]
    return starts


def table_pays(count: int, bound: int) -> bool:
    """Whether a table with a slot for each value below `bound` beats sorting `count` values."""
    return bound <= TABLE_SLOTS_PER_VALUE * count


def _slots(table: Positions, bound: int) -> Indices:
    """For each value below `bound`, its index in the table, or -1.

    The slot at index -1 holds -1.
    """
    slots = np.full(bound + 1, -1, dtype=np.int64)
    slots[table.astype(np.intp, copy=False)] = np.arange(len(table))
    return slots


def distinct(values: Positions, bound: int) -> tuple[Positions, Indices]:
    """The distinct values in order, and for each value its index among them."""
    if table_pays(len(values), bound):
        values = values.astype(np.intp, copy=False)
        seen = np.zeros(bound, dtype=np.bool_)
        seen[values] = True
        table = fit(np.flatnonzero(seen), bound)
        return table, values if len(table) == bound else _slots(table, bound)[values]
    if is_sorted(values):
        starts = run_starts(values)
        return fit(values[starts], bound), np.cumsum(starts) - 1
    ordered, order = sort_with_order(values, bound)
    starts = run_starts(ordered)
    indices = np.empty(len(values), dtype=np.int64)
    indices[order] = np.cumsum(starts) - 1
    return fit(ordered[starts], bound), indices


def find(table: Positions, values: Positions, bound: int) -> Indices:
    """Each value's index in an increasing table of values below `bound`, or -1."""
    if len(table) == bound:
        return values.astype(np.int64, copy=False)
    if len(table) == 0:
        return np.full(len(values), -1, dtype=np.int64)
    if len(values) > 1 and values[0] >= 0:
        # A slice of the table is common, and needs no search.
        start = int(np.searchsorted(table, values[0]))
        part = table[start : start + len(values)]
        if part[-1:].tolist() == values[-1:].tolist() and np.array_equal(part, values):
            return np.arange(start, start + len(values))
    if table_pays(len(values), bound):
        return _slots(table, bound)[values.astype(np.intp, copy=False)]
    if len(values) >= SORT_NEEDLES_FROM and not is_sorted(values):
        # Searching in order stays in the processor's cache.
        ordered, order = sort_with_order(values + 1, bound + 1)
        indices = np.empty(len(values), dtype=np.int64)
        indices[order] = np.searchsorted(table, ordered - 1)
    else:
        indices = np.searchsorted(table, values)
    np.minimum(indices, len(table) - 1, out=indices)
    indices[table[indices] != values] = -1
    return indices


def follow(targets: Positions, indices: Indices, size: int) -> Positions:
    """`targets[indices]`, where -1 stays -1."""
    present = indices >= 0
    if present.all():
        return fit(targets[indices.astype(np.intp, copy=False)], size)
    result = nowhere(len(indices), size)
    result[present] = fit(targets[indices[present].astype(np.intp, copy=False)], size)
    return result


def unite(first: Positions, second: Positions, bound: int) -> Positions:
    """The union of two increasing vectors."""
    if len(first) == bound or first is second or len(second) == 0:
        return first
    if len(second) == bound or np.array_equal(first, second):
        return second
    if len(first) == 0 or first[-1] < second[0]:
        return np.concatenate([first, second])
    return distinct(np.concatenate([first, second]), bound)[0]


def starts_of(lengths: NDArray[Any]) -> Positions:
    """The index at which each segment of these lengths starts, followed by their total length."""
    starts = np.zeros(len(lengths) + 1, dtype=object if lengths.dtype == object else np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def owners(starts: Indices) -> Indices:
    """For each element of consecutive segments, the number of the segment that it is in."""
    return np.arange(len(starts) - 1).repeat(starts[1:] - starts[:-1])


def concatenated_ranges(firsts: Indices, lengths: Indices) -> Indices:
    """The ranges `first, first + 1, …` of these lengths, end to end."""
    starts = starts_of(lengths)
    indices: Indices = np.repeat(firsts - starts[:-1], lengths)
    indices += np.arange(starts[-1])
    return indices
