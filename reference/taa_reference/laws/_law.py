"""A law is one function that returns both of its sides. It knows no test framework."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from inspect import getdoc, signature
from itertools import product
from typing import Any, Literal, TypeAlias

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._conditions import Condition
from taa_reference.laws._draw import Choose, Draw, Source

Sides: TypeAlias = tuple[AnyArray, AnyArray]
Statement: TypeAlias = Callable[..., Sides]
Reads: TypeAlias = Literal["nothing", "order", "values"]
Setting: TypeAlias = Callable[[Backend], tuple[Any, Sequence[Any]]]


@dataclass(frozen=True, kw_only=True)
class Law:
    """An entry of the catalogue: a law if `true`, else a statement that is tempting and false.

    `sides(ops, **arguments)` returns two arrays, which are equal under the conditions in `needs`.
    `reads` says what the operators involved ask about a value, beyond what a given function or
    predicate asks: nothing, its place in the order, or anything. It settles how the law can be
    proved. `bound` is the size of key set up to which that is quick. `sources` say how each
    argument is drawn, and `setting` where to look for a non-law's counterexample.
    """

    id: str
    formula: str
    true: bool
    sides: Statement
    needs: tuple[Condition, ...]
    reads: Reads
    bound: int
    sources: Mapping[str, Source]
    setting: Setting | None

    def holds_in(self, semiring: Any, samples: Iterable[Any]) -> bool:
        """Whether the semiring qualifies, as far as the sample values show."""
        tests = [condition.test for condition in self.needs if condition.test]
        if self.reads == "order":  # Otherwise Sort may be undefined.
            tests.append(lambda s, x, y: s.less_equal(x, y) or s.less_equal(y, x))
        pairs = list(product(samples, repeat=2))
        return all(test(semiring, x, y) for test in tests for x, y in pairs)

    def draw(
        self, ops: Backend, semiring: Any, choose: Choose, value: Callable[[], Any]
    ) -> dict[str, Any]:
        """Arguments for `sides` that meet the law's conditions.

        `choose(options)` returns one of a sequence, and `value()` an element of the semiring.
        """
        return Draw(
            ops=ops,
            semiring=semiring,
            choose=choose,
            value=value,
            assumed=self.needs,
            bound=self.bound,
            varied=True,
        ).arguments(self.sources)


def law(
    *needs: Condition, reads: Reads = "nothing", bound: int = 3, **sources: Source
) -> Callable[[Statement], Law]:
    """Make a function a law, with a source for each of its parameters."""
    return lambda statement: entry(statement, True, needs, reads, bound, sources, None)


def non_law(setting: Setting | None = None, **sources: Source) -> Callable[[Statement], Law]:
    return lambda statement: entry(statement, False, (), "values", 3, sources, setting)


def entry(
    statement: Statement,
    true: bool,
    needs: tuple[Condition, ...],
    reads: Reads,
    bound: int,
    sources: Mapping[str, Source],
    setting: Setting | None,
) -> Law:
    signature(statement).bind("ops", **{name: None for name in sources if name.islower()})
    return Law(
        id=statement.__name__.replace("_", "-"),
        formula=" ".join((getdoc(statement) or "").split()),
        true=true,
        sides=statement,
        needs=needs,
        reads=reads,
        bound=bound,
        sources=sources,
        setting=setting,
    )


def agree(left: AnyArray, right: AnyArray) -> bool:
    """Equality of two arrays, read only through what every backend has."""
    return (
        left.semiring.name == right.semiring.name
        and set(left.rows) == set(right.rows)
        and set(left.columns) == set(right.columns)
        and all(left[i, j] == right[i, j] for i in left.rows for j in left.columns)
    )
