"""Fused steps for several Applys in a row, and for a Sort that is followed by a Filter."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from taa import _operators as ops
from taa._arrays import NATURAL, Array, Semiring, require_array
from taa._arrays.bodies import Stored
from taa._arrays.carriers import Values
from taa._arrays.machine_carriers import Floats, Machine, carrier_of
from taa._arrays.ranked import EVERY_RANK
from taa._base.settings import require_listed
from taa._operators.apply import Turn, if_zero_stays, mapped, on_vectors
from taa._operators.filter import filter_by
from taa._primitives.batches import AxisName, Kind
from taa._primitives.declaration import (
    Call,
    primitive,
    same_axes,
)

# A shorter row costs less to sort than to visit. Tests lower it.
SELECT_FROM_CELLS = 512


def _last_semiring(call: Call) -> Semiring | None:
    named = (semiring for _, semiring in reversed(call["turns"]) if semiring is not None)
    return next(named, call.operand.semiring)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=_last_semiring,
    metadata=same_axes,
    on_batches=lambda call, batches: if_zero_stays(call, batches, call["turns"]),
)
def apply_in_turn(a: Array, turns: tuple[Turn, ...]) -> Array:
    """Apply the functions one after another to the distinct values, and write the cells once."""
    require_array(a, "apply")
    first = source = a._body.carrier
    functions, are_ufuncs = [], True
    for function, semiring in turns:
        target = source if semiring is None else carrier_of(semiring)
        functions.append(on_vectors(function, source, target))
        are_ufuncs &= isinstance(source, Floats) and isinstance(function, np.ufunc)
        source = target

    def composed(values: Values) -> Values:
        table, indices = (values, slice(None)) if are_ufuncs else first.distinct(values)
        return reduce(lambda results, function: function(results), functions, table)[indices]

    return Array(a.rows, a.columns, mapped(a._body, source, composed))


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=NATURAL, metadata=same_axes)
def top_ranks(a: Array, predicate: Callable[[Any], Any], over: AxisName) -> Array:
    """`filter(sort(a), predicate)`, which sorts only the cells that can reach a passing rank."""
    require_array(a, "sort")
    lines = a.T if over == "rows" else a
    width = lines.shape[1]
    if 0 in a.shape or not isinstance(a._body.carrier, Machine):
        return ops.filter(ops.sort(a, over=over), predicate)
    require_listed(width, EVERY_RANK)
    passes = np.fromiter(map(bool, map(predicate, range(1, width + 1))), np.bool_, width)
    offsets = np.flatnonzero(passes)
    top, bottom = width - offsets.min(initial=width - 1), offsets.max(initial=0) + 1
    contenders = _contenders(
        lines._body.with_one_fill(), int(min(top, bottom)), largest=top <= bottom
    )
    ranks = ops.sort(Array(lines.rows, lines.columns, contenders), over="columns")
    return filter_by(ranks.T if over == "rows" else ranks, lambda ranks: passes[ranks - 1])


def _contenders(body: Stored, k: int, *, largest: Any) -> Stored:
    """The body without the cells of long rows that cannot be among their row's k largest.

    If `largest` is false, the k least are meant. A dropped cell takes the fill's value, so cells
    are dropped only from a row in which k cells beat the fill.
    """
    cells, keep = body.cells, np.ones(body.cells.count, dtype=np.bool_)
    for row in np.flatnonzero(np.diff(cells.starts) > max(k, SELECT_FROM_CELLS)).tolist():
        part = slice(cells.starts[row], cells.starts[row + 1])
        values, place = cells.values[part], -k if largest else k - 1
        bound = np.partition(values, place)[place]
        if bound > body.fill if largest else bound < body.fill:
            keep[part] = values >= bound if largest else values <= bound
    return Stored(body.carrier, cells.where(keep), body.fill)
