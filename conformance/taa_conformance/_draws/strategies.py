"""The draws as Hypothesis strategies."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import TypeVar

import hypothesis
from hypothesis import strategies as st

from taa_conformance._backends.backend import known_names
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._draws.calls import draw_call
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Drawer, Scope, Unsuitable
from taa_conformance._draws.examples import EXAMPLES, draw_example
from taa_conformance._draws.programs import draw_program
from taa_conformance._draws.values import draw_text

T = TypeVar("T")


def calls(
    operator: str | None = None, *, semirings: Iterable[str] = SEMIRINGS, ill_typed: bool = False
) -> st.SearchStrategy[Case]:
    """A Hypothesis strategy for single calls of one operator, or of any. Some have one fault.

    With `ill_typed`, the fault may be a number in place of an array, a function or a semiring.
    """
    scope = _scope(OPERATORS if operator is None else [operator], semirings)
    scope = scope._replace(junk=ill_typed)
    return strategy(
        lambda dice: draw_call(dice, dice.pick(scope.operators), dice.pick(scope.semirings), scope)
    )


def programs(
    last: str | None = None,
    *,
    operators: Iterable[str] = OPERATORS,
    semirings: Iterable[str] = SEMIRINGS,
) -> st.SearchStrategy[Case]:
    """A Hypothesis strategy for programs of several operators that end in `last`, or in any.

    Operands are results of earlier steps, such as `ones`, Sort, or an Apply that changes zero.
    """
    known_names("operator", [] if last is None else [last], OPERATORS)
    scope = _scope(operators, semirings)
    return strategy(lambda dice: draw_program(dice, last, scope))


def examples() -> st.SearchStrategy[Case]:
    """A Hypothesis strategy for the paper's Examples 1 to 4 on small random corpora."""
    return strategy(lambda dice: draw_example(dice, dice.pick(EXAMPLES)))


def grids(*, semirings: Iterable[str] = SEMIRINGS) -> st.SearchStrategy[Grid]:
    """A Hypothesis strategy for small arrays. `build` makes one into a backend's array."""
    scope = _scope(OPERATORS, semirings)
    return strategy(
        lambda dice: Drawer(dice, dice.pick(scope.semirings), scope, wide=True).first_operand().grid
    )


def texts(*, most_words: int = 5) -> st.SearchStrategy[str]:
    """A Hypothesis strategy for short texts with repeated words and awkward Unicode."""
    return strategy(lambda dice: draw_text(dice, most_words))


def _scope(operators: Iterable[str], semirings: Iterable[str]) -> Scope:
    return Scope(
        tuple(filter(known_names("operator", operators, OPERATORS).__contains__, OPERATORS)),
        tuple(filter(known_names("semiring", semirings, SEMIRINGS).__contains__, SEMIRINGS)),
    )


@cache
def _below(bound: int) -> st.SearchStrategy[int]:
    return st.integers(0, bound - 1)


@st.composite
def strategy(draw: st.DrawFn, make: Callable[[Dice], T]) -> T:
    try:
        return make(Dice(lambda bound: draw(_below(bound))))
    except Unsuitable:
        hypothesis.reject()
