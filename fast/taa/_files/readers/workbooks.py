"""Reads one sheet of a workbook. Cells are converted to text exactly, and their types noted."""

import io
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.notes import Note, plural
from taa._files.columns import joined_names, match_column
from taa._files.content.archives import is_zip, open_part, open_zip
from taa._files.content.expansion import STRETCH_BYTES, is_unlike_text, require_expansion
from taa._files.content.streams import byte_blocks, explained
from taa._files.options import ReadOptions
from taa._files.readers.far_cells import Renumbering, xls_without_gaps, zipped_without_gaps
from taa._files.readers.header import (
    NO_HEADER,
    Header,
    check_header,
    choose_header,
    data_rows,
    no_header_error,
    sample_size,
)
from taa._files.reading import Reading
from taa._files.rows import ParserState, Rows, kinds_of

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    """All the rows, without the empty columns at the left. An empty cell is ""."""

    name: str
    rows: list[list[Any]]
    first_column: int
    moved: Renumbering

    def sample(self, options: ReadOptions) -> list[list[str]]:
        return [[_spelled(cell) or "" for cell in row] for row in self.rows[: sample_size(options)]]

    def familiarity(self, options: ReadOptions) -> int:
        header = choose_header(self.sample(options), options)
        return header.familiar if header else -1


def is_workbook(head: bytes) -> bool:
    """Whether these first bytes could start a workbook, as those of any zip archive could."""
    return head.startswith(_OLD_EXCEL) or is_zip(head)


def holds_workbook(archive: zipfile.ZipFile) -> bool:
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    return (
        bool(names & {"xl/workbook.xml", "xl/workbook.bin"}) or {"mimetype", "content.xml"} <= names
    )


def read_sheet(path: Path, sheet: str | None, wanted: Sequence[str], note: Note) -> pl.DataFrame:
    """Every cell as text, for a caller that finds the header itself."""
    reading = Reading(str(path), ReadOptions(text=tuple(wanted) or None, sheet=sheet), note)
    found = chosen_sheet(b"".join(byte_blocks(path, limited=True)), reading)
    return pl.DataFrame(
        [_column(cells).alias(str(at)) for at, cells in enumerate(zip(*found.rows, strict=True))]
    )


def chosen_sheet(content: bytes, reading: Reading) -> Sheet:
    """The sheet that was named, or else the first visible one with the most familiar header."""
    import python_calamine as calamine

    origin, options = reading.origin, reading.options
    if content.startswith(_OLD_EXCEL):
        closer, moved = xls_without_gaps(content, origin)
    else:
        closer, moved = zipped_without_gaps(_parts(content, origin), origin)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(closer or content))
        names = book.sheet_names
        named = None if options.sheet is None else match_column(options.sheet, names)
        if options.sheet is not None and named is None:
            raise InvalidArgument(
                f"{origin} has no sheet {options.sheet!r}. It has {joined_names(names)}."
            )
        visible = [
            each.name
            for each in book.sheets_metadata
            if each.visible == calamine.SheetVisibleEnum.Visible
            and each.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        loaded = map(book.get_sheet_by_name, [named] if named else visible)
        filled = (_sheet(each, moved) for each in loaded if each.start is not None)
        best = max(filled, key=lambda sheet: sheet.familiarity(options), default=None)
    except BaseException as error:
        # A damaged file can make the library panic, and a panic is no Exception.
        is_damage = isinstance(error, calamine.CalamineError | OSError | OverflowError)
        if not is_damage and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0]
        raise InvalidArgument(
            f"{origin} is not a workbook that can be read: {cause}. It may be damaged, have a "
            "password, or be an ods file with a very far cell. Try an export as xlsx or CSV."
        ) from None
    if best is None:
        raise InvalidArgument(
            f"{origin} is empty. Its sheets, for --sheet (sheet=), are {joined_names(names)}."
        )
    reading.decide("sheet", best.name, f"of {joined_names(names)}, it has the likeliest header")
    if len(names) > 1 and not named:
        reading.note(
            f"{origin}: of the sheets {joined_names(names)}, only {best.name!r} was read. "
            "Choose another with --sheet (sheet=)."
        )
    return best


def _parts(content: bytes, origin: str) -> dict[str, bytes]:
    if not is_zip(content):
        return {}
    with explained(origin), open_zip(io.BytesIO(content), origin) as archive:
        size = sum(part.file_size for part in archive.infolist())
        require_expansion(size, origin)
        if size > STRETCH_BYTES and is_unlike_text(size, len(content)):
            raise TooLarge(
                f"{origin} expands {size // len(content):,} times, to {size:,} bytes, as no "
                "ordinary workbook does. Export the table as CSV, and pass that."
            )
        return {
            part.filename: open_part(archive, part, origin).read(part.file_size + 1)
            for part in archive.infolist()
        }


def _sheet(loaded: Any, moved: Renumbering) -> Sheet:
    first_row, first_column = loaded.start
    rows = loaded.to_python()
    return Sheet(loaded.name, [[""] * len(rows[0])] * first_row + rows, first_column + 1, moved)


def sheet_rows(sheet: Sheet, reading: Reading) -> Iterator[Rows]:
    sample = sheet.sample(reading.options)
    header = choose_header(sample, reading.options)
    if header is None:
        raise no_header_error(reading)
    check_header(header, sample, reading)
    body = _within_the_header(sheet, header, reading)
    columns = list(zip(*body, strict=True)) or [()] * header.named_width
    # A column with neither a heading nor a cell is only a gap.
    kept = [
        at for at, cells in enumerate(columns) if header.cells[at] or cells.count("") < len(cells)
    ]
    frame = pl.DataFrame({header.names[at]: _column(columns[at]) for at in kept})
    stated = {
        header.names[at]: kinds_of({type(cell) for cell in columns[at] if cell != ""})
        for at in kept
    }
    numbers = np.fromiter(
        map(sheet.moved.row, range(header.index + 2, header.index + 2 + len(body))), np.int64
    )
    rows = Rows(frame, reading.origin, numbers, stated=stated)
    at = ParserState(0, 0)
    # The blank rows that were taken out to bring far cells closer count too.
    if len(kept) > 1 and len(body):
        closed = int(numbers[-1]) - sheet.moved.row(header.index + 1) - len(body)
        at.skipped += Counter({"blank row": closed})
    yield data_rows(rows, replace(header, cells=[header.cells[at] for at in kept]), at.skipped)
    at.report(reading.origin, reading.note)


def _within_the_header(sheet: Sheet, header: Header, reading: Reading) -> list[list[Any]]:
    """The rows below the header, without the stray cells to the right of its last heading."""
    body, width = sheet.rows[header.index + 1 :], header.named_width
    if width == len(header.cells):
        return body
    beyond = len(header.cells) - width
    stray = [
        (number, column, cell)
        for number, row in enumerate(body, header.index + 2)
        if row[width:].count("") < beyond
        for column, cell in enumerate(row[width:], sheet.first_column + width)
        if str(cell).strip()
    ]
    if stray:
        number, column, cell = stray[0]
        reading.note(
            f"{reading.origin}: left out {plural(len(stray), 'cell')} beyond the last heading, "
            f"starting with {brief(_spelled(cell))} in {sheet.moved.cell(number, column)}. "
            f"To read every cell of every row, pass {NO_HEADER}."
        )
    body = [row[:width] for row in body]
    while body and body[-1].count("") == width:
        body.pop()
    return body


def _column(cells: Sequence[Any]) -> pl.Series:
    types = set(map(type, cells))
    if types <= {str}:
        return pl.Series(cells, dtype=pl.String).replace("", None)
    if types == {float}:
        numbers = pl.Series(cells, dtype=pl.Float64)
        # From 1e15 up, Polars may write an exponent, which would garble a long id.
        if (numbers.abs() < 1e15).all():
            return numbers.cast(pl.String).str.strip_suffix(".0")
    return pl.Series(list(map(_spelled, cells)), dtype=pl.String)


def _spelled(cell: object) -> str | None:
    match cell:
        case str():
            return cell or None
        case bool():
            return str(cell).lower()
        case float():
            return str(int(cell)) if cell.is_integer() and abs(cell) < 2**63 else repr(cell)
        case date() if not isinstance(cell, datetime):
            return f"{cell} 00:00:00"
        case timedelta():
            minutes, seconds = divmod(round(abs(cell).total_seconds()), 60)
            return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
