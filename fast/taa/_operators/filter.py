"""Filter: the cells whose values pass a test."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._arrays import BOOLEAN, Array, Semiring, require_array
from taa._arrays.bodies import Flipped, Stored, normal_form
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.ranked import Ranked
from taa._keys import KeySet, Product, pick, without
from taa._keys.positions import Positions, every
from taa._operators.alignment import moved
from taa._operators.apply import VectorFunction, once_per_value, over_shown_values
from taa._operators.checks import require_function
from taa._operators.rekey import along
from taa._primitives.batches import Align, Batches, Each, Kind, Way
from taa._primitives.combining import dropping_terms, keeping_few_documents, keys_of
from taa._primitives.declaration import Call, primitive, probe, same_axes, same_semiring

# A function that makes the Boolean body of the cells that passed. It is seldom needed.
Mask = Callable[[], Stored]


def rejects_zero(predicate: Any, semiring: Semiring | None) -> bool:
    return semiring is not None and probe(predicate, semiring.zero) is False


def _on_batches(call: Call, batches: Batches) -> Way:
    def with_survivors(a: Array, predicate: Callable[[Any], Any]) -> Array:
        return along(a, batches.axis, keys_of(filter(a, predicate), batches.axis))

    gather = keeping_few_documents(batches, with_survivors, filter)
    if batches.terms is None:
        result, run = dropping_terms(filter, batches)
        return Each(result, run=run, gather=gather)
    if batches.terms.is_sorted and rejects_zero(call["predicate"], call.operand.semiring):
        # The result has fewer terms than the operand, so it needs a `Terms` object of its own.
        return Each(replace(batches, terms=replace(batches.terms)), gather=gather)
    return Align("a")


@primitive(
    Kind.ARRAY, Kind.ARRAY, semiring=same_semiring, metadata=same_axes, on_batches=_on_batches
)
def filter(a: Array, predicate: Callable[[Any], Any]) -> Array:
    """The rows and columns in which some cell passes (Definition 2.16). Other cells read zero.

    The result's `kept` is the set of (row, column) pairs that passed. Zeros are tested too.
    The predicate must be pure; it is called once for each distinct value.
    """
    require_array(a, "filter")
    require_function(predicate, "filter's predicate")
    test = once_per_value(
        lambda value: bool(predicate(value)), a._body.carrier, partial(np.array, dtype=np.bool_)
    )
    return filter_by(a, test)


def filter_by(a: Array, test: VectorFunction) -> Array:
    """`filter`, with a test that takes a whole vector of values."""
    is_flipped = isinstance(a._body, Flipped)
    source = a.T if is_flipped else a
    if isinstance(source._body, Ranked):
        result, mask = _filter_ranks(source, source._body, test)
    else:
        result, mask = _filter_stored(source, source._body.as_stored(), test)
    if is_flipped:
        result = result.T
    return Array(result.rows, result.columns, result._body, partial(_kept, a, mask, is_flipped))


def _kept(a: Array, make_mask: Mask, is_flipped: bool) -> KeySet:
    """The (row, column) pairs that passed. They are computed only when `.kept` is read."""
    mask = make_mask()
    pairs, mask = (
        Product(a.rows, a.columns),
        (mask.transposed() if is_flipped else mask).with_one_fill(),
    )
    exceptions = pairs._pack(*mask.cells.coordinates())
    return without(pairs, exceptions) if mask.fill else pick(pairs, exceptions)


def only_cells(a: Array, cells: Cells) -> Array:
    """An array of these cells, with only those rows and columns of `a` that hold one of them."""
    carrier, moves = a._body.carrier, []
    is_full = cells.count == len(cells.rows) * len(cells.columns) > 0
    has_cell = np.full(len(cells.columns), is_full)
    if not is_full:
        has_cell[cells.indices] = True
    for used, is_kept in ((cells.rows, np.diff(cells.starts) > 0), (cells.columns, has_cell)):
        new = every(int(np.count_nonzero(is_kept)))
        old = np.asarray(new, np.int64) if len(new) == len(used) else np.flatnonzero(is_kept)
        moves.append((Move(old, new, len(new)), used if len(new) == len(used) else used[old]))
    (down, rows), (across, columns) = moves
    body = normal_form(carrier, cells.moved(down, across), carrier.zero)
    return Array(pick(a.rows, rows), pick(a.columns, columns), body)


def _mask(cells: Cells, passes: NDArray[np.bool_], fill: bool, stripes: Values | None) -> Stored:
    stripes = None if stripes is None else stripes.astype(np.int64)
    return normal_form(
        carrier_of(BOOLEAN), cells.holding(passes.astype(np.int64)), int(fill), stripes
    )


def _filter_ranks(a: Array, body: Ranked, test: VectorFunction) -> tuple[Array, Mask]:
    values = body.values_by_rank()
    offsets = np.flatnonzero(test(values))
    rows, columns = body.cells_at(offsets)
    repeats = len(rows) // max(len(offsets), 1)
    cells = Cells.at(body.shape, rows, columns, np.tile(values[offsets], repeats))
    return only_cells(a, cells), partial(_mask, cells, np.ones(cells.count, np.bool_), False, None)


def _filter_stored(a: Array, body: Stored, test: VectorFunction) -> tuple[Array, Mask]:
    carrier, cells = body.carrier, body.cells
    passes, fill_passes, stripes_pass = over_shown_values(body, test, np.zeros(1, dtype=np.bool_))
    mask = partial(_mask, cells, passes, fill_passes, stripes_pass)
    if not (fill_passes or (stripes_pass is not None and stripes_pass.any())):
        return only_cells(a, cells.where(passes)), mask
    zero = carrier.full(1, carrier.zero)
    stripes = (
        None
        if stripes_pass is None
        else np.where(stripes_pass, body.backgrounds(cells.columns), zero)
    )
    values = np.where(passes, carrier.join([cells.values]), zero)
    filtered = normal_form(
        carrier, cells.holding(values), body.fill if fill_passes else carrier.zero, stripes
    )
    rows, columns = _with_survivors(a, mask())
    return Array(rows, columns, moved(filtered, (a.rows, a.columns), (rows, columns))), mask


def _with_survivors(a: Array, mask: Stored) -> tuple[KeySet, KeySet]:
    """The rows and the columns in which a Boolean body is true somewhere."""
    cells, (height, width) = mask.cells, mask.shape
    shown = mask.backgrounds(cells.columns) > 0
    # A stored cell is the opposite of its background, so it adds a survivor or takes one away.
    changes = np.where(cells.values > 0, 1, -1)
    by_row = np.bincount(cells.row_numbers(), changes, len(cells.rows))
    per_row = int(shown.sum()) + mask.fill * (width - len(cells.columns))
    rows = _alive(a.rows, cells.rows, by_row > -min(per_row, 2**53), per_row > 0)
    counts = cells.column_counts()
    is_alive = np.where(shown, counts < min(height, 2**62), counts > 0)
    return rows, _alive(a.columns, cells.columns, is_alive, bool(mask.fill) and height > 0)


def _alive(keys: KeySet, used: Positions, is_alive: NDArray[np.bool_], others: bool) -> KeySet:
    """The keys that survive.

    `is_alive` answers for the used ones, and `others` for all the rest.
    """
    return without(keys, used[~is_alive]) if others else pick(keys, used[is_alive])
