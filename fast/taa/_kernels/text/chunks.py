"""Cuts UTF-8 into chunks and numbers the distinct ones.

A chunk is a longest run of bytes that are ASCII letters, ASCII digits or not ASCII at all. No
token crosses the edge of a chunk, so the token rule need only be applied to each distinct one.

The table is open-addressed. A slot is two words: the chunk's hash, then a tag in the high half and
its id + 1 in the low half, so that 0 means empty. The tag has the length and the ninth to eleventh
bytes. Mixing is one-to-one, so hash and tag identify a chunk of up to eleven bytes, and only
longer ones are compared with their stored copy.
"""

import numpy as np

from taa._kernels.compiler import kernel, step
from taa._kernels.text.machine import (
    Bytes,
    Ids,
    Offsets,
    Words,
    count_ones,
    load,
    mix,
    prefetch,
    trailing_zeros,
    word_at,
)

_LOOK_AHEAD = 16


@kernel
def find_edges(data: Bytes, kinds: Bytes, edges: Offsets, ends: Offsets) -> tuple[int, int]:
    """Write each chunk's start and stop to `edges`, and to `ends` the number of chunks before
    each zero byte. Return the numbers of chunks and of zero bytes.

    `data` is a multiple of 64 bytes that ends outside a chunk. `kinds` is as long, for scratch.
    """
    for at in range(len(data)):
        byte = data[at]
        letter, digit = np.uint8((byte | 32) - 97) < 26, np.uint8(byte - 48) < 10
        kinds[at] = np.uint8(letter | digit | (byte > 127)) | np.uint8(byte == 0) << 1
    found = ended = 0
    before = np.uint64(0)
    for block in range(len(data) >> 6):
        inside = zeros = np.uint64(0)
        for eighth in range(8):
            eight = load(kinds, 64 * block + 8 * eighth)
            inside |= _low_bits(eight) << np.uint64(8 * eighth)
            zeros |= _low_bits(eight >> np.uint64(1)) << np.uint64(8 * eighth)
        changes = inside ^ (inside << np.uint64(1) | before)
        before = inside >> np.uint64(63)
        # Both loops write too much, which is cheaper than a branch that cannot be predicted.
        stop = ended + count_ones(zeros)
        while True:
            for ahead in range(3):
                later = zeros - np.uint64(1)
                ends[np.uint64(ended + ahead)] = found + count_ones(changes & (zeros ^ later)) >> 1
                zeros &= later
            ended += 3
            if ended >= stop:
                break
        ended, stop = stop, found + count_ones(changes)
        while found < stop:
            for ahead in range(12):
                edges[np.uint64(found + ahead)] = 64 * block + trailing_zeros(changes)
                changes &= changes - np.uint64(1)
            found += 12
        found = stop
    return found >> 1, ended


@step
def _low_bits(word: np.uint64) -> np.uint64:
    """The lowest bit of each of eight bytes. The product gathers them in its top byte."""
    return (word & np.uint64(0x0101010101010101)) * np.uint64(0x0102040810204080) >> np.uint64(56)


@kernel
def hash_chunks(data: Bytes, edges: Offsets, seed: int, hashes: Words) -> None:
    """Every byte counts, so words that differ anywhere spread over the table."""
    for chunk in range(len(hashes)):
        at, stop = edges[2 * chunk], edges[2 * chunk + 1]
        mixed = np.uint64(seed)
        while True:
            mixed = mix(mixed ^ word_at(data, at, stop - at))
            at += 8
            if at >= stop:
                break
        hashes[chunk] = mixed


@kernel
def intern(
    data: Bytes,
    edges: Offsets,
    hashes: Words,
    ids: Ids,
    slots: Words,
    store: Bytes,
    starts: Offsets,
    known: int,
) -> tuple[int, int]:
    """Give chunks their ids until `starts` is full. Return how many got one, and the new `known`.

    A new chunk is copied to `store`, followed by a byte that is 0 if it is all ASCII, else 1.
    """
    mask = np.uint64(len(slots) - 2)
    low = np.uint64(0xFFFFFFFF)
    for chunk in range(len(ids)):
        if chunk + _LOOK_AHEAD < len(ids):
            prefetch(slots, hashes[chunk + _LOOK_AHEAD] & mask)
        start = edges[2 * chunk]
        length = edges[2 * chunk + 1] - start
        tail = load(data, start + 8) & np.uint64((1 << 8 * min(max(length - 8, 0), 3)) - 1)
        tag = (tail << np.uint64(8) | np.uint64(min(length, 255))) << np.uint64(32)
        slot = hashes[chunk] & mask
        while True:
            entry = slots[slot + np.uint64(1)]
            found = int(np.int64(entry & low)) - 1
            if found < 0:
                if known + 1 == len(starts):
                    return chunk, known
                found, known = known, known + 1
                slots[slot], slots[slot + np.uint64(1)] = hashes[chunk], tag | np.uint64(known)
                stored, bits = starts[found], 0
                for at in range(length):
                    store[np.uint64(stored + at)] = data[np.uint64(start + at)]
                    bits |= data[np.uint64(start + at)]
                store[stored + length] = bits >> 7
                starts[known] = stored + length + 1
                break
            if slots[slot] == hashes[chunk] and entry & ~low == tag:
                if length <= 11:
                    break
                stored, at = starts[found], length - 8
                if starts[found + 1] - stored == length + 1:
                    while at > 0 and load(data, start + at) == load(store, stored + at):
                        at -= 8
                    if at <= 0 and load(data, start) == load(store, stored):
                        break
            slot = (slot + np.uint64(2)) & mask
        ids[chunk] = found
    return len(ids), known


@kernel
def rehash(old: Words, slots: Words) -> None:
    mask = np.uint64(len(slots) - 2)
    for at in range(len(old) >> 1):
        if old[2 * at + 1]:
            slot = old[2 * at] & mask
            while slots[slot + np.uint64(1)]:
                slot = (slot + np.uint64(2)) & mask
            slots[slot], slots[slot + np.uint64(1)] = old[2 * at], old[2 * at + 1]


@kernel
def count_tokens(chunks: Ids, sizes: Ids) -> int:
    total = 0
    for at in range(len(chunks)):
        total += sizes[np.uint32(chunks[at])]
    return total


@kernel
def spell_out(chunks: Ids, ends: Offsets, meanings: Ids, several: Ids, ids: Ids) -> None:
    """Replace each chunk by its terms, and make `ends` count tokens where it counted chunks.

    A meaning is the one term of its chunk, or ~i if the terms run from `several[i]` to a -1.
    `chunks` is used up: it is left with the number of tokens before each.
    """
    written = 0
    for at in range(len(chunks)):
        term = meanings[np.uint32(chunks[at])]
        chunks[at] = written
        if term >= 0:
            ids[np.uint64(written)] = term
            written += 1
            continue
        listed = ~np.int64(term)
        while several[listed] >= 0:
            ids[written] = several[listed]
            written, listed = written + 1, listed + 1
    for text in range(len(ends)):
        ends[text] = chunks[ends[text]] if ends[text] < len(chunks) else written
