"""SciPy's sparse arrays: `taa-conformance run conformance/backends/on_scipy.py`.

That tests CSR. Each other format has code of its own, and is named as in `on_scipy.py:dia`.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from taa_conformance import ByPosition, Unsupported


class SciPy(ByPosition):
    semirings = ("BOOLEAN", "NATURAL", "INTEGER", "REAL")
    # As in NumPy, a sum of Booleans counts them.
    operator_semirings = {"sum": ("NATURAL", "INTEGER", "REAL")}

    def __init__(self, format: str) -> None:
        self.format = format

    def build(self, entries: Sequence[tuple[int, int, Any]], shape: tuple[int, int]) -> Any:
        rows, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
        places = np.array([rows, columns], dtype=int)
        return sparse.coo_array((np.array(values, self.dtype), places), shape).asformat(self.format)

    def entries(self, a: Any) -> Iterable[tuple[int, int, Any]]:
        # Zeros are read too, so that the suite sees the type of an array that holds only zeros.
        return [(i, j, value) for (i, j), value in np.ndenumerate(a.toarray())]

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def hadamard(self, a: Any, b: Any) -> Any:
        return a * b

    def matmul(self, a: Any, b: Any) -> Any:
        return a @ b

    def kronecker(self, a: Any, b: Any) -> Any:
        return sparse.kron(a, b, format=self.format)

    def transpose(self, a: Any) -> Any:
        return a.T

    def flatten(self, a: Any) -> Any:
        return a.reshape((1, a.shape[0] * a.shape[1]))

    def sum(self, a: Any, axis: int | None) -> Any:
        return a.sum(axis=axis)

    def take(self, a: Any, rows: list[int], columns: list[int]) -> Any:
        _require_indexing(a)
        return a[np.array(rows, dtype=int), :][:, np.array(columns, dtype=int)]

    def pad(self, a: Any, shape: tuple[int, int]) -> Any:
        _require_indexing(a)  # An array is padded only to be indexed.
        padded = a.copy()
        padded.resize(shape)
        return padded


def _require_indexing(a: Any) -> None:
    if a.format in ("bsr", "dia"):
        raise Unsupported(f"the format {a.format} has no indexing")


backend = SciPy("csr")
csc, coo, bsr, dia, dok, lil = map(SciPy, ("csc", "coo", "bsr", "dia", "dok", "lil"))
