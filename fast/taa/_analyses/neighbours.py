"""Words that stand near each other: co-occurrence, PPMI and collocations."""

from collections.abc import Iterable
from math import log
from typing import TYPE_CHECKING, Any

import numpy as np

from taa import _operators as ops
from taa._analyses.scaling import (
    real,
    require_frequencies,
    require_number,
    scale_columns,
    scale_rows,
    total,
)
from taa._arrays import NATURAL, Array, sparse_cells
from taa._arrays.bodies import settle
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import operation
from taa._keys import key_set, vocabulary
from taa._keys.positions import fit, owners
from taa._operators.checks import require_whole
from taa._text import stopping
from taa._text.corpus import as_corpus
from taa._text.tokenizer import Splitter
from taa._text.tokens import Tokens, tokenizer_for, tokens_of

if TYPE_CHECKING:
    import polars as pl

# A ratio this close to 1 is rounding, and its logarithm would be stored as if it were evidence.
ROUNDING = 1e-12


def _laid_out(tokens: Tokens, gap: int) -> Array:
    """Terms × positions for the documents end to end, with `gap` empty positions after each.

    No shift up to the gap reaches from one document into the next, so Figure 1's N ⊗ LShift(N)ᵀ
    serves the whole corpus (erratum one-document).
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
    return Array(terms, positions, settle(carrier, cells, 0))


def _followers(n: Array, distance: int) -> Array:
    """How often each term has each other this many positions after it."""
    return n @ ops.left_shift(n, distance).T


@operation
def cooccurrence(
    corpus: Any,
    *,
    window: int = 5,
    min_count: int = 1,
    stop_words: str | Iterable[str] | None = None,
    tokenizer: Splitter | None = None,
) -> Array:
    """How often each word has each other within `window` positions, on either side, in NATURAL.

    The result is symmetric. No window crosses from one document to another. Stop words, and words
    that occur fewer than `min_count` times, are left out but still take up their positions.

    >>> c = cooccurrence(["a b c a"], window=2)
    >>> c["a", "b"], c["a", "a"]
    (2, 0)
    """
    require_whole("window", window, 1)
    require_whole("min_count", min_count, 0)
    documents = as_corpus(corpus)._documents
    tokenizer = tokenizer_for(documents, tokenizer)
    stops = stopping.stop_phrases(stop_words, tokenizer)
    tokens = stopping.remove(tokens_of(documents, tokenizer), stops)
    window = min(window, int(np.diff(tokens.offsets).max(initial=0)))
    n = _laid_out(tokens, window)
    n = ops.extract(n, rows=ops.filter(ops.sum(n, over="columns"), lambda x: x >= min_count).rows)
    after = ops.zeros(n.rows, n.rows)
    for distance in range(1, window + 1):
        after += _followers(n, distance)
    return after + after.T


@operation
def ppmi(counts: Array, *, smoothing: float = 1) -> Array:
    """Positive pointwise mutual information: max(0, ln(P(row, column) / (P(row) P(column)))).

    The columns' sums are raised to the power `smoothing` before they become P(column). The usual
    0.75 keeps rare contexts from getting the largest values.
    """
    require_frequencies(counts, "ppmi")
    require_number("smoothing", smoothing, 1)
    counts = real(counts)
    contexts = real(ops.sum(counts, over="rows"), lambda x: x and x**smoothing)
    mass = total(contexts)
    shares = scale_rows(counts, real(ops.sum(counts, over="columns"), lambda x: x and 1 / x))
    ratios = scale_columns(shares, real(contexts, lambda x: x and mass / x))
    return real(ratios, lambda ratio: log(ratio) if ratio > 1 + ROUNDING else 0.0)


@operation
def collocations(
    corpus: Any,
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
    import polars as pl

    require_whole("min_count", min_count, 0)
    documents = as_corpus(corpus)._documents
    tokenizer = tokenizer_for(documents, tokenizer)
    stops, tokens = stopping.stop_phrases(stop_words, tokenizer), tokens_of(documents, tokenizer)
    everything = pairs = _followers(_laid_out(tokens, 1), 1)
    if stops:
        pairs = _followers(_laid_out(stopping.remove(tokens, stops), 1), 1)
    pairs = ops.filter(pairs, lambda count: count >= max(min_count, 1))
    firsts = ops.extract(ops.sum(everything, over="columns"), rows=pairs.rows).to_numpy()[:, 0]
    seconds = ops.extract(ops.sum(everything, over="rows"), columns=pairs.columns).to_numpy()[0]
    cells = sparse_cells(pairs)
    down, across = (positions.astype(np.intp) for positions in cells.coordinates())
    pmi, strength = _association(cells.values, firsts[down], seconds[across], total(everything))
    frame = pairs.to_polars().rename({"row": "first", "column": "second", "value": "count"})
    frame = frame.with_columns(pmi=pl.Series(pmi), log_likelihood=pl.Series(strength))
    return frame.filter(pmi > ROUNDING).sort("log_likelihood", descending=True, maintain_order=True)


def _association(both: Any, first: Any, second: Any, pairs: int) -> tuple[Any, Any]:
    """PMI and G² = 2 Σ observed × ln(observed / expected), over each pair's 2 × 2 table."""
    observed = np.array(
        [[both, first - both], [second - both, pairs - first - second + both]], float
    )
    expected = observed.sum(axis=1)[:, None] * observed.sum(axis=0) / max(pairs, 1)
    logs = np.log(np.divide(observed, expected, out=np.ones_like(observed), where=observed > 0))
    terms = observed * logs
    # In this order a table and its transpose round alike, so they tie.
    return logs[0, 0], 2 * ((terms[0, 0] + terms[1, 1]) + (terms[0, 1] + terms[1, 0]))
