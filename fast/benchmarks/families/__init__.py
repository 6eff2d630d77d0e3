"""The cases, one module to a family. Each module has a list `CASES`, and is found by itself."""

import pkgutil
from importlib import import_module

from benchmarks.case import Case

# The order of the page. Any other family follows these.
_FIRST = ["text", "scaling"]


def all_cases() -> dict[str, Case]:
    """Every case, by its full name: `family/name`."""
    found = [module.name for module in pkgutil.iter_modules(__path__)]
    return {
        f"{family}/{case.name}": case
        for family in dict.fromkeys([*_FIRST, *found])
        for case in import_module(f"{__name__}.{family}").CASES
    }
