"""Key sets, drawn from pools of keys that are easy to confuse or to put in the wrong order."""

from collections.abc import Iterable
from functools import cache

from taa_conformance._cases.grid import Key, key_kinds
from taa_conformance._draws.dice import Dice

_POOLS: tuple[tuple[Key, ...], ...] = (
    ("a", "b", "c", "d", "e", "f"),
    (1, 2, 3, 0, 10, 9, -1, -2),
    ("a", "B", "A", "", "ab", "10", "9", "a b", "a ", "a,b", "'", '"', "__proto__", "a\0"),
    # U+FF5E comes before U+1F600 by code point, and after it in UTF-16.
    ("z", "é", "e\u0301", "\uff5e", "\U0001f600", "水"),
    (1, "1", (1,), (), 0, "", "a", ("a",), "[1]", 10, 9, ("1",)),
    (("a", "b"), ("a",), ("a", 1), ("b", "a"), (1, "a"), ("a", "b", "c"), (("a", "b"), "c"),
     ("a", ("b", "c")), ((),), (), (10, 1), (9, 1), ("a,b",), ("ab", "")),
    (0, 2**31, 2**32, 2**53, 2**53 + 1, 2**63 - 1, -(2**63)),
    (1, 2**63, 2**64 + 1, 2**64, -(2**63) - 1),
)  # fmt: skip
_SIZES = (2, 1, 3, 0, 2, 3, 4, 2, 3)
# The length of a long line. Beyond 16 items NumPy's default sort is no longer stable, and there
# are numbers of two digits, which as text would sort wrongly.
LONG = 18

NOT_KEYS = (2.5, None, True, 77.0, ("a", None), (77, (False,)))


@cache
def _pools_within(kinds: frozenset[str]) -> tuple[tuple[Key, ...], ...]:
    return tuple(pool for pool in _POOLS if set(key_kinds(pool)) <= kinds) or _POOLS[:1]


class KeyDrawer:
    def __init__(self, dice: Dice, kinds: Iterable[str]) -> None:
        self.dice = dice
        self.pools = _pools_within(frozenset(kinds))
        self.pool = dice.pick(self.pools)

    def size(self, least: int = 0) -> int:
        return max(least, self.dice.pick(_SIZES))

    def keys(self, count: int | None = None, *, avoid: Iterable[Key] = ()) -> tuple[Key, ...]:
        """Distinct keys, mostly from one pool, so that the key sets of a case overlap."""
        count = self.size() if count is None else count
        pool = self.dice.pick(self.pools) if self.dice.one_in(4) else self.pool
        taken = set(avoid)
        free = [key for key in pool if key not in taken]
        number = 20
        while len(free) < count:
            number += 1
            if (key := _numbered(pool[0], number)) not in taken:
                free.append(key)
        return self.dice.sample(free, count)

    def key(self, *, avoid: Iterable[Key] = ()) -> Key:
        return self.keys(1, avoid=avoid)[0]

    def positions(self, count: int | None = None) -> tuple[Key, ...]:
        if count is None:
            count = 11 if self.dice.one_in(12) else self.size()
        positions = tuple(range(1, count + 1))
        return self.dice.shuffled(positions) if self.dice.one_in(2) else positions

    def pairs(self, count: int | None = None) -> tuple[Key, ...]:
        """Some of the pairs (document, term) over two documents."""
        count = self.size() if count is None else count
        documents = self.dice.sample(self.pool[:3], 2)
        terms = self.keys(max(2, count))
        return self.dice.sample([(d, t) for t in terms for d in documents], count)


def _numbered(model: Key, number: int) -> Key:
    """A further key of the same type as `model`, for when a pool has run out."""
    if isinstance(model, tuple):
        return ("k", number)
    return number if isinstance(model, int) else f"k{number}"
