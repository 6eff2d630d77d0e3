"""Which cases lie outside what a backend claims, and so are not sent."""

import math
import struct
from collections.abc import Iterator
from dataclasses import replace

from taa_conformance._backends.backend import Declaration
from taa_conformance._cases.case import Case, Cells, Step, key_sets
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import KEY_KINDS, Grid, Value, key_kinds, map_values
from taa_conformance._cases.operators import CONSTRUCTORS
from taa_conformance._cases.oracle import RELATIVE_TOLERANCE, Expected
from taa_conformance._cases.semirings import FLOATS

# A 32-bit float has 29 fewer bits of precision than a 64-bit one.
FLOAT32_COARSENESS = 2.0**29
# Well inside the range in which a 32-bit float has its full precision.
FLOAT32_LEAST, FLOAT32_GREATEST = 1e-30, 1e38


def undeclared(declaration: Declaration, case: Case, expected: Expected) -> list[str]:
    """The operators, semirings and kinds of key that the case needs and the backend lacks."""
    return _lacking_names(declaration, case, expected) or _lacking_pairs(
        declaration, case, expected
    )


def reason_to_skip(
    declaration: Declaration, case: Case, expected: Expected, *, strict: bool
) -> str:
    """Why a case that needs nothing undeclared is still not sent, or else the empty string."""
    if declaration.kit and expected.error is not None:
        return "invalid, and so refused by the kit"
    if all(declaration.is_computed_by_kit(step.operator) for step in case.steps):
        return "without a step of the library's"
    if not (strict and declaration.checks_overflow):
        bits = declaration.integer_bits
        if bits is not None and expected.bits > bits:
            return f"needs integers of over {bits} bits"
        if expected.error == "overflow":
            return "needs a check for overflow"
    if declaration.float_bits == 32 and not _suits_float32(case, expected):
        return "needs 64-bit floats"
    return ""


def with_claimed_precision(declaration: Declaration, expected: Expected) -> Expected:
    """The expected answer, with wider tolerances if the backend has 32-bit floats."""
    if declaration.float_bits == 64:
        return expected
    tolerances = {
        step: map_values(grid, FLOAT32_COARSENESS.__mul__)
        for step, grid in expected.tolerances.items()
    }
    return replace(expected, tolerances=tolerances)


def step_semiring(step: Step) -> str:
    """The semiring that a step works on. Its operands must be written out."""
    operands = (part.semiring for part in step.parts() if isinstance(part, Grid))
    return str(next(operands, step.arguments.get("semiring", "NATURAL")))


def _lacking_names(declaration: Declaration, case: Case, expected: Expected) -> list[str]:
    """What the case needs and the backend does not declare at all."""
    parts = [*expected.results, *(part for step in case.steps for part in step.parts())]
    operators = {step.operator for step in case.steps}
    semirings = {part.semiring for part in parts if isinstance(part, Grid)}
    # A Python backend needs `array` to build an operand that is written out in the case.
    if declaration.python and any(
        isinstance(part, Grid) for part in parts[len(expected.results) :]
    ):
        operators.add("array")
    for step in case.steps:
        if "semiring" in step.arguments or step.operator in CONSTRUCTORS:
            semirings.add(step.arguments.get("semiring", "NATURAL"))
        if step.operator == "sort":
            semirings.add("NATURAL")
    is_given_tokenizer = any("tokenizer" in step.arguments for step in case.steps)
    kinds = set()
    if len(declaration.key_kinds) < len(KEY_KINDS):
        kinds = {kind for part in parts for keys in key_sets(part) for kind in key_kinds(keys)}
    return [
        *sorted(operators - declaration.operators),
        *sorted(semirings - declaration.semirings),
        *(f"{kind} keys" for kind in sorted(kinds - declaration.key_kinds)),
        *(
            ["a tokenizer argument"]
            if is_given_tokenizer and not declaration.takes_tokenizer
            else []
        ),
    ]


def _lacking_pairs(declaration: Declaration, case: Case, expected: Expected) -> list[str]:
    """The operators of the case that the backend has, but not on the semiring that it needs."""
    if not declaration.operator_semirings:
        return []
    results, needed = dict(enumerate(expected.results)), set()
    for written in case.steps:
        step = written.resolved(results)
        operators = [step.operator]
        if declaration.python and any(isinstance(part, Grid) for part in written.parts()):
            operators.append("array")
        # Expand is passed the backend's own `add` or `hadamard`, so the case needs that too.
        if declaration.python and step.operator == "expand":
            operators.append(str(step.arguments.get("operator")))
        if declaration.kit:
            operators += declaration.kit[step.operator]
        semirings = {part.semiring for part in step.parts() if isinstance(part, Grid)}
        needed |= {(name, on) for name in operators for on in semirings or {step_semiring(step)}}
    return [
        f"{operator} on {semiring}"
        for operator, semiring in sorted(needed)
        if semiring not in declaration.operator_semirings.get(operator, [semiring])
    ]


def _suits_float32(case: Case, expected: Expected) -> bool:
    """Whether 32-bit floats hold every input and result exactly.

    If the last step does arithmetic on REAL, its result may be rounded and need only be in range.
    """
    numbers = [number for step in case.steps for number in _float_inputs(step)]
    for step, result in enumerate(expected.results):
        if step == len(case.steps) - 1 and step in expected.tolerances:
            sizes = (x / RELATIVE_TOLERANCE for x in expected.tolerances[step].cells.values() if x)
            if not all(FLOAT32_LEAST < size < FLOAT32_GREATEST for size in sizes):
                return False
        elif result.semiring in FLOATS:
            numbers += result.cells.values()
    return all(map(_is_float32, numbers))


def _float_inputs(step: Step) -> Iterator[Value]:
    for part in step.parts():
        if isinstance(part, Grid) and part.semiring in FLOATS:
            yield from part.cells.values()
        elif isinstance(part, Function) and part.semiring in FLOATS:
            yield part.value
        elif isinstance(part, Cells) and step.arguments.get("semiring") in FLOATS:
            yield from (value for _, _, value in part.triples)


def _is_float32(value: Value) -> bool:
    """Whether a 32-bit float holds the value exactly.

    Infinities, NaN and values that are not numbers count as held, since the width does not affect
    how a backend should treat them.
    """
    try:
        if type(value) not in (int, float) or not math.isfinite(value):
            return True
        return bool(struct.unpack("f", struct.pack("f", value))[0] == value)
    except (OverflowError, struct.error):
        return False
