"""Keys and values as JSON, without loss (spec/protocol.md)."""

import math
from fractions import Fraction
from typing import Any

from taa_conformance._cases.semirings import FLOATS

Json = Any
# The largest integer that every JSON parser reads exactly, even one that uses 64-bit floats.
SAFE_INTEGER = 2**53 - 1


def encode(item: Any, semiring: str | None = None) -> Json:
    """A key or a value. In a float semiring, 2.0 is written 2."""
    if isinstance(item, tuple):
        return [encode(part) for part in item]
    if isinstance(item, Fraction):
        return encode(int(item)) if item.denominator == 1 else {"rational": str(item)}
    if isinstance(item, float):
        if math.isfinite(item) and not item.is_integer():
            return item
        if semiring in FLOATS and abs(item) <= SAFE_INTEGER:
            return int(item)
        return {"float": repr(item).replace("inf", "Infinity").replace("nan", "NaN")}
    if isinstance(item, int) and abs(item) > SAFE_INTEGER:
        return {"integer": str(item)}
    return item


def decode(item: Json, semiring: str | None = None) -> Any:
    """The inverse of `encode`. Given a semiring, a whole number gets the type of its values."""
    plain = _decode(item)
    if type(plain) is int and semiring == "RATIONAL":
        return Fraction(plain)
    if type(plain) is int and semiring in FLOATS and not isinstance(item, dict):
        return float(plain)
    return plain


def _decode(item: Json) -> Any:
    match item:
        case list():
            return tuple(map(_decode, item))
        case float() if item.is_integer() and abs(item) <= SAFE_INTEGER:
            return int(item)  # JSON does not tell 2.0 from 2.
        case {"integer": str(digits)}:
            return int(digits)
        # Exponents are refused, since expanding 1e999999999 would take too long.
        case {"rational": str(ratio)} if "e" not in ratio.lower():
            return Fraction(ratio)
        case {"float": str(number)}:
            return float(number)
        case dict():
            raise ValueError(f"{item} is neither a key nor a value")
    return item
