"""Finds the matches of a regular expression in UTF-8, with a deterministic automaton.

Each byte gets a symbol: twice the class of its character, plus 1 unless it is the character's first
byte. Class 0 is that of the zero byte, which ends each text. A state is the index at which its row
of the table starts, and state 0 is dead. The row has an entry for each symbol: twice the next
state, plus 1 if a match ends before this byte.
"""

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel


@kernel
def classify(
    data: NDArray[np.uint8],
    classes: NDArray[np.uint8],
    symbols: NDArray[np.uint8],
    unknown: NDArray[np.int64],
) -> int:
    """Write each byte's symbol. List the code points that have no class yet, and count them.

    Every ASCII character has its class already.
    """
    all_bits = 0
    for at in range(len(data)):
        symbols[at] = 2 * classes[data[at]]
        all_bits |= data[at]
    count = 0
    for at in range(len(data) if all_bits >= 0x80 else 0):
        first = np.int64(data[at])
        if first >= 0xC0:
            length = 2 + int(first >= 0xE0) + int(first >= 0xF0)
            code = first & 0x7F >> length
            for later in range(1, length):
                code = code << 6 | data[np.uint64(at + later)] & 0x3F
            its_class = classes[np.uint64(code)]
            for later in range(length):
                symbols[np.uint64(at + later)] = 2 * its_class + (later > 0)
            if its_class == 0:
                unknown[count] = code
                count += 1
    return count


@kernel
def find_matches(
    symbols: NDArray[np.uint8],
    starts: NDArray[np.int32],
    table: NDArray[np.int32],
    most_steps: int,
    edges: NDArray[np.int64],
    ends: NDArray[np.int64],
) -> tuple[int, int]:
    """Find the matches and the zero bytes, and return how many there are of each.

    `edges` gets each match's start and stop, and `ends` the number of matches before each zero
    byte. `symbols` must end with a zero. `starts` has the state to start in after each symbol. If
    the attempts read more than `most_steps` bytes in all, it gives up and returns -1 for both.
    """
    found = ended = start = 0
    before = np.uint8(0)
    while start < len(symbols):
        state, at, stop = starts[before], start, start
        while True:
            entry = table[np.uint64(state + symbols[np.uint64(at)])]
            stop = at if entry & 1 else stop
            state = entry >> 1
            if state == 0:
                break
            at += 1
        if stop > start:
            edges[np.uint64(2 * found)], edges[np.uint64(2 * found + 1)] = start, stop
            found += 1
        else:
            stop += 1
            if symbols[np.uint64(start)] == 0:
                ends[ended] = found
                ended += 1
        most_steps -= at - start
        if most_steps < 0:
            return -1, -1
        start, before = stop, symbols[np.uint64(stop - 1)]
    return found, ended
