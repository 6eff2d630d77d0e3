"""Reads name lists, which have one name to a line or rows of an entity and its aliases."""

import json
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl

from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._files.content.encodings import utf8_blocks
from taa._files.content.streams import byte_blocks, extension, look_ahead
from taa._files.formats import file_rows
from taa._files.lexicons.cells import tidy
from taa._files.name_columns import (
    ALIAS,
    ENTITY,
    NO_LIST_HEADER,
    CellRows,
    Choices,
    entries,
    find_list_header,
)
from taa._files.options import ReadOptions
from taa._files.readers.dialects import SEPARATORS
from taa._files.readers.header import SAMPLE_ROWS
from taa._files.readers.records import Dialect, records, split_lines
from taa._files.readers.workbooks import is_workbook, read_sheet
from taa._files.rows import place


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    return decoded_lines(byte_blocks(path, limited=True), path, encoding)


def decoded_lines(blocks: Iterator[bytes], path: Path, encoding: str | None) -> list[str]:
    return split_lines(b"".join(utf8_blocks(blocks, str(path), encoding, note)).decode())


def name_rows(path: Path, encoding: str | None, choices: Choices) -> dict[str, list[str]]:
    """Each entity with its aliases, both in the order of the file."""
    head, blocks = look_ahead(byte_blocks(path, limited=True), 8)
    if is_workbook(head):
        sheet = read_sheet(path, None, sorted(ENTITY | ALIAS), note)
        cells = [list(row) for row in sheet.fill_null("").rows()]
    elif extension(path) == ".json":
        cells = _from_json("".join(decoded_lines(blocks, path, encoding)), path)
        choices = choices._replace(header=True)
    elif extension(path) in (".parquet", ".jsonl", ".ndjson"):
        cells, choices = _from_table(path, encoding, choices.header), choices._replace(header=True)
    else:
        cells = _from_text(decoded_lines(blocks, path, encoding), path, choices)
    aliases: dict[str, dict[str, None]] = {}
    firsts: dict[str, str] = {}
    merged: dict[str, None] = {}
    for entity, spellings in entries([list(map(tidy, row)) for row in cells], path, choices):
        # Kept apart, "NATO" and "Nato" would count as two different names in every match.
        first = firsts.setdefault(_folded(entity), entity)
        aliases.setdefault(first, {}).update(dict.fromkeys(spellings or [entity]))
        if first != entity:
            merged[entity] = None
    if merged:
        note(f"{path}: joined to an entity spelled almost alike: {some_of(merged, len(merged))}.")
    if not aliases:
        raise InvalidArgument(f"{path} holds no names.")
    if labels := [e for e, known in aliases.items() if _folded(e) not in map(_folded, known)]:
        note(
            f"{path}: only aliases are looked for, and these entities are not among their own: "
            f"{some_of(labels, len(labels))}."
        )
    return {entity: list(known) for entity, known in aliases.items()}


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")


def _from_json(text: str, path: Path) -> CellRows:
    """A list of names, or an object from each entity to its aliases."""
    try:
        found = json.loads(text, object_pairs_hook=tuple)  # a dict would lose a repeated entity
    except (ValueError, RecursionError) as error:
        raise InvalidArgument(f"{path} is not valid JSON: {error}.") from None
    pairs = found if isinstance(found, tuple) else [(name, []) for name in _list(found)]
    cells = [[entity, alias] for entity, given in pairs for alias in _list(given) or [""]]
    for entity, alias in cells:
        if not (isinstance(entity, str) and isinstance(alias, str)):
            fault = "is nested" if {type(entity), type(alias)} & {tuple, list} else "is not text"
            raise InvalidArgument(
                f'{path} must be like ["NATO"] or {{"NATO": ["NATO", "OTAN"]}}, but the entry '
                f"{brief(entity)} {fault}. To count its words, load it with the module json and "
                "pass them to count_names."
            )
    return [["entity", "alias"], *cells]


def _list(found: Any) -> list[Any]:
    return found if isinstance(found, list) else [found]


def _from_table(path: Path, encoding: str | None, header: bool | None) -> CellRows:
    batches = file_rows(path, ReadOptions(encoding=encoding), note, limited=True)
    frame = pl.concat([rows.frame for rows in batches], how="diagonal_relaxed")
    if not header and find_list_header([frame.columns]) is None:
        raise InvalidArgument(
            f"{path} needs a column 'name', or columns 'entity' and 'alias'. To take the names "
            "from its first column, pass --list-header (taa.read_names(path, header=True))."
        )
    for name in [name for name, dtype in frame.schema.items() if dtype == pl.List]:
        frame = frame.explode(name)
    return [frame.columns, *map(list, frame.select(pl.all().cast(pl.String).fill_null("")).rows())]


def _from_text(lines: list[str], path: Path, choices: Choices) -> CellRows:
    # A Markdown code fence around the list is blanked, not removed, to keep the row numbers.
    lines = [re.sub(r"^\s*```\w*[ \t]*(?=[\r\n]|$)", "", line) for line in lines]
    for separator in SEPARATORS:
        sample = records(lines[:SAMPLE_ROWS], Dialect(separator, spaced=True), final=True)
        cells = [record.cells for record in sample]
        index = None if choices.header is False else find_list_header(cells)
        if index is not None and len(cells[index]) > 1:
            return _split(lines, separator, path)
    bare = re.sub(r'"[^"\r\n]*"', '""', "".join(lines))
    for separator in "\t;|,":
        # Punctuation inside a name has a space after it, or stands inside a number.
        if re.search(rf"{re.escape(separator)}(?![ \d])|\D{re.escape(separator)}\d", bare):
            cells = _split(lines, separator, path)
            if choices.header is None:
                _require_whole_names(cells, lines, path)
            return cells
    if all(", " in line for line in bare.splitlines() if line.strip()) and bare.strip():
        if choices.aliases:
            return _split(lines, ",", path)
        note(
            f"{path}: each line is read as one name. If an alias follows the comma, pass "
            "--aliases 1 --aliases 2 (taa.read_names(path, aliases=[1, 2]))."
        )
    elif _ends_in_scores(filled := [line.strip() for line in lines if line.strip()]):
        if choices.aliases:
            return [line.strip().rsplit(None, 1) for line in lines]
        note(
            f"{path}: each line is read as one name, such as {brief(filled[0])}. If the numbers "
            "are scores, pass --aliases 1 (taa.read_names(path, aliases=1))."
        )
    return _split(lines, "\t", path)


def _ends_in_scores(lines: list[str]) -> bool:
    """Whether every line is like "good 3", as in a list of scores with spaces for separators."""
    return bool(lines) and all(re.search(r"\S +[-+]?\d*\.?\d+$", line[-50:]) for line in lines)


def _split(lines: list[str], separator: str, path: Path) -> CellRows:
    found = list(records(lines, Dialect(separator, spaced=separator != "\t"), final=True))
    for number, record in enumerate(found, 1):
        if record.fault:
            raise InvalidArgument(f"{place(str(path), number, record.start + 1)}: {record.fault}.")
    return [record.cells for record in found]


def _require_whole_names(cells: CellRows, lines: list[str], path: Path) -> None:
    """Refuse a line that was split at ", ", which may be one name such as "Smith, John".

    With a header, the extra cell would be noticed. Without one, rows may have any length.
    """
    for number, (row, line) in enumerate(zip(cells, lines, strict=False), 1):
        if ", " in line and not any(", " in cell for cell in row):
            raise InvalidArgument(
                f"{place(str(path), number)}: is the comma in {brief(line.strip())} part of a "
                "name? If so, put the name in quotes. If not, "
                f"pass {NO_LIST_HEADER}."
            )
