"""Lets an analysis offer to run as one step, where that is quicker than its operators are."""

from collections.abc import Callable
from typing import Any

from taa._arrays import REAL, Array
from taa._primitives.batches import Kind, Whole
from taa._primitives.declaration import primitive, same_axes

Weighting = Callable[[Array], Any]  # Type checkers lose the overloads of a `partial`.


@primitive(Kind.ARRAY, Kind.ARRAY, semiring=REAL, metadata=same_axes)
def weighted(
    steps: Array, m: Array, weighting: Weighting, drops_unused_terms: bool = False
) -> Array:
    """A marker in a plan, which says that the operators in `steps` compute `weighting(m)`.

    Before the plan runs, the marker is replaced by either `steps` or one call of `weigh`.
    """
    return steps


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=REAL,
    metadata=same_axes,
    ignores_zero_columns=lambda call: call["drops_unused_terms"],
    on_batches=lambda call, batches: Whole(
        "all its weights are needed, so a pass would save nothing"
    ),
)
def weigh(m: Array, weighting: Weighting, drops_unused_terms: bool = False) -> Array:
    """`weighting(m)` as a single step, in memory."""
    weights: Array = weighting(m)
    return weights
