"""Text files in a folder or an archive, one document to a file."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument, some_of
from taa._base.notes import plural
from taa._files.content import streams
from taa._files.content.archives import is_hidden
from taa._files.content.encodings import utf8_blocks
from taa._files.content.streams import StoredFile
from taa._files.frames import series
from taa._files.reading import Reading
from taa._files.rows import Rows

# Digits after a point, as in GFDL-1.3, are part of a name and no extension.
_TEXT_EXTENSION = re.compile(r"\.txt|\.text|\.md|\.\d+|")


def is_text_file(file: StoredFile) -> bool:
    return bool(_TEXT_EXTENSION.fullmatch(streams.extension(file.name)))


def files_in(folder: Path) -> Iterator[StoredFile]:
    """The visible files at any depth, each named by its path within the folder."""

    def refuse(error: OSError) -> None:
        raise InvalidArgument(f"Cannot read {error.filename}: {error.strerror}.")

    visited = set()
    for parent, subfolders, names in os.walk(folder, onerror=refuse, followlinks=True):
        visited.add(os.path.realpath(parent))
        subfolders[:] = sorted(
            name
            for name in subfolders
            if not is_hidden(name) and os.path.realpath(os.path.join(parent, name)) not in visited
        )
        within = Path(parent).relative_to(folder)
        for name in names:
            if not is_hidden(name):
                yield replace(StoredFile.at(Path(parent, name)), name=within / name)


def note_skipped(files: list[StoredFile], reading: Reading) -> None:
    if names := sorted(file.name.as_posix() for file in files):
        reading.note(
            f"{reading.origin}: skipped {plural(len(names), 'file')} of other kinds: "
            f"{some_of(names, len(names))}. Choose the files with --member (member=)."
        )


def document_rows(files: list[StoredFile], reading: Reading) -> Iterator[Rows]:
    """Each file's name is its id, and its subfolder is its metadata."""
    texts: list[str] = []
    remarks: list[str] = []
    size = 0
    for done, file in enumerate(files, 1):
        blocks = file.blocks(limited=True)
        content = b"".join(
            utf8_blocks(blocks, file.origin, reading.options.encoding, remarks.append)
        )
        texts.append(content.decode())
        size += len(content)
        if size >= streams.BLOCK_BYTES or done == len(files):
            first = done - len(texts)
            rows = Rows.counted(_frame(files[first:done], texts), reading.origin, first + 1)
            yield replace(rows, stated_id="id", stated_text=("text",))
            texts, size = [], 0
    if remarks:
        more = f" The same goes for {plural(len(remarks) - 1, 'other file')}."
        reading.note(remarks[0] + (more if remarks[1:] else ""))


def _frame(files: list[StoredFile], texts: list[str]) -> pl.DataFrame:
    ids = series("id", [file.name.as_posix() for file in files])
    parents = series("folder", [file.name.parent.as_posix() for file in files])
    return pl.DataFrame([ids, parents, series("text", texts)])
