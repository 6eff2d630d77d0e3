"""Orders and subsets that look regular, which a uniform shuffle almost never gives."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from taa_conformance._draws.dice import Dice

T = TypeVar("T")


class OrderlyDice(Dice):
    """Dice whose shuffles often change little, and whose subsets are often consecutive items."""

    def __init__(self, below: Callable[[int], int]) -> None:
        super().__init__(below)
        self._decks: dict[Hashable, list[int]] = {}

    def deal(self, deck: Hashable, options: Sequence[T]) -> T:
        left = self._decks.setdefault((deck, len(options)), [])
        if not left:
            left += self.sample(range(len(options)), len(options))
        return options[left.pop()]

    def shuffled(self, options: Sequence[T]) -> tuple[T, ...]:
        return self.reordered(options) if self.one_in(2) else tuple(options)

    def reordered(self, options: Sequence[T]) -> tuple[T, ...]:
        """Reversed, rotated, with two neighbours swapped, or shuffled with or without its ends."""
        items = tuple(options)
        if len(items) < 3:
            return items[::-1]
        match self.deal("order", range(5)):
            case 0:
                return items[::-1]
            case 1:
                return (*items[1:], items[0])
            case 2:
                at = self.place(len(items) - 1)
                return (*items[:at], items[at + 1], items[at], *items[at + 2 :])
            case 3 if len(items) > 3:
                return (items[0], *super().shuffled(items[1:-1])[::-1], items[-1])
        return super().shuffled(items)

    def subset(self, options: Sequence[T]) -> tuple[T, ...]:
        """All, all but one, a run, a run with a hole, every other one, or any."""
        items = tuple(options)
        if not items:
            return ()
        at = self.place(len(items))
        holed = (*items[:at], *items[at + 1 :])
        runs = (items[at:], items[: at + 1], items[1:-1], holed[1:], items[self.below(2) :: 2])
        if self.one_in(5):
            return super().subset(items)
        return self.shuffled(self.deal("subset", (items, items, holed, *runs)))
