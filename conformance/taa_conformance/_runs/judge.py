"""Comparing a backend's answer with what the reference gives."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from taa_conformance._backends.backend import Answer
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid, Key, Value
from taa_conformance._cases.oracle import Expected
from taa_conformance._cases.semirings import VALUE_TYPES


@dataclass(frozen=True)
class Difference:
    """How one array differs from another. `cells` are those of both whose values differ."""

    kind: str
    message: str
    cells: frozenset[tuple[Key, Key]] = frozenset()


@dataclass(frozen=True)
class Failure:
    """A wrong answer at one step of a case. An error is given by its code."""

    case: Case
    step: int
    difference: Difference
    expected: Grid | str
    actual: Grid | str | None

    @property
    def crashed(self) -> bool:
        return self.difference.kind in ("crash", "hang")


def judge(
    case: Case, expected: Expected, answer: Answer, integer_bits: int | None, *, ordered: bool
) -> Failure | None:
    def fail(step: int, difference: Difference, actual: Grid | str | None) -> Failure:
        wanted = expected.results[step] if step < len(expected.results) else str(expected.error)
        return Failure(case, step, difference, wanted, actual)

    for number, result in enumerate(expected.results):
        actual, tolerance = answer.results.get(number), expected.tolerances.get(number)
        if actual and (difference := compare(result, actual, tolerance, ordered=ordered)):
            return fail(number, difference, actual)
    last = len(case.steps) - 1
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
    if answer.breach:
        return fail(answer.step, Difference("breach", answer.breach), None)
    return None


def compare(
    expected: Grid, actual: Grid, tolerance: Grid | None, *, ordered: bool
) -> Difference | None:
    if actual.semiring != expected.semiring:
        message = f"the semiring is {actual.semiring}, not {expected.semiring}"
        return Difference("semiring", message)
    cells = [
        at
        for at, value in expected.cells.items()
        if at in actual.cells
        and not _same(expected.semiring, value, actual.cells[at], tolerance and tolerance.cells[at])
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


def _same(semiring: str, expected: Value, actual: Value, tolerance: Value) -> bool:
    if type(actual) not in VALUE_TYPES.get(semiring, (type(actual),)):
        return False
    if actual == expected:
        return True
    return bool(tolerance and expected - tolerance <= actual <= expected + tolerance)


def _key_difference(expected: Sequence[Key], actual: Sequence[Key] | None, *, ordered: bool) -> str:
    if actual is None:
        return "not given"
    # By their text, since Python takes 1, 1.0 and True for one key.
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
