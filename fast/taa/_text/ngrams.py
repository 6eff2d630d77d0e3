"""Numbers the n-grams that occur, in lexicographic order.

An n-gram is a pair of an (n - 1)-gram, its prefix, and a term. So each length is numbered from the
one before, by sorting the pairs. `_kernels/text/grams.py` describes how they are packed.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.sharing import for_each
from taa._base.threads import in_parallel, threads_for
from taa._kernels import text as kernels
from taa._keys.positions import starts_of
from taa._text.tokens import Tokens

LONGEST_NGRAM = 32
MOST_IDS = 2**31 - 2

# Tests lower these, to force many buckets.
BUCKET_SIZE = 1 << 15
PACKED_BITS = 63


class Grams(NamedTuple):
    """The distinct n-grams of one length, and which of them ends at each position (or -1)."""

    terms: NDArray[np.int32]
    ids: NDArray[np.int32]


def require_range(ngram_range: object) -> tuple[int, int]:
    match ngram_range:
        case (int() | np.integer() as low, int() | np.integer() as high) if (
            1 <= low <= high and bool not in (type(low), type(high))
        ):
            if high > LONGEST_NGRAM:
                raise TooLarge(
                    f"An n-gram may have at most {LONGEST_NGRAM} words, not {brief(high)}.\n"
                    "To count given phrases of any length, use taa.count_names."
                )
            return int(low), int(high)
    raise InvalidArgument(
        "ngram_range must be two integers (shortest, longest) with 1 ≤ shortest ≤ longest, "
        f"not {brief(ngram_range)}."
    )


def require_countable(count: int, what: str) -> None:
    if count > MOST_IDS:
        raise TooLarge(
            f"This corpus has {count:,} {what}, and one call can number {MOST_IDS:,}.\n"
            "Count it in parts, and merge the matrices."
        )


def by_length(tokens: Tokens) -> Iterator[Grams]:
    """The unigrams, the bigrams and so on, for as long as there are any."""
    grams = Grams(np.arange(tokens.term_count, dtype=np.int32)[:, None], tokens.ids)
    while len(grams.terms):
        yield grams
        grams = _extend(grams, tokens)


def _extend(shorter: Grams, tokens: Tokens) -> Grams:
    """The n-grams that are one token longer."""
    count = len(tokens.ids)
    require_countable(count, "tokens to make n-grams of")
    # Each position's prefix is the n-gram that ends just before it, in the same document.
    ids = np.empty(count + 1, np.int32)
    ids[1:] = shorter.ids
    ids[tokens.offsets] = -1
    ids = ids[:count]
    prefix_bits, term_bits = len(shorter.terms).bit_length(), tokens.term_count.bit_length()
    place_bits = count.bit_length()
    bucket_bits = min((count // BUCKET_SIZE).bit_length(), 10)
    shift = max(0, min(prefix_bits - bucket_bits, PACKED_BITS - term_bits - place_bits))
    layout = shift, term_bits, place_bits
    packed, bounds = _fill_buckets(ids, tokens.ids, layout, (len(shorter.terms) >> shift) + 1)
    buckets = np.flatnonzero(np.diff(bounds)).tolist()

    def sort(bucket: int) -> int:
        occurrences = packed[bounds[bucket] : bounds[bucket + 1]]
        occurrences.sort()
        return kernels.grams.count_distinct_pairs(occurrences, place_bits)

    def number(at: int) -> None:
        bucket = buckets[at]
        occurrences = packed[bounds[bucket] : bounds[bucket + 1]]
        kernels.grams.number(occurrences, bucket << shift, firsts[at], layout, pairs, ids)

    firsts = starts_of(np.array(for_each(sort, buckets, count), np.int64))
    pairs = np.empty(2 * firsts[-1], np.int32)
    ids.fill(-1)
    for_each(number, range(len(buckets)), count)
    if shorter.terms.shape[1] == 1:
        return Grams(pairs.reshape(-1, 2), ids)
    return Grams(np.column_stack([shorter.terms.take(pairs[::2], axis=0), pairs[1::2]]), ids)


def _fill_buckets(
    prefixes: NDArray[np.int32],
    terms: NDArray[np.int32],
    layout: tuple[int, int, int],
    buckets: int,
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The packed occurrences, bucket after bucket, and where each bucket starts."""
    threads = threads_for(len(terms))
    cuts = [len(terms) * thread // threads for thread in range(threads + 1)]
    parts = [slice(*ends) for ends in pairwise(cuts)]

    def tally(part: slice) -> NDArray[np.int64]:
        sizes = np.zeros(buckets, np.int64)
        kernels.grams.tally(prefixes[part], terms[part], layout[0], sizes)
        return sizes

    def scatter(thread: int) -> None:
        part, cursors = parts[thread], starts[thread:-1:threads].copy()
        kernels.grams.scatter(prefixes[part], terms[part], part.start, layout, cursors, packed)

    starts = starts_of(np.column_stack(in_parallel(tally, parts)).ravel())
    packed = np.empty(starts[-1], np.int64)
    in_parallel(scatter, range(threads))
    return packed, starts[::threads]
