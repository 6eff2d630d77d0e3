"""Statements that hold on the plainest inputs, and that the bounded prover must still reject."""

import operator
from contextlib import suppress
from functools import partial

import pytest

import taa_reference
from taa_conformance._proofs import reference
from taa_conformance._proofs.sharing import SharingDraw
from taa_reference.laws import LAWS
from taa_reference.laws._draw import every_run
from taa_reference.laws._law import law
from taa_reference.laws._sources import A, bijection, keys, matrix, terms_of


@law(a=A, b=matrix("K×L"))
def any_two_arrays_merge(ops, a, b):
    return ops.merge(a, b), ops.merge(b, a)


@law(a=A, columns=keys("K"))
def reindexing_to_other_columns_gives_zeros(ops, a, columns):
    return ops.reindex(a, columns=columns), ops.zeros(a.rows, columns, semiring=a.semiring)


@law(a=A)
def no_row_key_is_also_a_column_key(ops, a):
    return ops.extract(a, rows=a.rows - a.columns), a


@law(a=A, others=keys("K"))
def no_key_is_in_three_sets_of_three(ops, a, others):
    everywhere = a.rows & a.columns & others
    return ops.extract(a, rows=[] if len(everywhere) == 3 else a.rows), a


@law(a=A)
def an_array_merges_with_its_column_sums(ops, a):
    sums = ops.sum(a, over="rows")
    return ops.merge(a, sums), ops.merge(sums, a)


@law(a=A, b=matrix("I×P"))
def no_key_is_a_position(ops, a, b):
    return ops.merge(a, b), ops.merge(b, a)


@law(a=A, f=bijection("J"))
def renamed_columns_are_positions(ops, a, f):
    renamed = ops.rename(a, columns=f)
    return ops.left_shift(renamed, 0), renamed


@law(a=A, f=bijection("J"), g=bijection("J"))
def all_renamings_have_one_image(ops, a, f, g):
    left, right = ops.rename(a, columns=f), ops.rename(a, columns=g)
    return ops.add(left, right), ops.add(right, left)


@law(bound=2, X=terms_of("D"), Y=terms_of("D"), a=matrix("X×P"), b=matrix("Y×P"))
def equally_many_terms_are_the_same_terms(ops, a, b):
    def documents(x):
        return sorted(repr(d) for d, _ in x.rows)

    return (ops.extract(a, rows=b.rows) if documents(a) == documents(b) else a), a


@pytest.mark.parametrize(
    "false",
    [
        any_two_arrays_merge,
        reindexing_to_other_columns_gives_zeros,
        no_row_key_is_also_a_column_key,
        no_key_is_in_three_sets_of_three,
        an_array_merges_with_its_column_sums,
        no_key_is_a_position,
        renamed_columns_are_positions,
        all_renamings_have_one_image,
        equally_many_terms_are_the_same_terms,
    ],
    ids=lambda false: false.id,
)
def test_a_law_that_needs_special_keys_is_not_proved(false):
    verdict = reference.prove(false, false.bound)
    assert verdict.status == "FAILED"
    assert "NotValueBlind" not in verdict.detail


def is_zero_unless_that_raises(s, x):
    with suppress(Exception):
        return x == s.zero
    return False


QUESTIONS = {
    "is": lambda s, x: x is s.zero,
    "operator.is_": lambda s, x: operator.is_(x, s.zero),
    "id": lambda s, x: id(x) == id(s.zero),
    "isinstance": lambda s, x: isinstance(x, int),
    "type": lambda s, x: type(x).__name__ == "int",
    "str": lambda s, x: str(x) == "0",
    "format": lambda s, x: f"{x}" == "0",
    "caught": is_zero_unless_that_raises,
}


@pytest.mark.parametrize("question", QUESTIONS.values(), ids=QUESTIONS)
def test_a_law_that_asks_about_a_value_is_not_proved(question):
    @law(a=A)
    def replacing_zeros_by_ones_changes_nothing(ops, a):
        s = a.semiring
        return ops.apply(a, lambda x: s.one if question(s, x) else x), a

    verdict = reference.prove(replacing_zeros_by_ones_changes_nothing, 1)
    assert verdict.status == "FAILED"
    assert "NotValueBlind" in verdict.detail


def test_an_operator_that_asks_about_a_value_proves_nothing(monkeypatch):
    def hadamard(a, b, plain=taa_reference.hadamard):
        return a if any(x is a.semiring.one for x in b.cells.values()) else plain(a, b)

    monkeypatch.setattr(taa_reference, "hadamard", hadamard)
    assert "uses `is`" in reference.prove(LAWS["hadamard-is-commutative"], 1).detail


def test_shared_draws_give_each_venn_diagram_once():
    def diagram(choose, sizes):
        draw = SharingDraw(ops=None, semiring=None, choose=choose, value=None, assumed=(), bound=2)
        sets = [draw.arbitrary(range(size)) for size in sizes]
        assert [len(set(each)) for each in sets] == sizes
        return tuple(sorted(tuple(key in each for each in sets) for key in set().union(*sets)))

    # Three keys are equal in the five ways that a set of three can be partitioned.
    for sizes, ways in ([1, 1, 1], 5), ([2, 3], 3), ([2, 2, 2], 16):
        diagrams = list(every_run(partial(diagram, sizes=sizes)))
        assert len(set(diagrams)) == len(diagrams) == ways


def test_a_proof_says_when_its_bound_is_lower_for_shared_keys(monkeypatch):
    monkeypatch.setattr(reference, "MOST_SHARING_CASES", 5)
    verdict = reference.prove(LAWS["add-is-commutative"], 2)
    assert (verdict.status, verdict.bound) == ("proved", 2)
    assert verdict.detail == "with keys shared between key sets: bound 1"
