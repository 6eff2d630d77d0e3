"""Padding with rows and columns of zeros."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import REJECTS_ZERO
from taa_reference.laws._functions import Function, outer_predicate, predicate
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import keys, matrix, number, subset, terms_of

# An array over X × Y is padded to the supersets I × J.
SOME_ROWS, SOME_COLUMNS, PART = subset("I"), subset("J"), matrix("X×Y")


@law(bound=2, X=SOME_ROWS, Y=SOME_COLUMNS, a=PART, rows=keys("I"), columns=keys("J"))
def padding_goes_through_row_sums(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Sum₂(Reindex[S, T](A)) = Reindex[S, :](Sum₂(A)), for supersets of the keys"""
    left = ops.sum(ops.reindex(a, rows=rows, columns=columns), over="columns")
    return left, ops.reindex(ops.sum(a, over="columns"), rows=rows)


@law(bound=2, X=SOME_ROWS, Y=SOME_COLUMNS, a=PART, rows=keys("I"), columns=keys("J"))
def padding_goes_through_column_sums(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Sum₁(Reindex[S, T](A)) = Reindex[:, T](Sum₁(A)), for supersets of the keys"""
    left = ops.sum(ops.reindex(a, rows=rows, columns=columns), over="rows")
    return left, ops.reindex(ops.sum(a, over="rows"), columns=columns)


@law(bound=2, X=SOME_ROWS, a=matrix("X×P"), rows=keys("I"), n=number)
def padding_rows_goes_through_left_shift(
    ops: Backend, a: AnyArray, rows: list[Any], n: int
) -> Sides:
    """LShiftₙ(Reindex[S, :](A)) = Reindex[S, :](LShiftₙ(A)), for a superset of the rows"""
    left = ops.left_shift(ops.reindex(a, rows=rows), n)
    return left, ops.reindex(ops.left_shift(a, n), rows=rows)


@law(
    bound=1,
    left_rows=terms_of("D"),
    right_rows=terms_of("D"),
    X=subset("left_rows"),
    Y=subset("right_rows"),
    a=matrix("X×P"),
    b=matrix("Y×P"),
)
def padding_rows_goes_through_union(
    ops: Backend, left_rows: list[Any], right_rows: list[Any], a: AnyArray, b: AnyArray
) -> Sides:
    """Union(Reindex[S, :](A), Reindex[T, :](B)) = Union(A, B), padded to the same rows, for
    supersets of the rows
    """
    left = ops.union(ops.reindex(a, rows=left_rows), ops.reindex(b, rows=right_rows))
    return left, ops.reindex(ops.union(a, b), rows=left.rows)


@law(
    REJECTS_ZERO,
    bound=2,
    X=SOME_ROWS,
    Y=SOME_COLUMNS,
    a=PART,
    rows=keys("I"),
    columns=keys("J"),
    q=outer_predicate,
)
def a_filter_ignores_padding(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any], q: Function
) -> Sides:
    """σ_q(Reindex[S, T](A)) = σ_q(A), for supersets of the keys"""
    return ops.filter(ops.reindex(a, rows=rows, columns=columns), q), ops.filter(a, q)


@law(bound=2, a=matrix("I×J"), p=predicate)
def a_padded_filter_is_an_apply(ops: Backend, a: AnyArray, p: Function) -> Sides:
    """Reindex[K₁, K₂](σ_p(A)) = Apply_f(A), where f(x) is x if p(x), and else 0"""
    padded = ops.reindex(ops.filter(a, p), rows=a.rows, columns=a.columns)
    return padded, ops.apply(a, lambda x: x if p(x) else a.semiring.zero)
