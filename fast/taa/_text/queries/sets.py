"""Sets of integers that are closed under negation, and cost only the members that they list."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from taa._kernels import queries as kernels
from taa._text.queries.postings import IntegerVector


@dataclass(frozen=True)
class IntegerSet:
    """The listed integers, which increase, or if `is_complement` all the others."""

    listed: IntegerVector
    is_complement: bool = False

    def __invert__(self) -> "IntegerSet":
        return IntegerSet(self.listed, not self.is_complement)

    def __and__(self, other: "IntegerSet") -> "IntegerSet":
        # What only one side lists is kept if the other is a complement. What both list is kept
        # unless exactly one is a complement.
        only_left, only_right = other.is_complement, self.is_complement
        sizes = len(self.listed), len(other.listed)
        room = min(sizes) + only_left * sizes[0] + only_right * sizes[1] + 1
        merged = np.empty(room, np.int64)
        count = kernels.postings.merge_sorted(
            self.listed, other.listed, only_left, only_left == only_right, only_right, merged
        )
        return IntegerSet(merged[:count], self.is_complement and other.is_complement)

    def __or__(self, other: "IntegerSet") -> "IntegerSet":
        return ~(~self & ~other)

    def mask(self, size: int) -> NDArray[np.bool_]:
        """Whether each integer from 0 to `size` - 1 is a member. No other may be listed."""
        members = np.full(size, self.is_complement)
        members[self.listed] = not self.is_complement
        return members
