"""The suite's own test. The frozen cases are in every default run, so no seed can matter."""

import pytest

import taa_conformance as tc
import taa_reference
from conformance.slips import SLIPS, backend_with


def test_there_are_at_least_sixty_slips():
    assert len(SLIPS) >= 60


@pytest.mark.parametrize("name", SLIPS)
def test_the_frozen_cases_catch(name, monkeypatch):
    monkeypatch.setattr("taa_conformance._runs.shrink.MOST_ATTEMPTS", 0)
    operator, function = SLIPS[name]
    # A crash could be a mistake in the faulty backend itself, so only one slip may be caught by it.
    outcome = "CRASHED" if name == "sum: reduces without a start" else "FAILED"
    with pytest.raises(AssertionError, match=rf"^{outcome} 2\.\d+/{operator}/"):
        tc.assert_conforms(
            backend_with(operator, function),
            operators=[operator],
            sources=["frozen"],
            fail_fast=True,
        )


@pytest.mark.parametrize(
    ("name", "narrowing"),
    [
        ("matmul: multiplies right by left", {"ids": ["2.6/matmul/words/live"]}),
        ("apply: skips zeros", {"ids": ["2.15/apply/program"]}),
        ("sort: ranks from 0", {"ids": ["law/filtering-ranks-is-top-k"]}),
        ("left_shift: stops at the number of rows", {"ids": ["example/3/worked"]}),
        ("left_shift: rotates", {"ids": ["example/1/worked"]}),
        ("tokenize: counts positions from 0", {"ids": ["example/2/*"]}),
        ("sort: descends", {"ids": ["example/4/*"]}),
    ],
)
def test_each_other_source_catches_slips_too(name, narrowing):
    tc.assert_conforms(taa_reference, **narrowing)
    with pytest.raises(AssertionError, match=rf"(?s)^FAILED .*{SLIPS[name][0]}\("):
        tc.assert_conforms(backend_with(*SLIPS[name]), **narrowing)


def test_a_slip_that_needs_another_operators_result_is_caught_by_programs():
    """Like a sparse engine that forgets a non-zero fill, this one is right on written-out input."""
    filled = []

    def ones(*keys, **options):
        filled.append(taa_reference.ones(*keys, **options))
        return filled[-1]

    def sum_(a, *, over):
        if any(a is array for array in filled):
            a = taa_reference.zeros(a.rows, a.columns, semiring=a.semiring)
        return taa_reference.sum(a, over=over)

    backend = backend_with("sum", sum_)
    backend.ones = ones
    tc.assert_conforms(backend, operators=["sum"], sources=["frozen"])
    with pytest.raises(AssertionError, match=r"r0 = ones\(.*\n +r1 = sum\(r0"):
        tc.assert_conforms(backend, ids=["2.23/sum/program"], profile="thorough")
