"""Columns: sequences of keys held as integer vectors, so that no Python object is made for a key.

The word is meant as in a data frame. It has nothing to do with the columns of an array.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from taa._keys.key import Key
from taa._keys.pools import Pool, pool_of
from taa._keys.positions import (
    Indices,
    Positions,
    concatenated_ranges,
    distinct,
    inverse,
    starts_of,
)

ATOM = -1  # the kind of an integer or a string; the kind of a tuple is its length


@dataclass(frozen=True)
class Atoms:
    """Keys that are integers or strings, as codes into a pool."""

    pool: Pool
    codes: Positions

    @property
    def size(self) -> int:
        return len(self.codes)

    @property
    def kind(self) -> int:
        return ATOM

    def take(self, indices: Indices) -> "Atoms":
        return Atoms(self.pool, self.codes[indices])

    def to_list(self) -> Sequence[Key]:
        return self.pool.take(self.codes)


@dataclass(frozen=True)
class Tuples:
    """Keys that are tuples of one length, as one column for each part."""

    size: int
    parts: tuple["Column", ...]

    @property
    def kind(self) -> int:
        return len(self.parts)

    def take(self, indices: Indices) -> "Tuples":
        return Tuples(len(indices), tuple(part.take(indices) for part in self.parts))

    def to_list(self) -> Sequence[Key]:
        if not self.parts:
            return [()] * self.size
        return list(zip(*(part.to_list() for part in self.parts), strict=True))


@dataclass(frozen=True)
class Mixed:
    """Keys of several kinds: key i is number `index[i]` of `members[member[i]]`."""

    members: tuple[Atoms | Tuples, ...]
    member: Indices
    index: Indices

    @property
    def size(self) -> int:
        return len(self.member)

    def take(self, indices: Indices) -> "Mixed":
        return Mixed(self.members, self.member[indices], self.index[indices])

    def to_list(self) -> Sequence[Key]:
        keys: list[Key] = [()] * self.size
        for where, uniform in by_kind(self):
            for index, key in zip(where.tolist(), uniform.to_list(), strict=True):
                keys[index] = key
        return keys


Column: TypeAlias = Atoms | Tuples | Mixed


def _members(column: Column) -> list[tuple[Indices, Atoms | Tuples]]:
    if not isinstance(column, Mixed):
        return [(np.arange(column.size), column)]
    places = [np.flatnonzero(column.member == number) for number in range(len(column.members))]
    pairs = zip(places, column.members, strict=True)
    return [(where, member.take(column.index[where])) for where, member in pairs]


def by_kind(column: Column) -> list[tuple[Indices, Atoms | Tuples]]:
    """The keys of each kind that occurs, with their indices."""
    return [(where, uniform) for where, uniform in _members(column) if uniform.size]


def kinds_in(column: Column) -> list[Atoms | Tuples]:
    """Like `by_kind`, without the indices."""
    if isinstance(column, Mixed):
        return [uniform for _, uniform in by_kind(column)]
    return [column] if column.size else []


def tuples_of_length(column: Column, length: int) -> tuple[Indices, tuple[Column, ...]] | None:
    """The indices and the parts of the tuples of this length, if there are any."""
    for where, uniform in by_kind(column):
        if isinstance(uniform, Tuples) and uniform.kind == length:
            return where, uniform.parts
    return None


def depth_of(column: Column) -> int:
    """An upper bound on how deeply the column's tuples nest."""
    if isinstance(column, Mixed):
        return max(map(depth_of, column.members))
    return 1 + max(map(depth_of, column.parts), default=0) if isinstance(column, Tuples) else 0


def column_of(keys: Sequence[Any]) -> Column:
    """The column that holds these Python keys, which must be valid."""
    places: dict[int, list[int]] = defaultdict(list)
    for index, key in enumerate(keys):
        places[len(key) if type(key) is tuple else ATOM].append(index)
    if len(places) > 1:
        groups = [column_of([keys[index] for index in where]) for where in places.values()]
        return interleave(groups, [np.array(where) for where in places.values()])
    if not places or ATOM in places:
        pool = pool_of(keys)
        return Atoms(pool, pool.find(keys))
    return Tuples(len(keys), tuple(column_of(part) for part in zip(*keys, strict=True)))


def interleave(columns: Sequence[Column], places: Sequence[Indices]) -> Column:
    """One column in which the keys of `columns[i]` stand at the indices `places[i]`."""
    return concatenate(columns).take(inverse(np.concatenate(places)))


def concatenate(columns: Sequence[Column]) -> Column:
    """The columns end to end.

    The result keeps a member for a kind even if no key has that kind, since empty columns are used
    to tell which forms a set's keys may have.
    """
    if len(columns) < 2:
        return columns[0] if columns else column_of([])
    kinds = {None if isinstance(column, Mixed) else column.kind for column in columns}
    if len(kinds) == 1 and (kind := kinds.pop()) is not None:
        return _concatenate_uniform(kind, columns)
    uniforms: dict[int, list[Any]] = defaultdict(list)
    places: dict[int, list[Indices]] = defaultdict(list)
    size = 0
    for column in columns:
        for where, uniform in _members(column):
            uniforms[uniform.kind].append(uniform)
            places[uniform.kind].append(where + size)
        size += column.size
    members = tuple(_concatenate_uniform(kind, group) for kind, group in uniforms.items())
    if len(members) == 1:
        return members[0]
    sizes = np.array([member.size for member in members])
    member, index = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int64)
    everywhere = np.concatenate(list(chain.from_iterable(places.values())))
    member[everywhere] = np.repeat(np.arange(len(members)), sizes)
    index[everywhere] = concatenated_ranges(np.zeros_like(sizes), sizes)
    return Mixed(members, member, index)


def _concatenate_uniform(kind: int, columns: Sequence[Any]) -> Atoms | Tuples:
    if kind == ATOM:
        return _concatenate_atoms(columns)
    parts = zip(*(column.parts for column in columns), strict=True)
    return Tuples(sum(column.size for column in columns), tuple(map(concatenate, parts)))


def _concatenate_atoms(columns: Sequence[Atoms]) -> Atoms:
    columns = [column for column in columns if column.size] or columns[:1]
    pool = columns[0].pool
    if all(column.pool is pool for column in columns):
        return Atoms(pool, np.concatenate([column.codes for column in columns]))
    used = [distinct(column.codes, column.pool.size) for column in columns]
    lists = [column.pool.take(codes) for column, (codes, _) in zip(columns, used, strict=True)]
    atoms = list(chain.from_iterable(lists))
    pool = pool_of(atoms)
    starts = starts_of(np.array([len(part) for part in lists]))
    indices = [indices + start for (_, indices), start in zip(used, starts, strict=False)]
    return Atoms(pool, pool.find(atoms)[np.concatenate(indices)])
