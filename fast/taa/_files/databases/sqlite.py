"""SQLite through Python's own driver.

The ADBC driver is not used: it takes a column's type from its first cells, and fails if later cells
differ.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from taa._files import rows as batching
from taa._files import source
from taa._files.databases.addresses import Address
from taa._files.databases.connections import Connection, SqlColumn, SqlDialect, reference

_STORAGE = ("integer", "real", "text", "blob")


class _SQLiteDialect(SqlDialect):
    position = "instr"
    length = "length(CAST({0} AS BLOB))"
    starts_with_day = "{0} GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*'"
    stored_order = " NOT INDEXED"
    has_dates = False

    @staticmethod
    def float(value: float) -> str | None:
        """Writes a float as an exact fraction, since SQLite may round a decimal literal wrongly."""
        above, below = value.as_integer_ratio()
        if abs(above) >= 2**53 or below >= 2**63:
            return None
        return str(above) if below == 1 else f"(1.0 * {above} / {below})"


class SQLite(Connection):
    """A transaction on an SQLite file. The driver refuses a string of several statements."""

    dialect, errors = _SQLiteDialect, (sqlite3.Error,)
    _TABLES = """
        SELECT 'main', name, 1 FROM sqlite_master
        WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"""
    _SCHEMAS = "SELECT 'main'"

    def __init__(self, address: Address, *, writes: bool) -> None:
        super().__init__(address)
        assert address.path
        uri = f"{address.path.as_uri()}?mode={'rwc' if writes else 'ro'}"
        with self.explained("open"):
            self._connection = sqlite3.connect(
                uri, uri=True, isolation_level=None, check_same_thread=False
            )
            self._cursor = self._connection.cursor()
            self._execute("BEGIN IMMEDIATE" if writes else "BEGIN")

    def names(self, relation: str) -> list[str]:
        with self.explained():
            found = self._cursor.execute(f"SELECT * FROM {relation} LIMIT 0")
            return [name for name, *_ in found.description]

    def columns(self, relation: str, names: Sequence[str]) -> list[SqlColumn]:
        """Finds each column's type from its cells, since SQLite does not enforce declared types."""
        held = ", ".join(f"group_concat(DISTINCT typeof({reference(name)}))" for name in names)
        with self.explained():
            [found] = self._cursor.execute(f"SELECT {held} FROM {relation}").fetchall()
            is_utf8 = self._cursor.execute("PRAGMA encoding").fetchall() == [("UTF-8",)]
        kinds = ({kind for kind in _STORAGE if kind in (each or "")} for each in found)
        pairs = zip(names, kinds, strict=True)
        columns = {name: _column(name, held, is_utf8=is_utf8) for name, held in pairs}
        for name in self._declared_boolean(relation):
            is_integer = name in columns and columns[name].dtype == pl.Int64
            others = f"SELECT 1 FROM {relation} WHERE {reference(name)} NOT IN (0, 1) LIMIT 1"
            if is_integer and not self.rows(others, found=pl.Int64):
                columns[name] = replace(columns[name], dtype=pl.Boolean())
        return list(columns.values())

    def _declared_boolean(self, relation: str) -> list[str]:
        """The columns that are declared as Booleans.

        SQLite gives the declared types of a query only through a view. The view is temporary, so
        the file is not written to.
        """
        with self.explained():
            self._execute(f'CREATE TEMP VIEW "taa types" AS SELECT * FROM {relation}')
            declared = self._cursor.execute('PRAGMA temp.table_info("taa types")').fetchall()
            self._execute('DROP VIEW temp."taa types"')
        return [name for _, name, kind, *_ in declared if kind.upper().startswith("BOOL")]

    def insert(self, table: str, schema: str | None, frame: pl.DataFrame) -> None:
        sql = f"INSERT INTO {self.qualified(table, schema)} VALUES ({', '.join('?' * frame.width)})"
        with self.explained("write to"):
            self._cursor.executemany(sql, frame.iter_rows())

    def _frames(self, sql: str, schema: pl.Schema) -> Iterator[pl.DataFrame]:
        self._cursor.execute(sql)
        count = 1
        while rows := self._cursor.fetchmany(count):
            pairs = zip(schema.items(), zip(*rows, strict=True), strict=True)
            frame = pl.DataFrame([_series(name, dtype, cells) for (name, dtype), cells in pairs])
            # The next fetch is sized from this one, to fill about an eighth of a batch.
            fitting = count * (source.BATCH_BYTES // 8) // max(int(frame.estimated_size()), 1)
            count = max(1, min(fitting, 32 * count, batching.BATCH_ROWS))
            yield frame

    def _execute(self, sql: str) -> None:
        self._cursor.execute(sql)

    def _interrupt(self) -> None:
        self._connection.interrupt()

    def _close(self) -> None:
        self._cursor.close()
        self._connection.close()


def _column(name: str, kinds: set[str], *, is_utf8: bool) -> SqlColumn:
    own = reference(name)
    if kinds == {"integer"}:
        return SqlColumn(pl.Int64(), own, own, own)
    if kinds in ({"real"}, {"integer", "real"}):
        return SqlColumn(pl.Float64(), f"CAST({own} AS REAL)", own, f"CAST({own} AS REAL)")
    if kinds == {"blob"}:
        return SqlColumn(pl.Binary(), own, own)
    # Without the cast, a column declared DATE would take the constant '2020' for a number.
    compared = f"CAST({own} AS TEXT) COLLATE BINARY" if is_utf8 and kinds == {"text"} else None
    read = f"CASE typeof({own}) WHEN 'blob' THEN CAST({own} AS TEXT) ELSE {own} END"
    return SqlColumn(
        pl.String(), read if "blob" in kinds else own, f"{own} COLLATE BINARY", compared
    )


def _series(name: str, dtype: pl.DataType, cells: Sequence[Any]) -> pl.Series:
    """The cells as a series.

    Numbers in a column of text are turned into text here, since SQLite would keep only 15 digits.
    """
    if dtype == pl.String and not set(map(type, cells)) <= {str, type(None)}:
        cells = [None if cell is None else str(cell) for cell in cells]
    if dtype == pl.Boolean:
        return pl.Series(name, cells, pl.Int64).cast(dtype)
    return pl.Series(name, cells, dtype)
