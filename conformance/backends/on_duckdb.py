"""A backend in SQL: `taa-conformance run conformance/backends/on_duckdb.py`.

A matrix is a relation (i, j, v) of its non-zero cells, and each operation is one query on DuckDB.
Data reaches a query only as a bound parameter.
"""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import duckdb

from taa_conformance import ByPosition, Unsupported

Entries = Sequence[tuple[int, int, Any]]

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


class Relation(NamedTuple):
    entries: Entries
    shape: tuple[int, int]


class Sql(ByPosition):
    semirings = tuple(_PARTS)
    checks_overflow = True

    def query(self, select: str, *numbers: Any, **relations: Sequence[Sequence[Any]]) -> Entries:
        """Runs `select`. The numbers are $1, $2 and so on; each relation goes by its name.

        In `select`, TOTAL(x) stands for the semiring's sum of x, and PRODUCT for a.v ⊙ b.v.
        """
        kind, plus, times = _PARTS[self.semiring]
        select = re.sub(r"TOTAL(\(\w+\))", rf"{plus}\1::{kind}", select).replace("PRODUCT", times)
        tables, parameters = [], list(numbers)
        for name, rows in relations.items():
            columns = {"i": "BIGINT", "j": "BIGINT"} | ({"v": kind} if name in ("a", "b") else {})
            parameters.append(json.dumps([dict(zip(columns, row, strict=True)) for row in rows]))
            structs = f"from_json_strict(${len(parameters)}, '{json.dumps([columns])}')"
            tables.append(
                f"{name} AS NOT MATERIALIZED (SELECT unnest({structs}, recursive := true))"
            )
        try:
            return _database.execute(f"WITH {', '.join(tables)} {select}", parameters).fetchall()
        except (duckdb.OutOfRangeException, duckdb.ConversionException) as error:
            raise OverflowError(str(error)) from None

    def build(self, entries: Entries, shape: tuple[int, int]) -> Relation:
        if any(type(value) is int and not -(2**63) <= value < 2**63 for _, _, value in entries):
            raise Unsupported("a value does not fit in a BIGINT")
        return Relation(self.query("FROM a", a=entries), shape)

    def entries(self, a: Relation) -> Entries:
        return a.entries

    def add(self, a: Relation, b: Relation) -> Relation:
        select = "SELECT i, j, TOTAL(v) FROM (FROM a UNION ALL FROM b) GROUP BY i, j"
        return Relation(self.query(select, a=a.entries, b=b.entries), a.shape)

    def hadamard(self, a: Relation, b: Relation) -> Relation:
        select = "SELECT i, j, PRODUCT FROM a JOIN b USING (i, j)"
        return Relation(self.query(select, a=a.entries, b=b.entries), a.shape)

    def matmul(self, a: Relation, b: Relation) -> Relation:
        select = "SELECT a.i, b.j, TOTAL(PRODUCT) FROM a JOIN b ON a.j = b.i GROUP BY ALL"
        return Relation(self.query(select, a=a.entries, b=b.entries), (a.shape[0], b.shape[1]))

    def kronecker(self, a: Relation, b: Relation) -> Relation:
        select = "SELECT a.i * $1 + b.i, a.j * $2 + b.j, PRODUCT FROM a CROSS JOIN b"
        shape = a.shape[0] * b.shape[0], a.shape[1] * b.shape[1]
        return Relation(self.query(select, *b.shape, a=a.entries, b=b.entries), shape)

    def transpose(self, a: Relation) -> Relation:
        return Relation(self.query("SELECT j, i, v FROM a", a=a.entries), a.shape[::-1])

    def flatten(self, a: Relation) -> Relation:
        height, width = a.shape
        entries = self.query("SELECT 0, i * $1 + j, v FROM a", width, a=a.entries)
        return Relation(entries, (1, height * width))

    def sum(self, a: Relation, axis: int | None) -> Any:
        line = {None: "0::BIGINT", 0: "j", 1: "i"}[axis]
        select = f"SELECT {line} AS line, 0, TOTAL(v) FROM a GROUP BY line"
        sums = {place: total for place, _, total in self.query(select, a=a.entries)}
        if axis is None:
            return sums.get(0, self.zero)
        return [sums.get(place, self.zero) for place in range(a.shape[1 - axis])]

    def sort(self, a: Relation, axis: int) -> Relation:
        line, along = "ij" if axis else "ji"
        select = f"""
            SELECT i, j, row_number() OVER (PARTITION BY {line} ORDER BY coalesce(v, $3), {along})
            FROM range($1) AS r(i) CROSS JOIN range($2) AS c(j) LEFT JOIN a USING (i, j)
        """
        return Relation(self.query(select, *a.shape, self.zero, a=a.entries), a.shape)

    def take(self, a: Relation, rows: list[int], columns: list[int]) -> Relation:
        select = """
            SELECT down.i, across.i, v
            FROM a JOIN down ON down.j = a.i JOIN across ON across.j = a.j
        """
        down, across = list(enumerate(rows)), list(enumerate(columns))
        entries = self.query(select, a=a.entries, down=down, across=across)
        return Relation(entries, (len(rows), len(columns)))

    def pad(self, a: Relation, shape: tuple[int, int]) -> Relation:
        return Relation(a.entries, shape)

    def words(self, text: str) -> Any:
        if "Σ" in text:
            raise Unsupported("a text has a Σ, for whose final form `lower` has no rule")
        return _database.execute(_WORDS, [text]).fetchall()[0][0]


backend = Sql()
