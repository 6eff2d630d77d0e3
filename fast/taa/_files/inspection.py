"""Finds out from a source's first rows how it will be read, for `taa inspect`."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from taa._base.errors import AlgebraError
from taa._base.notes import note, notes_to
from taa._files.content.encodings import utf8_blocks
from taa._files.content.streams import byte_blocks, look_ahead
from taa._files.documents import with_text
from taa._files.formats import file_rows
from taa._files.layout import ColumnType, Layout
from taa._files.options import ReadOptions
from taa._files.reading import Decision
from taa._files.roles import Sample, choose_roles
from taa._files.rows import Rows
from taa._files.survey import Survey
from taa._files.table import checked_rows, sample_of
from taa._files.tags import without_tags
from taa._files.values.far_dates import shown_cells

EXAMINED_ROWS = 10_000
SHOWN_ROWS = 5
_SHOWN_LINES = 8
_LONGEST_LINE = 200


@dataclass(frozen=True)
class InspectedColumn:
    name: str
    type: ColumnType
    role: str | None  # "id", "text", "date" or "metadata"; None if the roles are undecided
    role_reason: str | None


@dataclass
class Inspection:
    """What was found out about a source.

    If `error` is set, the inspection stopped early, and reading the source would fail likewise.
    """

    origin: str
    decisions: dict[str, Decision] = field(default_factory=dict)
    columns: list[InspectedColumn] = field(default_factory=list)
    first_rows: list[tuple[object, ...]] = field(default_factory=list)
    first_lines: list[str] = field(default_factory=list)  # shown when there are no rows to show
    examined: int = 0
    is_whole: bool = False
    error: str | None = None

    def examine(self, batches: Iterator[Rows], options: ReadOptions) -> None:
        """Fill in the columns and rows from the batches of any source."""
        first: list[Rows] = []
        try:
            self._take(batches, first)
        except AlgebraError as error:
            self.error = str(error)
        try:
            sample = sample_of(first, self.origin)
            self._describe_without_roles(sample, options)
            self._describe(sample, first, options)
        except AlgebraError as error:
            self.error = self.error or str(error)

    def _take(self, batches: Iterator[Rows], first: list[Rows]) -> None:
        for rows in batches:
            rows = rows.holding(without_tags(rows.frame))
            room = EXAMINED_ROWS - self.examined
            first.append(rows.keep(pl.int_range(rows.frame.height, eager=True) < room))
            self.examined += first[-1].frame.height
            if rows.frame.height > room:
                return
        self.is_whole = True

    def _describe_without_roles(self, sample: Sample, options: ReadOptions) -> None:
        """Describe the columns first, so that the user sees them even if choosing roles fails."""
        layout = Layout(self.origin, None, "", hints=options.hints, schema=sample.frame.schema)
        for rows in sample.batches:
            layout.observe(rows)
        self.first_rows = _shown_rows(sample.frame.head(SHOWN_ROWS))
        self.columns = [
            InspectedColumn(name, layout.describe(name), None, None) for name in layout.schema
        ]

    def _describe(self, sample: Sample, first: list[Rows], options: ReadOptions) -> None:
        reasons: dict[str, str] = {}
        layout = choose_roles(sample, options, note, reasons)
        roles = {name: role for name, role in ((layout.id, "id"), (layout.date, "date")) if name}
        roles |= dict.fromkeys(layout.texts, "text")
        self.columns = [
            replace(each, role=roles.get(each.name, "metadata"), role_reason=reasons.get(each.name))
            for each in self.columns
        ]
        kept, survey = list(checked_rows(first, layout, sample.frame.columns)), Survey(layout)
        for rows in kept:
            survey.observe(rows)
        survey.conclude(lambda: kept, needs_rows=True)
        frames = [rows.frame.head(SHOWN_ROWS) for rows in kept]
        frame = layout.typed(pl.concat(frames, how="diagonal_relaxed").head(SHOWN_ROWS))
        metadata = frame.drop(layout.text)
        remarks: list[str] = []
        with notes_to(remarks.append):
            date = layout.date_column(metadata)
        if date is None and remarks:
            note(remarks[0])
        if date and date not in roles:
            roles[date], reasons[date] = "date", "it is the likeliest column of dates"
        table = with_text(metadata, frame[layout.text])
        names = list(dict.fromkeys([*sample.frame.columns, *table.columns]))
        self.first_rows = _shown_rows(table.select(pl.selectors.by_name(names)))
        self.columns = [
            InspectedColumn(
                name, _type_of(name, layout), roles.get(name, "metadata"), reasons.get(name)
            )
            for name in names
        ]


def _shown_rows(frame: pl.DataFrame) -> list[tuple[object, ...]]:
    return list(zip(*map(shown_cells, frame), strict=True))


def _type_of(name: str, layout: Layout) -> ColumnType:
    if name in layout.text_parts:
        return layout.describe(layout.text)._replace(type="text")
    return layout.describe(name)


def inspect_file(path: Path, options: ReadOptions) -> Inspection:
    found = Inspection(str(path))
    batches = file_rows(
        path,
        options,
        note,
        limited=False,
        narrow=lambda scan: scan.head(EXAMINED_ROWS + 1),
        decisions=found.decisions,
    )
    with closing(batches):
        found.examine(batches, options)
    if not found.first_rows and "encoding" in found.decisions and "archive" not in found.decisions:
        found.first_lines = _first_lines(path, options) if path.is_file() else []
    return found


def _first_lines(path: Path, options: ReadOptions) -> list[str]:
    """The file's first lines, decoded as the reader would, or else with invalid bytes escaped."""
    head = b""
    with suppress(AlgebraError):
        head, _ = look_ahead(byte_blocks(path, limited=False), 2**16)
        head = b"".join(utf8_blocks(iter([head]), "", options.encoding, lambda _: None))
    lines = head.splitlines()[:_SHOWN_LINES]
    return [line.decode(errors="backslashreplace")[:_LONGEST_LINE] for line in lines]
