"""The small steps that analyses share. Each works on arrays and on plans."""

from collections.abc import Callable
from functools import partial
from math import inf
from numbers import Real
from typing import Any

import numpy as np

from taa import _operators as ops
from taa._arrays import (
    BOOLEAN,
    INTEGER,
    NATURAL,
    RATIONAL,
    REAL,
    Array,
    require_array,
    sparse_cells,
)
from taa._arrays.bodies import Stored, normal_form
from taa._base.errors import InvalidArgument, InvalidValue, SemiringMismatch, brief
from taa._base.notes import note
from taa._keys import UNIT
from taa._keys.positions import every
from taa._primitives.batches import Kind
from taa._primitives.declaration import (
    LINEAR,
    dropped,
    primitive,
    same_axes,
    same_batches,
    semiring_of,
)

_ARITHMETIC = BOOLEAN, NATURAL, INTEGER, RATIONAL, REAL


def positive(value: Any) -> bool:
    return bool(value > 0)


def _at_least(least: float, value: Any) -> bool:
    return bool(value >= least)


def reaching(a: Array, least: float) -> Array:
    """The cells that are at least `least`.

    A plan can tell that two partials are equal, but not two lambdas, so equal steps run only once.
    """
    return ops.filter(a, partial(_at_least, least))


def real(a: Array) -> Array:
    return a if semiring_of(a) == REAL else ops.apply(a, float, semiring=REAL)


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=REAL, metadata=same_axes, on_batches=same_batches)
def apply_to_nonzero(a: Array, function: Callable[..., float], *parameters: Any) -> Array:
    """`function(value, *parameters)` of each cell that is not zero, in REAL.

    Unlike the variables of a closure, the parameters may be plans, such as one of a total.
    """
    return ops.apply(a, lambda x: function(x, *parameters) if x else 0.0, semiring=REAL)


def total(a: Array) -> Any:
    """The sum of all cells, as a plain value."""
    return only_value(ops.sum(a, over="both"))


@primitive(Kind.ARRAY, Kind.OTHER, metadata=dropped)
def only_value(a: Array) -> Any:
    return a[UNIT, UNIT]


def scale_columns(a: Array, factors: Array) -> Array:
    """Each column times its cell of a one-row array."""
    return ops.expand(ops.hadamard, factors, a)


def scale_rows(a: Array, factors: Array) -> Array:
    """Each row times its cell of a one-column array."""
    if _is_sparse(a) and isinstance(factors, Array) and factors.rows._same(a.rows):
        # The same values as below, without the two transposes.
        carrier, cells = a._body.carrier, sparse_cells(a)
        by_row = factors._body.block(cells.rows, every(1))[:, 0]
        values = carrier.combine("multiply", by_row.repeat(np.diff(cells.starts)), cells.values)
        return Array(a.rows, a.columns, normal_form(carrier, cells.holding(values), carrier.zero))
    return scale_columns(a.T, factors.T).T


def _is_sparse(a: Array) -> bool:
    """Whether this is a computed array, not a plan, whose unstored cells are all zero."""
    return isinstance(a, Array) and isinstance(a._body, Stored) and a._body.is_sparse


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, on_batches=same_batches)
def checked(a: Array, check: Callable[[Array, Any], None], argument: Any) -> Array:
    """The array itself, after a call of `check(a, argument)`, which may raise an error or warn."""
    check(a, argument)
    return a


def warn(_: object, message: str | None) -> None:
    if message:
        note(message)


def as_counts(m: Array, operator: str) -> Array:
    """The operand, checked to hold numbers. A plan gets a step only if its semiring is in doubt."""
    return m if semiring_of(m) in _ARITHMETIC else checked(m, require_counts, operator)


def as_frequencies(m: Array, operator: str) -> Array:
    """Like `as_counts`, but it also refuses negative values."""
    return m if semiring_of(m) in (BOOLEAN, NATURAL) else checked(m, _require_frequencies, operator)


def require_counts(m: Array, operator: str) -> None:
    require_array(m, operator)
    if m.semiring.name not in [semiring.name for semiring in _ARITHMETIC]:
        raise SemiringMismatch(
            f"{operator} needs counts or weights, not values of {m.semiring.name}.\n"
            "Convert them with taa.apply(m, function, semiring=taa.REAL)."
        )


def _require_frequencies(m: Array, operator: str) -> None:
    require_counts(m, operator)
    if (sparse_cells(m).values < 0).any():
        raise InvalidValue(f"{operator} needs counts, and this array has a negative value.")


def require_number(name: str, value: Any, most: float = inf, *, least: float = 0) -> None:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and least <= value <= most and value < inf):
        span = f"{least} or more" if most == inf else f"from {least} to {most}"
        raise InvalidArgument(f"{name} must be a number, {span}, not {brief(value)}.")
