"""Arrays from SciPy's and NumPy's matrices."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from taa._arrays import BOOLEAN, INTEGER, NATURAL, RATIONAL, REAL, Array, Semiring, from_dense
from taa._arrays.bodies import normal_form
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.errors import InvalidArgument, InvalidValue, WrongShape
from taa._keys import Key, KeySet, key_set
from taa._keys.positions import (
    Positions,
    fit,
    is_increasing,
    pack,
    run_starts,
    sort_with_order,
)

if TYPE_CHECKING:
    from scipy.sparse import sparray, spmatrix


def from_scipy(
    matrix: "sparray | spmatrix",
    *,
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring | None = None,
) -> Array:
    """A copy of a SciPy sparse matrix, with these keys in order, or else numbered from 0.

    Without `semiring`, it is BOOLEAN for bools, REAL for floats, and for integers NATURAL, or
    INTEGER if one is negative. An unstored cell is the semiring's zero, and entries at the same
    place add up, as in SciPy.
    """
    from scipy.sparse import issparse

    if not issparse(matrix):
        raise InvalidArgument(
            f"from_scipy needs a SciPy sparse matrix, not {type(matrix).__name__}. "
            "For a dense one, use taa.from_numpy."
        )
    row_keys, column_keys = _axes(matrix.shape, rows, columns)
    entries = matrix.tocoo()
    down, across, values = _added_up(entries.row, entries.col, entries.data.copy(), matrix.shape)
    return from_entries(row_keys, column_keys, down, across, values, semiring)


def from_numpy(
    matrix: ArrayLike | Sequence[object],
    *,
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring | None = None,
) -> Array:
    """A copy of a dense matrix, or of a list of rows. The other arguments are `from_scipy`'s."""
    if hasattr(matrix, "tocoo"):
        raise InvalidArgument("from_numpy needs a dense matrix. For this one, use taa.from_scipy.")
    if np.ma.is_masked(matrix):
        raise InvalidValue("This matrix has masked cells. Give them a value with .filled(0).")
    # NumPy would round a list's large integers to floats, and turn its numbers into strings.
    dense = np.asarray(matrix, dtype=object if isinstance(matrix, list | tuple) else None)
    if dense.dtype.kind in "mM":  # they would pass as counts of nanoseconds
        raise InvalidValue(f"This matrix holds times ({dense.dtype}). Convert them to numbers.")
    row_keys, column_keys = _axes(dense.shape, rows, columns)
    return from_dense(row_keys, column_keys, dense, semiring or semiring_for(dense.ravel()))


def _axes(
    shape: tuple[int, ...], rows: Iterable[Key] | None, columns: Iterable[Key] | None
) -> tuple[KeySet, KeySet]:
    if len(shape) != 2:
        raise WrongShape(f"A matrix has two dimensions, and this has the shape {shape}.")
    return axis_keys(rows, shape[0], "rows"), axis_keys(columns, shape[1], "columns")


def axis_keys(given: Iterable[Key] | None, size: int, axis: str) -> KeySet:
    """The keys given for an axis of this size, or the numbers from 0 if none were given."""
    if isinstance(given, set | frozenset | dict):
        raise InvalidArgument(
            f"{axis} must list the keys in the matrix's order, which a {type(given).__name__} "
            "does not tell. Pass a list."
        )
    keys = key_set(range(size) if given is None else given)
    if keys.size != size:
        raise WrongShape(f"The matrix has {size:,} {axis}, but there are {keys.size:,} keys.")
    return keys


def semiring_for(values: Values) -> Semiring:
    """The built-in semiring that suits these values, as `from_scipy` describes it."""
    kinds = {values.dtype.kind}
    if values.dtype == object:
        types = set(map(type, values))
        if Fraction in types:
            return RATIONAL
        kinds = {np.dtype(kind).kind for kind in types}
    if kinds == {"b"}:
        return BOOLEAN
    if kinds <= set("biu"):
        return INTEGER if len(values) and values.min() < 0 else NATURAL
    return REAL  # which refuses, by name, any value that is no real number


def _added_up(
    down: Positions, across: Positions, values: Values, shape: tuple[int, int]
) -> tuple[Positions, Positions, Values]:
    """Add up the entries that share a cell. SciPy's own sum would overflow in a narrow type."""
    places = pack(down, across, *shape)
    if is_increasing(places):
        return down, across, values
    places, order = sort_with_order(places, shape[0] * shape[1])
    firsts, values = np.flatnonzero(run_starts(places)), values[order]
    if len(firsts) < len(values):
        wide = {"b": np.bool_, "i": object, "u": object, "f": np.float64}
        with np.errstate(over="ignore"):
            values = np.add.reduceat(values, firsts, dtype=wide.get(values.dtype.kind))
    return down[order[firsts]], across[order[firsts]], values


def from_entries(
    rows: KeySet,
    columns: KeySet,
    down: Positions,
    across: Positions,
    values: Values,
    semiring: Semiring | None,
) -> Array:
    """The array with these values at these distinct positions. It may use `values` uncopied."""
    carrier = carrier_of(semiring or semiring_for(values))
    shape, encoded = (rows.size, columns.size), np.ascontiguousarray(carrier.encode_vector(values))
    cells = Cells.at(shape, fit(down, rows.size), fit(across, columns.size), encoded)
    return Array(rows, columns, normal_form(carrier, cells, carrier.zero))
