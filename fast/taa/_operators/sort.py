"""Sort: each cell's rank in its row or its column."""

from collections.abc import Callable
from functools import cmp_to_key, partial
from itertools import cycle, pairwise
from typing import Any

import numpy as np

from taa._arrays import NATURAL, Array, require_array
from taa._arrays.bodies import Body, Flipped, Stored
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import Machine, carrier_of
from taa._arrays.ranked import Ranked
from taa._base.errors import NotComparable, Overflow, brief
from taa._keys import KeySet
from taa._keys.positions import Indices
from taa._operators.checks import require_choice
from taa._primitives.batches import AxisName, Kind
from taa._primitives.declaration import primitive, same_axes


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=NATURAL, metadata=same_axes, may_be_view=True)
def sort(a: Array, *, over: AxisName) -> Array:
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
    return Array(a.rows, a.columns, rank_within_rows(a._body, a.columns, descending=False))


def rank_within_rows(body: Body, columns: KeySet, *, descending: bool) -> Ranked:
    """Each cell's rank in its row."""
    carrier, (cells, fills) = body.carrier, _on_row_fills(body)
    score = _machine_scores if isinstance(carrier, Machine) else _python_scores
    scores = score(carrier, cells, fills)
    cells = cells.holding(-scores if descending else scores).where(scores != 0)
    places = Move.to(columns._ranks(cells.columns), columns.size)
    return Ranked(cells.moved(None, places), columns, carrier_of(NATURAL))


def _on_row_fills(body: Body) -> tuple[Cells, Values]:
    """The stored cells, and their background: a single fill, or one for each used row."""
    original = body.original if isinstance(body, Flipped) else None
    if isinstance(original, Stored) and original.stripes is not None:
        return original.cells.transposed(), original.stripes
    plain = body.with_one_fill()
    return plain.cells, plain.carrier.full(1, plain.fill)


def _machine_scores(carrier: Carrier, cells: Cells, fills: Values) -> Indices:
    """Small integers in the order of the stored values, with 0 for their row's fill."""
    numbers = carrier.distinct(carrier.join([cells.values, fills]))[1]
    own, zeros = numbers[: cells.count], numbers[cells.count :]
    return np.asarray(own - (zeros if len(fills) == 1 else zeros[cells.row_numbers()]), np.int64)


def _python_scores(carrier: Carrier, cells: Cells, fills: Values) -> Indices:
    """Like `_machine_scores`, for a user's order.

    It works row by row, since a partial order may compare the values in each row and yet not all
    values.
    """
    compare = partial(_compare, carrier.semiring.less_equal)
    values, scores = cells.values.tolist(), np.empty(cells.count, dtype=np.int64)
    for (start, end), fill in zip(pairwise(cells.starts.tolist()), cycle(fills.tolist())):
        shows_fill = end - start < cells.shape[1]
        row = values[start:end] + [fill] * shows_fill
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
