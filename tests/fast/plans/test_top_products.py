"""Top-k of a product as one step gives, bit for bit, what the two operators give."""

import operator
import random
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import taa
from paths import LIMITS, forced
from plan_programs import library
from plan_support import (
    assert_identical,
    assert_same_run,
    described,
    fired,
    tiny_batches,
    write_parts,
)
from taa._base import threads
from taa._kernels import algebra
from taa._operators import top_product

ROUNDS = 20


def composed(f, g):
    return tuple(max(f[2 * i + j] * g[2 * j + k] for j in (0, 1)) for i in (0, 1) for k in (0, 1))


# Boolean 2 × 2 matrices, whose multiplication does not commute.
RELATIONS = taa.Semiring(
    name="relations",
    add=lambda f, g: tuple(map(operator.or_, f, g)),
    multiply=composed,
    zero=(0, 0, 0, 0),
    one=(1, 0, 0, 1),
)
VALUES = {
    taa.BOOLEAN: [True],
    taa.NATURAL: [1, 1, 2, 3],
    taa.INTEGER: [1, -1, -1, 2, -3],
    taa.RATIONAL: [Fraction(1, 3), Fraction(-1, 3), 1],
    taa.REAL: [0.1, 0.2, 0.3, -0.1, -0.3, 1e16, -1e16],
    taa.MAX_PLUS: [0.0, 0.1, -2.0],
    taa.MIN_PLUS: [0.0, 0.1, -2.0],
    taa.MAX_MIN: [0.0, 1.0, -2.0, float("inf")],
    taa.MAX_TIMES: [0.1, 3.0, 1e-200],
    RELATIONS: [(0, 1, 0, 0), (0, 0, 1, 0), (1, 1, 0, 0)],
}


def assert_fuses(a, b, k, over="columns"):
    plan = taa.top_k(a.lazy() @ b, k, over=over)
    assert fired(plan) == {"top-k-into-product"}
    assert_identical(plan.collect(), taa.top_k(a @ b, k, over=over))


def drawn_factors(dice, semiring):
    """Keys in no order, some with metadata, and rows from empty to full."""
    rows, inner, columns = (dice.sample(range(20), dice.randint(0, 9)) for _ in range(3))

    def factor(down, across):
        shares = {i: dice.choice([0, 0.2, 0.6, 1]) for i in down}
        places = [(i, j) for i in down for j in across if dice.random() < shares[i]]
        cells = {at: dice.choice(VALUES[semiring]) for at in places}
        return taa.array(cells, rows=down, columns=across, semiring=semiring)

    rows = described(rows, "p") if rows and dice.random() < 0.3 else rows
    return factor(rows, inner), factor(dice.sample(inner, len(inner)), columns)


@pytest.mark.parametrize("semiring", VALUES, ids=lambda semiring: semiring.name)
def test_drawn_products_on_every_path(semiring):
    dice = random.Random(semiring.name)
    for _ in range(ROUNDS):
        a, b = drawn_factors(dice, semiring)
        limits = [dice.choice([*values, getattr(*limit)]) for limit, values in LIMITS.items()]
        with forced((dice.randint(1, 3), *limits)):
            assert_fuses(a, b, dice.choice([0, 1, 2, 3, 5, 99]), dice.choice(["rows", "columns"]))


def like_text(seed, height=120, width=60):
    """Term j is in about one row of j, and weighs less the commoner it is. Some rows nearly tie."""
    dice = np.random.default_rng(seed)
    shares = 1 / np.arange(1, width + 1)
    values = (dice.random((height, width)) < shares) * dice.integers(1, 3, (height, width))
    values = values * np.log(1.1 / shares) * dice.choice([1, -1], width, p=[0.9, 0.1])
    values[::3] = values[0] * (1 + dice.integers(-9, 9, values[::3].shape) * 2.0**-26)
    return values * dice.choice([1, 1e-60, 1e60])


@pytest.mark.parametrize("share", [0, 0.05, 0.3, 2])
@pytest.mark.parametrize("cost", [1e-9, 1])
def test_pruning_by_bounds_changes_no_bit(monkeypatch, share, cost):
    """At the low cost no row gives up. The near ties are closer than the bounds can tell apart."""
    monkeypatch.setattr(top_product, "PRUNE_FROM_TERMS", 0)
    monkeypatch.setattr(top_product, "LOOSEST_BOUND", 1)
    monkeypatch.setattr(top_product, "COLUMNS_PER_GROUP", 3)
    monkeypatch.setattr(top_product, "COMMON_FROM_SHARE", share)
    monkeypatch.setattr(top_product, "COST_OF_A_STORED_VALUE", cost)
    for seed in range(ROUNDS // 10):
        a = taa.from_numpy(like_text(seed))
        assert_fuses(a, a.T, 1 + 3 * (seed % 4))


@pytest.mark.parametrize("scale", [1e-170, 1e149])
def test_values_whose_squares_leave_the_floats_are_not_pruned(monkeypatch, scale):
    monkeypatch.setattr(top_product, "PRUNE_FROM_TERMS", 0)
    monkeypatch.setattr(top_product, "LOOSEST_BOUND", 1)
    monkeypatch.setattr(top_product, "COST_OF_A_STORED_VALUE", 1e-9)
    values = np.random.default_rng(0).random((9, 4))
    assert_fuses(taa.from_numpy(values * scale), taa.from_numpy(values.T), 2)


@pytest.mark.parametrize(
    ("semiring", "fits", "overflows"),
    [
        (taa.INTEGER, -(2**62), -(2**62) - 1),
        (taa.REAL, -8e307, -1e308),
        (taa.MAX_TIMES, 8e307, 1e308),
    ],
)
def test_a_cell_overflows_even_if_it_is_not_among_the_largest(semiring, fits, overflows):
    a = taa.array({(0, 0): 2}, semiring=semiring)
    assert_fuses(a, taa.array({(0, 0): 1, (0, 1): fits}, semiring=semiring), 1)
    b = taa.array({(0, 0): 1, (0, 1): overflows}, semiring=semiring)
    with pytest.raises(taa.Overflow, match="A cell of this product"):
        taa.top_k(a.lazy() @ b, 1, over="columns").collect()


@pytest.mark.parametrize("semiring", [taa.MAX_PLUS, taa.MIN_PLUS])
@pytest.mark.parametrize("value", [1e308, -1e308])
def test_a_tropical_term_overflows_at_either_end(semiring, value):
    a = taa.array({(0, 0): value}, semiring=semiring)
    with pytest.raises(taa.Overflow):
        taa.top_k(a.lazy() @ a, 1, over="rows").collect()


def test_backgrounds_and_vast_key_sets():
    a = taa.array({(1, 1): 2, (2, 2): -1}, semiring=taa.INTEGER)
    assert_fuses(taa.apply(a, lambda x: x + 1), a, 1)
    for width in (1000, 10**30):
        cells = {(1, width - 1): 3, (2, 0): 1}
        assert_fuses(a, taa.array(cells, columns=range(width), semiring=taa.INTEGER), 2)


@pytest.mark.parametrize("semiring", [taa.NATURAL, taa.RATIONAL])
def test_a_product_past_the_limit_has_a_top_k(semiring):
    tall = taa.array({(row, 0): 1 + row for row in range(40)}, semiring=semiring)
    with taa.configure(max_dense_cells=200):
        with pytest.raises(taa.TooLarge):
            tall @ tall.T
        best = taa.top_k(tall.lazy() @ tall.T, 1, over="columns").collect()
        with pytest.raises(taa.TooLarge, match="top-k needs 240 cells"):
            taa.top_k(tall.lazy() @ tall.T, 6, over="columns").collect()
    assert dict(best.items()) == {(row, 39): 40 * (1 + row) for row in range(40)}


def test_memory_is_far_below_the_products():
    tall = taa.from_numpy(np.arange(1, 2001)[:, None])
    plan = taa.top_k(tall.lazy() @ tall.T, 2, over="columns")
    plan.collect()  # so that loading the kernel is not counted
    tracemalloc.start()
    plan.collect()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2000 * 2000 * 12 / 40


def test_the_kernel_returns_to_python_between_short_runs_of_rows(monkeypatch):
    a, rows, built_in = taa.from_numpy(np.ones((40, 40))), [], algebra.top_product.over_built_in

    def counted(*operations):
        return lambda *given: rows.append(given[-5] - given[-6]) or built_in(*operations)(*given)

    monkeypatch.setattr(threads, "WORK_PER_CALL", 2 * (40 * 40 + 1))
    monkeypatch.setattr(algebra.top_product, "over_built_in", counted)
    assert_fuses(a, a, 1)
    assert (sum(rows), max(rows)) == (40, 2)


def test_bad_arguments_get_the_operators_own_errors():
    a = taa.ones([1], [2]).lazy()
    with pytest.raises(taa.KeyMismatch, match="matmul needs"):
        taa.top_k(a @ a, 1, over="rows").collect()
    with pytest.raises(taa.InvalidArgument, match="k must be"):
        taa.top_k(a @ a.T, -1, over="rows").collect()
    with pytest.raises(taa.InvalidArgument, match="over is"):
        taa.top_k(a @ a.T, 1, over="both").collect()


def test_a_product_that_is_needed_anyway_or_is_better_regrouped_is_left_alone():
    tall = taa.array({(row, 0): 1 for row in range(30)}).lazy()
    product = tall @ tall.T
    assert not fired(taa.top_k(product, 1, over="rows").rows & product.columns)
    assert fired(taa.top_k(product @ tall, 1, over="rows")) == {"regroup-products"}


@pytest.mark.parametrize("over", ["rows", "columns"])
@pytest.mark.parametrize("shape", ["queries", "terms", "documents"])
def test_it_streams_wherever_the_two_operators_would(tmp_path, shape, over):
    cells = {("b", "y"): 0.3, ("c", "y"): 0.1, ("b", "x"): 0.7, ("a", "z"): -1.0}
    queries = taa.array(cells, semiring=taa.REAL)

    def program(corpus):
        weights = taa.apply(
            taa.count_names(corpus, ["b", "c", "a"]), lambda x: x / 7, semiring=taa.REAL
        )
        left = weights.T if shape == "terms" else weights
        return taa.top_k(left @ (queries if shape == "queries" else left.T), 2, over=over)

    table = library()
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", table), id="id", text="text")
    assert "top-k-into-product" in fired(program(scan))
    assert ("does not stream" in program(scan).explain()) == (shape == "documents")
    with tiny_batches():
        assert_same_run(program, taa.Corpus(table, id="id", text="text"), scan)
