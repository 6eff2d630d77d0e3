"""The peak memory of analyses with small results, on a file and on one ten times as large.

The right answers are worked out with SciPy, from the counts of each different document and the
number of times that it occurs.
"""

import re
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender
from benchmarks.large_files import SHELVES, LargeFile, in_batches

_WORD = "peace"
_PHRASE = "the peace"
_LEAST_DOCUMENT_SUM, _LEAST_TERM_SUM = 20, 100
_LEAST_PAIRS_PER_COPY = 5


class _Truth:
    """The file's different documents, of which number i occurs `times[i]` times."""

    def __init__(self, file: LargeFile) -> None:
        self.texts, shelves, times = file.distinct_rows()
        self.copies, self.shelves, self.times = file.copies, np.array(shelves), np.array(times)
        m = taa.document_term_matrix(self.texts)
        self.counts, self.terms = m.to_scipy(), np.array(list(m.columns), object)
        self.lengths = self.counts.sum(axis=1)
        self.frequencies = self.times @ (self.counts > 0)

    def sums(self, chosen: Any = True) -> Any:
        return (self.times * chosen) @ self.counts

    @cached_property
    def pairs(self) -> Any:
        """How often each term is followed by each other."""
        from scipy.sparse import coo_array

        numbers = {term: number for number, term in enumerate(self.terms)}
        words = [re.findall(r"\w+", text.lower()) for text in self.texts]
        tokens = np.array([numbers[word] for document in words for word in document])
        documents = np.repeat(np.arange(len(words)), self.lengths)
        at = np.flatnonzero(documents[1:] == documents[:-1])
        cells = self.times[documents[at]], (tokens[at], tokens[at + 1])
        return coo_array(cells, shape=(len(numbers), len(numbers))).tocsr()


_truth = cache(_Truth)


def _rows(values: Any, terms: Any) -> Answer:
    from scipy.sparse import csr_array

    return of_matrix(csr_array(np.atleast_2d(values)), terms)


def _of_array(a: taa.Array) -> Answer:
    return of_matrix(a.to_scipy(), a.columns)


def _by_shelf(truth: _Truth) -> Answer:
    return _rows([truth.sums(truth.shelves == shelf) for shelf in range(SHELVES)], truth.terms)


def _top_five(truth: _Truth) -> Answer:
    weights = truth.sums() * np.log(truth.times.sum() / truth.frequencies)
    best = np.argsort(-weights)[:5]
    return _rows(weights[best], truth.terms[best])


def _ten_best(truth: _Truth) -> Answer:
    column, documents = list(truth.terms).index(_WORD), truth.times.sum()
    counts, frequency = truth.counts[:, [column]].toarray()[:, 0], truth.frequencies[column]
    lengths = truth.lengths / np.average(truth.lengths, weights=truth.times)
    idf = np.log(1 + (documents - frequency + 0.5) / (frequency + 0.5))
    scores = idf * counts / (counts + 1.2 * (0.25 + 0.75 * lengths))
    return _rows(np.sort(np.repeat(scores, truth.times))[::-1][:10], None)


def _pruned(truth: _Truth) -> Answer:
    kept = truth.sums() >= _LEAST_TERM_SUM
    return _rows(truth.sums(truth.lengths >= _LEAST_DOCUMENT_SUM)[kept], truth.terms[kept])


def _lines(truth: _Truth) -> Answer:
    first, second = map(list(truth.terms).index, _PHRASE.split())
    return {"lines": int(truth.pairs[first, second])}


def _neighbours(truth: _Truth) -> Answer:
    return of_matrix(truth.pairs + truth.pairs.T, truth.terms)


def _collocations(truth: _Truth) -> Answer:
    pairs = truth.pairs.tocoo()
    by_chance = pairs.sum(axis=1)[pairs.row] * pairs.sum(axis=0)[pairs.col] / pairs.sum()
    listed = (pairs.data >= _LEAST_PAIRS_PER_COPY * truth.copies) & (pairs.data > by_chance)
    counts = pairs.data[listed]
    pmi = np.log(counts / by_chance[listed])
    return {"pairs": len(counts), "total": int(counts.sum()), "pmi": float(pmi.sum())}


def _counts(corpus: Any) -> Any:
    return taa.document_term_matrix(corpus)


def _sums(m: Any) -> Any:
    return taa.sum(m, over="rows")


def _cases(
    name: str,
    title: str,
    program: Callable[[Any, int], Any],
    expected: Callable[[_Truth], Answer],
    answer: Callable[[Any], Answer] = _of_array,
) -> list[Case]:
    """`program` takes the scan, and the number of copies in the file."""

    def contender(who: str, copies: int, grows: bool) -> Contender:
        def file(small: bool) -> LargeFile:
            return LargeFile(2 if small else copies, grows, small=small)

        def prepare(small: bool) -> Callable[[], Any]:
            corpus = taa.scan_corpus(file(small).path(), id="id", text="text")

            def run() -> Any:
                with in_batches(small):
                    return program(corpus, file(small).copies).collect()

            return run

        return Contender(who, prepare, answer, lambda small: expected(_truth(file(small))))

    return [
        Case(
            name + "-growing" * grows,
            title + ", growing vocabulary" * grows,
            [contender("1.2 GB", 30, grows), contender("120 MB", 3, grows)],
            memory_targets={"120 MB": 1 / 1.6},
            rounds=1,
            is_about_memory=True,
        )
        for grows in (False, True)
    ]


CASES = [
    *_cases(
        "group", "Scan: group by shelf", lambda c, _: taa.group(_counts(c), rows="shelf"), _by_shelf
    ),
    *_cases(
        "top-terms",
        "Scan: the top five terms by tf-idf",
        lambda c, _: _sums(taa.top_terms(taa.tfidf(_counts(c)), 5)),
        _top_five,
    ),
    *_cases(
        "search",
        "Scan: the ten best documents by BM25",
        lambda c, _: taa.search(taa.bm25(_counts(c)), _WORD),
        _ten_best,
        lambda found: _rows(found["score"].to_numpy(), None),
    ),
    *_cases(
        "prune",
        "Scan: column sums after prune",
        lambda c, _: _sums(
            taa.prune(
                _counts(c), min_document_sum=_LEAST_DOCUMENT_SUM, min_term_sum=_LEAST_TERM_SUM
            )
        ),
        _pruned,
    ),
    *_cases(
        "select",
        "Scan: column sums after select",
        lambda c, _: _sums(taa.select(_counts(c), rows="shelf < 3")),
        lambda truth: _rows(truth.sums(truth.shelves < 3), truth.terms),
    ),
    *_cases(
        "concordance",
        "Scan: concordance of a rare phrase",
        lambda c, _: taa.concordance(c, _PHRASE),
        _lines,
        lambda found: {"lines": found.height},
    ),
    *_cases(
        "cooccurrence",
        "Scan: cooccurrence, window 1",
        lambda c, _: taa.cooccurrence(c, window=1),
        _neighbours,
    ),
    *_cases(
        "collocations",
        "Scan: collocations",
        lambda c, copies: taa.collocations(
            c, min_count=_LEAST_PAIRS_PER_COPY * copies, stop_words=None
        ),
        _collocations,
        lambda found: {
            "pairs": found.height,
            "total": found["count"].sum(),
            "pmi": found["pmi"].sum(),
        },
    ),
]
