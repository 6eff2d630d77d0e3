"""Kernels for compressed sparse rows: `starts` (int64), `indices` (uint32) and `values`.

A kernel that writes rows takes a range of them and a place in a shared buffer, writes each row's
length, and returns where it stopped, or -1 on overflow. So threads never touch the same memory.
"""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.algebra import (
        arithmetic,
        bounding,
        elementwise,
        numbering,
        product,
        rearrange,
        sums,
        top_product,
        traced,
        union,
    )

__all__ = [
    "arithmetic",
    "bounding",
    "elementwise",
    "numbering",
    "product",
    "rearrange",
    "sums",
    "top_product",
    "traced",
    "union",
]
__getattr__ = load_on_first_use(__name__)
