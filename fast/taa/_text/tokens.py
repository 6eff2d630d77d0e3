"""The tokens of a whole corpus, as integers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, count, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import cleaning, rule, sections, strings
from taa._text.scanning import scan
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer, split


@dataclass(frozen=True)
class Tokens:
    """`terms` are distinct and in code-point order. `ids` has the term of every token, or -1
    where one was removed. Document d is `ids[offsets[d]:offsets[d + 1]]`."""

    terms: Utf8 | list[str]
    ids: NDArray[np.int32]
    offsets: NDArray[np.int64]
    is_lower_case: bool = False
    section_gaps: NDArray[np.int64] | None = None  # the places in `ids` that part two sections

    @property
    def term_count(self) -> int:
        return len(self.terms) if isinstance(self.terms, list) else len(self.terms.offsets) - 1

    def look_up(self, numbers: Mapping[str, int], *, ignore_case: bool) -> NDArray[np.int32]:
        """For each term, its number, or -1. To ignore case, the keys must be in lower case."""
        fold = ignore_case and not self.is_lower_case
        found = np.full(self.term_count, -1, np.int32)
        chosen: slice | NDArray[np.int64] = slice(None)
        if isinstance(self.terms, list):
            words = self.terms
        else:
            terms = strings.of(self.terms)
            if not fold:
                chosen = strings.candidates(terms, numbers)
            words = terms.take(chosen).decoded()
        keys = map(rule.lower, words) if fold else words
        found[chosen] = np.fromiter(map(numbers.get, keys, repeat(-1)), np.int32, len(words))
        return found

    def only(self, kept: NDArray[np.bool_]) -> "Tokens":
        """The same tokens with a gap in place of every term that is not kept."""
        chosen = np.flatnonzero(kept)
        renumbered = np.full(len(kept) + 1, -1, np.int32)
        renumbered[chosen] = np.arange(len(chosen))
        terms: Utf8 | list[str]
        if isinstance(self.terms, list):
            terms = [self.terms[term] for term in chosen.tolist()]
        else:
            terms = strings.of(self.terms).take(chosen).joined()
        return replace(self, terms=terms, ids=renumbered[self.ids])


def is_split(documents: Any) -> bool:
    """Whether a corpus's documents arrived as lists of tokens, as an empty selection's may have."""
    return isinstance(documents, list) and not (documents and isinstance(documents[0], str))


def tokenizer_for(documents: Any, tokenizer: Splitter | None) -> Splitter:
    return as_tokenizer(tokenizer, already_split=is_split(documents))


def tokens_of(
    documents: Any, tokenizer: Splitter, *, only: Collection[str] | None = None
) -> Tokens:
    """The tokens of a corpus's documents: a list or a Series of texts, or lists of tokens.

    A caller that cares `only` for some terms lets the others be merged, which saves sorting them.
    """
    if is_split(documents):
        return _number(documents)
    if sections.has_sections(documents):
        apart = tokens_of(sections.in_a_row(documents), tokenizer, only=only)
        ids, offsets, gaps = sections.with_gaps(
            apart.ids, apart.offsets, len(documents.dtype.fields)
        )
        return replace(apart, ids=ids, offsets=offsets, section_gaps=gaps)
    if type(tokenizer) is not Tokenizer:
        return _number(split(tokenizer, text) for text in documents)
    sample = "" if tokenizer.clean else cleaning.sample_of(documents)
    cleaning.note_markup(sample)
    if tokenizer.pattern is not None:
        cleaning.note_variants(cleaning.variants_in(sample))
        return _number(map(tokenizer, documents))
    texts = list(map(cleaning.cleaned, documents)) if tokenizer.clean else documents
    return Tokens(*scan(texts, keep_case=tokenizer.keep_case, only=only), not tokenizer.keep_case)


def _number(documents: Iterable[list[str]]) -> Tokens:
    seen: defaultdict[str, int] = defaultdict(count().__next__)
    lengths: list[int] = []

    def measured() -> Iterator[list[str]]:
        for tokens in documents:
            lengths.append(len(tokens))
            yield tokens

    ids = np.fromiter(map(seen.__getitem__, chain.from_iterable(measured())), np.int32)
    terms = sorted(seen)
    ranks = np.empty(len(terms), np.int32)
    ranks[list(map(seen.__getitem__, terms))] = np.arange(len(terms))
    return Tokens(list(map(str.__str__, terms)), ranks[ids], starts_of(np.array(lengths, np.int64)))
