"""A table of documents, from files or a frame: read whole, or streamed in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note, note
from taa._base.progress import announce
from taa._files.columns import find_column, guess_id, guess_text, literal_name, match_column
from taa._files.documents import Documents
from taa._files.formats import file_rows
from taa._files.ids import checked_ids
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.readers.parquet import Narrowing
from taa._files.rows import Rows
from taa._files.survey import Survey
from taa._files.values.column_types import is_text

_GUESS_FROM_ROWS = 200


@dataclass(frozen=True)
class Table:
    """`read()` keeps everything. To stream, take the `roles()`, and then `checked_rows`.

    `narrow` chooses what to read of a Parquet file.
    """

    sources: Sequence[Path | pl.DataFrame]
    options: ReadOptions
    narrow: Narrowing | None = None

    def read(self) -> Documents:
        layout, _, batches = self._start(note, limited=True)
        kept, survey = list(batches), Survey(layout)
        for rows in kept:
            survey.observe(rows)
        survey.conclude(lambda: kept, needs_rows=isinstance(self.sources[0], Path))
        frames = [rows.frame for rows in kept if rows.frame.width]
        return Documents.typed(pl.concat(frames, how="diagonal_relaxed"), layout)

    def roles(self) -> tuple[Layout, list[str]]:
        """A layout that so far knows only the columns' roles, and the first file's headings."""
        head = Table(self.sources, self.options, lambda scan: scan.head(_GUESS_FROM_ROWS))
        return head._start(note, limited=False)[:2]

    def _unchecked(self, say: Note, *, limited: bool) -> Iterator[Rows]:
        for source in self.sources:
            for rows in self._rows(source, say, limited):
                yield rows.holding(rows.frame.rename(literal_name))

    def _start(self, say: Note, *, limited: bool) -> tuple[Layout, list[str], Iterator[Rows]]:
        """Choose the columns' roles from the first rows."""
        batches = self._unchecked(say, limited=limited)
        first: list[Rows] = []
        for rows in batches:
            first.append(rows)
            if sum(rows.frame.height for rows in first) >= _GUESS_FROM_ROWS:
                break
        origin = first[0].origin if first else str(self.sources[0])
        frames = [rows.frame for rows in first if rows.origin == origin and rows.frame.width]
        if not frames:
            raise InvalidArgument(f"{origin} is empty.")
        sample = pl.concat(frames, how="diagonal_relaxed").head(_GUESS_FROM_ROWS)
        layout = self._roles(sample, origin, say)
        return layout, sample.columns, _all_checked(chain(first, batches), layout, sample.columns)

    def _rows(self, source: Path | pl.DataFrame, say: Note, limited: bool) -> Iterator[Rows]:
        if isinstance(source, pl.DataFrame):
            return iter([Rows.counted(source, "the frame", 0, typed=True)])
        return file_rows(source, self.options, say, limited=limited, narrow=self.narrow)

    def _roles(self, sample: pl.DataFrame, origin: str, say: Note) -> Layout:
        given = self.options
        id, text, date = (
            None if name is None or name is False else find_column(name, sample.columns, origin)
            for name in (given.id, given.text, given.date)
        )
        guesses = []
        if given.id is None and (id := guess_id([c for c in sample.columns if c != text])):
            guesses.append(f"the id is in the column {id!r}")
        if text is None:
            text = guess_text(sample.drop(name for name in {id, date} if name), origin)
            if sample.columns != ["text"]:
                guesses.append(f"the text is in the column {text!r}")
        if text == date:
            raise InvalidArgument(f"The column {text!r} cannot hold both the text and the date.")
        if guesses and not any(isinstance(path, Path) and path.is_dir() for path in self.sources):
            say(f"Guessed that {' and '.join(guesses)}.")
        return Layout(origin, id, text, date, given.hints)


def checked_rows(batches: Iterable[Rows], layout: Layout, names: list[str]) -> Iterator[Rows]:
    """A reader's batches, checked. Their columns are not typed yet."""
    literal = (rows.holding(rows.frame.rename(literal_name)) for rows in batches)
    return _all_checked(literal, layout, names)


def _all_checked(batches: Iterable[Rows], layout: Layout, names: list[str]) -> Iterator[Rows]:
    for rows in batches:
        if rows.frame.height:
            announce(f"Reading {rows.place(-1)}")
        yield _checked(rows, layout, names)


def _checked(rows: Rows, layout: Layout, names: list[str]) -> Rows:
    """Spell the columns as the first file does, and check the ids and texts."""
    frame = rows.frame
    for name in names:
        if name in frame.columns:
            continue
        if (found := match_column(name, frame.columns)) and found not in names:
            frame = frame.rename({found: name})
        elif rows.ragged:
            frame = frame.with_columns(pl.Series(name, [None] * frame.height, pl.String))
        elif name in (layout.id, layout.text, layout.date):
            raise InvalidArgument(f"{rows.origin} has no column {name!r}.")
    frame = frame.with_columns(as_text(frame[layout.text]))
    if layout.id:
        frame = frame.with_columns(checked_ids(rows.holding(frame), layout.id))
    return rows.holding(frame)


def as_text(cells: pl.Series) -> pl.Series:
    if cells.dtype in (pl.List(pl.String), pl.List(pl.Null)):
        return cells.cast(pl.List(pl.String)).fill_null([]).list.drop_nulls()
    if not is_text(cells.dtype) and cells.null_count() < len(cells):
        raise InvalidArgument(f"The column {cells.name!r} holds {cells.dtype}, not text.")
    return cells.cast(pl.String).fill_null("")
