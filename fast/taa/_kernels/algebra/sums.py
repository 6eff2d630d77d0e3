"""Adds up the stored cells of each row or column. A kernel returns whether a sum wrapped."""

from collections.abc import Callable
from functools import cache

from taa._kernels.algebra.arithmetic import Vector, combine, unsigned
from taa._kernels.compiler import kernel


@cache
def of_rows(addition: int) -> Callable[[Vector, Vector, int, int, Vector], bool]:
    def sum_rows(starts: Vector, values: Vector, first: int, last: int, totals: Vector) -> bool:
        overflowed = False
        for row in range(first, last):
            total = totals[row]
            for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
                total, failed = combine(addition, total, values[p])
                overflowed |= failed
            totals[row] = total
        return overflowed

    return kernel(sum_rows)


@cache
def of_columns(addition: int) -> Callable[[Vector, Vector, Vector], bool]:
    def sum_columns(indices: Vector, values: Vector, totals: Vector) -> bool:
        overflowed = False
        for p in range(len(indices)):
            totals[indices[p]], failed = combine(addition, totals[indices[p]], values[p])
            overflowed |= failed
        return overflowed

    return kernel(sum_columns)
