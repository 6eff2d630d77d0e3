"""A positional inverted index: the term-index matrix of a corpus, stored by term.

A place is one integer, with the document's number in its high bits and the position in its low
bits. So a sorted list of places is grouped by document, and LShift is a subtraction.
"""

from bisect import bisect_left, bisect_right
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._kernels import queries as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text.tokens import Tokens

IntegerVector: TypeAlias = NDArray[np.int64]

_POSITION_BITS = 33
# A phrase that opens with a negation may start before the first token. Positions begin this far
# up, which is more than any query can shift them, so that a place never leaves its document.
_FIRST_POSITION = 1 << 30


class Postings:
    """The places of each term, in order. They take eight bytes for each token."""

    def __init__(self, tokens: Tokens) -> None:
        self.document_count = len(tokens.offsets) - 1
        counts = np.zeros(tokens.term_count, np.int64)
        kernels.postings.count_terms(tokens.ids, counts)
        self._terms, self._starts = tokens.terms, starts_of(counts)
        self._places = np.empty(self._starts[-1], np.int64)
        origins = (np.arange(self.document_count) << _POSITION_BITS) + _FIRST_POSITION
        free = self._starts.copy()
        kernels.postings.distribute(tokens.ids, tokens.offsets, origins, free, self._places)

    def places(self, word: str, *, is_prefix: bool) -> IntegerVector:
        """The places of a word, or of all terms with this prefix. Those are adjacent in order."""

        def compared(term: int) -> str:
            return _term_at(self._terms, term)[: len(word) if is_prefix else None]

        terms = range(len(self._starts) - 1)
        first = bisect_left(terms, word, key=compared)
        stop = bisect_right(terms, word, first, key=compared)
        found = self._places[self._starts[first] : self._starts[stop]]
        return np.sort(found) if stop - first > 1 else found


def document_of(places: IntegerVector) -> IntegerVector:
    return places >> _POSITION_BITS


def _term_at(terms: Utf8 | list[str], number: int) -> str:
    if isinstance(terms, list):
        return terms[number]
    encoded = terms.data[terms.offsets[number] : terms.offsets[number + 1]]
    return encoded.tobytes().decode("utf-8", "surrogatepass")
