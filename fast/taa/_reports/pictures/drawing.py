"""A picture, and the parts that all pictures share: the frame, labels and axes.

Everything is styled by attributes. A style sheet would leak into a page that inlines the picture.
"""

import os
import re
from dataclasses import dataclass
from itertools import accumulate
from math import floor, log10

from taa._base.errors import InvalidArgument
from taa._base.labels import display_width, escaped
from taa._base.writing import replacing
from taa._files.paths import as_path
from taa._reports.markup import Html, tag

WIDTH, MARGIN = 720, 20
TOP = 72  # where the drawing may start, below the title and the subtitle
INK, SOFT, RULE = "#1c2128", "#5b6470", "#e3e5e8"
# Okabe and Ito's colours, which stay distinct to the colour-blind, with grey in place of yellow.
COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c8c"

_FONT_SIZE = 12


@dataclass(frozen=True, repr=False)
class Picture:
    """A notebook shows it, and `save` writes it to a file."""

    _svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as SVG."""
        target = as_path(path)
        if target.suffix.lower() != ".svg":
            raise InvalidArgument(f"A picture is saved as SVG, so {target} must end in .svg.")
        with replacing(target) as file:
            file.write(self._svg.encode())

    def _repr_svg_(self) -> str:
        return self._svg

    def __repr__(self) -> str:
        return "<Picture; a notebook shows it, and .save(path) writes it as SVG>"


def framed(title: str, subtitle: str, height: float, *parts: object) -> Picture:
    """A picture of the parts under a heading. A white background keeps it legible on dark pages."""
    room, height = WIDTH - 2 * MARGIN, round(height)
    svg = tag(
        "svg",
        tag("rect", width=WIDTH, height=height, fill="white"),
        text_at(title, MARGIN, 26, room=room, size=16, fill=INK, font_weight=600),
        text_at(subtitle, MARGIN, 48, room=room),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        width=WIDTH,
        height=height,
        viewBox=f"0 0 {WIDTH} {height}",
        font_family="system-ui, Helvetica, Arial, sans-serif",
        role="img",
        aria_label=_printable(f"{title}. {subtitle}"),
    )
    return Picture(str(svg))


def empty(title: str, reason: str) -> Picture:
    return framed(title, reason, TOP)


def text_at(
    text: str,
    x: float,
    y: float,
    *,
    room: float = WIDTH,
    size: int = _FONT_SIZE,
    anchor: str = "start",
    fill: str = SOFT,
    font_weight: int = 400,
) -> Html:
    """Text whose middle is at the height y. If it must be shortened, a tooltip has more of it."""
    whole = _printable(text)
    shown = _shortened(whole, room / size)
    return tag(
        "text",
        shown,
        tag("title", whole) if shown != whole else None,
        x=f"{x:.1f}",
        y=f"{y + 0.35 * size:.1f}",
        font_size=size,
        font_weight=font_weight,
        text_anchor=anchor,
        fill=fill,
    )


def box(x: float, y: float, width: float, height: float, tip: str = "", **style: object) -> Html:
    sizes = {"x": x, "y": y, "width": width, "height": height}
    rounded = {name: f"{value:.1f}" for name, value in sizes.items()}
    return tag("rect", tooltip(tip) if tip else None, **rounded, **style)


def segment(x1: float, y1: float, x2: float, y2: float, stroke: str = RULE) -> Html:
    return tag("path", d=f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", stroke=stroke)


def tooltip(text: str) -> Html:
    return tag("title", _printable(text))


def spelled(key: object) -> str:
    """A key as it is read: an n-gram, or any other tuple, is its parts with spaces between."""
    return " ".join(map(spelled, key)) if isinstance(key, tuple) else str(key)


def ticks(highest: float) -> list[float]:
    """Up to six round values, from zero to the first that reaches `highest`, which is positive."""
    power = 10.0 ** floor(log10(highest / 5))
    step = next(power * factor for factor in (1, 2, 5, 10) if 5 * power * factor >= highest)
    return [step * number for number in range(6) if step * (number - 1) < highest]


def text_width(text: str) -> float:
    """An estimate of the text's width in pixels, at the default font size."""
    return _FONT_SIZE * sum(map(_ems, _printable(text)))


def _printable(text: str) -> str:
    """One line with nothing that XML forbids. Joiners stay, since Persian and emoji need them."""
    line = " ".join((text if len(text) <= 1000 else f"{text[:500]}…{text[-500:]}").split())
    return re.sub("[^\u200c\u200d]+", lambda run: escaped(run[0]), line)


def _shortened(text: str, ems: float) -> str:
    """Cut out the middle of a long text, since ids and n-grams often differ only at the end."""
    widths = list(map(_ems, text))
    if sum(widths) <= ems:
        return text
    head, tail = (
        sum(used <= (ems - 1) / 2 for used in accumulate(side)) for side in (widths, widths[::-1])
    )
    return f"{text[:head]}…{text[len(text) - tail :]}"


def _ems(character: str) -> float:
    """A generous guess at a character's width, since the viewer chooses the font."""
    if character in "MWmw@%…" or display_width(character) == 2:
        return 1.0
    if character in " fijlrtI.,:;'()-":
        return 0.38
    return (0.75 if character.isupper() else 0.64) * display_width(character)
