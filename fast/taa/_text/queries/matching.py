"""Finds the documents that match a query. `taa_reference.analyses.matching` is the definition."""

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import repeat
from operator import and_, or_
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from taa._base.notes import note
from taa._keys.positions import run_starts
from taa._text.queries.postings import IntegerVector, Postings, document_of
from taa._text.queries.sets import IntegerSet
from taa._text.queries.syntax import AllOf, AnyOf, FollowedBy, Not, QueryWord, Tsquery, parsed
from taa._text.queries.words import tokenized
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer
from taa._text.tokens import is_split, tokens_of

Part = TypeVar("Part")

# A corpus never changes, so its last index is kept for as long as it lives. The index is not an
# attribute of the corpus, which would then be copied and pickled with it.
_KEPT: WeakKeyDictionary[object, tuple[Splitter, Postings]] = WeakKeyDictionary()

# Like a name, a query on lists of tokens is split at white space and matches in any case.
_AT_WHITE_SPACE = Tokenizer(pattern=r"\S+")


def matching_documents(
    corpus: object, documents: Any, query: str, tokenizer: Splitter | None
) -> IntegerVector:
    """The positions of those of a corpus's documents that match, in order."""
    if tokenizer is None and is_split(documents):
        tokenizer = _AT_WHITE_SPACE
    tokenizer = as_tokenizer(tokenizer)
    tree = parsed(query)
    if (tree := tree and tokenized(tree, tokenizer)) is None:
        note("The query has no word to look for, so it matches no document.")
        return np.empty(0, np.int64)
    found = _Evaluation(_postings(corpus, documents, tokenizer)).documents(tree)
    return np.flatnonzero(found.mask(len(documents))) if found.is_complement else found.listed


def _postings(corpus: object, documents: Any, tokenizer: Splitter) -> Postings:
    if type(tokenizer) is not Tokenizer and not is_split(documents):
        # A user's function may change between two queries, as a segmenter does that learns a word.
        return Postings(tokens_of(documents, tokenizer))
    kept = _KEPT.get(corpus)
    if kept is None or kept[0] != tokenizer:
        tokens = tokens_of(documents, tokenizer)
        # Lists of tokens keep their case, so they must lose it here if the query's words do.
        if is_split(documents) and type(tokenizer) is Tokenizer and not tokenizer.keep_case:
            tokens = tokens.in_lower_case()
        kept = _KEPT[corpus] = tokenizer, Postings(tokens)
    return kept[1]


class _Extents(NamedTuple):
    """The places at which a part of a phrase starts, and the distance from there to its end.

    PostgreSQL gives all of a part's matches in one document the same width, which depends on which
    of its alternatives occur there. So `width` is one number, or one for each document.
    """

    starts: IntegerSet
    width: int | IntegerVector


class _Link(NamedTuple):
    """A part of a phrase, and its distance from the part before. Operands of `&` have None."""

    distance: int | None
    part: _Extents


class _Evaluation:
    """Outside phrases the operators work on sets of documents, and inside on sets of places."""

    def __init__(self, postings: Postings) -> None:
        self.postings = postings
        self.looked_up: dict[QueryWord, IntegerSet] = {}

    def documents(self, tree: Tsquery) -> IntegerSet:
        match tree:
            case Not(operand):
                return ~self.documents(operand)
            case AllOf(operands):
                return _in_pairs(and_, map(self.documents, operands))
            case AnyOf(operands):
                return _in_pairs(or_, map(self.documents, operands))
        return _documents_with(self.extents(tree, is_negated=False).starts)

    def extents(self, tree: Tsquery, *, is_negated: bool) -> _Extents:
        """A part's width in a document that lacks it matters only if the part `is_negated`."""
        if isinstance(tree, QueryWord):
            if tree not in self.looked_up:
                places = self.postings.places(tree.text, is_prefix=tree.is_prefix)
                self.looked_up[tree] = IntegerSet(places)
            return _Extents(self.looked_up[tree], 0)
        if isinstance(tree, Not):
            starts, width = self.extents(tree.operand, is_negated=True)
            return _Extents(~starts, width)
        parts = (self.extents(operand, is_negated=is_negated) for operand in tree.operands)
        if isinstance(tree, AnyOf):
            return _in_pairs(lambda a, b: self.either(a, b, is_negated), parts)

        def joined(a: _Link, b: _Link) -> _Link:
            return _Link(a.distance, self.both(a.part, b.part, b.distance, is_negated))

        distances = [0, *tree.distances] if isinstance(tree, FollowedBy) else repeat(None)
        links = map(_Link, distances, parts)
        # The width of a part that fails depends on the grouping, which is from the left.
        return (reduce(joined, links) if is_negated else _in_pairs(joined, links)).part

    def both(self, a: _Extents, b: _Extents, distance: int | None, is_negated: bool) -> _Extents:
        """Join two parts. `b` starts `distance` after `a` ends, or with None where `a` starts."""
        if distance is None:
            starts, width = a.starts & b.starts, np.maximum(a.width, b.width)
        else:
            starts = a.starts & _shifted_left(b.starts, a.width + distance)
            width = a.width + distance + b.width
        return _Extents(starts, self.where_found(width, a, b) if is_negated else width)

    def either(self, a: _Extents, b: _Extents, is_negated: bool) -> _Extents:
        if not is_negated and np.array_equal(a.width, b.width):
            return _Extents(a.starts | b.starts, a.width)
        width = np.maximum(self.where_found(a.width, a), self.where_found(b.width, b))
        return _Extents(a.starts | b.starts, width)

    def where_found(self, width: int | IntegerVector, *parts: _Extents) -> int | IntegerVector:
        """The width in the documents that have all these parts, and 0 in the others."""
        if not np.any(width):
            return 0
        found = reduce(and_, (_documents_with(part.starts) for part in parts))
        return np.where(found.mask(self.postings.document_count), width, 0)


def _shifted_left(places: IntegerSet, steps: int | IntegerVector) -> IntegerSet:
    own_steps = steps[document_of(places.listed)] if isinstance(steps, np.ndarray) else steps
    return IntegerSet(places.listed - own_steps, places.is_complement)


def _documents_with(places: IntegerSet) -> IntegerSet:
    """The documents that have one of these places.

    Positions extend past both ends of a text, so a complement has places in every document.
    """
    if places.is_complement:
        return IntegerSet(places.listed[:0], is_complement=True)
    documents = document_of(places.listed)
    return IntegerSet(documents[run_starts(documents)])


def _in_pairs(combine: Callable[[Part, Part], Part], parts: Iterable[Part]) -> Part:
    """Combine as a merge sort does, so that n lists cost log n passes over their members."""
    waiting: list[Part] = []
    for count, part in enumerate(parts, 1):
        waiting.append(part)
        while count % 2 == 0:
            waiting[-2:] = [combine(*waiting[-2:])]
            count //= 2
    return reduce(combine, waiting)
