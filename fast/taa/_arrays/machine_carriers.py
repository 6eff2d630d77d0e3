"""The carriers of the built-in semirings over int64 and float64, and `carrier_of`."""

from collections.abc import Sequence
from math import inf
from sys import float_info
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._arrays import semirings
from taa._arrays.carriers import Carrier, Objects, Rationals, Values
from taa._arrays.semirings import Semiring
from taa._base.errors import InvalidArgument, Overflow, brief
from taa._kernels import algebra
from taa._kernels.algebra.operation import Operation
from taa._keys.positions import Indices, distinct


class Machine(Carrier):
    """A carrier of machine numbers within some `bounds`, which compiled kernels combine."""

    # The NumPy kinds of vector that can be converted whole, without checking each value's type.
    _exact_kinds: str

    def __init__(
        self, semiring: Semiring, add: Operation, multiply: Operation, holds: str, bounds: Any
    ) -> None:
        super().__init__(semiring)
        self.operations = {"add": int(add), "multiply": int(multiply)}
        self.zero, self.one = np.array([semiring.zero, semiring.one], dtype=self.dtype).tolist()
        self._holds = holds
        self._least, self._most = bounds

    def check(self, values: Values) -> Values:
        """Return a vector of this carrier's type, or raise an error if a value is out of bounds."""
        if len(values) and not self._least <= values.min() <= values.max() <= self._most:
            outside = ~((values >= self._least) & (values <= self._most))
            self.refuse(values[outside][0].item(), self._holds)
        return values

    def encode_vector(self, values: Values) -> Values:
        if values.dtype.kind in self._exact_kinds and np.can_cast(values.dtype, self.dtype):
            return self.check(values.astype(self.dtype, copy=False))
        if values.dtype == object:
            return super().encode_vector(values)
        table, indices = np.unique(values, return_inverse=True)
        return self.encode(table.tolist())[indices]

    def combine(self, role: str, left: Values, right: Values) -> Values:
        left, right = (np.ascontiguousarray(side, dtype=self.dtype) for side in (left, right))
        out = np.empty(len(left), dtype=self.dtype)
        if len(out) and algebra.arithmetic.combine_vectors(self.operations[role], left, right, out):
            raise self.overflow("A result")
        return out

    def checked_totals(self, totals: Values, wrapped: bool) -> Values:
        """Return a kernel's totals, or raise an error if one overflowed.

        The kernel reports `wrapped` for integers. A float total that overflows stays infinite or
        becomes NaN.
        """
        if wrapped or (self.semiring is semirings.REAL and not np.isfinite(totals).all()):
            raise self.overflow("A sum")
        return totals

    def differ(self, left: Values, right: Values) -> NDArray[np.bool_]:
        return np.asarray(left != right)

    def distinct(self, values: Values) -> tuple[Values, Indices]:
        return np.unique(values, return_inverse=True)

    def overflow(self, what: str) -> Overflow:
        return Overflow(
            f"{what} does not fit the {self.dtype.name} in which {self.semiring.name} is held.\n"
            "RATIONAL is exact at any size: convert with taa.apply(a, Fraction, "
            "semiring=taa.RATIONAL)."
        )


class Integers(Machine):
    dtype = np.dtype(np.int64)
    _exact_kinds = "biu"

    def encode(self, values: Sequence[Any]) -> Values:
        if set(map(type, values)) - {int}:
            values = [self.python_value(value) for value in values]
            for value in values:
                if not isinstance(value, int):
                    self.refuse(value, self._holds)
        try:
            return self.check(np.array(values, dtype=np.int64))
        except OverflowError:
            if self._least == 0 and min(values) < 0:
                self.refuse(min(values), self._holds)
            raise self.overflow(brief(max(values, key=abs))) from None

    def distinct(self, values: Values) -> tuple[Values, Indices]:
        if len(values) and values.min() >= 0 and (most := int(values.max())) < len(values):
            # Small counts index a table, so no sort is needed.
            table, indices = distinct(values, most + 1)
            return table.astype(np.int64, copy=False), indices
        return super().distinct(values)


class Booleans(Integers):
    """Held as 0 and 1, so that they share the integers' kernels."""

    _exact_kinds = "b"

    def encode(self, values: Sequence[Any]) -> Values:
        for value in values:
            if not isinstance(value, bool | np.bool_):
                self.refuse(value, self._holds)
        return np.array(values, dtype=np.int64)

    def decode(self, values: Values) -> list[Any]:
        return super().decode(values.astype(np.bool_))


class Floats(Machine):
    dtype = np.dtype(np.float64)
    _exact_kinds = "f"

    def encode(self, values: Sequence[Any]) -> Values:
        if set(map(type, values)) - {float}:
            values = [self._admit(self.python_value(value)) for value in values]
        return self.check(np.array(values, dtype=np.float64))

    def check(self, values: Values) -> Values:
        return super().check(values) + 0.0  # turns -0.0 into 0.0

    def _admit(self, value: Any) -> float:
        if isinstance(value, float):
            return value
        if not isinstance(value, int) or value < self._least == 0:
            self.refuse(value, self._holds)
        rounds = self.semiring is semirings.REAL
        if abs(value) > float_info.max or not (rounds or float(value) == value):
            raise self.overflow(brief(value))
        return float(value)


def _built_in_carriers() -> dict[Semiring, Carrier]:
    plus, times, least, most = Operation
    top, s = float_info.max, semirings
    carriers = [
        Booleans(s.BOOLEAN, most, least, "True and False", (0, 1)),
        Integers(s.NATURAL, plus, times, "integers from 0", (0, 2**63 - 1)),
        Integers(s.INTEGER, plus, times, "integers", (-(2**63), 2**63 - 1)),
        Rationals(s.RATIONAL),
        Floats(s.REAL, plus, times, "finite floats and integers", (-top, top)),
        Floats(s.MAX_PLUS, most, plus, "finite floats, integers and -inf", (-inf, top)),
        Floats(s.MIN_PLUS, least, plus, "finite floats, integers and inf", (-top, inf)),
        Floats(s.MAX_MIN, most, least, "floats, integers and both infinities", (-inf, inf)),
        Floats(s.MAX_TIMES, most, times, "finite floats and integers from 0", (0, top)),
    ]
    return {carrier.semiring: carrier for carrier in carriers}


_BUILT_IN = _built_in_carriers()


def carrier_of(semiring: Semiring) -> Carrier:
    if not isinstance(semiring, Semiring):
        raise InvalidArgument(f"Expected a semiring, such as taa.REAL, not {brief(semiring)}.")
    return _BUILT_IN.get(semiring) or Objects(semiring)
