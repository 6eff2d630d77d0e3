"""The checks of arguments that several operators share."""

from numbers import Integral
from typing import Literal

from taa._arrays import Array, require_array
from taa._arrays.carriers import Carrier
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, SemiringMismatch, brief

AxisOrBoth = Literal["rows", "columns", "both"]


def common_carrier(operator: str, *arrays: Array) -> Carrier:
    for a in arrays:
        require_array(a, operator)
    first = arrays[0].semiring
    for a in arrays[1:]:
        if a.semiring is not first and a.semiring != first:
            advice = "Convert one side, as in taa.apply(a, float, semiring=taa.REAL)."
            if a.semiring.name == first.name:
                advice = (
                    "They share a name, but not their functions or identities. Defining a "
                    "function again makes a new one.\n"
                    "Convert one side with taa.apply(a, lambda x: x, semiring=b.semiring)."
                )
            raise SemiringMismatch(
                f"{operator} needs one semiring, but got {first!r} and {a.semiring!r}.\n{advice}"
            )
    return arrays[0]._body.carrier


def require_operand(a: object, operator: str) -> None:
    """For a composition, whose operand may be a plan. The steps of a plan check it later."""
    if not isinstance(a, Deferred):
        require_array(a, operator)


def require_function(function: object, what: str) -> None:
    if not callable(function):
        raise InvalidArgument(f"{what} must be a function, not {brief(function)}.")


def require_choice(name: str, value: object, *choices: str) -> None:
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices[:-1]))
        raise InvalidArgument(f"{name} is {listed} or {choices[-1]!r}, not {brief(value)}.")


def require_integer(name: str, value: object, least: int, most: int | None = 2**63) -> int:
    """The argument as a Python integer, which must lie in this range. None sets no upper limit."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InvalidArgument(f"{name} must be an integer, {least} or more, not {brief(value)}.")
    if most is not None and int(value) > most:
        raise InvalidArgument(f"{name} can be at most {most:,}, not {brief(value)}.")
    return int(value)
