"""Top-k: the largest cells of each row or column, and the columns with the largest sums."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from taa._arrays import NATURAL, Array, require_array
from taa._arrays.bodies import Body, Stored, dense_rows, normal_form
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import Machine, carrier_of
from taa._arrays.ranked import is_ranked
from taa._base.dispatch import composition
from taa._base.settings import require_dense
from taa._keys import KeySet, Product, pick
from taa._keys.positions import (
    Positions,
    concatenated_ranges,
    distinct,
    every,
    fit,
    pack,
    unite,
    unpack,
)
from taa._operators.alignment import restricted
from taa._operators.checks import require_choice, require_integer, require_operand
from taa._operators.filter import only_cells
from taa._operators.rekey import along, extract
from taa._operators.sort import rank_within_rows
from taa._operators.sum import sum
from taa._primitives.batches import Align, AxisName, Batches, Each, Kind, Way
from taa._primitives.combining import dropping_terms, keeping_few_documents, keys_of
from taa._primitives.declaration import BOTH, NEITHER, Call, primitive, same_axes, same_semiring


def best_documents(step: Callable[..., Any], batches: Batches, k: Any) -> Way:
    """How to run a step on batches if it needs only each term's k documents of largest value."""
    axis = batches.axis

    def contenders(a: Array, **_: Any) -> Array:
        # One is kept even for k = 0, so that the step can still tell the type of the ids.
        best = top_k(a, max(require_integer("k", k, 0, most=None), 1), over=axis)
        return along(a, axis, keys_of(best, axis))

    return (
        Align("a")
        if batches.terms
        else keeping_few_documents(batches, contenders, step, again=True)
    )


def _on_batches(call: Call, batches: Batches) -> Way:
    if call["over"] == batches.axis or batches.terms:
        return best_documents(top_k, batches, call["k"])
    result, run = dropping_terms(top_k, batches)
    return Each(result, run=run)


@primitive(
    Kind.ARRAY, Kind.ARRAY, semiring=same_semiring, metadata=same_axes, on_batches=_on_batches
)
def top_k(a: Array, k: int, *, over: AxisName) -> Array:
    """The k largest cells of each row (`over="columns"`) or of each column (`over="rows"`).

    Like a result of `filter`, it has the rows and columns with such a cell, and `kept`, which here
    lists each line's cells by descending value, then ascending key. Zeros are values too.
    """
    require_array(a, "top_k")
    require_choice("over", over, "rows", "columns")
    k = require_integer("k", k, 0, most=None)
    source = a.T if over == "rows" else a
    lines, places = largest(source, k)
    values = source._body.values_at(lines, places)
    rows, columns = (places, lines) if over == "rows" else (lines, places)
    return only_chosen(a, rows, columns, values)


def only_chosen(a: Array, rows: Positions, columns: Positions, values: Values) -> Array:
    """These cells, on the keys of `a` that have one. `kept` lists them in the order given."""
    result = only_cells(a, Cells.at(a.shape, rows, columns, values))
    pairs = Product(a.rows, a.columns)
    kept = partial(pick, pairs, pairs._pack(rows, columns))
    return Array(result.rows, result.columns, result._body, kept)


@composition
def top_terms(m: Array, k: int) -> Array:
    """The k columns with the largest sums, by descending sum and then ascending key."""
    require_operand(m, "top_terms")
    return extract(
        m, columns=largest_columns(sum(m, over="rows"), require_integer("k", k, 0, most=None))
    )


def _largest_on_batches(call: Call, batches: Batches) -> Way:
    return best_documents(largest_columns, batches, call["k"])


@primitive(
    Kind.ARRAY,
    Kind.KEYS,
    metadata=lambda call: BOTH if "columns" in call.operand.metadata else NEITHER,
    on_batches=_largest_on_batches,
)
def largest_columns(a: Array, k: int) -> KeySet:
    """The columns of the k largest cells of a one-row array, in order."""
    return pick(a.columns, largest(a, k)[1])


def largest(a: Array, k: int) -> tuple[Positions, Positions]:
    """The rows and columns of each row's k largest cells, in order."""
    height, width = a.shape
    k = min(k, width)
    require_dense(height * k, "This top-k")
    if height * k == 0:
        return fit([], height), fit([], width)
    chosen = _contending_columns(a, k)
    keys = a.columns if chosen is None else pick(a.columns, chosen)
    down, across = [], []
    for start, part in _rankable_parts(restricted(a, a.rows, keys), keys, k):
        rows, columns = rank_within_rows(part, keys, descending=True).cells_at(np.arange(k))
        down.append(fit(rows, height) + start)
        across.append(columns if chosen is None else chosen[columns.astype(np.intp)])
    return np.concatenate(down), np.concatenate(across)


def _contending_columns(a: Array, k: int) -> Positions | None:
    """The columns that can hold one of a row's k largest cells, or None to consider them all.

    A lazy key set may be too large to rank. Its unused columns all tie, so only the first count.
    """
    used, width = a._body.special_lines()[1], a.shape[1]
    if used is None or a.columns._in_memory or is_ranked(a._body) or len(used) + k >= width:
        return None
    if _stored_cells_win(a._body, k):
        return used
    firsts = a.columns._at_ranks(fit(np.arange(len(used) + k), width))
    return unite(used, np.sort(firsts), width)


def _stored_cells_win(body: Body, k: int) -> bool:
    """Whether every row is known to store k values above the fill."""
    if not (isinstance(body, Stored) and isinstance(body.carrier, Machine)):
        return False
    counts = np.diff(body.cells.where(body.cells.values > body.fill).starts)
    return len(counts) == body.shape[0] and counts.min() >= k


def _rankable_parts(body: Body, columns: KeySet, k: int) -> Iterator[tuple[int, Body]]:
    """Blocks of rows, each with the number of its first row.

    A block has its k largest cells in the same places as the body, and is cheap to rank.
    """
    is_striped = isinstance(body, Stored) and body.stripes is not None
    if not (is_striped or is_ranked(body)):
        yield 0, body
    elif isinstance(body, Stored) and isinstance(body.carrier, Machine):
        yield 0, _contending_cells(body, columns, k)
    else:
        for start, values in dense_rows(body, "Ranking this view"):
            shape = len(values), body.shape[1]
            cells = Cells.grid(shape, every(shape[0]), every(shape[1]), values)
            yield start, normal_form(body.carrier, cells, body.carrier.zero)


def _contending_cells(body: Stored, keys: KeySet, k: int) -> Stored:
    """For a body whose columns have backgrounds, the ranks of the cells that may be largest.

    Those are the stored cells, and the cells in the columns with the highest backgrounds. A row
    that stores n cells shows the background in at least k of the k + n highest columns.
    """
    height, width = body.shape
    levels = body.carrier.distinct(body.backgrounds(every(width)))[1]
    highest = np.lexsort((keys._ranks(every(width)).astype(np.int64), -levels))
    cells = body.cells.spread(every(height), body.cells.columns)
    counts = np.minimum(np.diff(cells.starts) + k, width)
    shown = (
        np.repeat(every(height), counts),
        highest[concatenated_ranges(np.zeros_like(counts), counts)],
    )
    packed = [pack(down, across, height, width) for down, across in (shown, cells.coordinates())]
    rows, columns = unpack(distinct(np.concatenate(packed), height * width)[0], height, width)
    scores = body.carrier.distinct(body.values_at(rows, columns))[1] + 1
    return Stored(carrier_of(NATURAL), Cells.at(body.shape, rows, columns, scores), 0)
