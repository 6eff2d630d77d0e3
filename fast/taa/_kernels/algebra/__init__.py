"""Kernels for compressed sparse rows: `starts` (int64), `indices` (uint32) and `values`.

A kernel that writes rows takes a range of them, `first` to `last`, and an offset `at` in a shared
buffer. It writes their cells and lengths, and returns the offset at which it stopped, or -1 on
arithmetic overflow. Each thread has its own rows and its own part of the buffer.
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
