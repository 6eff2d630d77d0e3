"""Joins the tokens of each compound into one, by walking a trie of words from each position.

The trie's edges are in a hash table with open addressing, in which a slot is two numbers: `parent
<< 32 | word`, or 0 if the slot is empty, and then the child. The node after one word is that word's
own number. Word 0 is in no compound, and node 0 leads nowhere.
"""

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel, step

Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Ids = NDArray[np.int32]
Numbers = NDArray[np.int64]

ABSORBED = -2


@step
def _first_slot(edge: int, size: int) -> int:
    mixed = np.uint64(edge) * np.uint64(0x9E3779B97F4A7C15)
    return int(np.int64(mixed >> np.uint64(32)) & size - 2)


@kernel
def add_edges(edges: Numbers, children: Numbers, slots: Numbers) -> None:
    for number in range(len(edges)):
        slot = _first_slot(edges[number], len(slots))
        while slots[slot]:
            slot = slot + 2 & len(slots) - 2
        slots[slot], slots[slot + 1] = edges[number], children[number]


@kernel
def find_openings(ids: Ids, word_of_term: Ids, taken: Bytes, words: Ids, openings: Ids) -> int:
    """Write each token's word, and list the positions whose next two words may start a compound.

    Return how many those are. `taken` tells which slots hold an edge, and is small enough to stay
    in the cache. Each loop is kept apart and free of branches, so that its look-ups overlap.
    """
    for at in range(len(ids)):
        words[at] = word_of_term[ids[at]]
    count = 0
    for at in range(len(ids) - 1):
        slot = _first_slot(np.int64(words[at]) << 32 | words[at + 1], len(taken))
        openings[np.uint64(count)] = at
        count += taken[np.uint64(slot)]
    return count


@kernel
def join(
    ids: Ids,
    ends: Numbers,
    words: Ids,
    openings: Ids,
    slots: Numbers,
    compounds: Ids,
    parts: Ids,
) -> int:
    """Give each compound's first token the compound's id, and its other tokens ABSORBED.

    `ends` has the end of each document. `compounds` has the id of the compound that ends at each
    node, or -1. The tokens that were joined are written to `parts`, and their number is returned.
    """
    document = stop = joined = 0
    for start in openings:
        if start < stop:
            continue
        while ends[np.uint64(document)] <= start:
            document += 1
        node, compound = np.int64(words[np.uint32(start)]), -1
        for ahead in range(start + 1, ends[np.uint64(document)]):
            edge = node << 32 | words[np.uint64(ahead)]
            slot = _first_slot(edge, len(slots))
            while (slots[np.uint64(slot)] != edge) & (slots[np.uint64(slot)] != 0):
                slot = slot + 2 & len(slots) - 2
            node = slots[np.uint64(slot + 1)]
            if node == 0:
                break
            if compounds[np.uint64(node)] >= 0:
                compound, stop = compounds[np.uint64(node)], ahead + 1
        if compound >= 0:
            for at in range(start, stop):
                parts[np.uint64(joined)], ids[np.uint64(at)] = ids[np.uint64(at)], ABSORBED
                joined += 1
            ids[np.uint32(start)] = compound
    return joined


@kernel
def close_up(ids: Ids, ends: Numbers, occurs: Flags, places: Ids) -> int:
    """Remove the ABSORBED from `ids`, adjust `ends`, and return how many ids are left.

    Each id is marked in `occurs`, whose last two flags are spares for the ids -1 and -2. `places`
    is scratch space.
    """
    written = 0
    for at in range(len(ids)):
        term = ids[at]
        places[at], ids[np.uint64(written)] = written, term
        written += term != ABSORBED
        if not occurs[term]:  # Threads share these flags, and needless writes would slow them.
            occurs[term] = True
    for document in range(len(ends)):
        ends[document] = places[ends[document]] if ends[document] < len(ids) else written
    return written
