"""Finds the columns of a lexicon's table: its entries, and their categories or weights."""

import re
from collections.abc import Sequence
from math import isfinite
from pathlib import Path
from typing import NamedTuple, TypeAlias

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note
from taa._files.columns import name_key, word_set
from taa._files.lexicons.cells import SCORE, LexiconCells, gathered
from taa._files.rows import place

# The cells of each row that is not blank, by its number in the file.
NumberedRows: TypeAlias = dict[int, list[str]]

ENTRY_HEADINGS = word_set(
    "word words term terms token tokens entry entries phrase lemma pattern targetword englishword"
)
_CATEGORY_HEADINGS = word_set(
    "category categories class label topic emotion affect affectcategory affectdimension"
)
# These head numbers in some lexicons, and categories in others.
_OTHER_HEADINGS = word_set("sentiment polarity score value weight valence")

_NUMBER = re.compile(r"[-+−]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?")
_RATINGS = re.compile(r"\[[-\d, ]+\]")

_FORMS = (
    "A lexicon has rows of word,score or of word,category[,weight]. Under a header, it may have "
    "a column of numbers for each category."
)


class _ColumnRoles(NamedTuple):
    entry: int
    category: int | None
    weights: dict[int, str]  # Each column of numbers, with its category if no column names one.


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def table_cells(rows: NumberedRows, path: Path, *, has_header: bool = False) -> LexiconCells:
    width = max(map(len, rows.values()), default=0)
    rows = {number: row + [""] * (width - len(row)) for number, row in rows.items()}
    header: list[str] = []
    if rows and (has_header or _starts_with_header(list(rows.values()), path)):
        header = rows.pop(min(rows))
    if not rows:
        return gathered([])
    columns = _columns(header, rows, path)
    weights = []
    for number, row in rows.items():
        entry = row[columns.entry]
        if not entry or (columns.category is not None and not row[columns.category]):
            lack = "category" if entry else "entry"
            raise InvalidArgument(f"{place(str(path), number)} has no {lack}: {brief(row)}.")
        if columns.category is not None:
            given = [row[at] for at in columns.weights if row[at]]
            weight = _weight(given[0], path, number) if given else 1.0
            weights.append((entry, row[columns.category], weight))
        else:
            for at, category in columns.weights.items():
                if row[at] or len(columns.weights) == 1:
                    weights.append((entry, category, _weight(row[at], path, number)))
    listed = columns.weights.values() if columns.category is None else ()
    return gathered(weights, [row[columns.entry] for row in rows.values()], listed)


def _weight(cell: str, path: Path, number: int) -> float:
    if _is_number(cell) and isfinite(weight := float(cell.replace(",", ".").replace("−", "-"))):
        return weight
    raise InvalidArgument(f"{place(str(path), number)}: {brief(cell)} is not a number.")


def _starts_with_header(rows: list[list[str]], path: Path) -> bool:
    """A header has the usual headings, or words where the other rows have numbers."""
    first, *body = rows
    headings = set(map(name_key, filter(None, first)))
    if _numbers_its_columns(first):
        return True
    if any(map(_is_number, first[1:])):
        return False
    has_entries = bool(headings & ENTRY_HEADINGS)
    if has_entries and headings & (_CATEGORY_HEADINGS | _OTHER_HEADINGS):
        return True
    heads_numbers = any(first[at] and _has_numbers(body, at) for at in range(1, len(first)))
    if has_entries and heads_numbers:
        return True
    # If "word,tone" were an entry and its category, some other entry would have that category too.
    is_unlike = has_entries and body and not {*first} & {cell for row in body for cell in row[1:]}
    if heads_numbers or is_unlike:
        note(f"{path}: took the first row, {brief(first)}, for a header.")
    return bool(heads_numbers or is_unlike)


def _numbers_its_columns(row: list[str]) -> bool:
    """Whether the row is a default header: 0, 1, … from pandas, or V1, V2, … from R."""
    cells = [cell for cell in row if cell]
    numbers = range(len(cells))
    return cells in ([str(number) for number in numbers], [f"V{number + 1}" for number in numbers])


def _has_numbers(rows: Sequence[list[str]], at: int) -> bool:
    return any(_is_number(row[at]) for row in rows)


def _columns(header: list[str], numbered: NumberedRows, path: Path) -> _ColumnRoles:
    rows = list(numbered.values())
    headings = list(map(name_key, header)) or [""] * len(rows[0])
    used = [at for at in range(len(headings)) if any(row[at] for row in rows)]
    if header and not header[0] and all(row[0].isdecimal() for row in rows):
        used = used[1:]  # pandas and R write row numbers under an empty heading.
    if len(used) == 4 and all(_RATINGS.fullmatch(row[used[3]]) for row in rows):
        used = used[:2]  # VADER has each mean's standard deviation and ratings after it.
    if len(used) < 2:
        raise InvalidArgument(
            f"{path} has no scores or categories. {_FORMS}\n"
            "To count a plain list of words, use taa.read_names and taa.count_names."
        )
    entry = next((at for at in used if headings[at] in ENTRY_HEADINGS), used[0])
    others = [at for at in used if at != entry]
    numbers = [a for a in others if headings[a] not in _CATEGORY_HEADINGS and _has_numbers(rows, a)]
    texts = [at for at in others if at not in numbers]
    if not texts and len(numbers) == 1:
        return _ColumnRoles(entry, None, {numbers[0]: SCORE})
    if not texts and header and all(header[at] for at in numbers):
        return _ColumnRoles(entry, None, {at: header[at] for at in numbers})
    if len(texts) == 1 and len(numbers) <= 1:
        return _ColumnRoles(entry, texts[0], dict.fromkeys(numbers, SCORE))
    number, row = max(numbered.items(), key=lambda item: sum(map(bool, item[1])))
    raise InvalidArgument(
        f"{place(str(path), number)}: cannot tell what the columns of {brief(row)} are. {_FORMS}"
    )
