"""Similarity: lines of unit length, and each row's nearest rows by cosine."""

from math import sqrt
from typing import Literal

from taa_reference._backend import AnyArray, Backend


def normalize(
    ops: Backend,
    a: AnyArray,
    *,
    over: Literal["rows", "columns"] = "columns",
    norm: Literal["l1", "l2"] = "l2",
) -> AnyArray:
    """Expand(⊙, 1 / lengths, A), where the lengths are Sum₁(|A|) or √Sum₁(A ⊙ A)."""
    if over == "columns":
        return ops.transpose(normalize(ops, ops.transpose(a), over="rows", norm=norm))
    a = ops.apply(a, float, semiring=ops.REAL)
    if norm == "l1":
        lengths = ops.sum(ops.apply(a, abs), over="rows")
    else:
        lengths = ops.apply(ops.sum(ops.hadamard(a, a), over="rows"), sqrt)
    return ops.expand(ops.hadamard, ops.apply(lengths, lambda x: 1 / x if x else 0), a)


def neighbours(ops: Backend, weights: AnyArray, k: int, *, minimum: float = 0) -> AnyArray:
    """C ⊙ [Sort₂(3𝔼 − C) ≤ k] where C ≥ minimum, for the cosines C = U ⊗ Uᵀ of unit rows U.

    Cosines lie from -1 to 1, so adding 3 on the diagonal ranks each row behind all the others.
    """
    unit = normalize(ops, weights)
    cosines = ops.matmul(unit, ops.transpose(unit))
    itself = ops.apply(ops.identity(unit.rows, unit.rows, semiring=ops.REAL), lambda x: 3 * x)
    ranks = ops.sort(ops.add(itself, ops.apply(cosines, lambda x: -x)), over="columns")
    is_near = ops.apply(ranks, lambda rank: rank <= min(k, unit.shape[0] - 1), semiring=ops.REAL)
    return ops.apply(ops.hadamard(cosines, is_near), lambda x: _reaching(x, minimum))


def _reaching(cosine: float, minimum: float) -> float:
    """A cosine that is 1, -1 or the minimum but for rounding counts as exactly that."""
    cosine = round(cosine) if abs(cosine) > 1 - 1e-12 else cosine
    return max(cosine, minimum) if cosine >= minimum - 1e-12 else 0
