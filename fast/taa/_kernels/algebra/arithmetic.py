"""The operations of the built-in semirings on int64 and float64. Each reports overflow."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from taa._kernels.algebra.operation import Operation
from taa._kernels.compiler import kernel, step

Vector = NDArray[Any]

PLUS, TIMES, MINIMUM = int(Operation.PLUS), int(Operation.TIMES), int(Operation.MINIMUM)

# Numba tests a signed index for being negative on every access; an unsigned one is free.
unsigned: Any = np.uint64
signed: Any = np.int64


def _with_overflow_flag(instruction: str) -> Any:
    def declare(_context: Any, _x: Any, _y: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pair = getattr(builder, instruction)(*arguments)
            parts = [builder.extract_value(pair, 0), builder.extract_value(pair, 1)]
            return context.make_tuple(builder, signature.return_type, parts)

        return types.Tuple((types.int64, types.boolean))(types.int64, types.int64), emit

    return intrinsic(declare)


checked_plus = _with_overflow_flag("sadd_with_overflow")
checked_minus = _with_overflow_flag("ssub_with_overflow")
checked_times = _with_overflow_flag("smul_with_overflow")


def combine(operation: int, x: Any, y: Any) -> tuple[Any, bool]:
    """The result, and whether an integer wrapped. Floats show overflow by being infinite."""
    raise TypeError("Only kernels can call this.")


def _combine_integers(operation: Any, x: Any, y: Any) -> Any:
    if operation == PLUS:
        return checked_plus(x, y)
    if operation == TIMES:
        return checked_times(x, y)
    return (min(x, y) if operation == MINIMUM else max(x, y)), False


def _combine_floats(operation: Any, x: Any, y: Any) -> Any:
    if operation == PLUS:
        return x + y, False
    if operation == TIMES:
        return x * y, False
    if operation == MINIMUM:
        return (x if x < y else y), False
    return (x if x > y else y), False


def _choose_combine(operation: Any, x: Any, y: Any) -> Callable[..., Any]:
    return _combine_integers if isinstance(x, types.Integer) else _combine_floats


overload(combine, jit_options={"forceinline": True})(_choose_combine)


@step
def is_finite(x: Any) -> Any:
    return x - x == 0


@step
def combine_checked(operation: int, x: Any, y: Any) -> tuple[Any, bool]:
    """Like `combine`, but also reports finite floats whose result is not finite."""
    result, wrapped = combine(operation, x, y)
    return result + 0, wrapped or (not is_finite(result) and is_finite(x) and is_finite(y))


@kernel
def combine_vectors(operation: int, left: Vector, right: Vector, out: Vector) -> bool:
    overflowed = False
    for index in range(len(out)):
        out[index], failed = combine_checked(operation, left[index], right[index])
        overflowed |= failed
    return overflowed
