"""The text associative array (Definition 2.3)."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from taa._arrays.bodies import Body, Stored, settle
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.semirings import Semiring
from taa._base.dispatch import operations
from taa._base.errors import InvalidArgument, InvalidKey, UnknownKey, brief
from taa._keys import Key, KeySet
from taa._keys.key import plain_key
from taa._keys.positions import Indices, every

if TYPE_CHECKING:
    import polars as pl
    from scipy.sparse import csr_array

CELLS_PER_CHUNK = 65_536


class Array:
    """An immutable matrix over a semiring, whose rows and columns are sets of keys.

    Make one with `taa.array`, `taa.document_term_matrix` or any operator. `a[row, column]` reads
    a cell; `a + b`, `a * b`, `a @ b` and `a.T` are `add`, `hadamard`, `matmul` and `transpose`.
    """

    __array_ufunc__ = None  # NumPy must not treat an array as one opaque element
    __iter__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self, rows: KeySet, columns: KeySet, body: Body, kept: Callable[[], KeySet] | None = None
    ) -> None:
        self._rows, self._columns, self._body, self._kept = rows, columns, body, kept

    @property
    def rows(self) -> KeySet:
        """The row keys."""
        return self._rows

    @property
    def columns(self) -> KeySet:
        """The column keys."""
        return self._columns

    @property
    def semiring(self) -> Semiring:
        """The semiring of the values."""
        return self._body.carrier.semiring

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns, exact however large."""
        return self._rows.size, self._columns.size

    @property
    def kept(self) -> KeySet:
        """The (row, column) pairs that survived. Only a result of `filter` or `top_k` has them."""
        if self._kept is None:
            raise AttributeError("Only the result of taa.filter or taa.top_k has .kept.")
        return self._survivors

    @cached_property
    def _survivors(self) -> KeySet:
        assert self._kept is not None
        return self._kept()

    @property
    def nnz(self) -> int:
        """How many cells differ from the semiring's zero."""
        count: int = operations["count_nonzero"](self)
        return count

    @property
    def T(self) -> "Array":
        """The transpose."""
        return _run("transpose", self)

    def lazy(self) -> Any:
        """A `Plan` that starts from this array."""
        return operations["lazy"](self)

    def items(self) -> Iterator[tuple[tuple[Key, Key], Any]]:
        """`((row, column), value)` for each cell that is not zero, row by row."""
        cells = sparse_cells(self)
        rows, columns = cells.coordinates()
        for start in range(0, cells.count, CELLS_PER_CHUNK):
            part = slice(start, start + CELLS_PER_CHUNK)
            keys = zip(
                self._rows._keys(rows[part]), self._columns._keys(columns[part]), strict=True
            )
            yield from zip(keys, self._body.carrier.decode(cells.values[part]), strict=True)

    def to_scipy(self) -> "csr_array":
        """A copy as a SciPy CSR array with sorted indices, in the order of `rows` and `columns`."""
        return operations["to_scipy"](self)

    def to_numpy(self) -> NDArray[Any]:
        """A dense copy, in the order of `rows` and `columns`."""
        dense: NDArray[Any] = operations["to_numpy"](self)
        return dense

    def to_polars(self) -> "pl.DataFrame":
        """A frame of `row`, `column` and `value` for each cell that is not zero, row by row.

        Among n-grams every key is a list of words. Other tuples are structs, and keys of no one
        type are Python objects. `taa.from_frame` reads all of these.
        """
        frame: pl.DataFrame = operations["to_polars"](self)
        return frame

    def to_pandas(self) -> Any:
        """Like `to_polars`, as a pandas frame in which tuples stay tuples."""
        return operations["to_pandas"](self)

    def to_gensim(self) -> tuple[Iterable[list[tuple[int, Any]]], dict[int, Key]]:
        """The `corpus` and the `id2word` that gensim's models take: a bag of terms to a row."""
        corpus, id2word = operations["to_gensim"](self)
        return corpus, id2word

    def __getitem__(self, cell: tuple[Key, Key]) -> Any:
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise InvalidKey(f"A cell is named by a row and a column, not by {brief(cell)}.")
        if any(isinstance(part, slice) for part in cell):
            raise InvalidKey("A slice is no key. For whole rows or columns, use taa.extract.")
        row = _position(self._rows, cell[0], "row")
        column = _position(self._columns, cell[1], "column")
        return self._body.carrier.decode(self._body.value(row, column))[0]

    def __add__(self, other: "Array") -> "Array":
        return _run("add", self, other)

    def __mul__(self, other: "Array") -> "Array":
        return _run("hadamard", self, other)

    def __matmul__(self, other: "Array") -> "Array":
        return _run("matmul", self, other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Array):
            return NotImplemented
        return bool(operations["equal"](self, other))

    def __repr__(self) -> str:
        return str(operations["array_text"](self))

    def _repr_html_(self) -> str:
        return str(operations["array_html"](self))


def _run(name: str, *operands: Array) -> Array:
    result: Array = operations[name](*operands)
    return result


def _position(keys: KeySet, key: object, axis: str) -> int:
    position = keys._position(plain_key(key))
    if position < 0:
        raise UnknownKey(f"{brief(key)} is not a {axis} of this array.")
    return position


def require_array(a: object, operator: str) -> None:
    if not isinstance(a, Array):
        kind = f"{type(a).__module__}.{type(a).__qualname__}".removeprefix("builtins.")
        advice = "\nTo combine each cell with a number, use taa.apply." * isinstance(a, Number)
        raise InvalidArgument(f"{operator} needs a taa array, not {kind}.{advice}")


def sparse_cells(a: Array) -> Cells:
    """Every cell that is not zero. A non-zero fill or a view is written out, within the limit."""
    return a._body.stored().sparse().cells


def from_csr(
    rows: KeySet,
    columns: KeySet,
    starts: Indices,
    indices: Indices,
    values: Values,
    semiring: Semiring,
) -> Array:
    """Wrap, without copying or checking, rows with sorted indices and valid, non-zero values."""
    carrier = carrier_of(semiring)
    cells = Cells(
        (rows.size, columns.size),
        every(rows.size),
        every(columns.size),
        np.ascontiguousarray(starts, dtype=np.int64),
        np.ascontiguousarray(indices, dtype=np.int32),
        np.ascontiguousarray(values, dtype=carrier.dtype),
    )
    return Array(rows, columns, Stored(carrier, cells, carrier.zero))


def from_dense(rows: KeySet, columns: KeySet, matrix: NDArray[Any], semiring: Semiring) -> Array:
    """Copy a dense matrix, checking its values."""
    carrier, shape = carrier_of(semiring), (rows.size, columns.size)
    values = carrier.encode_vector(matrix.flatten())
    cells = Cells.grid(shape, every(rows.size), every(columns.size), values)
    return Array(rows, columns, settle(carrier, cells, carrier.zero))
