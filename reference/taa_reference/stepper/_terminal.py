"""A step as text. Nothing is abridged: a wide array continues in a band below."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from textwrap import wrap
from typing import Any

from taa_reference._display import LINE_WIDTH, NO_BREAK, ZERO, Grid, aligned
from taa_reference._labels import width
from taa_reference.stepper._errata import Departure
from taa_reference.stepper._exhibits import Exhibit, keys_of_a_step

MOST_EMPTY_COLUMNS = 12
GAP = 6


def step_lines(heading: str, note: str, value: Exhibit) -> list[str]:
    lines = [heading, "─" * width(heading), *wrap(note, LINE_WIDTH), ""]
    if isinstance(value, Grid):
        for name, keys in (("rows", value.rows), ("columns", value.columns)):
            text = f"{name:9}{keys_of_a_step(keys, NO_BREAK)}"
            wrapped = wrap(text, LINE_WIDTH, subsequent_indent=" " * 9)
            lines += [line.replace(NO_BREAK, " ") for line in wrapped]
        lines.append("")
    return lines + exhibit_lines(value)


def departure_lines(departure: Departure) -> list[str]:
    lines = [*wrap(f"Erratum {departure.erratum}. {departure.remark}", LINE_WIDTH), ""]
    if departure.agree:
        return [*lines, "Here both readings give:", *exhibit_lines(departure.corrected)]
    left = ["As printed:", *exhibit_lines(departure.literal)]
    right = ["Corrected:", *exhibit_lines(departure.corrected)]
    start = max(map(width, left)) + GAP
    if start + max(map(width, right)) > LINE_WIDTH:
        return [*lines, *left, "", *right]
    pairs = zip_longest(left, right, fillvalue="")
    return lines + [(one + " " * (start - width(one)) + other).rstrip() for one, other in pairs]


def exhibit_lines(value: Exhibit) -> list[str]:
    if isinstance(value, str):
        return [line for text in value.splitlines() for line in wrap(text, LINE_WIDTH)]
    used = [j for j in value.columns if any(value.cell(i, j) != ZERO for i in value.rows)]
    caption, empty = value.caption, len(value.columns) - len(used)
    if empty > MOST_EMPTY_COLUMNS:
        caption += f"; {empty:,} columns of zeros are not shown"
        value = replace(value, columns=used)
    return [caption, *[line for band in bands(value) for line in ["", *band]][1:]]


def bands(grid: Grid) -> Iterator[list[str]]:
    def lines(columns: list[Any]) -> list[str]:
        return aligned(replace(grid, columns=columns).table(len(grid.rows), len(columns)))

    band: list[Any] = []
    for column in grid.columns:
        if band and max(map(width, lines([*band, column]))) > LINE_WIDTH:
            yield lines(band)
            band = []
        band.append(column)
    yield lines(band)
