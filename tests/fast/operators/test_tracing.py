"""A user's numeric semiring is compiled only where that gives Python's own answers."""

import math
import operator
from fractions import Fraction
from math import exp, log1p
from textwrap import indent
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
import taa_reference as reference
from paths import quick
from taa._operators import sparse_product
from taa._operators.tracing import source_of


def log_add(a, b):
    high, low = max(a, b), min(a, b)
    return high if low == -math.inf else high + log1p(exp(low - high))


def guarded(a, b):
    try:
        return a / b
    except ZeroDivisionError:
        return 0.0


def swallowing(a, b):
    try:
        return a**b
    except:  # noqa: E722
        return math.inf


def shifting(a, b):
    try:
        return a << b
    except Exception:
        return 0


class Inspector:
    def __call__(self, a, b):
        return a if type(a) is float else b


FUNCTIONS = {
    int: [
        max, operator.mul, operator.xor, lambda a, b: (a + b) % 7, lambda a, b: abs(a - b) // 2,
        lambda a, b: (a > 0) + (b > 1), lambda a, b: math.inf if a == math.inf else -a * b,
    ],
    float: [
        min, operator.add, np.maximum, np.logaddexp, log_add, guarded,
        lambda a, b: max(0, a + b - 1), lambda a, b: math.sqrt(abs(a)) * b if a and b else 2**-1,
    ],
}  # fmt: skip


def in_python(source):
    def checked(operation):
        return lambda a, b: (result := operation(a, b), not -(2**63) <= result < 2**63)

    names = {"math": math, "np": np, "inf": math.inf, "checked_plus": checked(operator.add)}
    names |= {"checked_minus": checked(operator.sub), "checked_times": checked(operator.mul)}
    exec(f"def operate(a, b):\n{indent(source, '    ')}", names)
    return names["operate"]


@pytest.mark.parametrize("kind", [int, float])
@quick
@given(st.data())
def test_traced_source_gives_the_functions_answer_or_reports_failure(kind, data):
    numbers = st.integers(-(2**63), 2**63 - 1) if kind is int else st.floats(-1e6, 1e6)
    a, b = data.draw(numbers), data.draw(numbers)
    for function in FUNCTIONS[kind]:
        result, failed = in_python(source_of(function, kind))(a, b)
        if failed:
            assert b == 0 or max(abs(a), abs(b)) > 2**31
        else:
            assert result == function(a, b)


@pytest.mark.parametrize(
    ("kind", "function"),
    [
        (int, lambda a, b: a**b),
        (int, operator.truediv),
        (int, lambda a, b: a * 0.5),
        (int, math.gcd),
        (int, lambda a, b: sum(range(a)) + b),
        (float, lambda a, b: a if isinstance(a, float) else b),
        (float, lambda a, b: a if type(a) is float else b),
        (float, swallowing),
        (int, shifting),
        (float, Inspector()),
        (float, Inspector().__call__),
        (float, lambda a, b, kind=type: a if kind(a) is float else b),
        (float, lambda a, b: a if all(type(x) is float for x in (a, b)) else b),
        (float, lambda a, b: round(a + b, 2)),
        (float, lambda a, b: Fraction(a) + b),
        (float, lambda a, b: a if a in {1.0} else b),
    ],
)
def test_what_a_kernel_might_do_otherwise_is_left_to_python(kind, function):
    assert source_of(function, kind) is None


def square(ops, fields, values):
    cells = {
        (row, column): values[(row * 3 + column) % len(values)]
        for row in range(5)
        for column in range(5)
        if (row + column) % 3 != 1 or row == 0
    }
    a = ops.array(cells, semiring=ops.Semiring(name="mine", **fields))
    return ops.matmul(a, ops.transpose(a)), ops.matmul(ops.transpose(a), a)


SHORTEST = {"add": min, "multiply": operator.add, "zero": math.inf, "one": 0}
LOGARITHMS = {"add": log_add, "multiply": operator.add, "zero": -math.inf, "one": 0.0}


@pytest.mark.parametrize("scan_from", [0, 1000])
@pytest.mark.parametrize(
    ("fields", "values", "is_compiled"),
    [
        (SHORTEST, [3, -1, 0, 7], True),
        (SHORTEST, [2**62, 1, 2**62 + 5], False),  # a sum passes 64 bits
        (SHORTEST, [-(2**62), 1], False),  # a sum is the stand-in for the zero
        (SHORTEST, [1, 2.5], False),
        (LOGARITHMS, [-0.5, 0.0, -700.0, 3.0], True),
    ],
)
def test_a_compiled_product_is_the_references(fields, values, is_compiled, scan_from):
    with (
        patch.multiple(sparse_product, COMPILE_FROM_TERMS=0, SCAN_FROM_TERMS_PER_COLUMN=scan_from),
        patch.object(sparse_product, "_in_python", wraps=sparse_product._in_python) as fallback,
    ):
        results = square(taa, fields, values)
    for ours, theirs in zip(results, square(reference, fields, values), strict=True):
        assert {cell: ours[cell] for cell in theirs.cells} == pytest.approx(
            dict(theirs.cells), rel=1e-15 * (fields is LOGARITHMS), abs=0
        )
    assert fallback.called != is_compiled
