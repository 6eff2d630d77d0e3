"""Values that other sparse libraries get wrong, and how users' functions are called."""

import math
import operator
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest

import taa
from taa._base import threads


def one(value, semiring=taa.INTEGER):
    return taa.array({("r", "r"): value}, semiring=semiring)


def test_cancellation_stores_nothing():
    total = one(3) + one(-3)
    assert total == taa.zeros(["r"], ["r"], semiring=taa.INTEGER)
    assert total.nnz == total.to_scipy().nnz == 0


def test_an_empty_inner_dimension_gives_the_semirings_zero():
    left = taa.ones([1, 2], [], semiring=taa.MIN_PLUS)
    assert (left @ left.T).to_numpy().tolist() == [[math.inf] * 2] * 2


def test_narrow_integers_are_widened():
    assert (one(np.int32(50_000)) @ one(np.int32(50_000)))["r", "r"] == 2_500_000_000


@pytest.mark.parametrize(("semiring", "sign"), [(taa.MAX_PLUS, -1), (taa.MIN_PLUS, 1)])
def test_a_tropical_term_does_not_overflow_into_the_zero(semiring, sign):
    with pytest.raises(taa.Overflow):
        one(sign * 1.5e308, semiring) @ one(sign * 1.5e308, semiring)
    apart = taa.array(
        {(1, 2): sign * 1.5e308, (2, 3): 0}, rows=[1, 2, 3], columns=[1, 2, 3], semiring=semiring
    )
    assert dict((apart @ apart).items()) == {(1, 3): sign * 1.5e308}


def test_equality_ignores_order_and_storage_but_not_the_semiring():
    a = taa.array({(1, "a"): 1, (1, "b"): 1})
    assert a == taa.ones([1], ["b", "a"])
    assert a != taa.ones([1], ["b", "a"], semiring=taa.INTEGER)
    assert a != taa.array({(1, "a"): 1, (1, "b"): 2})
    assert a != taa.ones([1], ["a"])
    assert taa.zeros([1, 2], []) != taa.zeros([], [])


def test_a_function_is_called_once_for_each_value_that_a_cell_holds():
    calls = []
    full = taa.array({(1, 1): 2, (1, 2): 2, (1, 3): 4})
    assert taa.apply(full, lambda x: calls.append(x) or 8 // x).to_numpy().tolist() == [[4, 4, 2]]
    assert sorted(calls) == [2, 4]
    assert {type(value) for value in calls} == {int}


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x: x * x, 2**80),
        (lambda x: (x > 0) + (x > 1), 2),
        (lambda x: Fraction(x**-1), Fraction(1, 2**40)),
    ],
)
def test_a_function_keeps_its_python_meaning(function, expected):
    assert taa.apply(one(2**40), function, semiring=taa.RATIONAL)["r", "r"] == expected


def test_a_ufunc_on_floats_is_checked_like_any_function():
    a = taa.array({(1, 1): 4.0, (2, 2): 9.0}, semiring=taa.REAL)
    assert taa.apply(a, np.sqrt).to_numpy().tolist() == [[2, 0], [0, 3]]
    assert taa.apply(a, np.signbit).nnz == 0
    with np.errstate(divide="ignore"), pytest.raises(taa.InvalidValue, match="-inf"):
        taa.apply(a, np.log)


def test_a_semiring_of_unhashable_values():
    sets = taa.Semiring(
        name="sets", add=operator.or_, multiply=operator.and_, zero=set(), one={1, 2}
    )
    a = taa.array({(1, 1): {1}, (1, 2): {2}, (2, 2): {2}}, semiring=sets)
    assert dict((a @ a).items()) == dict(a.items())
    assert taa.apply(a, len, semiring=taa.NATURAL).to_numpy().tolist() == [[1, 1], [0, 1]]


def test_a_semiring_of_numpy_matrices():
    blocks = taa.Semiring(
        name="blocks", add=np.add, multiply=np.matmul, zero=np.zeros((2, 2)), one=np.eye(2)
    )
    shear = np.array([[1.0, 1.0], [0.0, 1.0]])
    a = taa.array({(1, 1): shear, (1, 2): shear, (2, 1): np.eye(2)}, semiring=blocks)
    assert (a @ a)[1, 1].tolist() == [[2, 3], [0, 2]]
    assert taa.sum(taa.ones([1, 2], [1], semiring=blocks), over="both")[(), ()].tolist() == [
        [2, 0],
        [0, 2],
    ]


def test_exports_are_copies():
    a = taa.array({(1, 1): 2})
    a.to_scipy().data[:] = 9
    a.to_numpy()[:] = 9
    assert a[1, 1] == 2


def test_scipy_gets_the_keys_order_and_every_cell_that_is_not_zero():
    a = taa.apply(taa.array({("b", 2): 1}, rows=["c", "b"], columns=[2, 1]), lambda x: 1 - x)
    assert a.to_scipy().toarray().tolist() == [[1, 1], [0, 1]]
    assert taa.ones([1], [1], semiring=taa.BOOLEAN).to_scipy().dtype == bool


@pytest.mark.parametrize("semiring", [taa.MIN_PLUS, taa.RATIONAL])
def test_scipy_is_not_given_values_that_it_would_misread(semiring):
    with pytest.raises(taa.InvalidArgument, match="SciPy"):
        one(1, semiring).to_scipy()


def random_matrix(rows, columns, count):
    generator = np.random.default_rng(0)
    keys = zip(
        *(generator.integers(size, size=count).tolist() for size in (rows, columns)), strict=True
    )
    cells = dict(zip(keys, generator.normal(size=count).tolist(), strict=True))
    return taa.array(cells, rows=range(rows), columns=range(columns), semiring=taa.REAL)


@pytest.mark.parametrize(("size", "count"), [(30_000, 60_000), (9_000, 60_000), (100, 3_000)])
def test_products_of_every_density_match_scipy(size, count):
    """Only wide results reach the kernel's two ways of sorting a row."""
    a = random_matrix(size, size, count)
    ours, theirs = (a @ a).to_scipy(), a.to_scipy() @ a.to_scipy()
    theirs.sort_indices()
    assert np.array_equal(ours.indices, theirs.indices)
    assert np.allclose(ours.data, theirs.data, rtol=1e-9, atol=1e-12)


def test_floats_are_the_same_to_the_bit_for_any_threads_and_callers():
    a = random_matrix(60, 50, 1_500)

    def work(_=None):
        results = a.T @ a, a + a * a, taa.sum(a, over="rows"), taa.sum(a, over="columns")
        return [result.to_numpy().tobytes() for result in results]

    with taa.configure(threads=1):
        expected = work()
    split = patch.object(threads, "WORK_PER_THREAD", 1)
    with taa.configure(threads=5), split, ThreadPoolExecutor(4) as callers:
        assert list(callers.map(work, range(8))) == [expected] * 8


def test_a_mismatch_names_the_keys_on_each_side():
    with pytest.raises(taa.KeyMismatch, match=r"left: 'nato'\n.*right: 'NATO'\n.*reindex"):
        taa.ones([1], ["nato", "un"]) @ taa.ones(["un", "NATO"], [1])


def test_a_semiring_of_numpy_matrices_survives_pickling():
    identities = {"zero": np.zeros((2, 2)), "one": np.eye(2)}
    a = one(np.ones((2, 2)), taa.Semiring(name="m", add=np.add, multiply=np.matmul, **identities))
    assert pickle.loads(pickle.dumps(a)) + a == a + a


def redefined():
    return taa.Semiring(name="mine", add=lambda a, b: a + b, multiply=operator.mul, zero=0, one=1)


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: taa.apply(one(0, taa.REAL), lambda x: x or -math.inf), "on zeros too"),
        (lambda: one(Fraction(1, 2), taa.REAL), "Convert it with float"),
        (lambda: one(1, redefined()) + one(1, redefined()), "share a name"),
        (lambda: one(1) * 2, "use taa.apply"),
        (lambda: one(1)["r", :], "use taa.extract"),
        (lambda: taa.identity(range(10**12), range(10**12)), "diagonal of this identity"),
        (lambda: taa.filter(taa.sort(taa.ones([1], range(10**9)), over="columns"), bool), "top_k"),
        (lambda: taa.Semiring(name=5, add=max, multiply=min, zero=0, one=1), "name is a string"),
    ],
)
def test_a_refusal_points_at_its_real_cause(mistake, advice):
    with pytest.raises(taa.AlgebraError, match=advice):
        mistake()


def test_equal_values_that_a_function_can_tell_apart_each_get_a_call():
    money = taa.Semiring(name="money", add=operator.add, multiply=operator.mul, zero=0, one=1)
    values = [Decimal("1.0"), Decimal("1.00"), 1, 1.0]
    a = taa.array({(0, index): value for index, value in enumerate(values)}, semiring=money)
    lengths = taa.apply(a, lambda value: len(str(value)), semiring=taa.NATURAL)
    assert lengths.to_numpy().tolist() == [[3, 4, 1, 3]]
