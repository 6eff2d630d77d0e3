"""Each side condition has a program that goes wrong if the condition is dropped."""

from contextlib import nullcontext
from importlib import import_module

import polars as pl
import pytest

import taa
from plan_support import (
    CORPUS,
    assert_identical,
    described,
    positive,
    tiny_batches,
    write_parts,
)
from taa._files import conditions
from taa._plans.graph import facts
from taa._plans.lowering import chains
from taa._plans.lowering.kernels import products
from taa._plans.rules import documents, extracts

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

WITNESSES = []


def goes_wrong_with(owner, name, replacement, *, batched=False):
    def add(program):
        WITNESSES.append(
            pytest.param(program, owner, name, replacement, batched, id=program.__name__)
        )

    return add


def always(*_):
    return True


def table(rows, semiring=taa.NATURAL):
    cells = {(i, j): value for i, row in enumerate(rows) for j, value in enumerate(row)}
    return taa.array(cells, semiring=semiring)


def bigram_totals(corpus, shift=1):
    n = taa.term_index(corpus)
    return taa.sum(taa.union(n, taa.left_shift(n, shift)), over="columns").T


@goes_wrong_with(facts.Facts, "may_regroup", always)
def floats_beneath_a_filter(start, corpus):
    a, b = table([[1.0, 1.0]], taa.REAL), table([[1e16, 1.0], [-1e16, 0.0]], taa.REAL)
    return taa.filter(taa.sum(start(a) @ b, over="columns"), positive)


@goes_wrong_with(products, "Overflow", KeyError)
def a_sum_that_overflows_only_inside_the_product(start, corpus):
    return taa.sum(start(table([[0, 1]])) @ table([[2**62, 2**62], [1, 1]]), over="columns")


@goes_wrong_with(extracts, "OTHER", {"rows": "rows", "columns": "columns"})
def an_extract_of_the_keys_that_a_sort_ranks(start, corpus):
    return taa.extract(taa.sort(start(table([[1, 2, 3]])), over="columns"), columns=[2])


@goes_wrong_with(extracts, "_bare", lambda keys: keys)
def an_extract_whose_keys_have_metadata_of_their_own(start, corpus):
    a = table([[1], [2]])
    total = start(a) + taa.extract(a, rows=described([0, 1], "operand"))
    return taa.extract(total, rows=described([1], "argument"))


@goes_wrong_with(extracts, "_reads_a_view", lambda operand: False)
def an_extract_that_would_write_a_sort_out(start, corpus):
    wide = taa.array({(0, 0): 1}, rows=range(10**5), columns=range(10**4))
    best = taa.apply(taa.sort(start(wide), over="columns"), lambda rank: rank == 10**4)
    return taa.sum(taa.extract(best, columns=range(10**4 - 1)), over="both")


@goes_wrong_with(chains.Window, "is_ngram", True)
def a_chain_that_skips_a_word(start, corpus):
    return taa.unflatten(bigram_totals(corpus, 2), rows=corpus.ids, columns=[("a", "b")])


@goes_wrong_with(chains, "probe", lambda predicate, value: value > 0)
def a_filter_that_keeps_pairs_that_never_occur(start, corpus):
    return taa.unflatten(taa.filter(bigram_totals(corpus), lambda x: x < 2))


@goes_wrong_with(documents, "ignores_unused_terms", always)
def terms_that_only_other_documents_have(start, corpus):
    return taa.extract(taa.document_term_matrix(corpus), rows=["d0"])


@goes_wrong_with(documents, "rejects_zero", always)
def a_filter_that_finds_the_terms_that_a_document_lacks(start, corpus):
    first = taa.extract(taa.document_term_matrix(corpus), rows=["d0"])
    return taa.filter(first, lambda x: x == 0)


@goes_wrong_with(import_module("taa._operators.apply"), "keeps_zero", always, batched=True)
def smoothing_in_batches(start, corpus):
    return taa.apply(taa.document_term_matrix(corpus), lambda x: x + 1)


@goes_wrong_with(import_module("taa._operators.sum"), "adds_in_any_order", always, batched=True)
def floats_added_in_batches(start, corpus):
    counts = taa.count_names(corpus, ["b"])
    weights = taa.apply(counts, [0.0, 1.0, 2.0**52, 1.0].__getitem__, semiring=taa.REAL)
    return taa.sum(weights, over="rows")


@goes_wrong_with(conditions, "is_row_by_row", always, batched=True)
def a_condition_on_all_rows(start, corpus):
    return corpus.where(pl.col("year") > pl.col("year").mean()).ids


@goes_wrong_with(facts.Facts, "needs_metadata", False)
def a_result_that_shows_metadata(start, corpus):
    return taa.sum(taa.document_term_matrix(corpus), over="columns")


@goes_wrong_with(facts.Facts, "adds_documents", False)
def a_document_that_is_brought_back(start, corpus):
    return taa.reindex(taa.document_term_matrix(corpus.where("year > 2004")), rows=["d0"])


@pytest.fixture(scope="module")
def pattern(tmp_path_factory):
    return write_parts(tmp_path_factory.mktemp("witnesses"), "parquet", rows=2)


@pytest.mark.parametrize(("program", "owner", "name", "replacement", "batched"), WITNESSES)
def test_dropping_a_side_condition_is_caught(
    monkeypatch, pattern, program, owner, name, replacement, batched
):
    expected = program(lambda a: a, CORPUS)
    plan = program(taa.Array.lazy, taa.scan_corpus(pattern, id="id", text="text"))
    with tiny_batches() if batched else nullcontext():
        assert_identical(plan.collect(), expected)
        monkeypatch.setattr(owner, name, replacement)
        with pytest.raises((AssertionError, taa.Overflow, taa.TooLarge)):
            assert_identical(plan.collect(), expected)


def test_an_extract_goes_into_the_counts_of_tfidf_and_not_into_its_idf():
    def program(corpus):
        weights = taa.tfidf(taa.document_term_matrix(corpus))
        return taa.sum(taa.extract(weights, rows=["d0", "d6"]), over="columns")

    optimised = program(CORPUS.lazy()).explain().partition("Optimised")[2]
    assert "= apply(#2, positive, semiring=NATURAL)" in optimised
    assert "= extract(#2, rows=" in optimised
    assert_identical(program(CORPUS.lazy()).collect(), program(CORPUS))
