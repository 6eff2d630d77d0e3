"""Finds the keys that two key sets share, without listing them if their structure is enough."""

import numpy as np

from taa._keys.base import KeySet
from taa._keys.columns import Atoms, Column, Mixed
from taa._keys.composite import Concatenation, Picked, Product, Without, locate
from taa._keys.explicit import Listed, Pooled
from taa._keys.per_document import DocumentPairs, DocumentTerms, Grouped, document_numbers
from taa._keys.pools import RangePool
from taa._keys.positions import Indices, Positions, concatenated_ranges, fit


def range_of(keys: KeySet) -> range | None:
    """The keys as a Python range, if the set is held as one."""
    if isinstance(keys, Pooled) and isinstance(keys._pool, RangePool):
        return range(keys._pool.first, keys._pool.first + keys.size)
    return None


def common_size(a: KeySet, b: KeySet) -> int:
    """How many keys are in both sets."""
    if a.size == 0 or b.size == 0:
        return 0
    if a._same(b):
        return a.size
    if (first := range_of(a)) and (second := range_of(b)):
        return max(0, min(first.stop, second.stop) - max(first.start, second.start))
    if isinstance(a, Product) and isinstance(b, Product):
        return common_size(a._left, b._left) * common_size(a._right, b._right)
    if isinstance(a, DocumentPairs) and isinstance(b, DocumentTerms | DocumentPairs):
        partners = document_numbers(b, a)
        documents = np.flatnonzero(partners >= 0)
        return int(_common_per_document(a, documents, b, partners[documents]).sum())
    for one, other in ((a, b), (b, a)):
        if isinstance(one, Concatenation):
            return sum(common_size(part, other) for part in one._parts)
        if isinstance(one, Without) and not one._in_memory:
            removed = int(np.count_nonzero(locate(other, one._parent, one._marked) >= 0))
            return common_size(one._parent, other) - removed
    if isinstance(a, Picked) and isinstance(b, Picked) and a._parent._same(b._parent):
        return len(common_positions(a, b))
    if not (isinstance(a, Listed) or isinstance(b, Listed) or _may_meet(_outline(a), _outline(b))):
        return 0
    return len(common_positions(a, b))


def common_positions(a: KeySet, b: KeySet, what: str = "Comparing these two key sets") -> Positions:
    """The positions in `a` of the shared keys, in no order. Visits every key of one of the two."""
    if (b._in_memory, -b.size) > (a._in_memory, -a.size) or b.size < a.size // 16:
        found = locate(a, b, b._every(what))
        return found[found >= 0]
    return fit(np.flatnonzero(locate(b, a, a._every(what)) >= 0), a.size)


def _common_per_document(a: Grouped, in_a: Indices, b: Grouped, in_b: Indices) -> Positions:
    """For each given document, how many terms it has in both sets, as Python integers."""
    if isinstance(a, DocumentTerms):
        sizes = a._sizes[in_a].astype(np.int64)
        asked = np.repeat(np.arange(len(in_a)), sizes)
        terms = a._terms(in_a[asked], concatenated_ranges(np.zeros_like(sizes), sizes))
        shared = asked[b._offsets(in_b[asked], terms) >= 0]
        return np.bincount(shared, minlength=len(in_a)).astype(object)
    if isinstance(b, DocumentTerms):
        return _common_per_document(b, in_b, a, in_a)
    counts = _common_per_document(a._left, in_a, b._left, in_b)
    right_a, right_b = a._partners[in_a], b._partners[in_b]
    paired = (right_a >= 0) & (right_b >= 0)
    counts[~paired] = 0
    counts[paired] *= _common_per_document(a._right, right_a[paired], b._right, right_b[paired])
    return counts


def _outline(keys: KeySet) -> Column:
    """An empty column, whose structure still shows every form that the set's keys may have."""
    return keys._column(fit([], keys.size))


def _may_meet(a: Column, b: Column) -> bool:
    """Whether two outlines have a form of key in common. If not, their sets share no key."""
    if isinstance(a, Mixed):
        return any(_may_meet(member, b) for member in a.members)
    if isinstance(b, Mixed):
        return _may_meet(b, a)
    if isinstance(a, Atoms) or isinstance(b, Atoms):
        return a.kind == b.kind
    return a.kind == b.kind and all(map(_may_meet, a.parts, b.parts))
