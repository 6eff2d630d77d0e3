"""Products over semirings, against SciPy, python-graphblas and our own built-in kernels."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender, unused
from benchmarks.corpora import dictionary

Input = Callable[[bool], Any]

MINE = taa.Semiring(
    name="mine",
    add=lambda a, b: a if a < b else b,
    multiply=lambda a, b: a + b,
    zero=math.inf,
    one=0.0,
)


def _common_terms(small: bool) -> Any:
    m = taa.top_terms(taa.document_term_matrix(dictionary(small)), 40 if small else 5_000)
    return m.to_scipy().astype(float)


def _scattered(small: bool) -> Any:
    """Three cells to a row, at random: each row of the product has about nine."""
    from scipy.sparse import random_array

    size = 1_000 if small else 1_000_000
    return random_array((size, size), density=3 / size, format="csr", rng=0)


def _ours(load: Input, semiring: taa.Semiring, name: str = "taa") -> Contender:
    def prepare(small: bool) -> Callable[[], taa.Array]:
        x = taa.from_scipy(load(small), semiring=taa.REAL)
        x = taa.apply(x, lambda value: value or semiring.zero, semiring=semiring)
        return lambda: unused(x).T @ x

    def answer(product: taa.Array) -> Answer:
        real = taa.apply(product, lambda x: x if math.isfinite(x) else 0, semiring=taa.REAL)
        return of_matrix(real.to_scipy())

    return Contender(name, prepare, answer)


def _scipy(load: Input) -> Contender:
    def prepare(small: bool) -> Callable[[], Any]:
        x = load(small)
        return lambda: x.T @ x  # SciPy leaves the indices unsorted, and is not asked to sort them

    return Contender("SciPy", prepare, of_matrix)


def _graphblas(load: Input, semiring: str) -> Contender:
    def prepare(small: bool) -> Callable[[], Any]:
        import graphblas

        x = graphblas.io.from_scipy_sparse(load(small))
        return partial(multiply, x, getattr(graphblas.semiring, semiring))

    def multiply(x: Any, over: Any) -> Any:
        return x.T.mxm(x, over).new().wait()

    def answer(product: Any) -> Answer:
        import graphblas

        return of_matrix(graphblas.io.to_scipy_sparse(product))

    return Contender("python-graphblas", prepare, answer)


CASES = [
    Case(
        "plus-times",
        "XᵀX, plus-times",
        [
            _ours(_common_terms, taa.REAL),
            _scipy(_common_terms),
            _graphblas(_common_terms, "plus_times"),
        ],
        time_targets={"SciPy": 2.5},
    ),
    Case(
        "min-plus",
        "XᵀX, min-plus",
        [_ours(_common_terms, taa.MIN_PLUS), _graphblas(_common_terms, "min_plus")],
        time_targets={"python-graphblas": 1.5},
    ),
    Case(
        "max-times",
        "XᵀX, max-times",
        [_ours(_common_terms, taa.MAX_TIMES), _graphblas(_common_terms, "max_times")],
        time_targets={"python-graphblas": 1.5},
    ),
    Case(
        "very-sparse",
        "XᵀX, very sparse",
        [_ours(_scattered, taa.REAL), _graphblas(_scattered, "plus_times"), _scipy(_scattered)],
        time_targets={"python-graphblas": 1},
    ),
    Case(
        "own-semiring",
        "XᵀX, min-plus as a user's lambdas",
        [_ours(_common_terms, MINE), _ours(_common_terms, taa.MIN_PLUS, "built-in MIN_PLUS")],
        time_targets={"built-in MIN_PLUS": 1 / 2},
    ),
]
