"""Finds quoted cells that may be whole rows caught between two stray quotes.

In `a,"Stop / b,plain / c,5"` the quotes follow every rule, so only the content gives them away:
cut at its line breaks, the cell leaves one cell to each column on every line.
"""

import re
from collections.abc import Sequence

import polars as pl

from taa._files.rows import first_true

# Longer counts would make the expression too large, so beyond this any count will do.
_MOST_COUNTED = 100


def swallows_rows(cells: Sequence[str], separator: str) -> bool:
    return any(
        ("\n" in cell or "\r" in cell) and re.search(_pattern(separator, at, len(cells)), cell)
        for at, cell in enumerate(cells)
    )


def first_swallowing(frame: pl.DataFrame, separator: str) -> int | None:
    """The index of the first such row."""
    found = (
        first_true(column.str.contains(_pattern(separator, at, frame.width)))
        for at, column in enumerate(frame)
        if frame.width > 1 and column.str.contains(r"[\r\n]").any()
    )
    return min((index for index in found if index is not None), default=None)


def _pattern(separator: str, column: int, width: int) -> str:
    mark = f"\\x{ord(separator):02x}"
    cell = rf"[^{mark}\r\n]*"
    # A comma or a semicolon with a space after it is punctuation.
    following = mark + (cell if separator == "\t" else rf"(?:[^{mark}\r\n ]{cell})?")

    def more(count: int) -> str:
        times = count if count <= _MOST_COUNTED else f"{_MOST_COUNTED},"
        return f"(?:{following}){{{times}}}"

    start = rf"[\r\n]+{cell}"
    # A cell of the first column that ends in a line break has no row's start after it.
    last = f"{start}{more(column)}" if column else rf"[\r\n]+[^{mark}\r\n]+"
    return f"^{cell}{more(width - 1 - column)}(?:{start}{more(width - 1)})*{last}$"
