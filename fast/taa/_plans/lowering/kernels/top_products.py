"""The largest cells of a product as one step, which streams wherever the two operators would."""

from dataclasses import replace
from typing import Any

from taa import _operators as ops
from taa._arrays import Array
from taa._arrays.bodies import Stored
from taa._arrays.carriers import Carrier
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.semirings import BUILT_IN
from taa._operators.checks import require_choice, require_integer
from taa._operators.matmul import product_metadata, product_on_batches, sparse_factors
from taa._operators.top import only_chosen
from taa._operators.top_product import largest_of_product
from taa._plans.graph.facts import EXACT
from taa._primitives.batches import AxisName, Batches, Each, Fold, Kind, Way
from taa._primitives.combining import dropping_terms, stacked
from taa._primitives.declaration import Call, primitive, same_semiring

# The rows of the left factor that may still hold a largest cell, the right factor, and k.
Contenders = tuple[Array, Array, int]


def _on_batches(call: Call, left: Batches) -> Way:
    # The product is about to be ranked, so its floats must not be added in another order.
    way = product_on_batches(replace(call, may_regroup=call.operand.semiring in EXACT), left)
    if isinstance(way, Fold):
        return _once_added_up(way)
    if not isinstance(way, Each):
        return way
    if call["over"] == "rows":
        return _best_documents(left)
    result, narrowed = dropping_terms(lambda b, best: best, way.result)
    return Each(result, run=lambda a, b, k, over: narrowed(b, best=top_k_of_product(a, b, k, over)))


def _once_added_up(product: Fold) -> Fold:
    """If the documents are the inner keys, no cell is known before the last batch."""
    chunk, finish = product.chunk, product.finish
    assert chunk is not None
    assert finish is not None
    return replace(
        product,
        chunk=lambda a, b, **_: chunk(a, b),
        finish=lambda factors, k, over: ops.top_k(finish(factors), k, over=over),
    )


def _best_documents(batches: Batches) -> Fold:
    def chunk(a: Array, b: Array, k: int, **_: Any) -> Contenders:
        # One is kept even for k = 0, so that the result can still tell the type of the ids.
        best = top_k_of_product(a, b, max(require_integer("k", k, 0, most=None), 1), "rows")
        return ops.extract(a, rows=best.rows), b, k

    def combine(parts: list[Contenders]) -> Contenders:
        a, (_, b, k) = stacked(batches, [part[0] for part in parts]), parts[0]
        if len(parts) > 1:
            a = stacked(batches, [chunk(a, b, k)[0]])
        return a, b, k

    def finish(part: Contenders, **_: Any) -> Array:
        return top_k_of_product(*part, "rows")

    return Fold(combine, chunk, finish, summary="keeps the documents that the result needs")


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    metadata=product_metadata,
    on_batches=_on_batches,
)
def top_k_of_product(a: Array, b: Array, k: int, over: AxisName) -> Array:
    """`top_k(a @ b, k, over=over)`, bit for bit."""
    factors = sparse_factors(a, b)
    require_choice("over", over, "rows", "columns")
    k = require_integer("k", k, 0, most=None)
    if factors is None:
        return ops.top_k(ops.matmul(a, b), k, over=over)
    carrier, (left, right) = a._body.carrier, factors
    if over == "columns":
        rows, columns, values = largest_of_product(carrier, left, right, b.columns, k)
    else:
        columns, rows, values = largest_of_product(
            _opposite(carrier), right.transposed(), left.transposed(), a.rows, k
        )
    zeros = Stored(carrier, Cells.empty((a.shape[0], b.shape[1]), carrier.dtype), carrier.zero)
    return only_chosen(Array(a.rows, b.columns, zeros), rows, columns, values)


def _opposite(carrier: Carrier) -> Carrier:
    """The carrier in which Bᵀ ⊗ Aᵀ is (A ⊗ B)ᵀ. Only a user's ⊙ may fail to commute."""
    semiring = carrier.semiring
    if semiring in BUILT_IN.values():
        return carrier
    return carrier_of(replace(semiring, multiply=lambda x, y: semiring.multiply(y, x)))
