"""The fast path for delimited text: kernels check the rows and cut them into columns.

Polars' own reader is not used, because it pads short rows and misreads stray quotes in silence.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from taa._base.short_runs import spares_numba
from taa._files.readers.string_columns import string_frame
from taa._files.rows import Numbers
from taa._kernels import tables

# A shorter block is not worth loading Numba for. Tests lower this, to reach the kernel.
SMALLEST_BLOCK = 2**17


@dataclass(frozen=True)
class Parsed:
    """The whole rows at the start of a block."""

    frame: pl.DataFrame
    first_lines: Numbers  # the line in which each row starts, counted from 0 in the block
    lines: int  # how many lines the rows take
    size: int  # how many bytes they take


def parse_regular(block: bytes, separator: str, names: list[str]) -> Parsed | None:
    """Parse a block that follows RFC 4180 with one cell to each name. Otherwise, None."""
    width = len(names)
    if width < 2 or not SMALLEST_BLOCK <= len(block) < 2**32 or spares_numba(len(block)):
        return None
    data = np.frombuffer(block, np.uint8)
    # Every byte might end a cell. Memory that is never written costs nothing.
    starts = np.empty(len(block) + 1, np.uint32)
    lines = np.empty(len(block) // width + 1, np.uint32)
    rows = tables.cells.find_starts(data, ord(separator), width, starts, lines)
    if not rows:
        return None
    starts = starts[: rows * width + 1]
    sizes = np.einsum("ij->j", np.diff(starts).reshape(rows, width)).astype(np.int64)
    write = partial(tables.cells.unquote, data, starts)
    frame = string_frame(names, rows, sizes + tables.vectors.WIDTH, write)
    return Parsed(frame, lines[:rows].astype(np.int64), int(lines[rows]), int(starts[-1]))
