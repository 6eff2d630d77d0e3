"""The kit passes a library that is right, blames one that is wrong, and earns no pass itself."""

import json
from pathlib import Path

import numpy as np
import pytest

import taa_conformance as tc
import taa_reference as ref
from taa_conformance._cases.frozen import frozen_lines
from taa_conformance._command import main

FOLDER = Path(__file__).parents[2] / "conformance/backends"


class Bare(tc.ByPosition):
    semirings = ("NATURAL",)

    def build(self, entries, shape):
        a = np.zeros(shape, self.dtype)
        for i, j, value in entries:
            a[i, j] = value
        return a

    def entries(self, a):
        return [(i, j, value) for (i, j), value in np.ndenumerate(a)]


class NumPy(Bare):
    add, hadamard, matmul, transpose = np.add, np.multiply, np.matmul, staticmethod(np.transpose)
    sum, words = staticmethod(np.sum), staticmethod(ref.split_words)

    def kronecker(self, a, b):
        return np.einsum("ij,kl->ikjl", a, b).reshape(np.multiply(a.shape, b.shape))

    def flatten(self, a):
        return a.reshape(1, a.size)

    def sort(self, a, axis):
        return a.argsort(axis, kind="stable").argsort(axis) + 1

    def take(self, a, rows, columns):
        return a[np.ix_(rows, columns)]

    def pad(self, a, shape):
        padded = np.zeros(shape, a.dtype)
        padded[: a.shape[0], : a.shape[1]] = a
        return padded


class Labelled(tc.ByLabel):
    """The reference is a library that knows labels."""

    semirings = ("NATURAL",)
    add, hadamard, matmul, transpose = map(
        staticmethod, (ref.add, ref.hadamard, ref.matmul, ref.transpose)
    )

    def build(self, entries, rows, columns):
        cells = {(rows[i], columns[j]): value for i, j, value in entries}
        return ref.array(cells, rows=rows, columns=columns)

    def labels(self, a):
        return a.rows, a.columns

    def entries(self, a):
        return [(i, j, a[r, c]) for i, r in enumerate(a.rows) for j, c in enumerate(a.columns)]

    def merge(self, arrays):
        return ref.merge(*arrays)

    def rename(self, a, rows, columns):
        return ref.rename(a, rows=rows, columns=columns)


def with_method(kind, name, method):
    return type("Faulty", (kind,), {name: method})()


def conforms(adapter, **options):
    return tc.assert_conforms(adapter, **{"sources": ["frozen"], "profile": "quick"} | options)


@pytest.mark.parametrize(("adapter", "least"), [(NumPy(), 400), (Labelled(), 150)])
def test_a_library_that_is_right_passes(adapter, least):
    sources = ["frozen", "program", "example"]
    assert conforms(adapter, sources=sources, ordered=True)["passed"] > least


def test_without_operations_nothing_passes_but_construction():
    assert conforms(Bare())["passed"] == conforms(Bare(), operators=["array"])["passed"] > 0
    with pytest.raises(AssertionError, match="No case was executed"):
        conforms(Bare(), operators=["zeros", "apply", "filter", "add"])


def test_an_invalid_case_is_not_counted_as_passed():
    valid = [
        line
        for line in frozen_lines("transpose") + frozen_lines("sum")
        if "/natural/" in line["id"] and "array" in line["expected"] and line.get("bits", 0) <= 64
    ]
    assert conforms(NumPy(), operators=["transpose", "sum"])["passed"] == len(valid)


@pytest.mark.parametrize(
    ("kind", "name", "method", "title"),
    [
        (NumPy, "hadamard", lambda _, a, b: a + b, "hadamard gives a wrong result"),
        (NumPy, "take", lambda _, a, i, j: a[np.ix_(sorted(i), j)], "gives a wrong result"),
        (NumPy, "add", lambda _, a, b: np.add(a, b, out=a), "add changes an argument"),
        (NumPy, "flatten", lambda _, a: a.reshape(a.size, 1), "flatten raises Misshapen"),
        (NumPy, "transpose", lambda _, a: a.T * 1.0, "transpose gives"),
        (Labelled, "transpose", lambda _, a: a, "transpose gives a wrong result"),
    ],
)
def test_a_wrong_method_is_one_fault(kind, name, method, title):
    operators = {"hadamard": ["hadamard", "union", "expand"], "take": ["rename", "union"]}
    with pytest.raises(AssertionError, match=rf"Faulty has 1 fault:\n  1\. .*{title}"):
        conforms(with_method(kind, name, method), operators=operators.get(name, [name]))


def test_a_type_that_an_empty_result_loses_is_blamed_on_the_operator_that_lost_it():
    def kronecker(self, a, b):
        return NumPy.kronecker(self, a, b) * (1 if a.any() and b.any() else 1.0)

    ids = ["2.8/kronecker/natural/0*", "law/the-total-of-a-kronecker-product-factors"]
    adapter = with_method(NumPy, "kronecker", kronecker)
    with pytest.raises(AssertionError, match=r"(?s)cases of kronecker, sum, .*has 1 fault"):
        tc.assert_conforms(adapter, ids=ids, profile="thorough")


def test_the_report_says_who_did_what(capsys):
    arguments = ["run", str(FOLDER / "on_scipy.py:dia"), "--id=2.9/transpose/natural/00*"]
    assert main([*arguments, "--json"]) == 0
    output, summary = capsys.readouterr()
    [backend] = json.loads(output)["backends"]
    assert backend["name"] == "on_scipy:dia"
    assert (backend["kit"]["union"], backend["kit"]["apply"]) == (["take", "hadamard"], [])
    assert "apply" in backend["lacking"]["operators"]
    assert "The kit did the keys" in summary


@pytest.mark.parametrize(
    ("ending", "name", "message"),
    [
        ("", "mine.py", "names no adapter"),
        ("backend = Mine", "mine.py", "Give an instance"),
        ("", "mine.py:other", "no instance of an adapter that is named other"),
        ("backend = Mine()", "mine.py", "abstract method"),
    ],
)
def test_a_mistake_in_an_adapter_is_named(ending, name, message, tmp_path, capsys):
    source = f"from taa_conformance import ByPosition\nclass Mine(ByPosition): pass\n{ending}"
    (tmp_path / "mine.py").write_text(source)
    assert main(["run", str(tmp_path / name)]) == 2
    assert message in capsys.readouterr().err
