"""Ranked search by BM25."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from math import log1p
from typing import TYPE_CHECKING

from taa import _operators as ops
from taa._analyses.inverted_index import by_index
from taa._analyses.rankings import ranking
from taa._analyses.shared_steps import (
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
from taa._keys.key import plain_key
from taa._operators.checks import require_integer
from taa._operators.key_steps import bare, size
from taa._primitives.batches import Batches, Each, Fold, Kind, Way, Whole
from taa._primitives.declaration import ROWS, Call, primitive
from taa._primitives.shortcuts import weighted
from taa._text.remembering import stops_among, tokenizer_of
from taa._text.selecting import ids_or_plan
from taa._text.signs import query_terms
from taa._text.stopping import by_position_without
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
    """The factor by which BM25 corrects a count for its document's length."""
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

    >>> weights = taa.bm25(taa.document_term_matrix(["rain", "sun and rain", "sun"]))
    >>> taa.search(weights, "Sun")["document"].to_list()
    [2, 1]
    >>> taa.search(weights, "Sun", among=[0, 1])["document"].to_list()
    [1]
    """
    weights = as_counts(weights, "search")
    require_integer("k", k, 0)
    if among is not None:
        among = ids_or_plan(among, "among")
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
    else:
        _warn_of_absent([term for term in query if term not in weights.columns])
    if among is not None and (isinstance(best, Deferred) or best.is_empty()):
        best = _warning_of_ids(best, size(bare(weights.rows) & bare(among)), size(among))
    return best


def _counts(terms: Iterable[Key], written: object = None) -> Counter[Key]:
    if isinstance(terms, Mapping):
        note("search takes only the keys of a mapping, not its weights. Repeat a term in a list.")
    if not isinstance(terms, Iterable) or not (counts := Counter(map(plain_key, terms))):
        shown = brief(terms if written is None else written)
        raise InvalidArgument(f"A query is a text or a list with some term, not {shown}.")
    return counts


def _counts_of_text(query: TextOrCounts, tokenizer: Splitter | None, terms: KeySet) -> Counter[Key]:
    """Counts a query's terms, using the tokenizer and stop words that `terms` were made with.

    In a plan those are not known until it runs, so until then the query stays a text.
    """
    if isinstance(query, Counter):
        return query
    is_assumed = tokenizer is None and terms._tokenization is None
    tokenizer = tokenizer_of(terms, tokenizer)
    counts = _counts(query_terms(query, tokenizer), query)
    if is_assumed:
        _warn_of_missed(query, counts, terms)
    if (stops := stops_among(terms, tokenizer)) is None:
        return counts
    kept = by_position_without(stops, tokenizer, query)
    if not any(kept):
        note(f"The query {brief(query)} has only stop words, which the matrix does not count.")
    return Counter(filter(None, kept))


def _warn_of_missed(query: str, found: Counter[Key], terms: KeySet) -> None:
    """Terms such as a tagger's lemmas and a list's names keep capitals, signs and spaces."""
    written = [query.strip(), *query.split(), *Tokenizer(keep_case=True)(query)]
    # Each term has a note of its own, so that batches with different terms give the same notes.
    for term in dict.fromkeys(written):
        if term not in found and term in terms:
            note(
                f"The query misses the column {brief(term)}: these terms remember no tokenizer, "
                "so the default rule split it. Give the query as a list of terms, or pass "
                "tokenizer=."
            )


def _on_batches(call: Call, batches: Batches) -> Way:
    if batches.axis != "rows":
        return Whole("it needs all the documents at once")
    if not batches.is_sparse:
        return Whole("batches might add its floats in another order")
    absent = Fold(_absent_from_all, finish=_warn_of_absent)
    return Each(Batches(is_sparse=True), run=_scores_and_absent, aside=absent)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=REAL,
    metadata=lambda call: ROWS & call.operand.metadata,
    on_batches=_on_batches,
)
def query_scores(weights: Array, query: TextOrCounts, tokenizer: Splitter | None) -> Array:
    """The product of the weights and the query's counts."""
    scores, absent = _scores_and_absent(weights, query, tokenizer)
    _warn_of_absent(absent)
    return scores


def _scores_and_absent(
    weights: Array, query: TextOrCounts, tokenizer: Splitter | None
) -> tuple[Array, list[Key]]:
    """The scores, and the query's terms that the weights have no column for."""
    counts = _counts_of_text(query, tokenizer, weights.columns)
    cells = {(term, UNIT): count for term, count in counts.items()}
    vector = ops.array(cells, columns=[UNIT], semiring=REAL)
    scores = real(ops.reindex(weights, columns=vector.rows)) @ vector
    return scores, [term for term in counts if term not in weights.columns]


def _absent_from_all(parts: list[list[Key]]) -> list[Key]:
    common = set(parts[0]).intersection(*parts[1:])
    return [term for term in parts[0] if term in common]


def _warn_of_absent(terms: list[Key], **_: object) -> None:
    if terms:
        note(f"The matrix has no column for {some_of(terms, len(terms))}.")


@operation
def _warning_of_ids(best: "pl.DataFrame", known: int, given: int) -> "pl.DataFrame":
    if given and not known:
        note("None of the ids in among is a row of the weights, so no document was searched.")
    return best
