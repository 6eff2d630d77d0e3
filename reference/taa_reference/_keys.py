"""Keys, their canonical order, and key sets (Definition 2.3)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from itertools import islice
from typing import Any, TypeAlias

from taa_reference._arguments import MOST_CELLS, plain, require_at_most
from taa_reference._display import key_set_html, key_set_text
from taa_reference._errors import (
    DuplicateKey,
    InvalidArgument,
    InvalidKey,
    KeyMismatch,
    UnknownKey,
    WrongShape,
)

Key: TypeAlias = "int | str | tuple[Key, ...]"

UNIT: Key = ()
"""The paper's key "1", which is neither document 1 nor position 1 (erratum unit-key)."""


def as_key(thing: object) -> Key:
    """`thing` as a plain integer, string or tuple of keys (erratum keys)."""
    if type(thing) is str or type(thing) is int:
        return thing
    if isinstance(thing, tuple):
        return tuple(map(as_key, thing))
    if isinstance(thing, str):
        return str.__str__(thing)
    number = plain(thing)
    if isinstance(number, int) and not isinstance(number, bool):
        return int(number)
    raise InvalidKey(f"A key is an integer, a string or a tuple of keys, not {thing!r}.")


def as_cell(thing: object) -> tuple[Key, Key]:
    """`thing` as the (row, column) of a cell."""
    if not isinstance(thing, tuple) or len(thing) != 2:
        raise InvalidKey(f"A cell is named by a pair (row, column), not by {thing!r}.")
    return as_key(thing[0]), as_key(thing[1])


def halves(key: Key) -> tuple[Key, Key]:
    """The two parts of a key that must be a pair, such as (document, term)."""
    if not isinstance(key, tuple) or len(key) != 2:
        raise WrongShape(f"Expected keys that are pairs, such as (document, term); found {key!r}.")
    return key[0], key[1]


def canonical(key: Key) -> tuple[int, Any]:
    """A key's place: integers, then strings, then tuples, a prefix first (erratum sort-ties)."""
    if isinstance(key, int):
        return 0, key
    if isinstance(key, str):
        return 1, key
    return 2, tuple(map(canonical, key))


def listed(keys: Iterable[Key]) -> list[Key]:
    """The keys of an iterable in its own order; those of a Python set in canonical order."""
    if isinstance(keys, str | bytes) or not isinstance(keys, Iterable):
        raise InvalidArgument(f"Expected a collection of keys, such as a list; found {keys!r}.")
    found = [as_key(key) for key in islice(keys, MOST_CELLS + 1)]
    require_at_most(MOST_CELLS, len(found))
    return sorted(found, key=canonical) if isinstance(keys, set | frozenset) else found


class KeySet(Set[Key]):
    """A finite set of keys. It keeps an order for display, which equality ignores."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        found = keys if isinstance(keys, KeySet) else listed(keys)
        self._keys: dict[Key, None] = dict.fromkeys(found)
        if len(self._keys) < len(found):
            repeated = [key for key, count in Counter(found).items() if count > 1]
            raise DuplicateKey(f"A key set holds each key once; repeated: {some(repeated)}.")

    @property
    def size(self) -> int:
        """The number of keys."""
        return len(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[Key]:
        return iter(self._keys)

    def __contains__(self, key: object) -> bool:
        try:
            return as_key(key) in self._keys
        except InvalidKey:
            return False

    def __and__(self, other: Iterable[Any]) -> "KeySet":
        return self - (self - other)

    def __or__(self, other: Iterable[Any]) -> "KeySet":
        return distinct([*self, *listed(other)])

    def __sub__(self, other: Iterable[Any]) -> "KeySet":
        removed = set(listed(other))
        return KeySet(key for key in self if key not in removed)

    def __rand__(self, other: Iterable[Key]) -> "KeySet":
        return distinct(other) & self

    def __ror__(self, other: Iterable[Key]) -> "KeySet":
        return distinct(other) | self

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return key_set_text(self)

    def _repr_html_(self) -> str:
        return key_set_html(self)


def distinct(keys: Iterable[Key]) -> KeySet:
    """The keys without repeats, in order of first appearance."""
    return KeySet(dict.fromkeys(listed(keys)))


def product(left: KeySet, right: KeySet) -> KeySet:
    """K₁ × K₂, row by row."""
    require_at_most(MOST_CELLS, left.size * right.size)
    return KeySet((i, j) for i in left for j in right)


def require_equal_keys(left: KeySet, right: KeySet) -> None:
    """Nothing is aligned silently (erratum equal-keys)."""
    if left != right:
        raise KeyMismatch(
            "The operands must have equal key sets.\n"
            f"  only on the left: {some(left - right)}\n"
            f"  only on the right: {some(right - left)}\n"
            "Use reindex to treat missing keys as zero."
        )


def require_subset(keys: Iterable[Key], known: KeySet) -> None:
    if unknown := [key for key in keys if key not in known]:
        raise UnknownKey(f"Not among the keys: {some(unknown)}. The keys are: {some(known)}.")


def some(keys: Iterable[Key]) -> str:
    """The first few keys, for a message."""
    names = [repr(key) for key in keys] or ["none"]
    return ", ".join(names[:3]) + (f" (and {len(names) - 3:,} more)" if names[3:] else "")
