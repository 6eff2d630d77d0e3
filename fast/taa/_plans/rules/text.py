"""Chains become text kernels, and documents are selected before they are tokenised."""

from taa import _operators as ops
from taa._analyses.pruning import prune
from taa._analyses.weighting import idf, tfidf
from taa._keys.set_operations import key_difference, key_intersection
from taa._plans import steps
from taa._plans.facts import Facts, verdict
from taa._plans.fused.counting import listed_ngrams, ngram_counts, ngram_pairs, tokens, with_words
from taa._plans.nodes import Node, call, is_call
from taa._plans.rules.chains import Meaning, meaning_of
from taa._plans.rules.documents import selection_of
from taa._plans.rules.rule import rule
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names

_WINDOWS = "a-union-chain-counts-sliding-windows", "union-is-associative"


def _tokens(meaning: Meaning) -> Node:
    return call(tokens, meaning.source["corpus"], meaning.source["tokenizer"])


def _merged(parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else call(ops.merge, *parts)


@rule(
    *_WINDOWS,
    "listed-ngrams-need-only-their-words",
    at_run_time="a very long list is looked up among the counts of all n-grams",
)
def chain_to_name_matcher(node: Node, facts: Facts) -> Node | None:
    meaning = meaning_of(node, facts)
    if meaning is None or meaning.columns is None:
        return None
    # Unless they are given, the rows are the documents as they first appear among the pairs.
    if meaning.rows is None and not meaning.windows[0].has_every_document:
        return None
    windows = tuple((window.nesting, window.tests) for window in meaning.windows)
    counts = call(listed_ngrams, _tokens(meaning), windows, meaning.columns)
    return call(ops.reindex, counts, rows=meaning.rows or call(with_words, _tokens(meaning)))


@rule(*_WINDOWS)
def chain_to_ngram_matrix(node: Node, facts: Facts) -> Node | None:
    meaning = meaning_of(node, facts)
    # Without a Filter the columns are all pairs of a document's words, and no kernel lists those.
    if not meaning or meaning.form != "matrix" or not all(w.is_observed for w in meaning.windows):
        return None
    parts = [call(ngram_counts, _tokens(meaning), w.nesting, w.tests) for w in meaning.windows]
    if meaning.rows:
        parts = [call(ops.reindex, part, rows=meaning.rows) for part in parts]
    counts = _merged(parts)
    return call(ops.reindex, counts, columns=meaning.columns) if meaning.columns else counts


@rule(*_WINDOWS)
def chain_to_ngram_totals(node: Node, facts: Facts) -> Node | None:
    meaning = meaning_of(node, facts)
    if not meaning or meaning.form != "totals" or not all(w.is_observed for w in meaning.windows):
        return None
    is_filter = is_call(node, ops.filter)
    if any(len(window.tests) != is_filter for window in meaning.windows):
        return None
    totals = _merged([call(ngram_pairs, _tokens(meaning), w.nesting) for w in meaning.windows])
    totals = call(ops.transpose, totals) if meaning.is_flipped else totals
    return node.but(a=totals) if is_filter else totals


@rule("selecting-documents-goes-through-tokenize", "selecting-documents-goes-through-counting")
def select_before_tokenising(node: Node, facts: Facts) -> Node | None:
    kernels = listed_ngrams, count_names, document_term_matrix
    if not (counts := _selected(node, facts)) or not is_call(counts, *kernels):
        return None
    # Fewer documents have fewer terms.
    is_padded = is_call(node, ops.reindex) and node["columns"] is not None
    if is_call(counts, document_term_matrix) and not (
        is_padded or (node["columns"] is None and ignores_unused_terms(node, facts))
    ):
        return None
    reader = counts["text"] if is_call(counts, listed_ngrams) else counts
    corpus, rows = reader["corpus"], node["rows"]
    selection = selection_of(rows, corpus) or call(steps.documents_among, corpus, rows)
    # Rows that come from these very tokens leave nothing to skip.
    if selection is corpus or is_call(rows, with_words):
        return None
    narrowed = reader.but(corpus=selection)
    return node.but(a=narrowed if reader is counts else counts.but(text=narrowed))


@rule("selecting-documents-goes-through-counting")
def select_before_counting(node: Node, facts: Facts) -> Node | None:
    """All documents are still tokenised, for the columns are all their terms."""
    counts = _selected(node, facts)
    if not counts or not is_call(counts, ngram_counts) or counts["tests"]:
        return None
    corpus = counts["text"]["corpus"]
    if selection_of(node["rows"], corpus) is corpus:
        return None
    return node.but(a=counts.but(only=node["rows"]))


def _selected(node: Node, facts: Facts) -> Node | None:
    """An array of which only some rows are wanted."""
    is_selection = is_call(node, ops.extract, ops.reindex) and node["rows"] is not None
    a = node["a"] if is_selection else None
    return a if isinstance(a, Node) and len(facts.consumers[a]) == 1 else None


def ignores_unused_terms(counts: Node, facts: Facts) -> bool:
    """Whether the plan's result is the same with or without these counts' columns of zeros."""
    family = [counts]  # and what is made of it with the same columns, still zero where it is
    for member in family:
        family += [each for each in facts.consumers[member] if _keeps_zero_columns(each, facts)]
    return facts.root not in family and all(
        each in family or _drops_zero_columns(each, family, facts)
        for member in family
        for each in facts.consumers[member]
    )


def _keeps_zero_columns(node: Node, facts: Facts) -> bool:
    return (
        (is_call(node, ops.sum) and node["over"] == "rows")
        or (is_call(node, ops.extract, ops.reindex) and node["columns"] is None)
        or (is_call(node, ops.apply) and facts.keeps_zero(node))
    )


def _drops_zero_columns(node: Node, family: list[Node], facts: Facts) -> bool:
    if is_call(node, ops.extract):
        keys = node["columns"]
        while is_call(keys, key_intersection, key_difference):
            keys = keys["left"]
        source = keys["a"] if is_call(keys, steps.columns) else None
        return is_call(source, ops.filter) and source["a"] in family  # type: ignore[index]
    if is_call(node, ops.filter):
        return facts.rejects_zero(node)
    if is_call(node, prune):
        return verdict(lambda least: least > 0, node["min_term_sum"]) is True
    return is_call(node, ops.sum, ops.reindex, steps.rows, idf, tfidf)
