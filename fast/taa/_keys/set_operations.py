"""Intersection, union, difference and equality of key sets. Results keep the left's order."""

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np

from taa._base.dispatch import operation
from taa._base.errors import KeyMismatch, TooLarge, some_of
from taa._base.settings import settings
from taa._keys.base import KeySet, SetOperators
from taa._keys.columns import concatenate
from taa._keys.composite import Concatenation, Product, Subset, pick, without
from taa._keys.explicit import distinct_keys, first_appearances, key_set
from taa._keys.key import Key
from taa._keys.overlap import common_positions, common_size, range_of
from taa._keys.per_document import PerDocument
from taa._keys.positions import every
from taa._keys.relation import Relation, inherit, with_relation, with_tokenization
from taa._keys.tokenization import describe_mix, note_mix

# Listing this many keys costs about as much as comparing two lazy sets by their structure.
KEYS_PER_COMPARISON = 500
# Each union adds a piece to a `Concatenation`. Past this many pieces, the keys are listed as one
# set.
MOST_PIECES = 6


@operation
def is_subset(left: Iterable[Key], right: Iterable[Key]) -> bool:
    a, b = distinct_keys(left), distinct_keys(right)
    return a.size <= b.size and common_size(a, b) == a.size


@operation
def key_intersection(left: Iterable[Key], right: Iterable[Key]) -> KeySet:
    a, b = distinct_keys(left), distinct_keys(right)
    if (first := range_of(a)) and (second := range_of(b)):
        shared = key_set(range(max(first.start, second.start), min(first.stop, second.stop)))
    elif isinstance(a, Product) and isinstance(b, Product):
        shared = Product(a._left & b._left, a._right & b._right)
    elif (count := common_size(a, b)) == a.size:
        shared = a
    elif isinstance(a, Concatenation) and not a._in_memory:
        shared = reduce(_chain, [part & b for part in a._parts])
    else:
        shared = pick(a, np.sort(common_positions(a, b)) if count else [])
    shared = with_tokenization(shared, a._tokenization, b._tokenization)
    return with_relation(shared, a._relation or b._relation)


@operation
def key_difference(left: Iterable[Key], right: Iterable[Key]) -> KeySet:
    a, b = distinct_keys(left), distinct_keys(right)
    count = common_size(a, b)
    if count in (0, a.size):
        return pick(a, []) if count else a
    if isinstance(a, Concatenation) and not a._in_memory:
        rest = reduce(_chain, [part - b for part in a._parts])
        return with_relation(with_tokenization(rest, a._tokenization), a._relation)
    if (first := range_of(a)) and (second := range_of(b)):
        ends = [range(first.start, second.start), range(second.stop, first.stop)]
        return inherit(_chain(*map(key_set, ends)), a)
    return without(a, np.sort(common_positions(a, b)))


@operation
def key_union(left: Iterable[Key], right: Iterable[Key]) -> KeySet:
    return union_of([distinct_keys(left), distinct_keys(right)])


KeySet._operators = SetOperators(is_subset, key_intersection, key_union, key_difference)


def are_best_listed(sets: Sequence[KeySet]) -> bool:
    """Whether one pass over all their keys beats comparing the sets two at a time.

    Every lookup visits each piece of a set that earlier unions made, so the pieces are counted.
    """
    pieces = sum(map(_count_pieces, sets))
    lazy = sum(keys.size for keys in sets if not keys._in_memory)
    most = min(KEYS_PER_COMPARISON * pieces**2, settings.max_listed_keys)
    return (len(sets) > 3 or (len(sets) > 1 and pieces > MOST_PIECES)) and lazy <= most


def _count_pieces(keys: KeySet) -> int:
    if isinstance(keys, Subset):
        return _count_pieces(keys._parent)
    return sum(map(_count_pieces, keys._parts)) if isinstance(keys, Concatenation) else 1


def _share_no_document(sets: Sequence[KeySet]) -> bool:
    documents = [keys._documents for keys in sets if isinstance(keys, PerDocument)]
    count = sum(keys.size for keys in documents)
    return len(documents) == len(sets) > 3 and union_of(documents).size == count


def union_of(sets: Sequence[KeySet]) -> KeySet:
    """All their keys as they first appear, with all their metadata and the first tokenizer."""
    related = [keys for keys in sets if keys._relation is not None]
    different = list({keys._identity: keys for keys in sets}.values())
    if are_best_listed(different):
        # One pass over all keys, where folding would revisit the early ones each time.
        columns = [keys._column(every(keys.size)) for keys in different]
        united = first_appearances(concatenate(columns))[0]
    elif _share_no_document(different):
        united = Concatenation(different)
    else:
        united = reduce(lambda a, b: _chain(a, b - a), different)
    united = with_tokenization(united, *(keys._tokenization for keys in sets))
    if len({id(keys._relation) for keys in related}) > 1:
        return with_relation(united, Relation.of_parts(united, related))
    return with_relation(united, related[0]._relation if related else None)


def _chain(first: KeySet, second: KeySet) -> KeySet:
    """Two disjoint sets, one after the other."""
    if not (first and second):
        return first or second
    if (low := range_of(first)) and (high := range_of(second)) and low.stop == high.start:
        return key_set(range(low.start, high.stop))
    parts = [
        keys._parts if isinstance(keys, Concatenation) else (keys,) for keys in (first, second)
    ]
    return Concatenation([*parts[0], *parts[1]])


def require_equal(left: KeySet, right: KeySet, need: str) -> None:
    """Raise `KeyMismatch` unless the sets are equal. Its message begins with `need`."""
    tokenizations = left._tokenization, right._tokenization
    if left == right:
        note_mix(tokenizations)
        return
    lines = [f"{need}."]
    for side, a, b in (("left", left, right), ("right", right, left)):
        try:
            if only := a - b:
                lines.append(f"  only on the {side}: {some_of(only, only.size)}")
        except TooLarge:
            lines.append(f"  the {side} has {a.size:,} keys")
    if mix := describe_mix(tokenizations):
        lines.append(mix)
    raise KeyMismatch("\n".join([*lines, "Use taa.reindex to treat missing keys as zero."]))
