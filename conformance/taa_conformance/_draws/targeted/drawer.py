"""Drawing one call to a design: its shape, structures, values and keys."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count as counting
from itertools import islice
from math import isfinite, isqrt
from typing import Any, Literal, NamedTuple

from taa_conformance._cases.case import Cells, KeyMap, Keys, Step
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key, Value, key_kinds, tabulate
from taa_conformance._cases.semirings import FLOATS, REFERENCE
from taa_conformance._draws import valid
from taa_conformance._draws.drawer import Drawer, Operand, Scope, Unsuitable
from taa_conformance._draws.invalid import FaultInjector
from taa_conformance._draws.targeted.key_families import FAMILIES, REGULAR
from taa_conformance._draws.targeted.magnitudes import Palettes, classes
from taa_conformance._draws.targeted.orders import OrderlyDice
from taa_conformance._draws.targeted.structures import (
    RELATIONS,
    SCATTERED,
    SHORTENINGS,
    Canvas,
    Structure,
    matrix_of,
)
from taa_conformance._draws.valid import Arguments

# The reference selects keys in quadratic time. A side of this length is selected whole, and
# of other long sides only a few keys are.
LONGEST_SELECTION = 257


class Design(NamedTuple):
    """What is fixed about a call. All else is drawn.

    `shape` and `first` describe the first operand. The second has the structure `other`, or
    stands in a `relation` to the first. `extent` is the size that the shape leaves open, such as
    the columns of a product or the number of Merge's operands. With `swapped`, the first operand
    stands on the right. `options` replace drawn arguments, and `fault` makes the call invalid.
    `order` is that of the second operand's keys, beside the first's. `documents` is the number
    of documents, where rows are (document, term) pairs. With `absent`, all keys are in their
    family's order, and that key is used wherever one is needed that the operand lacks.
    """

    shape: tuple[int, int] = (4, 4)
    extent: int = 3
    first: Structure = SCATTERED
    other: Structure = SCATTERED
    relation: str | None = None
    swapped: bool = False
    palettes: Palettes | None = None
    keys: str | None = None
    options: tuple[tuple[str, Any], ...] = ()
    fault: FaultInjector | None = None
    order: Literal["any", "same", "late swap", "middle swap"] = "any"
    documents: int | None = None
    absent: Key = None


@cache
def held_families(kinds: tuple[str, ...], *, regular: bool) -> tuple[str, ...]:
    """The families whose keys are of these kinds, or the regular ones if none are."""
    families = (REGULAR if regular else FAMILIES).items()
    held = (name for name, family in families if {*key_kinds(map(family, range(4)))} <= {*kinds})
    return tuple(held) or tuple(REGULAR)


class DesignDrawer(Drawer):
    dice: OrderlyDice

    def __init__(self, dice: OrderlyDice, semiring: str, scope: Scope, design: Design) -> None:
        super().__init__(dice, semiring, scope, wide=False)
        self.design = design
        regular = held_families(scope.key_kinds, regular=True)
        self.family = FAMILIES[design.keys or dice.deal("family", regular)]
        self.first: Grid | None = None
        if design.palettes:
            self.palettes[semiring] = design.palettes.other
            # Past 2⁵³, converting to a float semiring may be a fault.
            self.wide = semiring in ("NATURAL", "INTEGER") and abs(design.palettes.first[0]) > 2**52

    def keys(self, count: int | None = None, *, avoid: Iterable[Key] = ()) -> tuple[Key, ...]:
        taken, absent = set(avoid), self.design.absent
        if absent is not None and taken and absent not in taken and count in (0, 1, 2):
            return (absent,)
        if count in (1, 2) and len(near := _neighbours(taken)) > 1 and self.dice.one_in(2):
            return self.dice.sample(near, count)
        free = (key for key in map(self.family, counting()) if key not in taken)
        keys = tuple(islice(free, self.size() if count is None else count))
        return self.dice.shuffled(keys) if absent is None else keys

    def box(self) -> tuple[tuple[Key, ...], tuple[Key, ...]]:
        """The first operand's keys. Those of a square are mostly the same on both sides."""
        height, width = self.design.shape
        rows = self.keys(height)
        if height == width and (self.design.order == "same" or self.dice.below(3)):
            is_reordered = self.design.order == "any" and self.dice.one_in(4)
            return rows, self.dice.reordered(rows) if is_reordered else rows
        return rows, self.keys(width, avoid=self.dice.deal("shared", ((), (), rows[:1], rows)))

    def canvas(self, height: int, width: int) -> Canvas:
        palettes = self.design.palettes
        palette = palettes.first if palettes and not self.first else self.palettes[self.semiring]
        return Canvas(self.dice, self.semiring, palette, height, width)

    def literal(self, rows: Iterable[Key], columns: Iterable[Key]) -> Operand:
        rows, columns = tuple(rows), tuple(columns)
        canvas, design = self.canvas(len(rows), len(columns)), self.design
        matrix = None
        if self.first and design.relation:
            given = self.canvas(len(self.first.rows), len(self.first.columns))
            relation = (RELATIONS | SHORTENINGS)[design.relation]
            matrix = relation(given, list(map(list, self.first.values)))
        if matrix is None or list(map(len, matrix)) != [len(columns)] * len(rows):
            matrix = matrix_of(canvas, design.other if self.first else design.first)
        grid = Grid(self.semiring, rows, columns, tuple(map(tuple, matrix)))
        self.first = self.first or grid
        return Operand(grid, grid)

    def operand(self, rows: Sequence[Key], columns: Sequence[Key]) -> Operand:
        """Mostly in the order given. In another, its structure goes by key or by place."""
        if self.design.order in ("late swap", "middle swap") and self.first:
            is_late = self.design.order == "late swap"
            return self.literal(*(_with_a_swap(keys, late=is_late) for keys in (rows, columns)))
        if self.design.order != "any" or self.dice.below(5) < 3:
            return self.literal(rows, columns)
        down, across = self.dice.reordered(rows), self.dice.reordered(columns)
        down, across = self.dice.pick(((down, (*columns,)), ((*rows,), across), (down, across)))
        if self.dice.one_in(2):
            return self.literal(down, across)
        cells = self.literal(rows, columns).grid.cells
        grid = tabulate(self.semiring, down, across, lambda *at: cells[at])
        return Operand(grid, grid)

    def subject(self, *, pairs: str = "", positions: bool = False, long: bool = False) -> Operand:
        rows, columns = self.box()
        if pairs == "columns":
            return self._flattened(self.literal(rows, columns).grid)
        if pairs == "rows":
            documents = self.keys(
                self.design.documents or self.dice.deal("documents", (1, 2, 2, 3))
            )
            places = range(len(rows))
            numbers = [place % len(documents) for place in places]
            numbers = sorted(numbers) if self.dice.one_in(2) else numbers
            rows = tuple((documents[numbers[place]], rows[place]) for place in places)
        if positions:
            columns = self.positions(len(columns))
        return self.operand(rows, columns) if self.dice.one_in(3) else self.literal(rows, columns)

    def _flattened(self, grid: Grid) -> Operand:
        pairs = self.listed_cells(grid)
        flat = Grid(self.semiring, ((),), pairs, (tuple(grid.cells[pair] for pair in pairs),))
        return Operand(flat, flat)

    def listed_cells(self, grid: Grid) -> tuple[Key, ...]:
        """All cells or the non-zero ones, by rows or by columns, or nearly so."""
        pairs = list(grid.cells)
        if self.dice.one_in(3):
            pairs = [(i, j) for j in grid.columns for i in grid.rows]
        if self.dice.one_in(2):
            pairs = [pair for pair in pairs if grid.cells[pair] != REFERENCE[self.semiring].zero]
        return self.dice.shuffled(pairs)

    def subset(self, keys: Sequence[Key]) -> tuple[Key, ...]:
        if len(keys) == LONGEST_SELECTION:
            return self.dice.reordered(keys)
        if len(keys) > 100:
            keys = (*keys[:4], *self.dice.sample(keys[4:-4], 4), *keys[-4:])
        return self.dice.subset(keys)

    def key_set(self, name: str, keys: Sequence[Key]) -> Any:
        return super().key_set(name, keys) if self.design.absent is None else Keys(tuple(keys))

    def axes(self) -> Sequence[str]:
        """A long side is always among them, and so is one that is to have an absent key."""
        sides = zip(("rows", "columns"), self.design.shape, strict=True)
        drawn = super().axes()
        is_forced = self.design.absent is not None
        return [axis for axis, size in sides if axis in drawn or size > 6 or is_forced]

    def value(self, semiring: str | None = None) -> Value:
        if semiring is None and self.design.palettes:
            return self.dice.pick(self.design.palettes.other)
        return super().value(semiring)

    def spelled(self, values: Iterable[Value], semiring: str) -> list[Value]:
        """The values as a caller may write them: with Booleans, or whole numbers as integers."""
        known, share = REFERENCE[semiring], self.dice.deal("spelling", (0, 1, 0, 3))

        def respelled(x: Value) -> Value:
            if x in (known.zero, known.one) and self.dice.one_in(2):
                return x == known.one
            # A backend with 64-bit integers must be able to read what it converts to a float.
            is_number = semiring == "RATIONAL" or (semiring in FLOATS and abs(x) < 2**63)
            return int(x) if is_number and x == int(x) else x

        written = [respelled(x) if share and self.dice.one_in(share) else x for x in values]
        if share and len(written) > 8 and semiring in FLOATS and known.one != 1:
            written[-2:] = True, 1.0  # Python takes these for equal, and the semiring does not.
        return written

    def table(self, grid: Grid, target: str) -> Function:
        """Its results are of any class that the target has, whatever the operand holds."""
        palette = self.dice.pick(classes(target, computes=False)).first
        palette = self.dice.pick((palette, self.palettes[target]))
        given, options = dict.fromkeys(grid.cells.values()), (REFERENCE[target].zero, *palette)
        results = self.spelled((self.dice.pick(options) for _ in given), target)
        return Function("table", grid.semiring, entries=tuple(zip(given, results, strict=True)))

    def in_order(self, first: Operand, other: Operand) -> Arguments:
        return {"a": other, "b": first} if self.design.swapped else {"a": first, "b": other}


def _neighbours(keys: set[Key]) -> list[Key]:
    """Absent keys that a range check or a binary search may take for present ones."""
    near: list[Key] = []
    if numbers := sorted(key for key in keys if type(key) is int):
        least, greatest = numbers[0], numbers[-1]
        near += least - 1, least - 2, least + 1, greatest - 1, greatest + 1
    if words := sorted(key for key in keys if type(key) is str):
        near += words[0][:-1], words[0] + "0", words[-1] + "0"
    return [key for key in dict.fromkeys(near) if key not in keys]


def _with_a_swap(keys: Sequence[Key], *, late: bool) -> Sequence[Key]:
    """An order that passes for the same if only its start, its ends or a sample are compared."""
    changed, odd_place = list(keys), len(keys) * 3 // 5 | 1
    if len(keys) > 8:
        i, j = (-3, -2) if late else (odd_place, odd_place + 2)
        changed[i], changed[j] = keys[j], keys[i]
    return changed


def _array(d: DesignDrawer) -> Arguments:
    grid = d.subject().grid
    places = d.listed_cells(grid)
    values = d.spelled((grid.cells[at] for at in places), d.semiring)
    cells = Cells(tuple((*at, value) for at, value in zip(places, values, strict=True)))
    axes = Drawer.axes(d) if d.design.absent is None else d.axes()
    keys = {axis: d.key_set(axis, getattr(grid, axis)) for axis in axes}
    return valid.in_semiring(d, {"cells": cells} | keys)


def _constant(d: DesignDrawer) -> Arguments:
    rows, columns = d.box()
    keys = {"rows": d.key_set("rows", rows), "columns": d.key_set("columns", columns)}
    return valid.in_semiring(d, keys)


def _identity(d: DesignDrawer) -> Arguments:
    """Each row is mapped to the column of its last entry in a structured matrix."""
    arguments = _constant(d)
    if d.dice.one_in(3):
        return arguments
    grid = d.literal(arguments["rows"].keys, arguments["columns"].keys).grid
    images = {i: j for (i, j), value in grid.cells.items() if value != REFERENCE[d.semiring].zero}
    return arguments | {"mapping": valid.key_map(d, "mapping", d.dice.shuffled([*images.items()]))}


def _elementwise(d: DesignDrawer) -> Arguments:
    a = d.subject()
    return d.in_order(a, d.operand(a.grid.rows, a.grid.columns))


def _matmul(d: DesignDrawer) -> Arguments:
    """The first operand's columns are the inner keys. If it is swapped, it is transposed too."""
    a = d.subject()
    rows, inner = a.grid.rows, a.grid.columns
    is_same = len(rows) == d.design.extent and (d.design.order == "same" or d.dice.below(4))
    outer = rows if is_same else d.keys(d.design.extent)
    if not d.design.swapped:
        return d.in_order(a, d.operand(inner, outer))
    if len(rows) == len(inner):
        return d.in_order(a, d.operand(outer, rows))
    flipped = tabulate(d.semiring, inner, rows, lambda j, i: a.grid.cells[i, j])
    return d.in_order(Operand(flipped, flipped), d.operand(outer, inner))


def _kronecker(d: DesignDrawer) -> Arguments:
    a = d.subject()
    if d.design.relation:
        return d.in_order(a, d.operand(a.grid.rows, a.grid.columns))
    extent = d.design.extent
    return d.in_order(a, d.operand(d.keys(extent), d.keys(extent)))


def _union(d: DesignDrawer) -> Arguments:
    a = d.subject(pairs="rows", positions=not d.dice.one_in(4))
    rows, extent = a.grid.rows, d.design.extent
    if not d.design.relation and (len(rows) > 5 or d.dice.one_in(2)):
        some = d.dice.deal("rows", (rows[-extent:], d.dice.sample(rows, extent)))
        rows = d.dice.shuffled(some)
    return d.in_order(a, d.operand(rows, a.grid.columns))


def _merge(d: DesignDrawer) -> Arguments:
    """Boxes of one shape: stacked, side by side, tiled, along the diagonal, or else scattered."""
    count, (height, width) = d.design.extent, d.design.shape
    layouts = [[(n, 0) for n in range(count)], [(0, n) for n in range(count)]]
    layouts.append([divmod(n, 2) for n in range(count)])
    if count * height * width < 100:
        layouts.append([(n, n) for n in range(count)])
    places: Sequence[tuple[int, int]] = d.dice.deal("layout", layouts)
    if d.design.swapped and count > 4:
        side = isqrt(count) + 2
        places = d.dice.sample([divmod(n, side) for n in range(side * side)], count)
    down, across = (1 + max(side) for side in zip(*places, strict=True))
    rows, columns = d.keys(down * height), d.keys(across * width)
    is_interleaved = d.dice.one_in(4)

    def part(keys: Sequence[Key], number: int, size: int) -> Sequence[Key]:
        return keys[number :: len(keys) // size] if is_interleaved else keys[number * size :][:size]

    boxes = [d.operand(part(rows, i, height), part(columns, j, width)) for i, j in places]
    return {"arrays": list(d.dice.shuffled(boxes))}


def _expand(d: DesignDrawer) -> Arguments:
    if not d.design.swapped:
        return valid.expand(d)
    rows, columns = d.box()
    vector = d.literal([d.dice.pick(((), *rows[-1:]))], columns)
    operator = d.dice.pick(("add", "hadamard"))
    return {"operator": operator, "vector": vector, "matrix": d.operand(rows, columns)}


def _one_for_both_sides(d: DesignDrawer, arguments: Arguments) -> Arguments:
    """A square is often given the same keys or the same map for its rows and its columns."""
    grid = arguments["a"].grid
    if "rows" not in arguments or set(grid.rows) != set(grid.columns) or d.dice.one_in(2):
        return arguments
    d.forms = dict.fromkeys(("rows", "columns"), d.forms["rows"]) if "rows" in d.forms else {}
    return arguments | {"columns": arguments["rows"]}


def _reindex(d: DesignDrawer) -> Arguments:
    """With a large `extent`, most keys of the result are new."""
    arguments = valid.reindex(d)
    if d.design.extent <= 3:
        return _one_for_both_sides(d, arguments)
    for axis in ("rows", "columns"):
        keys = getattr(arguments["a"].grid, axis)
        new = d.keys(d.design.extent if d.design.swapped == (axis == "rows") else 1, avoid=keys)
        arguments[axis] = d.key_set(axis, d.dice.reordered((*new, *keys)))
    return arguments


def _rename(d: DesignDrawer) -> Arguments:
    """A permutation of the keys, the same keys but for one, the next keys, or other keys."""
    arguments = valid.rename(d)
    for axis in ("rows", "columns"):
        way = d.dice.deal("images", ("drawn", "drawn", "one new", "next", "other"))
        if axis not in arguments or way == "drawn":
            continue
        keys = getattr(arguments["a"].grid, axis)
        new, at = d.key(avoid=keys), d.dice.place(len(keys))
        images = (*keys[:at], new, *keys[at + 1 :]) if way == "one new" else (*keys[1:], new)
        if way == "other":
            family = FAMILIES[d.dice.deal("other", held_families(d.scope.key_kinds, regular=False))]
            # Some families have very long keys further on.
            images = tuple(map(family, range(len(keys)))) if len(keys) < 100 else images
        arguments[axis] = KeyMap(d.dice.shuffled(list(zip(keys, images, strict=True))))
    return _one_for_both_sides(d, arguments)


def _apply(d: DesignDrawer) -> Arguments:
    """Often a conversion to REAL, which holds every value of a full array but not its zero."""
    arguments = valid.apply(d)
    if d.semiring in FLOATS and d.dice.one_in(2):
        is_finite = all(map(isfinite, arguments["a"].grid.cells.values()))
        if is_finite and "REAL" in d.scope.semirings and d.semiring != "REAL":
            return arguments | {"function": Function("identity", d.semiring), "semiring": "REAL"}
    return arguments


def _left_shift(d: DesignDrawer) -> Arguments:
    """The reference shifts one place at a time, so a long line is shifted only a little."""
    a = d.subject(pairs="rows" if d.dice.one_in(3) else "", positions=True)
    width = len(a.grid.columns)
    shifts = [n for n in (1, 2, 3, 8, 32, 64, 65, 128, 256, width - 1, width // 2) if n < width]
    affordable = [n for n in shifts if n * len(a.grid.cells) < 40_000]
    return {"a": a, "n": d.dice.deal("shift", affordable or [1])}


_RECIPES = valid.VALID | {
    "array": _array,
    "zeros": _constant,
    "ones": _constant,
    "identity": _identity,
    "add": _elementwise,
    "hadamard": _elementwise,
    "matmul": _matmul,
    "kronecker": _kronecker,
    "union": _union,
    "merge": _merge,
    "expand": _expand,
    "extract": lambda d: _one_for_both_sides(d, valid.extract(d)),
    "reindex": _reindex,
    "rename": _rename,
    "apply": _apply,
    "left_shift": _left_shift,
}


def designed_step(
    dice: OrderlyDice, operator: str, semiring: str, scope: Scope, design: Design
) -> Step:
    """A call to this design. It is valid if the design's fault does not fit what was drawn."""
    drawer = DesignDrawer(dice, semiring, scope, design)
    arguments = _RECIPES[operator](drawer) | dict(design.options)
    if design.fault:
        forms = dict(drawer.forms)
        try:
            arguments |= design.fault(drawer, arguments)
        except Unsuitable:
            drawer.forms = forms
    return drawer.step(operator, arguments)
