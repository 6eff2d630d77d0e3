"""Files as a source of documents."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from taa._base.errors import some_of
from taa._base.forks import require_polars
from taa._files.options import ReadOptions
from taa._files.source import Request, Snapshot, Source, Workers


@dataclass(frozen=True, eq=False)
class FileSource(Source):
    """Files that are read as one table, in the order given."""

    paths: tuple[Path, ...]
    options: ReadOptions

    def describe(self, request: Request) -> str:
        return ", ".join(
            [some_of(map(str, self.paths), len(self.paths), shown=1), *request.terms()]
        )

    def open(
        self, requests: Sequence[Request], workers: Workers | None = None
    ) -> AbstractContextManager[Snapshot[Any]]:
        from taa._files.scans.opening import opened

        require_polars("Reading a table")
        return opened(self.paths, self.options, requests, workers)
