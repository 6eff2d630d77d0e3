"""Definitions 2.1 and 2.2 for the built-in semirings, proved with Z3.

The axioms are those of `check_semiring`, and ⊕, ⊙, 0, 1 and ≤ are the semirings' own.
"""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any

import z3

import taa_reference
from taa_conformance._proofs.conclusions import Conclusion
from taa_conformance._proofs.symbols import ExecutionPath, Number, Truth
from taa_reference import Semiring
from taa_reference._axioms import AXIOMS, multiplication_distributes_from_the_left, variables
from taa_reference.laws._draw import Choose, every_run

MILLISECONDS = 20_000


@dataclass(frozen=True)
class Domain:
    """A semiring's values: a Z3 sort, perhaps without its negative numbers, plus any infinities."""

    text: str
    sort: str
    negative: bool = True
    infinities: tuple[float, ...] = ()

    def unknown(self, name: str, path: ExecutionPath) -> Any:
        """A symbol for any finite value of the domain, or on other paths one of its infinities."""
        if self.sort == "Bool":
            return Truth(z3.Bool(name), path)
        if infinity := path.choose([None, *self.infinities]):
            return infinity
        number = getattr(z3, self.sort)(name)
        if not self.negative:
            path.conditions.append(number >= 0)
        return Number(number, path)


ALL_REALS = Domain("unrounded reals", "Real")
DOMAINS = {
    "BOOLEAN": Domain("booleans", "Bool"),
    "NATURAL": Domain("integers ≥ 0", "Int", negative=False),
    "INTEGER": Domain("integers", "Int"),
    "RATIONAL": Domain("reals, so rationals", "Real"),
    "REAL": ALL_REALS,
    "MAX_PLUS": Domain("unrounded reals, −∞", "Real", infinities=(-inf,)),
    "MIN_PLUS": Domain("unrounded reals, +∞", "Real", infinities=(inf,)),
    "MAX_MIN": Domain("reals, ±∞", "Real", infinities=(-inf, inf)),
    "MAX_TIMES": Domain("unrounded reals ≥ 0", "Real", negative=False),
}


def violation(
    semiring: Semiring[Any], domain: Domain, axiom: Callable[..., bool]
) -> dict[str, Any] | None:
    """Values that break the axiom, or None if Z3 shows that no path to a failure can be taken."""

    def run(choose: Choose) -> tuple[bool, ExecutionPath, dict[str, Any]]:
        path = ExecutionPath(choose)
        unknowns = {name: domain.unknown(name, path) for name in variables(axiom)}
        return axiom(semiring, **unknowns), path, unknowns

    for holds, path, unknowns in every_run(run):
        if holds:
            continue
        solver = z3.Solver()
        solver.set(timeout=MILLISECONDS)
        answer = solver.check(*path.conditions)
        if answer == z3.unknown:
            raise TimeoutError(f"Z3 did not decide {axiom.__name__}: {solver.reason_unknown()}")
        if answer == z3.sat:
            return {name: concrete(value, solver.model()) for name, value in unknowns.items()}
    return None


def concrete(value: Any, model: Any) -> Any:
    """The Python value that Z3's model gives to an unknown."""
    if isinstance(value, float):
        return value
    found = model.eval(value.term, model_completion=True)
    return z3.is_true(found) if isinstance(value, Truth) else Fraction(found.as_string())


def described(axiom: Callable[..., bool], witness: dict[str, Any]) -> str:
    return f"{axiom.__doc__} fails for " + ", ".join(f"{x} = {witness[x]}" for x in witness)


def prove_axioms(semiring: Semiring[Any], domain: Domain) -> Conclusion:
    subject, method = f"{semiring.name}: Definitions 2.1 and 2.2", f"Z3: {domain.text}"
    for cases, axiom in enumerate(AXIOMS, start=1):
        try:
            if witness := violation(semiring, domain, axiom):
                return Conclusion(subject, "FAILED", method, None, cases, described(axiom, witness))
        except TimeoutError as error:
            return Conclusion(subject, "FAILED", method, None, cases, str(error))
    return Conclusion(subject, "proved", method, None, len(AXIOMS))


def refute_signed_max_times() -> Conclusion:
    """Shows that max and times over all the reals is not a semiring.

    Distributivity fails, whatever is taken for 0. Z3's counterexample is confirmed in Python.
    """
    subject, method = "max-times over all reals is a semiring", f"Z3: {ALL_REALS.text}"
    signed = Semiring(name="SIGNED_MAX_TIMES", add=max, multiply=operator.mul, zero=0, one=1)
    axiom = multiplication_distributes_from_the_left
    witness = violation(signed, ALL_REALS, axiom)
    if witness is None or axiom(signed, **witness):
        return Conclusion(subject, "FAILED", method, None, 1, "no counterexample was found")
    return Conclusion(subject, "refuted", method, None, 1, described(axiom, witness))


def carrier_conclusions() -> Iterator[Conclusion]:
    for name, domain in DOMAINS.items():
        yield prove_axioms(getattr(taa_reference, name), domain)
    yield refute_signed_max_times()
