"""Counting the bits of a 64-bit word, which kernels of several families do."""

from typing import Any

from numba import types
from numba.extending import intrinsic


def _count_ones(_typing: Any, _word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


count_ones = intrinsic(_count_ones)
