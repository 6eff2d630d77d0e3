"""Key sets that are made of other key sets, and never list their keys."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from taa._keys.base import KeySet
from taa._keys.columns import Column, Tuples, interleave, tuples_of_length
from taa._keys.key import require_depth
from taa._keys.positions import (
    Indices,
    Positions,
    every,
    find,
    fit,
    follow,
    is_increasing,
    nowhere,
    pack,
    sort_with_order,
    unite,
    unpack,
)


class Product(KeySet):
    """All pairs of a left and a right key, row-major."""

    def __init__(self, left: KeySet, right: KeySet) -> None:
        super().__init__(left.size * right.size)
        self._left, self._right = left, right
        self._depth = 1 + max(left._depth, right._depth)
        require_depth(self._depth)

    def _pack(self, left: Positions, right: Positions) -> Positions:
        return pack(left, right, self._left.size, self._right.size)

    def _unpack(self, positions: Positions) -> tuple[Positions, Positions]:
        return unpack(positions, self._left.size, self._right.size)

    def _column(self, positions: Positions) -> Column:
        left, right = self._unpack(positions)
        return Tuples(len(positions), (self._left._column(left), self._right._column(right)))

    def _find(self, column: Column) -> Positions:
        found = nowhere(column.size, self.size)
        if pairs := tuples_of_length(column, 2):
            where, parts = pairs
            left, right = self._left._find(parts[0]), self._right._find(parts[1])
            both = (left >= 0) & (right >= 0)
            found[where[both]] = self._pack(left[both], right[both])
        return found

    def _same_parts(self, other: "Product") -> bool:
        return self._left._same(other._left) and self._right._same(other._right)

    def _ranks(self, positions: Positions) -> Positions:
        left, right = self._unpack(positions)
        return self._pack(self._left._ranks(left), self._right._ranks(right))

    def _at_ranks(self, ranks: Positions) -> Positions:
        left, right = self._unpack(ranks)
        return self._pack(self._left._at_ranks(left), self._right._at_ranks(right))


class Concatenation(KeySet):
    """Disjoint key sets, one after another."""

    def __init__(self, parts: Sequence[KeySet], *, is_canonical: bool = False) -> None:
        self._parts = tuple(parts)
        self._starts = [0, *accumulate(part.size for part in parts)]
        super().__init__(self._starts[-1])
        self._is_canonical = is_canonical

    @cached_property
    def _in_memory(self) -> bool:
        return all(part._in_memory for part in self._parts)

    @cached_property
    def _depth(self) -> int:
        return max(part._depth for part in self._parts)

    def _column(self, positions: Positions) -> Column:
        columns, places = [], []
        for part, start in zip(self._parts, self._starts, strict=False):
            where = np.flatnonzero((positions >= start) & (positions < start + part.size))
            columns.append(part._column(fit(positions[where] - start, part.size)))
            places.append(where)
        return interleave(columns, places)

    def _in_any_part(self, count: int, search: Callable[[KeySet], Positions]) -> Positions:
        """Search each part for `count` keys, and give their positions in the whole, or -1."""
        found = nowhere(count, self.size)
        for part, start in zip(self._parts, self._starts, strict=False):
            local = search(part)
            present = local >= 0
            found[present] = fit(local[present], self.size) + start
        return found

    def _find(self, column: Column) -> Positions:
        return self._in_any_part(column.size, lambda part: part._find(column))

    def _locate(self, source: KeySet, positions: Positions) -> Positions:
        for part, start in zip(self._parts, self._starts, strict=False):
            if part._same(source):
                return fit(positions, self.size) + start
        return super()._locate(source, positions)

    def _same_parts(self, other: "Concatenation") -> bool:
        mine, theirs = self._parts, other._parts
        return len(mine) == len(theirs) and all(map(KeySet._same, mine, theirs))


class Subset(KeySet):
    """Some keys of a parent. Subclasses say which, by mapping positions each way."""

    _parent: KeySet
    _marked: Positions

    @abstractmethod
    def _to_parent(self, positions: Positions) -> Positions: ...

    @abstractmethod
    def _from_parent(self, positions: Positions) -> Positions: ...

    @cached_property
    def _depth(self) -> int:
        return self._parent._depth

    def _column(self, positions: Positions) -> Column:
        return self._parent._column(self._to_parent(positions))

    def _keys(self, positions: Positions) -> list[Any]:
        return self._parent._keys(self._to_parent(positions))

    def _find(self, column: Column) -> Positions:
        return self._from_parent(self._parent._find(column))

    def _locate(self, source: KeySet, positions: Positions) -> Positions:
        if self._same(source):
            return positions
        return self._from_parent(locate(self._parent, source, positions))

    def _same_parts(self, other: "Subset") -> bool:
        return self._parent._same(other._parent) and np.array_equal(self._marked, other._marked)


class Picked(Subset):
    """The parent's keys at the positions `_marked`, in that order."""

    def __init__(self, parent: KeySet, positions: Positions) -> None:
        super().__init__(len(positions))
        self._in_memory = True
        self._parent, self._marked = parent, positions

    def _to_parent(self, positions: Positions) -> Positions:
        return self._marked[positions.astype(np.intp, copy=False)]

    @cached_property
    def _sorted(self) -> tuple[Positions, Indices | None]:
        if is_increasing(self._marked):
            return self._marked, None
        return sort_with_order(self._marked, self._parent.size)

    def _from_parent(self, positions: Positions) -> Positions:
        ordered, order = self._sorted
        indices = find(ordered, positions, self._parent.size)
        return fit(indices, self.size) if order is None else follow(order, indices, self.size)

    @cached_property
    def _is_canonical(self) -> bool:
        return self._parent._is_canonical and self._sorted[1] is None


class Without(Subset):
    """The parent's keys, except those at the positions `_marked`, which increase."""

    def __init__(self, parent: KeySet, positions: Positions) -> None:
        super().__init__(parent.size - len(positions))
        self._parent, self._marked = parent, positions

    @cached_property
    def _in_memory(self) -> bool:
        return self._parent._in_memory

    @cached_property
    def _kept_before(self) -> Positions:
        """For each key that was removed, how many kept keys come before it."""
        return self._marked - every(len(self._marked))

    def _to_parent(self, positions: Positions) -> Positions:
        positions = fit(positions, self._parent.size)
        skipped = np.searchsorted(self._kept_before, positions, side="right")
        return positions + fit(skipped, self._parent.size)

    def _from_parent(self, positions: Positions) -> Positions:
        shifted = positions - fit(np.searchsorted(self._marked, positions), self._parent.size)
        shifted[find(self._marked, positions, self._parent.size) >= 0] = -1
        return fit(shifted, self.size)

    @cached_property
    def _is_canonical(self) -> bool:
        return self._parent._is_canonical


def locate(target: KeySet, source: KeySet, positions: Positions) -> Positions:
    """Where the source's keys at these positions stand in the target, or -1."""
    if isinstance(source, Subset) and (
        source._parent._identity is target._identity
        or not isinstance(target, Concatenation | Subset)
    ):
        return locate(target, source._parent, source._to_parent(positions))
    return target._locate(source, positions)


def pick(keys: KeySet, positions: Any) -> KeySet:
    """The keys at these distinct positions, in that order, with their metadata."""
    positions = fit(positions, keys.size)
    if len(positions) == keys.size and is_increasing(positions):
        return keys
    if isinstance(keys, Subset):
        picked = Picked(keys._parent, keys._to_parent(positions))
    else:
        picked = Picked(keys, positions)
    picked._relation, picked._tokenization = keys._relation, keys._tokenization
    return picked


def without(keys: KeySet, positions: Positions) -> KeySet:
    """The keys apart from those at these increasing positions, with their metadata."""
    if len(positions) == 0:
        return keys
    parent, positions = keys, fit(positions, keys.size)
    # Refer to the original set, so that removals in a loop do not nest ever deeper.
    if isinstance(keys, Without):
        parent = keys._parent
        positions = unite(keys._marked, keys._to_parent(positions), parent.size)
    rest = Without(parent, positions)
    rest._relation, rest._tokenization = keys._relation, keys._tokenization
    return rest
