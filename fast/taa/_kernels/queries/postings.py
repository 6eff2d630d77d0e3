"""Builds the lists of places at which each term stands, and merges such lists."""

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel

IntegerVector = NDArray[np.int64]


@kernel
def count_terms(terms: NDArray[np.int32], counts: IntegerVector) -> None:
    """Add up the tokens of each term. A gap has the term -1, and is not counted."""
    for term in terms:
        if term >= 0:
            counts[term] += 1


@kernel
def distribute(
    terms: NDArray[np.int32],
    offsets: IntegerVector,
    origins: IntegerVector,
    free: IntegerVector,
    places: IntegerVector,
) -> None:
    """A counting sort of the tokens by term, which leaves each term's places in order.

    A document's first token is at its origin. `free` holds the next unused slot of each term.
    """
    for document in range(len(origins)):
        for token in range(offsets[document], offsets[document + 1]):
            term = terms[token]
            if term >= 0:
                places[free[term]] = origins[document] + token - offsets[document]
                free[term] += 1


@kernel
def merge_sorted(
    left: IntegerVector,
    right: IntegerVector,
    only_left: bool,
    both: bool,
    only_right: bool,
    out: IntegerVector,
) -> int:
    """Write the wanted values of two increasing lists to `out`, and return their number.

    Every value is written and only a wanted one is counted, so that the processor has no branch
    to guess. `out` therefore needs one slot to spare.
    """
    i = j = written = 0
    while i < len(left) and j < len(right):
        a, b = left[i], right[j]
        out[written] = min(a, b)
        written += ((a < b) & only_left) | ((a == b) & both) | ((a > b) & only_right)
        i += a <= b
        j += a >= b
    for rest in range(i, len(left) if only_left else i):
        out[written] = left[rest]
        written += 1
    for rest in range(j, len(right) if only_right else j):
        out[written] = right[rest]
        written += 1
    return written
