"""Definitions 2.1 and 2.2, one function to an axiom, and a test of them on sample values."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from inspect import getdoc, signature
from itertools import product
from typing import Any

from taa_reference._errors import InvalidArgument
from taa_reference._semiring import Semiring, V, element, require_semiring


def addition_is_associative(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """(a ⊕ b) ⊕ c = a ⊕ (b ⊕ c)"""
    return s.add(s.add(a, b), c) == s.add(a, s.add(b, c))


def addition_is_commutative(s: Semiring[V], a: V, b: V) -> bool:
    """a ⊕ b = b ⊕ a"""
    return s.add(a, b) == s.add(b, a)


def zero_is_the_identity_of_addition(s: Semiring[V], a: V) -> bool:
    """a ⊕ 0 = a"""
    return s.add(a, s.zero) == a


def multiplication_is_associative(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """(a ⊙ b) ⊙ c = a ⊙ (b ⊙ c)"""
    return s.multiply(s.multiply(a, b), c) == s.multiply(a, s.multiply(b, c))


def one_is_the_identity_of_multiplication(s: Semiring[V], a: V) -> bool:
    """1 ⊙ a = a = a ⊙ 1"""
    return s.multiply(s.one, a) == a == s.multiply(a, s.one)


def multiplication_distributes_from_the_left(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """a ⊙ (b ⊕ c) = (a ⊙ b) ⊕ (a ⊙ c)"""
    return s.multiply(a, s.add(b, c)) == s.add(s.multiply(a, b), s.multiply(a, c))


def multiplication_distributes_from_the_right(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """(a ⊕ b) ⊙ c = (a ⊙ c) ⊕ (b ⊙ c)"""
    return s.multiply(s.add(a, b), c) == s.add(s.multiply(a, c), s.multiply(b, c))


def zero_annihilates(s: Semiring[V], a: V) -> bool:
    """0 ⊙ a = 0 = a ⊙ 0"""
    return s.multiply(s.zero, a) == s.zero == s.multiply(a, s.zero)


def order_is_reflexive(s: Semiring[V], a: V) -> bool:
    """a ≤ a"""
    return s.less_equal(a, a)


def order_is_antisymmetric(s: Semiring[V], a: V, b: V) -> bool:
    """if a ≤ b and b ≤ a, then a = b"""
    return not (s.less_equal(a, b) and s.less_equal(b, a)) or a == b


def order_is_transitive(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """if a ≤ b and b ≤ c, then a ≤ c"""
    return not (s.less_equal(a, b) and s.less_equal(b, c)) or s.less_equal(a, c)


def addition_is_monotone(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """if a ≤ b, then a ⊕ c ≤ b ⊕ c"""
    return not s.less_equal(a, b) or s.less_equal(s.add(a, c), s.add(b, c))


def multiplication_is_monotone(s: Semiring[V], a: V, b: V, c: V) -> bool:
    """if a ≤ b and 0 ≤ c, then a ⊙ c ≤ b ⊙ c and c ⊙ a ≤ c ⊙ b"""
    return not (s.less_equal(a, b) and s.less_equal(s.zero, c)) or (
        s.less_equal(s.multiply(a, c), s.multiply(b, c))
        and s.less_equal(s.multiply(c, a), s.multiply(c, b))
    )


AXIOMS: dict[Callable[..., bool], str] = {
    addition_is_associative: "2.1",
    addition_is_commutative: "2.1",
    zero_is_the_identity_of_addition: "2.1",
    multiplication_is_associative: "2.1",
    one_is_the_identity_of_multiplication: "2.1",
    multiplication_distributes_from_the_left: "2.1",
    multiplication_distributes_from_the_right: "2.1",
    zero_annihilates: "2.1",
    order_is_reflexive: "2.2",
    order_is_antisymmetric: "2.2",
    order_is_transitive: "2.2",
    addition_is_monotone: "2.2",
    multiplication_is_monotone: "2.2",
}


@dataclass(frozen=True)
class BrokenAxiom:
    """An axiom of Definition 2.1 or 2.2, with values on which it fails."""

    axiom: str
    definition: str
    formula: str
    witness: dict[str, Any]

    def __str__(self) -> str:
        values = ", ".join(f"{name} = {value!r}" for name, value in self.witness.items())
        return f"{self.axiom} (Definition {self.definition}): {self.formula} fails for {values}"


def variables(axiom: Callable[..., bool]) -> list[str]:
    return list(signature(axiom).parameters)[1:]


def check_semiring(semiring: Semiring[V], samples: Iterable[V]) -> list[BrokenAxiom]:
    """The axioms that fail on some choice among `samples`, 0 and 1, each with its first witness.

    An empty list is evidence about those values, not a proof.
    """
    require_semiring(semiring)
    if not isinstance(samples, Iterable):
        raise InvalidArgument(f"Expected a collection of sample values, found {samples!r}.")
    values = [semiring.zero, semiring.one, *(element(semiring, sample) for sample in samples)]
    broken = []
    for axiom, definition in AXIOMS.items():
        names = variables(axiom)
        for choice in product(values, repeat=len(names)):
            if not axiom(semiring, *choice):
                witness = {name: choice[place] for place, name in enumerate(names)}
                broken.append(BrokenAxiom(axiom.__name__, definition, getdoc(axiom) or "", witness))
                break
    return broken
