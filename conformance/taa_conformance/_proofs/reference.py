"""Proofs of the laws up to a bound, by running the reference itself on sealed variables."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import taa_reference
from taa_conformance._proofs.polynomials import Sealed, free_semiring
from taa_conformance._proofs.unknowns import asks_a_predicate, with_unknowns
from taa_conformance._proofs.verdicts import Verdict, difference, judged
from taa_reference._backend import Backend
from taa_reference.laws import Law, find_counterexample
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._draw import Choose, Draw, every_run


def prove(law: Law, bound: int) -> Verdict:
    if law.reads == "values":
        return check_on_small_integers(taa_reference, law, bound)
    commutative = COMMUTATIVE in law.needs
    sources = with_unknowns(law.sources)

    def case(choose: Choose) -> str | None:
        numbers = count(1)
        places: dict[str, int] = {}

        def variable() -> Sealed:
            name = f"x{next(numbers)}"
            if law.reads == "order":  # A line has at most `bound` cells, so as many places do.
                places[name] = choose(range(bound))
            return Sealed.variable(name)

        semiring = free_semiring(
            taa_reference,
            Sealed,
            commutative=commutative,
            less_equal=lambda x, y: places[repr(x)] <= places[repr(y)],
        )
        arguments = Draw(
            ops=taa_reference,
            semiring=semiring,
            choose=choose,
            value=variable,
            assumed=law.needs,
            bound=bound,
        ).arguments(sources)
        left, right = law.sides(taa_reference, **arguments)
        return difference(left, right, arguments)

    method = "free commutative semiring" if commutative else "free semiring"
    if law.reads == "order":
        method = "every ordering"
    elif asks_a_predicate(law.sources):
        method = "every predicate"
    return judged(law.id, "proved", method, bound, every_run(case))


def check_on_small_integers(ops: Backend, law: Law, bound: int) -> Verdict:
    """Every array over three neighbouring values: of INTEGER, or of NATURAL if the law needs."""
    signed = law.holds_in(taa_reference.INTEGER, [-1, 0, 1])
    name, values = ("INTEGER", [-1, 0, 1]) if signed else ("NATURAL", [0, 1, 2])

    def case(choose: Choose) -> str | None:
        arguments = Draw(
            ops=ops,
            semiring=getattr(ops, name),
            choose=choose,
            value=partial(choose, values),
            assumed=law.needs,
            bound=bound,
        ).arguments(law.sources)
        left, right = law.sides(ops, **arguments)
        return difference(left, right, arguments)

    method = f"values {values[0]} to {values[-1]}"
    return judged(law.id, "checked", method, bound, every_run(case))


def refutations(law: Law) -> Iterator[Verdict]:
    """A counterexample to a non-law, or one to a law for each condition that is dropped."""
    for condition in law.needs if law.true else [None]:
        subject = f"{law.id} without {condition.id}" if condition else law.id
        if find_counterexample(taa_reference, law, without=condition):
            yield Verdict(subject, "refuted", "counterexample", None, 1)
        else:
            yield Verdict(subject, "FAILED", "counterexample", None, 0, "none was found")
