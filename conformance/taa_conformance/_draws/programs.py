"""Draws programs: several calls, in which the operands are the results of earlier calls.

A backend may hold a result differently from a literal array: with a fill, as a view, or on lazy
key sets. Single calls never reach that code.
"""

from collections.abc import Sequence
from contextlib import suppress
from math import isinf
from typing import Any

import taa_reference
from taa_conformance._cases.case import Axis, Case, KeyMap, Keys, Result, Step, sliced
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key
from taa_conformance._cases.operators import CONSTRUCTORS
from taa_conformance._cases.oracle import evaluate
from taa_conformance._cases.semirings import FLOATS
from taa_conformance._draws.calls import draw_step, draw_step_perhaps_invalid
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Drawer, Operand, Scope
from taa_conformance._draws.values import draw_text

MOST_KEYS = 9
MOST_CELLS = 48


class ProgramDrawer(Drawer):
    """Gives each call the latest result as its first operand, and makes the others by calls."""

    def __init__(self, dice: Dice, semiring: str, scope: Scope) -> None:
        super().__init__(dice, semiring, scope, wide=semiring not in FLOATS)
        self.steps: list[Step] = []
        self.results: dict[int, Grid] = {}
        self.latest: Operand | None = None  # The first operand of the next call.

    def push(self, step: Step) -> Operand:
        """Appends the step to the program, and returns its result on the reference."""
        result = evaluate(step.resolved(self.results))
        self.results[len(self.steps)] = result
        self.steps.append(step)
        return Operand(Result(len(self.steps) - 1), result)

    def derive(self, operator: str, **arguments: Any) -> Operand:
        """Appends a step. If the backend lacks the operator, its result is given as a literal."""
        step = Step(operator, arguments).map_parts(lambda part: getattr(part, "argument", part))
        if operator in self.scope.operators:
            return self.push(step)
        grid = evaluate(step.resolved(self.results))
        return Operand(grid, grid)

    def operand(self, rows: Sequence[Key], columns: Sequence[Key]) -> Operand:
        earlier = [
            Operand(Result(number), grid)
            for number, grid in self.results.items()
            if grid.semiring == self.semiring and is_exact(grid)
        ]
        fitting = [
            operand
            for operand in earlier
            if set(operand.grid.rows) == set(rows) and set(operand.grid.columns) == set(columns)
        ]
        if fitting and self.dice.one_in(2):
            return self.dice.pick(fitting)
        way = self.dice.pick(("literal", "fill", "constant", "fill", "reindex", "transpose"))
        keys = {"rows": self._keys(rows), "columns": self._keys(columns)}
        if way == "fill":
            a = super().operand(rows, columns)
            plus = Function("plus", self.semiring, self.dice.pick(self.palettes[self.semiring]))
            function = self.table(a.grid, self.semiring) if self.dice.one_in(2) else plus
            return self.derive("apply", a=a, function=function)
        if way == "constant":
            operator = self.dice.pick(("ones", "identity", "ones", "zeros"))
            return self.derive(operator, **keys, semiring=self.semiring)
        if way == "reindex" and earlier:
            return self.derive("reindex", a=self.dice.pick(earlier), **keys)
        if way == "transpose":
            return self.derive("transpose", a=self.operand(columns, rows))
        return super().operand(rows, columns)

    def first_operand(
        self, *, pairs: str = "", positions: bool = False, long: bool = False
    ) -> Operand:
        a = self.latest or self.operand(self.keys(), self.keys())
        rows, columns = a.grid.rows, a.grid.columns
        if max(len(rows), len(columns)) > MOST_KEYS or len(a.grid.cells) > MOST_CELLS:
            rows, columns = self.dice.sample(rows, 5), self.dice.sample(columns, 5)
            a = self.derive("extract", a=a, rows=Keys(rows), columns=Keys(columns))
        if pairs == "columns" and not (len(rows) == 1 and _are_pairs(columns)):
            if len(columns) == 1 and _are_pairs(rows):
                return self.derive("transpose", a=a)
            return self.derive("flatten", a=a)
        if pairs == "rows" and not _are_pairs(rows):
            a = self.derive("rename", a=a, rows=_renaming(rows, self.pairs(len(rows))))
        if positions and set(columns) != set(range(1, len(columns) + 1)):
            a = self.derive("rename", a=a, columns=_renaming(columns, self.positions(len(columns))))
        return a

    def key_set(self, name: str, keys: Sequence[Key]) -> Any:
        found = self._keys(keys)
        return found if isinstance(found, Axis) else super().key_set(name, keys)

    def _keys(self, keys: Sequence[Key]) -> Axis | Keys:
        axes = [
            Axis(number, name)
            for number, grid in self.results.items()
            for name in ("rows", "columns")
            if set(getattr(grid, name)) == set(keys)
        ]
        return self.dice.pick(axes) if axes and self.dice.below(3) else Keys(tuple(keys))

    def corpus(self) -> Operand:
        """A term-index matrix for a few documents, perhaps of bigrams."""
        documents = [
            self.derive(
                "tokenize", document=d, text=draw_text(self.dice, 4), semiring=self.semiring
            )
            for d in self.keys(1 + self.dice.below(3))
        ]
        n = self.derive("merge", arrays=documents) if len(documents) > 1 else documents[0]
        if self.dice.one_in(2):
            return self.derive("union", a=n, b=self.derive("left_shift", a=n))
        return n


def draw_program(dice: Dice, last: str | None, scope: Scope) -> Case:
    """Up to six operators in a chain, of which the last may be invalid."""
    drawer = ProgramDrawer(dice, dice.pick(scope.semirings), scope)
    chainable = [name for name in scope.operators if name not in CONSTRUCTORS]
    if dice.one_in(4):
        drawer.latest = drawer.corpus()
    for _ in range(dice.pick((1, 0, 2, 3, 5)) if chainable else 0):
        # A step is left out if it happens to fail, as Sort does on a partial order.
        with suppress(taa_reference.AlgebraError):
            result = drawer.push(draw_step(drawer, dice.pick(chainable)))
            if is_exact(result.grid) and result.grid.semiring in scope.semirings:
                drawer.latest, drawer.semiring = result, result.grid.semiring
    operator = last or dice.pick(chainable or scope.operators)
    # Sort may meet incomparable values unasked, and a fault on top of that would be a second.
    may_fail = operator == "sort" and drawer.semiring == "DIVISORS"
    invalid = not drawer.wide and not may_fail and dice.one_in(8)
    step = (draw_step_perhaps_invalid if invalid else draw_step)(drawer, operator)
    return sliced(Case((*drawer.steps, step)), len(drawer.steps))


def is_exact(grid: Grid) -> bool:
    """Whether sums of products of the array's values are free of rounding, in any order."""
    return grid.semiring not in FLOATS or all(
        isinf(value) or (abs(value) < 2**11 and (value * 2**11).is_integer())
        for value in grid.cells.values()
    )


def _are_pairs(keys: Sequence[Key]) -> bool:
    return all(isinstance(key, tuple) and len(key) == 2 for key in keys)


def _renaming(keys: Sequence[Key], images: Sequence[Key]) -> KeyMap:
    return KeyMap(tuple(zip(keys, images, strict=True)))
