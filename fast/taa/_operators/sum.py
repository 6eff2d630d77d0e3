"""Sum: the total of each row, each column, or all."""

from contextlib import suppress

import numpy as np

from taa._arrays import (
    BOOLEAN,
    MAX_MIN,
    MAX_PLUS,
    MAX_TIMES,
    MIN_PLUS,
    NATURAL,
    RATIONAL,
    Array,
    Semiring,
    require_array,
)
from taa._arrays.bodies import Body, Flipped, Stored, dense_rows, normal_form
from taa._arrays.carriers import Carrier, Objects, Values
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import Machine
from taa._arrays.row_kernels import row_ranges
from taa._base.errors import Overflow
from taa._base.short_runs import spares_numba
from taa._base.threads import in_parallel
from taa._kernels import algebra
from taa._keys import UNIT_KEYS
from taa._keys.positions import Indices, Positions, every, fit, starts_of
from taa._operators.checks import AxisOrBoth, require_choice
from taa._primitives.batches import OTHER, Align, AxisName, Batches, Each, Fold, Kind, Way, Whole
from taa._primitives.combining import stacked_without_ids, with_axis_as_rows, without_row_keys
from taa._primitives.declaration import NEITHER, Call, primitive, same_semiring


def adds_in_any_order(semiring: Semiring | None) -> bool:
    """Whether a sum gives the same result, and overflows alike, in whatever order it is taken."""
    return semiring in (BOOLEAN, NATURAL, RATIONAL, MAX_PLUS, MIN_PLUS, MAX_MIN, MAX_TIMES)


def _on_batches(call: Call, batches: Batches) -> Way:
    axis, terms, over = batches.axis, batches.terms, call["over"]
    is_exact = adds_in_any_order(call.operand.semiring)
    if not (is_exact or batches.is_sparse or call.may_regroup):
        return Whole("batches might add its floats in another order")
    if over == OTHER[axis]:
        is_safe = is_exact or terms is None or terms.in_order
        return Each(Batches(axis, None, batches.is_sparse)) if is_safe else Align("a")
    # Floats must be added as `sum` adds them: first over the rows, and then over the columns.
    terms_first = over == "both" and (is_exact or axis == "columns")
    if terms_first and not (is_exact or terms is None or terms.in_order):
        return Align("a")

    def chunk(a: Array, over: AxisOrBoth) -> Array:
        return without_row_keys(
            with_axis_as_rows(sum(a, over=OTHER[axis]) if terms_first else a, axis)
        )

    def combine(parts: list[Array]) -> Array:
        # The totals so far are the first row, so the terms are added in the same order as in
        # memory.
        return sum(stacked_without_ids(None if terms_first else terms, parts), over="rows")

    def finish(totals: Array, over: AxisOrBoth) -> Array:
        return sum(with_axis_as_rows(totals, axis), over=over)

    summary = "added up: column-sums-of-batches-add-up" if is_exact else "added up in order"
    return Fold(combine, chunk, finish, in_order=not is_exact, summary=summary)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    is_linear=True,
    metadata=lambda call: (
        NEITHER if call["over"] == "both" else call.operand.metadata - {str(call["over"])}
    ),
    on_batches=_on_batches,
)
def sum(a: Array, *, over: AxisOrBoth) -> Array:
    """Totals (Definition 2.23). The axis that is summed away keeps the one key `UNIT`.

    `over="rows"` gives one row (Sum₁), `over="columns"` one column (Sum₂), `over="both"` one cell.
    """
    require_array(a, "sum")
    require_choice("over", over, "rows", "columns", "both")
    if over == "both":
        first: AxisName = "columns" if isinstance(a._body, Flipped) else "rows"
        return sum(sum(a, over=first), over=OTHER[first])
    if isinstance(a._body, Flipped):
        return sum(a.T, over="columns" if over == "rows" else "rows").T
    if over == "rows":
        return Array(UNIT_KEYS, a.columns, _totals(a._body, by_row=False))
    if isinstance(a._body, Stored) and a._body.stripes is not None:
        # A partial sum of stripes may overflow although no row's total does. Then we try without
        # stripes.
        with suppress(Overflow):
            return Array(a.rows, UNIT_KEYS, _totals(a._body, by_row=True))
        return Array(a.rows, UNIT_KEYS, _totals(a._body.with_one_fill(), by_row=True))
    return Array(a.rows, UNIT_KEYS, _totals(a._body, by_row=True))


def _totals(body: Body, *, by_row: bool) -> Stored:
    carrier, size = body.carrier, body.shape[0 if by_row else 1]
    if not isinstance(body, Stored):
        lines, totals, fill = every(size), _view_totals(body, by_row), carrier.zero
    elif by_row:
        lines, (totals, fill) = body.cells.rows, _row_totals(body)
    else:
        lines, (totals, fill) = body.cells.columns, _column_totals(body)
    if by_row:
        return normal_form(carrier, Cells.grid((size, 1), lines, every(1), totals), fill)
    return normal_form(carrier, Cells.grid((1, size), every(1), lines, totals), fill)


def _view_totals(body: Body, by_row: bool) -> Values:
    carrier, parts = body.carrier, []
    for _, block in dense_rows(body, "Summing this view"):
        height, width = block.shape
        cells = Cells.grid((height, width), every(height), every(width), block)
        if by_row:
            parts.append(_of_runs(carrier, cells.starts, cells.values))
        else:
            totals = _of_columns(carrier, cells)
            parts = [carrier.combine("add", parts[0], totals) if parts else totals]
    return carrier.join(parts)


def _column_totals(body: Stored) -> tuple[Values, object]:
    """The total of each used column, and the total that all other columns have."""
    carrier, cells, (height, width) = body.carrier, body.cells, body.shape
    totals = _of_columns(carrier, cells)
    if body.is_sparse:
        return totals, carrier.zero
    unstored = height - fit(cells.column_counts(), height)
    rest = carrier.repeated_sum(body.backgrounds(cells.columns), unstored)
    fill = _fills(body, fit([height if len(cells.columns) < width else 0], height))
    return carrier.combine("add", totals, rest), fill.item()


def _row_totals(body: Stored) -> tuple[Values, object]:
    """The total of each used row, and the total that all other rows have."""
    carrier, cells, (height, width) = body.carrier, body.cells, body.shape
    if body.is_sparse:
        return _of_runs(carrier, cells.starts, cells.values), carrier.zero
    # A last, empty row stands for the unused ones.
    starts = np.append(cells.starts, cells.count) if len(cells.rows) < height else cells.starts
    if body.stripes is None:
        rest = _fills(body, width - fit(np.diff(starts), width))
    else:
        rest = _unstored_stripes(carrier, body.stripes, starts, cells.indices)
        fills = _fills(body, fit([width - len(cells.columns)] * len(rest), width))
        rest = carrier.combine("add", rest, fills)
    totals = carrier.combine("add", _of_runs(carrier, starts, cells.values), rest)
    fill = totals[-1:].item() if len(cells.rows) < height else carrier.zero
    return totals[: len(cells.rows)], fill


def _fills(body: Stored, counts: Positions) -> Values:
    """For each count, the sum of that many copies of the fill."""
    return body.carrier.repeated_sum(body.carrier.full(len(counts), body.fill), counts)


def _unstored_stripes(
    carrier: Carrier, stripes: Values, starts: Indices, indices: Indices
) -> Values:
    """For each row, the sum of the stripes between its stored cells.

    A semiring cannot subtract the stored ones from the total, so each gap is a range sum in a
    segment tree. All gaps climb the tree together, a level at a time.
    """
    low = np.insert(indices.astype(np.int64) + 1, starts[:-1], 0)
    high = np.insert(indices.astype(np.int64), starts[1:], len(stripes))
    sums, gaps, level = carrier.full(len(low), carrier.zero), np.arange(len(low)), stripes
    while (is_open := low < high).any():
        gaps, low, high = gaps[is_open], low[is_open], high[is_open]
        for odd, nodes in ((low % 2 == 1, low), (high % 2 == 1, high - 1)):
            sums[gaps[odd]] = carrier.combine("add", sums[gaps[odd]], level[nodes[odd]])
        low, high = (low + 1) // 2, high // 2
        level = carrier.combine("add", level[: len(level) - 1 : 2], level[1::2])
    return _of_runs(carrier, starts_of(np.diff(starts) + 1), sums)


def _of_runs(carrier: Carrier, starts: Indices, values: Values) -> Values:
    totals = carrier.full(len(starts) - 1, carrier.zero)
    if isinstance(carrier, Machine):
        kernel = algebra.sums.of_rows(carrier.operations["add"])
        wrapped = in_parallel(
            lambda part: kernel(starts, values, *part, totals), row_ranges(starts)
        )
        return carrier.checked_totals(totals, any(wrapped))
    assert isinstance(carrier, Objects)
    used = np.diff(starts) > 0
    totals[used] = carrier.sum_runs(values, starts[:-1][used])
    return totals


def _of_columns(carrier: Carrier, cells: Cells) -> Values:
    if not isinstance(carrier, Machine):
        flipped = cells.transposed()
        return _of_runs(carrier, flipped.starts, flipped.values)
    # One thread, so that floats are added in one order.
    totals = carrier.full(len(cells.columns), carrier.zero)
    is_plain = carrier.semiring is NATURAL and spares_numba(cells.count)
    if is_plain and cells.count * int(cells.values.max(initial=0)) < 2**63:
        np.add.at(totals, cells.structure[1], cells.values)
        return totals
    kernel = algebra.sums.of_columns(carrier.operations["add"])
    return carrier.checked_totals(totals, kernel(cells.structure[1], cells.values, totals))
