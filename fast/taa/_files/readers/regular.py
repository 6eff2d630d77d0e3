"""The fast path for delimited text. Polars misreads irregular rows, so it gets checked ones."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files.rows import Numbers

_QUOTE, _LF, _CR = b'"\n\r'


@dataclass(frozen=True)
class Parsed:
    """The whole rows at the start of a block. Its first line counts as line 0."""

    frame: pl.DataFrame
    first_lines: Numbers
    lines: int
    size: int


def parse_regular(block: bytes, separator: str, names: list[str]) -> Parsed | None:
    """Parse a block that follows RFC 4180 with one cell to each name. Otherwise, None."""
    data = np.frombuffer(block, np.uint8)
    quotes = np.flatnonzero(data == _QUOTE)
    breaks = np.flatnonzero(data == _LF)
    last_lines = np.flatnonzero(_outside(quotes, breaks))
    if not len(last_lines) or len(names) < 2 or block.startswith(b"\xef\xbb\xbf"):
        return None
    ends = breaks[last_lines]
    size = int(ends[-1]) + 1
    data, quotes = data[:size], quotes[quotes < size]
    # Position -1 holds the last line feed, which stands in for the start of the block.
    borders = [ord(separator), _LF, _QUOTE]
    if not np.isin(data[quotes[0::2] - 1], borders).all():
        return None
    if not np.isin(data[quotes[1::2] + 1], [*borders, _CR]).all():
        return None
    if b"\r" in block and (data[np.flatnonzero(data == _CR) + 1] != _LF).any():
        return None
    separators = np.flatnonzero(data == ord(separator))
    separators = separators[_outside(quotes, separators)]
    if (np.diff(np.searchsorted(separators, ends), prepend=0) != len(names) - 1).any():
        return None
    frame = pl.read_csv(
        block[:size], has_header=False, separator=separator, schema=dict.fromkeys(names, pl.String)
    )
    first_lines = np.concatenate([[0], last_lines[:-1] + 1])
    return Parsed(frame, first_lines, int(last_lines[-1]) + 1, size)


def _outside(quotes: Numbers, positions: Numbers) -> NDArray[np.bool_]:
    return ~(np.searchsorted(quotes, positions) & 1).astype(np.bool_)
