"""What can be told of sets of documents without computing them."""

from taa import _operators as ops
from taa._plans import steps
from taa._plans.nodes import Node, is_call
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names


def selection_of(keys: Node, corpus: Node) -> Node | None:
    """If the keys are the ids of the corpus, or of a `where` of it: that corpus."""
    part = selected = keys["corpus"] if is_call(keys, steps.ids) else None
    while part is not corpus and is_call(part, steps.where):
        part = part["corpus"]  # type: ignore[index]
    return selected if part is corpus else None


def is_selection(keys: Node, of: Node) -> bool:
    """Whether the keys are some of the others, in their order and with their metadata."""
    return is_call(of, steps.ids) and selection_of(keys, of["corpus"]) is not None


def rows_beforehand(a: Node) -> Node | None:
    """The array's rows, in order, from a node that does not need the array."""
    while True:
        if is_call(a, ops.extract, ops.reindex) and a["rows"] is not None:
            rows: Node = a["rows"]
            return rows
        if is_call(a, document_term_matrix, count_names):
            return Node(steps.ids, {"corpus": a["corpus"]})
        keeps_rows = is_call(a, ops.extract, ops.reindex, ops.apply, ops.matmul, ops.add)
        if not (keeps_rows or (is_call(a, ops.sum) and a["over"] == "columns")):
            return None
        if not isinstance(a := a["a"], Node):
            return None
