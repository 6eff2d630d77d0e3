"""JSON Lines in batches, and whole JSON files."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.columns import name_key
from taa._files.content.streams import look_ahead
from taa._files.frames import mended, series
from taa._files.readers.headings import USUAL_NAMES
from taa._files.readers.json_orientations import column_records, is_by_columns, oriented_records
from taa._files.readers.json_pages import JsonObject, Wrapping, find_wrapping, is_tokens, text_names
from taa._files.readers.json_values import JsonParser
from taa._files.readers.lines import line_batches
from taa._files.reading import Reading
from taa._files.rows import ParserState, Rows, kinds_of

# A column takes memory in every row, so giving one to a key that is new on each line would take
# quadratic memory. Keys that recur get columns up to this number. Other keys get them only while
# the table stays small or dense.
MANY_COLUMNS = 256
FEW_COLUMNS = 32  # Up to this number, every key gets a column.
SMALL_TABLE_CELLS = 2**20
_CELLS_TO_A_VALUE = 16
_RARE_KEYS = "other keys"

_SAMPLE_LINES = 20
_SAMPLE_BYTES = 2**18


@dataclass(frozen=True)
class JsonLines:
    """A parser for a file with one JSON value to a line, or for any byte range of it."""

    reading: Reading
    wrapping: Wrapping
    start: int = 0

    def initial_state(self) -> ParserState:
        return ParserState(1, 1)

    def rows(self, blocks: Iterator[bytes], at: ParserState, *, final: bool) -> Iterator[Rows]:
        parser, tables = JsonParser(self.reading.origin), _RowBuilder(self.reading, at)
        for first, lines in line_batches(blocks, self.reading.origin, at.line):
            numbered = enumerate(lines, first)
            values = [(n, parser.line(line, n)) for n, line in numbered if line.strip()]
            at.line, at.doubt = first + len(lines), at.doubt or parser.doubt
            yield from tables.of_values(values, self.wrapping)


def json_lines(
    blocks: Iterator[bytes], reading: Reading
) -> tuple[JsonLines | None, Iterator[bytes]]:
    """A parser if the file has one value to a line, or else None, and the blocks from the start."""
    size = _SAMPLE_BYTES
    while True:
        head, blocks = look_ahead(blocks, size)
        lines = [
            line for line in head.splitlines()[: None if len(head) < size else -1] if line.strip()
        ]
        if len(lines) > 1 or len(head) < size:
            break
        size *= 8
    if len(lines) < 2 or not re.fullmatch(rb"\s*[{\[].*[}\]]\s*", lines[0]):
        return None, blocks
    values = list(_leading_values(lines, reading.origin))
    if not values or reading.options.format == "json-index":
        return None, blocks
    is_stated = reading.options.format == "jsonl" or reading.options.records
    if not is_stated and _needs_all_values(values[0], reading):
        return None, blocks
    reading.decide("format", "jsonl", "each line holds one JSON value")
    return JsonLines(reading, find_wrapping(values, reading, is_alone=False)), blocks


def _leading_values(lines: list[bytes], origin: str) -> Iterator[Any]:
    """A faulty line ends the sample. It is reported, with its number, when it is read."""
    parser = JsonParser(origin)
    for line in islice(lines, _SAMPLE_LINES):
        try:
            yield parser.line(line, 0)
        except InvalidArgument:
            return


def _needs_all_values(first: Any, reading: Reading) -> bool:
    is_bare_row = isinstance(first, list) and first and not isinstance(first[0], dict)
    return bool(is_bare_row) or is_by_columns(first) or reading.options.format == "json-columns"


def whole_json_rows(
    blocks: Iterator[bytes], reading: Reading, at: ParserState, *, is_named_lines: bool
) -> Iterator[Rows]:
    """Read JSON that cannot be read line by line. The whole file is held in memory."""
    parser, tables = JsonParser(reading.origin), _RowBuilder(reading, at)
    numbered = list(parser.values(b"".join(blocks).decode()))
    values, at.doubt = [value for _, value in numbered], parser.doubt
    if not values:
        return
    reading.decide("format", "json", "it is JSON, and not one object to a line")
    is_alone = len(values) == 1 and isinstance(values[0], dict)
    if (records := _as_one_table(values, reading, is_named_lines)) is not None:
        yield tables.of(records, range(1, len(records) + 1), None)
    elif len(values) > 1:
        yield from tables.of_values(numbered, find_wrapping(values, reading, is_alone=False))
    else:
        wrapping = find_wrapping(values, reading, is_alone=is_alone and not is_named_lines)
        records = wrapping.records(values[0], at.skipped)
        yield tables.of(records, range(1, len(records) + 1), None)


def _as_one_table(
    values: list[Any], reading: Reading, is_named_lines: bool
) -> list[JsonObject] | None:
    options, first = reading.options, values[0]
    if options.records is not None and len(values) == 1 and isinstance(first, dict):
        inner = first.get(options.records)
        reading.decide("records", options.records, "as given")
        return oriented_records(inner, reading) if isinstance(inner, dict | list) else None
    if options.format == "jsonl" or options.records is not None:
        return None
    if len(values) == 1:
        # The only line of a file of lines is a record like any other, unless it has many ids.
        is_record = is_named_lines and isinstance(first, dict) and not is_by_columns(first)
        return None if is_record and not options.format else oriented_records(first, reading)
    if is_by_columns(first) or options.format == "json-columns":
        return [record for value in values for record in column_records(value, reading)]
    if options.format == "json-index":
        return [record for value in values for record in oriented_records(value, reading) or ()]
    return oriented_records(values, reading)


@dataclass
class _RowBuilder:
    """Turns JSON objects into rows. A text key whose first value is an array holds tokens."""

    reading: Reading
    at: ParserState
    columns: set[str] = field(default_factory=set)
    row_count: int = 0
    value_count: int = 0

    def of_values(self, values: list[tuple[int, Any]], wrapping: Wrapping) -> Iterator[Rows]:
        """The rows in (line number, value) pairs. A record alone on a line takes its number."""
        found = [
            (n, each) for n, value in values for each in wrapping.records(value, self.at.skipped)
        ]
        if not found:
            return
        lines, records = zip(*found, strict=True)
        is_paged = wrapping.keys or isinstance(values[0][1], list)
        numbers = range(self.at.row, self.at.row + len(records)) if is_paged else lines
        self.at.row = numbers[-1] + 1
        yield self.of(list(records), numbers, np.array(lines, np.int64))

    def of(self, records: list[Any], numbers: Iterable[int], lines: Any) -> Rows:
        rows = Rows(pl.DataFrame(), self.reading.origin, np.fromiter(numbers, np.int64), lines)
        for index, record in enumerate(records):
            if not isinstance(record, dict):
                raise InvalidArgument(
                    f"{rows.place(index)} is {brief(record)}, not a JSON object. "
                    "If the file was misjudged, pass --format or --records (format=, records=)."
                )
        counts = Counter(chain.from_iterable(records))
        self._admit(counts, len(records))
        cells = {
            name: [None] * len(records)
            for name in chain(self.at.tokenised, counts)
            if name not in self.at.rare_keys
        }
        rare: list[Any] = [None] * len(records)
        for index, record in enumerate(records):
            for name, value in record.items():
                if name in cells:
                    cells[name][index] = value
                elif rare[index] is None:
                    rare[index] = {key: record[key] for key in record if key in self.at.rare_keys}
        if any(rare):
            cells[_RARE_KEYS + "_" * (_RARE_KEYS in counts)] = rare
        kinds = {mended(name): set(map(type, values)) for name, values in cells.items()}
        columns = {mended(name): self._column(name, values, rows) for name, values in cells.items()}
        return Rows(
            pl.DataFrame(columns or None, height=len(records)),
            rows.origin,
            rows.numbers,
            lines,
            ragged=True,
            stated={name: kinds_of(found) for name, found in kinds.items()},
            nested=frozenset(name for name, found in kinds.items() if found & {dict, list}),
        )

    def _admit(self, counts: Counter[str], height: int) -> None:
        """Decide for each new key, commonest first, whether it gets a column."""
        self.row_count += height
        self.value_count += counts.total()
        room = max(SMALL_TABLE_CELLS, _CELLS_TO_A_VALUE * self.value_count) // max(
            self.row_count, 1
        )
        needed = USUAL_NAMES | set(map(name_key, self.reading.options.wanted))
        new = [
            name for name in counts if name not in self.columns and name not in self.at.rare_keys
        ]
        # Columns for an arbitrary few of the keys that occur once would help nobody.
        has_room = len(self.columns) + len(new) <= room
        for name in sorted(new, key=counts.__getitem__, reverse=True):
            recurs = counts[name] > 1 and len(self.columns) < max(room, MANY_COLUMNS)
            if has_room or recurs or len(self.columns) < FEW_COLUMNS or name_key(name) in needed:
                self.columns.add(name)
                continue
            if not self.at.rare_keys:
                self.at.doubt = self.at.doubt or (
                    f"{self.reading.origin} has too many different keys to give each a column. "
                    f"The rare ones, such as {brief(name)}, are kept as JSON in {_RARE_KEYS!r}."
                )
            self.at.rare_keys.add(name)

    def _column(self, name: str, values: list[Any], rows: Rows) -> pl.Series:
        if name_key(name) in text_names(self.reading.options):
            first = next((value for value in values if value is not None), None)
            if first is not None and name not in self.at.tokenised:
                self.at.tokenised[name] = is_tokens(first)
                self._note_odd_text(name, first)
        if not self.at.tokenised.get(name):
            cells = [
                value if value is None or type(value) is str else _spelled(value)
                for value in values
            ]
            return series("", cells)
        for index, value in enumerate(values):
            if value is not None and not is_tokens(value):
                raise InvalidArgument(
                    f"{rows.place(index)}: {name!r} holds arrays of tokens in the rows before, and "
                    f"here {brief(value)}. If it is not the text, name that with --text (text=)."
                )
        return pl.Series(
            [list(map(mended, value or ())) for value in values], dtype=pl.List(pl.String)
        )

    def _note_odd_text(self, name: str, first: Any) -> None:
        phrases = [token for token in first if " " in token.strip()] if is_tokens(first) else []
        if phrases and 2 * len(phrases) > len(first):
            self.reading.note(
                f"{self.reading.origin}: an array in {name!r} is taken as tokens, so "
                f"{brief(phrases[0])} is one token. If each key holds a column, pass "
                "--format json-columns (format=)."
            )


_ENCODER = json.JSONEncoder(ensure_ascii=False)


def _spelled(value: object) -> str:
    """The value as JSON text. Types are inferred later, so they do not depend on the batches."""
    try:
        return str(value) if type(value) is int else _ENCODER.encode(value)
    except RecursionError:
        raise InvalidArgument("A JSON value is nested too deeply to be read.") from None
