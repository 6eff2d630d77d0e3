"""Cuts UTF-8 into chunks and numbers the distinct ones.

A chunk is a maximal run of bytes that are ASCII letters, ASCII digits or not ASCII at all. No token
crosses the edge of a chunk, so the token rule need only be applied to each distinct one.

The hash table uses open addressing. A slot is two 64-bit words. The first is the chunk's hash. The
second has a tag in its high half, and the chunk's id + 1 in its low half, so that 0 means empty.
The tag holds the length and the ninth to eleventh bytes. The hash function is one-to-one on eight
bytes, so hash and tag together identify a chunk of up to eleven bytes. Only longer chunks must be
compared with their stored copy.
"""

import numpy as np

from taa._kernels.bits import count_ones
from taa._kernels.compiler import kernel, step
from taa._kernels.text.machine import (
    Bytes,
    Ids,
    Offsets,
    Words,
    load,
    mix,
    prefetch,
    trailing_zeros,
    word_at,
)

_LOOK_AHEAD = 16


@kernel
def find_edges(data: Bytes, kinds: Bytes, edges: Offsets, ends: Offsets) -> tuple[int, int]:
    """Find the chunks and the zero bytes, and return how many there are of each.

    `edges` gets each chunk's start and stop, and `ends` the number of chunks before each zero byte.
    The size of `data` must be a multiple of 64, and its last byte must not be in a chunk. `kinds`
    is scratch space of the same size.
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
        # `inside` and `zeros` have a bit for each of 64 bytes. A chunk starts or stops wherever a
        # bit of `inside` differs from the one before.
        changes = inside ^ (inside << np.uint64(1) | before)
        before = inside >> np.uint64(63)
        # Both loops write a fixed number of entries at a time, and later writes replace the
        # surplus. That is cheaper than a branch that cannot be predicted.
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
    """Hash all the bytes of each chunk, so that words with a common prefix do not collide."""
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
    """Look up each chunk's id, and give a new chunk the next one. `known` counts the ids so far.

    It stops early if `starts` is full, so that the caller can grow the table. It returns how many
    chunks it did, and the new `known`. A new chunk is copied to `store`, followed by a byte that is
    0 if it is all ASCII, and otherwise 1.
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

    `meanings[chunk]` is the term, if the chunk is one token. Otherwise it is ~i, and the terms run
    from `several[i]` up to a -1. `chunks` is overwritten with the number of tokens before each.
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
