"""One fault gets one entry, on backends with one, two and three planted faults."""

import json
import shlex
from pathlib import Path
from types import SimpleNamespace

import pytest

import taa_reference as ref
from conformance.slips import SLIPS, backend_with, remade
from taa_conformance._backends.module import ModuleBackend
from taa_conformance._command import main
from taa_conformance._runs.plan import Selection
from taa_conformance._runs.runner import Options, Runner


def faults(planted, *operators, semirings=("NATURAL", "MIN_PLUS"), sources=("frozen",)):
    backend = SimpleNamespace(**vars(backend_with("add", ref.add)) | planted)
    selection = Selection(*map(frozenset, (operators or planted, semirings, sources)))
    report = Runner(ModuleBackend(backend), Options(["faulty"], selection)).run()
    explained = [verdict.item.id for fault in report.faults for verdict in fault.explained]
    assert sorted(explained) == sorted(verdict.item.id for verdict in report.failures)
    return report.faults


def titles(found):
    return sorted(fault.title for fault in found)


def doubling(a, b):
    return ref.add(ref.add(a, b), b)


def wrong_on_min_plus(a, b):
    c = ref.matmul(a, b)
    return remade(c, lambda i, j: c[i, j] + 1) if a.semiring == ref.MIN_PLUS else c


def also_wrong_when_empty(a, b):
    c = wrong_on_min_plus(a, b)
    return c if a.columns else ref.ones(c.rows, c.columns, semiring=c.semiring)


def losing_fives(cells, **options):
    a = ref.array(cells, **options)
    return remade(a, lambda i, j: a.semiring.zero if a[i, j] == 5 else a[i, j])


def raising_without_rows(a):
    return a.T if a.rows else [][0]


@pytest.mark.parametrize(
    "name",
    [
        "add: drops lines of zeros",
        "add: no check for key_mismatch",
        "expand: puts the vector on the right",
        "matmul: wraps at 32 bits",
        "merge: takes two operands at most",
        "sort: compares as floats",
    ],
)
def test_one_fault_has_one_entry(name):
    operator, function = SLIPS[name]
    [fault] = faults({operator: function}, semirings=("NATURAL", "INTEGER", "WORDS"))
    assert (fault.operator, fault.passes_alone) == (operator, "")


def test_a_fault_of_an_inner_call_is_not_blamed_on_its_callers():
    def merge(*arrays):
        right = ref.merge(*arrays)
        padded = [ref.reindex(a, rows=right.rows, columns=right.columns) for a in arrays]
        return doubling(*padded) if len(arrays) == 2 else right

    [fault] = faults({"add": doubling, "merge": merge}, "add", "merge", "expand")
    assert (fault.operator, fault.operators) == ("add", ["add", "merge", "expand"])


def test_a_fault_in_construction_is_blamed_on_construction():
    [fault] = faults({"array": losing_fives}, "transpose", "sum", "add")
    assert (fault.operator, fault.operators) == ("array", ["add", "transpose", "sum"])
    assert fault.failure.expected.values == ((5,),)
    assert '--case \'[{"operator":"array"' in fault.replay


def test_two_faults_of_one_operator_have_two_entries_and_shrink_apart():
    found = faults({"matmul": also_wrong_when_empty})
    empty, product = sorted(found, key=lambda fault: fault.title, reverse=True)
    assert empty.title == "matmul gives a wrong result, given an empty key set"
    assert (product.title, product.semirings) == ("matmul gives a wrong result", {"MIN_PLUS"})
    a = product.failure.case.steps[0].arguments["a"]
    assert (len(a.rows), len(a.columns)) == (1, 1)


def test_three_faults_have_three_entries():
    planted = {"array": losing_fives, "matmul": wrong_on_min_plus}
    found = faults(planted | {"transpose": raising_without_rows}, sources=("frozen", "program"))
    assert titles(found) == [
        "array gives a wrong result",
        "matmul gives a wrong result",
        "transpose raises IndexError, given an empty key set",
    ]


def test_an_error_code_for_a_valid_input_is_called_a_refusal():
    def transpose(a):
        if len(a.rows) > 1:
            raise ref.InvalidArgument("too tall")
        return a.T

    found = faults({"transpose": transpose}, semirings=("NATURAL",))
    assert titles(found) == ["transpose refuses a valid input with the error invalid_argument"]


def test_exceptions_without_codes_are_one_fault():
    def plain(function):
        def call(*arguments, **options):
            try:
                return function(*arguments, **options)
            except ref.AlgebraError as error:
                raise (KeyError if error.code == "unknown_key" else ValueError)() from None

        return call

    [fault] = faults({name: plain(getattr(ref, name)) for name in ("add", "extract", "sum")})
    assert fault.symptom.startswith("raises an exception on an invalid input")


TIRES = """
from taa_reference import *
calls = 0

def transpose(a):
    global calls
    calls += 1
    return a.T if calls <= 5 else a
"""
STATE_AND_PRODUCT = """
import taa_reference
from taa_reference import *
calls = 0

def matmul(a, b):
    global calls
    calls += 1
    c = taa_reference.matmul(a, b)
    is_wrong = a.semiring == MIN_PLUS or calls > 4
    return zeros(c.rows, c.columns, semiring=c.semiring) if is_wrong else c
"""
TWO_FAULTS = """
import taa_reference
from taa_reference import *

def add(a, b):
    return taa_reference.add(taa_reference.add(a, b), b)

def transpose(a):
    return a.T if a.rows else [][0]
"""
NARROWING = ["--operator=add", "--operator=transpose", "--semiring=natural", "--profile=quick"]
# A few cases of each source that an operator has.
NARROWING += [f"--id=*/{name}" for name in ("00?", "live", "program", "same-operand", "chains")]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("tires.py").write_text(TIRES)
    Path("two.py").write_text(TWO_FAULTS)

    def run(*arguments):
        main(["run", *arguments, "--json"])
        output, run.summary = capsys.readouterr()
        return json.loads(output)

    return run


def test_a_failure_that_needs_earlier_calls_is_said_not_to_recur_alone(run, capsys):
    arguments = ["tires", "--id=2.9/transpose/natural/0*"]
    [fault] = run(*arguments)["faults"]
    assert not fault["recurs_alone"]
    main(["run", *arguments])
    assert "does not recur alone" in capsys.readouterr().out


def test_kept_state_and_a_wrong_product_do_not_hide_each_other(run):
    Path("both.py").write_text(STATE_AND_PRODUCT)
    found = run("both", "--id=2.6/matmul/natural/00*", "--id=2.6/matmul/min_plus/00*")["faults"]
    assert sorted((fault["semirings"], fault["recurs_alone"]) for fault in found) == [
        (["MIN_PLUS"], True),
        (["NATURAL"], False),
    ]


def test_the_json_gives_each_fault_with_its_count_and_a_replay_that_shows_it(run):
    report = run("two", *NARROWING, "--source=frozen")
    assert "two has 2 faults:\n  1. add gives a wrong result (" in run.summary
    assert [fault["operator"] for fault in report["faults"]] == ["add", "transpose"]
    assert sum(fault["count"] for fault in report["faults"]) == len(report["failures"])
    for fault in report["faults"]:
        [again] = run(*shlex.split(fault["replay"])[2:])["faults"]
        assert (again["title"], again["recurs_alone"]) == (fault["title"], True)


def test_a_written_baseline_passes_and_still_catches_a_new_fault(run):
    run("two", *NARROWING, "--write-known-failures=known.txt")
    known = Path("known.txt")
    known.write_text(known.read_text().replace("add gives a wrong result", "my own words"))
    # A later run on a part, or on another backend, loses nothing.
    before = known.read_text()
    run("two", "taa_reference", "--id=2.4/add/natural/00*", "--write-known-failures=known.txt")
    assert known.read_text().startswith(before)
    assert run("two", *NARROWING, "--known-failures=known.txt", "--seed=3")["ok"]
    Path("two.py").write_text(TWO_FAULTS.replace("a.T if", "a if"))
    report = run("two", *NARROWING, "--source=frozen", "--known-failures=known.txt")
    assert [fault["operator"] for fault in report["faults"]] == ["transpose"]
