"""What can be known of a plan's nodes before it runs. Rules check their side conditions here."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from taa import _operators as ops
from taa._analyses.weighting import idf, tfidf
from taa._arrays import BOOLEAN, INTEGER, NATURAL, RATIONAL, REAL, Array, Semiring
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.ranked import is_ranked
from taa._plans import steps
from taa._plans.fused.counting import listed_ngrams, ngram_counts, ngram_pairs
from taa._plans.fused.products import product_chain
from taa._plans.fused.values import apply_in_turn, top_ranks
from taa._plans.nodes import Node, in_order, is_call
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names
from taa._text.term_index import term_index

EXACT = (BOOLEAN, NATURAL, INTEGER, RATIONAL)

# A rounding error in an operand of these stays a rounding error: it decides no key and no rank.
_LINEAR = (
    *(ops.add, ops.hadamard, ops.matmul, ops.kronecker, ops.sum, ops.transpose, ops.extract),
    *(ops.reindex, ops.rename, ops.merge, ops.flatten, ops.unflatten, ops.left_shift, ops.union),
    product_chain,
)
_COUNTING = (
    *(ops.sort, top_ranks, term_index, document_term_matrix, count_names),
    *(ngram_counts, ngram_pairs, listed_ngrams),
)


def is_elementwise_expand(node: Node) -> bool:
    return is_call(node, ops.expand) and node["operator"] in (ops.add, ops.hadamard)


class Facts:
    def __init__(self, root: Node) -> None:
        self.root, self.order = root, in_order([root])
        self.consumers: defaultdict[Node, list[Node]] = defaultdict(list)
        for node in self.order:
            for each in dict.fromkeys(node.inputs):
                self.consumers[each].append(node)

    def is_sole_use(self, given: object, *functions: Callable[..., Any]) -> bool:
        """Whether this is such a call, and only one step needs it. Else it must run anyway."""
        return (
            isinstance(given, Node)
            and is_call(given, *functions)
            and len(self.consumers[given]) == 1
        )

    @cached_property
    def semirings(self) -> dict[Node, Semiring | None]:
        """None for what is no array, or comes from a function of which nothing is known."""
        found: dict[Node, Semiring | None] = {}
        for node in self.order:
            found[node] = _semiring(node, found)
        return found

    @cached_property
    def _decisive(self) -> set[Node]:
        """The nodes beneath a Sort, a Filter, or any function that may tell close values apart."""
        found: set[Node] = set()
        for node in reversed(self.order):
            if node in found or not (is_call(node, *_LINEAR) or is_elementwise_expand(node)):
                found.update(node.inputs)
        return found

    def may_regroup(self, node: Node) -> bool:
        """Floats are no semiring, and a user's values may be floats."""
        return self.semirings[node] in EXACT or node not in self._decisive

    @cached_property
    def views(self) -> set[Node]:
        """The nodes that may be views of a Sort. To extract from one is to write it out."""
        found: set[Node] = set()
        relabelling = ops.apply, apply_in_turn, ops.transpose, ops.rename, ops.extract, ops.reindex
        for node in self.order:
            if is_call(node, steps.given) and isinstance(node["value"], Array):
                is_view = is_ranked(node["value"]._body)
            else:
                is_view = is_call(node, *relabelling) and node["a"] in found
            if is_view or is_call(node, ops.sort):
                found.add(node)
        return found

    def rejects_zero(self, node: Node) -> bool:
        """Whether a Filter's predicate is false of zero."""
        semiring = self.semirings[node]
        return semiring is not None and verdict(node["predicate"], semiring.zero) is False

    def keeps_zero(self, node: Node) -> bool:
        """Whether an Apply, or each of several in turn, takes zero to zero."""
        source = self.semirings.get(node["a"])
        turns = node.arguments.get("turns") or [(node["function"], node["semiring"])]
        for function, semiring in turns:
            target = semiring or source
            if source is None or target is None or not _keeps_zero(function, source, target):
                return False
            source = target
        return True


def verdict(predicate: Any, value: Any) -> bool | None:
    """A pure function may be probed. None if it fails: no cell may ever hold this value."""
    try:
        return bool(predicate(value))
    except Exception:
        return None


def _keeps_zero(function: Any, source: Semiring, target: Semiring) -> bool:
    def is_zero(value: Any) -> bool:
        carrier = carrier_of(target)
        with np.errstate(all="ignore"):
            return carrier.same(carrier.encode([function(value)]).item(), carrier.zero)

    return verdict(is_zero, source.zero) is True


def _semiring(node: Node, known: dict[Node, Semiring | None]) -> Semiring | None:
    if is_call(node, steps.given):
        return node["value"].semiring if isinstance(node["value"], Array) else None
    if is_call(node, *_COUNTING):
        return NATURAL
    if is_call(node, idf, tfidf):
        return REAL
    named = [semiring for _, semiring in node.arguments.get("turns", ()) if semiring is not None]
    if (semiring := named[-1] if named else node.arguments.get("semiring")) is not None:
        return semiring if isinstance(semiring, Semiring) else None
    keeping = ops.apply, apply_in_turn, ops.filter, ops.top_k, ops.top_terms
    if is_call(node, *_LINEAR, *keeping) or is_elementwise_expand(node):
        return known[node.inputs[0]]
    return None
