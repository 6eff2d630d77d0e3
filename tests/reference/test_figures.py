from collections import Counter
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise
from math import log

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa_reference as ops
from taa_reference import figures
from taa_reference.figures import Article, Query, Trace

TABLE = [
    Article("early", date(2020, 2, 29), "UN Ann"),
    Article("first", date(2020, 3, 1), "UN Ann Lee Bo"),
    Article("twice", date(2020, 3, 2), "UN Ann Ann"),
    Article("no organization", date(2020, 3, 3), "Ann Bo sing"),
    Article("undated", None, "UN Ann Bo"),
    Article("evening", datetime(2020, 3, 31, 18), "Bo UN UN Ann vote"),
    Article("late", date(2020, 4, 1), "UN Ann Bo"),
]
QUERY = Query(
    organizations=["UN", "World Health Organization"],
    persons={"Ann Lee": ["Ann", "Ann Lee"], "Bo": ["Bo"]},
    start=date(2020, 3, 1),
    end=date(2020, 3, 31),
    min_organizations=1,
    min_persons=2,
)
phrases = st.lists(st.sampled_from("ab"), min_size=1, max_size=4).map(" ".join)
texts = st.lists(st.sampled_from("abc"), max_size=5).map(" ".join)


def nonzero(a):
    return {cell: value for cell, value in a.cells.items() if value}


def test_example_2_marks_each_word_at_its_position():
    words = ["today", "is", "a", "sunny", "day"]
    expected = {(("d", word), i): 1 for i, word in enumerate(words, start=1)}
    assert figures.example_2(ops) == ops.array(expected)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.lists(texts, max_size=3))
def test_example_3_counts_the_unigrams_and_bigrams_of_each_document(corpus):
    expected = Counter()
    for d, text in enumerate(corpus):
        words = text.split()
        expected.update((d, term) for term in [*words, *pairwise(words)])
    result = figures.example_3(ops, dict(enumerate(corpus)))
    assert result == ops.array(expected, rows=range(len(corpus)))


def test_example_4_weighs_the_k_rarest_terms_and_counts_empty_documents():
    result = figures.example_4(ops, {1: "a b b z", 2: "a z c", 3: "z", 4: ""}, 3)
    assert result.shape == (4, 3)
    rare, common = log(4), log(2)
    assert nonzero(result) == {
        (1, "a"): common,
        (1, "b"): 2 * rare,
        (2, "a"): common,
        (2, "c"): rare,
    }


def test_figure_2_drops_terms_that_no_document_has():
    counts = ops.array({(1, "a"): 1}, rows=[1, 2], columns=["a", "unused"])
    assert figures.figure_2(ops, counts, 1).columns == {"a"}
    assert figures.example_4(ops, {1: ""}).shape == (1, 0)


def test_figure_3_selects_by_day_and_by_distinct_names():
    funnel = figures.figure_3(ops, TABLE, QUERY)
    assert list(funnel.persons.rows) == ["first", "twice", "no organization", "evening"]
    assert list(funnel.selected.rows) == ["first", "evening"]
    assert funnel.selected.columns == {"un", "ann", "lee", "bo", "vote"}
    assert funnel.organizations["evening", "UN"] == 2


def test_an_undated_article_is_in_range_only_if_there_is_no_range():
    assert figures.figure_3(ops, TABLE, Query()).selected.shape[0] == 7
    assert figures.figure_3(ops, TABLE, Query(start=date.min)).selected.shape[0] == 6


def test_figure_3_can_count_mentions():
    funnel = figures.figure_3(ops, TABLE, replace(QUERY, distinct=False))
    assert list(funnel.selected.rows) == ["first", "twice", "evening"]


@pytest.mark.parametrize(("overlapping", "mentions"), [(True, 2), (False, 1)])
def test_an_alias_inside_another_counts_only_when_overlapping(overlapping, mentions):
    funnel = figures.figure_3(ops, TABLE, replace(QUERY, overlapping=overlapping))
    assert funnel.persons["first", "Ann Lee"] == mentions


def test_pruning_takes_both_sums_from_the_unpruned_matrix_unless_repeated():
    table = [(1, None, "a a b"), (2, None, "a c d"), (3, None, "b")]
    query = Query(min_document_sum=2, min_term_sum=2)
    once = figures.figure_3(ops, table, query).pruned
    assert once == ops.array({(1, "a"): 2, (1, "b"): 1, (2, "a"): 1})
    stable = figures.figure_3(ops, table, replace(query, until_stable=True)).pruned
    assert stable == ops.array({(1, "a"): 2})


def test_stop_words_leave_the_matrix_but_not_the_names():
    query = Query(organizations=["Bank of England"], min_organizations=1, stop_words=["OF"])
    funnel = figures.figure_3(ops, [(1, None, "Bank of England")], query)
    assert funnel.selected == ops.array({(1, "bank"): 1, (1, "england"): 1})


def test_an_id_given_twice_is_refused():
    with pytest.raises(ops.DuplicateKey, match="17"):
        figures.figure_3(ops, [(17, None, "a"), (17, None, "b")], Query())


@settings(derandomize=True, max_examples=30, deadline=None)
@given(texts, st.dictionaries(st.sampled_from("XY"), st.lists(phrases, max_size=2)))
def test_unions_find_the_same_names_as_overlapping_matching(text, names):
    funnel = figures.figure_3(ops, [("d", None, text)], Query(persons=names))
    assert funnel.persons == figures.count_names(ops, {"d": text}, names, overlapping=True)


def test_matching_goes_left_to_right_before_it_goes_by_length():
    names = [("a", "b"), ("b", "c", "d"), ("a",), ("d",)]
    assert figures.match_names("abcd", names) == [("a", "b"), ("d",)]


@pytest.mark.parametrize("names", ["NATO", {"NATO": "NATO"}, ["&"]])
def test_a_name_list_that_cannot_match_as_meant_is_refused(names):
    with pytest.raises(ops.InvalidArgument):
        figures.count_names(ops, {}, names)


def test_example_1_reports_every_step_and_the_top_topics():
    def one_topic_to_a_term(m):
        return m, ops.identity(m.columns, m.columns)

    trace = Trace()
    *_, top = figures.example_1(ops, TABLE[5:], QUERY, one_topic_to_a_term, 1, step=trace)
    assert top.kept == {("evening", "un")}
    loop = [f"3.{number}" for number in range(1, 9)]
    assert [step.number for step in trace.steps] == ["1", "2", *loop, *map(str, range(4, 14))]
    assert trace.steps[5].formula == "N₃ = Union(N₂, LShift₂(N₁))"
    assert trace.steps[-1].value is top
