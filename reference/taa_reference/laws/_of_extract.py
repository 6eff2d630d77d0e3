"""Extraction and reindexing."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._functions import Function, function, predicate
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import A, B, keys, matrix, subset

ROWS, COLUMNS = subset("I"), subset("J")


@law(a=A, rows=ROWS, columns=COLUMNS)
def extract_reads_the_same_cells(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Π[S, T](A)(i, j) = A(i, j)"""
    cells = {(i, j): a[i, j] for i in rows for j in columns}
    expected = ops.array(cells, rows=rows, columns=columns, semiring=a.semiring)
    return ops.extract(a, rows=rows, columns=columns), expected


@law(a=A)
def extracting_everything_changes_nothing(ops: Backend, a: AnyArray) -> Sides:
    """Π[K₁, K₂](A) = A"""
    return ops.extract(a, rows=a.rows, columns=a.columns), a


@law(a=A, rows=ROWS, columns=COLUMNS, fewer_rows=subset("rows"), fewer_columns=subset("columns"))
def extracts_fuse(
    ops: Backend,
    a: AnyArray,
    rows: list[Any],
    columns: list[Any],
    fewer_rows: list[Any],
    fewer_columns: list[Any],
) -> Sides:
    """Π[S′, T′](Π[S, T](A)) = Π[S′, T′](A)"""
    once = ops.extract(a, rows=rows, columns=columns)
    twice = ops.extract(once, rows=fewer_rows, columns=fewer_columns)
    return twice, ops.extract(a, rows=fewer_rows, columns=fewer_columns)


@law(a=A, b=A, rows=ROWS, columns=COLUMNS)
def extract_goes_through_add(
    ops: Backend, a: AnyArray, b: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Π(A ⊕ B) = Π(A) ⊕ Π(B)"""
    parts = [ops.extract(x, rows=rows, columns=columns) for x in (a, b)]
    return ops.extract(ops.add(a, b), rows=rows, columns=columns), ops.add(*parts)


@law(a=A, b=A, rows=ROWS, columns=COLUMNS)
def extract_goes_through_hadamard(
    ops: Backend, a: AnyArray, b: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Π(A ⊙ B) = Π(A) ⊙ Π(B)"""
    parts = [ops.extract(x, rows=rows, columns=columns) for x in (a, b)]
    return ops.extract(ops.hadamard(a, b), rows=rows, columns=columns), ops.hadamard(*parts)


@law(a=A, f=function, rows=ROWS, columns=COLUMNS)
def extract_goes_through_apply(
    ops: Backend, a: AnyArray, f: Function, rows: list[Any], columns: list[Any]
) -> Sides:
    """Π(Apply_f(A)) = Apply_f(Π(A))"""
    left = ops.extract(ops.apply(a, f), rows=rows, columns=columns)
    return left, ops.apply(ops.extract(a, rows=rows, columns=columns), f)


@law(a=A, rows=ROWS, columns=COLUMNS)
def extract_goes_through_transpose(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Π[T, S](Aᵀ) = Π[S, T](A)ᵀ"""
    left = ops.extract(ops.transpose(a), rows=columns, columns=rows)
    return left, ops.transpose(ops.extract(a, rows=rows, columns=columns))


@law(a=A, b=B, rows=ROWS)
def row_extract_goes_into_the_left_factor(
    ops: Backend, a: AnyArray, b: AnyArray, rows: list[Any]
) -> Sides:
    """Π[S, :](A ⊗ B) = Π[S, :](A) ⊗ B"""
    return ops.extract(ops.matmul(a, b), rows=rows), ops.matmul(ops.extract(a, rows=rows), b)


@law(a=A, b=B, columns=subset("K"))
def column_extract_goes_into_the_right_factor(
    ops: Backend, a: AnyArray, b: AnyArray, columns: list[Any]
) -> Sides:
    """Π[:, T](A ⊗ B) = A ⊗ Π[:, T](B)"""
    left = ops.extract(ops.matmul(a, b), columns=columns)
    return left, ops.matmul(a, ops.extract(b, columns=columns))


@law(bound=2, a=A, b=matrix("K×L"), left_rows=ROWS, right_rows=subset("K"))
def row_extract_goes_through_kronecker(
    ops: Backend, a: AnyArray, b: AnyArray, left_rows: list[Any], right_rows: list[Any]
) -> Sides:
    """Π[S × S′, :](A ⊛ B) = Π[S, :](A) ⊛ Π[S′, :](B)"""
    left = ops.extract(ops.kronecker(a, b), rows=[(i, k) for i in left_rows for k in right_rows])
    return left, ops.kronecker(ops.extract(a, rows=left_rows), ops.extract(b, rows=right_rows))


@law(a=A, rows=ROWS)
def row_extract_goes_through_row_sums(ops: Backend, a: AnyArray, rows: list[Any]) -> Sides:
    """Π[S, :](Sum₂(A)) = Sum₂(Π[S, :](A))"""
    left = ops.extract(ops.sum(a, over="columns"), rows=rows)
    return left, ops.sum(ops.extract(a, rows=rows), over="columns")


@law(a=A, columns=COLUMNS)
def column_extract_goes_through_column_sums(ops: Backend, a: AnyArray, columns: list[Any]) -> Sides:
    """Π[:, T](Sum₁(A)) = Sum₁(Π[:, T](A))"""
    left = ops.extract(ops.sum(a, over="rows"), columns=columns)
    return left, ops.sum(ops.extract(a, columns=columns), over="rows")


@law(a=A, rows=ROWS, columns=COLUMNS)
def reindex_to_subsets_is_extract(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Reindex[S, T](A) = Π[S, T](A), for subsets of the keys"""
    return ops.reindex(a, rows=rows, columns=columns), ops.extract(a, rows=rows, columns=columns)


@law(X=ROWS, Y=COLUMNS, a=matrix("X×Y"), rows=keys("I"), columns=keys("J"))
def extract_undoes_padding(ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]) -> Sides:
    """Π[K₁, K₂](Reindex[S, T](A)) = A, for supersets of the keys"""
    padded = ops.reindex(a, rows=rows, columns=columns)
    return ops.extract(padded, rows=a.rows, columns=a.columns), a


@law(bound=2, a=A, rows=keys("K"), columns=keys("L"))
def reindex_reads_a_cell_or_zero(
    ops: Backend, a: AnyArray, rows: list[Any], columns: list[Any]
) -> Sides:
    """Reindex[S, T](A)(i, j) = A(i, j) where A has that cell, and else 0, for any key sets"""
    cells = {(i, j): a[i, j] for i in a.rows & rows for j in a.columns & columns}
    expected = ops.array(cells, rows=rows, columns=columns, semiring=a.semiring)
    return ops.reindex(a, rows=rows, columns=columns), expected


@law(
    bound=2,
    a=A,
    rows=keys("K"),
    columns=keys("L"),
    fewer_rows=subset("K"),
    fewer_columns=subset("L"),
)
def extract_and_reindex_fuse(
    ops: Backend,
    a: AnyArray,
    rows: list[Any],
    columns: list[Any],
    fewer_rows: list[Any],
    fewer_columns: list[Any],
) -> Sides:
    """Π[S′, T′](Reindex[S, T](A)) = Reindex[S′, T′](A), for any key sets S and T"""
    once = ops.reindex(a, rows=rows, columns=columns)
    twice = ops.extract(once, rows=fewer_rows, columns=fewer_columns)
    return twice, ops.reindex(a, rows=fewer_rows, columns=fewer_columns)


@law(bound=2, a=A, read=COLUMNS, tested=subset("read"), shown=subset("read"), p=predicate)
def a_selection_needs_only_its_columns(
    ops: Backend, a: AnyArray, read: list[Any], tested: list[Any], shown: list[Any], p: Function
) -> Sides:
    """Π[σ_p(Π[:, C](A)).K₁, U](A) is the same with Π[:, T](A) for A, where T includes C and U"""

    def selection(table: AnyArray) -> AnyArray:
        passed = ops.filter(ops.extract(table, columns=tested), p)
        return ops.extract(table, rows=passed.rows, columns=shown)

    return selection(a), selection(ops.extract(a, columns=read))
