"""A backend on python-graphblas: `taa-conformance run conformance/backends/on_graphblas.py`.

GraphBLAS has no rationals and no tokenizer, and its integers wrap: see known_failures.txt.
"""

from typing import Any

import graphblas as gb
from labelled import arrays
from labelled.arrays import Entries, Moves, Shape
from labelled.operators import *  # noqa: F403

INTEGER_BITS = 64

# The type, ⊕ and ⊙ of each semiring.
_PARTS = {
    "BOOLEAN": ("BOOL", "lor", "land"),
    "NATURAL": ("INT64", "plus", "times"),
    "INTEGER": ("INT64", "plus", "times"),
    "REAL": ("FP64", "plus", "times"),
    "MAX_PLUS": ("FP64", "max", "plus"),
    "MIN_PLUS": ("FP64", "min", "plus"),
    "MAX_MIN": ("FP64", "max", "min"),
    "MAX_TIMES": ("FP64", "max", "times"),
}


class GraphBlas:
    def __init__(self, name: str, zero: Any) -> None:
        self.dtype, plus, times = _PARTS[name]
        self.zero = zero
        self.plus, self.times = getattr(gb.monoid, plus), getattr(gb.binary, times)
        self.semiring = getattr(gb.semiring, f"{plus}_{times}")

    def build(self, entries: Entries, shape: Shape) -> Any:
        matrix = gb.Matrix(self.dtype, *shape)
        if entries:
            matrix.build(*map(list, zip(*entries, strict=True)))
        return matrix

    def entries(self, a: Any) -> Entries:
        return list(zip(*(part.tolist() for part in a.to_coo()), strict=True))

    def add(self, a: Any, b: Any) -> Any:
        return a.ewise_add(b, self.plus).new()

    def hadamard(self, a: Any, b: Any) -> Any:
        return a.ewise_mult(b, self.times).new()

    def matmul(self, a: Any, b: Any) -> Any:
        return a.mxm(b, self.semiring).new()

    def kronecker(self, a: Any, b: Any, shape_of_b: Shape) -> Any:
        return a.kronecker(b, self.times).new()

    def transpose(self, a: Any) -> Any:
        return a.T.new()

    def gather(self, a: Any, rows: Moves, columns: Moves, shape: Shape) -> Any:
        result = gb.Matrix(self.dtype, *shape)
        if rows and columns:
            to_rows, from_rows = map(list, zip(*rows, strict=True))
            to_columns, from_columns = map(list, zip(*columns, strict=True))
            result[to_rows, to_columns] = a[from_rows, from_columns].new()
        return result

    def flatten(self, a: Any, shape: Shape) -> Any:
        size = shape[0] * shape[1]
        return a.ss.reshape(1, size) if size else gb.Matrix(self.dtype, 1, 0)

    def row_sums(self, a: Any) -> Any:
        sums = gb.Matrix(self.dtype, a.nrows, 1)
        sums[:, 0] = a.reduce_rowwise(self.plus).new()
        return sums

    def row_ranks(self, a: Any, shape: Shape) -> Entries:
        """Zeros are ranked too, so they are written out. Ties stay in the order of the columns."""
        if 0 in shape:
            return []
        full = a.dup()
        full(~a.S) << self.zero
        full.wait()  # SuiteSparse 9.4 would sort without the entries that are still pending.
        _, order = full.ss.sort(gb.binary.lt)
        return [(i, j, place + 1) for i, place, j in self.entries(order)]


BOOLEAN, NATURAL, INTEGER, REAL, MAX_PLUS, MIN_PLUS, MAX_MIN, MAX_TIMES = (
    arrays.Semiring(name, GraphBlas) for name in _PARTS
)
array, zeros, ones, identity = arrays.constructors(NATURAL)
