"""What is known of a table once all its rows have been seen: its columns' roles and types."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import note
from taa._files.columns import DATE_NAMES, find_column, joined_names, name_key, named_like, word_set
from taa._files.rows import Rows
from taa._files.values.column_types import ColumnProfile, is_text
from taa._files.values.hints import Hints


class ColumnType(NamedTuple):
    """A column's type in a word, a sentence that says why, and the flags that would change it."""

    type: str
    reason: str
    flags: tuple[str, ...] = ()


_TYPE_NAMES: dict[object, str] = {
    pl.String: "text",
    pl.Int64: "integer",
    pl.Float64: "number",
    pl.Boolean: "boolean",
    pl.Date: "date",
    pl.Datetime: "date-time",
}


@dataclass
class Layout:
    """Which columns hold the id, the text and the date, and what type each column has.

    `choose_roles` fills in the roles. A `Survey` of all the rows then fills in the rest.
    """

    origin: str
    id: str | None
    text: str
    date: str | None = None
    hints: Hints = field(default_factory=Hints)
    count: int = 0
    schema: pl.Schema = field(default_factory=pl.Schema)  # of the rows as read, before typing
    profiles: dict[str, ColumnProfile] = field(default_factory=dict)
    # When several columns hold the text, `text` names a struct that has these as its fields.
    text_parts: tuple[str, ...] = ()

    @property
    def texts(self) -> tuple[str, ...]:
        """The source's columns that hold the text."""
        return self.text_parts or (self.text,)

    def fresh(self, origin: str) -> Self:
        """A layout with the same roles and hints that has seen no rows."""
        return replace(self, origin=origin, count=0, schema=pl.Schema(), profiles={})

    def observe(self, rows: Rows) -> None:
        """Learn what these rows show of their columns' types."""
        for cells in rows.frame:
            if cells.name != self.text and _is_profiled(cells.dtype):
                profile = self._profile(cells.name)
                profile.untyped |= not rows.typed
                profile.stated |= rows.stated.get(cells.name, frozenset())
                profile.separators |= {rows.separator} if rows.separator else set()
                profile.observe(cells, rows.place)

    def absorb(self, later: Self) -> None:
        """Merge in what the layout of the following rows has learned of the columns' types."""
        for name, theirs in later.profiles.items():
            self._profile(name).absorb(theirs)

    def conclude(self) -> None:
        """Raise the errors about types, and give the notes, once every row has been seen."""
        for name, kind in self.hints.types:
            found = find_column(name, [*self.schema, *self.text_parts], self.origin)
            self._check_type(self.text if found in self.text_parts else found, kind)
        for name, profile in self.profiles.items():
            if name != self.id:
                for remark in profile.remarks():
                    note(remark)
        if self.date:
            self.dates(self._typed(pl.Series(self.date, dtype=self.schema[self.date])))

    def _check_type(self, name: str, kind: str) -> None:
        dtype = self.schema[name]
        if name in (self.id, self.text) and kind != "text":
            role = "ids" if name == self.id else "texts"
            raise InvalidArgument(f"The column {name!r} holds {role}, so it cannot be {kind!r}.")
        is_so = dtype in {"date": (pl.Date, pl.Datetime), "boolean": (pl.Boolean,)}.get(kind, ())
        if name != self.text and not (_is_profiled(dtype) or is_so or dtype == pl.Null):
            raise InvalidArgument(f"The column {name!r} holds {dtype}, so it cannot be {kind!r}.")
        self._typed(pl.Series(name, dtype=dtype))

    def _profile(self, name: str) -> ColumnProfile:
        if name not in self.profiles:
            types = dict(self.hints.types)
            alike = (kind for other, kind in types.items() if name_key(other) == name_key(name))
            # An id is never missing, whatever it looks like.
            hints = replace(self.hints, missing=()) if name == self.id else self.hints
            self.profiles[name] = ColumnProfile(name, hints, types.get(name, next(alike, None)))
        return self.profiles[name]

    def typed(self, frame: pl.DataFrame) -> pl.DataFrame:
        """A batch with all the table's columns, in their final types."""
        if frame.schema != self.schema:
            frame = pl.concat([pl.DataFrame(schema=self.schema), frame], how="diagonal_relaxed")
        return frame.with_columns(self._typed(frame[name]) for name in self.profiles)

    def _typed(self, cells: pl.Series) -> pl.Series:
        if cells.name == self.id or cells.name not in self.profiles:
            return cells
        return self.profiles[cells.name].typed(cells) if _is_profiled(cells.dtype) else cells

    def describe(self, name: str) -> ColumnType:
        dtype = self._typed(pl.Series(name, dtype=self.schema[name])).dtype
        kind = _TYPE_NAMES.get(dtype.base_type(), str(dtype))
        if name in (self.id, self.text):
            return ColumnType(kind, f"{'Ids' if name == self.id else 'Texts'} are never converted.")
        if name not in self.profiles:
            return ColumnType(kind, "The source gives it this type.")
        profile = self.profiles[name]
        return ColumnType(kind, profile.decide().reason, profile.flags())

    def profile_of(self, cells: pl.Series) -> ColumnProfile:
        """The profile of the whole column, or of just these cells if it was not surveyed."""
        if cells.name in self.profiles:
            return self.profiles[cells.name]
        profile = ColumnProfile(cells.name)
        profile.observe(cells, lambda _: self.origin)
        return profile

    def dates(self, cells: pl.Series) -> pl.Series:
        """The cells as Date or Datetime. The error names a cell that is not a date."""
        if isinstance(cells.dtype, pl.Datetime):
            return cells.dt.replace_time_zone(None)
        if cells.dtype in (pl.Date, pl.Null):
            return cells.cast(pl.Date)
        if not _is_profiled(cells.dtype):
            raise InvalidArgument(f"The column {cells.name!r} holds {cells.dtype}, not dates.")
        return self.profile_of(cells).as_dates(cells)

    def date_column(self, metadata: pl.DataFrame) -> str | None:
        """The column that was named, or else the only one that could be meant, or else None."""
        if self.date is not None:
            return self.date
        dated = [
            column.name
            for column in metadata
            if column.dtype in (pl.Date, pl.Datetime)
            or (column.name in self.profiles and self.profiles[column.name].holds_dates)
        ]
        usual = named_like(DATE_NAMES, dated)
        found = (
            named_like(word_set("date"), metadata.columns)
            or usual
            or dated
            or named_like(word_set("timestamp year"), metadata.columns)
        )
        if len(found) > 1:
            note(f"Any of {joined_names(found)} could be the date. Name one with --date (date=).")
        elif found:
            note(f"Guessed that the date is in the column {found[0]!r}.")
        return found[0] if len(found) == 1 else None


def _is_profiled(dtype: pl.DataType) -> bool:
    return is_text(dtype) or dtype.is_numeric()
