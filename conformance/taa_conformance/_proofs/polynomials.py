"""The free semiring: polynomials with natural coefficients in variables that do not commute.

Any choice of values for the variables extends to a homomorphism into any semiring. So two
computations that use only ⊕ and ⊙, and agree here, agree in every semiring.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, Self

from taa_reference._backend import Backend

Monomial = tuple[str, ...]


class Polynomial:
    """A sum of products of variables. `terms` pairs each product with its coefficient."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, int]] = ()) -> None:
        self.terms = frozenset(terms)

    @classmethod
    def variable(cls, name: str) -> Self:
        return cls([((name,), 1)])

    @classmethod
    def collected(cls, terms: Iterable[tuple[Monomial, int]]) -> Self:
        """The sum of the terms, with like terms collected."""
        coefficients: Counter[Monomial] = Counter()
        for monomial, coefficient in terms:
            coefficients[monomial] += coefficient
        return cls(coefficients.items())

    def plus(self, other: Self) -> Self:
        if not self.terms or not other.terms:
            return self if self.terms else other
        return self.collected([*self.terms, *other.terms])

    def times(self, other: Self) -> Self:
        if not self.terms or not other.terms:
            return other if self.terms else self
        return self.collected((x + y, m * n) for x, m in self.terms for y, n in other.terms)

    def commuted(self) -> Self:
        """The polynomial as it would be if variables commuted: each product is sorted."""
        return self.collected((tuple(sorted(x)), n) for x, n in self.terms)

    def renamed(self, name: Callable[[str], str]) -> Self:
        return self.collected((tuple(map(name, x)), n) for x, n in self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(self.terms)

    def __repr__(self) -> str:
        return self.text

    @property
    def text(self) -> str:
        products = [x if n == 1 and x else (str(n), *x) for x, n in sorted(self.terms)]
        return " + ".join("·".join(factors) for factors in products) or "0"


def free_semiring(
    ops: Backend,
    kind: type[Polynomial],
    *,
    commutative: bool,
    less_equal: Callable[[Any, Any], bool] = lambda x, y: x == y,
) -> Any:
    """The semiring of polynomials of the class `kind`, as a `Semiring` of the backend `ops`."""
    return ops.Semiring(
        name="FREE_COMMUTATIVE" if commutative else "FREE",
        add=lambda x, y: x.plus(y),
        multiply=(lambda x, y: x.times(y).commuted()) if commutative else (lambda x, y: x.times(y)),
        zero=kind(),
        one=kind([((), 1)]),
        less_equal=less_equal,
    )
