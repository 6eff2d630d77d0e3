"""Cell-by-cell forms of the operators that take the reference quadratic time or worse.

The reference defines these through products with identities, as the paper does. The oracle uses
the forms below on long operands only, and asks the reference whenever one of them raises. A run of
the suite on the reference compares the two on every such case.
"""

from collections.abc import Callable, Iterable
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

from taa_reference import NATURAL, Array, KeySet, NotComparable, WrongShape
from taa_reference._array import semiring_of, tabulate
from taa_reference._basic import KeyMap
from taa_reference._keyed import bijection
from taa_reference._keys import Key, canonical, halves, require_equal_keys, require_subset
from taa_reference._shaping import only_row

OptionalKeys = Iterable[Key] | None


def reindex(
    a: Array[Any], *, rows: OptionalKeys = None, columns: OptionalKeys = None
) -> Array[Any]:
    rows, columns = a.rows if rows is None else rows, a.columns if columns is None else columns
    return tabulate(rows, columns, a.semiring, lambda i, j: a.cells.get((i, j), a.semiring.zero))


def extract(
    a: Array[Any], *, rows: OptionalKeys = None, columns: OptionalKeys = None
) -> Array[Any]:
    """Law extract-reads-the-same-cells."""
    result = reindex(a, rows=rows, columns=columns)
    require_subset(result.rows, a.rows)
    require_subset(result.columns, a.columns)
    return result


def rename(
    a: Array[Any], *, rows: KeyMap | None = None, columns: KeyMap | None = None
) -> Array[Any]:
    """Law rename-moves-cells."""

    def sources(mapping: KeyMap | None, keys: KeySet) -> dict[Key, Key]:
        images = bijection((lambda key: key) if mapping is None else mapping, keys)
        return {image: key for key, image in images.items()}

    row, column = sources(rows, a.rows), sources(columns, a.columns)
    return tabulate(row, column, a.semiring, lambda i, j: a.cells[row[i], column[j]])


def expand(operator: Callable[..., Any], vector: Array[Any], matrix: Array[Any]) -> Any:
    semiring, row = semiring_of(vector, matrix), only_row(vector)
    require_equal_keys(vector.columns, matrix.columns)
    repeated = tabulate(matrix.rows, vector.columns, semiring, lambda _, j: vector.cells[row, j])
    return operator(repeated, matrix)


def left_shift(a: Array[Any], n: int = 1) -> Array[Any]:
    """Law left-shift-reads-ahead."""
    if type(n) is not int or n < 0 or set(a.columns) != set(range(1, a.columns.size + 1)):
        raise WrongShape("The call is invalid.")

    def value(row: Key, position: Any) -> Any:
        return a.cells.get((row, position + n), a.semiring.zero)

    return tabulate(a.rows, a.columns, a.semiring, value)


def union(a: Array[Any], b: Array[Any]) -> Array[Any]:
    """Law union-multiplies-at-each-position."""
    semiring = semiring_of(a, b)
    require_equal_keys(a.columns, b.columns)
    a_rows, b_rows = [halves(row) for row in a.rows], [halves(row) for row in b.rows]

    def value(row: Any, i: Key) -> Any:
        d, (s, t) = row
        return semiring.multiply(a.cells[(d, s), i], b.cells[(d, t), i])

    rows = [(d, (s, t)) for d, s in a_rows for e, t in b_rows if d == e]
    return tabulate(rows, a.columns, semiring, value)


def sort(a: Array[Any], *, over: str) -> Array[int]:
    if over == "rows":
        return sort(a.T, over="columns").T
    if over != "columns":
        raise WrongShape("The call is invalid.")
    at_most, keys = a.semiring.less_equal, sorted(a.columns, key=canonical)
    by_value = cmp_to_key(lambda x, y: at_most(y, x) - at_most(x, y))
    ranks: dict[tuple[Key, Key], int] = {}
    for i in a.rows:
        line = sorted(((i, j) for j in keys), key=lambda at: by_value(a.cells[at]))
        # The order is transitive, so it ranks the whole line if it ranks all neighbours.
        if not all(at_most(a.cells[x], a.cells[y]) for x, y in pairwise(line)):
            raise NotComparable("The call is invalid.")
        ranks |= {at: rank for rank, at in enumerate(line, start=1)}
    return tabulate(a.rows, a.columns, NATURAL, lambda i, j: ranks[i, j])


POINTWISE: dict[str, Callable[..., Any]] = {
    "extract": extract,
    "reindex": reindex,
    "rename": rename,
    "expand": expand,
    "left_shift": left_shift,
    "union": union,
    "sort": sort,
}
