"""An array is two key sets and an engine's matrix."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from labelled.checks import Key, Keys, admit, distinct, key_set, require, require_within

Entries = Sequence[tuple[int, int, Any]]
# Pairs (to, from) of positions. A position that none leads to is left empty.
Moves = Sequence[tuple[int, int]]
Shape = tuple[int, int]

ZERO_AND_ONE: dict[str, tuple[Any, Any]] = {
    "BOOLEAN": (False, True),
    "NATURAL": (0, 1),
    "INTEGER": (0, 1),
    "REAL": (0.0, 1.0),
    "MAX_PLUS": (-math.inf, 0.0),
    "MIN_PLUS": (math.inf, 0.0),
    "MAX_MIN": (-math.inf, math.inf),
    "MAX_TIMES": (0.0, 1.0),
}


class Engine(Protocol):
    """Sparse matrices over one semiring. An absent entry is the semiring's zero."""

    def build(self, entries: Entries, shape: Shape) -> Any: ...
    def entries(self, a: Any) -> Entries: ...
    def add(self, a: Any, b: Any) -> Any: ...
    def hadamard(self, a: Any, b: Any) -> Any: ...
    def matmul(self, a: Any, b: Any) -> Any: ...
    def kronecker(self, a: Any, b: Any, shape_of_b: Shape) -> Any: ...
    def transpose(self, a: Any) -> Any: ...
    def gather(self, a: Any, rows: Moves, columns: Moves, shape: Shape) -> Any: ...
    def flatten(self, a: Any, shape: Shape) -> Any: ...
    def row_sums(self, a: Any) -> Any: ...
    def row_ranks(self, a: Any, shape: Shape) -> Entries: ...


@dataclass(frozen=True)
class Semiring:
    name: str
    engine_class: Any

    @property
    def engine(self) -> Engine:
        engine: Engine = self.engine_class(self.name, ZERO_AND_ONE[self.name][0])
        return engine


class Array:
    kept: Keys

    def __init__(self, semiring: Semiring, rows: Keys, columns: Keys, matrix: Any) -> None:
        self.semiring, self.rows, self.columns, self.matrix = semiring, rows, columns, matrix
        self.shape = len(rows), len(columns)
        self.stored = {(rows[i], columns[j]): v for i, j, v in semiring.engine.entries(matrix)}
        # No infinite zero is ever stored, so outside MAX_MIN only an overflow makes an infinity.
        is_finite = semiring.name == "MAX_MIN" or all(map(math.isfinite, self.stored.values()))
        require(is_finite, "overflow", "a result is past the largest float")

    def __getitem__(self, cell: tuple[Key, Key]) -> Any:
        require(cell[0] in self.rows and cell[1] in self.columns, "unknown_key", f"no cell {cell}")
        return self.stored.get(cell, ZERO_AND_ONE[self.semiring.name][0])


def array(
    cells: Mapping[tuple[Key, Key], Any],
    *,
    rows: Iterable[Key] | None = None,
    columns: Iterable[Key] | None = None,
    semiring: Semiring,
) -> Array:
    are_typed = isinstance(semiring, Semiring) and isinstance(cells, Mapping)
    require(are_typed, "invalid_argument", "expected a mapping of cells and a semiring")
    named_rows, named_columns = distinct(i for i, _ in cells), distinct(j for _, j in cells)
    rows = named_rows if rows is None else key_set(rows)
    columns = named_columns if columns is None else key_set(columns)
    require_within(named_rows, rows)
    require_within(named_columns, columns)
    zero, one = ZERO_AND_ONE[semiring.name]
    entries = [
        (rows.index(row), columns.index(column), value)
        for (row, column), given in cells.items()
        if (value := admit(semiring.name, zero, one, given)) != zero
    ]
    return Array(semiring, rows, columns, semiring.engine.build(entries, (len(rows), len(columns))))


def zeros(rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring) -> Array:
    return array({}, rows=rows, columns=columns, semiring=semiring)


def ones(rows: Iterable[Key], columns: Iterable[Key], *, semiring: Semiring) -> Array:
    rows, columns = key_set(rows), key_set(columns)
    cells = {(row, column): True for row in rows for column in columns}
    return array(cells, rows=rows, columns=columns, semiring=semiring)


def identity(
    rows: Iterable[Key], columns: Iterable[Key], mapping: Any = None, *, semiring: Semiring
) -> Array:
    rows, columns = key_set(rows), key_set(columns)
    if mapping is None:
        mapping = {key: key for key in rows if key in columns}
    elif callable(mapping):
        mapping = {key: mapping(key) for key in rows if mapping(key) is not None}
    require(isinstance(mapping, Mapping), "invalid_argument", "expected a mapping or a function")
    return array(
        dict.fromkeys(mapping.items(), True), rows=rows, columns=columns, semiring=semiring
    )


def constructors(default: Semiring) -> list[Callable[..., Array]]:
    """`array`, `zeros`, `ones` and `identity`, with an engine's NATURAL as their default."""
    functions: list[Callable[..., Array]] = [array, zeros, ones, identity]
    return [partial(function, semiring=default) for function in functions]


def engine_of(*operands: Array) -> Engine:
    are_arrays = operands and all(isinstance(operand, Array) for operand in operands)
    require(are_arrays, "invalid_argument", "expected arrays")
    semirings = {operand.semiring for operand in operands}
    require(len(semirings) == 1, "semiring_mismatch", "the operands' semirings differ")
    return operands[0].semiring.engine


def gather(a: Array, rows: Mapping[Key, Key], columns: Mapping[Key, Key]) -> Array:
    """C(i, j) = A(rows[i], columns[j]), or zero where A has no such key."""

    def moves(sources: Mapping[Key, Key], keys: Keys, old: Keys) -> Moves:
        return [(to, old.index(sources[key])) for to, key in enumerate(keys) if sources[key] in old]

    new_rows, new_columns = key_set(rows), key_set(columns)
    matrix = a.semiring.engine.gather(
        a.matrix,
        moves(rows, new_rows, a.rows),
        moves(columns, new_columns, a.columns),
        (len(new_rows), len(new_columns)),
    )
    return Array(a.semiring, new_rows, new_columns, matrix)
