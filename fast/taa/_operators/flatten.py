"""Flatten, and its inverse."""

from collections.abc import Iterable

import numpy as np

from taa._arrays import Array, require_array
from taa._arrays.bodies import Stored, normal_form
from taa._arrays.cells import Cells
from taa._base.errors import WrongShape
from taa._keys import (
    UNIT_KEYS,
    Key,
    KeySet,
    Product,
    key_set,
    pick,
    union_of,
    with_one_tokenization,
    with_relation,
)
from taa._keys.columns import Column, Tuples
from taa._keys.composite import Concatenation
from taa._keys.explicit import first_appearances
from taa._keys.per_document import PerDocument, halves
from taa._keys.positions import Positions, every, fit
from taa._operators.rekey import reindex
from taa._primitives.batches import Kind
from taa._primitives.declaration import LINEAR, primitive, same_semiring

NEED = "unflatten needs columns that are pairs"


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=same_semiring, is_linear=True)
def flatten(a: Array) -> Array:
    """One row, with a column for each (row, column) pair (Definition 2.20). The pairs stay lazy."""
    require_array(a, "flatten")
    body, pairs = a._body.with_one_fill(), Product(a.rows, a.columns)
    positions = pairs._pack(*body.cells.coordinates())
    cells = Cells.grid((1, pairs.size), every(1), positions, body.cells.values)
    return Array(UNIT_KEYS, pairs, normal_form(body.carrier, cells, body.fill))


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, readers={"rows": key_set, "columns": key_set})
def unflatten(
    a: Array, *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array:
    """One row whose columns are pairs (d, t), as the array of the d's by the t's.

    Absent pairs read zero. Given `rows` or `columns`, it reindexes to them; given both, it visits
    only the stored cells, so the pairs may be astronomically many.
    """
    require_array(a, "unflatten")
    if a.shape[0] != 1:
        raise WrongShape(f"unflatten needs one row, not {a.shape[0]:,}.")
    pairs, body = a.columns, a._body.with_one_fill()
    carrier = body.carrier
    if isinstance(pairs, Product) and pairs:
        shape = pairs._left.size, pairs._right.size
        cells = Cells.at(shape, *pairs._unpack(body.cells.coordinates()[1]), body.cells.values)
        whole = Array(pairs._left, pairs._right, normal_form(carrier, cells, body.fill))
        return reindex(whole, rows=rows, columns=columns)
    if rows is None and columns is not None:
        rows = _documents(pairs)
    cells = body.with_zero_fill().cells
    stored = cells.columns if cells.count == len(cells.columns) else cells.coordinates()[1]
    outline = pairs._column(fit([], pairs.size))
    if rows is None or columns is None or not (isinstance(outline, Tuples) and outline.kind == 2):
        at = None if len(stored) == pairs.size else stored.astype(np.intp)
        what = "unflatten, unless it has both rows= and columns=,"
        firsts, seconds = halves(pairs, stored if at is None else pairs._every(what), NEED)
    else:
        (firsts, seconds), at = halves(pairs, stored, NEED), None
    (row_keys, down), (column_keys, across) = _axis(firsts, rows, at), _axis(seconds, columns, at)
    column_keys = with_one_tokenization(column_keys, pairs._tokenization, column_keys._tokenization)
    values, inside = cells.values, (down >= 0) & (across >= 0)
    if not inside.all():
        down, across, values = down[inside], across[inside], values[inside]
    cells = Cells.at((row_keys.size, column_keys.size), down, across, values)
    return Array(row_keys, column_keys, Stored(carrier, cells, carrier.zero))


def _documents(pairs: KeySet) -> KeySet | None:
    """The documents of the pairs, in order, or None if finding them means listing the pairs."""
    parts = pairs._parts if isinstance(pairs, Concatenation) else (pairs,)
    used = [
        with_relation(pick(part._documents, np.flatnonzero(part._sizes)), None)
        for part in parts
        if isinstance(part, PerDocument)
    ]
    return union_of(used) if len(used) == len(parts) else None


def _axis(
    half: Column, given: Iterable[Key] | None, at: Positions | None
) -> tuple[KeySet, Positions]:
    """The keys of one axis of the result, and the positions in them of this half of the pairs.

    `at` chooses the pairs whose positions are wanted. None means all.
    """
    if given is not None:
        keys = key_set(given)
        return keys, keys._find(half if at is None else half.take(at))
    keys, positions = first_appearances(half)
    return keys, fit(positions if at is None else positions[at], keys.size)
