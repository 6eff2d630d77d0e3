"""xarray's labelled arrays: `taa-conformance run conformance/backends/on_xarray.py`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from taa_conformance import ByLabel


class Xarray(ByLabel):
    semirings = ("BOOLEAN", "NATURAL", "INTEGER", "REAL")
    # As in NumPy, a sum of Booleans counts them.
    operator_semirings = {"sum": ("NATURAL", "INTEGER", "REAL")}

    def build(
        self, entries: Sequence[tuple[int, int, Any]], rows: list[str], columns: list[str]
    ) -> Any:
        values = np.zeros((len(rows), len(columns)), self.dtype)
        for i, j, value in entries:
            values[i, j] = value
        return xr.DataArray(values, [("row", _index(rows)), ("column", _index(columns))])

    def labels(self, a: Any) -> tuple[Iterable[str], Iterable[str]]:
        return a["row"].values.tolist(), a["column"].values.tolist()

    def entries(self, a: Any) -> Iterable[tuple[int, int, Any]]:
        values = a.transpose("row", "column").values
        return [(i, j, value) for (i, j), value in np.ndenumerate(values)]

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def hadamard(self, a: Any, b: Any) -> Any:
        return a * b

    def matmul(self, a: Any, b: Any) -> Any:
        return xr.dot(a.rename(column="inner"), b.rename(row="inner"), dim="inner")

    def transpose(self, a: Any) -> Any:
        return a.rename(row="column", column="row")

    def sum(self, a: Any, axis: int | None) -> Any:
        return a.sum().item() if axis is None else a.sum(("row", "column")[axis]).to_series()

    def extract(self, a: Any, rows: list[str], columns: list[str]) -> Any:
        return a.sel(row=_index(rows), column=_index(columns))

    def reindex(self, a: Any, rows: list[str], columns: list[str]) -> Any:
        return a.reindex(row=_index(rows), column=_index(columns), fill_value=self.zero)


def _index(labels: list[str]) -> Any:
    return np.array(labels, dtype=object)


backend = Xarray()
