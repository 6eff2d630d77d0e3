"""Partially ordered semirings (Definitions 2.1 and 2.2)."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Generic, TypeVar

from taa_reference._arguments import plain, require_callable
from taa_reference._display import html_table
from taa_reference._errors import InvalidArgument
from taa_reference._labels import label, printable

V = TypeVar("V")


def any_value(value: Any) -> Any:
    return value


@dataclass(frozen=True, kw_only=True, repr=False)
class Semiring(Generic[V]):
    """A partially ordered semiring (Definitions 2.1 and 2.2): (R, ⊕, ⊙, 0, 1, ≤).

    The order is part of the semiring (erratum order). `carrier` stands for the set R: it returns
    a value as R holds it, or raises. The axioms are taken on trust; `check_semiring` tests them.
    """

    name: str
    add: Callable[[V, V], V]
    multiply: Callable[[V, V], V]
    zero: V
    one: V
    less_equal: Callable[[Any, Any], bool] = operator.le
    carrier: Callable[[Any], V] = any_value

    def __post_init__(self) -> None:
        for function in (self.add, self.multiply, self.less_equal, self.carrier):
            require_callable(function)

    def __repr__(self) -> str:
        return printable(str(self.name))

    def _repr_html_(self) -> str:
        parts = [self.add, self.multiply, self.less_equal, self.zero, self.one]
        names = [label(getattr(part, "__name__", part)) for part in parts]
        rows = [list(row) for row in zip("⊕⊙≤01", names, strict=True)]
        return html_table("Semiring", [["", repr(self)], *rows])


def total(semiring: Semiring[V], values: Iterable[V]) -> V:
    """⊕ of any number of values. That of none is 0."""
    return reduce(semiring.add, values, semiring.zero)


def indicator(semiring: Semiring[V], truth: bool) -> V:
    """The paper's {0, 1} are the semiring's own (erratum indicator)."""
    return semiring.one if truth else semiring.zero


def element(semiring: Semiring[V], given: object) -> V:
    """A value from outside as an element of the semiring. A bool is an indicator."""
    value = plain(given)
    if isinstance(value, bool) and not isinstance(semiring.zero, bool):
        return indicator(semiring, value)
    return semiring.carrier(value)


def require_semiring(semiring: object) -> None:
    if not isinstance(semiring, Semiring):
        raise InvalidArgument(f"Expected a Semiring of taa_reference, found {semiring!r}.")
