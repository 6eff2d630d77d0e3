"""The stored cells of an array."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._arrays.carriers import Values
from taa._arrays.row_kernels import CompressedRows, row_ranges, write_rows
from taa._base.errors import TooLarge
from taa._base.threads import in_parallel
from taa._kernels import algebra
from taa._keys.blocks import sorted_within
from taa._keys.positions import (
    Indices,
    Positions,
    distinct,
    find,
    fit,
    is_increasing,
    is_sorted,
    owners,
    run_starts,
    sort_with_order,
    starts_of,
)

Shape = tuple[int, int]
MOST_USED_KEYS = 2**31 - 1


class Move(NamedTuple):
    """A renumbering of the rows, or of the columns, of some `Cells`.

    The used row or column with index `old[i]` gets position `new[i]`, on an axis of `size`
    positions. `new` increases. Those that are not in `old` are dropped.
    """

    old: Indices
    new: Positions
    size: int

    @staticmethod
    def to(targets: Positions, size: int) -> "Move":
        """The move that puts used row or column i at `targets[i]`, or drops it for -1."""
        old = np.flatnonzero(targets >= 0)
        new = fit(targets[old], size)
        if is_increasing(new):
            return Move(old, new, size)
        new, order = sort_with_order(new, size)
        return Move(old[order], new, size)


@dataclass(frozen=True)
class Cells:
    """Compressed sparse rows over only the rows and columns in use, so `shape` may be huge.

    `rows` and `columns` hold the positions of those in use, in increasing order. A used row or
    column may have no cell. `starts` and `indices` are SciPy's `indptr` and `indices`, except that
    they count within `rows` and `columns`. `indices` are int32, and increase within each row.
    """

    shape: Shape
    rows: Positions
    columns: Positions
    starts: Indices
    indices: Indices
    values: Values

    def __post_init__(self) -> None:
        if max(len(self.rows), len(self.columns)) > MOST_USED_KEYS:
            raise TooLarge(f"At most {MOST_USED_KEYS:,} rows and columns can hold stored cells.")

    @staticmethod
    def empty(shape: Shape, dtype: Any) -> "Cells":
        return Cells.at(shape, fit([], shape[0]), fit([], shape[1]), np.empty(0, dtype=dtype))

    @staticmethod
    def at(shape: Shape, rows: Positions, columns: Positions, values: Values) -> "Cells":
        """The cells at these coordinates, which may come in any order and do not repeat."""
        used_columns, columns = distinct(columns, shape[1])
        columns = columns.astype(np.int32)
        if not is_sorted(rows):
            rows, order = sort_with_order(rows, shape[0])
            columns, values = columns[order], values[order]
        is_first = run_starts(rows)
        firsts = np.flatnonzero(is_first)
        starts = np.append(firsts, len(rows))
        if not (is_first[1:] | (columns[1:] > columns[:-1])).all():
            columns, values = sorted_within(starts, columns, len(used_columns), values)
        return Cells(shape, fit(rows[firsts], shape[0]), used_columns, starts, columns, values)

    @staticmethod
    def grid(shape: Shape, rows: Positions, columns: Positions, values: Values) -> "Cells":
        """Every cell of these increasing rows and columns, from row-major values."""
        starts = np.arange(len(rows) + 1)
        indices = np.arange(len(columns), dtype=np.int32)
        if len(columns) == 1:  # Zeros take no memory until they are written.
            indices = np.zeros(len(rows), dtype=np.int32)
        else:
            starts *= len(columns)
            indices = indices if len(rows) == 1 else np.tile(indices, len(rows))
        return Cells(shape, rows, columns, starts, indices, values.reshape(-1))

    @property
    def count(self) -> int:
        return len(self.indices)

    @property
    def structure(self) -> tuple[Indices, Indices]:
        """The starts and the indices as kernels take them."""
        return self.starts, self.indices.view(np.uint32)

    def coordinates(self) -> tuple[Positions, Positions]:
        """The positions of each cell's row and column."""
        return np.repeat(self.rows, np.diff(self.starts)), self.columns[self.indices]

    def column_counts(self) -> Indices:
        return np.bincount(self.indices, minlength=len(self.columns))

    def holding(self, values: Values) -> "Cells":
        """The same cells with other values."""
        return replace(self, values=values)

    def with_rows(self, rows: CompressedRows) -> "Cells":
        return Cells(self.shape, self.rows, self.columns, *rows)

    def where(self, keep: NDArray[np.bool_]) -> "Cells":
        """Only the cells for which `keep` is true. The same rows and columns stay in use."""
        if np.count_nonzero(keep) == len(keep):
            return self
        kept = keep.nonzero()[0]
        starts = kept.searchsorted(self.starts)
        return self.with_rows(CompressedRows(starts, self.indices[kept], self.values[kept]))

    def spread(self, rows: Positions, columns: Positions) -> "Cells":
        """The same cells with these rows and columns in use, which must include the present ones.

        A kernel that takes two matrices needs both to be indexed alike.
        """
        starts, indices = self.starts, self.indices
        if len(rows) > len(self.rows):
            lengths = np.zeros(len(rows), dtype=np.int64)
            lengths[find(rows, self.rows, self.shape[0])] = np.diff(starts)
            starts = starts_of(lengths)
        if len(columns) > len(self.columns) > 0:
            first, last = columns.searchsorted(self.columns[[0, -1]]).tolist()
            if last - first >= len(self.columns):  # Some new column lies between the old ones.
                indices = find(columns, self.columns, self.shape[1]).astype(np.int32)[indices]
            elif first:
                indices = indices + np.int32(first)
        return Cells(self.shape, rows, columns, starts, indices, self.values)

    def compacted(self) -> "Cells":
        """The same cells, with only the columns that hold one counted as in use."""
        used, indices = distinct(self.indices, len(self.columns))
        columns = self.columns[used.astype(np.intp, copy=False)]
        return replace(self, columns=columns, indices=indices.astype(np.int32))

    def transposed(self) -> "Cells":
        height, width = len(self.rows), len(self.columns)
        if self.count == height * width and min(height, width) < 2:  # a full vector stays in order
            return Cells.grid(self.shape[::-1], self.columns, self.rows, self.values)
        ranges = row_ranges(self.starts)
        # Each thread counts its own rows' cells by column, and so learns where to put them.
        cursors = np.zeros((len(ranges), width), dtype=np.int64)
        source, parts = self._words(), list(zip(ranges, cursors, strict=True))

        def count(part: tuple[tuple[int, int], Indices]) -> None:
            (first, last), counts = part
            own = source[1][self.starts[first] : self.starts[last]]
            algebra.rearrange.count_columns(own, counts)

        in_parallel(count, parts)
        starts = starts_of(cursors.sum(axis=0))
        cursors[:] = np.cumsum(cursors, axis=0) - cursors + starts[:-1]
        indices, words = np.empty(self.count, dtype=np.int32), np.empty(self.count, dtype=np.int64)
        scatter = algebra.rearrange.scatter_transposed
        in_parallel(lambda part: scatter(source, *part[0], part[1], indices, words), parts)
        values = self._from_words(words)
        return Cells(self.shape[::-1], self.columns, self.rows, starts, indices, values)

    def moved(self, rows: Move | None, columns: Move | None) -> "Cells":
        """Renumber the rows and columns. None leaves an axis as it is."""
        all_stay = rows is None
        rows = rows or Move(np.arange(len(self.rows)), self.rows, self.shape[0])
        if columns is not None and not is_increasing(columns.old):
            return self.moved(rows, None)._permuted(columns)
        columns = columns or Move(np.empty(0), self.columns, self.shape[1])
        shape, drops = (rows.size, columns.size), len(columns.new) < len(self.columns)
        if not drops and len(rows.old) == len(self.rows) and is_increasing(rows.old):
            return Cells(shape, rows.new, columns.new, self.starts, self.indices, self.values)
        renumbering = np.full(len(self.columns) if drops else 0, -1, dtype=np.int32)
        if drops:
            renumbering[columns.old] = np.arange(len(columns.old))
        source, old = self._words(), np.ascontiguousarray(rows.old, dtype=np.int64)
        taken = write_rows(
            lambda *out: algebra.rearrange.take_rows(source, old, renumbering, *out),
            self.starts if all_stay else starts_of(self.starts[old + 1] - self.starts[old]),
            np.int64,
        )
        assert taken is not None  # moving cannot overflow
        values = self._from_words(taken.values)
        return Cells(shape, rows.new, columns.new, taken.starts, taken.indices, values)

    def _permuted(self, move: Move) -> "Cells":
        """Renumber the columns and sort each row again, which is quicker than transposing twice."""
        places = np.full(len(self.columns), -1, dtype=np.int32)
        places[move.old] = np.arange(len(move.old))
        kept = self if len(move.old) == len(places) else self.where(places[self.indices] >= 0)
        indices = places.take(kept.indices)
        rows = sorted_within(kept.starts, indices, len(move.old), kept.values)
        return Cells((self.shape[0], move.size), self.rows, move.new, kept.starts, *rows)

    def merged(self, other: "Cells", operation: int, fills: tuple[Any, Any, Any]) -> "Cells | None":
        """Combine two matrices cell by cell, wherever either stores one. None means an overflow.

        Both must have the same rows and columns in use. `fills` are those of this matrix, of the
        other and of the result.
        """
        left = *self.structure, self.values, fills[0]
        right = *other.structure, other.values, fills[1]
        rows = write_rows(
            lambda *out: algebra.elementwise.merge_rows(operation, left, right, fills[2], *out),
            self.starts + other.starts,
            self.values.dtype,
        )
        return rows and self.with_rows(rows)

    def row_numbers(self) -> Indices:
        """For each cell, the offset of its row in `rows`."""
        return owners(self.starts)

    def _words(self) -> tuple[Indices, Indices, Indices]:
        """The CSR vectors with each value as an int64, for a kernel that only moves values.

        A Python object is replaced by its index in `values`.
        """
        is_object = self.values.dtype == object
        words = np.arange(self.count) if is_object else self.values.view(np.int64)
        return *self.structure, np.ascontiguousarray(words)

    def _from_words(self, words: Indices) -> Values:
        return self.values[words] if self.values.dtype == object else words.view(self.values.dtype)
