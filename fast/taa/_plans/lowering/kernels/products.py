"""Multiplies a chain of arrays, perhaps under a Sum, in the cheapest order for their sizes."""

from collections.abc import Sequence
from functools import reduce
from math import expm1
from typing import NamedTuple, TypeAlias

from taa import _operators as ops
from taa._arrays import Array, require_array
from taa._arrays.bodies import Stored
from taa._base.errors import Overflow, TooLarge
from taa._operators.checks import AxisOrBoth
from taa._operators.matmul import Factors, as_factors, over_documents, product_metadata
from taa._primitives.batches import AXES, Align, Batches, Each, Fold, Kind, Way
from taa._primitives.declaration import (
    Call,
    primitive,
    same_axes,
    same_semiring,
)

# How a product is bracketed, with each factor given by its index: ((0, 1), 2) or (0, (1, 2)).
Grouping: TypeAlias = "int | tuple[Grouping, Grouping]"

# Larger sizes count as this, so that estimates stay floats.
_VAST = 10**50


def _summed_axes(over: AxisOrBoth | None) -> tuple[str, ...]:
    return tuple(axis for axis in AXES if over in (axis, "both"))


def _on_batches(call: Call, left: Batches) -> Way:
    def chunk(a: Array, b: Array, over: AxisOrBoth) -> Factors:
        return as_factors(summed_product(a, b, over))

    if left.axis == "columns":
        return over_documents(call, left, chunk, _summed_axes(call["over"]))
    if left.terms:
        return Align("a")
    if call["over"] == "columns":
        return Each(Batches(is_sparse=False))
    return Fold(lambda parts: reduce(ops.add, parts))


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    is_linear=True,
    metadata=lambda call: product_metadata(call) - set(_summed_axes(call["over"])),
    on_batches=_on_batches,
)
def summed_product(a: Array, b: Array, over: AxisOrBoth) -> Array:
    """A chain of two factors, which can run on batches."""
    return product_chain((a, b), (0, 1), over)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    is_linear=True,
    metadata=lambda call: same_axes(call) - set(_summed_axes(call["over"])),
)
def product_chain(
    factors: tuple[Array, ...], written: Grouping, over: AxisOrBoth | None = None
) -> Array:
    """The product of the factors, or its Sum. A Sum is applied to the outer factors first."""
    ends = list(factors)
    for factor in factors:
        require_array(factor, "matmul")
    try:
        if over in ("rows", "both"):
            ends[0] = ops.sum(ends[0], over="rows")
        if over in ("columns", "both"):
            ends[-1] = ops.sum(ends[-1], over="columns")
        return _multiply(ends, cheapest(ends, written))
    except (Overflow, TooLarge):
        # A partial result may overflow although the product does not, as when another factor is
        # zero.
        product = _multiply(factors, written)
        return product if over is None else ops.sum(product, over=over)


def _multiply(factors: Sequence[Array], grouping: Grouping) -> Array:
    if isinstance(grouping, int):
        return factors[grouping]
    return ops.matmul(_multiply(factors, grouping[0]), _multiply(factors, grouping[1]))


class _Estimate(NamedTuple):
    """The size of a partial product, and the work that it takes to compute."""

    work: float
    grouping: Grouping
    height: float
    width: float
    cells: float

    @staticmethod
    def of(number: int, a: Array) -> "_Estimate":
        height, width = (float(min(size, _VAST)) for size in a.shape)
        body = a._body
        cells = body.cells.count if isinstance(body, Stored) and body.is_sparse else height * width
        return _Estimate(0, number, height, width, cells)

    def times(self, right: "_Estimate") -> "_Estimate":
        """The estimate for a product, assuming that each factor's cells are scattered at random."""
        terms, box = self.cells * right.cells / max(self.width, 1), self.height * right.width
        cells = -box * expm1(-terms / max(box, 1))
        work = self.work + right.work + self.cells + right.cells + terms
        return _Estimate(work, (self.grouping, right.grouping), self.height, right.width, cells)


def cheapest(factors: Sequence[Array], written: Grouping) -> Grouping:
    """The grouping with the least estimated work. The written one wins a tie."""
    best = {(i, i + 1): _Estimate.of(i, factor) for i, factor in enumerate(factors)}
    for length in range(2, len(factors) + 1):
        for start in range(len(factors) - length + 1):
            stop = start + length
            splits = (best[start, cut].times(best[cut, stop]) for cut in range(start + 1, stop))
            best[start, stop] = min(splits, key=lambda estimate: estimate.work)

    def estimate(grouping: Grouping) -> _Estimate:
        if isinstance(grouping, int):
            return best[grouping, grouping + 1]
        return estimate(grouping[0]).times(estimate(grouping[1]))

    found = best[0, len(factors)]
    return found.grouping if found.work < estimate(written).work else written
