"""DuckDB through its own driver."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from taa._base.errors import InvalidArgument
from taa._files import rows as batching
from taa._files.databases.addresses import Address
from taa._files.databases.connections import (
    Connection,
    SqlColumn,
    SqlDialect,
    driver,
    from_arrow,
    moment_column,
    quoted,
    reference,
    time_column,
)

# DuckDB runs in our process, and would otherwise keep all that it has read.
MEMORY_LIMIT = "512MB"

_MOMENTS = {"DATE": pl.Date(), "TIMESTAMP": pl.Datetime("us")}
_MOMENTS["TIMESTAMP WITH TIME ZONE"] = pl.Datetime("us", "UTC")
_INTEGERS = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER")
# The types that DuckDB compares as Polars does, so that a condition on them can be pushed down.
_COMPARED = {"BOOLEAN": pl.Boolean(), "DOUBLE": pl.Float64()} | dict.fromkeys(_INTEGERS, pl.Int64())
# The types that are read as they are, but whose conditions are left to Polars.
_ONLY_READ = {"FLOAT": pl.Float32(), "BLOB": pl.Binary()}
_ONLY_READ |= {"UBIGINT": pl.UInt64(), "HUGEINT": pl.Int128(), "VARCHAR[]": pl.List(pl.String)}
_ONLY_READ |= {f"{kind}[]": pl.List(pl.Int64) for kind in _INTEGERS}


class _DuckDBDialect(SqlDialect):
    sorts_in_memory = True
    length = "strlen({0}::VARCHAR)"
    starts_with_day = "regexp_matches({0}, '^[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}')"


class DuckDB(Connection):
    dialect = _DuckDBDialect
    _TABLES = """
        SELECT table_schema, table_name, table_schema = current_schema()
        FROM information_schema.tables WHERE table_catalog = current_database()"""

    def __init__(self, address: Address, *, writes: bool, reaches_files: bool) -> None:
        """Opens the file. With `reaches_files`, DuckDB may also open other files.

        A view may need that. A user's query is denied it, since some SQL functions write files.
        """
        super().__init__(address)
        self._duckdb = driver("duckdb")
        self.errors = self._duckdb.Error, OSError, driver("pyarrow").ArrowException
        ours = {"autoinstall_known_extensions": False}
        closed = ours | {"enable_external_access": False}
        # DuckDB refuses to open a file that this process has open with other settings. So the
        # settings that we want are tried first, and then those that another connection may have.
        ways = [(True, each) for each in ((ours, closed) if reaches_files else (closed, ours))]
        with self.explained("open"):
            self._connection = self._first_of([*ways, (True, {})] * (not writes) + [(False, {})])
            self._execute("BEGIN" if writes else "BEGIN TRANSACTION READ ONLY")

    def _first_of(self, ways: list[tuple[bool, dict[str, Any]]]) -> Any:
        """Connects with the first pair (read_only, config) that DuckDB accepts."""
        (read_only, config), *others = ways
        self._has_our_settings = bool(config)
        try:
            return self._duckdb.connect(str(self.address.path), read_only=read_only, config=config)
        except self._duckdb.ConnectionException:
            if not others:
                raise
            return self._first_of(others)

    def bound_memory(self) -> None:
        if self._has_our_settings:
            self.execute(f"SET memory_limit = '{MEMORY_LIMIT}'")

    def require_select(self, query: str) -> None:
        """Checks the query on its own, since the driver runs every statement in a string.

        A query that parses as one SELECT cannot escape from the parentheses that we put around it.
        """
        with self.explained():
            kinds = [each.type for each in self._connection.extract_statements(query)]
        if kinds != [self._duckdb.StatementType.SELECT]:
            raise InvalidArgument("The query must be one SELECT, since reading changes nothing.")

    def names(self, relation: str) -> list[str]:
        return list(self._kinds(relation))

    def columns(self, relation: str, names: Sequence[str]) -> list[SqlColumn]:
        kinds = self._kinds(relation)
        return [
            self.decimal_column(relation, name)
            if kinds[name].startswith("DECIMAL") and kinds[name].endswith(")")
            else _column(name, kinds[name])
            for name in names
        ]

    def qualified(self, table: str, schema: str | None) -> str:
        """Names the catalogue too, since a schema with the same name as the file is ambiguous."""
        [(catalog, usual)] = self.rows(
            "SELECT current_database(), current_schema()", catalog=pl.String, usual=pl.String
        )
        return ".".join(map(quoted, (catalog, schema or usual, table)))

    def insert(self, table: str, schema: str | None, frame: pl.DataFrame) -> None:
        name = self.qualified(table, schema)
        with self.explained("write to"):
            self._connection.register("taa rows", frame.to_arrow())
            self._execute(f'INSERT INTO {name} SELECT * FROM "taa rows"')
            self._connection.unregister("taa rows")

    def _kinds(self, relation: str) -> dict[str, str]:
        """The name of each column's DuckDB type."""
        with self.explained():
            result = self._connection.sql(f"SELECT * FROM {relation}")
            return dict(zip(result.columns, map(str, result.types), strict=True))

    def _frames(self, sql: str, schema: pl.Schema) -> Iterator[pl.DataFrame]:
        for batch in self._connection.sql(sql).to_arrow_reader(max(batching.BATCH_ROWS // 10, 1)):
            yield from_arrow(batch, schema)

    def _execute(self, sql: str) -> None:
        self._connection.execute(sql)

    def _interrupt(self) -> None:
        self._connection.interrupt()

    def _close(self) -> None:
        self._connection.close()


def _column(name: str, kind: str) -> SqlColumn:
    own = reference(name)
    if kind in _MOMENTS:
        return moment_column(own, _MOMENTS[kind])
    if kind in ("TIMESTAMP_S", "TIMESTAMP_MS"):
        return moment_column(f"{own}::TIMESTAMP", pl.Datetime("us"))
    # Nanoseconds are cut off by arithmetic. A cast would round, and might reach the next day.
    if kind == "TIMESTAMP_NS":
        cut = f"make_timestamp((epoch_ns({own}) - (epoch_ns({own}) % 1000 + 1000) % 1000) // 1000)"
        moment = f"(CASE WHEN isinf({own}) THEN {own}::TIMESTAMP ELSE {cut} END)"
        return moment_column(moment, pl.Datetime("us"))
    if kind == "TIME":
        return time_column(own)
    if kind in _COMPARED:
        return SqlColumn(_COMPARED[kind], own, own, own)
    if kind in _ONLY_READ:
        return SqlColumn(_ONLY_READ[kind], own, own)
    read = own if kind == "VARCHAR" else f"{own}::VARCHAR"
    by_bytes = f'({read} COLLATE "binary")'
    return SqlColumn(pl.String(), read, by_bytes, by_bytes)
