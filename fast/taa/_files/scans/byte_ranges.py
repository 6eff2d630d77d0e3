"""Byte ranges of an uncompressed CSV or JSON Lines file, which start and end between rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from taa._base.notes import Note
from taa._files.content import streams
from taa._files.content.encodings import Decoding
from taa._files.formats import divisible
from taa._files.options import ReadOptions
from taa._files.readers.json_tables import JsonLines
from taa._files.rows import ParserState, Rows
from taa._files.text_formats import Divisible

# How far a guess looks for a quote that tells whether a line break lies within a cell.
GUESS_BYTES = 2**22

# A file is never cut before an empty line, since empty lines at its end are not rows.
_LINE_END = re.compile(rb"[\r\n](?=[^\r\n])")
_QUOTES = re.compile(rb'""*')
_TEXT = re.compile(rb"[\w.!?\x80-\xff]")


@dataclass
class Cursor:
    """The offset of a row, with the state that a parser reading from the top would have there."""

    offset: int
    state: ParserState
    decoding: Decoding


@dataclass(frozen=True)
class ByteRange:
    body: Divisible
    start: Cursor
    stop: int
    file_size: int

    @property
    def is_json(self) -> bool:
        return isinstance(self.body, JsonLines)

    def rows(self, path: Path, cursor: Cursor, say: Note) -> Iterator[Rows]:
        """Parse the range. `cursor` must be a copy of `start`, and is advanced to the end."""
        body = self.body
        if isinstance(body, JsonLines):
            body = replace(body, reading=replace(body.reading, note=say))
        blocks = cursor.decoding.blocks(_blocks(path, cursor.offset, self.stop), str(path), say)
        yield from body.rows(blocks, cursor.state, final=self.stop == self.file_size)
        cursor.offset = self.stop


def whole_body(path: Path, options: ReadOptions, say: Note) -> ByteRange | None:
    """The range of all that follows the header, or None if the file cannot be divided."""
    if (body := divisible(path, options, say)) is None:
        return None
    decoding = Decoding.after(b"".join(_blocks(path, 0, body.start)), options.encoding)
    size = path.stat().st_size
    return ByteRange(body, Cursor(body.start, body.initial_state(), decoding), size, size)


def row_start_near(path: Path, offset: int) -> int:
    """The start of a line after this offset, or else the end of the file.

    It is likely to be the start of a row, but only a reading of all that comes before can tell.
    """
    with streams.explained(path), path.open("rb") as file:
        while True:
            file.seek(offset)
            window = file.read(GUESS_BYTES)
            if first := _LINE_END.search(window):
                return offset + (_line_outside_quotes(window, first.end()) or first.end())
            if len(window) < GUESS_BYTES:
                return offset + len(window)
            offset += len(window) - 1


def _line_outside_quotes(window: bytes, start: int) -> int | None:
    is_inside = _starts_inside_quotes(window, start)
    while is_inside:
        if not (end := _LINE_END.search(window, start)):
            return None
        is_inside ^= window.count(b'"', start, end.end()) % 2 == 1
        start = end.end()
    return start


def _starts_inside_quotes(window: bytes, start: int) -> bool:
    """Guess whether `start` is inside a quoted cell.

    Text that touches a quote must be inside a quoted cell. So find the first such text, and count
    the quotes between `start` and it: an even number means that `start` is inside too.
    """
    seen = 0
    for run in _QUOTES.finditer(window, start):
        if _TEXT.match(window, run.start() - 1):
            return seen % 2 == 0
        seen += len(run[0])
        if _TEXT.match(window, run.end()):
            return seen % 2 == 0
    return False


def _blocks(path: Path, start: int, stop: int) -> Iterator[bytes]:
    with streams.explained(path), path.open("rb") as file:
        file.seek(start)
        for offset in range(start, stop, streams.BLOCK_BYTES):
            yield file.read(min(streams.BLOCK_BYTES, stop - offset))
