"""Reads numbers that stand for dates: 2020, 2020.03, 202003311800, 43921 and 1585677600."""

from dataclasses import dataclass

import polars as pl

from taa._base.errors import InvalidArgument
from taa._files.rows import first_true
from taa._files.values.dates import MOMENT
from taa._files.values.evidence import BatchCells, Evidence, Witness
from taa._files.values.hints import DATE_COUNTS

SMALLEST = 1000  # No smaller number is taken for a date.

# The unit of a count is recognised by its size. These ranges start in 1927 for spreadsheet days,
# and in 1973 for Unix times.
_SIZES = {
    "spreadsheet-days": (10_000, 80_000),
    "unix-seconds": (1e8, 5e9),
    "unix-milliseconds": (1e11, 5e12),
}
_YEAR = r"(1\d|2[01])\d\d"
_YEAR_MONTH = rf"^{_YEAR}\.(0[1-9]|1[0-2])$"
# A compact date is its digits run together, as in 20200331. With an hour it has 10 digits, like a
# Unix time, so that form is accepted only for the years 1900 to 2199.
_COMPACT = rf"^({_YEAR}(\d{{4}}|\d{{8}}|\d{{10}})?|2200|(19|2[01])\d{{8}})$"
_LIKE_COMPACT = r"^(19|2[01])(\d{8}|\d{10})(\.0*)?$"
_YEARS_1_TO_9999 = (-62_135_596_800e6, 253_402_300_799e6)  # in microseconds after 1970

_NUMBER = pl.col("number")


def _compact() -> pl.Expr:
    """Reads compact dates: the digits of a year, and perhaps of a month, a day and a time."""
    whole = pl.when(_NUMBER.floor() == _NUMBER).then(_NUMBER)
    digits = whole.cast(pl.Int64, strict=False).cast(pl.String)
    digits = pl.when(digits.str.contains(_COMPACT)).then(digits.str.replace("^(....)$", "${1}0101"))
    return digits.str.pad_end(14, "0").str.to_datetime("%Y%m%d%H%M%S", time_unit="us", strict=False)


def _year_month() -> pl.Expr:
    digits = (_NUMBER * 100).round().cast(pl.Int64)
    return pl.datetime(digits // 100, digits % 100, 1, time_unit="us")


def _count(unit: str) -> pl.Expr:
    """Reads counts of a unit in `DATE_COUNTS`. One outside the years 1 to 9999 becomes null."""
    length, in_1970 = DATE_COUNTS[unit]
    # A fraction of a day cannot show 09:30 exactly, so it is rounded to the second.
    step = 10**6 if unit == "spreadsheet-days" else 1
    elapsed = ((_NUMBER - in_1970) * (length // step)).round() * step
    return pl.when(elapsed.is_between(*_YEARS_1_TO_9999)).then(
        elapsed.cast(pl.Int64, strict=False).cast(MOMENT)
    )


def _by_size() -> pl.Expr:
    """Reads each number as the count that its size suggests, or else as a compact date."""
    counts = (pl.when(_NUMBER.is_between(*size)).then(_count(u)) for u, size in _SIZES.items())
    return pl.coalesce(*counts, _compact())


def _applied(reading: pl.Expr, numbers: pl.Series) -> pl.Series:
    frame = numbers.cast(pl.Float64, strict=False).fill_nan(None).to_frame("number")
    return frame.select(reading).to_series().alias(numbers.name)


def counted_dates(numbers: pl.Series, unit: str) -> pl.Series:
    """The numbers as dates, in a unit that the user named. One out of range is an error."""
    dates = _applied(_count(unit), numbers)
    if (index := first_true(dates.is_null() & numbers.cast(pl.Float64).is_not_nan())) is not None:
        raise InvalidArgument(
            f"The column {numbers.name!r} holds {numbers[index]}, which is no date in {unit}."
        )
    return dates


@dataclass
class NumericDateEvidence(Evidence):
    """The evidence on which way of writing dates as numbers fits a whole column."""

    not_date: Witness | None = None
    not_year_month: Witness | None = None
    not_compact: Witness | None = None
    not_like_compact: Witness | None = None
    count: Witness | None = None  # It lies in one of the ranges of `_SIZES`.

    def rule_out(self, cell: Witness) -> None:
        self.not_date, self.not_year_month = self.not_date or cell, self.not_year_month or cell

    @property
    def is_ruled_out(self) -> bool:
        return bool(self.not_date and self.not_year_month)

    def observe(self, sample: BatchCells) -> None:
        if self.is_ruled_out:
            return
        self.not_year_month = self.not_year_month or sample.failing(_YEAR_MONTH)
        self.not_like_compact = self.not_like_compact or sample.failing(_LIKE_COMPACT)
        numbers = sample.texts.cast(pl.Float64, strict=False)
        is_count = _applied(
            pl.any_horizontal(_NUMBER.is_between(*s) for s in _SIZES.values()), numbers
        )
        self.count = self.count or sample.first(is_count)
        if self.not_compact and is_count.all():
            return
        not_compact = _applied(_compact(), numbers).is_null()
        self.not_compact = self.not_compact or sample.first(not_compact)
        self.not_date = self.not_date or sample.first(not_compact & ~is_count.fill_null(False))

    @property
    def misfit(self) -> Witness | None:
        """A cell that keeps the column from being read as dates, if there is one."""
        if not self.not_year_month:
            return None
        # If all numbers look like 202003311800, one with an invalid month is a misfit. It must not
        # turn the whole column into Unix times.
        return self.not_date or (None if self.not_like_compact else self.not_compact)

    def read(self, numbers: pl.Series) -> pl.Series:
        if not self.not_year_month:
            return _applied(_year_month(), numbers)
        return _applied(_by_size() if self.not_compact else _compact(), numbers)

    def assumption(self) -> str | None:
        """Words that tell how the numbers are read, or None for obvious years and compact days."""
        if not self.not_year_month:
            return "as a year and a month, which stands for its first day"
        if not self.count:
            return None
        number = float(self.count.text)
        unit = next(unit for unit, (low, high) in _SIZES.items() if low <= number <= high)
        way = unit if self.not_compact else "the digits of a date and a time"
        return f"as {way}, so {self.count.text} is {self.read(pl.Series([number]))[0]}"
