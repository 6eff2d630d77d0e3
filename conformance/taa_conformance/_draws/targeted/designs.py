"""For an operator and a semiring, the designs of each kind of case but `blocks`.

A bug in optimised code often shows only when several conditions meet, such as a semiring, a size
and a structure. So where a function here loops over two lists, every pair occurs. Lesser choices
are made with `dice.deal`, which spreads their options evenly over those pairs.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

from taa_conformance._cases.oracle import ARITHMETIC
from taa_conformance._cases.semirings import FLOATS
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.invalid import FAULTS, junk
from taa_conformance._draws.targeted import magnitudes, texts
from taa_conformance._draws.targeted.drawer import Design
from taa_conformance._draws.targeted.key_families import CONFUSABLE
from taa_conformance._draws.targeted.magnitudes import LIMITS, Palettes
from taa_conformance._draws.targeted.structures import (
    FULL,
    RELATIONS,
    SCATTERED,
    SHORTENINGS,
    SIGNED,
    STRUCTURES,
    UNEVEN,
    Structure,
)

BINARY = ("add", "hadamard", "matmul", "kronecker", "union", "expand")
# These are the most likely to have a tuned kernel for each semiring.
BINARY_KERNELS = ("add", "hadamard", "matmul")
KERNELS = (*BINARY_KERNELS, "sum")
# These look at values. The other operators only move them, and need to know only the zero.
READING_VALUES = (*ARITHMETIC, "array", "sort", "apply", "filter")
SELECTING = ("extract", "reindex", "unflatten")
# The second operand of these can be made from the first, by one of `RELATIONS`.
RELATED = ("add", "hadamard", "matmul", "kronecker", "union", "merge")
WITHOUT_VALUES = ("zeros", "ones", "identity", "tokenize")
KEY_ERRORS = ("key_mismatch", "unknown_key", "duplicate_key", "not_a_bijection", "overlap")
# These structures are the most likely to have a shortcut in any operator.
COMMON = (FULL, Structure("diagonal", "ones"))
# Each semiring has at least this many mixed designs, so that together they have every key family.
FEWEST_MIXED = 7

FixedArguments = tuple[tuple[str, Any], ...]


def options(operator: str) -> list[FixedArguments]:
    """Each choice of an argument that selects another kernel."""
    name = "operator" if operator == "expand" else "over"
    choices = {
        "sum": ["rows", "columns", "both"],
        "sort": ["rows", "columns"],
        "expand": ["add", "hadamard"],
    }.get(operator, [])
    return [((name, choice),) for choice in choices] if choices else [()]


def along_longer_side(operator: str, shape: tuple[int, int]) -> FixedArguments:
    """The option with which Sum or Sort works along the longer side."""
    over = "rows" if shape[0] > shape[1] else "columns"
    return (("over", over),) if operator in ("sum", "sort") else ()


def _sides(operator: str) -> tuple[bool, ...]:
    return (False, True) if operator in BINARY else (False,)


def _square(dice: Dice, operator: str, semiring: str, size: int) -> Design:
    """A square design, as most structures need. Kronecker and Union get a smaller one."""
    palette = dice.deal("signs", magnitudes.palettes_by_sign(semiring))
    palettes = Palettes(palette, palette) if semiring in SIGNED else None
    if operator in ("kronecker", "union"):
        size = 3 if size < 9 else 4 if operator == "union" or size < 17 else 5
    chosen, swapped = dice.deal("variant", list(product(options(operator), (False, True))))
    extent = size if operator == "matmul" else 2
    return Design((size, size), extent, swapped=swapped, palettes=palettes, options=chosen)


def characters(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    return (Design(options=(("text", text),)) for text in texts.character_sweeps(dice))


def exact_structures(dice: Dice, operator: str, semiring: str, *, common: bool) -> Iterator[Design]:
    """Each structure that is in `COMMON`, or each that is not. Operands have one key order."""
    gets_every_variant = common or semiring == "NATURAL"
    sizes = (4, 5) if gets_every_variant or operator not in (*KERNELS, "sort") else (4, 5, 9)
    for first in (first for first in STRUCTURES if (first in COMMON) == common):
        variants: list[dict[str, Any]] = [{}]
        if operator in ("sum", "expand") or (gets_every_variant and operator == "sort"):
            variants = [{"options": chosen} for chosen in options(operator)]
        elif gets_every_variant or operator == "matmul":
            variants = [{"swapped": swapped} for swapped in _sides(operator)]
        for variant in variants:
            design = _square(dice, operator, semiring, dice.deal("size", sizes))
            other = dice.deal("other", (FULL, SCATTERED))
            yield design._replace(first=first, other=other, order="same", **variant)


def relations(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """A design for each way to make a second operand from the first."""
    for relation in RELATIONS if operator in RELATED else ():
        design = _square(dice, operator, semiring, dice.deal("size", (4, 5)))
        yield design._replace(relation=relation, order="same")
        if operator in KERNELS and semiring == "NATURAL":  # Some relations need this much room.
            yield Design((8, 8), 8, relation=relation, order="same")


def aliases(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """One array as both operands, or with its transpose, large enough to invite a shortcut."""
    if operator in RELATED and operator != "merge":
        yield _square(dice, operator, semiring, 9)._replace(relation="equal", order="same")
    if operator == "matmul":
        yield Design((9, 17), 9, relation="transposed", order="same")


def ones_and_lookalikes(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """On each side, an operand of ones, and one that merely has the same row sums as ones do."""
    fillings = ("ones", "averaging one") if operator in BINARY else ()
    for filling, swapped, chosen in product(fillings, (False, True), options(operator)):
        design = _square(dice, operator, semiring, 4)._replace(first=Structure("full", filling))
        yield design._replace(swapped=swapped, options=chosen)


def shortened(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Two operands of one structure, of which the second ends a row or a column earlier."""
    for first, relation in product(COMMON, SHORTENINGS if operator in BINARY_KERNELS else ()):
        yield Design((3, 3), 3, first, relation=relation, order="same")


def more_structures(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each structure again: with a cell out of place, in both operands, not square, and large."""
    square = partial(_square, dice, operator, semiring)
    is_kernel = operator in (*KERNELS, "sort", "transpose")
    for exact in STRUCTURES:
        near = exact._replace(near_miss=True)
        for swapped in _sides(operator) if is_kernel else (dice.one_in(2),):
            size = dice.deal("near", (4, 5, 9) if is_kernel else (4, 5))
            other = dice.deal("beside", (SCATTERED, FULL, exact))
            yield square(size)._replace(first=near, other=other, swapped=swapped)
        if is_kernel or operator in BINARY:
            yield square(4)._replace(first=exact, other=exact)
        shapes = ((3, 4), (4, 3), (1, 5), (5, 1), (2, 2), (3, 35), (35, 3))
        shape = dice.deal("shape", shapes[:5] if operator == "union" else shapes)
        extent, swapped = 1 + dice.below(2), dice.one_in(2)
        yield Design(
            shape, extent, exact, swapped=swapped, options=along_longer_side(operator, shape)
        )
        for swapped in (False, True) if operator == "matmul" else (dice.one_in(2),):
            large = square(17 if is_kernel or operator == "kronecker" else 9)
            large = large._replace(first=exact, other=dice.pick((exact, FULL)), swapped=swapped)
            is_aligned = dice.deal("aligned", (True, True, False))
            yield large._replace(order="same" if is_aligned else "any")
    for relation in RELATIONS if operator in RELATED else ():
        for first in (SCATTERED, dice.pick((FULL, Structure("symmetric", "symmetric")))):
            yield square(4)._replace(first=first, relation=relation)
        if operator in KERNELS:
            yield square(17)._replace(relation=relation, order="same")


_LONG_SHAPES: dict[str, tuple[tuple[int, int], ...]] = {
    "matmul": ((2, 67), (2, 67), (67, 2), (9, 17)),
    "sort": ((1, 67), (67, 1), (2, 35), (35, 2), (9, 17), (17, 9)),
    "left_shift": ((2, 67), (2, 67), (67, 3)),
    "union": ((2, 9), (17, 2), (3, 5)),
    **dict.fromkeys(("kronecker", "merge"), ((1, 35), (35, 1), (6, 6))),
    **dict.fromkeys((*SELECTING, "rename", "expand"), ((1, 67), (67, 1), (2, 35), (35, 2))),
}


def _long(dice: Dice, operator: str, deck: str) -> Design:
    """Past 64 keys on one side or 16 on both, and smaller where the reference is slow."""
    shapes = _LONG_SHAPES.get(operator, ((2, 67), (67, 2), (2, 67), (67, 2), (17, 17)))
    shape = dice.deal((deck, "shape"), shapes)
    extent = 9 if shape == (9, 17) else 4 if operator == "union" else 2
    return Design(shape, extent, swapped=dice.one_in(2), options=along_longer_side(operator, shape))


def _share_of_classes(operator: str, semiring: str) -> float:
    """The fraction of the classes of values that get a long operand."""
    if operator not in READING_VALUES:
        return 0
    if operator in (*KERNELS, "sort") or semiring == "NATURAL":
        return 1
    if operator in ("union", "expand"):  # The reference is slow on these, above all in fractions.
        return 0 if semiring == "RATIONAL" else 0.4
    return 1 if semiring in ("INTEGER", "REAL") else 0.5


def mixed(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each class of values in a long operand, with varying patterns and orders of keys."""
    if operator == "tokenize":
        yield from (Design(options=(("text", text),)) for text in texts.long_and_untidy(dice))
        return
    classes = magnitudes.classes(semiring, computes=operator in (*ARITHMETIC, "apply"))
    count = int(len(classes) * _share_of_classes(operator, semiring))
    firsts = (FULL, SCATTERED, FULL, SCATTERED, UNEVEN, Structure("full", "outlier"))
    for _ in range(max(count, FEWEST_MIXED)):
        palettes = dice.deal("class", classes) if semiring != "DIVISORS" else None
        design = _long(dice, operator, "valid")._replace(
            first=dice.deal("first", firsts),
            other=dice.deal("other", (FULL, SCATTERED)),
            palettes=palettes,
            order=dice.deal("aligned", ("any", "any", "same", "late swap", "middle swap")),
        )
        yield design
        if operator == "sum":  # The sum of all cells is likely to have its own kernel.
            yield design._replace(options=(("over", "both"),))


def faulty(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each fault in a long operand, of which a backend may check only a sample or a summary."""
    for code, fault in FAULTS[operator]:
        # These faults replace the operands with small ones, so they have designs below.
        if code == "not_comparable" or (code == "overflow" and operator != "array"):
            continue
        if fault is not junk and (semiring == "NATURAL" or code in ("invalid_value", "overflow")):
            for _ in range(1 if code in ("invalid_argument", "semiring_mismatch") else 6):
                yield _long(dice, operator, code)._replace(fault=fault)
    if (operator, semiring) == ("sort", "DIVISORS"):
        for shape, bound in product(((1, 67), (67, 1)), (1, 30)):
            line = (2, *[bound] * 40, 3, *[bound] * 25)  # Only the 2 and the 3 are incomparable.
            design = Design(shape, first=Structure("full", "in turn"), order="same")
            yield design._replace(
                palettes=Palettes(line, line), options=along_longer_side(operator, shape)
            )
    if semiring in FLOATS and operator in ARITHMETIC and operator != "union":
        huge = magnitudes.overflowing(semiring, reduces=operator in ("matmul", "sum"))
        for palettes, first in product(huge, (SCATTERED, Structure("full", "outlier"))):
            design = _long(dice, operator, "overflow")._replace(first=first, relation="equal")
            yield design._replace(palettes=palettes, order="same")


def awkward_values(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Values that go wrong if floats are narrowed, fractions rounded or words truncated."""
    computes = operator in (*ARITHMETIC, "apply")
    for palettes in magnitudes.awkward(semiring, extreme=not computes):
        first, chosen = Structure("full", "in turn"), dice.pick(options(operator))
        shape = (2, 3) if operator in ("union", "kronecker") else (3, 3)
        yield Design(shape, 2, first, FULL, palettes=palettes, options=chosen)
        if operator in ("matmul", "sum"):  # Each value is alone in its cell of the result.
            alone = Structure("diagonal", "in turn")
            yield Design((5, 5), 5, alone, alone, palettes=palettes, options=chosen)


def limits(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Values at each limit of a machine type, and values whose sums and products pass it."""
    for limit, chosen in product(LIMITS if semiring != "WORDS" else (), options(operator)):
        for terms, integers, first in _lines_near_limit(dice, operator, semiring, limit):
            shape = (terms, 2) if chosen == (("over", "rows"),) else (2, terms)
            if chosen == (("over", "both"),) and terms > 2:
                shape = (2, terms // 2)
            for palettes in magnitudes.in_semiring(semiring, integers):
                swapped = dice.one_in(2)
                yield Design(shape, 2, first, FULL, None, swapped, palettes, options=chosen)


def _lines_near_limit(
    dice: Dice, operator: str, semiring: str, limit: int
) -> Iterator[tuple[int, Palettes, Structure]]:
    """Lines whose values or results are near the limit: the length, palettes and structure."""
    for palettes in magnitudes.edges(limit):
        if dice.one_in(3):
            yield 2 if operator == "union" else 9, palettes, Structure("full", "outlier")
        else:
            yield 3, palettes, Structure("full", "in turn")
    is_tropical = semiring in ("MAX_PLUS", "MIN_PLUS")
    if operator in ("add", "expand", "apply") or (is_tropical and operator in ARITHMETIC):
        yield from ((2, palettes, FULL) for palettes in magnitudes.sums(limit, 2))
    if operator in ("hadamard", "kronecker", "union", "expand", "apply", "matmul"):
        yield from ((2, palettes, FULL) for palettes in magnitudes.products(limit, 1))
    if operator in ("sum", "matmul"):
        totals = magnitudes.sums if operator == "sum" else magnitudes.products
        for terms in (2, dice.pick((6, 18))):
            yield from ((terms, palettes, FULL) for palettes in totals(limit, terms))
        # A guard may leave room for some terms, but not for so many.
        terms = 300 if limit <= 2**16 or dice.one_in(3) else 70
        yield from ((terms, palettes, FULL) for palettes in list(totals(limit, terms))[1:4:2])
        if operator == "sum":
            yield terms, list(totals(limit, terms))[-1], FULL


def keys(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each family of confusable keys, also with a fault, and absent keys just outside a range."""
    faults = [fault for code, fault in FAULTS[operator] if code in KEY_ERRORS]
    for family in CONFUSABLE:
        size = 3 if operator in ("kronecker", "union") else 4
        # Sort reads its keys only to break ties.
        first = Structure("full", "constant" if operator == "sort" else "in turn")
        design = Design((size, 4), 2, first, keys=family, swapped=dice.one_in(2))
        yield design
        if operator == "sort":
            yield design._replace(shape=(7, 7), first=Structure("scattered", "constant"))
        if faults and (operator in (*KERNELS, "merge") or dice.one_in(3)):
            shape = dice.pick(((1, 1), (3, 3)))
            yield design._replace(shape=shape, fault=dice.pick(faults))
    # A backend may use consecutive integer keys directly as indices, and forget to check the range.
    # Each design comes twice, since its fault goes to the rows and to the columns in turn.
    strays = [*faults, None] if operator in ("reindex", "unflatten") else faults
    for start, fault in product((0, 1), strays):
        for absent in sorted([*{-1, start - 1, start + 4}] * 2):
            yield Design(first=FULL, keys=f"from {start}", fault=fault, order="same", absent=absent)
    if operator == "tokenize":
        yield from (Design(options=(("text", text),)) for text in texts.confusable_words())
