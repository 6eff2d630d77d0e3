"""What passes and what does not, on cases small enough to work out."""

import math
from functools import reduce
from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest

import taa_conformance as tc
import taa_reference as ref
from conformance.slips import backend_with, remade
from taa_conformance._backends.backend import Answer
from taa_conformance._backends.module import ModuleBackend
from taa_conformance._cases.case import Result, Step
from taa_conformance._cases.oracle import expect
from taa_conformance._cases.semirings import CUSTOM, REFERENCE
from taa_conformance._draws.values import SMALL
from taa_conformance._runs.plan import Selection
from taa_conformance._runs.runner import Options, Runner


def row(semiring, *values):
    return tc.Grid(semiring, ("r",), tuple(range(len(values))), (values,))


def total_of(semiring, *values):
    return tc.Case((Step("sum", {"a": row(semiring, *values), "over": "both"}),))


def passes(backend, case, **options):
    try:
        tc.assert_agrees(backend, case, **options)
    except AssertionError:
        return False
    return True


def answering(value):
    def sum_(a, *, over):
        result = ref.sum(a, over=over)
        object.__setattr__(result, "cells", {((), ()): value})
        return result

    return backend_with("sum", sum_)


def refusing(error, bits):
    def sum_(a, *, over):
        raise error("refused")

    return SimpleNamespace(**vars(backend_with("sum", sum_)), INTEGER_BITS=bits)


def test_real_sums_pass_in_any_order():
    values = (1e16, 1.0, -1e16, 0.1)
    totals = {reduce(float.__add__, order) for order in permutations(values)}
    assert len(totals) > 2
    assert all(passes(answering(total), total_of("REAL", *values)) for total in totals)


@pytest.mark.parametrize(
    ("semiring", "values", "answer", "is_right"),
    [
        ("REAL", (0.1, 0.2), 0.3, True),
        ("REAL", (0.1, 0.2), 0.3 + 1e-11, False),
        ("REAL", (1e-20,), 0.0, False),
        ("REAL", (1.0,), math.nan, False),
        ("REAL", (1.0,), 10**400, False),
        ("MAX_TIMES", (0.5,), 0.5 + 1e-16, False),
        ("NATURAL", (1,), np.int32(1), True),
        ("NATURAL", (1,), True, False),
        ("NATURAL", (1,), 1.0, False),
        ("NATURAL", (1,), np.array([1, 1]), False),
    ],
)
def test_values_are_exact_but_for_reals(semiring, values, answer, is_right):
    assert passes(answering(answer), total_of(semiring, *values)) == is_right


@pytest.mark.parametrize(
    ("values", "bits", "is_accepted"),
    [
        ((2**63 - 2, 1), 64, False),
        ((2**63 - 1, 1), 64, True),
        ((2**63 - 1, 1, -1), 64, True),
        ((2**63 - 1, -(2**63)), 64, False),
        ((-(2**63), -1), 64, True),
        ((2**31 - 1, 1), 32, True),
        ((2**63 - 1, 1), None, False),
    ],
)
def test_overflow_passes_only_where_a_partial_sum_may_not_fit(values, bits, is_accepted):
    assert passes(refusing(ref.Overflow, bits), total_of("INTEGER", *values)) == is_accepted


def test_too_large_never_passes():
    assert not passes(refusing(ref.TooLarge, 64), total_of("INTEGER", 2**63, 1))


def test_the_order_of_keys_counts_only_when_asked():
    backend = backend_with("transpose", lambda a: ref.extract(a.T, rows=list(a.columns)[::-1]))
    case = tc.Case((Step("transpose", {"a": row("NATURAL", 1, 2)}),))
    assert passes(backend, case)
    assert not passes(backend, case, ordered=True)


def test_the_last_result_is_read_before_any_other():
    reads = []

    class Lazy:
        def __init__(self, a):
            self.a, self.depth = a, getattr(a, "depth", 0) + 1

        def collect(self):
            return (self.a.collect() if self.depth > 1 else self.a).T

        def __getattr__(self, name):
            reads.append(self.depth)
            return getattr(self.collect(), name)

        def __getitem__(self, at):
            return self.collect()[at]

    steps = (Step("transpose", {"a": row("NATURAL", 1)}), Step("transpose", {"a": Result(0)}))
    tc.assert_agrees(backend_with("transpose", Lazy), tc.Case(steps))
    assert list(dict.fromkeys(reads)) == [2, 1]


def test_an_operator_that_always_hangs_is_given_up_and_the_run_goes_on():
    class Hanging(ModuleBackend):
        hangs = 0

        def answer(self, case, expected):
            if case.steps[0].operator != "zeros":
                return super().answer(case)
            self.hangs += 1
            return Answer(crashed=True, hung=True, message="hung")

    backend = Hanging(ref)
    selection = Selection(frozenset({"zeros", "ones"}), sources=frozenset({"frozen"}))
    counts = Runner(backend, Options(["hanging"], selection)).run().counts
    assert backend.hangs == 5
    assert counts["crashed"] == counts["passed"] > 5


def test_assert_same_marks_the_cells_that_differ():
    a = tc.build(ref, row("REAL", 1.0, 2.0))
    b = remade(a, lambda i, j: a[i, j] + j * 1e-13)
    tc.assert_same(b, a, tolerance=1e-12)
    with pytest.raises(AssertionError, match=r" 1\.0 +\*2\.0\*"):
        tc.assert_same(b, a)


@pytest.mark.parametrize("name", CUSTOM)
def test_the_suites_own_semirings_are_semirings(name):
    assert ref.check_semiring(REFERENCE[name], SMALL[name]) == []


def test_a_program_needs_the_width_of_its_widest_step():
    wide = Step("hadamard", {"a": row("NATURAL", 2**32), "b": row("NATURAL", 2**32)})
    narrow = Step("sort", {"a": Result(0), "over": "rows"})
    assert expect(tc.Case((wide, narrow))).bits == 66


def test_a_number_too_long_to_print_costs_one_case():
    with pytest.raises(AssertionError, match="got a number of 20,001 bits"):
        tc.assert_agrees(answering(2**20_000), total_of("NATURAL", 1))
    renaming = backend_with("sum", lambda a, over: ref.zeros([(2**20_000,)], [()]))
    with pytest.raises(AssertionError, match=r"unexpected \(a number of 20,001 bits"):
        tc.assert_agrees(renaming, total_of("NATURAL", 1))


def test_a_run_with_no_supported_case_says_what_is_missing():
    backend = SimpleNamespace(transpose=ref.transpose, NATURAL=ref.NATURAL)
    with pytest.raises(AssertionError, match=r"No case was executed: .*needs array"):
        tc.assert_conforms(backend, ids=["2.9/transpose/natural/001"])
