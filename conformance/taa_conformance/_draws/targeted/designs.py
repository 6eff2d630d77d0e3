"""For an operator and a semiring, the designs of each kind of case."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle, product

from taa_conformance._cases.functions import Function
from taa_conformance._cases.oracle import ARITHMETIC
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.invalid import FAULTS, Fault, junk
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
    SPARSE,
    STRUCTURES,
    UNEVEN,
    Structure,
)

BINARY = ("add", "hadamard", "matmul", "kronecker", "union", "expand")
# These are the most likely to have a tuned kernel for each semiring.
KERNELS = ("add", "hadamard", "matmul", "sum")
SELECTING = ("extract", "reindex", "unflatten")
RELATED = ("add", "hadamard", "matmul", "kronecker", "union", "merge")
WITHOUT_VALUES = ("zeros", "ones", "identity", "tokenize")
ONES = Structure("full", "ones")
# These structures are the most likely to have a shortcut in any operator.
COMMON = (FULL, Structure("diagonal", "ones"))

# A multiple of a block, one more and one less. A larger power of two stands in for the smaller
# ones as well, except where a path is taken only between two sizes.
SIZES = (8, 9, 16, 17, 32, 33, 64, 65, 129, 256, 257, 1025)
# The kernels have these too, each on one axis.
MORE_SIZES = (7, 15, 31, 63, 100, 128, 255, 1000, 1024, 4099)
# The reference takes quadratic time or worse in the rows and in the columns of these.
LONGEST = {
    **dict.fromkeys(("rename", "expand"), (257, 515)),
    "sort": (257, 1025),
    "union": (129, 17),
}


def _faults(operator: str) -> list[Fault]:
    return [fault for code, fault in FAULTS[operator] if fault is not junk and code != "overflow"]


def _options(operator: str) -> list[tuple[tuple[str, str], ...]]:
    """Each choice of an argument that selects another kernel."""
    name, choices = {
        "sum": ("over", ("rows", "columns", "both")),
        "sort": ("over", ("rows", "columns")),
        "expand": ("operator", ("add", "hadamard")),
    }.get(operator, ("", ()))
    return [((name, choice),) for choice in choices] or [()]


def _square(dice: Dice, operator: str, semiring: str, *, large: bool = False) -> Design:
    """Mostly a square, since most structures need one."""
    palette = dice.pick(magnitudes.one_sided(semiring))
    palettes = Palettes(palette, palette) if semiring in SIGNED and dice.one_in(2) else None
    if operator in ("kronecker", "union"):
        return Design((4, 4) if large else (3, 3), 2, palettes=palettes)
    size = (17 if operator in KERNELS else 9) if large else dice.pick((4, 4, 5))
    return Design((size, size), size if operator == "matmul" else 2, palettes=palettes)


def characters(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    return (Design(options=(("text", text),)) for text in texts.character_sweeps(dice))


def exact_structures(dice: Dice, operator: str, semiring: str, *, common: bool) -> Iterator[Design]:
    """Each common structure, or each other one, as each operand, with all keys in one order."""
    for first in (first for first in STRUCTURES if (first in COMMON) == common):
        for swapped in (False, True) if operator in BINARY else (False,):
            design = _square(dice, operator, semiring)._replace(order="same")
            yield design._replace(first=first, other=dice.pick((FULL, SCATTERED)), swapped=swapped)


def relations(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each way for a second operand to follow from the first."""
    for relation in RELATIONS if operator in RELATED else ():
        yield _square(dice, operator, semiring)._replace(relation=relation, order="same")
        if operator in KERNELS and semiring == "NATURAL":  # Some relations need this much room.
            yield Design((8, 8), 8, relation=relation, order="same")


def shortened(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Two operands of one structure, of which the second ends a row or a column earlier."""
    for first, relation in product(COMMON, SHORTENINGS if operator in KERNELS[:3] else ()):
        yield Design((3, 3), 3, first, relation=relation, order="same")


def more_structures(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Near misses, a structure in both operands, and structures that are large or not square."""
    square = partial(_square, dice, operator, semiring)
    for exact in STRUCTURES:
        near = exact._replace(near_miss=True)
        for chosen in _options(operator):
            yield square()._replace(first=near, options=chosen)
            if chosen or operator in KERNELS:  # Here the keys may come in another order.
                yield square()._replace(first=exact, options=chosen)
        if operator in BINARY:
            yield square()._replace(first=near, swapped=True)
            yield square()._replace(first=exact, other=exact)
        if operator in KERNELS[:3]:
            yield square()._replace(first=near, other=exact, swapped=dice.one_in(2))
        if operator in KERNELS or dice.one_in(3):
            shape = dice.pick(((3, 4), (4, 3), (1, 5), (5, 1), (2, 2)))
            yield Design(shape, 1 + dice.below(2), exact, swapped=dice.one_in(2))
        for swapped in (False, True) if operator == "matmul" else (dice.one_in(2),):
            other = dice.pick((exact, FULL))
            yield square(large=True)._replace(first=exact, other=other, swapped=swapped)
    for relation in RELATIONS if operator in RELATED else ():
        for first in (SCATTERED, FULL, Structure("symmetric", "symmetric")):
            yield square()._replace(first=first, relation=relation)
        if operator in KERNELS:
            yield square(large=True)._replace(relation=relation)


def awkward_values(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Values that only a double, a whole fraction or a whole word tells apart."""
    computes = operator in (*ARITHMETIC, "apply")
    for palettes in magnitudes.awkward(semiring, extreme=not computes):
        first, chosen = Structure("full", "in turn"), dice.pick(_options(operator))
        shape = (2, 3) if operator in ("union", "kronecker") else (3, 3)
        if operator == "sort" and dice.one_in(2):
            shape = (35, 1) if chosen == (("over", "rows"),) else (1, 35)
        yield Design(shape, 2, first, FULL, palettes=palettes, options=chosen)
        if operator in ("matmul", "sum"):  # Each value is alone in its cell of the result.
            alone = Structure("diagonal", "in turn")
            yield Design((5, 5), 5, alone, alone, palettes=palettes, options=chosen)
        if operator in KERNELS and dice.one_in(12):  # A narrow path may wait for a size.
            yield Design((1, 70), 1, first, FULL, palettes=palettes, options=chosen)
    if operator in (*KERNELS, "apply") and semiring == "REAL":
        fine = magnitudes.many(semiring, 600, fine=True)
        yield Design((2, 300), 2, FULL, FULL, palettes=Palettes(fine, fine))


def limits(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Values at each limit of a machine type, and values whose sums and products pass it."""
    for limit, chosen in product(LIMITS if semiring != "WORDS" else (), _options(operator)):
        for terms, integers, first in _magnitudes(dice, operator, semiring, limit):
            shape = (terms, 2) if chosen == (("over", "rows"),) else (2, terms)
            if chosen == (("over", "both"),) and terms > 2:
                shape = (2, terms // 2)
            for palettes in magnitudes.in_semiring(semiring, integers):
                swapped = dice.one_in(2)
                yield Design(shape, 2, first, FULL, None, swapped, palettes, options=chosen)


def _magnitudes(
    dice: Dice, operator: str, semiring: str, limit: int
) -> Iterator[tuple[int, Palettes, Structure]]:
    """The length of a line, its values and their structure."""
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
    if operator in (*KERNELS[:2], "sort", "apply", "filter"):  # A narrow path may wait for a size.
        terms = 130 if limit in (2**15, 2**31, 2**53) and operator in KERNELS else 35
        values = (limit - 1, limit - 2, 1) if operator in KERNELS else (limit + 1, limit, 3)
        yield terms, Palettes(values, values), FULL
    if operator in ("sum", "matmul"):
        totals = magnitudes.sums if operator == "sum" else magnitudes.products
        for terms in (2, dice.pick((6, 18))):
            yield from ((terms, palettes, FULL) for palettes in totals(limit, terms))
        # A guard may leave room for some terms, but not for so many.
        terms = 300 if limit <= 2**16 or dice.one_in(3) else 70
        yield from ((terms, palettes, FULL) for palettes in list(totals(limit, terms))[1:4:2])
        if operator == "sum":
            yield terms, list(totals(limit, terms))[-1], FULL


def blocks(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Sizes at and just past a block, in each dimension. Only NATURAL has them all."""
    if operator == "tokenize":
        yield from _long_texts(dice, whole=semiring == "NATURAL")
        return
    faults = cycle(_faults(operator))
    for size, axis in _lines(dice, operator, semiring):
        is_costly = size > 17 if operator in LONGEST else size > 65 and operator in SELECTING
        lines = 1 if size >= 1000 or (is_costly and operator in ("union", "sort")) else 2
        shape = (lines, size) if axis else (size, lines)
        along = (("over", "columns" if axis else "rows"),) if operator in ("sum", "sort") else ()
        line = Design(shape, 1 if operator in ("kronecker", "union") else 2, options=along)
        firsts = [dice.pick((FULL, Structure("hollow"))) if lines == 1 else UNEVEN]
        if size == 256 and operator not in WITHOUT_VALUES:  # A count of these in a byte is 0.
            stored = Function("not_equal", semiring, REFERENCE[semiring].zero)
            chosen = (("predicate", stored),) if operator == "filter" else along
            yield line._replace(first=ONES, other=ONES, swapped=dice.one_in(2), options=chosen)
        if semiring == "NATURAL" and operator not in WITHOUT_VALUES and size in (16, 65, 257):
            firsts += [SPARSE, SCATTERED][is_costly + (size > 65) :]
        for first in firsts:
            other = FULL if operator == "matmul" else dice.pick((FULL, first, SCATTERED))
            yield _valued(dice, semiring, line._replace(first=first, other=other))
        if semiring == "NATURAL" and size in (17, 257) and not is_costly:
            yield from _other_lines(dice, operator, line)
        if operator in ("sum", "sort") and size in (259, 1025):  # Many short lines.
            across = (("over", "rows" if axis else "columns"),)
            shape = (2, size) if axis else (size, 2)
            yield _valued(dice, semiring, Design(shape, options=across))
        if semiring == "NATURAL" and size == 1025 and operator in (*KERNELS, "array", "transpose"):
            far = line._replace(first=Structure("far apart"), other=Structure("diagonal"))
            for swapped in (False, True) if operator == "matmul" else (False,):
                shape = (2, size) if axis else (size, 2)
                yield far._replace(shape=shape, swapped=swapped, order="same")
        if semiring == "NATURAL" and size in (17, 65 if is_costly else 257):
            yield from (line._replace(fault=next(faults)) for _ in _faults(operator)[:3])
    yield from _wide_and_tall(dice, operator, semiring)


def _other_lines(dice: Dice, operator: str, line: Design) -> Iterator[Design]:
    """A long line against a nearly empty one or one in nearly its order, or summed across."""
    if operator in (*BINARY, "merge"):
        full = line._replace(first=FULL, other=FULL)
        yield _valued(dice, "NATURAL", full._replace(order="late swap"))
        yield _valued(dice, "NATURAL", full._replace(order="middle swap"))
    if operator in KERNELS[:3]:
        for swapped in (False, True):
            yield line._replace(first=FULL, other=SPARSE, swapped=swapped)
    if operator == "sum":
        yield from (line._replace(options=chosen) for chosen in _options(operator))


def _lines(dice: Dice, operator: str, semiring: str) -> Iterator[tuple[int, int]]:
    """The length of a long line, and its axis."""
    longer_axis = dice.below(2)
    for axis in (0, 1):
        if semiring != "NATURAL":
            sizes = [dice.pick((65, 70))]
            if operator in KERNELS:
                is_longer = semiring in ("INTEGER", "REAL") and axis == longer_axis
                sizes.append(1027 if is_longer else 256 if semiring == "BOOLEAN" else 259)
            elif operator == "union":
                sizes = [(9, 5)[axis]]
            elif axis != longer_axis and operator != "sort":
                sizes = [dice.pick((9, 17, 33))]
            if semiring == "BOOLEAN" and operator != "union":  # These are packed into words.
                sizes = sorted({*sizes, 64, 65})
        elif operator in LONGEST:
            longest = LONGEST[operator][axis]
            sizes = [size for size in SIZES if size <= min(65, longest // 2 + 1)] + [longest]
        else:
            sizes = [*SIZES, *(MORE_SIZES[axis == longer_axis :: 2] if operator in KERNELS else ())]
        yield from ((size, axis) for size in sizes)


def _valued(dice: Dice, semiring: str, design: Design) -> Design:
    """The design on either side, with a few values and many ties, or with many values."""
    design = design._replace(swapped=dice.one_in(2))
    if semiring == "DIVISORS" or dice.one_in(3):
        return design
    # Floats must add up a long line exactly, or nearly so.
    is_fine = dice.one_in(2) and design.shape[0] * design.shape[1] < 1000
    values = magnitudes.many(semiring, 2 * max(design.shape), fine=is_fine)
    return design._replace(palettes=Palettes(values, values))


# Shapes that stress one operator in a way of its own.
_OTHER_SHAPES = {
    # A side of the result passes a limit that both operands are within.
    "kronecker": [
        Design((5, 5), 6, FULL, FULL),
        *(Design(shape, 17) for shape in ((1, 17), (17, 1))),
        *(Design((2, 2), 17, swapped=swapped) for swapped in (False, True)),
    ],
    "union": [
        Design((9, 2), 9, FULL, FULL, documents=1),
        Design((17, 1), 17, FULL, FULL, documents=1),
        Design((17, 2), 17, documents=17),
        Design((65, 1), 4, FULL, FULL, documents=65),
        Design((2, 33), 2, FULL, FULL, documents=1),
        Design((1, 65), 1, FULL, FULL),
    ],
    "reindex": [Design((3, 3), 300, swapped=swapped) for swapped in (False, True)],
    "left_shift": [
        *(Design((2, 5), options=(("n", n),)) for n in (32, 65, 257, 2**16 + 1)),
        *(Design((1, 70), first=FULL, options=(("n", n),)) for n in (8, 32, 33, 64, 65)),
        Design((1, 259), first=FULL, options=(("n", 257),)),
    ],
    "sort": [Design((3, 259), options=(("over", "rows"),))],
}


def _wide_and_tall(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Both dimensions past a block at once, and many operands."""
    is_whole = semiring == "NATURAL"
    if operator == "merge":
        for count in (5, 8, 9, 16, 17, 33, 64, 65, 129, 257) if is_whole else (5, 17):
            many = _valued(dice, semiring, Design((1, 2), count, FULL, FULL))
            yield from (many._replace(swapped=swapped) for swapped in (False, True))
            if count < 100:
                yield Design((1, 2), count, fault=_faults(operator)[dice.below(2)])
    squares = [((17, 18), SCATTERED), ((33, 33), FULL), ((64, 64), SPARSE), ((66, 65), FULL)]
    if operator in ("kronecker", "union", "merge"):
        squares = [((4, 9), FULL)] if operator == "union" else [((9, 8), FULL), ((17, 17), SPARSE)]
    elif operator == "transpose":
        squares.append(((129, 128), SPARSE))
    elif operator in (*LONGEST, *SELECTING, "zeros", "ones"):
        squares = [((17, 18), SPARSE), ((33, 34), SCATTERED)]
    if not is_whole:
        has_one = operator in KERNELS or (semiring in ("BOOLEAN", "REAL") and operator != "union")
        squares = squares[:has_one]
    for shape, first in squares:
        extent = {"matmul": shape[0] - 1, "kronecker": 3}.get(operator, 2)
        other = SPARSE if first == SPARSE and operator != "kronecker" else SCATTERED
        yield _valued(dice, semiring, Design(shape, extent, first, other))
    if is_whole:
        yield from _OTHER_SHAPES.get(operator, ())
    if operator == "matmul":  # The result is large, and the inner dimension is not.
        for height, width in ((129, 66), (3, 1025)) if is_whole else ((5, 65),):
            yield Design((height, 3), width, swapped=dice.one_in(2))
    if operator == "sum" and is_whole:  # A count past 16 bits.
        yield Design((256, 256), first=ONES, options=(("over", "both"),))


def _long_texts(dice: Dice, *, whole: bool) -> Iterator[Design]:
    sizes = SIZES if whole else (70,)
    found = [texts.many_words(dice, size, dice.pick((2, 3, 5))) for size in sizes]
    if whole:
        found += [texts.many_words(dice, size + 2, size) for size in (17, 33, 65, 257)]
        found.append(texts.many_words(dice, 4099, 2))
        for size in (4, 8, 16, 32, 64, 128, 256, 1000, 1024, 4096, 8192):
            found += texts.long_texts(dice, size)
        found.append(f"a {'w' * 65_536}x b")
    yield from (Design(options=(("text", text),)) for text in found)


def keys(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each family of confusable keys, in a valid call and with a fault that turns on one key."""
    faults = [
        fault
        for code, fault in FAULTS[operator]
        if code in ("key_mismatch", "unknown_key", "duplicate_key", "not_a_bijection", "overlap")
    ]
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
    if operator == "tokenize":
        yield from (Design(options=(("text", text),)) for text in texts.confusable_words())
