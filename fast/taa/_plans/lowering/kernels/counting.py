"""Counts n-grams with the text kernels, giving what a chain of Unions and LShifts would."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from taa import _operators as ops
from taa._arrays import NATURAL, Array, from_csr
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import carrier_of
from taa._base.settings import settings
from taa._kernels import text as kernels
from taa._keys import (
    UNIT_KEYS,
    Key,
    KeySet,
    locate,
    pick,
    vocabulary,
    with_one_tokenization,
    with_relation,
    with_tokenization,
)
from taa._keys.columns import Column, Tuples
from taa._keys.explicit import Coded
from taa._keys.per_document import DocumentTerms
from taa._keys.positions import Indices, concatenated_ranges, every, sort_with_order, starts_of
from taa._keys.tokenization import Tokenization
from taa._operators.apply import once_per_value
from taa._primitives.batches import Batches, Each, Kind, Way, Whole
from taa._primitives.declaration import (
    Call,
    dropped,
    each_batch,
    primitive,
)
from taa._text import ngrams, phrases
from taa._text.corpus import as_corpus
from taa._text.counting import count
from taa._text.names import COUNTS_NAMES
from taa._text.remembering import mark_for
from taa._text.tokenizer import Splitter
from taa._text.tokens import Tokens, tokenizer_for, tokens_of
from taa._text.vocabularies import terms_as_they_appear

# How Unions nest the words of a window, each given by its offset: ((0, 1), 2) or (0, (1, 2)).
Nesting: TypeAlias = "int | tuple[Nesting, Nesting]"
# The predicates of the Filters that a count must pass.
Tests: TypeAlias = tuple[Callable[[Any], Any], ...]

# Past this, it is quicker to count every n-gram than to list the names. Tests lower it.
MOST_NAMES = 100_000


class Tokenised(NamedTuple):
    ids: KeySet
    tokens: Tokens
    tokenization: Tokenization | None


@primitive(Kind.CORPUS, Kind.OTHER, metadata=dropped, on_batches=each_batch)
def tokens(corpus: Any, tokenizer: Splitter | None) -> Tokenised:
    """Tokenise the corpus once, for all the kernels that read it."""
    corpus = as_corpus(corpus)
    documents = corpus._documents
    tokenizer = tokenizer_for(documents, tokenizer)
    found = tokens_of(documents, tokenizer)
    return Tokenised(with_relation(corpus.ids, None), found, mark_for(documents, tokenizer))


@primitive(Kind.OTHER, Kind.KEYS, on_batches=each_batch)
def with_words(text: Tokenised) -> KeySet:
    """The documents that have a row in the term-index matrix."""
    ids, offsets = text.tokens.ids, text.tokens.offsets
    words_before = offsets - np.searchsorted(np.flatnonzero(ids < 0), offsets)
    return pick(text.ids, np.flatnonzero(np.diff(words_before)))


def offsets_in(nesting: Nesting) -> list[int]:
    if isinstance(nesting, int):
        return [nesting]
    return offsets_in(nesting[0]) + offsets_in(nesting[1])


@primitive(
    Kind.OTHER,
    Kind.ARRAY,
    semiring=NATURAL,
    on_batches=lambda call, batches: Whole(
        "its keys are pairs, which unflatten would make documents"
    ),
)
def ngram_pairs(text: Tokenised, nesting: Nesting) -> Array:
    """Sum₂ of a chain, without its zeros: one column, with a row for each (document, n-gram)."""
    terms, ids, offsets = _windows(text.tokens, nesting)
    cells = _counted(text, ids, offsets, terms.size)
    pairs = DocumentTerms(text.ids, np.diff(cells.starts), terms.take(cells.indices))
    rows = with_tokenization(pairs, text.tokenization)
    starts, indices = every(rows.size + 1), np.zeros_like(cells.indices)
    return from_csr(rows, UNIT_KEYS, starts, indices, cells.values, NATURAL)


def _on_batches(call: Call, batches: Batches) -> Way:
    also = ("only",) if call.batches("only", Kind.KEYS) else ()
    return Each(Batches(terms=terms_as_they_appear()), also)


@primitive(
    Kind.OTHER,
    Kind.ARRAY,
    semiring=NATURAL,
    is_sparse=True,
    metadata=dropped,
    on_batches=_on_batches,
)
def ngram_counts(
    text: Tokenised, nesting: Nesting, tests: Tests, only: KeySet | None = None
) -> Array:
    """Documents × n-grams, with the counts that pass the tests. Rows not in `only` may be left out.

    The columns come as they first appear in the whole corpus, as `unflatten` gives them.
    """
    terms, ids, offsets = _windows(text.tokens, nesting)
    documents = text.ids
    if only is not None and not tests:
        firsts = _first_documents(ids, offsets, terms.size)
        documents &= with_relation(only, None)
        chosen = locate(text.ids, documents, every(documents.size))
        lengths = np.diff(offsets)[chosen]
        ids, offsets = ids[concatenated_ranges(offsets[chosen], lengths)], starts_of(lengths)
    cells = _counted(text, ids, offsets, terms.size)
    cells = cells.where(_passing(cells.values, tests))
    if only is None or tests:
        firsts = _first_documents(cells.indices, cells.starts, terms.size)
    occurring = np.flatnonzero(firsts < text.ids.size)
    order = occurring[sort_with_order(firsts[occurring], text.ids.size)[1]]
    used = np.flatnonzero(np.diff(cells.starts))
    cells = cells.moved(*(Move(old, every(len(old)), len(old)) for old in (used, order)))
    keys = pick(documents, used), with_tokenization(Coded(terms.take(order)), text.tokenization)
    return from_csr(*keys, cells.starts, cells.indices, cells.values, NATURAL)


@primitive(Kind.OTHER, Kind.ARRAY, **COUNTS_NAMES)
def listed_ngrams(
    text: Tokenised, windows: tuple[tuple[Nesting, Tests], ...], names: KeySet
) -> Array:
    """Documents × names: the counts of the names whose tuples nest as one of the windows does."""
    if names.size > min(MOST_NAMES, settings.max_listed_keys):
        parts = (ngram_counts(text, *window) for window in windows)
        return reduce(ops.add, (ops.reindex(m, rows=text.ids, columns=names) for m in parts))
    names = with_one_tokenization(names, text.tokenization, names._tokenization)
    keys = names._keys(every(names.size))
    found = [
        (column, number, words)
        for column, key in enumerate(keys)
        for number, (nesting, _) in enumerate(windows)
        if None not in (words := tuple(_words(key, nesting)))
    ]
    by_case = not text.tokens.is_lower_case  # keys are compared exactly
    listed = [phrases.Phrase(words, by_case) for *_, words in found]
    matches = phrases.find(text.tokens, listed, overlapping=True)
    columns = np.array([column for column, *_ in found], np.int32)
    cells = _counted(text, matches.of_phrase(columns), matches.offsets, names.size)
    window_of = np.zeros(names.size, np.int64)
    window_of[columns] = [number for _, number, _ in found]
    keep = np.ones(cells.count, np.bool_)
    for number, (_, tests) in enumerate(windows):
        own = window_of[cells.indices] == number
        keep[own] = _passing(cells.values[own], tests)
    cells = cells.where(keep)
    return from_csr(text.ids, names, cells.starts, cells.indices, cells.values, NATURAL)


def _words(key: Key, nesting: Nesting) -> Iterator[Any]:
    """The words of a key that should have this nesting. None stands for a part that does not."""
    if isinstance(nesting, int):
        yield key if isinstance(key, str) else None
    elif isinstance(key, tuple) and len(key) == 2:
        yield from _words(key[0], nesting[0])
        yield from _words(key[1], nesting[1])
    else:
        yield None


def _windows(text: Tokens, nesting: Nesting) -> tuple[Column, Indices, Indices]:
    """The distinct n-grams in canonical order, an n-gram id for each token, and document offsets.

    A token's id is that of the n-gram that ends at it, or -1 if there is none.
    """
    length, words = len(offsets_in(nesting)), vocabulary(text.terms)
    grams = next(islice(ngrams.by_length(text), length - 1, None), None) or ngrams.Grams(
        np.empty((0, length), np.int32), np.full_like(text.ids, -1)
    )

    def nested(part: Nesting) -> Column:
        if isinstance(part, int):
            return words._column(grams.terms[:, part].astype(np.int64))
        return Tuples(len(grams.terms), tuple(map(nested, part)))

    return nested(nesting), grams.ids, text.offsets


def _counted(text: Tokenised, ids: Indices, offsets: Indices, terms: int) -> Cells:
    # Counting overwrites its input, and other kernels share the tokens.
    own = ids.copy() if ids is text.tokens.ids else ids
    shape = len(offsets) - 1, terms
    return Cells(shape, every(shape[0]), every(terms), *count(own, offsets, terms))


def _first_documents(ids: Indices, offsets: Indices, terms: int) -> Indices:
    """For each term, the first document that has it, or a number past all documents."""
    firsts = np.full(terms + 1, np.iinfo(np.int64).max)  # the last is for the gaps, -1
    kernels.rows.first_documents(ids.astype(np.int32, copy=False), offsets, firsts)
    return firsts[:-1]


def _passing(counts: Indices, tests: Tests) -> Indices:
    if not tests:
        return np.ones(len(counts), np.bool_)

    def passes(value: int) -> bool:
        return all(test(value) for test in tests)

    return once_per_value(passes, carrier_of(NATURAL), lambda all: np.array(all, np.bool_))(counts)
