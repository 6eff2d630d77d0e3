"""Carriers: how a semiring's values are checked, held in NumPy vectors and combined."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from taa._arrays.semirings import REAL, Semiring, values_differ
from taa._base.errors import InvalidValue, brief
from taa._keys.positions import Indices, Positions

Values = NDArray[Any]


class Carrier(ABC):
    """A semiring's operations on whole vectors of values, which are held as `dtype`."""

    dtype: np.dtype[Any]

    def __init__(self, semiring: Semiring) -> None:
        self.semiring = semiring
        self.zero, self.one = semiring.zero, semiring.one

    @abstractmethod
    def encode(self, values: Sequence[Any]) -> Values:
        """Python values as a vector. One that the semiring lacks is an error."""

    @abstractmethod
    def combine(self, role: str, left: Values, right: Values) -> Values:
        """The semiring's "add" or "multiply", element by element."""

    @abstractmethod
    def differ(self, left: Values, right: Values) -> NDArray[np.bool_]:
        """`left != right`, element by element. Either side may be a vector of one value."""

    @abstractmethod
    def distinct(self, values: Values) -> tuple[Values, Indices]:
        """The distinct values, and each value's index among them."""

    def encode_vector(self, values: Values) -> Values:
        """Like `encode`, for a NumPy vector of any type."""
        return self.encode(values.tolist())

    def decode(self, values: Values) -> list[Any]:
        """The vector as the Python values that users see."""
        decoded: list[Any] = values.tolist()
        return decoded

    def full(self, count: int, value: Any) -> Values:
        values = np.empty(count, dtype=self.dtype)
        values.fill(value)  # np.full would spread a tuple or a list over the cells
        return values

    def join(self, parts: Sequence[Values]) -> Values:
        """The vectors end to end, in this carrier's type."""
        return np.concatenate([part.astype(self.dtype, copy=False) for part in parts])

    def combine_one(self, role: str, left: Any, right: Any) -> Any:
        return self.combine(role, self.full(1, left), self.full(1, right)).item()

    def same(self, left: Any, right: Any) -> bool:
        return not self.differ(self.full(1, left), self.full(1, right))[0]

    def repeated_sum(self, values: Values, counts: Positions) -> Values:
        """For each value, the sum of `count` copies of it.

        Doubling makes even huge counts quick.
        """
        totals = self.full(len(values), self.zero)
        active = np.flatnonzero((counts > 0) & self.differ(values, self.full(1, self.zero)))
        values, counts = values[active], counts[active]
        while len(active):
            odd = counts % 2 == 1
            totals[active[odd]] = self.combine("add", totals[active[odd]], values[odd])
            more = counts > 1
            active, counts = active[more], counts[more] // 2
            values = self.combine("add", values[more], values[more])
        return totals

    def python_value(self, value: Any) -> Any:
        """Convert a NumPy scalar to Python's type, and a bool to the semiring's one or zero."""
        if isinstance(value, np.bool_ | np.number | np.str_) and value.dtype.kind != "m":
            value = value.item()
        if isinstance(value, bool) and not isinstance(self.zero, bool | np.bool_):
            return self.one if value else self.zero
        return value

    def refuse(self, value: Any, holds: str) -> NoReturn:
        """Raise the error for a value that the semiring lacks.

        `holds` describes those that it has.
        """
        advice = "Name the semiring that you mean, as in semiring=taa.REAL."
        if isinstance(value, float) and not math.isfinite(value):
            advice = "If a function gave this, remember that taa.apply calls it on zeros too."
        elif self.semiring is REAL:
            advice = "Convert it with float, or name another semiring."
        raise InvalidValue(f"{self.semiring.name} holds {holds}, not {brief(value)}.\n{advice}")


class Objects(Carrier):
    """The carrier of a user's semiring, whose values are any Python objects.

    A vector that holds only floats, or only integers, may be float64 or int64 instead.
    """

    dtype = np.dtype(object)

    def encode(self, values: Sequence[Any]) -> Values:
        return narrowed(
            np.fromiter(map(self.python_value, values), dtype=object, count=len(values))
        )

    def combine(self, role: str, left: Values, right: Values) -> Values:
        return _pairwise(getattr(self.semiring, role), left, right)

    def differ(self, left: Values, right: Values) -> NDArray[np.bool_]:
        if left.dtype == object and len(left) == 1:
            left, right = right, left
        if left.dtype != object and len(right) == 1 and narrowed(right).dtype == left.dtype:
            return np.asarray(left != narrowed(right))
        return _pairwise(values_differ, left, right).astype(np.bool_)

    def sum_runs(self, values: Values, starts: Indices) -> Values:
        """The sum of each run of values, given where the runs start. No run may be empty."""
        add = np.frompyfunc(self.semiring.add, 2, 1)
        return add.reduceat(values.astype(object), starts) if len(starts) else values[:0]

    def distinct(self, values: Values) -> tuple[Values, Indices]:
        if values.dtype != object:
            # Values are compared by their bits, since a function can tell -0.0 from 0.0.
            words, indices = np.unique(values.view(np.int64), return_inverse=True)
            return words.view(values.dtype), indices
        numbers: dict[Any, int] = {}
        firsts: list[int] = []
        indices = np.empty(len(values), dtype=np.int64)
        for index, value in enumerate(values):
            indices[index] = number = numbers.setdefault(_fingerprint(value), len(firsts))
            if number == len(firsts):
                firsts.append(index)
        return values[firsts], indices


class Rationals(Objects):
    def encode(self, values: Sequence[Any]) -> Values:
        return np.fromiter(map(self._admit, values), dtype=object, count=len(values))

    def _admit(self, value: Any) -> Fraction:
        value = self.python_value(value)
        if not isinstance(value, int | Fraction):
            self.refuse(value, "fractions and integers")
        return Fraction(value)


def narrowed(values: Values) -> Values:
    """The vector as float64 or int64 if that changes no value and no value's type."""
    if values.dtype != object:
        return values
    types = set(map(type, values))
    if types == {float}:
        return values.astype(np.float64)
    if types == {int} and values.min() >= -(2**63) and values.max() < 2**63:
        return values.astype(np.int64)
    return values


def _pairwise(function: Callable[[Any, Any], Any], left: Values, right: Values) -> Values:
    left, right = np.broadcast_arrays(left.astype(object), right.astype(object))
    return np.fromiter(map(function, left, right), dtype=object, count=len(left))


def _fingerprint(value: Any) -> Any:
    """A dictionary key that is equal only for values that no pure function can tell apart.

    So 1, 1.0 and True get different keys.
    """
    if type(value) in (tuple, list):
        return type(value), *map(_fingerprint, value)
    if type(value) in (set, frozenset):
        return type(value), frozenset(map(_fingerprint, value))
    if type(value) is dict:
        return dict, *map(_fingerprint, value.items())
    if isinstance(value, float | complex | Decimal):
        return type(value), repr(value)  # 0.0 equals -0.0, and 1.0 equals 1.00
    try:
        hash(value)
    except TypeError:
        return id(value)
    return type(value), value
