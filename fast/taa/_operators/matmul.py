"""Array multiplication, and how it runs on batches."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from taa._arrays import Array, sparse_cells
from taa._arrays.bodies import Body, Stored
from taa._arrays.carriers import Carrier
from taa._arrays.cells import Cells
from taa._keys import key_set, require_equal
from taa._keys.positions import every, unite
from taa._operators.alignment import restricted
from taa._operators.background_product import cells_if_sparse, multiply_bodies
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
    elif (x := cells_if_sparse(left)) and (y := cells_if_sparse(right)):
        body = Stored(carrier, multiply_cells(carrier, *_on_one_inner_axis(x, y)), carrier.zero)
    else:
        body = multiply_bodies(carrier, left, right)
    return Array(a.rows, b.columns, body)


def sparse_factors(a: Array, b: Array) -> tuple[Cells, Cells] | None:
    """Checks two factors. If both are sparse, gives their cells as `multiply_cells` takes them."""
    _checked(a, b)
    left, right = cells_if_sparse(a._body), cells_if_sparse(restricted(b, a.columns, b.columns))
    return _on_one_inner_axis(left, right) if left and right else None


def _on_one_inner_axis(left: Cells, right: Cells) -> tuple[Cells, Cells]:
    inner = unite(left.columns, right.rows, left.shape[1])
    return left.spread(left.rows, inner), right.spread(inner, right.columns)
