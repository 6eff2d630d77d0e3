"""The code that both kinds of adapter share: building a library's arrays and reading them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from taa_conformance._backends.backend import Unsupported
from taa_conformance._backends.reading import plain_value
from taa_conformance._cases.grid import Grid, Key, Value, tabulate
from taa_conformance._cases.semirings import FLOATS, INTEGERS, REFERENCE
from taa_conformance._kit.adapters import Adapter, Matrix
from taa_reference import UNIT

# NumPy's `axis` for each value of `over`.
AXES = {"rows": 0, "columns": 1, "both": None}


class ResultKeys(NamedTuple):
    """The key sets that a result must have, according to the reference."""

    rows: Sequence[Key]
    columns: Sequence[Key]


@dataclass(frozen=True)
class KeyedMatrix:
    """A library's array, with the key that each of its rows and columns stands for."""

    semiring: str
    rows: Sequence[Key]
    columns: Sequence[Key]
    matrix: Matrix


class Misshapen(Exception):
    """A result of the library does not fit its keys."""


class Library(ABC):
    """An adapter on one semiring: it builds the library's arrays, computes, and reads results."""

    # The adapter's methods that each operator needs, the main one first.
    NEEDS: ClassVar[Mapping[str, tuple[str, ...]]]

    def __init__(self, adapter: Adapter, semiring: str) -> None:
        self.semiring, self.zero = semiring, REFERENCE[semiring].zero
        self.adapter: Any = copy(adapter)
        self.adapter.semiring, self.adapter.zero = semiring, self.zero
        self.adapter.dtype = _dtype(adapter, semiring)

    @abstractmethod
    def hold(self, grid: Grid) -> KeyedMatrix:
        """The grid as an array of the library."""

    @abstractmethod
    def compute(
        self, operator: str, given: Mapping[str, Any], result_keys: ResultKeys
    ) -> KeyedMatrix | Grid:
        """The result of an operator. It is a grid if the library gave plain values, as for Sum."""

    def method(self, name: str) -> Callable[..., Any]:
        if not callable(method := getattr(self.adapter, name, None)):
            raise Unsupported(f"the adapter has no {name}")
        return method  # type: ignore[no-any-return]

    def entries(
        self, grid: Grid, rows: Sequence[Key], columns: Sequence[Key]
    ) -> list[tuple[int, int, Value]]:
        """The cells that are not zero, by their places among these keys."""
        row_places, column_places = places(rows), places(columns)
        return [
            (row_places[row], column_places[column], value)
            for (row, column), value in grid.cells.items()
            if value != self.zero
        ]

    def read(self, held: KeyedMatrix) -> Grid:
        cells = {}
        for i, j, value in self.adapter.entries(held.matrix):
            if not (0 <= i < len(held.rows) and 0 <= j < len(held.columns)):
                shape = len(held.rows), len(held.columns)
                raise Misshapen(f"an entry at ({i}, {j}) lies outside the shape {shape}")
            if (at := (held.rows[i], held.columns[j])) in cells:
                raise Misshapen(f"there are two entries at ({i}, {j})")
            cells[at] = value
        return self.grid(held.rows, held.columns, cells)

    def grid(self, rows: Iterable[Key], columns: Iterable[Key], cells: Mapping[Any, Value]) -> Grid:
        """A grid with these cells as Python values, and zero elsewhere."""
        plain = {at: plain_value(value) for at, value in cells.items()}
        return tabulate(self.semiring, rows, columns, lambda *at: plain.get(at, self.zero))

    def sums(self, over: str, keys: Sequence[Key], values: Sequence[Value]) -> Grid:
        """The result of Sum as a grid, from one value for each key of the axis that remains."""
        if len(values) != len(keys):
            raise Misshapen(f"there are {len(values)} sums, not {len(keys)}")
        pairs = [(UNIT, key) if over == "rows" else (key, UNIT) for key in keys]
        rows, columns = ([UNIT], keys) if over == "rows" else (keys, [UNIT])
        return self.grid(rows, columns, dict(zip(pairs, values, strict=True)))

    def term_index(self, document: Key, text: str) -> Grid:
        """The result of `tokenize`, built from the words into which the library splits the text."""
        words = list(self.adapter.words(text))
        rows, one = [(document, word) for word in words], REFERENCE[self.semiring].one
        cells = {(row, position): one for position, row in enumerate(rows, start=1)}
        return self.grid(dict.fromkeys(rows), range(1, len(rows) + 1), cells)


def places(keys: Sequence[Key]) -> dict[Key, int]:
    """The index of each key in the sequence."""
    return {key: place for place, key in enumerate(keys)}


def _dtype(adapter: Adapter, semiring: str) -> str:
    if semiring in INTEGERS and adapter.integer_bits is not None:
        return f"int{adapter.integer_bits}"
    if semiring in FLOATS:
        return f"float{adapter.float_bits}"
    return "bool" if semiring == "BOOLEAN" else "object"
