"""Divides a plan into passes over a scan's batches, and steps that run once on whole values."""

from dataclasses import replace
from functools import cached_property, partial

from taa._operators import key_steps
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import scan
from taa._plans.graph.nodes import Node, call, in_order, is_call
from taa._primitives import combining
from taa._primitives.batches import OTHER, Align, Batches, Each, Fold, Kind, Replay, Terms, Whole
from taa._primitives.declaration import Call, Known
from taa._text.selecting import concatenated_corpus


class Placement:
    """Asks each step how it can run on batches, and adds the steps that align batches for it.

    `ways` holds the answer of every step that has an operand in batches, and `scans` its scan.
    """

    def __init__(self, facts: Facts, refused: dict[Node, Whole]) -> None:
        self._facts = facts
        self.ways: dict[Node, Each | Fold | Replay | Whole] = {}
        self.scans: dict[Node, Node] = {}
        self.originals: dict[Node, Node] = {}
        self._makers: dict[Terms, Node] = {}
        self._aligned: dict[Node, Node] = {}
        images: dict[Node, Node] = {}
        for node in facts.order:
            new = node.over(images.__getitem__)
            if node in refused:
                self.ways[new] = refused[node]
            else:
                new = self._place(new, facts.may_regroup(node))
            images[node], self.originals[new] = new, node
        self.root = images[facts.root]

    def batches(self, node: object) -> Batches | None:
        way = self.ways.get(node) if isinstance(node, Node) else None
        return way.result if isinstance(way, Each) else None

    def _place(self, node: Node, may_regroup: bool = False) -> Node:
        if is_call(node, scan):
            self.ways[node], self.scans[node] = Each(), node
            return node
        batches = self.batches(node.operand)
        if batches is None or node.operand.known.kind is not node.declared.takes:
            return node
        source = self.scans[node.operand]

        def known(each: Node) -> Known:
            is_beside = self.scans.get(each) is source
            return replace(each.known, batches=self.batches(each) if is_beside else None)

        seen = Call(
            node.substituted(known), known(node.operand), may_regroup, self._facts.adds_documents
        )
        way = node.declared.on_batches(seen, batches)
        if isinstance(way, Align):
            aligned = {way.argument: self._with_all_terms(node[way.argument])}
            return self._place(node.but(**aligned), may_regroup)
        self.ways[node], self.scans[node] = way, source
        if isinstance(way, Each) and way.result.terms:
            self._makers.setdefault(way.result.terms, node)
        return node

    def _with_all_terms(self, a: Node) -> Node:
        """A node for `a` with its batches aligned.

        The terms are taken from the step that first made them, which may run in an earlier pass.
        """
        if a not in self._aligned:
            batches = self.batches(a)
            assert batches is not None
            assert batches.terms is not None
            maker = self._makers[batches.terms]
            made = self.batches(maker)
            assert made is not None
            terms = self._place(call(getattr(key_steps, OTHER[made.axis]), maker))
            aligned = call(key_steps.with_all_terms, a, terms, OTHER[batches.axis])
            self._aligned[a] = self._place(aligned)
        return self._aligned[a]


class Schedule:
    """Which steps run on each batch (`batched`), and which run once (`whole`). A step can be both.

    `outputs` holds the batched steps whose whole value is needed, each with the way to get it.
    `passes[step]` is the first pass, from 0, in which a batched step can run.
    """

    def __init__(self, facts: Facts) -> None:
        refused: dict[Node, Whole] = {}
        while True:
            self.placement = Placement(facts, refused)
            self.root, self.ways = self.placement.root, self.placement.ways
            self.order = in_order([self.root])
            self._divide()
            self._number_passes()
            wasteful = {
                original: Whole(f"{reason}, so another pass would save nothing")
                for node, original in self.placement.originals.items()
                if node in self.batched and (reason := self._waste(node))
            }
            if not wasteful:
                break
            refused |= wasteful

    def batched_arguments(self, node: Node) -> tuple[str, ...]:
        way = self.ways[node]
        also = way.also if isinstance(way, Each | Fold) else ()
        return () if is_call(node, scan) else (node.operand_name, *also)

    def batched_inputs(self, node: Node) -> list[Node]:
        return [node[name] for name in self.batched_arguments(node)]

    def whole_inputs(self, node: Node) -> list[Node]:
        return node.but(**dict.fromkeys(self.batched_arguments(node))).inputs

    def is_gathered(self, node: Node) -> bool:
        """Whether the step's batches are all kept, and put end to end."""
        way = self.ways.get(node)
        return node in self.outputs and isinstance(way, Each) and way.gather is None

    @cached_property
    def runs_in(self) -> dict[Node, set[int]]:
        """For each batched step, the passes that need it. A replay belongs to no pass."""
        found: dict[Node, set[int]] = {node: set() for node in self.batched}
        for node in filter(found.__contains__, reversed(self.order)):
            if isinstance(self.outputs.get(node), Fold):
                found[node].add(self.passes[node])
            for each in self.batched_inputs(node):
                found[each] |= found[node]
        return found

    def _divide(self) -> None:
        """Fill `whole`, `batched` and `outputs`, working back from the result."""
        self.whole, self.batched = set[Node](), set[Node]()
        self.outputs: dict[Node, Fold | Replay] = {}
        wanted = {self.root}
        for node in reversed(self.order):
            if node in wanted and (way := self._output(node)):
                self.outputs[node] = way
                self.batched.add(node)
            elif node in wanted:
                self.whole.add(node)
                wanted.update(node.inputs)
            if node in self.batched:
                self.batched.update(self.batched_inputs(node))
                wanted.update(self.whole_inputs(node))

    def _output(self, node: Node) -> Fold | Replay | None:
        """How to get a step's whole value from the batches, or None if there is no way."""
        way = self.ways.get(node)
        if not isinstance(way, Each):
            return None if isinstance(way, Whole) else way
        gatherings = {
            Kind.ARRAY: Fold(partial(combining.stacked, way.result), summary=combining.MERGED),
            Kind.KEYS: Fold(combining.concatenated_ids, summary=combining.MERGED),
            Kind.FRAME: Fold(combining.one_frame, summary="put end to end"),
            Kind.CORPUS: Fold(concatenated_corpus, summary="all kept in memory"),
        }
        return way.gather or gatherings.get(node.known.kind)

    def _number_passes(self) -> None:
        self.passes: dict[Node, int] = {}
        ready: dict[Node, int] = {}  # The first pass that can use the whole value.
        for node in self.order:
            if node in self.batched:
                earlier = [self.passes[each] for each in self.batched_inputs(node)]
                self.passes[node] = max(
                    [0, *earlier, *map(ready.__getitem__, self.whole_inputs(node))]
                )
            if node in self.outputs:
                ready[node] = self.passes[node] + isinstance(self.outputs[node], Fold)
            elif node in self.whole:
                ready[node] = max((ready[each] for each in node.inputs), default=0)

    def _waste(self, node: Node) -> str | None:
        """The reason why reading this step's operand again would save no memory, or None."""
        inputs = self.batched_inputs(node)
        inputs += [each["a"] for each in inputs if is_call(each, key_steps.with_all_terms)]
        earlier = [each for each in inputs if self.passes[each] < self.passes[node]]
        if any(self.is_gathered(each) and each.known.kind is Kind.ARRAY for each in earlier):
            return "another step keeps its operand in memory"
        if earlier and node.declared.keeps_cells and self.is_gathered(node):
            return "all its cells are needed"
        return None
