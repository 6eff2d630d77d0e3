from enum import IntEnum, StrEnum

import numpy as np
import pytest

import taa_reference as ops
from taa_reference import UNIT, KeySet

# Words under alternation and concatenation, written out: results show the order of operands.
FORMULAS = ops.Semiring(
    name="FORMULAS",
    add=lambda x, y: "+".join(sorted(term for term in (x, y) if term != "0")) or "0",
    multiply=lambda x, y: "0" if "0" in (x, y) else x + y,
    zero="0",
    one="",
)


def grid(text, rows, columns):
    values = iter(text.split())
    cells = {(i, j): next(values).replace("1", "") for i in rows for j in columns}
    return ops.array(cells, rows=list(rows), columns=list(columns), semiring=FORMULAS)


A = grid("a b c d", "yx", [2, 1])
B = grid("p q r s", "xy", [1, 2])
N = grid("a b c d e f", [(7, "t"), (8, "u"), (7, "s")], [2, 1])
Q = grid("p q r s", [(7, "v"), (9, "w")], [1, 2])
S = {"semiring": FORMULAS}

RESULTS = {
    "add": (lambda: A + B, grid("a+s b+r c+q d+p", "yx", [2, 1])),
    "hadamard": (lambda: A * B, grid("as br cq dp", "yx", [2, 1])),
    "matmul": (lambda: A @ B.T, grid("aq+bp as+br cq+dp cs+dr", "yx", "xy")),
    "zeros": (lambda: ops.zeros(["y", "x"], [1], **S), grid("0 0", "yx", [1])),
    "ones": (lambda: ops.ones({"y", "x"}, [1], **S), grid("1 1", "xy", [1])),
    "identity": (lambda: ops.identity([2, 1], [2, 3], **S), grid("1 0 0 0", [2, 1], [2, 3])),
    "identity of a mapping": (
        lambda: ops.identity([1, 2], [3, 4], {2: 3}, **S),
        grid("0 0 1 0", [1, 2], [3, 4]),
    ),
    "identity of a callable": (
        lambda: ops.identity(iter([1, 2, 3]), [0], {1: 0, 3: 0}.get, **S),
        grid("1 0 1", [1, 2, 3], [0]),
    ),
    "kronecker": (
        lambda: ops.kronecker(grid("a b", "yx", [1]), grid("p q", "z", [3, 2])),
        grid("ap aq bp bq", [("y", "z"), ("x", "z")], [(1, 3), (1, 2)]),
    ),
    "transpose": (lambda: A.T, grid("a c b d", [2, 1], "yx")),
    "tokenize": (
        lambda: ops.tokenize(7, "b A b", **S),
        grid("0 1 0 1 0 1", [(7, "a"), (7, "b")], [1, 2, 3]),
    ),
    "extract": (lambda: ops.extract(A, rows=["x", "y"], columns=[1]), grid("d b", "xy", [1])),
    "extract nothing": (lambda: ops.extract(A, rows=[]), grid("", "", [2, 1])),
    "reindex": (
        lambda: ops.reindex(A, rows=["z", "x"], columns={3, 2}),
        grid("0 0 c 0", "zx", [2, 3]),
    ),
    "rename": (
        lambda: ops.rename(A, rows={"x": "y", "y": "x", "z": "x"}, columns=str),
        grid("a b c d", "xy", "21"),
    ),
    "apply": (lambda: ops.apply(A, str.upper), grid("A B C D", "yx", [2, 1])),
    "filter": (lambda: ops.filter(N, "bc".count), grid("0 b c 0", [(7, "t"), (8, "u")], [2, 1])),
    "merge": (
        lambda: ops.merge(grid("a", "y", [2]), grid("b", "x", [1]), grid("c", "y", [1])),
        grid("a c 0 b", "yx", [2, 1]),
    ),
    "expand": (
        lambda: ops.expand(ops.hadamard, grid("p q", "v", [1, 2]), A),
        grid("pb qa pd qc", "yx", [1, 2]),
    ),
    "flatten": (
        lambda: ops.flatten(A),
        grid("a b c d", [UNIT], [("y", 2), ("y", 1), ("x", 2), ("x", 1)]),
    ),
    "unflatten": (
        lambda: ops.unflatten(grid("a b", "v", [("y", 2), ("x", 1)])),
        grid("a 0 0 b", "yx", [2, 1]),
    ),
    "unflatten and reindex": (
        lambda: ops.unflatten(ops.flatten(A), rows=["z", "x"], columns=[1]),
        grid("0 d", "zx", [1]),
    ),
    "left_shift": (
        lambda: ops.left_shift(grid("c a b", "x", [3, 1, 2])),
        grid("0 b c", "x", [3, 1, 2]),
    ),
    "left_shift by 0": (lambda: ops.left_shift(A, 0), A),
    "left_shift by 2": (
        lambda: ops.left_shift(grid("a b c", "x", [1, 2, 3]), np.int8(2)),
        grid("c 0 0", "x", [1, 2, 3]),
    ),
    "left_shift past the end": (lambda: ops.left_shift(A, 10**30), grid("0 0 0 0", "yx", [2, 1])),
    "union": (
        lambda: ops.union(N, Q),
        grid("aq bp eq fp", [(7, ("t", "v")), (7, ("s", "v"))], [2, 1]),
    ),
    "sum over rows": (lambda: ops.sum(A, over="rows"), grid("a+c b+d", [UNIT], [2, 1])),
    "sum over columns": (lambda: ops.sum(A, over="columns"), grid("a+b c+d", "yx", [UNIT])),
    "sum over both": (lambda: ops.sum(A, over="both"), grid("a+b+c+d", [UNIT], [UNIT])),
    "sort over rows": (
        lambda: ops.sort(grid("b a a", "zyx", [1]), over="rows"),
        ops.array({("z", 1): 3, ("y", 1): 2, ("x", 1): 1}),
    ),
}


@pytest.mark.parametrize(("compute", "expected"), RESULTS.values(), ids=RESULTS)
def test_an_operator_gives_its_cells_with_the_keys_in_order(compute, expected):
    assert compute() == expected

    def spelled_out(a):
        return repr((list(a.rows), list(a.columns), a.semiring, dict(a.cells)))

    assert spelled_out(compute()) == spelled_out(expected)


def test_filter_lists_its_survivors_row_by_row():
    assert list(ops.filter(A, "dba".count).kept) == [("y", 2), ("y", 1), ("x", 1)]


def test_repr_is_a_grid_in_the_order_of_the_keys():
    a = ops.array({("b", 1): 2, ("a", 1): 0})
    assert repr(a) == "2 × 1 over NATURAL, 1 non-zero\n   1\nb  2\na  ·"
    assert a.shape == (2, 1)


def test_equality_ignores_key_order_and_nothing_else():
    assert ops.extract(A, rows=["x", "y"]) == A
    assert A != B
    assert A != "A"
    assert ops.zeros([1], [1]) != ops.zeros([1], [1], semiring=ops.INTEGER)
    assert ops.zeros([1], []) != ops.zeros([2], [])


def test_an_array_cannot_be_changed():
    with pytest.raises(TypeError):
        A.cells["x", 1] = "z"
    with pytest.raises(AttributeError):
        A.rows = KeySet()


def test_key_sets_combine_in_the_left_operands_order():
    keys = KeySet([3, 1, 2])
    assert list(keys & [2, 3, 3, 4]) == [3, 2]
    assert list(keys | {5, 4, 1}) == [3, 1, 2, 4, 5]
    assert list(keys - range(2)) == [3, 2]
    assert list([2, 4, 3] & keys) == [2, 3]
    assert list([2, 4] | keys) == [2, 4, 3, 1]
    assert list({4, 3} - keys) == [4]


def test_a_python_set_of_mixed_keys_is_taken_in_canonical_order():
    assert list(KeySet({("a",), "a", 10, 9})) == [9, 10, "a", ("a",)]


def test_merge_keeps_the_keys_of_an_operand_without_cells():
    assert ops.merge(ops.zeros([], [1]), ops.zeros([2], [])) == ops.zeros([2], [1])


def test_key_sets_compare_as_sets():
    keys = KeySet([2, 1])
    assert keys == {1, 2} == KeySet([1, 2]) != {1}
    assert hash(keys) == hash(frozenset({1, 2}))
    assert (len(keys), keys.size, repr(keys)) == (2, 2, "2 keys: {2, 1}")
    assert [thing in keys for thing in (1, 3, True, 1.0, [])] == [True, False, False, False, False]


def test_scalars_of_other_libraries_count_as_their_values():
    number, word = IntEnum("Number", "ONE").ONE, StrEnum("Word", "B").B
    keys = KeySet([np.int32(5), (np.str_("a"),), number, word])
    assert repr(list(keys)) == "[5, ('a',), 1, 'b']"


def test_a_star_import_is_a_whole_backend():
    names = {}
    exec("from taa_reference import *", names)
    assert names["sum"](names["ones"]([1, 2], [1]), over="both")[names["UNIT"], UNIT] == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x y 7", ["x", "y", "7"]),
        ("U.S. won't snake_case S&P", ["u", "s", "won", "t", "snake", "case", "s", "p"]),
        ("किसान पानी", ["किसान", "पानी"]),
        ("水 很 重要", ["水", "很", "重要"]),
        ("❤️love", ["love"]),
        ("\u0301a", ["a"]),
        ("co\u00adop\u200cer\u200date", ["cooperate"]),
        ("e\u00ad\u0301 é", ["é", "é"]),
        ("İzmir I\u0307zmir", ["izmir", "izmir"]),
        ("ΟΔΟΣ.Α", ["οδος", "α"]),
        ("ﬁ ½ Straße", ["ﬁ", "½", "straße"]),
        (" \n", []),
    ],
)
def test_the_default_token_rule(text, words):
    assert ops.split_words(text) == words
