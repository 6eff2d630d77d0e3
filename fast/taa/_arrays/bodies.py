"""Bodies: the values of an array, addressed by the positions of its rows and columns.

A body is either `Stored`, which holds some cells and a background value for all others, or a view,
which computes its values when they are read. docs/architecture.md has a glossary.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial, reduce
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells, Move, Shape
from taa._arrays.machine_carriers import Machine
from taa._base.settings import require_dense, require_streamed
from taa._keys.positions import Positions, every, find, fit, pack, unite

# Tests lower these.
CELLS_PER_BLOCK = 1 << 21
FOLD_UP_TO_PARTS = 4
FEW_LINES = 1000  # Fewer than one in this many rows or columns count as few.

# Transposes are cached from the second time that an array is read by column, as by `m.T` or an
# Extract of one term in a loop. Caching at the first would double the memory of every array that is
# transposed only once. A value of None marks a body that has been read once.
_transposes: "WeakKeyDictionary[Stored, Stored | None]" = WeakKeyDictionary()


class Body(ABC):
    """A matrix of a semiring's values. It has a shape, but knows no keys."""

    carrier: Carrier
    shape: Shape

    @abstractmethod
    def block(self, rows: Positions, columns: Positions) -> Values:
        """The dense matrix of these distinct rows and columns."""

    @abstractmethod
    def values_at(self, rows: Positions, columns: Positions) -> Values:
        """The values of the cells at these coordinates."""

    @abstractmethod
    def with_one_fill(self) -> "Stored":
        """The same values as stored cells on a single fill, with no stripes.

        That may mean storing many more cells, so it is subject to the limit on dense results.
        """

    @abstractmethod
    def special_lines(self) -> tuple[Positions | None, Positions | None]:
        """The rows and the columns that may be unlike the rest.

        All other rows are equal to each other, and so are all other columns. None means that any
        row, or any column, may differ.
        """

    def as_stored(self) -> "Stored":
        """The same values as stored cells. A view is written out, and stripes stay as they are."""
        return self.with_one_fill()

    def transposed(self) -> "Body":
        return Flipped(self)

    def value(self, row: int, column: int) -> Values:
        """One cell, as a vector of one value."""
        return self.block(fit([row], self.shape[0]), fit([column], self.shape[1])).reshape(1)


class Flipped(Body):
    """The transpose of a view or of a body with stripes, read by swapping the coordinates."""

    def __init__(self, original: Body) -> None:
        self.carrier, self.shape, self.original = original.carrier, original.shape[::-1], original

    def block(self, rows: Positions, columns: Positions) -> Values:
        return self.original.block(columns, rows).T

    def values_at(self, rows: Positions, columns: Positions) -> Values:
        return self.original.values_at(columns, rows)

    def with_one_fill(self) -> "Stored":
        plain = self.original.with_one_fill()
        return Stored(plain.carrier, plain.cells.transposed(), plain.fill)

    def special_lines(self) -> tuple[Positions | None, Positions | None]:
        return self.original.special_lines()[::-1]

    def transposed(self) -> Body:
        return self.original


class Stored(Body):
    """Some stored cells, and a background value that all other cells have.

    The background is `fill`. If there are `stripes`, each column in `cells.columns` has its own
    background instead, which keeps an array small after a vector is added to every row. No stored
    cell equals its background.
    """

    def __init__(
        self, carrier: Carrier, cells: Cells, fill: Any, stripes: Values | None = None
    ) -> None:
        self.carrier, self.shape = carrier, cells.shape
        self.cells, self.fill, self.stripes = cells, fill, stripes

    @property
    def is_sparse(self) -> bool:
        """Whether every cell that is not stored is zero."""
        return self.stripes is None and self.carrier.same(self.fill, self.carrier.zero)

    def backgrounds(self, columns: Positions) -> Values:
        """The value of the cells that are not stored, for each of these columns."""
        values = self.carrier.full(len(columns), self.fill)
        if self.stripes is not None:
            used = find(self.cells.columns, columns, self.shape[1])
            values[used >= 0] = self.stripes[used[used >= 0]]
        return values

    def spread(self, rows: Positions, columns: Positions) -> "Stored":
        """The same values, with these rows and columns counted as in use. See `Cells.spread`."""
        stripes = None if self.stripes is None else self.backgrounds(columns)
        return Stored(self.carrier, self.cells.spread(rows, columns), self.fill, stripes)

    def moved(self, rows: Move | None, columns: Move | None) -> "Stored":
        """Renumber the rows and columns. None leaves an axis as it is.

        A new row or column that no old one maps to holds the background.
        """
        if self.stripes is not None:
            stripes = self.stripes[columns.old] if columns else self.stripes
            return normal_form(self.carrier, self.cells.moved(rows, columns), self.fill, stripes)
        if rows is None and columns is not None and self._takes_by_transpose(columns):
            by_column = self.kept_transpose().moved(columns, None)
            return Stored(self.carrier, by_column.cells.transposed(), self.fill)
        cells = self.cells.moved(rows, columns)
        # Drop the unused columns, or each later step on these few cells would take time for every
        # column of the original.
        is_mostly_unused = cells.count * FEW_LINES < len(cells.columns)
        return Stored(self.carrier, cells.compacted() if is_mostly_unused else cells, self.fill)

    def _takes_by_transpose(self, columns: Move) -> bool:
        """Whether to take these columns as rows of the cached transpose.

        That pays for a few columns of an array that has been read by column before. This call
        counts as such a read.
        """
        if len(columns.old) * FEW_LINES >= len(self.cells.columns):
            return False
        was_read = self in _transposes
        _transposes.setdefault(self)
        return was_read

    def block(self, rows: Positions, columns: Positions) -> Values:
        part = self.cells.moved(
            taking(self.cells.rows, rows, self.shape[0]),
            taking(self.cells.columns, columns, self.shape[1]),
        )
        values = np.tile(self.backgrounds(columns), (len(rows), 1))
        down, across = part.coordinates()
        values[down.astype(np.intp, copy=False), across.astype(np.intp, copy=False)] = part.values
        return values

    def values_at(self, rows: Positions, columns: Positions) -> Values:
        cells, (height, width) = self.cells, self.shape
        stored = pack(*cells.coordinates(), height, width)
        at = find(stored, pack(rows, columns, height, width), height * width)
        values = self.backgrounds(columns)
        values[at >= 0] = cells.values[at[at >= 0]]
        return values

    def value(self, row: int, column: int) -> Values:
        cells = self.cells
        i, j = cells.rows.searchsorted(row), cells.columns.searchsorted(column)
        if j == len(cells.columns) or cells.columns[j] != column:
            return self.carrier.full(1, self.fill)
        if i < len(cells.rows) and cells.rows[i] == row:
            start, end = cells.starts[i], cells.starts[i + 1]
            at = start + cells.indices[start:end].searchsorted(np.int32(j))
            if at < end and cells.indices[at] == j:
                return cells.values[at : at + 1]
        return self.carrier.full(1, self.fill) if self.stripes is None else self.stripes[j : j + 1]

    def as_stored(self) -> "Stored":
        return self

    def with_one_fill(self) -> "Stored":
        return (
            self
            if self.stripes is None
            else self.with_fill(self.fill if self.shows_fill() else self.carrier.zero)
        )

    def with_zero_fill(self) -> "Stored":
        """The same values, stored so that every cell that is not stored is zero."""
        return self.with_fill(self.carrier.zero)

    def with_fill(self, fill: Any) -> "Stored":
        """The same values, stored so that every cell that is not stored has this value."""
        carrier, cells, (height, width) = self.carrier, self.cells, self.shape
        if self.stripes is None and carrier.same(fill, self.fill):
            return self
        if height == 0 or width == 0:
            return Stored(carrier, Cells.empty(self.shape, carrier.dtype), fill)
        what = "Writing this array out"
        if not carrier.same(fill, self.fill) and len(cells.columns) < width:
            require_dense(height * width, what)
            columns = every(width)
        else:
            columns = cells.columns
        changes = carrier.differ(self.backgrounds(columns), carrier.full(1, fill))
        require_dense(height * int(changes.sum()), what)
        rows = every(height) if changes.any() else cells.rows
        written = Cells.grid(self.shape, rows, columns[changes], self.block(rows, columns[changes]))
        rest = cells.where(~changes[find(columns, cells.columns, width)][cells.indices])
        cells = disjoint_union(carrier, self.shape, [written, rest], fill)
        return Stored(
            carrier, cells.where(carrier.differ(cells.values, carrier.full(1, fill))), fill
        )

    def special_lines(self) -> tuple[Positions | None, Positions | None]:
        return self.cells.rows, self.cells.columns

    def transposed(self) -> Body:
        if self.stripes is not None:
            return Flipped(self)
        if self in _transposes:
            return self.kept_transpose()
        _transposes[self] = None
        return Stored(self.carrier, self.cells.transposed(), self.fill)

    def kept_transpose(self) -> "Stored":
        """The transpose of a body without stripes, cached for as long as the body lives."""
        result = _transposes.get(self) or Stored(self.carrier, self.cells.transposed(), self.fill)
        _transposes[self] = result
        return result

    def shown_stripes(self) -> NDArray[np.bool_]:
        """For each used column, whether it has a cell that is not stored."""
        return np.asarray(self.cells.column_counts() < min(self.shape[0], 2**62))

    def shows_fill(self) -> bool:
        """Whether some cell takes its value from `fill`."""
        height, width = self.shape
        if self.stripes is None:
            return self.cells.count < height * width
        return height > 0 and len(self.cells.columns) < width


def normal_form(carrier: Carrier, cells: Cells, fill: Any, stripes: Values | None = None) -> Stored:
    """A body in which no stored cell equals its background, with stripes only if it needs them."""
    height, width = cells.shape
    if stripes is not None and len(stripes) == width:
        fill = stripes[:1].item() if width else carrier.zero
    if stripes is not None and not carrier.differ(stripes, carrier.full(1, fill)).any():
        stripes = None
    # Every cell is stored, so we are free to choose the background, and zero is the cheapest.
    if cells.count == height * width:
        fill, stripes = carrier.zero, None
    background = carrier.full(1, fill) if stripes is None else stripes[cells.indices]
    return Stored(carrier, cells.where(carrier.differ(cells.values, background)), fill, stripes)


def disjoint_union(carrier: Carrier, shape: Shape, parts: list[Cells], fill: Any) -> Cells:
    """All the cells of parts that have no cell in common.

    Any that equal the fill may be dropped.
    """
    parts = [part for part in parts if part.count]
    if len(parts) < 2:
        return parts[0] if parts else Cells.empty(shape, carrier.dtype)
    if isinstance(carrier, Machine) and fill == carrier.zero and len(parts) <= FOLD_UP_TO_PARTS:
        return reduce(partial(_interleaved, carrier), parts)
    rows, columns = zip(*(part.coordinates() for part in parts), strict=True)
    values = carrier.join([part.values for part in parts])
    return Cells.at(shape, np.concatenate(rows), np.concatenate(columns), values)


def _interleaved(carrier: Machine, left: Cells, right: Cells) -> Cells:
    """The cells of two disjoint parts on a fill of zero. Adding them merges them in one pass."""
    rows = unite(left.rows, right.rows, left.shape[0])
    columns = unite(left.columns, right.columns, left.shape[1])
    left, right = left.spread(rows, columns), right.spread(rows, columns)
    cells = left.merged(right, carrier.operations["add"], (carrier.zero,) * 3)
    assert cells is not None
    return cells


def taking(used: Positions, wanted: Positions, size: int) -> Move:
    """The move that puts the row or column at position `wanted[i]` at position i.

    `used` holds the positions in use on an axis of this `size`. A -1 in `wanted` leaves i empty.
    """
    old = find(used, wanted, size)
    new = np.flatnonzero(old >= 0)
    return Move(old[new], fit(new, len(wanted)), len(wanted))


def in_blocks(lines: Positions, breadth: int) -> Iterator[tuple[int, Positions]]:
    """Rows or columns of `breadth` cells, in blocks small enough to hold densely, with offsets."""
    step = max(1, CELLS_PER_BLOCK // max(breadth, 1))
    for start in range(0, len(lines), step):
        yield start, lines[start : start + step]


def dense_rows(body: Body, what: str) -> Iterator[tuple[int, Values]]:
    """The whole body as dense blocks of rows, each with the position of its first row."""
    height, width = body.shape
    require_streamed(height * width, what)
    require_dense(max(height, width), what)
    for start, rows in in_blocks(every(height), width):
        yield start, body.block(rows, every(width))
