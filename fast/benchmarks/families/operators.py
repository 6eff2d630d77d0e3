"""The plain operators: against SciPy on aligned keys, and against our own fused function."""

from collections.abc import Callable
from typing import Any

import numpy as np

import taa
from benchmarks.answers import of_matrix
from benchmarks.case import Answer, Case, Contender, unused
from benchmarks.corpora import dictionary


def _operands(small: bool) -> tuple[taa.Array, taa.Array]:
    """The counts of the dictionary, and the same with its documents shuffled."""
    texts = dictionary(small)
    shuffled = [texts[index] for index in np.random.default_rng(0).permutation(len(texts))]
    a, b = taa.document_term_matrix(texts), taa.document_term_matrix(shuffled)
    return a, taa.extract(b, rows=a.rows, columns=a.columns)


def _of_array(a: taa.Array) -> Answer:
    return of_matrix(a.to_scipy())


def _against_scipy(
    name: str, ours: Callable[..., Any], theirs: Callable[..., Any], shape: Any = None
) -> Case:
    """Each function gets two operands, and every second row and column in its own terms."""

    def prepare_ours(small: bool) -> Callable[[], taa.Array]:
        a, b = _operands(small)
        half = taa.extract(a, rows=list(a.rows)[::2], columns=list(a.columns)[::2])
        return lambda: ours(a, b, half.rows, half.columns)

    def prepare_theirs(small: bool) -> Callable[[], Any]:
        a, b = (operand.to_scipy() for operand in _operands(small))
        rows, columns = (np.arange(0, size, 2) for size in a.shape)
        return lambda: theirs(a, b, rows, columns)

    def answer(result: Any) -> Answer:
        from scipy.sparse import csr_array

        return of_matrix(csr_array(result.reshape(shape)) if shape else result)

    contenders = [
        Contender("taa", prepare_ours, _of_array),
        Contender("SciPy", prepare_theirs, answer),
    ]
    return Case(
        name.replace(" ", "-"), name.capitalize(), contenders, time_targets={"SciPy": 1 / 1.3}
    )


def _plain_example_3(corpus: Any) -> Any:
    n = taa.term_index(corpus)
    unigrams = taa.unflatten(taa.sum(n, over="columns").T, rows=corpus.ids)
    pairs = taa.sum(taa.union(n, taa.left_shift(n)), over="columns").T
    return taa.merge(unigrams, taa.unflatten(taa.filter(pairs, lambda x: x > 0), rows=corpus.ids))


def _fused_example_3(corpus: taa.Corpus) -> taa.Array:
    return taa.document_term_matrix(corpus, ngram_range=(1, 2))


def _example_3(name: str, work: Callable[[taa.Corpus], taa.Array]) -> Contender:
    def prepare(small: bool) -> Callable[[], tuple[Any, taa.KeySet]]:
        texts = dictionary(small)
        return lambda: ((m := work(taa.Corpus(texts))).to_scipy(), m.columns)

    return Contender(name, prepare, lambda result: of_matrix(*result))


CASES = [
    _against_scipy("add", lambda a, b, *_: a + b, lambda a, b, *_: a + b),
    _against_scipy("hadamard", lambda a, b, *_: a * b, lambda a, b, *_: a * b),
    _against_scipy("transpose", lambda a, *_: unused(a).T, lambda a, *_: a.T.tocsr()),
    _against_scipy(
        "sum over rows", lambda a, *_: taa.sum(a, over="rows"), lambda a, *_: a.sum(axis=0), (1, -1)
    ),
    _against_scipy(
        "sum over columns",
        lambda a, *_: taa.sum(a, over="columns"),
        lambda a, *_: a.sum(axis=1),
        (-1, 1),
    ),
    _against_scipy(
        "extract rows",
        lambda a, _, rows, __: taa.extract(a, rows=rows),
        lambda a, _, rows, __: a[rows],
    ),
    _against_scipy(
        "extract columns",
        lambda a, _, __, columns: taa.extract(a, columns=columns),
        lambda a, _, __, columns: a[:, columns],
    ),
    Case(
        "example-3",
        "Example 3 with the plain operators",
        [
            _example_3("taa", _plain_example_3),
            _example_3("the fused function", _fused_example_3),
            _example_3(
                "the plain operators as a plan", lambda c: _plain_example_3(c.lazy()).collect()
            ),
        ],
        time_targets={"the fused function": 1 / 3},
    ),
]
