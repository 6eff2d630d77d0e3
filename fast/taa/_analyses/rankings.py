"""Ranked results as frames, which is how people read them."""

from typing import TYPE_CHECKING

from taa import _operators as ops
from taa._arrays import Array
from taa._keys.positions import every
from taa._keys.series import key_series
from taa._operators.top import best_documents
from taa._primitives.batches import Batches, Kind, Way
from taa._primitives.declaration import Call, primitive

if TYPE_CHECKING:
    import polars as pl


def _on_batches(call: Call, batches: Batches) -> Way:
    return best_documents(ranking, batches, call["k"])


@primitive(Kind.ARRAY, Kind.FRAME, on_batches=_on_batches)
def ranking(scores: Array, k: int, key: str, score: str) -> "pl.DataFrame":
    """The k largest cells of a one-column array, with their keys and those keys' metadata."""
    import polars as pl

    best = ops.top_terms(scores.T, k)
    keys = best.columns
    names = key_series(key, keys if keys else scores.rows, every(keys.size))
    return beside(pl.DataFrame([names, pl.Series(score, best.to_numpy()[0])]), keys.metadata)


def beside(frame: "pl.DataFrame", metadata: "pl.DataFrame | None") -> "pl.DataFrame":
    """The frame's columns and then the metadata's, which give way if a name is taken."""
    for column in () if metadata is None else metadata.iter_columns():
        suffix = " (metadata)" * (column.name in frame.columns)
        frame = frame.with_columns(column.alias(column.name + suffix))
    return frame
