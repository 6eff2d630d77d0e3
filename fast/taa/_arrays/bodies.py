"""The values of an array, by position: stored cells on a background, or a view."""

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

# A transpose is kept from the second time that an array is read by column, as by `m.T` or an
# Extract of one term in a loop. Keeping the first would double the memory of every array that is
# transposed once.
_transposes: "WeakKeyDictionary[Stored, Stored | None]" = WeakKeyDictionary()


class Body(ABC):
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
        """The same values on a single fill. It writes cells out if it must, within the limit."""

    @abstractmethod
    def special_lines(self) -> tuple[Positions | None, Positions | None]:
        """Rows and columns outside which all lines are alike; None if any may differ."""

    def as_stored(self) -> "Stored":
        """Like `with_one_fill`, but stripes may stay."""
        return self.with_one_fill()

    def transposed(self) -> "Body":
        return Flipped(self)

    def value(self, row: int, column: int) -> Values:
        """One cell, as a vector of one value."""
        return self.block(fit([row], self.shape[0]), fit([column], self.shape[1])).reshape(1)


class Flipped(Body):
    """The transpose of a view."""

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
    """Stored cells, none equal to its background.

    The background is `fill`. With `stripes`, each used column has its own instead: that is how
    adding a vector to every row stays sparse.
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
        values = self.carrier.full(len(columns), self.fill)
        if self.stripes is not None:
            used = find(self.cells.columns, columns, self.shape[1])
            values[used >= 0] = self.stripes[used[used >= 0]]
        return values

    def spread(self, rows: Positions, columns: Positions) -> "Stored":
        stripes = None if self.stripes is None else self.backgrounds(columns)
        return Stored(self.carrier, self.cells.spread(rows, columns), self.fill, stripes)

    def moved(self, rows: Move | None, columns: Move | None) -> "Stored":
        """The body after its rows and columns have moved. A new line shows the background."""
        if self.stripes is not None:
            stripes = self.stripes[columns.old] if columns else self.stripes
            return normal_form(self.carrier, self.cells.moved(rows, columns), self.fill, stripes)
        if rows is None and columns is not None and self._takes_by_transpose(columns):
            by_column = self.kept_transpose().moved(columns, None)
            return Stored(self.carrier, by_column.cells.transposed(), self.fill)
        cells = self.cells.moved(rows, columns)
        # Otherwise every later step on a few rows would pay for the columns of the whole array.
        is_mostly_unused = cells.count * FEW_LINES < len(cells.columns)
        return Stored(self.carrier, cells.compacted() if is_mostly_unused else cells, self.fill)

    def _takes_by_transpose(self, columns: Move) -> bool:
        """Whether these are a few columns of an array that has been read by column before."""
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
        """The same values on a fill of zero."""
        return self.with_fill(self.carrier.zero)

    def with_fill(self, fill: Any) -> "Stored":
        """The same values on this fill."""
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
        """The transpose of a body without stripes. It is made once, and lives as long as this."""
        result = _transposes.get(self) or Stored(self.carrier, self.cells.transposed(), self.fill)
        _transposes[self] = result
        return result

    def shown_stripes(self) -> NDArray[np.bool_]:
        """For each used column, whether some cell of it shows the background."""
        return np.asarray(self.cells.column_counts() < min(self.shape[0], 2**62))

    def shows_fill(self) -> bool:
        height, width = self.shape
        if self.stripes is None:
            return self.cells.count < height * width
        return height > 0 and len(self.cells.columns) < width


def normal_form(carrier: Carrier, cells: Cells, fill: Any, stripes: Values | None = None) -> Stored:
    """A body in normal form: no cell equals its background, and stripes only where they differ."""
    height, width = cells.shape
    if stripes is not None and len(stripes) == width:
        fill = stripes[:1].item() if width else carrier.zero
    if stripes is not None and not carrier.differ(stripes, carrier.full(1, fill)).any():
        stripes = None
    if cells.count == height * width:  # no background shows, so choose the one that helps
        fill, stripes = carrier.zero, None
    background = carrier.full(1, fill) if stripes is None else stripes[cells.indices]
    return Stored(carrier, cells.where(carrier.differ(cells.values, background)), fill, stripes)


def disjoint_union(carrier: Carrier, shape: Shape, parts: list[Cells], fill: Any) -> Cells:
    """The cells of parts that share none. Some that equal the fill may be left out."""
    parts = [part for part in parts if part.count]
    if len(parts) < 2:
        return parts[0] if parts else Cells.empty(shape, carrier.dtype)
    if isinstance(carrier, Machine) and fill == carrier.zero and len(parts) <= FOLD_UP_TO_PARTS:
        return reduce(partial(_interleaved, carrier), parts)
    rows, columns = zip(*(part.coordinates() for part in parts), strict=True)
    values = carrier.join([part.values for part in parts])
    return Cells.at(shape, np.concatenate(rows), np.concatenate(columns), values)


def _interleaved(carrier: Machine, left: Cells, right: Cells) -> Cells:
    """Adding each side to the other's zeros merges their rows in one pass."""
    rows = unite(left.rows, right.rows, left.shape[0])
    columns = unite(left.columns, right.columns, left.shape[1])
    left, right = left.spread(rows, columns), right.spread(rows, columns)
    cells = left.merged(right, carrier.operations["add"], (carrier.zero,) * 3)
    assert cells is not None
    return cells


def taking(used: Positions, wanted: Positions, size: int) -> Move:
    """The move that puts the line at `wanted[i]` at i. -1 leaves i empty."""
    old = find(used, wanted, size)
    new = np.flatnonzero(old >= 0)
    return Move(old[new], fit(new, len(wanted)), len(wanted))


def in_blocks(lines: Positions, breadth: int) -> Iterator[tuple[int, Positions]]:
    """Runs of lines, each with its offset, that are small enough to hold densely."""
    step = max(1, CELLS_PER_BLOCK // max(breadth, 1))
    for start in range(0, len(lines), step):
        yield start, lines[start : start + step]


def dense_rows(body: Body, what: str) -> Iterator[tuple[int, Values]]:
    """All of a body, a block of rows at a time, each with its first row."""
    height, width = body.shape
    require_streamed(height * width, what)
    require_dense(max(height, width), what)
    for start, rows in in_blocks(every(height), width):
        yield start, body.block(rows, every(width))
