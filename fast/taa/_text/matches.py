"""Each match of a name or phrase, with its document and its place in the text as written."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._keys import Key, KeySet
from taa._text import phrases
from taa._text.corpus import Corpus, as_corpus
from taa._text.name_lists import Names, name_list
from taa._text.spans import search_spans, token_spans
from taa._text.tokenizer import Splitter, require_flag, with_case
from taa._text.tokens import is_split, tokenizer_for, tokens_of


class Span(NamedTuple):
    """`text[start:stop]` is one match of `entity`, and `text` is the whole of `document`."""

    document: Key
    entity: Key
    text: str
    start: int
    stop: int


@dataclass(frozen=True)
class Matches:
    """Match i is of entity number `owners[i]`, in document number `documents[i]`.

    It has `lengths[i]` tokens, after `firsts[i]` others. Matches are in the order of the corpus.
    """

    corpus: Corpus
    entities: KeySet
    tokenizer: Splitter
    documents: NDArray[np.intp]
    owners: NDArray[np.int32]
    firsts: NDArray[np.int64]
    lengths: NDArray[np.int64]

    def spans(self, chosen: Iterable[int] | None = None) -> Iterator[Span]:
        """The characters of all the matches, or of those with the given numbers."""
        numbers = np.arange(len(self.owners)) if chosen is None else np.fromiter(chosen, np.intp)
        ids = self.corpus.ids._keys(self.documents[numbers])
        entities = self.entities._keys(self.owners[numbers])

        @lru_cache(maxsize=16)
        def read(document: int) -> tuple[str, NDArray[np.intp]]:
            text = self.corpus._text_at(document)
            given: Any = self.corpus._documents
            if is_split(given):
                return text, search_spans(text, given[document])
            return text, token_spans(text, self.tokenizer)

        for match, document, entity in zip(numbers.tolist(), ids, entities, strict=True):
            text, spans = read(int(self.documents[match]))
            first = self.firsts[match]
            start, stop = int(spans[first, 0]), int(spans[first + self.lengths[match] - 1, 1])
            yield Span(document, entity, text, start, stop)


def find_names(
    corpus: Any,
    names: Names,
    *,
    overlapping: bool = False,
    match_case: bool | Iterable[Any] = False,
    tokenizer: Splitter | None = None,
    hint: bool = False,
) -> Matches:
    """The matches that `count_names` counts. With `hint`, warn of names that are stop words."""
    require_flag("overlapping", overlapping)
    corpus = as_corpus(corpus)
    tokenizer = tokenizer_for(corpus._documents, tokenizer)
    listed = name_list(names, match_case, with_case(tokenizer), hint=hint)
    by_case = any(phrase.by_case for phrase in listed.phrases)
    tokens = tokens_of(corpus._documents, with_case(tokenizer) if by_case else tokenizer)
    places, found = phrases.find(tokens, listed.phrases, overlapping=overlapping)
    documents = np.searchsorted(tokens.offsets, places, side="right") - 1
    firsts = places - tokens.offsets[documents]
    lengths = np.array([len(phrase.words) for phrase in listed.phrases], np.int64)[found]
    owners = listed.owners[found]
    return Matches(corpus, listed.entities, tokenizer, documents, owners, firsts, lengths)
