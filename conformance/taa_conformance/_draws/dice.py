"""Random choices from one source of integers, in which 0 is always the simplest choice."""

import random
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Makes every choice through `below(n)`, which gives an integer from 0 to n − 1.

    That function comes from Hypothesis or from `seeded`.
    """

    def __init__(self, below: Callable[[int], int]) -> None:
        self._below = below

    def below(self, bound: int) -> int:
        return self._below(bound) if bound > 1 else 0

    def pick(self, options: Sequence[T]) -> T:
        return options[self._below(len(options)) if len(options) > 1 else 0]

    def deal(self, deck: Hashable, options: Sequence[T]) -> T:
        """Like `pick`, for a choice whose options should all be covered.

        `OrderlyDice` gives every option of the named deck once before it repeats any.
        """
        return self.pick(options)

    def one_in(self, times: int) -> bool:
        return self.below(times) == times - 1

    def place(self, length: int) -> int:
        """An index that is often the last or the first."""
        return self.pick((length - 1, self.below(length), 0, length - 1, self.below(length)))

    def sample(self, options: Iterable[T], count: int) -> tuple[T, ...]:
        left = list(options)
        return tuple(left.pop(self.below(len(left))) for _ in range(min(count, len(left))))

    def shuffled(self, options: Sequence[T]) -> tuple[T, ...]:
        return self.sample(options, len(options))

    def subset(self, options: Sequence[T]) -> tuple[T, ...]:
        return self.shuffled([option for option in options if not self.one_in(3)])


def seeded(seed: str) -> Callable[[int], int]:
    """A source for `Dice`. Python keeps the results of `random()` the same in every version."""
    uniform = random.Random(seed).random
    return lambda bound: int(uniform() * bound)


def drawn(make: Callable[[Dice], T], count: int, seed: str) -> list[T]:
    """Calls `make` `count` times. The same seed always gives the same results."""
    dice = Dice(seeded(seed))
    return [make(dice) for _ in range(count)]
