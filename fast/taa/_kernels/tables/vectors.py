"""Work on 64 bytes at once. LLVM turns it into whichever vector instructions the processor has.

A set of positions among those bytes is a 64-bit word, whose lowest bit stands for the first byte.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from taa._kernels.compiler import step

Bytes = NDArray[np.uint8]

WIDTH = 64

_VECTOR = ir.VectorType(ir.IntType(8), WIDTH)


def _pointer(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), _VECTOR.as_pointer())


def _compare(_typing: Any, data: Any, _at: Any, _byte: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        array, at, byte = arguments
        found = builder.load(_pointer(context, builder, data, array, at), align=1)
        first = builder.insert_element(_VECTOR(None), byte, cgutils.int32_t(0))
        zeros = ir.VectorType(cgutils.int32_t, WIDTH)(None)
        wanted = builder.shuffle_vector(first, first, zeros)
        return builder.bitcast(builder.icmp_unsigned("==", found, wanted), ir.IntType(WIDTH))

    return types.uint64(data, types.int64, types.uint8), generate


def _move(_typing: Any, source: Any, _at: Any, target: Any, _to: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        found = builder.load(_pointer(context, builder, source, *arguments[:2]), align=1)
        builder.store(found, _pointer(context, builder, target, *arguments[2:]), align=1)
        return context.get_dummy_value()

    return types.void(source, types.int64, target, types.int64), generate


compare = intrinsic(_compare)
move = intrinsic(_move)


@step
def positions_of(data: Bytes, start: int, byte: int) -> np.uint64:
    """Where a byte occurs among the 64 from `start` on, or among as many as there are."""
    if start + WIDTH <= len(data):
        return np.uint64(compare(data, start, byte))
    found = np.uint64(0)
    for at in range(start, len(data)):
        found |= np.uint64(data[at] == byte) << np.uint64(at - start)
    return found


@step
def copy(source: Bytes, start: int, target: Bytes, to: int) -> None:
    """Copy the 64 bytes from `start` on, or as many as there are."""
    if start + WIDTH <= len(source):
        _ = target[to + WIDTH - 1]  # This costs nothing, and lets bounds checks cover the store.
        move(source, start, target, to)
    else:
        for at in range(start, len(source)):
            target[to + at - start] = source[at]


@step
def before_first(positions: np.uint64) -> np.uint64:
    """The positions before the first of these. If there is none, all 64."""
    return ~positions & (positions - np.uint64(1))
