"""The type of a user's data frame, which names no library because most of them are optional."""

from collections.abc import Iterable, Sequence
from typing import Protocol


class Frame(Protocol):
    """A pandas, Polars, Arrow or Dask frame."""

    # Arrow lists the columns themselves, and the others their names. An `Array` fits neither.
    @property
    def columns(self) -> Iterable[str] | Sequence[object]: ...
