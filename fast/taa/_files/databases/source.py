"""A table or a query of a database as a source of documents."""

import re
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from taa._base.errors import AlgebraError
from taa._base.notes import notes_to
from taa._files.databases.addresses import Address
from taa._files.options import ReadOptions
from taa._files.source import Request, Snapshot, Source, Workers

# `explain()` cuts a clause, such as a long list of ids, after this many characters.
_LONGEST_LIST = 400


@dataclass(frozen=True, eq=False)
class DatabaseSource(Source):
    address: Address
    options: ReadOptions

    selects_rows = True

    def describe(self, request: Request) -> str:
        """The address and the SQL. It connects, since the SQL depends on the columns' types."""
        try:
            with notes_to(lambda _: None):
                sql = self._sql(request)
        except (AlgebraError, ImportError) as error:
            sql = f"unknown ({str(error).splitlines()[0]})"
        return ", ".join([str(self.address), *request.terms(), f"SQL: {sql}"])

    def _sql(self, request: Request) -> str:
        from taa._files.databases.engines import connect_to
        from taa._files.databases.fetching import fetch_for
        from taa._files.databases.surveying import preview

        with connect_to(self.address, query=self.options.query) as connection:
            relation, layout = preview(connection, self.options, [request])
        fetch = fetch_for(request, relation, layout, raw_ids=True)
        where = [c if len(c) <= _LONGEST_LIST else f"{c[:_LONGEST_LIST]}…)" for c in fetch.where]
        return re.sub(r"\s*\n\s*", " ", relation.select(fetch.names, where))

    def open(
        self, requests: Sequence[Request], workers: Workers | None = None
    ) -> AbstractContextManager[Snapshot[Any]]:
        from taa._files.databases.snapshots import open_snapshot

        return open_snapshot(self.address, self.options, requests, on_workers=workers is not None)
