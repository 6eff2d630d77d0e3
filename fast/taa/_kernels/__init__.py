"""Compiled loops over flat arrays. They know nothing of keys, semiring objects or files.

Importing Numba is slow, so each family loads its modules on first use:
`from taa._kernels import algebra`, then `algebra.product.multiply(...)` inside a function.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

# Called with no arguments whenever a kernel misses the cache, so that a command can say so.
compile_listeners: list[Callable[[], None]] = []


def load_on_first_use(family: str) -> Callable[[str], ModuleType]:
    """A module-level `__getattr__` that imports the family's submodules."""

    def load(name: str) -> ModuleType:
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"{family}.{name}")

    return load
