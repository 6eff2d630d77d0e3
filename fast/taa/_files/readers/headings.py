"""Weighs whether a row names the columns below it, or is data like the rows below it."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from statistics import median

from taa._files.columns import DATE_NAMES, ID_NAMES, TEXT_NAMES, name_key, word_set

USUAL_NAMES = ID_NAMES | TEXT_NAMES | DATE_NAMES
# Words that headings are made of. They give a column no role.
HEADING_WORDS = USUAL_NAMES | word_set(
    "address age answer author authors category class code count country description doi email "
    "gender group headline index journal key keyword keywords label labels lang language length "
    "level link location month name names no note notes number page pages paper party place "
    "publisher question rating region score section sentence sentiment source speaker speech state "
    "status subject summary tag tags target title topic total type url user username value version "
    "volume words year"
)
# These are also labels that a data set gives its documents.
_KINDS_OF_TEXT = TEXT_NAMES | word_set("answer email headline note question speech summary")
_NUMERIC = re.compile(r"[-+]?\d[\d\s.,:/-]*(T[\d:.+-]+Z?|[eE][-+]?\d+)?|(?i:true|false)")
_MISSING = word_set("na n/a nan null none - ?")
_LONGEST_HEADING = 80


class Sign(Enum):
    """What one column says about the cell at its top."""

    OVER_NUMBERS = auto()  # a word over numbers or dates can only be a heading
    HEADING = auto()
    NOTHING = auto()
    DATA = auto()


def looks_like_data(cell: str) -> bool:
    """A number, a date, or three words and more."""
    return bool(_NUMERIC.fullmatch(cell)) or len(cell) > _LONGEST_HEADING or len(cell.split()) > 2


def may_be_labels(cells: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row that looks like a header may be a labelled document.

    An example is "review,Text" above "news,Oil rose": every cell names a kind of text, and one
    column holds only single words.
    """
    columns = zip(*(row for row in below if len(row) == len(cells)), strict=True)
    return (
        len(cells) > 1
        and all(name_key(cell) in _KINDS_OF_TEXT for cell in cells)
        and any(all(value.strip().isalpha() for value in column) for column in columns)
    )


def signs(cells: Sequence[str], below: Sequence[Sequence[str]]) -> list[Sign]:
    """For each cell of a possible header, what the column below suggests that it is."""
    rows = [row for row in below if [cell.strip() for cell in row] != list(cells)]
    return [
        _sign(cell, [filled for row in rows if at < len(row) and (filled := row[at].strip())])
        for at, cell in enumerate(cells)
    ]


def _sign(cell: str, column: list[str]) -> Sign:
    if not cell or cell.casefold() in _MISSING:
        return Sign.NOTHING
    if _NUMERIC.fullmatch(cell):
        return Sign.DATA
    column = [value for value in column if value.casefold() not in _MISSING]
    if 2 * sum(bool(_NUMERIC.fullmatch(value)) for value in column) > len(column):
        return Sign.OVER_NUMBERS
    if cell in column or len(cell) > _LONGEST_HEADING:
        return Sign.DATA
    if _is_made_of_heading_words(cell):
        return Sign.HEADING
    if column and all(map(_has_digit, column)):
        if not _has_digit(cell):
            return Sign.HEADING
        if _pattern(cell) in map(_pattern, column):
            return Sign.DATA
    length = len(cell.split())
    usual_length = median(len(value.split()) for value in column) if column else length
    if length > 2:
        return Sign.HEADING if cell.endswith("?") and length > 2 * usual_length else Sign.DATA
    return Sign.HEADING if usual_length >= 4 * length else Sign.NOTHING


def _is_made_of_heading_words(cell: str) -> bool:
    """True for "Book Series Title" and "Date of birth", and false for "Text me when you land"."""
    parts = re.findall(r"[^\W_]+", cell.casefold())
    if not 0 < len(parts) <= 5 or cell.endswith((".", "!")):
        return name_key(cell) in HEADING_WORDS
    is_label = len(parts) <= 2 or all(word[0].isupper() for word in cell.split())
    return (
        name_key(cell) in HEADING_WORDS
        or (parts[-1] in HEADING_WORDS and is_label)
        or (parts[0] in HEADING_WORDS and parts[1:2] == ["of"])
    )


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell[:200]))


def _pattern(cell: str) -> str:
    return re.sub(r"\d+", "0", cell[:200])
