"""Kernels for reading tables. None allocates: the caller brings every array."""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.tables import cells, vectors

__all__ = ["cells", "vectors"]

__getattr__ = load_on_first_use(__name__)
