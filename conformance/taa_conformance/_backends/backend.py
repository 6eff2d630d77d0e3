"""What the suite needs of a backend, however it is reached."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import KEY_KINDS, Grid
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import SEMIRINGS

# The least integer width, in bits, that a backend may declare.
NARROWEST_INTEGERS = 16


class UsageError(ValueError):
    """The run cannot start: a backend will not load, or an option or a file is wrong."""


class Unsupported(Exception):
    """Raised by a backend to skip an input, which then neither passes nor fails.

    The message is the reason, and the report gives it. Any exception whose `code` is
    "unsupported" does the same.
    """

    code = "unsupported"


@dataclass(frozen=True)
class Declaration:
    """What a backend claims to support.

    `integer_bits` is None for unbounded integers. `python` is false for a program that speaks JSON
    lines. An operator that is not in `operator_semirings` is claimed on all of `semirings`.

    `kit` is empty unless the backend is an adapter. It then maps each operator to the adapter's
    methods that compute it, the main one first. An operator that the kit computes has none.
    """

    name: str
    operators: frozenset[str]
    semirings: frozenset[str]
    key_kinds: frozenset[str]
    integer_bits: int | None
    python: bool
    operator_semirings: Mapping[str, frozenset[str]] = field(default_factory=dict)
    float_bits: int = 64
    checks_overflow: bool = True
    kit: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    takes_tokenizer: bool = False

    def is_computed_by_kit(self, operator: str | None) -> bool:
        return operator is not None and self.kit.get(operator) == ()


def declare(
    name: str,
    operators: Any,
    semirings: Any,
    key_kinds: Any,
    claim: Callable[[str, Any], Any],
    *,
    python: bool,
) -> Declaration:
    """Checks a backend's claims, and returns them as a declaration.

    `claim(name, default)` looks up an optional claim by its name in the protocol.
    """
    integer_bits, float_bits = claim("integer_bits", 64), claim("float_bits", 64)
    checks_overflow, narrowed = claim("checks_overflow", True), claim("operator_semirings", {})
    if integer_bits is not None and (
        type(integer_bits) is not int or integer_bits < NARROWEST_INTEGERS
    ):
        raise UsageError(
            f"{name} declares the integer width {integer_bits!r}. "
            f"Give a number of bits, at least {NARROWEST_INTEGERS}, or none for unbounded integers."
        )
    if float_bits not in (32, 64):
        raise UsageError(f"{name} declares the float width {float_bits!r}. Give 32 or 64.")
    if not isinstance(checks_overflow, bool):
        raise UsageError(
            f"{name} must say with a Boolean whether it checks overflow, not {checks_overflow!r}."
        )
    if not isinstance(narrowed, Mapping):
        raise UsageError(f"Expected a map from operators to their semirings, found {narrowed!r}.")
    known_names("operator", narrowed, OPERATORS)
    return Declaration(
        name,
        known_names("operator", operators, OPERATORS),
        known_names("semiring", semirings, SEMIRINGS),
        known_names("key kind", key_kinds, KEY_KINDS),
        integer_bits,
        python,
        {key: known_names("semiring", names, SEMIRINGS) for key, names in narrowed.items()},
        float_bits,
        checks_overflow,
    )


def known_names(noun: str, names: Any, choices: tuple[str, ...]) -> frozenset[str]:
    """The names as a set. Raises `UsageError` if one is not among the choices."""
    if not isinstance(names, Iterable) or isinstance(names, str):
        raise UsageError(f"Expected a list of {noun}s, found {names!r}.")
    names = list(names)
    for name in names:
        if name not in choices:
            raise UsageError(f"There is no {noun} {name!r}. Choose from {', '.join(choices)}.")
    return frozenset(names)


@dataclass(frozen=True)
class Answer:
    """A backend's answer to a case: its results by step, and whatever stopped it at `step`.

    `error` is one of the algebra's error codes. `crashed` is any other way of stopping: `hung`
    marks a timeout, and `raised` an exception or reported error that has no such code. `skipped`
    says that the backend declined the input. In each case `message` has the details.

    `changed_input` holds an operand before and after a call that changed it. `breach` describes any
    other fault that the results do not show, such as a change to a list of keys.
    """

    results: Mapping[int, Grid] = field(default_factory=dict)
    step: int = 0
    error: str | None = None
    crashed: bool = False
    hung: bool = False
    message: str = ""
    changed_input: tuple[Grid, Grid] | None = None
    breach: str = ""
    raised: bool = False
    skipped: bool = False


class Backend(Protocol):
    declaration: Declaration

    def answer(self, case: Case, expected: Sequence[Grid]) -> Answer:
        """Runs a case. `expected` holds the reference's result of each step.

        A JSON-lines backend takes its operands from `expected`, and the kit its result keys.
        """

    def close(self) -> None:
        """Ends the backend's process, if it has one. A later `answer` starts a new one."""
