"""Designs in which every value is harmless, and only their spread is not."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import isqrt

from taa_conformance._cases.functions import Function
from taa_conformance._cases.oracle import ARITHMETIC
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.targeted.designs import BINARY, options
from taa_conformance._draws.targeted.drawer import Design
from taa_conformance._draws.targeted.magnitudes import LIMITS, Palettes
from taa_conformance._draws.targeted.structures import Structure

_IN_TURN = Structure("full", "in turn")


def spreads(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    if semiring == "INTEGER" and operator in ("apply", "filter", "sort"):
        # Each value fits a signed type, but its distance from the least does not.
        for limit in (2**7, 2**15, 2**31, 2**63):
            span = (limit * 3 // 4, -limit * 3 // 4, 1, -2)
            yield from _designs(operator, (9, 9), Palettes(span, span))
    if semiring == "INTEGER" and operator in BINARY and operator != "add":
        # Only the greatest of one operand times the least of the other passes the limit.
        for root, sign in product((isqrt(limit) + 2 for limit in LIMITS), (1, -1)):
            yield from _designs(operator, (2, 2), Palettes((sign * root, 1), (-sign * root, 1)))
    if semiring == "RATIONAL" and operator in ("matmul", "sum"):
        # The denominators are small, and their least common multiple has over 64 bits.
        harmonic = tuple(Fraction(1, number) for number in range(1, 68))
        for shape in ((1, 67), (67, 1)):
            yield from _designs(operator, shape, Palettes(harmonic, (Fraction(1),)))
    if semiring == "REAL" and operator in ARITHMETIC and operator != "union":
        # A total that runs on from line to line loses the small lines after a large one.
        uneven = (1e15, 0.1, 0.7, 0.3, 0.9)
        for shape in ((67, 1), (1, 67)):
            yield from _designs(operator, shape, Palettes(uneven, (1.0,)))


def _designs(operator: str, shape: tuple[int, int], palettes: Palettes) -> Iterator[Design]:
    # A drawn function might give one result for two values that a backend has confused.
    unchanged = (("function", Function("identity", "INTEGER")), ("semiring", "INTEGER"))
    for chosen in [unchanged] if operator == "apply" else options(operator):
        yield Design(shape, 2, _IN_TURN, _IN_TURN, palettes=palettes, options=chosen)
