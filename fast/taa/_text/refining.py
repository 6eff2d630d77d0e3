"""Stems, compounds and the dropping of numbers, at corpus size: each distinct word is met once.

`Tokenizer._refined` does the same to one text, in plain Python.
"""

from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._kernels import words as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import phrases, stemming, strings
from taa._text.compounds import JOINER
from taa._text.tokenizer import Tokenizer
from taa._text.tokens import Tokens, Unrefined, ranked_words

Terms: TypeAlias = Utf8 | list[str]


def refined(words: Tokens, tokenizer: Tokenizer) -> Tokens:
    """The tokens that the tokenizer makes of these words. `words` is used up."""
    stems = words.terms if tokenizer.stem is None else _stems(words, tokenizer.stem)
    if tokenizer._compounds.phrases:
        words, stems = _with_compounds(words, stems, tokenizer._compounds.phrases)
        kept = words.occurring()
    else:
        kept = np.ones(words.term_count, np.bool_)
    if not tokenizer.numbers:
        kept[_numbers(words.terms)] = False
    chosen = np.flatnonzero(kept)
    table = np.full(len(kept) + 1, -1, np.int32)
    terms, table[chosen] = _ranked(stems, chosen)
    return replace(words.renumbered(terms, table), unrefined=Unrefined(words, table))


def _stems(words: Tokens, language: str) -> Terms:
    if isinstance(words.terms, list):
        return stemming.stems(words.terms, language)
    return stemming.stems_of_terms(words.terms, language, are_lower_case=words.is_lower_case)


def _numbers(terms: Terms) -> NDArray[np.intp]:
    """The terms that are all digits."""
    if isinstance(terms, list):
        candidates = np.arange(len(terms))
    else:
        first_bytes = terms.data[terms.offsets[:-1]]
        candidates = np.flatnonzero((first_bytes <= ord("9")) | (first_bytes > 127))
    return candidates[np.fromiter(map(str.isdigit, _decoded(terms, candidates)), np.bool_)]


def _with_compounds(
    words: Tokens, stems: Terms, compounds: set[tuple[str, ...]]
) -> tuple[Tokens, Terms]:
    """The words with each compound in one position, and their stems. A compound is its own stem."""
    # The default rule puts no NUL in a token, and the terms' buffer could not hold one.
    possible = (c for c in compounds if isinstance(stems, list) or "\0" not in "".join(c))
    listed = [phrases.Phrase(compound) for compound in sorted(possible)]
    found = phrases.find(replace(words, terms=stems), listed, overlapping=False)
    places, lengths = found.places(), found.of_phrase(phrases.lengths_of(listed))
    if words.is_lower_case:
        names = [JOINER.join(phrase.words) for phrase in listed]
        numbers = found.of_phrase(np.arange(len(listed)))
    else:
        names, numbers = _as_written(stems, words.ids, places, lengths)
    left = kernels.compounds.join(words.ids, places, lengths, words.term_count + numbers)
    absorbed, gaps = starts_of(lengths - 1), words.section_gaps
    joined = replace(
        words,
        terms=_extended(words.terms, names),
        ids=words.ids[:left],
        offsets=words.offsets - absorbed[found.offsets],
        section_gaps=None if gaps is None else gaps - absorbed[np.searchsorted(places, gaps)],
    )
    return joined, joined.terms if stems is words.terms else _extended(stems, names)


def _as_written(
    stems: Terms, ids: NDArray[np.int32], places: NDArray[np.int64], lengths: NDArray[np.int64]
) -> tuple[list[str], NDArray[np.int64]]:
    """Each way in which the text capitalises a compound, and the one that each match has."""
    names: list[str] = []
    numbers = np.empty(len(places), np.int64)
    for length in np.unique(lengths).tolist():
        own = np.flatnonzero(lengths == length)
        rows, which = np.unique(
            ids[places[own, None] + np.arange(length)], axis=0, return_inverse=True
        )
        numbers[own] = len(names) + which.ravel()
        parts = _decoded(stems, rows.ravel())
        names += [JOINER.join(parts[at : at + length]) for at in range(0, len(parts), length)]
    return names, numbers


def _decoded(terms: Terms, chosen: NDArray[np.intp]) -> list[str]:
    if not isinstance(terms, list):
        return strings.of(terms).take(chosen).decoded()
    return [terms[at] for at in chosen.tolist()]


def _extended(terms: Terms, more: list[str]) -> Terms:
    if isinstance(terms, list):
        return terms + more
    data, offsets = strings.encoded(more).joined()
    return Utf8(
        np.concatenate([terms.data, data]),
        np.concatenate([terms.offsets, terms.offsets[-1] + offsets[1:]]),
    )


def _ranked(terms: Terms, chosen: NDArray[np.intp]) -> tuple[Terms, NDArray[np.int32]]:
    if isinstance(terms, list):
        return ranked_words(_decoded(terms, chosen))
    return strings.rank(strings.of(terms).take(chosen))
