"""What a single key is."""

from typing import Any, TypeAlias

import numpy as np

from taa._base.errors import InvalidKey, TooLarge, brief

Atom: TypeAlias = int | str
Key: TypeAlias = int | str | tuple[Any, ...]

UNIT: tuple[()] = ()
MAX_DEPTH = 32


def plain_key(key: object, depth: int = 0) -> Key:
    """The key as plain Python values, or an error if it is no key."""
    if type(key) is str or type(key) is int:
        return key
    if isinstance(key, tuple):
        require_depth(depth + 1)
        return tuple([plain_key(part, depth + 1) for part in key])
    if isinstance(key, str):
        return str.__str__(key)
    if isinstance(key, int | np.integer) and not isinstance(key, bool | np.timedelta64):
        return int(key)
    raise InvalidKey(
        f"A key is an integer, a string or a tuple of keys, not {brief(key)} "
        f"({type(key).__name__})."
    )


def require_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise TooLarge(f"A key may nest {MAX_DEPTH} tuples deep, and this one nests deeper.")


def canonical(key: Key) -> tuple[int, Any]:
    """A sort key: integers by value, then strings by code point, then tuples part by part."""
    if isinstance(key, tuple):
        return 2, [canonical(part) for part in key]
    return int(isinstance(key, str)), key
