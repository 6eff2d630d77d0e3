"""Operations on 64-bit words, some as LLVM intrinsics. They assume a little-endian machine."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from taa._kernels.compiler import step

Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Ids = NDArray[np.int32]
Offsets = NDArray[np.int64]
Words = NDArray[np.uint64]

_WORD = ir.IntType(64)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _load(_typing: Any, data: Any, _at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(builder.bitcast(address, _WORD.as_pointer()), align=1)

    return types.uint64(data, types.int64), generate


def _prefetch(_typing: Any, array: Any, _at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        flag = cgutils.int32_t
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        for_reading, keep_close, as_data = flag(0), flag(3), flag(1)
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(hint, [pointer, for_reading, keep_close, as_data])
        return context.get_dummy_value()

    return types.void(array, types.int64), generate


def _swap_bytes(_typing: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bswap(arguments[0])

    return types.uint64(types.uint64), generate


def _trailing_zeros(_typing: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.int64(types.uint64), generate


load = intrinsic(_load)
prefetch = intrinsic(_prefetch)
swap_bytes = intrinsic(_swap_bytes)
trailing_zeros = intrinsic(_trailing_zeros)


@step
def word_at(data: Bytes, at: int, length: int) -> np.uint64:
    """The first eight of `length` ≥ 1 bytes, filled with zeros. `data` must be padded."""
    _ = data[at + 7]  # costs nothing, except that Numba's bounds checks then cover the load
    unused = np.uint64(64 - 8 * min(length, 8))
    return np.uint64(load(data, at) << unused >> unused)


@step
def mix(word: np.uint64) -> np.uint64:
    """A one-to-one hash in which every bit depends on every other."""
    word = (word ^ word >> np.uint64(32)) * np.uint64(0xD6E8FEB86659FD93)
    word = (word ^ word >> np.uint64(32)) * np.uint64(0xD6E8FEB86659FD93)
    return word ^ word >> np.uint64(32)
