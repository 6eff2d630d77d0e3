"""Proofs of the laws up to a bound, by running the reference itself on sealed variables."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice
from random import Random

import taa_reference
from taa_conformance._proofs.conclusions import Conclusion, concluded, difference
from taa_conformance._proofs.polynomials import free_semiring
from taa_conformance._proofs.seal import Sealed, refusing_tests_of_identity
from taa_conformance._proofs.sharing import ClashingDraw, SharingDraw
from taa_conformance._proofs.unknowns import asks_a_predicate, with_unknowns
from taa_reference._backend import Backend
from taa_reference.laws import Law, find_counterexample
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._draw import Choose, Draw, every_run

# Key sets can overlap in far more ways than they have shapes, so these runs have a budget.
MOST_SHARING_CASES = 1_000
CLASHING_SAMPLES = 60


def prove(law: Law, bound: int) -> Conclusion:
    """Proves a law on every input up to the bound.

    The key sets are first disjoint. Then come a sample of keys of all kinds, and every way for the
    key sets to overlap, up to the size at which `MOST_SHARING_CASES` is exceeded. A law that
    depends on the values themselves is only checked, on small integers.
    """
    if law.reads == "values":
        return check_on_small_integers(taa_reference, law, bound)
    shared_up_to = 0

    def other_keys() -> Iterator[str | None]:
        nonlocal shared_up_to
        choose = Random(law.id).choice
        for _ in range(CLASHING_SAMPLES):
            yield on_variables(law, partial(ClashingDraw, least=choose([0, 1, 1])), bound, choose)
        for size in range(1, bound + 1):
            sharing = every_run(partial(on_variables, law, SharingDraw, size))
            yield from islice(sharing, MOST_SHARING_CASES)
            if any(True for _ in islice(sharing, 1)):
                return
            shared_up_to = size

    conclude = partial(concluded, law.id, "proved", method_of(law), bound)
    separate = conclude(every_run(partial(on_variables, law, Draw, bound)))
    for_other_keys = conclude(other_keys()) if separate.status == "proved" else separate
    if for_other_keys.status != "proved":
        return for_other_keys
    limit = f"with keys shared between key sets: bound {shared_up_to}"
    return replace(separate, detail=limit if shared_up_to < bound else "")


def method_of(law: Law) -> str:
    if law.reads == "order":
        return "every ordering"
    if asks_a_predicate(law.sources):
        return "every predicate"
    return "free commutative semiring" if COMMUTATIVE in law.needs else "free semiring"


def on_variables(law: Law, draw: Callable[..., Draw], bound: int, choose: Choose) -> str | None:
    """How the two sides differ on one input whose cells are sealed variables, if they do."""
    numbers = count(1)
    places: dict[str, int] = {}

    def variable() -> Sealed:
        name = f"x{next(numbers)}"
        # Each variable gets a rank, which `less_equal` compares. A row has at most `bound` cells,
        # so that many ranks give every ordering of it.
        if law.reads == "order":
            places[name] = choose(range(bound))
        return Sealed.variable(name)

    semiring = free_semiring(
        taa_reference,
        Sealed,
        commutative=COMMUTATIVE in law.needs,
        less_equal=lambda x, y: places[x.text] <= places[y.text],
    )
    arguments = draw(
        ops=taa_reference,
        semiring=semiring,
        choose=choose,
        value=variable,
        assumed=law.needs,
        bound=bound,
    ).arguments(with_unknowns(law.sources))
    with refusing_tests_of_identity():
        left, right = law.sides(taa_reference, **arguments)
    return difference(left, right, arguments)


def check_on_small_integers(ops: Backend, law: Law, bound: int) -> Conclusion:
    """Checks a law on every array of -1, 0 and 1, or of 0, 1 and 2 if it needs NATURAL."""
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
    return concluded(law.id, "checked", method, bound, every_run(case))


def refutations(law: Law) -> Iterator[Conclusion]:
    """Finds a counterexample to a false law, or to a true law without each of its conditions."""
    for condition in law.needs if law.true else [None]:
        subject = f"{law.id} without {condition.id}" if condition else law.id
        if find_counterexample(taa_reference, law, without=condition):
            yield Conclusion(subject, "refuted", "counterexample", None, 1)
        else:
            yield Conclusion(subject, "FAILED", "counterexample", None, 0, "none was found")
