"""The result of Sort, as a view that computes ranks on demand.

Every cell has a rank, so the result is dense. But the rank of a cell that is not stored follows
from the stored cells of its row, and only those are kept.
"""

import numpy as np

from taa._arrays.bodies import Body, Flipped, Stored, normal_form, taking
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells, Move
from taa._base.settings import require_dense, require_listed
from taa._keys import KeySet
from taa._keys.blocks import sorted_within
from taa._keys.positions import (
    Indices,
    Positions,
    every,
    find,
    fit,
    pack,
)

EVERY_RANK = "Calling a function on every rank, which taa.top_k would avoid,"


class Ranked(Body):
    """Each cell's rank in its row, from 1. After an Apply it is `table[offset]` instead.

    A cell's offset is its rank minus one. A column's place is its index in canonical key order,
    which breaks ties. `scores` holds integers that order the stored cells of each row, and its
    columns are places. A cell that is not stored scores 0, and no stored one does.
    """

    def __init__(
        self, scores: Cells, columns: KeySet, carrier: Carrier, table: Values | None = None
    ) -> None:
        self.carrier, self.shape, self.table = carrier, scores.shape, table
        self._scores, self._keys = scores, columns

    def mapped(self, carrier: Carrier, table: Values) -> "Ranked":
        """The same ranking, in which the cell at each offset has the value `table[offset]`."""
        return Ranked(self._scores, self._keys, carrier, table)

    def of_rows(self, move: Move | None) -> "Ranked":
        return Ranked(self._scores.moved(move, None), self._keys, self.carrier, self.table)

    def values_by_rank(self) -> Values:
        if self.table is not None:
            return self.table
        require_listed(self.shape[1], EVERY_RANK)
        return np.arange(1, self.shape[1] + 1)

    def block(self, rows: Positions, columns: Positions) -> Values:
        scores = self._scores.moved(taking(self._scores.rows, rows, self.shape[0]), None)
        places = self._keys._ranks(columns).astype(np.int64)
        offsets = _SortedRows(scores).offsets_of(
            np.repeat(every(len(rows)), len(columns)), np.tile(places, len(rows))
        )
        return self._at_offsets(offsets).reshape(len(rows), len(columns))

    def values_at(self, rows: Positions, columns: Positions) -> Values:
        places = self._keys._ranks(columns).astype(np.int64)
        return self._at_offsets(_SortedRows(self._scores).offsets_of(rows, places))

    def _at_offsets(self, offsets: Indices) -> Values:
        values = offsets + 1 if self.table is None else self.table[offsets]
        return values.astype(self.carrier.dtype, copy=False)

    def cells_at(self, offsets: Indices) -> tuple[Positions, Positions]:
        """The row and column of the cells at these offsets of each row, row by row."""
        height = self.shape[0] if len(offsets) else 0
        require_dense(height * len(offsets), "Listing these ranks")
        rows = fit(np.repeat(np.arange(height), len(offsets)), self.shape[0])
        places = _SortedRows(self._scores).places_at(rows, np.tile(offsets, height))
        return rows, self._keys._at_ranks(fit(places, self.shape[1]))

    def commonest(self) -> tuple[object, Indices]:
        """The value that most ranks have, and the offsets of the ranks that have another."""
        if self.table is None:
            return self.carrier.zero, np.arange(self.shape[1])
        values, indices = self.carrier.distinct(self.table)
        common = np.bincount(indices).argmax()
        return values[common : common + 1].item(), np.flatnonzero(indices != common)

    def with_one_fill(self) -> Stored:
        if self.table is None:
            require_dense(self.shape[0] * self.shape[1], "Writing this Sort out")
        fill, offsets = self.commonest()
        rows, columns = self.cells_at(offsets)
        values = np.tile(self.values_by_rank()[offsets], len(rows) // max(len(offsets), 1))
        return normal_form(self.carrier, Cells.at(self.shape, rows, columns, values), fill)

    def special_lines(self) -> tuple[Positions, None]:
        return self._scores.rows, None


def is_ranked(body: Body) -> bool:
    """Whether the body is a Sort along either axis."""
    return isinstance(body.original if isinstance(body, Flipped) else body, Ranked)


class _SortedRows:
    """Converts between a cell's place and its offset, as `Ranked` defines them.

    A sorted row has its negative scores first, then the cells that are not stored in the order of
    their places, and then its positive scores.
    """

    def __init__(self, scores: Cells) -> None:
        self._scores, self._rows = scores, scores.row_numbers()
        self._places = scores.columns[scores.indices].astype(np.int64)
        height = len(scores.rows) + 1  # a last, empty row stands for every row not in use
        self._starts = np.append(scores.starts, scores.count)
        self._below = np.bincount(self._rows[scores.values < 0], minlength=height)
        self._unstored = scores.shape[1] - np.diff(self._starts)
        least = int(scores.values.min(initial=0))
        span = int(scores.values.max(initial=0)) - least + 1
        cells = np.arange(scores.count)
        self._order = sorted_within(scores.starts, scores.values - least, span, cells)[1]

    def _numbers(self, rows: Positions) -> Indices:
        numbers = find(self._scores.rows, rows, self._scores.shape[0])
        return np.where(numbers < 0, len(self._scores.rows), numbers)

    def _within_row(self) -> Indices:
        return np.asarray(np.arange(self._scores.count) - self._starts[self._rows])

    def _count_below(self, stored: Indices, rows: Indices, bounds: Indices) -> Indices:
        """For each row and bound, how many of the row's cells have a number below the bound.

        `stored` has a number for each stored cell, and the numbers do not decrease within a row.
        """
        sizes = len(self._starts), self._scores.shape[1] + 1
        at = np.searchsorted(pack(self._rows, stored, *sizes), pack(rows, bounds, *sizes))
        return np.asarray(at - self._starts[rows])

    def offsets_of(self, rows: Positions, places: Indices) -> Indices:
        rows = self._numbers(rows)
        earlier = self._count_below(self._places, rows, places)
        offsets: Indices = self._below[rows] + places - earlier
        cells = self._starts[rows] + earlier
        stored = np.flatnonzero(cells < self._starts[rows + 1])
        stored = stored[self._places[cells[stored]] == places[stored]]
        of_cells = np.empty(self._scores.count, dtype=np.int64)
        of_cells[self._order] = self._within_row()
        of_cells += (self._scores.values > 0) * self._unstored[self._rows]
        offsets[stored] = of_cells[cells[stored]]
        return offsets

    def places_at(self, rows: Positions, offsets: Indices) -> Indices:
        rows = self._numbers(rows)
        among_unstored = offsets - self._below[rows]
        is_above = among_unstored >= self._unstored[rows]
        is_stored = (among_unstored < 0) | is_above
        places = np.empty(len(offsets), dtype=np.int64)
        in_order = self._starts[rows] + offsets - is_above * self._unstored[rows]
        places[is_stored] = self._places[self._order[in_order[is_stored]]]
        if not is_stored.all():
            rows, wanted = rows[~is_stored], among_unstored[~is_stored]
            gaps_before = self._places - self._within_row()
            places[~is_stored] = wanted + self._count_below(gaps_before, rows, wanted + 1)
        return places
