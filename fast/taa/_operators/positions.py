"""Term-index matrices, and LShift and Union, which read their columns as positions in a text.

A position in a text is the number of a token in its document. The type `Positions` is something
else: the numbers of keys in a key set.
"""

import numpy as np

from taa._arrays import Array, Semiring, require_array, sparse_cells
from taa._arrays.bodies import normal_form
from taa._arrays.carriers import Carrier
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import carrier_of
from taa._base.errors import WrongShape, some_of
from taa._base.settings import require_dense
from taa._kernels import algebra
from taa._keys import KeySet, inherit, key_set, pick, require_equal, with_one_tokenization
from taa._keys.blocks import over_segments, sort_segments
from taa._keys.per_document import DocumentPairs, DocumentTerms, by_document
from taa._keys.positions import (
    Indices,
    Positions,
    concatenated_ranges,
    every,
    fit,
    run_starts,
    starts_of,
    unite,
)
from taa._operators.alignment import restricted
from taa._operators.checks import common_carrier, require_integer
from taa._operators.rekey import extract, reindex
from taa._primitives.batches import Kind
from taa._primitives.declaration import LINEAR, primitive, same_semiring


def term_index_of(
    documents: KeySet, vocabulary: KeySet, token_ids: Indices, offsets: Indices, semiring: Semiring
) -> Array:
    """The Merge of the documents' term-index matrices. Document i starts at `offsets[i]`.

    An id of -1 is a gap: it takes up a position, which holds no term.
    """
    carrier, longest = carrier_of(semiring), int(np.diff(offsets).max(initial=0))
    true_places = None
    if token_ids.min(initial=0) < 0:
        kept = np.flatnonzero(token_ids >= 0)
        true_places = kept - np.repeat(offsets[:-1], np.diff(offsets))[kept]
        token_ids, offsets = token_ids[kept], np.searchsorted(kept, offsets)
    lengths = np.diff(offsets)
    places = np.empty(len(token_ids), dtype=np.int32)

    def index(first: int, last: int) -> tuple[Indices, Indices]:
        """Sorting a document's tokens by term gives its rows, each with its places in order."""
        start, end = offsets[first], offsets[last]
        pairs, order = sort_segments(offsets[first : last + 1], token_ids, vocabulary.size)
        if true_places is None:
            places[start:end] = order - np.repeat(offsets[first:last] - start, lengths[first:last])
        else:
            places[start:end] = true_places[start:end][order]
        firsts = np.flatnonzero(run_starts(pairs))
        return firsts + start, token_ids[start:end][order[firsts]]

    firsts, terms = zip(*over_segments(index, offsets), strict=True)
    starts = np.concatenate([*firsts, [len(places)]])
    term_counts = np.diff(np.searchsorted(starts, offsets))
    rows = DocumentTerms(documents, term_counts, vocabulary._column(np.concatenate(terms)))
    columns = key_set(range(1, longest + 1))
    shape, ones = (rows.size, columns.size), carrier.full(len(places), carrier.one)
    cells = Cells(shape, every(shape[0]), every(shape[1]), starts, places, ones)
    return Array(rows, columns, normal_form(carrier, cells, carrier.zero))


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR)
def left_shift(a: Array, n: int = 1) -> Array:
    """Column i takes the values of column i + n, or zero past the end (Definition 2.21).

    The columns must be the positions 1 to m.
    """
    require_array(a, "left_shift")
    n, last = require_integer("n", n, 0, most=None), a.shape[1]
    positions = key_set(range(1, last + 1))
    if a.columns != positions:
        raise WrongShape(
            f"left_shift needs the columns 1 to {last:,}, not {some_of(a.columns, last)}."
        )
    n = min(n, last)
    shifted = Array(a.rows, key_set(range(1 - n, last + 1 - n)), restricted(a, a.rows, positions))
    return reindex(shifted, columns=a.columns)


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=same_semiring, is_linear=True)
def union(a: Array, b: Array) -> Array:
    """Pairs terms at the same position: C((d, (s, t)), i) = A((d, s), i) ⊙ B((d, t), i).

    This is Definition 2.22, for any number of documents. `union(n, left_shift(n))` indexes bigrams.
    """
    carrier = common_carrier("union", a, b)
    require_equal(a.columns, b.columns, "union needs equal columns")
    b = extract(b, columns=a.columns)
    (left_rows, regrouping), (right_rows, right_regrouping) = (
        by_document(side.rows, "union needs rows that are pairs (document, term)")
        for side in (a, b)
    )
    rows = DocumentPairs(left_rows, right_rows)
    if all(2 * side.nnz > side.shape[0] * side.shape[1] for side in (a, b)):
        require_dense(rows.size * a.shape[1], "A Union of two dense arrays")  # before counting
    left, right = _regrouped(a, regrouping), _regrouped(b, right_regrouping)
    used = unite(left.columns, right.columns, a.shape[1])
    left, right = left.spread(left.rows, used), right.spread(right.rows, used)
    cells = _paired(carrier, rows, left, right)
    # Two tokenizers may number the positions differently, as when one joins compounds.
    keys = with_one_tokenization(rows, a.rows._tokenization, b.rows._tokenization)
    result = Array(keys, inherit(a.columns, b.columns), normal_form(carrier, cells, carrier.zero))
    return result if regrouping is None else extract(result, rows=_in_left_order(rows, regrouping))


def _regrouped(a: Array, regrouping: Indices | None) -> Cells:
    """The array's cells, with the rows reordered so that those of each document are together."""
    cells = sparse_cells(a)
    if regrouping is None:
        return cells
    return cells.moved(Move.to(regrouping[cells.rows.astype(np.intp)], a.shape[0]), None)


def _paired(carrier: Carrier, rows: DocumentPairs, left: Cells, right: Cells) -> Cells:
    """Multiplies each left cell by each right cell of the same document and position."""
    on_left, on_right = (
        _used_before(left, rows._left._starts),
        _used_before(right, rows._right._starts),
    )
    partners = rows._partners  # where that is -1, the document's range on the right is empty
    bounds = [on_left[:-1], on_left[1:], on_right[partners], on_right[partners + 1]]
    documents, sides = np.stack(bounds, axis=1), (left.structure, right.structure)
    width, work = len(left.columns), left.starts[on_left]
    counts = np.empty(len(documents), dtype=np.int64)

    def count(first: int, last: int) -> None:
        algebra.union.count_pairs(*sides, documents[first:last], width, counts[first:last])

    over_segments(count, work)
    starts = starts_of(counts)
    total = int(starts[-1])
    if total > left.count + right.count:
        require_dense(total, "This Union")
    indices, values = np.empty(total, dtype=np.int32), np.empty(total, dtype=carrier.dtype)
    # A block writes its rows where its cells start, since it has no more rows than cells.
    positions, row_starts = fit(np.empty(total, np.int64), rows.size), np.empty(total + 1, np.int64)

    def write(first: int, last: int) -> slice:
        start, end = starts[first], starts[last]
        left_cells, right_cells, *found = np.empty((5, end - start), dtype=np.int64)
        used = algebra.union.pair_cells(
            *sides, documents[first:last], width, (left_cells, right_cells), tuple(found)
        )
        indices[start:end] = left.indices[left_cells]
        values[start:end] = carrier.combine(
            "multiply", left.values[left_cells], right.values[right_cells]
        )
        firsts, lefts, rights = (vector[:used] for vector in found)
        per_document = np.diff(np.searchsorted(firsts, starts[first : last + 1] - start))
        written = slice(start, start + used)
        positions[written] = rows._of_pairs(
            slice(first, last), per_document, left.rows[lefts], right.rows[rights]
        )
        row_starts[written] = firsts + start
        return written

    height = 0
    for written in over_segments(write, starts):
        closed_up = slice(height, height + written.stop - written.start)
        positions[closed_up], row_starts[closed_up] = positions[written], row_starts[written]
        height = closed_up.stop
    row_starts[height] = total
    positions.resize(height, refcheck=False)
    row_starts.resize(height + 1, refcheck=False)
    return Cells((rows.size, left.shape[1]), positions, left.columns, row_starts, indices, values)


def _used_before(cells: Cells, positions: Positions) -> Indices:
    """How many used rows come before each of these positions."""
    if len(cells.rows) == cells.shape[0]:
        return positions.astype(np.int64, copy=False)
    return np.searchsorted(cells.rows, positions)


def _in_left_order(rows: DocumentPairs, regrouping: Indices) -> KeySet:
    """The Union's rows in the order of a left operand that was not grouped by document."""
    rows._every("A Union whose left rows are not grouped by document")
    documents, offsets = rows._left._split(fit(regrouping, rows._left.size))
    widths = rows._widths[documents].astype(np.int64)
    firsts = (rows._starts[documents] + offsets * widths).astype(np.int64)
    return pick(rows, concatenated_ranges(firsts, widths))
