"""Writes a document-term matrix in the format that a path's extension names."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import polars as pl

from taa._arrays import Array
from taa._base.errors import InvalidArgument
from taa._base.writing import replacing
from taa._exchange.matrix_market import write_matrix_market
from taa._exchange.saved.files import save
from taa._reports.formulas import PLAIN, defused

MatrixWriter = Callable[[Array, Path], object]


def writer_for(path: Path) -> MatrixWriter:
    writers: dict[str, MatrixWriter] = {
        ".taa": save,
        ".mtx": write_matrix_market,
        ".parquet": _write_parquet,
        ".csv": _write_csv,
    }
    if path.suffix.lower() not in writers:
        raise InvalidArgument(f"Cannot tell a format from {path}. End it in {', '.join(writers)}.")
    return writers[path.suffix.lower()]


def _long_form(m: Array) -> pl.DataFrame:
    return m.to_polars().rename({"row": "document", "column": "term", "value": "count"})


def _write_parquet(m: Array, path: Path) -> None:
    # Polars would turn a full disk into an error of its own, so it writes to memory.
    content = BytesIO()
    _long_form(m).write_parquet(content)
    with replacing(path) as file:
        file.write(content.getbuffer())


def _write_csv(m: Array, path: Path) -> None:
    frame = _long_form(m).with_columns(pl.selectors.list().list.join(" "))
    texts = frame.select(pl.selectors.string())
    is_ascii = not any(cells.str.contains(r"[^\x00-\x7f]").any() for cells in texts)
    with replacing(path) as file:
        frame.with_columns(map(_defused, texts)).write_csv(file, include_bom=not is_ascii)


def _defused(cells: pl.Series) -> pl.Series:
    suspects = cells.filter(~cells.str.contains(PLAIN)).unique().to_list()
    return cells.replace(suspects, list(map(defused, suspects))) if suspects else cells
