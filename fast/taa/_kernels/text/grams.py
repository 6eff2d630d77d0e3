"""Numbers the distinct (prefix, term) pairs in order, by sorting them in buckets.

An occurrence is one integer. From the top, it holds the low `shift` bits of its prefix, its
term in `term_bits` bits and its position in `place_bits` bits. The prefix's high bits choose
the bucket. A prefix or term of -1 is a gap, which no n-gram crosses.
"""

import numpy as np

from taa._kernels.compiler import kernel
from taa._kernels.text.machine import Ids, Offsets, prefetch

_LOOK_AHEAD = 16


@kernel
def tally(prefixes: Ids, terms: Ids, shift: int, sizes: Offsets) -> None:
    """Count the occurrences that fall in each bucket."""
    for at in range(len(prefixes)):
        if prefixes[at] | terms[at] >= 0:
            sizes[np.uint64(prefixes[at] >> shift)] += 1


@kernel
def scatter(
    prefixes: Ids,
    terms: Ids,
    first_place: int,
    layout: tuple[int, int, int],
    cursors: Offsets,
    packed: Offsets,
) -> None:
    """Pack each occurrence, and write it at the cursor of its bucket."""
    shift, term_bits, place_bits = layout
    for at in range(len(prefixes)):
        if prefixes[at] | terms[at] >= 0:
            bucket = np.uint64(prefixes[at] >> shift)
            pair = (prefixes[at] & ((1 << shift) - 1)) << term_bits | terms[at]
            packed[np.uint64(cursors[bucket])] = pair << place_bits | first_place + at
            cursors[bucket] += 1


@kernel
def count_distinct_pairs(packed: Offsets, place_bits: int) -> int:
    """How many distinct pairs a sorted bucket holds. The bucket must not be empty."""
    count = 1
    for at in range(len(packed) - 1):
        count += (packed[at] ^ packed[at + 1]) >> place_bits != 0
    return count


@kernel
def number(
    packed: Offsets,
    first_prefix: int,
    first_gram: int,
    layout: tuple[int, int, int],
    pairs: Ids,
    grams: Ids,
) -> None:
    """List a sorted bucket's distinct pairs, and write each one's number where it occurs."""
    _, term_bits, place_bits = layout
    places = (1 << place_bits) - 1
    gram, before = first_gram - 1, -1
    for at in range(len(packed)):
        if at + _LOOK_AHEAD < len(packed):
            prefetch(grams, packed[at + _LOOK_AHEAD] & places)
        pair = packed[at] >> place_bits
        gram += pair != before
        before = pair
        pairs[np.uint64(2 * gram)] = first_prefix + (pair >> term_bits)
        pairs[np.uint64(2 * gram + 1)] = pair & ((1 << term_bits) - 1)
        grams[np.uint64(packed[at] & places)] = gram
