"""Array multiplication, identities and the Kronecker product."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import COMMUTATIVE, NON_NEGATIVE
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import regrouped, tabulated
from taa_reference.laws._sources import (
    A,
    B,
    keys,
    matrix,
    not_below,
    partial_map,
    the_semiring,
    weights,
)


@law(a=A, b=B, c=matrix("K×L"))
def matmul_is_associative(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊗ B) ⊗ C = A ⊗ (B ⊗ C)"""
    return ops.matmul(ops.matmul(a, b), c), ops.matmul(a, ops.matmul(b, c))


@law(a=A, b=B, c=B)
def matmul_distributes_from_the_left(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """A ⊗ (B ⊕ C) = (A ⊗ B) ⊕ (A ⊗ C)"""
    return ops.matmul(a, ops.add(b, c)), ops.add(ops.matmul(a, b), ops.matmul(a, c))


@law(a=A, b=A, c=B)
def matmul_distributes_from_the_right(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊕ B) ⊗ C = (A ⊗ C) ⊕ (B ⊗ C)"""
    return ops.matmul(ops.add(a, b), c), ops.add(ops.matmul(a, c), ops.matmul(b, c))


@law(a=A)
def matmul_has_a_left_identity(ops: Backend, a: AnyArray) -> Sides:
    """𝔼 ⊗ A = A"""
    return ops.matmul(ops.identity(a.rows, a.rows, semiring=a.semiring), a), a


@law(a=A)
def matmul_has_a_right_identity(ops: Backend, a: AnyArray) -> Sides:
    """A ⊗ 𝔼 = A"""
    return ops.matmul(a, ops.identity(a.columns, a.columns, semiring=a.semiring)), a


@law(rows=keys("I"), b=B)
def zeros_annihilate_matmul_from_the_left(ops: Backend, rows: list[Any], b: AnyArray) -> Sides:
    """𝟘 ⊗ B = 𝟘"""
    product = ops.matmul(ops.zeros(rows, b.rows, semiring=b.semiring), b)
    return product, ops.zeros(rows, b.columns, semiring=b.semiring)


@law(a=A, columns=keys("K"))
def zeros_annihilate_matmul_from_the_right(ops: Backend, a: AnyArray, columns: list[Any]) -> Sides:
    """A ⊗ 𝟘 = 𝟘"""
    product = ops.matmul(a, ops.zeros(a.columns, columns, semiring=a.semiring))
    return product, ops.zeros(a.rows, columns, semiring=a.semiring)


@law(
    bound=2,
    rows=keys("I"),
    middle=keys("J"),
    columns=keys("K"),
    f=partial_map("I", "J"),
    g=partial_map("J", "K"),
    semiring=the_semiring,
)
def identities_compose(
    ops: Backend,
    rows: list[Any],
    middle: list[Any],
    columns: list[Any],
    f: dict[Any, Any],
    g: dict[Any, Any],
    semiring: Any,
) -> Sides:
    """𝔼_f ⊗ 𝔼_g = 𝔼_(g∘f)"""
    first = ops.identity(rows, middle, f, semiring=semiring)
    second = ops.identity(middle, columns, g, semiring=semiring)
    both = {key: g[image] for key, image in f.items() if image in g}
    return ops.matmul(first, second), ops.identity(rows, columns, both, semiring=semiring)


@law(
    NON_NEGATIVE,
    reads="values",
    bound=2,
    a=matrix("1×J"),
    b=not_below("a", "1×J"),
    c=weights("J×K"),
)
def matmul_is_monotone(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """if A ≤ B in every cell, then A ⊗ C ≤ B ⊗ C in every cell; stated for one row"""
    low, high = ops.matmul(a, c), ops.matmul(b, c)
    below = tabulated(
        ops, low, lambda i, k: a.semiring.less_equal(low[i, k], high[i, k]), ops.BOOLEAN
    )
    return below, ops.ones(low.rows, low.columns, semiring=ops.BOOLEAN)


@law(bound=2, a=A, b=matrix("K×L"), c=matrix("M×N"))
def kronecker_is_associative(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊛ B) ⊛ C ≅ A ⊛ (B ⊛ C)"""
    left = ops.rename(ops.kronecker(ops.kronecker(a, b), c), rows=regrouped, columns=regrouped)
    return left, ops.kronecker(a, ops.kronecker(b, c))


@law(a=A, b=matrix("K×L"), c=matrix("K×L"))
def kronecker_distributes_from_the_left(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """A ⊛ (B ⊕ C) = (A ⊛ B) ⊕ (A ⊛ C)"""
    return ops.kronecker(a, ops.add(b, c)), ops.add(ops.kronecker(a, b), ops.kronecker(a, c))


@law(a=A, b=A, c=matrix("K×L"))
def kronecker_distributes_from_the_right(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """(A ⊕ B) ⊛ C = (A ⊛ C) ⊕ (B ⊛ C)"""
    return ops.kronecker(ops.add(a, b), c), ops.add(ops.kronecker(a, c), ops.kronecker(b, c))


@law(COMMUTATIVE, bound=2, a=A, b=matrix("L×M"), c=B, d=matrix("M×N"))
def kronecker_and_matmul_interchange(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray, d: AnyArray
) -> Sides:
    """(A ⊛ B) ⊗ (C ⊛ D) = (A ⊗ C) ⊛ (B ⊗ D)"""
    left = ops.matmul(ops.kronecker(a, b), ops.kronecker(c, d))
    return left, ops.kronecker(ops.matmul(a, c), ops.matmul(b, d))
