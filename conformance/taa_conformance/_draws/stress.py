"""Cases that small draws never make: long lines, long keys and texts, and repeated calls.

They are made from their ids alone, so they are the same in every run without being stored.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from taa_conformance._cases.case import Case, Cells, KeyMap, Keys, Step
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key, tabulate
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.values import SMALL


class Shape(NamedTuple):
    rows: int
    columns: int
    key: Callable[[str, int], Key] = lambda axis, number: f"{axis}{number}"


# The sizes are a little over 32 and 256. Code that works in blocks of such a size is then left
# with a partial block, and a mask or a counter of that width overflows.
SHAPES = {
    "wide": Shape(2, 259),
    "tall": Shape(259, 2, lambda axis, number: 1_000 * number + ord(axis)),
    "square": Shape(33, 35),
    "long-keys": Shape(3, 3, lambda axis, number: f"{'k' * 300}{axis}{number}"),
    "deep-keys": Shape(3, 3, lambda axis, n: (*range(9), (((((((axis, n),),),),),),))),
    "again": Shape(3, 3),
}
# The reference takes cubic time or worse over these, so their lines stop at this many keys.
LONGEST_LINE = {
    **dict.fromkeys(("extract", "reindex", "rename", "unflatten", "expand"), 67),
    "union": 17,
}
WORD = "Pneumonoultramicroscopicsilicovolcanoconiosis"


def stress_names(operator: str) -> Iterator[tuple[str, str]]:
    """The semiring and the name of each of an operator's cases."""
    yield from (("NATURAL", name) for name in SHAPES)
    yield "MIN_PLUS", "wide"  # Its zero is not the 0 that fresh memory holds.
    if operator in ("add", "hadamard", "matmul", "kronecker", "union"):
        yield "NATURAL", "same-operand"
        yield "WORDS", "tall"  # Its factors do not commute.
    if operator in ("add", "hadamard", "matmul", "sort", "sum"):
        yield "REAL", "wide"
    if operator in ("sum", "matmul"):
        yield "BOOLEAN", "full"
    if operator == "merge":
        yield "NATURAL", "far-overlap"


def stress_case(operator: str, semiring: str, name: str) -> Case:
    dice = Dice(random.Random(f"{operator} {semiring} {name}").randrange)

    def arguments(shape: Shape) -> dict[str, Any]:
        return _StressDrawer(dice, semiring, shape, operator).arguments()

    match name:
        case "again":  # Two calls on the same keys and one on others, to expose reused buffers.
            calls = [arguments(shape) for shape in (Shape(3, 3), Shape(3, 3), Shape(2, 4))]
        case "same-operand":
            a = arguments(Shape(4, 4, lambda axis, number: f"k{number}"))["a"]
            calls = [{"a": a, "b": a}]
        case "full":  # A count of 256 true cells wraps to 0 if it is kept in a byte.
            a = tabulate(semiring, "r", map(str, range(256)), lambda *at: True)
            b = tabulate(semiring, a.columns, "c", lambda *at: True)
            calls = [{"a": a, "over": "columns"} if operator == "sum" else {"a": a, "b": b}]
        case "far-overlap":
            arrays = arguments(SHAPES["square"])["arrays"]
            calls = [{"arrays": [*arrays, arrays[1]]}]
        case _:
            calls = [arguments(SHAPES[name])]
    return Case(tuple(Step(operator, call) for call in calls))


class _StressDrawer:
    def __init__(self, dice: Dice, semiring: str, shape: Shape, operator: str) -> None:
        self.dice, self.semiring, self.shape, self.operator = dice, semiring, shape, operator
        longest = LONGEST_LINE.get(operator, max(shape.rows, shape.columns))
        self.rows = self.keys("r", min(shape.rows, longest))
        self.columns = self.keys("c", min(shape.columns, longest))

    def keys(self, axis: str, count: int) -> tuple[Key, ...]:
        return tuple(self.shape.key(axis, number) for number in range(count))

    def grid(self, rows: Sequence[Key], columns: Sequence[Key]) -> Grid:
        """An array on these keys. Sets of more than four keys are shuffled."""
        values = (*SMALL[self.semiring], *[REFERENCE[self.semiring].zero] * 2)
        rows, columns = (self.dice.shuffled(k) if len(k) > 4 else k for k in (rows, columns))
        return tabulate(self.semiring, rows, columns, lambda *at: self.dice.pick(values))

    def arguments(self) -> dict[str, Any]:
        rows, columns, semiring, grid = self.rows, self.columns, self.semiring, self.grid
        a = grid(rows, columns)
        box = {"rows": Keys(a.rows), "columns": Keys(a.columns), "semiring": semiring}
        is_tall = len(rows) > len(columns)
        match self.operator:
            case "array":
                return {"cells": Cells(tuple((*at, x) for at, x in a.cells.items())), **box}
            case "zeros" | "ones":
                return box
            case "identity":
                return {**box, "mapping": KeyMap(tuple((i, self.dice.pick(columns)) for i in rows))}
            case "tokenize":
                return {"document": rows[0], "text": self.text(), "semiring": semiring}
            case "add" | "hadamard":
                return {"a": a, "b": grid(rows, columns)}
            case "matmul":
                outer = 2 if max(len(rows), len(columns)) > 35 else min(67, len(rows) ** 2)
                return {"a": a, "b": grid(columns, self.keys("k", outer))}
            case "kronecker":
                return {"a": a, "b": grid(self.keys("k", 1 + is_tall), self.keys("l", 2 - is_tall))}
            case "extract" | "reindex" | "rename":
                return {"a": a, "rows": self.chosen(rows), "columns": self.chosen(columns)}
            case "apply":
                return {"a": a, "function": Function("plus", semiring, SMALL[semiring][1])}
            case "filter":
                return {"a": a, "predicate": Function("at_most", semiring, SMALL[semiring][1])}
            case "sort" | "sum":
                return {"a": a, "over": "rows" if is_tall else "columns"}
            case "merge":
                return {"arrays": [grid([i], columns) for i in rows[:67]]}
            case "expand":
                return {"operator": "add", "vector": grid([()], columns), "matrix": a}
            case "unflatten":
                return {"a": grid([()], list(a.cells))}
            case "left_shift":
                return {"a": grid(rows, range(1, len(columns) + 1)), "n": len(columns) // 4 + 1}
            case "union":
                documents = self.keys("d", (len(rows) + 2) // 3)
                pairs = [(documents[place % len(documents)], i) for place, i in enumerate(rows)]
                positions = range(1, (4 if len(rows) > 4 else len(columns)) + 1)
                return {"a": grid(pairs, positions), "b": grid(pairs, positions)}
        return {"a": a}

    def chosen(self, keys: tuple[Key, ...]) -> Keys | KeyMap:
        """The argument `rows` or `columns` of Extract, Reindex or Rename."""
        if self.operator == "rename":
            return KeyMap(tuple(zip(keys, self.dice.shuffled(keys), strict=True)))
        absent = self.keys("k", 1) if self.operator == "reindex" else ()
        return Keys(self.dice.shuffled((*keys[1:], *absent)))

    def text(self) -> str:
        """A text with as many words as the shape's longer side. Some words are very long."""
        words = [
            f"{WORD * 7}s",
            WORD * 7,
            "Été",
            *(f"w{n}" for n in range(min(len(self.rows), 33))),
        ]
        count = max(len(self.rows), len(self.columns))
        return " ".join(self.dice.shuffled((words * count)[: max(count, 3)]))
