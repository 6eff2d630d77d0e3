"""Draws the operands, keys and functions of a call."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from taa_conformance._cases.case import Keys, Result, Step
from taa_conformance._cases.functions import TESTS, Function
from taa_conformance._cases.grid import KEY_KINDS, Grid, Key, Value, tabulate
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import REFERENCE, SEMIRINGS
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.keys import LONG, KeyDrawer
from taa_conformance._draws.values import SMALL, WIDE


class Unsuitable(Exception):
    """The case cannot be completed from the choices so far, as when an empty array needs a cell."""


class Scope(NamedTuple):
    """What may be drawn. `junk` allows arguments of the wrong type, which only Python can pass."""

    operators: tuple[str, ...] = OPERATORS
    semirings: tuple[str, ...] = SEMIRINGS
    key_kinds: tuple[str, ...] = KEY_KINDS
    junk: bool = False


class Operand(NamedTuple):
    """A step's `argument`, which is an array or a reference to a result, and its value `grid`."""

    argument: Grid | Result
    grid: Grid


class Drawer(KeyDrawer):
    """Draws the arguments of a single call, whose operands are all literal arrays.

    With `wide`, a third of the calls take their values from `WIDE` instead of `SMALL`.
    """

    def __init__(self, dice: Dice, semiring: str, scope: Scope, *, wide: bool) -> None:
        super().__init__(dice, scope.key_kinds)
        self.semiring = semiring
        self.scope = scope
        self.palettes = dict(SMALL)
        self.wide = wide and semiring in WIDE and dice.one_in(3)
        if self.wide:
            self.palettes[semiring] = dice.pick(WIDE[semiring])
        # How to pass each argument of the next step to a Python backend, for example as a set.
        self.forms: dict[str, str] = {}

    def step(self, operator: str, arguments: dict[str, Any]) -> Step:
        forms, self.forms = self.forms, {}
        step = Step(operator, arguments, forms)
        return step.map_parts(lambda part: part.argument if isinstance(part, Operand) else part)

    def value(self, semiring: str | None = None) -> Value:
        semiring = semiring or self.semiring
        return self.dice.pick((REFERENCE[semiring].zero, *self.palettes[semiring]))

    def grid(
        self, rows: Iterable[Key], columns: Iterable[Key], semiring: str | None = None
    ) -> Grid:
        semiring = semiring or self.semiring
        palette, zero = self.palettes[semiring], REFERENCE[semiring].zero
        if self.dice.one_in(4):  # Few distinct values make ties and cancellations.
            palette = self.dice.sample(palette, 2)
        zeros = self.dice.pick((1, 2, 1, 0, 4, 2)) * len(palette) // 2
        options = (*palette[:1], *[zero] * zeros, *palette[1:])
        return tabulate(semiring, rows, columns, lambda row, column: self.dice.pick(options))

    def literal(self, rows: Iterable[Key], columns: Iterable[Key]) -> Operand:
        grid = self.grid(rows, columns)
        return Operand(grid, grid)

    def operand(self, rows: Sequence[Key], columns: Sequence[Key]) -> Operand:
        """An array on these key sets, in any order."""
        return self.literal(self.dice.shuffled(rows), self.dice.shuffled(columns))

    def first_operand(
        self, *, pairs: str = "", positions: bool = False, long: bool = False
    ) -> Operand:
        """The operand that is drawn first, and to which any others are fitted.

        `pairs` names an axis whose keys must be pairs. If it is "columns", there is only one row.
        With `positions`, the columns are 1 to n. With `long`, it is sometimes one long line.
        """
        if pairs == "columns":
            return self.literal([self.key() if self.dice.one_in(2) else ()], self.pairs())
        if long and self.dice.one_in(8):
            return self.literal(*self.dice.shuffled([self.keys(1), self.keys(LONG)]))
        rows = self.pairs() if pairs else self.keys()
        return self.literal(rows, self.positions() if positions else self.keys())

    def axes(self) -> Sequence[str]:
        """Which of the optional arguments `rows` and `columns` the call is given."""
        both = ("rows", "columns")
        return self.dice.deal(
            "axes", (("rows",), ("columns",), both, ("rows",), ("columns",), both, both, ())
        )

    def subset(self, keys: Sequence[Key]) -> tuple[Key, ...]:
        return self.dice.subset(keys)

    def key_set(self, name: str, keys: Sequence[Key]) -> Any:
        """These keys as the argument `name`, sometimes to be passed as a set or an iterator."""
        if self.dice.one_in(5):
            self.forms[name] = self.dice.pick(("set", "iterator"))
        return Keys(tuple(keys))

    def value_to_compare(self, grid: Grid) -> Value:
        """A value to compare cells with. It is usually one that occurs in the array."""
        held = list(dict.fromkeys(grid.cells.values()))
        return self.dice.pick(held) if held and not self.dice.one_in(3) else self.value()

    def predicate(self, grid: Grid) -> Function:
        if self.dice.one_in(6):
            held = dict.fromkeys(grid.cells.values())
            entries = tuple((value, not self.dice.one_in(2)) for value in held)
            return Function("table", grid.semiring, entries=entries)
        zero = REFERENCE[grid.semiring].zero
        value = self.value_to_compare(grid) if self.dice.below(3) else zero
        return Function(self.dice.deal("test", list(TESTS)), grid.semiring, value)

    def table(self, grid: Grid, target: str) -> Function:
        """A function that maps each of the array's values to a random value of `target`."""
        entries = tuple((value, self.value(target)) for value in dict.fromkeys(grid.cells.values()))
        return Function("table", grid.semiring, entries=entries)

    def function(self, grid: Grid) -> Function:
        """A function from the array's values to its own semiring."""
        names = ("plus", "times", "table", "constant", "identity", "indicator")
        name = self.dice.deal("function", names)
        if name == "table":
            return self.table(grid, grid.semiring)
        if name == "indicator":
            return self.predicate(grid)
        return Function(name, grid.semiring, None if name == "identity" else self.value())
