"""Neighbouring operators become one."""

from collections.abc import Callable, Mapping
from typing import Any

from taa import _operators as ops
from taa._arrays import Semiring
from taa._plans.facts import Facts
from taa._plans.fused.products import Grouping, product_chain
from taa._plans.fused.values import InTurn, MappingInTurn, apply_in_turn, top_ranks
from taa._plans.nodes import Node, call, is_call
from taa._plans.rules.extracts import AXES, OTHER
from taa._plans.rules.rule import rule

# Grouping n factors takes n³ steps. A longer chain is grouped in stretches.
MOST_FACTORS = 16

_IF_IT_OVERFLOWS = "if a partial result overflows or is too large, it runs as written"


def _stack(node: Node, facts: Facts, function: Callable[..., Any]) -> list[Node]:
    """Calls of one function, each the only use of the one before, ending in this node."""
    calls = [node] if is_call(node, function) else []
    while calls and facts.is_sole_use(calls[-1]["a"], function):
        calls.append(calls[-1]["a"])
    return calls[::-1]


@rule("applies-fuse")
def fuse_applies(node: Node, facts: Facts) -> Node | None:
    calls = _stack(node, facts, ops.apply)
    turns = tuple((each["function"], each["semiring"]) for each in calls)
    are_valid = all(callable(f) and isinstance(s, Semiring | None) for f, s in turns)
    if len(calls) < 2 or not are_valid or calls[0]["a"] in facts.views:
        return None
    return call(apply_in_turn, calls[0]["a"], turns)


@rule("renames-fuse")
def fuse_renames(node: Node, facts: Facts) -> Node | None:
    calls = _stack(node, facts, ops.rename)
    if len(calls) < 2:
        return None
    composed: dict[str, Any] = {}
    for axis in AXES:
        renamings = [each[axis] for each in calls if each[axis] is not None]
        if not all(callable(each) or isinstance(each, Mapping) for each in renamings):
            return None
        if len(renamings) > 1:
            in_turn = MappingInTurn if isinstance(renamings[0], Mapping) else InTurn
            composed[axis] = in_turn(renamings)
        elif renamings:
            composed[axis] = renamings[0]
    return call(ops.rename, calls[0]["a"], **composed)


@rule(
    "filtering-ranks-is-top-k",
    "transpose-swaps-the-sorts",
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
    "row-sums-go-into-the-right-factor",
    "column-sums-go-into-the-left-factor",
    "the-total-goes-into-both-factors",
    "matmul-is-associative",
    at_run_time=_IF_IT_OVERFLOWS,
)
def sum_into_product(node: Node, facts: Facts) -> Node | None:
    if not (is_call(node, ops.sum) and facts.is_sole_use(node["a"], ops.matmul)):
        return None
    if node["over"] not in (*AXES, "both") or not facts.may_regroup(node):
        return None
    return _chain(node["a"], facts, node["over"])


@rule(
    "matmul-is-associative",
    at_run_time=f"the grouping is chosen by the factors' sizes; {_IF_IT_OVERFLOWS}",
)
def regroup_products(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, ops.matmul) or not facts.may_regroup(node):
        return None
    chain = _chain(node, facts, None)
    return chain if len(chain["factors"]) > 2 else None
