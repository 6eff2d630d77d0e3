"""Apply: a function of each value."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from taa._arrays import Array, Semiring, require_array
from taa._arrays.bodies import Body, Flipped, Stored, normal_form
from taa._arrays.carriers import Carrier, Values
from taa._arrays.machine_carriers import Floats, carrier_of
from taa._arrays.ranked import Ranked
from taa._base.settings import settings
from taa._operators.checks import require_function
from taa._primitives.batches import Batches, Each, Kind, Way, Whole
from taa._primitives.declaration import (
    Call,
    primitive,
    probe,
    same_axes,
    same_semiring,
    same_view,
)

VectorFunction = Callable[[Values], Values]
# One Apply of several in a row: its function, and the semiring of its results if that changes.
Turn = tuple[Callable[[Any], Any], Semiring | None]


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    metadata=same_axes,
    may_be_view=same_view,
    on_batches=lambda call, batches: if_zero_stays(
        call, batches, [(call["function"], call["semiring"])]
    ),
)
def apply(a: Array, function: Callable[[Any], Any], *, semiring: Semiring | None = None) -> Array:
    """The function of every cell, zeros too (Definition 2.15), in `semiring` or the array's own.

    The function must be pure. It gets one Python value, once for each distinct value that some
    cell holds. A bool that it returns is the semiring's one or zero.
    """
    require_array(a, "apply")
    require_function(function, "apply's second argument")
    source = a._body.carrier
    target = source if semiring is None else carrier_of(semiring)
    return Array(a.rows, a.columns, mapped(a._body, target, on_vectors(function, source, target)))


def keeps_zero(source: Semiring | None, turns: Iterable[Turn]) -> bool:
    """Whether each function in turn is known to take zero to zero."""

    def gives_zero(function: Callable[[Any], Any], target: Semiring, zero: Any) -> bool:
        carrier = carrier_of(target)
        with np.errstate(all="ignore"):
            return carrier.same(carrier.encode([function(zero)]).item(), carrier.zero)

    for function, named in turns:
        target = source if named is None else named
        if source is None or target is None:
            return False
        if not probe(partial(gives_zero, function, target), source.zero):
            return False
        source = target
    return True


def if_zero_stays(call: Call, batches: Batches, turns: Iterable[Turn]) -> Way:
    """An Apply can run on batches if it keeps zero, since a batch omits the terms that it lacks."""
    if keeps_zero(call.operand.semiring, turns):
        return Each(batches)
    return Whole("its function is not known to take zero to zero")


def on_vectors(function: Callable[[Any], Any], source: Carrier, target: Carrier) -> VectorFunction:
    """A user's function of one value, as a function from one carrier's vectors to another's."""
    if isinstance(source, Floats) and isinstance(function, np.ufunc) and function.nout == 1:
        # A ufunc can take a whole vector of floats. On int64 it might overflow silently.
        return lambda values: target.encode_vector(function(values))
    return once_per_value(function, source, target.encode)


def once_per_value(
    function: Callable[[Any], Any], source: Carrier, encode: Callable[[list[Any]], Values]
) -> VectorFunction:
    """A function of vectors that calls the user's function once for each distinct value."""

    def look_up(values: Values) -> Values:
        table, indices = source.distinct(values)
        return encode(list(map(function, source.decode(table))))[indices]

    return look_up


def over_shown_values(
    body: Stored, function: VectorFunction, unshown: Values
) -> tuple[Values, Any, Values | None]:
    """The function of the stored values, of the fill and of the stripes, in one call.

    The function must not see a background that no cell has, since it might fail on it. The result
    for such a background is the one value in `unshown`.
    """
    carrier, count = body.carrier, body.cells.count
    fills = carrier.full(int(body.shows_fill()), body.fill)
    if body.stripes is None:
        results = function(carrier.join([body.cells.values, fills]))
        stripes = None
    else:
        shown = body.shown_stripes()
        results = function(carrier.join([body.cells.values, body.stripes[shown], fills]))
        stripes = np.repeat(unshown, len(shown))
        stripes[shown] = results[count : len(results) - len(fills)]
    return results[:count], (results[-1:] if len(fills) else unshown).item(), stripes


def mapped(body: Body, target: Carrier, function: VectorFunction) -> Body:
    """The body with the function applied to every cell."""
    if isinstance(body, Flipped):
        return mapped(body.original, target, function).transposed()
    if isinstance(body, Ranked):
        view = body.mapped(target, function(body.values_by_rank()))
        # An indicator of the top ranks is sparse, and is more useful as stored cells.
        (height, width), count = body.shape, len(view.commonest()[1])
        is_small = 2 * count < width and 10 * height * count <= settings.max_dense_cells
        return view.with_one_fill() if is_small else view
    stored = body.as_stored()
    values, fill, stripes = over_shown_values(stored, function, target.full(1, target.zero))
    return normal_form(target, stored.cells.holding(values), fill, stripes)
