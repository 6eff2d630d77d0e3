"""Each topic's mean share of the documents, period by period."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files.rows import Numbers

MOST_PERIODS = 24
_YEARS_TO_A_PERIOD = (1, 2, 5, 10, 20, 50, 100, 500)


@dataclass(frozen=True)
class Timeline:
    """Consecutive periods. One without documents has shares of zero, which mean nothing."""

    unit: str
    periods: list[str]
    documents: list[int]
    shares: NDArray[np.float64]  # periods × topics
    undated: int


def timeline(dates: pl.Series, shares: NDArray[np.float64]) -> Timeline | None:
    known = dates.is_not_null().to_numpy()
    if not known.any():
        return None
    unit, periods, numbers = _periods(dates.drop_nulls().cast(pl.Date).to_numpy())
    documents = np.bincount(numbers, minlength=len(periods))
    totals = np.zeros((len(periods), shares.shape[1]))
    np.add.at(totals, numbers, shares[known])
    means = totals / np.maximum(documents, 1)[:, None]
    return Timeline(unit, periods, documents.tolist(), means, dates.null_count())


def _periods(days: NDArray[np.datetime64]) -> tuple[str, list[str], Numbers]:
    """The finest unit that needs few periods, their labels, and the period of each day."""
    # Each is a name, a NumPy unit, a length, and how far its periods start before 1970.
    units = [("day", "D", 1, 0), ("week", "D", 7, 3), ("month", "M", 1, 0), ("quarter", "M", 3, 0)]
    units += [(f"{n}-year period" if n > 1 else "year", "Y", n, 1970) for n in _YEARS_TO_A_PERIOD]

    def numbered(days: NDArray[np.datetime64], code: str, length: int, lead: int) -> Numbers:
        return (days.astype(f"M8[{code}]").astype(np.int64) + lead) // length

    ends = np.array([days.min(), days.max()])
    fitting = (unit for unit in units if np.ptp(numbered(ends, *unit[1:])) < MOST_PERIODS)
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
