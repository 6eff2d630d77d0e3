"""Analyses of a scan give what they give in memory, and keep no more than their results."""

import gc
import os
import re
import tempfile

import polars as pl
import pytest

import taa
from plan_programs import AnalysisProgram, library
from plan_support import assert_identical, assert_same_run, tiny_batches, write_parts
from taa._base import progress, spilling
from taa._files.source import Snapshot
from taa._keys.pools import Pool
from taa._plans.engines import schedule
from taa._primitives import combining

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

TABLE = library()
CORPUS = taa.Corpus(TABLE, id="id", text="text")


@pytest.fixture(scope="module")
def pattern(tmp_path_factory):
    return write_parts(tmp_path_factory.mktemp("streaming"), "parquet", TABLE, rows=7)


@pytest.fixture
def scan(pattern):
    with tiny_batches(100):
        yield taa.scan_corpus(pattern, id="id", text="text")


@pytest.fixture
def passes(monkeypatch):
    """Grows by one for each pass over the files."""
    seen, batches = [], Snapshot.batches

    def watched(self, partition, *others):
        seen.extend([None] * (partition is self.partitions[0]))
        return batches(self, partition, *others)

    monkeypatch.setattr(Snapshot, "batches", watched)
    return seen


@pytest.mark.parametrize("batch_bytes", [1, 100, 250])
def test_random_analyses_in_batches_keep_their_results_and_warnings(scan, batch_bytes):
    with tiny_batches(batch_bytes):
        for seed in range(batch_bytes, batch_bytes + 10):
            assert_same_run(AnalysisProgram(seed), CORPUS, scan, optimize=seed % 5 > 0)


def test_random_analyses_in_memory_keep_their_results_and_warnings():
    for seed in range(20, 60):
        assert_same_run(AnalysisProgram(seed), CORPUS, CORPUS.lazy())


def test_every_step_of_those_analyses_streams(scan):
    for seed in range(60):
        steps = re.findall(r"= (\w+).*does not stream", AnalysisProgram(seed)(scan).explain())
        assert set(steps) <= {"kept"}


def counts(corpus):
    return taa.document_term_matrix(corpus)


def sums(m):
    return taa.sum(m, over="rows")


def with_table(m):
    return taa.with_metadata(m, rows={"kind": {key: key % 3 for key in TABLE["id"][2:]}})


# Each with the passes that it takes, and the most documents that it may hold at once.
SMALL = {
    "group": (lambda c: taa.group(counts(c), rows="party"), 1, 0),
    "group of weights": (lambda c: taa.group(taa.tfidf(counts(c)), rows="party"), 2, 0),
    "top terms": (lambda c: sums(taa.top_terms(taa.tfidf(counts(c)), 5)), 3, 0),
    "keywords": (lambda c: sums(taa.top_k(taa.tfidf(counts(c)), 2, over="columns")), 2, 0),
    "search": (lambda c: taa.search(taa.bm25(counts(c)), "b c", 1), 2, 3),
    "best documents": (
        lambda c: taa.top_k(taa.extract(taa.bm25(counts(c)), columns=["b"]), 1, over="rows"),
        2,
        3,
    ),
    "prune": (lambda c: sums(taa.prune(counts(c), min_document_sum=4, min_term_sum=6)), 2, 0),
    "prune until stable": (
        lambda c: sums(taa.prune(counts(c), min_document_sum=5, min_term_sum=5, until_stable=True)),
        3,
        0,
    ),
    "group by a table": (lambda c: taa.group(with_table(counts(c)), rows="kind"), 2, len(TABLE)),
    "select": (lambda c: sums(taa.select(counts(c), rows="year < 2004")), 1, 0),
    "concordance": (lambda c: taa.concordance(c, "a b"), 1, 0),
    "cooccurrence": (lambda c: taa.cooccurrence(c, window=2), 1, 0),
    "cooccurrence of common words": (lambda c: taa.cooccurrence(c, min_count=5), 2, 0),
    "collocations": (lambda c: taa.collocations(c, min_count=1), 1, 0),
}


@pytest.mark.parametrize(("program", "pass_count", "most"), SMALL.values(), ids=SMALL)
def test_a_small_result_gathers_neither_matrix_nor_text(
    scan, passes, monkeypatch, program, pass_count, most
):
    held, joined = [0], combining.concatenated_ids

    def watched(parts):
        held.append(sum(part.size for part in parts))
        return joined(parts)

    monkeypatch.setattr(combining, "concatenated_ids", watched)
    monkeypatch.setattr(schedule, "concatenated_corpus", None)
    assert_same_run(program, CORPUS, scan)
    assert len(passes) == pass_count
    assert max(held) <= most


@pytest.mark.parametrize("name", ["group", "search", "prune", "concordance", "cooccurrence"])
def test_a_batch_is_freed_without_the_garbage_collector(scan, name):
    """That runs so seldom that ten batches would pile up."""
    plan = SMALL[name][0](scan)
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        plan.collect()
        gc.collect()
        held = [each for each in gc.garbage if isinstance(each, taa.Array | taa.Corpus | Pool)]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert not list(map(type, held))


def test_plans_that_are_collected_together_share_their_passes(scan, passes):
    def programs(corpus):
        return (
            taa.idf(counts(corpus)),
            sums(taa.tfidf(counts(corpus))),
            taa.concordance(corpus, "g"),
        )

    for actual, expected in zip(taa.collect(*programs(scan)), programs(CORPUS), strict=True):
        assert_identical(actual, expected)
    assert len(passes) == 2
    assert taa.collect() == ()
    with pytest.raises(taa.InvalidArgument, match="one to an argument"):
        taa.collect([scan, scan])


def test_an_analysis_that_is_written_twice_is_planned_once(scan):
    def listed(plan):
        return plan.explain().partition("Rewrites")[0].count("\n")

    def weights():
        return taa.bm25(taa.prune(counts(scan), min_term_sum=2))

    assert listed(weights() + weights()) == listed(weights()) + 1


def test_no_pass_is_made_over_a_matrix_that_is_kept_anyway(scan, passes):
    m, weights = taa.collect(counts(scan), taa.tfidf(counts(scan)))
    assert_identical(weights, taa.tfidf(m))
    assert len(passes) == 1


@pytest.mark.parametrize("weighting", [taa.tfidf, taa.bm25])
def test_weights_that_are_all_kept_take_one_pass(scan, passes, weighting):
    assert_same_run(lambda c: weighting(counts(c)), CORPUS, scan)
    assert_same_run(lambda c: taa.sort(weighting(counts(c)), over="rows"), CORPUS, scan)
    assert len(passes) == 1 + 2  # A Sort may become a top-k, which does not keep them all.
    assert "all its weights are needed" in weighting(counts(scan)).explain()


def test_tfidf_in_memory_is_one_step_unless_it_is_extracted_from():
    def optimised(plan):
        return plan.explain().partition("Optimised")[2]

    weights = taa.tfidf(counts(CORPUS.lazy()))
    assert "weigh(" in optimised(sums(weights))
    assert "weigh(" not in optimised(taa.extract(weights, rows=TABLE["id"][:2].to_list()))
    assert "weigh" not in weights.explain().partition("Rewrites")[0]


def test_attached_metadata_is_the_same_on_batches(scan, passes):
    def described(c):
        frequent = with_table(taa.filter(counts(c), lambda x: x > 1))
        return taa.with_metadata(frequent, columns={"rank": {"a": 1, "b": 2}})

    def restored(c):
        return taa.reindex(taa.select(with_table(counts(c)), rows="kind = 1"), rows=CORPUS.ids)

    assert_same_run(described, CORPUS, scan)
    assert len(passes) == 1
    assert_same_run(lambda c: taa.group(described(c), rows="kind", columns="rank"), CORPUS, scan)
    assert_same_run(restored, CORPUS, scan)
    grouped = taa.group(with_table(counts(scan)), rows="kind").explain()
    assert re.findall(r"= (\w+).*does not stream", grouped) == ["_with_attributes"]


@pytest.mark.parametrize("condition", ["year = 2002", "year > 3000"])
def test_integer_ids_can_be_computed_with_where_there_are_none(scan, condition):
    def program(c):
        chosen = taa.select(taa.select(counts(c), rows=condition), rows="key > 10")
        return taa.group(chosen, rows=pl.col("key") % 3)

    assert_same_run(program, CORPUS, scan)
    with pytest.raises(taa.InvalidArgument, match="yeer"):
        taa.select(counts(scan.where(condition)), rows="yeer > 3").collect()


@pytest.mark.parametrize(
    ("program", "reason"),
    [
        (lambda c: taa.apply(counts(c), lambda x: x + 1), "not known to take zero to zero"),
        (lambda c: taa.select(counts(c), rows=pl.col("year").rank() > 4), "more than one row"),
        (lambda c: taa.group(counts(c), rows=pl.col("year").cum_count()), "more than one row"),
        (lambda c: taa.sort(counts(c), over="rows"), "all the documents at once"),
        (lambda c: taa.prune(counts(c).T, min_term_sum=3, until_stable=True), "rows are the"),
        (taa.term_index, "no rewrite"),
    ],
)
def test_explain_says_why_a_step_does_not_stream(scan, program, reason):
    assert re.search(rf"\[does not stream: .*{reason}", program(scan).explain())
    assert_same_run(program, CORPUS, scan)


def test_explain_names_a_table_or_a_query_without_printing_it(scan):
    assert (
        "(#3, <DataFrame>, 'id'" in taa.with_metadata(counts(scan), rows=TABLE, key="id").explain()
    )
    assert "(#1, <TopicSettings>)" in taa.find_topics(scan).explain()


def test_a_plan_among_the_other_arguments_of_an_analysis_still_works(scan):
    def program(corpus):
        common = taa.top_terms(counts(corpus), 2).columns
        return taa.search(taa.bm25(counts(corpus)), common)

    assert_same_run(program, CORPUS, scan)


def test_weights_that_are_no_counts_are_refused_on_batches_too(scan):
    negative = taa.apply(counts(scan), lambda x: -x, semiring=taa.INTEGER)
    with pytest.raises(taa.InvalidValue, match="bm25 needs counts"):
        taa.bm25(negative).collect()
    with pytest.raises(taa.SemiringMismatch, match="tfidf needs counts"):
        taa.tfidf(taa.apply(counts(scan), bool, semiring=taa.MIN_PLUS)).collect()


@pytest.mark.parametrize("fails", [False, True])
def test_spilled_batches_leave_no_file_whatever_happens(scan, tmp_path, monkeypatch, fails):
    files = []

    def opened(**options):
        files.append(tempfile.TemporaryFile(dir=tmp_path, **options))  # noqa: SIM115
        return files[-1]

    def interrupted(stage):
        if fails and stage.startswith("Pruning"):
            raise KeyboardInterrupt

    monkeypatch.setattr(spilling, "TemporaryFile", opened)
    monkeypatch.setattr(progress, "listeners", [interrupted])
    plan = SMALL["prune until stable"][0](scan)
    if fails:
        with pytest.raises(KeyboardInterrupt):
            plan.collect()
    else:
        plan.collect()
        assert len(files) > 1  # It took more than one round.
    assert files
    assert all(file.closed for file in files)
    assert os.listdir(tmp_path) == []


def test_a_long_run_shows_its_progress_only_where_it_is_wanted(scan, monkeypatch, capsys):
    plan = sums(taa.tfidf(counts(scan)))
    plan.collect(progress=True)
    assert capsys.readouterr().err == ""  # It was quick.
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    plan.collect(progress=False)
    assert capsys.readouterr().err == ""
    plan.collect(progress=True)
    shown = capsys.readouterr().err
    assert "\rPass 2 of 2: 14 documents (" in shown
    assert shown.endswith(" \r")


def test_a_plan_converts_its_result(scan):
    assert (counts(scan).to_scipy() != counts(CORPUS).to_scipy()).nnz == 0
    assert_identical(counts(scan).to_polars(), counts(CORPUS).to_polars())
    assert_identical(taa.concordance(scan, "g").to_polars(), taa.concordance(CORPUS, "g"))
    with pytest.raises(taa.InvalidArgument, match=r"to_scipy\(\) needs a taa array"):
        scan.to_scipy()
