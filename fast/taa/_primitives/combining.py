"""Puts the results of consecutive batches together, by the laws of Merge."""

from collections.abc import Callable
from functools import partial, reduce
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from taa._arrays import Array, sparse_cells
from taa._arrays.bodies import Stored
from taa._arrays.cells import Cells, Move
from taa._keys import KeySet, Relation, inherit, key_set, locate, with_relation
from taa._keys.composite import Picked
from taa._keys.explicit import listed
from taa._keys.positions import Indices, Positions, distinct, every, starts_of, unite
from taa._primitives.batches import OTHER, Batches, Fold, Terms

if TYPE_CHECKING:
    import polars as pl

MERGED = "merged: merges-of-batches-fuse"


def concatenated_ids(parts: list[KeySet]) -> KeySet:
    """Documents' ids end to end, with their metadata."""
    keys = listed(list(chain.from_iterable(parts)))
    if parts[0]._relation is None:
        return keys
    frames: list[Any] = [part.metadata for part in parts]
    return with_relation(keys, Relation(keys, one_frame(frames)))


def one_frame(parts: "list[pl.DataFrame]") -> "pl.DataFrame":
    """The frames end to end.

    Empty frames are skipped, since a batch with no document cannot tell the type of the ids and
    assumes strings. If all are empty, the one with the fewest string columns is taken.
    """
    import polars as pl

    filled = [part for part in parts if part.height]
    return pl.concat(filled) if filled else min(parts, key=lambda p: p.dtypes.count(pl.String()))


def flipped(a: Array) -> Array:
    """The transpose. The operator itself lies in a higher layer, which this file cannot import."""
    return Array(a.columns, a.rows, a._body.transposed())


def with_axis_as_rows(a: Array, axis: str) -> Array:
    """The array, transposed if need be so that this axis is its rows. A second call undoes it."""
    return a if axis == "rows" else flipped(a)


def keys_of(a: Array, axis: str) -> KeySet:
    return a.rows if axis == "rows" else a.columns


def without_row_keys(a: Array) -> Array:
    """The array with its rows numbered from 0, so that a fold does not keep the ids alive."""
    return Array(key_set(range(a.shape[0])), a.columns, a._body)


def stacked(batches: Batches, parts: list[Array]) -> Array:
    """The Merge of arrays of different documents."""
    ids = concatenated_ids([keys_of(part, batches.axis) for part in parts])
    columns, body = _stacked_rows(
        batches.terms, [with_axis_as_rows(part, batches.axis) for part in parts]
    )
    whole = with_axis_as_rows(Array(ids, columns, body), batches.axis)
    kept = [part._kept for part in parts if part._kept]
    return Array(whole.rows, whole.columns, whole._body, partial(_all_of, kept) if kept else None)


def _all_of(parts: list[Callable[[], KeySet]]) -> KeySet:
    return listed([key for part in parts for key in part()])


def _stacked_rows(terms: Terms | None, parts: list[Array]) -> tuple[KeySet, Any]:
    """The columns and the body of the array that has all the parts' rows, in order."""
    if len(parts) == 1:
        return parts[0].columns, parts[0]._body
    parts = aligned(terms, parts)
    columns, carrier = parts[0].columns, parts[0]._body.carrier
    cells = list(map(sparse_cells, parts))
    used = reduce(partial(unite, bound=columns.size), (each.columns for each in cells))
    cells = [each.spread(every(each.shape[0]), used) for each in cells]
    starts = starts_of(np.concatenate([np.diff(each.starts) for each in cells]))
    indices = np.concatenate([each.indices for each in cells])
    values, height = carrier.join([each.values for each in cells]), len(starts) - 1
    whole = Cells((height, columns.size), every(height), used, starts, indices, values)
    return columns, Stored(carrier, whole, carrier.zero)


def stacked_without_ids(terms: Terms | None, parts: list[Array]) -> Array:
    """The array that has all the parts' rows, in order and numbered from 0."""
    columns, body = _stacked_rows(terms, parts)
    return Array(key_set(range(body.shape[0])), columns, body)


def aligned(terms: Terms | None, parts: list[Array], axis: str = "columns") -> list[Array]:
    """The parts, each padded with zeros to the union of their keys on this axis."""
    if terms is None or len(parts) == 1:
        return parts
    own = [keys_of(part, axis) for part in parts]
    keys, positions = terms.unite(own)
    places = np.split(positions, np.cumsum([each.size for each in own[:-1]]))
    return [moved_to(part, axis, keys, at) for part, at in zip(parts, places, strict=True)]


def moved_to(a: Array, axis: str, keys: KeySet, positions: Positions) -> Array:
    """The array with new keys on one axis.

    Old key i goes to `positions[i]`, or is dropped for -1.
    """
    body = a._body.as_stored().with_zero_fill()
    used = body.cells.rows if axis == "rows" else body.cells.columns
    move = Move.to(positions[used.astype(np.intp, copy=False)], keys.size)
    if axis == "rows":
        return Array(keys, a.columns, body.moved(move, None))
    return Array(a.rows, keys, body.moved(None, move))


def keeping_few_documents(
    batches: Batches, chunk: Callable[..., Array], step: Callable[..., Any], *, again: bool = False
) -> Fold:
    """The fold for a step whose result depends on only a few documents, such as a top-k.

    `chunk` picks those from each batch, and the step runs once on all that were picked. With
    `again`, `chunk` is also applied whenever parts are combined, so it must need only the array.
    """

    def combine(parts: list[Array]) -> Array:
        whole = stacked(batches, parts)
        return stacked(batches, [chunk(whole)]) if again and len(parts) > 1 else whole

    return Fold(combine, chunk, step, summary="keeps the documents that the result needs")


def dropping_terms(
    step: Callable[..., Array], batches: Batches
) -> tuple[Batches, Callable[..., Array]]:
    """For a step that drops terms from aligned batches: its result's `Batches`, and what to run.

    Each batch keeps different terms. They are held as positions among all the terms, so that the
    batches can be united in the original order.
    """
    axis = OTHER[batches.axis]

    def run(a: Array, **others: Any) -> Array:
        result = step(a, **others)
        everything, own = keys_of(a, axis), keys_of(result, axis)
        terms = _among(everything, locate(everything, own, own._every("Listing a batch's terms")))
        keys = {"rows": result.rows, "columns": result.columns, axis: terms}
        return Array(keys["rows"], keys["columns"], result._body, result._kept)

    return Batches(batches.axis, Terms(_by_position, in_order=True), batches.is_sparse), run


def _among(everything: KeySet, positions: Positions) -> KeySet:
    return inherit(Picked(everything, positions), everything)


def _by_position(parts: list[Any]) -> tuple[KeySet, Indices]:
    everything = parts[0]._parent
    used, places = distinct(np.concatenate([part._marked for part in parts]), everything.size)
    return _among(everything, used), places
