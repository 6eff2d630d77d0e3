"""The metadata of keys: a table that is attached to the rows or the columns of an array."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from taa._base.forks import require_polars
from taa._keys.base import KeySet, Metadata
from taa._keys.composite import locate
from taa._keys.positions import Indices
from taa._keys.tokenization import Tokenization, first_known, note_mix

if TYPE_CHECKING:
    import polars as pl


class Relation:
    """A frame with one row for each key. Rows are looked up by key, so they cannot be misaligned.

    The frame may be given as a function, which is called on first use.
    """

    def __init__(self, keys: KeySet, frame: "pl.DataFrame | Callable[[], pl.DataFrame]") -> None:
        self.keys = keys
        self._frame = frame
        self._parts: Sequence[KeySet] = ()

    @staticmethod
    def of_parts(keys: KeySet, parts: Sequence[KeySet]) -> "Relation":
        """The metadata of a union of key sets.

        Each key's row is from the first part that has it.
        """
        # A part that is itself a union is replaced by its own parts, so that merges in a loop do
        # not nest ever deeper.
        flat = [inner for part in parts for inner in _stacked_in(part)]
        stacked = Relation(keys, partial(_stack, keys, flat))
        stacked._parts = flat
        return stacked

    @cached_property
    def frame(self) -> "pl.DataFrame":
        return self._frame() if callable(self._frame) else self._frame

    def rows_for(self, keys: KeySet) -> "pl.DataFrame":
        """The rows of these keys, in their order. A key that is not here gets nulls."""
        if self.keys._same(keys) and keys:
            return self.frame
        return _gather(self.frame, locate(self.keys, keys, keys._every("Listing this metadata")))


def _stacked_in(keys: KeySet) -> Sequence[KeySet]:
    """The parts of the union that gave these keys their metadata, or else the keys themselves."""
    relation = keys._relation
    if isinstance(relation, Relation) and relation._parts and relation.keys._same(keys):
        return relation._parts
    return [keys]


def _gather(frame: "pl.DataFrame", rows: Indices) -> "pl.DataFrame":
    import polars as pl

    require_polars("Metadata")
    if frame.width and len(rows) and rows.min() >= 0:
        return frame[rows.astype(np.int64)]
    indices = pl.Series(rows.astype(np.int64)).replace(-1, None)
    return pl.DataFrame([column.gather(indices) for column in frame.iter_columns()])


def _stack(keys: KeySet, parts: Sequence[KeySet]) -> "pl.DataFrame":
    import polars as pl

    require_polars("Metadata")
    frames = [part._relation.rows_for(part) for part in parts if part._relation is not None]
    rows = np.full(keys.size, -1, dtype=np.int64)
    end = sum(frame.height for frame in frames)
    for part, frame in zip(reversed(parts), reversed(frames), strict=True):
        if frame.width:
            positions = locate(keys, part, part._every("Listing this metadata"))
            rows[positions.astype(np.intp)] = np.arange(end - part.size, end)
            end -= part.size
    wide = [frame for frame in frames if frame.width]
    return _gather(pl.concat(wide, how="diagonal_relaxed"), rows) if wide else pl.DataFrame()


def with_relation(keys: KeySet, relation: Metadata | None) -> KeySet:
    """The same keys with this metadata."""
    if keys._relation is relation:
        return keys
    described = copy(keys)
    described._relation = relation
    return described


def with_tokenization(keys: KeySet, *candidates: Tokenization | None) -> KeySet:
    """The same keys, marked with the first of these tokenizations that is not None."""
    tokenization = first_known(candidates)
    if keys._tokenization is tokenization:
        return keys
    marked = copy(keys)
    marked._tokenization = tokenization
    return marked


def with_one_tokenization(keys: KeySet, *candidates: Tokenization | None) -> KeySet:
    """Like `with_tokenization`, for terms that meet. It warns if their tokenizers differ."""
    note_mix(candidates)
    return with_tokenization(keys, *candidates)


def inherit(keys: KeySet, source: KeySet) -> KeySet:
    """The keys with their own metadata and tokenizer, or else with the source's."""
    keys = with_tokenization(keys, keys._tokenization, source._tokenization)
    return with_relation(keys, keys._relation or source._relation)


def renamed(keys: KeySet, old: KeySet) -> KeySet:
    """The keys with the metadata of the `old` keys at the same positions."""
    if old._relation is None:
        return keys
    return with_relation(keys, Relation(keys, partial(old._relation.rows_for, old)))
