"""Transpose."""

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._functions import Function, function
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import A, B, matrix, subset


@law(a=A)
def transpose_is_an_involution(ops: Backend, a: AnyArray) -> Sides:
    """(Aᵀ)ᵀ = A"""
    return ops.transpose(ops.transpose(a)), a


@law(a=A, b=A)
def transpose_goes_through_add(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """(A ⊕ B)ᵀ = Aᵀ ⊕ Bᵀ"""
    return ops.transpose(ops.add(a, b)), ops.add(ops.transpose(a), ops.transpose(b))


@law(a=A, b=A)
def transpose_goes_through_hadamard(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """(A ⊙ B)ᵀ = Aᵀ ⊙ Bᵀ"""
    return ops.transpose(ops.hadamard(a, b)), ops.hadamard(ops.transpose(a), ops.transpose(b))


@law(a=A, b=matrix("K×L"))
def transpose_goes_through_kronecker(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """(A ⊛ B)ᵀ = Aᵀ ⊛ Bᵀ"""
    return ops.transpose(ops.kronecker(a, b)), ops.kronecker(ops.transpose(a), ops.transpose(b))


@law(COMMUTATIVE, a=A, b=B)
def transpose_reverses_a_product(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """(A ⊗ B)ᵀ = Bᵀ ⊗ Aᵀ"""
    return ops.transpose(ops.matmul(a, b)), ops.matmul(ops.transpose(b), ops.transpose(a))


@law(a=A, f=function)
def transpose_goes_through_apply(ops: Backend, a: AnyArray, f: Function) -> Sides:
    """Apply_f(A)ᵀ = Apply_f(Aᵀ)"""
    return ops.transpose(ops.apply(a, f)), ops.apply(ops.transpose(a), f)


@law(X=subset("J"), Y=subset("J"), a=matrix("D×X"), b=matrix("E×Y"))
def transpose_goes_through_merge(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Merge(A, B)ᵀ = Merge(Aᵀ, Bᵀ)"""
    return ops.transpose(ops.merge(a, b)), ops.merge(ops.transpose(a), ops.transpose(b))


@law(a=A)
def transpose_swaps_the_sums(ops: Backend, a: AnyArray) -> Sides:
    """Sum₁(Aᵀ) = Sum₂(A)ᵀ"""
    return ops.sum(ops.transpose(a), over="rows"), ops.transpose(ops.sum(a, over="columns"))


@law(reads="order", a=matrix("D×T"))
def transpose_swaps_the_sorts(ops: Backend, a: AnyArray) -> Sides:
    """Sort₁(Aᵀ) = Sort₂(A)ᵀ"""
    return ops.sort(ops.transpose(a), over="rows"), ops.transpose(ops.sort(a, over="columns"))
