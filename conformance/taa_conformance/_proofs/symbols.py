"""Symbolic numbers and truth values, so that a semiring's own Python functions build Z3 terms.

Where the code branches on one, as `max` does, each outcome is tried in a separate run, and the
condition for it is recorded.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Any

import z3

from taa_reference.laws._draw import Choose


@dataclass
class ExecutionPath:
    """One way through the code, and the conditions under which it is taken."""

    choose: Choose
    conditions: list[Any] = field(default_factory=list)

    def decide(self, condition: Any) -> bool:
        outcome: bool = self.choose([True, False])
        self.conditions.append(condition if outcome else z3.Not(condition))
        return outcome


def term(value: Any) -> Any:
    """The Z3 term for a symbol or a Python number."""
    if isinstance(value, Number | Truth):
        return value.term
    return value if isinstance(value, int) else z3.RealVal(Fraction(value))


def is_infinite(value: Any) -> bool:
    return isinstance(value, float) and abs(value) == inf


@dataclass(eq=False)
class Number:
    """An unknown finite number."""

    term: Any
    path: ExecutionPath

    def __add__(self, other: Any) -> Any:
        return other if is_infinite(other) else Number(self.term + term(other), self.path)

    def __mul__(self, other: Any) -> "Number":
        return Number(self.term * term(other), self.path)

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> "Number":
        return Number(z3.Abs(self.term), self.path)

    def compared(self, relation: Callable[[Any, Any], Any], other: Any) -> bool:
        if is_infinite(other):  # Every finite number compares with an infinity as 0 does.
            return bool(relation(0, other))
        return self.path.decide(relation(self.term, term(other)))

    def __eq__(self, other: object) -> bool:
        return self.compared(operator.eq, other)

    def __le__(self, other: Any) -> bool:
        return self.compared(operator.le, other)

    def __lt__(self, other: Any) -> bool:
        return self.compared(operator.lt, other)

    def __ge__(self, other: Any) -> bool:
        return self.compared(operator.ge, other)

    def __gt__(self, other: Any) -> bool:
        return self.compared(operator.gt, other)


@dataclass(eq=False)
class Truth:
    """An unknown bool."""

    term: Any
    path: ExecutionPath

    def __or__(self, other: Any) -> "Truth":
        return Truth(z3.Or(self.term, term(other)), self.path)

    def __and__(self, other: Any) -> "Truth":
        return Truth(z3.And(self.term, term(other)), self.path)

    __ror__, __rand__ = __or__, __and__

    def __eq__(self, other: object) -> bool:
        return self.path.decide(self.term == term(other))

    def __le__(self, other: Any) -> bool:
        return self.path.decide(z3.Implies(self.term, term(other)))

    def __ge__(self, other: Any) -> bool:
        return self.path.decide(z3.Implies(term(other), self.term))
