"""Guards against cells that lie far from the others in a sheet.

The workbook library lays each sheet out as a full rectangle. One cell in the last corner asks for
half a terabyte, and the failure to get it ends the process with no chance to catch it.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from taa._base.errors import TooLarge

# A rectangle may always have this many cells, and otherwise this many for each that is filled.
SMALL_AREA = 2**20
_AREA_TO_A_CELL = 20
# What is still sparse once the gaps are closed is read if it has no more cells than this.
LARGEST_SPARSE_AREA = 2**25

_CELL = re.compile(
    rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["'])([A-Za-z]{1,8})(\d{1,12})(["'][^<>]*+(?<!/)>)"""
)
_UNPLACED_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>/])(?![^<>]*?\sr\s*=\s*["'][A-Za-z]{1,8}\d{1,12}["'])"""
)
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\br\s*=\s*["'](\d{1,12})""")


@dataclass(frozen=True)
class Renumbering:
    """The true row and column, counted from 1, of each that was moved to close a gap."""

    rows: dict[int, int] = field(default_factory=dict)
    columns: dict[int, int] = field(default_factory=dict)

    def row(self, number: int) -> int:
        return self.rows.get(number, number)

    def cell(self, row: int, column: int) -> str:
        return f"{_letters(self.columns.get(column, column))}{self.row(row)}"


def without_gaps(parts: dict[str, bytes], origin: str) -> tuple[bytes | None, Renumbering]:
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
    cells = [_cells(sheet) for sheet in sheets.values()]
    rows = _closed_up(row for each in cells for row, _ in each)
    columns = _closed_up(column for each in cells for _, column in each)
    moved = Renumbering(*({new: old for old, new in each.items()} for each in (rows, columns)))
    for each in cells:
        _require_dense([(rows[row], columns[column]) for row, column in each], origin, moved)

    def move(found: re.Match[bytes]) -> bytes:
        place = f"{_letters(columns[_number(found[2])])}{rows[int(found[3])]}"
        return found[1] + place.encode() + found[4]

    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, _CELL.sub(move, part) if name in sheets else part)
    return copy.getvalue(), moved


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
    """Cells need not state their places. Each then follows the one before, and cannot be moved."""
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
    """New numbers under which a long gap becomes a short one. The first rows keep theirs."""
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
