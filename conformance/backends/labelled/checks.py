"""What counts as a key and as a value."""

import math
from collections.abc import Iterable
from typing import Any

Key = Any
Keys = tuple[Key, ...]


class AlgebraError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def require(condition: object, code: str, message: str) -> None:
    if not condition:
        raise AlgebraError(code, message)


def canonical(key: Key) -> tuple[int, Any]:
    """What to sort a key by."""
    if type(key) is tuple:
        return 2, tuple(map(canonical, key))
    require(type(key) in (int, str), "invalid_key", f"{key!r} is not a key")
    return isinstance(key, str), key


def key_set(keys: Iterable[Key]) -> Keys:
    """In canonical order, so that equal key sets number their keys alike."""
    is_collection = isinstance(keys, Iterable) and not isinstance(keys, str | bytes)
    require(is_collection, "invalid_argument", f"{keys!r} is not a collection of keys")
    ordered = tuple(sorted(keys, key=canonical))
    require(len(set(ordered)) == len(ordered), "duplicate_key", "a key is given twice")
    return ordered


def distinct(keys: Iterable[Key]) -> Keys:
    return tuple(dict.fromkeys(sorted(keys, key=canonical)))


def require_within(keys: Iterable[Key], known: Keys) -> None:
    require(set(keys) <= set(known), "unknown_key", f"a key is not among {known}")


def require_equal(left: Keys, right: Keys) -> None:
    require(left == right, "key_mismatch", f"{left} differs from {right}")


def require_pairs(keys: Keys) -> None:
    are_pairs = all(type(key) is tuple and len(key) == 2 for key in keys)
    require(are_pairs, "wrong_shape", f"{keys} are not all pairs")


def admit(name: str, zero: Any, one: Any, value: Any) -> Any:
    """The value as the built-in semiring of this name holds it."""
    if isinstance(value, bool):
        return one if value else zero
    refusal = "invalid_value", f"{value!r} is not a value of {name}"
    require(type(value) in (type(zero), int) and name != "BOOLEAN", *refusal)
    require(value >= 0 or name not in ("NATURAL", "MAX_TIMES"), *refusal)
    if isinstance(zero, int):
        require(-(2**63) <= value < 2**63, "overflow", f"{value} needs more than 64 bits")
        return value
    require(math.isfinite(value) or value in (zero, one), *refusal)
    require(name == "REAL" or float(value) == value, "overflow", f"no float holds {value}")
    return float(value)
