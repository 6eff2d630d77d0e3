"""Each term's share of all the counts, as a line through consecutive periods."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import ceil, sqrt

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._analyses.metadata import from_table
from taa._arrays import Array
from taa._base.errors import InvalidArgument
from taa._base.notes import notes_to, plural
from taa._files.columns import find_column, joined_names
from taa._files.layout import Layout
from taa._reports.markup import Html, tag
from taa._reports.pictures import drawing
from taa._reports.pictures.drawing import COLOURS, INK, MARGIN, SOFT, TOP, WIDTH, Picture
from taa._reports.timeline import timeline

_MOST_PERIODS = 50
_LEFT, _RIGHT, _HEIGHT = 76, WIDTH - MARGIN - 8, 260
_TITLE = "Share over time"


def share_lines(counts: Array, totals: Array, names: list[str], date: str | None) -> Picture:
    """`counts` has a column for each name, and `totals` has each row's sum over all terms."""
    if not (counts.rows and counts.columns):
        return drawing.empty(_TITLE, "There are no counts to show.")
    dates = from_table(totals.rows, partial(_dates, date=date))
    values = np.hstack([counts.to_numpy(), totals.to_numpy()])
    line = timeline(dates, values, most_periods=_MOST_PERIODS)
    if line is None or not line.means.any():
        return drawing.empty(_TITLE, f"No row has both counts and a date in {dates.name!r}.")
    # The ratio of two means pools a period's documents, so a long one weighs more than a short one.
    sizes = line.means[:, -1] * line.documents
    filled = np.flatnonzero(sizes)
    shares = line.means[filled, :-1] / line.means[filled, -1:]
    legend, top = _legend(names)
    levels = drawing.ticks(float(shares.max()) or 0.01)
    xs = _LEFT + (_RIGHT - _LEFT) * (np.arange(len(sizes)) + 0.5) / len(sizes)
    ys = top + _HEIGHT * (1 - shares / levels[-1])
    # A dot's area shows how much text its share rests on.
    largest = min(5, 0.45 * (_RIGHT - _LEFT) / len(sizes))
    radii = [max(1.5, largest * sqrt(size / sizes.max())) for size in sizes[filled]]

    def series(term: int) -> Iterator[Html]:
        yield from _paths(filled, xs[filled], ys[:, term], COLOURS[term])
        for at, y, share, r in zip(filled, ys[:, term], shares[:, term], radii, strict=True):
            tip = f"{names[term]}, {line.periods[at]}: {_percent(share)} of {sizes[at]:,.0f}"
            place = {"cx": f"{xs[at]:.1f}", "cy": f"{y:.1f}", "r": f"{r:.1f}"}
            yield tag("circle", drawing.tooltip(tip), **place, fill=COLOURS[term])

    undated = f"; {plural(line.undated, 'row')} without a date left out" * bool(line.undated)
    return drawing.framed(
        _TITLE,
        f"Of all counts in each {line.unit}, by the column {dates.name!r}{undated}",
        top + _HEIGHT + 24 + MARGIN,
        legend,
        _share_axis(levels, top),
        _period_axis(line.periods, xs, top + _HEIGHT),
        map(series, range(len(names))),
    )


def _dates(metadata: pl.DataFrame, date: str | None) -> pl.Series:
    layout = Layout("The metadata", None, "", date)
    with notes_to(lambda _: None):  # The picture itself says which column was guessed.
        name = layout.date_column(metadata)
    if name is None:
        raise InvalidArgument(
            "A share over time needs a column of dates in the rows' metadata. Name one with "
            f"date=. The columns are {joined_names(metadata.columns)}."
        )
    column = metadata[find_column(name, metadata.columns, "The metadata")]
    try:
        return layout.dates(column).alias(column.name)
    except InvalidArgument as error:
        # An array does not remember options such as day_first, so dates must be typed on reading.
        typed = {column.name: "date"}
        raise InvalidArgument(
            f"{error}\nGive such options where the corpus is read, with types={typed}."
        ) from None


def _legend(names: list[str]) -> tuple[list[Html], float]:
    """The names in as many rows as they need, and the height at which the chart may start."""
    parts: list[Html] = []
    x, y = float(MARGIN), TOP + 4
    for name, colour in zip(names, COLOURS, strict=False):
        width = min(drawing.text_width(name) + 1, 300)
        if x + 22 + width > WIDTH - MARGIN:
            x, y = MARGIN, y + 20
        parts += [drawing.box(x, y - 2, 16, 4, fill=colour)]
        parts += [drawing.text_at(name, x + 22, y, room=width, fill=INK)]
        x += width + 38
    return parts, y + 26


def _paths(
    periods: NDArray[np.intp], xs: NDArray[np.float64], ys: NDArray[np.float64], colour: str
) -> Iterator[Html]:
    """The line is dotted where it passes over periods that have no counts."""
    points = [f"{x:.1f} {y:.1f}" for x, y in zip(xs, ys, strict=True)]
    steps = list(zip(pairwise(points), np.diff(periods) > 1, strict=True))
    for is_gap, dashes in ((False, "none"), (True, "2 3")):
        if path := "".join(f"M{a}L{b}" for (a, b), skips in steps if skips == is_gap):
            yield tag("path", d=path, stroke=colour, stroke_width=1.5, stroke_dasharray=dashes)


def _share_axis(levels: list[float], top: float) -> Iterator[Html]:
    for level in levels:
        y = top + _HEIGHT * (1 - level / levels[-1])
        yield drawing.segment(_LEFT, y, _RIGHT, y, drawing.RULE if level else SOFT)
        yield drawing.text_at(_percent(level), _LEFT - 8, y, size=11, anchor="end")


def _period_axis(periods: list[str], xs: NDArray[np.float64], y: float) -> Iterator[Html]:
    starts = [period.partition("–")[0] for period in periods]  # A run of years shows its first.
    room = max(map(drawing.text_width, starts)) + 20
    least = ceil(room * len(periods) / (_RIGHT - _LEFT))
    stride = next((n for n in (1, 2, 5, 10, 20) if n >= least), least)
    first = 0
    if stride > 1 and starts[0].isdecimal():  # Years are labelled at round numbers.
        first = -(int(starts[0]) // (int(starts[1]) - int(starts[0]))) % stride
    for x, period in list(zip(xs, starts, strict=True))[first::stride]:
        if x + room / 2 < WIDTH + 8:
            yield drawing.segment(x, y, x, y + 4, SOFT)
            yield drawing.text_at(period, x, y + 16, size=11, anchor="middle")


def _percent(share: float) -> str:
    return f"{np.format_float_positional(100 * share, 3, fractional=False, trim='-')}%"
