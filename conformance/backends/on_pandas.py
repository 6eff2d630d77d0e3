"""pandas' frames: `taa-conformance run conformance/backends/on_pandas.py`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from taa_conformance import ByLabel, Unsupported


class Pandas(ByLabel):
    semirings = ("BOOLEAN", "NATURAL", "INTEGER", "REAL")
    # As in NumPy, a sum of Booleans counts them.
    operator_semirings = {"sum": ("NATURAL", "INTEGER", "REAL")}

    def build(
        self, entries: Sequence[tuple[int, int, Any]], rows: list[str], columns: list[str]
    ) -> Any:
        values = np.zeros((len(rows), len(columns)), self.dtype)
        for i, j, value in entries:
            values[i, j] = value
        return pd.DataFrame(values, pd.Index(rows, dtype=str), pd.Index(columns, dtype=str))

    def labels(self, a: Any) -> tuple[Iterable[str], Iterable[str]]:
        return a.index, a.columns

    def entries(self, a: Any) -> Iterable[tuple[int, int, Any]]:
        return [(i, j, value) for (i, j), value in np.ndenumerate(a.to_numpy())]

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def hadamard(self, a: Any, b: Any) -> Any:
        return a * b

    def matmul(self, a: Any, b: Any) -> Any:
        return a @ b

    def transpose(self, a: Any) -> Any:
        _require_a_type(a)
        return a.T

    def sum(self, a: Any, axis: int | None) -> Any:
        if axis == 1:
            _require_a_type(a)
        return a.sum(axis=axis)

    def sort(self, a: Any, axis: int) -> Any:
        # pandas gives ranks as floats, since its other methods can average the ranks of ties.
        return a.rank(axis=axis, method="first").astype("int64")

    def extract(self, a: Any, rows: list[str], columns: list[str]) -> Any:
        return a.loc[rows, columns]

    def reindex(self, a: Any, rows: list[str], columns: list[str]) -> Any:
        return a.reindex(index=rows, columns=columns, fill_value=self.zero)

    def rename(self, a: Any, rows: dict[str, str], columns: dict[str, str]) -> Any:
        return a.rename(index=rows, columns=columns)


def _require_a_type(a: Any) -> None:
    """Skips a frame with rows but no columns. pandas keeps types by column, so it has none."""
    if len(a.index) and not len(a.columns):
        raise Unsupported("a frame without columns has no type to give to its rows")


backend = Pandas()
