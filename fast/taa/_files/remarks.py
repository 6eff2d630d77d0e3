"""Collects warnings from each batch, perhaps on a worker, so that each is given only once."""

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from taa._base.notes import note, note_empty, note_selection

if TYPE_CHECKING:
    import polars as pl


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    selections: dict[str, Counter[str]] = field(default_factory=dict)  # by condition
    empty: Counter[str] = field(default_factory=Counter)  # empty texts in each Parquet file
    read: int = 0

    def say(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def count(self, condition: object, verdicts: "pl.Series") -> None:
        """Record how many rows a condition saw, kept and could not decide."""
        self.selections.setdefault(str(condition), Counter()).update(
            read=len(verdicts), chosen=int(verdicts.sum()), unknown=verdicts.null_count()
        )

    def absorb(self, later: "Remarks") -> None:
        self.notes = list(dict.fromkeys(self.notes + later.notes))
        for condition, counts in later.selections.items():
            self.selections.setdefault(condition, Counter()).update(counts)
        self.empty += later.empty
        self.read += later.read

    def give(self) -> None:
        for message in self.notes:
            note(message)
        note_empty(self.empty.total(), self.read, f"one in {next(iter(self.empty), '')}")
        for condition, counts in self.selections.items():
            note_selection(condition, counts["read"], counts["chosen"], counts["unknown"])
