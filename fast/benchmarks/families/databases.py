"""A table of PostgreSQL: Example 1 against a pandas script, and the server's own text search."""

import re
import weakref
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from datetime import date, timedelta
from functools import partial
from typing import Any

import numpy as np

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender
from benchmarks.corpora import dictionary
from benchmarks.frequencies import frequencies
from benchmarks.postgres import Server, running_server
from benchmarks.text_work import some_names

Run = Callable[[], Any]
Result = tuple[Any, Iterable[Any]]  # a SciPy matrix, and the terms of its columns

_DAYS = 1000
_HALF = "date BETWEEN '2000-09-01' AND '2002-01-13'"
_LEAST_NAMES, _LEAST_DOCUMENT_SUM, _LEAST_TERM_SUM = 2, 20, 3
# A tsvector keeps no more positions of one word.
_MOST_POSITIONS = 255
_QUERIES = (
    "water & !salt",
    "united <-> states",
    "of <-> the",
    "(great | small) <2> of & !man",
    "govern:* <-> !of",
)


def _entries(small: bool) -> list[str]:
    return [text for text in dictionary(small) if text.strip()]


def _plain_words(small: bool) -> list[str]:
    """Only words of letters, in short documents, on which the server's parser agrees with ours."""
    return [
        " ".join(words[start : start + _MOST_POSITIONS])
        for words in map(re.compile("[A-Za-z]+").findall, dictionary(small))
        for start in range(0, len(words), _MOST_POSITIONS)
    ]


def _of_counts(result: Result) -> Answer:
    return of_matrix(*result)


def _contender(
    who: str,
    texts_of: Callable[[bool], list[str]],
    prepare: Callable[[Server, list[str]], Run],
    answer: Callable[[Any], Answer] = _of_counts,
) -> Contender:
    """It has a server of its own, which stops when the function to time is deleted."""

    def prepared(small: bool) -> Run:
        with ExitStack() as stack:
            server, texts = stack.enter_context(running_server()), texts_of(small)
            _load(server, texts)
            run = prepare(server, texts)
            weakref.finalize(run, stack.pop_all().close)
        return run

    return Contender(who, prepared, answer)


def _load(server: Server, texts: list[str]) -> None:
    import pyarrow as pa

    numbers = range(len(texts))
    days = [date(2000, 1, 1) + timedelta(number * _DAYS // len(texts)) for number in numbers]
    with server.connect() as connection, connection.cursor() as cursor:
        cursor.adbc_ingest(
            "articles", pa.table({"id": numbers, "date": days, "body": texts}), mode="replace"
        )
        cursor.execute("ALTER TABLE articles ADD PRIMARY KEY (id)")
        cursor.execute("CREATE INDEX ON articles (date)")
        cursor.execute("VACUUM ANALYZE articles")


def _scan(server: Server) -> Any:
    return taa.scan_corpus(server.url(), table="articles", id="id", text="body")


def _with_lists(analysis: Callable[[Server, list[list[str]]], Result]) -> Any:
    def prepare(server: Server, texts: list[str]) -> Run:
        names = some_names(texts)
        return partial(analysis, server, [names[0::10], names[1::10]])

    return prepare


def _our_example(server: Server, lists: list[list[str]]) -> Result:
    documents = _scan(server).where(_HALF)

    def enough(names: list[str]) -> Any:
        present = taa.apply(taa.count_names(documents, names, overlapping=True), lambda x: x > 0)
        return taa.filter(taa.sum(present, over="columns"), lambda x: x >= _LEAST_NAMES).rows

    counts = taa.document_term_matrix(documents)
    chosen = taa.extract(counts, rows=enough(lists[0]) & enough(lists[1]))
    plan: Any = taa.prune(
        chosen, min_document_sum=_LEAST_DOCUMENT_SUM, min_term_sum=_LEAST_TERM_SUM
    )
    m = plan.collect()
    return m.to_scipy(), m.columns


def _scripted_example(server: Server, lists: list[list[str]]) -> Result:
    """The same driver as ours, one search for both lists, and counts of the chosen texts alone."""
    import pandas as pd
    from sklearn.feature_extraction.text import CountVectorizer

    with server.connect() as connection:
        query = f"SELECT id, body FROM articles WHERE {_HALF} ORDER BY id"
        texts = pd.read_sql(query, connection)["body"]
    first, second = lists
    finder = CountVectorizer(token_pattern=r"\w+", ngram_range=(1, 3), vocabulary=first + second)
    present = finder.transform(texts) > 0
    sums = (part.sum(axis=1) for part in (present[:, : len(first)], present[:, len(first) :]))
    chosen = np.logical_and(*(np.ravel(each) >= _LEAST_NAMES for each in sums))
    counter = CountVectorizer(token_pattern=r"\w+")
    m = counter.fit_transform(texts[chosen])
    rows = np.ravel(m.sum(axis=1)) >= _LEAST_DOCUMENT_SUM
    columns = np.ravel(m.sum(axis=0)) >= _LEAST_TERM_SUM
    return m[rows][:, columns], counter.get_feature_names_out()[columns]


def _our_counts(server: Server) -> Result:
    m = taa.extract(frequencies(_scan(server)).collect(), rows=["tf", "df"])
    return m.to_scipy(), m.columns


def _server_counts(server: Server) -> Result:
    from scipy.sparse import csr_array

    vectors = "SELECT to_tsvector('simple', body) FROM articles"
    with server.connect() as connection, connection.cursor() as cursor:
        cursor.execute(f"SELECT word, nentry, ndoc FROM ts_stat($${vectors}$$)")
        words, *counts = cursor.fetch_arrow_table().columns
    return csr_array(np.array(counts)), words.to_pylist()


def _our_queries(server: Server, _: list[str]) -> Run:
    corpus = _scan(server).collect()
    corpus.matching("first")  # This builds the index, as the server has stored its tsvectors.
    return lambda: [list(corpus.matching(query).ids) for query in _QUERIES]


def _server_queries(server: Server, _: list[str], *, is_indexed: bool) -> Run:
    connection = server.connect()
    cursor = connection.cursor()
    cursor.execute("DROP TABLE IF EXISTS vectors")
    cursor.execute("CREATE TABLE vectors AS SELECT id, to_tsvector('simple', body) v FROM articles")
    if is_indexed:
        cursor.execute("CREATE INDEX ON vectors USING gin (v)")
    cursor.execute("VACUUM ANALYZE vectors")

    def matches(query: str) -> Any:
        cursor.execute(f"SELECT id FROM vectors WHERE v @@ to_tsquery('simple', '{query}')")
        return cursor.fetch_arrow_table()["id"].to_numpy()

    def run() -> list[Any]:
        return list(map(matches, _QUERIES))

    weakref.finalize(run, lambda: (cursor.close(), connection.close()))
    return run


def _of_matches(results: list[Iterable[int]]) -> Answer:
    """For each query, a sum that tells which ids it found, in whatever order."""
    sums = (sum((int(id) + 1) ** 2 for id in ids) for ids in results)
    return dict(zip(_QUERIES, sums, strict=True))


_QUERYING: dict[str, Callable[[Server, list[str]], Run]] = {
    "taa": _our_queries,
    "@@ scan": partial(_server_queries, is_indexed=False),
    "@@ with a GIN index": partial(_server_queries, is_indexed=True),
}

CASES = [
    Case(
        "example-1",
        "Example 1 to its pruned matrix, on half of a PostgreSQL table",
        [
            _contender("taa", _entries, _with_lists(_our_example)),
            _contender("pandas and scikit-learn", _entries, _with_lists(_scripted_example)),
        ],
        {"pandas and scikit-learn": 10},
        rounds=2,
    ),
    Case(
        "word-counts",
        "Term and document frequencies of a PostgreSQL table",
        [
            _contender("taa", _plain_words, lambda server, _: partial(_our_counts, server)),
            _contender("ts_stat", _plain_words, lambda server, _: partial(_server_counts, server)),
        ],
        {"ts_stat": 10},
        rounds=2,
        has_memory=False,
    ),
    Case(
        "queries",
        "Five tsqueries, on a corpus that has been queried before and on stored tsvectors",
        [_contender(who, _plain_words, prepare, _of_matches) for who, prepare in _QUERYING.items()],
        {"@@ scan": 1},
        rounds=2,
        has_memory=False,
    ),
]
