"""The fast path for delimited text. Polars misreads irregular rows, so it gets checked ones.

The check works on bit sets with one bit for each byte, 64 to a word, as fast JSON parsers do.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files.rows import Numbers

Bits: TypeAlias = NDArray[np.uint64]

# Bytes are compared this many at a time, so that they stay in the processor's cache.
_CACHED_BYTES = 2**17


@dataclass(frozen=True)
class Parsed:
    """The whole rows at the start of a block. Its first line counts as line 0."""

    frame: pl.DataFrame
    first_lines: Numbers
    lines: int
    size: int


def parse_regular(block: bytes, separator: str, names: list[str]) -> Parsed | None:
    """Parse a block that follows RFC 4180 with one cell to each name. Otherwise, None."""
    if len(names) < 2 or block.startswith(b"\xef\xbb\xbf"):
        return None
    quotes, separators, feeds, returns = _bit_sets(block, b'"' + separator.encode() + b"\n\r")
    quoted = _odd_so_far(quotes)
    ends = _members(feeds & ~quoted)
    if not len(ends):
        return None
    borders = quotes | separators | feeds
    may_open = _one_later(borders)
    may_open[0] |= 1
    faults = quotes & quoted & ~may_open
    faults |= _one_later(quotes & ~quoted) & ~(borders | returns)
    faults |= _one_later(returns) & ~feeds
    if _count_up_to(faults, ends[-1:])[0]:
        return None
    if (np.diff(_count_up_to(separators & ~quoted, ends), prepend=0) != len(names) - 1).any():
        return None
    size, lines = int(ends[-1]) + 1, _count_up_to(feeds, ends)
    frame = pl.read_csv(
        block[:size], has_header=False, separator=separator, schema=dict.fromkeys(names, pl.String)
    )
    return Parsed(frame, np.concatenate([[0], lines[:-1]]), int(lines[-1]), size)


def _bit_sets(block: bytes, wanted: bytes) -> Bits:
    """For each wanted byte, where the block has it."""
    data = np.frombuffer(block, np.uint8)
    found = np.zeros((len(wanted), (len(data) // 64 + 1) * 8), np.uint8)
    for start in range(0, len(data), _CACHED_BYTES):
        for bits, byte in zip(found, wanted, strict=True):
            packed = np.packbits(data[start : start + _CACHED_BYTES] == byte, bitorder="little")
            bits[start // 8 : start // 8 + len(packed)] = packed
    return found.view("<u8")


def _odd_so_far(bits: Bits) -> Bits:
    """The positions up to which, inclusive, the set has an odd number of members."""
    odd = bits.copy()
    for distance in (1, 2, 4, 8, 16, 32):
        odd ^= odd << distance
    odd[1:] ^= -np.bitwise_xor.accumulate(odd[:-1] >> 63)  # The negative of 1 has every bit set.
    return odd


def _one_later(bits: Bits) -> Bits:
    moved: Bits = bits << np.uint64(1)
    moved[1:] |= bits[:-1] >> 63
    return moved


def _members(bits: Bits) -> Numbers:
    words = np.flatnonzero(bits)
    unpacked = np.unpackbits(bits[words].view(np.uint8), bitorder="little")
    found = np.flatnonzero(unpacked.view(np.bool_))
    members: Numbers = words[found >> 6] * 64 + (found & 63)
    return members


def _count_up_to(bits: Bits, positions: Numbers) -> Numbers:
    """How many members lie at or before each position."""
    words, offsets = positions >> 6, (positions & 63).astype(np.uint64)
    through_word = np.cumsum(np.bitwise_count(bits), dtype=np.int64)[words]
    counts: Numbers = through_word - np.bitwise_count(bits[words] >> offsets >> 1)
    return counts
