"""Kernels for positional queries. None allocates: the caller brings every array."""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.queries import postings

__all__ = ["postings"]

__getattr__ = load_on_first_use(__name__)
