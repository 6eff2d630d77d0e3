"""Finds given sequences of tokens in a corpus. Names, stop words and searches all use this."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text import rule
from taa._text.batches import even_cuts
from taa._text.sharing import for_each
from taa._text.tokenizer import Splitter, split
from taa._text.tokens import Tokens

# A phrase as a user gives it: a text to be split, or its tokens.
Written: TypeAlias = str | tuple[str, ...]

# Tests lower these, to force many blocks and a list of matches that must grow.
BLOCK_SIZE = 1 << 18
FIRST_MATCHES = 1 << 12


class Phrase(NamedTuple):
    """One or more tokens. Unless it is matched by case, they are in lower case."""

    words: tuple[str, ...]
    by_case: bool = False


class Found(NamedTuple):
    """Matches in order: the position of each one's first token in the corpus, and its phrase."""

    places: NDArray[np.int64]
    phrases: NDArray[np.int64]


def phrase_of(written: object, tokenizer: Splitter, *, by_case: bool = False) -> Phrase:
    if isinstance(written, str):
        words: Sequence[str] = split(tokenizer, written)
    elif isinstance(written, tuple) and all(isinstance(word, str) for word in written):
        words = written
    else:
        raise InvalidArgument(
            f"A name or stop word must be a str, or a tuple of its tokens, not {brief(written)}."
        )
    return Phrase(tuple(words if by_case else map(rule.lower, words)), by_case)


def find(tokens: Tokens, phrases: Sequence[Phrase], *, overlapping: bool) -> Found:
    """Every occurrence, or else those taken left to right, longest first, without overlap."""
    trie = _Trie(tokens, phrases)

    def search(block: tuple[int, int]) -> NDArray[np.int64]:
        offsets = tokens.offsets[block[0] : block[1] + 1]
        place, room, parts = int(offsets[0]), len(phrases) + FIRST_MATCHES, []
        while True:
            found = np.empty(2 * room, np.int64)
            written, place = kernels.phrases.find(
                tokens.ids, offsets, place, trie.terms, trie.arrays, overlapping, found
            )
            parts.append(found[:written].copy())
            if place == offsets[-1]:
                return np.concatenate(parts)
            room *= 2

    blocks = pairwise(even_cuts(np.diff(tokens.offsets), BLOCK_SIZE))
    found = np.concatenate([np.empty(0, np.int64), *for_each(search, blocks, len(tokens.ids))])
    return Found(found[::2], trie.numbers[found[1::2]])


def _numbered(words: Iterable[str]) -> dict[str, int]:
    return {word: number for number, word in enumerate(dict.fromkeys(words))}


class _Trie:
    """The arrays that the kernel describes. `numbers` leads from its phrases back to ours."""

    def __init__(self, tokens: Tokens, phrases: Sequence[Phrase]) -> None:
        lowered = [list(map(rule.lower, p.words)) if p.by_case else p.words for p in phrases]
        words = _numbered(chain.from_iterable(lowered))
        paths = [[words[word] for word in phrase] for phrase in lowered]
        parents, labels, last_nodes = _grow_by_level(paths)
        self.numbers = np.argsort(last_nodes, kind="stable")
        nodes = np.arange(len(labels) + 2)
        edges = np.searchsorted(parents, nodes)
        endings = np.searchsorted(last_nodes[self.numbers], nodes)
        spelled = [phrases[n].words if phrases[n].by_case else () for n in self.numbers.tolist()]
        spellings = starts_of(np.array(list(map(len, spelled)), np.int64))
        word_of_term = tokens.look_up(words, ignore_case=True)
        exact = _term_ids(tokens, list(chain.from_iterable(spelled)))
        openings = np.zeros(len(words) + 1, np.int32)
        openings[labels[: edges[1]]] = nodes[1 : edges[1] + 1]
        self.terms = openings[word_of_term], word_of_term
        self.arrays = edges, labels, endings, spellings, exact


def _grow_by_level(
    paths: list[list[int]],
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Each edge's parent and label, sorted by both, and the node at which each path ends."""
    edges: dict[tuple[int, int], int] = {}
    reached = [0] * len(paths)
    going, depth = list(range(len(paths))), 0
    while going:
        steps = [(reached[path], paths[path][depth]) for path in going]
        for edge in sorted(set(steps)):
            edges[edge] = len(edges) + 1
        for path, edge in zip(going, steps, strict=True):
            reached[path] = edges[edge]
        depth += 1
        going = [path for path in going if len(paths[path]) > depth]
    parents, labels = np.array(list(edges), np.int64).reshape(-1, 2).T
    return parents.copy(), labels.copy(), np.array(reached, np.int64)


def _term_ids(tokens: Tokens, words: list[str]) -> NDArray[np.int64]:
    """The term that each word is, or -1."""
    numbers = _numbered(words)
    terms = np.full(len(numbers) + 1, -1, np.int64)
    if words:
        terms[tokens.look_up(numbers, ignore_case=False)] = np.arange(tokens.term_count)
    return terms[[numbers[word] for word in words]]
