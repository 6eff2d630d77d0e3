"""A case: one call, or a program of calls that use each other's results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key, Value
from taa_conformance._cases.operators import SIGNATURES


@dataclass(frozen=True)
class Result:
    """The result of an earlier step, as an operand."""

    step: int


@dataclass(frozen=True)
class Axis:
    """The rows or the columns of an earlier step's result, as a key set."""

    step: int
    name: str


@dataclass(frozen=True)
class Keys:
    """A key set, as an argument."""

    keys: tuple[Key, ...]


@dataclass(frozen=True)
class KeyMap:
    """A map from keys to keys, as an argument of `rename` or `identity`."""

    pairs: tuple[tuple[Key, Key], ...]


@dataclass(frozen=True)
class Cells:
    """The (row, column, value) triples that are given to `array`."""

    triples: tuple[tuple[Key, Key, Value], ...]


@dataclass(frozen=True)
class Step:
    """One call of an operator.

    Merge's `arrays` is a list of operands. A semiring, a tokenizer and Expand's operator are given
    by name.

    `forms` maps an argument's name to an unusual way of passing it to a Python backend: a key set
    as a "set" or an "iterator", a map as a "callable", or "junk" for a value of the wrong type. It
    may also map "namesake" to the name of another semiring. DIVISORS then bears that name in the
    whole case, which exposes a backend that tells semirings apart by name.
    """

    operator: str
    arguments: Mapping[str, Any]
    forms: Mapping[str, str] = field(default_factory=dict)

    def parts(self) -> Iterator[Any]:
        """The arguments, with Merge's list replaced by the operands in it."""
        for argument in self.arguments.values():
            yield from argument if isinstance(argument, list) else [argument]

    def map_parts(self, change: Callable[[Any], Any]) -> "Step":
        arguments = {
            name: list(map(change, argument)) if isinstance(argument, list) else change(argument)
            for name, argument in self.arguments.items()
        }
        return replace(self, arguments=arguments)

    def resolved(self, results: Mapping[int, Grid]) -> "Step":
        """The step with each reference to one of `results` replaced by that array or key set."""

        def resolve(part: Any) -> Any:
            if isinstance(part, Result) and part.step in results:
                return replace(results[part.step], kept=None)
            if isinstance(part, Axis) and part.step in results:
                return Keys(getattr(results[part.step], part.name))
            return part

        return self.map_parts(resolve)


@dataclass(frozen=True, repr=False)
class Case:
    """A program of one or more calls, of which only the last may be invalid.

    Its `repr` is the program as Python statements.
    """

    steps: tuple[Step, ...]

    def __repr__(self) -> str:
        return "\n".join(
            f"r{number} = {step_text(step, _grid_text)}" for number, step in enumerate(self.steps)
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def key_sets(part: Any) -> list[tuple[Any, ...]]:
    """The row keys and column keys in an argument, or its one key set, or nothing."""
    match part:
        case Grid():
            return [part.rows, part.columns]
        case Keys():
            return [part.keys]
        case KeyMap(entries) | Cells(entries):
            return list(zip(*entries, strict=True))[:2]
    return []


def sliced(case: Case, last: int) -> Case:
    """The case cut down to the step `last` and the steps that it depends on."""
    needed = {last}
    for number in range(last, -1, -1):
        if number in needed:
            parts = case.steps[number].parts()
            needed.update(part.step for part in parts if isinstance(part, Result | Axis))
    numbers = {old: new for new, old in enumerate(sorted(needed))}

    def renumber(part: Any) -> Any:
        return replace(part, step=numbers[part.step]) if isinstance(part, Result | Axis) else part

    return Case(tuple(case.steps[old].map_parts(renumber) for old in numbers))


def step_text(step: Step, grid_text: Callable[[Grid], str]) -> str:
    """The call as it would be written in Python."""

    def text(name: str, part: Any) -> str:
        form = step.forms.get(name)
        match part:
            case _ if form == "junk":
                return "7"
            case list():
                return ", ".join(text(name, operand) for operand in part)
            case Grid():
                return grid_text(part)
            case Result():
                return f"r{part.step}"
            case Axis():
                return f"r{part.step}.{part.name}"
            case Keys():
                wrapper = {"set": "set({})", "iterator": "iter({})"}.get(form or "", "{}")
                return wrapper.format(list(part.keys))
            case KeyMap():
                return f"{dict(part.pairs)}{'.get' if form else ''}"
            case Cells():
                return repr({(row, column): value for row, column, value in part.triples})
            case Function(name="table"):
                return f"table({dict(part.entries)})"
            case Function():
                return part.name if part.name == "identity" else f"{part.name}({part.value!r})"
        return str(part) if name in ("semiring", "operator", "tokenizer") else repr(part)

    positional = (*SIGNATURES[step.operator].positional, "arrays")
    given = step.arguments
    texts = [text(name, given[name]) for name in positional if name in given]
    texts += [f"{name}={text(name, given[name])}" for name in given if name not in positional]
    remark = f"  # DIVISORS is named {step.forms['namesake']!r}" if "namesake" in step.forms else ""
    return f"{step.operator}({', '.join(texts)}){remark}"


def _grid_text(grid: Grid) -> str:
    keys = f"rows={list(grid.rows)}, columns={list(grid.columns)}"
    return f"array({grid.cells}, {keys}, semiring={grid.semiring})"
