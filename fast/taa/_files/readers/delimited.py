"""CSV and its relatives, in batches of whole rows. Every cell is read as text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.notes import Note, plural
from taa._files.content.streams import look_ahead, skip
from taa._files.readers import records as limits
from taa._files.readers.header import SAMPLE_ROWS, Header, check_header, data_rows, find_header
from taa._files.readers.records import Dialect, Record, records, split_lines
from taa._files.readers.regular import Parsed, parse_regular
from taa._files.rows import Rows, place

SEPARATORS = ",\t;|"
_SAMPLE_BYTES = 2**18


@dataclass(frozen=True)
class Sniffed:
    dialect: Dialect
    header: Header
    sample: list[Record]
    lines: list[str]

    def fit(self) -> tuple[int, bool, bool, int]:
        """Greater for a likelier reading of the file."""
        width = len(self.header.cells)
        below = [row for row in self.sample[self.header.index + 1 :] if not row.blank]
        even = sum(len(row.cells) == width for row in below)
        return self.header.familiar, width > 1 and 2 * even >= len(below), width > 1, width


def sniff(
    blocks: Iterator[bytes], separator: str | None, wanted: Sequence[str]
) -> tuple[Sniffed | None, Iterator[bytes]]:
    """The likeliest dialect and header, or None for a blank file; and the blocks, unconsumed."""
    if separator is not None and (len(separator.encode()) != 1 or separator in '"\r\n'):
        raise InvalidArgument(f"The separator must be one ASCII character, not {separator!r}.")
    head, blocks = look_ahead(blocks, _SAMPLE_BYTES)
    final = len(head) < _SAMPLE_BYTES
    lines = split_lines(head.decode(errors="ignore"))
    lines = lines if final else lines[:-1] or lines
    # Excel's own way to name the separator.
    hint = re.match(r'"?sep=([ -~\t])"?\s*$', lines[0]) if lines else None
    readings = []
    for candidate in separator or (hint[1] if hint else SEPARATORS):
        dialect = Dialect(candidate)
        sample = list(islice(records(lines, dialect, final=final), SAMPLE_ROWS))
        cells = [[] if hint and row.start == 0 else row.cells for row in sample]
        if header := find_header(cells, wanted):
            following = sample[header.index].cells[1:]
            if following and all(cell.startswith(" ") for cell in following):
                dialect = replace(dialect, spaced=True)
                sample = list(islice(records(lines, dialect, final=final), SAMPLE_ROWS))
                header = find_header([row.cells for row in sample], wanted) or header
            readings.append(Sniffed(dialect, header, sample, lines))
    return max(readings, key=Sniffed.fit, default=None), blocks


def delimited_rows(
    found: Sniffed, blocks: Iterator[bytes], origin: str, note: Note
) -> Iterator[Rows]:
    header = _with_trailing_separators(found)
    check_header(header, [row.cells for row in found.sample], origin, note)
    lines = found.sample[header.index].stop
    body = skip(blocks, len("".join(found.lines[:lines]).encode()))
    parser = _Parser(found.dialect, header, origin, header.index + 2, lines + 1)
    return data_rows(parser.batches(body), header, origin, note)


def _with_trailing_separators(found: Sniffed) -> Header:
    """Some programs end every row but the header with a separator."""
    header = found.header
    below = [row.cells for row in found.sample[header.index + 1 :] if not row.blank]
    if len(below) > 1 and all(cells[len(header.cells) :] == [""] for cells in below):
        return replace(header, cells=[*header.cells, ""])
    return header


@dataclass
class _Parser:
    dialect: Dialect
    header: Header
    origin: str
    row: int  # the numbers of the next row and its line
    line: int

    def batches(self, blocks: Iterator[bytes]) -> Iterator[Rows]:
        pending, tried = b"", 0
        for block in blocks:
            pending += block
            # A row that spans many blocks is tried again only when twice as much is at hand.
            if len(pending) > 2 * tried:
                parsed = self._parse(pending)
                yield self._label(parsed)
                pending = pending[parsed.size :]
                tried = len(pending)
            if tried > limits.MAX_ROW_BYTES:
                raise TooLarge(
                    f"{place(self.origin, self.row, self.line)} is longer than the limit of "
                    f"{limits.MAX_ROW_BYTES:,} bytes. It may open a quote that never closes."
                )
        yield self._label(self._parse_leniently(pending.rstrip(b"\r\n"), final=True))

    def _parse(self, block: bytes) -> Parsed:
        if not self.dialect.spaced and (
            parsed := parse_regular(block, self.dialect.separator, self.header.names)
        ):
            return parsed
        # Line ends at the very end wait: they may be half a CRLF, or the file's last blank lines.
        body = block.rstrip(b"\r\n")
        whole = max(body.rfind(b"\n"), body.rfind(b"\r")) + 1
        return self._parse_leniently(block[:whole], final=False)

    def _parse_leniently(self, block: bytes, *, final: bool) -> Parsed:
        lines = split_lines(block.decode())
        found = list(records(lines, self.dialect, final=final))
        cells = [self._cells(record, offset) for offset, record in enumerate(found)]
        schema = dict.fromkeys(self.header.names, pl.String)
        used = found[-1].stop if found else 0
        return Parsed(
            pl.DataFrame(cells, schema, orient="row"),
            np.array([record.start for record in found], np.int64),
            used,
            len(block) - len("".join(lines[used:]).encode()),
        )

    def _cells(self, record: Record, offset: int) -> list[str]:
        width, count = len(self.header.cells), len(record.cells)
        if record.blank:
            return [""] * width
        if record.fault is None and self.header.named_width <= count <= width:
            return record.cells + [""] * (width - count)
        where = place(self.origin, self.row + offset, self.line + record.start)
        if record.fault:
            raise InvalidArgument(f"{where}: {record.fault}.")
        advice = (
            f"Put quotes around a text that holds {self.dialect.separator!r}."
            if count > width
            else "Cells are missing, or a text that holds a line break lacks its quotes."
        )
        raise InvalidArgument(
            f"{where} has {plural(count, 'cell')}, and the header has {width}: "
            f"{brief(self.dialect.separator.join(record.cells))}.\n{advice}"
        )

    def _label(self, parsed: Parsed) -> Rows:
        numbers = self.row + np.arange(parsed.frame.height)
        rows = Rows(
            parsed.frame,
            self.origin,
            numbers,
            self.line + parsed.first_lines,
            separator=self.dialect.separator,
        )
        self.row += parsed.frame.height
        self.line += parsed.lines
        return rows
