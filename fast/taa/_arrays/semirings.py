"""Ordered semirings (Definitions 2.1 and 2.2), and the built-in ones."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, fields
from fractions import Fraction
from math import inf
from typing import Any, SupportsIndex

import numpy as np

from taa._base.errors import InvalidArgument, brief
from taa._base.grids import html_grid
from taa._base.labels import escaped, label


def values_differ(left: Any, right: Any) -> bool:
    """`!=` for a semiring's values, which may be NumPy arrays."""
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        return not np.array_equal(left, right)
    return not (left is right or left == right)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Semiring:
    """A set of values with an addition, a multiplication, their identities and an order.

    The functions must be pure and obey the axioms: sparse storage relies on them.
    `taa_reference.check_semiring` tests that on sample values.
    """

    name: str
    add: Callable[[Any, Any], Any]
    multiply: Callable[[Any, Any], Any]
    zero: Any
    one: Any
    less_equal: Callable[[Any, Any], Any] = operator.le

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InvalidArgument(f"A semiring's name is a string, not {brief(self.name)}.")
        for role in ("add", "multiply", "less_equal"):
            if not callable(function := getattr(self, role)):
                raise InvalidArgument(f"A semiring's {role} is a function, not {brief(function)}.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Semiring):
            return NotImplemented
        names = (field.name for field in fields(Semiring))
        return self is other or (
            self.name == other.name
            and not any(values_differ(getattr(self, name), getattr(other, name)) for name in names)
        )

    def __hash__(self) -> int:
        return hash(self.name)  # the zero and the one need not be hashable

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """A built-in one is pickled by its name, so that it stays the same object."""
        return self.name if BUILT_IN.get(self.name) is self else super().__reduce_ex__(protocol)

    def __repr__(self) -> str:
        return self.name if self in BUILT_IN.values() else f"Semiring(name={self.name!r})"

    def _repr_html_(self) -> str:
        functions = {"⊕": self.add, "⊙": self.multiply, "≤": self.less_equal}
        rows = [[sign, label(getattr(f, "__name__", f))] for sign, f in functions.items()]
        rows += [["0", label(self.zero)], ["1", label(self.one)]]
        return html_grid("Semiring", [["", escaped(self.name)], *rows], [])


_plus, _times = operator.add, operator.mul

BOOLEAN = Semiring(name="BOOLEAN", add=operator.or_, multiply=operator.and_, zero=False, one=True)
NATURAL = Semiring(name="NATURAL", add=_plus, multiply=_times, zero=0, one=1)
INTEGER = Semiring(name="INTEGER", add=_plus, multiply=_times, zero=0, one=1)
RATIONAL = Semiring(name="RATIONAL", add=_plus, multiply=_times, zero=Fraction(0), one=Fraction(1))
REAL = Semiring(name="REAL", add=_plus, multiply=_times, zero=0.0, one=1.0)
MAX_PLUS = Semiring(name="MAX_PLUS", add=max, multiply=_plus, zero=-inf, one=0.0)
MIN_PLUS = Semiring(name="MIN_PLUS", add=min, multiply=_plus, zero=inf, one=0.0)
MAX_MIN = Semiring(name="MAX_MIN", add=max, multiply=min, zero=-inf, one=inf)
MAX_TIMES = Semiring(name="MAX_TIMES", add=max, multiply=_times, zero=0.0, one=1.0)

BUILT_IN = {
    semiring.name: semiring
    for semiring in (
        *(BOOLEAN, NATURAL, INTEGER, RATIONAL, REAL),
        *(MAX_PLUS, MIN_PLUS, MAX_MIN, MAX_TIMES),
    )
}
