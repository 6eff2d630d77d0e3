"""Recognises the parts of a plan that count n-grams, in whichever way they are written.

A chain is a tree of Unions and LShifts over one term-index matrix, such as `union(n,
left_shift(n))` for bigrams. Each step above a chain is given a `Meaning` if its result can still be
described in terms of n-grams.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal
from weakref import WeakKeyDictionary

from taa import _operators as ops
from taa._operators import key_steps
from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.lowering.kernels.counting import Nesting, Tests, offsets_in
from taa._primitives.declaration import probe
from taa._text import selecting
from taa._text.ngrams import LONGEST_NGRAM
from taa._text.term_index import term_index


@dataclass(frozen=True)
class Window:
    """One chain. If it `is_observed`, its keys are only the (document, n-gram) pairs that occur."""

    nesting: Nesting
    is_observed: bool = False
    tests: Tests = ()  # the Filters that its counts have gone through
    has_every_document: bool = False  # whether every document that has a word still has a row

    @property
    def is_ngram(self) -> bool:
        """Whether it reads neighbouring words in order, from the first position on."""
        offsets = offsets_in(self.nesting)
        return offsets == list(range(len(offsets)))

    def observed(self) -> "Window":
        """The chain after its rows of zeros are dropped.

        A document that is shorter than the n-gram then has no row left.
        """
        is_complete = self.has_every_document and self.nesting == 0
        return replace(self, is_observed=True, has_every_document=is_complete)

    def tested(self, predicate: Callable[[Any], Any]) -> "Window":
        return replace(self, tests=(*self.tests, predicate), has_every_document=False)


@dataclass(frozen=True)
class Meaning:
    """What a node computes: the Merge of some chains over one term-index matrix.

    In the form "index", its rows are (document, n-gram) and its columns are positions in the text.
    "trimmed" is the same without some columns of zeros. "totals" is the column of the row sums.
    "matrix" is those totals unflattened to documents by n-grams, and reindexed to `rows` and
    `columns` if they are set.
    """

    source: Node
    windows: tuple[Window, ...]
    form: Literal["index", "trimmed", "totals", "matrix"] = "index"
    is_flipped: bool = False
    rows: Node | None = None
    columns: Node | None = None

    @property
    def chain(self) -> "Nesting | None":
        """The nesting, if this is one chain that Union and LShift can extend."""
        is_plain = self.form == "index" and not self.is_flipped and len(self.windows) == 1
        return self.windows[0].nesting if is_plain else None

    def observed(self) -> "Meaning":
        return replace(self, windows=tuple(window.observed() for window in self.windows))


Meanings = dict[Node, Meaning]
_MEANINGS: WeakKeyDictionary[Facts, Meanings] = WeakKeyDictionary()


def meaning_of(given: Node, facts: Facts) -> Meaning | None:
    """The meaning of a node, or None. All the meanings in a graph are found on the first call."""
    if facts not in _MEANINGS:
        known = _MEANINGS[facts] = {}
        for node in facts.order:
            if is_call(node, term_index):
                known[node] = Meaning(node, (Window(0, is_observed=True, has_every_document=True),))
            reader = _READERS.get(node.function)
            operand = known.get(node.inputs[0]) if reader else None
            if reader and operand and (found := reader(node, operand, known)):
                known[node] = found
    return _MEANINGS[facts].get(given)


def _shifted(nesting: Nesting, n: int) -> Nesting:
    if isinstance(nesting, int):
        return nesting + n
    return _shifted(nesting[0], n), _shifted(nesting[1], n)


def _made_of(nesting: Nesting, *chains: Meaning) -> Meaning:
    is_complete = all(chain.windows[0].has_every_document for chain in chains)
    return replace(chains[0], windows=(Window(nesting, has_every_document=is_complete),))


def _left_shift(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    if a.chain is None or type(node["n"]) is not int or node["n"] < 0:
        return None
    return _made_of(_shifted(a.chain, node["n"]), a)


def _union(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    b = known.get(node.inputs[-1]) if len(node.inputs) == 2 else None
    if b is None or a.chain is None or b.chain is None or a.source is not b.source:
        return None
    nesting = a.chain, b.chain
    is_short = len(offsets_in(nesting)) <= LONGEST_NGRAM
    return _made_of(nesting, a, b) if is_short else None


def _transpose(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    return None if a.form == "matrix" else replace(a, is_flipped=not a.is_flipped)


def _sum(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    positions = "rows" if a.is_flipped else "columns"
    is_total = a.form in ("index", "trimmed") and node["over"] == positions
    return replace(a, form="totals") if is_total and all(w.is_ngram for w in a.windows) else None


def _finds_ones(predicate: Any) -> bool:
    """Whether the predicate keeps 1 and rejects 0, which are the only values in a chain."""
    return probe(predicate, 0) is False and probe(predicate, 1) is True


def _filter(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    predicate = node["predicate"]
    if a.form in ("index", "trimmed"):
        return replace(a.observed(), form="trimmed") if _finds_ones(predicate) else None
    if a.form == "matrix" or not callable(predicate):
        return None
    a = a.observed() if probe(predicate, 0) is False else a
    return replace(a, windows=tuple(window.tested(predicate) for window in a.windows))


def _extract(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    """Recognises only `extract(a, rows=filter(a, positive).rows)`, which drops zero rows."""
    rows = node["rows"]
    if a.form != "index" or a.is_flipped or node["columns"] or not is_call(rows, key_steps.rows):
        return None
    ones = rows["a"]
    is_own = is_call(ones, ops.filter) and ones["a"] is node["a"]
    return a.observed() if is_own and _finds_ones(ones["predicate"]) else None


def _merge(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    parts = [known[each] for each in node.inputs if each in known]
    windows = tuple(window for part in parts for window in part.windows)
    are_alike = all(replace(part, windows=a.windows) == a for part in parts)
    # Two n-grams that nest differently never share a key, so the operands are disjoint.
    nestings = {window.nesting for window in windows if window.is_ngram}
    if len(parts) < len(node["arrays"]) or not are_alike or len(nestings) < len(windows):
        return None
    return None if a.columns else replace(a, windows=windows)


def _unflatten(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    if a.form != "totals" or not a.is_flipped:
        return None
    return replace(a, form="matrix", is_flipped=False, rows=node["rows"], columns=node["columns"])


def _reindex(node: Node, a: Meaning, known: Meanings) -> Meaning | None:
    if a.form != "matrix" or (a.columns and node["columns"]):
        return None
    rows = node["rows"] or a.rows
    if a.rows and node["rows"] and a.rows is not node["rows"]:
        # The first reindex must not have dropped a document that the second brings back.
        if not (is_call(a.rows, selecting.ids) and a.rows["corpus"] is a.source["corpus"]):
            return None
        rows = call(key_steps.described, node["rows"], a.rows)
    return replace(a, rows=rows, columns=node["columns"] or a.columns)


_READERS: dict[Callable[..., Any], Callable[[Node, Meaning, Meanings], Meaning | None]] = {
    ops.left_shift: _left_shift,
    ops.union: _union,
    ops.transpose: _transpose,
    ops.sum: _sum,
    ops.filter: _filter,
    ops.extract: _extract,
    ops.merge: _merge,
    ops.unflatten: _unflatten,
    ops.reindex: _reindex,
}
