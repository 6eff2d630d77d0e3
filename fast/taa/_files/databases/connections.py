"""The base class for a transaction on a database, and helpers that the three engines share."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from threading import Lock
from typing import Any, ClassVar, NamedTuple, Self

import polars as pl

from taa._base.errors import InvalidArgument
from taa._files.databases.addresses import Address


@dataclass(frozen=True)
class SqlColumn:
    """A column's Polars type, and three SQL expressions for it.

    `read` goes in SELECT and `ordered` in ORDER BY. `compared` goes in WHERE, where it must compare
    as Polars does. It is None if the database cannot promise that.
    """

    dtype: pl.DataType
    read: str
    ordered: str
    compared: str | None = None


class TableName(NamedTuple):
    schema: str
    name: str
    is_visible: bool  # It can be named without its schema.


class SqlDialect:
    """The pieces of SQL that differ between engines. In a template, {0} is an expression."""

    # The function that finds one text in another.
    position: ClassVar[str] = "strpos"
    # The length of {0} as text, in bytes.
    length: ClassVar[str]
    # Whether {0} starts with an ISO date, such as 2020-03-31.
    starts_with_day: ClassVar[str]
    # Words after a table's name that make the engine scan its rows in their stored order.
    stored_order: ClassVar[str] = ""
    # Whether the engine has a type for dates.
    has_dates: ClassVar[bool] = True
    # Whether the engine sorts in this process's memory, so that a large table must be read one
    # range of ids at a time.
    sorts_in_memory: ClassVar[bool] = False

    @staticmethod
    def text(value: str) -> str:
        """A string as an SQL literal."""
        return "'" + value.replace("'", "''") + "'"

    @staticmethod
    def float(value: float) -> str | None:
        """SQL for exactly this float, or None if the engine has no way to write it."""
        return f"CAST('{value!r}' AS DOUBLE PRECISION)"


class Connection(ABC):
    """One transaction, in which every read sees the same snapshot. Closing it rolls back.

    `errors` are the driver's exception types, and `longest_name` limits a table's name in bytes.
    """

    dialect: ClassVar[type[SqlDialect]]
    errors: tuple[type[Exception], ...]
    longest_name: ClassVar[int] = 2**16

    def __init__(self, address: Address) -> None:
        self.address = address
        # Rows are fetched on another thread. The lock makes closing wait for that thread's call.
        self._busy, self._is_closed = Lock(), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._is_closed = True
        with suppress(*self.errors):
            if self._busy.locked():
                self._interrupt()
        with self._busy, suppress(*self.errors):
            self._close()

    @contextmanager
    def explained(self, doing: str = "read from") -> Iterator[None]:
        """Wraps every call of the driver: it takes the lock, and turns errors into ours."""
        with self._busy:
            if self._is_closed:
                raise InvalidArgument(f"The connection to {self.address} is closed.")
            try:
                yield
            except self.errors as error:
                raise InvalidArgument(
                    f"Cannot {doing} {self.address}: {self._cause(error)}"
                ) from None

    def frames(self, sql: str, schema: pl.Schema) -> Iterator[pl.DataFrame]:
        """The result in frames of bounded size. There is at least one."""
        stream, is_first = self._frames(sql, schema), True
        while True:
            with self.explained():
                frame = next(stream, None)
            if frame is None:
                break
            yield frame
            is_first = False
        if is_first:
            yield pl.DataFrame(schema=schema)

    def rows(self, sql: str, **types: Any) -> list[tuple[Any, ...]]:
        """A small result as tuples. `types` gives a name and a Polars type to each column."""
        return [row for frame in self.frames(sql, pl.Schema(types)) for row in frame.rows()]

    def execute(self, sql: str, doing: str = "read from") -> None:
        with self.explained(doing):
            self._execute(sql)

    def tables(self) -> list[TableName]:
        found = self.rows(self._TABLES, schema=pl.String, name=pl.String, is_visible=pl.Boolean)
        return sorted(map(TableName._make, found))

    def schemas(self) -> list[str]:
        return [name for (name,) in self.rows(self._SCHEMAS, name=pl.String)]

    def qualified(self, table: str, schema: str | None) -> str:
        """A table's name as SQL."""
        return ".".join(map(quoted, filter(None, (schema, table))))

    def decimal_column(self, relation: str, name: str) -> SqlColumn:
        """Reads a decimal column as floats, or as integers if floats would round it.

        That is when every value is a whole number that fits in 64 bits and some exceed 2**53, as
        long ids do.
        """
        own = reference(name)
        fits = f"bool_and({own} = trunc({own}) AND {own} BETWEEN {1 - 2**63} AND {2**63 - 1})"
        sql = f"SELECT {fits} AND bool_or(abs({own}) > {2**53}) FROM {relation}"
        [(is_long,)] = self.rows(sql, is_long=pl.Boolean)
        dtype, kind = (pl.Int64(), "BIGINT") if is_long else (pl.Float64(), "DOUBLE PRECISION")
        return SqlColumn(dtype, f"CAST({own} AS {kind})", own, f"CAST({own} AS {kind})")

    def share(self) -> str:
        """A token with which another connection can `join` this snapshot.

        SQLite and DuckDB cannot share a snapshot. Their token holds the sizes and modification
        times of the files, so that `join` can at least detect a change.
        """
        files = (self.address.path, f"{self.address.path}-wal", f"{self.address.path}.wal")
        return repr(list(map(_stamp, files)))

    def join(self, token: str) -> None:
        self.tables()  # The snapshot starts with the first read.
        if self.share() != token:
            raise InvalidArgument(f"{self.address} has changed since it was first read.")

    def require_select(self, query: str) -> None:  # noqa: B027
        """Refuse a query that is not one SELECT. Only a driver that would run it needs this."""

    def bound_memory(self) -> None:  # noqa: B027
        """Limit the memory of an engine that runs in this process and caches what it reads."""

    def keep_stored_order(self) -> None:  # noqa: B027
        """Make every later scan of a table give its rows in the same order."""

    # The queries behind `tables` and `schemas`.
    _TABLES: ClassVar[str]
    _SCHEMAS: ClassVar[str] = "SELECT schema_name FROM information_schema.schemata"

    @abstractmethod
    def names(self, relation: str) -> list[str]:
        """The names of the columns of a table or a subquery, which is called `t`."""

    @abstractmethod
    def columns(self, relation: str, names: Sequence[str]) -> list[SqlColumn]: ...

    @abstractmethod
    def insert(self, table: str, schema: str | None, frame: pl.DataFrame) -> None: ...

    @abstractmethod
    def _frames(self, sql: str, schema: pl.Schema) -> Iterator[pl.DataFrame]: ...

    @abstractmethod
    def _execute(self, sql: str) -> None: ...

    @abstractmethod
    def _interrupt(self) -> None: ...

    @abstractmethod
    def _close(self) -> None: ...

    def _cause(self, error: Exception) -> str:
        """The part of a driver's error that is worth showing to the user."""
        return str(error).partition("\n")[0]


def quoted(name: str) -> str:
    """A name as an SQL identifier."""
    return '"' + name.replace('"', '""') + '"'


def reference(name: str) -> str:
    """A column of the relation as SQL. The relation is always called `t`."""
    return f"t.{quoted(name)}"


def moment_column(own: str, dtype: pl.DataType) -> SqlColumn:
    """A column of dates or timestamps, given by the SQL expression `own`.

    Arrow has no infinite dates, so those are read as the first and last days that Python has.
    """
    zone = " 00:00:00+00" * bool(getattr(dtype, "time_zone", None))
    ends = f"WHEN 'infinity' THEN '9999-12-31{zone}' WHEN '-infinity' THEN '0001-01-01{zone}'"
    return SqlColumn(dtype, f"CASE {own} {ends} ELSE {own} END", own, own)


def time_column(own: str) -> SqlColumn:
    """A column of times of day. Arrow has no 24:00, so that is read as 23:59:59.999999."""
    read = f"CASE {own} WHEN '24:00:00' THEN '23:59:59.999999' ELSE {own} END"
    return SqlColumn(pl.Time(), read, own)


def from_arrow(batch: Any, schema: pl.Schema) -> pl.DataFrame:
    pairs = zip(schema.items(), batch.columns, strict=True)
    return pl.DataFrame([pl.Series(name, cells).cast(dtype) for (name, dtype), cells in pairs])


def driver(module: str) -> Any:
    """Imports a database driver, or says which extra to install."""
    try:
        import_module("pyarrow")
        return import_module(module)
    except ImportError:
        raise ImportError(
            'This database needs the extra "databases". In a clone, run: pip install ".[databases]"'
        ) from None


def _stamp(path: Any) -> tuple[int, int] | None:
    """A file's size and modification time, or None if it is missing or empty.

    A reader may leave an empty write-ahead log behind, which must not count as a change.
    """
    with suppress(OSError):
        status = os.stat(path)
        return (status.st_size, status.st_mtime_ns) if status.st_size else None
    return None
