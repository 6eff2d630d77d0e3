"""What a column of text holds. It depends on all of its cells, and not on how they are batched."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.dates import read_date, read_dates
from taa._files.rows import first_true

# Missing, among numbers or dates. In a column of words these are words.
_MISSING = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NaT", "null", "NULL", "None", "-"]


def _present(cells: pl.Series) -> pl.Series:
    cells = cells.str.strip_chars()
    return cells.set(cells.is_in(_MISSING).fill_null(False), None)


@dataclass
class TextColumn:
    """For each thing that a column might be, the first cell that rules it out."""

    name: str
    day_first: bool | None
    witnesses: dict[str, str] = field(default_factory=dict)
    assumption: str | None = None
    filled: bool = False

    def observe(self, cells: pl.Series, place: Callable[[int], str]) -> None:
        if {"not number", "not date", "not boolean"} <= self.witnesses.keys():
            return
        cells = _present(cells)
        present = cells.is_not_null()
        self.filled |= present.any()

        def witness(kind: str, mask: Callable[[], pl.Series]) -> None:
            if kind not in self.witnesses and (index := first_true(mask() & present)) is not None:
                self.witnesses[kind] = f"{brief(cells[index])} ({place(index)})"

        witness("not boolean", lambda: ~cells.str.contains(r"^(?i:true|false)$"))
        witness("not number", lambda: ~_floats(cells).is_finite().fill_null(False))
        witness("not integer", lambda: cells.cast(pl.Int64, strict=False).is_null())
        # A number would lose part of "007", or of an identifier of twenty digits.
        witness("code", lambda: cells.str.contains(r"^(0\d+|\d{19,})$"))
        if "not date" in self.witnesses or not present.any():
            return
        if not any(read_date(cells.drop_nulls()[0])[:2]):
            witness("not date", lambda: present)
            return
        day, month, assumptions = read_dates(cells)
        witness("not date", lambda: day.is_null() & month.is_null())
        witness("not day first", day.is_null)
        witness("not month first", month.is_null)
        witness("either order", lambda: day != month)
        witness("timed", lambda: (moment := day.fill_null(month)) != moment.dt.truncate("1d"))
        self.assumption = self.assumption or next(iter(assumptions.drop_nulls()), None)

    @property
    def numeric(self) -> bool:
        return "not number" not in self.witnesses

    @property
    def date_like(self) -> bool:
        return self.filled and "not date" not in self.witnesses

    def typed(self, cells: pl.Series) -> pl.Series:
        """Booleans, numbers or dates if every cell of the column is one, and otherwise text."""
        if self.filled and "not boolean" not in self.witnesses:
            return _present(cells).str.to_lowercase() == "true"
        if self.filled and self.numeric and "code" not in self.witnesses:
            return self.as_numbers(cells)
        if self.filled and self._date_fault() is None:
            return self.as_dates(cells)
        return cells.str.strip_chars().replace("", None)

    def as_numbers(self, cells: pl.Series) -> pl.Series:
        if not self.numeric:
            found = self.witnesses["not number"]
            raise InvalidArgument(f"The column {self.name!r} holds {found}, which is not a number.")
        cells = _present(cells)
        return _floats(cells) if "not integer" in self.witnesses else cells.cast(pl.Int64)

    def as_dates(self, cells: pl.Series) -> pl.Series:
        if fault := self._date_fault():
            raise InvalidArgument(f"The column {self.name!r} {fault}")
        month_first = self.day_first is False or "not day first" in self.witnesses
        dates = read_dates(_present(cells))["month_first" if month_first else "day_first"]
        return (dates if "timed" in self.witnesses else dates.dt.date()).alias(cells.name)

    def _date_fault(self) -> str | None:
        found = self.witnesses.get
        if junk := found("not date"):
            return f"holds {junk}, which is not a date. Correct it, or leave the cell empty."
        if self.day_first is not None:
            order = "day first" if self.day_first else "month first"
            misfit = found(f"not {order}")
            return f"holds {misfit}, which is not a date with the {order}." if misfit else None
        day, month = found("not month first"), found("not day first")
        if day and month:
            return f"has the day first in {day} and the month first in {month}."
        if not day and not month and (unclear := found("either order")):
            return (
                f"holds {unclear}, where either the day or the month could be first.\n"
                "Say which with --day-first or --month-first (day_first=True or False in Python)."
            )
        return None


def _floats(cells: pl.Series) -> pl.Series:
    return cells.cast(pl.Float64, strict=False)
