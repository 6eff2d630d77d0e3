"""The tokens of a whole corpus, as integers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.sharing import for_each
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import rule, strings

# Tests lower this, to force many blocks.
BLOCK_SIZE = 1 << 16


class Unrefined(NamedTuple):
    """The tokens before stemming and the dropping of numbers, for matching stop words against.

    They have the same positions as the final tokens. Their terms need not be distinct or sorted.
    """

    words: "Tokens"
    table: NDArray[np.int32]  # The term that each word becomes. A last -1 maps gaps to gaps.


@dataclass(frozen=True)
class Tokens:
    """`terms` are distinct and in code-point order, and `ids` has the term at every position.

    An id of -1 is a gap, where a token was removed. Document d is `ids[offsets[d]:offsets[d + 1]]`.
    """

    terms: Utf8 | list[str]
    ids: NDArray[np.int32]
    offsets: NDArray[np.int64]
    is_lower_case: bool = False
    section_gaps: NDArray[np.int64] | None = None  # the indices in `ids` of gaps between sections
    unrefined: Unrefined | None = None

    @property
    def term_count(self) -> int:
        return len(self.terms) if isinstance(self.terms, list) else len(self.terms.offsets) - 1

    def look_up(self, numbers: Mapping[str, int], *, ignore_case: bool) -> NDArray[np.int32]:
        """For each term, its value in `numbers`, or -1. To ignore case, give lower-case keys."""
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

    def occurring(self) -> NDArray[np.bool_]:
        """For each term, whether any token has it."""
        occurs = np.zeros(self.term_count + 1, np.bool_)
        occurs[self.ids] = True
        return occurs[:-1]

    def renumbered(self, terms: Utf8 | list[str], table: NDArray[np.int32]) -> "Tokens":
        """Replace each term t with `table[t]`. A gap, being -1, takes the table's last entry."""
        ids = np.empty_like(self.ids)

        def write(start: int) -> None:
            block = slice(start, start + BLOCK_SIZE)
            table.take(self.ids[block], out=ids[block], mode="wrap")

        for_each(write, range(0, len(ids), BLOCK_SIZE), len(ids))
        return replace(self, terms=terms, ids=ids, unrefined=None)

    def in_lower_case(self) -> "Tokens":
        """The same positions, with one term for those that differ only in case."""
        words = self.terms if isinstance(self.terms, list) else strings.of(self.terms).decoded()
        terms, table = ranked_words(list(map(rule.lower, words)))
        return replace(self.renumbered(terms, np.append(table, np.int32(-1))), is_lower_case=True)

    def only(self, kept: NDArray[np.bool_]) -> "Tokens":
        """The same tokens with a gap in place of every term that is not kept."""
        return self.renumbered(*self.narrowed(kept))

    def narrowed(self, kept: NDArray[np.bool_]) -> tuple[Utf8 | list[str], NDArray[np.int32]]:
        """The terms that are kept, and the table that `renumbered` takes with them."""
        chosen = np.flatnonzero(kept)
        renumbered = np.full(len(kept) + 1, -1, np.int32)
        renumbered[chosen] = np.arange(len(chosen))
        terms: Utf8 | list[str]
        if isinstance(self.terms, list):
            terms = [self.terms[term] for term in chosen.tolist()]
        else:
            terms = strings.of(self.terms).take(chosen).joined()
        return terms, renumbered


def numbered(documents: Iterable[Sequence[str | None]]) -> Tokens:
    """Number the tokens of documents that are lists of strings, in which None is a gap."""
    seen: defaultdict[str | None, int] = defaultdict(count().__next__, {None: -1})
    lengths: list[int] = []

    def measured() -> Iterator[Sequence[str | None]]:
        for tokens in documents:
            lengths.append(len(tokens))
            yield tokens

    ids = np.fromiter(map(seen.__getitem__, chain.from_iterable(measured())), np.int32)
    terms, ranks = ranked_words([str.__str__(word) for word in seen if word is not None])
    ids = np.append(ranks, np.int32(-1))[ids]
    return Tokens(terms, ids, starts_of(np.array(lengths, np.int64)))


def ranked_words(words: list[str]) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct words in code-point order, and each given word's place among them."""
    places = dict(zip(sorted(set(words)), count()))
    return list(places), np.fromiter(map(places.__getitem__, words), np.int32, len(words))
