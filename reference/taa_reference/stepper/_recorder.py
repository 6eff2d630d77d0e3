"""Watching a figure run: its own steps, and the operator calls behind each."""

from dataclasses import dataclass
from inspect import isfunction
from typing import Any

import taa_reference
from taa_reference.figures import Trace


@dataclass(frozen=True)
class Call:
    arguments: tuple[Any, ...]
    options: dict[str, Any]
    result: Any


Calls = dict[str, Call]
"""The last call of each operator during one step."""


class Recorder:
    """Stands for `ops`, with `step` as the observer. `calls[n]` goes with `trace.steps[n]`."""

    def __init__(self) -> None:
        self.trace = Trace()
        self.calls: list[Calls] = [{}]

    def step(self, number: str, formula: str, value: Any) -> Any:
        self.calls.append({})
        return self.trace(number, formula, value)

    def __getattr__(self, name: str) -> Any:
        found = getattr(taa_reference, name)

        def recorded(*arguments: Any, **options: Any) -> Any:
            call = self.calls[-1][name] = Call(arguments, options, found(*arguments, **options))
            return call.result

        return recorded if isfunction(found) else found
