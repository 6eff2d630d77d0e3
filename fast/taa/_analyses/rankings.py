"""The largest cells of an array in ranked order, as a frame or as dicts."""

from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from taa import _operators as ops
from taa._arrays import Array
from taa._keys import Key, KeySet
from taa._keys.key import canonical
from taa._keys.positions import every
from taa._keys.series import key_series
from taa._operators.top import best_documents
from taa._primitives.batches import Batches, Kind, Way
from taa._primitives.declaration import Call, primitive

if TYPE_CHECKING:
    import polars as pl


def top_of_rows(a: Array, count: int) -> dict[Key, dict[Key, Any]]:
    """For each row, its `count` largest cells that are not zero, largest first."""
    rows: dict[Key, dict[Key, Any]] = {row: {} for row in a.rows}
    cells = ops.top_k(a, count, over="columns").items()
    for (row, column), value in sorted(cells, key=lambda cell: (-cell[1], canonical(cell[0][1]))):
        rows[row][column] = value
    return rows


def _on_batches(call: Call, batches: Batches) -> Way:
    return best_documents(ranking, batches, call["k"])


@primitive(Kind.ARRAY, Kind.FRAME, on_batches=_on_batches)
def ranking(scores: Array, k: int, key: str, score: str) -> "pl.DataFrame":
    """The k largest cells of a one-column array, with their keys and those keys' metadata."""
    best = ops.top_terms(scores.T, k)
    return scores_frame(best.columns, best.to_numpy()[0], key, score, like=scores.rows)


def scores_frame(
    keys: KeySet, scores: NDArray[Any], key: str, score: str, like: KeySet | None = None
) -> "pl.DataFrame":
    """Keys, scores and metadata. With no keys, the column of keys takes the type of `like`."""
    import polars as pl

    names = key_series(key, keys or like or keys, every(keys.size))
    return beside(pl.DataFrame([names, pl.Series(score, scores)]), keys.metadata)


def beside(frame: "pl.DataFrame", metadata: "pl.DataFrame | None") -> "pl.DataFrame":
    """The frame's columns and then the metadata's, which get a suffix if their name is taken."""
    taken, added = set(frame.columns), []
    for column in () if metadata is None else metadata.iter_columns():
        name = column.name
        while name in taken:
            name += " (metadata)"
        taken.add(name)
        added.append(column if name == column.name else column.alias(name))
    return frame.hstack(added) if added else frame
