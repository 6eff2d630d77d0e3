"""Answers a query from the transpose of the weights, which lists each term's documents."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from taa._analyses.rankings import scores_frame
from taa._arrays import Array
from taa._arrays.bodies import Stored
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import Machine
from taa._keys import Key, KeySet, locate, pick
from taa._keys.explicit import listed
from taa._keys.positions import Indices, distinct, every, find

if TYPE_CHECKING:
    import polars as pl

# If there are at most this many documents for each posting of a query, the scores are added in
# an array as long as the corpus, which saves sorting the postings.
# Tests change it to force each path.
SLOTS_PER_POSTING = 8


def by_index(
    weights: object, counts: Mapping[Key, int], k: int, among: object
) -> "pl.DataFrame | None":
    """Exactly what the operators in `search` give, or None if the index cannot be used."""
    if not (isinstance(weights, Array) and isinstance(among, KeySet | None)):
        return None
    body = weights._body
    if not (isinstance(body, Stored) and body.is_sparse and isinstance(body.carrier, Machine)):
        return None
    index, terms = body.kept_transpose().cells, listed(list(counts))
    postings = find(index.rows, locate(weights.columns, terms, every(terms.size)), index.shape[0])
    used, scores = _scores(index, zip(postings.tolist(), counts.values(), strict=True))
    if not np.isfinite(scores).all():
        return None  # The operators raise the overflow.
    documents = index.columns[used]
    if among is not None:
        allowed = locate(among, weights.rows, documents) >= 0
        documents, scores = documents[allowed], scores[allowed]
    if 0 < k < len(scores):
        contends = scores >= np.partition(scores, -k)[-k]
        documents, scores = documents[contends], scores[contends]
    best = np.lexsort((_key_order(weights.rows, documents), -scores))[:k]
    chosen, like = pick(weights.rows, documents[best]), pick(weights.rows, documents[:1])
    return scores_frame(chosen, scores[best], "document", "score", like)


def _scores(index: Cells, query: Iterable[tuple[int, int]]) -> tuple[Indices, NDArray[np.float64]]:
    """The used columns of the index whose score is not zero, and those scores.

    `query` pairs a used row of the index, or -1, with its count. `bincount` adds a document's
    terms in that order, as the product does.
    """
    columns, products = [index.indices[:0]], [np.empty(0)]
    with np.errstate(over="ignore"):
        for row, count in query:
            if row >= 0:
                own = slice(index.starts[row], index.starts[row + 1])
                columns.append(index.indices[own])
                products.append(index.values[own] * float(count))
    posted, values = np.concatenate(columns, dtype=np.intp), np.concatenate(products)
    if len(index.columns) <= SLOTS_PER_POSTING * len(posted):
        totals = np.bincount(posted, values)
        scoring = np.flatnonzero(totals != 0)
        return scoring, totals[scoring].astype(np.float64, copy=False)
    used, slots = distinct(posted, len(index.columns))
    totals = np.bincount(slots, values).astype(np.float64, copy=False)
    return used[totals != 0].astype(np.intp, copy=False), totals[totals != 0]


def _key_order(keys: KeySet, positions: Indices) -> Indices:
    """Numbers that order the keys at these positions canonically."""
    if keys._is_canonical or keys._in_memory:
        return keys._ranks(positions)
    # Lazy keys may be too many to rank them all.
    return pick(keys, positions)._ranks(every(len(positions)))
