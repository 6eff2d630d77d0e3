"""The table or query that holds the documents, and the statements that read it in order."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note, notes_to
from taa._files.columns import joined_names, literal_name, name_key
from taa._files.databases.connections import (
    Connection,
    SqlColumn,
    SqlDialect,
    TableName,
    quoted,
    reference,
)
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.reading import Reading
from taa._files.roles import choose_roles
from taa._files.rows import Rows
from taa._files.table import GUESS_FROM_ROWS, sample_of

# NUL and lone surrogates, which cannot be sent to a database in SQL text.
UNSENDABLE = re.compile("[\0\ud800-\udfff]")
# A text or a name in quotes, a comment, or any other character of SQL.
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|--[^\n]*|/\*.*?\*/|\S""", re.S)


@dataclass
class SqlRelation:
    """A table or a query, and what is known so far of its columns.

    `columns` holds only those that `include` has looked up, since finding a type may cost a scan.
    The others are read as nulls, as unneeded columns of a file are. Rows are ordered by the column
    `id`, or without one in the order in which the database stores them.
    """

    # The words that name it in messages.
    origin: str
    # The SQL that follows FROM. It gives the relation the alias t.
    sql: str
    dialect: type[SqlDialect]
    # For each column's name here, its name in the database.
    names: dict[str, str]
    columns: dict[str, SqlColumn] = field(default_factory=dict)
    id: str | None = None

    @classmethod
    def found(cls, connection: Connection, options: ReadOptions) -> "SqlRelation":
        """The relation that the options name, by `query` or else by `table`."""
        address, dialect = connection.address, connection.dialect
        if options.query is None:
            table = _table(connection, options.table)
            name = connection.qualified(table.name, table.schema)
            origin, sql = f"{_shown(table)} in {address}", f"{name} AS t{dialect.stored_order}"
        elif UNSENDABLE.search(options.query) or not options.query.strip():
            raise InvalidArgument(f"The query {brief(options.query)} is not SQL.")
        else:
            # The query becomes a subquery, which only a SELECT can be. The line break before the
            # closing parenthesis ends any comment on its last line.
            query = _without_semicolon(options.query)
            connection.require_select(query)
            origin, sql = f"the query of {address}", f"({query}\n) AS t"
        try:
            names = connection.names(sql)
        except InvalidArgument as error:
            advice = "\nThe query must be one SELECT, since reading changes nothing."
            raise InvalidArgument(f"{error}{advice * bool(options.query)}") from None
        if repeated := [name for name in set(names) if names.count(name) > 1]:
            raise InvalidArgument(f"{origin} has two columns {repeated[0]!r}. Rename one with AS.")
        Reading(origin, options, note).note_unused()
        return cls(origin, sql, dialect, {literal_name(name): name for name in names})

    def among(self, wanted: Iterable[str] | None) -> list[str]:
        """The columns that the user's names may refer to. None stands for all columns."""
        plains = None if wanted is None else set(map(name_key, wanted))
        return [name for name in self.names if plains is None or name_key(name) in plains]

    def include(self, connection: Connection, names: Iterable[str]) -> None:
        """Looks up the types of these columns, so that they can be read."""
        new = [name for name in dict.fromkeys(names) if name not in self.columns]
        found = connection.columns(self.sql, [self.names[name] for name in new]) if new else []
        self.columns |= zip(new, found, strict=True)

    def roles(self, connection: Connection, options: ReadOptions) -> Layout:
        """Chooses the id, text and date columns, and orders the relation by the id.

        Rows are read only if the text column has to be guessed.
        """
        blank = pl.DataFrame(schema=dict.fromkeys(self.names, pl.String))
        sample = sample_of([Rows.counted(blank, self.origin, 1)], self.origin)
        if not options.texts:
            self.order_by_id(connection, options)
            self.include(connection, self.names)
            head = list(self.rows(connection, self.names, limit=GUESS_FROM_ROWS))
            self.require_rows(sum(rows.frame.height for rows in head))
            sample = sample_of(head, self.origin)
        layout = choose_roles(sample, options, note)
        self.include(connection, filter(None, (layout.id, layout.date, *layout.texts)))
        self._order_by(connection, layout.id)
        return layout

    def order_by_id(self, connection: Connection, options: ReadOptions) -> None:
        """Orders the relation by its id column, before the text column is known.

        `choose_roles` needs a text column, but picks the id from the names alone. So it is given a
        made-up column as the text.
        """
        unused = "\0"
        blank = pl.DataFrame(schema=dict.fromkeys([*self.names, unused], pl.String))
        sample = sample_of([Rows.counted(blank, self.origin, 1)], self.origin)
        try:
            with notes_to(lambda _: None):
                by_names = replace(options, text=options.text or unused)
                id = choose_roles(sample, by_names, note).id
        except InvalidArgument:  # It is raised again when all the roles are chosen.
            id = None
        self._order_by(connection, id)

    def _order_by(self, connection: Connection, id: str | None) -> None:
        self.id = id
        if id:
            self.include(connection, [id])
            self.sql = self.sql.removesuffix(self.dialect.stored_order)
        else:
            connection.keep_stored_order()

    def require_rows(self, count: int) -> None:
        if not count:
            raise InvalidArgument(f"There are no rows in {self.origin}.")

    def select(self, names: Collection[str], where: Sequence[str] = ()) -> str:
        """The SELECT statement for these columns and clauses.

        Without an id, a document is known by its row number. If there are clauses, the rows are
        numbered before any is left out, and the number is selected as a last column.
        """
        read = [self.columns[name].read for name in self.names if name in names]
        clause = _clause(where)
        if self.id:
            order = self.columns[self.id].ordered
            return f"SELECT {', '.join(read)} FROM {self.sql}{clause} ORDER BY {order}"
        number = self._number
        numbered = f"(SELECT row_number() OVER () AS {quoted(number)}, t.* FROM {self.sql}) AS t"
        if not where:
            return f"SELECT {', '.join(read) or 1} FROM {self.sql}"
        return f"SELECT {', '.join([*read, reference(number)])} FROM {numbered}{clause}"

    def size(self, connection: Connection, names: Collection[str], where: Sequence[str]) -> int:
        """About how many bytes `rows` would give."""
        columns = [self.columns[name] for name in names]
        long = [c.read for c in columns if c.dtype in (pl.String, pl.Binary, pl.List)]
        lengths = (f"coalesce(sum({self.dialect.length.format(each)}), 0)" for each in long)
        total = " + ".join([f"count(*) * {8 * len(columns)}", *lengths])
        sql = f"SELECT CAST({total} AS BIGINT) FROM {self.sql}{_clause(where)}"
        return int(connection.rows(sql, size=pl.Int64)[0][0])

    @property
    def _number(self) -> str:
        """A name for the column of row numbers that no real column has."""
        name, taken = "row number", {name.casefold() for name in self.names}
        while name in taken:
            name += "_"
        return name

    def rows(
        self,
        connection: Connection,
        names: Collection[str],
        where: Sequence[str] = (),
        *,
        first: int = 1,
        limit: int | None = None,
    ) -> Iterator[Rows]:
        """The rows in one batch or more. The columns that are not in `names` hold nulls.

        `first` is the number of the first row, unless the statement gives the numbers itself.
        """
        schema = pl.Schema({name: self.columns[name].dtype for name in self.names if name in names})
        is_numbered = not self.id and bool(where)
        if is_numbered or not schema:
            schema[self._number] = pl.Int64()
        sql = self.select(names, where) + f" LIMIT {limit}" * bool(limit)
        # SQLite has no type for dates. Its text columns are marked as JSON's strings are, so that
        # one in which every cell is a date is read as dates.
        texts = [name for name, dtype in schema.items() if dtype == pl.String]
        stated = {} if self.dialect.has_dates else dict.fromkeys(texts, frozenset({"text"}))
        for frame in connection.frames(sql, schema):
            numbers = np.arange(first, first := first + frame.height)
            if is_numbered:
                numbers = frame[self._number].to_numpy()
            whole = pl.DataFrame(self._cells(frame, name) for name in self.names)
            yield Rows(whole, self.origin, numbers, typed=True, stated=stated)

    def _cells(self, frame: pl.DataFrame, name: str) -> pl.Series:
        if name in frame:
            return frame[name]
        dtype = self.columns[name].dtype if name in self.columns else pl.Null()
        return pl.Series(name, dtype=dtype).clear(frame.height)


def _without_semicolon(query: str) -> str:
    """The query without a final semicolon, which is not allowed in a subquery."""
    tokens = list(_TOKEN.finditer(query))
    while tokens and tokens[-1][0].startswith((";", "--", "/*")):
        if (last := tokens.pop())[0] == ";":
            query = query[: last.start()]
    return query.strip()


def _clause(where: Sequence[str]) -> str:
    return f" WHERE {' AND '.join(where)}" * bool(where)


def _shown(table: TableName) -> str:
    return table.name if table.is_visible else f"{table.schema}.{table.name}"


def _table(connection: Connection, given: str | None) -> TableName:
    """The table that the user named, or the only one there is.

    The name is looked up in the catalogue, so the user's text never reaches the database as SQL.
    """
    tables = connection.tables()
    if given is None and len(tables) == 1:
        note(f"Guessed that the documents are in the table {_shown(tables[0])!r}.")
        return tables[0]
    if given is not None and (found := table_named(given, tables)):
        return found
    names = joined_names(list(map(_shown, tables)))
    if given is not None:
        raise InvalidArgument(f"{connection.address} has no table {brief(given)}. It has {names}.")
    raise InvalidArgument(
        f"Name a table of {connection.address} with --table (table=), or give a --query (query=). "
        f"It has {names}."
    )


def table_named(given: str, tables: Sequence[TableName]) -> TableName | None:
    """The one table that `given` names, with or without its schema and quotes, or None.

    An exact match is preferred to one that ignores case.
    """

    def alone(table: TableName) -> list[str]:
        return [table.name, quoted(table.name)] * table.is_visible

    def in_schema(table: TableName) -> list[str]:
        schemas, names = ((name, quoted(name)) for name in (table.schema, table.name))
        return [f"{schema}.{name}" for schema in schemas for name in names]

    for fold in (str, str.casefold):
        for spellings in (alone, in_schema):
            found = [table for table in tables if fold(given) in map(fold, spellings(table))]
            if len(found) == 1:
                return found[0]
    return None
