"""The designs of the kind `blocks`: sizes at and just past a block, in each dimension."""

from collections.abc import Iterator

from taa_conformance._cases.functions import Function
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.invalid import FAULTS, overlapping_last
from taa_conformance._draws.targeted import magnitudes, texts
from taa_conformance._draws.targeted.designs import (
    BINARY,
    BINARY_KERNELS,
    KERNELS,
    KEY_ERRORS,
    READING_VALUES,
    SELECTING,
    WITHOUT_VALUES,
    along_longer_side,
    options,
)
from taa_conformance._draws.targeted.drawer import Design
from taa_conformance._draws.targeted.magnitudes import Palettes
from taa_conformance._draws.targeted.structures import FULL, SCATTERED, SPARSE, UNEVEN, Structure

ONES = Structure("full", "ones")
LANDMARKS, PEAKS = Structure("landmarks"), Structure("full", "peaks")

# Likely block sizes, and sizes just over them. A large size also tests the smaller blocks, but the
# small sizes are still needed for code that runs only within a range of sizes.
SIZES = (8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 256, 257, 1025, 4099)
# The operators in `KERNELS` also get these sizes, half of them on each axis.
MORE_SIZES = (7, 15, 31, 63, 100, 255, 1000, 1024)
# The reference takes quadratic time or worse over these operators. Each has a pair of numbers for
# its rows and one for its columns: it gets all `SIZES` up to the first, and one line of the second.
QUADRATIC = {
    **dict.fromkeys(("rename", "expand"), ((65, 515), (65, 515))),
    "sort": ((65, 515), (65, 1025)),
    "union": ((33, 257), (17, 65)),
}


def _shape(size: int, axis: int, lines: int) -> tuple[int, int]:
    return (lines, size) if axis else (size, lines)


def _long_line(operator: str, size: int, axis: int) -> Design:
    is_costly = size >= 1000 or (operator in ("union", "sort") and size > 17)
    shape = _shape(size, axis, 1 if is_costly else 2)
    extent = 1 if operator in ("kronecker", "union") else 2
    first = Structure("hollow") if is_costly else UNEVEN
    return Design(shape, extent, first, FULL, options=along_longer_side(operator, shape))


def _with_values(dice: Dice, semiring: str, design: Design) -> Design:
    """Chooses the first operand's side, and either a few values with many ties or many values."""
    design = design._replace(swapped=dice.deal("side", (False, True)))
    if semiring == "DIVISORS" or dice.one_in(3):
        return design
    # Floats must add up a long line exactly, or nearly so.
    is_fine = dice.one_in(2) and design.shape[0] * design.shape[1] < 1000
    values = magnitudes.distinct_values(semiring, 2 * max(design.shape), fine=is_fine)
    return design._replace(palettes=Palettes(values, values))


def blocks(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    if operator == "tokenize":
        yield from _long_texts(dice, every_size=semiring == "NATURAL")
        return
    lines = _every_size if semiring == "NATURAL" else _some_sizes
    yield from lines(dice, operator, semiring)
    yield from _wide_and_tall(dice, operator, semiring)


def _every_size(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Each size on each axis, for NATURAL. Most operators skip 1,025, since they get 4,099."""
    faults = [fault for code, fault in FAULTS[operator] if code in KEY_ERRORS]
    more_axis = dice.below(2)
    for axis in (0, 1):
        sizes = [*SIZES, *(MORE_SIZES[axis == more_axis :: 2] if operator in KERNELS else ())]
        if operator in QUADRATIC:
            sizes = [size for size in SIZES if size <= QUADRATIC[operator][axis][0]]
            if operator != "union":  # A count or a rank of exactly this size overflows a byte.
                sizes += 128, 256
        elif operator not in (*KERNELS, "array", "transpose"):
            sizes.remove(1025)
        for size in sizes:
            line = _long_line(operator, size, axis)
            other = FULL if operator == "matmul" else dice.pick((FULL, line.first, SCATTERED))
            yield _with_values(dice, semiring, line._replace(other=other))
            if size == 257 and faults:
                yield line._replace(fault=dice.deal("fault", faults))
            if operator not in WITHOUT_VALUES:
                yield from _other_lines(dice, operator, line, size, axis)


def _other_lines(dice: Dice, operator: str, line: Design, size: int, axis: int) -> Iterator[Design]:
    """At a few sizes: other densities, nearly equal orders, and many short lines."""
    if size == 256 and operator not in QUADRATIC:  # A count of 256 wraps to 0 in a byte.
        yield _all_ones(dice, operator, "NATURAL", line)
    if size in (16, 65) or (size == 257 and operator not in SELECTING):
        yield _with_values(dice, "NATURAL", line._replace(first=SPARSE))
    if size in (17, 257) and operator in (*BINARY, "merge"):
        full = line._replace(first=FULL, other=FULL)
        yield _with_values(dice, "NATURAL", full._replace(order="late swap"))
        yield _with_values(dice, "NATURAL", full._replace(order="middle swap"))
    if size in (17, 257) and operator in BINARY_KERNELS:
        for swapped in (False, True):
            yield line._replace(first=FULL, other=SPARSE, swapped=swapped)
    if size in (17, 257, 1025) and operator == "sum":
        for chosen in options(operator):
            yield line._replace(shape=_shape(size, axis, 2), first=UNEVEN, options=chosen)
    if size == 1025 and operator in (*KERNELS, "array", "transpose"):
        far = line._replace(first=Structure("far apart"), other=Structure("diagonal"))
        for swapped in (False, True) if operator == "matmul" else (False,):
            yield far._replace(shape=_shape(size, axis, 2), swapped=swapped, order="same")


def _all_ones(dice: Dice, operator: str, semiring: str, line: Design) -> Design:
    stored = Function("not_equal", semiring, REFERENCE[semiring].zero)
    chosen = (("predicate", stored),) if operator == "filter" else line.options
    return line._replace(first=ONES, other=ONES, swapped=dice.one_in(2), options=chosen)


def _some_sizes(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """For semirings other than NATURAL: a line of over 256 keys, or fewer for a slow operator.

    An operator that reads values gets one on each axis. The kind `mixed` covers shorter lines.
    """
    longer_axis = dice.below(2)
    for axis in (0, 1):
        has_long = operator in READING_VALUES or axis == longer_axis
        sizes = [259] if has_long else []
        if operator in QUADRATIC:
            sizes = [70] if axis == longer_axis else []
        if operator == "union":
            sizes = [5 if axis else 9]
        if operator in KERNELS and semiring in ("INTEGER", "REAL") and axis == longer_axis:
            sizes = [1027]
        if semiring == "BOOLEAN" and operator != "union":  # Backends pack 64 bits to a word.
            sizes += 64, 65
        for size in sizes:
            line = _long_line(operator, size, axis)
            if operator not in KERNELS and size == 259:
                line = line._replace(shape=_shape(size, axis, 1), first=SCATTERED)
            yield _with_values(dice, semiring, line)
        if semiring == "BOOLEAN" and operator in (*KERNELS, "filter"):
            yield _all_ones(dice, operator, semiring, _long_line(operator, 256, axis))
        if operator == "sum" or (operator == "matmul" and axis):
            for first, size in ((LANDMARKS, 67), (PEAKS, dice.deal("peaks", (67, 131)))):
                shape = _shape(size, axis, 4)
                yield Design(shape, 1, first, ONES, options=along_longer_side(operator, shape))
    if semiring == "REAL" and operator in (*KERNELS, "apply"):  # Over 256 distinct values.
        fine = magnitudes.distinct_values(semiring, 600, fine=True)
        yield Design((2, 300), 2, FULL, FULL, palettes=Palettes(fine, fine))
    if operator == "sum":
        yield Design((1, 259), first=PEAKS, options=(("over", "both"),))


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
    ],
    "reindex": [Design((3, 3), 300, swapped=swapped) for swapped in (False, True)],
    "left_shift": [
        *(
            Design((2, 5), options=(("n", n),))
            for n in (32, 65, 257, 2**16 + 1, 2**32 + 1, 2**64 + 1)
        ),
        *(Design((1, 70), first=FULL, options=(("n", n),)) for n in (8, 32, 33, 64, 65)),
        Design((1, 259), first=FULL, options=(("n", 257),)),
    ],
    "sort": [
        Design((3, 259), options=(("over", "rows"),)),
        Design((1025, 2), options=(("over", "columns"),)),
    ],
}


def _wide_and_tall(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """Both dimensions past a block at once, and many operands."""
    is_natural = semiring == "NATURAL"
    if operator == "merge":
        faults = [fault for _, fault in FAULTS[operator][:2]]
        for count in (5, 8, 9, 16, 17, 33, 64, 65, 129, 257) if is_natural else (5, 17):
            many = _with_values(dice, semiring, Design((1, 2), count, FULL, FULL))
            yield from (many._replace(swapped=swapped) for swapped in (False, True))
            if count < 100:
                yield Design((1, 2), count, fault=dice.deal("fault", faults))
    squares = [((17, 18), SCATTERED), ((32, 32), FULL), ((64, 64), SPARSE), ((66, 65), FULL)]
    if operator in ("kronecker", "union", "merge"):
        squares = [((4, 9), FULL)] if operator == "union" else [((9, 8), FULL), ((17, 17), SPARSE)]
    elif operator == "transpose":
        squares.append(((129, 128), SPARSE))
    elif operator in (*QUADRATIC, *SELECTING, "zeros", "ones"):
        squares = [((17, 18), SPARSE), ((33, 34), SCATTERED)]
    if not is_natural and operator in KERNELS:
        squares = [((17, 18), SCATTERED)]
        if semiring != "RATIONAL":  # Fractions are too slow for this one.
            squares.append(((33, 33), SPARSE))
    elif not is_natural:
        squares = squares[:1] if semiring in ("BOOLEAN", "REAL") and operator != "union" else []
    for shape, first in squares:
        extent = {"matmul": shape[0], "kronecker": 3}.get(operator, 2)
        other = SPARSE if first == SPARSE and operator != "kronecker" else SCATTERED
        yield _with_values(dice, semiring, Design(shape, extent, first, other))
    if is_natural:
        yield from _OTHER_SHAPES.get(operator, ())
    if operator == "matmul":  # The result is large, and the inner dimension is not.
        for height, width in ((129, 66), (3, 1025)) if is_natural else ((5, 65),):
            yield Design((height, 3), width, swapped=dice.one_in(2))


def past_a_word_of_bits(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """For backends that keep a bit for each operand or each position, 64 to a word."""
    if (operator, semiring) == ("merge", "NATURAL"):
        yield Design((1, 1), 66, fault=overlapping_last)
    if (operator, semiring) == ("left_shift", "BOOLEAN"):
        yield from (Design((1, 200), options=(("n", n),)) for n in (63, 64, 128))


def _long_texts(dice: Dice, *, every_size: bool) -> Iterator[Design]:
    sizes = SIZES if every_size else (259,)
    found = [texts.many_words(dice, size, dice.pick((2, 3, 5))) for size in sizes]
    if every_size:
        found += [texts.many_words(dice, size + 2, size) for size in (17, 33, 65, 257)]
        for size in (4, 8, 16, 32, 64, 128, 256, 1000, 1024, 4096, 8192):
            found += texts.long_texts(dice, size)
        found.append(f"a {'w' * 65_536}x b")
    yield from (Design(options=(("text", text),)) for text in found)


_PAST_16_BITS = 2**16 + 1
# An index or a count passes 16 bits: in the keys of one side, or only in the number of cells.
_LARGEST = {
    "sum": Design((1, _PAST_16_BITS), first=ONES, options=(("over", "both"),)),
    "transpose": Design((1, _PAST_16_BITS), first=SPARSE),
    "flatten": Design((257, 256), first=SPARSE),
    "kronecker": Design((17, 16), 16, SCATTERED, FULL),
}


def largest(dice: Dice, operator: str, semiring: str) -> Iterator[Design]:
    """The few designs that take the reference most of a second each."""
    if semiring == "BOOLEAN" and operator == "union":  # Backends pack 64 positions to a word.
        yield Design((1, 65), 1, Structure("hollow"), FULL)
    if semiring != "NATURAL":
        return
    for axis, (_, size) in enumerate(QUADRATIC.get(operator, ())):
        yield _with_values(dice, semiring, _long_line(operator, size, axis))
    if operator in _LARGEST:
        yield _LARGEST[operator]._replace(order="same")
