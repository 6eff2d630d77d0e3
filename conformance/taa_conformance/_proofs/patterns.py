"""Checks of a backend over the free semiring, on patterns of zeros, ones and variables.

A pattern says of each cell whether it is zero, one or a fresh variable. Sparse code branches on
zeros, so a run on variables alone would miss most of it.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice
from random import Random
from typing import Any

import taa_reference
from taa_conformance._proofs.conclusions import Conclusion, concluded, difference
from taa_conformance._proofs.polynomials import Polynomial, free_semiring
from taa_conformance._proofs.reference import check_on_small_integers
from taa_conformance._proofs.unknowns import with_unknowns
from taa_reference._backend import Backend
from taa_reference.laws import Condition, Law
from taa_reference.laws._conditions import COMMUTATIVE
from taa_reference.laws._draw import Choose, Draw, Source, every_run

KINDS = ["variable", "zero", "one"]
MOST_CELLS = 4
SAMPLES = 10


@dataclass
class Inputs:
    """The inputs of one law or operator: every shape, and at each shape a set of patterns.

    An input of at most `MOST_CELLS` cells gets every pattern. A larger one gets all variables,
    and `SAMPLES` patterns from a seeded generator.
    """

    sources: Mapping[str, Source]
    assumed: Collection[Condition]
    bound: int
    least: int = 0

    def chosen(self, choose: Choose) -> Callable[[Backend, Any], dict[str, Any]]:
        """Chooses one input, and returns a function that builds it on any backend.

        A first draw records the choices of shape and counts the cells. The function replays those
        choices with the pattern's values, so that every backend gets the same input.
        """
        made: list[int] = []

        def recorded(options: Sequence[Any]) -> Any:
            made.append(choose(range(len(options))))
            return options[made[-1]]

        cells = count()
        self.draw(taa_reference, taa_reference.NATURAL, recorded, lambda: next(cells))
        pattern = self.pattern(choose, next(cells), str(made))

        def build(ops: Backend, semiring: Any) -> dict[str, Any]:
            replayed = made[::-1]
            constants = {"zero": semiring.zero, "one": semiring.one}
            values = (
                constants.get(kind, Polynomial.variable(f"x{number}"))
                for number, kind in enumerate(pattern, start=1)
            )

            # An unknown predicate makes its choices later, when called, so those are not replayed.
            def again(options: Sequence[Any]) -> Any:
                return options[replayed.pop()] if replayed else choose(options)

            return self.draw(ops, semiring, again, lambda: next(values))

        return build

    def pattern(self, choose: Choose, cells: int, seed: str) -> list[str]:
        if cells <= MOST_CELLS:
            return [choose(KINDS) for _ in range(cells)]
        sample = choose(range(SAMPLES + 1))
        return Random(f"{seed}{sample}").choices(KINDS, k=cells) if sample else KINDS[:1] * cells

    def draw(self, ops: Backend, semiring: Any, choose: Choose, value: Any) -> dict[str, Any]:
        return Draw(
            ops=ops,
            semiring=semiring,
            choose=choose,
            value=value,
            assumed=self.assumed,
            bound=self.bound,
            least=self.least,
        ).arguments(with_unknowns(self.sources))


def check_law(ops: Backend, law: Law, bound: int, most_cases: int) -> Conclusion:
    """The law on all its inputs, or on a seeded sample if there are more than `most_cases`."""
    if law.reads != "nothing":
        return check_on_small_integers(ops, law, bound)
    semiring = free_semiring(ops, Polynomial, commutative=COMMUTATIVE in law.needs)
    inputs = Inputs(law.sources, law.needs, bound)

    def case(inputs: Inputs, choose: Choose) -> str | None:
        arguments = inputs.chosen(choose)(ops, semiring)
        left, right = law.sides(ops, **arguments)
        return difference(left, right, arguments)

    if not any(islice(every_run(inputs.chosen), most_cases, None)):
        return concluded(
            law.id, "checked", "these patterns", bound, every_run(partial(case, inputs))
        )
    # Most random shapes would have an empty key set, and so no cell.
    larger, choose = replace(inputs, least=1), Random(law.id).choice
    sample = (case(larger, choose) for _ in range(most_cases))
    return concluded(law.id, "checked", "a sample of these patterns", bound, sample)
