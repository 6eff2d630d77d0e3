"""What the suite needs of a backend, however it is reached."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import KEY_KINDS, Grid
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import SEMIRINGS

NARROWEST_INTEGERS = 16


class UsageError(ValueError):
    """The run cannot start: a backend will not load, or an option or a file is wrong."""


@dataclass(frozen=True)
class Declaration:
    """What a backend claims to do. `integer_bits` is None for unbounded integers."""

    name: str
    operators: frozenset[str]
    semirings: frozenset[str]
    key_kinds: frozenset[str]
    integer_bits: int | None
    python: bool


def declare(
    name: str, operators: Any, semirings: Any, key_kinds: Any, integer_bits: Any, *, python: bool
) -> Declaration:
    if integer_bits is not None and (
        type(integer_bits) is not int or integer_bits < NARROWEST_INTEGERS
    ):
        raise UsageError(
            f"{name} declares the integer width {integer_bits!r}. "
            f"Give a number of bits, at least {NARROWEST_INTEGERS}, or none for unbounded integers."
        )
    return Declaration(
        name,
        known_names("operator", operators, OPERATORS),
        known_names("semiring", semirings, SEMIRINGS),
        known_names("key kind", key_kinds, KEY_KINDS),
        integer_bits,
        python,
    )


def known_names(noun: str, names: Any, choices: tuple[str, ...]) -> frozenset[str]:
    if not isinstance(names, Iterable) or isinstance(names, str):
        raise UsageError(f"Expected a list of {noun}s, found {names!r}.")
    names = list(names)
    for name in names:
        if name not in choices:
            raise UsageError(f"There is no {noun} {name!r}. Choose from {', '.join(choices)}.")
    return frozenset(names)


@dataclass(frozen=True)
class Answer:
    """What a backend made of a case: results by step, and whatever stopped it at `step`.

    `breach` describes a fault that the results do not show, such as a changed argument.
    """

    results: Mapping[int, Grid] = field(default_factory=dict)
    step: int = 0
    error: str | None = None
    crashed: bool = False
    hung: bool = False
    message: str = ""
    changed_input: tuple[Grid, Grid] | None = None
    breach: str = ""


class Backend(Protocol):
    declaration: Declaration

    def answer(self, case: Case, expected: Sequence[Grid]) -> Answer:
        """`expected` supplies the operands where a backend keeps no results of its own."""

    def close(self) -> None: ...
