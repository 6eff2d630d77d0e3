"""Which steps can run on one batch of documents at a time.

A step can if its whole result is its results on the batches, end to end. An array then has a
row for each of some documents, and is zero in the columns that a batch lacks.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from taa import _operators as ops
from taa._analyses.weighting import occurrences
from taa._arrays import BOOLEAN, MAX_MIN, MAX_PLUS, MAX_TIMES, MIN_PLUS, NATURAL, RATIONAL
from taa._keys.set_operations import key_difference, key_intersection
from taa._plans import steps
from taa._plans.batches.combining import Columns
from taa._plans.facts import Facts
from taa._plans.fused.counting import listed_ngrams, ngram_counts, tokens, with_words
from taa._plans.fused.values import apply_in_turn
from taa._plans.nodes import Node, is_call
from taa._plans.scanning import scan
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names

# In these, no order of adding rounds, or overflows where the total does not.
_ADD_IN_ANY_ORDER = BOOLEAN, NATURAL, RATIONAL, MAX_PLUS, MIN_PLUS, MAX_MIN, MAX_TIMES


class Kind(Enum):
    CORPUS = auto()
    KEYS = auto()
    ARRAY = auto()
    TOKENS = auto()
    FILTERED = auto()  # only its rows are those of the whole
    TOTALS = auto()  # these two add up over the batches
    SIZE = auto()


@dataclass(frozen=True)
class Local:
    """`batched` names the arguments that come from the same batch. The others are whole.

    `terms` is the step that made the columns, unless they are the same in every batch.
    """

    scan: Node
    kind: Kind
    batched: tuple[str, ...] = ()
    terms: Node | None = None

    @property
    def order(self) -> Columns:
        if self.terms is None:
            return Columns.SAME
        return Columns.AS_THEY_APPEAR if is_call(self.terms, ngram_counts) else Columns.CANONICAL


# The kind of the first argument, that of the result, and a key set that may be batched or whole.
_SIMPLE: dict[Callable[..., Any], tuple[Kind, Kind, str]] = {
    steps.where: (Kind.CORPUS, Kind.CORPUS, ""),
    steps.documents_among: (Kind.CORPUS, Kind.CORPUS, "keys"),
    steps.ids: (Kind.CORPUS, Kind.KEYS, ""),
    steps.bare: (Kind.KEYS, Kind.KEYS, ""),
    steps.size: (Kind.KEYS, Kind.SIZE, ""),
    steps.among: (Kind.KEYS, Kind.KEYS, "own"),
    steps.described: (Kind.KEYS, Kind.KEYS, "by"),
    key_intersection: (Kind.KEYS, Kind.KEYS, "right"),
    key_difference: (Kind.KEYS, Kind.KEYS, "right"),
    tokens: (Kind.CORPUS, Kind.TOKENS, ""),
    with_words: (Kind.TOKENS, Kind.KEYS, ""),
    count_names: (Kind.CORPUS, Kind.ARRAY, ""),
    document_term_matrix: (Kind.CORPUS, Kind.ARRAY, ""),
    listed_ngrams: (Kind.TOKENS, Kind.ARRAY, ""),
    ngram_counts: (Kind.TOKENS, Kind.ARRAY, "only"),
}


def local_steps(facts: Facts, but_not: Container[Node] = ()) -> dict[Node, Local]:
    found: dict[Node, Local] = {}
    for node in facts.order:
        if is_call(node, scan):
            found[node] = Local(node, Kind.CORPUS)
        elif node not in but_not and (local := _local(node, found, facts)):
            found[node] = local
    return found


def _local(node: Node, found: dict[Node, Local], facts: Facts) -> Local | None:
    name, operand = next(iter(node.arguments.items()), ("", None))
    first = found.get(operand) if isinstance(operand, Node) else None
    if first is None:
        return None
    same = replace(first, batched=(name,))

    def in_batch(parameter: str, kind: Kind) -> Local | None:
        given = node.arguments.get(parameter)
        other = found.get(given) if isinstance(given, Node) else None
        return other if other and other.scan is first.scan and other.kind is kind else None

    if is_call(node, steps.rows) and first.kind in (Kind.ARRAY, Kind.FILTERED):
        return Local(first.scan, Kind.KEYS, (name,))
    if node.function in _SIMPLE:
        needs, kind, keys = _SIMPLE[node.function]
        if first.kind is not needs or (is_call(node, steps.where) and not _is_by_row(node)):
            return None
        terms = node if is_call(node, document_term_matrix, ngram_counts) else None
        batched = (name, keys) if in_batch(keys, Kind.KEYS) else (name,)
        return Local(first.scan, kind, batched, terms)
    if first.kind is not Kind.ARRAY:
        return None
    if is_call(node, ops.extract, ops.reindex):
        same = same if node["columns"] is None else replace(same, terms=None)
        if node["rows"] is None:
            return same
        return replace(same, batched=("a", "rows")) if in_batch("rows", Kind.KEYS) else None
    if is_call(node, ops.add, ops.hadamard):
        other = in_batch("b", Kind.ARRAY)
        return replace(same, batched=("a", "b")) if other and other.terms is first.terms else None
    return _of_one_array(node, same, facts)


def _of_one_array(node: Node, same: Local, facts: Facts) -> Local | None:
    if is_call(node, ops.apply, apply_in_turn):
        return same if facts.keeps_zero(node) else None
    if is_call(node, ops.filter):
        is_safe = same.terms is None or facts.rejects_zero(node)
        return replace(same, kind=Kind.FILTERED) if is_safe else None
    if is_call(node, ops.matmul):
        return same if same.terms is None and facts.may_regroup(node) else None
    if is_call(node, occurrences):
        return replace(same, kind=Kind.TOTALS)
    if not is_call(node, ops.sum):
        return None
    is_exact = facts.semirings[node] in _ADD_IN_ANY_ORDER
    if node["over"] == "columns":
        keeps_order = same.order is not Columns.AS_THEY_APPEAR
        return replace(same, terms=None) if is_exact or keeps_order else None
    terms = same.terms if node["over"] == "rows" else None
    return replace(same, kind=Kind.TOTALS, terms=terms) if is_exact else None


def _is_by_row(where: Node) -> bool:
    from taa._files.conditions import is_row_by_row

    return is_row_by_row(where["condition"])
