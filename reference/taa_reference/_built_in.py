"""The built-in semirings. All are ordered numerically."""

from fractions import Fraction
from math import inf
from operator import add, and_, mul, or_

from taa_reference import _carriers as carriers
from taa_reference._errors import Overflow
from taa_reference._semiring import Semiring


def float_add(x: float, y: float) -> float:
    return without_overflow(x + y, x, y)


def float_multiply(x: float, y: float) -> float:
    return without_overflow(x * y, x, y)


def without_overflow(result: float, x: float, y: float) -> float:
    """Finite operands never give an infinity (erratum overflow), nor does anything give -0.0."""
    if abs(result) == inf and abs(x) != inf and abs(y) != inf:
        raise Overflow(f"Combining {x!r} and {y!r} leaves the finite floats.")
    return result + 0.0


BOOLEAN: Semiring[bool] = Semiring(
    name="BOOLEAN", add=or_, multiply=and_, zero=False, one=True, carrier=carriers.boolean
)
"""False and True under or and and."""

NATURAL: Semiring[int] = Semiring(
    name="NATURAL", add=add, multiply=mul, zero=0, one=1, carrier=carriers.natural
)
"""0, 1, 2, … under + and ×, without a bound."""

INTEGER: Semiring[int] = Semiring(
    name="INTEGER", add=add, multiply=mul, zero=0, one=1, carrier=carriers.integer
)
"""The integers under + and ×, without a bound."""

RATIONAL: Semiring[Fraction] = Semiring(
    name="RATIONAL",
    add=add,
    multiply=mul,
    zero=Fraction(0),
    one=Fraction(1),
    carrier=carriers.rational,
)
"""Fractions under + and ×."""

REAL: Semiring[float] = Semiring(
    name="REAL", add=float_add, multiply=float_multiply, zero=0.0, one=1.0, carrier=carriers.real
)
"""Finite floats under + and ×: a semiring only as far as nothing rounds (erratum floats)."""

MAX_PLUS: Semiring[float] = Semiring(
    name="MAX_PLUS",
    add=max,
    multiply=float_add,
    zero=-inf,
    one=0.0,
    carrier=carriers.real_or_minus_infinity,
)
"""Finite floats and −∞ under max and +: best scores."""

MIN_PLUS: Semiring[float] = Semiring(
    name="MIN_PLUS",
    add=min,
    multiply=float_add,
    zero=inf,
    one=0.0,
    carrier=carriers.real_or_plus_infinity,
)
"""Finite floats and +∞ under min and +: shortest paths."""

MAX_MIN: Semiring[float] = Semiring(
    name="MAX_MIN", add=max, multiply=min, zero=-inf, one=inf, carrier=carriers.extended_real
)
"""Floats and ±∞ under max and min: widest paths."""

MAX_TIMES: Semiring[float] = Semiring(
    name="MAX_TIMES",
    add=max,
    multiply=float_multiply,
    zero=0.0,
    one=1.0,
    carrier=carriers.non_negative_real,
)
"""Finite floats ≥ 0 under max and ×: likeliest paths."""
