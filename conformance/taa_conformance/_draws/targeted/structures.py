"""Matrices with a structure that invites a shortcut, and matrices that only just lack it."""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from taa_conformance._cases.grid import Value
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.dice import Dice

ValueRows = list[list[Value]]
SIGNED = ("INTEGER", "RATIONAL", "REAL", "MAX_PLUS", "MIN_PLUS", "MAX_MIN")


class Canvas(NamedTuple):
    """What a matrix is made from. `palette` holds the values of its non-zero cells."""

    dice: Dice
    semiring: str
    palette: Sequence[Value]
    height: int
    width: int

    def value(self) -> Value:
        return self.dice.pick(self.palette)

    def negated(self, value: Value) -> Value:
        """The value with the other sign, where the semiring has one."""
        semiring = REFERENCE[self.semiring]
        is_fixed = self.semiring not in SIGNED or value in (semiring.zero, 0)
        return value if is_fixed else -value


# A pattern says which cells are not zero, and a filling says what those hold. Each is a `Rule`:
# given a canvas, it returns a function of a cell's row and column numbers.
Cell = Callable[[int, int], Value]
Rule = Callable[[Canvas], Cell]


def _by_row(values: Sequence[Value]) -> Cell:
    return lambda i, j: values[i]


def _by_column(values: Sequence[Value]) -> Cell:
    return lambda i, j: values[j]


def _in_columns(columns: Sequence[int]) -> Cell:
    return lambda i, j: j == columns[i]


def _in_rows(rows: Sequence[int]) -> Cell:
    return lambda i, j: i == rows[j]


def _mirrored(
    choose: Callable[[], Value], below: Callable[[Value], Value] = lambda value: value
) -> Cell:
    chosen: dict[tuple[int, int], Value] = {}

    def cell(i: int, j: int) -> Value:
        value = chosen.setdefault((min(i, j), max(i, j)), choose())
        return below(value) if i > j else value

    return cell


def _sparse(c: Canvas) -> Cell:
    """Fills under a twentieth of a large matrix, always with some of its last row and column."""
    count = 2 + c.height * c.width // 40
    cells = {(c.dice.below(c.height), c.dice.below(c.width)) for _ in range(count)}
    cells |= {(c.height - 1, c.dice.below(c.width)), (c.dice.below(c.height), c.width - 1)}
    return lambda i, j: (i, j) in cells


def _uneven(c: Canvas) -> Cell:
    """One full row and one full column in an otherwise sparse matrix."""
    row, column, rest = c.dice.place(c.height), c.dice.place(c.width), _sparse(c)
    return lambda i, j: i == row or j == column or rest(i, j)


def _far_apart(c: Canvas) -> Cell:
    """The first line's entries are 256, 255 and 257 places apart. Other lines hold the rest.

    That breaks code that keeps an index difference, or a marker of the last visit, in one byte.
    """
    places = (0, 256, 256 + 255, 256 + 255 + 257)
    if c.height > c.width:
        return lambda i, j: (i in places) == (j == 0)
    return lambda i, j: (j in places) == (i == 0)


def _landmarks(c: Canvas) -> Cell:
    """One entry in each long line: at its end, at the edge of a block, or at its start.

    Those are the terms that a loop is likely to skip. If ⊕ is a maximum, a skipped term changes
    the result only when it is the greatest, so here it is the only one.
    """
    length = max(c.height, c.width)
    block = 1 << (max(length, 2) - 1).bit_length() - 1
    places = (length - 1, block, block - 1, 0)
    if c.height > c.width:
        return lambda i, j: i == places[j % 4]
    return lambda i, j: j == places[i % 4]


def _with_empty_lines(c: Canvas) -> Cell:
    row, column = c.dice.place(c.height), c.dice.place(c.width)
    return lambda i, j: i != row and j != column


def _single(c: Canvas) -> Cell:
    cell = c.dice.place(c.height), c.dice.place(c.width)
    return lambda i, j: (i, j) == cell


def _permutation(c: Canvas) -> Cell:
    """One cycle through all rows, so that with three or more it is not its own inverse."""
    cycle = c.dice.sample(range(c.height), c.height)
    image = dict(zip(cycle, (*cycle[1:], *cycle[:1]), strict=True))
    return lambda i, j: j == image[i]


PATTERNS: dict[str, Rule] = {
    "empty": lambda c: lambda i, j: False,
    "full": lambda c: lambda i, j: True,
    "scattered": lambda c: lambda i, j: c.dice.below(3) > 0,
    "sparse": _sparse,
    "uneven": _uneven,
    "far apart": _far_apart,
    "landmarks": _landmarks,
    "empty lines": _with_empty_lines,
    "single": _single,
    "diagonal": lambda c: lambda i, j: i == j,
    "superdiagonal": lambda c: lambda i, j: i + 1 == j,
    "antidiagonal": lambda c: lambda i, j: i + j == c.width - 1,
    "hollow": lambda c: lambda i, j: i != j,
    "band": lambda c: lambda i, j: abs(i - j) <= 1,
    "upper": lambda c: lambda i, j: i <= j,
    "lower": lambda c: lambda i, j: i >= j,
    "strictly upper": lambda c: lambda i, j: i < j,
    "blocks": lambda c: lambda i, j: (2 * i < c.height) == (2 * j < c.width),
    "symmetric": lambda c: _mirrored(lambda: c.dice.below(3) > 0),
    "permutation": _permutation,
    "one to a row": lambda c: _in_columns([c.dice.below(c.width) for _ in range(c.height)]),
    "one to a column": lambda c: _in_rows([c.dice.below(c.height) for _ in range(c.width)]),
    "one row": lambda c: _in_rows([c.dice.place(c.height)] * c.width),
    "one column": lambda c: _in_columns([c.dice.place(c.width)] * c.height),
    "some columns": lambda c: _by_column([c.dice.below(3) > 0 for _ in range(c.width)]),
}


def _monotone(c: Canvas, *, descending: bool) -> Cell:
    """Every row and every column is in order, with ties if the palette is short."""
    values = sorted(c.palette, key=lambda x: (len(x), x) if isinstance(x, str) else x)
    values = values[::-1] if descending else values
    return lambda i, j: values[(i + j) * len(values) // (c.height + c.width - 1)]


def _cancelling(c: Canvas) -> Cell:
    """Neighbours have opposite signs, so lines of even length add up to zero."""
    value = c.value()
    return lambda i, j: c.negated(value) if (i + j) % 2 else value


def _outlier(c: Canvas) -> Cell:
    """The palette's first value in one cell, which a guard that takes a sample will miss."""
    is_outlier = _single(c)
    return lambda i, j: c.palette[0 if is_outlier(i, j) else -1]


def _peaks(c: Canvas) -> Cell:
    """The cells of `_landmarks` hold a value that changes the line's sum under ⊕."""
    add, is_peak = REFERENCE[c.semiring].add, _landmarks(c)
    pairs = [(x, y) for x in c.palette[:7] for y in c.palette[:7] if add(x, y) != y]
    peak, rest = c.dice.pick(pairs or [(c.palette[0], REFERENCE[c.semiring].zero)])
    return lambda i, j: peak if is_peak(i, j) else rest


def _averaging_one(c: Canvas) -> Cell:
    """Each row adds up to its length, as a row of ones does."""
    one = REFERENCE[c.semiring].one
    if c.semiring not in ("NATURAL", "MAX_TIMES", *SIGNED) or one != 1:
        return lambda i, j: one if (i + j) % 2 else c.value()
    pair = (3 * one, -one) if c.semiring in SIGNED else (2 * one, 0 * one)
    return lambda i, j: one if j == c.width - 1 and c.width % 2 else pair[(i + j) % 2]


def _unit_diagonal(c: Canvas) -> Cell:
    return lambda i, j: REFERENCE[c.semiring].one if i == j else c.value()


FILLINGS: dict[str, Rule] = {
    "any": lambda c: lambda i, j: c.value(),
    "ones": lambda c: lambda i, j: REFERENCE[c.semiring].one,
    "constant": lambda c: _by_row([c.dice.pick(c.palette[1:] or c.palette)] * c.height),
    "by row": lambda c: _by_row([c.value() for _ in range(c.height)]),
    "by column": lambda c: _by_column([c.value() for _ in range(c.width)]),
    "in turn": lambda c: lambda i, j: c.palette[(i * c.width + j) % len(c.palette)],
    "symmetric": lambda c: _mirrored(c.value),
    "skew": lambda c: _mirrored(c.value, c.negated),
    "unit diagonal": _unit_diagonal,
    "ascending": lambda c: _monotone(c, descending=False),
    "descending": lambda c: _monotone(c, descending=True),
    "cancelling": _cancelling,
    "outlier": _outlier,
    "peaks": _peaks,
    "averaging one": _averaging_one,
}


class Structure(NamedTuple):
    """A key of `PATTERNS` and one of `FILLINGS`. With `near_miss`, a cell or two break them."""

    pattern: str
    filling: str = "any"
    near_miss: bool = False


SCATTERED, FULL, SPARSE, UNEVEN = map(Structure, ("scattered", "full", "sparse", "uneven"))

STRUCTURES = (
    *(Structure(name) for name in PATTERNS if name not in ("scattered", "far apart", "landmarks")),
    *(
        Structure(pattern, filling)
        for pattern in ("full", "scattered", "diagonal", "permutation")
        for filling in ("ones", "constant")
    ),
    *(
        Structure("full", filling)
        for filling in ("by row", "by column", "ascending", "descending", "cancelling", "symmetric")
    ),
    Structure("symmetric", "symmetric"),
    Structure("hollow", "skew"),
    Structure("scattered", "unit diagonal"),
    Structure("one to a row", "ones"),
    Structure("one to a column", "ones"),
)


def matrix_of(c: Canvas, structure: Structure) -> ValueRows:
    if not (c.height and c.width):
        return [[] for _ in range(c.height)]
    is_stored, value = PATTERNS[structure.pattern](c), FILLINGS[structure.filling](c)
    zero = REFERENCE[c.semiring].zero
    matrix = [
        [value(i, j) if is_stored(i, j) else zero for j in range(c.width)] for i in range(c.height)
    ]
    return nudged(c, matrix) if structure.near_miss else matrix


def nudged(c: Canvas, matrix: ValueRows) -> ValueRows:
    """The matrix with one entry added, changed, removed, or moved along its row or its column."""
    zero, result = REFERENCE[c.semiring].zero, [list(line) for line in matrix]
    cells = list(product(range(c.height), range(c.width)))
    if not cells:
        return result
    change = c.dice.pick(("add", "change", "remove", "move", "add", "change", "move"))
    fitting = [(i, j) for i, j in cells if (matrix[i][j] == zero) == (change == "add")] or cells
    i, j = fitting[c.dice.place(len(fitting))]
    old = matrix[i][j]
    partners = [(k, n) for k, n in cells if (k == i or n == j) and matrix[k][n] != old]
    if change == "move" and partners:
        k, n = c.dice.pick(partners)
        result[i][j], result[k][n] = matrix[k][n], old
    elif change == "remove" and old != zero:
        result[i][j] = zero
    else:
        result[i][j] = c.dice.pick([value for value in c.palette if value != old] or [zero])
    return result


def _cell_by_cell(change: Callable[[Canvas, Value, bool], Value]) -> "OperandRelation":
    def relation(c: Canvas, matrix: ValueRows) -> ValueRows:
        zero = REFERENCE[c.semiring].zero
        return [[change(c, x, x != zero) for x in line] for line in matrix]

    return relation


def _value_if(c: Canvas, is_stored: bool) -> Value:
    return c.value() if is_stored else REFERENCE[c.semiring].zero


def _transposed(matrix: ValueRows) -> ValueRows:
    return [list(line) for line in zip(*matrix, strict=True)]


def _same_index_sums(c: Canvas, matrix: ValueRows) -> ValueRows:
    """In each row that has room, two entries move one place in opposite directions."""
    zero, result = REFERENCE[c.semiring].zero, [list(line) for line in matrix]
    for line in result:
        rightward, leftward = (
            [j for j in range(len(line) - 1) if line[j + step] != zero == line[j + 1 - step]]
            for step in (0, 1)
        )
        if pairs := [(j, k) for j in rightward for k in leftward if abs(j - k) > 1]:
            for j in c.dice.pick(pairs):
                line[j], line[j + 1] = line[j + 1], line[j]
    return result


def _same_line_lengths(c: Canvas, matrix: ValueRows) -> ValueRows:
    """Two entries of different rows exchange their columns."""
    zero, result = REFERENCE[c.semiring].zero, [list(line) for line in matrix]
    for upper, lower in pairwise(result):
        only_upper = [j for j in range(c.width) if upper[j] != zero == lower[j]]
        only_lower = [j for j in range(c.width) if lower[j] != zero == upper[j]]
        if only_upper and only_lower:
            j, k = c.dice.pick(only_upper), c.dice.pick(only_lower)
            upper[j], upper[k], lower[j], lower[k] = zero, upper[j], lower[k], zero
    return result


def _same_values(c: Canvas, matrix: ValueRows) -> ValueRows:
    """Each row keeps its pattern, and has its entries in the opposite order."""
    zero = REFERENCE[c.semiring].zero
    entries = [[x for x in line if x != zero] for line in matrix]
    return [[x if x == zero else entries[i].pop() for x in line] for i, line in enumerate(matrix)]


# Ways to make a second operand from the first. Many keep some summary of it, such as the lengths
# of its rows, and so fool a cheap test for equal operands or equal patterns.
OperandRelation = Callable[[Canvas, ValueRows], ValueRows]
RELATIONS: dict[str, OperandRelation] = {
    "equal": lambda c, matrix: matrix,
    "nearly equal": nudged,
    "transposed": lambda c, matrix: _transposed(matrix),
    "negated": _cell_by_cell(lambda c, x, is_stored: c.negated(x)),
    "partly negated": _cell_by_cell(lambda c, x, is_stored: c.dice.pick((c.negated(x), x))),
    "same pattern": _cell_by_cell(lambda c, x, is_stored: _value_if(c, is_stored)),
    "disjoint": _cell_by_cell(lambda c, x, is_stored: _value_if(c, not is_stored)),
    "within": _cell_by_cell(lambda c, x, is_stored: _value_if(c, is_stored and c.dice.one_in(2))),
    "same row lengths": lambda c, matrix: [line[1:] + line[:1] for line in matrix],
    "same column lengths": lambda c, matrix: matrix[1:] + matrix[:1],
    "same row and column lengths": _same_line_lengths,
    "same index sums by row": _same_index_sums,
    "same index sums by column": lambda c, m: _transposed(_same_index_sums(c, _transposed(m))),
    "same values": _same_values,
}


def _without_last_row(c: Canvas, matrix: ValueRows) -> ValueRows:
    return [*matrix[:-1], [REFERENCE[c.semiring].zero] * len(matrix[-1])]


# A format that stores no trailing zeros holds these shorter than the first operand.
SHORTENINGS: dict[str, OperandRelation] = {
    "without its last row": _without_last_row,
    "without its last column": lambda c, m: _transposed(_without_last_row(c, _transposed(m))),
}
