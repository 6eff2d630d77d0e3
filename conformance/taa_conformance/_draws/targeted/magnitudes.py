"""Values at the edges of machine types, and values within a type whose results leave it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import inf, isqrt
from sys import float_info
from typing import NamedTuple

from taa_conformance._cases.grid import Value
from taa_conformance._cases.semirings import FLOATS, INTEGERS
from taa_conformance._draws.targeted.structures import SIGNED
from taa_conformance._draws.values import SMALL

# Where signed and unsigned integers end, and where float32 and float64 stop holding every integer.
LIMITS = tuple(2**bits for bits in (7, 8, 15, 16, 24, 31, 32, 53, 63, 64))

Palette = tuple[Value, ...]


class Palettes(NamedTuple):
    """The values of the first operand and of the others."""

    first: Palette
    other: Palette


def _from(least: int) -> Palette:
    return least + 2, least + 1, least


def _up_to(most: int) -> Palette:
    return tuple(max(1, most - step) for step in range(3))


def edges(limit: int) -> Iterator[Palettes]:
    """Palettes whose greatest value is just below the limit, at it, and just above it."""
    for greatest in (limit - 1, limit, limit + 1):
        yield Palettes((greatest, greatest - 1, 1), (1,))


def sums(limit: int, terms: int) -> Iterator[Palettes]:
    """Values of which a sum of `terms` is just below the limit, just above it, and far above."""
    for palette in (_up_to((limit - 1) // terms), _from(limit // terms + 1), _up_to(limit - 1)):
        yield Palettes(palette, palette)


def products(limit: int, terms: int) -> Iterator[Palettes]:
    """Like `sums`, for a sum of `terms` products. The factors have similar or different sizes."""
    share = limit // terms
    roots = (_up_to(isqrt(max(share - 1, 0))), _from(isqrt(share) + 1), _up_to(isqrt(limit - 1)))
    for palette in (*roots, _up_to(limit - 1)):
        yield Palettes(palette, palette)
    yield Palettes(_from(share // 3 + 1), (3,))


def in_semiring(semiring: str, integers: Palettes) -> Iterator[Palettes]:
    """The integers as values of the semiring, with each choice of signs that it allows."""
    first, other = (tuple(map(type(SMALL[semiring][0]), palette)) for palette in integers)
    yield Palettes(first, other)
    if semiring in SIGNED:
        negative = tuple(-x for x in first)
        yield Palettes(negative, negative if first == other else other)
        yield Palettes((*negative, *first), other)
    if semiring == "RATIONAL":
        yield Palettes(tuple(1 / x for x in first), tuple(1 / x for x in other))


# No product of two of these overflows, or is rounded as a subnormal number other than to zero.
_FLOATS: tuple[Palette, ...] = (
    (1 + 2.0**-52, 1 - 2.0**-53, 1.0),  # Equal within any tolerance.
    (1 + 2.0**-30, 1 + 2.0**-29, 1.0),  # Equal in float32.
    (1 + 2.0**-23, 1 + 2.0**-22, 3 - 2.0**-21),  # Exact in float32, unlike their sums and products.
    (2.0**100, 2.0**127, 1.0),  # Within float32's range, unlike their sums and products.
    (2.0**-100, 2.0**-126, 2.0**-149),
    (1e150, 1e39, 1e30, 1e18, 1e9),  # Finite numbers that are often made to stand for infinity.
    (1e-150, 1e-46, 1e-16, 1e-13, 1e-9),  # Small enough to be pruned as zeros.
    (0.1, 0.7, 1 / 3, 123456.789),
    (2.0**-520, 3 * 2.0**-530, 2.0**-1060),  # Sums and products are subnormal.
    (1.0,),  # It looks like an array of ones, but in a tropical semiring 1.0 is not the one.
    (1.0, 0.5, 0.25),  # A guard that reads only the maximum takes these for zeros and ones.
    (2.5, 3.0, 2.0),  # Whole numbers but for one.
    (2.0**40 + 0.5, 2.0**-20, 1.0),
)
_EXTREME_FLOATS = (float_info.max, float_info.min, 5e-324, 1e-323, 1.0)
# A backend may use any of these in place of infinity. They are paired only with factors that keep
# the results finite.
_GREATEST_FLOATS = (float_info.max, 1e308, float_info.max / 4, 1e300, 1e200)
_FRACTIONS: tuple[Palette, ...] = (
    tuple(Fraction(1, prime) for prime in (65_521, 65_519, 65_497, 65_479, 65_449)),
    tuple(Fraction(10**17 + step, 10**17 + step + 1) for step in range(3)),  # Equal as floats.
    (Fraction(1, 2), Fraction(3), Fraction(2)),
    (Fraction(1), Fraction(1, 2), Fraction(1, 3)),
    # Numerators and denominators are just below a limit. Three consecutive odd numbers are coprime,
    # so sums do not reduce and their denominators pass the limit.
    *(tuple(Fraction(1, limit - step) for step in (1, 3, 5)) for limit in LIMITS[2:]),
    *(tuple(Fraction(limit - 7, limit - step) for step in (1, 3, 5)) for limit in LIMITS[2:]),
    (Fraction(10**400), Fraction(1, 10**400), Fraction(1)),  # Past the range of floats.
)


def awkward(semiring: str, *, extreme: bool) -> Iterator[Palettes]:
    """Values that are hard for reasons that only some semirings have.

    With `extreme`, arithmetic on them may overflow or underflow.
    """
    palettes: list[Palette] = []
    if semiring in FLOATS:
        palettes += [*_FLOATS, *[_EXTREME_FLOATS] * extreme]
    elif semiring == "RATIONAL":
        palettes += _FRACTIONS
    elif semiring == "WORDS":
        palettes += [("a" * n + "b", "a" * n + "c", "b" * n) for n in (4, 8, 16, 32, 255)]
    for palette in palettes:
        yield Palettes(palette, palette)
        if semiring in SIGNED:
            yield Palettes(tuple(-x for x in palette), palette)
    if semiring in FLOATS and not extreme:
        for sign in (1, -1) if semiring in SIGNED else (1,):
            yield Palettes(tuple(sign * x for x in _GREATEST_FLOATS), (1.0, 0.5))
    if semiring == "INTEGER":  # A guard that forgets the sign sees only the 1.
        for limit in LIMITS:
            lopsided = (1 - limit, 2 - limit, 1)
            yield Palettes(lopsided, lopsided)
            if extreme:  # Only an unsigned type holds the first, and only a signed one the last.
                yield Palettes((limit + 1, limit + 3, -1), (1,))
            else:
                yield Palettes(lopsided, (limit - 2,))


@cache
def classes(semiring: str, *, computes: bool) -> tuple[Palettes, ...]:
    """One palette for each class of values that a backend might send down a path of its own.

    `computes` says that the operator does arithmetic, so floats must not be too extreme for it.
    """
    found = list(awkward(semiring, extreme=not computes))
    if semiring in INTEGERS:  # Of the two palettes for each limit, one is enough here.
        found = found[::2] if computes else found[1::2]
    limits = LIMITS if semiring in INTEGERS else (2**24, 2**31, 2**53)
    for number, limit in enumerate(limits if semiring in (*INTEGERS, *FLOATS) else ()):
        # Floats first go wrong just past their limit, and integers at theirs.
        edge = limit + 1 if limit in (2**24, 2**53) else limit
        palettes = [(edge, edge - 1, 1)]
        if computes and semiring in INTEGERS:
            palettes += _up_to(limit - 1), _up_to(isqrt(limit - 1))
        for turn, palette in enumerate(palettes, start=number):
            signs = list(in_semiring(semiring, Palettes(palette, palette)))
            found.append(signs[turn % len(signs)])
    plain = (
        *palettes_by_sign(semiring),
        distinct_values(semiring, 300, fine=False),
        distinct_values(semiring, 300, fine=True),
    )
    return (*found, *(Palettes(palette, palette) for palette in plain))


def overflowing(semiring: str, *, reduces: bool) -> Iterator[Palettes]:
    """Palettes of 1.0 and a float so large that the sum or product of two of them overflows.

    If the operator `reduces` terms with ⊕, they overflow only in the direction that ⊕ keeps, so
    that the result overflows too.
    """
    signs = (-1, 1) if semiring == "MIN_PLUS" else (1, -1)
    for sign in signs[:1] if reduces or semiring not in SIGNED else signs:
        palette = (sign * 1.5e308, 1.0)
        yield Palettes(palette, palette)


def distinct_values(semiring: str, count: int, *, fine: bool) -> Palette:
    """`count` distinct non-zero values, or as many as the semiring has.

    With `fine`, numbers have more digits than float32 holds. Otherwise they add up exactly.
    """
    if semiring in ("BOOLEAN", "DIVISORS"):
        return SMALL[semiring]
    if semiring == "WORDS":
        return tuple(f"w{number}" for number in range(count))
    unit: Value = Fraction(1, 6) if semiring == "RATIONAL" else 1
    if semiring in FLOATS:
        unit = 0.1 if fine else 0.25
    elif fine:
        unit *= 40_001
    sign = -1 if semiring in SIGNED else 1
    return tuple(unit * number * sign**number for number in range(1, count + 1))


@cache
def palettes_by_sign(semiring: str) -> list[Palette]:
    """The usual palette and, in a signed semiring, an all-positive and an all-negative one."""
    small = SMALL[semiring]
    if semiring not in SIGNED:
        return [small]
    positive = tuple(x for x in small if 0 < x < inf)
    return [small, positive, tuple(-x for x in positive)]
