"""Rules that replace chains of Unions and LShifts by the kernels that count n-grams."""

from taa import _operators as ops
from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._plans.lowering.chains import Meaning, meaning_of
from taa._plans.lowering.kernels.counting import (
    listed_ngrams,
    ngram_counts,
    ngram_pairs,
    tokens,
    with_words,
)
from taa._plans.rules.documents import OF_NGRAM_COUNTS, row_selection_operand, selection_of

_WINDOWS = "a-union-chain-counts-sliding-windows", "a-tree-of-unions-marks-its-windows"
# One group of laws for each step that chains.py reads through.
_OTHER_SPELLINGS = (
    # A shift of a tree goes down to its leaves.
    "left-shift-goes-through-union",
    "left-shifts-add-up",
    # A Filter that keeps the ones drops only rows and columns of zeros, which later steps ignore.
    "a-padded-filter-is-an-apply",
    "padding-rows-goes-through-left-shift",
    "padding-rows-goes-through-union",
    "padding-goes-through-row-sums",
    "a-filter-ignores-padding",
    # A transpose goes through every step after the tree.
    "transpose-is-an-involution",
    "transpose-swaps-the-sums",
    "transpose-goes-through-filter",
    "transpose-goes-through-merge",
    "transpose-goes-through-merge-side-by-side",
    # So does a Merge of any number of chains whose n-grams nest differently.
    "a-merge-of-any-number-of-batches-nests",
    "row-sums-go-through-batches",
    "filter-goes-through-batches",
    "any-filter-goes-through-aligned-batches",
    "unflatten-goes-through-a-split-of-the-terms",
    # Filters on the totals, and reindexing, act on each count alone.
    "filter-keeps-the-cells-that-pass",
    "reindex-reads-a-cell-or-zero",
)
_IN_ORDER = "each chain reads neighbouring words of one corpus in order"
_OBSERVED = f"{_IN_ORDER}, and a Filter has dropped the pairs that never occur"


def _tokens(meaning: Meaning) -> Node:
    return call(tokens, meaning.source["corpus"], meaning.source["tokenizer"])


def _merged(parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else call(ops.merge, *parts)


@rule(
    Phase.CHAINS,
    *_WINDOWS,
    "listed-ngrams-need-only-their-words",
    lemmas=_OTHER_SPELLINGS,
    only_if=f"{_IN_ORDER}, and the rows are given or no Filter can have dropped a document",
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


@rule(Phase.CHAINS, *_WINDOWS, lemmas=_OTHER_SPELLINGS, only_if=_OBSERVED)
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


@rule(Phase.CHAINS, *_WINDOWS, lemmas=_OTHER_SPELLINGS, only_if=_OBSERVED)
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


@rule(
    Phase.DOCUMENTS,
    OF_NGRAM_COUNTS[0],
    lemmas=OF_NGRAM_COUNTS[1:],
    only_if="no Filter acts on the counts",
)
def select_before_counting(node: Node, facts: Facts) -> Node | None:
    """Count only the wanted documents. All are still tokenised, since all give the columns."""
    counts = row_selection_operand(node, facts)
    if not counts or not is_call(counts, ngram_counts) or counts["tests"]:
        return None
    corpus = counts["text"]["corpus"]
    if selection_of(node["rows"], corpus) is corpus:
        return None
    return node.but(a=counts.but(only=node["rows"]))
