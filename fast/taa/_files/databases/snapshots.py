"""A relation as one transaction sees it, in this process or on workers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import notes_to
from taa._base.threads import read_ahead
from taa._files import source
from taa._files.conditions import Condition
from taa._files.databases.addresses import Address
from taa._files.databases.connections import Connection
from taa._files.databases.engines import connect_to
from taa._files.databases.fetching import Fetch, fetch_for
from taa._files.databases.relations import SqlRelation
from taa._files.databases.surveying import IdRange, RelationSurvey, preview, survey_relation
from taa._files.documents import Documents, joined
from taa._files.options import ReadOptions
from taa._files.remarks import Remarks
from taa._files.rows import Rows
from taa._files.scans import snapshots as file_snapshots
from taa._files.source import Request, Snapshot
from taa._files.survey import empty_texts
from taa._files.table import checked_rows

# How many frames are fetched while the batch before them is counted.
_FRAMES_AHEAD = 4
# The least memory that a document takes. If the count of rows alone shows that a table is too large
# to read whole, the database is not asked for its size.
_BYTES_TO_A_ROW = 64

# The columns and the clauses of a statement.
_Statement = tuple[tuple[str, ...], tuple[str, ...]]


@contextmanager
def open_snapshot(
    address: Address, options: ReadOptions, requests: Sequence[Request], *, on_workers: bool
) -> Iterator["DatabaseSnapshot"]:
    """Opens a transaction, surveys the relation, and yields its snapshot until it is closed."""
    with connect_to(address, query=options.query) as connection:
        connection.bound_memory()
        token = connection.share() if on_workers else None
        relation, head = preview(connection, options, requests)
        found = survey_relation(connection, relation, head, requests, on_workers=on_workers)
        snapshot = DatabaseSnapshot(address, options.query, relation, found)
        if on_workers:
            snapshot.address, snapshot.token = replace(address, is_for_workers=True), token
            found.rows = None
        else:
            snapshot.connection = connection
        try:
            yield snapshot
        finally:
            snapshot.address, snapshot.token, snapshot.connection = address, None, None
            found.rows = None


class DatabaseSnapshot(Snapshot[IdRange]):
    """Reads a relation in ranges of ids.

    While it is open, it has either the `connection` or a `token` with which workers join the
    transaction's snapshot. Once it is closed, each read opens a new connection.

    Reads in this process keep a checksum of each result, to detect a later read that differs. A
    query may be random, and a table may change after the transaction has ended.
    """

    def __init__(
        self, address: Address, query: str | None, relation: SqlRelation, found: RelationSurvey
    ) -> None:
        self.layout, self.partitions = found.layout, found.ranges
        self.address, self._query, self._relation, self._found = address, query, relation, found
        self.connection: Connection | None = None
        self.token: str | None = None
        self._checksums: dict[_Statement, int] = {}

    def unapplied(self, request: Request) -> tuple[Condition, ...]:
        return ()

    def whole(self, request: Request) -> Documents | None:
        """Reads all the documents at once, if they are small enough.

        Abandoning a result halfway is costly, so the database is first asked for its size.
        """
        room = file_snapshots.WHOLE_UP_TO_BATCHES * source.BATCH_BYTES
        if not self.connection or self.layout.count * _BYTES_TO_A_ROW > room:
            return None
        fetch = fetch_for(request, self._relation, self.layout, raw_ids=self._found.raw_ids)
        if self._relation.size(self.connection, fetch.names, fetch.where) > room:
            return None
        remarks = Remarks()
        parts = [part for each in self.partitions for part in self.read(each, request, remarks)]
        remarks.give()
        return joined(parts, self.layout)

    def read(self, partition: IdRange, request: Request, remarks: Remarks) -> Iterator[Documents]:
        fetch = fetch_for(request, self._relation, self.layout, raw_ids=self._found.raw_ids)
        # A request that only counts comes with another that fetches the texts. That one gives the
        # notes, so these are discarded.
        remarks = Remarks() if request.only_counts else remarks
        expected, count = self._count_chosen(partition, fetch, remarks), 0
        for documents in self._documents(partition, fetch.names, fetch.where):
            with notes_to(lambda _: None):
                documents = documents.where(fetch.early, Remarks())
            count += len(documents)
            with notes_to(remarks.say):
                documents = documents.where(fetch.late, remarks)
            empty = len(empty_texts(documents.frame[self.layout.text]))
            remarks.empty += Counter({self.layout.origin: empty})
            remarks.read += len(documents)
            yield documents
        if count > expected or (fetch.is_complete and count < expected):
            raise self._changed()
        # The rows that the database left out still count as read by the first late condition.
        if fetch.late:
            remarks.selections[str(fetch.late[0])]["read"] += expected - count

    def _count_chosen(self, partition: IdRange, fetch: Fetch, remarks: Remarks) -> int:
        """Counts the rows that meet the early conditions, by applying them here to every row."""
        if not fetch.early:
            return len(partition.rows)
        with notes_to(remarks.say):
            every = self._documents(partition, fetch.early_columns, ())
            return sum(len(documents.where(fetch.early, remarks)) for documents in every)

    def _documents(
        self, partition: IdRange, names: tuple[str, ...], where: tuple[str, ...]
    ) -> Iterator[Documents]:
        """The partition's rows, from those that the survey kept if possible, or else fetched."""
        statement = names, (*partition.where, *where)
        if not where and self._found.rows and self._found.names.issuperset(names):
            batches: Iterable[Rows] = _within(self._found.rows, partition.rows)
        else:
            batches = self._fetched(statement, partition.rows.start)
        for rows in batches:
            yield Documents(self.layout.typed(rows.frame), self.layout, rows.numbers - 1)

    def _fetched(self, statement: _Statement, first: int) -> Iterator[Rows]:
        relation, is_here = self._relation, self.token is None
        checksum = 0
        with self._connected() as connection:

            def batches() -> Iterator[Rows]:
                found = relation.rows(connection, *statement, first=first)
                return checked_rows(found, self.layout, list(relation.names))

            # After the transaction has ended, the result is checked in full before any of it is
            # yielded. The check at the end would be missed by a caller that stops early.
            if is_here and not self.connection and statement in self._checksums:
                self._require_same(statement, sum(map(_checksum, batches())))
            for rows in read_ahead(batches(), _FRAMES_AHEAD):
                checksum += _checksum(rows) if is_here else 0
                yield rows
        if is_here:
            self._require_same(statement, checksum)

    @contextmanager
    def _connected(self) -> Iterator[Connection]:
        if self.connection:
            yield self.connection
            return
        with connect_to(self.address, query=self._query) as connection:
            connection.bound_memory()
            if self.token:
                connection.join(self.token)
            if not self.layout.id:
                connection.keep_stored_order()
            yield connection

    def _require_same(self, statement: _Statement, checksum: int) -> None:
        if self._checksums.setdefault(statement, checksum % 2**64) != checksum % 2**64:
            raise self._changed()

    def _changed(self) -> InvalidArgument:
        return InvalidArgument(
            f"Two readings of {self.layout.origin} gave different rows: it has changed since the "
            "analysis, or it is random. Copy its rows to a table, or use read_corpus."
        )


def _within(batches: list[Rows], numbers: range) -> Iterator[Rows]:
    """The rows of these batches whose numbers are in the range."""
    for rows in batches:
        if (inside := (rows.numbers >= numbers.start) & (rows.numbers < numbers.stop)).any():
            yield rows if inside.all() else rows.keep(pl.Series(inside))


def _checksum(rows: Rows) -> int:
    """A sum over the rows that depends on their order, but not on how they are batched."""
    hashes: Any = rows.frame.hash_rows().to_numpy()
    return int((hashes * (2 * rows.numbers.astype(hashes.dtype) + 1)).sum())
