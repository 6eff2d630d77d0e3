"""Numbers the distinct integers of a vector in order of first appearance."""

from typing import Any

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.compiler import kernel, step

MIXER, HALF = unsigned(0x9E3779B97F4A7C15), unsigned(32)
BATCH = 256


@step
def _mixed(code: Any) -> Any:
    """A hash of 32 bits. The high ones pick a bucket, and the low ones a slot."""
    mixed = unsigned(code) * MIXER
    return (mixed ^ (mixed >> HALF)) * MIXER >> HALF


@step
def _bucket(code: Any, buckets: int) -> Any:
    return _mixed(code) * unsigned(buckets) >> HALF


@kernel
def count_buckets(codes: Vector, counts: Vector) -> None:
    for code in codes:
        counts[_bucket(code, len(counts))] += 1


@kernel
def scatter(codes: Vector, cursors: Vector, scattered: Vector, places: Vector) -> None:
    """Put each code where the cursor of its bucket points, and note that place."""
    for index in range(len(codes)):
        bucket = _bucket(codes[index], len(cursors))
        places[index] = place = cursors[bucket]
        scattered[unsigned(place)] = codes[index]
        cursors[bucket] = place + 1


@kernel
def shrink(codes: Vector, slots: Vector, base: int) -> None:
    """Replace the codes with consecutive ones from `base` up. Equal codes stay equal.

    `slots` is an open-addressing table of zeros, whose length is a power of two above the number of
    different codes. A slot holds an index into `seen`, which starts at 1 so that 0 means empty.
    """
    seen = np.empty(len(codes) + 1, dtype=np.int64)
    mask, count = unsigned(len(slots) - 1), 0
    for index in range(len(codes)):
        # An empty slot then looks like a match, so one test ends the search in both cases.
        seen[0] = code = codes[index]
        slot = _mixed(code) & mask
        while seen[slots[slot]] != code:
            slot = (slot + unsigned(1)) & mask
        is_new = slots[slot] == 0
        count += is_new
        slots[slot] = found = slots[slot] + is_new * count
        seen[unsigned(found)], codes[index] = code, base + found - 1


@kernel
def number(codes: Vector, slots: Vector, numbers: Vector, is_first: Vector) -> None:
    """Give each code its number, and mark where it first appears. `numbers` may be `codes` itself.

    `slots` has a zero for each possible code, which becomes its number + 1.
    """
    count = 0
    for start in range(0, len(codes), BATCH):
        batch = range(unsigned(start), unsigned(min(start + BATCH, len(codes))))
        # Reading a batch's slots first lets their cache misses overlap.
        for index in batch:
            is_first[index] = slots[unsigned(codes[index])] == 0
        for index in batch:
            code = unsigned(codes[index])
            is_first[index] = is_new = slots[code] == 0
            count += is_new
            slots[code] = found = slots[code] + is_new * count
            numbers[index] = found - 1
