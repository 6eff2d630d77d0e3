"""Merge, and splitting a corpus into batches."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import KEEPS_ZERO, REJECTS_ZERO
from taa_reference.laws._functions import Function, function, outer_predicate, predicate
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import (
    B,
    batches,
    exactly,
    matrix,
    number,
    outside,
    pairs,
    subset,
    terms_of,
)

# Two batches hold disjoint documents, D and E, over any columns or over the same ones.
SOME = subset("J")
FIRST, SECOND = matrix("D×X"), matrix("E×Y")
UPPER, LOWER = matrix("D×J"), matrix("E×J")
# Operands that stand side by side have disjoint columns, and any rows.
LEFT, RIGHT = matrix("X×D"), matrix("Y×E")


@law(X=SOME, Y=SOME, a=FIRST, b=SECOND)
def merge_is_commutative(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Merge(A, B) = Merge(B, A)"""
    return ops.merge(a, b), ops.merge(b, a)


@law(
    bound=2,
    S=subset("I"),
    T=subset("I"),
    X=SOME,
    Y=outside("J", "X"),
    a=matrix("S×X"),
    b=matrix("T×Y"),
)
def merge_adds_its_padded_operands(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Merge(A, B) = Reindex(A) ⊕ Reindex(B), on the common box"""
    rows, columns = a.rows | b.rows, a.columns | b.columns
    return ops.merge(a, b), ops.add(*(ops.reindex(x, rows=rows, columns=columns) for x in (a, b)))


@law(
    bound=2,
    S=subset("D"),
    T=outside("D", "S"),
    X=SOME,
    Y=SOME,
    Z=SOME,
    a=matrix("S×X"),
    b=matrix("T×Y"),
    c=matrix("E×Z"),
)
def merges_of_batches_fuse(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """Merge(Merge(A, B), C) = Merge(A, B, C), for batches with disjoint rows"""
    return ops.merge(ops.merge(a, b), c), ops.merge(a, b, c)


@law(X=SOME, Y=SOME, a=FIRST, b=SECOND)
def row_sums_go_through_batches(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₂(Merge(A, B)) = Merge(Sum₂(A), Sum₂(B)), for batches with disjoint rows"""
    parts = [ops.sum(x, over="columns") for x in (a, b)]
    return ops.sum(ops.merge(a, b), over="columns"), ops.merge(*parts)


@law(X=SOME, Y=SOME, a=FIRST, b=SECOND)
def column_sums_of_batches_add_up(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₁(Merge(A, B)) = Reindex(Sum₁(A)) ⊕ Reindex(Sum₁(B))"""
    parts = [ops.reindex(ops.sum(x, over="rows"), columns=a.columns | b.columns) for x in (a, b)]
    return ops.sum(ops.merge(a, b), over="rows"), ops.add(*parts)


@law(a=matrix("D×P"), b=matrix("E×Q"), n=number)
def left_shift_goes_through_batches(ops: Backend, a: AnyArray, b: AnyArray, n: int) -> Sides:
    """LShiftₙ(Merge(A, B)) = Merge(LShiftₙ(A), LShiftₙ(B)), for batches with disjoint rows"""
    return ops.left_shift(ops.merge(a, b), n), ops.merge(ops.left_shift(a, n), ops.left_shift(b, n))


@law(
    bound=2,
    W=pairs("D", "S"),
    X=pairs("D", "T"),
    Y=pairs("E", "S"),
    Z=pairs("E", "T"),
    a=matrix("W×P"),
    b=matrix("X×P"),
    c=matrix("Y×Q"),
    d=matrix("Z×Q"),
)
def union_goes_through_batches(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray, d: AnyArray
) -> Sides:
    """Union(Merge(A, C), Merge(B, D)) = Merge(Union(A, B), Union(C, D)), where A and B hold
    other documents than C and D
    """
    return ops.union(ops.merge(a, c), ops.merge(b, d)), ops.merge(ops.union(a, b), ops.union(c, d))


@law(KEEPS_ZERO, X=SOME, Y=SOME, a=FIRST, b=SECOND, f=function)
def apply_goes_through_merge(ops: Backend, a: AnyArray, b: AnyArray, f: Function) -> Sides:
    """Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B))"""
    return ops.apply(ops.merge(a, b), f), ops.merge(ops.apply(a, f), ops.apply(b, f))


@law(bound=2, X=SOME, Y=SOME, a=FIRST, b=SECOND, left_rows=subset("D"), right_rows=subset("E"))
def row_extract_goes_through_batches(
    ops: Backend, a: AnyArray, b: AnyArray, left_rows: list[Any], right_rows: list[Any]
) -> Sides:
    """Π[S ∪ T, :](Merge(A, B)) = Merge(Π[S, :](A), Π[T, :](B)), for batches with disjoint rows"""
    right = ops.merge(ops.extract(a, rows=left_rows), ops.extract(b, rows=right_rows))
    return ops.extract(ops.merge(a, b), rows=left_rows + right_rows), right


@law(a=UPPER, b=LOWER, f=function)
def any_apply_goes_through_aligned_batches(
    ops: Backend, a: AnyArray, b: AnyArray, f: Function
) -> Sides:
    """Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B)), for batches with equal columns"""
    return ops.apply(ops.merge(a, b), f), ops.merge(ops.apply(a, f), ops.apply(b, f))


@law(reads="order", X=exactly("d"), Y=exactly("e"), a=matrix("X×J"), b=matrix("Y×J"))
def sort_goes_through_aligned_batches(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with equal columns; stated for
    one row in each
    """
    parts = [ops.sort(x, over="columns") for x in (a, b)]
    return ops.sort(ops.merge(a, b), over="columns"), ops.merge(*parts)


@law(a=UPPER, b=LOWER, columns=SOME)
def column_extract_goes_through_aligned_batches(
    ops: Backend, a: AnyArray, b: AnyArray, columns: list[Any]
) -> Sides:
    """Π[:, T](Merge(A, B)) = Merge(Π[:, T](A), Π[:, T](B)), for batches with equal columns"""
    parts = [ops.extract(x, columns=columns) for x in (a, b)]
    return ops.extract(ops.merge(a, b), columns=columns), ops.merge(*parts)


@law(a=UPPER, b=LOWER, c=B)
def matmul_goes_through_aligned_batches(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """Merge(A, B) ⊗ C = Merge(A ⊗ C, B ⊗ C), for batches with equal columns"""
    return ops.matmul(ops.merge(a, b), c), ops.merge(ops.matmul(a, c), ops.matmul(b, c))


@law(reads="order", bound=2, a=UPPER, b=LOWER)
def sort_goes_through_aligned_batches_of_any_size(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with equal columns"""
    return sort_goes_through_aligned_batches.sides(ops, a, b)


@law(bound=2, X=SOME, Y=SOME, a=FIRST, b=SECOND, columns=SOME)
def column_reindex_goes_through_batches(
    ops: Backend, a: AnyArray, b: AnyArray, columns: list[Any]
) -> Sides:
    """Reindex[:, T](Merge(A, B)) = Merge(Reindex[:, T](A), Reindex[:, T](B)), for batches with
    disjoint rows
    """
    parts = [ops.reindex(x, columns=columns) for x in (a, b)]
    return ops.reindex(ops.merge(a, b), columns=columns), ops.merge(*parts)


@law(REJECTS_ZERO, bound=2, X=SOME, Y=SOME, a=FIRST, b=SECOND, q=outer_predicate)
def filter_goes_through_batches(ops: Backend, a: AnyArray, b: AnyArray, q: Function) -> Sides:
    """σ_q(Merge(A, B)) = Merge(σ_q(A), σ_q(B)), for batches with disjoint rows"""
    return ops.filter(ops.merge(a, b), q), ops.merge(ops.filter(a, q), ops.filter(b, q))


@law(bound=2, a=UPPER, b=LOWER, p=predicate)
def any_filter_goes_through_aligned_batches(
    ops: Backend, a: AnyArray, b: AnyArray, p: Function
) -> Sides:
    """σ_p(Merge(A, B)) = Merge(σ_p(A), σ_p(B)), for batches with equal columns"""
    return ops.filter(ops.merge(a, b), p), ops.merge(ops.filter(a, p), ops.filter(b, p))


@law(
    bound=2,
    S=pairs("I", "D"),
    T=pairs("I", "E"),
    X=subset("S"),
    Y=subset("T"),
    u=matrix("1×X"),
    v=matrix("1×Y"),
)
def unflatten_goes_through_a_split_of_the_terms(ops: Backend, u: AnyArray, v: AnyArray) -> Sides:
    """Unflatten(Merge(U, V)) = Merge(Unflatten(U), Unflatten(V)), where no term t is in a column
    (d, t) of both
    """
    return ops.unflatten(ops.merge(u, v)), ops.merge(ops.unflatten(u), ops.unflatten(v))


@law(bound=2, X=SOME, Y=SOME, a=LEFT, b=RIGHT)
def merge_is_commutative_side_by_side(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Merge(A, B) = Merge(B, A), for disjoint columns"""
    return merge_is_commutative.sides(ops, a, b)


@law(KEEPS_ZERO, bound=2, X=SOME, Y=SOME, a=LEFT, b=RIGHT, f=function)
def apply_goes_through_merge_side_by_side(
    ops: Backend, a: AnyArray, b: AnyArray, f: Function
) -> Sides:
    """Apply_f(Merge(A, B)) = Merge(Apply_f(A), Apply_f(B)), for disjoint columns"""
    return apply_goes_through_merge.sides(ops, a, b, f)


@law(bound=2, X=SOME, Y=SOME, a=LEFT, b=RIGHT)
def transpose_goes_through_merge_side_by_side(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Merge(A, B)ᵀ = Merge(Aᵀ, Bᵀ), for disjoint columns"""
    return ops.transpose(ops.merge(a, b)), ops.merge(ops.transpose(a), ops.transpose(b))


@law(
    bound=1,
    W=terms_of("D"),
    X=terms_of("D"),
    Y=terms_of("E"),
    Z=terms_of("E"),
    a=matrix("W×P"),
    b=matrix("X×P"),
    c=matrix("Y×Q"),
    d=matrix("Z×Q"),
)
def union_goes_through_batches_of_any_terms(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray, d: AnyArray
) -> Sides:
    """Union(Merge(A, C), Merge(B, D)) = Merge(Union(A, B), Union(C, D)), where A and B hold
    other documents than C and D, each with its own terms
    """
    return union_goes_through_batches.sides(ops, a, b, c, d)


@law(bound=2, arrays=batches)
def a_merge_of_any_number_of_batches_nests(ops: Backend, arrays: list[AnyArray]) -> Sides:
    """Merge(A₁, …, Aₙ) = Merge(A₁, Merge(A₂, …, Aₙ)), for batches with disjoint rows"""
    return ops.merge(*arrays), ops.merge(arrays[0], ops.merge(*arrays[1:]))
