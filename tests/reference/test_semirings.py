import operator
import re
from dataclasses import replace
from fractions import Fraction
from math import inf, nan

import numpy as np
import pytest

import taa_reference as ops
from taa_reference._axioms import AXIOMS

FLOATS = [ops.REAL, ops.MAX_PLUS, ops.MIN_PLUS, ops.MAX_MIN, ops.MAX_TIMES]


def held(semiring, value):
    return ops.array({(1, 1): value}, semiring=semiring)[1, 1]


@pytest.mark.parametrize(
    ("name", "x", "y", "results"),
    [
        ("BOOLEAN", True, False, (True, False, False, True)),
        ("NATURAL", 2, 3, (5, 6, 0, 1)),
        ("INTEGER", 2, -3, (-1, -6, 0, 1)),
        ("RATIONAL", Fraction(1, 2), Fraction(1, 3), tuple(map(Fraction, ["5/6", "1/6", 0, 1]))),
        ("REAL", 0.5, -3.0, (-2.5, -1.5, 0.0, 1.0)),
        ("MAX_PLUS", 2.0, -3.0, (2.0, -1.0, -inf, 0.0)),
        ("MIN_PLUS", 2.0, -3.0, (-3.0, -1.0, inf, 0.0)),
        ("MAX_MIN", 2.0, -3.0, (2.0, -3.0, -inf, inf)),
        ("MAX_TIMES", 2.0, 3.0, (3.0, 6.0, 0.0, 1.0)),
    ],
)
def test_built_in_semirings_have_their_operations_and_keep_the_axioms(name, x, y, results):
    s = getattr(ops, name)
    assert s.name == repr(s) == name
    assert repr((s.add(x, y), s.multiply(x, y), s.zero, s.one)) == repr(results)
    assert ops.check_semiring(s, [x, y]) == []


@pytest.mark.parametrize(
    ("semiring", "given", "expected"),
    [
        (ops.BOOLEAN, np.True_, True),
        (ops.NATURAL, 0, 0),
        (ops.NATURAL, True, 1),
        (ops.NATURAL, np.uint64(2**63), 2**63),
        (ops.INTEGER, -1, -1),
        (ops.RATIONAL, 2, Fraction(2)),
        (ops.RATIONAL, Fraction(1, 3), Fraction(1, 3)),
        (ops.REAL, -0.0, 0.0),
        (ops.REAL, np.float32(0.5), 0.5),
        (ops.REAL, 2**53 + 1, 2.0**53),
        (ops.MAX_PLUS, -inf, -inf),
        (ops.MAX_PLUS, False, -inf),
        (ops.MAX_PLUS, 3, 3.0),
        (ops.MIN_PLUS, inf, inf),
        (ops.MIN_PLUS, 3, 3.0),
        (ops.MAX_MIN, inf, inf),
        (ops.MAX_MIN, -inf, -inf),
        (ops.MAX_TIMES, 0, 0.0),
        (ops.MAX_TIMES, 0.5, 0.5),
    ],
)
def test_a_value_is_held_in_its_semirings_own_type(semiring, given, expected):
    assert repr(held(semiring, given)) == repr(expected)


@pytest.mark.parametrize(
    ("semiring", "value", "expected"),
    [
        (ops.BOOLEAN, 1, "True or False"),
        (ops.NATURAL, -1, "an integer that is not negative"),
        (ops.NATURAL, 2.0, "an integer"),
        (ops.INTEGER, "1", "an integer"),
        (ops.INTEGER, np.array([1]), "an integer"),
        (ops.RATIONAL, 0.5, "a Fraction"),
        (ops.REAL, inf, "a finite number"),
        (ops.REAL, -inf, "a finite number"),
        (ops.MAX_PLUS, inf, "a finite number or -inf"),
        (ops.MIN_PLUS, -inf, "a finite number or inf"),
        (ops.MAX_TIMES, inf, "a finite number"),
        (ops.MAX_TIMES, -0.5, "a number that is not negative"),
        *[(s, x, "a float or an integer") for s in FLOATS for x in (nan, Fraction(1, 2))],
    ],
)
def test_a_value_outside_the_semiring_is_refused_by_name(semiring, value, expected):
    with pytest.raises(ops.InvalidValue, match=re.escape(f"Expected {expected}, found {value!r}.")):
        held(semiring, value)


@pytest.mark.parametrize("semiring", FLOATS)
def test_an_integer_that_no_float_holds_overflows(semiring):
    with pytest.raises(ops.Overflow, match="No float is larger"):
        held(semiring, 10**400)
    if semiring != ops.REAL:
        with pytest.raises(ops.Overflow, match="9007199254740993"):
            held(semiring, 2**53 + 1)


@pytest.mark.parametrize("semiring", [ops.REAL, ops.MAX_PLUS, ops.MIN_PLUS, ops.MAX_TIMES])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_product_of_finite_values_stays_finite(semiring, sign):
    with pytest.raises(ops.Overflow, match=r"1e\+308 and -?1.5e\+308"):
        semiring.multiply(sign * 1e308, sign * 1.5e308)


def test_a_product_is_never_minus_zero():
    assert repr(ops.REAL.multiply(-1.0, 0.0)) == "0.0"


def test_a_bool_is_itself_where_the_zero_is_a_bool():
    dual = ops.Semiring(name="DUAL", add=operator.and_, multiply=operator.or_, zero=True, one=False)
    assert held(dual, True) is True


def test_semirings_are_the_same_when_all_fields_are():
    assert replace(ops.NATURAL) == ops.NATURAL != replace(ops.NATURAL, add=max)


@pytest.mark.parametrize("field", ["add", "multiply", "less_equal", "carrier"])
def test_a_semirings_operations_must_be_functions(field):
    with pytest.raises(ops.InvalidArgument, match="found 3"):
        replace(ops.NATURAL, **{field: 3})


BROKEN = {
    "addition_is_associative": [{"add": lambda x, y: abs(x - y)}],
    "addition_is_commutative": [{"add": lambda x, y: x or y}],
    "zero_is_the_identity_of_addition": [{"add": max}],
    "multiplication_is_associative": [{"multiply": lambda x, y: x * y * y}],
    "one_is_the_identity_of_multiplication": [
        {"multiply": lambda x, y: x},
        {"multiply": lambda x, y: y},
    ],
    "multiplication_distributes_from_the_left": [{"multiply": lambda x, y: x * abs(y)}],
    "multiplication_distributes_from_the_right": [{"multiply": lambda x, y: abs(x) * y}],
    "zero_annihilates": [{"multiply": lambda x, y: x}, {"multiply": lambda x, y: y}],
    "order_is_reflexive": [{"less_equal": operator.lt}],
    "order_is_antisymmetric": [{"less_equal": lambda x, y: abs(x) <= abs(y)}],
    "order_is_transitive": [{"less_equal": lambda x, y: 0 <= y - x <= 1}],
    "addition_is_monotone": [{"add": lambda x, y: abs(x + y)}],
    "multiplication_is_monotone": [
        {"multiply": lambda x, y: x * abs(y)},
        {"multiply": lambda x, y: abs(x) * y},
    ],
}


@pytest.mark.parametrize("axiom", AXIOMS)
def test_check_semiring_names_each_broken_axiom_once_with_a_witness(axiom):
    for change in BROKEN[axiom.__name__]:
        semiring = replace(ops.INTEGER, **change)
        (found,) = [b for b in ops.check_semiring(semiring, [-1, 2]) if b.axiom == axiom.__name__]
        assert not axiom(semiring, **found.witness)


def test_a_broken_axiom_reads_as_a_sentence():
    (found,) = ops.check_semiring(replace(ops.NATURAL, add=lambda x, y: x or y), [2])[:1]
    assert str(found) == (
        "addition_is_commutative (Definition 2.1): a ⊕ b = b ⊕ a fails for a = 1, b = 2"
    )


def test_a_partial_order_passes_check_semiring():
    assert ops.check_semiring(replace(ops.INTEGER, less_equal=operator.eq), [-1, 2]) == []


@pytest.mark.parametrize(
    ("semiring", "samples", "error", "named"),
    [
        ("NATURAL", [1], ops.InvalidArgument, "'NATURAL'"),
        (ops.NATURAL, 7, ops.InvalidArgument, "7"),
        (ops.NATURAL, [-7], ops.InvalidValue, "-7"),
    ],
)
def test_check_semiring_refuses_what_it_cannot_check(semiring, samples, error, named):
    with pytest.raises(error, match=named):
        ops.check_semiring(semiring, samples)
