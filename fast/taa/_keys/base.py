"""The key set: an ordered set of keys, which numbers them from 0 without having to list them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Set
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

import numpy as np

from taa._base.errors import InvalidKey, TooLarge
from taa._base.grids import ends, html_grid
from taa._base.labels import label, quantity
from taa._base.settings import require_listed
from taa._keys.columns import Column, column_of
from taa._keys.key import Key, plain_key
from taa._keys.positions import Positions, every, fit, inverse
from taa._keys.ranking import Ranking
from taa._keys.tokenization import Tokenization

if TYPE_CHECKING:
    import polars as pl

# Tests lower these to force the other path.
KEYS_PER_CHUNK = 65_536
DICTIONARY_UP_TO = 20_000


class SetOperators(NamedTuple):
    """The functions behind `<=`, `&`, `|` and `-`.

    They build subclasses of `KeySet`, so this file cannot import them. `set_operations` hands
    them to the class.
    """

    is_subset: Callable[[Iterable[Key], Iterable[Key]], bool]
    intersection: "Callable[[Iterable[Key], Iterable[Key]], KeySet]"
    union: "Callable[[Iterable[Key], Iterable[Key]], KeySet]"
    difference: "Callable[[Iterable[Key], Iterable[Key]], KeySet]"


class Metadata(Protocol):
    """A frame with a row for each of some keys. `Relation` is the only class of this kind."""

    keys: "KeySet"

    @property
    def frame(self) -> "pl.DataFrame": ...

    def rows_for(self, keys: "KeySet") -> "pl.DataFrame": ...


class KeySet(ABC):
    """The rows or the columns of an array: a set of keys that keeps an order.

    It supports iteration, `in`, `==`, `&`, `|` and `-`. `size` is exact however large;
    `len` stops at 2⁶³. Equality ignores the order.
    """

    size: int
    _relation: Metadata | None = None
    _tokenization: Tokenization | None = None
    _operators: ClassVar[SetOperators]
    __array_ufunc__ = None  # so that NumPy leaves `vector & keys` to this class

    def __init__(self, size: int) -> None:
        self.size = size
        # Copies that differ only in metadata or tokenizer share this, which makes them quick to
        # compare.
        self._identity = object()

    @abstractmethod
    def _column(self, positions: Positions) -> Column:
        """The keys at these positions."""

    @abstractmethod
    def _find(self, column: Column) -> Positions:
        """The position of each key, or -1."""

    def _locate(self, source: "KeySet", positions: Positions) -> Positions:
        """The positions in this set of the keys at these positions of `source`, or -1 if absent."""
        return positions if self._same(source) else self._find(source._column(positions))

    def _same(self, other: "KeySet") -> bool:
        """A quick test for the same keys in the same order.

        It may say False of sets that are equal.
        """
        return self.size == other.size and (
            self._identity is other._identity
            or self.size == 0
            or (type(self) is type(other) and self._same_parts(other))
        )

    def _same_parts(self, other: Any) -> bool:
        """The part of `_same` that compares two sets of the same class and size."""
        return False

    @cached_property
    def _depth(self) -> int:
        """An upper bound on how deeply the keys' tuples nest."""
        return 0

    @cached_property
    def _in_memory(self) -> bool:
        """Whether the set takes memory for each key anyway, so that listing it needs no limit."""
        return False

    def _every(self, what: str) -> Positions:
        """All positions, for a job that must visit every key. `what` names it if it is refused."""
        if not self._in_memory:
            require_listed(self.size, what)
        return every(self.size)

    def _keys(self, positions: Positions) -> list[Key]:
        return list(self._column(positions).to_list())

    def _position(self, key: Key) -> int:
        if self.size <= DICTIONARY_UP_TO:
            return self._dictionary.get(key, -1)
        return int(self._find(column_of([key]))[0])

    @cached_property
    def _dictionary(self) -> dict[Key, int]:
        return dict(zip(self, range(self.size), strict=True))

    @cached_property
    def _is_canonical(self) -> bool:
        """True only if positions follow canonical key order."""
        return False

    def _ranks(self, positions: Positions) -> Positions:
        """How many keys come before each of these in canonical order."""
        return positions if self._is_canonical else self._all_ranks[positions.astype(np.intp)]

    def _at_ranks(self, ranks: Positions) -> Positions:
        """The inverse of `_ranks`: the positions of the keys that have these ranks."""
        if self._is_canonical:
            return ranks
        return fit(inverse(self._all_ranks)[ranks.astype(np.intp)], self.size)

    @cached_property
    def _all_ranks(self) -> Positions:
        column = self._column(self._every("Putting these keys in canonical order"))
        return fit(Ranking(column).codes, self.size)

    @property
    def metadata(self) -> "pl.DataFrame | None":
        """What is known of these keys, one row to a key and in their order, or None."""
        return None if self._relation is None else self._relation.rows_for(self)

    def __iter__(self) -> Iterator[Key]:
        start, count = 0, min(64, KEYS_PER_CHUNK)
        while start < self.size:
            stop = min(start + count, self.size)
            yield from self._keys(fit(np.arange(start, stop), self.size))
            start, count = stop, min(4 * count, KEYS_PER_CHUNK)

    def __len__(self) -> int:
        if self.size >= 2**63:
            raise TooLarge("len() stops at 2⁶³, and this key set is larger. Use .size.")
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    def __contains__(self, key: object) -> bool:
        try:
            return self._position(plain_key(key)) >= 0
        except InvalidKey:
            return False

    def __eq__(self, other: object) -> bool:
        if isinstance(other, KeySet):
            return self.size == other.size and bool(self <= other)
        if isinstance(other, Set):
            return self.size == len(other) and all(key in self for key in other)
        return NotImplemented

    __hash__: ClassVar[None]  # type: ignore[assignment]

    def __le__(self, other: Iterable[Key]) -> bool:
        return self._operators.is_subset(self, other)

    def __ge__(self, other: Iterable[Key]) -> bool:
        return self._operators.is_subset(other, self)

    def __and__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.intersection(self, other)

    def __rand__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.intersection(other, self)

    def __or__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.union(self, other)

    def __ror__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.union(other, self)

    def __sub__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.difference(self, other)

    def __rsub__(self, other: Iterable[Key]) -> "KeySet":
        return self._operators.difference(other, self)

    def __repr__(self) -> str:
        positions = ends(self.size, 12)
        labels = self._labels(positions)
        return f"{self._caption()}: {{{', '.join(labels.get(at, '…') for at in positions)}}}"

    def _repr_html_(self) -> str:
        positions = ends(self.size, 20)
        labels = self._labels(positions)
        rows = [["⋮", "⋮"] if at is None else [label(at + 1), labels[at]] for at in positions]
        return html_grid(self._caption(), [["", "key"], *rows], [])

    def _caption(self) -> str:
        return "1 key" if self.size == 1 else f"{quantity(self.size)} keys"

    def _labels(self, positions: list[int | None]) -> dict[int | None, str]:
        """How to print the key at each position. None stands for the keys that are left out."""
        present = [position for position in positions if position is not None]
        found = self._keys(fit(present, self.size)) if present else []
        return dict(zip(present, map(label, found), strict=True))
