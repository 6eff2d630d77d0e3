"""Converts Polars, pandas, Arrow and Dask frames to Polars frames."""

import json
from datetime import datetime
from fractions import Fraction
from pathlib import PurePath
from typing import Any
from uuid import UUID

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import note

# Values of these types are converted to strings. Polars would hold them as Python objects, which
# cannot be compared, grouped or saved.
_KNOWN_BY_LABEL = (UUID, PurePath, complex, Fraction)


def as_frame(data: Any) -> pl.DataFrame:
    if hasattr(data, "__dask_graph__"):
        data = data.compute()
    if isinstance(data, pl.LazyFrame):
        data = data.collect()
    if isinstance(data, pl.DataFrame):
        return without_extension_types(data)
    if type(data).__module__.startswith("pandas") or hasattr(data, "iloc"):
        return _from_pandas(data)
    frame = without_extension_types(pl.DataFrame(data))
    if not type(data).__module__.startswith("pyarrow"):
        return frame
    ordered = (field.name for field in data.schema if getattr(field.type, "ordered", False))
    return frame.with_columns(_in_arrow_order(frame[name], data[name]) for name in ordered)


def _in_arrow_order(cells: pl.Series, column: Any) -> pl.Series:
    """Turn an ordered Arrow dictionary into an Enum, since Polars drops its order."""
    if cells.dtype != pl.Categorical:
        return cells
    chunks = getattr(column, "chunks", [column])
    labels = dict.fromkeys(label for chunk in chunks for label in chunk.dictionary.to_pylist())
    return cells.cast(pl.String).cast(pl.Enum([label for label in labels if label is not None]))


def without_extension_types(frame: pl.DataFrame) -> pl.DataFrame:
    """Replace Arrow extension types, which Polars cannot compare, with ordinary types.

    Arrow and Parquet use them for pandas' periods and intervals.
    """
    names = [name for name, dtype in frame.schema.items() if isinstance(dtype, pl.Extension)]
    return frame.with_columns(_from_extension(frame[name]) for name in names) if names else frame


def _from_extension(cells: pl.Series) -> pl.Series:
    dtype, stored = cells.dtype, cells.ext.storage()
    assert isinstance(dtype, pl.Extension)
    if dtype.ext_name() not in ("pandas.period", "pandas.interval"):
        return stored
    try:
        import pandas as pd
    except ImportError:
        note(
            f"The column {cells.name!r} is a {dtype.ext_name()}. Install pandas to read it as one."
        )
        return stored
    try:
        details = json.loads(dtype.ext_metadata() or "")
        if dtype.ext_name() == "pandas.period":
            ordinals = stored.fill_null(pd.NaT.value).to_numpy()
            return _first_days(
                cells.name, pd.PeriodIndex.from_ordinals(ordinals, freq=details["freq"])
            )
        ends = (each and each["left"] is not None and each.values() for each in stored.to_list())
        labels = [str(pd.Interval(*both, details["closed"])) if both else None for both in ends]
    except (ValueError, TypeError, KeyError, OverflowError) as error:
        raise InvalidArgument(f"The column {cells.name!r} is a damaged {dtype}: {error}") from None
    return pl.Series(cells.name, labels, pl.String)


def _from_pandas(frame: Any) -> pl.DataFrame:
    """Convert each column by hand: `pl.from_pandas` needs PyArrow and can turn NaN into text."""
    frame = with_index_as_columns(frame)
    names = [str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        raise InvalidArgument(f"The frame repeats a column name: {names}. Rename one.")
    return pl.DataFrame([_column(name, frame.iloc[:, at]) for at, name in enumerate(names)])


def with_index_as_columns(frame: Any) -> Any:
    """Move the levels of a named pandas index into columns, except where the name is taken."""
    import pandas as pd

    if all(name is None for name in frame.index.names):
        return frame
    known = {str(name): frame.iloc[:, at] for at, name in enumerate(frame.columns)}
    added = {}
    for level, name in enumerate(frame.index.names):
        heading = f"level_{level}" if name is None else str(name)
        values = frame.index.get_level_values(level)
        if heading not in known:
            known[heading] = added[heading] = values
        elif name is not None and not values.equals(pd.Index(known[heading])):
            note(f"Left out the index {heading!r}, since a column of other values has its name.")
    frame = frame.reset_index(drop=True)
    for at, (heading, values) in enumerate(added.items()):
        frame.insert(at, heading, values)
    return frame


def _column(name: str, column: Any) -> pl.Series:
    import pandas as pd

    if isinstance(column.dtype, pd.IntervalDtype):
        column = column.astype("category").cat.as_ordered()
    if isinstance(column.dtype, pd.CategoricalDtype):
        return _categories(name, column)
    if isinstance(column.dtype, pd.PeriodDtype):
        return _first_days(name, pd.PeriodIndex(column))
    if getattr(column.dtype, "tz", None) is not None:
        column = column.dt.tz_localize(None)
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufM":
        values = column.to_numpy()
        if values.dtype.kind == "M":
            values = values.astype("M8[us]")
        elif values.dtype in (np.float16, np.longdouble):
            values = values.astype(np.float64)
        return pl.Series(name, values, nan_to_null=True)
    return _objects(name, column)


def _first_days(name: str, periods: Any) -> pl.Series:
    """The start of each period: a date, or a time if the period is shorter than a day."""
    is_short = periods.freqstr.lstrip("0123456789") in ("h", "min", "s", "ms", "us", "ns")
    # Counted in days, periods reach further back than pandas' timestamps do.
    starts = periods.asfreq("us" if is_short else "D", how="start").asi8
    return pl.Series(name, starts.view("M8[us]" if is_short else "M8[D]"))


def _categories(name: str, column: Any) -> pl.Series:
    """Convert a categorical column. It becomes an Enum if its order is not that of its values."""
    categories = column.cat.categories
    is_interval = categories.dtype.name.startswith("interval")
    values = (_objects if is_interval else _column)(name, categories.to_series())
    in_own_order = values.dtype not in (pl.String, pl.Enum) and categories.is_monotonic_increasing
    labels = [mended(str(category)) for category in categories]
    if column.cat.ordered and not in_own_order and len(set(labels)) == len(labels):
        values = pl.Series(name, labels, pl.Enum(labels))
    codes = pl.Series(column.cat.codes.to_numpy()).cast(pl.Int64)
    return values.gather(codes.set(codes < 0, None))


def _objects(name: str, column: Any) -> pl.Series:
    """Convert a column of Python objects. If their types are mixed, they all become strings."""
    import pandas as pd

    cells = [
        None if missing else cell
        for cell, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {pd.Period} and len({cell.freqstr for cell in cells if cell}) == 1:
        return _first_days(name, pd.PeriodIndex(cells))
    if kinds - {str}:
        cells = [_plain(cell, pd) for cell in cells]
        kinds = set(map(type, cells)) - {type(None)}
    if len(kinds) > 1:
        cells = [None if cell is None else str(cell) for cell in cells]
    try:
        return series(name, cells)
    except (TypeError, ValueError, OverflowError, pl.exceptions.PolarsError):
        return pl.Series(name, cells, pl.Object)  # such as lists of mixed types


def _plain(cell: Any, pd: Any) -> Any:
    if isinstance(cell, np.ndarray):
        return cell.tolist()
    if isinstance(cell, pd.Period):
        return cell.start_time
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    return str(cell) if isinstance(cell, (pd.Interval, *_KNOWN_BY_LABEL)) else cell


def series(name: str, cells: list[Any]) -> pl.Series:
    """A column of Python values of one type."""
    if not isinstance(next((cell for cell in cells if cell is not None), ""), str):
        return pl.Series(name, cells)
    try:
        return pl.Series(name, cells, pl.String)
    except UnicodeError:
        return pl.Series(name, [cell and mended(cell) for cell in cells], pl.String)


def mended(text: str) -> str:
    """Replace each lone surrogate, such as half an emoji in a truncated post, with �."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
