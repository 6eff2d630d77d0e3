"""Reading any backend's array into a grid, through its public attributes alone."""

import reprlib
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from taa_conformance._cases.grid import Foreign, Grid, Key, Value

MOST_CELLS = 1_000_000


def read(array: Any, semiring: str, *, kept: bool = False) -> Grid:
    rows, columns = _listed(array.rows), _listed(array.columns)
    if len(rows) * len(columns) > MOST_CELLS:
        raise ValueError(f"the result has {len(rows)} × {len(columns)} cells, too many to read")
    return Grid(
        semiring,
        tuple(map(_key, rows)),
        tuple(map(_key, columns)),
        tuple(tuple(_value(array[row, column]) for column in columns) for row in rows),
        tuple(map(_key, _listed(array.kept))) if kept else None,
    )


def _listed(keys: Iterable[Key]) -> list[Key]:
    listed = list(islice(keys, MOST_CELLS + 1))
    if len(listed) > MOST_CELLS:
        raise ValueError(f"a key set of the result has over {MOST_CELLS:,} keys, too many to read")
    return listed


def _plain(item: Any) -> Any:
    """NumPy scalars count as their Python values."""
    is_scalar = type(item).__module__ == "numpy" and getattr(item, "shape", None) == ()
    return item.item() if is_scalar else item


def _key(key: Key) -> Key:
    if type(key) in (int, str):
        return key
    if isinstance(key, tuple):
        return tuple(map(_key, key))
    key = _plain(key)
    return key if type(key) in (int, str) else Foreign(reprlib.repr(key))


def _value(value: Value) -> Value:
    value = _plain(value)
    if value is None or type(value) in (bool, int, float, Fraction, str):
        return value
    return Foreign(f"{type(value).__name__} {reprlib.repr(value)}")
