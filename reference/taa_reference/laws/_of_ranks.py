"""Sort and Filter."""

from functools import cmp_to_key
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference._keys import canonical
from taa_reference.figures import top_topics
from taa_reference.laws._conditions import KEEPS_ORDER, REJECTS_ZERO
from taa_reference.laws._functions import Function, outer_predicate, predicate
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import survivors
from taa_reference.laws._sources import bijection, matrix, number, subset

M = matrix("D×T")


def in_order(a: AnyArray, row: Any) -> list[Any]:
    """The columns by ascending value in that row, and then by ascending key."""

    def compare(x: Any, y: Any) -> int:
        below = a.semiring.less_equal
        return int(below(a[row, y], a[row, x])) - int(below(a[row, x], a[row, y]))

    return sorted(sorted(a.columns, key=canonical), key=cmp_to_key(compare))


def places(ops: Backend, a: AnyArray) -> AnyArray:
    """The place of each cell in its sorted row, from 1."""
    cells = {(d, t): place for d in a.rows for place, t in enumerate(in_order(a, d), start=1)}
    return ops.array(cells, rows=a.rows, columns=a.columns)


@law(reads="order", a=M)
def ranks_are_a_permutation(ops: Backend, a: AnyArray) -> Sides:
    """each row of Sort₂(A) holds each of 1, …, n once"""
    ranks, places = ops.sort(a, over="columns"), range(1, a.shape[1] + 1)
    used = ops.array(
        {(d, ranks[d, t]): 1 for d in a.rows for t in a.columns}, rows=a.rows, columns=places
    )
    return used, ops.ones(a.rows, places)


@law(reads="order", a=M)
def sort_is_idempotent(ops: Backend, a: AnyArray) -> Sides:
    """Sort₂(Sort₂(A)) = Sort₂(A)"""
    ranks = ops.sort(a, over="columns")
    return ops.sort(ranks, over="columns"), ranks


@law(reads="order", a=M, k=number)
def filtering_ranks_is_top_k(ops: Backend, a: AnyArray, k: int) -> Sides:
    """σ[x > n − k](Sort₂(A)) keeps the k largest cells of each row; of equal ones, the last keys"""
    top = {
        (ops.UNIT, (d, t)): rank
        for d in a.rows
        for rank, t in list(enumerate(in_order(a, d), start=1))[::-1][:k]
    }
    return survivors(ops, top_topics(ops, a, k)), ops.array(top, rows=[ops.UNIT])


@law(reads="order", a=M, rows=subset("D"))
def row_extract_goes_through_sort(ops: Backend, a: AnyArray, rows: list[Any]) -> Sides:
    """Π[S, :](Sort₂(A)) = Sort₂(Π[S, :](A))"""
    left = ops.extract(ops.sort(a, over="columns"), rows=rows)
    return left, ops.sort(ops.extract(a, rows=rows), over="columns")


@law(KEEPS_ORDER, reads="order", a=M, f=bijection("T"))
def sort_goes_through_an_ordered_rename(ops: Backend, a: AnyArray, f: dict[Any, Any]) -> Sides:
    """Sort₂(ρ[:, f](A)) = ρ[:, f](Sort₂(A))"""
    left = ops.sort(ops.rename(a, columns=f), over="columns")
    return left, ops.rename(ops.sort(a, over="columns"), columns=f)


@law(a=M, p=predicate)
def filter_keeps_the_cells_that_pass(ops: Backend, a: AnyArray, p: Function) -> Sides:
    """σ_p(A) keeps (i, j), with its value, exactly when p(A(i, j))"""
    cells = {(ops.UNIT, (d, t)): a[d, t] for d in a.rows for t in a.columns if p(a[d, t])}
    return survivors(ops, ops.filter(a, p)), ops.array(cells, rows=[ops.UNIT], semiring=a.semiring)


@law(a=M, p=predicate, rows=subset("D"))
def row_extract_goes_through_the_rows_of_a_filter(
    ops: Backend, a: AnyArray, p: Function, rows: list[Any]
) -> Sides:
    """σ_p(A).K₁ ∩ S = σ_p(Π[S, :](A)).K₁, stated for the rows of A with these keys"""
    left = ops.filter(a, p).rows & rows
    right = ops.filter(ops.extract(a, rows=rows), p).rows
    return ops.extract(a, rows=left), ops.extract(a, rows=right)


@law(REJECTS_ZERO, a=M, p=predicate, q=outer_predicate)
def filters_fuse(ops: Backend, a: AnyArray, p: Function, q: Function) -> Sides:
    """σ_q(σ_p(A)) = σ_(p and q)(A)"""
    return ops.filter(ops.filter(a, p), q), ops.filter(a, lambda x: p(x) and q(x))


@law(a=M, p=predicate)
def transpose_goes_through_filter(ops: Backend, a: AnyArray, p: Function) -> Sides:
    """σ_p(A)ᵀ = σ_p(Aᵀ)"""
    return ops.transpose(ops.filter(a, p)), ops.filter(ops.transpose(a), p)


@law(a=M, p=predicate, f=bijection("T"))
def filter_goes_through_rename(ops: Backend, a: AnyArray, p: Function, f: dict[Any, Any]) -> Sides:
    """σ_p(ρ(A)) = ρ(σ_p(A))"""
    return ops.filter(ops.rename(a, columns=f), p), ops.rename(ops.filter(a, p), columns=f)


@law(reads="order", a=M)
def ranks_are_places_in_the_sorted_row(ops: Backend, a: AnyArray) -> Sides:
    """Sort₂(A)(i, j) is the place of j among the columns, sorted by A(i, j) and then by key"""
    return ops.sort(a, over="columns"), places(ops, a)


@law(reads="order", a=M)
def ranks_are_places_in_the_sorted_column(ops: Backend, a: AnyArray) -> Sides:
    """Sort₁(B)(i, j) is the place of i among the rows, sorted by B(i, j) and then by key; stated
    for B = Aᵀ
    """
    return ops.sort(ops.transpose(a), over="rows"), ops.transpose(places(ops, a))


@law(REJECTS_ZERO, bound=2, a=M, p=predicate, q=outer_predicate)
def fused_filters_keep_the_same_pairs(ops: Backend, a: AnyArray, p: Function, q: Function) -> Sides:
    """σ_q(σ_p(A)).kept = σ_(p and q)(A).kept, with the same values"""
    twice, once = filters_fuse.sides(ops, a, p, q)
    return survivors(ops, twice), survivors(ops, once)


@law(bound=2, a=M, p=predicate)
def transpose_swaps_the_kept_pairs(ops: Backend, a: AnyArray, p: Function) -> Sides:
    """σ_p(Aᵀ) keeps (j, i) exactly when σ_p(A) keeps (i, j), with the same value"""
    swapped = ops.rename(survivors(ops, ops.filter(a, p)), columns=lambda pair: (pair[1], pair[0]))
    return survivors(ops, ops.filter(ops.transpose(a), p)), swapped


@law(bound=2, a=M, p=predicate, f=bijection("T"))
def rename_moves_the_kept_pairs(ops: Backend, a: AnyArray, p: Function, f: dict[Any, Any]) -> Sides:
    """σ_p(ρ[:, f](A)) keeps (i, f(j)) exactly when σ_p(A) keeps (i, j), with the same value"""
    moved = ops.rename(survivors(ops, ops.filter(a, p)), columns=lambda pair: (pair[0], f[pair[1]]))
    return survivors(ops, ops.filter(ops.rename(a, columns=f), p)), moved
