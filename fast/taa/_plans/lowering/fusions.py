"""Rules that fuse neighbouring operators into one step."""

from typing import Any

from taa import _operators as ops
from taa._arrays import Semiring
from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._plans.lowering.kernels.products import Grouping, product_chain, summed_product
from taa._plans.lowering.kernels.top_products import top_k_of_product
from taa._plans.lowering.kernels.values import apply_in_turn, top_ranks
from taa._primitives.batches import AXES, OTHER

# Grouping n factors takes n³ steps. A longer chain is grouped in stretches.
MOST_FACTORS = 16

_EXACT = "the semiring is exact, or rounding decides nothing"
_IF_IT_OVERFLOWS = "if a partial result overflows or is too large, it runs as written"


@rule(Phase.FUSIONS, "applies-fuse", only_if="the operand is not a view of a Sort")
def fuse_applies(node: Node, facts: Facts) -> Node | None:
    calls = facts.in_a_row(node, ops.apply)
    turns = tuple((each["function"], each["semiring"]) for each in calls)
    are_valid = all(callable(f) and isinstance(s, Semiring | None) for f, s in turns)
    if len(calls) < 2 or not are_valid or any(each.known.may_be_view for each in calls[0].inputs):
        return None
    return call(apply_in_turn, calls[0]["a"], turns)


@rule(
    Phase.FUSIONS,
    "filtering-ranks-is-top-k",
    "transpose-swaps-the-sorts",
    # With any other predicate, the cells that are kept are those at the places that it passes.
    lemmas=(
        "ranks-are-places-in-the-sorted-row",
        "ranks-are-places-in-the-sorted-column",
        "filter-keeps-the-cells-that-pass",
        "transpose-swaps-the-kept-pairs",
        "transpose-is-an-involution",
    ),
    at_run_time="k is found by asking the predicate about each rank; if it passes ranks at both "
    "ends, or the values are not machine numbers, every cell is sorted",
)
def sort_and_filter_to_top_k(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, ops.filter) or not callable(node["predicate"]):
        return None
    is_flipped = facts.is_sole_use(node["a"], ops.transpose)
    ranks = node["a"]["a"] if is_flipped else node["a"]
    if not facts.is_sole_use(ranks, ops.sort) or ranks["over"] not in AXES:
        return None
    if is_flipped:
        flipped = call(ops.transpose, ranks["a"])
        return call(top_ranks, flipped, node["predicate"], OTHER[ranks["over"]])
    return call(top_ranks, ranks["a"], node["predicate"], ranks["over"])


def _chain(product: Node, facts: Facts, over: str | None) -> Node:
    """One `product_chain` step for this product and the products that are nested in it."""
    factors: list[Any] = []
    room = MOST_FACTORS - 1

    def grouping(part: Any) -> Grouping:
        nonlocal room
        if part is product or (room and facts.is_sole_use(part, ops.matmul)):
            room -= 1
            return grouping(part["a"]), grouping(part["b"])
        factors.append(part)
        return len(factors) - 1

    written = grouping(product)
    return call(product_chain, tuple(factors), written, over)


@rule(
    Phase.FUSIONS,
    "row-sums-go-into-the-right-factor",
    "column-sums-go-into-the-left-factor",
    "the-total-goes-into-both-factors",
    "matmul-is-associative",
    only_if=_EXACT,
    at_run_time=_IF_IT_OVERFLOWS,
)
def sum_into_product(node: Node, facts: Facts) -> Node | None:
    if not (is_call(node, ops.sum) and facts.is_sole_use(node["a"], ops.matmul)):
        return None
    if node["over"] not in (*AXES, "both") or not facts.may_regroup(node):
        return None
    chain = _chain(node["a"], facts, node["over"])
    return (
        chain
        if len(chain["factors"]) > 2
        else call(summed_product, *chain["factors"], node["over"])
    )


@rule(
    Phase.FUSIONS,
    "matmul-is-associative",
    only_if=_EXACT,
    at_run_time=f"the grouping is chosen by the factors' sizes; {_IF_IT_OVERFLOWS}",
)
def regroup_products(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, ops.matmul) or not facts.may_regroup(node):
        return None
    chain = _chain(node, facts, None)
    return chain if len(chain["factors"]) > 2 else None


@rule(
    Phase.FUSIONS,
    "matmul-goes-through-aligned-batches",
    "sort-goes-through-aligned-batches-of-any-size",
    # The largest cells of each column are those of each row of the transpose.
    lemmas=("transpose-reverses-a-product", "transpose-swaps-the-sorts"),
    only_if="no other step needs the product, and it is no chain that may be regrouped",
    at_run_time="if a factor has a background that is not zero, the product is held",
)
def top_k_into_product(node: Node, facts: Facts) -> Node | None:
    if not (is_call(node, ops.top_k) and facts.is_sole_use(node["a"], ops.matmul)):
        return None
    product = node["a"]
    # As written, a chain may start with a product that is far larger than it need be.
    if regroup_products(product, facts):
        return None
    return call(top_k_of_product, product["a"], product["b"], node["k"], node["over"])
