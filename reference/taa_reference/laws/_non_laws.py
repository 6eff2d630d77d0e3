"""Tempting and false."""

from operator import mul
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.figures import Query, figure_2, top_topics
from taa_reference.figures._analysis import prune
from taa_reference.laws._law import Sides, non_law
from taa_reference.laws._of_cells import add_is_associative, hadamard_distributes_from_the_left
from taa_reference.laws._of_merge import (
    merges_of_batches_fuse,
    sort_goes_through_aligned_batches,
    union_goes_through_batches,
)
from taa_reference.laws._of_ranks import sort_goes_through_an_ordered_rename
from taa_reference.laws._phrases import counts
from taa_reference.laws._sources import (
    A,
    B,
    bijection,
    matrix,
    number,
    pairs,
    prefix,
    subset,
    texts,
    the_semiring,
)


def naturals(ops: Backend) -> tuple[Any, list[int]]:
    return ops.NATURAL, [1, 0, 2]


def floats(ops: Backend) -> tuple[Any, list[float]]:
    return ops.REAL, [0.1, 0.2, 0.3]


def signed_max_times(ops: Backend) -> tuple[Any, list[int]]:
    return ops.Semiring(name="SIGNED_MAX_TIMES", add=max, multiply=mul, zero=0, one=1), [1, 2, -1]


@non_law(a=A, b=B, inner=subset("J"))
def extracting_the_contracted_keys_changes_nothing(
    ops: Backend, a: AnyArray, b: AnyArray, inner: list[Any]
) -> Sides:
    """Π[:, T](A) ⊗ Π[T, :](B) = A ⊗ B"""
    return ops.matmul(ops.extract(a, columns=inner), ops.extract(b, rows=inner)), ops.matmul(a, b)


@non_law(a=A, rows=subset("I"))
def row_extract_leaves_column_sums_alone(ops: Backend, a: AnyArray, rows: list[Any]) -> Sides:
    """Sum₁(Π[S, :](A)) = Sum₁(A)"""
    return ops.sum(ops.extract(a, rows=rows), over="rows"), ops.sum(a, over="rows")


@non_law(a=matrix("I×P"), columns=prefix("P"))
def column_extract_goes_through_left_shift(ops: Backend, a: AnyArray, columns: list[Any]) -> Sides:
    """Π[:, T](LShift₁(A)) = LShift₁(Π[:, T](A))"""
    left = ops.extract(ops.left_shift(a, 1), columns=columns)
    return left, ops.left_shift(ops.extract(a, columns=columns), 1)


@non_law(naturals, a=A, columns=subset("J"))
def column_extract_goes_through_sort(ops: Backend, a: AnyArray, columns: list[Any]) -> Sides:
    """Π[:, T](Sort₂(A)) = Sort₂(Π[:, T](A))"""
    left = ops.extract(ops.sort(a, over="columns"), columns=columns)
    return left, ops.sort(ops.extract(a, columns=columns), over="columns")


@non_law(lambda ops: (ops.INTEGER, [0, -1]), a=matrix("1×J"))
def top_k_needs_only_the_non_zero_cells(ops: Backend, a: AnyArray) -> Sides:
    """the largest cell of a vector is the largest of its non-zero cells, if it has any"""

    def largest(v: AnyArray) -> AnyArray:
        return ops.extract(a, columns=top_topics(ops, v, 1).columns)

    stored = ops.filter(a, lambda x: x != 0)
    return largest(a), largest(stored if stored.shape[1] else a)


@non_law(naturals, a=A, f=bijection("J"))
def sort_goes_through_rename(ops: Backend, a: AnyArray, f: dict[Any, Any]) -> Sides:
    """Sort₂(ρ[:, f](A)) = ρ[:, f](Sort₂(A)), for any f"""
    return sort_goes_through_an_ordered_rename.sides(ops, a, f)


@non_law(naturals, a=matrix("D×S"), b=matrix("E×T"))
def sort_goes_through_any_batches(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sort₂(Merge(A, B)) = Merge(Sort₂(A), Sort₂(B)), for batches with different columns"""
    return sort_goes_through_aligned_batches.sides(ops, a, b)


@non_law(naturals, a=A, threshold=number)
def pruning_is_idempotent(ops: Backend, a: AnyArray, threshold: int) -> Sides:
    """removing the rows and columns that sum to less than θ leaves none that do"""
    query = Query(min_document_sum=threshold, min_term_sum=threshold)
    once = prune(ops, a, query)
    return prune(ops, once, query), once


@non_law(a=matrix("D×S"), b=matrix("E×T"), c=matrix("D×T"))
def merge_allows_every_bracketing(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """Merge(Merge(A, B), C) = Merge(A, B, C), for any operands that share no cell"""
    return merges_of_batches_fuse.sides(ops, a, b, c)


@non_law(X=pairs("D", "S"), Y=pairs("D", "T"), a=matrix("X×P"), b=matrix("Y×P"))
def union_goes_through_a_split_of_the_terms(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Union(Merge(A, B), Merge(A, B)) = Merge(Union(A, A), Union(B, B)), where A and B hold the
    same documents
    """
    return union_goes_through_batches.sides(ops, a, a, b, b)


@non_law(naturals, a=matrix("D×T"), documents=subset("D"))
def selecting_documents_goes_through_idf(ops: Backend, a: AnyArray, documents: list[Any]) -> Sides:
    """Π[S, :](tf-idf(M)) = tf-idf(Π[S, :](M)), even when padded to the same terms"""
    whole, part = figure_2(ops, a), figure_2(ops, ops.extract(a, rows=documents))
    return ops.extract(whole, rows=documents), ops.reindex(part, columns=whole.columns)


@non_law(naturals, a=matrix("D×T"), b=matrix("E×T"))
def idf_goes_through_batches(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """tf-idf(Merge(A, B)) = Merge(tf-idf(A), tf-idf(B))"""
    return figure_2(ops, ops.merge(a, b)), ops.merge(figure_2(ops, a), figure_2(ops, b))


@non_law(naturals, corpus=texts("D"), documents=prefix("D"), semiring=the_semiring)
def selecting_documents_keeps_the_terms(
    ops: Backend, corpus: dict[Any, str], documents: list[Any], semiring: Any
) -> Sides:
    """Π[S, :](M(corpus)) = M(the documents S)"""
    part = counts(ops, {d: corpus[d] for d in documents}, semiring)
    return ops.extract(counts(ops, corpus, semiring), rows=documents), part


@non_law(signed_max_times, a=A, b=A, c=A)
def max_times_over_all_reals_is_a_semiring(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """A ⊙ (B ⊕ C) = (A ⊙ B) ⊕ (A ⊙ C), with max for ⊕ and negative values allowed"""
    return hadamard_distributes_from_the_left.sides(ops, a, b, c)


@non_law(floats, a=A, b=A, c=A)
def floats_are_a_semiring(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊕ B) ⊕ C = A ⊕ (B ⊕ C), exactly, in REAL"""
    return add_is_associative.sides(ops, a, b, c)
