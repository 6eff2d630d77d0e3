"""The text associative array (Definition 2.3)."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._arrays.bodies import Body, Stored, normal_form
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells
from taa._arrays.display import array_html, array_text
from taa._arrays.export import to_gensim, to_numpy, to_pandas, to_polars, to_scipy
from taa._arrays.keyed import count_nonzero, sparse_cells
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.semirings import Semiring
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, InvalidKey, UnknownKey, brief
from taa._keys import Key, KeySet
from taa._keys.key import plain_key
from taa._keys.positions import Indices, every

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl
    from scipy.sparse import csr_array

    from taa._base.dispatch import Plan

CELLS_PER_CHUNK = 65_536


class ArrayOperators(NamedTuple):
    """The functions behind `+`, `*`, `@`, `.T` and `==`.

    They are written in terms of `Array`, so this file cannot import them. `taa._operators` sets
    them on the class.
    """

    add: "Callable[[Array, Array], Array]"
    hadamard: "Callable[[Array, Array], Array]"
    matmul: "Callable[[Array, Array], Array]"
    transpose: "Callable[[Array], Array]"
    equal: "Callable[[Array, Array], bool]"


class Array:
    """An immutable matrix over a semiring, whose rows and columns are sets of keys.

    Make one with `taa.array`, `taa.document_term_matrix` or any operator. `a[row, column]` reads
    a cell; `a + b`, `a * b`, `a @ b` and `a.T` are `add`, `hadamard`, `matmul` and `transpose`.
    """

    _operators: ClassVar[ArrayOperators]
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
        return count_nonzero(self)

    @property
    def T(self) -> "Array":
        """The transpose."""
        return self._operators.transpose(self)

    def lazy(self) -> "Plan[Array]":
        """A `Plan` that starts from this array."""
        return Deferred._starting_from(self)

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
        return to_scipy(self)

    def to_numpy(self) -> NDArray[Any]:
        """A dense copy, in the order of `rows` and `columns`."""
        return to_numpy(self)

    def to_polars(self) -> "pl.DataFrame":
        """A frame of `row`, `column` and `value` for each cell that is not zero, row by row.

        Among n-grams every key is a list of words. Other tuples are structs, and keys of no one
        type are Python objects. `taa.from_frame` reads all of these.
        """
        return to_polars(self)

    def to_pandas(self) -> "pd.DataFrame":
        """Like `to_polars`, as a pandas frame in which tuples stay tuples."""
        return to_pandas(self)

    def to_gensim(self) -> tuple[Iterable[list[tuple[int, Any]]], dict[int, Key]]:
        """The `corpus` and the `id2word` that gensim's models take: a bag of terms to a row."""
        return to_gensim(self)

    def __getitem__(self, cell: tuple[Key, Key]) -> Any:
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise InvalidKey(f"A cell is named by a row and a column, not by {brief(cell)}.")
        if any(isinstance(part, slice) for part in cell):
            raise InvalidKey("A slice is no key. For whole rows or columns, use taa.extract.")
        row = _position(self._rows, cell[0], "row")
        column = _position(self._columns, cell[1], "column")
        return self._body.carrier.decode(self._body.value(row, column))[0]

    def __add__(self, other: "Array") -> "Array":
        return self._operators.add(self, other)

    def __mul__(self, other: "Array") -> "Array":
        return self._operators.hadamard(self, other)

    def __matmul__(self, other: "Array") -> "Array":
        return self._operators.matmul(self, other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Array):
            return NotImplemented
        return self._operators.equal(self, other)

    def __repr__(self) -> str:
        return array_text(self)

    def _repr_html_(self) -> str:
        return array_html(self)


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


def from_csr(
    rows: KeySet,
    columns: KeySet,
    starts: Indices,
    indices: Indices,
    values: Values,
    semiring: Semiring,
) -> Array:
    """An array over these CSR vectors, which are neither copied nor checked.

    Each row's indices must increase, and the values must be in the semiring and not zero.
    """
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
    return Array(rows, columns, normal_form(carrier, cells, carrier.zero))
