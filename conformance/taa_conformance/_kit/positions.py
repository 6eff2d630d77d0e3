"""The operators on a library that knows only positions.

Keys are numbered in canonical order, so equal key sets are numbered alike, the pairs of a
Kronecker product come in row-major order, and Sort breaks ties by position.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, ClassVar

from taa_conformance._cases.grid import Grid, Key
from taa_conformance._kit.adapters import Matrix
from taa_conformance._kit.library import (
    AXES,
    KeyedMatrix,
    Library,
    Misshapen,
    ResultKeys,
    places,
)
from taa_reference._keys import UNIT, canonical


class Positions(Library):
    """Computes each operator from the methods of a `ByPosition` adapter, as `NEEDS` lists them."""

    NEEDS: ClassVar = {
        "array": ("build", "entries"),
        **{
            name: (name,)
            for name in ("add", "hadamard", "matmul", "kronecker", "transpose", "flatten")
        },
        "sum": ("sum",),
        "sort": ("sort",),
        "tokenize": ("words",),
        "extract": ("take",),
        "rename": ("take",),
        "expand": ("take",),
        "union": ("take", "hadamard"),
        "reindex": ("pad", "take"),
        "left_shift": ("pad", "take"),
        "merge": ("pad", "take", "add"),
    }

    def hold(self, grid: Grid) -> KeyedMatrix:
        rows, columns = _in_order(grid.rows), _in_order(grid.columns)
        matrix = self.adapter.build(self.entries(grid, rows, columns), (len(rows), len(columns)))
        return self._held(self.semiring, rows, columns, matrix)

    def compute(
        self, operator: str, given: Mapping[str, Any], result_keys: ResultKeys
    ) -> KeyedMatrix | Grid:
        if operator == "tokenize":
            return self.term_index(given["document"], given["text"])
        rows, columns = _in_order(result_keys.rows), _in_order(result_keys.columns)
        if operator == "sum":
            over = given["over"]
            values = self.adapter.sum(given["a"].matrix, AXES[over])
            if over == "both":
                return self.sums(over, [UNIT], [values])
            return self.sums(over, columns if over == "rows" else rows, list(values))
        matrix = self._matrix(operator, given, rows, columns)
        return self._held("NATURAL" if operator == "sort" else self.semiring, rows, columns, matrix)

    def _matrix(
        self, operator: str, given: Mapping[str, Any], rows: list[Key], columns: list[Key]
    ) -> Matrix:
        a: Any = given.get("a")
        match operator:
            case "sort":
                return self.adapter.sort(a.matrix, AXES[given["over"]])
            case "extract" | "reindex":
                return self._gather(a, rows, columns)
            case "rename":
                old_row, old_column = (_inverse(given, a, axis) for axis in ("rows", "columns"))
                return self._gather(a, list(map(old_row, rows)), list(map(old_column, columns)))
            case "left_shift":
                return self._gather(a, rows, [position + given.get("n", 1) for position in columns])
            case "merge":
                padded = (self._gather(operand, rows, columns) for operand in given["arrays"])
                return reduce(self.adapter.add, padded)
            case "expand":
                vector = given["vector"]
                repeated = self._gather(vector, [vector.rows[0]] * len(rows), columns)
                if given["operator"] == "first":
                    return repeated
                return self.method(given["operator"])(repeated, given["matrix"].matrix)
            case "union":
                left = self._gather(a, [(d, s) for d, (s, _) in rows], columns)
                right = self._gather(given["b"], [(d, t) for d, (_, t) in rows], columns)
                return self.adapter.hadamard(left, right)
        operands = (given[name].matrix for name in ("a", "b") if name in given)
        return self.method(operator)(*operands)

    def _gather(self, a: KeyedMatrix, rows: Sequence[Key], columns: Sequence[Key]) -> Matrix:
        """Selects these rows and columns of `a`, in this order.

        If `a` lacks a key, it is padded with a row and a column of zeros, and the key selects that
        row or column.
        """
        row_places, column_places = places(a.rows), places(a.columns)
        height, width = len(a.rows), len(a.columns)
        down = [row_places.get(key, height) for key in rows]
        across = [column_places.get(key, width) for key in columns]
        matrix = a.matrix
        if height in down or width in across:
            matrix = self.adapter.pad(matrix, (height + 1, width + 1))
        return self.adapter.take(matrix, down, across)

    def _held(
        self, semiring: str, rows: list[Key], columns: list[Key], matrix: Matrix
    ) -> KeyedMatrix:
        found, wanted = tuple(self.adapter.shape(matrix)), (len(rows), len(columns))
        if found != wanted:
            raise Misshapen(f"the result has the shape {found}, not {wanted}")
        return KeyedMatrix(semiring, rows, columns, matrix)


def _in_order(keys: Sequence[Key]) -> list[Key]:
    return sorted(keys, key=canonical)


def _inverse(given: Mapping[str, Any], a: KeyedMatrix, axis: str) -> Callable[[Key], Key]:
    """The function from each new key of a Rename, on one axis, back to its old key."""
    images = given.get(axis, {})
    return {images.get(key, key): key for key in getattr(a, axis)}.__getitem__
