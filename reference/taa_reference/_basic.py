"""The basic operations (Definitions 2.4 to 2.9)."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from taa_reference._arguments import MOST_PRODUCTS, require_at_most, require_callable
from taa_reference._array import Array, semiring_of, tabulate
from taa_reference._built_in import NATURAL
from taa_reference._keys import (
    Key,
    KeySet,
    as_key,
    halves,
    product,
    require_equal_keys,
    require_subset,
)
from taa_reference._semiring import Semiring, V, indicator, total

KeyMap: TypeAlias = Mapping[Any, Any] | Callable[[Any], Any]


def add(a: Array[V], b: Array[V]) -> Array[V]:
    """Addition (Definition 2.4): C(i, j) = A(i, j) ⊕ B(i, j)."""
    return cell_by_cell(semiring_of(a, b).add, a, b)


def zeros(
    rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring[Any] = NATURAL
) -> Array[Any]:
    """𝟘, the identity of addition (Definition 2.4)."""
    return tabulate(rows, columns, semiring, lambda i, j: semiring.zero)


def hadamard(a: Array[V], b: Array[V]) -> Array[V]:
    """The Hadamard product (Definition 2.5): C(i, j) = A(i, j) ⊙ B(i, j)."""
    return cell_by_cell(semiring_of(a, b).multiply, a, b)


def ones(
    rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring[Any] = NATURAL
) -> Array[Any]:
    """𝟙, the identity of the Hadamard product (Definition 2.5)."""
    return tabulate(rows, columns, semiring, lambda i, j: semiring.one)


def matmul(a: Array[V], b: Array[V]) -> Array[V]:
    """Array multiplication (Definition 2.6): C(i, k) = ⊕ⱼ A(i, j) ⊙ B(j, k)."""
    semiring = semiring_of(a, b)
    require_equal_keys(a.columns, b.rows)
    require_at_most(MOST_PRODUCTS, a.rows.size * a.columns.size * b.columns.size)
    row = {i: [a.cells[i, j] for j in a.columns] for i in a.rows}
    column = {k: [b.cells[j, k] for j in a.columns] for k in b.columns}

    def value(i: Key, k: Key) -> V:
        return total(semiring, map(semiring.multiply, row[i], column[k]))

    return tabulate(a.rows, b.columns, semiring, value)


def identity(
    rows: Iterable[Key],
    columns: Iterable[Key],
    mapping: KeyMap | None = None,
    *,
    semiring: Semiring[Any] = NATURAL,
) -> Array[Any]:
    """The array identity (Definition 2.7): 𝔼(i, j) = 1 if j = f(i), else 0.

    The partial function f is a mapping, or a callable that returns None where it is undefined.
    It defaults to f(i) = i on the keys that both sets hold (erratum identity-domain).
    """
    rows, columns = KeySet(rows), KeySet(columns)
    f = {i: i for i in rows & columns} if mapping is None else partial_function(mapping, rows)
    require_subset(f.keys(), rows)
    require_subset(f.values(), columns)
    return tabulate(rows, columns, semiring, lambda i, j: indicator(semiring, j == f.get(i)))


def kronecker(a: Array[V], b: Array[V]) -> Array[V]:
    """The Kronecker product (Definition 2.8): C((i, k), (j, l)) = A(i, j) ⊙ B(k, l)."""
    semiring = semiring_of(a, b)

    def value(row: Key, column: Key) -> V:
        (a_row, b_row), (a_column, b_column) = halves(row), halves(column)
        return semiring.multiply(a.cells[a_row, a_column], b.cells[b_row, b_column])

    return tabulate(product(a.rows, b.rows), product(a.columns, b.columns), semiring, value)


def transpose(a: Array[V]) -> Array[V]:
    """The transpose (Definition 2.9): Aᵀ(j, i) = A(i, j)."""
    semiring = semiring_of(a)
    return tabulate(a.columns, a.rows, semiring, lambda j, i: a.cells[i, j])


def cell_by_cell(operation: Callable[[V, V], V], a: Array[V], b: Array[V]) -> Array[V]:
    require_equal_keys(a.rows, b.rows)
    require_equal_keys(a.columns, b.columns)
    return tabulate(
        a.rows, a.columns, a.semiring, lambda i, j: operation(a.cells[i, j], b.cells[i, j])
    )


def partial_function(mapping: KeyMap, keys: KeySet) -> dict[Key, Key]:
    if isinstance(mapping, Mapping):
        return {as_key(key): as_key(image) for key, image in mapping.items()}
    require_callable(mapping)
    return {key: as_key(image) for key in keys if (image := mapping(key)) is not None}
