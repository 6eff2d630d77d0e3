"""The product of stored cells, where every other cell is zero."""

from collections.abc import Callable
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np

from taa._arrays.carriers import Carrier, Objects, narrowed
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import Machine
from taa._arrays.row_kernels import CompressedRows, short_ranges, write_rows
from taa._arrays.semirings import MAX_MIN, MAX_PLUS, MIN_PLUS
from taa._base.settings import require_dense, settings
from taa._kernels import algebra
from taa._keys.positions import Indices, concatenated_ranges, run_starts, sort_with_order, starts_of
from taa._operators.tracing import STAND_IN, source_of

# Tests change these to force each path.
SCAN_FROM_TERMS_PER_COLUMN = 0.5
COMPILE_FROM_TERMS = 3_000_000  # compiling takes about as long as Python takes for so many
PYTHON_TERMS_PER_BLOCK = 500_000


def multiply_cells(carrier: Carrier, left: Cells, right: Cells) -> Cells:
    """The product of two sparse matrices. The left's used columns must be the right's used rows."""
    terms = terms_per_row(left, right)
    room = _room(left, right, terms)
    if isinstance(carrier, Machine):
        kernel = algebra.product.over_built_in(*carrier.operations.values())
        must_be_finite = carrier.semiring is not MAX_MIN
        rows = _run(kernel, left, right, terms, room, carrier.zero, must_be_finite)
        if rows is None or _a_term_reaches_zero(carrier, left, right):
            raise carrier.overflow("A cell of this product")
    else:
        assert isinstance(carrier, Objects)
        rows = _compiled(carrier, left, right, terms, room) or _in_python(
            carrier, left, right, terms
        )
    return Cells((left.shape[0], right.shape[1]), left.rows, right.columns, *rows)


def terms_per_row(left: Cells, right: Cells) -> Indices:
    """How many products of two values each used row of the result adds up."""
    terms = np.empty(len(left.rows), dtype=np.int64)
    algebra.product.count_products(*left.structure, right.starts, terms)
    return terms


def _a_term_reaches_zero(carrier: Machine, left: Cells, right: Cells) -> bool:
    """Whether a term of a MAX_PLUS or MIN_PLUS product overflows to the semiring's zero.

    That zero is an infinity, so the kernel would take the term for an absent one.
    """
    if carrier.semiring not in (MAX_PLUS, MIN_PLUS):
        return False
    extreme = np.minimum if carrier.zero < 0 else np.maximum
    if sum(extreme.reduce(side.values, initial=0).item() for side in (left, right)) != carrier.zero:
        return False
    lefts, rights = np.zeros((2, len(right.rows)))
    extreme.at(lefts, left.indices, left.values)
    extreme.at(rights, right.row_numbers(), right.values)
    with np.errstate(over="ignore"):
        return bool((lefts + rights == carrier.zero).any())


def _room(left: Cells, right: Cells, terms: Indices) -> Indices:
    """Where each row of the result may start. A row has no more cells than terms or columns.

    If that bound passes the limit on size, the cells are counted exactly.
    """
    cells = np.minimum(terms, len(right.columns))
    # The limit is on growth: a product no larger than its factors is always allowed.
    limit = max(settings.max_dense_cells, left.count + right.count)
    if cells.sum() > limit:
        cells[:] = 0
        (starts, indices), width, left_over = left.structure, len(right.columns), limit
        for first, last in short_ranges(starts_of(terms), 0, len(terms)):
            rows, counts = (starts[first : last + 1], indices), cells[first:last]
            algebra.product.count_cells(rows, right.structure, width, left_over, counts)
            left_over -= int(counts.sum())
            if left_over < 0:
                counted = int(np.flatnonzero(cells)[-1]) + 1
                what = f"This product, in its first {counted:,} rows alone,"
                require_dense(int(cells.sum()), what)
    return starts_of(cells)


def _run(
    kernel: Callable[..., int],
    left: Cells,
    right: Cells,
    terms: Indices,
    room: Indices,
    zero: Any,
    must_be_finite: bool,
) -> CompressedRows | None:
    factors = (*left.structure, left.values), (*right.structure, right.values)
    dtype, width = left.values.dtype, len(right.columns)
    scan_from = max(1, int(SCAN_FROM_TERMS_PER_COLUMN * width))
    options = dtype.type(zero), must_be_finite

    def write(*out: Any) -> int:
        return kernel(*factors, terms, scan_from, np.empty(width, dtype=dtype), *options, *out)

    return write_rows(write, room, dtype, work=starts_of(terms) + 2 * room)


def _compiled(
    carrier: Objects, left: Cells, right: Cells, terms: Indices, room: Indices
) -> CompressedRows | None:
    """The product by a kernel made from the user's functions, where that is sure to be the same."""
    if terms.sum() < COMPILE_FROM_TERMS:
        return None
    left, right = left.holding(narrowed(left.values)), right.holding(narrowed(right.values))
    if left.values.dtype == object or left.values.dtype != right.values.dtype:
        return None
    kind, zero = int if left.values.dtype == np.int64 else float, carrier.zero
    add, multiply = (
        source_of(carrier.semiring.add, kind),
        source_of(carrier.semiring.multiply, kind),
    )
    if not (add and multiply and type(zero) in (int, float)):
        return None
    if kind is int and abs(zero) == inf:
        zero = STAND_IN
        add = f"if a == {STAND_IN}: return b, False\n{add}"
    elif not (abs(zero) == inf or (abs(zero) <= 2**53 and kind(zero) == zero)):
        return None
    return _run(algebra.traced.product(add, multiply), left, right, terms, room, zero, False)


def _in_python(carrier: Objects, left: Cells, right: Cells, terms: Indices) -> CompressedRows:
    """List a block of rows' products, sort them by cell, and add each run."""
    width, work = len(right.columns), starts_of(terms)
    cuts = np.searchsorted(work, np.arange(0, work[-1], PYTHON_TERMS_PER_BLOCK))
    row_numbers, lengths = left.row_numbers(), np.diff(right.starts)
    cells, totals = [np.empty(0, dtype=np.int64)], [left.values[:0]]
    for first, last in pairwise([*np.unique(cuts).tolist(), len(terms)]):
        own = np.arange(left.starts[first], left.starts[last])
        counts = lengths[left.indices[own]]
        lefts, rights = (
            np.repeat(own, counts),
            concatenated_ranges(right.starts[left.indices[own]], counts),
        )
        packed = row_numbers[lefts] * width + right.indices[rights]
        packed, order = sort_with_order(packed, len(terms) * width)
        products = carrier.combine(
            "multiply", left.values[lefts[order]], right.values[rights[order]]
        )
        runs = np.flatnonzero(run_starts(packed))
        sums = carrier.sum_runs(products, runs)
        kept = carrier.differ(sums, carrier.full(1, carrier.zero))
        cells.append(packed[runs][kept])
        totals.append(sums[kept])
    rows, indices = np.divmod(np.concatenate(cells), max(width, 1))
    starts = starts_of(np.bincount(rows, minlength=len(terms)))
    return CompressedRows(starts, indices.astype(np.int32), carrier.join(totals))
