"""The product of two sparse matrices over a semiring, row by row (Gustavson's method)."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from taa._kernels.algebra.arithmetic import Vector, combine, is_finite, signed, unsigned
from taa._kernels.compiler import kernel, step, uncached

Matrix = tuple[Vector, Vector, Vector]
Operator = Callable[[Any, Any], tuple[Any, bool]]
ONE, SIX, LOW_BITS = unsigned(1), unsigned(6), unsigned(63)
SORT_UP_TO = 24


@kernel
def count_products(starts: Vector, indices: Vector, right_starts: Vector, terms: Vector) -> None:
    """How many products each row of the result adds up."""
    for row in range(len(terms)):
        count = 0
        for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
            count += right_starts[indices[p] + ONE] - right_starts[indices[p]]
        terms[row] = count


@kernel
def count_cells(
    left: tuple[Vector, Vector], right: tuple[Vector, Vector], width: int, limit: int, cells: Vector
) -> None:
    """How many columns each row of the result touches. Gives up once they pass `limit` in all."""
    (starts, indices), (right_starts, right_indices) = left, right
    last_row = np.full(width, -1, dtype=np.int64)
    for row in range(len(cells)):
        count = 0
        for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
            inner = indices[p]
            for q in range(unsigned(right_starts[inner]), unsigned(right_starts[inner + ONE])):
                count += last_row[right_indices[q]] != row
                last_row[right_indices[q]] = row
        cells[row] = count
        limit -= count
        if limit < 0:
            return


@step
def _put_in_order(columns: Vector, begin: Any, end: Any, marks: Vector, summary: Vector) -> None:
    """Sort the columns that a row touched, and clear their marks.

    `marks` has a bit for each column, and `summary` a bit for each 64-bit word of `marks`. Reading
    the set bits in order then scans only width / 4096 words, which beats a comparison sort. A few
    columns of a wide matrix are sorted by insertion instead.
    """
    if end - begin <= SORT_UP_TO and len(summary) > 2:
        for p in range(begin, end):
            column, q = columns[p], p
            marks[column >> SIX] = 0
            while q > begin and columns[q - ONE] > column:
                columns[q] = columns[q - ONE]
                q -= ONE
            columns[q] = column
        return
    for p in range(begin, end):
        word = unsigned(columns[p]) >> SIX
        summary[word >> SIX] |= ONE << (word & LOW_BITS)
    for group in range(unsigned(len(summary))):
        words, summary[group] = summary[group], 0
        while words:
            word = (group << SIX) + unsigned(trailing_zeros(words))
            words &= words - ONE
            bits, marks[word] = marks[word], 0
            while bits:
                columns[begin] = (word << SIX) + unsigned(trailing_zeros(bits))
                bits &= bits - ONE
                begin += ONE


def _source(add: Any, multiply: Any, operate: Any) -> Callable[..., int]:
    """The kernel for one semiring. `operate(add, x, y)` gives a value and an overflow flag."""

    def multiply_rows(
        left: Matrix,
        right: Matrix,
        terms: Vector,
        scan_from: int,
        totals: Vector,
        zero: Any,
        must_be_finite: bool,
        first: int,
        last: int,
        at: int,
        lengths: Vector,
        indices: Vector,
        values: Vector,
    ) -> int:
        starts, inners, factors = left
        right_starts, columns, right_values = right
        totals[:] = zero  # Each row resets the totals that it used.
        marks = np.zeros((len(totals) >> 6) + 1, dtype=np.uint64)
        summary = np.zeros((len(marks) >> 6) + 1, dtype=np.uint64)
        overflowed = False
        out = unsigned(at)
        for row in range(first, last):
            begin = out
            if terms[row] >= scan_from:
                # With this many terms, scanning all columns afterwards beats marking them.
                for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
                    j, factor = inners[p], factors[p]
                    for q in range(unsigned(right_starts[j]), unsigned(right_starts[j + ONE])):
                        term, failed = operate(multiply, factor, right_values[q])
                        totals[columns[q]], also = operate(add, totals[columns[q]], term)
                        overflowed |= failed | also
                for column in range(unsigned(len(totals))):
                    indices[out] = column
                    out += unsigned(totals[column] != zero)
            else:
                for p in range(unsigned(starts[row]), unsigned(starts[row + 1])):
                    j, factor = inners[p], factors[p]
                    for q in range(unsigned(right_starts[j]), unsigned(right_starts[j + ONE])):
                        column = unsigned(columns[q])
                        term, failed = operate(multiply, factor, right_values[q])
                        word, bit = marks[column >> SIX], ONE << (column & LOW_BITS)
                        is_new = (word & bit) == 0
                        total, also = operate(add, totals[column], term)
                        totals[column] = term if is_new else total
                        overflowed |= failed | (also & (not is_new))
                        marks[column >> SIX] = word | bit
                        indices[out] = column
                        out += unsigned(is_new)
                _put_in_order(indices, begin, out, marks, summary)
            end, out = out, begin
            for p in range(begin, end):
                column = unsigned(indices[p])
                total, totals[column] = totals[column], zero
                indices[out], values[out] = column, total
                out += unsigned(total != zero)
                overflowed |= must_be_finite and not is_finite(total)
            lengths[row] = out - begin
        return -1 if overflowed else int(signed(out))

    return multiply_rows


@cache
def over_built_in(add: int, multiply: int) -> Callable[..., int]:
    """The cached kernel for a semiring whose two operations are members of `Operation`."""
    # Numba's cache keys a closure by its contents, which for integers is the same in every run.
    return kernel(_source(add, multiply, combine))


@step
def _call(function: Operator, x: Any, y: Any) -> tuple[Any, bool]:
    return function(x, y)


def over_compiled(add: Operator, multiply: Operator) -> Callable[..., int]:
    """The kernel for a user's compiled operations. It cannot be cached on disk."""
    return uncached(_source(add, multiply, _call))
