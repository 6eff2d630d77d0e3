"""Side conditions. One on the semiring is tested on samples; one on arguments steers the draw."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Condition:
    """A side condition of a law. If it concerns the semiring, `test` tries it on two values."""

    id: str
    text: str
    test: Callable[[Any, Any, Any], bool] | None = None


COMMUTATIVE = Condition(
    "commutative", "⊙ is commutative", lambda s, x, y: s.multiply(x, y) == s.multiply(y, x)
)
ZERO_SUM_FREE = Condition(
    "zero-sum-free",
    "x ⊕ y = 0 only if x = y = 0",
    lambda s, x, y: s.add(x, y) != s.zero or x == y == s.zero,
)
KEEPS_ZERO = Condition("keeps-zero", "f(0) = 0")
HOMOMORPHISM = Condition("homomorphism", "f preserves ⊕, ⊙, 0 and 1")
REJECTS_ZERO = Condition("rejects-zero", "q(0) is false")
NON_NEGATIVE = Condition("non-negative", "0 ≤ every cell of C")
KEEPS_ORDER = Condition("keeps-order", "f keeps the canonical order of the keys")
