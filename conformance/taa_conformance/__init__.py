"""The conformance suite: it compares any backend of the algebra with `taa_reference`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from taa_conformance._backends.backend import Unsupported
    from taa_conformance._cases.case import Case
    from taa_conformance._cases.grid import Grid
    from taa_conformance._cases.operators import OPERATORS
    from taa_conformance._cases.semirings import SEMIRINGS
    from taa_conformance._checks import assert_agrees, assert_conforms, assert_same, build
    from taa_conformance._draws.strategies import calls, examples, grids, programs, texts
    from taa_conformance._kit.adapters import ByLabel, ByPosition

__all__ = [
    "OPERATORS",
    "SEMIRINGS",
    "ByLabel",
    "ByPosition",
    "Case",
    "Grid",
    "Unsupported",
    "assert_agrees",
    "assert_conforms",
    "assert_same",
    "build",
    "calls",
    "examples",
    "grids",
    "programs",
    "texts",
]

# The modules that define the public names, in the order in which they are searched.
_HOMES = (
    "_cases.operators",
    "_cases.semirings",
    "_cases.case",
    "_backends.backend",
    "_kit.adapters",
    "_checks",
    "_draws.strategies",
)


def __getattr__(name: str) -> Any:
    # Names load on first use, so that a worker restarts quickly after its backend has died.
    from importlib import import_module

    for home in _HOMES if name in __all__ else ():
        if hasattr(module := import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
