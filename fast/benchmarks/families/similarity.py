"""The largest cells of a product against sparse_dot_topn, and the neighbours of every document."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import taa
from benchmarks.case import Answer, Case, Contender, unused
from benchmarks.corpora import dictionary

K = 10
FEW = 12_000
# Where no peer is quick enough to check all the rows, SciPy checks one in so many.
CHECKED_EVERY = 500


def _weights(small: bool) -> taa.Array:
    return taa.tfidf(taa.document_term_matrix(dictionary(small)))


def _without_common_terms(small: bool, documents: int | None) -> taa.Array:
    """Tf-idf rows of length 1, without the terms that are in over a tenth of them."""
    m = taa.document_term_matrix(dictionary(small)[:documents])
    is_rare = np.bincount(m.to_scipy().indices) <= m.shape[0] / 10
    terms = [term for term, keep in zip(m.columns, is_rare, strict=True) if keep]
    return taa.normalize(taa.tfidf(taa.extract(m, columns=terms)))


def _of_best(best: Any) -> Answer:
    """Describes a SciPy matrix. Peers break ties as they like, so a row's least cells have no say
    in which columns were chosen."""
    cells = best.tocoo()
    least = np.full(best.shape[0], np.inf)
    np.minimum.at(least, cells.row, cells.data)
    is_clear = cells.data > least[cells.row] + 1e-9
    return {
        "nonzeros": cells.nnz,
        "by rows": float(cells.data @ (cells.row + 1.0)),
        "by columns": float(cells.data[is_clear] @ (cells.col[is_clear] + 1.0)),
    }


def _top_k(documents: int | None, small: bool) -> Callable[[], taa.Array]:
    a = _without_common_terms(small, documents)

    def run() -> taa.Array:
        plan = unused(a).lazy()
        best = taa.top_k(plan @ plan.T, K, over="columns").collect()
        return taa.reindex(best, columns=a.rows)

    return run


def _sparse_dot_topn(small: bool) -> Callable[[], Any]:
    from scipy.sparse import csr_matrix
    from sparse_dot_topn import sp_matmul_topn

    x = csr_matrix(_without_common_terms(small, FEW).to_scipy())
    return lambda: sp_matmul_topn(x, x.T.tocsr(), K, n_threads=2)


def _neighbours(small: bool) -> Callable[[], taa.Array]:
    weights = _weights(small)
    return lambda: taa.neighbours(weights, K)


def _of_checked_rows(best: taa.Array) -> Answer:
    return _of_best(best.to_scipy()[::CHECKED_EVERY])


def _by_scipy(weights: taa.Array, *, with_itself: bool) -> Answer:
    from scipy.sparse import csr_array
    from sklearn.preprocessing import normalize

    x = normalize(weights.to_scipy())
    checked = np.arange(0, x.shape[0], CHECKED_EVERY)
    cosines = (x[checked] @ x.T).toarray()
    cosines[np.arange(len(checked)), checked] *= with_itself
    np.put_along_axis(cosines, np.argpartition(cosines, -K)[:, :-K], 0, axis=1)
    return _of_best(csr_array(cosines))


CASES = [
    Case(
        "top-k",
        "The ten largest of each row of AAᵀ, 12,000 rows, as a plan",
        [
            Contender("taa", partial(_top_k, FEW), lambda best: _of_best(best.to_scipy())),
            Contender("sparse_dot_topn", _sparse_dot_topn, _of_best),
        ],
        time_targets={"sparse_dot_topn": 1.2},
    ),
    Case(
        "top-k-63000",
        "The ten largest of each row of AAᵀ, 63,000 rows, as a plan",
        [
            Contender(
                "taa",
                partial(_top_k, None),
                _of_checked_rows,
                lambda small: _by_scipy(_without_common_terms(small, None), with_itself=True),
            )
        ],
        rounds=1,
    ),
    Case(
        "neighbours",
        "Ten neighbours of each of 63,000 documents, with all terms",
        [
            Contender(
                "taa",
                _neighbours,
                _of_checked_rows,
                lambda small: _by_scipy(_weights(small), with_itself=False),
            )
        ],
        seconds_target=10,
        rounds=2,
    ),
]
