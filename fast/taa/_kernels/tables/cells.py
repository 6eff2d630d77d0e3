"""Checks delimited text against RFC 4180, and copies its cells into columns.

The check works on bit masks of 64 bytes at a time, as simdjson does.
"""

import numpy as np
from numpy.typing import NDArray

from taa._kernels.bits import count_ones
from taa._kernels.compiler import kernel, step
from taa._kernels.tables.vectors import WIDTH, Bytes, before_first, copy, positions_of

Counts = NDArray[np.uint32]
Offsets = NDArray[np.int64]

_QUOTE, _FEED, _RETURN = b'"\n\r'
# This many rows are copied at a time, column by column, so that they stay in the CPU's cache.
_CACHED_ROWS = 64
_ONE, _LAST = np.uint64(1), np.uint64(WIDTH - 1)


@kernel
def find_starts(data: Bytes, separator: int, width: int, starts: Counts, lines: Counts) -> int:
    """Return the number of whole rows, or 0 if one is irregular or has not `width` cells.

    `starts` gets the start of each cell, row by row, and `lines` the lines before each row. Both
    also get an entry for what follows the last row.
    """
    cells = rows = line = 0
    starts[0] = lines[0] = 0
    # Each flag describes the last byte of the previous 64. The text begins as if after a line feed.
    was_border, was_quoted, was_closing, was_return = _ONE, np.uint64(0), np.uint64(0), np.uint64(0)
    for at in range(0, len(data), WIDTH):
        quotes, separators = positions_of(data, at, _QUOTE), positions_of(data, at, separator)
        feeds, returns = positions_of(data, at, _FEED), positions_of(data, at, _RETURN)
        quoted = _odd_so_far(quotes ^ was_quoted)
        borders, closing = quotes | separators | feeds, quotes & ~quoted
        # Three things are irregular: an opening quote in the middle of a cell, text after a closing
        # quote, and a carriage return with no line feed after it.
        faults = quotes & quoted & ~(borders << _ONE | was_border)
        faults |= (closing << _ONE | was_closing) & ~(borders | returns)
        faults |= (returns << _ONE | was_return) & ~feeds
        if faults and at + count_ones(before_first(faults)) < len(data):
            return 0
        ends = (separators | feeds) & ~quoted
        while ends:
            before = before_first(ends)
            end, ends = at + count_ones(before), ends & (ends - _ONE)
            cells += 1
            starts[cells] = end + 1
            if data[end] == _FEED:
                rows += 1
                if cells != rows * width:
                    return 0
                lines[rows] = line + count_ones(feeds & before) + 1
        line += count_ones(feeds)
        was_border, was_quoted = borders >> _LAST, quoted >> _LAST
        was_closing, was_return = closing >> _LAST, returns >> _LAST
    return rows


@step
def _odd_so_far(positions: np.uint64) -> np.uint64:
    """The prefix XOR of a mask. Applied to the quotes, it marks the bytes inside quoted cells."""
    for doubling in range(6):
        positions ^= positions << np.uint64(1 << doubling)
    return positions


@kernel
def unquote(data: Bytes, starts: Counts, places: Offsets, content: Bytes, offsets: Offsets) -> None:
    """Copy the cells that `find_starts` found, unquoted, into Arrow's layout for strings.

    Column c goes to `content` from `places[c]` on, where it needs 64 bytes to spare. `offsets[c]`
    gets the start of each of its cells, counted from there, and the end of the last.
    """
    width, rows = len(places), offsets.shape[1] - 1
    for column in range(width):
        offsets[column, 0] = 0
    for first in range(0, rows, _CACHED_ROWS):
        for column in range(width):
            written = places[column] + offsets[column, first]
            for row in range(first, min(first + _CACHED_ROWS, rows)):
                cell = np.uint64(row * width + column)
                start, stop = np.int64(starts[cell]), np.int64(starts[cell + _ONE]) - 1
                written = _copy_cell(data, int(start), int(stop), content, written)
                offsets[column, row + 1] = written - places[column]


@step
def _copy_cell(data: Bytes, at: int, stop: int, content: Bytes, written: int) -> int:
    if at < stop and data[stop - 1] == _RETURN:
        stop -= 1
    if data[at] == _QUOTE:
        at, stop = at + 1, stop - 1
    while at < stop:
        copy(data, at, content, written)
        plain = count_ones(before_first(positions_of(data, at, _QUOTE)))
        is_doubled = plain < min(WIDTH, stop - at)  # The first of the two quotes is kept.
        length = plain + 1 if is_doubled else min(WIDTH, stop - at)
        at, written = at + length + is_doubled, written + length
    return written
