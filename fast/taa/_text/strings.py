"""Many strings in one buffer of UTF-8, ordered without making a Python string of any."""

import secrets
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.threads import in_parallel, threads_for
from taa._kernels import text as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of


class Strings(NamedTuple):
    data: NDArray[np.uint8]
    starts: NDArray[np.int64]
    lengths: NDArray[np.int64]

    def take(self, chosen: NDArray[np.intp]) -> "Strings":
        return Strings(self.data, self.starts[chosen], self.lengths[chosen])

    def joined(self) -> Utf8:
        """A copy with the strings end to end."""
        offsets = starts_of(self.lengths)
        data = np.empty(offsets[-1], np.uint8)
        kernels.strings.gather(self.data, self.starts, offsets, data)
        return Utf8(data, offsets)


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
    words = np.empty(count, np.uint64)
    kernels.strings.leading_words(*strings, words)
    # NumPy sorts plain numbers fastest, so each string's number takes the place of its last bits.
    low_bits = np.uint64((1 << count.bit_length()) - 1)
    words &= ~low_bits
    words |= np.arange(count, dtype=np.uint64)
    words.sort()
    order = (words & low_bits).view(np.int64)
    opens = np.ones(count, np.bool_)
    np.greater(words[1:] ^ words[:-1], low_bits, out=opens[1:])

    def finish(part: slice) -> None:
        depths = np.zeros(part.stop - part.start, np.int64)
        seed = secrets.randbits(63)
        kernels.strings.sort_runs(*strings, order[part], opens[part], words[part], depths, seed)

    threads = threads_for(8 * count)
    marks = [count * thread // threads for thread in range(threads)] if count else []
    cuts = {mark + int(opens[mark:].argmax()) for mark in marks if opens[mark:].any()}
    in_parallel(finish, [slice(*ends) for ends in pairwise(sorted({*cuts, count}))])
    ranks = np.empty(count, np.int32)
    ranks[order] = np.cumsum(opens, dtype=np.int32) - 1
    return strings.take(order[opens]).joined(), ranks
