"""Checks a backend's operators against the reference's, over the free semiring.

Filter and Sort are left out, since their results depend on comparing values.
"""

from collections.abc import Callable, Mapping
from typing import Any

import taa_reference
from taa_conformance._proofs.conclusions import Conclusion, concluded, difference
from taa_conformance._proofs.patterns import Inputs
from taa_conformance._proofs.polynomials import Polynomial, free_semiring
from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._draw import Choose, Draw, Source, every_run
from taa_reference.laws._functions import function
from taa_reference.laws._sources import (
    A,
    B,
    bijection,
    elementwise,
    keys,
    matrix,
    number,
    outside,
    pairs,
    partial_map,
    subset,
    terms_of,
    texts,
    the_semiring,
)


def axis(draw: Draw) -> Any:
    return draw.choose(["rows", "columns", "both"])


def one_text(draw: Draw) -> Any:
    return texts("1")(draw)[taa_reference.UNIT]


# How to draw the arguments of each operator, in order. A name in capitals is not passed: it is a
# key set that later arguments use.
ARGUMENTS: dict[str, Mapping[str, Source]] = {
    "zeros": {"first": keys("I"), "second": keys("J"), "semiring": the_semiring},
    "ones": {"first": keys("I"), "second": keys("J"), "semiring": the_semiring},
    "identity": {
        "first": keys("I"),
        "second": keys("J"),
        "f": partial_map("I", "J"),
        "semiring": the_semiring,
    },
    "add": {"a": A, "b": A},
    "hadamard": {"a": A, "b": A},
    "matmul": {"a": A, "b": B},
    "kronecker": {"a": A, "b": matrix("K×L")},
    "transpose": {"a": A},
    "tokenize": {"document": lambda _: "d", "text": one_text, "semiring": the_semiring},
    "extract": {"a": A, "rows": subset("I"), "columns": subset("J")},
    "reindex": {
        "X": subset("I"),
        "Y": subset("J"),
        "a": matrix("X×Y"),
        "rows": subset("I"),
        "columns": subset("J"),
    },
    "rename": {"a": A, "rows": bijection("I"), "columns": bijection("J")},
    "apply": {"a": A, "f": function},
    "merge": {
        "S": subset("I"),
        "T": subset("I"),
        "X": subset("J"),
        "Y": outside("J", "X"),
        "a": matrix("S×X"),
        "b": matrix("T×Y"),
    },
    "expand": {
        "operator": lambda draw: getattr(draw.ops, elementwise(draw)),
        "v": matrix("1×J"),
        "m": A,
    },
    "flatten": {"a": A},
    "unflatten": {"X": pairs("I", "J"), "Y": subset("X"), "a": matrix("1×Y")},
    "left_shift": {"a": matrix("I×P"), "n": number},
    "union": {"X": terms_of("D"), "Y": terms_of("D"), "a": matrix("X×P"), "b": matrix("Y×P")},
    "sum": {"a": A, "over": axis},
}
KEYWORDS = {"rows", "columns", "over", "semiring"}


def call(operator: Callable[..., AnyArray], arguments: dict[str, Any]) -> AnyArray:
    positional = [argument for name, argument in arguments.items() if name not in KEYWORDS]
    return operator(*positional, **{name: arguments[name] for name in KEYWORDS & {*arguments}})


def check_operator(ops: Backend, name: str, bound: int) -> Conclusion:
    """Compares one operator with the reference's on every shape up to `bound` keys an axis."""
    inputs = Inputs(ARGUMENTS[name], (), bound)
    theirs, ours = (free_semiring(x, Polynomial, commutative=False) for x in (ops, taa_reference))

    def case(choose: Choose) -> str | None:
        build = inputs.chosen(choose)
        arguments = build(taa_reference, ours)
        expected = call(getattr(taa_reference, name), arguments)
        return difference(call(getattr(ops, name), build(ops, theirs)), expected, arguments)

    subject = f"{name} equals the reference's"
    return concluded(subject, "checked", "these patterns", bound, every_run(case))
