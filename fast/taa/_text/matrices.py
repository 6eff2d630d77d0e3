"""Document-term matrices: Example 3 of the paper, fused into one pass over the text."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from taa._arrays import NATURAL, Array, from_csr
from taa._base.sharing import for_each
from taa._keys import KeySet, key_set, ngram_keys, vocabulary
from taa._primitives.batches import Batches, Each, Kind
from taa._primitives.declaration import ROWS, Columns, primitive
from taa._text import ngrams, stopping
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.counting import count
from taa._text.phrases import Written
from taa._text.remembering import remembering
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer, without_refining
from taa._text.tokens import Tokens, is_split, tokenizer_for, tokens_of
from taa._text.vocabularies import sorted_terms

# Tests lower these, to force many blocks and the path of long lists.
BLOCK_SIZE = 1 << 17
UNCHECKED_FROM = 1 << 14


@primitive(
    Kind.CORPUS,
    Kind.ARRAY,
    semiring=NATURAL,
    is_sparse=True,
    metadata=lambda call: ROWS & call.operand.metadata,
    per_document=Columns.OBSERVED,
    on_batches=lambda call, batches: Each(Batches(terms=sorted_terms())),
)
def document_term_matrix(
    corpus: CorpusLike,
    *,
    ngram_range: tuple[int, int] = (1, 1),
    stop_words: str | Iterable[Written] | None = None,
    tokenizer: Splitter | None = None,
) -> Array:
    """How often each document has each term: documents × terms, in NATURAL.

    The columns are the terms that occur, in canonical order. A word is a string, and a longer
    n-gram is a tuple of words. `ngram_range` gives the shortest and the longest, up to 32 words.

    `stop_words` is a language or a collection of words. They go through the tokenizer, match in
    any case, and leave a gap that no n-gram crosses. If the documents are already split into
    tokens, `tokenizer` splits only the stop words, by default at white space.

    >>> texts = {"d": "A sunny, sunny day"}
    >>> m = taa.document_term_matrix(texts, ngram_range=(1, 2), stop_words=["a"])
    >>> list(m.columns), m["d", "sunny"]
    (['day', 'sunny', ('sunny', 'day'), ('sunny', 'sunny')], 2)
    """
    lengths = ngrams.require_range(ngram_range)
    stop_words = list(stop_words) if isinstance(stop_words, Iterator) else stop_words
    if _can_go_unchecked(corpus, tokenizer):
        with suppress(TypeError):
            return _counts(key_set(range(len(corpus))), corpus, lengths, stop_words, tokenizer)
    corpus = as_corpus(corpus)
    return _counts(corpus.ids, corpus._documents, lengths, stop_words, tokenizer)


def _can_go_unchecked(given: object, tokenizer: Splitter | None) -> TypeGuard[list[str]]:
    """Whether to count a long list without first making a corpus of it.

    Copying and checking a million short texts takes a sixth as long as counting them. The default
    rule joins them into batches anyway, which raises TypeError at anything that is not a str. The
    caller then falls back on the checked path.
    """
    if type(given) is not list or len(given) < UNCHECKED_FROM or is_split(given):
        return False
    return without_refining(as_tokenizer(tokenizer)) in (Tokenizer(), Tokenizer(keep_case=True))


def _counts(
    ids: KeySet,
    documents: Any,
    lengths: tuple[int, int],
    stop_words: str | Iterable[Written] | None,
    tokenizer: Splitter | None,
) -> Array:
    shortest, longest = lengths
    tokenizer = tokenizer_for(documents, tokenizer)
    stops = stopping.stop_phrases(stop_words, tokenizer)
    tokens = stopping.remove(tokens_of(documents, tokenizer), stops)
    if longest == 1:
        keys, columns, offsets = vocabulary(tokens.terms), tokens.ids, tokens.offsets
    else:
        keys, columns, offsets = _ngram_columns(tokens, shortest, longest)
    del tokens
    keys = remembering(keys, documents, tokenizer, stop_words)
    return from_csr(ids, keys, *count(columns, offsets, keys.size), NATURAL)


def _ngram_columns(
    tokens: Tokens, shortest: int, longest: int
) -> tuple[KeySet, NDArray[np.int32], NDArray[np.int64]]:
    """The n-grams, and for each position and length the column of the one that ends there."""
    found = list(islice(ngrams.by_length(tokens), shortest - 1, longest))
    if not found:
        return vocabulary([]), tokens.ids[:0], np.zeros_like(tokens.offsets)
    keys, positions = ngram_keys(vocabulary(tokens.terms), [grams.terms for grams in found])
    if len(found) == 1:
        return keys, found[0].ids, tokens.offsets
    ngrams.require_countable(keys.size, "distinct n-grams")
    # The last entry is what a gap, -1, looks up.
    tables = [np.concatenate([places, [-1]], dtype=np.int32) for places in positions]
    columns = np.empty((len(tokens.ids), len(found)), np.int32)

    def write(start: int) -> None:
        block = slice(start, start + BLOCK_SIZE)
        for length, (table, grams) in enumerate(zip(tables, found, strict=True)):
            columns[block, length] = table.take(grams.ids[block])

    for_each(write, range(0, len(columns), BLOCK_SIZE), columns.size)
    return keys, columns.ravel(), tokens.offsets * len(found)
