"""An array's values as NumPy, SciPy, Polars, pandas and gensim hold them."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from taa._arrays.carriers import Values, narrowed
from taa._arrays.keyed import Keyed, sparse_cells
from taa._arrays.semirings import BOOLEAN
from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.settings import require_dense
from taa._base.threads import in_parallel, threads_for
from taa._keys import Key, KeySet
from taa._keys.positions import Positions, distinct, every
from taa._keys.series import key_series

if TYPE_CHECKING:
    import polars as pl
    from scipy.sparse import csr_array


def to_numpy(a: Keyed) -> Values:
    require_dense(max(a.shape[0], 1) * max(a.shape[1], 1), "A dense copy of this array")
    return typed(a, a._body.block(every(a.shape[0]), every(a.shape[1])))


def to_scipy(a: Keyed) -> "csr_array":
    from scipy.sparse import csr_array

    carrier, (height, width) = a._body.carrier, a.shape
    if not (isinstance(carrier.zero, int | float | Fraction) and carrier.zero == 0):
        raise InvalidArgument(
            f"SciPy reads an unstored cell as 0, but the zero of {a.semiring!r} is "
            f"{carrier.zero!r}.\nUse to_numpy(), or taa.apply to convert to REAL first."
        )
    if width >= 2**63:
        raise TooLarge(f"SciPy cannot index {width:,} columns. Filter or extract them first.")
    if not a.rows._in_memory:
        require_dense(height, "SciPy's index of rows")
    cells = sparse_cells(a)
    values = narrowed(typed(a, cells.values))
    if values.dtype == object and len(values):
        raise InvalidArgument(
            f"SciPy holds only machine numbers, and these values of {a.semiring!r} are not.\n"
            "Convert first, as in taa.apply(a, float, semiring=taa.REAL)."
        )
    index_type = np.int32 if max(width, height, cells.count) < 2**31 else np.int64
    rows = cells.rows if len(cells.rows) == height else every(height)
    starts = _copied(cells.spread(rows, cells.columns).starts, index_type)
    indices = cells.indices if len(cells.columns) == width else cells.columns[cells.indices]
    values = _copied(values, np.float64 if values.dtype == object else values.dtype)
    matrix = csr_array((values, _copied(indices, index_type), starts), shape=a.shape)
    matrix.has_canonical_format = True
    return matrix


def _copied(vector: Values, dtype: DTypeLike) -> Values:
    """`vector.astype(dtype)` on all threads. Most of its time goes to touching the new memory."""
    copy, threads = np.empty(len(vector), dtype), threads_for(len(vector) // 8)

    def write(thread: int) -> None:
        part = slice(len(vector) * thread // threads, len(vector) * (thread + 1) // threads)
        copy[part] = vector[part]

    in_parallel(write, range(threads))
    return copy


def typed(a: Keyed, values: Values) -> Values:
    """The values in the NumPy type that users expect. BOOLEAN is held as int64 inside."""
    return values.astype(np.bool_) if a.semiring == BOOLEAN else values


def _entries(a: Keyed) -> tuple[Positions, Positions, Values]:
    cells = sparse_cells(a)
    return *cells.coordinates(), narrowed(typed(a, cells.values)).copy()


def to_polars(a: Keyed) -> "pl.DataFrame":
    import polars as pl

    down, across, values = _entries(a)
    keys = key_series("row", a.rows, down), key_series("column", a.columns, across)
    if values.dtype == object:
        return pl.DataFrame([*keys, pl.Series("value", values.tolist(), pl.Object)])
    return pl.DataFrame([*keys, pl.Series("value", values)])


def to_pandas(a: Keyed) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise ImportError(
            'to_pandas needs the extra "pandas". In a clone, run: pip install ".[pandas]"'
        ) from None

    def column(keys: KeySet, positions: Positions) -> Any:
        used, indices = distinct(positions, keys.size)
        names = pd.Series(np.fromiter(keys._keys(used), object, len(used)), dtype=object)
        with suppress(UnicodeError):  # pandas' own strings cannot hold a lone surrogate
            names = names.infer_objects()
        return names.take(indices).reset_index(drop=True)

    down, across, values = _entries(a)
    keys = {"row": column(a.rows, down), "column": column(a.columns, across)}
    return pd.DataFrame(keys | {"value": pd.Series(values, dtype=values.dtype)})


Bag = list[tuple[int, Any]]


class Bags:
    """A gensim corpus over a SciPy matrix. Each row becomes a bag of words when it is read."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix

    def __len__(self) -> int:
        return int(self._matrix.shape[0])

    def __getitem__(self, chosen: Any) -> "Bag | Bags":
        """One document's bag. As in gensim, a slice or a list of numbers gives a smaller corpus."""
        if isinstance(chosen, slice):
            return Bags(self._matrix[chosen])
        if isinstance(chosen, list | range) or np.ndim(chosen) == 1:
            return Bags(self._matrix[np.array(list(map(self._row, chosen)), np.intp)])
        return self._bag(self._row(chosen))

    def _row(self, number: Any) -> int:
        if not isinstance(number, int | np.integer):
            raise InvalidArgument(
                f"Choose documents by a number, a slice or a list of numbers, not {brief(number)}."
            )
        return range(len(self))[number]

    def _bag(self, row: int) -> Bag:
        matrix = self._matrix
        cells = slice(matrix.indptr[row], matrix.indptr[row + 1])
        return list(zip(matrix.indices[cells].tolist(), matrix.data[cells].tolist(), strict=True))

    def __iter__(self) -> Iterator[Bag]:
        return map(self._bag, range(len(self)))


def to_gensim(a: Keyed) -> tuple[Bags, dict[int, Key]]:
    terms = a.columns._keys(a.columns._every("gensim's dictionary"))
    return Bags(to_scipy(a)), dict(enumerate(terms))
