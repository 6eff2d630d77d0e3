"""Numbers integer codes in the order in which they first appear."""

from itertools import pairwise

import numpy as np

from taa._base.sharing import for_each
from taa._kernels import algebra
from taa._keys.blocks import cuts_of
from taa._keys.positions import Indices, starts_of, table_pays

# Writing to more buckets than this at once would miss the processor's cache.
MOST_BUCKETS = 1024


def number_codes(codes: Indices, bound: int) -> tuple[Indices, Indices]:
    """Number the distinct codes from 0 as they first appear. The codes lie below `bound`.

    Gives each code's number, and for each number the index at which it first appears.
    """
    codes, numbers = np.ascontiguousarray(codes, np.int64), np.empty(len(codes), np.int64)
    if not table_pays(len(codes), bound):
        _shrink(codes, numbers)
        codes, bound = numbers, len(codes)
    is_first = np.empty(len(codes), np.bool_)
    algebra.numbering.number(codes, np.zeros(bound, np.uint32), numbers, is_first)
    return numbers, np.flatnonzero(is_first)


def _shrink(codes: Indices, out: Indices) -> None:
    """Write smaller codes to `out`: below `len(codes)`, and equal exactly where the given ones are.

    One hash table for millions of codes would miss the cache at every step, and use a single
    thread. So the codes are dealt into buckets by their hash, and each bucket gets a small table.
    """
    blocks = [slice(*block) for block in pairwise(cuts_of(len(codes)))]
    if len(blocks) == 1:
        out[:] = codes
        _shrink_bucket(out, 0)
        return
    counts = np.zeros((len(blocks), min(4 * len(blocks), MOST_BUCKETS)), np.int64)
    scattered = np.empty_like(codes)

    def count(block: int) -> None:
        algebra.numbering.count_buckets(codes[blocks[block]], counts[block])

    def scatter(block: int) -> None:
        part = blocks[block]
        algebra.numbering.scatter(codes[part], cursors[block], scattered, out[part])

    def shrink(bucket: int) -> None:
        _shrink_bucket(scattered[starts[bucket] : starts[bucket + 1]], int(starts[bucket]))

    def gather(part: slice) -> None:
        out[part] = scattered[out[part]]

    # Each block counts its own codes by bucket, and so learns where to put them.
    for_each(count, range(len(blocks)), len(codes))
    starts = starts_of(counts.sum(axis=0))
    cursors = np.cumsum(counts, axis=0) - counts + starts[:-1]
    for_each(scatter, range(len(blocks)), len(codes))
    for_each(shrink, range(len(starts) - 1), len(codes))
    for_each(gather, blocks, len(codes))


def _shrink_bucket(codes: Indices, base: int) -> None:
    slots = np.zeros(1 << (len(codes) + len(codes) // 2).bit_length(), np.uint32)
    algebra.numbering.shrink(codes, slots, base)
