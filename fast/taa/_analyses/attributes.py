"""Reads users' frames, vectors and dicts as columns that are matched to keys."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from taa._arrays import Array
from taa._arrays.carriers import narrowed
from taa._base.errors import InvalidArgument, InvalidValue, KeyMismatch, WrongShape, brief, some_of
from taa._base.forks import require_polars
from taa._base.notes import note, plural
from taa._keys import KeySet, Relation, key_set, locate
from taa._keys.series import key_of_cell
from taa._operators import extract

if TYPE_CHECKING:
    import polars as pl


def attributes_of(keys: KeySet, table: Any, key: str, noun: str) -> "pl.DataFrame":
    """The table's row for each key, in the keys' order. `key` names its column of keys."""
    import polars as pl

    from taa._files.frames import as_frame

    if isinstance(table, Mapping):
        return pl.DataFrame([_named(keys, name, given, noun) for name, given in table.items()])
    [names] = complete_columns(table, [key])
    described = key_set(map(key_of_cell, names.to_list()))
    return _matched(keys, described, as_frame(table), f"The column {names.name!r}", noun)


def _named(keys: KeySet, name: object, given: Any, noun: str) -> "pl.Series":
    """One column of metadata, from a vector, a dict or a pandas Series, in the keys' order."""
    import polars as pl

    if hasattr(given, "iloc") and given.ndim == 1:  # a pandas Series, keyed by its index
        cells = given.astype(object).where(given.notna(), None)
        given = dict(zip(key_set(given.index), cells, strict=True))
    if not isinstance(name, str) or not isinstance(given, Array | Mapping):
        raise InvalidArgument(
            "Metadata is a frame, or a dict from a name to a vector or to a {key: value} dict, "
            f"but this has {brief(name)}: {brief(given)}."
        )
    values: Any
    if isinstance(given, Mapping):
        described, values = key_set(list(given)), list(given.values())
        if set(map(type, values)) - {type(None)} == {int, float}:
            values = [value if value is None else float(value) for value in values]
    else:
        vector = _as_row(given, keys, name)
        described = vector.columns & keys or vector.columns
        values = narrowed(extract(vector, columns=described).to_numpy()[0])
    try:
        frame = pl.Series(name, values).to_frame()
    except (TypeError, OverflowError, pl.exceptions.PolarsError):
        raise InvalidValue(f"The values of {name!r} must all have one type.") from None
    return _matched(keys, described, frame, repr(name), noun).to_series()


def _as_row(vector: Array, keys: KeySet, name: str) -> Array:
    if 1 not in vector.shape:
        height, width = vector.shape
        raise WrongShape(f"{name!r} must be one row or one column, not {height:,} × {width:,}.")
    if vector.shape == (1, 1):
        return vector if vector.columns <= keys else vector.T
    return vector if vector.shape[0] == 1 else vector.T


def _matched(
    keys: KeySet, described: KeySet, frame: "pl.DataFrame", origin: str, noun: str
) -> "pl.DataFrame":
    """The frame, whose rows belong to `described`, rearranged to have a row for each of `keys`."""
    absent = np.flatnonzero(locate(described, keys, keys._every("Attaching metadata")) < 0)
    if len(absent) == keys.size > 0:
        raise KeyMismatch(
            f"{origin} has none of the array's {noun}s.\n"
            f"  the {noun}s: {some_of(keys, keys.size)}\n"
            f"  its keys: {some_of(described, described.size) or 'none'}"
        )
    if len(absent):
        names = some_of(keys._keys(absent[:3]), len(absent))
        note(f"{origin} says nothing of {plural(len(absent), noun)}, which get nulls: {names}.")
    return Relation(described, frame).rows_for(keys)


def complete_columns(frame: Any, names: list[str]) -> "list[pl.Series]":
    """These columns of a user's frame. A missing cell is an error. Python objects stay as such."""
    import polars as pl

    from taa._files.columns import find_column
    from taa._files.frames import as_frame, with_index_as_columns

    require_polars("Reading a frame")
    if hasattr(frame, "__dask_graph__"):
        frame = frame.compute()
    if not (hasattr(frame, "collect_schema") or hasattr(frame, "columns")):
        raise InvalidArgument(f"Expected a pandas, Polars or Arrow frame, not {brief(frame)}.")
    is_pandas = hasattr(frame, "iloc")
    if not is_pandas:
        frame = as_frame(frame)
    elif any(name in frame.index.names and name not in frame.columns for name in names):
        frame = with_index_as_columns(frame)
    headings = {str(heading): heading for heading in frame.columns}
    found = []
    for name in names:
        name = find_column(name, list(headings), "The frame")
        cells = frame[headings[name]]
        if is_pandas and cells.dtype == object:
            cells = pl.Series(name, cells.where(cells.notna(), None).tolist(), pl.Object)
        elif is_pandas:
            cells = as_frame(cells.reset_index(drop=True).to_frame())[name]
        if cells.has_nulls():
            at = cells.is_null().arg_true()[0]
            raise InvalidValue(f"The column {name!r} has a missing value at position {at:,}.")
        found.append(cells)
    return found
