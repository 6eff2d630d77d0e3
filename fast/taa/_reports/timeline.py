"""The mean of values that documents have, such as their shares of topics, period by period."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files.rows import Numbers

_YEARS_TO_A_PERIOD = (1, 2, 5, 10, 20, 50, 100, 500)


@dataclass(frozen=True)
class Timeline:
    """Means for consecutive periods. A period without documents has zeros as placeholders."""

    unit: str
    periods: list[str]
    documents: list[int]
    means: NDArray[np.float64]  # a row for each period
    undated: int


def timeline(
    dates: pl.Series, values: NDArray[np.float64], *, most_periods: int = 24
) -> Timeline | None:
    """`values` has a row for each document. The result is None if no document has a date."""
    known = dates.is_not_null().to_numpy()
    if not known.any():
        return None
    unit, periods, numbers = _periods(dates.drop_nulls().cast(pl.Date).to_numpy(), most_periods)
    documents = np.bincount(numbers, minlength=len(periods))
    totals = np.zeros((len(periods), values.shape[1]))
    np.add.at(totals, numbers, values[known])
    means = totals / np.maximum(documents, 1)[:, None]
    return Timeline(unit, periods, documents.tolist(), means, dates.null_count())


def _periods(days: NDArray[np.datetime64], most: int) -> tuple[str, list[str], Numbers]:
    """The finest unit that gives at most `most` periods, their labels, and each day's period."""
    # Each unit is a name, a NumPy unit, a length, and an offset from NumPy's origin in 1970. The
    # offset makes weeks start on a Monday, and runs of years at a round number.
    units = [("day", "D", 1, 0), ("week", "D", 7, 3), ("month", "M", 1, 0), ("quarter", "M", 3, 0)]
    units += [(f"{n}-year period" if n > 1 else "year", "Y", n, 1970) for n in _YEARS_TO_A_PERIOD]

    def numbered(days: NDArray[np.datetime64], code: str, length: int, lead: int) -> Numbers:
        return (days.astype(f"M8[{code}]").astype(np.int64) + lead) // length

    # Dates that were given as years or as months say nothing about shorter periods.
    for code in "YM":
        if (days == days.astype(f"M8[{code}]")).all():
            units = units[[unit[1] for unit in units].index(code) :]
            break
    ends = np.array([days.min(), days.max()])
    fitting = (unit for unit in units if np.ptp(numbered(ends, *unit[1:])) < most)
    name, code, length, lead = next(fitting, units[-1])
    first, last = numbered(ends, code, length, lead)
    starts = (np.arange(first, last + 1) * length - lead).astype(f"M8[{code}]")
    labels = [_label(str(start), code, length) for start in starts]
    return name, labels, numbered(days, code, length, lead) - first


def _label(start: str, code: str, length: int) -> str:
    if code == "Y" and length > 1:
        return f"{start}–{int(start) + length - 1}"
    if code == "M" and length > 1:
        return f"{start[:-3]} Q{int(start[-2:]) // 3 + 1}"
    return start
