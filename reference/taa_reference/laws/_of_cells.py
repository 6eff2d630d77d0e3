"""Addition and the Hadamard product."""

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import zeros_like
from taa_reference.laws._sources import A


@law(a=A, b=A, c=A)
def add_is_associative(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊕ B) ⊕ C = A ⊕ (B ⊕ C)"""
    return ops.add(ops.add(a, b), c), ops.add(a, ops.add(b, c))


@law(a=A, b=A)
def add_is_commutative(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """A ⊕ B = B ⊕ A"""
    return ops.add(a, b), ops.add(b, a)


@law(a=A)
def adding_zeros_changes_nothing(ops: Backend, a: AnyArray) -> Sides:
    """A ⊕ 𝟘 = A"""
    return ops.add(a, zeros_like(ops, a)), a


@law(a=A, b=A, c=A)
def hadamard_is_associative(ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray) -> Sides:
    """(A ⊙ B) ⊙ C = A ⊙ (B ⊙ C)"""
    return ops.hadamard(ops.hadamard(a, b), c), ops.hadamard(a, ops.hadamard(b, c))


@law(COMMUTATIVE, a=A, b=A)
def hadamard_is_commutative(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """A ⊙ B = B ⊙ A"""
    return ops.hadamard(a, b), ops.hadamard(b, a)


@law(a=A)
def ones_are_a_left_identity_of_hadamard(ops: Backend, a: AnyArray) -> Sides:
    """𝟙 ⊙ A = A"""
    return ops.hadamard(ops.ones(a.rows, a.columns, semiring=a.semiring), a), a


@law(a=A)
def ones_are_a_right_identity_of_hadamard(ops: Backend, a: AnyArray) -> Sides:
    """A ⊙ 𝟙 = A"""
    return ops.hadamard(a, ops.ones(a.rows, a.columns, semiring=a.semiring)), a


@law(a=A)
def zeros_annihilate_hadamard_from_the_left(ops: Backend, a: AnyArray) -> Sides:
    """𝟘 ⊙ A = 𝟘"""
    return ops.hadamard(zeros_like(ops, a), a), zeros_like(ops, a)


@law(a=A)
def zeros_annihilate_hadamard_from_the_right(ops: Backend, a: AnyArray) -> Sides:
    """A ⊙ 𝟘 = 𝟘"""
    return ops.hadamard(a, zeros_like(ops, a)), zeros_like(ops, a)


@law(a=A, b=A, c=A)
def hadamard_distributes_from_the_left(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """A ⊙ (B ⊕ C) = (A ⊙ B) ⊕ (A ⊙ C)"""
    return ops.hadamard(a, ops.add(b, c)), ops.add(ops.hadamard(a, b), ops.hadamard(a, c))


@law(a=A, b=A, c=A)
def hadamard_distributes_from_the_right(
    ops: Backend, a: AnyArray, b: AnyArray, c: AnyArray
) -> Sides:
    """(A ⊕ B) ⊙ C = (A ⊙ C) ⊕ (B ⊙ C)"""
    return ops.hadamard(ops.add(a, b), c), ops.add(ops.hadamard(a, c), ops.hadamard(b, c))
