"""Checked and typed rows of a source, and how they are selected and gathered into batches."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from taa._files.conditions import Condition, evaluate
from taa._files.layout import Layout
from taa._files.remarks import Remarks
from taa._files.rows import Numbers
from taa._files.tags import uncounted_bytes, without_tags


@dataclass(frozen=True)
class Documents:
    """`numbers` count from 0 through the whole source. Without an id column, they are the ids."""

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
        """The numbers as keys. Those of a whole source are a range, which need not be listed."""
        is_complete = not len(self) or self.numbers[-1] == len(self) - 1
        return range(len(self)) if is_complete else self.numbers.tolist()

    @property
    def size(self) -> int:
        """The bytes that they take in memory."""
        return int(self.frame.estimated_size()) + uncounted_bytes(self.frame)

    def where(self, conditions: Sequence[Condition], remarks: Remarks) -> "Documents":
        kept, text = self, self.layout.text
        for condition in conditions:
            table = with_text(kept.frame.drop(text), kept.frame[text])
            verdicts = evaluate(condition, table, self.layout)
            remarks.count(condition, verdicts)
            kept = kept[verdicts.arg_true().to_numpy()]
        return kept.chosen_from(len(self))

    def chosen_from(self, count: int) -> "Documents":
        """The same, with strings of their own if they are few of the `count` that were read.

        A Polars string is a view, which keeps the buffer of all its neighbours alive.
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
    """The same documents in batches of about `size` bytes. There is at least one."""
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
