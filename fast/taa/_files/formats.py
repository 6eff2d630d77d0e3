"""Tells a file's format from its first bytes and its name, and starts the reader for it."""

from collections.abc import Iterator
from pathlib import Path

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.columns import TEXT_NAMES, named_like
from taa._files.content.encodings import utf8_blocks
from taa._files.content.streams import byte_blocks, extension, look_ahead
from taa._files.options import ReadOptions
from taa._files.readers.delimited import delimited_rows, sniff
from taa._files.readers.folders import folder_rows
from taa._files.readers.header import SAMPLE_ROWS, Header
from taa._files.readers.json_tables import json_rows
from taa._files.readers.lines import text_rows
from taa._files.readers.parquet import Narrowing, parquet_rows
from taa._files.readers.workbooks import read_sheet, sheet_rows
from taa._files.rows import Rows

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(head: bytes) -> bool:
    return head.startswith(_WORKBOOK_STARTS)


def _heads_a_table(header: Header) -> bool:
    """In prose, a line such as "Abstract" is no header unless it comes first."""
    if len(header.cells) > 1:
        return header.familiar > 0
    return header.index == 0 and bool(named_like(TEXT_NAMES, header.cells))


def is_parquet(path: Path, head: bytes) -> bool:
    return head.startswith(b"PAR1") or extension(path) == ".parquet"


def file_rows(
    path: Path, options: ReadOptions, note: Note, *, limited: bool, narrow: Narrowing | None = None
) -> Iterator[Rows]:
    """The rows of any file or folder. No batch holds a row that has not been checked."""
    origin = str(path)
    if path.is_dir():
        return folder_rows(path, options.encoding, note)
    head, blocks = look_ahead(byte_blocks(path, limited=limited), 8)
    if is_parquet(path, head):
        return parquet_rows(path, limited=limited, narrow=narrow)
    if is_workbook(head):
        cells = read_sheet(path, options.sheet, options.wanted, note)
        return sheet_rows(cells, origin, options.wanted, note)
    if head.startswith(b"%PDF"):
        raise InvalidArgument(f"{path} is a PDF file. Extract its text first.")
    head, blocks = look_ahead(utf8_blocks(blocks, origin, options.encoding, note), 256)
    if extension(path) in (".jsonl", ".ndjson", ".json") or head.lstrip().startswith(b'{"'):
        return json_rows(blocks, origin, options.text, whole=extension(path) == ".json")
    found, blocks = sniff(blocks, options.separator, options.wanted)
    if found is None:
        raise InvalidArgument(f"{path} is empty, or has no header in its first {SAMPLE_ROWS} rows.")
    if extension(path) in (".txt", ".md") and not (
        options.wanted or options.separator or _heads_a_table(found.header)
    ):
        note(f"{path} has no header, so each line is read as one document.")
        return text_rows(blocks, origin)
    return delimited_rows(found, blocks, origin, note)
