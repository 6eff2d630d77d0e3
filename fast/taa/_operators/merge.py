"""Merge: one array from several that share no cell."""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from taa._arrays import BOOLEAN, Array
from taa._arrays.bodies import disjoint_union, normal_form
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.errors import InvalidArgument, Overlap, brief
from taa._base.settings import settings
from taa._keys import KeySet, locate, union_of
from taa._keys.overlap import common_size
from taa._keys.positions import every
from taa._keys.set_operations import are_best_listed
from taa._keys.tokenization import note_mix
from taa._operators.alignment import moved
from taa._operators.checks import common_carrier
from taa._operators.sparse_product import multiply_cells
from taa._primitives.batches import Kind
from taa._primitives.declaration import LINEAR, primitive


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, adds_documents=True)
def merge(*arrays: Array) -> Array:
    """All the arrays' rows by all their columns (Definition 2.18). Cells of none read zero.

    No two of the arrays may share both a row and a column.
    """
    if not arrays:
        raise InvalidArgument("merge needs at least one array.")
    carrier = common_carrier("merge", *arrays)
    rows, columns = union_of([a.rows for a in arrays]), union_of([a.columns for a in arrays])
    note_mix(a.rows._tokenization for a in arrays)
    note_mix(a.columns._tokenization for a in arrays)
    filled = [a for a in arrays if 0 not in a.shape]
    heights, widths = zip(*(a.shape for a in arrays), strict=True)
    if sum(heights) > rows.size and sum(widths) > columns.size:  # some row and some column repeat
        _require_disjoint(filled, rows, columns)
    shape, bodies = (rows.size, columns.size), [a._body.with_one_fill() for a in filled]
    # If the arrays cover every cell of the result, any fill will do. Otherwise the gaps must be
    # zero.
    is_tiled = sum(a.shape[0] * a.shape[1] for a in filled) == shape[0] * shape[1]
    fill = carrier.zero
    if filled and is_tiled:
        fill = max(bodies, key=lambda body: body.shape[0] * body.shape[1] - body.cells.count).fill
    parts = [
        moved(body.with_fill(fill), (a.rows, a.columns), (rows, columns)).cells
        for a, body in zip(filled, bodies, strict=True)
    ]
    return Array(
        rows, columns, normal_form(carrier, disjoint_union(carrier, shape, parts, fill), fill)
    )


def _require_disjoint(arrays: Sequence[Array], rows: KeySet, columns: KeySet) -> None:
    for a, b in ((arrays[i], arrays[j]) for i, j in _suspects(arrays, rows, columns)):
        if common_size(a.rows, b.rows) and common_size(a.columns, b.columns):
            cell = next(iter(a.rows & b.rows)), next(iter(a.columns & b.columns))
            raise Overlap(
                f"merge needs arrays that share no cell, but two have {brief(cell)}.\n"
                "To add them there, reindex both to the same keys and use taa.add."
            )


def _suspects(arrays: Sequence[Array], rows: KeySet, columns: KeySet) -> Iterable[tuple[int, int]]:
    """The pairs of arrays that may overlap.

    For a few arrays that is every pair. For many, it is the pairs that share a key on one axis.
    """
    axes = [([a.rows for a in arrays], rows), ([a.columns for a in arrays], columns)]
    holdings = []
    for parts, box in sorted(axes, key=lambda axis: sum(part.size for part in axis[0])):
        count = sum(part.size for part in parts)
        if count > settings.max_listed_keys or not are_best_listed(parts):
            break
        holding = _holding(parts, box)
        if holding.count == len(holding.columns):
            return []
        holdings.append(holding)
    if not holdings:
        return combinations(range(len(arrays)), 2)
    holding = min(holdings, key=lambda cells: np.square(cells.column_counts(), dtype=float).sum())
    first, second = multiply_cells(carrier_of(BOOLEAN), holding, holding.transposed()).coordinates()
    return zip(first[first < second].tolist(), second[first < second].tolist(), strict=True)


def _holding(parts: Sequence[KeySet], box: KeySet) -> Cells:
    """A Boolean matrix of parts by keys, which says which part has which key."""
    keys = np.concatenate([locate(box, part, every(part.size)) for part in parts])
    holders = np.repeat(every(len(parts)), [part.size for part in parts])
    return Cells.at((len(parts), box.size), holders, keys, np.ones(len(keys), dtype=np.int64))
