"""On a real cluster of two worker processes, which these tests start on the loopback interface."""

import json
import os
import socket
import sys

import polars as pl
import pytest
from distributed import Client, LocalCluster

import taa
from plan_programs import AnalysisProgram, TextProgram, library
from plan_support import (
    CORPUS,
    TABLE,
    assert_identical,
    assert_same_run,
    corpus_value,
    tiny_batches,
    with_notes,
    write_parts,
)
from taa._command.main import main
from taa._plans.engines import cluster

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


@pytest.fixture(scope="module")
def client():
    taa.sum(taa.document_term_matrix(["Compiled once, for the workers"]), over="rows")
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "scheduler_kwargs": no_dashboard, "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as workers,
        Client(workers, set_as_default=False) as client,
        tiny_batches(),  # so that each file is a partition
    ):
        yield client


@pytest.fixture(scope="module")
def pattern(tmp_path_factory):
    return write_parts(tmp_path_factory.mktemp("cluster"), "parquet", rows=2)


def scan(pattern):
    return taa.scan_corpus(pattern, id="id", text="text")


def test_random_programs_on_workers_keep_their_results(client, pattern):
    for seed in range(200, 206):
        TextProgram(seed, corpus_value(scan(pattern))).result().check(client=client)


def test_random_analyses_on_workers_keep_their_results_and_warnings(client, tmp_path):
    start = scan(write_parts(tmp_path, "parquet", library(), rows=4))
    corpus = taa.Corpus(library(), id="id", text="text")

    def floats_in_order(corpus):
        weights = taa.bm25(taa.document_term_matrix(corpus))
        return taa.group(taa.top_terms(weights, 4), rows="party")

    for program in (floats_in_order, *map(AnalysisProgram, range(300, 305))):
        assert_same_run(program, corpus, start, client=client)


def test_workers_read_the_text_and_their_notes_reach_the_client(client, pattern):
    m = taa.document_term_matrix(scan(pattern), tokenizer=lambda text: [str(os.getpid())])
    with pytest.warns(taa.AlgebraWarning, match="Empty text in 1 of 8"):
        readers = set(taa.sum(m, over="rows").collect(client=client).columns)
    assert readers <= set(map(str, client.run(os.getpid).values()))


@pytest.mark.parametrize("then", [lambda m: m, lambda m: taa.group(m, rows="year")])
def test_a_query_is_split_by_the_function_that_the_workers_counted_with(client, pattern, then):
    def best(corpus):
        m = taa.document_term_matrix(corpus, tokenizer=lambda text: text.upper().split())
        return taa.search(taa.bm25(then(m)), "a b nowhere")

    found, notes = with_notes(lambda: best(scan(pattern)).collect(client=client))
    assert found.height
    assert_identical(found, best(CORPUS))
    of_the_query = {message for message in notes if not message.startswith("Empty text")}
    assert of_the_query == {"The matrix has no column for 'NOWHERE'."}


def test_a_relative_pattern_means_the_folder_of_the_client(client, pattern, monkeypatch):
    monkeypatch.chdir(os.path.dirname(pattern))
    corpus = scan("*.parquet").collect(client=client)
    assert_identical(corpus.ids, CORPUS.ids)
    assert corpus._layout.origin == "part-000.parquet"  # which a report shows


def test_a_duplicate_id_across_partitions_is_an_error(client, tmp_path):
    table = TABLE.with_columns(pl.col("id").replace("d1", "d0"))
    m = taa.document_term_matrix(scan(write_parts(tmp_path, "parquet", table, rows=2)))
    with pytest.raises(taa.DuplicateKey, match=r"'d0': .*000\.parquet, row 1 and .*003\.parquet"):
        taa.sum(m, over="rows").collect(client=client)


def test_an_error_on_a_worker_is_raised_as_it_is(client, pattern):
    m = taa.apply(taa.document_term_matrix(scan(pattern)), lambda x: -x)
    with pytest.raises(taa.InvalidValue, match="NATURAL"):
        m.collect(client=client)


@pytest.mark.parametrize(
    "command", [["matrix", "--ngrams", "1-2"], ["topics", "--topics", "2", "--stop-words", "none"]]
)
def test_a_command_gives_the_same_in_batches_and_on_a_cluster(client, pattern, capsys, command):
    def result(*arguments):
        assert main([*command, *arguments, "--where", "year > 2002", "--json"]) == 0
        return json.loads(capsys.readouterr().out) | {"notes": None}

    whole = os.path.join(os.path.dirname(pattern), "whole.csv")
    TABLE.write_csv(whole)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("taa._files.scans.snapshots.WHOLE_UP_TO_BATCHES", 1000)
        expected = result(whole)
    assert result(pattern) == expected
    assert result(pattern, "--scheduler", client.scheduler.address) == expected


def test_a_scheduler_that_does_not_answer_is_bad_input(pattern, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:  # bound and not listening, so that it refuses
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert main(["matrix", pattern, "--scheduler", address]) == 2
    assert "Cannot reach a Dask scheduler" in capsys.readouterr().err


def test_without_dask_the_error_gives_the_install_command(pattern, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["matrix", pattern, "--scheduler", "unused"]) == 2
    assert 'pip install ".[dask]"' in capsys.readouterr().err


def test_a_worker_that_dies_in_mid_run_changes_nothing(client, pattern, tmp_path):
    victim, parent = tmp_path / "victim", os.getpid()

    def split(text):
        if text == "c a b" and os.getpid() != parent and not victim.exists():
            victim.write_text(str(os.getpid()))
            os._exit(1)
        return text.split()

    plan = taa.document_term_matrix(scan(pattern), tokenizer=split)
    expected = taa.document_term_matrix(CORPUS, tokenizer=split)
    assert_identical(plan.collect(client=client), expected)
    assert int(victim.read_text()) not in client.run(os.getpid).values()


def test_one_file_with_quoted_line_breaks_is_many_tasks(client, tmp_path):
    table = TABLE.with_columns(pl.col("text").str.replace_all(" ", ',\n"'))
    table.write_csv(path := tmp_path / "one.csv")
    with scan(path)._node["files"].source.open([], cluster.Cluster(client).workers) as snapshot:
        assert len(snapshot.partitions) > 2
    m = taa.document_term_matrix(scan(path))
    assert_identical(m.collect(client=client), taa.document_term_matrix(CORPUS))
