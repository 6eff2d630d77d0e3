"""Sum and Flatten."""

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import ZERO_SUM_FREE
from taa_reference.laws._law import Sides, law
from taa_reference.laws._sources import A, B, matrix


@law(a=A)
def row_sums_are_a_product_with_ones(ops: Backend, a: AnyArray) -> Sides:
    """Sum₂(A) = A ⊗ 𝟙"""
    ones = ops.ones(a.columns, [ops.UNIT], semiring=a.semiring)
    return ops.sum(a, over="columns"), ops.matmul(a, ones)


@law(a=A)
def column_sums_are_a_product_with_ones(ops: Backend, a: AnyArray) -> Sides:
    """Sum₁(A) = 𝟙 ⊗ A"""
    ones = ops.ones([ops.UNIT], a.rows, semiring=a.semiring)
    return ops.sum(a, over="rows"), ops.matmul(ones, a)


@law(a=A)
def row_sums_add_up_to_the_total(ops: Backend, a: AnyArray) -> Sides:
    """Sum₁(Sum₂(A)) = Sum₀(A)"""
    return ops.sum(ops.sum(a, over="columns"), over="rows"), ops.sum(a, over="both")


@law(a=A)
def column_sums_add_up_to_the_total(ops: Backend, a: AnyArray) -> Sides:
    """Sum₂(Sum₁(A)) = Sum₀(A)"""
    return ops.sum(ops.sum(a, over="rows"), over="columns"), ops.sum(a, over="both")


@law(a=A, b=A)
def row_sums_are_additive(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₂(A ⊕ B) = Sum₂(A) ⊕ Sum₂(B)"""
    parts = [ops.sum(x, over="columns") for x in (a, b)]
    return ops.sum(ops.add(a, b), over="columns"), ops.add(*parts)


@law(a=A, b=A)
def column_sums_are_additive(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₁(A ⊕ B) = Sum₁(A) ⊕ Sum₁(B)"""
    parts = [ops.sum(x, over="rows") for x in (a, b)]
    return ops.sum(ops.add(a, b), over="rows"), ops.add(*parts)


@law(a=A, b=B)
def row_sums_go_into_the_right_factor(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₂(A ⊗ B) = A ⊗ Sum₂(B)"""
    return ops.sum(ops.matmul(a, b), over="columns"), ops.matmul(a, ops.sum(b, over="columns"))


@law(a=A, b=B)
def column_sums_go_into_the_left_factor(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₁(A ⊗ B) = Sum₁(A) ⊗ B"""
    return ops.sum(ops.matmul(a, b), over="rows"), ops.matmul(ops.sum(a, over="rows"), b)


@law(a=A, b=B)
def the_total_goes_into_both_factors(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₀(A ⊗ B) = Sum₁(A) ⊗ Sum₂(B)"""
    right = ops.matmul(ops.sum(a, over="rows"), ops.sum(b, over="columns"))
    return ops.sum(ops.matmul(a, b), over="both"), right


@law(a=A, b=matrix("K×L"))
def the_total_of_a_kronecker_product_factors(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₀(A ⊛ B) = Sum₀(A) ⊙ Sum₀(B)"""
    right = ops.hadamard(ops.sum(a, over="both"), ops.sum(b, over="both"))
    return ops.sum(ops.kronecker(a, b), over="both"), right


@law(ZERO_SUM_FREE, reads="values", a=matrix("D×T"))
def a_row_sums_to_zero_only_if_it_is_zero(ops: Backend, a: AnyArray) -> Sides:
    """Sum₂(A)(i) ≠ 0 exactly when some A(i, j) ≠ 0"""

    def support(x: AnyArray) -> AnyArray:
        return ops.apply(x, lambda value: value != a.semiring.zero, semiring=ops.BOOLEAN)

    return support(ops.sum(a, over="columns")), ops.sum(support(a), over="columns")


@law(a=A)
def flatten_keeps_the_total(ops: Backend, a: AnyArray) -> Sides:
    """Sum₂(Flatten(A)) = Sum₀(A)"""
    return ops.sum(ops.flatten(a), over="columns"), ops.sum(a, over="both")


@law(a=A)
def unflatten_undoes_flatten(ops: Backend, a: AnyArray) -> Sides:
    """Unflatten[K₁, K₂](Flatten(A)) = A"""
    return ops.unflatten(ops.flatten(a), rows=a.rows, columns=a.columns), a
