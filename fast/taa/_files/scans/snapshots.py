"""Three snapshots of files: held in memory, surveyed beforehand, and surveyed while first read."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import polars as pl

from taa._base.threads import read_ahead
from taa._files import source
from taa._files.columns import literal_name, match_column, name_key
from taa._files.conditions import Condition, columns_read
from taa._files.documents import Documents, in_batches, joined
from taa._files.layout import Layout
from taa._files.readers.parquet import parquet_rows
from taa._files.remarks import Remarks
from taa._files.rows import Rows
from taa._files.scans.parts import FilePart, PartReader, RowGroups, holds_parquet
from taa._files.scans.surveying import Surveyor
from taa._files.source import Request, Snapshot
from taa._files.survey import empty_texts
from taa._files.table import as_text

# Up to this many batches' worth of text is read whole, and a plan runs on it as on any corpus.
WHOLE_UP_TO_BATCHES = 2
# How many blocks are parsed while the batch before them is counted.
_BLOCKS_AHEAD = 3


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
class FileSnapshot(Snapshot[list[FilePart]]):
    """Files that have been surveyed, so that the columns' types and the partitions are known."""

    layout: Layout
    partitions: Sequence[list[FilePart]]
    reader: PartReader
    room: int  # how many bytes `whole` may gather

    def unapplied(self, request: Request) -> tuple[Condition, ...]:
        return ()

    def read(
        self, partition: list[FilePart], request: Request, remarks: Remarks
    ) -> Iterator[Documents]:
        text, conditions = self.layout.text, request.conditions
        for part in partition:
            part.require_unchanged()
            is_columnar = holds_parquet(part.path)
            needs_text = self.layout.text_parts or any(_may_read(c, text) for c in conditions)
            # If the conditions do not need a Parquet file's text, it is fetched afterwards, and
            # only for the rows that they keep.
            is_late = is_columnar and conditions and not needs_text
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

    def _typed(self, part: FilePart, text: bool) -> Iterator[Documents]:
        first = part.documents.start
        for rows in read_ahead(self.reader.rows(part, text=text), _BLOCKS_AHEAD):
            if rows.frame.height:
                yield Documents.typed(rows.frame, self.layout, first)
                first += rows.frame.height
        part.require_unchanged(has_same_rows=first == part.documents.stop)

    def _with_text(self, part: FilePart, found: Iterable[Documents]) -> Iterator[Documents]:
        for chosen in in_batches(found, self.layout, source.BATCH_BYTES // 4):
            if len(chosen):
                yield from self._fetched(part, chosen)

    def _fetched(self, part: FilePart, chosen: Documents) -> Iterator[Documents]:
        """Add the texts of the chosen documents, reading only the row groups that span them."""
        skipped = part.stretch.start if isinstance(part.stretch, RowGroups) else 0
        first, last = int(chosen.numbers[0]), int(chosen.numbers[-1])

        def narrow(scan: pl.LazyFrame) -> pl.LazyFrame:
            scan = scan.rename(literal_name)
            name = match_column(self.layout.text, scan.collect_schema().names())
            texts = scan.select(pl.selectors.by_name(str(name)))
            return texts.slice(skipped + first - part.documents.start, last - first + 1)

        # A filter within the scan would keep the memory of all the texts around those it chose.
        number = first
        for rows in parquet_rows(part.path, limited=False, narrow=narrow):
            start, stop = np.searchsorted(chosen.numbers, [number, number + rows.frame.height])
            if len(documents := chosen[int(start) : int(stop)]):
                texts = rows.frame.to_series().gather(documents.numbers - number)
                frame = documents.frame.with_columns(as_text(texts.alias(self.layout.text)))
                yield replace(documents, frame=frame).compacted(rows.frame.height)
            number += rows.frame.height


class TextSnapshot(Snapshot[None]):
    """Files of which only ids and texts are needed.

    Those need no type inference, so the survey can be made during the first pass.
    """

    def __init__(self, reader: PartReader, files: list[FilePart], notes: list[str]) -> None:
        self.layout, self.partitions = reader.layout, [None]
        self._reader, self._files, self._notes = reader, files, notes
        self._is_surveyed = False

    def read(self, partition: None, request: Request, remarks: Remarks) -> Iterator[Documents]:
        surveyor = Surveyor(self._reader, self._notes)
        found: Iterator[Rows]
        if self._is_surveyed:
            found = chain.from_iterable(self._reader.rows(file, text=True) for file in self._files)
        else:
            found = surveyor.read(self._files)
        self._require_unchanged()
        first, names = 0, [name for name in (self.layout.id, self.layout.text) if name]
        for rows in read_ahead(found, _BLOCKS_AHEAD):
            if height := rows.frame.height:
                frame = rows.frame[list(dict.fromkeys(names))]
                self.layout.schema = frame.schema
                yield Documents(frame, self.layout, np.arange(first, first := first + height))
        self._require_unchanged()
        if not self._is_surveyed:
            self._is_surveyed = True
            # Warnings about the files come before warnings about their documents.
            remarks.notes[:0] = surveyor.notes

    def require_sound(self) -> None:
        """Run the survey for the sake of its errors, unless a pass has completed it."""
        if not self._is_surveyed:
            Surveyor(self._reader, self._notes).run(self._files)

    def _require_unchanged(self) -> None:
        for file in self._files:
            file.require_unchanged()


def _may_read(condition: Condition, column: str) -> bool:
    names = columns_read(condition)
    return names is None or name_key(column) in map(name_key, names)
