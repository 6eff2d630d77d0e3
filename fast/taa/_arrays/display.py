"""Prints an array by its four corners, and reads no other cell to do so."""

from typing import Any

import numpy as np

from taa._arrays.bodies import Body, Stored
from taa._arrays.keyed import Keyed, count_nonzero
from taa._base.errors import TooLarge
from taa._base.grids import Labels, ends, html_grid, text_lines
from taa._base.labels import display_width, escaped, label, quantity
from taa._keys.positions import fit

LINE_WIDTH = 80
MOST_ROWS = 20
MOST_COLUMNS = 16
LISTED_CELLS = 5


def array_text(a: Keyed) -> str:
    corners = _Corners(a)
    for most_columns in range(MOST_COLUMNS, 1, -1):
        lines = text_lines(corners.labels(most_columns))
        if max(map(display_width, lines), default=0) <= LINE_WIDTH:
            break
    return "\n".join([_caption(a), *lines, *corners.first_cells(most_columns)])


def array_html(a: Keyed) -> str:
    corners = _Corners(a)
    return html_grid(_caption(a), corners.labels(MOST_COLUMNS), corners.first_cells(MOST_COLUMNS))


def _caption(a: Keyed) -> str:
    height, width, nonzeros = map(quantity, (*a.shape, count_nonzero(a)))
    caption = f"{height} × {width} over {escaped(a.semiring.name)}, {nonzeros} non-zero"
    zero = label(a.semiring.zero)
    return caption if zero == "0" else f"{caption} (· is {zero})"


class _Corners:
    def __init__(self, a: Keyed) -> None:
        self._a = a
        self._rows, columns = ends(a.shape[0], MOST_ROWS), ends(a.shape[1], MOST_COLUMNS)
        self._row_keys = a.rows._labels(self._rows)
        self._column_keys = a.columns._labels(columns)
        rows, columns = [*self._row_keys], [*self._column_keys]
        cells = [(i, j) for i in rows for j in columns]
        try:
            texts = [self._label(value) for value in _read(a._body, rows, columns)]
        except TooLarge:  # A Sort cannot rank its cells if there are too many keys to put in order.
            texts = ["?"] * len(cells)
        self._cells = dict(zip(cells, texts, strict=True))

    def _label(self, value: Any) -> str:
        carrier = self._a._body.carrier
        return "·" if carrier.same(value, carrier.zero) else label(value)

    def labels(self, most_columns: int) -> Labels:
        columns = ends(self._a.shape[1], most_columns)
        labels = [["", *(self._column_keys.get(j, "…") for j in columns)]]
        for i in self._rows:
            cells = (self._cells.get((i, j), "⋮" if i is None else "…") for j in columns)
            labels.append([self._row_keys.get(i, "⋮"), *cells])
        return labels

    def first_cells(self, most_columns: int) -> list[str]:
        """Lines that list the first non-zero cells, if the corners show too few of them."""
        a, body = self._a, self._a._body
        if not (isinstance(body, Stored) and body.is_sparse):
            return []
        columns, cells = ends(a.shape[1], most_columns), body.cells
        shown = sum(self._cells.get((i, j), "·") != "·" for i in self._rows for j in columns)
        count = min(cells.count, LISTED_CELLS)
        if shown >= count:
            return []
        rows = cells.rows[np.searchsorted(cells.starts, np.arange(count), side="right") - 1]
        found = zip(
            a.rows._keys(rows),
            a.columns._keys(cells.columns[cells.indices[:count]]),
            body.carrier.decode(cells.values[:count]),
            strict=True,
        )
        listed = [f"  [{label(i)}, {label(j)}] = {label(value)}" for i, j, value in found]
        return ["The first non-zero cells:", *listed]


def _read(body: Body, rows: list[Any], columns: list[Any]) -> list[Any]:
    if not rows or not columns:
        return []
    if isinstance(body, Stored):  # Reading single cells avoids loading a compiled kernel.
        return [body.carrier.decode(body.value(i, j))[0] for i in rows for j in columns]
    block = body.block(fit(rows, body.shape[0]), fit(columns, body.shape[1]))
    return body.carrier.decode(block.reshape(-1))
