"""Reading any backend's array into a grid, through its public attributes alone."""

import reprlib
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from taa_conformance._cases.grid import MOST_CELLS, Foreign, Grid, Key, Value

# A longer integer is replaced by a note, since Python refuses to print one of over 4,300 digits.
MOST_BITS = 10_000


def read(array: Any, semiring: str, *, kept: bool = False) -> Grid:
    """The array as a grid on the named semiring. With `kept`, Filter's pairs are read too."""
    rows, columns = _listed(array.rows), _listed(array.columns)
    if len(rows) * len(columns) > MOST_CELLS:
        raise ValueError(f"the result has {len(rows)} × {len(columns)} cells, too many to read")
    return Grid(
        semiring,
        tuple(map(_key, rows)),
        tuple(map(_key, columns)),
        tuple(tuple([plain_value(array[row, column]) for column in columns]) for row in rows),
        tuple(map(_key, _listed(array.kept))) if kept else None,
    )


def misreading(array: Any, *, cells: bool) -> str:
    """Checks that `key in array.rows` agrees with iterating over the rows, and so for columns.

    With `cells`, it also checks that reading an absent cell raises `unknown_key`. It returns a
    message about the first fault, or the empty string.
    """
    axes = {"rows": _listed(array.rows), "columns": _listed(array.columns)}
    for (axis, keys), others in zip(axes.items(), reversed(axes.values()), strict=True):
        listed = list(map(_key, keys))
        # Try a key of this axis, a key of the other axis, and UNIT, which every backend supports.
        for key in (*keys[-1:], *others[:1], ()):
            is_listed = _key(key) in listed
            if bool(key in getattr(array, axis)) != is_listed:
                return f"{key!r} in {axis} is {not is_listed}, against what iterating gives"
            if cells and others and not is_listed:
                at = (key, others[0]) if axis == "rows" else (others[0], key)
                try:
                    found = reprlib.repr(array[at])
                except Exception as error:
                    found = getattr(error, "code", None) or type(error).__name__
                if found != "unknown_key":
                    return f"reading the absent cell {at!r} gave {found}, not the error unknown_key"
    return ""


def _listed(keys: Iterable[Key]) -> list[Key]:
    listed = list(islice(keys, MOST_CELLS + 1))
    if len(listed) > MOST_CELLS:
        raise ValueError(f"a key set of the result has over {MOST_CELLS:,} keys, too many to read")
    return listed


def _plain(item: Any) -> Any:
    """A NumPy scalar becomes a Python value. A number too long to print becomes a note."""
    is_scalar = type(item).__module__ == "numpy" and getattr(item, "shape", None) == ()
    if type(item) in (int, Fraction):
        bits = max(item.numerator.bit_length(), item.denominator.bit_length())
        return item if bits <= MOST_BITS else Foreign(f"a number of {bits:,} bits")
    return item.item() if is_scalar else item


def _key(key: Key) -> Key:
    if type(key) is str or (type(key) is int and key.bit_length() <= MOST_BITS):
        return key
    if isinstance(key, tuple):
        return tuple(map(_key, key))
    key = _plain(key)
    return key if type(key) in (int, str, Foreign) else Foreign(reprlib.repr(key))


def plain_value(value: Value) -> Value:
    """A cell's value as a built-in Python value, or as `Foreign` if no semiring has its type."""
    kind = type(value)
    if kind in (float, bool, str) or (kind is int and value.bit_length() <= MOST_BITS):
        return value
    value = _plain(value)
    if value is None or type(value) in (bool, int, float, Fraction, str, Foreign):
        return value
    return Foreign(f"{type(value).__name__} {reprlib.repr(value)}")
