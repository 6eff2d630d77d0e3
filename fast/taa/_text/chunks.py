"""One thread's table of distinct chunks, and the tokens that each of them stands for."""

import secrets
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text import rule
from taa._text.batches import TextBatch, even_cuts, padded
from taa._text.cleaning import variants_in
from taa._text.strings import Strings

# Tests lower these, to force growth and several rounds of normalising.
LARGEST_FIRST_CAPACITY = 1 << 17
RULE_BYTES = 1 << 17

# No result depends on the seed. It keeps anyone from preparing words that collide.
_SEED = secrets.randbits(63)


class Scanned(NamedTuple):
    """A batch as chunk ids, with the number of chunks before the end of each text."""

    chunks: NDArray[np.int32]
    ends: NDArray[np.int64]


class Spelling(NamedTuple):
    """The tokens of some distinct chunks, in order, and how many each chunk has."""

    chunks: NDArray[np.intp]
    sizes: NDArray[np.int64]
    tokens: Strings
    unspaced: bool = False
    variants: frozenset[str] = frozenset()


def _empty_slots(size: int) -> NDArray[np.uint64]:
    """Faster than `np.zeros`, whose pages fault once when read and again when written."""
    return np.full(size, 0, np.uint64)


class ChunkTable:
    """A growing hash table that gives each distinct chunk an id, and stores a copy of it."""

    def __init__(self, text_size: int) -> None:
        capacity = min(256 << (text_size >> 14).bit_length(), LARGEST_FIRST_CAPACITY)
        self.count = 0
        self._slots = _empty_slots(4 * capacity)
        self._starts = np.zeros(capacity + 1, np.int64)
        self._store = np.empty(0, np.uint8)
        self._edges = self._ends = np.empty(0, np.int64)

    def scan(self, batch: TextBatch, *, blank_zeros: bool = False) -> list[Scanned]:
        """Number a batch's chunks. If a text holds a NUL, start again with spaces in its place."""
        parts = []
        for data, texts_ended in batch.encode(blank_zeros=blank_zeros):
            edges, ends = self._cut(data)
            if len(ends) > texts_ended:
                return self.scan(batch, blank_zeros=True)
            parts.append(Scanned(self._intern(data, edges), ends))
        return parts

    def _intern(self, data: NDArray[np.uint8], edges: NDArray[np.int64]) -> NDArray[np.int32]:
        hashes = np.empty(len(edges) // 2, np.uint64)
        kernels.chunks.hash_chunks(data, edges, _SEED, hashes)
        ids = np.empty(len(hashes), np.int32)
        self._reserve(len(data) + len(ids))
        done = 0
        while True:
            pending = data, edges[2 * done :], hashes[done:], ids[done:]
            table = self._slots, self._store, self._starts, self.count
            numbered, self.count = kernels.chunks.intern(*pending, *table)
            done += numbered
            if done == len(ids):
                return ids
            self._grow()

    def spell(self, *, keep_case: bool) -> list[Spelling]:
        """Tokenize the distinct chunks. An ASCII chunk is one token, and others need the rule."""
        starts = self._starts[: self.count + 1]
        content = self._store[: starts[-1]]
        stored = Strings(content, starts[:-1], np.diff(starts) - 1)
        is_ascii = content[starts[1:] - 1] == 0
        plain, others = np.flatnonzero(is_ascii), np.flatnonzero(~is_ascii)
        data = padded(content.tobytes() if keep_case else content.tobytes().lower())
        tokens = stored._replace(data=data).take(plain)
        spellings = [Spelling(plain, np.ones(len(plain), np.int64), tokens)]
        for first, last in pairwise(even_cuts(starts_of(stored.lengths[others]), RULE_BYTES)):
            spellings.append(self._apply_rule(stored, others[first:last], keep_case))
        return spellings

    def _reserve(self, size: int) -> None:
        used = self._starts[self.count]
        if used + size > len(self._store):
            old, self._store = self._store, np.empty(2 * (used + size), np.uint8)
            self._store[:used] = old[:used]

    def _make_room(self, size: int) -> None:
        """The scratch arrays are kept, since touching fresh memory costs more than the scan."""
        if len(self._edges) < size:
            self._edges, self._ends = np.empty((2, size * 9 // 8), np.int64)

    def _grow(self) -> None:
        """Double the capacity. A slot is two words, and at most half of the slots are taken."""
        old, self._slots = self._slots, _empty_slots(2 * len(self._slots))
        kernels.chunks.rehash(old, self._slots)
        self._starts = np.concatenate([self._starts, np.empty(self.count, np.int64)])

    def _apply_rule(self, stored: Strings, chunks: NDArray[np.intp], keep_case: bool) -> Spelling:
        text = rule.spaced(stored.take(chunks).ended(), keep_case=keep_case)
        data = padded(text.encode())
        edges, ends = self._cut(data)
        tokens = Strings(data, edges[::2].copy(), edges[1::2] - edges[::2])
        # Scripts without spaces take three bytes to a character, so most texts need no search.
        unspaced = np.count_nonzero(data >= 0xE0) >= 10 and rule.is_unspaced(text)
        sizes = np.diff(ends, prepend=0)
        return Spelling(chunks, sizes, tokens, bool(unspaced), variants_in(text))

    def _cut(self, data: NDArray[np.uint8]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The starts and stops of the chunks, and how many chunks come before each zero byte."""
        self._make_room(len(data) + 16)
        chunks, zeros = kernels.chunks.find_edges(
            data, np.empty_like(data), self._edges, self._ends
        )
        return self._edges[: 2 * chunks], self._ends[:zeros].copy()
