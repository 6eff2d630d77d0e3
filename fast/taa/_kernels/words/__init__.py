"""Kernels that only some tokenizers need. None allocates: the caller brings every array."""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.words import compounds, patterns, snowball

__all__ = ["compounds", "patterns", "snowball"]

__getattr__ = load_on_first_use(__name__)
