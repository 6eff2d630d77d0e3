"""The operators that join, spread, flatten and sum arrays (Definitions 2.18 to 2.20 and 2.23)."""

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Literal

from taa_reference._arguments import require_callable
from taa_reference._array import Array, array, semiring_of, tabulate
from taa_reference._basic import kronecker, ones
from taa_reference._errors import InvalidArgument, Overlap, WrongShape
from taa_reference._keyed import reindex, rename
from taa_reference._keys import UNIT, Key, distinct, halves, product, require_equal_keys, some
from taa_reference._semiring import V, total


def merge(*arrays: Array[V]) -> Array[V]:
    """Merge (Definition 2.18): each operand's cells, and 0 in the rest of the common box.

    It takes any number of operands, no two of which share a cell (erratum merge-association).
    """
    if not arrays:
        raise InvalidArgument("Merge needs at least one array.")
    semiring = semiring_of(*arrays)
    for a, b in combinations(arrays, 2):
        if shared := [cell for cell in a.cells if cell in b.cells]:
            raise Overlap(f"Two operands of Merge both hold {some(shared)}.")
    rows = distinct(i for a in arrays for i in a.rows)
    columns = distinct(j for a in arrays for j in a.columns)
    cells = {cell: value for a in arrays for cell, value in a.cells.items()}
    return array(cells, rows=rows, columns=columns, semiring=semiring)


def expand(
    operator: Callable[[Array[V], Array[V]], Array[V]], vector: Array[V], matrix: Array[V]
) -> Array[V]:
    """Expand (Definition 2.19): ρ(V ⊛ 𝟙) OP M, the vector repeated for each row of the matrix.

    The vector has one row, and is the left operand (erratum expand-order).
    """
    require_callable(operator)
    semiring = semiring_of(vector, matrix)
    only_row(vector)
    require_equal_keys(vector.columns, matrix.columns)
    repeated = kronecker(vector, ones(matrix.rows, [UNIT], semiring=semiring))
    renamed = rename(repeated, rows=lambda row: row[1], columns=lambda column: column[0])
    return operator(renamed, matrix)


def flatten(a: Array[V]) -> Array[V]:
    """Flatten (Definition 2.20): C(1, (i, j)) = A(i, j)."""
    semiring = semiring_of(a)
    pairs = product(a.rows, a.columns)
    return tabulate([UNIT], pairs, semiring, lambda _, pair: a.cells[halves(pair)])


def unflatten(
    a: Array[V], *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array[V]:
    """The inverse of Flatten, which the paper lacks: C(i, j) = A(1, (i, j)), or 0 if absent.

    Given `rows` or `columns`, it then reindexes.
    """
    semiring = semiring_of(a)
    row = only_row(a)
    cells = {halves(pair): a.cells[row, pair] for pair in a.columns}
    return reindex(array(cells, semiring=semiring), rows=rows, columns=columns)


def sum(a: Array[V], *, over: Literal["rows", "columns", "both"]) -> Array[V]:
    """Sum (Definition 2.23) over "rows" (Sum₁), "columns" (Sum₂) or "both" (Sum₀).

    Sum₁(1, j) = ⊕ᵢ A(i, j); Sum₂(i, 1) = ⊕ⱼ A(i, j); Sum₀ is the grand total (erratum sum-zero).
    """
    s = semiring_of(a)
    if over == "rows":
        return tabulate(
            [UNIT], a.columns, s, lambda _, j: total(s, (a.cells[i, j] for i in a.rows))
        )
    if over == "columns":
        return tabulate(
            a.rows, [UNIT], s, lambda i, _: total(s, (a.cells[i, j] for j in a.columns))
        )
    if over == "both":
        return tabulate([UNIT], [UNIT], s, lambda i, j: total(s, a.cells.values()))
    raise InvalidArgument(f"Sum goes over 'rows', 'columns' or 'both', not {over!r}.")


def only_row(vector: Array[V]) -> Key:
    if vector.rows.size != 1:
        raise WrongShape(f"Expected a vector, with one row; found {vector.rows.size} rows.")
    (row,) = vector.rows
    return row
