"""Reads the parts of some files, with only the columns that are needed."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.columns import literal_name, match_column, name_key
from taa._files.formats import file_rows, is_parquet
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.readers.parquet import Narrowing, parquet_rows
from taa._files.rows import Rows
from taa._files.scans.byte_ranges import ByteRange
from taa._files.table import checked_rows

Stamp = tuple[int, int]


@dataclass(frozen=True)
class RowGroups:
    """Whole row groups of a Parquet file: its rows from `start` up to `stop`."""

    start: int
    stop: int

    def rows(self, path: Path, narrow: Narrowing) -> Iterator[Rows]:
        def sliced(scan: pl.LazyFrame) -> pl.LazyFrame:
            return narrow(scan.slice(self.start, self.stop - self.start))

        for rows in parquet_rows(path, limited=False, narrow=sliced):
            yield replace(rows, numbers=rows.numbers + self.start)


@dataclass(frozen=True)
class FilePart:
    """A file, or a range of its bytes or row groups."""

    path: Path
    stamp: Stamp
    stretch: RowGroups | ByteRange | None = None
    documents: range = range(0)  # their numbers in the whole source, once it is surveyed

    def require_unchanged(self, *, has_same_rows: bool = True) -> None:
        if not has_same_rows or stamp_of(self.path) != self.stamp:
            raise InvalidArgument(f"{self.path} has changed since it was first read.")


@dataclass(frozen=True)
class PartReader:
    """Reads parts as checked rows. Columns that are not needed are kept, but hold only nulls."""

    options: ReadOptions
    layout: Layout
    headings: list[str]  # of the first file
    columns: frozenset[str] | None  # the metadata to read, or None for all

    def rows(self, part: FilePart, say: Note = lambda _: None, *, text: bool) -> Iterator[Rows]:
        """The part's checked rows. If `text` is false, a Parquet file's text is not read.

        The exception is Parquet in an archive or a folder, whose text could not be fetched later.
        """
        text = text or not holds_parquet(part.path)

        def narrow(frame: pl.LazyFrame) -> pl.LazyFrame:
            frame = frame.rename(literal_name)
            schema = frame.collect_schema()
            name = None if text else match_column(self.layout.text, schema.names())
            frame = frame.with_columns(self._blanks(schema.names()))
            return frame.with_columns(pl.lit(None, schema[name]).alias(name)) if name else frame

        unchecked: Iterator[Rows]
        if part.stretch is None:
            unchecked = file_rows(part.path, self.options, say, limited=False, narrow=narrow)
        elif isinstance(part.stretch, RowGroups):
            unchecked = part.stretch.rows(part.path, narrow)
        else:
            unchecked = part.stretch.rows(part.path, deepcopy(part.stretch.start), say)
        return self.checked(unchecked)

    def checked(self, unchecked: Iterator[Rows]) -> Iterator[Rows]:
        for rows in checked_rows(unchecked, self.layout, self.headings):
            yield rows.holding(rows.frame.with_columns(self._blanks(rows.frame.columns)))

    def _blanks(self, names: list[str]) -> list[pl.Expr]:
        if self.columns is None:
            return []
        layout = self.layout
        roles = filter(None, (layout.id, layout.text, *layout.text_parts, layout.date))
        needed = set(map(name_key, [*roles, *self.columns]))
        return [pl.lit(None).alias(name) for name in names if name_key(name) not in needed]


def holds_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return is_parquet(path, file.read(8))
    except OSError:  # It is a folder, or has a fault that the reader will explain.
        return False


def size_of(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def stamp_of(path: Path) -> Stamp:
    """The size and modification time, summed over a folder's files, to detect a change."""
    found = [file.stat() for file in (path, *path.rglob("*")) if file.is_file()]
    return sum(each.st_size for each in found), sum(each.st_mtime_ns for each in found)
