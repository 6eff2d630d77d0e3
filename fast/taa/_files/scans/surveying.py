"""The first reading of some files, which checks every row and settles the columns' types."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain

import numpy as np
import polars as pl

from taa._base.notes import note, notes_to
from taa._files.ids import id_hashes
from taa._files.layout import Layout
from taa._files.rows import Rows
from taa._files.scans.dividing import Task, divided
from taa._files.scans.findings import SurveyFindings
from taa._files.scans.parts import FilePart, PartReader
from taa._files.scans.repeats import Hashes, Repeats
from taa._files.scans.stitching import Cut, Indivisible, Stitcher, Trial
from taa._files.source import Workers


class Surveyor:
    """Surveys a whole source, here or on workers, in memory that does not grow with its rows."""

    def __init__(self, reader: PartReader, notes: list[str]) -> None:
        self._reader, self._earlier_notes = reader, notes
        self._whole = SurveyFindings.empty(reader, reader.layout.origin)

    @property
    def layout(self) -> Layout:
        return self._whole.survey.layout

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(self._earlier_notes + self._whole.notes))

    def run(
        self, files: Sequence[FilePart], workers: Workers | None = None
    ) -> list[list[FilePart]]:
        """Survey the files, give the notes, and return the partitions."""
        try:
            if workers:
                return self._share_out(files, workers)
            deque(self.read(files), maxlen=0)
            return [self._whole.parts]
        finally:
            for message in self.notes:
                note(message)

    def read(self, files: Sequence[FilePart]) -> Iterator[Rows]:
        """Survey in this process, and give the rows on the way."""
        with closing(Repeats()) as repeats:
            for rows in self._whole.read(self._reader, files):
                self._set_hashes_aside(repeats)
                yield rows
            suspects = repeats.earliest()
        self._conclude(suspects, lambda: _suspected_rows(self._reader, suspects, files))

    def _share_out(self, files: Sequence[FilePart], workers: Workers) -> list[list[FilePart]]:
        """Survey on the workers. If a file proves indivisible, start over with text files whole."""
        try:
            return self._run_tasks(divided(files, self._reader.options, workers), workers)
        except Indivisible:
            self._whole = SurveyFindings.empty(self._reader, self._reader.layout.origin)
            return self._run_tasks(divided(files, self._reader.options, None), workers)

    def _run_tasks(self, tasks: list[Task], workers: Workers) -> list[list[FilePart]]:
        partitions, stitcher = [], Stitcher(self._reader)
        with closing(Repeats()) as repeats:
            for result in workers(partial(_run, self._reader), tasks):
                findings = (
                    stitcher.settled(result, self._whole.survey)
                    if isinstance(result, Trial)
                    else result
                )
                if findings:
                    partitions.append(self._whole.absorb(findings))
                    self._set_hashes_aside(repeats)
            suspects = repeats.earliest()
        task = partial(_all_suspected_rows, self._reader, suspects)
        self._conclude(suspects, lambda: chain.from_iterable(workers(task, partitions)))
        return partitions

    def _set_hashes_aside(self, repeats: Repeats) -> None:
        """Move the ids' hashes to `repeats`, which spills them to disk."""
        repeats.add(self._whole.survey.hashes)
        self._whole.survey.hashes = []

    def _conclude(self, suspects: Hashes, again: Callable[[], Iterable[Rows]]) -> None:
        # The survey looks for hashes that occur twice, so it is given each suspect twice.
        self._whole.survey.hashes = [suspects, suspects]
        with notes_to(self._whole.notes.append):
            self._whole.survey.conclude(again, needs_rows=True)


def _run(reader: PartReader, task: Task) -> SurveyFindings | Trial:
    return task.tried(reader) if isinstance(task, Cut) else SurveyFindings.of(reader, task)


def _suspected_rows(
    reader: PartReader, suspects: Hashes, parts: Sequence[FilePart]
) -> Iterator[Rows]:
    name = str(reader.layout.id)
    for part in parts:
        for rows in reader.rows(part, text=False):
            is_suspect = pl.Series(np.isin(id_hashes(rows, name), suspects))
            yield rows.holding(rows.frame[[name]]).keep(is_suspect)


def _all_suspected_rows(reader: PartReader, suspects: Hashes, parts: list[FilePart]) -> list[Rows]:
    return list(_suspected_rows(reader, suspects, parts))
