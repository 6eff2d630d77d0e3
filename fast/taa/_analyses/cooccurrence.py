"""Words that stand near each other: co-occurrence, PPMI and collocations."""

from collections.abc import Iterable, Iterator
from functools import reduce
from math import log
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from taa import _operators as ops
from taa._analyses.contingency import association
from taa._analyses.shared_steps import (
    apply_to_nonzero,
    as_frequencies,
    reaching,
    real,
    require_number,
    scale_columns,
    scale_rows,
    total,
)
from taa._arrays import NATURAL, Array, from_dense, sparse_cells
from taa._arrays.bodies import normal_form
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import composition, operation
from taa._base.forks import require_polars
from taa._keys import UNIT_KEYS, KeySet, inherit, key_set, locate, vocabulary
from taa._keys.positions import every, fit, owners
from taa._operators.checks import require_integer
from taa._primitives.batches import AXES, Fold, Kind
from taa._primitives.combining import aligned
from taa._primitives.declaration import dropped, each_batch, primitive
from taa._text import stopping
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.remembering import remembering
from taa._text.tokenizer import Splitter
from taa._text.tokens import Tokens, tokenizer_for, tokens_of
from taa._text.vocabularies import sorted_terms

if TYPE_CHECKING:
    import polars as pl

# A ratio this close to 1 differs from it only by rounding, and must not count as an association.
ROUNDING = 1e-12


def _laid_out(tokens: Tokens, gap: int) -> Array:
    """Terms × positions for the documents end to end, with `gap` empty positions after each.

    No shift up to the gap reaches from one document into the next, so Figure 1's N ⊗ LShift(N)ᵀ
    works on the whole corpus (erratum one-document).
    """
    terms, carrier = vocabulary(tokens.terms), carrier_of(NATURAL)
    # A title and a body are kept as far apart as two documents are.
    gaps = tokens.section_gaps
    offsets = tokens.offsets if gaps is None else np.sort(np.concatenate([tokens.offsets, gaps]))
    positions = key_set(range(1, len(tokens.ids) + gap * len(offsets) + 1))
    places = np.flatnonzero(tokens.ids >= 0)
    rows = fit(tokens.ids[places], terms.size)
    columns = fit(places + gap * owners(offsets)[places], positions.size)
    cells = Cells.at((terms.size, positions.size), rows, columns, carrier.full(len(places), 1))
    return Array(terms, positions, normal_form(carrier, cells, 0))


def _followers(n: Array, distance: int) -> Array:
    """Terms × terms: how often the column's term comes `distance` positions after the row's."""
    return n @ ops.left_shift(n, distance).T


@composition
def cooccurrence(
    corpus: CorpusLike,
    *,
    window: int = 5,
    min_count: int = 1,
    stop_words: str | Iterable[str] | None = None,
    tokenizer: Splitter | None = None,
) -> Array:
    """Words × words, in NATURAL: how often two words are at most `window` positions apart.

    The result is symmetric. No window crosses from one document to another. Stop words, and words
    that occur fewer than `min_count` times, are left out but still take up their positions.

    >>> c = taa.cooccurrence(["a b c a"], window=2)
    >>> c["a", "b"], c["a", "a"]
    (2, 0)
    """
    require_integer("window", window, 1)
    require_integer("min_count", min_count, 0)
    stop_words = list(stop_words) if isinstance(stop_words, Iterator) else stop_words
    text: _Text = _without_stop_words(corpus, stop_words, tokenizer)
    terms = None
    if min_count > 1:  # Leaving the rare terms out first keeps the product small.
        terms = reaching(_term_counts(text), min_count).rows
    after = _within_window(text, window, terms)
    return after + after.T


def _added(parts: list[Array]) -> Array:
    """The sum of the batches' counts, each of which has only its own terms."""
    for axis in AXES:
        parts = aligned(sorted_terms(), parts, axis)
    return reduce(ops.add, parts)


_COUNTS = {
    "semiring": NATURAL,
    "metadata": dropped,
    "on_batches": lambda call, batches: Fold(_added),
}


class _Text(NamedTuple):
    tokens: Tokens
    terms: KeySet  # those of the tokens, as keys that remember their tokenizer


@primitive(Kind.CORPUS, Kind.OTHER, metadata=dropped, on_batches=each_batch)
def _without_stop_words(
    corpus: CorpusLike, stop_words: str | Iterable[str] | None, tokenizer: Splitter | None
) -> _Text:
    documents = as_corpus(corpus)._documents
    tokenizer = tokenizer_for(documents, tokenizer)
    stops = stopping.stop_phrases(stop_words, tokenizer)
    tokens = stopping.remove(tokens_of(documents, tokenizer), stops)
    return _Text(tokens, remembering(vocabulary(tokens.terms), documents, tokenizer, stop_words))


@primitive(Kind.OTHER, Kind.ARRAY, **_COUNTS)
def _term_counts(text: _Text) -> Array:
    tokens, terms = text
    counts = np.bincount(tokens.ids + 1, minlength=terms.size + 1)[1:]
    return from_dense(terms, UNIT_KEYS, counts[:, None], NATURAL)


@primitive(Kind.OTHER, Kind.ARRAY, **_COUNTS)
def _within_window(text: _Text, window: int, terms: KeySet | None) -> Array:
    """How often the column's term comes at most `window` positions after the row's term."""
    tokens, own = text
    window = min(window, int(np.diff(tokens.offsets).max(initial=0)))
    if terms is not None:
        tokens = tokens.only(locate(terms, own, every(own.size)) >= 0)
    n = _laid_out(tokens, window)
    n = Array(inherit(n.rows, own), n.columns, n._body)
    after = ops.zeros(n.rows, n.rows)
    for distance in range(1, window + 1):
        after += _followers(n, distance)
    return after


@composition
def ppmi(counts: Array, *, smoothing: float = 1) -> Array:
    """Positive pointwise mutual information: max(0, ln(P(row, column) / (P(row) P(column)))).

    The columns' sums are raised to the power `smoothing` before they become P(column). The usual
    0.75 keeps rare contexts from getting the largest values.
    """
    counts = real(as_frequencies(counts, "ppmi"))
    require_number("smoothing", smoothing, 1)
    contexts = apply_to_nonzero(ops.sum(counts, over="rows"), pow, smoothing)
    shares = scale_rows(counts, apply_to_nonzero(ops.sum(counts, over="columns"), _divided_into, 1))
    ratios = scale_columns(shares, apply_to_nonzero(contexts, _divided_into, total(contexts)))
    return apply_to_nonzero(ratios, _positive_logarithm)


def _divided_into(divisor: float, dividend: float) -> float:
    return dividend / divisor


def _positive_logarithm(ratio: float) -> float:
    return log(ratio) if ratio > 1 + ROUNDING else 0.0


@composition
def collocations(
    corpus: CorpusLike,
    *,
    min_count: int = 5,
    stop_words: str | Iterable[str] | None = "english",
    tokenizer: Splitter | None = None,
) -> "pl.DataFrame":
    """The pairs of adjacent words that occur more often than chance, strongest first.

    The frame has `first`, `second`, `count`, `pmi` and `log_likelihood` (Dunning's G², by which it
    is sorted). Pairs with a stop word, or seen fewer than `min_count` times, are not listed, but
    they do count towards what chance would give.
    """
    require_integer("min_count", min_count, 0)
    adjacent: _Adjacent = _adjacent(corpus, stop_words, tokenizer)
    return _strongest(adjacent, min_count)


class _Adjacent(NamedTuple):
    """Counts of adjacent pairs without a stop word, and the row and column sums of all pairs."""

    pairs: Array
    firsts: Array
    seconds: Array


def _all_added(parts: list[_Adjacent]) -> _Adjacent:
    return _Adjacent(*(_added(list(same)) for same in zip(*parts, strict=True)))


@primitive(
    Kind.CORPUS, Kind.OTHER, metadata=dropped, on_batches=lambda call, batches: Fold(_all_added)
)
def _adjacent(
    corpus: CorpusLike, stop_words: str | Iterable[str] | None, tokenizer: Splitter | None
) -> _Adjacent:
    documents = as_corpus(corpus)._documents
    tokenizer = tokenizer_for(documents, tokenizer)
    stops, tokens = stopping.stop_phrases(stop_words, tokenizer), tokens_of(documents, tokenizer)
    everything = pairs = _followers(_laid_out(tokens, 1), 1)
    if stops:
        pairs = _followers(_laid_out(stopping.remove(tokens, stops), 1), 1)
    return _Adjacent(pairs, ops.sum(everything, over="columns"), ops.sum(everything, over="rows"))


@operation
def _strongest(adjacent: _Adjacent, min_count: int) -> "pl.DataFrame":
    import polars as pl

    require_polars("collocations")
    pairs = reaching(adjacent.pairs, max(min_count, 1))
    firsts = ops.extract(adjacent.firsts, rows=pairs.rows).to_numpy()[:, 0]
    seconds = ops.extract(adjacent.seconds, columns=pairs.columns).to_numpy()[0]
    cells = sparse_cells(pairs)
    down, across = (positions.astype(np.intp) for positions in cells.coordinates())
    pmi, strength = association(cells.values, firsts[down], seconds[across], total(adjacent.firsts))
    frame = pairs.to_polars().rename({"row": "first", "column": "second", "value": "count"})
    frame = frame.with_columns(pmi=pl.Series(pmi), log_likelihood=pl.Series(strength))
    return frame.filter(pmi > ROUNDING).sort("log_likelihood", descending=True, maintain_order=True)
