"""Finds phrases in documents by walking a trie of words from each position.

Node 0 is the root. Edge e leads to node e + 1 by the word `labels[e]`, and a node's edges, from
`edges[node]` to `edges[node + 1]`, are sorted by word. Likewise `endings` gives the phrases that
end at a node. A phrase that is matched by case has its exact terms in `exact`, from
`spellings[phrase]` to `spellings[phrase + 1]`; for any other that range is empty.
"""

import numpy as np

from taa._kernels.compiler import kernel
from taa._kernels.text.machine import Ids, Offsets


@kernel
def find(
    ids: Ids,
    offsets: Offsets,
    first_place: int,
    terms: tuple[Ids, Ids],
    trie: tuple[Offsets, Offsets, Offsets, Offsets, Offsets],
    overlapping: bool,
    found: Offsets,
) -> tuple[int, int]:
    """Write (position, phrase) pairs to `found`, from `first_place` on, until it may overflow.

    Return how many numbers were written, and the position from which to go on. `terms` gives
    for each term the node that it opens (or 0), and its word (or -1).
    """
    openings, words = terms
    edges, labels, endings, spellings, exact = trie
    written = 0
    for document in range(len(offsets) - 1):
        start, stop = max(offsets[document], first_place), offsets[document + 1]
        while start < stop:
            node = np.int64(openings[np.uint32(ids[np.uint64(start)])])
            if node == 0:
                start += 1
                continue
            if written + 2 * len(spellings) > len(found):
                return written, start
            before, longest, length = written, 1, 1
            while True:
                for phrase in range(endings[node], endings[node + 1]):
                    spelling, agrees = spellings[phrase], True
                    for at in range(spellings[phrase + 1] - spelling):
                        agrees &= ids[start + at] == exact[spelling + at]
                    if agrees:
                        if length > longest and not overlapping:
                            written, longest = before, length
                        found[written], found[written + 1] = start, phrase
                        written += 2
                low, high = edges[node], edges[node + 1]
                if low == high or start + length == stop:
                    break
                word = words[ids[start + length]]
                if word < 0:
                    break
                while high - low > 1:
                    middle = (low + high) >> 1
                    low, high = (middle, high) if labels[middle] <= word else (low, middle)
                if labels[low] != word:
                    break
                node, length = low + 1, length + 1
            start += longest
    return written, offsets[len(offsets) - 1]
