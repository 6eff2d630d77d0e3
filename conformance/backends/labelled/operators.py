"""The operators on arrays: each checks its keys, and has the engine do the rest."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import reduce
from itertools import combinations, product
from typing import Any

from labelled.arrays import Array, Semiring, array, engine_of, gather
from labelled.checks import (
    Key,
    Keys,
    distinct,
    key_set,
    require,
    require_equal,
    require_pairs,
    require_within,
)

__all__ = [
    "UNIT", "add", "apply", "expand", "extract", "filter", "flatten", "hadamard", "kronecker",
    "left_shift", "matmul", "merge", "reindex", "rename", "sort", "sum", "transpose", "unflatten",
    "union",
]  # fmt: skip

UNIT = ()
Axis = Iterable[Key] | None


def _same(keys: Iterable[Key]) -> dict[Key, Key]:
    return {key: key for key in keys}


def _elementwise(operation: Callable[[Any, Any], Any], a: Array, b: Array) -> Array:
    require_equal(a.rows, b.rows)
    require_equal(a.columns, b.columns)
    return Array(a.semiring, a.rows, a.columns, operation(a.matrix, b.matrix))


def add(a: Array, b: Array) -> Array:
    return _elementwise(engine_of(a, b).add, a, b)


def hadamard(a: Array, b: Array) -> Array:
    return _elementwise(engine_of(a, b).hadamard, a, b)


def matmul(a: Array, b: Array) -> Array:
    engine = engine_of(a, b)
    require_equal(a.columns, b.rows)
    return Array(a.semiring, a.rows, b.columns, engine.matmul(a.matrix, b.matrix))


def kronecker(a: Array, b: Array) -> Array:
    matrix = engine_of(a, b).kronecker(a.matrix, b.matrix, b.shape)
    rows, columns = tuple(product(a.rows, b.rows)), tuple(product(a.columns, b.columns))
    return Array(a.semiring, rows, columns, matrix)


def transpose(a: Array) -> Array:
    matrix = engine_of(a).transpose(a.matrix)
    return Array(a.semiring, a.columns, a.rows, matrix)


def reindex(a: Array, *, rows: Axis = None, columns: Axis = None) -> Array:
    engine_of(a)
    rows = a.rows if rows is None else key_set(rows)
    columns = a.columns if columns is None else key_set(columns)
    return gather(a, _same(rows), _same(columns))


def extract(a: Array, *, rows: Axis = None, columns: Axis = None) -> Array:
    result = reindex(a, rows=rows, columns=columns)
    require_within(result.rows, a.rows)
    require_within(result.columns, a.columns)
    return result


def rename(a: Array, *, rows: Any = None, columns: Any = None) -> Array:
    def inverse(mapping: Any, keys: Keys) -> dict[Key, Key]:
        if mapping is None:
            return _same(keys)
        if isinstance(mapping, Mapping):
            require(set(keys) <= set(mapping), "not_a_bijection", "a key has no image")
            mapping = mapping.__getitem__
        require(callable(mapping), "invalid_argument", "expected a mapping or a function")
        images = [mapping(key) for key in keys]
        require(len(distinct(images)) == len(keys), "not_a_bijection", "two keys have one image")
        return dict(zip(images, keys, strict=True))

    engine_of(a)
    return gather(a, inverse(rows, a.rows), inverse(columns, a.columns))


def _images(a: Array, function: Callable[[Any], Any]) -> dict[tuple[Key, Key], Any]:
    engine_of(a)
    require(callable(function), "invalid_argument", "expected a function")
    return {cell: function(a[cell]) for cell in product(a.rows, a.columns)}


def apply(a: Array, function: Callable[[Any], Any], *, semiring: Semiring | None = None) -> Array:
    cells = _images(a, function)
    return array(cells, rows=a.rows, columns=a.columns, semiring=semiring or a.semiring)


def filter(a: Array, predicate: Callable[[Any], Any]) -> Array:
    kept = {cell: a[cell] for cell, passes in _images(a, predicate).items() if passes}
    result = array(kept, semiring=a.semiring)
    result.kept = tuple(kept)
    return result


def sort(a: Array, *, over: str) -> Array:
    engine = engine_of(a)
    if over == "rows":
        return transpose(sort(transpose(a), over="columns"))
    require(over == "columns", "invalid_argument", f"cannot sort over {over!r}")
    natural = replace(a.semiring, name="NATURAL")
    ranks = natural.engine.build(engine.row_ranks(a.matrix, a.shape), a.shape)
    return Array(natural, a.rows, a.columns, ranks)


def merge(*arrays: Array) -> Array:
    engine_of(*arrays)
    for a, b in combinations(arrays, 2):
        overlap = set(a.rows) & set(b.rows) and set(a.columns) & set(b.columns)
        require(not overlap, "overlap", "two operands share a cell")
    rows = distinct(key for a in arrays for key in a.rows)
    columns = distinct(key for a in arrays for key in a.columns)
    return reduce(add, (reindex(a, rows=rows, columns=columns) for a in arrays))


def expand(operator: Callable[[Array, Array], Array], vector: Array, matrix: Array) -> Array:
    engine_of(vector, matrix)
    require(callable(operator), "invalid_argument", "expected a function of two arrays")
    require(len(vector.rows) == 1, "wrong_shape", "a vector has one row")
    require_equal(vector.columns, matrix.columns)
    repeated = gather(vector, dict.fromkeys(matrix.rows, vector.rows[0]), _same(matrix.columns))
    return operator(repeated, matrix)


def flatten(a: Array) -> Array:
    matrix = engine_of(a).flatten(a.matrix, a.shape)
    return Array(a.semiring, (UNIT,), tuple(product(a.rows, a.columns)), matrix)


def unflatten(a: Array, *, rows: Axis = None, columns: Axis = None) -> Array:
    engine_of(a)
    require(len(a.rows) == 1, "wrong_shape", "a flat array has one row")
    require_pairs(a.columns)
    cells = {pair: a[a.rows[0], pair] for pair in a.columns}
    return reindex(array(cells, semiring=a.semiring), rows=rows, columns=columns)


def left_shift(a: Array, n: int = 1) -> Array:
    engine_of(a)
    require(type(n) is int and n >= 0, "invalid_argument", f"cannot shift by {n!r}")
    positions = tuple(range(1, len(a.columns) + 1))
    require(a.columns == positions, "wrong_shape", "the columns are not positions")
    return gather(a, _same(a.rows), {i: i + n for i in positions})


def union(a: Array, b: Array) -> Array:
    engine_of(a, b)
    require_equal(a.columns, b.columns)
    require_pairs(a.rows + b.rows)
    rows = [(d, (s, t)) for d, s in a.rows for e, t in b.rows if d == e]
    left = gather(a, {(d, (s, t)): (d, s) for d, (s, t) in rows}, _same(a.columns))
    right = gather(b, {(d, (s, t)): (d, t) for d, (s, t) in rows}, _same(a.columns))
    return hadamard(left, right)


def sum(a: Array, *, over: str) -> Array:
    engine = engine_of(a)
    if over == "rows":
        return transpose(sum(transpose(a), over="columns"))
    if over == "both":
        return sum(sum(a, over="columns"), over="rows")
    require(over == "columns", "invalid_argument", f"cannot sum over {over!r}")
    return Array(a.semiring, a.rows, (UNIT,), engine.row_sums(a.matrix))
