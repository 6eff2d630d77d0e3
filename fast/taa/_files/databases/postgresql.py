"""PostgreSQL through ADBC, which streams a result by binary COPY."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Any

import polars as pl

from taa._files import source
from taa._files.databases.addresses import Address
from taa._files.databases.connections import (
    Connection,
    SqlColumn,
    SqlDialect,
    driver,
    from_arrow,
    moment_column,
    reference,
    time_column,
)

CONNECT_SECONDS = 10

_MOMENTS = {"date": pl.Date(), "timestamp": pl.Datetime("us")}
_MOMENTS["timestamptz"] = pl.Datetime("us", "UTC")
# The types that the server compares as Polars does, so a condition on them can be pushed down.
_COMPARED = {"bool": pl.Boolean(), "float8": pl.Float64()}
_COMPARED |= dict.fromkeys(("int2", "int4", "int8"), pl.Int64())
# The types that are read as they are, but whose conditions are left to Polars.
_ONLY_READ = {"float4": pl.Float32(), "bytea": pl.Binary()}
_ONLY_READ |= dict.fromkeys(("_text", "_varchar"), pl.List(pl.String))
_ONLY_READ |= dict.fromkeys(("_int2", "_int4", "_int8"), pl.List(pl.Int64))


class _PostgreSQLDialect(SqlDialect):
    length = "octet_length({0}::text)"
    starts_with_day = "{0} ~ '^[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}'"

    @staticmethod
    def text(value: str) -> str:
        """Writes a text with backslashes as E'...', which means the same under every setting."""
        return "E" * ("\\" in value) + SqlDialect.text(value.replace("\\", "\\\\"))


class PostgreSQL(Connection):
    """A transaction on a PostgreSQL server.

    The driver prepares each statement, so the server refuses a string that holds several.
    """

    dialect, longest_name = _PostgreSQLDialect, 63
    _TABLES = """
        SELECT n.nspname::text, c.relname::text, pg_catalog.pg_table_is_visible(c.oid)
        FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind IN ('r', 'v', 'm', 'f', 'p')
        AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'"""
    _SCHEMAS = "SELECT nspname::text FROM pg_catalog.pg_namespace"

    def __init__(self, address: Address, *, writes: bool) -> None:
        super().__init__(address)
        dbapi = driver("adbc_driver_postgresql.dbapi")
        # An error in the middle of a result comes from Arrow.
        self.errors = dbapi.Error, OSError, driver("pyarrow").ArrowException
        with self.explained("connect to"), ExitStack() as stack:
            connection = stack.enter_context(dbapi.connect(_settings(address), autocommit=True))
            self._cursor = stack.enter_context(connection.cursor())
            self._execute("BEGIN" if writes else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
            self._opened = stack.pop_all()

    def share(self) -> str:
        return str(self.rows("SELECT pg_catalog.pg_export_snapshot()", token=pl.String)[0][0])

    def join(self, token: str) -> None:
        self.execute(f"SET TRANSACTION SNAPSHOT {self.dialect.text(token)}", "share a snapshot of")

    def keep_stored_order(self) -> None:
        for setting in ("synchronize_seqscans", "enable_indexonlyscan"):
            self.execute(f"SET LOCAL {setting} = off")
        self.execute("SET LOCAL max_parallel_workers_per_gather = 0")

    def names(self, relation: str) -> list[str]:
        return list(self._schema(relation).names)

    def columns(self, relation: str, names: Sequence[str]) -> list[SqlColumn]:
        schema = self._schema(relation)
        [(encoding,)] = self.rows("SELECT current_setting('server_encoding')", name=pl.String)
        kinds = (schema.field(name).metadata[b"POSTGRESQL:type"].decode() for name in names)
        return [
            self.decimal_column(relation, name)
            if kind == "numeric"
            else _column(name, kind, is_utf8=encoding == "UTF8")
            for name, kind in zip(names, kinds, strict=True)
        ]

    def insert(self, table: str, schema: str | None, frame: pl.DataFrame) -> None:
        rows = frame.to_arrow(compat_level=pl.CompatLevel.oldest())
        with self.explained("write to"):
            self._cursor.adbc_ingest(table, rows, mode="append", db_schema_name=schema)

    def _schema(self, relation: str) -> Any:
        with self.explained():
            return self._cursor.adbc_execute_schema(f"SELECT * FROM {relation}")

    def _frames(self, sql: str, schema: pl.Schema) -> Iterator[pl.DataFrame]:
        size = {"adbc.postgresql.batch_size_hint_bytes": str(max(source.BATCH_BYTES // 8, 1))}
        self._cursor.adbc_statement.set_options(**size)
        self._cursor.execute(sql)
        for batch in self._cursor.fetch_record_batch():
            yield from_arrow(batch, schema)

    def _execute(self, sql: str) -> None:
        self._cursor.execute(sql)

    def _interrupt(self) -> None:
        self._cursor.adbc_cancel()

    def _close(self) -> None:
        self._opened.close()

    def _cause(self, error: Exception) -> str:
        line = super()._cause(error)
        cause = re.split(r"(?:ERROR|FATAL):  |Failed to connect: |\(\) failed: ", line)[-1]
        return cause.strip() or "the connection was lost"


def _settings(address: Address) -> str:
    """The connection string for libpq, which takes the rest from PG* variables and ~/.pgpass."""
    settings = {"fallback_application_name": "taa"}
    if "PGCONNECT_TIMEOUT" not in os.environ:
        settings["connect_timeout"] = str(CONNECT_SECONDS)
    settings |= address.parameters | address.secrets | {"client_encoding": "UTF8"}
    escaped = {name: re.sub(r"['\\]", r"\\\g<0>", value) for name, value in settings.items()}
    return " ".join(f"{name}='{value}'" for name, value in escaped.items())


def _column(name: str, kind: str, *, is_utf8: bool) -> SqlColumn:
    own = reference(name)
    if kind in _MOMENTS:
        return moment_column(own, _MOMENTS[kind])
    if kind == "time":
        return time_column(own)
    if kind in _COMPARED:
        return SqlColumn(_COMPARED[kind], own, own, own)
    if kind in _ONLY_READ:
        return SqlColumn(_ONLY_READ[kind], own, own)
    read = own if kind in ("text", "varchar") else f"{own}::text"
    by_bytes = f'{read} COLLATE "C"'
    # A UUID sorts as its text does, so it is ordered without a cast, which lets an index be used.
    return SqlColumn(
        pl.String(), read, own if kind == "uuid" else by_bytes, by_bytes if is_utf8 else None
    )
