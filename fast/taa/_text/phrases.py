"""Finds given sequences of tokens in a corpus. Names, stop words and searches all use this."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.sharing import for_each
from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text import rule
from taa._text.batches import even_cuts
from taa._text.corpus import is_frame
from taa._text.tokenizer import Splitter, split
from taa._text.tokens import Tokens

Number = TypeVar("Number", bound=np.integer)

# A phrase as a user gives it: a text to be split, or its tokens.
Written: TypeAlias = str | tuple[str, ...]

# Tests lower this, to force many blocks.
BLOCK_SIZE = 1 << 16

# Walking the trie from every position is quickest, but in a repetitive text each walk can be as
# long as a phrase. If any phrase has more words than this, Aho-Corasick is used instead.
LONGEST_WALK = 64

# The size of the hash table for each edge. It is so sparse that most look-ups need one probe.
_NUMBERS_PER_EDGE = 16


class Phrase(NamedTuple):
    """One or more tokens. Unless it is matched by case, they are in lower case."""

    words: tuple[str, ...]
    by_case: bool = False
    has_wildcards: bool = False  # Whether * and ? in the words are wildcards.


class Found(NamedTuple):
    """The matches in order. Those of document d run from `offsets[d]` to `offsets[d + 1]`.

    Their places and phrase numbers stay in the blocks in which threads found them, since there can
    be millions, and few callers need both joined up.
    """

    place_blocks: list[NDArray[np.int64]]
    phrase_blocks: list[NDArray[np.int32]]
    offsets: NDArray[np.int64]

    def places(self) -> NDArray[np.int64]:
        """The position in the corpus of each match's first token."""
        return np.concatenate([np.empty(0, np.int64), *self.place_blocks])

    def of_phrase(self, table: NDArray[Number]) -> NDArray[Number]:
        """For each match, the table's entry at the number of its phrase."""
        blocks = for_each(table.take, self.phrase_blocks, int(self.offsets[-1]))
        return np.concatenate([table[:0], *blocks])


def require_no_frame(given: object, what: str) -> None:
    """Refuse a frame. Iterating over one of pandas would take its headings for the words."""
    if is_frame(given):
        raise InvalidArgument(f"{what} cannot be a whole table. Pass one of its columns.")


def as_written(given: object) -> Written:
    if isinstance(given, str):
        return given
    if isinstance(given, tuple) and all(isinstance(word, str) for word in given):
        return given
    raise InvalidArgument(
        f"A name or stop word must be a str, or a tuple of its tokens, not {brief(given)}."
    )


def phrase_of(written: object, tokenizer: Splitter, *, by_case: bool = False) -> Phrase:
    written = as_written(written)
    words = split(tokenizer, written) if isinstance(written, str) else written
    return Phrase(tuple(words if by_case else map(rule.lower, words)), by_case)


def lengths_of(phrases: Sequence[Phrase]) -> NDArray[np.int64]:
    return np.array([len(phrase.words) for phrase in phrases], np.int64)


def find(tokens: Tokens, phrases: Sequence[Phrase], *, overlapping: bool) -> Found:
    """Every occurrence, or else those taken left to right, longest first, without overlap."""
    trie = _Trie(tokens, phrases)
    counts = np.empty_like(tokens.offsets[1:])
    terms = tokens.ids
    if terms.min(initial=0) < 0:  # The kernel takes a gap for a term that is in no phrase.
        terms = np.where(terms < 0, np.int32(tokens.term_count), terms)

    def search(block: tuple[int, int]) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        first, last = block
        offsets = tokens.offsets[first : last + 1]
        ids = terms[offsets[0] : offsets[-1]]
        reached = np.empty(2 * len(ids), np.int32)
        slots, given = trie.arrays[0], (terms, offsets, reached)
        list_matches: Callable[..., int]
        if trie.links is None:
            kernels.phrases.take_two_steps(ids, trie.openings, trie.words, slots, reached)
            list_matches = partial(kernels.phrases.find, *given, trie.words)
        else:
            automaton = trie.openings, trie.words, slots, trie.links.fallbacks
            kernels.phrases.read_backwards(terms, offsets, *automaton, reached)
            links = trie.links.depths, trie.links.shorter
            list_matches = partial(kernels.phrases.find_reached, *given, links)
        # The number of matches is not known beforehand, so retry with more room on overflow.
        room = len(ids) + trie.crowd
        while True:
            places, numbers = np.empty(room, np.int64), np.empty(room, np.int32)
            written = list_matches(
                trie.arrays, trie.crowd, overlapping, places, numbers, counts[first:last]
            )
            if written >= 0:
                return places[:written].copy(), numbers[:written].copy()
            room *= 4

    parts = for_each(search, pairwise(even_cuts(tokens.offsets, BLOCK_SIZE)), len(tokens.ids))
    return Found(
        [places for places, _ in parts], [numbers for _, numbers in parts], starts_of(counts)
    )


def _numbered(words: Iterable[str]) -> dict[str, int]:
    return {word: number for number, word in enumerate(dict.fromkeys(words))}


class _Trie:
    """The phrases as a trie, in the arrays that `_kernels/text/phrases.py` describes."""

    def __init__(self, tokens: Tokens, phrases: Sequence[Phrase]) -> None:
        lowered = [list(map(rule.lower, p.words)) if p.by_case else p.words for p in phrases]
        words = _numbered(chain.from_iterable(lowered))
        is_long = max(map(len, lowered), default=0) > LONGEST_WALK
        paths = map(reversed, lowered) if is_long else lowered
        edges, last_nodes = grow_trie([words[word] for word in path] for path in paths)
        slots = np.zeros(_NUMBERS_PER_EDGE << len(edges).bit_length(), np.int64)
        kernels.phrases.add_edges(edges, slots)
        spelled = [phrase.words if phrase.by_case else () for phrase in phrases]
        spellings = starts_of(np.array(list(map(len, spelled)), np.int64))
        exact = _term_ids(tokens, list(chain.from_iterable(spelled)))
        # A node's crowd is the number of phrases that end at it.
        crowds = np.bincount(last_nodes, minlength=len(edges) + 1)
        sole = np.full(len(crowds), kernels.phrases.NO_PHRASE, np.int64)
        sole[last_nodes] = np.arange(len(phrases))
        sole[last_nodes[(crowds[last_nodes] > 1) | (np.diff(spellings) > 0)]] = (
            kernels.phrases.LISTED
        )
        numbers = np.argsort(last_nodes, kind="stable")
        self.arrays = slots, sole, starts_of(crowds), numbers, spellings, exact
        self.links = _links(edges, crowds) if is_long else None
        self.crowd = int(crowds.max(initial=1))
        word_of_term = np.append(tokens.look_up(words, ignore_case=True), np.int32(-1))
        word_of_term[word_of_term < 0] = len(words)
        from_root = np.flatnonzero(edges >> 32 == 0)
        openings = np.zeros(len(words) + 1, np.int32)
        openings[edges[from_root]] = from_root + 1
        self.openings, self.words = openings[word_of_term], word_of_term


def grow_trie(paths: Iterable[list[int]]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The trie's edges, and the node at which each path ends.

    Edge e leads to node e + 1. It has its parent in the high 32 bits, and its word in the low.
    """
    children: dict[int, int] = {}
    last_nodes = []
    for path in paths:
        node = 0
        for word in path:
            node = children.setdefault(node << 32 | word, len(children) + 1)
        last_nodes.append(node)
    return np.array(list(children), np.int64), np.array(last_nodes, np.int64)


class _Links(NamedTuple):
    """The links of Aho-Corasick. A fallback is the node of the path's longest proper suffix."""

    depths: NDArray[np.int64]
    fallbacks: NDArray[np.int64]
    shorter: NDArray[np.int64]  # Along the fallbacks, the first node at which a phrase ends.


def _links(edges: NDArray[np.int64], crowds: NDArray[np.intp]) -> _Links:
    children = {edge: node for node, edge in enumerate(edges.tolist(), 1)}
    depths, fallbacks, shorter = ([0] * len(crowds) for _ in range(3))
    for edge, node in children.items():
        depths[node] = depths[edge >> 32] + 1
    for edge, node in sorted(children.items(), key=lambda item: depths[item[1]]):
        parent, word = divmod(edge, 1 << 32)
        if parent:
            suffix = fallbacks[parent]
            while suffix and (suffix << 32 | word) not in children:
                suffix = fallbacks[suffix]
            fallbacks[node] = fallback = children.get(suffix << 32 | word, 0)
            shorter[node] = fallback if crowds[fallback] else shorter[fallback]
    return _Links(*(np.array(each, np.int64) for each in (depths, fallbacks, shorter)))


def _term_ids(tokens: Tokens, words: list[str]) -> NDArray[np.int64]:
    """The number of each word in the vocabulary, or -1 if it is not there."""
    numbers = _numbered(words)
    terms = np.full(len(numbers) + 1, -1, np.int64)
    if words:
        terms[tokens.look_up(numbers, ignore_case=False)] = np.arange(tokens.term_count)
    return terms[[numbers[word] for word in words]]
