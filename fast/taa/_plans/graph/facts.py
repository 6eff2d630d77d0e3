"""Facts about nodes that depend on the steps that use them. Rules check their conditions here."""

from collections import defaultdict
from functools import cached_property

from taa._arrays import BOOLEAN, INTEGER, NATURAL, RATIONAL
from taa._plans.graph.nodes import Function, Node, in_order, is_call

EXACT = (BOOLEAN, NATURAL, INTEGER, RATIONAL)


class Facts:
    def __init__(self, root: Node) -> None:
        self.root, self.order = root, in_order([root])
        self.consumers: defaultdict[Node, list[Node]] = defaultdict(list)
        for node in self.order:
            for each in dict.fromkeys(node.inputs):
                self.consumers[each].append(node)

    def is_sole_use(self, given: object, *functions: Function) -> bool:
        """Whether `given` is a call of one of these functions, and only one step uses it.

        If another step used it too, it would have to run anyway, and rewriting it would save
        nothing.
        """
        return (
            isinstance(given, Node)
            and is_call(given, *functions)
            and len(self.consumers[given]) == 1
        )

    def in_a_row(self, node: Node, function: Function) -> list[Node]:
        """The chain of calls of one function that ends in this node, first call first.

        Each call but the last is used only as the operand of the next.
        """
        calls = [node] if is_call(node, function) else []
        while calls and self.is_sole_use(calls[-1].operand, function):
            calls.append(calls[-1].operand)
        return calls[::-1]

    @cached_property
    def _decisive(self) -> set[Node]:
        """The nodes whose rounding matters: they feed a step that may compare values."""
        found: set[Node] = set()
        for node in reversed(self.order):
            if node in found or not node.ask(node.declared.is_linear):
                found.update(node.inputs)
        return found

    def may_regroup(self, node: Node) -> bool:
        """Whether the node's sums may be taken in another order.

        Floats round differently then, and a user's semiring may hold floats. So the semiring must
        be exact, or else no later step may depend on the rounding.
        """
        return node.known.semiring in EXACT or node not in self._decisive

    @cached_property
    def needs_metadata(self) -> bool:
        """Whether the result shows a scan's metadata, or some step may read any of it."""
        return bool(self.root.known.metadata) or any(
            node.metadata_flow() is None for node in self._with_metadata
        )

    @cached_property
    def adds_documents(self) -> bool:
        """Whether a step may bring back a document that was left out, and with it its metadata."""
        return any(node.ask(node.declared.adds_documents) for node in self._with_metadata)

    @cached_property
    def _with_metadata(self) -> list[Node]:
        return [node for node in self.order if any(each.known.metadata for each in node.inputs)]
