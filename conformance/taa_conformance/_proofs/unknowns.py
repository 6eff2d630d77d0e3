"""Functions and predicates about which nothing is known but a law's side conditions."""

from collections.abc import Mapping
from functools import partial

from taa_conformance._proofs.polynomials import Polynomial
from taa_reference.laws import _functions as concrete
from taa_reference.laws._conditions import HOMOMORPHISM, KEEPS_ZERO, REJECTS_ZERO
from taa_reference.laws._draw import Draw, Source
from taa_reference.laws._functions import Function


def unknown_function(name: str, draw: Draw) -> Function:
    """A function that stands for all functions: f(p) is a new variable for each polynomial p.

    If the law assumes that f is a homomorphism, or that it keeps zero, so does this one.
    """

    def call(p: Polynomial) -> Polynomial:
        if HOMOMORPHISM in draw.assumed:
            return p.renamed(lambda variable: f"{name}({variable})")
        if KEEPS_ZERO in draw.assumed and not p.terms:
            return p
        return p.variable(f"{name}({p.text})")

    return Function(f"{name}(x)", call)


def unknown_predicate(name: str, draw: Draw, *, outer: bool = False) -> Function:
    """A predicate that stands for all predicates: each run chooses its answer for each value."""
    answers = {"0": False} if outer and REJECTS_ZERO in draw.assumed else {}

    def call(p: Polynomial) -> bool:
        if p.text not in answers:
            answers[p.text] = draw.choose([True, False])
        return answers[p.text]

    return Function(f"{name}(x)", call)


def with_unknowns(sources: Mapping[str, Source]) -> dict[str, Source]:
    """A law's sources of arguments, with unknown functions and predicates for concrete ones."""

    def replaced(name: str, source: Source) -> Source:
        if source is concrete.function:
            return partial(unknown_function, name)
        if source in (concrete.predicate, concrete.outer_predicate):
            return partial(unknown_predicate, name, outer=source is concrete.outer_predicate)
        return source

    return {name: replaced(name, source) for name, source in sources.items()}


def asks_a_predicate(sources: Mapping[str, Source]) -> bool:
    return any(each in (concrete.predicate, concrete.outer_predicate) for each in sources.values())
