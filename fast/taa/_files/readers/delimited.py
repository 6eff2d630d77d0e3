"""CSV and its relatives, in batches of whole rows. Every cell is read as text."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.notes import plural
from taa._files.readers import records as limits
from taa._files.readers.dialects import Candidate
from taa._files.readers.header import Header, check_header, data_rows
from taa._files.readers.records import Dialect, Record, records, split_lines
from taa._files.readers.regular import Parsed, parse_regular
from taa._files.readers.stray_quotes import first_swallowing, swallows_similar_rows
from taa._files.reading import Reading
from taa._files.rows import ParserState, Rows, place

_QUOTING_MEANS = {
    "double": "a cell may stand in double quotes, and a quote inside it is doubled",
    "backslash": "a backslash escapes the next character",
    "single": "a cell may stand in single quotes",
    "none": "quotes are text",
}
_NO_QUOTING = "--quoting none (quoting='none')"
_DOUBLE_QUOTING = "--quoting double (quoting='double')"
_BACKSLASH_QUOTING = "--quoting backslash (quoting='backslash')"


class EndsInRow(InvalidArgument):
    """A byte range ends inside a quoted cell, so the next range does not start at a row."""


@dataclass(frozen=True)
class Delimited:
    """A parser for the rows below a delimited file's header, or for any byte range of them."""

    origin: str
    dialect: Dialect
    header: Header
    start: int  # the offset of the body in the file's UTF-8
    first_row: int
    first_line: int
    doubts_quotes: bool  # neither the user nor the first rows say that quotes enclose cells

    @property
    def quoted(self) -> bool:
        """Whether a row may span lines."""
        return self.dialect.quoting != "none"

    def initial_state(self) -> ParserState:
        return ParserState(self.first_row, self.first_line)

    def rows(self, blocks: Iterator[bytes], at: ParserState, *, final: bool) -> Iterator[Rows]:
        """Parse blocks that start at a row, advancing `at`. `final` says that they end the file."""
        pending, tried = b"", 0
        for block in blocks:
            pending += block
            # A row that spans many blocks is tried again only when twice as much is at hand.
            if len(pending) > 2 * tried:
                parsed = self._parse(pending, at)
                yield self._checked(parsed, at)
                pending = pending[parsed.size :]
                tried = len(pending)
            if tried > limits.MAX_ROW_BYTES:
                raise TooLarge(
                    f"{place(self.origin, at.row, at.line)} is longer than the limit of "
                    f"{limits.MAX_ROW_BYTES:,} bytes. It may open a quote that never closes. "
                    f"If quotes are text in this file, pass {_NO_QUOTING}."
                )
        parsed = self._parse_leniently(pending.rstrip(b"\r\n") if final else pending, at, final)
        yield self._checked(parsed, at)
        if not final and parsed.size < len(pending):
            raise EndsInRow(f"{place(self.origin, at.row, at.line)} ends inside a quote.")

    def _parse(self, block: bytes, at: ParserState) -> Parsed:
        """Parse the whole rows at the start of a block, with the kernel if the block is regular."""
        dialect = self.dialect
        is_standard = dialect.quoting == "double" or (not self.quoted and b'"' not in block)
        if is_standard and not dialect.spaced:
            parsed = parse_regular(block, dialect.separator, self.header.names)
            if parsed:
                return parsed
        # Trailing line ends are left for the next block: they may be half a CRLF, or blank lines at
        # the end of the file.
        body = block.rstrip(b"\r\n")
        whole = max(body.rfind(b"\n"), body.rfind(b"\r")) + 1
        return self._parse_leniently(block[:whole], at, final=False)

    def _parse_leniently(self, block: bytes, at: ParserState, final: bool) -> Parsed:
        lines = split_lines(block.decode())
        found = list(records(lines, self.dialect, final=final))
        cells = [self._cells(record, offset, at) for offset, record in enumerate(found)]
        schema = dict.fromkeys(self.header.names, pl.String)
        used = found[-1].stop if found else 0
        return Parsed(
            pl.DataFrame(cells, schema, orient="row"),
            np.array([record.start for record in found], np.int64),
            used,
            len(block) - len("".join(lines[used:]).encode()),
        )

    def _cells(self, record: Record, offset: int, at: ParserState) -> list[str]:
        width, count = len(self.header.cells), len(record.cells)
        if record.blank:
            return [""] * width
        if record.fault is None and self.header.named_width <= count <= width:
            return record.cells + [""] * (width - count)
        where = place(self.origin, at.row + offset, at.line + record.start)
        if record.fault:
            raise InvalidArgument(
                f"{where}: {record.fault}.\nIf quotes are text in this file, pass {_NO_QUOTING}. "
                f"If a backslash escapes them, pass {_BACKSLASH_QUOTING}."
            )
        separator = self.dialect.separator
        cause = (
            f"A text that holds {separator!r} may lack its quotes."
            if count > width
            else "Cells are missing, or a text that holds a line break lacks its quotes."
        )
        model = "the first row" if self.header.index < 0 else "the header"
        raise InvalidArgument(
            f"{where} has {plural(count, 'cell')}, and {model} has {width}: "
            f"{brief(separator.join(record.cells))}.\n{cause} If the file was misjudged, set "
            "--separator, --quoting or --header (separator=, quoting=, header=). "
            "For one document to a line, pass --format lines (format='lines')."
        )

    def _checked(self, parsed: Parsed, at: ParserState) -> Rows:
        frame = parsed.frame
        numbers, lines = at.row + np.arange(frame.height), at.line + parsed.first_lines
        rows = Rows(frame, self.origin, numbers, lines, separator=self.dialect.separator)
        at.row, at.line = at.row + frame.height, at.line + parsed.lines
        if self.doubts_quotes and parsed.lines > frame.height and not at.doubt:
            self._look_for_stray_quotes(rows, at)
        return data_rows(rows, self.header, at.skipped)

    def _look_for_stray_quotes(self, rows: Rows, at: ParserState) -> None:
        if (index := first_swallowing(rows.frame, self.dialect)) is None:
            return
        doubt = (
            f"{rows.place(index)} has a quote that closes only on a later line, and the lines up "
            f"to there look like rows of their own. If they are, pass {_NO_QUOTING}. If they are "
            f"one cell, pass {_DOUBLE_QUOTING}."
        )
        # Stray quotes are common between tabs, and tabs are rare inside a text.
        row = rows.frame.row(index)
        if self.dialect.separator == "\t" and swallows_similar_rows(row, self.dialect):
            raise InvalidArgument(doubt)
        at.doubt = f"{doubt} They were read as one cell."


def likeliest_parser(candidates: list[Candidate], reading: Reading) -> Delimited:
    """Make a parser from the likeliest candidate, and warn of whatever is uncertain about it."""
    best, options = candidates[0], reading.options
    dialect, header = best.dialect, best.header
    reading.decide("separator", dialect.separator, _why_separator(best))
    reading.decide("quoting", dialect.quoting, _QUOTING_MEANS[dialect.quoting])
    check_header(header, best.cells, reading)
    if options.quoting is None and dialect.quoting != "double":
        reading.note(
            f"{reading.origin}: its rows fit best if {_QUOTING_MEANS[dialect.quoting]}. "
            f"If that is wrong, pass {_DOUBLE_QUOTING}."
        )
    elif options.quoting is None and best.mixes_quotes:
        reading.note(
            f"{reading.origin} has quotes that are plainly text, and others around whole cells, "
            f"which were removed. To keep them all, pass {_NO_QUOTING}."
        )
    elif options.quoting is None and best.doubles_every_backslash:
        reading.note(
            f"{reading.origin}: every backslash in its first rows is doubled, and was kept so. "
            f"If they are escapes, pass {_BACKSLASH_QUOTING}."
        )
    if rival := next((other for other in candidates[1:] if _is_as_likely(other, best)), None):
        reading.note(
            f"{reading.origin}: split the rows at {dialect.separator!r}, though "
            f"{rival.dialect.separator!r} fits them too. Choose with --separator (separator=)."
        )
    above = max(header.index + 1, best.is_hinted)
    lines = best.sample[above - 1].stop if above else 0
    start = len("".join(best.lines[:lines]).encode())
    doubts = options.quoting is None and dialect.quoting == "double" and not best.shows_quoting
    return Delimited(reading.origin, dialect, header, start, above + 1, lines + 1, doubts)


def _why_separator(best: Candidate) -> str:
    if best.is_hinted:
        return "the first line names it"
    if best.width == 1:
        return "no separator gives more than one column"
    return f"it gives {best.width} cells in {best.fitting} of {plural(len(best.body), 'row')} tried"


def _is_as_likely(other: Candidate, best: Candidate) -> bool:
    is_even = other.is_complete and other.header.familiar >= best.header.familiar
    return is_even and not other.splits_prose and other.consistency >= best.consistency
