"""In a forked process a call gives its result or a prompt error, and never hangs."""

import os
import signal
import subprocess
import sys

import polars as pl
import pytest

import taa

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="forks, and reads the names of threads"),
    pytest.mark.filterwarnings("ignore::taa.AlgebraWarning", "ignore:.*fork:DeprecationWarning"),
]

WORKING = [
    "taa.document_term_matrix(['a b', 'b'] * 100_000).nnz == 300_000",
    "taa.document_term_matrix(corpus) == m",
    "taa.count_names(corpus, ['red fox']).nnz == 1",
    "(m @ m.T)['a', 'a'] == 2",
    "len(m.to_polars()) == m.nnz",
    "taa.search(taa.bm25(taa.document_term_matrix(['a', 'b'])), 'b').row(0)[0] == 1",
]
REFUSED = [
    "taa.read_corpus(folder / 'a.csv')",
    "taa.document_term_matrix(taa.scan_corpus(folder / 'a.csv')).collect()",
    "taa.Corpus(frame)",
    "corpus.where('year > 2000')",
    "taa.extract(m, rows=['b']).rows.metadata",
    "taa.select(m, rows='year > 2000')",
    "taa.with_metadata(m, rows=frame, key='id')",
    "taa.search(taa.bm25(m), 'red')",
    "taa.group(m, rows='year')",
    "taa.concordance(corpus, 'fox')",
    "taa.collocations(['red fox'], min_count=1)",
    "taa.find_topics(corpus, topics=1, start='1999-01-01')",
    "taa.from_frame(m.to_polars())",
    "taa.load(folder / 'm.taa')",
    "taa.write_matrix_market(m, folder / 'm.mtx')",
]


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forks")
    frame = pl.DataFrame({"id": ["a", "b"], "year": [2000, 2001], "text": ["red fox", "old fox"]})
    frame.write_csv(folder / "a.csv")
    corpus = taa.read_corpus(folder / "a.csv")
    taa.save(m := taa.document_term_matrix(corpus), folder / "m.taa")
    return {"taa": taa, "folder": folder, "frame": frame, "corpus": corpus, "m": m}


def outcome_in_a_fork(call, names):
    eval(call, names)  # so that every thread pool that it uses has run
    if child := os.fork():
        return {0: "true", 1: "refused", -signal.SIGALRM: "hung"}.get(
            os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "failed"
        )
    status = 2
    try:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(20)
        status = 0 if eval(call, names) is True else 2
    except taa.InvalidArgument as error:
        status = 1 if "fork" in str(error) and "spawn" in str(error) else 2
    finally:
        os._exit(status)


@pytest.mark.parametrize("call", WORKING)
def test_texts_and_arrays_work_after_a_fork(call, names):
    assert outcome_in_a_fork(call, names) == "true"


@pytest.mark.parametrize("call", REFUSED)
def test_what_would_hang_after_a_fork_is_refused(call, names):
    assert outcome_in_a_fork(call, names) == "refused"


POOLS = """
import multiprocessing, polars

def count(_):
    import taa
    try:
        return len(taa.read_corpus("a.csv", id="id", text="text"))
    except taa.InvalidArgument:
        return "refused"

def in_a_pool():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply(count, [0]))

{start}
in_a_pool()
polars.read_csv("a.csv")
in_a_pool()
"""


@pytest.mark.parametrize("start", ["import taa", "# only the workers import it"])
def test_tables_are_read_in_a_fork_unless_polars_had_started_its_threads(start, names):
    command = [sys.executable, "-c", POOLS.format(start=start)]
    done = subprocess.run(command, cwd=names["folder"], capture_output=True, text=True, timeout=100)
    assert done.stdout.split() == ["2", "refused"], done.stderr
