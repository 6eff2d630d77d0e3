"""Scales rows or columns to length 1, and finds each row's nearest rows by cosine."""

from math import frexp, ldexp, sqrt
from typing import Literal

import numpy as np

from taa import _operators as ops
from taa._analyses.shared_steps import (
    apply_to_nonzero,
    as_counts,
    real,
    require_number,
    scale_columns,
    scale_rows,
)
from taa._arrays import MAX_TIMES, REAL, Array, sparse_cells
from taa._arrays.bodies import normal_form
from taa._arrays.cells import Cells
from taa._base.dispatch import composition
from taa._base.settings import require_dense
from taa._operators.checks import require_choice, require_integer
from taa._operators.top_product import largest_of_product
from taa._primitives.batches import AxisName, Kind
from taa._primitives.declaration import BOTH, NEITHER, primitive

# A cosine that misses 1, -1 or the minimum by this little does so only through rounding.
ROUNDING = 1e-12


@composition
def normalize(a: Array, *, over: AxisName = "columns", norm: Literal["l1", "l2"] = "l2") -> Array:
    """Each row (`over="columns"`) or each column (`over="rows"`) scaled to length 1, in REAL.

    With `norm="l2"` its squares add up to 1, and with `"l1"` its absolute values do. A row or
    column of zeros stays as it is.

    >>> shares = taa.normalize(taa.document_term_matrix(["a b b b"]), norm="l1")
    >>> shares.to_numpy().tolist()
    [[0.25, 0.75]]
    """
    a = real(as_counts(a, "normalize"))
    require_choice("over", over, "rows", "columns")
    require_choice("norm", norm, "l1", "l2")
    scale = scale_rows if over == "columns" else scale_columns
    # Squares of very large or small values overflow or vanish. So each row or column is first
    # brought near 1 by a power of two, which changes no digit of the result.
    largest = ops.sum(ops.apply(a, np.abs, semiring=MAX_TIMES), over=over)
    a = scale(a, apply_to_nonzero(largest, _inverse_power_of_two))
    size, inverse = (np.square, _inverse_root) if norm == "l2" else (np.abs, _inverse)
    return scale(a, apply_to_nonzero(ops.sum(ops.apply(a, size), over=over), inverse))


def _inverse_power_of_two(value: float) -> float:
    return ldexp(1, min(-frexp(value)[1], 1000))


def _inverse_root(total: float) -> float:
    return 1 / sqrt(total)


def _inverse(total: float) -> float:
    return 1 / total


@composition
def neighbours(weights: Array, k: int, *, minimum: float = 0) -> Array:
    """Rows × rows, in REAL: each row's k largest cosines to the other rows. Other cells are zero.

    Cosines below `minimum`, which is from -1 to 1, are left out. Of equally near rows, the first
    in key order are taken. The result is exact, and the matrix of all cosines is never held.

    >>> m = taa.document_term_matrix(["a b", "c", "b a"])
    >>> list(taa.neighbours(m, 1).items())
    [((0, 2), 1.0), ((2, 0), 1.0)]
    """
    weights = as_counts(weights, "neighbours")
    require_integer("k", k, 0)
    require_number("minimum", minimum, 1, least=-1)
    return largest_cosines(weights, int(k), float(minimum))


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=REAL,
    is_sparse=True,
    metadata=lambda call: BOTH if "rows" in call.operand.metadata else NEITHER,
)
def largest_cosines(weights: Array, k: int, minimum: float) -> Array:
    """The step behind `neighbours`. It compares each row with the rest, so it cannot stream."""
    unit = normalize(weights)
    carrier, cells, count = unit._body.carrier, sparse_cells(unit), unit.shape[0]
    require_dense(count * min(k + 1, count), f"Looking for {k:,} neighbours of each row")
    # A row may be among its own nearest, so one more is found. Then itself or the last is dropped.
    rows, columns, cosines = largest_of_product(
        carrier, cells, cells.transposed(), unit.rows, k + 1, floor=minimum - ROUNDING
    )
    rows, columns, cosines = (each[rows != columns] for each in (rows, columns, cosines))
    cosines[cosines > 1 - ROUNDING] = 1
    cosines[cosines < ROUNDING - 1] = -1
    places = np.arange(len(rows)) - np.searchsorted(rows, rows)
    kept = (places < k) & (cosines >= minimum - ROUNDING)
    nearest = Cells.at((count, count), rows[kept], columns[kept], cosines[kept].clip(minimum))
    return Array(unit.rows, unit.rows, normal_form(carrier, nearest, carrier.zero))
