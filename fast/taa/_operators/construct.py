"""The constructors of arrays: from given cells, zeros, ones and array identities."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from taa._arrays import NATURAL, Array, Semiring
from taa._arrays.bodies import normal_form
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.errors import InvalidArgument, InvalidKey, UnknownKey, brief, some_of
from taa._keys import Key, KeySet, key_set, locate
from taa._keys.explicit import listed, plain_keys
from taa._keys.overlap import common_positions, common_size
from taa._keys.positions import Positions, every, fit
from taa._operators.checks import require_function
from taa._primitives.batches import Kind
from taa._primitives.declaration import primitive, same_semiring

_FROM_NOTHING = {"readers": {"rows": key_set, "columns": key_set}, "semiring": same_semiring}


@primitive(Kind.OTHER, Kind.ARRAY, **_FROM_NOTHING, is_sparse=True)
def array(
    cells: Mapping[Any, Any],
    *,
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring = NATURAL,
) -> Array:
    """The array with these `{(row, column): value}` cells, and zero in all others.

    Without `rows` or `columns`, the keys are those of the cells, as they first appear.
    """
    carrier = carrier_of(semiring)
    if not isinstance(cells, Mapping):
        raise InvalidArgument(f"array needs {{(row, column): value}}, not {brief(cells)}.")
    for cell in cells:
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise InvalidKey(f"A cell is named by a row and a column, not by {brief(cell)}.")
    row_keys, down = axis_positions([cell[0] for cell in cells], rows, "rows")
    column_keys, across = axis_positions([cell[1] for cell in cells], columns, "columns")
    shape = row_keys.size, column_keys.size
    stored = Cells.at(shape, down, across, carrier.encode(list(cells.values())))
    return Array(row_keys, column_keys, normal_form(carrier, stored, carrier.zero))


def axis_positions(
    used: Sequence[Any], given: Iterable[Key] | None, axis: str
) -> tuple[KeySet, Positions]:
    """The key set of an axis, and the position in it of each of the `used` keys."""
    used = plain_keys(used)
    mentioned = listed(list(dict.fromkeys(used)))
    if given is None:
        return mentioned, mentioned._look_up(used)
    keys = key_set(given)
    positions = locate(keys, mentioned, every(mentioned.size))
    if len(absent := np.flatnonzero(positions < 0)):
        names = some_of(mentioned._keys(absent), len(absent))
        raise UnknownKey(f"These keys are not among the given {axis}: {names}.")
    return keys, positions[mentioned._look_up(used).astype(np.intp)]


def _constant(rows: Iterable[Key], columns: Iterable[Key], semiring: Semiring, role: str) -> Array:
    carrier, rows, columns = carrier_of(semiring), key_set(rows), key_set(columns)
    cells = Cells.empty((rows.size, columns.size), carrier.dtype)
    return Array(rows, columns, normal_form(carrier, cells, getattr(carrier, role)))


@primitive(Kind.OTHER, Kind.ARRAY, **_FROM_NOTHING, is_sparse=True)
def zeros(rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring = NATURAL) -> Array:
    """The identity of `add` (Definition 2.4): zero in every cell."""
    return _constant(rows, columns, semiring, "zero")


@primitive(Kind.OTHER, Kind.ARRAY, **_FROM_NOTHING)
def ones(rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring = NATURAL) -> Array:
    """The identity of `hadamard` (Definition 2.5): one in every cell. It stores nothing."""
    return _constant(rows, columns, semiring, "one")


@primitive(Kind.OTHER, Kind.ARRAY, **_FROM_NOTHING, is_sparse=True)
def identity(
    rows: Iterable[Key],
    columns: Iterable[Key],
    mapping: Mapping[Any, Any] | Callable[[Any], Any] | None = None,
    *,
    semiring: Semiring = NATURAL,
) -> Array:
    """The array identity (Definition 2.7): one at each (k, mapping(k)), and zero elsewhere.

    The mapping may be partial: a dictionary omits keys, a function returns None. Without one,
    each key that is both a row and a column maps to itself.
    """
    carrier, rows, columns = carrier_of(semiring), key_set(rows), key_set(columns)
    if mapping is None:
        down = fit([], rows.size)
        if common_size(rows, columns):
            down = common_positions(rows, columns, "The diagonal of this identity")
        across = locate(columns, rows, down)
    else:
        if not isinstance(mapping, Mapping):
            require_function(mapping, "identity's mapping, unless it is a dictionary,")
            keys = rows._keys(rows._every("An identity with a function"))
            mapping = {key: image for key in keys if (image := mapping(key)) is not None}
        down = axis_positions(list(mapping), rows, "rows")[1]
        across = axis_positions(list(mapping.values()), columns, "columns")[1]
    cells = Cells.at((rows.size, columns.size), down, across, carrier.full(len(down), carrier.one))
    return Array(rows, columns, normal_form(carrier, cells, carrier.zero))
