"""The k largest cells of each row of a product, which is computed one row at a time.

The caller has made sure that nothing can overflow. Cells take their terms in the same order as in
the kernel of the whole product, and so have the same bits.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, combine, unsigned
from taa._kernels.algebra.bounding import Bounds, select_by_bounds
from taa._kernels.algebra.product import ONE, Matrix
from taa._kernels.algebra.selection import clear, find_maxima, kth_largest, offer, sort_best_first
from taa._kernels.compiler import kernel, step


@step
def _accumulate(
    add: int, multiply: int, inners: Vector, factors: Vector, right: Matrix, totals: Vector
) -> None:
    starts, columns, values = right
    for p in range(len(inners)):
        begin, end = unsigned(starts[inners[p]]), unsigned(starts[inners[p] + ONE])
        factor = factors[p]
        if end - begin == len(totals):  # A full row needs no indices, and so is vectorised.
            for column in range(unsigned(len(totals))):
                term = combine(multiply, factor, values[begin + column])[0]
                totals[column] = combine(add, totals[column], term)[0]
        else:
            for q in range(begin, end):
                term = combine(multiply, factor, values[q])[0]
                totals[columns[q]] = combine(add, totals[columns[q]], term)[0]


@step
def _select_by_scanning(
    totals: Vector, zero: Any, maxima: Vector, values: Vector, columns: Vector
) -> None:
    """Offer the cells of a row with many terms, and set them to zero again."""
    find_maxima(totals, maxima)
    least = kth_largest(maxima, values, columns, values[0])
    for group in range(unsigned(len(maxima))):
        if maxima[group] >= least:
            for column in range(group, unsigned(len(totals)), unsigned(len(maxima))):
                if totals[column] >= least:
                    offer(values, columns, totals[column], column)
    totals[:] = zero


@step
def _select_by_revisiting(
    totals: Vector, zero: Any, inners: Vector, right: Matrix, values: Vector, columns: Vector
) -> None:
    """The same for a row with few terms. Of its zeros, only the first k can be chosen."""
    column, zeros = 0, 0
    while column < len(totals) and zeros < len(values):
        if totals[column] == zero:
            offer(values, columns, zero, column)
            zeros += 1
        column += 1
    starts, touched, _ = right
    for inner in inners:
        for q in range(unsigned(starts[inner]), unsigned(starts[inner + ONE])):
            total, totals[touched[q]] = totals[touched[q]], zero
            if (total >= values[0]) & (total != zero):
                offer(values, columns, total, touched[q])


@cache
def over_built_in(add: int, multiply: int) -> Callable[..., int]:
    def largest_of_rows(
        left: Matrix,
        right: Matrix,
        terms: Vector,
        width: int,
        groups: int,
        scan_from: int,
        bounds: Bounds | None,
        prune_from: int,
        k: int,
        zero: Any,
        floor: Any,
        first: int,
        last: int,
        at: int,
        lengths: Vector,
        indices: Vector,
        out: Vector,
    ) -> int:
        """Write each row's k largest cells that reach `floor`, best first. Zeros are cells too."""
        starts = left[0]
        totals, maxima = np.full(width, zero, out.dtype), np.empty(groups, out.dtype)
        if bounds is not None:
            dense_row = np.zeros(len(right[0]) - 1)
            scratch = np.empty(width, np.float32), np.empty(groups, np.float32), dense_row
        for row in range(first, last):
            own = slice(starts[row], starts[row + 1])
            inners, factors = left[1][own], left[2][own]
            values, columns = out[at : at + k], indices[at : at + k]
            is_done = False
            if bounds is not None and terms[row] >= prune_from:
                clear(values, columns, floor)
                is_done = select_by_bounds(
                    inners, factors, right, bounds, terms[row], scratch, values, columns
                )
            if not is_done:
                clear(values, columns, floor)
                _accumulate(add, multiply, inners, factors, right, totals)
                if terms[row] >= scan_from:
                    _select_by_scanning(totals, zero, maxima, values, columns)
                else:
                    _select_by_revisiting(totals, zero, inners, right, values, columns)
            lengths[row] = sort_best_first(values, columns)
            at += lengths[row]
        return at

    return kernel(largest_of_rows)
