"""An array's values as NumPy and SciPy hold them."""

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from taa._arrays import BOOLEAN, Array, sparse_cells
from taa._arrays.bodies import Flipped
from taa._arrays.carriers import Values, narrowed
from taa._arrays.ranked import Ranked
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, TooLarge
from taa._base.settings import require_dense
from taa._keys.positions import every

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@operation
def count_nonzero(a: Array) -> int:
    body = a._body.original if isinstance(a._body, Flipped) else a._body
    carrier, (height, width) = body.carrier, body.shape

    def count(values: Values) -> int:
        return int(np.count_nonzero(carrier.differ(values, carrier.full(1, carrier.zero))))

    if isinstance(body, Ranked):
        return height * (width if body.table is None else count(body.table))
    stored = body.stored()
    if stored.is_sparse:
        return stored.cells.count
    cells, backgrounds = stored.cells, stored.backgrounds(stored.cells.columns)
    per_row = count(backgrounds) + count(carrier.full(1, stored.fill)) * (width - len(backgrounds))
    return height * per_row - count(backgrounds[cells.indices]) + count(cells.values)


@operation
def to_numpy(a: Array) -> Values:
    require_dense(max(a.shape[0], 1) * max(a.shape[1], 1), "A dense copy of this array")
    return typed(a, a._body.block(every(a.shape[0]), every(a.shape[1])))


@operation
def to_scipy(a: Array) -> "csr_array":
    from scipy.sparse import csr_array

    carrier, (height, width) = a._body.carrier, a.shape
    if not (isinstance(carrier.zero, int | float | Fraction) and carrier.zero == 0):
        raise InvalidArgument(
            f"SciPy reads an unstored cell as 0, but the zero of {a.semiring!r} is "
            f"{carrier.zero!r}.\nUse to_numpy(), or taa.apply to convert to REAL first."
        )
    if width >= 2**63:
        raise TooLarge(f"SciPy cannot index {width:,} columns. Filter or extract them first.")
    if not a.rows._in_memory:
        require_dense(height, "SciPy's index of rows")
    cells = sparse_cells(a)
    values = narrowed(typed(a, cells.values))
    if values.dtype == object and len(values):
        raise InvalidArgument(
            f"SciPy holds only machine numbers, and these values of {a.semiring!r} are not.\n"
            "Convert first, as in taa.apply(a, float, semiring=taa.REAL)."
        )
    index_type = np.int32 if max(width, height, cells.count) < 2**31 else np.int64
    starts = cells.spread(every(height), cells.columns).starts.astype(index_type)
    indices = cells.indices if len(cells.columns) == width else cells.columns[cells.indices]
    values = values.astype(np.float64 if values.dtype == object else values.dtype)  # a copy
    matrix = csr_array((values, indices.astype(index_type), starts), shape=a.shape)
    matrix.has_canonical_format = True
    return matrix


def typed(a: Array, values: Values) -> Values:
    return values.astype(np.bool_) if a.semiring == BOOLEAN else values
