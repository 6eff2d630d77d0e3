"""The conclusion of a proof or a check, and how it is reached from a series of cases."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from taa_conformance._proofs.polynomials import Polynomial
from taa_conformance._proofs.seal import NotValueBlind
from taa_reference._backend import AnyArray

Status = Literal["proved", "checked", "refuted", "unsupported", "FAILED"]


@dataclass(frozen=True)
class Conclusion:
    """One line of `prove`'s output.

    `bound` is the size of the largest key set, or None if the claim has no bound.
    """

    subject: str
    status: Status
    method: str
    bound: int | None
    cases: int
    detail: str = ""


class MissingName(Exception):
    """The backend lacks an operator or a semiring that a check needs."""


def concluded(
    subject: str, claim: Status, method: str, bound: int, runs: Iterable[str | None]
) -> Conclusion:
    """Concludes `claim` unless a run raises or finds a problem, which it gives as a message."""
    cases = 0
    try:
        for problem in runs:
            cases += 1
            if problem:
                return Conclusion(subject, "FAILED", method, bound, cases, problem)
    except MissingName as missing:
        return Conclusion(subject, "unsupported", method, bound, cases, str(missing))
    except (Exception, NotValueBlind) as error:  # A backend may raise anything.
        return Conclusion(subject, "FAILED", method, bound, cases + 1, f"raised {error!r}")
    return Conclusion(subject, claim, method, bound, cases)


def difference(left: AnyArray, right: AnyArray, arguments: dict[str, Any]) -> str | None:
    """A message with the first difference between two arrays and their input, or else None."""

    def summary(a: AnyArray) -> dict[str, Any]:
        return {
            "the semirings": a.semiring.name,
            "the rows": {*a.rows},
            "the columns": {*a.columns},
        }

    def report(what: str, first: Any, second: Any) -> str:
        given = [f"  {name} = {shown(argument)}" for name, argument in arguments.items()]
        return "\n".join([f"{what}: {first!r} against {second!r}, for", *given])

    left_summary, right_summary = summary(left), summary(right)
    for what in left_summary:
        if left_summary[what] != right_summary[what]:
            return report(what, left_summary[what], right_summary[what])
    for i in left.rows:
        for j in left.columns:
            first, second = unsealed(left[i, j]), unsealed(right[i, j])
            if first != second:
                return report(f"the cell {(i, j)!r}", first, second)
    return None


def unsealed(value: Any) -> Any:
    """The value in a form that can be compared and printed."""
    return Polynomial(value.terms) if isinstance(value, Polynomial) else value


def shown(argument: Any) -> str:
    if not hasattr(argument, "columns"):
        return repr(argument)
    rows, columns = list(argument.rows), list(argument.columns)
    return f"{[[unsealed(argument[i, j]) for j in columns] for i in rows]} over {rows} × {columns}"
