"""What a column of text holds. It depends on all of its cells, and not on how they are batched."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.dates import read_date, read_dates
from taa._files.numbers import is_number, plain_digits
from taa._files.rows import first_true

# Missing, among numbers or dates. In a column of words these are words.
_MISSING = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NaT", "null", "NULL", "None", "-"]
_INTEGER = r"^-?(0|[1-9][0-9]{0,17})$"


def _present(cells: pl.Series) -> pl.Series:
    cells = cells.str.strip_chars()
    return cells.set(cells.is_in(_MISSING).fill_null(False), None)


def _ruled_out_at_a_glance(cells: pl.Series) -> list[str]:
    """A short cut for wide tables: in words or counts, the first cell is the only witness."""
    first = cells[0] if len(cells) else None
    if first is None or first != first.strip() or first in _MISSING:
        return []
    if not any(map(str.isnumeric, first)) and first.casefold() not in ("true", "false"):
        return ["not boolean", "not date", "not integer", "not plain number", "not number", "not ."]
    return ["not boolean", "not date"] if cells.str.contains(_INTEGER).all() else []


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
        if ruled_out := _ruled_out_at_a_glance(cells):
            self.filled = True
            first = f"{brief(cells[0])} ({place(0)})"
            self.witnesses = dict.fromkeys(ruled_out, first) | self.witnesses
            return
        cells = _present(cells)
        present = cells.is_not_null()
        self.filled |= present.any()

        def witness(kind: str, mask: Callable[[], pl.Series]) -> None:
            if kind not in self.witnesses and (index := first_true(mask() & present)) is not None:
                self.witnesses[kind] = f"{brief(cells[index])} ({place(index)})"

        def spelled_with(decimal_mark: str) -> pl.Series:
            return is_number(plain_digits(cells, decimal_mark))

        witness("not boolean", lambda: ~cells.str.contains(r"^(?i:true|false)$"))
        witness("not plain number", lambda: ~is_number(cells))
        if "not plain number" in self.witnesses and "not number" not in self.witnesses:
            witness("not number", lambda: ~(spelled_with(".") | spelled_with(",")))
            witness("not .", lambda: ~spelled_with("."))
        if "not number" not in self.witnesses and cells.str.contains("[.,eE]").any():
            witness("not ,", lambda: ~spelled_with(","))
            witness("either mark", lambda: cells.str.contains(","))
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
        return "not plain number" not in self.witnesses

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
        cells = _present(cells)
        if not self.numeric:
            cells = plain_digits(cells, self._decimal_mark())
        return cells.cast(pl.Float64 if "not integer" in self.witnesses else pl.Int64)

    @property
    def has_decimal_commas(self) -> bool:
        return "not ." in self.witnesses and not {"not number", "not ,"} & self.witnesses.keys()

    def expect_decimal_commas(self) -> None:
        """Beside a column that has them, 1.200 is twelve hundred."""
        if self.numeric and "not ," not in self.witnesses and "not integer" in self.witnesses:
            self.witnesses["not plain number"] = self.witnesses["not ."] = self.witnesses[
                "not integer"
            ]

    def _decimal_mark(self) -> str:
        found = self.witnesses.get
        if junk := found("not number") or (found("not .") and found("not ,")):
            raise InvalidArgument(f"The column {self.name!r} holds {junk}, which is not a number.")
        if not found("not .") and not found("not ,") and (unclear := found("either mark")):
            raise InvalidArgument(
                f"The column {self.name!r} holds {unclear}, where the comma could mark decimals "
                "or thousands. Save the numbers without it."
            )
        return "," if found("not .") else "."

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
