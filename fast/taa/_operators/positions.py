"""Term-index matrices, and the two operators that read their columns as positions in a text."""

import numpy as np

from taa._arrays import Array, Semiring, require_array, sparse_cells
from taa._arrays.bodies import settle
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import operation
from taa._base.errors import WrongShape, some_of
from taa._base.settings import require_dense
from taa._kernels import algebra
from taa._keys import KeySet, inherit, key_set, pick, require_equal
from taa._keys.per_document import DocumentPairs, DocumentTerms, Grouped, by_document
from taa._keys.positions import (
    Indices,
    every,
    fit,
    owners,
    pack,
    run_starts,
    sort_with_order,
    spans,
    starts_of,
    unite,
)
from taa._operators.alignment import within
from taa._operators.checks import common_carrier, count_argument
from taa._operators.rekey import extract, reindex


def term_index_of(
    documents: KeySet, vocabulary: KeySet, token_ids: Indices, offsets: Indices, semiring: Semiring
) -> Array:
    """The Merge of the documents' term-index matrices. Document i starts at `offsets[i]`."""
    carrier, sizes = carrier_of(semiring), (documents.size, vocabulary.size)
    pairs = pack(owners(offsets), token_ids, *sizes)
    pairs, tokens = sort_with_order(pairs, sizes[0] * sizes[1])
    starts = np.append(np.flatnonzero(run_starts(pairs)), len(pairs))
    term_counts = np.diff(np.searchsorted(starts, offsets))
    terms = vocabulary._column(fit(token_ids[tokens[starts[:-1]]], vocabulary.size))
    rows, lengths = DocumentTerms(documents, term_counts, terms), np.diff(offsets)
    columns = key_set(range(1, int(lengths.max(initial=0)) + 1))
    tokens -= np.repeat(offsets[:-1], lengths)
    ones = carrier.full(len(tokens), carrier.one)
    shape = rows.size, columns.size
    cells = Cells(shape, every(shape[0]), every(shape[1]), starts, tokens.astype(np.int32), ones)
    return Array(rows, columns, settle(carrier, cells, carrier.zero))


@operation
def left_shift(a: Array, n: int = 1) -> Array:
    """Column i takes the values of column i + n, or zero past the end (Definition 2.21).

    The columns must be the positions 1 to m.
    """
    require_array(a, "left_shift")
    n, last = count_argument("n", n), a.shape[1]
    positions = key_set(range(1, last + 1))
    if a.columns != positions:
        raise WrongShape(
            f"left_shift needs the columns 1 to {last:,}, not {some_of(a.columns, last)}."
        )
    n = min(n, last)
    shifted = Array(a.rows, key_set(range(1 - n, last + 1 - n)), within(a, a.rows, positions))
    return reindex(shifted, columns=a.columns)


@operation
def union(a: Array, b: Array) -> Array:
    """Pairs terms at the same position: C((d, (s, t)), i) = A((d, s), i) ⊙ B((d, t), i).

    This is Definition 2.22, for any number of documents. `union(n, left_shift(n))` indexes bigrams.
    """
    carrier = common_carrier("union", a, b)
    require_equal(a.columns, b.columns, "union needs equal columns")
    left_rows, left, regrouping = _grouped(a)
    right_rows, right, _ = _grouped(extract(b, columns=a.columns))
    rows, used = (
        DocumentPairs(left_rows, right_rows),
        unite(left.columns, right.columns, a.shape[1]),
    )
    left, right = left.spread(left.rows, used), right.spread(right.rows, used)
    lefts, rights, left_cells, right_cells = _pair(rows, left, right)
    firsts = np.flatnonzero(run_starts(lefts) | run_starts(rights))
    documents, offsets = left_rows._split(left.rows)
    lefts, rights = lefts[firsts], right_rows._split(right.rows)[1][rights[firsts]]
    documents = documents[lefts]
    positions = rows._starts[documents] + rows._join(documents, offsets[lefts], rights)
    values = carrier.combine("multiply", left.values[left_cells], right.values[right_cells])
    shape, starts = (rows.size, a.shape[1]), np.append(firsts, len(values))
    cells = Cells(shape, positions, used, starts, left.indices[left_cells], values)
    result = Array(rows, inherit(a.columns, b.columns), settle(carrier, cells, carrier.zero))
    return result if regrouping is None else extract(result, rows=_in_left_order(rows, regrouping))


def _grouped(a: Array) -> tuple[Grouped, Cells, Indices | None]:
    """The rows and cells with each document's together, and where the rows went if any moved."""
    rows, regrouping = by_document(a.rows, "union needs rows that are pairs (document, term)")
    cells = sparse_cells(a)
    if regrouping is not None:
        cells = cells.moved(Move.to(regrouping[cells.rows.astype(np.intp)], rows.size), None)
    return rows, cells, regrouping


def _pair(rows: DocumentPairs, left: Cells, right: Cells) -> tuple[Indices, ...]:
    """The used row and the cell, on each side, of every pair, in the order of the result."""
    shared = np.flatnonzero(rows._partners >= 0)
    partners = rows._partners[shared]
    on_left = np.searchsorted(left.rows, rows._left._starts)
    on_right = np.searchsorted(right.rows, rows._right._starts)
    bounds = [on_left[shared], on_left[shared + 1], on_right[partners], on_right[partners + 1]]
    inputs = left.structure, right.structure, np.stack(bounds, axis=1), len(left.columns)

    def room(count: int) -> tuple[Indices, Indices, Indices]:
        return np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)

    counts = np.zeros(len(left.rows), dtype=np.int64)
    algebra.union.pair_cells(*inputs, counts, room(0))
    starts = starts_of(counts)
    if starts[-1] > left.count + right.count:
        require_dense(int(starts[-1]), "This Union")
    out = room(starts[-1])
    algebra.union.pair_cells(*inputs, starts[:-1].copy(), out)
    return owners(starts), *out


def _in_left_order(rows: DocumentPairs, regrouping: Indices) -> KeySet:
    """The rows as they would come from a left operand whose documents are interleaved."""
    rows._every("A Union whose left rows are not grouped by document")
    documents, offsets = rows._left._split(fit(regrouping, rows._left.size))
    widths = rows._widths[documents].astype(np.int64)
    firsts = (rows._starts[documents] + offsets * widths).astype(np.int64)
    return pick(rows, spans(firsts, widths))
