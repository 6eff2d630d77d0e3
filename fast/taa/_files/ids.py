"""Checks that a table's ids are valid and distinct, keeping only a 64-bit hash of each."""

from collections.abc import Callable, Iterable

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._base.errors import DuplicateKey, InvalidKey, brief
from taa._files.rows import Rows, first_true

_ADVICE = "Name another column with --id, or number the documents with --no-id (id=False)."


def checked_ids(rows: Rows, name: str) -> pl.Series:
    """A column as keys: integers stay integers, and all else becomes text."""
    ids = rows.frame[name]
    if ids.dtype.is_nested() or ids.dtype in (pl.Object, pl.Binary):
        raise InvalidKey(f"The column {name!r} holds {ids.dtype}, which cannot be ids. {_ADVICE}")
    if ids.dtype.is_float():
        ids = ids.fill_nan(None)
        if (index := first_true((ids != ids.round()) | (ids.abs() > 2**53))) is not None:
            raise InvalidKey(f"{rows.place(index)}: the id {ids[index]} is not exact. {_ADVICE}")
        ids = ids.cast(pl.Int64)
    elif not ids.dtype.is_integer():
        ids = ids.cast(pl.String).str.strip_chars().replace("", None)
    if (index := first_true(ids.is_null())) is not None:
        raise InvalidKey(f"{rows.place(index)} has no id in the column {name!r}.\n{_ADVICE}")
    return ids


def id_hashes(rows: Rows, name: str) -> NDArray[np.uint64]:
    return rows.frame[name].cast(pl.String).hash().to_numpy()


def repeated(hashes: list[NDArray[np.uint64]]) -> NDArray[np.uint64]:
    ordered = np.concatenate(hashes) if hashes else np.empty(0, np.uint64)
    ordered.sort()
    repeats: NDArray[np.uint64] = ordered[1:][ordered[1:] == ordered[:-1]]
    return repeats


def require_distinct(
    hashes: list[NDArray[np.uint64]], name: str, read_again: Callable[[], Iterable[Rows]]
) -> None:
    """Raise if an id repeats.

    Different ids may share a hash, so if any hashes are equal the rows are read again and the ids
    themselves are compared.
    """
    suspects = repeated(hashes)
    if not len(suspects):
        return
    places: dict[str, str] = {}
    for rows in read_again():
        for index in np.flatnonzero(np.isin(id_hashes(rows, name), suspects)).tolist():
            key = rows.frame[name][index]
            if str(key) in places:
                raise DuplicateKey(
                    f"Two rows have the id {brief(key)}: {places[str(key)]} and "
                    f"{rows.place(index)}.\n{_ADVICE}"
                )
            places[str(key)] = rows.place(index)
