"""Draws in which key sets of different names may hold the same keys."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from taa_reference._keys import UNIT, Key
from taa_reference.laws._draw import Draw

# Keys that operators also make: positions, the unit key and pairs. They are few, so they collide.
CLASHING_KEYS: list[Key] = [1, 2, UNIT, "a", (1, 2), 3, ("a", "a"), 0, (UNIT, 1)]


@dataclass(kw_only=True)
class SharingDraw(Draw):
    """A draw whose runs together cover every way in which the key sets can overlap.

    `regions` are the parts of the Venn diagram of the key sets drawn so far. The keys of one
    region can stand in for each other, so a new set only chooses how many it takes from each.
    """

    regions: list[list[Key]] = field(default_factory=list)

    def arbitrary(self, keys: Sequence[Key]) -> list[Key]:
        fresh = (f"key {number}" for number in count(sum(map(len, self.regions))))
        taken: list[Key] = []
        divided: list[list[Key]] = []
        for region in self.regions:
            share = self.choose(range(min(len(region), len(keys) - len(taken)) + 1))
            taken += region[:share]
            divided += [region[:share], region[share:]]
        new: list[Key] = [next(fresh) for _ in keys[len(taken) :]]
        self.regions = [region for region in (*divided, new) if region]
        return taken + new


class ClashingDraw(Draw):
    """A draw of keys of every kind, in any order, from a pool so small that they often collide."""

    def arbitrary(self, keys: Sequence[Key]) -> list[Any]:
        return self.arrangement(CLASHING_KEYS[: max(len(keys), self.bound) + 2], len(keys))
