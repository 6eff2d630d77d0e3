"""The optimiser of `taa` as a backend: a call only extends a plan, and reading it runs the plan.

taa-conformance run conformance/backends/optimised_plans.py --ordered
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import taa

OPERATORS = (
    *("array", "zeros", "ones", "identity", "add", "hadamard", "matmul", "kronecker", "transpose"),
    *("tokenize", "extract", "reindex", "rename", "apply", "filter", "sort", "merge", "expand"),
    *("flatten", "unflatten", "left_shift", "union", "sum"),
)


class Planned:
    """An array or a key set. It is optimised and computed when something of it is first read."""

    def __init__(self, plan: taa.Plan) -> None:
        self.plan = plan

    @cached_property
    def value(self) -> Any:
        return self.plan.collect()


class PlannedKeys(Planned):
    def __iter__(self) -> Iterator[Any]:
        yield from self.value


class PlannedArray(Planned):
    @property
    def rows(self) -> PlannedKeys:
        return _axis(self, "rows")

    @property
    def columns(self) -> PlannedKeys:
        return _axis(self, "columns")

    @property
    def kept(self) -> PlannedKeys:
        return _axis(self, "kept")

    @property
    def semiring(self) -> Any:
        return self.value.semiring

    def __getitem__(self, cell: Any) -> Any:
        return self.value[cell]


def _axis(a: PlannedArray, name: str) -> PlannedKeys:
    """An array's key set as a plan. If the array is already computed, its keys are reused."""
    keys = PlannedKeys(getattr(a.plan, name))
    if "value" in vars(a):
        keys.value = getattr(a.value, name)
    return keys


def _unwrapped(given: Any) -> Any:
    """The plan or the function of `taa` behind an argument. Other arguments are unchanged."""
    if isinstance(given, Planned):
        return given.plan
    return given.function if isinstance(given, _Operator) else given


class _Operator:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def __call__(self, *arguments: Any, **options: Any) -> PlannedArray:
        named = {name: _unwrapped(given) for name, given in options.items()}
        result = self.function(*map(_unwrapped, arguments), **named)
        return PlannedArray(result if isinstance(result, taa.Plan) else result.lazy())


def __getattr__(name: str) -> Any:
    """Gives each operator wrapped so that it builds a plan, and any other name as `taa` has it."""
    found = getattr(taa, name)
    return _Operator(found) if name in OPERATORS else found
