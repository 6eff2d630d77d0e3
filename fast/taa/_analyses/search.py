"""Ranked search by BM25."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from math import log1p
from typing import TYPE_CHECKING

from taa import _operators as ops
from taa._analyses.inverted_index import by_index
from taa._analyses.rankings import ranking
from taa._analyses.scaling import (
    apply_to_nonzero,
    as_counts,
    as_frequencies,
    real,
    require_number,
    scale_columns,
    scale_rows,
    total,
)
from taa._analyses.weighting import occurrences
from taa._arrays import REAL, Array
from taa._base.dispatch import Deferred, composition, composition_through, operation
from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._keys import UNIT, Key, KeySet
from taa._keys.explicit import distinct_keys, listed
from taa._keys.key import plain_key
from taa._operators.checks import require_whole
from taa._operators.key_steps import bare, size
from taa._primitives.shortcuts import weighted
from taa._text.corpus import Corpus
from taa._text.signs import query_terms
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl


@composition
def bm25(m: Array, *, k1: float = 1.2, b: float = 0.75) -> Array:
    """The BM25 weight of each count, in REAL, as Lucene defines it. Pass the result to `search`.

    The weight is ln(1 + (N − df + ½) / (df + ½)) × tf / (tf + k1 × (1 − b + b × length / mean)),
    for N documents, where a document's length is its row's sum.
    """
    m = as_frequencies(m, "bm25")
    require_number("k1", k1)
    require_number("b", b, 1)
    counts, documents = real(m), size(m.rows)
    lengths = ops.sum(counts, over="columns")
    norms = apply_to_nonzero(lengths, _norm, total(lengths), documents, b)
    saturated = apply_to_nonzero(scale_rows(counts, norms), _saturated, k1)
    weights = scale_columns(saturated, apply_to_nonzero(occurrences(m), _rarity, documents))
    return weighted(weights, m, partial(bm25, k1=k1, b=b))


def _norm(length: float, all_lengths: float, documents: int, b: float) -> float:
    return 1 / (1 - b + b * length / (all_lengths / documents))


def _saturated(tf: float, k1: float) -> float:
    return tf / (tf + k1)


def _rarity(df: int, documents: int) -> float:
    return log1p((documents - df + 0.5) / (df + 0.5))


@composition_through("among")
def search(
    weights: Array,
    query: str | Iterable[Key],
    k: int = 10,
    *,
    tokenizer: Splitter | None = None,
    among: Iterable[Key] | None = None,
) -> "pl.DataFrame":
    """The k best documents for a query: a frame of `document`, `score` and their metadata.

    `weights` is a result of `bm25` or `tfidf`, and the scores are its product with the query's
    counts. `query` is a text, to be split as the documents were, or a list of terms. A document
    that scores zero is left out, and a term that is not a column gives a warning. With `among`,
    only the documents with those ids compete, and their scores stay the same.

    The first search indexes the weights by term, which doubles their memory. Later ones read only
    the documents that have a term of the query.

    >>> weights = bm25(taa.document_term_matrix(["rain", "sun and rain", "sun"]))
    >>> search(weights, "Sun")["document"].to_list()
    [2, 1]
    >>> search(weights, "Sun", among=[0, 1])["document"].to_list()
    [1]
    """
    weights = as_counts(weights, "search")
    require_whole("k", k, 0)
    counts = _query_counts(query, tokenizer)
    if not (among is None or isinstance(among, Deferred)):
        among = _ids(among)
    terms = listed(list(counts))
    best = by_index(weights, terms, counts.values(), k, among)
    if best is None:
        vector = ops.array({(term, UNIT): n for term, n in counts.items()}, semiring=REAL)
        scores = real(ops.reindex(weights, columns=terms)) @ vector
        found = ops.filter(scores, bool).rows
        found = found if among is None else found & bare(among)
        best = ranking(ops.extract(scores, rows=found), k, "document", "score")
    best = _with_warning(best, terms - weights.columns)
    if among is not None and (isinstance(best, Deferred) or best.is_empty()):
        best = _with_warning_of_ids(best, size(bare(weights.rows) & bare(among)), size(among))
    return best


def _ids(among: Iterable[Key]) -> KeySet:
    if isinstance(among, Corpus):
        raise InvalidArgument("among needs the ids of documents. Pass the corpus's .ids.")
    return distinct_keys(among)


def _query_counts(query: str | Iterable[Key], tokenizer: Splitter | None) -> Counter[Key]:
    if isinstance(query, str):
        query = query_terms(query, tokenizer)
    elif isinstance(query, Mapping):
        note("search takes only the keys of a mapping, not its weights. Repeat a term in a list.")
    if not isinstance(query, Iterable) or not (counts := Counter(map(plain_key, query))):
        raise InvalidArgument(f"A query is a text or a list with some term, not {brief(query)}.")
    return counts


@operation
def _with_warning(best: "pl.DataFrame", absent: KeySet) -> "pl.DataFrame":
    if absent:
        note(f"The matrix has no column for {some_of(absent, absent.size)}.")
    return best


@operation
def _with_warning_of_ids(best: "pl.DataFrame", known: int, given: int) -> "pl.DataFrame":
    if given and not known:
        note("None of the ids in among is a row of the weights, so no document was searched.")
    return best
