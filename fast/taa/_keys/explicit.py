"""Key sets that hold their keys, and how users' iterables become key sets."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, cast

import numpy as np

from taa._base.errors import DuplicateKey, InvalidArgument, brief, some_of
from taa._base.settings import require_listed
from taa._keys.base import KeySet
from taa._keys.columns import Atoms, Column, by_kind, column_of, depth_of
from taa._keys.key import UNIT, Atom, Key, canonical, plain_key
from taa._keys.numbering import number_codes
from taa._keys.pools import ListPool, Pool, RangePool, Utf8
from taa._keys.positions import (
    Indices,
    Positions,
    distinct,
    fit,
    follow,
    inverse,
    nowhere,
)
from taa._keys.ranking import Ranking


class Pooled(KeySet):
    """All the atoms of a pool: a vocabulary, or a range of integers."""

    def __init__(self, pool: Pool) -> None:
        super().__init__(pool.size)
        self._pool = pool
        self._is_canonical = True
        self._in_memory = isinstance(pool, ListPool)

    def _column(self, positions: Positions) -> Column:
        return Atoms(self._pool, positions)

    def _find(self, column: Column) -> Positions:
        if isinstance(column, Atoms):
            return fit(self._pool.translate(column.pool, column.codes), self.size)
        found = nowhere(column.size, self.size)
        for where, uniform in by_kind(column):
            if isinstance(uniform, Atoms):
                found[where] = self._find(uniform)
        return found

    def _locate(self, source: KeySet, positions: Positions) -> Positions:
        if isinstance(source, Listed) and not source._depth:
            return self._pool.find(cast(list[Atom], source._keys(positions)))
        return super()._locate(source, positions)

    def _position(self, key: Key) -> int:
        return -1 if isinstance(key, tuple) else int(self._pool.find([key])[0])

    def _same_parts(self, other: "Pooled") -> bool:
        return self._pool.equals(other._pool)


class Coded(KeySet):
    """The keys of a `Column` in which no key repeats."""

    def __init__(self, column: Column, *, is_canonical: bool = False) -> None:
        super().__init__(column.size)
        self._all = column
        self._is_canonical = is_canonical
        self._in_memory = True

    @cached_property
    def _depth(self) -> int:
        return depth_of(self._all)

    def _column(self, positions: Positions) -> Column:
        return self._all.take(positions.astype(np.intp, copy=False))

    @cached_property
    def _index(self) -> tuple[Ranking, Indices]:
        ranking = Ranking(self._all)
        return ranking, inverse(ranking.codes)

    def _find(self, column: Column) -> Positions:
        ranking, positions = self._index
        return follow(positions, ranking.find(column), self.size)

    @cached_property
    def _all_ranks(self) -> Positions:
        return fit(self._index[0].codes, self.size)


class Listed(Coded):
    """A list of Python keys. They are coded as a `Column` only when a vectorised job needs one."""

    def __init__(self, positions: "dict[Key, int] | Unlisted") -> None:
        KeySet.__init__(self, len(positions))
        if isinstance(positions, Unlisted):
            self._unlisted = positions
        else:
            self._dictionary, self._list = positions, list(positions)
        self._in_memory = True

    @cached_property
    def _list(self) -> list[Key]:
        return self._unlisted.keys

    @cached_property
    def _dictionary(self) -> dict[Key, int]:
        return self._unlisted.positions

    @cached_property
    def _depth(self) -> int:
        return depth_of(self._all) if tuple in set(map(type, self._list)) else 0

    @cached_property
    def _all(self) -> Column:  # type: ignore[override]
        return column_of(self._list)

    def _keys(self, positions: Positions) -> list[Key]:
        return list(map(self._list.__getitem__, positions.tolist()))

    def _position(self, key: Key) -> int:
        return self._dictionary.get(key, -1)

    def _look_up(self, keys: Sequence[Key]) -> Positions:
        return fit(list(map(self._dictionary.get, keys, repeat(-1))), self.size)

    def _find(self, column: Column) -> Positions:
        if not isinstance(column, Atoms):
            return super()._find(column)
        used, indices = distinct(column.codes, column.pool.size)
        return self._look_up(column.pool.take(used))[indices]

    def _locate(self, source: KeySet, positions: Positions) -> Positions:
        if isinstance(source, Listed) and source._identity is not self._identity:
            return self._look_up(source._keys(positions))
        return super()._locate(source, positions)

    def _same_parts(self, other: "Listed") -> bool:
        return self._list == other._list


class Unlisted:
    """The keys of a `Listed` set, made into Python objects only when one is first needed.

    The ids of a table seldom are. The copies of a key set share this object, so that the work is
    done once.
    """

    def __init__(self, size: int, make: Callable[[], list[Key]]) -> None:
        self._size, self._make = size, make

    def __len__(self) -> int:
        return self._size

    @cached_property
    def keys(self) -> list[Key]:
        return self._make()

    @cached_property
    def positions(self) -> dict[Key, int]:
        return _positions_of(self.keys)

    def __getstate__(self) -> dict[str, Any]:
        return {"_size": self._size, "keys": self.keys}


def listed(keys: Sequence[Key]) -> Listed:
    """The key set of these keys, which must be valid. A repeated key is an error."""
    return Listed(_positions_of(keys))


def _positions_of(keys: Sequence[Key]) -> dict[Key, int]:
    positions = dict(zip(keys, range(len(keys)), strict=True))
    if len(positions) < len(keys):
        repeated = [key for key, count in Counter(keys).items() if count > 1]
        raise DuplicateKey(
            f"A key set holds each key once, but these repeat: {some_of(repeated, len(repeated))}."
        )
    return positions


def plain_keys(keys: Iterable[Any]) -> list[Key]:
    given = list(keys)
    return given if set(map(type, given)) <= {str, int} else list(map(plain_key, given))


def key_set(keys: Iterable[Any]) -> KeySet:
    """Any iterable of keys as a key set. A Python set has no order, so it is sorted canonically."""
    if isinstance(keys, KeySet):
        return keys
    if isinstance(keys, range):
        size = max(0, -((keys.start - keys.stop) // keys.step))
        if keys.step == 1:
            return Pooled(RangePool(keys.start, size))
        require_listed(size, "A range with a step")
    is_scalar = isinstance(keys, str | bytes) or (isinstance(keys, np.ndarray) and keys.ndim == 0)
    if is_scalar or not isinstance(keys, Iterable):
        raise InvalidArgument(
            f"Expected a collection of keys, not {brief(keys)}. For one key, write [key]."
        )
    given = plain_keys(keys)
    return listed(sorted(given, key=canonical) if isinstance(keys, set | frozenset) else given)


def distinct_keys(keys: Iterable[Any]) -> KeySet:
    """Like `key_set`, but repeated keys are dropped, as suits an operand of `&`, `|` or `-`."""
    if isinstance(keys, list | tuple | Iterator):
        return listed(list(dict.fromkeys(plain_keys(keys))))
    return key_set(keys)


def vocabulary(terms: Sequence[str] | Utf8) -> KeySet:
    """The key set of these strings, which must be distinct and in code-point order."""
    return Pooled(ListPool(terms))


def first_appearances(column: Column) -> tuple[KeySet, Indices]:
    """The distinct keys of a column as they first appear, and each key's position among them."""
    ranking = Ranking(column, widest=2**63 - 1)
    numbers, firsts = number_codes(ranking.codes, ranking.bound)
    return Coded(column.take(firsts)), numbers


Table = Coded  # Pickles of n-gram matrices from version 0.1.0 name the class so.
UNIT_KEYS = listed([UNIT])
