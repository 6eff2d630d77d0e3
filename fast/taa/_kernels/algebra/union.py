"""Pairs the cells of two term-index matrices that share a document and a position.

A row of `documents` holds the first and the last of one document's rows on the left, and then on
the right. Most rows hold a single cell, so the loops run over a document's cells. Going row by
row would make the processor guess wrongly where each row ends.
"""

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.compiler import kernel, step

Structure = tuple[Vector, Vector]


@kernel
def count_pairs(
    left: Structure, right: Structure, documents: Vector, width: int, counts: Vector
) -> None:
    """How many pairs each document has, in time that does not depend on that number."""
    (left_starts, left_columns), (right_starts, right_columns) = left, right
    in_column = np.zeros(width, dtype=np.int64)
    for document, bounds in enumerate(documents):
        begin, end = unsigned(left_starts[bounds[0]]), unsigned(left_starts[bounds[1]])
        for p in range(begin, end):
            in_column[left_columns[p]] += 1
        count = 0
        for q in range(unsigned(right_starts[bounds[2]]), unsigned(right_starts[bounds[3]])):
            count += in_column[right_columns[q]]
        counts[document] = count
        for p in range(begin, end):
            in_column[left_columns[p]] = 0


@step
def _find_rows(starts: Vector, first: int, last: int, rows: Vector) -> None:
    """For each cell of the rows `first` to `last`, write its row, counted from `first`."""
    base, count = starts[first], unsigned(starts[last] - starts[first])
    for cell in range(count + unsigned(1)):
        rows[cell] = 0
    for row in range(unsigned(first + 1), unsigned(last)):
        rows[unsigned(starts[row] - base)] += 1
    row_so_far = 0
    for cell in range(count):
        row_so_far += rows[cell]
        rows[cell] = row_so_far


@kernel
def pair_cells(
    left: Structure,
    right: Structure,
    documents: Vector,
    width: int,
    pairs: tuple[Vector, Vector],
    rows: tuple[Vector, Vector, Vector],
) -> int:
    """List the pairs in the order of the result's cells, and return how many rows they make.

    `pairs` gets each pair's left and right cell. `rows` gets each row's first pair, its left row
    and its right row.
    """
    (left_starts, left_columns), (right_starts, right_columns) = left, right
    (left_cells, right_cells), (firsts, left_rows, right_rows) = pairs, rows
    room = 0
    for bounds in documents:
        room = max(room, bounds[1] - bounds[0], left_starts[bounds[1]] - left_starts[bounds[0]])
        room = max(room, right_starts[bounds[3]] - right_starts[bounds[2]])
    scratch = np.empty((4, room + 1), dtype=np.int64)
    row_of_left, row_of_right, links, cursors = scratch[0], scratch[1], scratch[2], scratch[3]
    # The left cells of one document form a linked list for each column. -1 ends a list.
    heads = np.full(width, -1, dtype=np.int64)
    done = row_count = 0
    for bounds in documents:
        left_base, right_base = left_starts[bounds[0]], right_starts[bounds[2]]
        lefts = left_columns[left_base : left_starts[bounds[1]]]
        rights = right_columns[right_base : right_starts[bounds[3]]]
        _find_rows(left_starts, bounds[0], bounds[1], row_of_left)
        _find_rows(right_starts, bounds[2], bounds[3], row_of_right)
        for p in range(len(lefts)):
            links[p], heads[lefts[p]] = heads[lefts[p]], p

        # Sort the pairs by left row, by counting. The right cells are visited in order, so each
        # left row's pairs come out sorted by right row and then by position.
        for row in range(bounds[1] - bounds[0]):
            cursors[row] = 0
        for q in range(len(rights)):
            link = heads[rights[q]]
            while link >= 0:
                cursors[unsigned(row_of_left[unsigned(link)])] += 1
                link = links[unsigned(link)]
        begin = done
        for row in range(bounds[1] - bounds[0]):
            cursors[row], done = done, done + cursors[row]
        for q in range(len(rights)):
            link = heads[rights[q]]
            while link >= 0:
                owner = unsigned(row_of_left[unsigned(link)])
                at = unsigned(cursors[owner])
                cursors[owner] += 1
                left_cells[at], right_cells[at] = left_base + link, right_base + q
                link = links[unsigned(link)]

        # Each pair is written as if it began a row. If it does not, the next one overwrites it.
        last_left = last_right = -1
        for at in range(unsigned(begin), unsigned(done)):
            left_row = bounds[0] + row_of_left[unsigned(left_cells[at] - left_base)]
            right_row = bounds[2] + row_of_right[unsigned(right_cells[at] - right_base)]
            out = unsigned(row_count)
            firsts[out], left_rows[out], right_rows[out] = at, left_row, right_row
            row_count += (left_row != last_left) | (right_row != last_right)
            last_left, last_right = left_row, right_row
        for p in range(len(lefts)):
            heads[lefts[p]] = -1
    return row_count
