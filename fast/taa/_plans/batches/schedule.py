"""Divides a plan into passes over the files, and steps that run on whole results."""

from functools import cached_property

from taa import _operators as ops
from taa._analyses.example_one import find_topics
from taa._analyses.weighting import idf, idf_of, occurrences
from taa._arrays import NATURAL
from taa._keys.set_operations import key_intersection
from taa._plans import steps
from taa._plans.batches.locality import Kind, Local, local_steps
from taa._plans.facts import Facts
from taa._plans.nodes import Node, call, is_call, rebuilt
from taa._plans.scanning import scan


class Schedule:
    """`batched` steps run on each batch; of these, `outputs` are combined. `whole` ones run once.

    `passes[step]` is the first pass, from 0, in which a batched step can run.
    """

    def __init__(self, root: Node) -> None:
        facts = Facts(root)
        local = local_steps(facts)
        splits = {node: new for node in facts.order if (new := _split(node, local, facts))}
        self.facts = Facts(rebuilt(root, splits))
        demoted: set[Node] = set()
        while True:
            self.local = local_steps(self.facts, demoted)
            self._divide()
            # Another pass is no use where the operand is kept whole anyway.
            wasteful = {node for node in self.batched if self._rereads_an_output(node)}
            if not wasteful:
                break
            demoted |= wasteful

    def batched_inputs(self, node: Node) -> list[Node]:
        return [node[name] for name in self.local[node].batched]

    def whole_inputs(self, node: Node) -> list[Node]:
        others = dict.fromkeys(self.local[node].batched)
        return node.but(**others).inputs

    @cached_property
    def runs_in(self) -> dict[Node, set[int]]:
        """For each batched step, all the passes that need it."""
        found = {
            node: {self.passes[node]} if node in self.outputs else set() for node in self.batched
        }
        for node in filter(found.__contains__, reversed(self.facts.order)):
            for each in self.batched_inputs(node):
                found[each] |= found[node]
        return found

    def _divide(self) -> None:
        self.whole, self.batched, self.outputs = set[Node](), set[Node](), set[Node]()
        wanted = {self.facts.root}
        for node in reversed(self.facts.order):
            if node in wanted and self._can_combine(node):
                self.outputs.add(node)
                self.batched.add(node)
            elif node in wanted:
                self.whole.add(node)
                wanted.update(node.inputs[1:] if reads_batches(node) else node.inputs)
            if node in self.batched:
                self.batched.update(self.batched_inputs(node))
                wanted.update(self.whole_inputs(node))
        self.passes: dict[Node, int] = {}
        ready: dict[Node, int] = {}  # the first pass that can use the whole result
        for node in self.facts.order:
            if node in self.batched:
                earlier = [self.passes[each] for each in self.batched_inputs(node)]
                self.passes[node] = max(
                    [0, *earlier, *map(ready.__getitem__, self.whole_inputs(node))]
                )
            if node in self.outputs:
                ready[node] = self.passes[node] + 1
            elif node in self.whole:
                ready[node] = max((ready.get(each, 0) for each in node.inputs), default=0)

    def _can_combine(self, node: Node) -> bool:
        return node in self.local and self.local[node].kind not in (Kind.TOKENS, Kind.FILTERED)

    def _rereads_an_output(self, node: Node) -> bool:
        return any(
            each in self.outputs
            and self.local[each].kind is Kind.ARRAY
            and self.passes[each] < self.passes[node]
            for each in self.batched_inputs(node)
        )


def reads_batches(node: Node) -> bool:
    """Whether this is an analysis that makes its own pass over a scan."""
    if not (is_call(node, find_topics) and is_call(node["corpus"], scan)):
        return False
    from taa._files.conditions import is_row_by_row

    return is_row_by_row(node["where"])


def _split(node: Node, local: dict[Node, Local], facts: Facts) -> Node | None:
    """A step whose operand would be kept whole, as steps of which the first shrinks each batch."""
    a = node.inputs[0] if node.inputs else None
    if a is None or node in local or a not in local or local[a].kind is not Kind.ARRAY:
        return None
    if is_call(node, ops.extract, ops.reindex) and node["a"] is a:
        rows = call(steps.bare, call(key_intersection, call(steps.rows, a), node["rows"]))
        return node.but(a=call(ops.extract, a, rows=rows))
    if facts.semirings[a] is not NATURAL:
        return None
    if is_call(node, idf):
        return call(idf_of, call(occurrences, a), call(steps.size, call(steps.rows, a)))
    if is_call(node, ops.top_terms):
        largest = node.but(m=call(ops.sum, a, over="rows"))
        return call(ops.extract, a, columns=call(steps.columns, largest))
    return None
