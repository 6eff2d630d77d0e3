"""The values that steps give, made ready to show."""

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from taa_reference._array import Array, grid_of
from taa_reference._display import Grid, counted, key_set_text
from taa_reference._keys import KeySet
from taa_reference._labels import label, printable

Exhibit: TypeAlias = Grid | str
"""An array, or lines of printable text."""

ROOM_FOR_KEYS = 320
"""A step shows a key set whole if it takes no more columns than this: about four lines."""

ROOM_FOR_A_KEY = 64
"""Twice the usual, since an n-gram comes with its document and its parentheses."""


def keys_of_a_step(keys: Collection[Any], space: str = " ") -> str:
    return key_set_text(keys, space, ROOM_FOR_KEYS, ROOM_FOR_A_KEY)


def exhibit(value: Any) -> Exhibit:
    if isinstance(value, Array):
        return grid_of(value)
    if isinstance(value, KeySet):
        return keys_of_a_step(value)
    if isinstance(value, Mapping):
        lines = [f"{label(document)}: {printable(text)}" for document, text in value.items()]
        return "\n".join([counted(len(value), "document"), *lines])
    return "\n".join([counted(len(value), "text"), *map(printable, sorted(value))])
