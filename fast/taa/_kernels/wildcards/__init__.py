"""The kernel that finds phrases with wildcards. It allocates nothing."""

from typing import TYPE_CHECKING

from taa._kernels import load_on_first_use

if TYPE_CHECKING:
    from taa._kernels.wildcards import walk

__all__ = ["walk"]

__getattr__ = load_on_first_use(__name__)
