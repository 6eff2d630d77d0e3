"""Expand."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import tabulated
from taa_reference.laws._sources import A, elementwise, matrix, one_key, subset

V = matrix("1×J")


@law(v=V, m=A)
def expand_scales_columns(ops: Backend, v: AnyArray, m: AnyArray) -> Sides:
    """Expand_⊙(V, M)(d, t) = V(1, t) ⊙ M(d, t)"""
    scaled = tabulated(ops, m, lambda d, t: m.semiring.multiply(v[ops.UNIT, t], m[d, t]))
    return ops.expand(ops.hadamard, v, m), scaled


@law(v=V, m=A)
def expand_adds_the_vector_to_each_row(ops: Backend, v: AnyArray, m: AnyArray) -> Sides:
    """Expand_⊕(V, M) = (𝟙 ⊗ V) ⊕ M"""
    ones = ops.ones(m.rows, v.rows, semiring=m.semiring)
    return ops.expand(ops.add, v, m), ops.add(ops.matmul(ones, v), m)


@law(COMMUTATIVE, v=V, m=A)
def expand_multiplies_by_a_diagonal(ops: Backend, v: AnyArray, m: AnyArray) -> Sides:
    """Expand_⊙(V, M) = M ⊗ diag(V)"""
    cells = {(t, t): v[ops.UNIT, t] for t in v.columns}
    return ops.expand(ops.hadamard, v, m), ops.matmul(m, ops.array(cells, semiring=m.semiring))


@law(v=V, m=A, columns=subset("J"), operator=elementwise)
def column_extract_goes_through_expand(
    ops: Backend, v: AnyArray, m: AnyArray, columns: list[Any], operator: str
) -> Sides:
    """Π[:, T](Expand(V, M)) = Expand(Π[:, T](V), Π[:, T](M)), for ⊕ and for ⊙"""
    op = getattr(ops, operator)
    parts = [ops.extract(x, columns=columns) for x in (v, m)]
    return ops.extract(ops.expand(op, v, m), columns=columns), ops.expand(op, *parts)


@law(v=V, m=A, rows=subset("I"), operator=elementwise)
def row_extract_goes_through_expand(
    ops: Backend, v: AnyArray, m: AnyArray, rows: list[Any], operator: str
) -> Sides:
    """Π[S, :](Expand(V, M)) = Expand(V, Π[S, :](M)), for ⊕ and for ⊙"""
    op = getattr(ops, operator)
    left = ops.extract(ops.expand(op, v, m), rows=rows)
    return left, ops.expand(op, v, ops.extract(m, rows=rows))


@law(v=V, m=A)
def column_sums_go_through_scaling(ops: Backend, v: AnyArray, m: AnyArray) -> Sides:
    """Sum₁(Expand_⊙(V, M)) = V ⊙ Sum₁(M)"""
    left = ops.sum(ops.expand(ops.hadamard, v, m), over="rows")
    return left, ops.hadamard(v, ops.sum(m, over="rows"))


@law(
    bound=2,
    X=one_key,
    v=matrix("X×J"),
    m=A,
    rows=subset("I"),
    columns=subset("J"),
    operator=elementwise,
)
def extract_goes_through_expand(
    ops: Backend, v: AnyArray, m: AnyArray, rows: list[Any], columns: list[Any], operator: str
) -> Sides:
    """Π[S, T](Expand(V, M)) = Expand(Π[:, T](V), Π[S, T](M)), for ⊕ and for ⊙, whatever the key of
    V's row
    """
    op = getattr(ops, operator)
    parts = ops.extract(v, columns=columns), ops.extract(m, rows=rows, columns=columns)
    return ops.extract(ops.expand(op, v, m), rows=rows, columns=columns), ops.expand(op, *parts)
