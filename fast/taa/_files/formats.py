"""Tells a file's format from its first bytes and its name, and starts the reader for it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.notes import Note
from taa._files.columns import listed
from taa._files.content import archives
from taa._files.content.encodings import is_stateless, utf8_blocks
from taa._files.content.streams import Stored, compression_of, extension, look_ahead
from taa._files.options import ReadOptions
from taa._files.readers.folders import document_rows, files_in, is_text_file, note_skipped
from taa._files.readers.parquet import Narrowing, parquet_rows
from taa._files.readers.workbooks import chosen_sheet, holds_workbook, is_workbook, sheet_rows
from taa._files.reading import Decision, Reading
from taa._files.rows import Rows
from taa._files.text_formats import Divisible, open_text, text_format_rows

_HEAD_BYTES = 512
_UNPACK = "Unpack it, and pass what it holds."
_EXPORT = "Export the table as CSV or Parquet, or load it and pass the frame to taa.Corpus."
_EXTRACT = "Extract its text first, and pass that."
# Without these, such files would be blamed on their encoding.
_UNREAD = {
    rb"%PDF": f"a PDF file. {_EXTRACT}",
    rb"\{\\rtf": f"an RTF document. {_EXTRACT}",
    rb"7z\xbc\xaf\x27\x1c": f"a 7-Zip archive. {_UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive. {_UNPACK}",
    rb"\x04\x22\x4d\x18": f"compressed with LZ4. {_UNPACK}",
    rb"LZIP\x01": f"compressed with lzip. {_UNPACK}",
    rb"\x1f\x9d": f"compressed with Unix compress. {_UNPACK}",
    rb"\x78[\x01\x9c\xda].*[\x00-\x08]": f"compressed with zlib. {_UNPACK}",
    rb"\xff\x06\x00\x00sNaPpY": f"compressed with Snappy. {_UNPACK}",
    rb"ARROW1\x00|FEA1\x00": f"an Arrow or Feather file. {_EXPORT}",
    rb"Obj\x01": f"an Avro file. {_EXPORT}",
    rb"\x89HDF": f"an HDF5 file. {_EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle. {_EXPORT}",
    rb"SQLite format 3\x00|.{8}DUCK.\x00": f"a database. {_EXPORT}",
    rb"\$FL[23]@": f"an SPSS file. {_EXPORT}",
    rb"<stata_dta>": f"a Stata file. {_EXPORT}",
    rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]": f"an R data file. {_EXPORT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"an image. {_EXTRACT}",
}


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
) -> Iterator[Rows]:
    """The rows of any file or folder. No batch holds a row that has not been checked."""
    require_polars("Reading a table")
    reading = Reading(str(path), options, note, limited, {} if decisions is None else decisions)
    if path.is_dir():
        yield from _folder_rows(list(files_in(path)), reading, narrow)
    else:
        yield from _stored_rows(Stored.at(path), reading, narrow)
    reading.note_unused()


def divisible(path: Path, options: ReadOptions, note: Note) -> Divisible | None:
    """How to parse any stretch of a file, if it is uncompressed CSV or JSON Lines.

    Its `start` is an offset in the file. The caller decodes each stretch.
    """
    if not path.is_file() or options.format in ("parquet", "xlsx"):
        return None
    file = Stored.at(path)
    with file.open() as raw:
        head = raw.read(_HEAD_BYTES)
    is_packed = compression_of(head) or is_workbook(head) or archives.is_tar(head)
    if is_packed or is_parquet(path, head) or _unread_kind(head):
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


def _unread_kind(head: bytes) -> str | None:
    return next((kind for magic, kind in _UNREAD.items() if re.match(magic, head, re.DOTALL)), None)


def _stored_rows(file: Stored, reading: Reading, narrow: Narrowing | None) -> Iterator[Rows]:
    origin, stated = reading.origin, reading.options.format

    def seen(compression: str) -> None:
        reading.decide("compression", compression, "its first bytes show it")

    head, blocks = look_ahead(file.blocks(limited=reading.limited, seen=seen), _HEAD_BYTES)
    if archives.is_tar(head) or archives.is_zip(head):
        return _archive_rows(file, head, blocks, reading, narrow)
    if stated == "parquet" or (stated is None and is_parquet(file.name, head)):
        reading.decide("format", "parquet", "its first bytes or its name show it")
        is_packed = "compression" in reading.decisions or file.path is None or file.size is None
        content = b"".join(blocks) if is_packed or file.path is None else file.path
        return parquet_rows(content, limited=reading.limited, narrow=narrow, origin=origin)
    if stated == "xlsx" or is_workbook(head):
        return _workbook_rows(b"".join(blocks), reading)
    if compression := compression_of(head):
        raise InvalidArgument(f"{origin} is compressed twice, within by {compression}. {_UNPACK}")
    if stated is None and (kind := _unread_kind(head)):
        raise InvalidArgument(f"{origin} is {kind}")
    if stated is None and file.name.suffix.lower() == ".br":
        raise InvalidArgument(f"{origin} is compressed with Brotli. {_UNPACK}")
    blocks = utf8_blocks(blocks, origin, reading.options.encoding, reading.note, reading.decide)
    return text_format_rows(file.name, blocks, reading)


def _workbook_rows(content: bytes, reading: Reading) -> Iterator[Rows]:
    reading.decide("format", "xlsx", "it is a workbook")
    return sheet_rows(chosen_sheet(content, reading), reading)


def _archive_rows(
    file: Stored, head: bytes, blocks: Iterator[bytes], reading: Reading, narrow: Narrowing | None
) -> Iterator[Rows]:
    origin = reading.origin
    with archives.seekable(file, blocks) as content:
        if archives.is_tar(head):
            members, links = archives.tar_members(content, origin)
            if links:
                reading.note(f"{origin}: skipped links and special files: {listed(links)}.")
        else:
            archive = archives.open_zip(content, origin)
            if holds_workbook(archive):
                content.seek(0)
                yield from _workbook_rows(content.read(), reading)
                return
            if "[Content_Types].xml" in archive.namelist():
                raise InvalidArgument(
                    f"{origin} is an Office document, and no workbook. {_EXTRACT}"
                )
            members = archives.zip_members(archive, origin, limited=reading.limited)
        # An archive can be made to hold itself.
        if file.path is None:
            raise InvalidArgument(f"{origin} is an archive within an archive. {_UNPACK}")
        reading.decide(
            "archive", "tar" if archives.is_tar(head) else "zip", "its first bytes show it"
        )
        members = _chosen(members, reading)
        tables = _tables_among(members, reading)
        yield from (
            _table_rows(tables, reading, narrow) if tables else _text_file_rows(members, reading)
        )


def _folder_rows(files: list[Stored], reading: Reading, narrow: Narrowing | None) -> Iterator[Rows]:
    files = _chosen(files, reading)
    is_stated = reading.options.format or (
        reading.options.member and not any(map(is_text_file, files))
    )
    if is_stated and files:
        return _table_rows(files, reading, narrow)
    return _text_file_rows(files, reading)


def _chosen(files: list[Stored], reading: Reading) -> list[Stored]:
    """In order of name, and only those that `member` matches."""
    files, pattern = sorted(files, key=lambda file: file.name.as_posix()), reading.options.member
    if pattern is None:
        return files
    chosen = [file for file in files if file.name.as_posix() == pattern] or [
        file
        for file in files
        if fnmatchcase(file.name.as_posix(), pattern) or fnmatchcase(file.name.name, pattern)
    ]
    if not chosen:
        raise InvalidArgument(
            f"{reading.origin} has no file {pattern!r}, which --member (member=) names. "
            f"It has {_names(files)}."
        )
    return chosen


def _tables_among(members: list[Stored], reading: Reading) -> list[Stored]:
    """The members of an archive to read as tables. None, if it is a folder of documents."""
    options = reading.options
    tables = [member for member in members if not is_text_file(member)]
    texts = [
        member for member in members if is_text_file(member) and not _is_about_the_rest(member)
    ]
    if len(members) == 1 or options.format or (options.member and tables):
        return members
    if len(tables) + len(texts) == 1:
        note_skipped(
            [member for member in members if _is_about_the_rest(member) and member not in tables],
            reading,
        )
        return tables or texts
    if len(texts) > len(tables) or not tables:
        return []
    raise InvalidArgument(
        f"{reading.origin} is an archive of several files: {_names(members)}.\n"
        "Name one with --member (member=), or give a pattern such as '*.csv' to read them as one."
    )


def _is_about_the_rest(file: Stored) -> bool:
    return bool(re.match(r"readme|licen[cs]e|copying|citation|notice", file.name.name.lower()))


def _table_rows(files: list[Stored], reading: Reading, narrow: Narrowing | None) -> Iterator[Rows]:
    reading.decide("member", [file.name.as_posix() for file in files], "it is the only table")
    for file in files:
        own = replace(reading, origin=file.origin, decisions={})
        try:
            for rows in _stored_rows(file, own, narrow):
                reading.decisions.update(own.decisions | reading.decisions)
                yield rows
        finally:
            reading.decisions.update(own.decisions | reading.decisions)


def _text_file_rows(files: list[Stored], reading: Reading) -> Iterator[Rows]:
    texts = list(filter(is_text_file, files))
    if not texts:
        advice = f" To read some of {_names(files)} as one table, pass --member (member=)."
        raise InvalidArgument(
            f"The folder {reading.origin} holds no .txt or .md files.{advice * bool(files)}"
        )
    reading.decide("format", "folder", "each text file is one document")
    reading.decide("member", f"{len(texts):,} files", "they are text files")
    reading.decide("encoding", reading.options.encoding, "it is detected for each file")
    note_skipped([file for file in files if not is_text_file(file)], reading)
    return document_rows(texts, reading)


def _names(files: list[Stored]) -> str:
    return listed([file.name.as_posix() for file in files])
