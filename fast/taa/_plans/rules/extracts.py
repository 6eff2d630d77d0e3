"""Rules that push an Extract down towards the sources, so that fewer cells are computed.

An Extract never moves past an idf, a Filter, a Sum over the extracted keys, or a Sort that ranks
them, since those depend on the keys that it leaves out.
"""

from collections.abc import Callable
from typing import Any

from taa import _operators as ops
from taa._keys.set_operations import key_intersection
from taa._operators import key_steps
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import given
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._plans.rules.documents import is_selection, rows_beforehand
from taa._primitives.batches import AXES, OTHER
from taa._text import selecting

_NO_VIEW = "the operand is not a view of a Sort, which the Extract would write out"
_EXACT = "the semiring is exact, or rounding decides nothing"
# An Extract on both axes is one on the rows and one on the columns, in either order.
_BY_AXIS = ("extracts-fuse",)
# The laws of Sort₂ hold for Sort₁ after a transpose.
_TRANSPOSED = ("extract-goes-through-transpose", "transpose-is-an-involution")


def _beneath(node: Node, facts: Facts, *functions: Callable[..., Any]) -> Node | None:
    """The operand of an Extract, if it calls one of these functions and may be rewritten.

    It may be if no other step uses it, and none of its inputs is a view.
    """
    if not is_call(node, ops.extract) or not facts.is_sole_use(node["a"], *functions):
        return None
    operand: Node = node["a"]
    return None if _reads_a_view(operand) else operand


def _reads_a_view(node: Node) -> bool:
    return any(each.known.may_be_view for each in node.inputs)


def _extracted(a: Any, rows: Node | None = None, columns: Node | None = None) -> Any:
    if rows is None and columns is None:
        return a
    return call(ops.extract, a, rows=rows, columns=columns)


def _bare(keys: Node | None) -> Node | None:
    """The keys without metadata. On a left operand, theirs would hide the right operand's."""
    return None if keys is None else call(key_steps.bare, keys)


def _into_operand(node: Node, operand: Node, axis: str) -> Node | None:
    """Push the Extract of one axis beneath the operand, and leave that of the other axis above."""
    if node[axis] is None:
        return None
    lowered = operand.but(a=_extracted(operand["a"], **{axis: node[axis]}))
    result: Node = _extracted(lowered, **{OTHER[axis]: node[OTHER[axis]]})
    return result


@rule(
    Phase.EXTRACTS,
    "extracts-fuse",
    "extract-and-reindex-fuse",
    only_if=f"the outer keys are checked to be among the inner ones; {_NO_VIEW}",
)
def fuse_extracts(node: Node, facts: Facts) -> Node | None:
    inner = _beneath(node, facts, ops.extract, ops.reindex)
    if inner is None:
        return None
    fused, left_over = {}, {}
    for axis in (axis for axis in AXES if node[axis] is not None):
        if inner[axis] is not None:
            is_known = is_selection(node[axis], inner[axis])
            fused[axis] = (
                node[axis] if is_known else call(key_steps.among, node[axis], inner[axis], axis)
            )
        elif is_call(inner, ops.extract):
            fused[axis] = node[axis]
        else:  # a reindex would read an absent key as zero
            left_over[axis] = node[axis]
    return _extracted(inner.but(**fused), **left_over) if fused else None


@rule(Phase.EXTRACTS, "extract-goes-through-transpose", only_if=_NO_VIEW)
def extract_through_transpose(node: Node, facts: Facts) -> Node | None:
    if operand := _beneath(node, facts, ops.transpose):
        return operand.but(a=_extracted(operand["a"], node["columns"], node["rows"]))
    return None


@rule(Phase.EXTRACTS, "extract-goes-through-apply", only_if=_NO_VIEW)
def extract_through_apply(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.apply)
    return operand and operand.but(a=node.but(a=operand["a"]))


@rule(Phase.EXTRACTS, "extract-goes-through-add", "extract-goes-through-hadamard", only_if=_NO_VIEW)
def extract_through_elementwise(node: Node, facts: Facts) -> Node | None:
    if operand := _beneath(node, facts, ops.add, ops.hadamard):
        left = _extracted(operand["a"], _bare(node["rows"]), _bare(node["columns"]))
        return operand.but(a=left, b=node.but(a=operand["b"]))
    return None


@rule(
    Phase.EXTRACTS,
    "extract-goes-through-expand",
    only_if=f"the operator is add or hadamard; {_NO_VIEW}",
)
def extract_through_expand(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.expand)
    if operand is None or operand["operator"] not in (ops.add, ops.hadamard):
        return None
    vector = _extracted(operand["vector"], columns=_bare(node["columns"]))
    return operand.but(vector=vector, matrix=node.but(a=operand["matrix"]))


@rule(
    Phase.EXTRACTS,
    "row-extract-goes-into-the-left-factor",
    "column-extract-goes-into-the-right-factor",
    lemmas=_BY_AXIS,
    only_if=f"{_EXACT}; {_NO_VIEW}",
)
def extract_into_product(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.matmul)
    # With fewer rows, other cells may be held as a fill, which changes the order in which floats
    # are added.
    if operand is None or not facts.may_regroup(node):
        return None
    left = _extracted(operand["a"], rows=node["rows"])
    return operand.but(a=left, b=_extracted(operand["b"], columns=node["columns"]))


@rule(
    Phase.EXTRACTS,
    "row-extract-goes-through-row-sums",
    "column-extract-goes-through-column-sums",
    lemmas=_BY_AXIS,
    only_if=f"it is on the axis that the Sum keeps; {_EXACT}; {_NO_VIEW}",
)
def extract_through_sum(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.sum)
    # As in a product, an Extract can change which cells are a fill, and so the order of adding.
    if operand is None or operand["over"] not in AXES or not facts.may_regroup(node):
        return None
    return _into_operand(node, operand, OTHER[operand["over"]])


@rule(
    Phase.EXTRACTS,
    "row-extract-goes-through-sort",
    "transpose-swaps-the-sorts",
    lemmas=(*_BY_AXIS, *_TRANSPOSED),
    only_if=f"it keeps or drops whole rankings; {_NO_VIEW}",
)
def extract_through_sort(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.sort)
    if operand is None or operand["over"] not in AXES:
        return None
    return _into_operand(node, operand, OTHER[operand["over"]])


@rule(
    Phase.EXTRACTS,
    "row-extract-goes-through-left-shift",
    lemmas=_BY_AXIS,
    only_if=f"it is on the rows; {_NO_VIEW}",
)
def extract_through_left_shift(node: Node, facts: Facts) -> Node | None:
    operand = _beneath(node, facts, ops.left_shift)
    return operand and _into_operand(node, operand, "rows")


@rule(
    Phase.INTERSECTIONS,
    "row-extract-goes-through-the-rows-of-a-filter",
    only_if="the known keys are given, or are the ids of a where",
)
def intersect_before_filter(node: Node, facts: Facts) -> Node | None:
    """In `known & filter(a, p).rows`, only the known rows of `a` need to be computed."""
    if not is_call(node, key_intersection):
        return None
    inner, members = [node], list[Node]()
    for each in inner:  # The list grows to hold all the nested intersections.
        for side in each.inputs:
            (inner if facts.is_sole_use(side, key_intersection) else members).append(side)
    known = next((keys for keys in members if _is_cheap(keys)), None)
    images = {
        keys: new for keys in members if known and (new := _filter_known_rows(keys, known, facts))
    }
    if not images:
        return None
    for each in reversed(inner):
        images[each] = each.over(lambda side: images.get(side, side))
    return images[node]


def _is_cheap(keys: Node) -> bool:
    """Whether the keys are known without counting: they are given, or selected by `where`."""
    is_selected = is_call(keys, selecting.ids) and is_call(keys["corpus"], selecting.where)
    return is_selected or is_call(keys, given)


def _filter_known_rows(keys: Node, known: Node, facts: Facts) -> Node | None:
    """Rewrites `filter(a, p).rows` to filter only the `known` rows of `a`, or gives None."""
    if not (facts.is_sole_use(keys, key_steps.rows) and facts.is_sole_use(keys["a"], ops.filter)):
        return None
    filtered = keys["a"]
    a = filtered["a"]
    if not isinstance(a, Node) or len(facts.consumers[a]) > 1 or not (rows := rows_beforehand(a)):
        return None
    if not is_selection(known, rows):
        known = call(key_steps.bare, call(key_intersection, rows, known))
    return keys.but(a=filtered.but(a=_extracted(a, rows=known)))
