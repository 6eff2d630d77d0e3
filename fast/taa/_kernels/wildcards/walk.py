"""Finds phrases by walking a trie of words, where one term can match several words.

From each position the walk follows every branch that matches, a level at a time. It meets no node
twice, so its work is bounded by the phrases as written, however many terms a wildcard matches.

Node 0 is the root, and its child by a word is `openings[word]`, or 0. The edges of any other node
run from `edge_starts[node]` to `edge_starts[node + 1]` in `labels`, which are ascending words, and
in `children`. The phrases that end at a node are `numbers[endings[node]:endings[node + 1]]`.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel, step

Ids: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]


@step
def _child(low: int, high: int, word: int, labels: Offsets, children: Offsets) -> int:
    """Where the word's edge leads, or 0, by binary search in a run of edges that is not empty."""
    while high - low > 1:
        middle = (low + high) >> 1
        if labels[middle] <= word:
            low = middle
        else:
            high = middle
    return int(children[low] * (labels[low] == word))


@kernel
def find(
    ids: Ids,
    offsets: Offsets,
    matched: tuple[Offsets, Offsets],
    trie: tuple[Offsets, Offsets, Offsets, Offsets, Offsets, Offsets],
    owners: Ids,
    overlapping: bool,
    queue: Offsets,
    claims: Offsets,
    places: Offsets,
    phrases: Ids,
    counts: Offsets,
) -> int:
    """List each match's position and phrase, and count each document's.

    Return how many there are, or -1 if the lists are too short. Term t matches the words
    `words[word_starts[t + 1]:word_starts[t + 2]]`, so a gap, which is -1, has an empty run. Of one
    owner's phrases that match the same tokens, only the lowest number is listed. `queue` has room
    for every node, and `claims` remembers where each owner was last listed.
    """
    word_starts, words = matched
    openings, edge_starts, labels, children, endings, numbers = trie
    written = 0
    for document in range(len(counts)):
        free, stop, earlier = offsets[document], offsets[document + 1], written
        for start in range(offsets[document], stop):
            if start < free:
                continue
            low, high, end, before = 0, 0, start + 1, written
            for match in range(word_starts[ids[start] + 1], word_starts[ids[start] + 2]):
                queue[high] = openings[words[match]]
                high += queue[high] != 0
            # `queue[low:high]` has the nodes whose paths match the tokens from `start` to `end`.
            while low < high:
                if written + len(numbers) > len(places):
                    return -1
                first, tail = written, high
                for at in range(low, high):
                    node = queue[at]
                    for ending in range(endings[node], endings[node + 1]):
                        if not overlapping and free < end:  # A longer match replaces the others.
                            first, written, free = before, before, end
                        phrase = numbers[ending]
                        claim = claims[owners[phrase]]
                        if first <= claim < written and owners[phrases[claim]] == owners[phrase]:
                            phrases[claim] = min(phrases[claim], phrase)
                        else:
                            places[written], phrases[written] = start, phrase
                            claims[owners[phrase]] = written
                            written += 1
                    edge, last = edge_starts[node], edge_starts[node + 1]
                    if edge < last and end < stop:
                        for match in range(word_starts[ids[end] + 1], word_starts[ids[end] + 2]):
                            queue[tail] = _child(edge, last, words[match], labels, children)
                            tail += queue[tail] != 0
                low, high, end = high, tail, end + 1
        counts[document] = written - earlier
    return written
