"""Keyness as bars: to the right the terms of the target, and to the left those of the others."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from taa._base.notes import plural
from taa._keys.series import key_of_cell
from taa._reports.markup import Html
from taa._reports.pictures import drawing
from taa._reports.pictures.drawing import COLOURS, INK, MARGIN, SOFT, TOP, WIDTH, Picture

_TERMS_PER_SIDE = 12
_ROW_HEIGHT, _AXIS, _LONGEST_BAR = 20, WIDTH / 2, WIDTH / 2 - MARGIN - 60


def keyness_bars(frame: pl.DataFrame) -> Picture:
    strength, ratio = pl.col("log_likelihood"), pl.col("log_ratio")
    ranked = frame.filter(strength.is_finite(), strength > 0, ratio.is_not_nan())
    ranked = ranked.sort(strength, descending=True, maintain_order=True)
    more, less = (ranked.filter(side).head(_TERMS_PER_SIDE) for side in (ratio > 0, ratio < 0))
    rows = [*more.iter_rows(named=True), *less.reverse().iter_rows(named=True)]
    if not rows:
        return drawing.empty("Keyness", "No term is commoner on one side than on the other.")
    scale = _LONGEST_BAR / max(row["log_likelihood"] for row in rows)
    top = TOP + _ROW_HEIGHT
    bottom = top + _ROW_HEIGHT * len(rows)
    return drawing.framed(
        "Keyness",
        f"Log-likelihood G² of {len(rows)} of {plural(frame.height, 'term')}: "
        "the most distinctive on each side",
        bottom + MARGIN,
        drawing.text_at("← More in the others", _AXIS - 8, TOP + 4, anchor="end", fill=COLOURS[1]),
        drawing.text_at("More in the target →", _AXIS + 8, TOP + 4, fill=COLOURS[0]),
        (_bar(row, top + _ROW_HEIGHT * (at + 0.5), scale) for at, row in enumerate(rows)),
        drawing.segment(_AXIS, top, _AXIS, bottom, SOFT),
    )


def _bar(row: dict[str, Any], y: float, scale: float) -> Iterator[Html]:
    """The term stands across the axis from its bar, where it has half the picture to itself."""
    term, strength = drawing.spelled(key_of_cell(row["term"])), row["log_likelihood"]
    length = max(strength * scale, 1)
    side, colour = (1, COLOURS[0]) if row["log_ratio"] > 0 else (-1, COLOURS[1])
    outwards, inwards = ("start", "end")[::side]
    tip = f"{term}: G² {strength:,.1f}, log ratio {row['log_ratio']:.2f}"
    yield drawing.box(min(_AXIS, _AXIS + side * length), y - 7, length, 14, tip, fill=colour)
    room = _AXIS - MARGIN - 8
    yield drawing.text_at(term, _AXIS - side * 8, y, room=room, size=13, anchor=inwards, fill=INK)
    figure = f"{strength:,.0f}" if strength >= 100 else f"{strength:.3g}"
    yield drawing.text_at(figure, _AXIS + side * (length + 6), y, size=11, anchor=outwards)
