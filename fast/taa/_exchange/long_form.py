"""Arrays from frames in long form, which have a row for each cell."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from taa._analyses.attributes import complete_columns
from taa._arrays import Array, Semiring
from taa._arrays.carriers import Values
from taa._base.errors import DuplicateKey, brief
from taa._base.frame_types import Frame
from taa._exchange.matrices import from_entries
from taa._keys import Key, KeySet
from taa._keys.positions import Positions, distinct, pack, run_starts, sort_with_order
from taa._keys.series import key_of_cell
from taa._operators.construct import axis_positions

if TYPE_CHECKING:
    import polars as pl


def from_frame(
    frame: Frame,
    *,
    row: str = "row",
    column: str = "column",
    value: str = "value",
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring | None = None,
) -> Array:
    """The array of a pandas, Polars or Arrow frame that has a row for each cell.

    `row`, `column` and `value` name the frame's columns. A frame cannot show a key that has no
    cell, such as an empty document: give all the keys in `rows` and `columns` to keep those.
    Without `semiring`, it follows the values, as in `from_scipy`. A cell given twice is an error.

    >>> m = taa.document_term_matrix(["a b a", ""])
    >>> taa.from_frame(m.to_polars(), rows=m.rows) == m
    True
    """
    firsts, seconds, cells = complete_columns(frame, [row, column, value])
    row_keys, down = _keyed(firsts, rows, "rows")
    column_keys, across = _keyed(seconds, columns, "columns")
    shape = row_keys.size, column_keys.size
    places, order = sort_with_order(pack(down, across, *shape), shape[0] * shape[1])
    if len(again := np.flatnonzero(~run_starts(places))):
        first, second = order[again[0] - 1 : again[0] + 1].tolist()
        cell = *row_keys._keys(down[[first]]), *column_keys._keys(across[[first]])
        raise DuplicateKey(
            f"The frame gives the cell {brief(cell)} twice, at positions {first:,} and {second:,}."
            "\nGroup the frame by its keys, and add the values up."
        )
    return from_entries(row_keys, column_keys, down, across, _values(cells), semiring)


def _values(cells: "pl.Series") -> Values:
    import polars as pl

    is_number = cells.dtype.is_integer() or cells.dtype.is_float() or cells.dtype == pl.Boolean
    if is_number and cells.dtype not in (pl.Int128, pl.UInt128):
        return np.array(cells.to_numpy(), order="C")
    return np.fromiter(cells.to_list(), object, len(cells))


def _keyed(cells: "pl.Series", given: Iterable[Key] | None, axis: str) -> tuple[KeySet, Positions]:
    """The key set of an axis, and the position in it of each cell's key."""
    import polars as pl

    if cells.dtype == pl.Object:
        return axis_positions(list(map(key_of_cell, cells.to_list())), given, axis)
    numbered = cells.to_frame("key").with_row_index()
    firsts = numbered.select(pl.col("index").first().over("key")).to_series().to_numpy()
    used, numbers = distinct(firsts.astype(np.int64), len(cells))
    names = cells.gather(used.astype(np.int64)).to_list()
    keys, positions = axis_positions(list(map(key_of_cell, names)), given, axis)
    return keys, positions[numbers]
