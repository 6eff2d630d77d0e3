"""Finds a table's header below any title rows, and sets aside the rows that hold no data."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import Note, plural
from taa._files.columns import DATE_NAMES, ID_NAMES, TEXT_NAMES, literal_name, plain
from taa._files.rows import Rows, first_true

SAMPLE_ROWS = 60
USUAL_NAMES = ID_NAMES | TEXT_NAMES | DATE_NAMES
_NUMERIC = re.compile(r"[-+]?\d[\d\s.,:/-]*")
# A number, a date, or three words and more.
_DATA = re.compile(_NUMERIC.pattern + r"|.{81,}|(\S+\s+){2}.+", re.DOTALL)


@dataclass(frozen=True)
class Header:
    index: int  # of its row
    cells: list[str]
    familiar: int  # how many of its names are wanted or usual; a wanted one counts for more

    @property
    def names(self) -> list[str]:
        """One distinct name for each column."""
        return [
            literal_name(cell) or f"column {number}" for number, cell in enumerate(self.cells, 1)
        ]

    @property
    def named_width(self) -> int:
        return max((number for number, cell in enumerate(self.cells, 1) if cell), default=0)


def find_header(rows: Sequence[Sequence[str]], wanted: Iterable[str]) -> Header | None:
    """The first row that is no title, unless a row has more familiar names."""
    sought = {plain(name) for name in wanted}
    tidy = [[cell.strip() for cell in row] for row in rows]
    filled = {index: sum(map(bool, row)) for index, row in enumerate(tidy) if any(row)}
    if not filled:
        return None
    width = Counter(filled.values()).most_common(1)[0][0]

    def header(index: int) -> Header:
        names = {plain(cell) for cell in tidy[index] if len(cell) < 200}
        return Header(index, tidy[index], 3 * len(names & sought) + len(names & USUAL_NAMES))

    def is_title(index: int) -> bool:
        set_apart = index + 1 not in filled and filled[index] < width - 1
        return filled[index] < min(width, 2) or set_apart

    first = header(next(index for index in filled if not is_title(index)))
    # Further down, one cell that says "text" may well be data.
    rivals = [
        rival
        for rival in map(header, filled)
        if rival.index <= first.index or rival.familiar > 1 or rival.index - 1 not in filled
    ]
    best = max(rivals, key=lambda rival: (rival.familiar, -rival.index))
    return best if best.familiar > first.familiar else first


def check_header(header: Header, sample: Sequence[Sequence[str]], origin: str, note: Note) -> None:
    """`sample` is the first rows, among which the header was found."""
    above, below = sample[: header.index], sample[header.index + 1 :]
    if not header.familiar and (data := next(filter(_DATA.fullmatch, header.cells), None)):
        raise InvalidArgument(
            f"{origin} seems to have no header: row {header.index + 1} holds {brief(data)}.\n"
            "Add a row that names the columns. If that is one, name the text's with --text (text=)."
        )
    for name, count in Counter(header.names).items():
        if count > 1:
            raise InvalidArgument(f"{origin} has {count} columns headed {name!r}. Rename one.")
    titles = [title for row in above if (title := " ".join(row).strip())]
    if titles:
        note(
            f"{origin}: skipped {plural(len(titles), 'row')} above the header in row "
            f"{header.index + 1}, starting with {brief(titles[0])}."
        )
    # A word at the top of a column of numbers or dates can only be a heading.
    numbered = any(_NUMERIC.fullmatch(cell.strip()) for row in below for cell in row)
    if not header.familiar and not numbered:
        note(
            f"{origin}: took row {header.index + 1}, {brief(header.cells)}, as the header. "
            "If it is a document, add a row above it that names the columns."
        )


def data_rows(batches: Iterable[Rows], header: Header, origin: str, note: Note) -> Iterator[Rows]:
    """Drop blank rows, repeats of the header, and empty columns without a heading; and say so."""
    names = header.names[: header.named_width]
    skipped: Counter[str] = Counter()
    for rows in batches:
        for extra in rows.frame.drop(names):
            if (index := first_true(extra.str.strip_chars() != "")) is not None:
                raise InvalidArgument(
                    f"{rows.place(index)}: {brief(extra[index])} lies beyond the last heading, "
                    f"{names[-1]!r}. Quote a text that holds the separator, or add a heading."
                )
        rows = rows.holding(rows.frame.select(pl.nth(range(len(names)))))
        # In a table of one column, such rows are documents: an empty one, and one of one word.
        if len(names) > 1:
            rows = _without(rows, [""] * len(names), "blank row", skipped)
            rows = _without(rows, header.cells[: len(names)], "repeated header", skipped)
        yield rows
    for kind, count in skipped.items():
        note(f"{origin}: skipped {plural(count, kind)}.")


def _without(rows: Rows, cells: list[str], kind: str, skipped: Counter[str]) -> Rows:
    same = pl.repeat(True, rows.frame.height, eager=True)
    for column, cell in zip(rows.frame, cells, strict=True):
        same &= column.str.strip_chars(" \t\r\n\ufeff\xa0").fill_null("") == cell
        if not same.any():
            return rows
    skipped[kind] += int(same.sum())
    return rows.keep(~same)
