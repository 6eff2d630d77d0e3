"""The small steps that weightings share."""

from collections.abc import Callable
from math import inf
from numbers import Real
from typing import Any

from taa import _operators as ops
from taa._analyses.weighting import require_counts
from taa._arrays import REAL, Array, sparse_cells
from taa._base.errors import InvalidArgument, InvalidValue, brief
from taa._keys import UNIT


def real(a: Array, function: Callable[[Any], float] = float) -> Array:
    if function is float and a.semiring == REAL:
        return a
    return ops.apply(a, function, semiring=REAL)


def total(a: Array) -> Any:
    return ops.sum(a, over="both")[UNIT, UNIT]


def scale_columns(a: Array, factors: Array) -> Array:
    """Each column times its cell of a one-row array."""
    return ops.expand(ops.hadamard, factors, a)


def scale_rows(a: Array, factors: Array) -> Array:
    """Each row times its cell of a one-column array."""
    return scale_columns(a.T, factors.T).T


def require_frequencies(m: Array, operator: str) -> None:
    require_counts(m, operator)
    if (sparse_cells(m).values < 0).any():
        raise InvalidValue(f"{operator} needs counts, and this array has a negative value.")


def require_number(name: str, value: Any, most: float = inf) -> None:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and 0 <= value <= most and value < inf):
        span = "0 or more" if most == inf else f"from 0 to {most}"
        raise InvalidArgument(f"{name} must be a number, {span}, not {brief(value)}.")
