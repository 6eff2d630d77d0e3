"""The closed list of errors. A `code` means the same in every backend."""

from typing import ClassVar


class AlgebraError(Exception):
    """Any refusal by this package. `code` names its kind."""

    code: ClassVar[str]


class KeyMismatch(AlgebraError, ValueError):
    """Two key sets that must be equal are not."""

    code = "key_mismatch"


class UnknownKey(AlgebraError, LookupError):
    """A key is not in the key set that must hold it."""

    code = "unknown_key"


class InvalidKey(AlgebraError, ValueError):
    """Something given as a key is not an integer, a string or a tuple of keys."""

    code = "invalid_key"


class DuplicateKey(AlgebraError, ValueError):
    """A key set lists a key twice."""

    code = "duplicate_key"


class NotABijection(AlgebraError, ValueError):
    """A renaming misses a key, or gives two keys one name."""

    code = "not_a_bijection"


class Overlap(AlgebraError, ValueError):
    """Two operands of a Merge share a cell."""

    code = "overlap"


class SemiringMismatch(AlgebraError, ValueError):
    """The operands are over different semirings."""

    code = "semiring_mismatch"


class InvalidValue(AlgebraError, ValueError):
    """A value is not in its semiring."""

    code = "invalid_value"


class NotComparable(AlgebraError, ValueError):
    """Sort met two values that the semiring's order does not rank."""

    code = "not_comparable"


class WrongShape(AlgebraError, ValueError):
    """An operand's keys do not have the form that the operator needs."""

    code = "wrong_shape"


class InvalidArgument(AlgebraError, ValueError):
    """An argument is not of the kind that the operator takes."""

    code = "invalid_argument"


class Overflow(AlgebraError, OverflowError):
    """A number does not fit a float."""

    code = "overflow"


class TooLarge(AlgebraError):
    """The job is past the limits of an implementation that holds every cell."""

    code = "too_large"


# Tracebacks name these classes as users import them.
for _kind in (AlgebraError, *AlgebraError.__subclasses__()):
    _kind.__module__ = "taa_reference"
