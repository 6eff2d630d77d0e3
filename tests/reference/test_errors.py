"""Each refusal has its code, and a message that names the cause."""

import numpy as np
import pytest

import taa_reference as ops
from taa_reference import _arguments, _array, _basic, _keys, _valued

A = ops.array({("x", 1): 1, ("y", 2): 2})
N = ops.tokenize("d", "a b")
REAL = ops.ones(["x", "y"], [1, 2], semiring=ops.REAL)
V = ops.ones(["v"], [1, 2])
UNARY = [
    ops.transpose,
    ops.extract,
    ops.reindex,
    ops.rename,
    ops.flatten,
    ops.unflatten,
    ops.left_shift,
    ops.merge,
    lambda a: ops.apply(a, abs),
    lambda a: ops.filter(a, abs),
    lambda a: ops.sort(a, over="rows"),
    lambda a: ops.sum(a, over="rows"),
]
BINARY = [
    ops.add,
    ops.hadamard,
    ops.matmul,
    ops.kronecker,
    ops.union,
    ops.merge,
    lambda a, b: ops.expand(lambda left, right: left, a, b),
]

REFUSALS = {
    "key_mismatch": [
        (lambda: A + ops.zeros(["x"], [1, 2]), "left: 'y'\n  only on the right: none\nUse reindex"),
        (lambda: A * ops.zeros(["x", "y"], range(1, 6)), "right: 3, 4, 5\n"),
        (lambda: A * ops.zeros(["x", "y"], range(1, 7)), "right: 3, 4, 5 (and 1 more)\n"),
        (lambda: A @ A, "left: 1, 2\n  only on the right: 'x', 'y'"),
        (lambda: ops.union(N, ops.tokenize("d", "a")), "left: 2"),
        (lambda: ops.expand(lambda left, right: left, ops.ones([0], [1]), A), "right: 2"),
    ],
    "unknown_key": [
        (lambda: A["z", 1], "'z'. The keys are: 'x', 'y'"),
        (lambda: A["x", 3], "keys: 3"),
        (lambda: ops.array({(1, 2): 0}, rows=[2]), "keys: 1"),
        (lambda: ops.array({(1, 2): 0}, columns=[1]), "keys: 2"),
        (lambda: ops.extract(A, rows=["z"]), "'z'"),
        (lambda: ops.extract(A, columns=[3]), "keys: 3"),
        (lambda: ops.identity([1], [2], {3: 2}), "keys: 3"),
        (lambda: ops.identity([1], [2], lambda key: 4), "keys: 4"),
    ],
    "invalid_key": [
        (lambda: A["x", True], "not True"),
        (lambda: A["x", np.add], "ufunc"),
        (lambda: A["x1"], "not by 'x1'"),
        (lambda: ops.array({(1, 2, 3): 1}), "(1, 2, 3)"),
        (lambda: ops.array({(1.5, 2): 1}), "1.5"),
        (lambda: ops.tokenize(None, ""), "None"),
        (lambda: ops.rename(A, rows=lambda key: None), "None"),
        (lambda: ops.identity([1], [1], {1: 1.0}), "1.0"),
        (lambda: ops.identity([1], [1], {True: 1}), "True"),
        (lambda: ops.identity([1], [1], float), "1.0"),
    ],
    "duplicate_key": [
        (lambda: ops.zeros([1, 2, 2], []), "repeated: 2."),
        (lambda: ops.extract(A, rows=["x", "x"]), "'x'"),
    ],
    "not_a_bijection": [
        (lambda: ops.rename(A, rows={"x": 1}), "misses 'y'"),
        (lambda: ops.rename(A, columns=lambda key: "k"), "Both 1 and 2 would be named 'k'"),
    ],
    "overlap": [(lambda: ops.merge(A, V, ops.zeros(["y", "z"], [1])), "('y', 1)")],
    "invalid_value": [(lambda: ops.apply(A, lambda x: x / 2), "0.5")],
    "wrong_shape": [
        (lambda: ops.expand(ops.add, A, A), "2 rows"),
        (lambda: ops.expand(ops.add, ops.zeros([], [1, 2]), A), "0 rows"),
        (lambda: ops.unflatten(ops.zeros([1, 2], [(1, 1)])), "2 rows"),
        (lambda: ops.unflatten(ops.zeros([1], ["ab"])), "'ab'"),
        (lambda: ops.left_shift(ops.zeros([1], [0, 1])), "1 to 2; found 0"),
        (lambda: ops.left_shift(ops.zeros([1], [1, 3]), 0), "found 3"),
        (lambda: ops.union(N, ops.zeros([(1, 2, 3)], [1, 2])), "(1, 2, 3)"),
        (lambda: ops.union(A, ops.zeros([], [1, 2])), "'x'"),
    ],
    "invalid_argument": [
        (lambda: ops.array([1]), "[1]"),
        (lambda: ops.array({(1, 1): 1}, semiring="REAL"), "'REAL'"),
        (lambda: ops.zeros([], [], semiring=None), "None"),
        (lambda: ops.zeros("ab", []), "'ab'"),
        (lambda: ops.zeros([], b"ab"), "b'ab'"),
        (lambda: ops.zeros(3, []), "found 3"),
        (lambda: A.rows & "x", "'x'"),
        (lambda: ops.identity([], [], [1]), "[1]"),
        (lambda: ops.rename(A, rows=["a"]), "['a']"),
        (lambda: ops.apply(A, "abs"), "'abs'"),
        (lambda: ops.apply(A, abs, semiring=float), "float"),
        (lambda: ops.filter(A, 1), "found 1"),
        (lambda: ops.expand("+", V, A), "'+'"),
        (lambda: ops.sort(A, over="both"), "not 'both'"),
        (lambda: ops.sum(A, over=1), "not 1"),
        (lambda: ops.merge(), "Merge needs at least one array."),
        (lambda: ops.left_shift(A, -1), "-1"),
        (lambda: ops.left_shift(A, True), "True"),
        (lambda: ops.left_shift(A, 1.0), "1.0"),
        (lambda: ops.tokenize("d", None), "None"),
        (lambda: ops.tokenize("d", b"a", tokenizer=bytes.split), "found b'a'"),
        (lambda: ops.tokenize("d", "a", tokenizer="split"), "'split'"),
        (lambda: ops.tokenize("d", "ab", tokenizer=str), "'ab'"),
        (lambda: ops.tokenize("d", "ab", tokenizer=len), "not 2"),
        (lambda: ops.tokenize("d", "", tokenizer=lambda text: ["a", 1]), "['a', 1]"),
    ],
}


def assert_refused(call, code, cause):
    with pytest.raises(ops.AlgebraError) as caught:
        call()
    assert caught.value.code == code
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("call", "code", "cause"),
    [(call, code, cause) for code, calls in REFUSALS.items() for call, cause in calls],
)
def test_a_bad_call_is_refused_with_its_code_and_cause(call, code, cause):
    assert_refused(call, code, cause)


@pytest.mark.parametrize("operator", UNARY)
def test_an_operand_must_be_an_array(operator):
    assert_refused(lambda: operator([[1]]), "invalid_argument", "[[1]]")


@pytest.mark.parametrize("operator", BINARY)
def test_two_operands_must_be_arrays_of_one_semiring(operator):
    assert_refused(lambda: operator(V, 7), "invalid_argument", "found 7")
    assert_refused(lambda: operator(7, V), "invalid_argument", "found 7")
    message = "over NATURAL and another over REAL. Convert one with apply("
    assert_refused(lambda: operator(V, REAL), "semiring_mismatch", message)


def test_a_message_opens_with_what_is_needed():
    with pytest.raises(ops.KeyMismatch, match=r"^The operands must have equal key sets\.\n  only"):
        A @ A
    with pytest.raises(ops.InvalidArgument, match=r"^Merge needs at least one array\.$"):
        ops.merge()


def test_an_error_in_a_users_function_passes_through():
    with pytest.raises(ZeroDivisionError):
        ops.apply(A, lambda x: 1 // x)


def test_work_past_the_limit_is_refused_before_it_starts():
    assert_refused(lambda: ops.ones(range(3000), range(3000)), "too_large", "9,000,000")
    assert (_arguments.MOST_CELLS, _arguments.MOST_PRODUCTS) == (5_000_000, 100_000_000)


@pytest.mark.parametrize(
    ("module", "limit", "call", "needed"),
    [
        (_array, "MOST_CELLS", lambda: ops.zeros(range(3), range(4)), 12),
        (_keys, "MOST_CELLS", lambda: ops.KeySet(range(12)), 12),
        (
            _keys,
            "MOST_CELLS",
            lambda: _keys.product(ops.KeySet(range(3)), ops.KeySet(range(4))),
            12,
        ),
        (
            _basic,
            "MOST_PRODUCTS",
            lambda: ops.zeros(range(3), [1, 2]) @ ops.zeros([1, 2], range(4)),
            24,
        ),
        (
            _valued,
            "MOST_PRODUCTS",
            lambda: ops.sort(ops.zeros([1, 2], range(3)), over="columns"),
            18,
        ),
    ],
)
def test_each_limit_is_exact(monkeypatch, module, limit, call, needed):
    monkeypatch.setattr(module, limit, needed)
    call()
    monkeypatch.setattr(module, limit, needed - 1)
    assert_refused(call, "too_large", f"stops at {needed - 1}; this needs at least {needed}.")


def test_a_long_key_set_is_refused_before_it_is_read_to_its_end(monkeypatch):
    monkeypatch.setattr(_keys, "MOST_CELLS", 10)
    assert_refused(lambda: ops.KeySet(range(1000)), "too_large", "at least 11.")
