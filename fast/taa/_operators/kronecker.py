"""The Kronecker product."""

import numpy as np

from taa._arrays import Array
from taa._arrays.bodies import Stored, disjoint_union, normal_form
from taa._arrays.cells import Cells
from taa._base.settings import require_dense
from taa._keys import Product
from taa._keys.positions import every
from taa._operators.checks import common_carrier
from taa._primitives.batches import Kind
from taa._primitives.declaration import primitive, same_semiring

WHAT = "This Kronecker product"


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=same_semiring, is_linear=True)
def kronecker(a: Array, b: Array) -> Array:
    """C((i, k), (j, l)) = A(i, j) ⊙ B(k, l) (Definition 2.8). The key sets stay lazy."""
    carrier = common_carrier("kronecker", a, b)
    rows, columns = Product(a.rows, b.rows), Product(a.columns, b.columns)
    shape = rows.size, columns.size
    if 0 in shape:
        return Array(
            rows, columns, normal_form(carrier, Cells.empty(shape, carrier.dtype), carrier.zero)
        )
    left, right = a._body.with_one_fill(), b._body.with_one_fill()
    # The product of the two fills is the new fill. All others are stored, except those with a fill
    # of zero.
    pairs = [(left.cells, right.cells)]
    if left.cells.count and not right.is_sparse:
        pairs.append((left.cells, _unstored(right)))
    if right.cells.count and not left.is_sparse:
        pairs.append((_unstored(left), right.cells))
    require_dense(sum(x.count * y.count for x, y in pairs), WHAT)
    parts = []
    for x, y in pairs:
        (i, j), (k, m) = x.coordinates(), y.coordinates()
        first, second = np.repeat(np.arange(x.count), y.count), np.tile(np.arange(y.count), x.count)
        values = carrier.combine("multiply", x.values[first], y.values[second])
        down, across = rows._pack(i[first], k[second]), columns._pack(j[first], m[second])
        parts.append(Cells.at(shape, down, across, values))
    fill = carrier.zero
    if left.shows_fill() and right.shows_fill():
        fill = carrier.combine_one("multiply", left.fill, right.fill)
    return Array(
        rows, columns, normal_form(carrier, disjoint_union(carrier, shape, parts, fill), fill)
    )


def _unstored(body: Stored) -> Cells:
    """The cells that are not stored, each written out with the fill as its value."""
    (height, width), carrier = body.shape, body.carrier
    require_dense(height * width, WHAT)
    rows, columns = every(height), every(width)
    grid = Cells.grid(body.shape, rows, columns, body.block(rows, columns))
    return grid.where(~carrier.differ(grid.values, carrier.full(1, body.fill)))
