"""Reads dates as people and programs spell them. A time stays as written, whatever its zone."""

import re
from calendar import monthrange
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.values.evidence import BatchCells, Evidence, Witness

MOMENT = pl.Datetime("us")

# The assumptions that reading a date may need, worded as the notes that report them.
WHOLE_MONTH = "A month is taken as its first day"
SHORT_YEAR = "A two-digit year is taken to stand last, and as the latest such year up to this one"
_FINE_TIME = "A time is cut off at the microsecond"

_LONGEST = 100  # No date has more characters.

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
_DAY, _NAME = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})\.?"
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/.,\s]+"
_DAY_SPELLINGS = [
    re.compile(_WEEKDAY + spelling)
    for spelling in (
        rf"(?P<year>\d{{4}})[-/.年]\s?(?P<month>\d\d?|[a-z]{{3,9}})[-/.月]\s?{_DAY}[.日]?",
        rf"(?P<day>\d\d?)(?P<mark>[-/.])\s?(?P<month>\d\d?)(?P=mark)\s?{_YEAR}",
        rf"{_DAY}[-/.\s]*(?:of\s+)?{_NAME}[-/,\s]*{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}),?\s{_NAME}\s{_DAY}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)t",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        rf"{_NAME}{_GAP}(?P<year>\d{{4}})",
    )
]

# These patterns are read by both Python and Polars, so they neither look ahead nor refer back.
_HALF = r"\s*[ap]\.?m\.?"
_CLOCK = rf"\d\d?(?:[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?:{_HALF})?|{_HALF})"
_ZONE_NAME = r"\s*(?:z|utc|msk|wib|[a-z]{1,3}t)"
_ZONE = rf"(?:{_ZONE_NAME})?(?:\s*[-+]\d\d?(?::?\d\d)?(?:{_ZONE_NAME})?)?"
_ZONE_IN_WORDS = r"(?:\s*[(\[][^()\[\]]+[)\]])?"
_BEFORE_CLOCK = r"(?:t|:|,?\s+(?:at\s+|[-·|]\s+)?)"
# The ways in which a date can include a time. The groups `before` and `after` together spell the
# day.
_TIMED = [
    rf"^(?P<before>.*?\d(?:[.日]|st|nd|rd|th)?){_BEFORE_CLOCK}(?P<clock>{_CLOCK})"
    rf"(?P<zone>{_ZONE}){_ZONE_IN_WORDS}(?P<after>(?:,?\s+\d{{4}})?)$",
    rf"^(?P<before>\d{{8}}t)(?P<clock>\d{{4}}(?:\d\d(?:[.,]\d+)?)?)(?P<zone>{_ZONE})(?P<after>)$",
    rf"^(?P<before>)(?P<clock>\d\d?:\d\d(?::\d\d)?(?:{_HALF})?)(?P<zone>)[\s,·|-]+(?P<after>.+)$",
]
_CLOCK_PARTS = re.compile(r"(\d\d?)[:.]?(\d\d)?[:.]?(\d\d)?(?:[.,](\d+))?\s*([ap])?")
_ISO = (
    r"^([1-9][0-9]{3}-[0-9]{2}-[0-9]{2})"
    r"(?:[T ]([0-9]{2}:[0-9]{2}:[0-5][0-9](?:\.[0-9]{1,6})?)(Z|[-+][0-9]{2}:?[0-9]{2})?)?$"
)


class DateReading(NamedTuple):
    """What a text means with the day first and with the month first, or None if it is no date.

    The two are equal for a spelling that leaves no doubt, such as 2020-03-04. `timed` says that the
    text gives a time of day.
    """

    day_first: datetime | None = None
    month_first: datetime | None = None
    assumption: str | None = None
    timed: bool = False

    @property
    def moments(self) -> set[datetime]:
        return {moment for moment in (self.day_first, self.month_first) if moment}


def read_date(text: str) -> DateReading:
    lowered = text.strip().lower() if len(text) <= _LONGEST else ""
    parts = next(filter(None, (re.match(pattern, lowered) for pattern in _TIMED)), None)
    if parts is None:
        return _read_day(lowered)
    day, elapsed = _read_day(parts["before"] + parts["after"]), _read_clock(parts["clock"])
    if elapsed is None:
        return DateReading()
    first, second = (start and start + elapsed for start in (day.day_first, day.month_first))
    return DateReading(first, second, day.assumption, timed=True)


def _read_day(text: str) -> DateReading:
    match = next(filter(None, (spelling.fullmatch(text) for spelling in _DAY_SPELLINGS)), None)
    if match is None:
        return DateReading()
    parts = match.groupdict()
    year, day, assumption = int(parts["year"]), int(parts.get("day") or 1), None
    month = int(parts["month"]) if parts["month"].isdigit() else _MONTH_NUMBERS.get(parts["month"])
    if len(parts["year"]) == 2:
        latest = date.today().year
        year, assumption = latest - (latest - year) % 100, SHORT_YEAR
    if "day" not in parts:
        assumption = WHOLE_MONTH
    first = _midnight(year, month or 0, day)
    return DateReading(
        first, _midnight(year, day, month or 0) if "mark" in parts else first, assumption
    )


def _midnight(year: int, month: int, day: int) -> datetime | None:
    try:
        return datetime(year, month, day)
    except ValueError:
        return None


def _read_clock(text: str) -> timedelta | None:
    """The time since midnight."""
    parts = _CLOCK_PARTS.match(text)
    if parts is None:
        return None
    hour, minute, second = int(parts[1]), int(parts[2] or 0), int(parts[3] or 0)
    if parts[5] and hour <= 12:
        hour = hour % 12 + 12 * (parts[5] == "p")
    if hour > 23 or minute > 59 or second > 59:
        return None
    microsecond = int((parts[4] or "").ljust(6, "0")[:6])
    return timedelta(0, 3600 * hour + 60 * minute + second, microsecond)


_Schema = dict[str, pl.DataType | type[pl.DataType]]
_READINGS: _Schema = {"day_first": MOMENT, "month_first": MOMENT, "assumption": pl.String}


def read_dates(texts: pl.Series, date_format: str | None = None) -> pl.DataFrame:
    """The first three fields of `DateReading` for each text, and its `zone`.

    Polars reads the ISO dates. It splits the others into days and times, which repeat far more
    often than whole texts do, and Python reads each of those once.
    """
    if date_format:
        schema = _READINGS | {"zone": pl.String}
        return _each_distinct(texts, lambda text: _read_in_format(text, date_format), schema)
    day, clock, zone = texts.str.extract_groups(_ISO).struct.unnest()
    iso = (day + " " + clock.fill_null("00:00:00")).str.to_datetime(
        "%Y-%m-%d %H:%M:%S%.f", time_unit="us", strict=False
    )
    others = texts.set((iso.is_not_null() | (texts.str.len_chars() > _LONGEST)), None)
    parts = _split(others.str.to_lowercase())
    days = _each_distinct(parts["day"], lambda text: _read_day(text)[:3], _READINGS)
    clocks = _each_distinct(parts["clock"], lambda text: (_read_clock(text),), {"t": pl.Duration()})
    elapsed = pl.when(parts["clock"].is_null()).then(timedelta(0)).otherwise(clocks["t"])
    is_fine = parts["clock"].str.contains(r"[.,]\d{6}0*[1-9]")
    return days.select(
        (pl.col("day_first", "month_first") + elapsed).fill_null(iso),
        pl.col("assumption").fill_null(pl.when(is_fine).then(pl.lit(_FINE_TIME))),
        zone=zone.fill_null(parts["zone"]),
    )


def _split(texts: pl.Series) -> pl.DataFrame:
    """The `day`, `clock` and `zone` in each text."""
    parts = texts.str.extract_groups(_TIMED[0]).struct.unnest()
    for pattern in _TIMED[1:]:
        found = texts.set(parts["clock"].is_not_null(), None).str.extract_groups(pattern)
        parts = parts.select(pl.col(c.name).fill_null(c) for c in found.struct.unnest())
    day = (pl.col("before") + pl.col("after")).fill_null(texts)
    return parts.select("clock", "zone", day=day)


def _each_distinct(
    texts: pl.Series,
    read: Callable[[str], tuple[object, ...]],
    schema: _Schema,
) -> pl.DataFrame:
    """A row of `read(text)` for each text. It is called once for each distinct text."""
    rows = [(text, *read(text)) for text in texts.drop_nulls().unique()]
    readings = pl.DataFrame(rows, {"text": pl.String, **schema}, orient="row")
    return texts.to_frame("text").join(readings, "text", "left", maintain_order="left").drop("text")


def _read_in_format(text: str, date_format: str) -> tuple[object, ...]:
    try:
        zoned = datetime.strptime(text, date_format)
    except ValueError:
        return None, None, None, None
    moment = zoned.replace(tzinfo=None)
    return moment, moment, None, zoned.strftime("%z")


def _zone_key(zone: str) -> str:
    """One spelling for each zone: Z, GMT and +00:00 are all +0000."""
    if offset := re.search(r"([-+])(\d\d?):?(\d\d)?(?!\d)", zone):
        return f"{offset[1]}{offset[2]:0>2}{offset[3] or '00'}".replace("-0000", "+0000")
    name = zone.strip().upper()
    return "+0000" if name in ("Z", "UT", "UTC", "GMT") else name


@dataclass
class DateEvidence(Evidence):
    """Whether a column of text holds dates, and in which order of day and month."""

    not_date: Witness | None = None
    not_day_first: Witness | None = None
    not_month_first: Witness | None = None
    either_order: Witness | None = None  # It is a valid but different date in each order.
    timed: Witness | None = None
    assumptions: frozenset[str] = frozenset()
    zones: frozenset[str] = frozenset()

    def observe(self, sample: BatchCells, date_format: str | None) -> None:
        if self.not_date:
            return
        day, month, assumptions, zones = read_dates(sample.texts, date_format)
        moment = day.fill_null(month)
        self.not_date = sample.first(moment.is_null())
        self.not_day_first = self.not_day_first or sample.first(day.is_null())
        self.not_month_first = self.not_month_first or sample.first(month.is_null())
        self.either_order = self.either_order or sample.first(day != month)
        self.timed = self.timed or sample.first(moment != moment.dt.truncate("1d"))
        self.assumptions |= set(assumptions.drop_nulls().unique())
        self.zones |= set(map(_zone_key, zones.drop_nulls().unique())) - {""}

    def order_fault(self, day_first: bool | None) -> str | None:
        """Why the order of day and month cannot be settled, as words to follow a column's name."""
        if day_first is not None:
            misfit = self.not_day_first if day_first else self.not_month_first
            order = "day" if day_first else "month"
            return misfit and f"holds {misfit}, which is not a date with the {order} first."
        day, month = self.not_month_first, self.not_day_first
        if day and month:
            return f"has the day first in {day} and the month first in {month}."
        if not day and not month and self.either_order:
            return f"holds {self.either_order}, where either the day or the month could be first."
        return None

    def read(self, texts: pl.Series, day_first: bool | None, date_format: str | None) -> pl.Series:
        order = "month_first" if day_first is False or self.not_day_first else "day_first"
        dates = read_dates(texts, date_format)[order].alias(texts.name)
        return dates if self.timed else dates.dt.date()


def given_date(value: object, what: str) -> date:
    """A date that the user typed: a `date` for a whole day, a `datetime` where it has a time."""
    if isinstance(value, date):
        return value.replace(tzinfo=None) if isinstance(value, datetime) else value
    reading = read_date(value) if isinstance(value, str) else DateReading()
    if len(reading.moments) != 1 or reading.assumption:
        problem = "could mean more than one day" if reading.moments else "is not a date"
        raise InvalidArgument(f"{what}: {brief(value)} {problem}. Write it like 2020-03-31.")
    [moment] = reading.moments
    return moment if reading.timed else moment.date()


def range_end(value: object, what: str, *, last: bool) -> date:
    """The first or last date of a range. A year or a month alone is included whole."""
    period = re.fullmatch(r"([12][0-9]{3})(?:-(0[1-9]|1[0-2]))?", str(value).strip())
    if period is None:
        return given_date(value, what)
    year, month = int(period[1]), int(period[2] or (12 if last else 1))
    return date(year, month, monthrange(year, month)[1] if last else 1)
