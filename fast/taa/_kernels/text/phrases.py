"""Finds phrases in documents by walking a trie of words from each position.

Node 0 is the root, and `openings` holds its edges. All other edges are in a hash table with open
addressing, in which a slot is two numbers. The first is `parent << 32 | word`, or 0 if the slot is
empty. The second is the child, with the bit _PASSED set if another edge collided here and went on
to a later slot. Without that bit, a look-up can stop at this slot.

`sole[node]` is the one phrase that ends at a node, or NO_PHRASE. If several end there, or one is
matched by case, it is LISTED, and they are `numbers[endings[node]:endings[node + 1]]`. A phrase
that is matched by case must have the terms `exact[spellings[phrase]:spellings[phrase + 1]]`. For
any other phrase that slice is empty.
"""

import numpy as np

from taa._kernels.compiler import kernel, step
from taa._kernels.text.machine import Ids, Offsets, mix

NO_PHRASE, LISTED = -1, -2
_PASSED = 1 << 32


@kernel
def add_edges(edges: Offsets, slots: Offsets) -> None:
    """Fill the hash table. Edge e leads to node e + 1. The root's edges are left out."""
    for number in range(len(edges)):
        if edges[number] >> 32:
            slot = np.int64(mix(np.uint64(edges[number]))) & len(slots) - 2
            while slots[slot]:
                slots[slot + 1] |= _PASSED
                slot = slot + 2 & len(slots) - 2
            slots[slot], slots[slot + 1] = edges[number], number + 1


@step
def _child(node: int, word: int, slots: Offsets) -> int:
    """The node that an edge leads to, or 0. It probes further only after a rare collision."""
    edge, mask = node << 32 | word, np.uint64(len(slots) - 2)
    slot = mix(np.uint64(edge)) & mask
    while slots[slot + np.uint64(1)] >= _PASSED and slots[slot] != edge:
        slot = (slot + np.uint64(2)) & mask
    return int(slots[slot + np.uint64(1)] & (_PASSED - 1) * (slots[slot] == edge))


@step
def _agrees_in_case(ids: Ids, start: int, phrase: int, spellings: Offsets, exact: Offsets) -> bool:
    first, agrees = spellings[phrase], True
    for at in range(spellings[phrase + 1] - first):
        agrees &= ids[np.uint64(start + at)] == exact[np.uint64(first + at)]
    return agrees


@kernel
def take_two_steps(ids: Ids, openings: Ids, words: Ids, slots: Offsets, reached: Ids) -> None:
    """For each position, write the node reached after one word and that after two, or 0.

    `openings` gives the root's child for each term, and `words` the term's word number. These
    look-ups often miss the CPU's cache. Done here, with no branch depending on them, they overlap.
    """
    for at in range(len(ids)):
        term = np.uint32(ids[at])
        reached[2 * at], reached[2 * at + 1] = openings[term], words[term]
    for at in range(len(ids) - 1):
        reached[2 * at + 1] = _child(reached[2 * at], reached[2 * at + 3], slots)


@kernel
def find(
    ids: Ids,
    offsets: Offsets,
    reached: Ids,
    words: Ids,
    trie: tuple[Offsets, Offsets, Offsets, Offsets, Offsets, Offsets],
    crowd: int,
    overlapping: bool,
    places: Offsets,
    phrases: Ids,
    counts: Offsets,
) -> int:
    """Write each match's position and phrase, and the number of matches in each document.

    Return the total, or -1 if the output arrays are too short. `reached` comes from
    `take_two_steps`, and starts at `offsets[0]`. `crowd` is the most phrases that end at one node,
    and at least 1.
    """
    slots, sole, endings, numbers, spellings, exact = trie
    written, origin = 0, offsets[0]
    for document in range(len(counts)):
        # `free` is the first position after the last match. Without overlap, none starts before it.
        free, stop, earlier = offsets[document], offsets[document + 1], written
        for start in range(offsets[document], stop):
            if start < free:
                continue
            node = reached[np.uint64(2 * (start - origin))]
            following = reached[np.uint64(2 * (start - origin) + 1)]
            before, length = written, 1
            # Node 0 is visited like any other, which is cheaper than a branch around it.
            while True:
                if written + crowd > len(places):
                    return -1
                phrase = sole[np.uint32(node)]
                if phrase != LISTED and (overlapping or length == 1):
                    places[np.uint64(written)], phrases[np.uint64(written)] = start, phrase
                    written += phrase != NO_PHRASE
                else:
                    for ending in range(endings[node], endings[node + 1]):
                        phrase = numbers[ending]
                        if _agrees_in_case(ids, start, phrase, spellings, exact):
                            if start + length > free and length > 1 and not overlapping:
                                written, free = before, start + length
                            places[written], phrases[written] = start, phrase
                            written += 1
                if following == 0 or start + length == stop:
                    break
                node, following, length = following, 0, length + 1
                if start + length < stop:
                    following = _child(node, words[np.uint32(ids[start + length])], slots)
        counts[document] = written - earlier
    return written


@kernel
def read_backwards(
    ids: Ids,
    offsets: Offsets,
    openings: Ids,
    words: Ids,
    slots: Offsets,
    fallbacks: Offsets,
    reached: Ids,
) -> None:
    """Aho and Corasick's automaton, on a trie of reversed phrases and from each document's end.

    For each position, `reached` gets the deepest node whose words start there.
    """
    for document in range(len(offsets) - 1):
        node = 0
        for at in range(offsets[document + 1] - 1, offsets[document] - 1, -1):
            word = words[ids[at]]
            while node and not _child(node, word, slots):
                node = fallbacks[node]
            node = _child(node, word, slots) if node else openings[ids[at]]
            reached[at - offsets[0]] = node


@kernel
def find_reached(
    ids: Ids,
    offsets: Offsets,
    reached: Ids,
    links: tuple[Offsets, Offsets],
    trie: tuple[Offsets, Offsets, Offsets, Offsets, Offsets, Offsets],
    crowd: int,
    overlapping: bool,
    places: Offsets,
    phrases: Ids,
    counts: Offsets,
) -> int:
    """What `find` does, after `read_backwards`.

    `links` has each node's depth, and the first of its fallbacks at which a phrase ends.
    """
    (depths, shorter), (_, _, endings, numbers, spellings, exact) = links, trie
    written = 0
    for document in range(len(counts)):
        free, earlier = offsets[document], written
        for start in range(offsets[document], offsets[document + 1]):
            node, before = np.int64(reached[start - offsets[0]]), written
            while node and start >= free:
                if written + crowd > len(places):
                    return -1
                for ending in range(endings[node + 1] - 1, endings[node] - 1, -1):
                    if _agrees_in_case(ids, start, numbers[ending], spellings, exact):
                        places[written], phrases[written] = start, numbers[ending]
                        written += 1
                        free = free if overlapping else start + depths[node]
                node = shorter[node]
            for at in range((written - before) // 2):  # The shortest match is listed first.
                left, right = before + at, written - 1 - at
                phrases[left], phrases[right] = phrases[right], phrases[left]
        counts[document] = written - earlier
    return written
