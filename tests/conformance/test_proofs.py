import operator
import sys
from dataclasses import replace
from fractions import Fraction
from math import inf

import pytest

import taa_reference
from taa_conformance._command import main
from taa_conformance._proofs import carriers, command, reference
from taa_conformance._proofs.operators import ARGUMENTS
from taa_conformance._proofs.polynomials import Polynomial, free_semiring
from taa_reference.laws import LAWS

SWAPPED = """
from taa_reference import *
import taa_reference as plain

def matmul(a, b):
    return plain.matmul(b.T, a.T).T
"""
STOPS_AT_A_ZERO = """
from itertools import takewhile
from functools import reduce
from taa_reference import *

def matmul(a, b):
    s = a.semiring
    def cell(i, k):
        stored = takewhile(lambda j: a[i, j] != s.zero, a.columns)
        return reduce(s.add, (s.multiply(a[i, j], b[j, k]) for j in stored), s.zero)
    cells = {(i, k): cell(i, k) for i in a.rows for k in b.columns}
    return array(cells, rows=a.rows, columns=b.columns, semiring=s)
"""


@pytest.fixture
def prove(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(*arguments, backend=None):
        if backend:
            path = tmp_path / f"{tmp_path.name}.py"
            path.write_text(backend)
            arguments = (str(path), *arguments)
        status = main(["prove", *arguments])
        output = capsys.readouterr()
        return status, [" ".join(line.split()) for line in (output.out + output.err).splitlines()]

    return run


def test_prove_gives_every_claim_its_method_bound_and_cases(prove):
    status, lines = prove("--bound", "1")
    assert status == 0
    assert all(any(line.endswith(f" {name}") for line in lines) for name in LAWS)
    assert {
        "proved free semiring 1 16 matmul-is-associative",
        "proved free commutative semiring 1 4 hadamard-is-commutative",
        "refuted counterexample - 1 hadamard-is-commutative without commutative",
        "proved every ordering 1 4 sort-is-idempotent",
        "proved every predicate 1 5 transpose-goes-through-filter",
        "checked values 0 to 2 1 6 a-row-sums-to-zero-only-if-it-is-zero",
        "proved Z3: integers ≥ 0 - 13 NATURAL: Definitions 2.1 and 2.2",
        "refuted Z3: unrounded reals - 1 max-times over all reals is a semiring",
    } <= set(lines)


@pytest.mark.parametrize(
    "law", [law for law in LAWS.values() if law.needs and law.reads != "values"], ids=lambda x: x.id
)
def test_no_law_is_proved_without_its_conditions(law):
    verdict = reference.prove(replace(law, needs=()), 2)
    assert verdict.status == "FAILED"
    assert " against " in verdict.detail


@pytest.mark.parametrize(
    ("name", "reads"),
    [
        ("extracting-the-contracted-keys-changes-nothing", "nothing"),
        ("column-extract-goes-through-left-shift", "nothing"),
        ("column-extract-goes-through-sort", "order"),
        ("column-extract-goes-through-sort", "values"),
    ],
)
def test_a_non_law_is_not_proved(name, reads):
    verdict = reference.prove(replace(LAWS[name], reads=reads), 2)
    assert verdict.status == "FAILED"
    assert " against " in verdict.detail


def test_a_true_law_is_not_refuted():
    (verdict,) = reference.refutations(replace(LAWS["transpose-is-an-involution"], true=False))
    assert verdict.status == "FAILED"


def test_code_that_looks_at_a_value_proves_nothing():
    peeking = replace(LAWS["a-row-sums-to-zero-only-if-it-is-zero"], reads="nothing")
    assert "NotValueBlind" in reference.prove(peeking, 1).detail


@pytest.mark.parametrize("commutative", [False, True])
def test_the_free_semiring_is_a_semiring_that_identifies_nothing_more(commutative):
    s = free_semiring(taa_reference, Polynomial, commutative=commutative)
    x, y = Polynomial.variable("x"), Polynomial.variable("y")
    total = s.add(s.add(x, y), s.one)
    assert taa_reference.check_semiring(s, [x, y, total]) == []
    middle = "2·x·y + 2·y" if commutative else "x·y + 2·y + y·x"
    assert repr(s.multiply(total, total)) == f"1 + 2·x + x·x + {middle} + y·y"


@pytest.mark.parametrize("name", carriers.DOMAINS)
def test_z3_ranges_over_the_values_that_the_semiring_admits(name):
    semiring, domain = getattr(taa_reference, name), carriers.DOMAINS[name]
    half = Fraction(1, 2) if name == "RATIONAL" else 0.5
    for value in [0, 2, -1, half, -half, inf, -inf]:
        if abs(value) == inf:
            ranges_over = value in domain.infinities
        else:
            sorts = {"Real"} if value % 1 else {"Real", "Int"}
            ranges_over = domain.sort in sorts and (domain.negative or value >= 0)
        try:
            admitted = semiring.carrier(value) == value
        except taa_reference.InvalidValue:
            admitted = False
        assert admitted == ranges_over, value


def test_z3_covers_every_built_in_semiring():
    names = vars(taa_reference).items()
    assert {*carriers.DOMAINS} == {x for x, s in names if isinstance(s, taa_reference.Semiring)}


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("BOOLEAN", {"add": operator.and_}),
        ("BOOLEAN", {"multiply": operator.or_}),
        ("NATURAL", {"multiply": lambda x, y: min(x * y, 10**12)}),
        ("INTEGER", {"add": max}),
        ("MAX_PLUS", {"zero": 0.0}),
        ("MAX_MIN", {"one": 1e300}),
        ("RATIONAL", {"less_equal": operator.lt}),
    ],
)
def test_z3_finds_a_real_witness_against_a_broken_semiring(name, change):
    broken, domain = replace(getattr(taa_reference, name), **change), carriers.DOMAINS[name]
    assert carriers.prove_axioms(broken, domain).status == "FAILED"
    found = ((axiom, carriers.violation(broken, domain, axiom)) for axiom in carriers.AXIOMS)
    axiom, witness = next(pair for pair in found if pair[1])
    assert not axiom(broken, **witness)


def test_taa_is_checked_on_patterns_and_never_called_proved(prove):
    status, lines = prove("taa", "--bound", "1", "--cases", "4")
    assert status == 0
    assert "checked these patterns 1 20 matmul equals the reference's" in lines
    assert "checked a sample of these patterns 1 4 matmul-is-associative" in lines
    assert f"{len(ARGUMENTS) + sum(law.true for law in LAWS.values())} checked." in lines


def test_a_backend_with_swapped_factors_fails(prove):
    status, lines = prove("--bound", "1", "--id", "matmul", backend=SWAPPED)
    assert status == 1
    assert "the cell ('i1', 'k1'): x2·x1 against x1·x2, for" in lines


def test_a_backend_that_is_wrong_only_at_a_zero_fails(prove):
    status, lines = prove("--id", "row-sums-are-a-product-with-ones", backend=STOPS_AT_A_ZERO)
    assert status == 1
    assert any(line.startswith("a = ") and "[0, " in line for line in lines)


def test_a_missing_name_is_unsupported(prove):
    backend = "from taa_reference import *\ndel kronecker"
    status, lines = prove("--id", "kronecker-is-*", "--id", "transpose", backend=backend)
    assert status == 0
    assert "the backend has no kronecker" in lines


@pytest.mark.parametrize("chosen", ["kronecker-is-*", "selecting-documents-goes-through-idf"])
def test_checking_nothing_is_a_failure(prove, chosen):
    status, lines = prove("--id", chosen, backend="from taa_reference import *\ndel kronecker")
    assert status == 1
    assert lines[-1].startswith("Nothing was checked")


@pytest.mark.parametrize(
    ("arguments", "backend", "cause"),
    [
        (["--bound", "0"], None, "--bound must be from 1"),
        (["--cases", "0"], None, "--cases must be from 1"),
        (["--id", "no-such-law"], None, "'no-such-law'"),
        (["no_such_module"], None, "Cannot import no_such_module"),
        ([], "from taa_reference import array", "accepts a custom Semiring"),
    ],
)
def test_bad_usage_is_named(prove, arguments, backend, cause):
    status, (message,) = prove(*arguments, backend=backend)
    assert status == 2
    assert cause in message


def test_without_z3_prove_gives_the_install_command(prove, monkeypatch):
    monkeypatch.setattr(command, "find_spec", lambda name: None)
    status, (message,) = prove()
    assert status == 2
    assert 'pip install ".[prove]"' in message
