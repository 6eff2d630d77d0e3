"""A Python module as a backend, called in this process."""

import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from inspect import signature
from typing import Any

from taa_conformance._backends.backend import Answer, Unsupported, declare
from taa_conformance._backends.reading import misreading, read
from taa_conformance._cases.case import Axis, Case, Cells, KeyMap, Keys, Result, Step
from taa_conformance._cases.functions import TOKENIZERS
from taa_conformance._cases.grid import KEY_KINDS, Grid, tabulate
from taa_conformance._cases.operators import ERROR_CODES, OPERATORS, SIGNATURES
from taa_conformance._cases.semirings import BUILT_IN, CUSTOM, REFERENCE


class ModuleBackend:
    """Runs cases on a module that has the reference's function names and semirings."""

    def __init__(self, module: Any) -> None:
        self.module = module
        self.semirings = {name: getattr(module, name) for name in BUILT_IN if hasattr(module, name)}
        if hasattr(module, "Semiring"):
            for name, fields in CUSTOM.items():
                self.semirings[name] = module.Semiring(name=name, **fields)
        declared = declare(
            getattr(module, "__name__", type(module).__name__),
            [name for name in OPERATORS if callable(getattr(module, name, None))],
            self.semirings,
            getattr(module, "KEY_KINDS", KEY_KINDS),
            lambda claim, default: getattr(module, claim.upper(), default),
            python=True,
        )
        self.declaration = replace(declared, takes_tokenizer=_takes_tokenizer(module))

    def answer(self, case: Case, expected: Sequence[Grid] = ()) -> Answer:
        """Runs a case. If it has a "namesake" form, DIVISORS is first rebuilt under that name."""
        names = [step.forms["namesake"] for step in case.steps if "namesake" in step.forms]
        if not names or not hasattr(self.module, "Semiring"):
            return self._answer(case)
        try:
            namesake = self.module.Semiring(name=names[0], **CUSTOM["DIVISORS"])
        except Exception as error:
            return stopped_by(error, {}, 0)
        renamed = copy(self)
        renamed.semirings = self.semirings | {"DIVISORS": namesake}
        return renamed._answer(case)

    def _answer(self, case: Case) -> Answer:
        """Runs the steps, reads the results, and checks that no argument was changed."""
        arrays: list[Any] = []
        inputs: list[tuple[int, Grid, Any]] = []
        lent: list[tuple[Any, Any]] = []
        containers: dict[tuple[str, type], Any] = {}
        results: dict[int, Grid] = {}
        number = 0

        def load(grid: Grid) -> Any:
            for step, loaded, array in inputs:
                # Equal operands of one step are passed as one object, as in add(a, a).
                if step == number and loaded == grid:
                    return array
            inputs.append((number, grid, self.load(grid)))
            return inputs[-1][2]

        def lend(name: str, argument: Any) -> Any:
            """Copies a list, set or dict into a container that is reused from call to call.

            A caller's loop may do the same, which exposes a backend that keeps the container or
            caches by its identity.
            """
            if type(argument) not in (list, set, dict):
                return argument
            container = containers.setdefault((name, type(argument)), type(argument)())
            (container.extend if type(container) is list else container.update)(argument)
            lent.append((argument, container))
            return container

        def result(step: int) -> Grid:
            return self.read(arrays[step], kept=case.steps[step].operator == "filter")

        try:
            for number in range(len(case.steps)):
                arrays.append(self.call(case.steps[number], arrays, load, lend))
                while lent:
                    was, now = lent.pop()
                    if was != now:
                        breach = f"the call changed an argument from {was!r} to {now!r}"
                        return Answer(results, number, breach=breach)
                    # If the result still refers to the caller's container, emptying it shows that.
                    now.clear()
            # The last result is read first, so that a lazy backend has to run the whole program.
            for number in reversed(range(len(arrays))):
                results[number] = result(number)
            for number, before, array in inputs:
                if (after := self.read(array)) != before and _contents(after) != _contents(before):
                    return Answer(results, number, changed_input=(before, after))
            number = len(arrays) - 1
            # Reading an absent cell belongs to Definition 2.3, so only `array` is checked for it.
            breach = misreading(arrays[number], cells=case.steps[number].operator == "array")
        except (Exception, SystemExit) as error:
            # The earlier results are read too, since a wrong one may have caused the error.
            with suppress(Exception):
                for earlier in range(number):
                    results[earlier] = result(earlier)
            return stopped_by(error, results, number)
        return Answer(results, number, breach=breach)

    def close(self) -> None:
        """A module holds nothing that needs to be released."""

    def load(self, grid: Grid) -> Any:
        """The grid as an array of the backend."""
        zero = REFERENCE[grid.semiring].zero
        return self.module.array(
            {at: value for at, value in grid.cells.items() if value != zero},
            rows=list(grid.rows),
            columns=list(grid.columns),
            semiring=self.semirings[grid.semiring],
        )

    def read(self, array: Any, *, kept: bool = False) -> Grid:
        """An array of the backend as a grid. With `kept`, Filter's surviving pairs are read too."""
        if not hasattr(type(array), "__getitem__") or not hasattr(array, "semiring"):
            raise TypeError(f"expected an array, with rows, columns and semiring; found {array!r}")
        semiring = array.semiring
        names = (name for name, known in self.semirings.items() if known == semiring)
        return read(array, next(names, None) or f"unknown: {semiring!r}", kept=kept)

    def call(
        self,
        step: Step,
        arrays: list[Any],
        load: Callable[[Grid], Any],
        lend: Callable[[str, Any], Any] = lambda name, argument: argument,
    ) -> Any:
        """Calls the step's operator on the backend.

        `arrays` holds the results of earlier steps, and `load` builds an operand from a grid. Each
        argument passes through `lend` last.
        """

        def convert(name: str, part: Any) -> Any:
            form = step.forms.get(name)
            match part:
                case _ if form == "junk":
                    return [7] if name == "arrays" else 7
                case Grid():
                    return load(part)
                case Result():
                    return arrays[part.step]
                case Axis():
                    return getattr(arrays[part.step], part.name)
                case Keys() if form == "iterator":
                    return iter(part.keys)
                case Keys():
                    return set(part.keys) if form == "set" else list(part.keys)
                case KeyMap():
                    mapping = dict(part.pairs)
                    return (lambda key: mapping.get(key)) if form == "callable" else mapping
                case Cells():
                    return {(row, column): value for row, column, value in part.triples}
                case str() if name == "semiring":
                    return self.semirings[part]
                case str() if name == "tokenizer":
                    return TOKENIZERS[part]
                case str() if name == "operator":
                    return self._elementwise(part)
            return part

        # If `convert` called itself, that cycle would keep every operand alive for long.
        def converted(name: str, part: Any) -> Any:
            if isinstance(part, list) and step.forms.get(name) != "junk":
                return [convert(name, operand) for operand in part]
            return convert(name, part)

        options = {name: lend(name, converted(name, part)) for name, part in step.arguments.items()}
        if _has_equal_sides(step):
            options["columns"] = options["rows"]
        names = SIGNATURES[step.operator].positional
        positional = [options.pop(name) for name in names if name in options]
        positional += options.pop("arrays", ())
        return getattr(self.module, step.operator)(*positional, **options)

    def _elementwise(self, name: str) -> Any:
        """The function to pass to Expand. If the backend lacks it, the suite supplies its own."""
        if name == "first":
            return lambda first, second: first
        if name in self.declaration.operators:
            return getattr(self.module, name)

        def combine(first: Any, second: Any) -> Any:
            a, b = self.read(first), self.read(second)
            operation = getattr(REFERENCE[a.semiring], "add" if name == "add" else "multiply")
            return self.load(
                tabulate(
                    a.semiring, a.rows, a.columns, lambda *at: operation(a.cells[at], b.cells[at])
                )
            )

        return combine


def _takes_tokenizer(module: Any) -> bool:
    try:
        signature(module.tokenize).bind_partial(tokenizer=None)
    except (AttributeError, TypeError, ValueError):
        return False
    return True


def _has_equal_sides(step: Step) -> bool:
    """Whether `rows` and `columns` are equal, so that one object can be passed for both."""
    rows, columns = ((step.arguments.get(x), step.forms.get(x)) for x in ("rows", "columns"))
    if rows[0] is None or rows[1] == "iterator":
        return False
    return rows == columns and repr(rows) == repr(columns)  # Python takes 1 and True for equal.


def _contents(grid: Grid) -> object:
    """What two grids have in common if they differ only in the order of their keys."""
    return grid.semiring, set(grid.rows), set(grid.columns), grid.cells


def stopped_by(error: BaseException, results: Mapping[int, Grid], step: int) -> Answer:
    """The answer of a backend that raised `error` at `step`."""
    code = getattr(error, "code", None)
    if isinstance(code, str) and code == Unsupported.code:
        return Answer(results, step, skipped=True, message=str(error))
    if isinstance(code, str) and code in ERROR_CODES:
        return Answer(results, step, error=str(code), message=str(error))
    raised = isinstance(error, Exception)
    return Answer(results, step, crashed=True, raised=raised, message=exception_text(error))


def exception_text(error: BaseException) -> str:
    """The exception on the first line, then the innermost frames of the backend's own code."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [
        frame
        for frame in frames
        if "taa_conformance" not in frame.filename and "importlib" not in frame.filename
    ]
    # From tuples, so that no line of carets is drawn under the code.
    where = "".join(
        traceback.format_list([(f.filename, f.lineno or 0, f.name, f.line) for f in own[-4:]])
    )
    return f"{type(error).__name__}: {error}\n{where}".rstrip()
