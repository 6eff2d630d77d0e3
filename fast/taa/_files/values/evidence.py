"""The building blocks of type inference: facts about a column, gathered batch by batch.

The facts are the same however the rows are divided into batches.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import NamedTuple, Self

import polars as pl

from taa._base.errors import brief
from taa._files.rows import first_true


class Witness(NamedTuple):
    """The first cell of a column that shows some fact, and where it is, for messages."""

    text: str
    place: str

    def __str__(self) -> str:
        return f"{brief(self.text)} ({self.place})"


@dataclass(frozen=True)
class BatchCells:
    """A column's cells in one batch, without spaces around them, and null where missing."""

    texts: pl.Series
    place: Callable[[int], str]

    def first(self, mask: pl.Series) -> Witness | None:
        """The first cell where the mask is true, of those that are not missing."""
        index = first_true(mask & self.texts.is_not_null())
        return None if index is None else Witness(self.texts[index], self.place(index))

    def first_present(self) -> Witness | None:
        return self.first(self.texts.is_not_null())

    def matching(self, pattern: str) -> Witness | None:
        return self.first(self.texts.str.contains(pattern))

    def failing(self, pattern: str) -> Witness | None:
        return self.first(~self.texts.str.contains(pattern))


@dataclass
class Evidence:
    """Facts that can be merged across batches. A field is a witness or None, a flag, or a set."""

    def absorb(self, later: Self) -> None:
        """Add what was found in the rows that follow."""
        for field in fields(self):
            ours, theirs = getattr(self, field.name), getattr(later, field.name)
            both = ours | theirs if isinstance(ours, frozenset) else ours or theirs
            setattr(self, field.name, both)
