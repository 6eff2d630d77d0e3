"""The closed list of errors, one class to a code, and the one kind of warning."""

from collections.abc import Iterable
from itertools import islice
from typing import ClassVar


class AlgebraError(Exception):
    """Any refusal by this package. `code` names its kind, the same in every backend."""

    code: ClassVar[str]


class KeyMismatch(AlgebraError, ValueError):
    code = "key_mismatch"


class UnknownKey(AlgebraError, LookupError):
    code = "unknown_key"


class InvalidKey(AlgebraError, ValueError):
    code = "invalid_key"


class DuplicateKey(AlgebraError, ValueError):
    code = "duplicate_key"


class NotABijection(AlgebraError, ValueError):
    code = "not_a_bijection"


class Overlap(AlgebraError, ValueError):
    code = "overlap"


class SemiringMismatch(AlgebraError, ValueError):
    code = "semiring_mismatch"


class InvalidValue(AlgebraError, ValueError):
    code = "invalid_value"


class NotComparable(AlgebraError, ValueError):
    code = "not_comparable"


class WrongShape(AlgebraError, ValueError):
    code = "wrong_shape"


class InvalidArgument(AlgebraError, ValueError):
    code = "invalid_argument"


class Overflow(AlgebraError, OverflowError):
    code = "overflow"


class TooLarge(AlgebraError):
    code = "too_large"


class AlgebraWarning(UserWarning):
    """The result is right, but may not be what was meant."""


def brief(thing: object, width: int = 60) -> str:
    """A repr short enough for a message."""
    if isinstance(thing, int) and thing.bit_length() > 4 * width:
        return f"an integer of {thing.bit_length():,} bits"
    text = repr(thing)
    return text if len(text) <= width else text[: width - 1] + "…"


def some_of(things: Iterable[object], count: int, shown: int = 3) -> str:
    """The first few of `count` things: `'nato', 'opec' (and 12 more)`."""
    first = [brief(thing) for thing in islice(things, shown)]
    rest = count - len(first)
    return ", ".join(first) + (f" (and {rest:,} more)" if rest > 0 else "")
