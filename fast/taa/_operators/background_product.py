"""The product of two bodies of which at least one is a view, or has a non-zero background."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taa._arrays.bodies import Body, Stored, in_blocks, normal_form, taking
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells
from taa._base.settings import require_dense, require_listed, require_streamed
from taa._keys.positions import Positions, every, find, fit, unite
from taa._operators.sparse_product import multiply_cells


def cells_if_sparse(body: Body) -> Cells | None:
    return body.cells if isinstance(body, Stored) and body.is_sparse else None


class _Lines(NamedTuple):
    """The rows or columns of a product that must be computed.

    `others` counts the lines that show only the background. They are all alike, so if there are
    any, the last of `positions` is one of them and stands for the rest.
    """

    positions: Positions
    others: int

    @staticmethod
    def of(special: Positions | None, size: int) -> "_Lines":
        if special is None or len(special) >= size - 1:
            require_listed(size, "This product")
            return _Lines(every(size), 0)
        first_gap = int(np.count_nonzero(special == every(len(special))))
        return _Lines(np.concatenate([special, fit([first_gap], size)]), size - len(special))

    @property
    def special(self) -> Positions:
        return self.positions[:-1] if self.others else self.positions


def multiply_bodies(carrier: Carrier, left: Body, right: Body) -> Body:
    """The product where a factor is not sparse.

    Rows or columns that hold only the background are alike, so only one of them is multiplied. A
    semiring has no subtraction with which to correct for a background, so such a factor is written
    out, a block at a time.
    """
    (left_rows, left_columns), (right_rows, right_columns) = (
        left.special_lines(),
        right.special_lines(),
    )
    rows, columns = _Lines.of(left_rows, left.shape[0]), _Lines.of(right_columns, right.shape[1])
    size, sparse_left, sparse_right = left.shape[1], cells_if_sparse(left), cells_if_sparse(right)
    if sparse_left:  # zero annihilates, so only the lines that a sparse factor uses matter
        inner = _Lines(sparse_left.columns, 0)
    elif sparse_right:
        inner = _Lines(sparse_right.rows, 0)
    elif left_columns is None or right_rows is None:
        inner = _Lines.of(None, size)
    else:
        inner = _Lines.of(unite(left_columns, right_rows, size), size)
    height, width, depth = len(rows.positions), len(columns.positions), len(inner.positions)
    require_dense(height * width, "This product")
    # Where neither factor is sparse, every line of one is read for every line of the other.
    lines = (1 if sparse_left else height) * (1 if sparse_right else width)
    require_streamed(depth * lines, "This product, in which a factor's background is not zero,")
    values = carrier.full(height * width, carrier.zero).reshape(height, width)
    for across, y in _parts(right, inner, columns.positions, is_left=False):
        for down, x in _parts(left, inner, rows.positions, is_left=True):
            cells = multiply_cells(carrier, x, y)
            values[down + cells.row_numbers(), across + cells.indices] = cells.values
    return _spread(carrier, (left.shape[0], right.shape[1]), rows, columns, values)


def _parts(
    body: Body, inner: _Lines, outer: Positions, *, is_left: bool
) -> Iterator[tuple[int, Cells]]:
    """A factor in blocks of rows (if it is the left one) or of columns, each with its offset."""
    carrier, depth = body.carrier, len(inner.positions)
    sparse = cells_if_sparse(body)
    for start, run in [(0, outer)] if sparse else in_blocks(outer, depth):
        rows, columns = (run, inner.positions) if is_left else (inner.positions, run)
        shape = len(rows), len(columns)
        if sparse:
            down = taking(sparse.rows, rows, body.shape[0])
            cells = sparse.moved(down, taking(sparse.columns, columns, body.shape[1]))
            yield start, cells.spread(every(shape[0]), every(shape[1]))
            continue
        values = np.array(body.block(rows, columns), order="C")
        if is_left and inner.others:
            counts = fit([inner.others] * len(rows), inner.others)
            values[:, -1] = carrier.repeated_sum(values[:, -1], counts)
        cells = Cells.grid(shape, every(shape[0]), every(shape[1]), values)
        yield start, normal_form(carrier, cells, carrier.zero).cells


def _spread(
    carrier: Carrier, shape: tuple[int, int], rows: _Lines, columns: _Lines, values: Values
) -> Body:
    """The whole result, from its values on the lines that were computed."""
    corner = values[-1:, -1]
    if columns.others and (not rows.others or carrier.differ(values[:, -1], corner).any()):
        # The background changes from row to row. That is stripes of the transpose, unless it
        # changes from column to column too.
        if not rows.others or not carrier.differ(values[-1], corner).any():
            return _striped(carrier, shape[::-1], columns, rows, values.T).transposed()
        require_dense(len(values) * shape[1], "This product")
        values = values[:, find(columns.special, every(shape[1]), shape[1])]
        columns = _Lines(every(shape[1]), 0)
    return _striped(carrier, shape, rows, columns, values)


def _striped(
    carrier: Carrier, shape: tuple[int, int], rows: _Lines, columns: _Lines, values: Values
) -> Stored:
    """The row that stands for the uncomputed rows gives each column's background, and the fill."""
    height, width = len(rows.special), len(columns.special)
    cells = Cells.grid(shape, rows.special, columns.special, values[:height, :width].flatten())
    fill = values[-1:, -1].item() if columns.others else carrier.zero
    return normal_form(carrier, cells, fill, values[-1, :width].copy() if rows.others else None)
