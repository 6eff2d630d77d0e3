"""A folder of text files, one document to a file."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument, some_of
from taa._base.notes import Note, plural
from taa._files.content import streams
from taa._files.content.encodings import utf8_blocks
from taa._files.frames import series
from taa._files.rows import Rows

# Digits after a point, as in GFDL-1.3, are part of a name and no extension.
_TEXT_EXTENSION = re.compile(r"\.txt|\.text|\.md|\.\d+|")


def folder_rows(folder: Path, encoding: str | None, note: Note) -> Iterator[Rows]:
    """Each file's path within the folder is its id, and its subfolder is its metadata."""
    files = sorted(_visible_files(folder), key=Path.as_posix)
    wanted = [file for file in files if _TEXT_EXTENSION.fullmatch(streams.extension(file))]
    if not wanted:
        raise InvalidArgument(f"The folder {folder} holds no .txt or .md files.")
    if others := sorted(map(Path.as_posix, set(files) - set(wanted))):
        count = len(others)
        note(f"{folder}: skipped {plural(count, 'file')} of other kinds: {some_of(others, count)}.")
    texts: list[str] = []
    remarks: list[str] = []
    size = 0
    for done, file in enumerate(wanted, 1):
        blocks = streams.byte_blocks(folder / file, limited=True)
        content = b"".join(utf8_blocks(blocks, str(folder / file), encoding, remarks.append))
        texts.append(content.decode())
        size += len(content)
        if size >= streams.BLOCK_BYTES or done == len(wanted):
            first = done - len(texts)
            yield Rows.counted(_frame(wanted[first:done], texts), str(folder), first + 1)
            texts, size = [], 0
    if remarks:
        more = f" The same goes for {plural(len(remarks) - 1, 'other file')}."
        note(remarks[0] + (more if remarks[1:] else ""))


def _frame(files: list[Path], texts: list[str]) -> pl.DataFrame:
    ids = series("id", [file.as_posix() for file in files])
    parents = series("folder", [file.parent.as_posix() for file in files])
    return pl.DataFrame([ids, parents, series("text", texts)])


def _visible_files(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InvalidArgument(f"Cannot read {error.filename}: {error.strerror}.")

    visited = set()
    for parent, subfolders, names in os.walk(folder, onerror=refuse, followlinks=True):
        visited.add(os.path.realpath(parent))
        subfolders[:] = sorted(
            name
            for name in subfolders
            if not name.startswith((".", "__MACOSX"))
            and os.path.realpath(os.path.join(parent, name)) not in visited
        )
        within = Path(parent).relative_to(folder)
        yield from (within / name for name in names if not name.startswith("."))
