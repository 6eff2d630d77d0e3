"""The sets of values of the built-in semirings. Each function admits a value or refuses it."""

import sys
from fractions import Fraction
from math import inf, isnan
from typing import NoReturn

from taa_reference._errors import InvalidValue, Overflow


def refuse(value: object, expected: str) -> NoReturn:
    raise InvalidValue(f"Expected {expected}, found {value!r}. Does it need another semiring?")


def boolean(value: object) -> bool:
    return value if isinstance(value, bool) else refuse(value, "True or False")


def integer(value: object) -> int:
    return int(value) if isinstance(value, int) else refuse(value, "an integer")


def natural(value: object) -> int:
    number = integer(value)
    return number if number >= 0 else refuse(value, "an integer that is not negative")


def rational(value: object) -> Fraction:
    return Fraction(value) if isinstance(value, int | Fraction) else refuse(value, "a Fraction")


def nearest_float(value: object) -> float:
    if not isinstance(value, int | float) or (isinstance(value, float) and isnan(value)):
        refuse(value, "a float or an integer")
    try:
        return float(value) + 0.0  # Adding 0.0 turns -0.0 into 0.0.
    except OverflowError:
        raise Overflow(f"No float is larger than {sys.float_info.max}.") from None


def real(value: object) -> float:
    number = nearest_float(value)
    return number if abs(number) != inf else refuse(value, "a finite number")


def extended_real(value: object) -> float:
    number = nearest_float(value)
    if number != value:
        raise Overflow(f"No float holds {value!r} exactly.")
    return number


def real_or_minus_infinity(value: object) -> float:
    number = extended_real(value)
    return number if number != inf else refuse(value, "a finite number or -inf")


def real_or_plus_infinity(value: object) -> float:
    number = extended_real(value)
    return number if number != -inf else refuse(value, "a finite number or inf")


def non_negative_real(value: object) -> float:
    if real(value) < 0:
        refuse(value, "a number that is not negative")
    return extended_real(value)
