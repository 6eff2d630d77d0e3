"""Refines a corpus's tokens: stems them, joins compounds and drops numbers.

Each distinct word is stemmed only once. `Tokenizer._refined` does the same to one text, in plain
Python.
"""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._base.sharing import for_each
from taa._kernels import words as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import stemming, strings
from taa._text.batches import even_cuts
from taa._text.compounds import JOINER, Compounds
from taa._text.numbered import Tokens, Unrefined, ranked_words
from taa._text.tokenizer import Tokenizer

TermStrings: TypeAlias = Utf8 | list[str]

# Tests lower this, to force many blocks.
BLOCK_SIZE = 1 << 16

# The size of the hash table for each edge. It is so sparse that most look-ups need one probe.
_NUMBERS_PER_EDGE = 32


def refined(words: Tokens, tokenizer: Tokenizer) -> Tokens:
    """The tokens that the tokenizer makes of these words. The ids of `words` are overwritten."""
    stems = words.terms if tokenizer.stem is None else _stems(words, tokenizer.stem)
    if tokenizer.compounds and tokenizer._compounds.endings:
        words, stems, kept = _with_compounds(words, stems, tokenizer._compounds)
    else:
        kept = np.ones(words.term_count, np.bool_)
    if not tokenizer.numbers:
        kept[_numbers(words.terms)] = False
    chosen = np.flatnonzero(kept)
    table = np.full(len(kept) + 1, -1, np.int32)
    terms, table[chosen] = _ranked(stems, chosen)
    return replace(words.renumbered(terms, table), unrefined=Unrefined(words, table))


def _stems(words: Tokens, language: str) -> TermStrings:
    if isinstance(words.terms, list):
        return stemming.stems(words.terms, language)
    return stemming.stems_of_terms(words.terms, language, are_lower_case=words.is_lower_case)


def _numbers(terms: TermStrings) -> NDArray[np.intp]:
    """The terms that are all digits."""
    if isinstance(terms, list):
        candidates = np.arange(len(terms))
    else:
        first_bytes = terms.data[terms.offsets[:-1]]
        candidates = np.flatnonzero((first_bytes <= ord("9")) | (first_bytes > 127))
    return candidates[np.fromiter(map(str.isdigit, _decoded(terms, candidates)), np.bool_)]


def _with_compounds(
    words: Tokens, stems: TermStrings, compounds: Compounds
) -> tuple[Tokens, TermStrings, NDArray[np.bool_]]:
    """The words with each compound in one position, their stems, and which of them still occur.

    A compound is its own stem.
    """
    phrases, first = list(compounds.endings.values()), words.term_count
    ids, offsets, occurs, parts = _joined(replace(words, terms=stems), compounds)
    if words.is_lower_case:
        # A compound that does not occur gets a dummy name: it may hold a NUL, and terms cannot.
        pairs = zip(phrases, occurs[first:].tolist(), strict=True)
        names = [JOINER.join(phrase) if is_found else JOINER for phrase, is_found in pairs]
    else:
        places = np.flatnonzero(ids >= first)
        lengths = np.array(list(map(len, phrases)))[ids[places] - first]
        names, numbers = _as_written(stems, np.concatenate([ids[:0], *parts]), lengths)
        ids[places] = first + numbers
        occurs = np.concatenate([occurs[:first], np.ones(len(names), np.bool_)])
    # No number has been dropped yet, so the only gaps in a text are those between its sections.
    gaps = None if words.section_gaps is None else np.flatnonzero(ids < 0)
    terms = _extended(words.terms, names)
    joined = replace(words, terms=terms, ids=ids, offsets=offsets, section_gaps=gaps)
    return joined, terms if stems is words.terms else _extended(stems, names), occurs


class _Joined(NamedTuple):
    """Tokens in which compound c has the id `term_count + c`."""

    ids: NDArray[np.int32]
    offsets: NDArray[np.int64]
    occurs: NDArray[np.bool_]
    parts: list[NDArray[np.int32]]  # The tokens that were joined, unless all are in lower case.


def _joined(stems: Tokens, compounds: Compounds) -> _Joined:
    """Replace each run of tokens that is a compound with one id. `stems.ids` is overwritten."""
    word_of_term = np.append(stems.look_up(compounds.words, ignore_case=True), np.int32(-1)).clip(0)
    slots = np.zeros(_NUMBERS_PER_EDGE << len(compounds.children).bit_length(), np.int64)
    edges = np.array([node << 32 | word for node, word in compounds.children], np.int64)
    kernels.compounds.add_edges(edges, np.array(list(compounds.children.values()), np.int64), slots)
    endings = np.full(compounds.node_count, -1, np.int32)
    endings[list(compounds.endings)] = stems.term_count + np.arange(len(compounds.endings))
    # Only a word of some compound can vanish, so the others are known to occur.
    occurs = np.append(word_of_term[:-1] == 0, np.zeros(len(compounds.endings) + 2, np.bool_))
    taken = (slots != 0).view(np.uint8)

    def join(
        block: tuple[int, int],
    ) -> tuple[NDArray[np.int32], NDArray[np.int64], NDArray[np.int32]]:
        bounds = stems.offsets[block[0] : block[1] + 1]
        own, ends = stems.ids[bounds[0] : bounds[-1]], bounds[1:] - bounds[0]
        words, openings, parts = np.empty((3, len(own)), np.int32)
        count = kernels.compounds.find_openings(own, word_of_term, taken, words, openings)
        joined = kernels.compounds.join(own, ends, words, openings[:count], slots, endings, parts)
        left = kernels.compounds.close_up(own, ends, occurs, openings)
        return own[:left], ends, parts[: 0 if stems.is_lower_case else joined].copy()

    blocks = for_each(join, pairwise(even_cuts(stems.offsets, BLOCK_SIZE)), len(stems.ids))
    written = 0
    for own, ends, _ in blocks:
        ends += written
        stems.ids[written : written + len(own)] = own
        written += len(own)
    offsets = np.concatenate([stems.offsets[:1], *(ends for _, ends, _ in blocks)])
    parts = [parts for _, _, parts in blocks]
    return _Joined(stems.ids[:written], offsets, occurs[:-2], parts)


def _as_written(
    stems: TermStrings, parts: NDArray[np.int32], lengths: NDArray[np.int64]
) -> tuple[list[str], NDArray[np.int64]]:
    """Each way in which the text capitalises a compound, and the one that each match has."""
    names: list[str] = []
    numbers, starts = np.empty(len(lengths), np.int64), starts_of(lengths)
    for length in np.unique(lengths).tolist():
        own = np.flatnonzero(lengths == length)
        rows = parts[starts[own, None] + np.arange(length)]
        codes = np.zeros(len(own), np.int64)
        for column in rows.T:
            distinct, codes = np.unique(codes << 31 | column, return_inverse=True)
        numbers[own] = len(names) + codes
        examples = np.empty((len(distinct), length), np.intp)
        examples[codes] = rows
        words = _decoded(stems, examples.ravel())
        names += [JOINER.join(words[at : at + length]) for at in range(0, len(words), length)]
    return names, numbers


def _decoded(terms: TermStrings, chosen: NDArray[np.intp]) -> list[str]:
    if not isinstance(terms, list):
        return strings.of(terms).take(chosen).decoded()
    return [terms[at] for at in chosen.tolist()]


def _extended(terms: TermStrings, more: list[str]) -> TermStrings:
    if isinstance(terms, list):
        return terms + more
    data, offsets = strings.encoded(more).joined()
    return Utf8(
        np.concatenate([terms.data, data]),
        np.concatenate([terms.offsets, terms.offsets[-1] + offsets[1:]]),
    )


def _ranked(terms: TermStrings, chosen: NDArray[np.intp]) -> tuple[TermStrings, NDArray[np.int32]]:
    if isinstance(terms, list):
        return ranked_words(_decoded(terms, chosen))
    return strings.rank(strings.of(terms).take(chosen))
