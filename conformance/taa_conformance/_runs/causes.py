"""Diagnosing a failure: finding the simplest call that shows it, and naming its cause."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import taa_reference
from taa_conformance._backends.backend import Declaration
from taa_conformance._cases.case import Case, Cells, Keys, Step
from taa_conformance._cases.grid import Foreign, Grid, Value, tabulate
from taa_conformance._cases.oracle import Expected, expect
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._runs.judge import Failure, Skip
from taa_conformance._runs.shrink import shrink
from taa_conformance._runs.traits import WITHOUT, ZERO, traits

# Every operator raises these errors in the same way. A backend probably checks for each in one
# place, so a missing check is one fault, whichever operators show it.
SHARED_CHECKS = ("invalid_key", "duplicate_key", "invalid_value", "semiring_mismatch")
WRONG_RESULT = "gives a wrong result"
WRONG_TYPE = "gives values of the wrong type"
WRAPS = "wraps an integer round without an error"


class Cause(NamedTuple):
    """What failures are grouped by. Those with different causes are reported as different faults.

    `part` is the operator or the adapter's method at fault, and is None where one fault is
    likely to show in several. `place` is the line that raised an exception.
    """

    part: str | None
    symptom: str
    place: str = ""


class Diagnosis:
    """Sends simpler calls to a backend, to find what a failure should be blamed on.

    `outcome` runs one case on the backend and judges it, and gives None for a pass.
    """

    def __init__(
        self, declaration: Declaration, outcome: Callable[[Case, Expected], Failure | Skip | None]
    ) -> None:
        self.declaration = declaration
        self.outcome = outcome
        self.probed: dict[str, Failure | None] = {}

    def attempt(self, case: Case, expected: Expected) -> Failure | None:
        """Runs a case, and gives its failure. A case that passes or is skipped gives None."""
        outcome = self.outcome(case, expected)
        return outcome if isinstance(outcome, Failure) else None

    def recurs(self, failure: Failure) -> bool:
        return self.attempt(failure.case, expect(failure.case)) is not None

    def needs(self, failure: Failure, trait: str) -> bool | None:
        """Whether the failure needs a trait of its input (see traits.py).

        It is True if the call passes without the trait, False if it still fails with the same
        cause, and None if the test is inconclusive.
        """
        case = Case((WITHOUT[trait](failing_step(failure)),))
        if failure.difference.kind == "hang" or len(failure.case.steps) > 1:
            return None
        try:
            expected = expect(case)
        except (taa_reference.AlgebraError, LookupError):
            return None
        error = failure.expected if isinstance(failure.expected, str) else None
        if expected.error != (None if error == "overflow" else error):
            return None
        if trait in traits(case.steps[0], expected.error or expected.results[0]):
            return None
        outcome = self.outcome(case, expected)
        if isinstance(outcome, Failure):
            return False if self.cause(outcome) == self.cause(failure) else None
        return None if isinstance(outcome, Skip) else True

    def blame(self, failure: Failure) -> Failure:
        """The failure of a simpler call that explains this failure, or else the failure itself.

        The candidates are the failing step alone, building an operand or the result with `array`,
        and an operator that the backend may call internally.
        """
        if failure.difference.kind == "hang":  # Each simpler call might hang too.
            return failure
        if len(failure.case.steps) > 1:
            failure = self._one_step(failure)
        step = failing_step(failure)
        if step.operator == "array":
            return failure
        for operand in step.parts():
            if isinstance(operand, Grid) and (found := self._failure_to_build(operand)):
                return found
        if isinstance(failure.expected, Grid):
            for simpler in (*_inner_calls(step, failure.expected), _array_call(failure.expected)):
                if (found := self._probe(simpler)) and self._ends_alike(found, failure):
                    return self.blame(found)
        return failure

    def part(self, operator: str) -> str:
        """The operator, or for an adapter the main method behind it."""
        methods = self.declaration.kit.get(operator, (operator,))
        return methods[0] if methods else "build"

    def cause(self, failure: Failure) -> Cause:
        part, kind = self.part(failure.operator), failure.difference.kind
        expected, actual = failure.expected, failure.actual
        if kind == "crash":
            return _cause_of_crash(part, failure.difference.message)
        if kind == "hang":
            return Cause(part, "hangs")
        if kind in ("changed input", "breach"):
            is_a_change = kind == "changed input" or "changed" in failure.difference.message
            return Cause(part, "changes an argument") if is_a_change else Cause(None, "is misread")
        if isinstance(expected, str) and expected != "overflow":
            shared = None if expected in SHARED_CHECKS else part
            return Cause(shared, f"does not give the error {expected}")
        if isinstance(expected, Grid) and isinstance(actual, Grid) and kind == "values":
            pairs = [(expected.cells[at], actual.cells[at]) for at in failure.difference.cells]
            if all(_is_retyped(*pair) for pair in pairs):
                return Cause(part, WRONG_TYPE)
            if all(_wraps(*pair, self.declaration.integer_bits) for pair in pairs):
                return Cause(part, WRAPS)
        return Cause(part, WRONG_RESULT)

    def shrink(self, failure: Failure) -> Failure:
        """A smaller failure with the same cause, and with no trait that this one lacks.

        Otherwise a wrong product could shrink to an empty one that fails for another reason.
        """
        cause, special = self.cause(self.blame(failure)), traits_of(failure)

        def attempt(case: Case, expected: Expected) -> Failure | None:
            found = self.attempt(case, expected)
            if found is None or found.difference.kind == "hang":
                return found
            gained = traits_of(found) - special
            if isinstance(found.expected, Grid) and _non_zero_cells(found.expected).triples:
                # An operand may shrink to all zeros as long as the result does not, as in 0 + B.
                gained -= {ZERO}
            return found if not gained and self.cause(self.blame(found)) == cause else None

        return shrink(failure, attempt)

    def _one_step(self, failure: Failure) -> Failure:
        """The failure of one step run alone, if it has the same symptom, or else `failure`.

        A crash does not always say which step caused it, so then every step is tried.
        """
        results = dict(enumerate(expect(failure.case).results))
        others = range(len(failure.case.steps)) if failure.crashed else ()
        for number in (failure.step, *others):
            found = self._probe(failure.case.steps[number].resolved(results))
            if found and self.cause(found)[1:] == self.cause(failure)[1:]:
                return found
        return failure

    def _failure_to_build(self, operand: Grid) -> Failure | None:
        """The failure of `array` to build this operand, if it does fail."""
        found = self._probe(_array_call(operand))
        if found is None or found.difference.kind == "breach":
            return None
        # A JSON-lines backend may build its operands without calling its own `array`. So `array` is
        # blamed only if a simple operator also fails on this operand.
        is_confirmed = self.declaration.python or self._probe(Step("transpose", {"a": operand}))
        return found if is_confirmed else None

    def _ends_alike(self, one: Failure, other: Failure) -> bool:
        """Whether two failures gave the same wrong cells, or else the same error."""
        if isinstance(one.actual, Grid) and isinstance(other.actual, Grid):
            # Cells are compared as text, since NaN is not equal to itself.
            first, second = (set(map(repr, f.cells.items())) for f in (one.actual, other.actual))
            return first == second
        return one.actual == other.actual and self.cause(one)[1:] == self.cause(other)[1:]

    def _probe(self, step: Step) -> Failure | None:
        """The failure of one call, if it fails. Each call is sent only once."""
        case = Case((step,))
        if (text := repr(case)) not in self.probed:
            try:
                self.probed[text] = self.attempt(case, expect(case))
            except (taa_reference.AlgebraError, LookupError):
                self.probed[text] = None
        return self.probed[text]


def failing_step(failure: Failure) -> Step:
    """The step that went wrong, with its operands written out."""
    step = failure.case.steps[failure.step]
    return step.resolved(dict(enumerate(expect(failure.case).results))) if failure.step else step


def traits_of(failure: Failure) -> frozenset[str]:
    return traits(failing_step(failure), failure.expected)


def _is_retyped(expected: Value, actual: Value) -> bool:
    """Whether only the type is wrong: the value is foreign, equal, or equal up to rounding."""
    if type(expected) is int and type(actual) is float and math.isfinite(actual):
        return abs(expected - int(actual)) <= abs(expected) >> 50 and actual.is_integer()
    return isinstance(actual, Foreign) or bool(expected == actual)


def _wraps(expected: Value, actual: Value, bits: int | None) -> bool:
    """Whether two integers are equal modulo 2 to the power `bits`."""
    are_integers = type(expected) is int and type(actual) is int
    return bits is not None and are_integers and (expected - actual) % 2**bits == 0


def _cause_of_crash(part: str, message: str) -> Cause:
    """The cause, from the start of the crash's message. The rest may quote the input."""
    what = re.split(r":|\n|\. ", message)[0].rstrip(".")
    if what.startswith("the backend "):
        return Cause(part, re.sub(r"request \d+", "a request", what.removeprefix("the backend ")))
    if frames := re.findall(r'^  File "(.*)", line (\d+)', message, re.MULTILINE):
        return Cause(None, f"raises {what}", ":".join(frames[-1]))
    return Cause(part, f"raises {what}")


def _non_zero_cells(grid: Grid) -> Cells:
    zero = REFERENCE[grid.semiring].zero
    return Cells(tuple((*at, value) for at, value in grid.cells.items() if value != zero))


def _array_call(grid: Grid) -> Step:
    """The call of `array` with which the suite makes this operand."""
    keys = {"rows": Keys(grid.rows), "columns": Keys(grid.columns)}
    return Step("array", {"cells": _non_zero_cells(grid), **keys, "semiring": grid.semiring})


def _inner_calls(step: Step, result: Grid) -> Iterator[Step]:
    """Calls of other operators that give the same result, and that a backend may well make."""
    given, zero = step.arguments, REFERENCE[result.semiring].zero

    def spread(grid: Grid, source: Callable[..., object] = lambda row: row) -> Grid:
        """The grid on the keys of the result. `source` gives the row that a row comes from."""
        cells = grid.cells
        return tabulate(
            grid.semiring, result.rows, result.columns, lambda i, j: cells.get((source(i), j), zero)
        )

    match step.operator:
        case "expand" if given["operator"] != "first":
            repeated = spread(given["vector"], lambda row: given["vector"].rows[0])
            yield Step(given["operator"], {"a": repeated, "b": given["matrix"]})
        case "union":
            left = spread(given["a"], lambda row: (row[0], row[1][0]))
            right = spread(given["b"], lambda row: (row[0], row[1][1]))
            yield Step("hadamard", {"a": left, "b": right})
        case "merge" if len(given["arrays"]) == 2:
            yield Step("add", dict(zip("ab", map(spread, given["arrays"]), strict=True)))
        case "reindex":
            yield replace(step, operator="extract")
