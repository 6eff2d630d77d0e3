"""What is known of a table once all its rows have been seen: its columns' roles and types."""

from dataclasses import dataclass, field

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import note
from taa._files.column_types import TextColumn
from taa._files.columns import DATE_NAMES, listed, named_like, words
from taa._files.dates import numbers_as_dates


@dataclass
class Layout:
    origin: str
    id: str | None
    text: str
    date: str | None = None
    count: int = 0
    schema: pl.Schema = field(default_factory=pl.Schema)  # of the rows as read, before typing
    text_columns: dict[str, TextColumn] = field(default_factory=dict)
    # Files of text have no types of their own, so their columns are given some.
    retype: bool = False

    def typed(self, frame: pl.DataFrame) -> pl.DataFrame:
        """A batch with all the table's columns, in their final types."""
        if frame.schema != self.schema:
            frame = pl.concat([pl.DataFrame(schema=self.schema), frame], how="diagonal_relaxed")
        return frame.with_columns(
            column.typed(frame[name])
            for name, column in self.text_columns.items()
            if self.retype and name != self.id
        )

    def numbers(self, cells: pl.Series) -> pl.Series:
        """Part of a text column as numbers, or an error that names a cell which is none."""
        return self._surveyed(cells).as_numbers(cells.cast(pl.String))

    def dates(self, cells: pl.Series) -> pl.Series:
        """Part of any column as Date or Datetime, or an error that names the cell in the way."""
        if isinstance(cells.dtype, pl.Datetime):
            return cells.dt.replace_time_zone(None)
        if cells.dtype in (pl.Date, pl.Null):
            return cells.cast(pl.Date)
        if cells.dtype.is_numeric():
            return numbers_as_dates(cells)
        column = self._surveyed(cells)
        if column.filled and column.numeric:
            return numbers_as_dates(self.numbers(cells))
        return column.as_dates(cells.cast(pl.String))

    def _surveyed(self, cells: pl.Series) -> TextColumn:
        if cells.name in self.text_columns:
            return self.text_columns[cells.name]
        if not is_text(cells.dtype):
            raise InvalidArgument(f"The column {cells.name!r} holds {cells.dtype}, not dates.")
        column = TextColumn(cells.name, None)
        column.observe(cells.cast(pl.String), lambda _: self.origin)
        return column

    def date_column(self, metadata: pl.DataFrame) -> str | None:
        """The column that was named, or else the only one that could be meant, or else None."""
        if self.date is not None:
            return self.date
        dated = [
            column.name
            for column in metadata
            if column.dtype in (pl.Date, pl.Datetime)
            or (column.name in self.text_columns and self.text_columns[column.name].date_like)
        ]
        usual = named_like(DATE_NAMES, dated)
        found = (
            named_like(words("date"), metadata.columns)
            or usual
            or dated
            or named_like(words("timestamp year"), metadata.columns)
        )
        if len(found) > 1:
            note(f"Any of {listed(found)} could be the date. Name one with --date (date=).")
        elif found:
            note(f"Guessed that the date is in the column {found[0]!r}.")
        return found[0] if len(found) == 1 else None


def is_text(dtype: pl.DataType) -> bool:
    return dtype in (pl.String, pl.Categorical, pl.Enum)
