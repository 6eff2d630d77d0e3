"""The semirings of the suite: the nine built-in ones and two that stand for a user's own."""

import math
from fractions import Fraction
from typing import Any

import taa_reference

INTEGERS = ("NATURAL", "INTEGER")
FLOATS = ("REAL", "MAX_PLUS", "MIN_PLUS", "MAX_MIN", "MAX_TIMES")
BUILT_IN = ("BOOLEAN", *INTEGERS, "RATIONAL", *FLOATS)


def _word_at_most(x: str | None, y: str | None) -> bool:
    return x is None or (y is not None and (len(x), x) <= (len(y), y))


def _later_word(x: str | None, y: str | None) -> str | None:
    return y if _word_at_most(x, y) else x


def _concatenate(x: str | None, y: str | None) -> str | None:
    return None if x is None or y is None else x + y


def _divides(x: int, y: int) -> bool:
    return y % x == 0


# These two break assumptions that a backend might make. In WORDS, multiplication is not
# commutative, and the one is "", which Python takes for false. In DIVISORS, whose values are the
# divisors of 30, the order is only partial and the zero is 1.
CUSTOM: dict[str, dict[str, Any]] = {
    "WORDS": {
        "add": _later_word,
        "multiply": _concatenate,
        "zero": None,
        "one": "",
        "less_equal": _word_at_most,
    },
    "DIVISORS": {
        "add": math.lcm,
        "multiply": math.gcd,
        "zero": 1,
        "one": 30,
        "less_equal": _divides,
    },
}

SEMIRINGS = (*BUILT_IN, *CUSTOM)
"""The names of the semirings that the suite tests."""

# The reference's semiring object for each name.
REFERENCE: dict[str, Any] = {
    **{name: getattr(taa_reference, name) for name in BUILT_IN},
    **{name: taa_reference.Semiring(name=name, **fields) for name, fields in CUSTOM.items()},
}

# The Python types in which a backend may give a value. They keep True and 1.0 from passing for 1.
VALUE_TYPES: dict[str, tuple[type, ...]] = {
    "BOOLEAN": (bool,),
    **dict.fromkeys((*INTEGERS, "DIVISORS"), (int,)),
    "RATIONAL": (Fraction, int),
    **dict.fromkeys(FLOATS, (float, int)),
    "WORDS": (str, type(None)),
}
