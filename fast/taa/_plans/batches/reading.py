"""Reads the part of some files that a scan asks for."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.columns import literal_name, match_column, plain
from taa._files.conditions import evaluate
from taa._files.formats import is_parquet
from taa._files.layout import Layout
from taa._files.readers.parquet import parquet_rows
from taa._files.rows import Numbers, Rows
from taa._files.survey import empty_texts
from taa._files.table import Documents, Table, as_text
from taa._plans.batches.remarks import Remarks
from taa._plans.scanning import Scan
from taa._text.corpus import Corpus

# The text that is tokenised at once. Tests lower it, to force many batches.
BATCH_BYTES = 32 * 2**20

_ROW = "\0row"
# How SQL can read columns that it does not name: *, COLUMNS(...) and "^a pattern$".
_WILDCARD = re.compile(r"[*^]|\bcolumns\b", re.IGNORECASE)

Stamp = tuple[int, int]


class Surveyed(NamedTuple):
    """A file as the survey found it. It holds the documents from `start` up to `stop`."""

    path: Path
    stamp: Stamp
    start: int
    stop: int


Partition = tuple[Surveyed, ...]  # what one task reads


class Piece(NamedTuple):
    """Typed rows, and the number of each in the whole table."""

    frame: pl.DataFrame
    numbers: Numbers


def holds_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return is_parquet(path, file.read(8))
    except OSError:  # a folder; or a fault, which the reader will explain
        return False


def stamp_of(path: Path) -> Stamp:
    """The size and the time of the last change, of a file or of all the files in a folder."""
    found = [file.stat() for file in (path, *path.rglob("*")) if file.is_file()]
    return sum(each.st_size for each in found), sum(each.st_mtime_ns for each in found)


def _require_unchanged(file: Surveyed, *, has_same_rows: bool = True) -> None:
    if not has_same_rows or stamp_of(file.path) != file.stamp:
        raise InvalidArgument(f"{file.path} has changed since it was first read.")


def may_name(condition: Any, column: str) -> bool:
    """False only if the condition does not read the column."""
    if isinstance(condition, str):
        is_named = plain(column) in plain(condition) or column.strip() in condition
        return is_named or bool(_WILDCARD.search(condition))
    if not isinstance(condition, pl.Expr) or condition.meta.has_multiple_outputs():
        return True
    return plain(column) in map(plain, condition.meta.root_names())


@dataclass(frozen=True)
class Reader:
    """A column that is not needed stays in its place, as nulls, which cost nothing."""

    scan: Scan
    layout: Layout
    names: list[str]

    def rows(self, path: Path, say: Note = lambda _: None, *, text: bool) -> Iterator[Rows]:
        """Checked rows. Without `text`, that column of a Parquet file is not read."""

        def narrow(frame: pl.LazyFrame) -> pl.LazyFrame:
            frame = frame.rename(literal_name)
            schema = frame.collect_schema()
            name = None if text else match_column(self.layout.text, schema.names())
            frame = frame.with_columns(self._blanks(schema.names()))
            return frame.with_columns(pl.lit(None, schema[name]).alias(name)) if name else frame

        for rows in Table([path], self.scan.options, narrow).rows(self.layout, self.names, say):
            yield rows.holding(rows.frame.with_columns(self._blanks(rows.frame.columns)))

    def _blanks(self, columns: list[str]) -> list[pl.Expr]:
        conditions, layout = self.scan.only_for, self.layout
        roles = {plain(name) for name in (layout.id, layout.text, layout.date) if name}
        return [
            pl.lit(None).alias(name)
            for name in columns
            if conditions is not None
            and plain(name) not in roles
            and not any(may_name(condition, name) for condition in conditions)
        ]

    def batches(self, partition: Partition, remarks: Remarks) -> Iterator[Corpus]:
        """The partition's documents that meet the conditions: one batch or more, perhaps empty."""
        waiting: list[Piece] = []
        size, is_first = 0.0, True
        for piece in self.pieces(partition, remarks):
            waiting.append(piece)
            size += piece.frame.estimated_size()
            if size >= 0.9 * BATCH_BYTES:
                yield self.corpus(waiting)
                waiting, size, is_first = [], 0, False
        if waiting or is_first:
            yield self.corpus(waiting)

    def corpus(self, pieces: list[Piece]) -> Corpus:
        nothing = Piece(self.layout.typed(pl.DataFrame(schema=self.layout.schema)), np.arange(0))
        frames, numbers = zip(*pieces or [nothing], strict=True)
        ids = None if self.layout.id else np.concatenate(numbers).tolist()
        return Corpus._of(Documents(pl.concat(frames), self.layout, ids))

    def pieces(self, partition: Partition, remarks: Remarks) -> Iterator[Piece]:
        text, conditions = self.layout.text, self.scan.conditions
        for file in partition:
            _require_unchanged(file)
            is_columnar = holds_parquet(file.path)
            is_late = is_columnar and conditions and not any(may_name(c, text) for c in conditions)
            pieces = self._typed(file, text=not is_late)
            pieces = (self.selected(piece, remarks) for piece in pieces)
            for piece in self._with_text(file, pieces) if is_late else pieces:
                if is_columnar:
                    remarks.empty += Counter({str(file.path): len(empty_texts(piece.frame[text]))})
                remarks.read += piece.frame.height
                yield from _cut(piece)
            _require_unchanged(file)

    def _typed(self, file: Surveyed, *, text: bool) -> Iterator[Piece]:
        start = file.start
        for rows in self.rows(file.path, text=text):
            if height := rows.frame.height:
                yield Piece(self.layout.typed(rows.frame), np.arange(start, start + height))
                start += height
        _require_unchanged(file, has_same_rows=start == file.stop)

    def selected(self, piece: Piece, remarks: Remarks) -> Piece:
        for condition in self.scan.conditions:
            # As in `Corpus.where`, the text is the last column.
            table = piece.frame.drop(self.layout.text).with_columns(piece.frame[self.layout.text])
            verdicts = evaluate(condition, table, self.layout)
            remarks.count(condition, verdicts)
            chosen = verdicts.arg_true().to_numpy()
            piece = Piece(piece.frame[chosen], piece.numbers[chosen])
        return piece

    def _with_text(self, file: Surveyed, pieces: Iterable[Piece]) -> Iterator[Piece]:
        """Polars gives the texts of the chosen rows. It skips row groups before and after them."""
        chosen = [piece for piece in pieces if piece.frame.height]
        if not chosen:
            return
        frame = pl.concat([piece.frame for piece in chosen])
        numbers = np.concatenate([piece.numbers for piece in chosen])

        def narrow(scan: pl.LazyFrame) -> pl.LazyFrame:
            scan = scan.rename(literal_name)
            name = match_column(self.layout.text, scan.collect_schema().names())
            first, last = int(numbers[0]), int(numbers[-1])
            span = scan.select(pl.selectors.by_name(str(name))).slice(
                first - file.start, last - first + 1
            )
            wanted = pl.Series(numbers - first, dtype=pl.get_index_type())
            return span.with_row_index(_ROW).filter(pl.col(_ROW).is_in(wanted.implode())).drop(_ROW)

        done = 0
        for rows in parquet_rows(file.path, limited=False, narrow=narrow):
            texts = as_text(rows.frame.to_series().alias(self.layout.text))
            part = slice(done, done := done + len(texts))
            if len(texts):
                yield Piece(frame[part].with_columns(texts), numbers[part])

    def fresh_layout(self, path: Path) -> Layout:
        """A layout with the same roles, for the survey of one file."""
        fresh = replace(self.layout, origin=str(path), count=0, retype=False)
        return replace(fresh, schema=pl.Schema(), text_columns={})


def _cut(piece: Piece) -> Iterator[Piece]:
    """Parquet comes by rows, however long. A quarter of a batch at a time keeps batches even."""
    height = piece.frame.height
    step = max(1, int(height * BATCH_BYTES / max(4 * piece.frame.estimated_size(), 1)))
    for start in range(0, height, step):
        yield Piece(piece.frame[start : start + step], piece.numbers[start : start + step])
