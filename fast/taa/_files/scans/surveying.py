"""The first reading of some files, which checks every row and settles the columns' types."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

import numpy as np
import polars as pl

from taa._base.notes import note, notes_to
from taa._files.ids import id_hashes
from taa._files.layout import Layout
from taa._files.rows import Rows
from taa._files.scans.dividing import divided
from taa._files.scans.parts import Part, PartReader, holds_parquet
from taa._files.scans.repeats import Hashes, Repeats
from taa._files.source import Workers
from taa._files.survey import Survey


@dataclass
class Findings:
    """What was found in consecutive parts. Their documents are numbered from 0."""

    survey: Survey
    parts: list[Part] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, reader: PartReader, origin: object) -> "Findings":
        return cls(Survey(reader.layout.fresh(str(origin))))

    @classmethod
    def of(cls, reader: PartReader, parts: Sequence[Part]) -> "Findings":
        findings = cls.empty(reader, parts[0].path)
        for _ in findings.read(reader, parts):
            pass
        return findings

    def read(self, reader: PartReader, parts: Iterable[Part]) -> Iterator[Rows]:
        """The rows of further parts, each observed before it is given."""
        layout = self.survey.layout
        for part in parts:
            before, has_text = layout.count, not holds_parquet(part.path)
            for rows in reader.rows(part, self.notes.append, text=False):
                self.survey.observe(rows, has_text=has_text)
                yield rows
            self.parts.append(replace(part, documents=range(before, layout.count)))

    def absorb(self, later: "Findings") -> list[Part]:
        """Add the findings that follow these, and give their parts as numbered in the whole."""
        before = self.survey.layout.count
        if later.survey.layout.schema:  # An empty file of JSON Lines has not even columns.
            self.survey.absorb(later.survey)
        self.notes += later.notes
        parts = [
            replace(
                part, documents=range(before + part.documents.start, before + part.documents.stop)
            )
            for part in later.parts
        ]
        self.parts += parts
        return parts


class Surveyor:
    """Surveys a whole source, here or on workers, in memory that does not grow with its rows."""

    def __init__(self, reader: PartReader, notes: list[str]) -> None:
        self._reader, self._whole = reader, Findings.empty(reader, reader.layout.origin)
        self._whole.notes += notes

    @property
    def layout(self) -> Layout:
        return self._whole.survey.layout

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(self._whole.notes))

    def run(self, files: Sequence[Part], workers: Workers | None = None) -> list[list[Part]]:
        """Survey the files, give the notes, and return the partitions."""
        try:
            if workers:
                return self._share_out(files, workers)
            deque(self.read(files), maxlen=0)
            return [self._whole.parts]
        finally:
            for message in self.notes:
                note(message)

    def read(self, files: Sequence[Part]) -> Iterator[Rows]:
        """Survey in this process, and give the rows on the way."""
        with closing(Repeats()) as repeats:
            for rows in self._whole.read(self._reader, files):
                self._set_hashes_aside(repeats)
                yield rows
            suspects = repeats.earliest()
        self._conclude(suspects, lambda: _suspected_rows(self._reader, suspects, files))

    def _share_out(self, files: Sequence[Part], workers: Workers) -> list[list[Part]]:
        partitions = []
        with closing(Repeats()) as repeats:
            for findings in workers(partial(Findings.of, self._reader), divided(files)):
                partitions.append(self._whole.absorb(findings))
                self._set_hashes_aside(repeats)
            suspects = repeats.earliest()
        task = partial(_all_suspected_rows, self._reader, suspects)
        self._conclude(suspects, lambda: chain.from_iterable(workers(task, partitions)))
        return partitions

    def _set_hashes_aside(self, repeats: Repeats) -> None:
        repeats.add(self._whole.survey.hashes)
        self._whole.survey.hashes = []

    def _conclude(self, suspects: Hashes, again: Callable[[], Iterable[Rows]]) -> None:
        self._whole.survey.hashes = [suspects, suspects]  # Of all the hashes, only these repeat.
        with notes_to(self._whole.notes.append):
            self._whole.survey.conclude(again, needs_rows=True)


def _suspected_rows(reader: PartReader, suspects: Hashes, parts: Sequence[Part]) -> Iterator[Rows]:
    name = str(reader.layout.id)
    for part in parts:
        for rows in reader.rows(part, text=False):
            is_suspect = pl.Series(np.isin(id_hashes(rows, name), suspects))
            yield rows.holding(rows.frame[[name]]).keep(is_suspect)


def _all_suspected_rows(reader: PartReader, suspects: Hashes, parts: list[Part]) -> list[Rows]:
    return list(_suspected_rows(reader, suspects, parts))
