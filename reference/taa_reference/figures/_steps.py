"""A figure passes each of its steps through a function, so that a reader can watch."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Observer: TypeAlias = Callable[[str, str, Any], Any]


def unobserved(number: str, formula: str, value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Step:
    """One step of a figure: its number in the paper, its formula, and the value it gave."""

    number: str
    formula: str
    value: Any


@dataclass
class Trace:
    """Give one to a figure as `step=`. Afterwards `steps` lists all that the figure did."""

    steps: list[Step] = field(default_factory=list)

    def __call__(self, number: str, formula: str, value: Any) -> Any:
        self.steps.append(Step(number, formula, value))
        return value
