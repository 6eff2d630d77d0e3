"""Tells a file's format from its first bytes and its name, and starts the reader for it."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from pathlib import Path, PurePath

from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.notes import Note
from taa._files.columns import joined_names
from taa._files.content import archives
from taa._files.content.encodings import is_stateless, utf8_blocks
from taa._files.content.streams import StoredFile, compression_of, extension, look_ahead
from taa._files.content.unread import EXTRACT, UNPACK, unread_kind
from taa._files.members import (
    chosen_members,
    tables_among,
    tagged_among,
    tagged_file_rows,
    text_file_rows,
)
from taa._files.options import ReadOptions
from taa._files.readers.folders import files_in, is_text_file
from taa._files.readers.parquet import Narrowing, parquet_rows
from taa._files.readers.workbooks import chosen_sheet, holds_workbook, is_workbook, sheet_rows
from taa._files.reading import Decision, Reading
from taa._files.rows import Rows
from taa._files.text_formats import Divisible, open_text, text_format_rows

_HEAD_BYTES = 512


def is_parquet(path: PurePath, head: bytes) -> bool:
    return head.startswith(b"PAR1") or (extension(path) == ".parquet" and not compression_of(head))


def file_rows(
    path: Path,
    options: ReadOptions,
    note: Note,
    *,
    limited: bool,
    narrow: Narrowing | None = None,
    decisions: dict[str, Decision] | None = None,
) -> Generator[Rows, None, None]:
    """Read any file or folder as batches of rows.

    `limited` applies the size limit for callers that keep every row in memory. `narrow` selects
    rows or columns of a Parquet file. What is detected is recorded in `decisions`.
    """
    require_polars("Reading a table")
    reading = Reading(str(path), options, note, limited, {} if decisions is None else decisions)
    if path.is_dir():
        yield from _folder_rows(list(files_in(path)), reading, narrow)
    else:
        yield from _stored_rows(StoredFile.at(path), reading, narrow)
    reading.note_unused()


def divisible(path: Path, options: ReadOptions, note: Note) -> Divisible | None:
    """A parser for byte ranges of an uncompressed CSV or JSON Lines file, or None for any other.

    The parser's `start` is the offset of the first data row in the file as it is on disk. The
    caller must decode each range to UTF-8.
    """
    if not path.is_file() or options.format in ("parquet", "xlsx"):
        return None
    file = StoredFile.at(path)
    with file.open() as raw:
        head = raw.read(_HEAD_BYTES)
    is_packed = compression_of(head) or is_workbook(head) or archives.is_tar(head)
    if is_packed or is_parquet(path, head) or unread_kind(head):
        return None
    remarks: list[str] = []
    reading = Reading(file.origin, options, remarks.append, limited=False)
    blocks = utf8_blocks(
        file.blocks(limited=False), file.origin, options.encoding, remarks.append, reading.decide
    )
    body, blocks = open_text(path, blocks, reading)
    encoding = str(reading.decisions["encoding"].value)
    if isinstance(body, str) or not is_stateless(encoding):
        return None
    reading.note_unused()
    for remark in remarks:
        note(remark)
    header = look_ahead(blocks, body.start)[0].decode().encode(encoding)
    return replace(body, start=len(header) + 3 * head.startswith(b"\xef\xbb\xbf"))


def _stored_rows(file: StoredFile, reading: Reading, narrow: Narrowing | None) -> Iterator[Rows]:
    """Detect the format of one file, on disk or in an archive, and start its reader."""
    origin, stated = reading.origin, reading.options.format

    def seen(compression: str) -> None:
        reading.decide("compression", compression, "its first bytes show it")

    head, blocks = look_ahead(file.blocks(limited=reading.limited, seen=seen), _HEAD_BYTES)
    if archives.is_tar(head) or archives.is_zip(head):
        return _archive_rows(file, head, blocks, reading, narrow)
    if stated == "parquet" or (stated is None and is_parquet(file.name, head)):
        reading.decide("format", "parquet", "its first bytes or its name show it")
        is_on_disk = file.size is not None and "compression" not in reading.decisions
        content = file.path if file.path and is_on_disk else b"".join(blocks)
        return parquet_rows(content, limited=reading.limited, narrow=narrow, origin=origin)
    if stated == "xlsx" or is_workbook(head):
        return _workbook_rows(b"".join(blocks), reading)
    if compression := compression_of(head):
        raise InvalidArgument(f"{origin} is compressed twice, within by {compression}. {UNPACK}")
    if stated is None and (kind := unread_kind(head)):
        raise InvalidArgument(f"{origin} is {kind} If it is text, pass --format (format=).")
    if stated is None and file.name.suffix.lower() == ".br":
        raise InvalidArgument(f"{origin} is compressed with Brotli. {UNPACK}")
    blocks = utf8_blocks(blocks, origin, reading.options.encoding, reading.note, reading.decide)
    return text_format_rows(file.name, blocks, reading)


def _workbook_rows(content: bytes, reading: Reading) -> Iterator[Rows]:
    reading.decide("format", "xlsx", "it is a workbook")
    return sheet_rows(chosen_sheet(content, reading), reading)


def _archive_rows(
    file: StoredFile,
    head: bytes,
    blocks: Iterator[bytes],
    reading: Reading,
    narrow: Narrowing | None,
) -> Iterator[Rows]:
    origin = reading.origin
    with archives.seekable(file, blocks) as content:
        if archives.is_tar(head):
            members, links = archives.tar_members(content, origin)
            if links:
                reading.note(f"{origin}: skipped links and special files: {joined_names(links)}.")
        else:
            archive = archives.open_zip(content, origin)
            if holds_workbook(archive):
                content.seek(0)
                yield from _workbook_rows(content.read(), reading)
                return
            if "[Content_Types].xml" in archive.namelist():
                raise InvalidArgument(f"{origin} is an Office document, and no workbook. {EXTRACT}")
            members = archives.zip_members(archive, origin, limited=reading.limited)
        # Nested archives are refused, since an archive can be crafted to contain itself.
        if file.path is None:
            raise InvalidArgument(f"{origin} is an archive within an archive. {UNPACK}")
        reading.decide(
            "archive", "tar" if archives.is_tar(head) else "zip", "its first bytes show it"
        )
        members = chosen_members(members, reading)
        if tagged := tagged_among(members, reading):
            yield from tagged_file_rows(tagged, reading)
            return
        tables = tables_among(members, reading)
        yield from (
            _table_rows(tables, reading, narrow) if tables else text_file_rows(members, reading)
        )


def _folder_rows(
    files: list[StoredFile], reading: Reading, narrow: Narrowing | None
) -> Iterator[Rows]:
    files = chosen_members(files, reading)
    if tagged := tagged_among(files, reading):
        return tagged_file_rows(tagged, reading)
    is_stated = reading.options.format or (
        reading.options.member and not any(map(is_text_file, files))
    )
    if is_stated and files:
        return _table_rows(files, reading, narrow)
    return text_file_rows(files, reading)


def _table_rows(
    files: list[StoredFile], reading: Reading, narrow: Narrowing | None
) -> Iterator[Rows]:
    reading.decide("member", [file.name.as_posix() for file in files], "it is the only table")
    for file in files:
        own = replace(reading, origin=file.origin, decisions={})
        # What was decided for the first file is kept for `taa inspect`, even if the reading stops.
        try:
            yield from _stored_rows(file, own, narrow)
        finally:
            reading.decisions.update(own.decisions | reading.decisions)
