"""Draws one call that follows a design: its shape, structures, values and keys."""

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

# The reference selects keys in quadratic time, so only a few keys are selected from a long axis.
# The exception is an axis of exactly this length, of which all are selected.
LONGEST_SELECTION = 257


class Design(NamedTuple):
    """The features of a call that are fixed in advance. Everything else is drawn."""

    shape: tuple[int, int] = (4, 4)
    """The shape of the first operand."""
    extent: int = 3
    """The size that `shape` leaves open, such as a product's columns or Merge's operands."""
    first: Structure = SCATTERED
    """The structure of the first operand."""
    other: Structure = SCATTERED
    """The structure of the other operands, unless `relation` decides it."""
    relation: str | None = None
    """How the second operand is made from the first: a key of `RELATIONS` or `SHORTENINGS`."""
    swapped: bool = False
    """Whether the first operand goes on the right. For Merge and Reindex it varies the layout."""
    palettes: Palettes | None = None
    keys: str | None = None
    """The family of the keys. None means any regular one."""
    options: tuple[tuple[str, Any], ...] = ()
    """Arguments, by name, that replace the drawn ones."""
    fault: FaultInjector | None = None
    order: Literal["any", "same", "late swap", "middle swap"] = "any"
    """The order of the second operand's keys, compared with the first's."""
    documents: int | None = None
    """The number of documents, where rows are (document, term) pairs."""
    absent: Key = None
    """The key to use wherever the call needs one that the operand lacks.

    If it is given, the operand's own keys stay in their family's order.
    """


@cache
def families_of_kinds(kinds: tuple[str, ...], *, regular: bool) -> tuple[str, ...]:
    """The families whose keys are of these kinds, or the regular ones if none are."""
    families = (REGULAR if regular else FAMILIES).items()
    held = (name for name, family in families if {*key_kinds(map(family, range(4)))} <= {*kinds})
    return tuple(held) or tuple(REGULAR)


class DesignDrawer(Drawer):
    dice: OrderlyDice

    def __init__(self, dice: OrderlyDice, semiring: str, scope: Scope, design: Design) -> None:
        super().__init__(dice, semiring, scope, wide=False)
        self.design = design
        regular = families_of_kinds(scope.key_kinds, regular=True)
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

    def first_keys(self) -> tuple[tuple[Key, ...], tuple[Key, ...]]:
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
        """An array on these keys, usually in the given order.

        If they are reordered, the structure is laid out either before or after the reordering.
        """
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

    def first_operand(
        self, *, pairs: str = "", positions: bool = False, long: bool = False
    ) -> Operand:
        rows, columns = self.first_keys()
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
        """The keys of all cells or of the non-zero ones, often in row or column order."""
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
        """Always includes a long axis, and includes both if the design has an absent key."""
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
            written[-2:] = True, 1.0  # Equal in Python, but here True means the semiring's one.
        return written

    def table(self, grid: Grid, target: str) -> Function:
        """A function whose results come from any of `target`'s classes of values."""
        palette = self.dice.pick(classes(target, computes=False)).first
        palette = self.dice.pick((palette, self.palettes[target]))
        given, options = dict.fromkeys(grid.cells.values()), (REFERENCE[target].zero, *palette)
        results = self.spelled((self.dice.pick(options) for _ in given), target)
        return Function("table", grid.semiring, entries=tuple(zip(given, results, strict=True)))

    def as_arguments(self, first: Operand, other: Operand) -> Arguments:
        return {"a": other, "b": first} if self.design.swapped else {"a": first, "b": other}


def _neighbours(keys: set[Key]) -> list[Key]:
    """Keys close to these, which a range check or a binary search may wrongly find among them."""
    near: list[Key] = []
    if numbers := sorted(key for key in keys if type(key) is int):
        least, greatest = numbers[0], numbers[-1]
        near += least - 1, least - 2, least + 1, greatest - 1, greatest + 1
    if words := sorted(key for key in keys if type(key) is str):
        near += words[0][:-1], words[0] + "0", words[-1] + "0"
    return [key for key in dict.fromkeys(near) if key not in keys]


def _with_a_swap(keys: Sequence[Key], *, late: bool) -> Sequence[Key]:
    """Swaps two keys where a comparison of only the start, the ends or a sample would miss it."""
    changed, odd_place = list(keys), len(keys) * 3 // 5 | 1
    if len(keys) > 8:
        i, j = (-3, -2) if late else (odd_place, odd_place + 2)
        changed[i], changed[j] = keys[j], keys[i]
    return changed


def _array(d: DesignDrawer) -> Arguments:
    grid = d.first_operand().grid
    places = d.listed_cells(grid)
    values = d.spelled((grid.cells[at] for at in places), d.semiring)
    cells = Cells(tuple((*at, value) for at, value in zip(places, values, strict=True)))
    axes = Drawer.axes(d) if d.design.absent is None else d.axes()
    keys = {axis: d.key_set(axis, getattr(grid, axis)) for axis in axes}
    return valid.with_semiring(d, {"cells": cells} | keys)


def _constant(d: DesignDrawer) -> Arguments:
    rows, columns = d.first_keys()
    keys = {"rows": d.key_set("rows", rows), "columns": d.key_set("columns", columns)}
    return valid.with_semiring(d, keys)


def _identity(d: DesignDrawer) -> Arguments:
    """Each row is mapped to the column of its last entry in a structured matrix."""
    arguments = _constant(d)
    if d.dice.one_in(3):
        return arguments
    grid = d.literal(arguments["rows"].keys, arguments["columns"].keys).grid
    images = {i: j for (i, j), value in grid.cells.items() if value != REFERENCE[d.semiring].zero}
    return arguments | {"mapping": valid.key_map(d, "mapping", d.dice.shuffled([*images.items()]))}


def _elementwise(d: DesignDrawer) -> Arguments:
    a = d.first_operand()
    return d.as_arguments(a, d.operand(a.grid.rows, a.grid.columns))


def _matmul(d: DesignDrawer) -> Arguments:
    """The first operand's columns are the inner keys. If it is swapped, it is transposed too."""
    a = d.first_operand()
    rows, inner = a.grid.rows, a.grid.columns
    is_same = len(rows) == d.design.extent and (d.design.order == "same" or d.dice.below(4))
    outer = rows if is_same else d.keys(d.design.extent)
    if not d.design.swapped:
        return d.as_arguments(a, d.operand(inner, outer))
    if len(rows) == len(inner):
        return d.as_arguments(a, d.operand(outer, rows))
    flipped = tabulate(d.semiring, inner, rows, lambda j, i: a.grid.cells[i, j])
    return d.as_arguments(Operand(flipped, flipped), d.operand(outer, inner))


def _kronecker(d: DesignDrawer) -> Arguments:
    a = d.first_operand()
    if d.design.relation:
        return d.as_arguments(a, d.operand(a.grid.rows, a.grid.columns))
    extent = d.design.extent
    return d.as_arguments(a, d.operand(d.keys(extent), d.keys(extent)))


def _union(d: DesignDrawer) -> Arguments:
    a = d.first_operand(pairs="rows", positions=not d.dice.one_in(4))
    rows, extent = a.grid.rows, d.design.extent
    if not d.design.relation and (len(rows) > 5 or d.dice.one_in(2)):
        some = d.dice.deal("rows", (rows[-extent:], d.dice.sample(rows, extent)))
        rows = d.dice.shuffled(some)
    return d.as_arguments(a, d.operand(rows, a.grid.columns))


def _merge(d: DesignDrawer) -> Arguments:
    """Operands of one shape: stacked, side by side, tiled, along the diagonal, or scattered."""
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
    rows, columns = d.first_keys()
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
            family = FAMILIES[
                d.dice.deal("other", families_of_kinds(d.scope.key_kinds, regular=False))
            ]
            # Some families have very long keys further on.
            images = tuple(map(family, range(len(keys)))) if len(keys) < 100 else images
        arguments[axis] = KeyMap(d.dice.shuffled(list(zip(keys, images, strict=True))))
    return _one_for_both_sides(d, arguments)


def _apply(d: DesignDrawer) -> Arguments:
    """Often converts to REAL, which holds the array's values but not a tropical semiring's zero."""
    arguments = valid.apply(d)
    if d.semiring in FLOATS and d.dice.one_in(2):
        is_finite = all(map(isfinite, arguments["a"].grid.cells.values()))
        if is_finite and "REAL" in d.scope.semirings and d.semiring != "REAL":
            return arguments | {"function": Function("identity", d.semiring), "semiring": "REAL"}
    return arguments


def _left_shift(d: DesignDrawer) -> Arguments:
    """The reference shifts one place at a time, so a long line is shifted only a little."""
    a = d.first_operand(pairs="rows" if d.dice.one_in(3) else "", positions=True)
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
    """A call that follows the design. If its fault cannot be put in, the call is left valid."""
    drawer = DesignDrawer(dice, semiring, scope, design)
    arguments = _RECIPES[operator](drawer) | dict(design.options)
    if design.fault:
        forms = dict(drawer.forms)
        try:
            arguments |= design.fault(drawer, arguments)
        except Unsuitable:
            drawer.forms = forms
    return drawer.step(operator, arguments)
