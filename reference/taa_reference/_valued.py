"""The operators that look at values (Definitions 2.15 to 2.17)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from taa_reference._arguments import MOST_PRODUCTS, require_at_most, require_callable
from taa_reference._array import Array, array, semiring_of, tabulate
from taa_reference._built_in import NATURAL
from taa_reference._errors import InvalidArgument, NotComparable
from taa_reference._keys import Key, KeySet, canonical
from taa_reference._semiring import Semiring, V, element


def apply(
    a: Array[V], function: Callable[[V], object], *, semiring: Semiring[Any] | None = None
) -> Array[Any]:
    """Apply (Definition 2.15): C(i, j) = f(A(i, j)), zeros too (erratum apply-zero).

    The result is over `semiring`, by default that of A (erratum codomain).
    """
    source = semiring_of(a)
    target = source if semiring is None else semiring
    require_callable(function)
    return tabulate(
        a.rows, a.columns, target, lambda i, j: element(target, function(a.cells[i, j]))
    )


@dataclass(frozen=True, eq=False, repr=False)
class Filtered(Array[V]):
    """The result of `filter`: an array, and in `kept` the (row, column) pairs that passed."""

    kept: KeySet


def filter(a: Array[V], predicate: Callable[[V], object]) -> Filtered[V]:
    """Filter (Definition 2.16): the cells whose values pass, zeros too.

    The rows and columns are those with a survivor, and other cells of that box read 0
    (erratum filter-rectangle).
    """
    semiring = semiring_of(a)
    require_callable(predicate)
    kept = {cell: value for cell, value in a.cells.items() if predicate(value)}
    rows, columns = a.rows & (i for i, _ in kept), a.columns & (j for _, j in kept)
    box = array(kept, rows=rows, columns=columns, semiring=semiring)
    return Filtered(rows, columns, semiring, box.cells, KeySet(kept))


def sort(a: Array[V], *, over: Literal["rows", "columns"]) -> Array[int]:
    """Sort (Definition 2.17): each cell's rank, from 1 for the least.

    Over "columns" (Sort₂) it ranks the cells of each row; over "rows" (Sort₁), of each column.
    Zeros are ranked too (erratum sort-zeros), and ties go by key (erratum sort-ties).
    """
    semiring = semiring_of(a)
    if over == "rows":
        return sort(a.T, over="columns").T
    if over != "columns":
        raise InvalidArgument(f"Sort goes over 'rows' or 'columns', not {over!r}.")
    require_at_most(MOST_PRODUCTS, a.rows.size * a.columns.size**2)

    def comes_no_later(i: Key, x: Key, y: Key) -> bool:
        first, second = a.cells[i, x], a.cells[i, y]
        below, above = semiring.less_equal(first, second), semiring.less_equal(second, first)
        if not (below or above):  # Erratum sort-partial.
            raise NotComparable(f"{semiring} does not rank {first!r} and {second!r} in {i!r}.")
        return canonical(x) <= canonical(y) if below and above else below

    def rank(i: Key, j: Key) -> int:
        return len([x for x in a.columns if comes_no_later(i, x, j)])

    return tabulate(a.rows, a.columns, NATURAL, rank)
