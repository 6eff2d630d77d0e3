"""Detects a lexicon file's format and reads it."""

import json
from math import isfinite
from pathlib import Path
from typing import Any

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note, plural
from taa._files.content.streams import byte_blocks, extension, look_ahead
from taa._files.formats import file_rows
from taa._files.lexicons.cells import SCORE, LexiconCells, gathered, tidy
from taa._files.lexicons.liwc import is_liwc, liwc_cells
from taa._files.lexicons.tables import ENTRY_HEADINGS, NumberedRows, table_cells
from taa._files.names import decoded_lines
from taa._files.options import ReadOptions
from taa._files.readers.records import Dialect, records
from taa._files.readers.workbooks import is_workbook, read_sheet

# A comma comes last, since it may also be a decimal mark or stand in VADER's list of ratings.
_SEPARATORS = "\t;|,"


def lexicon_cells(path: Path, encoding: str | None) -> LexiconCells:
    head, blocks = look_ahead(byte_blocks(path, limited=True), 8)
    if is_workbook(head):
        sheet = read_sheet(path, None, sorted(ENTRY_HEADINGS), note)
        return table_cells(_numbered(sheet.fill_null("").rows()), path)
    if extension(path) in (".parquet", ".jsonl", ".ndjson"):
        batches = file_rows(path, ReadOptions(encoding=encoding), note, limited=True)
        frame = pl.concat([rows.frame for rows in batches], how="diagonal_relaxed")
        cells = [["" if cell is None else str(cell) for cell in row] for row in frame.rows()]
        return table_cells(_numbered([frame.columns, *cells]), path, has_header=True)
    lines = decoded_lines(blocks, path, encoding)
    if extension(path) == ".json":
        return _from_json("".join(lines), path)
    if is_liwc(lines):
        return liwc_cells(lines, path)
    return table_cells(_split(lines, path), path)


def _numbered(rows: list[Any]) -> NumberedRows:
    return {number: list(map(tidy, row)) for number, row in enumerate(rows, 1) if any(row)}


def _split(lines: list[str], path: Path) -> NumberedRows:
    """Each line is split alone, so that a quote in an emoticon cannot swallow the next ones."""
    filled = {number: line for number, line in enumerate(lines, 1) if line.strip()}
    shares = {sign: sum(sign in line for line in filled.values()) for sign in _SEPARATORS}
    separator = next((sign for sign in _SEPARATORS if 2 * shares[sign] > len(filled)), None)
    if separator is None:
        return _split_at_spaces(filled)
    first = next(number for number, line in filled.items() if separator in line)
    if notice := [line.strip() for number, line in filled.items() if number < first]:
        note(
            f"{path}: skipped {plural(len(notice), 'line')} before the first row, "
            f"starting with {brief(notice[0])}."
        )
    dialect = Dialect(separator, spaced=separator != "\t")

    def cells(line: str) -> list[str]:
        if '"' not in line:
            return line.split(separator)
        record = next(records([line], dialect, final=True))
        return line.split(separator) if record.fault else record.cells

    rows = {n: list(map(tidy, cells(line))) for n, line in filled.items() if n >= first}
    return {number: row for number, row in rows.items() if any(row)}


def _split_at_spaces(lines: dict[int, str]) -> NumberedRows:
    """Split lines that have no separator but spaces.

    If all have three fields, those are the cells. Otherwise an entry may itself hold spaces, so
    only the last field is split off.
    """
    rows = {number: tidy(line).split() for number, line in lines.items()}
    if len(rows) > 1 and all(len(row) == 3 for row in rows.values()):
        return rows
    return {number: tidy(line).rsplit(None, 1) for number, line in lines.items()}


def _from_json(text: str, path: Path) -> LexiconCells:
    """An object from each entry to its score, to its categories, or to their weights."""
    try:
        # As pairs, since a dict would lose a repeated entry.
        found = json.loads(text, object_pairs_hook=tuple, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise InvalidArgument(f"{path} is not valid JSON: {error}.") from None
    forms = '{"good": 3}, {"good": ["joy"]} or {"good": {"joy": 0.5}}'
    if not isinstance(found, tuple):
        raise InvalidArgument(f"{path} must be one JSON object, like {forms}.")
    weights = []
    for entry, given in found:
        if isinstance(given, str | list):
            given = tuple((name, 1.0) for name in ([given] if isinstance(given, str) else given))
        for category, weight in given if isinstance(given, tuple) else [(SCORE, given)]:
            if not (isinstance(category, str) and isinstance(weight, float) and isfinite(weight)):
                raise InvalidArgument(f"{path} must be like {forms}, and {brief(entry)} is not.")
            weights.append((tidy(entry), tidy(category), weight))
    return gathered(weights, [tidy(entry) for entry, _ in found])
