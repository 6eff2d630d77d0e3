"""The topics of new documents, given the topics' terms.

Each document is solved alone, so its result is the same to the last bit in any batch. The
libraries cannot promise that: scikit-learn's NMF stops when all its documents have settled
together, and tomotopy's LDA draws from one stream of random numbers.
"""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from taa._text.batches import even_cuts

if TYPE_CHECKING:
    from scipy.sparse import csr_array

FloatVector = NDArray[np.float64]

# A number this small beside the largest one is a rounding error.
ROUNDING = 1e-12
# LDA stops for a document when its topics' token counts change by less than this on average.
SETTLED = 1e-3
MOST_ROUNDS = 100
# LDA holds a number for each topic of each cell, and at most about this many. Tests lower it.
NUMBERS_PER_BLOCK = 1 << 18


def nmf_weights(counts: "csr_array", term_topics: FloatVector, idf: FloatVector) -> FloatVector:
    """For each document's tf-idf x, the weights w ≥ 0 that bring w H closest to x.

    H is the transpose of `term_topics`. Only x Hᵀ and H Hᵀ matter, so each document is a
    non-negative least-squares problem with no more equations than there are topics.
    """
    from scipy.optimize import nnls

    weights = np.zeros((counts.shape[0], term_topics.shape[1]))
    products = counts @ (term_topics * idf[:, None])
    if not products.any():
        return weights
    # Topics that repeat each other, or have no terms, leave directions with no information.
    values, vectors = np.linalg.eigh(term_topics.T @ term_topics)
    is_kept = values > ROUNDING * values[-1]
    roots, basis = np.sqrt(values[is_kept])[:, None], vectors.T[is_kept]
    factor, to_target = basis * roots, basis / roots
    for row in np.flatnonzero(products.any(axis=1)):
        target = to_target @ (products[row] / products[row].max())
        weights[row] = nnls(factor, target, maxiter=100 * weights.shape[1])[0]
    weights[:, ~term_topics.any(axis=0)] = 0
    weights[weights < ROUNDING * weights.max(axis=1, keepdims=True)] = 0
    return weights


def lda_weights(counts: "csr_array", term_topics: FloatVector, prior: FloatVector) -> FloatVector:
    """For each document, the prior plus the number of its tokens that each topic explains.

    This is the variational inference of Blei, Ng and Jordan (2003), which scikit-learn and gensim
    use too. A document without tokens gets zeros, as it does in fitting.
    """
    weights = np.zeros((counts.shape[0], len(prior)))
    cuts = even_cuts(counts.indptr, max(NUMBERS_PER_BLOCK // len(prior), 1))
    for first, last in pairwise(cuts):
        unsettled = first + np.flatnonzero(np.diff(counts.indptr[first : last + 1]))
        weights[unsettled] = 1
        for _ in range(MOST_ROUNDS):
            if not len(unsettled):
                break
            before = weights[unsettled]
            after = prior + _tokens_by_topic(counts[unsettled], term_topics, before)
            weights[unsettled] = after
            unsettled = unsettled[np.abs(after - before).mean(axis=1) >= SETTLED]
    return weights


def _tokens_by_topic(
    counts: "csr_array", term_topics: FloatVector, weights: FloatVector
) -> FloatVector:
    """One round: each count is shared among the topics, by how likely each is to have made it."""
    from scipy.special import digamma

    logarithms = digamma(weights)
    likelihoods = np.exp(logarithms - logarithms.max(axis=1, keepdims=True))
    by_cell = likelihoods.repeat(np.diff(counts.indptr), axis=0)
    by_cell *= term_topics.take(counts.indices, axis=0)
    scaled = counts.copy()
    scaled.data = counts.data / (by_cell.sum(axis=1) + 1e-100)
    return np.asarray(likelihoods * (scaled @ term_topics))
