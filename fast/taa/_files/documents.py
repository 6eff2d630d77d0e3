"""Checked and typed rows of a source, and how they are selected and gathered into batches."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from taa._files.conditions import Condition, evaluate_condition
from taa._files.layout import Layout
from taa._files.remarks import Remarks
from taa._files.rows import Numbers
from taa._files.tags import uncounted_bytes, without_tags


@dataclass(frozen=True)
class Documents:
    """Some documents of a source, with their columns in their final types.

    `numbers` gives each document's index in the whole source, from 0. If there is no id column,
    these are the ids.
    """

    frame: pl.DataFrame
    layout: Layout
    numbers: Numbers

    @classmethod
    def typed(cls, frame: pl.DataFrame, layout: Layout, first: int = 0) -> "Documents":
        """Consecutive rows as they were read, given the types that the survey found."""
        return cls(layout.typed(frame), layout, np.arange(first, first + frame.height))

    def __len__(self) -> int:
        return self.frame.height

    def __getitem__(self, chosen: slice | Numbers) -> "Documents":
        return Documents(self.frame[chosen], self.layout, self.numbers[chosen])

    def numbered(self) -> Sequence[int]:
        """The numbers as keys: a range if no document was dropped, and otherwise a list."""
        is_complete = not len(self) or self.numbers[-1] == len(self) - 1
        return range(len(self)) if is_complete else self.numbers.tolist()

    @property
    def size(self) -> int:
        """The bytes that they take in memory."""
        return int(self.frame.estimated_size()) + uncounted_bytes(self.frame)

    def where(self, conditions: Sequence[Condition], remarks: Remarks) -> "Documents":
        """The documents that meet every condition. `remarks` counts how many each one kept."""
        kept, text = self, self.layout.text
        for condition in conditions:
            table = with_text(kept.frame.drop(text), kept.frame[text])
            verdicts = evaluate_condition(condition, table, self.layout)
            remarks.count(condition, verdicts)
            kept = kept[verdicts.arg_true().to_numpy()]
        return kept.compacted(len(self))

    def compacted(self, count: int) -> "Documents":
        """Copy the strings if these documents are under half of the `count` that were read.

        A Polars string is a view of a shared buffer, so without a copy the dropped documents would
        stay in memory.
        """
        if 2 * len(self) >= count:
            return self
        return Documents(self.frame.with_columns(pl.col(pl.String) + ""), self.layout, self.numbers)


def with_text(metadata: pl.DataFrame, texts: pl.Series) -> pl.DataFrame:
    """What a condition sees: the metadata, and then each column of text under its own name."""
    columns = texts.struct.unnest() if texts.dtype == pl.Struct else [texts]
    return without_tags(metadata).with_columns(columns)


def joined(parts: Sequence[Documents], layout: Layout) -> Documents:
    if not parts:
        return Documents.typed(pl.DataFrame(schema=layout.schema), layout)
    frame = pl.concat([part.frame for part in parts])
    return Documents(frame, layout, np.concatenate([part.numbers for part in parts]))


def in_batches(parts: Iterable[Documents], layout: Layout, size: int) -> Iterator[Documents]:
    """Regroup the documents into batches of about `size` bytes. There is at least one batch."""
    waiting: list[Documents] = []
    held, is_first = 0, True
    for part in parts:
        # Adding at most a quarter of a batch at a time keeps the batches even.
        step = max(1, len(part) * size // max(4 * part.size, 1))
        for start in range(0, len(part), step):
            waiting.append(part[start : start + step])
            held += waiting[-1].size
            if held >= 0.9 * size:
                yield joined(waiting, layout)
                waiting, held, is_first = [], 0, False
    if waiting or is_first:
        yield joined(waiting, layout)
