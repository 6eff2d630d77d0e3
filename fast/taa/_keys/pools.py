"""Pools: the distinct atoms (integers and strings) that a column of keys refers to.

An atom's code is its index in the pool. A pool is in canonical order, so codes compare as their
atoms do.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._keys.key import Atom
from taa._keys.positions import Positions, distinct, fit, nowhere


class Utf8(NamedTuple):
    """Strings end to end: string i is `data[offsets[i]:offsets[i + 1]]`."""

    data: NDArray[np.uint8]
    offsets: NDArray[np.int64]


class Pool(ABC):
    size: int

    @abstractmethod
    def take(self, codes: Positions) -> list[Atom]: ...

    @abstractmethod
    def find(self, atoms: Sequence[Atom]) -> Positions:
        """Each atom's code, or -1."""

    @abstractmethod
    def equals(self, other: "Pool") -> bool: ...

    def translate(self, other: "Pool", codes: Positions) -> Positions:
        """Convert codes of another pool to codes of this one, or to -1 if the atom is absent."""
        if other is self:
            return codes
        used, indices = distinct(codes, other.size)
        return self.find(other.take(used))[indices]


class ListPool(Pool):
    """Atoms in a list, or strings in a UTF-8 buffer that is decoded on first use."""

    def __init__(self, atoms: Sequence[Atom] | Utf8) -> None:
        self._source = atoms
        self.size = len(atoms.offsets) - 1 if isinstance(atoms, Utf8) else len(atoms)

    @cached_property
    def atoms(self) -> Sequence[Atom]:
        if not isinstance(self._source, Utf8):
            return self._source
        data = self._source.data.tobytes()
        bounds = pairwise(self._source.offsets.tolist())
        return [data[start:end].decode("utf-8", "surrogatepass") for start, end in bounds]

    @cached_property
    def _codes(self) -> dict[Atom, int]:
        return dict(zip(self.atoms, range(self.size), strict=True))

    def take(self, codes: Positions) -> list[Atom]:
        source = self._source
        if isinstance(source, Utf8) and "atoms" not in vars(self) and 64 * len(codes) < self.size:
            # A few terms, such as the commonest, do not pay for decoding the whole vocabulary.
            data, offsets = source.data.data, source.offsets
            spans = (data[offsets[code] : offsets[code + 1]] for code in codes.tolist())
            return [str(span, "utf-8", "surrogatepass") for span in spans]
        return list(map(self.atoms.__getitem__, codes.tolist()))

    def find(self, atoms: Sequence[Atom]) -> Positions:
        return fit(list(map(self._codes.get, atoms, repeat(-1))), self.size)

    def equals(self, other: Pool) -> bool:
        if other is self or not isinstance(other, ListPool):
            return other is self
        if isinstance(self._source, Utf8) and isinstance(other._source, Utf8):
            ours, theirs = self._source, other._source
            return np.array_equal(ours.offsets, theirs.offsets) and np.array_equal(
                ours.data, theirs.data
            )
        return self.atoms == other.atoms


class RangePool(Pool):
    """The integers from `first`, one after another."""

    def __init__(self, first: int, size: int) -> None:
        self.first = first
        self.size = size

    def take(self, codes: Positions) -> list[Atom]:
        return [self.first + code for code in codes.tolist()]

    def find(self, atoms: Sequence[Atom]) -> Positions:
        members = range(self.first, self.first + self.size)
        codes = [a - self.first if type(a) is int and a in members else -1 for a in atoms]
        return fit(codes, self.size)

    def equals(self, other: Pool) -> bool:
        return isinstance(other, RangePool) and (other.first, other.size) == (self.first, self.size)

    def translate(self, other: Pool, codes: Positions) -> Positions:
        if self.equals(other):
            return codes
        if not isinstance(other, RangePool):
            return super().translate(other, codes)
        offset = other.first - self.first
        shifted = fit(codes, other.size + self.size + abs(offset)) + offset
        inside = (shifted >= 0) & (shifted < self.size)
        result = nowhere(len(codes), self.size)
        result[inside] = fit(shifted[inside], self.size)
        return result


def pool_of(atoms: Iterable[Atom]) -> ListPool:
    unique = dict.fromkeys(atoms)  # keeps sorted runs, which makes the sort nearly linear
    integers = sorted(atom for atom in unique if isinstance(atom, int))
    strings = sorted(atom for atom in unique if isinstance(atom, str))
    return ListPool([*integers, *strings])
