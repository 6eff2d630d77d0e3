"""Ranked search by BM25."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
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
from taa._keys.explicit import distinct_keys
from taa._keys.key import plain_key
from taa._operators.checks import require_integer
from taa._operators.key_steps import bare, size
from taa._primitives.batches import Batches, Each, Kind, Way, Whole
from taa._primitives.declaration import ROWS, Call, primitive
from taa._primitives.shortcuts import weighted
from taa._text.corpus import Corpus
from taa._text.remembering import tokenizer_of
from taa._text.signs import query_terms
from taa._text.stopping import by_position_without, stop_phrases
from taa._text.tokenizer import Splitter, Tokenizer

if TYPE_CHECKING:
    import polars as pl

# A text that is not split yet, or how often the query has each term.
TextOrCounts = str | Counter[Key]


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
    counts. `query` is a list of terms, or a text, which is split by the tokenizer that the weights
    remember. A document that scores zero is left out, and a term that is not a column gives a
    warning. With `among`, only the documents with those ids compete, and keep their scores.

    The first search indexes the weights by term, which doubles their memory. Later ones read only
    the documents that have a term of the query.

    >>> weights = bm25(taa.document_term_matrix(["rain", "sun and rain", "sun"]))
    >>> search(weights, "Sun")["document"].to_list()
    [2, 1]
    >>> search(weights, "Sun", among=[0, 1])["document"].to_list()
    [1]
    """
    weights = as_counts(weights, "search")
    require_integer("k", k, 0)
    if not (among is None or isinstance(among, Deferred)):
        among = _ids(among)
    best = None
    if not isinstance(query, str):
        query = _counts(query)
    elif isinstance(weights, Array):
        query = _counts_of_text(query, tokenizer, weights.columns)
    if isinstance(query, Counter):
        best = by_index(weights, query, k, among)
    if best is None:
        scores = query_scores(weights, query, tokenizer)
        found = ops.filter(scores, bool).rows
        found = found if among is None else found & bare(among)
        best = ranking(ops.extract(scores, rows=found), k, "document", "score")
    best = _warning_of_terms(best, weights.columns, query, tokenizer)
    if among is not None and (isinstance(best, Deferred) or best.is_empty()):
        best = _warning_of_ids(best, size(bare(weights.rows) & bare(among)), size(among))
    return best


def _ids(among: Iterable[Key]) -> KeySet:
    if isinstance(among, Corpus):
        raise InvalidArgument("among needs the ids of documents. Pass the corpus's .ids.")
    return distinct_keys(among)


def _counts(terms: Iterable[Key], written: object = None) -> Counter[Key]:
    if isinstance(terms, Mapping):
        note("search takes only the keys of a mapping, not its weights. Repeat a term in a list.")
    if not isinstance(terms, Iterable) or not (counts := Counter(map(plain_key, terms))):
        shown = brief(terms if written is None else written)
        raise InvalidArgument(f"A query is a text or a list with some term, not {shown}.")
    return counts


def _counts_of_text(query: TextOrCounts, tokenizer: Splitter | None, terms: KeySet) -> Counter[Key]:
    """A text is split as these terms were. A plan cannot tell how that was until it runs."""
    if isinstance(query, Counter):
        return query
    tokenizer = tokenizer_of(terms, tokenizer)
    counts = _counts(query_terms(query, tokenizer), query)
    stop_words = terms._tokenization and terms._tokenization.stop_words
    if not (stop_words and type(tokenizer) is Tokenizer and tokenizer.stem):
        return counts
    # The stem of a stop word may be a column all the same: "several" would find "severe".
    kept = by_position_without(_stops(stop_words, tokenizer), tokenizer, query)
    if not any(kept):
        note(f"The query {brief(query)} has only stop words, which the matrix does not count.")
    return Counter(filter(None, kept))


# Preparing a list of stop words takes longer than a query does.
_stops = lru_cache(maxsize=8)(stop_phrases)


def _on_batches(call: Call, batches: Batches) -> Way:
    if batches.axis != "rows":
        return Whole("it needs all the documents at once")
    if not batches.is_sparse:
        return Whole("batches might add its floats in another order")
    return Each(Batches(is_sparse=True))


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=REAL,
    metadata=lambda call: ROWS & call.operand.metadata,
    on_batches=_on_batches,
)
def query_scores(weights: Array, query: TextOrCounts, tokenizer: Splitter | None) -> Array:
    """The product of the weights and the query's counts."""
    counts = _counts_of_text(query, tokenizer, weights.columns)
    cells = {(term, UNIT): count for term, count in counts.items()}
    vector = ops.array(cells, columns=[UNIT], semiring=REAL)
    return real(ops.reindex(weights, columns=vector.rows)) @ vector


@operation
def _warning_of_terms(
    best: "pl.DataFrame", terms: KeySet, query: TextOrCounts, tokenizer: Splitter | None
) -> "pl.DataFrame":
    if absent := [term for term in _counts_of_text(query, tokenizer, terms) if term not in terms]:
        note(f"The matrix has no column for {some_of(absent, len(absent))}.")
    return best


@operation
def _warning_of_ids(best: "pl.DataFrame", known: int, given: int) -> "pl.DataFrame":
    if given and not known:
        note("None of the ids in among is a row of the weights, so no document was searched.")
    return best
