"""What the checks share. A check returns its praise, or raises `Wrong` with a hint."""

from collections.abc import Callable, Mapping
from math import isclose
from typing import Any

Exercises = dict[str, Callable[[Any], str]]


class Blank(Exception):
    """The answer still holds the `...` that it came with."""


class Wrong(Exception):
    """The message is a hint."""


def given(answer: Any) -> Any:
    if answer is ... or (isinstance(answer, tuple) and any(part is ... for part in answer)):
        raise Blank
    return answer


def require(condition: object, hint: str) -> None:
    if not condition:
        raise Wrong(hint)


def require_array(answer: Any) -> None:
    found = type(given(answer)).__name__
    require(hasattr(answer, "semiring"), f"The answer should be an array, not this {found}.")


def require_cells(answer: Any, expected: Mapping[tuple[Any, Any], Any], hint: str) -> None:
    """The array holds the expected cells, and zero in any other."""
    require_array(answer)
    for row, column in expected:
        require(row in answer.rows, f"The row {row!r} is missing. {hint}")
        require(column in answer.columns, f"The column {column!r} is missing. {hint}")
    for cell in ((row, column) for row in answer.rows for column in answer.columns):
        right = expected.get(cell, answer.semiring.zero)
        wrong = f"The cell {list(cell)} holds {answer[cell]} and should hold {right}."
        require(isclose(answer[cell], right), f"{wrong} {hint}")
