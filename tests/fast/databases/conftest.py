import sqlite3
from contextlib import closing

import duckdb
import polars as pl
import pytest

from taa._files.databases.connections import Connection

TYPES = {
    pl.Int64: "BIGINT",
    pl.Float64: "DOUBLE PRECISION",
    pl.Boolean: "BOOLEAN",
    pl.String: "TEXT",
    pl.Date: "DATE",
    pl.Datetime("us"): "TIMESTAMP",
    pl.Datetime("us", "UTC"): "TIMESTAMPTZ",
}


class Database:
    """An empty database, filled through its own driver and not through ours."""

    def __init__(self, engine, folder, server):
        self.engine, self.server = engine, server
        self.name, self.path = "news", folder / f"news.{engine}"
        self.url = server.url(self.name) if server else f"{engine}:///{self.path}"
        if server:
            # Emptying one database is quicker than making another.
            found = self.run("SELECT nspname::text FROM pg_namespace WHERE nspname !~ '^(pg_|inf)'")
            schemas = ", ".join(f'"{name}"' for (name,) in found)
            fresh = "CREATE SCHEMA public", "GRANT USAGE ON SCHEMA public TO PUBLIC"
            self.run(f"DROP SCHEMA {schemas} CASCADE", *fresh)

    def connect(self):
        if self.server:
            return self.server.connect(self.name)
        if self.engine == "duckdb":
            return duckdb.connect(self.path)
        return sqlite3.connect(self.path, isolation_level=None)

    def run(self, *statements):
        """The rows of the last statement."""
        with closing(self.connect()) as connection, closing(connection.cursor()) as cursor:
            for statement in statements:
                cursor.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def load(self, frame, table="articles", types=None):
        names = ('"' + name.replace('"', '""') + '"' for name in frame.columns)
        kinds = ((types or {}).get(name, TYPES[dtype]) for name, dtype in frame.schema.items())
        self.run(f"CREATE TABLE {table} ({', '.join(map('{} {}'.format, names, kinds))})")
        with closing(self.connect()) as connection, closing(connection.cursor()) as cursor:
            if self.engine == "sqlite":
                cursor.execute("BEGIN")
                marks = ", ".join("?" * frame.width)
                cursor.executemany(f"INSERT INTO {table} VALUES ({marks})", frame.rows())
                cursor.execute("COMMIT")
            elif self.engine == "duckdb":
                cursor.register("given", frame.to_arrow())
                cursor.execute(f"INSERT INTO {table} SELECT * FROM given")
            else:
                cursor.adbc_ingest("given", frame.to_arrow(), temporary=True)
                cursor.execute(f"INSERT INTO {table} SELECT * FROM given")
        return self


@pytest.fixture(scope="session")
def news_server(postgres):
    with postgres.connect() as connection, connection.cursor() as cursor:
        cursor.execute("CREATE DATABASE news")
    return postgres


@pytest.fixture(params=["sqlite", "duckdb", "postgresql"])
def database(request, tmp_path):
    server = request.getfixturevalue("news_server") if request.param == "postgresql" else None
    return Database(request.param, tmp_path, server)


@pytest.fixture
def sent(monkeypatch):
    """Each statement that gave rows, with their number."""
    log, frames = [], Connection.frames

    def logged(self, sql, schema):
        log.append(entry := [sql, 0])
        for frame in frames(self, sql, schema):
            entry[1] += frame.height
            yield frame

    monkeypatch.setattr(Connection, "frames", logged)
    return log
