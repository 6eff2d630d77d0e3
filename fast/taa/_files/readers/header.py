"""Finds a table's header below any title rows, and sets aside the rows that hold no data."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import plural
from taa._files.columns import literal_name, name_key
from taa._files.options import ReadOptions
from taa._files.readers.headings import (
    HEADING_WORDS,
    USUAL_NAMES,
    Sign,
    looks_like_data,
    may_be_labels,
    signs,
)
from taa._files.reading import Reading
from taa._files.rows import Rows, first_true

SAMPLE_ROWS = 60
NO_HEADER = "--no-header (header=False)"

# All that `str.strip` takes for white space, and a byte-order mark.
_PADDING = (
    " \t\n\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007"
    "\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff"
)

FirstRows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Header:
    index: int  # of its row, or -1 if the table has none
    cells: list[str]
    wanted: int = 0  # how many of its names the user has asked for
    usual: int = 0  # how many are usual for an id, a text or a date

    @property
    def familiar(self) -> int:
        """A score for how many of its names are recognised. Those that the user gave weigh more."""
        return 3 * self.wanted + self.usual

    @property
    def stated_text(self) -> tuple[str, ...]:
        """The text columns, title and abstract, if this is a table from Web of Science."""
        return ("TI", "AB") if {"PT", "TI", "AB"} <= set(self.cells) else ()

    @cached_property
    def names(self) -> list[str]:
        """One distinct name for each column."""
        names: dict[str, None] = {}
        for number, cell in enumerate(self.cells, 1):
            name = literal_name(cell) or f"column {number}"
            while name in names:
                name = f"{name} ({number})"
            names[name] = None
        return list(names)

    @cached_property
    def named_width(self) -> int:
        """The number of columns up to the last that has a heading."""
        if self.index < 0:
            return len(self.cells)
        return max((number for number, cell in enumerate(self.cells, 1) if cell), default=0)


def sample_size(options: ReadOptions) -> int:
    return SAMPLE_ROWS + (options.header or 1) - 1


def choose_header(sample: FirstRows, options: ReadOptions) -> Header | None:
    """The header that the options state, or else the likeliest. None if there is no such row."""
    if options.header is None:
        return find_header(sample, options.wanted)
    if options.header is False:
        first = next((row for row in sample if any(map(str.strip, row))), None)
        return None if first is None else Header(-1, [""] * len(first))
    index = options.header - 1
    if index >= len(sample) or not any(map(str.strip, sample[index])):
        return None
    return _header_at(index, sample[index], options.wanted)


def _header_at(index: int, row: Sequence[str], wanted: Iterable[str]) -> Header:
    cells = [cell.strip() for cell in row]
    names = {name_key(cell) for cell in cells if len(cell) < 200}
    return Header(index, cells, len(names & set(map(name_key, wanted))), len(names & USUAL_NAMES))


def find_header(sample: FirstRows, wanted: Sequence[str]) -> Header | None:
    """The first row that is not a title, unless another row has more familiar names."""
    counts = (sum(bool(cell.strip()) for cell in row) for row in sample)
    filled = {index: count for index, count in enumerate(counts) if count}
    if not filled:
        return None
    width = Counter(filled.values()).most_common(1)[0][0]

    def is_title(index: int) -> bool:
        # pandas and R leave the heading of their row numbers empty.
        if index + 1 in filled and not sample[index][0] and sample[index + 1][0] in ("0", "1"):
            return filled[index] < width - 1
        set_apart = index + 1 not in filled and filled[index] < width - 1
        return filled[index] < min(width, 2) or set_apart

    headers = {index: _header_at(index, sample[index], wanted) for index in filled}
    first = headers[next(index for index in filled if not is_title(index))]
    # Further down, one cell that says "text" may well be data.
    rivals = [
        rival
        for rival in headers.values()
        if rival.index <= first.index or rival.familiar > 1 or rival.index - 1 not in filled
    ]
    best = max(rivals, key=lambda rival: (rival.familiar, -rival.index))
    return best if best.familiar > first.familiar else first


def no_header_error(reading: Reading) -> InvalidArgument:
    if row := reading.options.header:
        return InvalidArgument(
            f"{reading.origin} has nothing in row {row:d}, which --header (header=) names."
        )
    return InvalidArgument(
        f"{reading.origin} is empty, or has no header in its first {SAMPLE_ROWS} rows. "
        "If it is further down, give its row with --header (header=)."
    )


def check_header(header: Header, sample: FirstRows, reading: Reading) -> None:
    """Refuse a guessed header that is surely data, and warn if the guess could lose a document."""
    if header.index < 0:
        reading.decide("header", False, "as given")
        return
    origin, row = reading.origin, header.index + 1
    if reading.options.header is not None:
        reading.decide("header", row, "as given")
        return
    below = sample[header.index + 1 :]
    found = signs(header.cells, below)
    against = [cell for cell, sign in zip(header.cells, found, strict=True) if sign is Sign.DATA]
    support = found.count(Sign.HEADING) + 2 * found.count(Sign.OVER_NUMBERS)
    data = next(filter(looks_like_data, against), None)
    if data and not header.familiar and support <= len(against):
        reading.decide("header", None, f"row {row} holds {brief(data)}, which looks like data")
        raise InvalidArgument(
            f"{origin} seems to have no header: row {row} holds {brief(data)}.\n"
            f"To read every row as a document, pass {NO_HEADER}. "
            f"If that row does name the columns, pass --header {row} (header={row})."
        )
    is_doubtful = not header.wanted and may_be_labels(header.cells, below)
    reason = None if is_doubtful else _certain_because(header, found)
    reading.decide("header", row, reason or "it is the first full row, though it could be data")
    for name, count in Counter(filter(None, header.cells)).items():
        if count > 1:
            raise InvalidArgument(
                f"{origin} has {count} columns headed {name!r}. To number the later ones, pass "
                f"--header {row} (header={row}). If that row is a document, pass {NO_HEADER}."
            )
    if titles := [title for above in sample[: header.index] if (title := " ".join(above).strip())]:
        reading.note(
            f"{origin}: skipped {plural(len(titles), 'row')} above the header in row {row}, "
            f"starting with {brief(titles[0])}. If that is wrong, give the header's row with "
            f"--header (header=), or pass {NO_HEADER}."
        )
    if reason is None:
        reading.note(
            f"{origin}: took row {row}, {brief(header.cells)}, as the header. If it is a "
            f"document, pass {NO_HEADER}. To confirm it, pass --header {row} (header={row})."
        )


def _certain_because(header: Header, found: list[Sign]) -> str | None:
    """Why the row can hardly be data, or None if it could be."""
    named = [name_key(cell) for cell in header.cells if cell]
    known = sum(name in HEADING_WORDS for name in named)
    support = found.count(Sign.HEADING) + found.count(Sign.OVER_NUMBERS)
    against = found.count(Sign.DATA)
    if header.wanted and support >= against and (support > 1 or not against):
        return "it has the columns that were named"
    if header.stated_text:
        return "it has the tags of Web of Science"
    if found.count(Sign.OVER_NUMBERS) > against:
        return "it has words above columns of numbers or dates"
    if known == len(named) and (header.usual or known > 1) and not against:
        return "all its cells are usual headings"
    if header.usual and support > 1 + 2 * against:
        return "it has usual headings, and is unlike the rows below it"
    return None


def data_rows(rows: Rows, header: Header, skipped: Counter[str]) -> Rows:
    """Drop blank rows, repeats of the header, and empty columns without a heading."""
    names = header.names[: header.named_width]
    for extra in rows.frame.drop(names):
        if (index := first_true(extra.str.strip_chars() != "")) is not None:
            raise InvalidArgument(
                f"{rows.place(index)}: {brief(extra[index])} lies beyond the last heading, "
                f"{names[-1]!r}. A text that holds the separator may lack its quotes. To read "
                f"every cell of every row, pass {NO_HEADER}."
            )
    rows = rows.holding(rows.frame.select(pl.nth(range(len(names)))))
    # With only one column, a blank row or one equal to the header may be a real document.
    if len(names) > 1:
        firsts = _stripped(rows.frame.to_series())
        kinds = {"blank row": [""] * len(names), "repeated header": header.cells[: len(names)]}
        for kind, cells in kinds.items():
            if (firsts == cells[0]).any():
                rows = _without(rows, cells, kind, skipped)
    return replace(rows, stated_text=header.stated_text)


def _without(rows: Rows, cells: list[str], kind: str, skipped: Counter[str]) -> Rows:
    same = pl.repeat(True, rows.frame.height, eager=True)
    for column, cell in zip(rows.frame, cells, strict=True):
        same &= _stripped(column) == cell
        if not same.any():
            return rows
    skipped[kind] += int(same.sum())
    return rows.keep(~same)


def _stripped(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars(_PADDING).fill_null("")
