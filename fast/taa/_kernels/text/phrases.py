"""Finds phrases in documents by walking a trie of words from each position.

Node 0 is the root. The other nodes' edges are in an open-addressed table, where a slot is two
numbers: the parent above the word, then the child, so that 0 means empty.

`sole[node]` is the one phrase that ends at a node. If there are several, or one is matched by
case, it is LISTED, and they are `numbers[endings[node]:endings[node + 1]]`. A phrase's exact terms
are `exact[spellings[phrase]:spellings[phrase + 1]]`, which is empty if its case is ignored.
"""

import numpy as np

from taa._kernels.compiler import kernel, step
from taa._kernels.text.machine import Ids, Offsets, mix

NO_PHRASE, LISTED = -1, -2


@step
def _slot_for(edge: int, slots: Offsets) -> np.uint64:
    """The slot that holds the edge, or else the empty one where it belongs."""
    mask = np.uint64(len(slots) - 2)
    slot = mix(np.uint64(edge)) & mask
    while (slots[slot] != edge) & (slots[slot] != 0):
        slot = (slot + np.uint64(2)) & mask
    return slot


@kernel
def add_edges(edges: Offsets, slots: Offsets) -> None:
    """Edge e leads to node e + 1. Those of the root are left out."""
    for number in range(len(edges)):
        if edges[number] >> 32:
            slot = _slot_for(edges[number], slots)
            slots[slot], slots[slot + np.uint64(1)] = edges[number], number + 1


@kernel
def find(
    ids: Ids,
    offsets: Offsets,
    terms: tuple[Ids, Ids],
    trie: tuple[Offsets, Offsets, Offsets, Offsets, Offsets, Offsets],
    crowd: int,
    overlapping: bool,
    places: Offsets,
    phrases: Ids,
    counts: Offsets,
) -> int:
    """List each match's position and phrase, and count each document's. Return how many there
    are, or -1 if the lists are too short.

    `terms` gives for each term the node that it opens (or 0), and its word (or one of no phrase).
    At most `crowd` ≥ 1 phrases end at one node.
    """
    openings, words = terms
    slots, sole, endings, numbers, spellings, exact = trie
    written = 0
    for document in range(len(counts)):
        start, stop, earlier = offsets[document], offsets[document + 1], written
        while start < stop:
            node = np.uint64(np.uint32(openings[np.uint32(ids[np.uint64(start)])]))
            before, longest, length = written, 1, 1
            # The first step is taken even from the root: that is cheaper than to ask.
            while True:
                if written + crowd > len(places):
                    return -1
                if sole[node] >= NO_PHRASE:
                    ends_here = sole[node] != NO_PHRASE
                    if ends_here & (length > longest) & (not overlapping):
                        written, longest = before, length
                    places[np.uint64(written)], phrases[np.uint64(written)] = start, sole[node]
                    written += ends_here
                else:
                    for ending in range(endings[node], endings[node + np.uint64(1)]):
                        phrase, agrees = numbers[ending], True
                        for at in range(spellings[phrase + 1] - spellings[phrase]):
                            agrees &= ids[start + at] == exact[spellings[phrase] + at]
                        if agrees:
                            if length > longest and not overlapping:
                                written, longest = before, length
                            places[written], phrases[written] = start, phrase
                            written += 1
                if start + length == stop:
                    break
                word = words[np.uint32(ids[np.uint64(start + length)])]
                slot = _slot_for(int(np.int64(node)) << 32 | word, slots)
                node, length = np.uint64(slots[slot + np.uint64(1)]), length + 1
                if not node:
                    break
            start += longest
        counts[document] = written - earlier
    return written
