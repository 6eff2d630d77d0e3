"""Finds quoted cells that may be whole rows caught between two stray quotes.

The three lines `a,"Stop`, `b,plain` and `c,5"` are one valid CSV row, though three were meant. Only
the content shows it: split at its line breaks, the row has one cell to each column on every line.
"""

import re
from collections.abc import Sequence

import polars as pl

from taa._files.readers.records import Dialect
from taa._files.rows import first_true

# Above this, the regular expression accepts any larger number of cells, to keep it small.
_MOST_COUNTED = 100


def spans_lines(cell: str) -> bool:
    return "\n" in cell or "\r" in cell


def swallowing_column(cells: Sequence[str | None], dialect: Dialect) -> int | None:
    """The index of a row's first cell that may hold whole rows."""
    for at, cell in enumerate(cells):
        if cell and spans_lines(cell) and re.search(_pattern(dialect, at, len(cells)), cell):
            return at
    return None


def first_swallowing(frame: pl.DataFrame, dialect: Dialect) -> int | None:
    """The index of the first row with such a cell."""
    found = (
        first_true(column.str.contains(_pattern(dialect, at, frame.width)))
        for at, column in enumerate(frame)
        if column.str.contains(r"[\r\n]").any()
    )
    return min((index for index in found if index is not None), default=None)


def swallows_similar_rows(row: Sequence[str | None], dialect: Dialect) -> bool:
    """Whether each line of the row resembles the row itself in another column, such as its id.

    That tells swallowed rows from a text that is indented with tabs or holds a small table.
    """
    column, cells = swallowing_column(row, dialect), [cell or "" for cell in row]
    others = {at: _shape(cell) for at, cell in enumerate(cells) if cell and at != column}
    return all(
        any(others.get(at) == _shape(cell) for at, cell in enumerate(line.split(dialect.separator)))
        for line in re.split(r"[\r\n]+", dialect.separator.join(cells))
    )


def _shape(cell: str) -> tuple[bool, ...]:
    return tuple(any(map(test, cell)) for test in (str.isdigit, str.isalpha, str.isspace))


def _pattern(dialect: Dialect, column: int, width: int) -> str:
    """A regular expression for a cell of this column whose lines would make rows of full width."""
    mark = f"\\x{ord(dialect.separator):02x}"
    cell = rf"[^{mark}\r\n]*" if width > 1 else r"[^\r\n]*"
    # A comma or a semicolon with a space after it is punctuation, unless all separators have one.
    allows_space = dialect.separator == "\t" or dialect.spaced
    following = mark + (cell if allows_space else rf"(?:[^{mark}\r\n ]{cell})?")

    def more(count: int) -> str:
        times = count if count <= _MOST_COUNTED else f"{_MOST_COUNTED},"
        return f"(?:{following}){{{times}}}"

    start = rf"[\r\n]+{cell}"
    # A cell of the first column that ends in a line break has no row's start after it.
    last = f"{start}{more(column)}" if column else rf"[\r\n]+[^{mark}\r\n]{cell}"
    return f"^{cell}{more(width - 1 - column)}(?:{start}{more(width - 1)})*{last}$"
