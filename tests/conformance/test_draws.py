import json
import random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import taa
import taa_conformance as tc
import taa_reference
from taa_conformance._cases.case import Axis, Result
from taa_conformance._cases.codec import compact, decode_case, encode_case
from taa_conformance._cases.grid import KEY_KINDS, key_kinds
from taa_conformance._cases.oracle import expect
from taa_conformance._draws.calls import draw_call, draw_step
from taa_conformance._draws.dice import Dice, drawn
from taa_conformance._draws.drawer import Drawer, Scope
from taa_conformance._draws.invalid import junk
from taa_conformance._draws.programs import draw_program

QUICK = settings(
    max_examples=40,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@QUICK
@given(st.one_of(tc.calls(ill_typed=True), tc.programs(), tc.examples()))
def test_a_drawn_case_means_the_same_after_json(case):
    again = decode_case(json.loads(compact(encode_case(case))))
    assert repr(again) == repr(case)
    assert expect(again) == expect(case)
    tc.assert_agrees(taa_reference, again, ordered=True)


@QUICK
@given(tc.grids(semirings=["REAL"]), tc.texts(most_words=2))
def test_grids_and_texts_are_valid_input(grid, text):
    assert tc.build(taa_reference, grid).cells == grid.cells
    assert len(text) < 30


def test_the_seed_decides_the_draws():
    def draws(seed):
        return repr(drawn(lambda dice: draw_call(dice, "add", "REAL", Scope()), 5, seed))

    assert draws("1") == draws("1") != draws("2")


@pytest.fixture(scope="module")
def sums():
    cases = drawn(lambda dice: draw_call(dice, "add", "INTEGER", Scope()), 250, "0")
    return [(*case.steps[0].arguments.values(), expect(case).error) for case in cases]


def test_calls_have_awkward_keys(sums):
    assert {kind for a, _, _ in sums for kind in key_kinds(a.rows)} == set(KEY_KINDS)
    assert any(a.rows and not a.columns for a, _, _ in sums)
    assert any(a.rows != b.rows and not error for a, b, error in sums)


def test_calls_have_awkward_values_and_faults(sums):
    values = {value for a, _, _ in sums for value in a.cells.values()}
    assert {0, -1, 2**31, 2**63 - 1} <= values
    assert {error for _, _, error in sums} == {None, "key_mismatch", "semiring_mismatch"}


def test_programs_chain_every_operator_and_pass_on_key_sets():
    dice = Dice(random.Random(0).randrange)
    steps = [step for _ in range(200) for step in draw_program(dice, None, Scope()).steps]
    chained = {s.operator for s in steps if any(isinstance(part, Result) for part in s.parts())}
    assert chained == set(tc.OPERATORS) - {"array", "zeros", "ones", "identity", "tokenize"}
    assert {"ones", "tokenize"} <= {step.operator for step in steps}
    assert any(isinstance(part, Axis) for step in steps for part in step.parts())


@pytest.mark.parametrize("operator", tc.OPERATORS)
def test_both_packages_refuse_a_number_in_place_of_any_argument(operator):
    dice = Dice(random.Random(0).randrange)
    for _ in range(6):
        drawer = Drawer(dice, "NATURAL", Scope(junk=True), wide=False)
        case = tc.Case((draw_step(drawer, operator, junk),))
        assert expect(case).error == "invalid_argument"
        tc.assert_agrees(taa, case)


def test_programs_use_only_the_operators_given():
    dice, scope = Dice(random.Random(0).randrange), Scope(operators=("add", "union"))
    used = {step.operator for _ in range(30) for step in draw_program(dice, None, scope).steps}
    assert used == {"add", "union"}
