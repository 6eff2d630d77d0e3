"""A batch of rows that knows where in its file each one came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

Numbers = NDArray[np.int64]

# Rows to a batch, for formats that are not cut by bytes. Tests lower it to force many batches.
BATCH_ROWS = 20_000


def place(origin: str, row: int, line: int | None = None) -> str:
    """A row as a spreadsheet numbers it, and its line in an editor where the two differ."""
    return f"{origin}, row {row}" + ("" if line in (None, row) else f" (line {line})")


@dataclass(frozen=True)
class Rows:
    frame: pl.DataFrame
    origin: str
    numbers: Numbers
    lines: Numbers | None = None
    typed: bool = False  # the source has types of its own, as Parquet does
    ragged: bool = False  # a batch may lack a column that others have, as in JSON Lines
    # The kinds that JSON or a workbook gave a column's cells: "number", "boolean", "date", "text".
    stated: Mapping[str, frozenset[str]] = field(default_factory=dict)
    separator: str | None = None  # of a delimited file

    @classmethod
    def counted(
        cls, frame: pl.DataFrame, origin: str, first: int, *, typed: bool = False
    ) -> "Rows":
        return cls(frame, origin, np.arange(first, first + frame.height), typed=typed)

    def place(self, index: int) -> str:
        line = None if self.lines is None else int(self.lines[index])
        return place(self.origin, int(self.numbers[index]), line)

    def holding(self, frame: pl.DataFrame) -> "Rows":
        """The same rows with other columns."""
        return replace(self, frame=frame)

    def keep(self, mask: pl.Series) -> "Rows":
        chosen = mask.to_numpy()
        lines = None if self.lines is None else self.lines[chosen]
        return replace(
            self, frame=self.frame.filter(mask), numbers=self.numbers[chosen], lines=lines
        )


def first_true(mask: pl.Series) -> int | None:
    found = mask.arg_true()
    return int(found[0]) if len(found) else None
