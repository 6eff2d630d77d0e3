"""Python values as JSON, without loss. Unlike a pickle, reading them runs no code."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from taa._base.errors import InvalidValue, brief

# Every reader of JSON holds integers up to here exactly.
SAFE_INTEGER = 2**53 - 1
_COLLECTIONS = {"tuple": tuple, "list": list, "set": set, "frozenset": frozenset}


def encode(value: Any) -> Any:
    if isinstance(value, np.bool_ | np.number | np.str_) and value.dtype.kind != "m":
        value = value.item()
    kind = type(value)
    if value is None or kind in (bool, str):
        return value
    if kind is int:
        return value if abs(value) <= SAFE_INTEGER else {"integer": hex(value)}
    if kind is float:
        return {"float": repr(value)}
    if kind is Fraction:
        return {"fraction": [encode(value.numerator), encode(value.denominator)]}
    if kind is Decimal:
        return {"decimal": str(value)}
    if kind is complex:
        return {"complex": [encode(value.real), encode(value.imag)]}
    if kind is bytes:
        return {"bytes": value.hex()}
    if kind is dict:
        return {"dict": [[encode(key), encode(item)] for key, item in value.items()]}
    if kind in (set, frozenset):
        return {kind.__name__: sorted(map(encode, value), key=repr)}
    if kind in (tuple, list):
        return {kind.__name__: list(map(encode, value))}
    raise InvalidValue(
        f"A saved file cannot hold {brief(value)}, of type {kind.__name__}. It holds numbers, "
        "strings, bytes, None, and tuples, lists, sets and dicts of them.\n"
        "Convert the values with taa.apply first."
    )


def decode(written: Any) -> Any:
    match written:
        case None | bool() | int() | str():
            return written
        case {"integer": str(digits)}:
            return int(digits, 16)
        case {"float": str(digits)}:
            return float(digits)
        case {"fraction": [numerator, denominator]}:
            return Fraction(decode(numerator), decode(denominator))
        case {"decimal": str(digits)}:
            return Decimal(digits)
        case {"complex": [real, imaginary]}:
            return complex(decode(real), decode(imaginary))
        case {"bytes": str(digits)}:
            return bytes.fromhex(digits)
        case {"dict": list(pairs)}:
            return {decode(key): decode(item) for key, item in pairs}
        case dict() if len(written) == 1:
            [(name, items)] = written.items()
            if name in _COLLECTIONS and isinstance(items, list):
                return _COLLECTIONS[name](map(decode, items))
    raise ValueError(f"{brief(written)} is not a value")
