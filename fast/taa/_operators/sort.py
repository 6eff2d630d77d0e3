"""Sort, and the two selections that rest on it."""

from collections.abc import Callable, Iterator
from functools import cmp_to_key, partial
from itertools import pairwise
from typing import Any

import numpy as np

from taa._arrays import NATURAL, Array, require_array
from taa._arrays.bodies import Body, Stored, dense_rows, settle
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import Machine, carrier_of
from taa._arrays.ranked import Ranked
from taa._base.dispatch import operation
from taa._base.errors import NotComparable, Overflow, brief
from taa._base.settings import require_dense
from taa._keys import KeySet, Product, pick
from taa._keys.positions import Indices, Positions, every, fit
from taa._operators.checks import count_argument, require_choice
from taa._operators.filter import only_cells
from taa._operators.rekey import extract
from taa._operators.sum import sum


@operation
def sort(a: Array, *, over: str) -> Array:
    """Each cell's rank, from 1 for the least (Definition 2.17).

    `over="columns"` ranks within each row (Sort₂), `over="rows"` within each column (Sort₁).
    Zeros are ranked too, and ties go by canonical key order. The result is a view.
    """
    require_array(a, "sort")
    require_choice("over", over, "rows", "columns")
    if over == "rows":
        return sort(a.T, over="columns").T
    carrier = carrier_of(NATURAL)
    if 0 in a.shape:
        return Array(a.rows, a.columns, Stored(carrier, Cells.empty(a.shape, np.int64), 0))
    if a.shape[1] >= 2**63 - 1:
        raise Overflow(f"Ranks among {a.shape[1]:,} keys do not fit the int64 that holds NATURAL.")
    return Array(a.rows, a.columns, _ranked(a._body.plain(), a.columns, descending=False))


@operation
def top_k(a: Array, k: int, *, over: str) -> Array:
    """The k largest cells of each row (`over="columns"`) or of each column (`over="rows"`).

    Like a result of `filter`, it has the rows and columns with such a cell, and `kept`, which here
    lists each line's cells by descending value, then ascending key. Zeros are values too.
    """
    require_array(a, "top_k")
    require_choice("over", over, "rows", "columns")
    k = count_argument("k", k)
    source = a.T if over == "rows" else a
    lines, places, values = _largest(source, k)
    rows, columns = (places, lines) if over == "rows" else (lines, places)
    result, pairs = (
        only_cells(a, Cells.at(a.shape, rows, columns, values)),
        Product(a.rows, a.columns),
    )
    kept = partial(pick, pairs, pairs._pack(rows, columns))
    return Array(result.rows, result.columns, result._body, kept)


@operation
def top_terms(m: Array, k: int) -> Array:
    """The k columns with the largest sums, by descending sum and then ascending key."""
    require_array(m, "top_terms")
    columns = _largest(sum(m, over="rows"), count_argument("k", k))[1]
    return extract(m, columns=pick(m.columns, columns))


def _largest(a: Array, k: int) -> tuple[Positions, Positions, Values]:
    """The rows, columns and values of each row's k largest cells, in order."""
    carrier, (height, width) = a._body.carrier, a.shape
    k = min(k, width)
    require_dense(height * k, "This top-k")
    parts = [(fit([], height), fit([], width), carrier.full(0, carrier.zero))]
    for start, body in _plain_parts(a._body) if height * k else ():
        rows, columns = _ranked(body, a.columns, descending=True).cells_at(np.arange(k))
        parts.append((fit(rows, height) + start, columns, body.values_at(rows, columns)))
    down, across, values = zip(*parts, strict=True)
    return np.concatenate(down), np.concatenate(across), carrier.join(values)


def _plain_parts(body: Body) -> Iterator[tuple[int, Stored]]:
    """The body on single fills: whole if it is so already, else a block of rows at a time."""
    if isinstance(body, Stored) and body.stripes is None:
        yield 0, body
        return
    for start, values in dense_rows(body, "Ranking this view"):
        shape = len(values), body.shape[1]
        cells = Cells.grid(shape, every(shape[0]), every(shape[1]), values)
        yield start, settle(body.carrier, cells, body.carrier.zero)


def _ranked(body: Stored, columns: KeySet, *, descending: bool) -> Ranked:
    scores = _machine_scores(body) if isinstance(body.carrier, Machine) else _python_scores(body)
    cells = body.cells.holding(-scores if descending else scores).where(scores != 0)
    places = Move.to(columns._ranks(cells.columns), columns.size)
    return Ranked(cells.moved(None, places), columns, carrier_of(NATURAL))


def _machine_scores(body: Stored) -> Indices:
    """Small integers in the order of the stored values, with 0 for the fill."""
    carrier = body.carrier
    numbers = carrier.distinct(carrier.join([body.cells.values, carrier.full(1, body.fill)]))[1]
    return np.asarray(numbers[:-1] - numbers[-1], dtype=np.int64)


def _python_scores(body: Stored) -> Indices:
    """The same, row by row, since a partial order may rank each row and yet not all values."""
    cells, compare = body.cells, partial(_compare, body.carrier.semiring.less_equal)
    values, scores = cells.values.tolist(), np.empty(cells.count, dtype=np.int64)
    for start, end in pairwise(cells.starts.tolist()):
        shows_fill = end - start < body.shape[1]
        row = values[start:end] + [body.fill] * shows_fill
        order = sorted(range(len(row)), key=list(map(cmp_to_key(compare), row)).__getitem__)
        # If neighbours are comparable, transitivity makes all pairs so.
        steps = [compare(row[j], row[i]) for i, j in pairwise(order)]
        levels = np.empty(len(row), dtype=np.int64)
        levels[order] = np.cumsum([0, *steps][: len(row)])
        scores[start:end] = levels[:-1] - levels[-1] if shows_fill else levels + 1
    return scores


def _compare(less_equal: Callable[[Any, Any], Any], x: Any, y: Any) -> int:
    below, above = bool(less_equal(x, y)), bool(less_equal(y, x))
    if not (below or above):
        raise NotComparable(f"Neither of {brief(x)} and {brief(y)} is at most the other.")
    return above - below
