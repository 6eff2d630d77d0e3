"""Array multiplication, including factors whose background is not zero."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from taa._arrays import Array, sparse_cells
from taa._arrays.bodies import Body, Stored, in_blocks, normal_form, taking
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells
from taa._base.settings import require_dense, require_listed, require_streamed
from taa._keys import key_set, require_equal
from taa._keys.positions import Positions, every, find, fit, unite
from taa._operators.alignment import restricted
from taa._operators.checks import common_carrier
from taa._operators.sparse_product import multiply_cells
from taa._operators.sum import adds_in_any_order
from taa._primitives.batches import AXES, Align, Batches, Each, Fold, Kind, Terms, Way, Whole
from taa._primitives.combining import flipped, stacked_without_ids, without_row_keys
from taa._primitives.declaration import COLUMNS, ROWS, Axes, Call, primitive, same_semiring

# A product that is not yet multiplied: the transpose of its left factor, and its right factor.
Factors = tuple[Array, Array]


def product_on_batches(call: Call, left: Batches) -> Way:
    if left.axis == "columns":
        return over_documents(call, left, _factors)
    is_sparse = left.is_sparse and call.known("b").is_sparse
    if not (is_sparse or call.may_regroup):
        return Whole("batches might add its floats in another order")
    return Align("a") if left.terms else Each(Batches(is_sparse=is_sparse))


def over_documents(
    call: Call, left: Batches, chunk: Callable[..., Factors], summed: tuple[str, ...] = ()
) -> Way:
    """A product whose inner keys are the documents is the sum of the batches' products.

    `summed` names the axes of the product that `chunk` has summed away.
    """
    right = call.batches("b", Kind.ARRAY)
    if left.axis != "columns" or right is None or right.axis != "rows":
        return Whole("its factors do not come in the same batches")
    if not (call.may_regroup or (left.is_sparse and right.is_sparse)):
        return Whole("batches might add its floats in another order")
    sides = zip(AXES, (left, right), strict=True)
    rows, columns = [None if axis in summed else side.terms for axis, side in sides]
    in_order = not adds_in_any_order(call.operand.semiring)
    return Fold(partial(_added, rows, columns), chunk, _product, in_order, also=("b",))


def _factors(a: Array, b: Array) -> Factors:
    _checked(a, b)
    return without_row_keys(flipped(a)), without_row_keys(
        Array(a.columns, b.columns, restricted(b, a.columns, b.columns))
    )


def _added(rows: Terms | None, columns: Terms | None, parts: list[Factors]) -> Factors:
    """The sum of the parts' products, found as one product of the stacked factors.

    Each cell then adds its terms in the same order as it would in memory.
    """
    lefts, rights = map(list, zip(*parts, strict=True))
    return as_factors(
        _product((stacked_without_ids(rows, lefts), stacked_without_ids(columns, rights)))
    )


def _product(factors: Factors, **_: Any) -> Array:
    return matmul(flipped(factors[0]), factors[1])


def as_factors(a: Array) -> Factors:
    """An array as a product: a matrix of ones that puts rows in place, times the rows in use."""
    carrier, cells = a._body.carrier, sparse_cells(a)
    count = len(cells.rows)
    inner, ones = key_set(range(count)), carrier.full(count, carrier.one)
    left = Cells.at((count, a.shape[0]), every(count), cells.rows, ones)
    right = replace(cells, shape=(count, a.shape[1]), rows=every(count))
    return (
        Array(inner, a.rows, Stored(carrier, left, carrier.zero)),
        Array(inner, a.columns, Stored(carrier, right, carrier.zero)),
    )


def product_metadata(call: Call) -> Axes:
    return (ROWS & call.operand.metadata) | (COLUMNS & call.known("b").metadata)


def _checked(a: Array, b: Array) -> Carrier:
    carrier = common_carrier("matmul", a, b)
    require_equal(a.columns, b.rows, "matmul needs the left columns to equal the right rows")
    return carrier


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    is_linear=True,
    metadata=product_metadata,
    on_batches=product_on_batches,
)
def matmul(a: Array, b: Array) -> Array:
    """C(i, k) = ⊕ⱼ A(i, j) ⊙ B(j, k) (Definition 2.6). Also `a @ b`.

    The left's columns must equal the right's rows.
    """
    carrier = _checked(a, b)
    left, right = a._body, restricted(b, a.columns, b.columns)
    shape = a.shape[0], b.shape[1]
    body: Body
    if 0 in (*shape, a.shape[1]):
        body = Stored(carrier, Cells.empty(shape, carrier.dtype), carrier.zero)
    elif (x := _if_sparse(left)) and (y := _if_sparse(right)):
        body = Stored(carrier, multiply_cells(carrier, *_on_one_inner_axis(x, y)), carrier.zero)
    else:
        body = _with_backgrounds(carrier, left, right)
    return Array(a.rows, b.columns, body)


def sparse_factors(a: Array, b: Array) -> tuple[Cells, Cells] | None:
    """Checks two factors. If both are sparse, gives their cells as `multiply_cells` takes them."""
    _checked(a, b)
    left, right = _if_sparse(a._body), _if_sparse(restricted(b, a.columns, b.columns))
    return _on_one_inner_axis(left, right) if left and right else None


def _on_one_inner_axis(left: Cells, right: Cells) -> tuple[Cells, Cells]:
    inner = unite(left.columns, right.rows, left.shape[1])
    return left.spread(left.rows, inner), right.spread(inner, right.columns)


def _if_sparse(body: Body) -> Cells | None:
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


def _with_backgrounds(carrier: Carrier, left: Body, right: Body) -> Body:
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
    size, sparse_left, sparse_right = left.shape[1], _if_sparse(left), _if_sparse(right)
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
    sparse = _if_sparse(body)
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
