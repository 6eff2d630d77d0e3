"""Chooses which files of a folder or an archive are read, and whether as tables or documents."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

from taa._base.errors import InvalidArgument
from taa._base.notes import plural
from taa._files.columns import joined_names
from taa._files.content.encodings import utf8_blocks
from taa._files.content.streams import StoredFile
from taa._files.readers.conllu import (
    TaggedDocument,
    conllu_documents,
    conllu_rows,
    has_conllu_name,
)
from taa._files.readers.folders import document_rows, is_text_file, note_skipped
from taa._files.reading import Reading
from taa._files.rows import Rows

_ABOUT_THE_REST = re.compile(
    r"(readme.*|licen[cs]e(-[a-z].*)?|copying|contributing|citation|notice)(\.\w+)?"
)


def chosen_members(files: list[StoredFile], reading: Reading) -> list[StoredFile]:
    """The files that the option `member` matches, or all if it is not given, sorted by name."""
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


def tables_among(members: list[StoredFile], reading: Reading) -> list[StoredFile]:
    """The members of an archive to read as tables, or none if each text file is a document."""
    options = reading.options
    tables = [member for member in members if not is_text_file(member)]
    texts = [member for member in members if is_text_file(member) and not _is_documentation(member)]
    if len(members) == 1 or options.format or (options.member and tables):
        return members
    if len(tables) + len(texts) == 1:
        note_skipped(
            [member for member in members if _is_documentation(member) and member not in tables],
            reading,
        )
        return tables or texts
    if len(texts) > len(tables) or not tables:
        return []
    raise InvalidArgument(
        f"{reading.origin} is an archive of several files: {_names(members)}.\n"
        "Name one with --member (member=), or give a pattern such as '*.csv' to read them as one."
    )


def tagged_among(files: list[StoredFile], reading: Reading) -> list[StoredFile]:
    """The files to read as CoNLL-U. Beside text files they are read only if the format is given."""
    tagged = [file for file in files if has_conllu_name(file.name)]
    has_texts = any(is_text_file(file) and not _is_documentation(file) for file in files)
    if reading.options.format != "conllu" and (reading.options.format or has_texts or not tagged):
        return []
    if tagged:
        note_skipped([file for file in files if not has_conllu_name(file.name)], reading)
    return tagged or files


def tagged_file_rows(files: list[StoredFile], reading: Reading) -> Iterator[Rows]:
    """The documents of CoNLL-U files. A batch may span files, since each may hold just one."""
    reading.decide("format", "conllu", "the files' names show it")
    reading.decide("member", plural(len(files), "file"), "they are CoNLL-U")
    reading.decide("encoding", reading.options.encoding, "it is detected for each file")

    def documents() -> Iterator[TaggedDocument]:
        for file in files:
            name, content = file.name.as_posix(), file.blocks(limited=reading.limited)
            blocks = utf8_blocks(content, file.origin, reading.options.encoding, reading.note)
            for document in conllu_documents(blocks, name, file.origin, reading.note):
                document.metadata.setdefault("file", name)
                yield document

    # A line's number would mislead without its file.
    return (replace(rows, lines=None) for rows in conllu_rows(documents(), reading.origin))


def _is_documentation(file: StoredFile) -> bool:
    """Whether it is a README, a licence or a similar file, which describes the data."""
    return bool(_ABOUT_THE_REST.fullmatch(file.name.name.lower()))


def text_file_rows(files: list[StoredFile], reading: Reading) -> Iterator[Rows]:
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


def _names(files: list[StoredFile]) -> str:
    return joined_names([file.name.as_posix() for file in files])
