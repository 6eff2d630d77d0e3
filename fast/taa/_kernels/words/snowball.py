"""Calls Snowball's C library on many words, without the GIL.

The library's functions come as addresses, so the compiled loop holds none and can be cached.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from taa._kernels.compiler import kernel

_POINTER, _INT = cgutils.voidptr_t, cgutils.int32_t


def _call(builder: Any, address: Any, result: Any, *arguments: Any) -> Any:
    shape = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(builder.inttoptr(address, shape.as_pointer()), arguments)


def _stem_word(_typing: Any, _function: Any, _stemmer: Any, _word: Any, _length: Any) -> Any:
    """`const sb_symbol *sb_stemmer_stem(struct sb_stemmer *, const sb_symbol *, int)`"""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        function, stemmer, word, length = arguments
        pointers = builder.inttoptr(stemmer, _POINTER), builder.inttoptr(word, _POINTER)
        stem = _call(builder, function, _POINTER, *pointers, builder.trunc(length, _INT))
        return builder.ptrtoint(stem, function.type)

    return types.int64(types.int64, types.int64, types.int64, types.int64), generate


def _stem_length(_typing: Any, _function: Any, _stemmer: Any) -> Any:
    """`int sb_stemmer_length(struct sb_stemmer *)`"""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _call(builder, arguments[0], _INT, builder.inttoptr(arguments[1], _POINTER))

    return types.int32(types.int64, types.int64), generate


def _byte_at(_typing: Any, _address: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.load(builder.inttoptr(arguments[0], _POINTER))

    return types.uint8(types.int64), generate


stem_word = intrinsic(_stem_word)
stem_length = intrinsic(_stem_length)
byte_at = intrinsic(_byte_at)


@kernel
def stem_words(
    functions: tuple[int, int],
    stemmer: int,
    data: NDArray[np.uint8],
    offsets: NDArray[np.int64],
    stems: NDArray[np.uint8],
    lengths: NDArray[np.int64],
) -> int:
    """Write the stems end to end, and their lengths. A word with an empty stem stays as it is.

    Return the number of bytes written, or -1 if `stems` is too short or the library has no memory.
    """
    written = 0
    for number in range(len(lengths)):
        word = np.int64(data.ctypes.data) + offsets[number]
        word_length = offsets[number + 1] - offsets[number]
        stem = stem_word(functions[0], stemmer, word, word_length)
        if stem == 0:
            return -1
        length = int(np.int64(stem_length(functions[1], stemmer)))
        if length == 0:
            stem, length = word, word_length
        if written + length > len(stems):
            return -1
        for at in range(length):
            stems[np.uint64(written + at)] = byte_at(stem + at)
        lengths[number] = length
        written += length
    return written
