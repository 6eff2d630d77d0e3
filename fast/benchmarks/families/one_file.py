"""One file: read, streamed in this process, counted by the command, and divided among workers."""

import json
import os
import subprocess
import sys
import weakref
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any
from zlib import crc32

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender
from benchmarks.corpora import CACHE, dictionary
from benchmarks.frequencies import frequencies, local_client
from benchmarks.large_files import LargeFile, in_batches

Run = Callable[[], Any]

_POLARS_SCRIPT = r"""
import json, sys
import polars as pl

tokens = pl.col("text").str.to_lowercase().str.extract_all(r"\w+")
words = pl.scan_csv(sys.argv[1], infer_schema=False).select(tokens).explode("text").drop_nulls()
counts = words.group_by("text").len().collect(engine="streaming")
top = counts.top_k(10, by=["len", "text"], reverse=[False, True]).rows()
print(json.dumps({"terms": counts.height, "total": counts["len"].sum(), "top_terms": top}))
"""


def _file(copies: int, small: bool, suffix: str = ".csv") -> LargeFile:
    return LargeFile(2 if small else copies, suffix=suffix, small=small)


def _described(m: taa.Array) -> Answer:
    return of_matrix(m.to_scipy(), m.columns)


def _totals(corpus: Any) -> Any:
    return taa.sum(taa.document_term_matrix(corpus), over="rows")


def _scanned(file: LargeFile, program: Callable[[Any], Any], client: Any = None) -> Run:
    plan = program(taa.scan_corpus(file.path(), id="id", text="text"))

    def run() -> Any:
        with in_batches(file.small):
            return plan.collect(client=client)

    return run


def _from_a_list(small: bool) -> Run:
    texts, copies = dictionary(small), _file(10, small).copies
    return lambda: sum((_totals(texts) for _ in range(copies - 1)), _totals(texts))


def _read_by_taa(small: bool) -> Run:
    return partial(taa.read_corpus, _file(1, small).path(), id="id", text="text")


def _read_by_polars(small: bool) -> Run:
    import polars as pl

    return partial(pl.read_csv, _file(1, small).path(), infer_schema=False)


def _of_corpus(corpus: taa.Corpus) -> Answer:
    shelves = corpus.metadata["shelf"]
    return _of_rows(zip(corpus.ids, shelves, map(corpus.text, corpus.ids), strict=True))


def _of_rows(rows: Iterable[tuple[object, ...]]) -> Answer:
    cells = [str(cell) for row in rows for cell in row]
    return {"cells": len(cells), "checksum": crc32("\0".join(cells).encode())}


def _command(who: str, start: list[str], file: Callable[[bool], LargeFile]) -> Contender:
    def prepare(small: bool) -> Run:
        # An installed package has its bytecode. A checkout must be allowed to keep its own.
        bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(CACHE / "bytecode")}
        command, environment = [*start, str(file(small).path())], os.environ | bytecode
        return partial(subprocess.run, command, env=environment, check=True, capture_output=True)

    def answer(done: Any) -> Answer:
        found = json.loads(done.stdout)
        top = {f"count of {term}": count for term, count in found["top_terms"]}
        return {"terms": found["terms"], "total": found["total"], **top}

    return Contender(who, prepare, answer)


def _commands(file: Callable[[bool], LargeFile]) -> list[Contender]:
    """The script does less than the command: it does not count the cells that are not zero."""
    script = [sys.executable, "-c", _POLARS_SCRIPT]
    return [_command("taa", _MATRIX, file), _command("Polars", script, file)]


def _on_workers(who: str, workers: int, suffix: str) -> Contender:
    def prepare(small: bool) -> Run:
        client = local_client(workers)
        _scanned(_file(20, True, suffix), frequencies, client)()  # Loads the kernels.
        run = _scanned(_file(20, small, suffix), frequencies, client)
        weakref.finalize(run, client.shutdown)
        return run

    def expected(small: bool) -> Answer:
        copies = _file(20, small).copies
        return _described(taa.apply(frequencies(dictionary(small)), lambda x: x * copies))

    return Contender(who, prepare, _described, expected)


def _workers(name: str, title: str, suffix: str) -> Case:
    contenders = [_on_workers("two workers", 2, suffix), _on_workers("one worker", 1, suffix)]
    return Case(name, title, contenders, {"one worker": 1.6}, has_memory=False)


_MATRIX = [str(Path(sys.executable).with_name("taa")), "matrix", "--id=id", "--text=text", "--json"]

CASES = [
    Case(
        "read",
        "`read_corpus` of 40 MB of CSV, fully checked",
        [
            Contender("taa", _read_by_taa, _of_corpus),
            Contender("Polars", _read_by_polars, lambda frame: _of_rows(frame.iter_rows())),
        ],
        {"Polars": 0.5},
    ),
    Case(
        "stream",
        "Term totals of 400 MB, streamed from CSV",
        [
            Contender("taa", lambda small: _scanned(_file(10, small), _totals), _described),
            Contender("taa, from a list", _from_a_list, _described),
        ],
        {"taa, from a list": 0.6},
    ),
    Case(
        "command",
        "`taa matrix` on 400 MB, whole process",
        _commands(partial(_file, 10)),
        {"Polars": 4},
        rounds=2,
        has_memory=False,
    ),
    Case(
        "short-command",
        "`taa matrix` on 1 MB, whole process",
        _commands(lambda small: LargeFile(1, small=small, documents=1600)),
        {"Polars": 0.5},
        rounds=7,
        has_memory=False,
    ),
    _workers("csv-workers", "Frequencies of one CSV file of 800 MB on Dask", ".csv"),
    _workers("parquet-workers", "The same as one Parquet file", ".parquet"),
]
