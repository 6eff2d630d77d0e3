"""Finds phrases whose words may be patterns. Each word is resolved once, on the vocabulary."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.sharing import for_each
from taa._kernels import wildcards as kernels
from taa._keys.positions import starts_of
from taa._text import phrases, rule, strings
from taa._text.batches import even_cuts
from taa._text.phrases import LONGEST_WALK, Found, Phrase, grow_trie
from taa._text.tokens import Tokens
from taa._text.wildcards import is_pattern, matcher

Numbers = NDArray[np.int64]

# A word of a phrase, whether it is matched by case, and whether it is a pattern.
PhraseWord = tuple[str, bool, bool]


def find(
    tokens: Tokens, listed: Sequence[Phrase], owners: NDArray[np.int32], *, overlapping: bool
) -> Found:
    """What `phrases.find` does, for phrases that may have wildcards.

    If several phrases of one owner match the same tokens, only the first of them is listed.
    """
    numbers: dict[PhraseWord, int] = {}
    paths = [[numbers.setdefault(word, len(numbers)) for word in _words(each)] for each in listed]
    trie = _trie(paths, len(numbers))
    text = tokens if tokens.unrefined is None else tokens.unrefined.words
    matched = _resolved(numbers, tokens)
    counts = np.empty_like(tokens.offsets[1:])

    def search(block: tuple[int, int]) -> tuple[Numbers, NDArray[np.int32]]:
        first, last = block
        offsets = tokens.offsets[first : last + 1]
        given = text.ids, offsets, matched, trie, owners, overlapping
        queue, claims = np.empty(len(trie[1]), np.int64), np.zeros(owners.max() + 1, np.int64)
        room = int(offsets[-1] - offsets[0]) + len(listed)
        while True:
            places, found = np.empty(room, np.int64), np.empty(room, np.int32)
            written = kernels.walk.find(*given, queue, claims, places, found, counts[first:last])
            if written >= 0:
                return places[:written].copy(), found[:written].copy()
            room *= 4

    blocks = pairwise(even_cuts(tokens.offsets, phrases.BLOCK_SIZE))
    parts = for_each(search, blocks, len(tokens.ids))
    return Found([places for places, _ in parts], [found for _, found in parts], starts_of(counts))


def _words(phrase: Phrase) -> list[PhraseWord]:
    if len(phrase.words) > LONGEST_WALK:
        raise InvalidArgument(
            f"In a lexicon, or a list with wildcards, a phrase may have {LONGEST_WALK} tokens. "
            f"{brief(' '.join(phrase.words))} has {len(phrase.words):,}."
        )
    by_case, has_wildcards = phrase.by_case, phrase.has_wildcards
    return [(word, by_case, has_wildcards and is_pattern(word)) for word in phrase.words]


def _trie(
    paths: list[list[int]], word_count: int
) -> tuple[Numbers, Numbers, Numbers, Numbers, Numbers, Numbers]:
    """The phrases as a trie, in the arrays that `_kernels/wildcards/walk.py` describes."""
    edges, last_nodes = grow_trie(paths)
    order, node_count = np.argsort(edges), len(edges) + 1
    (parents, labels), children = np.divmod(edges[order], 1 << 32), order + 1
    openings = np.zeros(word_count, np.int64)
    openings[labels[parents == 0]] = children[parents == 0]
    edge_starts = starts_of(np.bincount(parents, minlength=node_count))
    endings = starts_of(np.bincount(last_nodes, minlength=node_count))
    return openings, edge_starts, labels, children, endings, np.argsort(last_nodes, kind="stable")


def _resolved(numbers: dict[PhraseWord, int], tokens: Tokens) -> tuple[Numbers, Numbers]:
    """The words that each term matches, as the kernel takes them.

    If the tokens are stems, the terms are the words as written: a pattern matches those, so that
    "happy*" does not miss the stem "happi", and any other word matches through their stems.
    """
    text, stems = tokens.unrefined or (tokens, None)
    terms: list[Numbers] = []
    words: list[Numbers] = []
    for by_case in {by_case for _, by_case, _ in numbers}:
        own = {word: number for word, number in numbers.items() if word[1] == by_case}
        literals = {word: number for (word, _, is_wild), number in own.items() if not is_wild}
        found = tokens.look_up(literals, ignore_case=not by_case)
        if stems is not None:
            found = np.append(found, np.int32(-1))[stems[:-1]]
        terms.append(np.flatnonzero(found >= 0))
        words.append(found[found >= 0].astype(np.int64))
        if patterns := {word: number for (word, _, is_wild), number in own.items() if is_wild}:
            vocabulary = _Vocabulary(text, by_case)
            each = list(map(vocabulary.matching, patterns))
            terms.append(np.fromiter(chain.from_iterable(each), np.int64))
            words.append(np.repeat(list(patterns.values()), list(map(len, each))))
    term, word = np.concatenate(terms), np.concatenate(words)
    word_starts = starts_of(np.bincount(term + 1, minlength=text.term_count + 1))
    return word_starts, word[np.lexsort((word, term))]


class _Vocabulary:
    """The terms sorted forwards and backwards, to narrow a pattern by its prefix or suffix."""

    def __init__(self, tokens: Tokens, by_case: bool) -> None:
        self.by_case = by_case
        given = tokens.terms
        self.terms = given if isinstance(given, list) else strings.of(given).decoded()
        if not by_case:
            lowered = self.terms if tokens.is_lower_case else map(rule.lower, self.terms)
            self.terms = list(map(_with_one_sigma, lowered))

    @cached_property
    def forwards(self) -> "_Sorted":
        return _Sorted(self.terms)

    @cached_property
    def backwards(self) -> "_Sorted":
        return _Sorted([term[::-1] for term in self.terms])

    def matching(self, pattern: str) -> list[int]:
        pattern = pattern if self.by_case else _with_one_sigma(pattern)
        prefix, *_, suffix = re.split("[*?]", pattern)
        if len(prefix) >= len(suffix):
            candidates = self.forwards.starting_with(prefix)
        else:
            candidates = self.backwards.starting_with(suffix[::-1])
        if pattern in (f"{prefix}*", f"*{suffix}") or not candidates:
            return candidates
        matches = matcher(pattern)
        return [number for number in candidates if matches(self.terms[number])]


class _Sorted:
    def __init__(self, words: list[str]) -> None:
        self.words, self.order = words, sorted(range(len(words)), key=words.__getitem__)

    def starting_with(self, prefix: str) -> list[int]:
        def beginning(number: int) -> str:
            return self.words[number][: len(prefix)]

        low = bisect_left(self.order, prefix, key=self.words.__getitem__)
        return self.order[low : bisect_right(self.order, prefix, low, key=beginning)]


def _with_one_sigma(word: str) -> str:
    """Replace final sigma with σ, since a pattern's prefix may end in the middle of a word."""
    return word.replace("ς", "σ")
