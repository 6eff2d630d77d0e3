"""Functions and predicates for the laws of Apply and Filter, in any semiring."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from taa_reference.laws._conditions import HOMOMORPHISM, KEEPS_ZERO, REJECTS_ZERO
from taa_reference.laws._draw import Draw


@dataclass(frozen=True)
class Function:
    """A function that can be printed in a counterexample. `target` is its values' semiring."""

    text: str
    call: Callable[[Any], Any]
    target: Any = None

    def __call__(self, x: Any) -> Any:
        return self.call(x)

    def __repr__(self) -> str:
        return f"x ↦ {self.text}"


def function(draw: Draw) -> Function:
    if HOMOMORPHISM in draw.assumed:
        return homomorphism(draw)
    s, c = draw.semiring, draw.value()
    options = [
        Function(f"x ⊙ {c!r}", lambda x: s.multiply(x, c)),
        Function("x ⊙ x", lambda x: s.multiply(x, x)),
        Function(f"0 if x = 0, else {c!r}", lambda x: s.zero if x == s.zero else c),
    ]
    if KEEPS_ZERO not in draw.assumed:
        options += [
            Function(f"x ⊕ {c!r}", lambda x: s.add(x, c)),
            Function(f"{c!r} if x = 0, else 0", lambda x: c if x == s.zero else s.zero),
        ]
    chosen: Function = draw.choose(options)
    return chosen


def homomorphism(draw: Draw) -> Function:
    """One that changes the values or the semiring, where there is such a thing."""
    ops = draw.ops
    match draw.semiring.name:
        case "NATURAL":
            return Function("x > 0", lambda x: x > 0, ops.BOOLEAN)
        case "INTEGER":
            return Function("x", lambda x: x, ops.RATIONAL)
        case "BOOLEAN":
            return Function("0 if x, else −∞", lambda x: 0.0 if x else -float("inf"), ops.MAX_PLUS)
        case "MAX_PLUS":
            return Function("−x", lambda x: -x, ops.MIN_PLUS)
        case "MIN_PLUS" | "MAX_MIN":
            return Function("2x", lambda x: 2 * x)
        case "MAX_TIMES":
            return Function("x²", lambda x: x * x)
    return Function("x", lambda x: x)


def predicate(draw: Draw) -> Function:
    s, c = draw.semiring, draw.value()
    options = [
        Function(f"x ≠ {c!r}", lambda x: x != c),
        Function(f"x = {c!r}", lambda x: x == c),
        Function(f"x ≤ {c!r}", lambda x: s.less_equal(x, c)),
        Function(f"{c!r} ≤ x", lambda x: s.less_equal(c, x)),
    ]
    chosen: Function = draw.choose(options)
    return chosen


def outer_predicate(draw: Draw) -> Function:
    """A predicate that rejects 0, if the law assumes so."""
    q = predicate(draw)
    if REJECTS_ZERO not in draw.assumed:
        return q
    return Function(f"x ≠ 0 and {q.text}", lambda x: x != draw.semiring.zero and q(x))
