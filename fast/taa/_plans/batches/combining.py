"""Puts the results of consecutive batches together, by the laws of Merge and Sum.

Each function takes any number of parts, and its result can be a part in turn. Given one part, it
lets go of everything in the batch that the part does not show.
"""

from enum import Enum, auto
from functools import partial, reduce
from itertools import chain
from typing import Any

import numpy as np

from taa import _operators as ops
from taa._arrays import Array, sparse_cells
from taa._arrays.bodies import Stored
from taa._arrays.cells import Cells, Move
from taa._keys import UNIT_KEYS, KeySet, Relation, with_relation
from taa._keys.columns import Atoms, concatenate
from taa._keys.explicit import Pooled, Table, first_appearances, listed
from taa._keys.positions import Indices, every, starts_of, unite
from taa._keys.ranking import Ranking
from taa._plans.batches.vocabularies import in_one_pool
from taa._text.corpus import Corpus


class Columns(Enum):
    """How the columns of the whole follow from those of the batches."""

    SAME = auto()
    CANONICAL = auto()
    AS_THEY_APPEAR = auto()


def joined(parts: list[KeySet]) -> KeySet:
    """Documents' ids end to end, with their metadata."""
    keys = listed(list(chain.from_iterable(parts)))
    if parts[0]._relation is None:
        return keys
    import polars as pl

    frames: list[Any] = [part.metadata for part in parts]
    return with_relation(keys, Relation(keys, pl.concat(frames)))


def one_corpus(parts: list[Corpus]) -> Corpus:
    whole = parts[0]._pick(every(0))
    whole.ids = joined([part.ids for part in parts])
    held: list[Any] = [part._documents for part in parts]
    if isinstance(held[0], list):
        whole._documents = list(chain.from_iterable(held))
    else:
        import polars as pl

        whole._documents = pl.concat(held)
    return whole


def stacked(order: Columns, parts: list[Array]) -> Array:
    """The Merge of arrays whose rows are different documents."""
    rows, first = joined([part.rows for part in parts]), parts[0]
    if len(parts) == 1:
        return Array(rows, first.columns, first._body)
    columns, aligned = _aligned(order, parts)
    cells, carrier = list(map(sparse_cells, aligned)), first._body.carrier
    used = reduce(partial(unite, bound=columns.size), (each.columns for each in cells))
    cells = [each.spread(every(each.shape[0]), used) for each in cells]
    starts = starts_of(np.concatenate([np.diff(each.starts) for each in cells]))
    indices = np.concatenate([each.indices for each in cells])
    values = carrier.join([each.values for each in cells])
    whole = Cells((rows.size, columns.size), every(rows.size), used, starts, indices, values)
    return Array(rows, columns, Stored(carrier, whole, carrier.zero))


def added(order: Columns, parts: list[Array]) -> Array:
    """The Sum of all documents, from the batches' sums."""
    columns, aligned = _aligned(order, parts)
    return reduce(ops.add, (Array(UNIT_KEYS, columns, part._body) for part in aligned))


def _aligned(order: Columns, parts: list[Array]) -> tuple[KeySet, list[Array]]:
    if order is Columns.SAME or len(parts) == 1:
        return parts[0].columns, parts
    columns, positions = _united(order, [part.columns for part in parts])
    aligned = []
    for part, start in zip(parts, starts_of(np.array([p.shape[1] for p in parts])), strict=False):
        body = part._body.stored().sparse()
        move = Move.to(positions[start + body.cells.columns], columns.size)
        aligned.append(Array(part.rows, columns, body.moved(None, move)))
    return columns, aligned


def _united(order: Columns, parts: list[KeySet]) -> tuple[KeySet, Indices]:
    """All the keys, and the position among them of each key of each part."""
    keys = concatenate(in_one_pool([part._column(every(part.size)) for part in parts]))
    if order is Columns.AS_THEY_APPEAR:
        return first_appearances(keys)
    ranking = Ranking(keys)
    if isinstance(keys, Atoms) and ranking.bound == keys.pool.size:
        return Pooled(keys.pool), ranking.codes
    examples = np.empty(ranking.bound, np.int64)
    examples[ranking.codes] = np.arange(keys.size)
    return Table(keys.take(examples), is_canonical=True), ranking.codes
