"""For each operator, the ways to put exactly one fault into a call, each with its error code."""

from collections.abc import Callable
from functools import partial
from typing import Any

from taa_conformance._cases.case import Cells, KeyMap, Keys
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key, tabulate
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.drawer import Drawer, Operand, Unsuitable
from taa_conformance._draws.keys import NOT_KEYS
from taa_conformance._draws.valid import VALID, Arguments
from taa_conformance._draws.values import NOT_VALUES

# An injector is given the arguments of a valid call, and returns those that it replaces.
FaultInjector = Callable[[Drawer, Arguments], Arguments]
AXES = ("rows", "columns")


def _grid(operand: Operand | Grid) -> Grid:
    return operand.grid if isinstance(operand, Operand) else operand


def _need(condition: object) -> None:
    if not condition:
        raise Unsuitable


def _inserted(d: Drawer, items: tuple[Any, ...], extra: Any) -> tuple[Any, ...]:
    place = d.dice.below(len(items) + 1)
    return (*items[:place], extra, *items[place:])


def _with_keys(d: Drawer, grid: Grid, axis: str, keys: tuple[Key, ...]) -> Operand:
    return d.operand(keys, grid.columns) if axis == "rows" else d.operand(grid.rows, keys)


def other_keys(name: str, axes: tuple[str, ...], d: Drawer, given: Arguments) -> Arguments:
    """Gives the operand `name` a key set with one key added, removed or replaced."""
    grid, axis = _grid(given[name]), d.dice.pick(axes)
    keys = getattr(grid, axis)
    new = d.key(avoid=keys)
    at = d.dice.place(len(keys)) if keys else 0
    replaced, fewer = (*keys[:at], new, *keys[at + 1 :]), (*keys[:at], *keys[at + 1 :])
    changed = d.dice.deal("mismatch", (replaced, (*keys, new), replaced, fewer if keys else (new,)))
    return {name: _with_keys(d, grid, axis, changed)}


def other_semiring(name: str, d: Drawer, given: Arguments) -> Arguments:
    others = [semiring for semiring in d.scope.semirings if semiring != d.semiring]
    _need(others and (name != "arrays" or len(given[name]) > 1))
    *rest, last = given[name] if name == "arrays" else [given[name]]
    changed = d.grid(_grid(last).rows, _grid(last).columns, d.dice.pick(others))
    return {name: [*rest, changed] if rest else changed}


def bad_key_set(problem: str, d: Drawer, given: Arguments) -> Arguments:
    axis = d.dice.deal("axis", AXES)
    _need(isinstance(given.get(axis), Keys) and (given[axis].keys or problem != "repeat"))
    keys = given[axis].keys
    d.forms.pop(axis, None)
    if problem == "unknown":
        extra = d.key(avoid=getattr(given["a"].grid, axis))
    else:
        extra = d.dice.pick(keys if problem == "repeat" else NOT_KEYS)
        _need(problem == "repeat" or extra not in keys)
    return {axis: Keys(_inserted(d, keys, extra))}


def bad_cell(problem: str, d: Drawer, given: Arguments) -> Arguments:
    triples, side = given["cells"].triples, d.dice.deal("axis", (0, 1))
    _need(triples)
    cell, declared = list(triples[0]), given.get(AXES[side])
    if problem == "unknown":
        _need(declared)
        cell[side] = d.key(avoid=given[AXES[side]].keys)
    elif problem == "key":
        cell[side] = d.dice.pick(NOT_KEYS)
        _need(declared is None and all(cell[side] != other[side] for other in triples))
    elif problem == "inexact":
        _need(d.semiring in ("MAX_PLUS", "MIN_PLUS", "MAX_MIN", "MAX_TIMES"))
        cell[2] = 2**53 + 1
    else:
        _need(d.semiring in NOT_VALUES)
        cell[2] = d.dice.deal("no value", NOT_VALUES[d.semiring])
    return {"cells": Cells(_inserted(d, triples[1:], tuple(cell)))}


def mapping_with_unknown_key(d: Drawer, given: Arguments) -> Arguments:
    rows, columns = given["rows"], given["columns"]
    _need(isinstance(rows, Keys) and isinstance(columns, Keys) and rows.keys and columns.keys)
    if d.dice.deal("axis", (False, True)):
        return {"mapping": KeyMap(((rows.keys[0], d.key(avoid=columns.keys)),))}
    d.forms.pop("mapping", None)  # A callable is never asked about a key outside the rows.
    return {"mapping": KeyMap(((d.key(avoid=rows.keys), columns.keys[0]),))}


def bad_renaming(problem: str, d: Drawer, given: Arguments) -> Arguments:
    axis = d.dice.pick(AXES)
    keys = d.dice.shuffled(getattr(given["a"].grid, axis))
    _need(axis in given and len(keys) > (problem == "collision"))
    images = dict(given[axis].pairs)
    if problem == "missing":
        d.forms.pop(axis, None)
        del images[keys[0]]
    else:
        image = images[keys[1]] if problem == "collision" else d.dice.pick(NOT_KEYS)
        _need(problem == "collision" or image not in images.values())
        images[keys[0]] = image
    return {axis: KeyMap(tuple(images.items()))}


def bad_image(d: Drawer, given: Arguments) -> Arguments:
    grid, target = given["a"].grid, given.get("semiring", d.semiring)
    _need(grid.cells and target in NOT_VALUES)
    entries = dict(d.table(grid, target).entries)
    entries[d.dice.pick(list(entries))] = d.dice.deal("no value", NOT_VALUES[target])
    return {"function": Function("table", d.semiring, entries=tuple(entries.items()))}


def incomparable(d: Drawer, given: Arguments) -> Arguments:
    _need(d.semiring == "DIVISORS")
    # Some of these lines also hold 1 or 30, which are comparable with every value. A sorting
    # algorithm may then finish without ever comparing the two incomparable values.
    line = d.dice.shuffled(d.dice.pick(((2, 3), (2, 30, 3), (6, 1, 10), (1, 2, 15, 30))))
    keys, other = d.keys(len(line)), d.keys(1)
    if given["over"] == "columns":
        return {"a": Grid(d.semiring, other, keys, (line,))}
    return {"a": Grid(d.semiring, keys, other, tuple((value,) for value in line))}


def overlapping(d: Drawer, given: Arguments) -> Arguments:
    """Adds an operand that shares a cell with another. It is a fault even if the cell is zero."""
    grid = d.dice.pick(given["arrays"]).grid
    _need(grid.cells)
    row, column = d.dice.pick(list(grid.cells))
    box = d.operand((row, *d.keys(d.dice.below(2), avoid=[row])), [column])
    return {"arrays": list(_inserted(d, tuple(given["arrays"]), box))}


def overlapping_last(d: Drawer, given: Arguments) -> Arguments:
    """Repeats the last operand, so that a check of only the earlier ones finds nothing."""
    return {"arrays": [*given["arrays"], given["arrays"][-1]]}


def not_one_row(name: str, d: Drawer, given: Arguments) -> Arguments:
    return {name: _with_keys(d, given[name].grid, "rows", d.keys(d.dice.pick((2, 0))))}


def not_pairs(names: str, axis: str, d: Drawer, given: Arguments) -> Arguments:
    name = d.dice.pick(names)
    grid = given[name].grid
    stray = d.dice.pick(("ab", 1, ("a",), ("a", "b", "c"), ()))
    return {name: _with_keys(d, grid, axis, (*getattr(grid, axis), stray))}


def not_positions(d: Drawer, given: Arguments) -> Arguments:
    columns: tuple[Key, ...] = d.dice.pick(
        ((0, 1), (1, 3), (2,), (2, 3), ("1", "2"), (1, 2, "a"), (0, 1, 3), (-1, 2))
    )
    width = len(given["a"].grid.columns)
    if width > 2 and d.dice.one_in(2):  # Only one is wrong, which a check of the ends may miss.
        at, stray = d.dice.place(width), d.dice.pick((0, width + 1, 2**32 + 2))
        columns = tuple(stray if place == at else place + 1 for place in range(width))
    return {"a": _with_keys(d, given["a"].grid, "columns", columns)}


def float_overflow(operator: str, d: Drawer, given: Arguments) -> Arguments:
    adds = operator in ("add", "sum")
    _need(d.semiring in (("REAL",) if adds else ("REAL", "MAX_PLUS", "MIN_PLUS", "MAX_TIMES")))
    # Overflow towards the infinity that is a tropical semiring's zero, since a backend could
    # mistake that result for a valid value.
    huge = -1.5e308 if REFERENCE[d.semiring].zero < 0 else 1.5e308
    keys = d.keys(2 if operator == "sum" else 1)
    grid = tabulate(d.semiring, keys, keys, lambda row, column: huge)
    return {"a": grid} if operator == "sum" else {"a": grid, "b": grid}


def one_of(name: str, *options: Any) -> FaultInjector:
    return lambda d, given: {name: d.dice.pick(options)}


def junk(d: Drawer, given: Arguments) -> Arguments:
    """A number in place of an array, a function, a semiring, a map or a text."""
    names = [name for name in given if name not in ("n", "document")]
    _need(d.scope.junk)
    d.forms[d.dice.pick(names)] = "junk"
    return {}


_KEY_SETS: list[tuple[str, FaultInjector]] = [
    ("duplicate_key", partial(bad_key_set, "repeat")),
    ("invalid_key", partial(bad_key_set, "key")),
]


def _binary(operator: str, axes: tuple[str, ...]) -> list[tuple[str, FaultInjector]]:
    faults: list[tuple[str, FaultInjector]] = [("semiring_mismatch", partial(other_semiring, "b"))]
    faults += [("key_mismatch", partial(other_keys, "b", (axis,))) for axis in axes]
    if operator != "union":
        faults.append(("overflow", partial(float_overflow, operator)))
    return faults


_FAULTS: dict[str, list[tuple[str, FaultInjector]]] = {
    "array": [
        *_KEY_SETS,
        ("unknown_key", partial(bad_cell, "unknown")),
        ("invalid_key", partial(bad_cell, "key")),
        ("invalid_value", partial(bad_cell, "value")),
        ("overflow", partial(bad_cell, "inexact")),
    ],
    "zeros": _KEY_SETS,
    "add": _binary("add", AXES),
    "ones": _KEY_SETS,
    "hadamard": _binary("hadamard", AXES),
    "matmul": _binary("matmul", ("rows",)),
    "identity": [*_KEY_SETS, ("unknown_key", mapping_with_unknown_key)],
    "kronecker": _binary("kronecker", ()),
    "tokenize": [
        ("invalid_key", one_of("document", *NOT_KEYS)),
        ("invalid_argument", one_of("text", 7, None)),
    ],
    "extract": [_KEY_SETS[0], ("unknown_key", partial(bad_key_set, "unknown"))],
    "reindex": _KEY_SETS,
    "rename": [
        ("not_a_bijection", partial(bad_renaming, "missing")),
        ("not_a_bijection", partial(bad_renaming, "collision")),
        ("invalid_key", partial(bad_renaming, "key")),
    ],
    "apply": [("invalid_value", bad_image)],
    "sort": [("not_comparable", incomparable), ("invalid_argument", one_of("over", "both", 1))],
    "merge": [
        ("overlap", overlapping),
        ("semiring_mismatch", partial(other_semiring, "arrays")),
        ("invalid_argument", lambda d, given: {"arrays": []}),
    ],
    "expand": [
        ("wrong_shape", partial(not_one_row, "vector")),
        ("key_mismatch", partial(other_keys, "vector", ("columns",))),
        ("semiring_mismatch", partial(other_semiring, "vector")),
    ],
    "unflatten": [
        *_KEY_SETS,
        ("wrong_shape", partial(not_one_row, "a")),
        ("wrong_shape", partial(not_pairs, "a", "columns")),
    ],
    "left_shift": [
        ("wrong_shape", not_positions),
        ("invalid_argument", one_of("n", -1, True, 1.5, "1", -2)),
    ],
    "union": [*_binary("union", ("columns",)), ("wrong_shape", partial(not_pairs, "ab", "rows"))],
    "sum": [
        ("invalid_argument", one_of("over", "row", 0, 1)),
        ("overflow", partial(float_overflow, "sum")),
    ],
}

FAULTS = {name: [*_FAULTS.get(name, ()), ("invalid_argument", junk)] for name in VALID}
