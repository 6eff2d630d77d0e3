"""The rule that selects documents before they are tokenised, and what it must know of their ids."""

from taa import _operators as ops
from taa._keys.set_operations import key_difference, key_intersection
from taa._operators import key_steps
from taa._operators.apply import keeps_zero
from taa._operators.filter import rejects_zero
from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._primitives.batches import Kind
from taa._primitives.declaration import Columns
from taa._text import selecting

# The laws by which a selection of documents commutes with each step from Unions to a matrix of
# n-grams.
OF_NGRAM_COUNTS = (
    "selecting-documents-goes-through-a-tree-of-unions",
    "padding-goes-through-row-sums",
    "row-extract-goes-through-row-sums",
    "selecting-documents-goes-through-unflatten",
    "reindex-reads-a-cell-or-zero",
)


def selection_of(keys: Node, corpus: Node) -> Node | None:
    """The corpus whose ids the keys are, if it is `corpus` or a selection from it.

    Otherwise None.
    """
    part = selected = keys["corpus"] if is_call(keys, selecting.ids) else None
    while part is not corpus and is_call(part, *selecting.SELECTIONS):
        part = part["corpus"]  # type: ignore[index]
    return selected if part is corpus else None


def is_selection(keys: Node, of: Node) -> bool:
    """Whether `keys` is known to be a subset of `of`, with the same order and metadata."""
    return is_call(of, selecting.ids) and selection_of(keys, of["corpus"]) is not None


def rows_beforehand(a: Node) -> Node | None:
    """A node that gives the array's rows in order without computing the array, if there is one."""
    while True:
        if is_call(a, ops.extract, ops.reindex) and a["rows"] is not None:
            rows: Node = a["rows"]
            return rows
        if a.declared.per_document and a.declared.takes is Kind.CORPUS:
            return call(selecting.ids, a.operand)
        keeps_rows = is_call(a, ops.extract, ops.reindex, ops.apply, ops.matmul, ops.add)
        if not (keeps_rows or (is_call(a, ops.sum) and a["over"] == "columns")):
            return None
        if not isinstance(a := a["a"], Node):
            return None


@rule(
    Phase.DOCUMENTS,
    "selecting-documents-goes-through-tokenize",
    "selecting-documents-goes-through-counting",
    lemmas=(
        *OF_NGRAM_COUNTS,
        # The steps that `ignores_unused_terms` accepts cannot tell columns of zeros from none.
        "padding-goes-through-column-sums",
        "apply-goes-through-reindex",
        "a-filter-ignores-padding",
    ),
    only_if="the columns are a list of names, or no later step can tell zero columns from none",
)
def select_before_tokenising(node: Node, facts: Facts) -> Node | None:
    if not (counts := row_selection_operand(node, facts)) or not counts.declared.per_document:
        return None
    is_padded = is_call(node, ops.reindex) and node["columns"] is not None
    if counts.declared.per_document is Columns.OBSERVED and not (
        is_padded or (node["columns"] is None and ignores_unused_terms(node, facts))
    ):
        return None
    # A kernel may take the corpus's tokens in place of the corpus.
    reader = counts if counts.declared.takes is Kind.CORPUS else counts.operand
    corpus, rows = reader["corpus"], node["rows"]
    selection = selection_of(rows, corpus) or call(selecting.documents_among, corpus, rows)
    # If the wanted rows are computed from these same tokens, every document must be tokenised
    # anyway.
    if selection is corpus or (reader is not counts and reader in rows.inputs):
        return None
    narrowed = reader.but(corpus=selection)
    return node.but(
        a=narrowed if reader is counts else counts.but(**{counts.operand_name: narrowed})
    )


def row_selection_operand(node: Node, facts: Facts) -> Node | None:
    """If the node selects rows of an array that no other step uses, that array."""
    is_selection = is_call(node, ops.extract, ops.reindex) and node["rows"] is not None
    a = node["a"] if is_selection else None
    return a if isinstance(a, Node) and len(facts.consumers[a]) == 1 else None


def ignores_unused_terms(counts: Node, facts: Facts) -> bool:
    """Whether the plan's result is the same with or without these counts' columns of zeros."""
    # `family` grows to hold every array that is made from the counts and keeps their columns of
    # zeros.
    family = [counts]
    for member in family:
        family += [each for each in facts.consumers[member] if _keeps_zero_columns(each)]
    return facts.root not in family and all(
        each in family or _drops_zero_columns(each, family)
        for member in family
        for each in facts.consumers[member]
    )


def _keeps_zero_columns(node: Node) -> bool:
    return (
        (is_call(node, ops.sum) and node["over"] == "rows")
        or (is_call(node, ops.extract, ops.reindex) and node["columns"] is None)
        or (
            is_call(node, ops.apply)
            and keeps_zero(node["a"].known.semiring, [(node["function"], node["semiring"])])
        )
    )


def _drops_zero_columns(node: Node, family: list[Node]) -> bool:
    """Whether the step gives the same result with or without the family's columns of zeros."""
    if is_call(node, ops.extract):
        keys = node["columns"]
        while is_call(keys, key_intersection, key_difference):
            keys = keys["left"]
        source = keys["a"] if is_call(keys, key_steps.columns) else None
        return is_call(source, ops.filter) and source["a"] in family  # type: ignore[index]
    if is_call(node, ops.filter):
        return rejects_zero(node["predicate"], node.known.semiring)
    return is_call(node, ops.sum, ops.reindex) or node.ask(node.declared.ignores_zero_columns)
