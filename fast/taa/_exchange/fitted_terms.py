"""Counts new documents under fixed terms, at a cost that does not depend on how many those are."""

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from taa._arrays import Array
from taa._keys import Key
from taa._keys.explicit import listed
from taa._operators.alignment import moved
from taa._text import cleaning, ngrams, rule, stopping
from taa._text.phrases import Written
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer

# Up to this many characters, a loop in Python is faster than setting up the kernels.
# Tests change it to force each path.
LOOP_UP_TO_CHARACTERS = 20_000


class FittedTerms:
    """The terms of a fitted vectorizer, and its settings in the form that counting needs."""

    def __init__(
        self,
        terms: Sequence[Key],
        ngram_range: tuple[int, int],
        stop_words: str | Iterable[Written] | None,
        tokenizer: Splitter | None,
    ) -> None:
        self.keys = listed(terms)
        shortest, longest = ngrams.require_range(ngram_range)
        self._lengths = range(shortest, longest + 1)
        self._tokenizer = as_tokenizer(tokenizer)
        self._stops = stopping.stop_phrases(stop_words, self._tokenizer)
        self._one_row = self._empty(1)

    def of_matrix(self, counts: Array) -> csr_array:
        """A document-term matrix as a SciPy matrix whose columns are the fitted terms."""
        body = moved(
            counts._body.with_one_fill(), (counts.rows, counts.columns), (counts.rows, self.keys)
        )
        return Array(counts.rows, self.keys, body).to_scipy()

    def of_few_texts(self, texts: object) -> csr_array | None:
        """Count a short list of texts directly. For any other documents the result is None."""
        if not (
            isinstance(texts, list | tuple)
            and 0 < len(texts) <= LOOP_UP_TO_CHARACTERS
            and all(type(text) is str for text in texts)
            and sum(map(len, texts)) <= LOOP_UP_TO_CHARACTERS
            and not self._may_need_a_warning("\n".join(texts))
        ):
            return None
        values: list[int] = []
        indices, starts = [], [0]
        for text in texts:
            counts = Counter(map(self.keys._dictionary.get, self._terms_of(text)))
            counts.pop(None, None)
            columns = sorted(counts)  # type: ignore[type-var]
            indices += columns
            values += map(counts.__getitem__, columns)
            starts.append(len(indices))
        # SciPy's constructor checks its input, which would take as long as all the counting.
        rows = copy(self._one_row) if len(texts) == 1 else self._empty(len(texts))
        rows.data = np.array(values, np.int64)
        rows.indices, rows.indptr = np.array(indices, np.int32), np.array(starts, np.int32)
        return rows

    def _empty(self, height: int) -> csr_array:
        rows = csr_array((height, self.keys.size), dtype=np.int64)
        rows.has_canonical_format = True
        return rows

    def _terms_of(self, text: str) -> Iterable[Any]:
        """Each word and n-gram. An n-gram across a gap holds None, and so matches no term."""
        tokens = stopping.by_position_without(self._stops, self._tokenizer, text)
        return chain.from_iterable(
            tokens if length == 1 else zip(*[tokens[skip:] for skip in range(length)], strict=False)
            for length in self._lengths
        )

    def _may_need_a_warning(self, text: str) -> bool:
        """Such a text is left to `document_term_matrix`, which gives the warning."""
        return type(self._tokenizer) is Tokenizer and (
            cleaning.has_markup(text)
            or bool(cleaning.variants_in(text))
            or (not text.isascii() and rule.is_unspaced(text))
        )
