"""Guards against cells that lie far from the others in a sheet.

The workbook library lays each sheet out as a full rectangle. One cell in the last corner asks for
half a terabyte, and the failure to get it ends the process with no chance to catch it.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from taa._base.errors import InvalidArgument, TooLarge

# A sheet is sparse if its rectangle has more cells than SMALL_AREA, and more than _AREA_TO_A_CELL
# for each filled cell. The gaps of a sparse sheet are closed before it is read.
SMALL_AREA = 2**20
_AREA_TO_A_CELL = 20
# A sheet that is still sparse after that is refused if its rectangle is larger than this.
LARGEST_SPARSE_AREA = 2**25

_CELL = re.compile(
    rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["'])([A-Za-z]{1,8})(\d{1,12})(["'][^<>]*+(?<!/)>)"""
)
_UNPLACED_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>/])(?![^<>]*?\sr\s*=\s*["'][A-Za-z]{1,8}\d{1,12}["'])"""
)
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\br\s*=\s*["'](\d{1,12})""")

# The types of the records of an xls file that matter here.
_XLS_END_OF_SHEET, _XLS_PASSWORD, _XLS_RUN_OF_NUMBERS = 0x0A, 0x2F, 0xBD
_XLS_CELLS = {0x06, _XLS_RUN_OF_NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}


class _XlsCells(NamedTuple):
    """One record: its bytes in the stream, and the cells that it holds."""

    start: int
    stop: int
    row: int
    columns: range


@dataclass(frozen=True)
class Renumbering:
    """Maps the rows and columns of a compacted sheet back to their true numbers, from 1."""

    rows: dict[int, int] = field(default_factory=dict)
    columns: dict[int, int] = field(default_factory=dict)

    def row(self, number: int) -> int:
        return self.rows.get(number, number)

    def cell(self, row: int, column: int) -> str:
        return f"{_letters(self.columns.get(column, column))}{self.row(row)}"


def zipped_without_gaps(parts: dict[str, bytes], origin: str) -> tuple[bytes | None, Renumbering]:
    """A copy of an xlsx workbook with its far cells moved closer, or None if it needs none."""
    sheets = {name: part for name, part in parts.items() if b"sheetData" in part}
    for name, part in parts.items():
        if name.endswith(".bin") and "sheets/" in name:
            _require_dense(list(_binary_cells(part)), origin)
    for sheet in sheets.values():
        _require_placed(sheet, origin)
    if all(
        _is_plainly_small(sheet) or not _is_sparse(_cells(sheet), SMALL_AREA)
        for sheet in sheets.values()
    ):
        return None, Renumbering()
    rows, columns, moved = _moves([_cells(sheet) for sheet in sheets.values()], origin)

    def move(found: re.Match[bytes]) -> bytes:
        place = f"{_letters(columns[_number(found[2])])}{rows[int(found[3])]}"
        return found[1] + place.encode() + found[4]

    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, _CELL.sub(move, part) if name in sheets else part)
    return copy.getvalue(), moved


def xls_without_gaps(content: bytes, origin: str) -> tuple[bytes | None, Renumbering]:
    """The same for an xls workbook, whose cells are records in one stream of a container."""
    import olefile

    copy = io.BytesIO(content)
    try:
        container = olefile.OleFileIO(copy, write_mode=True)
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        if name is None:  # The workbook library will say what else it is, such as encrypted.
            return None, Renumbering()
        stream = bytearray(container.openstream(name).read())
        sheets = _xls_cells(stream)
        cells = [[(row, column) for *_, row, span in each for column in span] for each in sheets]
        if not any(_is_sparse(each, SMALL_AREA) for each in cells):
            return None, Renumbering()
        rows, columns, moved = _moves(cells, origin)
        for start, stop, row, span in chain.from_iterable(sheets):
            struct.pack_into("<HH", stream, start, rows[row] - 1, columns[span[0]] - 1)
            if len(span) > 1:
                struct.pack_into("<H", stream, stop - 2, columns[span[-1]] - 1)
        container.write_stream(name, bytes(stream))
    except TooLarge:
        raise
    except Exception as error:  # A damaged container makes olefile fail in many ways.
        raise InvalidArgument(
            f"{origin} is not a workbook that can be read: {error}. It may be damaged, or have a "
            "password. Try an export as xlsx or CSV."
        ) from None
    return copy.getvalue(), moved


def _xls_cells(stream: bytearray) -> list[list[_XlsCells]]:
    """The filled cells of each sheet. A record starts with its type and its size."""
    sheets: list[list[_XlsCells]] = [[]]
    stop = 0
    while stop + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, stop)
        start, stop = stop + 4, stop + 4 + size
        if kind == _XLS_PASSWORD:
            break
        if kind == _XLS_END_OF_SHEET:
            sheets.append([])
        elif kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", stream, start)
            count = max((size - 6) // 6, 1) if kind == _XLS_RUN_OF_NUMBERS else 1
            columns = range(column + 1, column + 1 + count)
            sheets[-1].append(_XlsCells(start, stop, row + 1, columns))
    return sheets


def _moves(
    sheets: list[list[tuple[int, int]]], origin: str
) -> tuple[dict[int, int], dict[int, int], Renumbering]:
    """The new number of each row and of each column, and the way back to the true ones."""
    rows = _closed_up(row for cells in sheets for row, _ in cells)
    columns = _closed_up(column for cells in sheets for _, column in cells)
    moved = Renumbering(*({new: old for old, new in each.items()} for each in (rows, columns)))
    for cells in sheets:
        _require_dense([(rows[row], columns[column]) for row, column in cells], origin, moved)
    return rows, columns, moved


def _is_plainly_small(sheet: bytes) -> bool:
    """A quick test that most sheets pass: one letter to a column, and few digits to a row."""
    digits = max(4, len(str(sheet.count(b"</row>"))))
    return not re.search(rb"""r\s*=\s*["'][A-Za-z](?:[A-Za-z]|\d{%d})""" % (digits + 1), sheet)


def _cells(sheet: bytes) -> list[tuple[int, int]]:
    found = _CELL.findall(sheet)
    numbers = {letters: _number(letters) for letters in {cell[1] for cell in found}}
    return [(int(row), numbers[letters]) for _, letters, row, _ in found]


def _is_sparse(cells: list[tuple[int, int]], allowed: int) -> bool:
    height, width = (max(each) for each in zip((0, 0), *cells, strict=True))
    return bool(height * width > max(allowed, _AREA_TO_A_CELL * len(cells)))


def _require_dense(
    cells: list[tuple[int, int]], origin: str, moved: Renumbering | None = None
) -> None:
    if _is_sparse(cells, LARGEST_SPARSE_AREA):
        farthest = max(cells, key=lambda cell: cell[0] * cell[1])
        raise _too_sparse(origin, (moved or Renumbering()).cell(*farthest))


def _require_placed(sheet: bytes, origin: str) -> None:
    """Refuse a huge, sparse sheet that has cells without an address.

    Such a cell follows the one before it, so it cannot be moved to close a gap.
    """
    if not _UNPLACED_CELL.search(sheet):
        return
    rows = [len(_UNPLACED_CELL.findall(row)) for row in re.split(rb"</(?:\w+:)?row\s*>", sheet)]
    placed = [(0, 0), *_cells(sheet), *((int(row), 0) for row in _ROW_NUMBER.findall(sheet))]
    height, width = (max(each) for each in zip(*placed, strict=True))
    height, width = height + len(re.findall(rb"<(?:\w+:)?row\b", sheet)), width + max(rows)
    if height * width > max(LARGEST_SPARSE_AREA, _AREA_TO_A_CELL * (sum(rows) + len(placed))):
        raise _too_sparse(origin, f"column {_letters(width)}, or in a far row")


def _too_sparse(origin: str, cell: str) -> TooLarge:
    return TooLarge(
        f"{origin} has a sheet whose cells are scattered too far apart to be read, as far as "
        f"{cell}. Clear the stray cells, or export the table as CSV and pass that."
    )


def _closed_up(numbers: Iterable[int]) -> dict[int, int]:
    """Renumber rows or columns so that each gap of 100 or more shrinks to one blank line."""
    new: dict[int, int] = {}
    previous = 0
    for number in sorted(set(numbers)):
        gap = number - previous
        new[number] = new.get(previous, 0) + (gap if gap < 100 else 2)
        previous = number
    return new


def _binary_cells(sheet: bytes) -> Iterator[tuple[int, int]]:
    """The filled cells of an xlsb sheet. A record starts with its type and its size."""
    at, row = 0, 0
    while at < len(sheet):
        fields = []
        for longest in (2, 4):
            value = 0
            for shift, byte in enumerate(sheet[at : at + longest]):
                value, at = value | (byte & 0x7F) << 7 * shift, at + 1
                if byte < 0x80:
                    break
            fields.append(value)
        kind, size = fields
        number = int.from_bytes(sheet[at : at + 4], "little") + 1
        if kind == 0:
            row = number
        elif 2 <= kind <= 11:
            yield row, number
        at += size


def _number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _letters(number: int) -> str:
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
