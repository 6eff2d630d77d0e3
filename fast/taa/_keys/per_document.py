"""The rows of term-index matrices: pairs (document, term), document by document."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from taa._base.errors import WrongShape, brief
from taa._keys.base import KeySet
from taa._keys.blocks import over_elements
from taa._keys.columns import (
    Column,
    Tuples,
    column_of,
    concatenate,
    depth_of,
    kinds_in,
    tuples_of_length,
)
from taa._keys.composite import locate
from taa._keys.explicit import first_appearances
from taa._keys.key import require_depth
from taa._keys.positions import (
    Indices,
    Positions,
    every,
    find,
    fit,
    follow,
    inverse,
    is_sorted,
    nowhere,
    owners,
    pack,
    sort_with_order,
    starts_of,
)
from taa._keys.ranking import Ranking


class PerDocument(KeySet):
    """Pairs (document, term), in which each document's pairs have consecutive positions.

    Those of document number d begin at `_starts[d]`. A pair's offset is its index among them.
    """

    def __init__(self, documents: KeySet, sizes: Positions) -> None:
        self._documents = documents
        starts = starts_of(sizes)
        super().__init__(int(starts[-1]))
        self._starts = fit(starts, self.size)
        self._sizes = fit(sizes, self.size)

    @abstractmethod
    def _terms(self, documents: Indices, offsets: Positions) -> Column:
        """The term at each of these offsets in these documents."""

    @abstractmethod
    def _offsets(self, documents: Indices, terms: Column) -> Positions:
        """Each term's offset in its document, or -1."""

    @abstractmethod
    def _reordered(self, documents: Indices, numbers: Positions, *, to_ranks: bool) -> Positions:
        """Convert offsets to canonical ranks among their documents' terms, or else the reverse."""

    @cached_property
    def _canonical_documents(self) -> tuple[Indices, Indices, Positions]:
        """Each document's rank, the documents by rank, and where they start in that order."""
        ranks = self._documents._ranks(every(self._documents.size)).astype(np.intp)
        order = inverse(ranks)
        return ranks, order, fit(starts_of(self._sizes[order]), self.size)

    def _ranks(self, positions: Positions) -> Positions:
        ranks, _, starts = self._canonical_documents
        documents, offsets = self._split(positions)
        return starts[ranks[documents]] + self._reordered(documents, offsets, to_ranks=True)

    def _at_ranks(self, ranks: Positions) -> Positions:
        _, order, starts = self._canonical_documents
        at = np.searchsorted(starts, ranks, side="right") - 1
        offsets = self._reordered(order[at], ranks - starts[at], to_ranks=False)
        return fit(self._starts[order[at]] + offsets, self.size)

    def _split(self, positions: Positions) -> tuple[Indices, Positions]:
        """The number of the document and the offset in it, for each of these positions."""
        if len(positions) and is_sorted(positions):
            first, last = np.searchsorted(self._starts, positions[[0, -1]], side="right")
            documents = owners(np.searchsorted(positions, self._starts[first - 1 : last + 1]))
            documents += first - 1
        else:
            documents = np.searchsorted(self._starts, positions, side="right") - 1
        return documents, positions - self._starts[documents]

    def _column(self, positions: Positions) -> Column:
        return concatenate(over_elements(lambda i, j: self._pairs(positions[i:j]), len(positions)))

    def _pairs(self, positions: Positions) -> Column:
        documents, offsets = self._split(positions)
        names = self._documents._column(fit(documents, self._documents.size))
        return Tuples(len(positions), (names, self._terms(documents, offsets)))

    def _find(self, column: Column) -> Positions:
        found = nowhere(column.size, self.size)
        if pairs := tuples_of_length(column, 2):
            where, (names, terms) = pairs
            documents = self._documents._find(names).astype(np.intp, copy=False)
            known = np.flatnonzero(documents >= 0)
            offsets = fit(self._offsets(documents[known], terms.take(known)), self.size)
            known, offsets = known[offsets >= 0], offsets[offsets >= 0]
            found[where[known]] = self._starts[documents[known]] + offsets
        return found


class DocumentTerms(PerDocument):
    """Pairs whose terms are listed: one column holds every document's terms, end to end."""

    def __init__(self, documents: KeySet, sizes: Indices, terms: Column) -> None:
        super().__init__(documents, sizes)
        self._all_terms = terms
        self._in_memory = True
        self._term_depth = depth_of(terms)
        self._depth = 1 + max(documents._depth, self._term_depth)
        require_depth(self._depth)

    def _terms(self, documents: Indices, offsets: Positions) -> Column:
        return self._all_terms.take((self._starts[documents] + offsets).astype(np.intp, copy=False))

    @cached_property
    def _index(self) -> tuple[Ranking, Positions, Indices]:
        ranking, count = Ranking(self._all_terms), self._documents.size
        pairs = pack(owners(self._starts.astype(np.int64)), ranking.codes, count, ranking.bound)
        return ranking, *sort_with_order(pairs, count * ranking.bound)

    def _offsets(self, documents: Indices, terms: Column) -> Positions:
        ranking, pairs, order = self._index
        codes, count = ranking.find(terms), self._documents.size
        wanted = pack(documents, np.maximum(codes, 0), count, ranking.bound)
        wanted[codes < 0] = -1
        positions = follow(order, find(pairs, wanted, count * ranking.bound), self.size)
        return np.where(positions < 0, -1, positions - self._starts[documents])

    def _reordered(self, documents: Indices, numbers: Positions, *, to_ranks: bool) -> Positions:
        order, starts = self._index[2], self._starts[documents]
        moved = follow(inverse(order) if to_ranks else order, starts + numbers, self.size)
        return fit(moved - starts, self.size)


class DocumentPairs(PerDocument):
    """The rows of a Union: (d, (s, t)) for each (d, s) on the left and (d, t) on the right.

    It has the documents of the left operand. For each of them, `_partners` holds that document's
    number in the right operand, or -1 if it is absent there.
    """

    def __init__(self, left: "Grouped", right: "Grouped") -> None:
        self._left, self._right = left, right
        self._term_depth: int = 1 + max(left._term_depth, right._term_depth)
        self._depth = 1 + max(left._documents._depth, self._term_depth)
        require_depth(self._depth)
        self._partners = document_numbers(right, left)
        widths = np.maximum(follow(right._sizes, self._partners, right.size), 0)
        bound = max(left.size, 1) * max(int(widths.max(initial=0)), 1)
        self._widths = fit(widths, bound)
        super().__init__(left._documents, fit(left._sizes, bound) * self._widths)

    def _terms(self, documents: Indices, offsets: Positions) -> Column:
        lefts, rights = self._halve(documents, offsets)
        left = self._left._terms(documents, lefts)
        return Tuples(len(offsets), (left, self._right._terms(self._partners[documents], rights)))

    def _reordered(self, documents: Indices, numbers: Positions, *, to_ranks: bool) -> Positions:
        lefts, rights = self._halve(documents, numbers)
        return self._join(
            documents,
            self._left._reordered(documents, lefts, to_ranks=to_ranks),
            self._right._reordered(self._partners[documents], rights, to_ranks=to_ranks),
        )

    def _halve(self, documents: Indices, offsets: Positions) -> tuple[Positions, Positions]:
        """For each term (s, t), the offsets of s on the left and of t on the right."""
        widths = self._widths[documents]
        lefts = offsets // widths
        return fit(lefts, self._left.size), fit(offsets - lefts * widths, self._right.size)

    def _offsets(self, documents: Indices, terms: Column) -> Positions:
        found = nowhere(terms.size, self.size)
        if pairs := tuples_of_length(terms, 2):
            where, (firsts, seconds) = pairs
            shared = np.flatnonzero(self._partners[documents[where]] >= 0)
            where, documents = where[shared], documents[where[shared]]
            left = self._left._offsets(documents, firsts.take(shared))
            right = self._right._offsets(self._partners[documents], seconds.take(shared))
            both = (left >= 0) & (right >= 0)
            found[where[both]] = self._join(documents[both], left[both], right[both])
        return found

    def _join(self, documents: Indices, left: Positions, right: Positions) -> Positions:
        """The inverse of `_halve`."""
        widths = fit(self._widths[documents], self.size)
        return fit(fit(left, self.size) * widths + fit(right, self.size), self.size)

    def _of_pairs(
        self, documents: slice, counts: Indices, lefts: Positions, rights: Positions
    ) -> Positions:
        """The positions of the keys (d, (s, t)), from those of (d, s) and of (d, t).

        The keys come in the order of the `documents`, and `counts` says how many each one has.
        """

        def for_each_pair(by_document: Positions) -> Positions:
            return np.repeat(by_document, counts)

        lefts = lefts - for_each_pair(self._left._starts[documents])
        rights = rights - for_each_pair(self._right._starts[self._partners[documents]])
        positions = fit(lefts, self.size) * fit(for_each_pair(self._widths[documents]), self.size)
        positions += fit(rights, self.size)
        positions += for_each_pair(self._starts[documents])
        return positions

    def _same_parts(self, other: "DocumentPairs") -> bool:
        return self._left._same(other._left) and self._right._same(other._right)


Grouped = DocumentTerms | DocumentPairs


def document_numbers(target: PerDocument, source: PerDocument) -> Indices:
    """For each document of the source, its number in the target, or -1."""
    found = locate(target._documents, source._documents, every(source._documents.size))
    return found.astype(np.int64, copy=False)


def halves(keys: KeySet, positions: Positions, need: str) -> tuple[Column, Column]:
    """The first and second parts of keys that must be pairs.

    `need` begins the error if one is not.
    """
    parts: tuple[Column, ...] = (column_of([]), column_of([]))
    for uniform in kinds_in(keys._column(positions)):
        if not isinstance(uniform, Tuples) or uniform.kind != 2:
            stray = uniform.take(np.arange(1)).to_list()[0]
            raise WrongShape(f"{need}, but one is {brief(stray)}.")
        parts = uniform.parts
    return parts[0], parts[1]


def by_document(keys: KeySet, need: str) -> tuple[Grouped, Indices | None]:
    """The same pairs grouped by document, and each one's new position, or None if none moved."""
    if isinstance(keys, DocumentTerms | DocumentPairs):
        return keys, None
    names, terms = halves(keys, keys._every("Grouping these rows by document"), need)
    documents, numbers = first_appearances(names)
    sizes = np.bincount(numbers, minlength=documents.size)
    if is_sorted(numbers):
        return DocumentTerms(documents, sizes, terms), None
    order = sort_with_order(numbers, documents.size)[1]
    return DocumentTerms(documents, sizes, terms.take(order)), inverse(order)
