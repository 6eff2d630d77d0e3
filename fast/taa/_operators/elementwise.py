"""Addition, the Hadamard product, Expand, and equality."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from taa._arrays import BOOLEAN, Array
from taa._arrays.bodies import Body, Flipped, Stored, dense_rows, normal_form
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import Machine, carrier_of
from taa._arrays.ranked import is_ranked
from taa._base.errors import Overflow, WrongShape
from taa._kernels.algebra.operation import Operation
from taa._keys import inherit, locate, require_equal
from taa._keys.positions import every, fit, unite
from taa._operators.alignment import restricted
from taa._operators.checks import common_carrier, require_function
from taa._primitives.batches import Align, Batches, Each, Kind, Way, Whole
from taa._primitives.declaration import LINEAR, Call, primitive, same_axes


def _cell_by_cell(call: Call, left: Batches) -> Way:
    right = call.batches("b", Kind.ARRAY)
    if right is None or right.axis != left.axis:
        return Whole("its operands do not come in the same batches")
    if left.terms is not right.terms:
        return Align("a" if left.terms else "b")
    return Each(replace(left, is_sparse=left.is_sparse and right.is_sparse), also=("b",))


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, on_batches=_cell_by_cell)
def add(a: Array, b: Array) -> Array:
    """The sum, cell by cell (Definition 2.4). Also `a + b`. The key sets must be equal."""
    return _elementwise("add", "add", a, b)


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, on_batches=_cell_by_cell)
def hadamard(a: Array, b: Array) -> Array:
    """The product, cell by cell (Definition 2.5). Also `a * b`. The key sets must be equal."""
    return _elementwise("hadamard", "multiply", a, b)


def _is_elementwise(call: Call) -> bool:
    return call["operator"] is add or call["operator"] is hadamard


def _scaling(call: Call, matrix: Batches) -> Way:
    if call["operator"] is not hadamard:
        return Whole("only with hadamard are the zeros sure to stay zero")
    if matrix.axis == "rows":
        return Align("matrix") if matrix.terms else Each(matrix)
    vector = call.batches("vector", Kind.ARRAY)
    if vector is None or vector.axis != "columns":
        return Whole("its vector does not come in the same batches")
    return Align("vector") if vector.terms else Each(matrix, also=("vector",))


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    operand="matrix",
    semiring=lambda call: call.operand.semiring if _is_elementwise(call) else None,
    is_linear=_is_elementwise,
    metadata=lambda call: same_axes(call) if _is_elementwise(call) else None,
    on_batches=_scaling,
)
def expand(operator: Callable[[Array, Array], Array], vector: Array, matrix: Array) -> Array:
    """`operator(copies, matrix)`, where each row of `copies` is the vector (Definition 2.19).

    With `hadamard` it scales the columns. With `add` it shifts them, and stays as small as the
    matrix.
    """
    require_function(operator, "expand's operator")
    carrier = common_carrier("expand", vector, matrix)
    if vector.shape[0] != 1:
        raise WrongShape(f"expand needs a vector of one row, not of {vector.shape[0]:,}.")
    require_equal(vector.columns, matrix.columns, "expand needs equal columns")
    row, shape = vector._body.with_one_fill(), matrix.shape
    columns = row.cells.coordinates()[1]
    cells = Cells.empty(shape, carrier.dtype).spread(fit([], shape[0]), columns)
    copies = normal_form(carrier, cells, row.fill, carrier.join([row.cells.values]))
    return operator(Array(matrix.rows, inherit(vector.columns, matrix.columns), copies), matrix)


def equal(a: Array, b: Array) -> bool:
    same_semiring = a.semiring is b.semiring or a.semiring == b.semiring
    if not same_semiring or a.rows != b.rows or a.columns != b.columns:
        return False
    if is_ranked(a._body) or is_ranked(b._body):
        return _equal_by_blocks(a, b)
    left, right, _ = _side_by_side(a._body, restricted(b, a.rows, a.columns))
    differences = _zip(
        left, right, lambda x, y: left.carrier.differ(x, y).astype(np.int64), carrier_of(BOOLEAN)
    )
    return differences.is_sparse and differences.cells.count == 0


def _equal_by_blocks(a: Array, b: Array) -> bool:
    for start, own in dense_rows(a._body, "Comparing with a Sort"):
        rows = locate(b.rows, a.rows, fit(np.arange(start, start + len(own)), a.shape[0]))
        other = b._body.block(rows, locate(b.columns, a.columns, every(a.shape[1])))
        if a._body.carrier.differ(own.reshape(-1), other.reshape(-1)).any():
            return False
    return True


def _elementwise(name: str, role: str, a: Array, b: Array) -> Array:
    carrier = common_carrier(name, a, b)
    require_equal(a.rows, b.rows, f"{name} needs equal rows")
    require_equal(a.columns, b.columns, f"{name} needs equal columns")
    rows, columns = inherit(a.rows, b.rows), inherit(a.columns, b.columns)
    sides = a._body, restricted(b, a.rows, a.columns)
    if role == "multiply" and (masked := _masked_sort(*sides)):
        return Array(rows, columns, masked)
    left, right, is_flipped = _side_by_side(*sides)
    body = _fused(role, left, right) or _zip(left, right, partial(carrier.combine, role), carrier)
    return Array(rows, columns, body.transposed() if is_flipped else body)


def _masked_sort(left: Body, right: Body) -> Stored | None:
    """The Hadamard product of a Sort and a sparse body, or None for other operands.

    It needs ranks only where the sparse body stores a cell.
    """
    for mask, view in ((left, right), (right, left)):
        if isinstance(mask, Stored) and mask.is_sparse and is_ranked(view):
            carrier, cells = mask.carrier, mask.cells
            own, ranks = cells.values, view.values_at(*cells.coordinates())
            values = carrier.combine("multiply", *((own, ranks) if mask is left else (ranks, own)))
            return normal_form(carrier, cells.holding(values), carrier.zero)
    return None


def _side_by_side(left: Body, right: Body) -> tuple[Stored, Stored, bool]:
    """Both bodies with the same rows and columns in use, and whether both were transposed.

    Only columns can have stripes, so transposing may save writing a `Flipped` body out.
    """
    sides = (left, right)
    flip = any(isinstance(side, Flipped) for side in sides) and not any(
        isinstance(side, Stored) and side.stripes is not None for side in sides
    )
    a, b = ((side.transposed() if flip else side).as_stored() for side in sides)
    rows = unite(a.cells.rows, b.cells.rows, a.shape[0])
    columns = unite(a.cells.columns, b.cells.columns, a.shape[1])
    return a.spread(rows, columns), b.spread(rows, columns), flip


def _fused(role: str, left: Stored, right: Stored) -> Stored | None:
    """The result by one kernel, or None unless the values are machine numbers without stripes."""
    carrier = left.carrier
    if not isinstance(carrier, Machine) or left.stripes is not None or right.stripes is not None:
        return None
    # The overflow may come from fills that no cell has, so we leave it to the general path.
    with suppress(Overflow):
        fill = carrier.combine_one(role, left.fill, right.fill)
        fills = left.fill, right.fill, fill
        if cells := left.cells.merged(right.cells, carrier.operations[role], fills):
            return Stored(carrier, cells, fill)
    return None


def _zip(
    left: Stored, right: Stored, combine: Callable[[Values, Values], Values], carrier: Carrier
) -> Stored:
    """The general path: combine the cells that either side stores, and the backgrounds in use."""
    columns = left.cells.columns
    backgrounds = left.backgrounds(columns), right.backgrounds(columns)
    if left.cells.count == 0:
        cells, values = right.cells, [backgrounds[0][right.cells.indices], right.cells.values]
    else:
        cells, numbers = _stored_in_either(left.cells, right.cells)
        values = [background[cells.indices] for background in backgrounds]
        for side, number, vector in zip((left, right), numbers, values, strict=True):
            vector[number > 0] = side.cells.values[number[number > 0] - 1]
    cells = cells.holding(combine(*values))
    stripes = None
    if left.stripes is not None or right.stripes is not None:
        stripes = carrier.full(len(columns), carrier.zero)
    outline, fill = Stored(carrier, cells, carrier.zero, stripes), carrier.zero
    if stripes is not None:
        shown = outline.shown_stripes()
        stripes[shown] = combine(backgrounds[0][shown], backgrounds[1][shown])
    if outline.shows_fill():
        fill = combine(left.carrier.full(1, left.fill), left.carrier.full(1, right.fill)).item()
    return normal_form(carrier, cells, fill, stripes)


def _stored_in_either(left: Cells, right: Cells) -> tuple[Cells, tuple[Values, Values]]:
    """The cells of both, and each one's number on each side, from 1, or 0 if it is not there."""
    # One side's number goes in the high half of an int64 and the other's in the low, so adding
    # keeps both.
    high = left.holding(np.arange(1, left.count + 1) << 32)
    low = right.holding(np.arange(1, right.count + 1))
    cells = high.merged(low, int(Operation.PLUS), (0, 0, 0))
    assert cells is not None
    return cells, (cells.values >> 32, cells.values & 0xFFFFFFFF)
