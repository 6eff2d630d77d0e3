"""python-graphblas: `taa-conformance run conformance/backends/on_graphblas.py`."""

from collections.abc import Iterable, Sequence
from typing import Any

import graphblas as gb
import numpy as np

from taa_conformance import ByPosition

# The ⊕ and ⊙ of each semiring.
OPERATIONS = {
    "BOOLEAN": ("lor", "land"),
    "NATURAL": ("plus", "times"),
    "INTEGER": ("plus", "times"),
    "REAL": ("plus", "times"),
    "MAX_PLUS": ("max", "plus"),
    "MIN_PLUS": ("min", "plus"),
    "MAX_MIN": ("max", "min"),
    "MAX_TIMES": ("max", "times"),
}


class GraphBlas(ByPosition):
    semirings = tuple(OPERATIONS)

    @property
    def plus(self) -> Any:
        return getattr(gb.monoid, OPERATIONS[self.semiring][0])

    @property
    def times(self) -> Any:
        return getattr(gb.binary, OPERATIONS[self.semiring][1])

    def build(self, entries: Sequence[tuple[int, int, Any]], shape: tuple[int, int]) -> Any:
        matrix = gb.Matrix(self.dtype, *shape)
        if entries:
            matrix.build(*map(list, zip(*entries, strict=True)))
        return matrix

    def entries(self, a: Any) -> Iterable[tuple[int, int, Any]]:
        return zip(*(part.tolist() for part in a.to_coo()), strict=True)

    def add(self, a: Any, b: Any) -> Any:
        return a.ewise_add(b, self.plus).new()

    def hadamard(self, a: Any, b: Any) -> Any:
        return a.ewise_mult(b, self.times).new()

    def matmul(self, a: Any, b: Any) -> Any:
        return a.mxm(b, getattr(gb.semiring, "_".join(OPERATIONS[self.semiring]))).new()

    def kronecker(self, a: Any, b: Any) -> Any:
        return a.kronecker(b, self.times).new()

    def transpose(self, a: Any) -> Any:
        return a.T.new()

    def flatten(self, a: Any) -> Any:
        return a.ss.reshape(1, a.nrows * a.ncols)

    def sum(self, a: Any, axis: int | None) -> Any:
        # GraphBLAS stores no sum where there are no entries. That is read as the semiring's zero.
        if axis is None:
            return a.reduce_scalar(self.plus).new().get(self.zero)
        sums = (a.reduce_rowwise if axis else a.reduce_columnwise)(self.plus).new()
        return [sums.get(place, self.zero) for place in range(sums.size)]

    def sort(self, a: Any, axis: int) -> Any:
        lines = a if axis else a.T.new()
        full = lines.dup()
        full(~lines.S) << self.zero  # Zeros are ranked too.
        _, order = full.ss.sort(gb.binary.lt)
        ranks = gb.Matrix("int64", *full.shape)
        for i, place, j in self.entries(order):
            ranks[i, j] = place + 1
        return ranks if axis else ranks.T.new()

    def take(self, a: Any, rows: list[int], columns: list[int]) -> Any:
        return a[np.array(rows, dtype=int), np.array(columns, dtype=int)].new()

    def pad(self, a: Any, shape: tuple[int, int]) -> Any:
        padded = a.dup()
        padded.resize(*shape)
        return padded


backend = GraphBlas()
