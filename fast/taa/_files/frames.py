"""Polars, pandas and Arrow frames as Polars frames."""

from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument


def as_frame(data: Any) -> pl.DataFrame:
    if isinstance(data, pl.DataFrame):
        return data
    if isinstance(data, pl.LazyFrame):
        return data.collect()
    if type(data).__module__.startswith("pandas") or hasattr(data, "iloc"):
        return _from_pandas(data)
    return pl.DataFrame(data)


def _from_pandas(frame: Any) -> pl.DataFrame:
    """Column by column, because `pl.from_pandas` needs pyarrow and can turn NaN into a word."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    names = [str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        raise InvalidArgument(f"The frame repeats a column name: {names}. Rename one.")
    return pl.DataFrame([_column(name, frame.iloc[:, at]) for at, name in enumerate(names)])


def _column(name: str, column: Any) -> pl.Series:
    if getattr(column.dtype, "tz", None) is not None:
        column = column.dt.tz_localize(None)
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufM":
        values = column.to_numpy()
        is_time = values.dtype.kind == "M"
        return pl.Series(name, values.astype("M8[us]") if is_time else values, nan_to_null=True)
    cells = [
        None if missing else cell.tolist() if isinstance(cell, np.ndarray) else cell
        for cell, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]
    if len(set(map(type, cells)) - {type(None)}) > 1:
        cells = [None if cell is None else str(cell) for cell in cells]
    try:
        return series(name, cells)
    except (TypeError, OverflowError, pl.exceptions.PolarsError):  # such as lists of mixed types
        return pl.Series(name, cells, pl.Object)


def series(name: str, cells: list[Any]) -> pl.Series:
    """A column of Python values of one type."""
    if not isinstance(next((cell for cell in cells if cell is not None), ""), str):
        return pl.Series(name, cells)
    try:
        return pl.Series(name, cells, pl.String)
    except UnicodeError:
        return pl.Series(name, [cell and mended(cell) for cell in cells], pl.String)


def mended(text: str) -> str:
    """Half an emoji, as cut-off posts have, becomes �."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
