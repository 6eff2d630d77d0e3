"""Writes a document-term matrix in the format that a path's extension names."""

from collections.abc import Callable
from pathlib import Path

import polars as pl

from taa._arrays import Array
from taa._base.errors import InvalidArgument
from taa._base.writing import replacing
from taa._exchange.matrix_market import write_matrix_market
from taa._exchange.saved.files import save
from taa._reports.tables import FORMULA

Writer = Callable[[Array, Path], object]


def writer_for(path: Path) -> Writer:
    writers: dict[str, Writer] = {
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
    with replacing(path) as file:
        _long_form(m).write_parquet(file)


def _write_csv(m: Array, path: Path) -> None:
    frame = _long_form(m).with_columns(pl.selectors.list().list.join(" "))
    texts = pl.selectors.string()
    foreign = frame.select(texts.str.contains(r"[^\x00-\x7f]").any())
    guarded = frame.with_columns(texts.str.replace(f"^({FORMULA.pattern})", "'${1}"))
    with replacing(path) as file:
        guarded.write_csv(file, include_bom=any(map(pl.Series.any, foreign)))
