from functools import partial
from itertools import product

import pytest

import taa
import taa_reference
from taa_conformance import SEMIRINGS, assert_agrees
from taa_conformance._draws.dice import drawn
from taa_conformance._draws.laws import LAW_IDS, draw_law, law_semirings
from taa_reference.laws import LAWS, find_counterexample
from taa_reference.laws._draw import every_run

NON_LAWS = [pytest.param(law, None, id=law.id) for law in LAWS.values() if not law.true]
WEAKENED = [
    pytest.param(law, condition, id=f"{law.id} without {condition.id}")
    for law in LAWS.values()
    for condition in law.needs
]


def in_every_semiring(law, dice):
    return [draw_law(dice, law, semiring) for semiring in law_semirings(law, SEMIRINGS)]


@pytest.mark.parametrize("law", LAW_IDS)
def test_a_law_holds_on_the_reference_and_on_taa_in_every_semiring_that_qualifies(law):
    # Drawing a case runs both sides on the reference, and fails if they differ.
    draws = drawn(partial(in_every_semiring, law), 5, law)
    assert len(draws) >= 2
    for cases in draws:
        for case in cases:
            assert_agrees(taa, case, ordered=True)


@pytest.mark.parametrize(
    ("law", "left_out"),
    [
        ("matmul-is-associative", set()),
        ("hadamard-is-commutative", {"WORDS"}),
        ("sort-is-idempotent", {"DIVISORS"}),
        ("a-row-sums-to-zero-only-if-it-is-zero", {"INTEGER", "RATIONAL", "REAL"}),
    ],
)
def test_only_semirings_that_break_a_condition_are_left_out(law, left_out):
    assert set(SEMIRINGS) - set(law_semirings(law, SEMIRINGS)) == left_out


@pytest.mark.parametrize(("law", "dropped"), NON_LAWS + WEAKENED)
def test_taa_has_a_counterexample_to_each_non_law_and_each_weakened_law(law, dropped):
    # The reference's counterexamples are printed in spec/laws.md, which is checked to be current.
    found = find_counterexample(taa, law, without=dropped)
    assert found.error == "overlap" if "bracketing" in law.id else found.left != found.right


@pytest.mark.parametrize("law", ["hadamard-is-commutative", "apply-goes-through-add"])
def test_the_search_finds_nothing_while_the_conditions_are_met(law):
    assert find_counterexample(taa_reference, LAWS[law], bound=1) is None


def test_every_run_makes_each_series_of_choices_once():
    def word(choose):
        return "".join(choose("ab") for _ in range(choose(range(3))))

    expected = ["".join(letters) for size in range(3) for letters in product("ab", repeat=size)]
    assert list(every_run(word)) == expected
