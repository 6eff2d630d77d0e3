"""Pairs the cells of two term-index matrices that share a document and a position."""

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.compiler import kernel


@kernel
def pair_cells(
    left: tuple[Vector, Vector],
    right: tuple[Vector, Vector],
    documents: Vector,
    width: int,
    most: int,
    cursors: Vector,
    out: tuple[Vector, Vector, Vector],
) -> int:
    """Visit every pair, and advance the cursor of its left row. With room in `out`, record it.

    It returns the number of pairs, and gives up soon after that passes `most`.

    A row of `documents` holds one document's first and last row on the left, then on the right.
    A pair is recorded as its right row, left cell and right cell. The right cells are visited in
    order, so each left row's pairs come out sorted by right row and then by position.
    """
    left_starts, left_columns = left
    right_starts, right_columns = right
    right_rows, left_cells, right_cells = out
    # The left cells of one document, as a linked list to a column; a link is its cell's offset.
    heads = np.full(width, -1, dtype=np.int64)
    longest = pairs = 0
    for bounds in documents:
        longest = max(longest, left_starts[bounds[1]] - left_starts[bounds[0]])
    links, rows = np.empty(longest, dtype=np.int64), np.empty(longest, dtype=np.uint32)
    for bounds in documents:
        base = left_starts[bounds[0]]
        for row in range(bounds[0], bounds[1]):
            for p in range(left_starts[row], left_starts[row + 1]):
                column = left_columns[unsigned(p)]
                links[unsigned(p - base)], rows[unsigned(p - base)] = heads[column], row
                heads[column] = p - base
        for row in range(bounds[2], bounds[3]):
            for q in range(unsigned(right_starts[row]), unsigned(right_starts[row + 1])):
                link = heads[right_columns[q]]
                while link >= 0:
                    at = unsigned(cursors[rows[unsigned(link)]])
                    cursors[rows[unsigned(link)]] += 1
                    if len(right_rows):
                        right_rows[at], left_cells[at], right_cells[at] = row, base + link, q
                    link = links[unsigned(link)]
                    pairs += 1
                if pairs > most:
                    return pairs
        for p in range(unsigned(base), unsigned(left_starts[bounds[1]])):
            heads[left_columns[p]] = -1
    return pairs
