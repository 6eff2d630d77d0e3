"""Writes frames as new tables, all in one transaction."""

from collections.abc import Iterable, Mapping

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.databases.addresses import Address
from taa._files.databases.connections import Connection, TableName, quoted
from taa._files.databases.engines import connect_to
from taa._files.databases.relations import UNSENDABLE, table_named

SQL_TYPES: dict[object, str] = {
    pl.Int64: "BIGINT",
    pl.Float64: "DOUBLE PRECISION",
    pl.Boolean: "BOOLEAN",
    pl.String: "TEXT",
}


def write_frames(address: Address, frames: Mapping[str, pl.DataFrame], *, replace: bool) -> None:
    with connect_to(address, writes=True) as connection:
        places = _places(connection, frames, replace=replace)
        for (schema, table), frame in zip(places, frames.values(), strict=True):
            columns = (f"{quoted(name)} {SQL_TYPES[kind]}" for name, kind in frame.schema.items())
            name = connection.qualified(table, schema)
            if replace:
                connection.execute(f"DROP TABLE IF EXISTS {name}", "write to")
            connection.execute(f"CREATE TABLE {name} ({', '.join(columns)})", "write to")
            connection.insert(table, schema, frame)
        connection.execute("COMMIT", "write to")


def require_free_names(
    address: Address, names: Iterable[str], *, replace: bool, corpus: str | None
) -> None:
    """Checks, before a long analysis, that its results can be written under these names.

    Even with `replace`, the table that holds the corpus is refused. `corpus` is its name, or "" if
    it is the database's only table, or None if the corpus is not in a table of this database.
    """
    if address.path is None or address.path.exists():
        with connect_to(address) as connection:
            tables = connection.tables()
            own = table_named(corpus, tables) if corpus else None
            own = tables[0] if corpus == "" and len(tables) == 1 else own
            for schema, table in _places(connection, names, replace=replace):
                if own and _is_at(own, schema, table, address):
                    raise InvalidArgument(f"The table {own.name!r} holds the corpus.")


def _places(
    connection: Connection, names: Iterable[str], *, replace: bool
) -> list[tuple[str | None, str]]:
    """The schema and table for each name, checked. "a.b" is split only if a schema "a" exists."""
    schemas, tables, places = connection.schemas(), connection.tables(), []
    for name in names:
        first, _, rest = name.partition(".")
        schema, table = (first, rest) if rest and first in schemas else (None, name)
        if UNSENDABLE.search(table) or len(table.encode()) > connection.longest_name:
            raise InvalidArgument(
                f"{brief(table, 100)} cannot name a table of {connection.address}."
            )
        if not replace and any(_is_at(each, schema, table, connection.address) for each in tables):
            raise InvalidArgument(
                f"{connection.address} has a table {name!r} already. "
                "Choose another name, or pass --replace (replace=True)."
            )
        places.append((schema, table))
    return places


def _is_at(existing: TableName, schema: str | None, table: str, address: Address) -> bool:
    """Whether the existing table is the one that this schema and name refer to."""
    fold = str if address.engine == "postgresql" else str.lower  # The others ignore case.
    in_schema = existing.schema == schema if schema else existing.is_visible
    return in_schema and fold(existing.name) == fold(table)
