"""Reads dates as people spell them. A time stays as written, whatever its zone."""

import re
from calendar import monthrange
from datetime import date, datetime
from typing import NamedTuple

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.rows import first_true

MOMENT = pl.Datetime("us")

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
_TIME = (
    r"(?:(?:t|,?\s+(?:at\s+)?)(?P<hour>\d\d?)[:.](?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?\s*(?:(?P<half>[ap])\.?m\.?)?"
    r"\s*(?:z|utc|gmt|[a-z]{1,3}t)?\s*(?:[-+]\d\d(?::?\d\d)?)?)?"
)
_DAY, _NAME = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})\.?"
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/.,\s]+"
_SPELLINGS = [
    re.compile(_WEEKDAY + spelling + _TIME)
    for spelling in (
        rf"(?P<year>\d{{4}})[-/.年]\s?(?P<month>\d\d?|[a-z]{{3,9}})[-/.月]\s?{_DAY}[.日]?",
        rf"(?P<day>\d\d?)(?P<mark>[-/.])\s?(?P<month>\d\d?)(?P=mark)\s?{_YEAR}",
        rf"{_DAY}[-/.\s]*(?:of\s+)?{_NAME}[-/,\s]*{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        rf"{_NAME}{_GAP}(?P<year>\d{{4}})",
    )
]
_ISO = r"^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:[0-5]\d(?:\.\d+)?)(?:Z|[-+]\d\d:?\d\d)?)?$"


class Reading(NamedTuple):
    """What a text means in each order of day and month; None where it is no date."""

    day_first: datetime | None = None
    month_first: datetime | None = None
    assumption: str | None = None
    timed: bool = False


def read_date(text: str) -> Reading:
    lowered = text.strip().lower() if len(text) < 80 else ""
    match = next(filter(None, (spelling.fullmatch(lowered) for spelling in _SPELLINGS)), None)
    if match is None:
        return Reading()
    parts = match.groupdict()
    year, day, assumption = int(parts["year"]), int(parts.get("day") or 1), None
    month = int(parts["month"]) if parts["month"].isdigit() else _MONTH_NUMBERS.get(parts["month"])
    if len(parts["year"]) == 2:
        latest = date.today().year
        year = latest - (latest - year) % 100
        assumption = "A two-digit year is taken as the latest such year up to this one"
    if "day" not in parts:
        assumption = "A month is taken as its first day"
    first = _moment(year, month or 0, day, parts)
    second = _moment(year, day, month or 0, parts) if "mark" in parts else first
    return Reading(first, second, assumption, timed=parts["hour"] is not None)


def _moment(year: int, month: int, day: int, parts: dict[str, str]) -> datetime | None:
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"] and hour <= 12:
        hour = hour % 12 + 12 * (parts["half"] == "p")
    microsecond = int((parts["fraction"] or "").ljust(6, "0")[:6])
    try:
        return datetime(year, month, day, hour, minute, second, microsecond)
    except ValueError:
        return None


def read_dates(texts: pl.Series) -> pl.DataFrame:
    """The first three fields of `Reading` for each text. Polars reads the ISO ones."""
    day, time = texts.str.extract_groups(_ISO).struct.unnest()
    iso = (day + " " + time.fill_null("00:00:00")).str.to_datetime(
        "%Y-%m-%d %H:%M:%S%.f", time_unit="us", strict=False
    )
    others = texts.filter(iso.is_null()).drop_nulls().unique()
    readings = pl.DataFrame(
        [(text, *read_date(text)[:3]) for text in others],
        {"text": pl.String, "day_first": MOMENT, "month_first": MOMENT, "assumption": pl.String},
        orient="row",
    )
    joined = texts.to_frame("text").join(readings, "text", how="left", maintain_order="left")
    return joined.select(pl.col("day_first", "month_first").fill_null(iso), "assumption")


def numbers_as_dates(numbers: pl.Series) -> pl.Series:
    """Years, spreadsheet day numbers, 20200331 and Unix times, told apart by their size."""
    value = pl.col("number").cast(pl.Float64).fill_nan(None)
    digits = value.cast(pl.Int64, strict=False).cast(pl.String)

    def after_1970(microseconds: pl.Expr) -> pl.Expr:
        return microseconds.round().cast(pl.Int64, strict=False).cast(MOMENT)

    def spelled(text: pl.Expr) -> pl.Expr:
        return text.str.to_date("%Y%m%d", strict=False).cast(MOMENT)

    dates, given = numbers.to_frame("number").select(
        pl.when(value.is_between(1000, 2200))
        .then(spelled(digits + "0101"))
        .when(value.is_between(10_000, 80_000))
        .then(after_1970((value - 25_569) * 86_400e6))
        .when(value.is_between(1e7, 2.2e7))
        .then(spelled(digits))
        .when(value.is_between(1e8, 5e9))
        .then(after_1970(value * 1e6))
        .when(value.is_between(1e11, 5e12))
        .then(after_1970(value * 1e3))
        .alias("date"),
        given=value.is_not_null(),
    )
    if (index := first_true(given & dates.is_null())) is not None:
        raise InvalidArgument(f"The column {numbers.name!r} holds {numbers[index]}, not a date.")
    return dates.alias(numbers.name)


def given_date(value: object, what: str) -> date:
    """A date that the user typed: a `date` for a whole day, a `datetime` where it has a time."""
    if isinstance(value, date):
        return value.replace(tzinfo=None) if isinstance(value, datetime) else value
    reading = read_date(value) if isinstance(value, str) else Reading()
    moments = [moment for moment in {reading.day_first, reading.month_first} if moment]
    if len(moments) != 1 or reading.assumption:
        problem = "could mean more than one day" if moments else "is not a date"
        raise InvalidArgument(f"{what}: {brief(value)} {problem}. Write it like 2020-03-31.")
    return moments[0] if reading.timed else moments[0].date()


def range_end(value: object, what: str, *, last: bool) -> date:
    """The first or last date of a range. A year or a month alone is included whole."""
    period = re.fullmatch(r"([12][0-9]{3})(?:-(0[1-9]|1[0-2]))?", str(value).strip())
    if period is None:
        return given_date(value, what)
    year, month = int(period[1]), int(period[2] or (12 if last else 1))
    return date(year, month, monthrange(year, month)[1] if last else 1)
