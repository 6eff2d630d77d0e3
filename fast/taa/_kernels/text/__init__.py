"""Kernels for tokens, n-grams and names. None allocates: the caller brings every array."""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.text import chunks, grams, phrases, rows, strings

__all__ = ["chunks", "grams", "phrases", "rows", "strings"]

__getattr__ = load_on_first_use(__name__)
