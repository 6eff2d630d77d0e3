"""Moves cells without interpreting their values, which are passed as raw 64-bit words."""

from taa._kernels.algebra.arithmetic import Vector, signed, unsigned
from taa._kernels.compiler import kernel


@kernel
def count_columns(indices: Vector, counts: Vector) -> None:
    for column in indices:
        counts[column] += 1


@kernel
def scatter_transposed(
    source: tuple[Vector, Vector, Vector],
    first: int,
    last: int,
    cursors: Vector,
    indices: Vector,
    values: Vector,
) -> None:
    """`cursors[c]` is where these rows' next cell of column c goes."""
    starts, columns, words = source
    for row in range(first, last):
        for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
            out = unsigned(cursors[columns[p]])
            cursors[columns[p]] += 1
            indices[out], values[out] = row, words[p]


@kernel
def take_rows(
    source: tuple[Vector, Vector, Vector],
    rows: Vector,
    new_columns: Vector,
    first: int,
    last: int,
    at: int,
    lengths: Vector,
    indices: Vector,
    values: Vector,
) -> int:
    """Copy the given rows. `new_columns` renumbers, with -1 to drop; if empty, columns stay."""
    starts, columns, words = source
    out = unsigned(at)
    for row in range(first, last):
        start, end = unsigned(starts[rows[row]]), unsigned(starts[rows[row] + 1])
        begin = out
        if len(new_columns) == 0:
            for p in range(end - start):
                indices[out + p], values[out + p] = columns[start + p], words[start + p]
            out += end - start
        else:
            for p in range(start, end):
                column = new_columns[columns[p]]
                indices[out], values[out] = column, words[p]
                out += unsigned(column >= 0)
        lengths[row] = out - begin
    return int(signed(out))
