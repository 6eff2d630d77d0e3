"""Traits of an input, such as an empty key set, and how to remove each from a step.

Backends often have separate code for inputs with such a trait. A failure that goes away without the
trait is therefore reported as a separate fault.
"""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Any

from taa_conformance._cases.case import KeyMap, Keys, Step, key_sets
from taa_conformance._cases.grid import Grid, Key, Value, map_values, tabulate
from taa_conformance._cases.semirings import REFERENCE

# Each trait is named by the words that follow "given" in a fault's title.
EMPTY = "an empty key set"
ZERO = "an array of zeros"
EXTREME = "numbers with many digits"
CONTROL = "a control character"
LARGE = "many keys"

MOST_ORDINARY_KEYS = 16
LEAST_EXTREME = 2**15
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")


def traits(step: Step, expected: Grid | str) -> frozenset[str]:
    """The traits of a step whose operands are written out."""
    parts = list(step.parts())
    operands = [part for part in parts if isinstance(part, Grid)]
    grids = [*operands, expected] if isinstance(expected, Grid) else operands
    sized = [*grids, *(part for part in parts if isinstance(part, Keys))]
    lengths = [len(keys) for part in sized for keys in key_sets(part)]
    values = {value for grid in grids for value in grid.cells.values()}
    found = {
        EMPTY: 0 in lengths,
        ZERO: 0 in lengths or any(map(_is_all_zero, operands)),
        EXTREME: expected == "overflow" or any(map(_is_extreme, values)),
        CONTROL: CONTROL_CHARACTER.search(str(step.arguments.get("text", ""))),
        LARGE: max(lengths, default=0) > MOST_ORDINARY_KEYS,
    }
    return frozenset(trait for trait, is_there in found.items() if is_there)


def _is_all_zero(grid: Grid) -> bool:
    return set(grid.cells.values()) <= {REFERENCE[grid.semiring].zero}


def _is_extreme(value: Value) -> bool:
    """Whether a number needs more than about 15 bits, before or after the point."""
    if not isinstance(value, int | float | Fraction) or not -math.inf < value < math.inf:
        return False
    return max(map(abs, Fraction(value).as_integer_ratio())) >= LEAST_EXTREME


def _padded(step: Step, *, with_one: bool) -> Step:
    """The step with one more key on each axis, so that no key set is empty.

    The new cells are zero. With `with_one` the last of them is one, so no operand is all zeros.
    """
    operands = count()

    def pad(name: str, part: Any) -> Any:
        match part:
            case list():  # The operands of Merge must not overlap.
                return [pad_grid(f"new{next(operands)}", name, grid) for grid in part]
            case Grid():
                return pad_grid("new", name, part)
            case Keys():
                return Keys((*part.keys, "new"))
            case KeyMap():
                return KeyMap((*part.pairs, ("new", "new")))
        return part

    def pad_grid(key: str, name: str, grid: Grid) -> Grid:
        row: Key = (key, key) if step.operator == "union" else key
        column: Key = (key, key) if step.operator == "unflatten" else key
        column = len(grid.columns) + 1 if step.operator == "left_shift" else column
        rows = grid.rows if name == "vector" or step.operator == "unflatten" else (*grid.rows, row)
        semiring = REFERENCE[grid.semiring]
        cells = grid.cells | {(i, column): semiring.one for i in rows[-1:] if with_one}
        columns = (*grid.columns, column)
        return tabulate(grid.semiring, rows, columns, lambda *at: cells.get(at, semiring.zero))

    return replace(step, arguments={name: pad(name, part) for name, part in step.arguments.items()})


def _with_small_numbers(step: Step) -> Step:
    """Replaces each extreme number by a small one of its type and sign, in the same order."""
    grids = [part for part in step.parts() if isinstance(part, Grid)]
    sizes = sorted({abs(x) for grid in grids for x in grid.cells.values() if _is_extreme(x)})
    small = {size: place for place, size in enumerate(sizes, start=11)}

    def tame(x: Value) -> Value:
        return type(x)(small[abs(x)] * (1 if x > 0 else -1)) if _is_extreme(x) else x

    return step.map_parts(lambda part: map_values(part, tame) if isinstance(part, Grid) else part)


def _without_controls(step: Step) -> Step:
    text = CONTROL_CHARACTER.sub(" ", step.arguments["text"])
    return replace(step, arguments={**step.arguments, "text": text})


# For each trait, how to make a similar step without it. LARGE is removed by shrinking.
WITHOUT: dict[str, Callable[[Step], Step]] = {
    EMPTY: lambda step: _padded(step, with_one=False),
    ZERO: lambda step: _padded(step, with_one=True),
    EXTREME: _with_small_numbers,
    CONTROL: _without_controls,
}
