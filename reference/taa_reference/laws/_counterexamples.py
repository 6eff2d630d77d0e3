"""The search for an input that refutes a non-law, or a law without one of its conditions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import Condition
from taa_reference.laws._draw import Choose, Draw, every_run
from taa_reference.laws._law import Law, agree


@dataclass(frozen=True)
class Counterexample:
    """Arguments on which the two sides differ, or on which one fails with the code `error`."""

    semiring: Any
    arguments: dict[str, Any]
    left: AnyArray = None
    right: AnyArray = None
    error: str | None = None


def find_counterexample(
    ops: Backend, law: Law, *, without: Condition | None = None, bound: int = 2
) -> Counterexample | None:
    """The first refutation among ever larger inputs with no empty key set, up to `bound` keys.

    All of the law's conditions are met, apart from `without`.
    """
    assumed = [condition for condition in law.needs if condition != without]

    def attempt(semiring: Any, values: Sequence[Any], size: int, choose: Choose) -> Any:
        draw = Draw(
            ops=ops,
            semiring=semiring,
            choose=choose,
            value=partial(choose, values),
            assumed=assumed,
            bound=size,
            least=1,
        )
        arguments = draw.arguments(law.sources)
        try:
            left, right = law.sides(ops, **arguments)
        except ops.AlgebraError as error:
            return Counterexample(semiring, arguments, error=error.code)
        return None if agree(left, right) else Counterexample(semiring, arguments, left, right)

    settings = [law.setting(ops)] if law.setting else usual_settings(ops)
    for size, (semiring, values) in product(range(1, bound + 1), settings):
        tests = [condition.test for condition in assumed if condition.test]
        if all(test(semiring, x, y) for test in tests for x in values for y in values):
            for found in every_run(partial(attempt, semiring, values, size)):
                if isinstance(found, Counterexample):
                    return found
    return None


def usual_settings(ops: Backend) -> list[tuple[Any, Sequence[Any]]]:
    languages = ops.Semiring(
        name="LANGUAGES",
        add=lambda x, y: tuple(sorted({*x, *y})),
        multiply=lambda x, y: tuple(sorted({start + end for start in x for end in y})),
        zero=(),
        one=("",),
        less_equal=lambda x, y: set(x) <= set(y),
    )
    return [(ops.NATURAL, [1, 0]), (ops.INTEGER, [1, -1]), (languages, [("a",), ("b",)])]
