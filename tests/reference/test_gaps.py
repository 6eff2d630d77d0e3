"""One test for each gap in spec/errata.md, named for its id."""

import csv
import gzip
import json
from collections import Counter
from fractions import Fraction
from math import inf, log
from pathlib import Path

import pytest

import taa_reference as ops
from taa_reference import UNIT, figures
from taa_reference.figures import Query

ROOT = Path(__file__).parents[2]


def vector(*values, semiring=ops.NATURAL):
    return ops.array({("d", j): value for j, value in enumerate(values, 1)}, semiring=semiring)


def values(a):
    return list(a.cells.values())


def ranks(a):
    return values(ops.sort(a, over="columns"))


def selected(text, **query):
    return figures.figure_3(ops, [("d", None, text)], Query(**query)).selected


def test_sum_zero_is_the_grand_total():
    a = ops.array({(1, 1): 2, (2, 2): 3})
    assert ops.sum(a, over="both") == ops.array({(UNIT, UNIT): 5})


def test_unit_key_does_not_collide_with_document_1():
    a = ops.array({(1, "t"): 2})
    assert list(ops.merge(a, ops.sum(a, over="rows")).rows) == [1, ()]


@pytest.mark.parametrize("key", [True, 1.0, None, b"a", ("a", False), frozenset()])
def test_keys_are_integers_strings_and_tuples_only(key):
    with pytest.raises(ops.InvalidKey):
        ops.zeros([key], [])


def test_sort_ties_go_by_canonical_key_order():
    ordered = [-1, 2, 10, "", "10", "B", "a", "\uffff", "😀", (), (1,), (1, 0), ("a",), ((),)]
    result = ops.sort(ops.zeros(["d"], ordered[::-1]), over="columns")
    assert [result["d", key] for key in ordered] == list(range(1, 15))


def test_sort_partial_refuses_only_incomparable_values_of_one_line():
    sets = ops.Semiring(
        name="SETS", add=set.union, multiply=set.intersection, zero=set(), one={1, 2}
    )
    assert ranks(vector({1, 2}, set(), {1}, semiring=sets)) == [3, 1, 2]
    assert values(ops.sort(vector({1}, {2}, semiring=sets), over="rows")) == [1, 1]
    with pytest.raises(ops.NotComparable, match=r"\{2\} and \{1\} in 'd'"):
        ranks(vector({1}, {2}, semiring=sets))


def test_sort_zeros_ranks_them_as_values():
    assert ranks(vector(0, -1, semiring=ops.INTEGER)) == [2, 1]


def test_order_is_the_semirings_own():
    backwards = ops.Semiring(
        name="COSTS", add=min, multiply=max, zero=9, one=0, less_equal=lambda x, y: x >= y
    )
    assert ranks(vector(1, 9, 5, semiring=backwards)) == [3, 1, 2]


def test_codomain_of_sort_and_apply_may_differ_from_the_operands():
    halves = ops.apply(vector(1), lambda x: Fraction(x, 2), semiring=ops.RATIONAL)
    assert halves == vector(Fraction(1, 2), semiring=ops.RATIONAL)
    assert ops.sort(halves, over="columns") == vector(1)


def test_indicator_values_are_the_semirings_zero_and_one():
    assert values(ops.tokenize("d", "a b", semiring=ops.MIN_PLUS)) == [0, inf, inf, 0]
    assert values(ops.apply(vector(5, 1, semiring=ops.MIN_PLUS), lambda x: x > 2)) == [0, inf]


def test_apply_zero_reaches_cells_that_were_never_given():
    blank = ops.zeros(["d"], [1])
    assert ops.apply(blank, lambda x: x + 1) == vector(1)
    assert ops.filter(blank, lambda x: x == 0).kept == {("d", 1)}


def test_filter_nothing_leaves_no_rows_and_no_columns():
    assert ops.filter(vector(1, 2), lambda x: x > 2).shape == (0, 0)


def test_equal_keys_are_needed_but_their_order_is_free():
    assert vector(1, 2) + ops.extract(vector(10, 20), columns=[2, 1]) == vector(11, 22)
    with pytest.raises(ops.KeyMismatch):
        vector(1, 2) + vector(1)


def test_expand_order_puts_the_vector_on_the_left():
    assert ops.expand(lambda left, right: left, vector(7), vector(1)) == vector(7)


@pytest.mark.parametrize("mapping", [{1: "a"}, {1: "a", 2: "a"}, lambda key: "a"])
def test_rename_map_must_cover_every_key_one_to_one(mapping):
    with pytest.raises(ops.NotABijection):
        ops.rename(vector(1, 2), columns=mapping)


def test_empty_key_sets_are_allowed_and_keep_the_other_side():
    wide = ops.zeros([], [1, 2], semiring=ops.MIN_PLUS)
    assert wide != ops.zeros([], [], semiring=ops.MIN_PLUS)
    assert values(wide.T @ wide) == [inf] * 4
    assert figures.example_3(ops, {1: "a", 2: ""}) == ops.array({(1, "a"): 1}, rows=[1, 2])


def test_tokens_come_from_any_tokenizer():
    assert ops.tokenize("d", "U.S.", tokenizer=str.split).rows == {("d", "U.S.")}
    assert ops.tokenize("d", "U.S.").rows == {("d", "u"), ("d", "s")}


def test_ngram_keys_nest_in_union_and_are_flat_in_results():
    trace = figures.Trace()
    figures.figure_3(ops, [("d", None, "a b c")], Query(persons=["a b c"]), step=trace)
    steps = {step.number: step.value for step in trace.steps}
    assert steps["3.4"].rows == {("d", (("a", "b"), "c"))}
    assert steps["3.6"].columns == {"a", "b", "c", ("a", "b"), ("b", "c"), ("a", "b", "c")}


def test_observed_terms_are_those_of_the_selected_documents():
    table = [(1, None, "ann sings"), (2, None, "rain")]
    funnel = figures.figure_3(ops, table, Query(persons=["Ann"], min_persons=1))
    assert funnel.selected.columns == {"ann", "sings"}


def test_one_document_is_all_that_the_product_of_figure_1_serves():
    n = ops.merge(ops.tokenize(1, "a b"), ops.tokenize(2, "c d"))
    assert (n @ ops.left_shift(n).T)[(1, "a"), (2, "d")] == 1
    assert ops.filter(ops.union(n, ops.left_shift(n)), bool).rows == {
        (1, ("a", "b")),
        (2, ("c", "d")),
    }


def test_counts_to_real_comes_before_the_weighting():
    assert figures.figure_2(ops, vector(3)).semiring == ops.REAL
    with pytest.raises(ops.SemiringMismatch):
        ops.expand(ops.hadamard, vector(0.5, semiring=ops.REAL), vector(3))


def test_per_document_counts_are_not_corpus_totals():
    assert figures.example_3(ops, {1: "a", 2: "a"}) == ops.array({(1, "a"): 1, (2, "a"): 1})


def test_idf_is_the_natural_logarithm_without_smoothing():
    result = figures.example_4(ops, {1: "both one", 2: "both"})
    assert (result[1, "both"], result[1, "one"]) == (0, log(2))


def test_informative_words_of_the_demo_corpus_are_one_large_tie():
    path = ROOT / "fast/taa/data/sotu/passages.csv.gz"
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        documents = [ops.split_words(row["content"]) for row in csv.DictReader(file)]
    expected = json.loads((ROOT / "tests/data/sotu_expected.json").read_text(encoding="utf-8"))
    assert sum(map(len, documents)) == expected["tokens"]
    frequencies = Counter(word for words in documents for word in set(words))
    assert sorted(frequencies.values())[:1001] == [1] * 1001


def test_distinct_names_are_counted_unless_mentions_are_asked_for():
    assert not selected("Ann and Ann", persons=["Ann"], min_persons=2).rows
    assert selected("Ann and Ann", persons=["Ann"], min_persons=2, distinct=False).rows == {"d"}


def test_one_pass_can_leave_a_row_below_its_threshold():
    query = Query(min_document_sum=3, min_term_sum=2)
    assert figures.figure_3(ops, [(1, None, "a a b")], query).pruned == ops.array({(1, "a"): 2})


def test_floats_break_the_axioms_unless_the_values_are_exact():
    assert ops.check_semiring(ops.REAL, [0.5, -2.0, 3.0]) == []
    broken = ops.check_semiring(ops.REAL, [0.1, 0.2, 0.3])
    assert broken[0].axiom == "addition_is_associative"


def test_overflow_never_wraps_or_gives_an_infinity():
    assert vector(2**63) * vector(2**63) == vector(2**126)
    with pytest.raises(ops.Overflow):
        vector(1e308, semiring=ops.REAL) + vector(1e308, semiring=ops.REAL)
