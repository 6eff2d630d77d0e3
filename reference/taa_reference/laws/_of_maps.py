"""Rename and Apply."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import HOMOMORPHISM, KEEPS_ZERO
from taa_reference.laws._functions import Function, function
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import A, B, bijection, matrix, number, subset


@law(a=A, f=bijection("I"), g=bijection("J"))
def rename_moves_cells(ops: Backend, a: AnyArray, f: dict[Any, Any], g: dict[Any, Any]) -> Sides:
    """ρ[f, g](A)(f(i), g(j)) = A(i, j)"""
    cells = {(f[i], g[j]): a[i, j] for i in a.rows for j in a.columns}
    expected = ops.array(cells, rows=f.values(), columns=g.values(), semiring=a.semiring)
    return ops.rename(a, rows=f, columns=g), expected


@law(bound=2, a=A, f=bijection("I"), g=bijection("f"), u=bijection("J"), v=bijection("u"))
def renames_fuse(
    ops: Backend,
    a: AnyArray,
    f: dict[Any, Any],
    g: dict[Any, Any],
    u: dict[Any, Any],
    v: dict[Any, Any],
) -> Sides:
    """ρ[g, v](ρ[f, u](A)) = ρ[g∘f, v∘u](A)"""
    twice = ops.rename(ops.rename(a, rows=f, columns=u), rows=g, columns=v)
    return twice, ops.rename(a, rows=lambda i: g[f[i]], columns=lambda j: v[u[j]])


@law(a=A, f=bijection("I"), g=bijection("J"))
def rename_is_undone_by_the_inverse(
    ops: Backend, a: AnyArray, f: dict[Any, Any], g: dict[Any, Any]
) -> Sides:
    """ρ[f⁻¹, g⁻¹](ρ[f, g](A)) = A"""
    renamed = ops.rename(a, rows=f, columns=g)
    return ops.rename(renamed, rows={f[i]: i for i in f}, columns={g[j]: j for j in g}), a


@law(a=A, b=B, f=bijection("J"))
def renaming_the_contracted_keys_changes_nothing(
    ops: Backend, a: AnyArray, b: AnyArray, f: dict[Any, Any]
) -> Sides:
    """ρ[:, f](A) ⊗ ρ[f, :](B) = A ⊗ B"""
    return ops.matmul(ops.rename(a, columns=f), ops.rename(b, rows=f)), ops.matmul(a, b)


@law(a=A, f=function, u=bijection("I"), v=bijection("J"))
def apply_goes_through_rename(
    ops: Backend, a: AnyArray, f: Function, u: dict[Any, Any], v: dict[Any, Any]
) -> Sides:
    """Apply_f(ρ(A)) = ρ(Apply_f(A))"""
    left = ops.apply(ops.rename(a, rows=u, columns=v), f)
    return left, ops.rename(ops.apply(a, f), rows=u, columns=v)


@law(a=A, f=function, g=function)
def applies_fuse(ops: Backend, a: AnyArray, f: Function, g: Function) -> Sides:
    """Apply_g(Apply_f(A)) = Apply_(g∘f)(A)"""
    return ops.apply(ops.apply(a, f), g), ops.apply(a, lambda x: g(f(x)))


@law(KEEPS_ZERO, X=subset("J"), a=matrix("I×X"), columns=subset("J"), f=function)
def apply_goes_through_reindex(ops: Backend, a: AnyArray, columns: list[Any], f: Function) -> Sides:
    """Apply_f(Reindex[:, T](A)) = Reindex[:, T](Apply_f(A))"""
    left = ops.apply(ops.reindex(a, columns=columns), f)
    return left, ops.reindex(ops.apply(a, f), columns=columns)


@law(KEEPS_ZERO, a=matrix("I×P"), n=number, f=function)
def apply_goes_through_left_shift(ops: Backend, a: AnyArray, n: int, f: Function) -> Sides:
    """Apply_f(LShiftₙ(A)) = LShiftₙ(Apply_f(A))"""
    return ops.apply(ops.left_shift(a, n), f), ops.left_shift(ops.apply(a, f), n)


def mapped(ops: Backend, f: Function, a: AnyArray) -> AnyArray:
    return ops.apply(a, f, semiring=f.target)


@law(HOMOMORPHISM, a=A, b=A, f=function)
def apply_goes_through_add(ops: Backend, a: AnyArray, b: AnyArray, f: Function) -> Sides:
    """Apply_f(A ⊕ B) = Apply_f(A) ⊕ Apply_f(B)"""
    return mapped(ops, f, ops.add(a, b)), ops.add(mapped(ops, f, a), mapped(ops, f, b))


@law(HOMOMORPHISM, a=A, b=A, f=function)
def apply_goes_through_hadamard(ops: Backend, a: AnyArray, b: AnyArray, f: Function) -> Sides:
    """Apply_f(A ⊙ B) = Apply_f(A) ⊙ Apply_f(B)"""
    return mapped(ops, f, ops.hadamard(a, b)), ops.hadamard(mapped(ops, f, a), mapped(ops, f, b))


@law(HOMOMORPHISM, a=A, b=B, f=function)
def apply_goes_through_matmul(ops: Backend, a: AnyArray, b: AnyArray, f: Function) -> Sides:
    """Apply_f(A ⊗ B) = Apply_f(A) ⊗ Apply_f(B)"""
    return mapped(ops, f, ops.matmul(a, b)), ops.matmul(mapped(ops, f, a), mapped(ops, f, b))


@law(HOMOMORPHISM, a=A, f=function)
def apply_goes_through_sum(ops: Backend, a: AnyArray, f: Function) -> Sides:
    """Apply_f(Sum₂(A)) = Sum₂(Apply_f(A))"""
    return mapped(ops, f, ops.sum(a, over="columns")), ops.sum(mapped(ops, f, a), over="columns")
