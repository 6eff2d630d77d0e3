"""Reads numbers as spreadsheets in different countries write them."""

import polars as pl

_GROUPED = r"^[-+]?[1-9]\d{0,2}(%s\d{3})+(%s\d+)?$"


def plain_digits(cells: pl.Series, decimal_mark: str) -> pl.Series:
    """Numbers with this decimal mark, spelled as Python does. Other cells will fail to cast."""
    cells = cells.str.normalize("NFKC").str.replace("−", "-", literal=True)
    separator = "[, '’]" if decimal_mark == "." else "[. '’]"
    grouped = cells.str.contains(_GROUPED % (separator, f"[{decimal_mark}]")).fill_null(False)
    cells = cells.str.replace_all(separator, "").zip_with(grouped, cells)
    return cells if decimal_mark == "." else cells.str.replace_many([",", "."], [".", ","])


def is_number(cells: pl.Series) -> pl.Series:
    return cells.cast(pl.Float64, strict=False).is_finite().fill_null(False)
