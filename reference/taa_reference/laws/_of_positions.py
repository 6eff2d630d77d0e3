"""Left shift and Union."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import of_documents, regrouped, tabulated
from taa_reference.laws._sources import matrix, number, pairs, subset, terms_of

SHIFTABLE = matrix("I×P")
X, Y = matrix("X×P"), matrix("Y×P")
TERMS = terms_of("D")


@law(a=SHIFTABLE, n=number)
def left_shift_reads_ahead(ops: Backend, a: AnyArray, n: int) -> Sides:
    """LShiftₙ(A)(k, i) = A(k, i + n), or 0 past the last position"""
    ahead = tabulated(ops, a, lambda k, i: a[k, i + n] if i + n in a.columns else a.semiring.zero)
    return ops.left_shift(a, n), ahead


@law(a=SHIFTABLE, m=number, n=number)
def left_shifts_add_up(ops: Backend, a: AnyArray, m: int, n: int) -> Sides:
    """LShiftₘ(LShiftₙ(A)) = LShiftₘ₊ₙ(A)"""
    return ops.left_shift(ops.left_shift(a, n), m), ops.left_shift(a, m + n)


@law(a=SHIFTABLE, b=SHIFTABLE, n=number)
def left_shift_goes_through_add(ops: Backend, a: AnyArray, b: AnyArray, n: int) -> Sides:
    """LShiftₙ(A ⊕ B) = LShiftₙ(A) ⊕ LShiftₙ(B)"""
    return ops.left_shift(ops.add(a, b), n), ops.add(ops.left_shift(a, n), ops.left_shift(b, n))


@law(a=SHIFTABLE, b=SHIFTABLE, n=number)
def left_shift_goes_through_hadamard(ops: Backend, a: AnyArray, b: AnyArray, n: int) -> Sides:
    """LShiftₙ(A ⊙ B) = LShiftₙ(A) ⊙ LShiftₙ(B)"""
    right = ops.hadamard(ops.left_shift(a, n), ops.left_shift(b, n))
    return ops.left_shift(ops.hadamard(a, b), n), right


@law(bound=2, X=TERMS, Y=TERMS, a=X, b=Y, n=number)
def left_shift_goes_through_union(ops: Backend, a: AnyArray, b: AnyArray, n: int) -> Sides:
    """LShiftₙ(Union(A, B)) = Union(LShiftₙ(A), LShiftₙ(B))"""
    right = ops.union(ops.left_shift(a, n), ops.left_shift(b, n))
    return ops.left_shift(ops.union(a, b), n), right


@law(a=SHIFTABLE, n=number, rows=subset("I"))
def row_extract_goes_through_left_shift(
    ops: Backend, a: AnyArray, n: int, rows: list[Any]
) -> Sides:
    """Π[S, :](LShiftₙ(A)) = LShiftₙ(Π[S, :](A))"""
    left = ops.extract(ops.left_shift(a, n), rows=rows)
    return left, ops.left_shift(ops.extract(a, rows=rows), n)


@law(bound=2, X=TERMS, Y=TERMS, a=X, b=Y)
def union_multiplies_at_each_position(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Union(A, B)((d, (s, t)), i) = A((d, s), i) ⊙ B((d, t), i)"""
    rows = [(d, (s, t)) for d, s in a.rows for e, t in b.rows if d == e]
    cells = {
        ((d, (s, t)), i): a.semiring.multiply(a[(d, s), i], b[(d, t), i])
        for d, (s, t) in rows
        for i in a.columns
    }
    return ops.union(a, b), ops.array(cells, rows=rows, columns=a.columns, semiring=a.semiring)


@law(bound=2, X=TERMS, Y=TERMS, Z=TERMS, a=X, b=Y, c=matrix("Z×P"))
def union_is_associative(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """Union(Union(A, B), C) ≅ Union(A, Union(B, C))"""
    left = ops.rename(ops.union(ops.union(a, b), c), rows=lambda row: (row[0], regrouped(row[1])))
    return left, ops.union(a, ops.union(b, c))


@law(bound=2, X=TERMS, Y=TERMS, a=X, b=Y, c=Y)
def union_distributes_from_the_left(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """Union(A, B ⊕ C) = Union(A, B) ⊕ Union(A, C)"""
    return ops.union(a, ops.add(b, c)), ops.add(ops.union(a, b), ops.union(a, c))


@law(bound=2, X=TERMS, Y=TERMS, a=X, b=X, c=Y)
def union_distributes_from_the_right(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """Union(A ⊕ B, C) = Union(A, C) ⊕ Union(B, C)"""
    return ops.union(ops.add(a, b), c), ops.add(ops.union(a, c), ops.union(b, c))


@law(bound=2, X=TERMS, Y=TERMS, a=X, b=Y, documents=subset("D"))
def selecting_documents_goes_through_union(
    ops: Backend, a: AnyArray, b: AnyArray, documents: list[Any]
) -> Sides:
    """Π_S(Union(A, B)) = Union(Π_S(A), Π_S(B)), where Π_S keeps the rows of the documents S"""
    right = ops.union(of_documents(ops, a, documents), of_documents(ops, b, documents))
    return of_documents(ops, ops.union(a, b), documents), right


@law(
    bound=2,
    X=pairs("1", "S"),
    Y=pairs("1", "T"),
    a=X,
    b=Y,
    left_rows=subset("X"),
    right_rows=subset("Y"),
)
def selecting_terms_goes_through_union(
    ops: Backend, a: AnyArray, b: AnyArray, left_rows: list[Any], right_rows: list[Any]
) -> Sides:
    """Π[S × T, :](Union(A, B)) = Union(Π[S, :](A), Π[T, :](B)), for terms of one document"""
    rows = [(d, (s, t)) for d, s in left_rows for _, t in right_rows]
    right = ops.union(ops.extract(a, rows=left_rows), ops.extract(b, rows=right_rows))
    return ops.extract(ops.union(a, b), rows=rows), right


@law(bound=1, X=TERMS, Y=TERMS, Z=TERMS, a=matrix("X×J"), b=matrix("Y×J"), c=matrix("Z×J"))
def union_is_associative_over_any_columns(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """Union(Union(A, B), C) ≅ Union(A, Union(B, C)), where the columns need not be positions"""
    return union_is_associative.sides(ops, a, b, c)
