"""Optimised programs equal the reference, and equal eager code in key order and metadata too."""

import re
import runpy
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import taa
from plan_programs import ArrayProgram, TextProgram
from plan_support import (
    CORPUS,
    assert_identical,
    corpus_value,
    do,
    fired,
    positive,
    write_parts,
)
from taa._plans import optimizer
from taa._plans.lowering.kernels import counting, products, values
from taa_conformance import assert_conforms
from taa_reference.laws import LAWS

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

RULES = optimizer.RULES
BACKEND = Path(__file__).parents[3] / "conformance/backends/optimised_plans.py"


@cache
def array_programs():
    programs = [ArrayProgram(seed).result() for seed in range(80)]
    products = [ArrayProgram(seed).matmul([3, 1, 2], [5, 2, 4], 2) for seed in range(6)]
    return programs + [do("top_k", product, 2, over="columns") for product in products]


@pytest.fixture(scope="module")
def text_programs(tmp_path_factory):
    pattern = write_parts(tmp_path_factory.mktemp("rewrites"), "parquet", rows=8)

    def corpus(seed):
        if seed % 4 == 1:
            return corpus_value(taa.scan_corpus(pattern, id="id", text="text"))
        return corpus_value(CORPUS.lazy(), with_reference=seed % 8 == 0)

    # The dice seldom pick listed documents straight from a scan.
    listed = do("extract", do("count_names", corpus(1), ["a b", "b"]), rows=["d6", "d0"])
    return [*(TextProgram(seed, corpus(seed)).result() for seed in range(100)), listed]


def test_the_optimiser_is_a_conforming_backend(monkeypatch):
    seen, optimized = set(), optimizer.optimized

    def recording(root):
        best, rules = optimized(root)
        seen.update(rule.name for rule in rules)
        return best, rules

    monkeypatch.setattr(optimizer, "optimized", recording)
    lookup = runpy.run_path(str(BACKEND))["__getattr__"]
    backend = SimpleNamespace(**{name: lookup(name) for name in taa.__all__})
    ids = ["*/program", *(f"law/{law}" for rule in RULES for law in rule.laws)]
    outcomes = assert_conforms(backend, ids=ids, profile="quick", ordered=True)
    assert outcomes["passed"] > 35
    assert not outcomes["unsupported"]
    assert len(seen) >= 10


def test_random_programs_of_arrays_keep_their_results(monkeypatch):
    monkeypatch.setattr(values, "SELECT_FROM_CELLS", 0)
    for program in array_programs():
        program.check()


def test_random_spellings_of_the_figures_keep_their_results(text_programs, monkeypatch):
    for number, program in enumerate(text_programs):
        monkeypatch.setattr(counting, "MOST_NAMES", 100 if number % 3 else 0)
        program.check()


def test_every_rule_fires_in_those_programs(text_programs):
    seen = set().union(*(fired(program.plan) for program in array_programs() + text_programs))
    # Two rules matter only to databases, whose own tests see them fire.
    assert seen | {"ids-into-scan", "selection-into-scan"} == {rule.name for rule in RULES}


def test_every_rule_cites_true_laws_and_is_in_the_manual():
    manual = (Path(__file__).parents[3] / "docs/rewrites.md").read_text("utf-8")
    for rule in RULES:
        assert rule.laws
        assert all(LAWS[law].true for law in (*rule.laws, *rule.lemmas))
        row = next(line for line in manual.splitlines() if line.startswith(f"| `{rule.name}`"))
        assert re.findall(r"laws\.md#([\w-]+)", row) == list(rule.laws)
    m = taa.document_term_matrix(taa.scan_corpus("absent.csv"))
    for plan in (m, taa.sum(m, over="rows")):
        [law] = re.findall(r": ([\w-]+)\]", plan.explain())
        assert LAWS[law].true


@pytest.mark.parametrize("over", ["rows", "columns"])
@pytest.mark.parametrize("shift", [0, 3, -9])
def test_top_ranks_keep_the_ties_of_sort(monkeypatch, over, shift):
    monkeypatch.setattr(values, "SELECT_FROM_CELLS", 0)
    numbers = np.random.default_rng(0).integers(-2, 3, (9, 9))
    a = taa.array(dict(np.ndenumerate(numbers)), semiring=taa.INTEGER)
    a = taa.apply(a, lambda x: x or shift)
    for test in (lambda r: r > 7, lambda r: r <= 2, lambda r: r == 7, lambda r: r in (1, 9)):
        plan = taa.filter(taa.sort(a.lazy(), over=over), test)
        assert fired(plan) == {"sort-and-filter-to-top-k"}
        assert_identical(plan.collect(), taa.filter(taa.sort(a, over=over), test))


def test_a_chain_is_grouped_so_that_no_large_product_is_made():
    tall = taa.array({(row, 0): 1 for row in range(300)})
    assert products.cheapest([tall, tall.T, tall], ((0, 1), 2)) == (0, (1, 2))
    assert products.cheapest([tall.T, tall, tall.T], (0, (1, 2))) == ((0, 1), 2)
    with taa.configure(max_dense_cells=1000):
        with pytest.raises(taa.TooLarge):
            tall @ tall.T
        assert (tall.lazy() @ tall.T @ tall).collect()[7, 0] == 300
        assert taa.sum(tall.lazy() @ tall.T, over="both").collect()[(), ()] == 90_000


def test_fused_applies_admit_each_result_and_ask_once_for_each_value():
    a, seen = taa.array({(1, 1): 3, (1, 2): 4, (1, 3): 0}), []

    def noted(x):
        seen.append(x)
        return x

    taa.apply(taa.apply(a.lazy(), positive, semiring=taa.MIN_PLUS), noted).collect()
    assert sorted(seen) == [0.0, float("inf")]
    with pytest.raises(taa.InvalidValue):
        taa.apply(taa.apply(a.lazy(), lambda x: -x), abs).collect()


def test_fused_steps_still_refuse_bad_keys():
    a = taa.array({(1, 1): 3, (2, 1): 4}).lazy()
    with pytest.raises(taa.UnknownKey):
        taa.extract(taa.extract(a, rows=[1]), rows=[2]).collect()
    with pytest.raises(taa.UnknownKey):
        taa.extract(taa.reindex(a, rows=[1, 3]), rows=[3], columns=[9]).collect()
    for first in ({1: "a"}, {1: "a", 2: "b"}, lambda key: "a"):
        with pytest.raises(taa.NotABijection):
            taa.rename(taa.rename(a, rows=first), rows={"a": 1}).collect()


@pytest.mark.parametrize(
    ("texts", "tokenizer"),
    [
        (["New york NEW York", "new york"], taa.Tokenizer(keep_case=True)),
        (["New york NEW York", "new york"], None),
        ([["New", "York", ""], ["a\nb", "New", "York"]], None),
        (["", ""], None),
        ([], None),
    ],
)
def test_listed_names_are_keys_and_match_exactly(texts, tokenizer):
    names = [("New", "York"), ("new", "york"), ("NEW", "York"), ("York", ""), ("a\nb", "New"), ""]

    def program(corpus):
        n = taa.term_index(corpus, tokenizer=tokenizer)
        totals = taa.sum(taa.merge(n, taa.union(n, taa.left_shift(n))), over="columns").T
        return taa.unflatten(totals, rows=corpus.ids, columns=[*names, "new york", "\ud800"])

    corpus = taa.Corpus(texts)
    assert fired(program(corpus.lazy())) == {"chain-to-name-matcher"}
    assert_identical(program(corpus.lazy()).collect(), program(corpus))


def test_a_sum_of_floats_rounds_as_written_where_that_can_matter():
    counts = np.random.default_rng(1).integers(1, 6, (8, 7))
    counts[0, 0] = 0

    def program(a, row):
        weights = taa.apply(a, lambda x: 0.1 if x < 3 else x / 7, semiring=taa.REAL)
        return taa.apply(taa.extract(taa.sum(weights, over="columns"), rows=[row]), abs)

    a = taa.array(dict(np.ndenumerate(counts)))
    for row in a.rows:
        assert_identical(program(a.lazy(), row).collect(), program(a, row))


@pytest.mark.parametrize("trimmed", [None, 0, 1])
@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0), (2, 1, 0)])
def test_names_need_no_rows_unless_a_short_document_may_come_late(order, trimmed):
    def program(corpus):
        def chain(number, a):
            is_trimmed = number == trimmed
            return taa.extract(a, rows=taa.filter(a, positive).rows) if is_trimmed else a

        n = chain(0, taa.term_index(corpus))
        pairs = chain(1, taa.union(n, taa.left_shift(n)))
        chains = n, pairs, taa.union(pairs, taa.left_shift(n, 2))
        totals = taa.sum(taa.merge(*(chains[number] for number in order)), over="columns").T
        return taa.unflatten(totals, columns=["e", ("a", "b"), (("c", "a"), "b")])

    plan = program(CORPUS.lazy())
    assert ("chain-to-name-matcher" in fired(plan)) == (trimmed != 1 or order[0] == 0)
    assert_identical(plan.collect(), program(CORPUS))
