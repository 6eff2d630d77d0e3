"""The classes that the author of an adapter derives from."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

# A library's own array, of which the kit knows nothing.
Matrix = Any


class Adapter:
    """The attributes that both kinds of adapter have: their claims, and the current semiring."""

    # An adapter overrides these to say what its library supports.
    semirings: Collection[str] = ("NATURAL", "INTEGER", "REAL")
    operator_semirings: Mapping[str, Collection[str]] = {}
    integer_bits: int | None = 64
    float_bits: int = 64
    checks_overflow: bool = False

    # The kit sets these before it calls a method.
    semiring: str
    zero: Any
    dtype: str


class ByPosition(Adapter, ABC):
    """The base of an adapter for a library that numbers its rows and columns from 0.

    Give `build` and `entries`, and whichever of `add`, `hadamard`, `matmul`, `kronecker`,
    `transpose`, `flatten`, `sum`, `sort`, `take`, `pad` and `words` the library has. A method
    finds the semiring's name in `self.semiring`, its zero in `self.zero`, and NumPy's name for
    its type in `self.dtype`.
    """

    @abstractmethod
    def build(self, entries: Sequence[tuple[int, int, Any]], shape: tuple[int, int]) -> Matrix:
        """The library's array with these (row, column, value), and zero elsewhere."""

    @abstractmethod
    def entries(self, a: Matrix) -> Iterable[tuple[int, int, Any]]:
        """The (row, column, value) of an array, in any order. Zeros may be left out."""

    def shape(self, a: Matrix) -> tuple[int, ...]:
        """The numbers of rows and of columns, by default `a.shape`."""
        return tuple(a.shape)


class ByLabel(Adapter, ABC):
    """The base of an adapter for a library that names its rows and columns by strings.

    Give `build`, `labels` and `entries`, and whichever of `add`, `hadamard`, `matmul`,
    `transpose`, `sum`, `sort`, `extract`, `reindex`, `rename`, `merge` and `words` the library
    has. Operands list their labels in any order, so the library must align them.
    """

    @abstractmethod
    def build(
        self, entries: Sequence[tuple[int, int, Any]], rows: list[str], columns: list[str]
    ) -> Matrix:
        """The library's array on these labels. An entry gives places in the two lists."""

    @abstractmethod
    def labels(self, a: Matrix) -> tuple[Iterable[str], Iterable[str]]:
        """The labels of an array's rows, and of its columns."""

    @abstractmethod
    def entries(self, a: Matrix) -> Iterable[tuple[int, int, Any]]:
        """The (row, column, value) of an array, by place in `labels`. Zeros may be left out."""
