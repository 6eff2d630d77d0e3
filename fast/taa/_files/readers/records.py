"""Splits delimited text into records with the standard library, which forgives stray quotes."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass

from taa._files.options import Quoting

# A row may be this long. The bound keeps an unclosed quote from filling memory.
MAX_ROW_BYTES = 2**28


@dataclass(frozen=True)
class Dialect:
    separator: str
    spaced: bool = False  # a space follows each separator, as in `a, "b"`
    quoting: Quoting = "double"

    @property
    def quote(self) -> str:
        return "'" if self.quoting == "single" else '"'


@dataclass(frozen=True)
class Record:
    """One parsed row. `fault` says what is wrong with it, if it could not be parsed."""

    cells: list[str]
    start: int  # the index of its first line
    stop: int
    fault: str | None = None
    forgiven: bool = False  # it breaks the rules of quoting, and its quotes were taken as text

    @property
    def blank(self) -> bool:
        return self.fault is None and not any(cell.strip() for cell in self.cells)


def split_lines(text: str) -> list[str]:
    """Lines with their ends, split only at LF, CRLF and CR."""
    return list(map(bytes.decode, text.encode().splitlines(keepends=True)))


def records(lines: list[str], dialect: Dialect, *, final: bool) -> Iterator[Record]:
    """The records of whole lines. Unless `final`, one that runs past the last line is left out."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW_BYTES))
    start = 0
    while start < len(lines):
        offset = start
        reader = csv.reader(
            map(lines.__getitem__, range(offset, len(lines))),
            delimiter=dialect.separator,
            skipinitialspace=dialect.spaced,
            quoting=csv.QUOTE_NONE if dialect.quoting == "none" else csv.QUOTE_MINIMAL,
            quotechar=dialect.quote,
            escapechar="\\" if dialect.quoting == "backslash" else None,
            strict=True,
        )
        try:
            for cells in reader:
                yield Record(cells, start, offset + reader.line_num)
                start = offset + reader.line_num
        except csv.Error as error:
            unclosed = "unexpected end" in str(error)
            if unclosed and not final:
                return
            yield _as_typed(lines, start, dialect, unclosed)
            start += 1


def _as_typed(lines: list[str], index: int, dialect: Dialect, unclosed: bool) -> Record:
    """Split a line that breaks the quoting rules, keeping quotes that are plainly text."""
    cells, quote = lines[index].rstrip("\r\n").split(dialect.separator), dialect.quote
    paired = all(cell.count(quote) % 2 == 0 for cell in cells if cell.lstrip().startswith(quote))
    # Tab-separated files are often written with no quoting at all.
    unquoted = dialect.separator == "\t" and not (unclosed and index == len(lines) - 1)
    if paired or unquoted:
        bare = [_without_padding(cell, quote) for cell in cells]
        return Record(bare, index, index + 1, forgiven=True)
    fault = (
        "a quote opens and never closes, so the file may be cut short"
        if unclosed
        else f"a quoted cell is not closed, or holds a quote that is not doubled ({2 * quote})"
    )
    return Record(cells, index, index + 1, fault)


def _without_padding(cell: str, quote: str) -> str:
    """Unquote a cell that is quoted properly, apart from spaces around it."""
    bare = cell.strip(" ")
    inside = bare[1:-1]
    if (
        len(bare) > 1
        and bare[0] == bare[-1] == quote
        and quote not in inside.replace(2 * quote, "")
    ):
        return inside.replace(2 * quote, quote)
    return cell
