"""Follows the documents' metadata through a plan, to tell how much of it must be read."""

from taa import _operators as ops
from taa._analyses.pruning import prune
from taa._analyses.weighting import idf, tfidf
from taa._keys.set_operations import key_difference, key_intersection, key_union
from taa._plans import steps
from taa._plans.facts import is_elementwise_expand
from taa._plans.fused.counting import listed_ngrams, ngram_counts, tokens
from taa._plans.fused.products import product_chain
from taa._plans.fused.values import apply_in_turn, top_ranks
from taa._plans.nodes import Node, in_order, is_call
from taa._plans.scanning import scan
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names
from taa._text.term_index import term_index

Axes = frozenset[str]
ROWS, COLUMNS, NEITHER = frozenset(["rows"]), frozenset(["columns"]), frozenset[str]()
BOTH = ROWS | COLUMNS

_KEEP_AXES = (
    *(ops.add, ops.hadamard, ops.apply, ops.filter, ops.sort, ops.top_k, ops.top_terms),
    *(ops.extract, ops.reindex, ops.rename, ops.merge, ops.unflatten, ops.left_shift),
    *(apply_in_turn, top_ranks, tfidf, prune),
)
_PASS_ON = (
    *(steps.where, steps.ids, steps.documents_among, steps.among, steps.described),
    *(steps.together, key_intersection, key_difference, key_union),
)


class Metadata:
    """For each node, the axes whose keys may have a scan's metadata. What is no array has both."""

    def __init__(self, root: Node) -> None:
        self._axes: dict[Node, Axes] = {}
        self.is_needed = False
        """Whether the result shows metadata, or a step other than `where` may read it."""
        self.of_any_document = False
        """Whether a step may bring back a document that was left out, and with it its row."""
        for node in in_order([root]):
            has_any = is_call(node, scan) or any(self._axes[each] for each in node.inputs)
            axes = self._of(node) if has_any else NEITHER
            self._axes[node] = BOTH if axes is None else axes
            self.is_needed |= axes is None
            self.of_any_document |= has_any and self._adds_keys(node)
        self.is_needed |= bool(self._axes[root])

    def _in(self, given: object) -> Axes:
        return self._axes[given] if isinstance(given, Node) else NEITHER

    def _of(self, node: Node) -> Axes | None:
        """None for a step of which nothing is known."""
        first = self._in(node.inputs[0]) if node.inputs else NEITHER
        if is_call(node, scan, *_PASS_ON):
            return BOTH
        if is_call(node, term_index, tokens, ngram_counts, steps.bare, steps.size):
            return NEITHER
        if is_call(node, document_term_matrix):
            return ROWS
        if is_call(node, count_names, listed_ngrams):
            return (ROWS & first) | (COLUMNS & self._in(node["names"]))
        if is_call(node, steps.rows, steps.columns):
            return BOTH if node.name in first else NEITHER
        if is_call(node, ops.transpose):
            return BOTH - first if len(first) == 1 else first
        if is_call(node, idf):
            return first & COLUMNS
        if is_call(node, ops.sum):
            return NEITHER if node["over"] == "both" else first - {str(node["over"])}
        if is_call(node, ops.matmul, product_chain):
            return (ROWS & first) | (COLUMNS & self._in(node.inputs[-1]))
        if is_call(node, *_KEEP_AXES) or is_elementwise_expand(node):
            keys = {axis: node.arguments.get(axis) for axis in BOTH}
            arrays = [self._in(each) for each in node.inputs if each not in keys.values()]
            return NEITHER.union(*arrays, (axis for axis in BOTH if self._in(keys[axis])))
        return None

    def _adds_keys(self, node: Node) -> bool:
        if is_call(node, ops.reindex):
            return any(node[axis] is not None for axis in self._in(node["a"]))
        return is_call(node, ops.merge, key_union, steps.described)
