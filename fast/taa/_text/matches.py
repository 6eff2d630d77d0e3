"""Each match of a name or phrase, with its document and its place in the text as written."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._keys import Key, KeySet, positions
from taa._text import phrases, wildcard_search
from taa._text.corpus import Corpus, CorpusLike, as_corpus
from taa._text.name_lists import NameList, Names, name_list
from taa._text.spans import UNPLACED
from taa._text.tokenizer import Splitter, Tokenizer, require_flag, with_case, with_numbers
from taa._text.tokens import tokenizer_for, tokens_of
from taa._text.written import text_with_spans


class Span(NamedTuple):
    """`text[start:stop]` is one match of `entity`, and `text` is the whole of `document`."""

    document: Key
    entity: Key
    text: str
    start: int
    stop: int


@dataclass(frozen=True)
class Matches:
    """The matches of a name list, in the order of the corpus.

    Match i is of entity number `owners[i]`, in document number `documents[i]`. It starts at that
    document's token `firsts[i]`, counted from 0, and is `lengths[i]` tokens long.
    """

    corpus: Corpus
    names: NameList
    tokenizer: Splitter
    found: phrases.Found
    token_offsets: NDArray[np.int64]

    @property
    def entities(self) -> KeySet:
        return self.names.entities

    @cached_property
    def documents(self) -> NDArray[np.int64]:
        return positions.owners(self.found.offsets)

    @cached_property
    def owners(self) -> NDArray[np.int32]:
        return self.found.of_phrase(self.names.owners)

    @cached_property
    def firsts(self) -> NDArray[np.int64]:
        return self.found.places() - self.token_offsets[self.documents]

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        return self.found.of_phrase(phrases.lengths_of(self.names.phrases))

    def spans(self, chosen: Iterable[int] | None = None) -> Iterator[Span]:
        """Where in the text each match is: all of them, or those with the `chosen` numbers."""
        numbers = np.arange(len(self.owners)) if chosen is None else np.fromiter(chosen, np.intp)
        ids = self.corpus.ids._keys(self.documents[numbers])
        entities = self.entities._keys(self.owners[numbers])

        @lru_cache(maxsize=16)
        def read(document: int) -> tuple[str, NDArray[np.intp]]:
            return text_with_spans(self.corpus, document, self.tokenizer)

        for match, document, entity in zip(numbers.tolist(), ids, entities, strict=True):
            text, spans = read(int(self.documents[match]))
            first = self.firsts[match]
            start, stop = int(spans[first, 0]), int(spans[first + self.lengths[match] - 1, 1])
            if UNPLACED in (start, stop):
                raise InvalidArgument(
                    f"This tokenizer's tokens cannot be placed in the text: {brief(entity)} "
                    f"matches in document {brief(document)}, but is not written there.\n"
                    "Pass the documents as lists of tokens, to see each match among its tokens."
                )
            yield Span(document, entity, text, start, stop)


def find_names(
    corpus: CorpusLike,
    names: Names,
    *,
    overlapping: bool = False,
    match_case: bool | Iterable[Key] = False,
    tokenizer: Splitter | None = None,
    wildcards: bool = False,
    hint: bool = False,
) -> Matches:
    """The matches that `count_names` counts. With `hint`, warn of names that are stop words."""
    require_flag("overlapping", overlapping)
    require_flag("wildcards", wildcards)
    corpus = as_corpus(corpus)
    # Without its number, a name such as "Apollo 11" would match every "Apollo".
    tokenizer = with_numbers(tokenizer_for(corpus._documents, tokenizer))
    listed = name_list(names, match_case, with_case(tokenizer), hint=hint, wildcards=wildcards)
    has_wildcards = any(phrase.has_wildcards for phrase in listed.phrases)
    if any(phrase.by_case for phrase in listed.phrases):
        tokens = tokens_of(corpus._documents, with_case(tokenizer))
    else:
        words = {word for phrase in listed.phrases for word in phrase.words}
        only = words if tokenizer == Tokenizer() and not has_wildcards else None
        tokens = tokens_of(corpus._documents, tokenizer, only=only)
    if has_wildcards:
        found = wildcard_search.find(tokens, listed.phrases, listed.owners, overlapping=overlapping)
    else:
        found = phrases.find(tokens, listed.phrases, overlapping=overlapping)
    return Matches(corpus, listed, tokenizer, found, tokens.offsets)
