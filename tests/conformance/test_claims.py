"""A backend is judged on what it claims, in Python and over the protocol."""

import json
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import taa_conformance as tc
import taa_reference as ref
from conformance.slips import backend_with, remade
from taa_conformance._cases.case import Step
from taa_conformance._command import main


def claiming(operator, function, **claims):
    return SimpleNamespace(**vars(backend_with(operator, function)), **claims)


def counts(backend, operator, *semirings, **options):
    narrowing = {"operators": [operator], "semirings": semirings, "sources": ["frozen"]}
    return tc.assert_conforms(backend, **narrowing, **options)


def wrapping(a, b):
    c = ref.add(a, b)
    return remade(c, lambda i, j: (c[i, j] + 2**63) % 2**64 - 2**63)


def single_precision(a, b):
    c = ref.matmul(a, b)
    with np.errstate(over="ignore"):
        return remade(c, lambda i, j: float(np.float32(c[i, j])))


def only_on_natural(a):
    return a.T if a.semiring == ref.NATURAL else a


@pytest.mark.parametrize(
    ("operator", "function", "semirings", "claims"),
    [
        ("add", wrapping, ["INTEGER"], {"CHECKS_OVERFLOW": False}),
        ("matmul", single_precision, ["REAL", "MAX_PLUS"], {"FLOAT_BITS": 32}),
        (
            "transpose",
            only_on_natural,
            ["NATURAL", "REAL"],
            {"OPERATOR_SEMIRINGS": {"transpose": ["NATURAL"]}},
        ),
    ],
)
def test_a_claim_excuses_what_it_names_and_nothing_else(operator, function, semirings, claims):
    with pytest.raises(AssertionError):
        counts(claiming(operator, function), operator, *semirings, fail_fast=True)
    found = counts(claiming(operator, function, **claims), operator, *semirings)
    assert found["passed"] > 10
    assert found["unsupported"] > 0

    def blank(*operands):
        c = function(*operands)
        return ref.zeros(c.rows, c.columns, semiring=c.semiring)

    with pytest.raises(AssertionError, match="gives a wrong result"):
        counts(claiming(operator, blank, **claims), operator, *semirings, fail_fast=True)


@pytest.mark.parametrize(("error", "passes"), [(2.0**-22, True), (2.0**-8, False)])
def test_32_bit_floats_may_round_but_no_more(error, passes):
    backend = claiming(
        "sum", lambda a, over: ref.array({((), ()): 1 + error}, semiring=ref.REAL), FLOAT_BITS=32
    )
    a = tc.Grid("REAL", ("r",), ("c",), ((1.0,),))
    case = tc.Case((Step("sum", {"a": a, "over": "both"}),))
    with nullcontext() if passes else pytest.raises(AssertionError, match="1 cell differs"):
        tc.assert_agrees(backend, case)


def test_a_skipped_input_neither_passes_nor_fails():
    def transpose(a):
        if a.rows:
            return a.T
        raise tc.Unsupported("it has no rows")

    found = counts(backend_with("transpose", transpose), "transpose", "NATURAL")
    everything = counts(ref, "transpose", "NATURAL")["passed"]
    assert 0 < found["unsupported"] == everything - found["passed"]


def test_a_backend_that_skips_everything_does_not_pass():
    def transpose(a):
        raise tc.Unsupported("not today")

    with pytest.raises(AssertionError, match=r"No case was executed.*not today"):
        counts(backend_with("transpose", transpose), "transpose", "NATURAL")


def careless(a, b):
    """Right in its values, but with plain exceptions and with floats for integers."""
    if (a.rows, a.columns, a.semiring) != (b.rows, b.columns, b.semiring):
        raise ValueError("no")
    c = ref.add(a, b)
    cells = {at: float(x) if x < 2**53 else x for at, x in c.cells.items()}
    object.__setattr__(c, "cells", cells)
    return c


def test_the_values_level_ignores_types_and_error_codes():
    with pytest.raises(AssertionError, match=r"(?s)wrong type.*--level values"):
        counts(backend_with("add", careless), "add", "NATURAL")
    assert counts(backend_with("add", careless), "add", "NATURAL", level="values")["passed"] > 30


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a, b: careless(careless(a, b), b), "gives a wrong result"),
        (lambda a, b: careless(a, b) if a.rows else 1 / 0, "raises ZeroDivisionError"),
        (lambda a, b: careless(a, b) if a.rows == b.rows else a, "not give the error key_mismatch"),
    ],
)
def test_the_values_level_still_fails(function, message):
    with pytest.raises(AssertionError, match=message):
        counts(backend_with("add", function), "add", "NATURAL", level="values")


PROGRAM = """
import json, sys
from conformance.served import answer
for line in sys.stdin:
    request = json.loads(line)
    reply = answer(request)
    if "protocol" in request:
        reply |= {"integer_bits": 32, "checks_overflow": False, "float_bits": 32}
        reply |= {"operator_semirings": {"add": ["NATURAL", "REAL"]}}
    elif "error" in reply:
        reply["error"] = "panic"
    elif not reply["array"]["rows"]:
        reply = {"id": request["id"], "error": "unsupported", "message": "no rows"}
    print(json.dumps(reply), flush=True)
"""


def test_a_program_makes_the_same_claims(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]))
    (program := tmp_path / "program.py").write_text(PROGRAM)
    backend = ["--exec", f'"{sys.executable}" "{program}"']
    narrowing = ["--id=2.4/add/natural/[05]*", "--id=2.4/add/real/0*", "--id=2.4/add/words/001"]
    assert main(["run", *backend, *narrowing, "--level=values", "--json"]) == 0
    [report] = json.loads(capsys.readouterr().out)["backends"]
    assert "add on WORDS" in report["lacking"]["operator_semirings"]
    assert report["skipped"].keys() >= {
        "the backend declined: no rows",
        "needs integers of over 32 bits",
        "needs 64-bit floats",
    }
    assert main(["run", *backend, *narrowing]) == 1


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ({"FLOAT_BITS": 16}, "Give 32 or 64"),
        ({"CHECKS_OVERFLOW": "no"}, "with a Boolean"),
        ({"OPERATOR_SEMIRINGS": ["add"]}, "a map from operators"),
        ({"OPERATOR_SEMIRINGS": {"mul": []}}, "no operator 'mul'"),
        ({"OPERATOR_SEMIRINGS": {"add": "REAL"}}, "a list of semirings"),
    ],
)
def test_a_claim_that_makes_no_sense_is_refused(claims, message):
    with pytest.raises(ValueError, match=message):
        tc.assert_conforms(claiming("add", ref.add, **claims))
