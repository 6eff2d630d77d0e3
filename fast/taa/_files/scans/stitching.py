"""Surveys the byte ranges of one file in parallel, with the same result as a sequential read.

A worker that starts in the middle of a file cannot know where a row starts, what its number is, or
what earlier rows revealed, such as the encoding. So it parses speculatively: it guesses the start
and assumes the initial state. These trials are then checked in order, and any that a wrong
assumption may have affected is parsed again from the true state.
"""

from collections import deque
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, is_dataclass, replace
from typing import NamedTuple

from taa._base.errors import AlgebraError
from taa._files.content.encodings import is_stateless
from taa._files.readers.delimited import EndsInRow
from taa._files.readers.json_tables import FEW_COLUMNS
from taa._files.scans.byte_ranges import ByteRange, Cursor, row_start_near
from taa._files.scans.findings import SurveyFindings
from taa._files.scans.parts import FilePart, PartReader
from taa._files.survey import Survey
from taa._files.values.evidence import Witness


class Indivisible(Exception):
    """The file must be read sequentially, as its rows depend on more state than a cursor holds."""


class Trial(NamedTuple):
    """The result of a worker's speculative parse. `findings` is None if it met an error."""

    cut: "Cut"
    stretch: ByteRange
    findings: SurveyFindings | None
    end: Cursor


@dataclass(frozen=True)
class Cut:
    """A task to survey one file from about `start` to about `stop`. `body` spans all its rows."""

    file: FilePart
    body: ByteRange
    start: int
    stop: int
    notes: list[str]  # about the head of the file

    @property
    def is_first(self) -> bool:
        return self.start == self.body.start.offset

    def tried(self, reader: PartReader) -> Trial:
        path, cursor = self.file.path, self.body.start
        if not self.is_first:
            cursor = replace(cursor, offset=row_start_near(path, self.start))
        stop = max(row_start_near(path, self.stop), cursor.offset)
        stretch = replace(self.body, start=cursor, stop=stop)
        try:
            return Trial(self, stretch, *_surveyed(reader, self.file, stretch))
        except AlgebraError:
            return Trial(self, stretch, None, cursor)


class Stitcher:
    """Checks the trials of each file in order, tracking the cursor of a sequential read."""

    _cursor: Cursor
    _columns: set[str]  # those that the file has shown so far

    def __init__(self, reader: PartReader) -> None:
        self._reader = reader

    def settled(self, trial: Trial, before: Survey) -> SurveyFindings | None:
        """The correct findings for the trial's range, which is parsed again if need be.

        They may reach past its end. The result is None if an earlier range already covered it.
        """
        cut = trial.cut
        if cut.is_first:
            self._cursor, self._columns = cut.body.start, set()
        elif trial.stretch.stop <= self._cursor.offset:
            return None
        stretch = replace(trial.stretch, start=self._cursor)
        if trial.findings and cut.is_first:
            findings, self._cursor = trial.findings, trial.end
        elif trial.findings and self._holds(trial) and not _cites(trial.findings.survey, before):
            parts = [replace(part, stretch=stretch) for part in trial.findings.parts]
            findings, self._cursor = (
                SurveyFindings(trial.findings.survey, parts),
                self._beyond(trial),
            )
        else:
            findings, self._cursor = self._again(cut.file, stretch)
        state, new = self._cursor.state, set(findings.survey.layout.schema) - self._columns
        self._columns |= new
        if state.rare_keys or not is_stateless(self._cursor.decoding.encoding or "ascii"):
            raise Indivisible
        # Whether a new key of a wide JSON table gets a column depends on all the rows before.
        if stretch.is_json and new and not cut.is_first and len(self._columns) > FEW_COLUMNS:
            raise Indivisible
        if cut.is_first:
            findings.notes[:0] = cut.notes
        if self._cursor.offset == stretch.file_size:
            state.report(str(cut.file.path), findings.notes.append)
        return findings

    def _holds(self, trial: Trial) -> bool:
        """Whether the trial started at a true row, and its state agrees with the true one."""
        ours, theirs = self._cursor.state, trial.end.state
        tokenised = {item for item in ours.tokenised.items() if item[1]}
        return (
            trial.stretch.start.offset == self._cursor.offset
            and trial.end.decoding.encoding in (None, self._cursor.decoding.encoding)
            and tokenised <= theirs.tokenised.items() <= ours.tokenised.items()
            and not theirs.rare_keys
            and (bool(ours.doubt) or not theirs.doubt)
        )

    def _beyond(self, trial: Trial) -> Cursor:
        """The true cursor, moved as far as the trial's own did."""
        start, end, cursor = trial.stretch.start, trial.end, deepcopy(self._cursor)
        cursor.offset = end.offset
        cursor.state.row += end.state.row - start.state.row
        cursor.state.line += end.state.line - start.state.line
        cursor.state.skipped += end.state.skipped
        cursor.decoding.line += end.decoding.line - start.decoding.line
        return cursor

    def _again(self, file: FilePart, stretch: ByteRange) -> tuple[SurveyFindings, Cursor]:
        """Parse a range again. If it ends inside a row, extend it until it ends between rows."""
        step = (stretch.stop - stretch.start.offset) // 16
        while True:
            try:
                return _surveyed(self._reader, file, stretch)
            except EndsInRow:
                stop = row_start_near(file.path, min(stretch.stop + step, stretch.file_size))
                stretch, step = replace(stretch, stop=stop), 4 * step + 1


def _surveyed(
    reader: PartReader, file: FilePart, stretch: ByteRange
) -> tuple[SurveyFindings, Cursor]:
    findings, cursor = SurveyFindings.empty(reader, file.path), deepcopy(stretch.start)
    batches = reader.checked(stretch.rows(file.path, cursor, findings.notes.append))
    deque(findings.observe(replace(file, stretch=stretch), batches), maxlen=0)
    return findings, cursor


def _cites(later: Survey, before: Survey) -> bool:
    """Whether a message could name a row of the later survey, whose row numbers are guesses."""
    is_first_empty = bool(later.first_empty and not before.first_empty)
    known = set(_witnessed(before.layout.profiles))
    return is_first_empty or not known.issuperset(_witnessed(later.layout.profiles))


def _witnessed(evidence: object) -> Iterator[tuple[str, ...]]:
    """The path through the column profiles to each `Witness`, the example cell kept for a fact."""
    if isinstance(evidence, Witness):
        yield ()
    elif isinstance(evidence, dict) or is_dataclass(evidence):
        for name, inner in (evidence if isinstance(evidence, dict) else vars(evidence)).items():
            yield from ((name, *path) for path in _witnessed(inner))
