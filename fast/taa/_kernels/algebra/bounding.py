"""Finds the largest cells of a row of a REAL product without visiting the common terms.

A common term is an inner key whose row on the right is long, as that of "the" is. Such terms are
most of a product's work. By the Cauchy-Schwarz inequality they add to a cell at most the length of
the left row's common part times that of the right column's. That, plus the sum over the other
terms, bounds each cell from above. Only cells whose bound reaches the k-th largest value so far are
computed, with their terms in the product's own order, so that no bit of the result changes.
"""

from math import inf, sqrt
from typing import Any, NamedTuple

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.algebra.product import ONE, Matrix
from taa._kernels.algebra.selection import clear, find_maxima, kth_largest, offer
from taa._kernels.compiler import step

# Sums over the other terms are float32, scaled to at most 1. The rounding error of one operation on
# them is at most a quarter of this.
ROUNDING = 2.0**-22


class Bounds(NamedTuple):
    """What is known of the right factor. Lengths are Euclidean."""

    common_from: int
    """An inner key is common if its row has this many cells."""
    longest: float
    """The length of the longest column."""
    scaled_values: Vector
    """The values divided by `longest`, as float32."""
    common_lengths: Vector
    """The length of each column's common part, divided by `longest`."""
    group_lengths: Vector
    """The largest of those in each group of columns that `find_maxima` makes."""
    transpose: Matrix
    cost_of_a_cell: float
    """How many terms can be added up in the time that it takes to compute one cell on its own."""


@step
def _add_rare_terms(
    inners: Vector, factors: Vector, length: float, right: Matrix, bounds: Bounds, sums: Vector
) -> float:
    """Add up the terms that are not common, and return the length of the row's common part."""
    starts, columns, _ = right
    scaled_values, squares = bounds.scaled_values, 0.0
    for column in range(unsigned(len(sums))):
        sums[column] = 0
    for p in range(len(inners)):
        begin, end, factor = starts[inners[p]], starts[inners[p] + ONE], factors[p] / length
        if end - begin >= bounds.common_from:
            squares += factor * factor
        else:
            for q in range(unsigned(begin), unsigned(end)):
                sums[columns[q]] += np.float32(factor) * scaled_values[q]
    return sqrt(squares)


@step
def _cell(dense_row: Vector, transpose: Matrix, column: Any) -> float:
    """One cell of the product. The terms that are zero change no bit of the sum."""
    starts, inners, values = transpose
    total = 0.0
    for q in range(unsigned(starts[column]), unsigned(starts[column + ONE])):
        total += dense_row[inners[q]] * values[q]
    return total


@step
def select_by_bounds(
    inners: Vector,
    factors: Vector,
    right: Matrix,
    bounds: Bounds,
    terms: int,
    scratch: tuple[Vector, Vector, Vector],
    values: Vector,
    columns: Vector,
) -> bool:
    """Fill an empty heap with the row's largest cells, or give up if too many cells contend."""
    sums, maxima, dense_row = scratch
    _, longest, _, common_lengths, group_lengths, transpose, cost_of_a_cell = bounds
    squares = 0.0
    for p in range(len(inners)):
        dense_row[inners[p]] = factors[p]
        squares += factors[p] * factors[p]
    common = _add_rare_terms(inners, factors, sqrt(squares), right, bounds, sums)
    find_maxima(sums, maxima)
    scale, slack = 1 / (sqrt(squares) * longest), (len(inners) + 8) * ROUNDING
    floor, budget = values[0], terms / cost_of_a_cell
    # The cells with the k largest sums go first, since they are likely to rule out most others.
    low, high = max(kth_largest(maxima, values, columns, -inf), slack), inf
    clear(values, columns, floor)
    for _ in range(2):
        least = values[0] * scale - slack
        for group in range(unsigned(len(maxima))):
            most = maxima[group]
            if (most >= low) & (most + common * group_lengths[group] >= least) & (budget >= 0):
                for column in range(group, unsigned(len(sums)), unsigned(len(maxima))):
                    own = sums[column]
                    if (own + common * common_lengths[column] >= least) & (low <= own < high):
                        offer(values, columns, _cell(dense_row, transpose, column), column)
                        least = values[0] * scale - slack
                        budget -= 1
        low, high = -inf, low
    for p in range(len(inners)):
        dense_row[inners[p]] = 0
    return budget >= 0
