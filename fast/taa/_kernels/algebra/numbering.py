"""Numbers integers as they first appear."""

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.compiler import kernel

MIXER, HALF = unsigned(0x9E3779B97F4A7C15), unsigned(32)
BATCH = 64


@kernel
def number(codes: Vector, slots: Vector, numbers: Vector, firsts: Vector, seen: Vector) -> int:
    """Give each code its number, and each number its first index. Returns how many there are.

    `slots` is an open-addressing table whose length is a power of two above that count. A slot
    holds a number + 1, so that 0 means empty; `seen` holds each number's code.
    """
    mask, count = unsigned(len(slots) - 1), 0
    homes = np.empty(BATCH, dtype=np.uint64)
    for start in range(0, len(codes), BATCH):
        stop = min(start + BATCH, len(codes))
        # Touching a batch's slots first lets their cache misses overlap.
        for index in range(start, stop):
            mixed = unsigned(codes[index]) * MIXER
            homes[index - start] = home = ((mixed ^ (mixed >> HALF)) * MIXER >> HALF) & mask
            numbers[index] = slots[home]
        for index in range(start, stop):
            slot = homes[index - start]
            while slots[slot] and seen[slots[slot] - 1] != codes[index]:
                slot = (slot + unsigned(1)) & mask
            if slots[slot] == 0:
                firsts[count], seen[count] = index, codes[index]
                count += 1
                slots[slot] = count
            numbers[index] = slots[slot] - 1
    return count
