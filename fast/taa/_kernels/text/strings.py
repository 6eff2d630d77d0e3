"""Sorts and copies UTF-8 strings, given by starts and lengths. None may be empty or hold a NUL."""

import numpy as np

from taa._kernels.compiler import kernel, step
from taa._kernels.text.machine import Bytes, Flags, Offsets, Words, swap_bytes, word_at


@kernel
def leading_words(data: Bytes, starts: Offsets, lengths: Offsets, words: Words) -> None:
    """Each string's first eight bytes, as a number that sorts as they do."""
    for string in range(len(words)):
        words[string] = swap_bytes(word_at(data, starts[string], lengths[string]))


@step
def _move_up_front(words: Words, order: Offsets, low: int, high: int, bound: np.uint64) -> int:
    """Move the words below `bound` to the front, with no branch. Return where the rest begin."""
    for at in range(low, high):
        here, front = np.uint64(at), np.uint64(low)
        word, string = words[here], order[here]
        words[here], order[here] = words[front], order[front]
        words[front], order[front] = word, string
        low += word < bound
    return low


@kernel
def sort_runs(
    data: Bytes,
    starts: Offsets,
    lengths: Offsets,
    order: Offsets,
    opens: Flags,
    words: Words,
    depths: Offsets,
    seed: int,
) -> None:
    """Sort the strings of `order` within each run, and split runs until each holds equal strings.

    This is multikey quicksort, eight bytes at a time, so a shared prefix is read only once. It
    needs no stack, because each run's state is kept at its first index. `opens` is true there, and
    `depths`, at first all 0, is the number of bytes that the run's strings are known to share. That
    is a multiple of 8, and 1 is added if `words` already holds the next eight bytes. It is -1 once
    the strings are known to be equal.
    """
    low = 0
    while low < len(order):
        high = low + 1
        while high < len(order) and not opens[high]:
            high += 1
        while high - low > 1 and depths[low] >= 0:
            depth = depths[low] & ~1
            if depths[low] == depth:
                for at in range(low, high):
                    start, left = starts[order[at]] + depth, lengths[order[at]] - depth
                    words[at] = swap_bytes(word_at(data, start, left)) if left else np.uint64(0)
            seed = seed * 6364136223846793005 + 1442695040888963407
            pivot = words[low + ((seed >> 32 & 0x7FFFFFFF) * (high - low) >> 31)]
            less = _move_up_front(words, order, low, high, pivot)
            more = _move_up_front(words, order, less, high, pivot + np.uint64(1))  # no byte is 255
            if more < high:
                opens[more], depths[more] = True, depth + 1
            depths[low] = depth + 1
            ended = not pivot & np.uint64(255)
            opens[less], depths[less] = True, -1 if ended else depth + 8
            high = less if less > low else more
        low = high


@kernel
def gather(data: Bytes, starts: Offsets, offsets: Offsets, joined: Bytes) -> None:
    """Copy string i, which begins at `starts[i]`, to `joined[offsets[i]:offsets[i + 1]]`."""
    for string in range(len(starts)):
        source, target = starts[string], offsets[string]
        for at in range(offsets[string + 1] - target):
            joined[np.uint64(target + at)] = data[np.uint64(source + at)]
