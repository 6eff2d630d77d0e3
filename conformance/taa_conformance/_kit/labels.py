"""The operators on a library that knows only labels. The label of a key is its `repr`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

from taa_conformance._cases.grid import Foreign, Grid, Key, tabulate
from taa_conformance._kit.adapters import Matrix
from taa_conformance._kit.library import AXES, KeyedMatrix, Library, ResultKeys
from taa_reference._keys import UNIT, canonical


class Labels(Library):
    """Computes each operator by calling the method of that name on a `ByLabel` adapter."""

    NEEDS: ClassVar = {
        "array": ("build", "labels", "entries"),
        **{name: (name,) for name in ("add", "hadamard", "matmul", "transpose", "sum", "sort")},
        **{name: (name,) for name in ("extract", "reindex", "rename", "merge")},
        "tokenize": ("words",),
    }

    def hold(self, grid: Grid) -> KeyedMatrix:
        entries = self.entries(grid, grid.rows, grid.columns)
        matrix = self.adapter.build(entries, _labels(grid.rows), _labels(grid.columns))
        return self._held(self.semiring, matrix, ResultKeys(grid.rows, grid.columns))

    def compute(
        self, operator: str, given: Mapping[str, Any], result_keys: ResultKeys
    ) -> KeyedMatrix | Grid:
        if operator == "tokenize":
            return self.term_index(given["document"], given["text"])
        if operator == "sum":
            over = given["over"]
            values = self.adapter.sum(given["a"].matrix, AXES[over])
            if over == "both":
                return self.sums(over, [UNIT], [values])
            sums = dict(values)
            keys = _keys(sums, result_keys.columns if over == "rows" else result_keys.rows)
            return self.sums(over, keys, list(sums.values()))
        matrix = self._matrix(operator, given, result_keys)
        return self._held("NATURAL" if operator == "sort" else self.semiring, matrix, result_keys)

    def _matrix(self, operator: str, given: Mapping[str, Any], result_keys: ResultKeys) -> Matrix:
        a: Any = given.get("a")
        match operator:
            case "sort":
                # A library breaks ties by position, so it gets the keys in canonical order.
                cells = self.read(a).cells
                rows, columns = (sorted(keys, key=canonical) for keys in (a.rows, a.columns))
                ordered = self.hold(tabulate(a.semiring, rows, columns, lambda *at: cells[at]))
                return self.adapter.sort(ordered.matrix, AXES[given["over"]])
            case "extract" | "reindex":
                return self.method(operator)(
                    a.matrix, _labels(result_keys.rows), _labels(result_keys.columns)
                )
            case "rename":
                maps = (
                    {repr(key): repr(given.get(axis, {}).get(key, key)) for key in getattr(a, axis)}
                    for axis in ("rows", "columns")
                )
                return self.adapter.rename(a.matrix, *maps)
            case "merge":
                return self.adapter.merge([operand.matrix for operand in given["arrays"]])
        operands = (given[name].matrix for name in ("a", "b") if name in given)
        return self.method(operator)(*operands)

    def _held(self, semiring: str, matrix: Matrix, result_keys: ResultKeys) -> KeyedMatrix:
        rows, columns = self.adapter.labels(matrix)
        return KeyedMatrix(
            semiring, _keys(rows, result_keys.rows), _keys(columns, result_keys.columns), matrix
        )


def _labels(keys: Sequence[Key]) -> list[str]:
    return list(map(repr, keys))


def _keys(labels: Iterable[Any], known: Sequence[Key]) -> list[Key]:
    """The key that each of the library's labels stands for. An unknown one becomes `Foreign`."""
    keys = dict(zip(_labels(known), known, strict=True))
    return [keys[label] if label in keys else Foreign(str(label)) for label in labels]
