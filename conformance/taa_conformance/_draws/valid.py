"""For each operator, how to draw the arguments of a valid call."""

from collections.abc import Callable, Sequence
from typing import Any

from taa_conformance._cases.case import Cells, KeyMap
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key
from taa_conformance._cases.semirings import FLOATS, REFERENCE
from taa_conformance._draws.drawer import Drawer
from taa_conformance._draws.values import DIVISOR_CHAINS, draw_text

Arguments = dict[str, Any]
Recipe = Callable[[Drawer], Arguments]

# The semirings into which the identity function can convert each one's small values.
_WIDER = {"NATURAL": ("INTEGER", "RATIONAL", "REAL"), "INTEGER": ("RATIONAL", "REAL", "MAX_PLUS")}


def with_semiring(d: Drawer, arguments: Arguments) -> Arguments:
    """Adds the argument `semiring`. Half the time NATURAL is left out, as it is the default."""
    is_default = d.semiring == "NATURAL" and d.dice.one_in(2)
    return arguments if is_default else arguments | {"semiring": d.semiring}


def some_keys(d: Drawer, keys: Sequence[Key]) -> tuple[Key, ...]:
    """A subset of these keys, shuffled together with up to two new ones."""
    return d.dice.shuffled(d.subset(keys) + d.keys(d.dice.below(3), avoid=keys))


def array(d: Drawer) -> Arguments:
    grid = d.grid(d.keys(), d.keys())
    triples = []
    for (row, column), value in d.dice.subset(list(grid.cells.items())):
        if d.dice.one_in(6):
            value = d.dice.one_in(2)
        elif d.semiring in FLOATS and abs(value) < 99 and value.is_integer() and d.dice.one_in(2):
            value = int(value)
        triples.append((row, column, value))
    keys = {axis: d.key_set(axis, getattr(grid, axis)) for axis in d.axes()}
    return with_semiring(d, {"cells": Cells(tuple(triples))} | keys)


def constant(d: Drawer) -> Arguments:
    return with_semiring(d, {axis: d.key_set(axis, d.keys()) for axis in ("rows", "columns")})


def identity(d: Drawer) -> Arguments:
    rows = d.keys()
    columns = some_keys(d, rows)
    arguments = {"rows": d.key_set("rows", rows), "columns": d.key_set("columns", columns)}
    if d.dice.one_in(2):
        sources = d.dice.subset(rows) if columns else ()
        arguments["mapping"] = key_map(d, "mapping", [(s, d.dice.pick(columns)) for s in sources])
    return with_semiring(d, arguments)


def key_map(d: Drawer, name: str, pairs: Sequence[tuple[Key, Key]]) -> KeyMap:
    if d.dice.one_in(3):
        d.forms[name] = "callable"
    return KeyMap(tuple(pairs))


def tokenize(d: Drawer) -> Arguments:
    text = draw_text(d.dice, 13 if d.dice.one_in(8) else 5)
    return with_semiring(d, {"document": d.key(), "text": text})


def elementwise(d: Drawer) -> Arguments:
    a = d.first_operand()
    first, second = d.dice.shuffled([a, d.operand(a.grid.rows, a.grid.columns)])
    return {"a": first, "b": second}


def matmul(d: Drawer) -> Arguments:
    a = d.first_operand()
    outer = d.dice.pick((d.keys(), a.grid.rows, a.grid.columns))
    if d.dice.one_in(2):
        return {"a": d.operand(outer, a.grid.rows), "b": a}
    return {"a": a, "b": d.operand(a.grid.columns, outer)}


def kronecker(d: Drawer) -> Arguments:
    other = d.operand(d.keys(min(d.size(), 2)), d.keys(min(d.size(), 3)))
    return dict(zip("ab", d.dice.shuffled([d.first_operand(), other]), strict=True))


def extract(d: Drawer) -> Arguments:
    a = d.first_operand()
    return {"a": a} | {x: d.key_set(x, d.subset(getattr(a.grid, x))) for x in d.axes()}


def reindex(d: Drawer) -> Arguments:
    a = d.first_operand()
    return {"a": a} | {x: d.key_set(x, some_keys(d, getattr(a.grid, x))) for x in d.axes()}


def rename(d: Drawer) -> Arguments:
    a = d.first_operand()
    arguments: Arguments = {"a": a}
    for axis in d.axes():
        keys = getattr(a.grid, axis)
        images = d.dice.shuffled(keys) if d.dice.one_in(3) else d.keys(len(keys))
        pairs = list(zip(keys, images, strict=True))
        if d.dice.one_in(4):  # An extra entry is ignored, even if its image is taken.
            pairs.append((d.key(avoid=keys), d.dice.pick((*images, d.key()))))
        arguments[axis] = key_map(d, axis, d.dice.shuffled(pairs))
    return arguments


def apply(d: Drawer) -> Arguments:
    a = d.first_operand()
    if not d.dice.one_in(3):
        return {"a": a, "function": d.function(a.grid)}
    target = d.dice.deal("target", d.scope.semirings)
    if target in _WIDER.get(d.semiring, ()) and not d.wide:
        function = Function("identity", d.semiring)
    else:
        function = d.predicate(a.grid) if d.dice.one_in(2) else d.table(a.grid, target)
    return {"a": a, "function": function, "semiring": target}


def filter_(d: Drawer) -> Arguments:
    a = d.first_operand()
    return {"a": a, "predicate": d.predicate(a.grid)}


def sort(d: Drawer) -> Arguments:
    if d.semiring == "DIVISORS" and d.dice.one_in(3):
        # The values within a row are comparable, though those of different rows may not be.
        rows, columns = d.keys(2), d.keys(d.size(2))
        lines = [(REFERENCE[d.semiring].zero, *d.dice.pick(DIVISOR_CHAINS)) for _ in rows]
        values = tuple(tuple(d.dice.pick(line) for _ in columns) for line in lines)
        return {"a": Grid(d.semiring, rows, columns, values), "over": "columns"}
    d.palettes["DIVISORS"] = d.dice.pick(DIVISOR_CHAINS)
    return {"a": d.first_operand(long=True), "over": d.dice.pick(("columns", "rows"))}


def merge(d: Drawer) -> Arguments:
    operands = [d.first_operand()]
    for _ in range(d.dice.pick((1, 2, 1, 0, 2, 3))):
        rows, columns = (
            list(dict.fromkeys(key for operand in operands for key in getattr(operand.grid, axis)))
            for axis in ("rows", "columns")
        )
        box = [some_keys(d, rows)[:3], some_keys(d, columns)[:3]]
        # Operands must not overlap. Where the new one would, it gives up the shared rows or the
        # shared columns. It keeps the others, so it can still fill a gap between earlier operands.
        for operand in operands:
            taken = (operand.grid.rows, operand.grid.columns)
            if all(set(box[axis]) & set(taken[axis]) for axis in (0, 1)):
                axis = d.dice.below(2)
                left = tuple(key for key in box[axis] if key not in taken[axis])
                box[axis] = left or d.keys(1, avoid=(rows, columns)[axis])
        operands.append(d.operand(*box))
    return {"arrays": list(d.dice.shuffled(operands))}


def expand(d: Drawer) -> Arguments:
    matrix = d.first_operand()
    row = d.key() if d.dice.one_in(2) else ()
    operator = d.dice.pick(("add", "hadamard", "add", "hadamard", "first"))
    return {"operator": operator, "vector": d.operand([row], matrix.grid.columns), "matrix": matrix}


def unflatten(d: Drawer) -> Arguments:
    a = d.first_operand(pairs="columns")
    arguments: Arguments = {"a": a}
    for axis in d.axes() if d.dice.one_in(2) else ():
        keys = list(dict.fromkeys(pair[axis == "columns"] for pair in a.grid.columns))
        arguments[axis] = d.key_set(axis, some_keys(d, keys))
    return arguments


def left_shift(d: Drawer) -> Arguments:
    a = d.first_operand(pairs="rows" if d.dice.one_in(2) else "", positions=True)
    width = len(a.grid.columns)
    n = d.dice.pick((None, 1, 2, 0, 3, max(width - 1, 0), width, width + 1, 40))
    return {"a": a} if n is None else {"a": a, "n": n}


def union(d: Drawer) -> Arguments:
    a = d.first_operand(pairs="rows", positions=not d.dice.one_in(4))
    rows = a.grid.rows if d.dice.one_in(3) else d.pairs()
    return dict(zip("ab", d.dice.shuffled([a, d.operand(rows, a.grid.columns)]), strict=True))


def sum_(d: Drawer) -> Arguments:
    return {"a": d.first_operand(long=True), "over": d.dice.pick(("rows", "columns", "both"))}


VALID: dict[str, Recipe] = {
    "array": array,
    "zeros": constant,
    "add": elementwise,
    "ones": constant,
    "hadamard": elementwise,
    "matmul": matmul,
    "identity": identity,
    "kronecker": kronecker,
    "transpose": lambda d: {"a": d.first_operand()},
    "tokenize": tokenize,
    "extract": extract,
    "reindex": reindex,
    "rename": rename,
    "apply": apply,
    "filter": filter_,
    "sort": sort,
    "merge": merge,
    "expand": expand,
    "flatten": lambda d: {"a": d.first_operand()},
    "unflatten": unflatten,
    "left_shift": left_shift,
    "union": union,
    "sum": sum_,
}
