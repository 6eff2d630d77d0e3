"""Reads a table of documents from files or a frame, and checks its rows."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.notes import Note, note, notes_to
from taa._base.progress import announce
from taa._base.threads import read_ahead
from taa._files.columns import literal_name, match_column
from taa._files.content import streams
from taa._files.documents import Documents
from taa._files.formats import file_rows
from taa._files.ids import checked_ids
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.readers.parquet import Narrowing
from taa._files.roles import Sample, choose_roles
from taa._files.rows import Rows
from taa._files.survey import Survey
from taa._files.tags import is_tag_column
from taa._files.values.column_types import is_text

GUESS_FROM_ROWS = 200


@dataclass(frozen=True)
class TableReader:
    """Reads files, or a frame, as one table.

    `read` returns all the documents. A scan instead takes only the `roles`, and passes its own
    batches through `checked_rows`. `narrow` selects rows or columns of a Parquet file.
    """

    sources: Sequence[Path | pl.DataFrame]
    options: ReadOptions
    narrow: Narrowing | None = None

    def read(self) -> Documents:
        require_polars("Reading a table")
        notes: list[str] = []  # A warning from another thread would not point at the user's code.
        try:
            with notes_to(notes.append):
                layout, _, batches = self._start(note, limited=True, overlap=self._is_large())
                return documents_of(batches, layout, needs_rows=isinstance(self.sources[0], Path))
        finally:
            for message in notes:
                note(message)

    def _is_large(self) -> bool:
        """Whether to parse on a second thread. Never for a pipe: Ctrl-C could not end its wait."""
        files = [each for each in self.sources if isinstance(each, Path) and os.path.isfile(each)]
        size = sum(file.stat().st_size for file in files)
        return len(files) == len(self.sources) and size > streams.BLOCK_BYTES

    def roles(self) -> tuple[Layout, list[str]]:
        """A layout that so far knows only the columns' roles, and the first file's headings."""
        head = TableReader(self.sources, self.options, lambda scan: scan.head(GUESS_FROM_ROWS))
        return head._start(note, limited=False)[:2]

    def _unchecked(self, say: Note, *, limited: bool) -> Iterator[Rows]:
        for source in self.sources:
            if isinstance(source, pl.DataFrame):
                yield Rows.counted(source, "the frame", 0, typed=True)
            else:
                yield from file_rows(source, self.options, say, limited=limited, narrow=self.narrow)

    def _start(
        self, say: Note, *, limited: bool, overlap: bool = False
    ) -> tuple[Layout, list[str], Iterator[Rows]]:
        batches = self._unchecked(say, limited=limited)
        first = first_batches(batches)
        sample = sample_of(first, str(self.sources[0]))
        layout, names = choose_roles(sample, self.options, say), sample.frame.columns
        every = chain(first, batches)
        return (
            layout,
            names,
            checked_rows(read_ahead(every, 2) if overlap else every, layout, names),
        )


def documents_of(checked: Iterable[Rows], layout: Layout, *, needs_rows: bool) -> Documents:
    """All the checked rows of a source, surveyed and typed."""
    survey, batches = Survey(layout), []
    for rows in checked:
        batches.append(rows)
        survey.observe(rows)
    survey.conclude(lambda: batches, needs_rows=needs_rows)
    frames = [rows.frame for rows in batches if rows.frame.width]
    return Documents.typed(pl.concat(frames, how="diagonal_relaxed"), layout)


def first_batches(batches: Iterator[Rows]) -> list[Rows]:
    """Take batches from the iterator until they hold enough rows to guess the roles from."""
    first, count = [], 0
    for rows in batches:
        first.append(rows)
        if (count := count + rows.frame.height) >= GUESS_FROM_ROWS:
            break
    return first


def sample_of(first: list[Rows], origin: str) -> Sample:
    """The rows of the first file that has any columns."""
    filled = [_with_literal_names(rows) for rows in first if rows.frame.width]
    if not filled:
        raise InvalidArgument(f"{origin} is empty.")
    own = [rows for rows in filled if rows.origin == filled[0].origin]
    frame = pl.concat([rows.frame.head(GUESS_FROM_ROWS) for rows in own], how="diagonal_relaxed")
    return Sample(frame.head(GUESS_FROM_ROWS), own)


def _with_literal_names(rows: Rows) -> Rows:
    return rows.renamed({n: literal_name(n) for n in rows.frame.columns if literal_name(n) != n})


def checked_rows(batches: Iterable[Rows], layout: Layout, names: list[str]) -> Iterator[Rows]:
    """A reader's batches, checked. Their columns are not typed yet."""
    for rows in batches:
        if rows.frame.height:
            announce(f"Reading {rows.place(-1)}")
        yield _checked(_spelled_as(_with_literal_names(rows), layout, names), layout)


def _spelled_as(rows: Rows, layout: Layout, names: list[str]) -> Rows:
    """Rename the columns to the first file's spelling, and add any that a ragged batch lacks."""
    own, known = set(rows.frame.columns), set(names)
    unknown = [name for name in rows.frame.columns if name not in known]
    renaming, absent = {}, []
    for name in (name for name in names if name not in own):
        if (found := match_column(name, unknown)) and found not in renaming:
            renaming[found] = name
        elif rows.ragged:
            absent.append(pl.lit(None, None if is_tag_column(name) else pl.String).alias(name))
        elif name in (layout.id, layout.date, *layout.texts):
            raise InvalidArgument(f"{rows.origin} has no column {name!r}.")
    rows = rows.renamed(renaming)
    return rows.holding(rows.frame.with_columns(absent)) if absent else rows


def _checked(rows: Rows, layout: Layout) -> Rows:
    """Check the ids, and put all the text in one column."""
    frame = rows.frame
    texts = [as_text(frame[name]) for name in layout.texts]
    if not layout.text_parts:
        frame = frame.with_columns(texts)
    elif tokens := next((cells.name for cells in texts if cells.dtype == pl.List), None):
        raise InvalidArgument(f"The column {tokens!r} holds tokens, so it must be the only text.")
    else:
        frame = frame.drop(layout.texts).with_columns(pl.DataFrame(texts).to_struct(layout.text))
    if layout.id:
        frame = frame.with_columns(checked_ids(rows.holding(frame), layout.id))
    return rows.holding(frame)


def as_text(cells: pl.Series) -> pl.Series:
    if cells.dtype in (pl.List(pl.String), pl.List(pl.Null)):
        return cells.cast(pl.List(pl.String)).fill_null([]).list.drop_nulls()
    if not is_text(cells.dtype) and cells.null_count() < len(cells):
        raise InvalidArgument(f"The column {cells.name!r} holds {cells.dtype}, not text.")
    return cells.cast(pl.String).fill_null("")
