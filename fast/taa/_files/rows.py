"""The batch of rows that every reader yields, and the state that a parser carries along."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._base.notes import Note, plural

Numbers = NDArray[np.int64]

# Rows to a batch, for formats that are not cut by bytes. Tests lower it to force many batches.
BATCH_ROWS = 20_000


def place(origin: str, row: int, line: int | None = None) -> str:
    """Name a row for a message: its number in a spreadsheet, and its line if that differs."""
    return f"{origin}, row {row}" + ("" if line in (None, row) else f" (line {line})")


@dataclass(frozen=True)
class Rows:
    """A batch of rows as they were read, with each row's number and line for error messages."""

    frame: pl.DataFrame
    origin: str
    numbers: Numbers
    lines: Numbers | None = None
    typed: bool = False  # the source has types of its own, as Parquet does
    ragged: bool = False  # a batch may lack a column that others have, as in JSON Lines
    separator: str | None = None  # of a delimited file
    # The kinds that JSON or a workbook gave a column's cells: "number", "boolean", "date", "text".
    stated: Mapping[str, frozenset[str]] = field(default_factory=dict)
    nested: frozenset[str] = frozenset()  # the columns that hold JSON objects or arrays, as text
    # The format itself may say which columns hold the id and the text, as a folder's does.
    stated_id: str | None = None
    stated_text: tuple[str, ...] = ()

    @classmethod
    def counted(
        cls, frame: pl.DataFrame, origin: str, first: int, *, typed: bool = False
    ) -> "Rows":
        """Rows that are numbered consecutively from `first`."""
        return cls(frame, origin, np.arange(first, first + frame.height), typed=typed)

    def place(self, index: int) -> str:
        line = None if self.lines is None else int(self.lines[index])
        return place(self.origin, int(self.numbers[index]), line)

    def holding(self, frame: pl.DataFrame) -> "Rows":
        """The same rows with other columns."""
        return replace(self, frame=frame)

    def renamed(self, names: Mapping[str, str]) -> "Rows":
        if not names:
            return self
        stated = {names.get(name, name): kinds for name, kinds in self.stated.items()}
        return replace(self, frame=self.frame.rename(names), stated=stated)

    def keep(self, mask: pl.Series) -> "Rows":
        chosen = mask.to_numpy()
        lines = None if self.lines is None else self.lines[chosen]
        return replace(
            self, frame=self.frame.filter(mask), numbers=self.numbers[chosen], lines=lines
        )


@dataclass
class ParserState:
    """What a parser carries from block to block: its next row and line, and what it has seen."""

    row: int
    line: int
    skipped: Counter[str] = field(default_factory=Counter)  # by kind, such as "blank row"
    doubt: str = ""  # a warning about the first thing that may have been misread
    tokenised: dict[str, bool] = field(default_factory=dict)  # whether a JSON key holds tokens
    rare_keys: set[str] = field(default_factory=set)  # JSON keys that get no column

    def report(self, origin: str, note: Note) -> None:
        for kind, count in sorted(self.skipped.items()):
            note(f"{origin}: skipped {plural(count, kind)}.")
        if self.doubt:
            note(self.doubt)


def kinds_of(types: set[type]) -> frozenset[str]:
    """The kinds of cell, such as "number" or "date", that these Python types stand for."""
    kinds = {int: "number", float: "number", bool: "boolean", date: "date", datetime: "date"}
    return frozenset(kinds.get(each, "text") for each in types - {type(None)})


def first_true(mask: pl.Series) -> int | None:
    found = mask.arg_true()
    return int(found[0]) if len(found) else None
