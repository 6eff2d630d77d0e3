"""The text associative array (Definition 2.3): a total function K₁ × K₂ → R."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Generic

import taa_reference  # For a + b and its like, which are defined after the arrays they work on.
from taa_reference._arguments import MOST_CELLS, require_at_most
from taa_reference._built_in import NATURAL
from taa_reference._display import ZERO, Grid
from taa_reference._errors import InvalidArgument, SemiringMismatch
from taa_reference._keys import Key, KeySet, as_cell, require_subset
from taa_reference._labels import label
from taa_reference._semiring import Semiring, V, element, require_semiring


@dataclass(frozen=True, eq=False, repr=False)
class Array(Generic[V]):
    """An immutable array A: K₁ × K₂ → R. `cells` holds every cell, zeros too.

    Build one with `array`. Two are equal when their semirings, key sets and cells are.
    """

    rows: KeySet
    columns: KeySet
    semiring: Semiring[V]
    cells: Mapping[tuple[Key, Key], V]

    __iter__ = None

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.rows.size, self.columns.size

    @property
    def T(self) -> "Array[V]":
        """The transpose."""
        return taa_reference.transpose(self)

    def __getitem__(self, cell: tuple[Key, Key]) -> V:
        row, column = as_cell(cell)
        if (row, column) not in self.cells:
            require_subset([row], self.rows)
            require_subset([column], self.columns)
        return self.cells[row, column]

    def __add__(self, other: "Array[V]") -> "Array[V]":
        return taa_reference.add(self, other)

    def __mul__(self, other: "Array[V]") -> "Array[V]":
        return taa_reference.hadamard(self, other)

    def __matmul__(self, other: "Array[V]") -> "Array[V]":
        return taa_reference.matmul(self, other)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Array)
            and self.semiring == other.semiring
            and (self.rows, self.columns) == (other.rows, other.columns)
            and self.cells == other.cells
        )

    def __repr__(self) -> str:
        return grid_of(self).text()

    def _repr_html_(self) -> str:
        return grid_of(self).html()


def grid_of(a: Array[V]) -> Grid:
    """What a reader sees of an array."""
    zero = a.semiring.zero
    others = sum(value != zero for value in a.cells.values())
    caption = f"{a.rows.size:,} × {a.columns.size:,} over {a.semiring}, {others:,} non-zero"
    return Grid(
        caption if label(zero) == "0" else f"{caption} ({ZERO} is {label(zero)})",
        list(a.rows),
        list(a.columns),
        lambda i, j: ZERO if a.cells[i, j] == zero else label(a.cells[i, j]),
    )


def tabulate(
    rows: Iterable[Key],
    columns: Iterable[Key],
    semiring: Semiring[V],
    value: Callable[[Key, Key], V],
) -> Array[V]:
    """The array whose cell (i, j) is `value(i, j)`. Every operator comes down to this."""
    require_semiring(semiring)
    rows, columns = KeySet(rows), KeySet(columns)
    require_at_most(MOST_CELLS, rows.size * columns.size)
    cells = {(i, j): value(i, j) for i in rows for j in columns}
    return Array(rows, columns, semiring, MappingProxyType(cells))


def array(
    cells: Mapping[tuple[Any, Any], Any],
    *,
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring[Any] = NATURAL,
) -> Array[Any]:
    """An array (Definition 2.3) from `{(row, column): value}`. Other cells are zero.

    The key sets default to the keys that `cells` names, in order of first appearance.
    """
    require_semiring(semiring)
    if not isinstance(cells, Mapping):
        raise InvalidArgument(f"Expected cells as {{(row, column): value}}, found {cells!r}.")
    given = {as_cell(cell): element(semiring, value) for cell, value in cells.items()}
    named_rows = KeySet(dict.fromkeys(i for i, _ in given))
    named_columns = KeySet(dict.fromkeys(j for _, j in given))
    rows = named_rows if rows is None else KeySet(rows)
    columns = named_columns if columns is None else KeySet(columns)
    require_subset(named_rows, rows)
    require_subset(named_columns, columns)
    return tabulate(rows, columns, semiring, lambda i, j: given.get((i, j), semiring.zero))


def semiring_of(*operands: Array[V]) -> Semiring[V]:
    """The one semiring of the operands, which must be arrays."""
    for operand in operands:
        if not isinstance(operand, Array):
            raise InvalidArgument(f"Expected an array of taa_reference, found {operand!r}.")
        if operand.semiring != operands[0].semiring:
            raise SemiringMismatch(
                f"One operand is over {operands[0].semiring} and another over {operand.semiring}. "
                "Convert one with apply(a, function, semiring=...)."
            )
    return operands[0].semiring
