"""Many strings in one buffer of UTF-8, ordered without making a Python string of any."""

import secrets
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.threads import in_parallel, threads_for
from taa._kernels import text as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text.batches import padded


class Strings(NamedTuple):
    """Slices of one buffer. At least eight bytes follow each, so kernels can load whole words."""

    data: NDArray[np.uint8]
    starts: NDArray[np.int64]
    lengths: NDArray[np.int64]

    def take(self, chosen: NDArray[np.intp] | slice) -> "Strings":
        return Strings(self.data, self.starts[chosen], self.lengths[chosen])

    def joined(self) -> Utf8:
        """A copy with the strings end to end."""
        offsets = starts_of(self.lengths)
        data = np.empty(offsets[-1], np.uint8)
        kernels.strings.gather(self.data, self.starts, offsets, data)
        return Utf8(data, offsets)

    def ended(self) -> str:
        """The strings as one text, with a NUL after each."""
        data, offsets = self._replace(lengths=self.lengths + 1).joined()
        data[offsets[1:] - 1] = 0
        return str(data.data, "utf-8", "surrogatepass")

    def decoded(self) -> list[str]:
        return self.ended().split("\0")[:-1]

    def leading_words(self) -> NDArray[np.uint64]:
        """Each string's first eight bytes, as an integer that sorts as they do."""
        words = np.empty(len(self.starts), np.uint64)
        kernels.strings.leading_words(*self, words)
        return words


def of(terms: Utf8) -> Strings:
    """The terms of a vocabulary, copied into a padded buffer."""
    return Strings(padded(terms.data.tobytes()), terms.offsets[:-1], np.diff(terms.offsets))


def encoded(words: Sequence[str]) -> Strings:
    """Python strings in one buffer. None of them may contain a NUL."""
    return of_ended("\0".join([*words, ""]))


def of_ended(text: str) -> Strings:
    """The strings of a text that has a NUL after each."""
    data = padded(text.encode("utf-8", "surrogatepass"))
    stops = np.flatnonzero(data == 0)
    starts = np.concatenate([[0], stops + 1])[:-1]
    return Strings(data, starts, stops - starts)


def candidates(strings: Strings, words: Iterable[str]) -> NDArray[np.intp]:
    """The indices of the strings that may be among the words, by a hash of their first 8 bytes.

    There can be false positives, but no false negatives.
    """

    def slots(leading: NDArray[np.uint64]) -> NDArray[np.uint64]:
        return leading * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(64 - bits)

    encoded = np.array([word.encode("utf-8", "surrogatepass") for word in words], "S8")
    bits = len(encoded).bit_length() + 6
    sought = np.zeros(1 << bits, np.bool_)
    sought[slots(encoded.view(">u8").astype(np.uint64))] = True
    return np.flatnonzero(sought.take(slots(strings.leading_words()).view(np.int64)))


def rank_only(strings: Strings, words: Collection[str]) -> tuple[Utf8, NDArray[np.int32]]:
    """Like `rank`, for a caller that needs only the given words.

    To save sorting them, most other strings are replaced by one placeholder, made of spaces.
    """
    width = 1
    while " " * width in words:
        width += 1
    spaces = Strings(padded(b" " * width), np.zeros(1, np.int64), np.full(1, width, np.int64))
    chosen = candidates(strings, words)
    terms, their_ranks = rank(concatenate([strings.take(chosen), spaces]))
    ranks = np.full(len(strings.starts), their_ranks[-1], np.int32)
    ranks[chosen] = their_ranks[:-1]
    return terms, ranks


def concatenate(parts: Sequence[Strings]) -> Strings:
    shifts = starts_of(np.array([len(part.data) for part in parts]))
    return Strings(
        np.concatenate([part.data for part in parts]),
        np.concatenate([part.starts + shift for part, shift in zip(parts, shifts, strict=False)]),
        np.concatenate([part.lengths for part in parts]),
    )


def rank(strings: Strings) -> tuple[Utf8, NDArray[np.int32]]:
    """The distinct strings in code-point order, and each given string's place among them."""
    count = len(strings.starts)
    words = strings.leading_words()
    # First sort by the leading bytes. `sort` is much faster than `argsort`, so each string's index
    # is packed into the low bits. A kernel then sorts each run of ties, which `opens` marks.
    low_bits = np.uint64((1 << count.bit_length()) - 1)
    words &= ~low_bits
    words |= np.arange(count, dtype=np.uint64)
    words.sort()
    order = (words & low_bits).view(np.int64)
    opens = np.ones(count, np.bool_)
    np.greater(words[1:] ^ words[:-1], low_bits, out=opens[1:])

    ranks = np.empty(count, np.int32)

    def finish(part: slice) -> Utf8:
        depths = np.zeros(part.stop - part.start, np.int64)
        seed = secrets.randbits(63)
        kernels.strings.sort_runs(*strings, order[part], opens[part], words[part], depths, seed)
        return strings.take(order[part].compress(opens[part])).joined()

    threads = threads_for(4 * count)
    marks = [count * thread // threads for thread in range(1, threads)]
    cuts = {mark + int(opens[mark:].argmax()) for mark in marks if opens[mark:].any()}
    parts = in_parallel(finish, [slice(*ends) for ends in pairwise([*sorted({0, *cuts}), count])])
    ranks[order] = np.cumsum(opens, dtype=np.int32) - 1
    lengths = np.concatenate([np.diff(part.offsets) for part in parts])
    return Utf8(np.concatenate([part.data for part in parts]), starts_of(lengths)), ranks
