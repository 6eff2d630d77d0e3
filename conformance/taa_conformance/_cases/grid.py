"""An array written out in full, which is how the suite holds operands and results."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from typing import Any

# These are `Any` because invalid calls and wrong answers may hold objects of any type.
Key = Any
Value = Any

# The suite refuses to read a backend's answer that has more cells than this.
MOST_CELLS = 1_000_000


@dataclass(frozen=True)
class Foreign:
    """Something in a backend's answer that is neither a key nor a value, kept as its text."""

    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Grid:
    """An array with every cell written out: `values[i][j]` is at `rows[i]`, `columns[j]`.

    `semiring` is a name. `kept` holds the surviving pairs of a Filter, and is otherwise None.
    """

    semiring: str
    rows: tuple[Key, ...]
    columns: tuple[Key, ...]
    values: tuple[tuple[Value, ...], ...]
    kept: tuple[Key, ...] | None = None

    @cached_property
    def cells(self) -> dict[tuple[Key, Key], Value]:
        """The value at each (row, column), in row-major order."""
        return dict(zip(product(self.rows, self.columns), chain(*self.values), strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles only the fields, since the cached `cells` is many times their size."""
        return Grid, (self.semiring, self.rows, self.columns, self.values, self.kept)


def tabulate(
    semiring: str, rows: Iterable[Key], columns: Iterable[Key], value: Callable[[Key, Key], Value]
) -> Grid:
    """The grid whose cell at (row, column) is `value(row, column)`."""
    rows, columns = tuple(rows), tuple(columns)
    values = tuple(tuple(value(row, column) for column in columns) for row in rows)
    return Grid(semiring, rows, columns, values)


def map_values(grid: Grid, function: Callable[[Value], Value]) -> Grid:
    values = tuple(tuple(map(function, line)) for line in grid.values)
    return Grid(grid.semiring, grid.rows, grid.columns, values)


def key_kinds(keys: Iterable[Key]) -> Iterator[str]:
    """The kinds of key that a backend must support to hold this key set. They may repeat."""
    types = set()
    for key in keys:
        types.add(type(key))
        yield from _kinds_within(key)
    if len(types & {int, str, tuple}) > 1:
        yield "mixed"


def _kinds_within(key: Key) -> Iterator[str]:
    if type(key) is int:
        yield "integer" if signed_bits(key) <= 64 else "big_integer"
    elif type(key) is str:
        yield "string"
    # The empty tuple is UNIT. Every backend needs it for Sum, so it does not count as a tuple.
    elif type(key) is tuple and key:
        yield "tuple"
        for part in key:
            yield from _kinds_within(part)


def signed_bits(number: int) -> int:
    """The width of the narrowest two's complement integer that holds the number."""
    return (number if number >= 0 else ~number).bit_length() + 1


KEY_KINDS = ("integer", "big_integer", "string", "tuple", "mixed")
