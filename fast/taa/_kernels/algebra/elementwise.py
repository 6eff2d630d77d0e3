"""Merges the rows of two matrices, cell by cell."""

from typing import Any

from taa._kernels.algebra.arithmetic import Vector, combine_checked, signed, unsigned
from taa._kernels.compiler import kernel


@kernel
def merge_rows(
    operation: int,
    left: tuple[Vector, Vector, Vector, Any],
    right: tuple[Vector, Vector, Vector, Any],
    fill: Any,
    first: int,
    last: int,
    at: int,
    lengths: Vector,
    indices: Vector,
    values: Vector,
) -> int:
    """Combine each cell that either side stores, and keep those that differ from `fill`.

    A side is its starts, indices, values and own fill. Which side holds the next column cannot be
    predicted, so the loop selects and does not branch: it always writes, and then advances or not.
    """
    left_starts, left_indices, left_values, left_fill = left
    right_starts, right_indices, right_values, right_fill = right
    overflowed = False
    out = unsigned(at)
    for row in range(first, last):
        p, p_end = unsigned(left_starts[row]), unsigned(left_starts[row + 1])
        q, q_end = unsigned(right_starts[row]), unsigned(right_starts[row + 1])
        begin = out
        while p < p_end and q < q_end:
            i, j, x, y = left_indices[p], right_indices[q], left_values[p], right_values[q]
            value, failed = combine_checked(
                operation, x if i <= j else left_fill, y if j <= i else right_fill
            )
            indices[out], values[out] = min(i, j), value
            out += unsigned(value != fill)
            p += unsigned(i <= j)
            q += unsigned(j <= i)
            overflowed |= failed
        for rest in range(p, p_end):
            value, failed = combine_checked(operation, left_values[rest], right_fill)
            indices[out], values[out] = left_indices[rest], value
            out += unsigned(value != fill)
            overflowed |= failed
        for rest in range(q, q_end):
            value, failed = combine_checked(operation, left_fill, right_values[rest])
            indices[out], values[out] = right_indices[rest], value
            out += unsigned(value != fill)
            overflowed |= failed
        lengths[row] = out - begin
    return -1 if overflowed else signed(out)
