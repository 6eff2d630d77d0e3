"""Plans: Figure 3 with and without rewrites, a corpus larger than a batch, and two workers."""

import weakref
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender
from benchmarks.corpora import dictionary
from benchmarks.frequencies import frequencies, local_client
from benchmarks.text_work import some_names

Run = Callable[[], Any]
Lists = list[list[str]]

_DAYS = 1000
_ALL = "date BETWEEN '2000-01-01' AND '2009-12-31'"
_A_TWENTIETH = "date BETWEEN '2001-05-01' AND '2001-06-19'"
_LEAST_NAMES, _LEAST_DOCUMENT_SUM, _LEAST_TERM_SUM = 2, 20, 3


def _positive(x: int) -> bool:
    return x > 0


def _enough(counts: Any) -> Any:
    different = taa.sum(taa.apply(counts, _positive), over="columns")
    return taa.filter(different, lambda x: x >= _LEAST_NAMES).rows


def _nested(name: str) -> Any:
    key: Any
    key, *rest = name.split()
    for word in rest:
        key = key, word
    return key


def step_by_step(table: Any, dates: str, lists: Lists, dates_first: bool, plain_m: bool) -> Any:
    """Steps 1 to 11 in the plain operators. The paper selects by date first."""
    documents = table.where(dates) if dates_first else table
    n1 = taa.term_index(documents)
    n2 = taa.union(n1, taa.left_shift(n1))
    n3 = taa.union(n2, taa.left_shift(n1, 2))
    if plain_m:
        m = taa.unflatten(taa.sum(n1, over="columns").T, rows=documents.ids)
    else:
        m = taa.document_term_matrix(documents)
    fv = taa.sum(taa.merge(n1, n2, n3), over="columns").T
    io, ip = (
        _enough(taa.unflatten(fv, rows=documents.ids, columns=map(_nested, names)))
        for names in lists
    )
    m = taa.extract(m, rows=io & ip if dates_first else table.where(dates).ids & io & ip)
    terms = taa.filter(taa.sum(m, over="rows"), lambda x: x >= _LEAST_TERM_SUM)
    rows = taa.filter(taa.sum(m, over="columns"), lambda x: x >= _LEAST_DOCUMENT_SUM)
    return taa.extract(m, rows=rows.rows, columns=terms.columns)


def _planned(path: Path, dates: str, lists: Lists, *, optimize: bool, **spelling: bool) -> Any:
    table = taa.scan_corpus(path, id="id", text="text")
    return step_by_step(table, dates, lists, **spelling).collect(optimize=optimize)


def _hand_fused(path: Path, dates: str, lists: Lists) -> taa.Array:
    """The same steps as `find_topics` takes, without its examples of matches and its model."""
    import numpy as np

    documents = taa.read_corpus(path, id="id", text="text").where(dates)
    io, ip = (_enough(taa.count_names(documents, names, overlapping=True)) for names in lists)
    chosen = set(io & ip)
    selected = documents._pick(np.flatnonzero([id in chosen for id in documents.ids]))
    m = taa.document_term_matrix(selected)
    return taa.prune(m, min_document_sum=_LEAST_DOCUMENT_SUM, min_term_sum=_LEAST_TERM_SUM)


def _write(path: Path, texts: list[str], first_id: int = 0) -> None:
    """The texts in order of date, evenly over the days."""
    import polars as pl

    numbers = range(len(texts))
    days = [date(2000, 1, 1) + timedelta(number * _DAYS // len(texts)) for number in numbers]
    ids = [f"d{first_id + number}" for number in numbers]
    table = pl.DataFrame({"id": ids, "date": days, "text": texts})
    if path.suffix == ".csv":
        table.write_csv(path)
    else:
        table.write_parquet(path, row_group_size=5000)


def _in_a_folder(prepare: Callable[[Path, bool], Run]) -> Callable[[bool], Run]:
    """The folder is deleted when the function to time is."""

    def prepared(small: bool) -> Run:
        folder = TemporaryDirectory(prefix="taa-benchmark-")
        run = prepare(Path(folder.name), small)
        weakref.finalize(run, folder.cleanup)
        return run

    return prepared


def _described(m: taa.Array) -> Answer:
    return of_matrix(m.to_scipy(), m.columns)


def _figure_3(
    name: str, title: str, file: str, dates: str, *, dates_first: bool = True, plain_m: bool = True
) -> Case:
    def contender(who: str, analysis: Callable[[Path, str, Lists], Any]) -> Contender:
        def prepare(folder: Path, small: bool) -> Run:
            texts = [text for text in dictionary(small) if text.strip()]
            _write(folder / file, texts)
            names = sorted(set(some_names(texts)))
            lists = [names[0::10], names[1::10]]
            return partial(analysis, folder / file, dates, lists)

        return Contender(who, _in_a_folder(prepare), _described)

    plan = partial(_planned, dates_first=dates_first, plain_m=plain_m)
    contenders = [
        contender("taa, optimised", partial(plan, optimize=True)),
        contender("fused by hand", _hand_fused),
    ]
    if dates is not _ALL:
        contenders.append(contender("taa, as written", partial(plan, optimize=False)))
    targets = {"fused by hand": 1 / 1.5} | ({} if dates_first else {"taa, as written": 10})
    return Case(name, title, contenders, targets, rounds=2)


def _of_copies(who: str, copies: int, workers: int = 0) -> Contender:
    """Term and document frequencies of copies of the dictionary, one to a CSV file."""

    def prepare(folder: Path, small: bool) -> Run:
        texts, count = [text for text in dictionary(small) if text.strip()], 2 if small else copies
        for copy in range(count):
            _write(folder / f"{copy:03}.csv", texts, copy * len(texts))
        expected = taa.apply(frequencies(texts), lambda x: x * count)
        plan = frequencies(taa.scan_corpus(folder / "*.csv", id="id", text="text"))
        client = local_client(workers) if workers else None

        def run() -> tuple[taa.Array, taa.Array]:
            return plan.collect(client=client), expected

        if client:
            weakref.finalize(run, client.shutdown)
            client.run(lambda: frequencies(["Loads the kernels", "on every worker"]).nnz)
        return run

    def answer(both: tuple[taa.Array, taa.Array]) -> Answer:
        if both[0] != both[1]:
            raise AssertionError("The frequencies are not those of one copy, times the copies.")
        return _described(both[0])

    return Contender(who, _in_a_folder(prepare), answer)


CASES = [
    _figure_3("figure-3", "Fig. 3, all dates, CSV", "all.csv", _ALL),
    _figure_3(
        "dates-first", "Fig. 3, a twentieth selected first, Parquet", "all.parquet", _A_TWENTIETH
    ),
    _figure_3(
        "dates-last",
        "Fig. 3, a twentieth selected last, CSV",
        "all.csv",
        _A_TWENTIETH,
        dates_first=False,
    ),
    _figure_3(
        "dates-last-matrix",
        "The same, with M from document_term_matrix",
        "all.csv",
        _A_TWENTIETH,
        dates_first=False,
        plain_m=False,
    ),
    Case(
        "two-gigabytes",
        "Term and document frequencies of 2 GB",
        [_of_copies("taa", 50)],
        mebibytes_target=700,
        rounds=1,
    ),
    Case(
        "workers",
        "Frequencies of 480 MB on Dask",
        [_of_copies("two workers", 12, workers=2), _of_copies("one worker", 12, workers=1)],
        {"one worker": 1.6},
        rounds=4,
        has_memory=False,
    ),
]
