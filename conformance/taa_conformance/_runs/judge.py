"""Comparing a backend's answer with what the reference gives."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Real
from typing import NamedTuple

from taa_conformance._backends.backend import Answer
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid, Key, Value
from taa_conformance._cases.oracle import Expected
from taa_conformance._cases.semirings import VALUE_TYPES


@dataclass(frozen=True)
class Difference:
    """How an answer differs from the expected one.

    `kind` is "semiring", "rows", "columns", "kept" or "values" for a wrong array. Otherwise it is
    "crash", "hang", "no error", "changed input", "breach", or the error code that the backend
    wrongly gave. `cells` are the cells that both arrays have, with different values.
    """

    kind: str
    message: str
    cells: frozenset[tuple[Key, Key]] = frozenset()


@dataclass(frozen=True)
class Failure:
    """A wrong answer at one step of a case. A string in `expected` or `actual` is an error code."""

    case: Case
    step: int
    difference: Difference
    expected: Grid | str
    actual: Grid | str | None

    @property
    def operator(self) -> str:
        return self.case.steps[self.step].operator

    @property
    def crashed(self) -> bool:
        return self.difference.kind in ("crash", "hang")


class Skip(NamedTuple):
    """An input that was not sent, or that the backend declined."""

    reason: str
    is_undeclared: bool = False


def judge(
    case: Case,
    expected: Expected,
    answer: Answer,
    integer_bits: int | None,
    *,
    ordered: bool,
    strict: bool = True,
) -> Failure | None:
    """The first thing that is wrong with an answer, or None if nothing is.

    Without `strict`, types are ignored, and any error is accepted for an invalid case.
    """

    def fail(step: int, difference: Difference, actual: Grid | str | None) -> Failure:
        wanted = expected.results[step] if step < len(expected.results) else str(expected.error)
        return Failure(case, step, difference, wanted, actual)

    for number, result in enumerate(expected.results):
        actual, tolerance = answer.results.get(number), expected.tolerances.get(number)
        if actual and not strict:
            actual = replace(actual, semiring=result.semiring)
        if actual and (
            difference := compare(result, actual, tolerance, ordered=ordered, typed=strict)
        ):
            return fail(number, difference, actual)
    last = len(case.steps) - 1
    is_refused = answer.step == last and (answer.raised or answer.error is not None)
    if answer.skipped or (not strict and expected.error is not None and is_refused):
        return None
    if answer.crashed:
        return fail(
            answer.step, Difference("hang" if answer.hung else "crash", answer.message), None
        )
    if answer.error is not None:
        wanted = expected.error if answer.step == last else None
        may_overflow = integer_bits is not None and expected.bits > integer_bits
        if answer.error == wanted or (answer.error == "overflow" and may_overflow):
            return None
        message = f"expected {f'the error {wanted}' if wanted else 'a result'}, got {answer.error}"
        if answer.message:
            message += f": {answer.message}"
        return fail(answer.step, Difference(answer.error, message), answer.error)
    if expected.error is not None:
        message = f"expected the error {expected.error}, got a result"
        return fail(last, Difference("no error", message), answer.results[last])
    if answer.changed_input is not None:
        before, after = answer.changed_input
        change = compare(before, after, None, ordered=False)
        message = "after the call, an operand does not hold what it was made from"
        difference = Difference("changed input", message, change.cells if change else frozenset())
        return Failure(case, answer.step, difference, before, after)
    if answer.breach and strict:
        return fail(answer.step, Difference("breach", answer.breach), None)
    return None


def compare(
    expected: Grid, actual: Grid, tolerance: Grid | None, *, ordered: bool, typed: bool = True
) -> Difference | None:
    """How `actual` differs from `expected`, or None if they agree.

    `tolerance` holds the absolute error allowed in each cell. With `ordered` the keys must be in
    the same order, and with `typed` each value must have a Python type of its semiring.
    """
    if actual.semiring != expected.semiring:
        message = f"the semiring is {actual.semiring}, not {expected.semiring}"
        return Difference("semiring", message)
    types = VALUE_TYPES.get(expected.semiring) if typed else None
    if _is_identical(expected, actual, types):
        return None
    cells = [
        at
        for at, value in expected.cells.items()
        if at in actual.cells
        and not _same(types, value, actual.cells[at], tolerance and tolerance.cells[at])
    ]
    for name in ("rows", "columns", "kept"):
        wanted, found = getattr(expected, name), getattr(actual, name)
        if wanted is not None and (message := _key_difference(wanted, found, ordered=ordered)):
            return Difference(name, f"{name}: {message}", frozenset(cells))
    if cells:
        count = "1 cell differs" if len(cells) == 1 else f"{len(cells)} cells differ"
        wanted, found = expected.cells[cells[0]], actual.cells[cells[0]]
        message = f"{count}: at {cells[0]!r} expected {wanted!r}, got {found!r}"
        return Difference("values", message, frozenset(cells))
    return None


def _is_identical(expected: Grid, actual: Grid, types: tuple[type, ...] | None) -> bool:
    """Whether the two are equal even in their order. This is a shortcut for the usual case."""
    return (
        actual.values == expected.values
        and (types is None or {*map(type, chain(*actual.values))} <= {*types})
        and repr((actual.rows, actual.columns, actual.kept))
        == repr((expected.rows, expected.columns, expected.kept))
    )


def _same(types: tuple[type, ...] | None, expected: Value, actual: Value, tolerance: Value) -> bool:
    if types is not None and type(actual) not in types:
        return False
    if actual == expected:
        return True
    is_number = isinstance(actual, Real)
    return bool(tolerance and is_number and expected - tolerance <= actual <= expected + tolerance)


def _key_difference(expected: Sequence[Key], actual: Sequence[Key] | None, *, ordered: bool) -> str:
    if actual is None:
        return "not given"
    # Keys are compared as text, since Python treats 1, 1.0 and True as the same key.
    wanted, found = Counter(map(repr, expected)), Counter(map(repr, actual))
    problems = {
        "missing": [key for key in wanted if key not in found],
        "unexpected": [key for key in found if key not in wanted],
        "repeated": [key for key, count in found.items() if count > 1],
    }
    if any(problems.values()):
        return "; ".join(f"{label} {_some(keys)}" for label, keys in problems.items() if keys)
    if ordered and list(wanted) != list(found):
        return f"in the order {_some(list(found))}, not {_some(list(wanted))}"
    return ""


def _some(texts: list[str]) -> str:
    return ", ".join(texts[:6]) + (f" (and {len(texts) - 6} more)" if len(texts) > 6 else "")
