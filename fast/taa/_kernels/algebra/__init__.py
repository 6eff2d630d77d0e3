"""Kernels for compressed sparse rows: `starts` (int64), `indices` (uint32) and `values`.

A kernel that writes rows takes a range of them and a place in a shared buffer, writes each row's
length, and returns where it stopped, or -1 on overflow. So threads never touch the same memory.
"""

from enum import IntEnum
from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.algebra import (
        arithmetic,
        elementwise,
        numbering,
        product,
        rearrange,
        sums,
        traced,
        union,
    )

__all__ = [
    "Operation",
    "arithmetic",
    "elementwise",
    "numbering",
    "product",
    "rearrange",
    "sums",
    "traced",
    "union",
]
__getattr__ = load_on_first_use(__name__)


class Operation(IntEnum):
    PLUS = 0
    TIMES = 1
    MINIMUM = 2
    MAXIMUM = 3
