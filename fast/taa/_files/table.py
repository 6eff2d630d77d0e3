"""A table of documents, from files or a frame: read whole, or streamed in bounded memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note, note, note_empty
from taa._base.progress import announce
from taa._files.column_types import TextColumn
from taa._files.columns import find_column, guess_id, guess_text, literal_name, match_column
from taa._files.formats import ReadOptions, file_rows
from taa._files.ids import checked_ids, id_hashes, require_distinct
from taa._files.layout import Layout, is_text
from taa._files.rows import Rows

_GUESS_FROM_ROWS = 200


@dataclass(frozen=True)
class Documents:
    """Checked and typed rows. Without an id column they are numbered from `start`."""

    frame: pl.DataFrame
    layout: Layout
    start: int = 0


@dataclass(frozen=True)
class Table:
    """`read()` reads once and keeps everything. To stream, call `survey()`, then `batches()`.

    Both ways give the same rows, types, notes and errors.
    """

    sources: Sequence[Path | pl.DataFrame]
    options: ReadOptions

    def read(self) -> Documents:
        layout, batches = self._start(note, limited=True)
        kept = list(batches)
        self._survey(layout, kept, lambda: kept)
        frames = [rows.frame for rows in kept if rows.frame.width]
        return Documents(layout.typed(pl.concat(frames, how="diagonal_relaxed")), layout)

    def survey(self) -> Layout:
        """Check every row and settle the types, keeping only a hash of each id."""
        layout, batches = self._start(note, limited=False)
        self._survey(layout, batches, self._again)
        return layout

    def batches(self, layout: Layout) -> Iterator[Documents]:
        start = 0
        for rows in self._again():
            if rows.frame.height:
                yield Documents(layout.typed(rows.frame), layout, start)
                start += rows.frame.height

    def _again(self) -> Iterator[Rows]:
        return self._start(lambda _: None, limited=False)[1]

    def _start(self, say: Note, *, limited: bool) -> tuple[Layout, Iterator[Rows]]:
        """Choose the columns' roles from the first rows."""
        batches = (
            rows.holding(rows.frame.rename(literal_name))
            for source in self.sources
            for rows in self._rows(source, say, limited)
        )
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
        return layout, _all_checked(chain(first, batches), layout, sample.columns)

    def _rows(self, source: Path | pl.DataFrame, say: Note, limited: bool) -> Iterator[Rows]:
        if isinstance(source, pl.DataFrame):
            return iter([Rows.counted(source, "the frame", 0, typed=True)])
        return file_rows(source, self.options, say, limited=limited)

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
        return Layout(origin, id, text, date)

    def _survey(
        self, layout: Layout, batches: Iterable[Rows], again: Callable[[], Iterable[Rows]]
    ) -> None:
        hashes, empty, first_empty = [], 0, ""
        for rows in batches:
            self._observe(layout, rows)
            blank = _is_empty(rows.frame[layout.text]).arg_true()
            if len(blank) and not empty:
                first_empty = rows.place(blank[0])
            empty += len(blank)
            if layout.id:
                hashes.append(id_hashes(rows, layout.id))
        if layout.id:
            require_distinct(hashes, layout.id, again)
        if not layout.count and isinstance(self.sources[0], Path):
            raise InvalidArgument(f"{layout.origin} has a header and no rows.")
        if layout.date:
            layout.dates(pl.Series(layout.date, dtype=layout.schema[layout.date]))
        commas = any(column.has_decimal_commas for column in layout.text_columns.values())
        for column in layout.text_columns.values():
            if commas:
                column.expect_decimal_commas()
            if column.date_like and column.assumption:
                note(f"{column.assumption}, in the column {column.name!r}.")
        note_empty(empty, layout.count, first_empty)

    def _observe(self, layout: Layout, rows: Rows) -> None:
        layout.count += rows.frame.height
        layout.retype |= not rows.typed
        texts = rows.frame.schema[layout.text]
        if layout.schema.get(layout.text, texts) != texts:
            raise InvalidArgument(f"{rows.origin} has texts in some rows and tokens in others.")
        both = [pl.DataFrame(schema=layout.schema), rows.frame.clear()]
        try:
            layout.schema = pl.concat(both, how="diagonal_relaxed").schema
        except pl.exceptions.PolarsError as error:
            raise InvalidArgument(f"{rows.origin} does not fit {layout.origin}: {error}") from None
        for cells in rows.frame:
            if is_text(cells.dtype) and cells.name != layout.text:
                fresh = TextColumn(cells.name, self.options.day_first)
                column = layout.text_columns.setdefault(cells.name, fresh)
                column.observe(cells.cast(pl.String), rows.place)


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
    frame = frame.with_columns(_as_text(frame[layout.text]))
    if layout.id:
        frame = frame.with_columns(checked_ids(rows.holding(frame), layout.id))
    return rows.holding(frame)


def _as_text(cells: pl.Series) -> pl.Series:
    if cells.dtype in (pl.List(pl.String), pl.List(pl.Null)):
        return cells.cast(pl.List(pl.String)).fill_null([]).list.drop_nulls()
    if not is_text(cells.dtype) and cells.null_count() < len(cells):
        raise InvalidArgument(f"The column {cells.name!r} holds {cells.dtype}, not text.")
    return cells.cast(pl.String).fill_null("")


def _is_empty(texts: pl.Series) -> pl.Series:
    return texts.list.len() == 0 if texts.dtype == pl.List else ~texts.str.contains(r"\S")
