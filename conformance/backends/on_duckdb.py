"""A backend in SQL: `taa-conformance run conformance/backends/on_duckdb.py`.

A matrix is a relation (i, j, v) of its non-zero cells, and each operation is one query on DuckDB.
Data reaches a query only as a bound parameter.
"""

import json
from collections.abc import Sequence
from typing import Any

import duckdb
from labelled import arrays
from labelled.arrays import Entries, Moves, Shape
from labelled.checks import AlgebraError, Key, canonical, require
from labelled.operators import *  # noqa: F403

INTEGER_BITS = 64

# The type, the aggregate ⊕ and the expression a.v ⊙ b.v of each semiring.
_PARTS = {
    "BOOLEAN": ("BOOLEAN", "bool_or", "a.v AND b.v"),
    "NATURAL": ("BIGINT", "sum", "a.v * b.v"),
    "INTEGER": ("BIGINT", "sum", "a.v * b.v"),
    "REAL": ("DOUBLE", "sum", "a.v * b.v"),
    "MAX_PLUS": ("DOUBLE", "max", "a.v + b.v"),
    "MIN_PLUS": ("DOUBLE", "min", "a.v + b.v"),
    "MAX_MIN": ("DOUBLE", "max", "least(a.v, b.v)"),
    "MAX_TIMES": ("DOUBLE", "max", "a.v * b.v"),
}

_WORDS = r"""
    SELECT regexp_replace($1, '[\x{AD}\x{200C}\x{200D}]', '', 'g')
        .nfc_normalize()
        .replace('İ', 'I')
        .regexp_extract_all('[\pL\pN][\pL\pM\pN]*')
        .list_transform(lambda word: lower(word))
"""

_database = duckdb.connect(config={"threads": 1})
# On relations of a few rows, planning would take longer than the query.
_database.execute("PRAGMA disable_optimizer")


class Sql:
    def __init__(self, name: str, zero: Any) -> None:
        self.type, self.plus, self.times = _PARTS[name]
        self.zero = zero

    def query(self, select: str, *numbers: Any, **relations: Sequence[Sequence[Any]]) -> Entries:
        """Runs `select`. The numbers are $1, $2 and so on; each relation goes by its name."""
        tables, parameters = [], list(numbers)
        for name, rows in relations.items():
            columns = {"i": "BIGINT", "j": "BIGINT"} | ({"v": self.type} if len(name) == 1 else {})
            parameters.append(json.dumps([dict(zip(columns, row, strict=True)) for row in rows]))
            structs = f"from_json_strict(${len(parameters)}, '{json.dumps([columns])}')"
            tables.append(
                f"{name} AS NOT MATERIALIZED (SELECT unnest({structs}, recursive := true))"
            )
        try:
            return _database.execute(f"WITH {', '.join(tables)} {select}", parameters).fetchall()
        except (duckdb.OutOfRangeException, duckdb.ConversionException) as error:
            raise AlgebraError("overflow", str(error)) from None

    def total(self, term: str) -> str:
        return f"{self.plus}({term})::{self.type}"

    def build(self, entries: Entries, shape: Shape) -> Entries:
        return entries

    def entries(self, a: Entries) -> Entries:
        return a

    def add(self, a: Entries, b: Entries) -> Entries:
        select = f"SELECT i, j, {self.total('v')} FROM (FROM a UNION ALL FROM b) GROUP BY i, j"
        return self.query(select, a=a, b=b)

    def hadamard(self, a: Entries, b: Entries) -> Entries:
        return self.query(f"SELECT i, j, {self.times} FROM a JOIN b USING (i, j)", a=a, b=b)

    def matmul(self, a: Entries, b: Entries) -> Entries:
        select = (
            f"SELECT a.i, b.j, {self.total(self.times)} FROM a JOIN b ON a.j = b.i GROUP BY ALL"
        )
        return self.query(select, a=a, b=b)

    def kronecker(self, a: Entries, b: Entries, shape_of_b: Shape) -> Entries:
        select = f"SELECT a.i * $1 + b.i, a.j * $2 + b.j, {self.times} FROM a CROSS JOIN b"
        return self.query(select, *shape_of_b, a=a, b=b)

    def transpose(self, a: Entries) -> Entries:
        return self.query("SELECT j, i, v FROM a", a=a)

    def gather(self, a: Entries, rows: Moves, columns: Moves, shape: Shape) -> Entries:
        select = """
            SELECT down.i, across.i, v
            FROM a JOIN down ON down.j = a.i JOIN across ON across.j = a.j
        """
        return self.query(select, a=a, down=rows, across=columns)

    def flatten(self, a: Entries, shape: Shape) -> Entries:
        return self.query("SELECT 0, i * $1 + j, v FROM a", shape[1], a=a)

    def row_sums(self, a: Entries) -> Entries:
        return self.query(f"SELECT i, 0, {self.total('v')} FROM a GROUP BY i", a=a)

    def row_ranks(self, a: Entries, shape: Shape) -> Entries:
        select = """
            SELECT i, j, row_number() OVER (PARTITION BY i ORDER BY coalesce(v, $3), j)
            FROM range($1) AS r(i) CROSS JOIN range($2) AS c(j) LEFT JOIN a USING (i, j)
        """
        return self.query(select, *shape, self.zero, a=a)


BOOLEAN, NATURAL, INTEGER, REAL, MAX_PLUS, MIN_PLUS, MAX_MIN, MAX_TIMES = (
    arrays.Semiring(name, Sql) for name in _PARTS
)
array, zeros, ones, identity = arrays.constructors(NATURAL)


def tokenize(document: Key, text: str, *, semiring: arrays.Semiring = NATURAL) -> arrays.Array:
    canonical(document)
    require(isinstance(text, str), "invalid_argument", "expected a text")
    [(words,)] = _database.execute(_WORDS, [text]).fetchall()
    cells = {((document, word), i): True for i, word in enumerate(words, start=1)}
    return arrays.array(cells, semiring=semiring)
