"""The closed list of errors, one class to a code, and the one kind of warning."""

from collections.abc import Iterable
from itertools import islice
from typing import ClassVar


class AlgebraError(Exception):
    """Any refusal by this package. `code` names its kind, the same in every backend."""

    code: ClassVar[str]


class KeyMismatch(AlgebraError, ValueError):
    """Key sets that must be equal are not."""

    code = "key_mismatch"


class UnknownKey(AlgebraError, LookupError):
    """A key is not in the set that must hold it."""

    code = "unknown_key"


class InvalidKey(AlgebraError, ValueError):
    """Something that is no key stands where a key must."""

    code = "invalid_key"


class DuplicateKey(AlgebraError, ValueError):
    """A key or a document's id is given twice."""

    code = "duplicate_key"


class NotABijection(AlgebraError, ValueError):
    """A Rename misses a key, or joins two."""

    code = "not_a_bijection"


class Overlap(AlgebraError, ValueError):
    """Operands of a Merge share a cell."""

    code = "overlap"


class SemiringMismatch(AlgebraError, ValueError):
    """The operands' semirings differ, or are not one that the function takes."""

    code = "semiring_mismatch"


class InvalidValue(AlgebraError, ValueError):
    """The semiring has no such value."""

    code = "invalid_value"


class NotComparable(AlgebraError, ValueError):
    """A Sort meets two values that the order does not compare."""

    code = "not_comparable"


class WrongShape(AlgebraError, ValueError):
    """The keys lack the form that the operator needs."""

    code = "wrong_shape"


class InvalidArgument(AlgebraError, ValueError):
    """An argument or a file cannot be used, for a cause that no other code names."""

    code = "invalid_argument"


class Overflow(AlgebraError, OverflowError):
    """A number does not fit its machine type."""

    code = "overflow"


class TooLarge(AlgebraError):
    """The job is past a stated limit."""

    code = "too_large"


class AlgebraWarning(UserWarning):
    """The result is right, but may not be what was meant."""


# Tracebacks name these classes as users import them.
for _kind in (AlgebraError, *AlgebraError.__subclasses__(), AlgebraWarning):
    _kind.__module__ = "taa"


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
