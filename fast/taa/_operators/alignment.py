"""Rearranges an array's values for other key sets. It moves indices, and multiplies nothing."""

import numpy as np

from taa._arrays import Array
from taa._arrays.bodies import Body, Flipped, Stored, normal_form, taking
from taa._arrays.cells import Cells, Move
from taa._arrays.ranked import Ranked
from taa._base.settings import require_dense
from taa._keys import KeySet, locate
from taa._keys.positions import Positions, every, find, unite

# The row keys and the column keys of an array.
Box = tuple[KeySet, KeySet]


def move_between(old: KeySet, new: KeySet, used: Positions) -> Move | None:
    """The move of the `used` positions from the old key set to the new. None if nothing moves.

    It looks up either the used keys or the new ones, whichever are fewer.
    """
    if new._same(old):
        return None
    if new.size <= len(used):
        return taking(used, locate(old, new, every(new.size)), old.size)
    return Move.to(locate(new, old, used), new.size)


def moved(body: Stored, old: Box, new: Box) -> Stored:
    """The body rearranged for the new keys.

    A key that is not among the old holds the background.
    """
    rows = move_between(old[0], new[0], body.cells.rows)
    columns = move_between(old[1], new[1], body.cells.columns)
    return body if rows is None and columns is None else body.moved(rows, columns)


def restricted(a: Array, rows: KeySet, columns: KeySet) -> Body:
    """The array's values for these rows and columns, in this order.

    The array must have them all.
    """
    return _restricted(a._body, (a.rows, a.columns), (rows, columns))


def _restricted(body: Body, old: Box, new: Box) -> Body:
    if isinstance(body, Stored):
        return moved(body, old, new)
    if isinstance(body, Flipped):
        return _restricted(body.original, old[::-1], new[::-1]).transposed()
    if isinstance(body, Ranked) and new[0] and new[1]._same(old[1]):
        return body.of_rows(move_between(old[0], new[0], body.special_lines()[0]))
    shape = new[0].size, new[1].size
    require_dense(shape[0] * shape[1], "This part of a Sort")
    if 0 in shape:
        return Stored(body.carrier, Cells.empty(shape, body.carrier.dtype), body.carrier.zero)
    rows, columns = every(shape[0]), every(shape[1])
    values = body.block(locate(old[0], new[0], rows), locate(old[1], new[1], columns))
    return normal_form(body.carrier, Cells.grid(shape, rows, columns, values), body.carrier.zero)


def zero_padded(a: Array, rows: KeySet, columns: KeySet) -> Body:
    """The array's values for any rows and columns. A key that the array lacks holds zeros."""
    if isinstance(a._body, Stored) and a._body.is_sparse:
        return moved(a._body, (a.rows, a.columns), (rows, columns))
    known_rows, known_columns = rows & a.rows, columns & a.columns
    body = restricted(a, known_rows, known_columns)
    if known_columns.size < columns.size:
        body = _widened(body.as_stored(), known_columns, columns)
    if known_rows.size < rows.size:
        body = _widened(body.transposed().as_stored(), known_rows, rows).transposed()
    return body


def _widened(body: Stored, old: KeySet, new: KeySet) -> Stored:
    """The body with more columns, which hold zeros.

    If the background is not zero, the old and the new columns need different ones. Whichever are
    fewer get theirs as stripes, and the others use the fill.
    """
    carrier, cells, what = body.carrier, body.cells, "Padding an array whose fill is not zero"
    if body.is_sparse:
        return body.moved(None, move_between(old, new, cells.columns))
    if old.size <= new.size - old.size:
        body = body.spread(cells.rows, old._every(what))
        striped = Stored(carrier, body.cells, carrier.zero, body.backgrounds(body.cells.columns))
        return striped.moved(None, move_between(old, new, body.cells.columns))
    body = body.moved(None, move_between(old, new, cells.columns))
    extra = new - old
    added = np.sort(locate(new, extra, extra._every(what)))
    columns = unite(body.cells.columns, added, new.size)
    stripes = body.backgrounds(columns)
    stripes[find(columns, added, new.size)] = carrier.full(1, carrier.zero)
    return normal_form(carrier, body.cells.spread(cells.rows, columns), body.fill, stripes)
