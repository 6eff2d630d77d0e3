"""Chooses whether a weighting, such as tf-idf, runs as its operators or as one step in memory.

The operators stream and can be rewritten, but they tokenise the text twice. That saves no memory if
all the weights are kept anyway, since the weights take more room than the counts.
"""

from taa import _operators as ops
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import scan
from taa._plans.graph.nodes import Node, in_order, is_call, rebuilt
from taa._primitives.shortcuts import weigh, weighted


def without_shortcuts(root: Node) -> Node:
    """The plan in which every weighting runs as its operators."""
    return rebuilt(root, {n: n["steps"] for n in in_order([root]) if is_call(n, weighted)})


def with_shortcuts(root: Node) -> Node:
    """The plan with one step for each weighting whose operators would gain nothing."""
    facts = Facts(rebuilt(root, {}))
    has_files = any(is_call(node, scan) for node in facts.order)
    chosen: dict[Node, Node] = {}

    def gathers(user: Node) -> bool:
        if user in chosen:
            return is_call(chosen[user], weigh)
        # A rewrite may still turn a Sort into a step that needs less.
        return not (user.declared.may_stream or user.known.may_be_view)

    for node in reversed(facts.order):
        if is_call(node, weighted):
            users = facts.consumers[node]
            may_gain = has_files or any(is_call(user, ops.extract) for user in users)
            is_direct = not users or not may_gain or any(map(gathers, users))
            arguments = dict(node.arguments)
            steps = arguments.pop("steps")
            chosen[node] = Node(weigh, arguments) if is_direct else steps
    return rebuilt(facts.root, chosen) if chosen else facts.root
