"""Opens files as a snapshot: read whole if they are small, and otherwise surveyed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, chain
from pathlib import Path
from typing import Any

import polars as pl

from taa._base.notes import notes_to
from taa._files import source
from taa._files.columns import literal_name, match_column, plain
from taa._files.conditions import Condition, columns_read
from taa._files.content.streams import byte_blocks
from taa._files.documents import Documents, joined
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.readers.parquet import parquet_rows
from taa._files.remarks import Remarks
from taa._files.scans.parts import Part, PartReader, holds_parquet, size_of
from taa._files.scans.surveying import rows_with_repeated_ids, surveyed
from taa._files.source import Request, Snapshot, Workers
from taa._files.survey import empty_texts
from taa._files.table import Table, as_text

# Up to this many batches' worth of text is read whole, and a plan runs on it as on any corpus.
WHOLE_UP_TO_BATCHES = 2

_ROW = "\0row"


def snapshot_of(
    paths: Sequence[Path],
    options: ReadOptions,
    requests: Sequence[Request],
    workers: Workers | None,
) -> Snapshot[Any]:
    is_pipe = any(path.exists() and not (path.is_file() or path.is_dir()) for path in paths)
    room = 0 if workers else WHOLE_UP_TO_BATCHES * source.BATCH_BYTES
    if is_pipe or _is_little_text(paths, room):
        return HeldSnapshot(Table(paths, options).read())
    columns = _columns_of(requests)
    origin = str(paths[0])
    if workers:  # They have another working folder.
        paths = [path.absolute() for path in paths]
    remarks = Remarks()
    with notes_to(remarks.say):
        reader = PartReader(options, *Table(paths, options).roles(), columns)
    survey, partitions = surveyed(reader, paths, workers or map, remarks)
    remarks.give()
    again = partial(rows_with_repeated_ids, reader, survey, paths, workers or map)
    survey.conclude(again, needs_rows=True)
    survey.layout.origin = origin  # Reports name the file as it was given.
    may_fit = sum(map(size_of, paths)) <= room
    reader = replace(reader, layout=survey.layout)
    return FileSnapshot(survey.layout, partitions, reader, room if may_fit else 0)


def _is_little_text(paths: Sequence[Path], room: int) -> bool:
    """Parquet is left out, since a scan may need only a part of it."""
    if not room or sum(map(size_of, paths)) > room:
        return False
    if any(path.is_dir() or holds_parquet(path) for path in paths):
        return False
    blocks = chain.from_iterable(byte_blocks(path, limited=False) for path in paths)
    return all(total <= room for total in accumulate(map(len, blocks)))


def _columns_of(requests: Iterable[Request]) -> frozenset[str] | None:
    """The metadata that any of them uses, or None if that may be all of it."""
    found: set[str] = set()
    for request in requests:
        for names in (request.columns, *map(columns_read, request.conditions)):
            if names is None:
                return None
            found |= names
    return frozenset(found)


class HeldSnapshot(Snapshot[None]):
    """Documents that are in memory already."""

    def __init__(self, documents: Documents) -> None:
        self.layout, self.partitions, self._documents = documents.layout, [None], documents

    def read(self, partition: None, request: Request, remarks: Remarks) -> Iterator[Documents]:
        yield self._documents

    def whole(self, request: Request) -> Documents:
        remarks = Remarks()
        chosen = self._documents.where(request.conditions, remarks)
        remarks.give()
        return chosen


@dataclass
class FileSnapshot(Snapshot[tuple[Part, ...]]):
    layout: Layout
    partitions: Sequence[tuple[Part, ...]]
    reader: PartReader
    room: int  # how many bytes `whole` may gather

    def unapplied(self, request: Request) -> tuple[Condition, ...]:
        return ()

    def read(
        self, partition: tuple[Part, ...], request: Request, remarks: Remarks
    ) -> Iterator[Documents]:
        text, conditions = self.layout.text, request.conditions
        for part in partition:
            part.require_unchanged()
            is_columnar = holds_parquet(part.path)
            is_late = is_columnar and conditions and not any(_may_read(c, text) for c in conditions)
            found = (each.where(conditions, remarks) for each in self._typed(part, not is_late))
            for documents in self._with_text(part, found) if is_late else found:
                if is_columnar:  # The survey did not read the text.
                    empty = len(empty_texts(documents.frame[text]))
                    remarks.empty += Counter({str(part.path): empty})
                remarks.read += len(documents)
                yield documents
            part.require_unchanged()

    def whole(self, request: Request) -> Documents | None:
        if not self.room:
            return None
        remarks, held, size = Remarks(), [], 0
        for partition in self.partitions:
            for documents in self.read(partition, request, remarks):
                held.append(documents)
                if (size := size + documents.size) > self.room:
                    return None
        remarks.give()
        return joined(held, self.layout)

    def _typed(self, part: Part, text: bool) -> Iterator[Documents]:
        first = part.documents.start
        for rows in self.reader.rows(part.path, text=text):
            if rows.frame.height:
                yield Documents.typed(rows.frame, self.layout, first)
                first += rows.frame.height
        part.require_unchanged(has_same_rows=first == part.documents.stop)

    def _with_text(self, part: Part, found: Iterable[Documents]) -> Iterator[Documents]:
        """Polars gives the texts of the chosen rows. It skips row groups before and after them."""
        chosen = joined([documents for documents in found if len(documents)], self.layout)
        if not len(chosen):
            return
        first, last = int(chosen.numbers[0]), int(chosen.numbers[-1])

        def narrow(scan: pl.LazyFrame) -> pl.LazyFrame:
            scan = scan.rename(literal_name)
            name = match_column(self.layout.text, scan.collect_schema().names())
            texts = scan.select(pl.selectors.by_name(str(name)))
            span = texts.slice(first - part.documents.start, last - first + 1)
            wanted = pl.Series(chosen.numbers - first, dtype=pl.get_index_type())
            return span.with_row_index(_ROW).filter(pl.col(_ROW).is_in(wanted.implode())).drop(_ROW)

        done = 0
        for rows in parquet_rows(part.path, limited=False, narrow=narrow):
            texts = as_text(rows.frame.to_series().alias(self.layout.text))
            if len(texts):
                documents = chosen[done : (done := done + len(texts))]
                yield replace(documents, frame=documents.frame.with_columns(texts))


def _may_read(condition: Condition, column: str) -> bool:
    names = columns_read(condition)
    return names is None or plain(column) in map(plain, names)
