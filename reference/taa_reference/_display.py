"""Labelled grids, as text for a terminal and as HTML for a notebook."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, TypeVar

from taa_reference._labels import LONGEST, label, width

T = TypeVar("T")
Table = list[list[str]]

LINE_WIDTH = 80
MOST_ROWS = 20
MOST_COLUMNS = 16
MOST_KEYS = 12
NO_BREAK = "\N{NO-BREAK SPACE}"
ZERO = "·"


@dataclass(frozen=True)
class Grid:
    """What there is to show of an array. `cell(row, column)` gives a cell's label."""

    caption: str
    rows: Sequence[Any]
    columns: Sequence[Any]
    cell: Callable[[Any, Any], str]

    def table(self, most_rows: int, most_columns: int) -> Table:
        """The labels, with the column keys on top and the row keys on the left."""
        columns = abridged(self.columns, most_columns)
        table = [["", *("…" if j is None else label(j) for j in columns)]]
        for i in abridged(self.rows, most_rows):
            if i is None:
                table.append(["⋮"] * (len(columns) + 1))
            else:
                table.append([label(i), *("…" if j is None else self.cell(i, j) for j in columns)])
        return table

    def text(self) -> str:
        for most_columns in range(MOST_COLUMNS, 1, -1):
            lines = aligned(self.table(MOST_ROWS, most_columns))
            if all(width(line) <= LINE_WIDTH for line in lines):
                break
        return "\n".join([self.caption, *lines])

    def html(self) -> str:
        return html_table(self.caption, self.table(MOST_ROWS, MOST_COLUMNS))


def abridged(things: Sequence[T], most: int) -> list[T | None]:
    """All of the things, or else the first and last few around a None."""
    if len(things) <= most:
        return list(things)
    return [*things[: (most + 1) // 2], None, *things[len(things) - most // 2 :]]


def aligned(table: Table) -> list[str]:
    widths = [max(map(width, column)) for column in zip(*table, strict=True)]

    def line(row: list[str]) -> str:
        key, *cells = [(text, " " * (widths[at] - width(text))) for at, text in enumerate(row)]
        return "  ".join(["".join(key), *(gap + text for text, gap in cells)]).rstrip()

    return [text for text in map(line, table) if text]


def html_table(caption: str, table: Table) -> str:
    def cells(tag: str, texts: list[str], attributes: str = "") -> str:
        # <code> keeps a notebook from reading $…$ as a formula; <bdi> confines right-to-left text.
        inner = (f"<code style='all:unset'><bdi>{escape(text)}</bdi></code>" for text in texts)
        return "".join(f"<{tag}{attributes}>{html}</{tag}>" for html in inner)

    head = cells("td", table[0][:1]) + cells("th", table[0][1:], " scope='col'")
    body = "".join(
        f"<tr>{cells('th', row[:1], ' scope=row')}{cells('td', row[1:])}</tr>" for row in table[1:]
    )
    return (
        f"<div class='taa-grid' style='overflow-x:auto'>{cells('div', [caption])}"
        "<table style='text-align:right;white-space:pre'>"
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def key_set_text(
    keys: Collection[Any], space: str = " ", room: int = 0, longest: int = LONGEST
) -> str:
    """The first and last keys, or all of them if they fit in `room` columns.

    `space` stands for the spaces inside a key, so that a line need not break there.
    """
    fits = len(keys) <= room and sum(width(label(key, longest)) + 2 for key in keys) <= room
    shown = abridged(list(keys), len(keys) if fits else MOST_KEYS)
    labels = ["…" if key is None else label(key, longest).replace(" ", space) for key in shown]
    return f"{counted(len(keys), 'key')}: {{{', '.join(labels)}}}"


def key_set_html(keys: Collection[Any]) -> str:
    shown = abridged(list(enumerate(keys, start=1)), MOST_ROWS)
    rows = [["⋮", "⋮"] if entry is None else list(map(label, entry)) for entry in shown]
    return html_table(counted(len(keys), "key"), [["", "key"], *rows])
