"""Recording the calls that a law or a figure makes in Python, as a case for any backend."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import taa_reference
from taa_conformance._backends.reading import read
from taa_conformance._cases.case import Axis, Case, KeyMap, Keys, Result, Step
from taa_conformance._cases.functions import Function
from taa_conformance._cases.operators import OPERATORS


class Recorder:
    """A stand-in for a backend: it answers as the reference does, and records each call as a step.

    An array that no recorded call made, such as one from `array`, is written out where it is used.
    """

    def __init__(self) -> None:
        self._steps: list[Step] = []
        self._results: list[Any] = []
        for operator in OPERATORS:
            if operator != "array":
                setattr(self, operator, partial(self._call, operator))

    def __getattr__(self, name: str) -> Any:
        return getattr(taa_reference, name)

    def case(self) -> Case:
        return Case(tuple(self._steps))

    def _call(self, operator: str, /, *positional: Any, **options: Any) -> Any:
        function = getattr(taa_reference, operator)
        given = inspect.signature(function).bind(*positional, **options).arguments
        given = {name: value for name, value in given.items() if value is not None}
        if operator == "expand":
            name = next(
                (n for n in ("add", "hadamard") if given["operator"] is getattr(self, n)), ""
            )
            if not name:
                return function(**given)
            given["operator"] = getattr(taa_reference, name)
        for axis in {"rows", "columns"} & given.keys() if operator != "rename" else ():
            if not isinstance(given[axis], taa_reference.KeySet):
                given[axis] = taa_reference.KeySet(given[axis])
        result = function(*positional) if operator == "merge" else function(**given)
        forms = {
            name: "callable" for name in ("rows", "columns", "mapping") if callable(given.get(name))
        }
        arguments = {name: self._argument(name, given) for name in given}
        self._steps.append(Step(operator, arguments or {"arrays": []}, forms))
        self._results.append(result)
        return result

    def _argument(self, name: str, given: Mapping[str, Any]) -> Any:
        """One argument of a recorded call, in the form that a `Step` holds."""
        value = given[name]
        match name:
            case "arrays":
                return [self._operand(array) for array in value]
            case "a" | "b" | "vector" | "matrix":
                return self._operand(value)
            case "function":
                return _as_table_function(value, given["a"])
            case "predicate":
                return _as_table_function(lambda x: bool(value(x)), given["a"])
            case "semiring":
                return value.name
            case "operator":
                return value.__name__
            case "rows" | "columns" if isinstance(value, taa_reference.KeySet):
                return self._keys(value)
            case "rows" | "columns" | "mapping" if isinstance(value, Mapping):
                return KeyMap(tuple(value.items()))
            case "rows" | "columns" | "mapping":
                keys = given["rows"] if name == "mapping" else getattr(given["a"], name)
                return KeyMap(tuple((key, value(key)) for key in keys if value(key) is not None))
        return value

    def _operand(self, array: Any) -> Any:
        for number in reversed(range(len(self._results))):
            if self._results[number] is array:
                return Result(number)
        return read(array, array.semiring.name)

    def _keys(self, keys: Any) -> Axis | Keys:
        for number in reversed(range(len(self._results))):
            for name in ("rows", "columns"):
                if getattr(self._results[number], name) is keys:
                    return Axis(number, name)
        return Keys(tuple(keys))


def _as_table_function(function: Callable[[Any], Any], array: Any) -> Function:
    """A Python function as a table of its results on the values that the array holds."""
    entries = tuple((value, function(value)) for value in dict.fromkeys(array.cells.values()))
    return Function("table", array.semiring.name, entries=entries)
