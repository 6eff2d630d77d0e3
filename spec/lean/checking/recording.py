"""A backend whose operators compute nothing, and spell their calls in Lean."""

from collections.abc import Mapping
from types import FunctionType
from typing import Any

from checking.terms import (
    Array,
    Filtered,
    Keys,
    Map,
    Scope,
    Semiring,
    Term,
    argument,
    bracketed,
    mentions,
    spell,
    spell_keys,
    spell_renaming,
)
from taa_reference import UNIT
from taa_reference.laws import Law


class Recorder:
    """The operators of the algebra. Those whose text starts with `←` can fail."""

    UNIT = UNIT

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.BOOLEAN, self.NATURAL = Semiring(scope, "Bool"), Semiring(scope, "Nat")
        # A law finds the operator for Expand by name, and is given this one.
        self.operator = Term(scope, "operator.call")
        # Sort is defined only where the order compares the values, so these become hypotheses.
        self.ranked: list[str] = []

    def array(self, cells: Mapping[Any, Term], *, semiring: Semiring, **keys: Any) -> Array:
        (((row, column), value),) = cells.items()
        listed = self.scope.comprehension(f"⟨{spell(row)}, {spell(column)}, {spell(value)}⟩")
        return self._call("← array", semiring, bracketed(listed), *self._key_sets(keys))

    def zeros(self, rows: Any, columns: Any, *, semiring: Semiring) -> Array:
        return self._constant("zeros", rows, columns, semiring)

    def ones(self, rows: Any, columns: Any, *, semiring: Semiring) -> Array:
        return self._constant("ones", rows, columns, semiring)

    def identity(self, rows: Any, columns: Any, *, semiring: Semiring) -> Array:
        return self._constant("← identity", rows, columns, semiring)

    def add(self, a: Array, b: Array) -> Array:
        return self._call("← add", a.semiring, a, b)

    def hadamard(self, a: Array, b: Array) -> Array:
        return self._call("← hadamard", a.semiring, a, b)

    def matmul(self, a: Array, b: Array) -> Array:
        return self._call("← matmul", a.semiring, a, b)

    def kronecker(self, a: Array, b: Array) -> Array:
        return self._call("kronecker", a.semiring, a, b)

    def transpose(self, a: Array) -> Array:
        return self._call("transpose", a.semiring, a)

    def extract(self, a: Array, **keys: Any) -> Array:
        return self._call("← extract", a.semiring, a, *self._key_sets(keys))

    def reindex(self, a: Array, **keys: Any) -> Array:
        return self._call("← reindex", a.semiring, a, *self._key_sets(keys))

    def rename(self, a: Array, **renamings: Any) -> Array:
        given = [f"({axis} := {spell_renaming(self.scope, f)})" for axis, f in renamings.items()]
        return self._call("← rename", a.semiring, a, *given)

    def apply(self, a: Array, function: Any, *, semiring: Semiring | None = None) -> Array:
        spelled = bracketed(self.scope.function(function, Term))
        return self._call("apply", semiring or a.semiring, a, spelled)

    def filter(self, a: Array, predicate: Any) -> Filtered:
        arguments = f"{a} {bracketed(self.scope.function(predicate, Term))}"
        kept = Keys(self.scope, f"kept {arguments}")
        return Filtered(self.scope, f"filter {arguments}", a.semiring, kept)

    def sort(self, a: Array, *, over: str) -> Array:
        if a.text.isidentifier():
            self.ranked.append(a.text if over == "columns" else f"(transpose {a})")
        return self._call("← sort", self.NATURAL, a, f".{over}")

    def merge(self, *arrays: Array) -> Array:
        return self._call("← merge", arrays[0].semiring, f"[{', '.join(map(spell, arrays))}]")

    def expand(self, operator: Any, vector: Array, matrix: Array) -> Array:
        name = operator if isinstance(operator, Term) else operator.__name__
        return self._call("← expand", matrix.semiring, name, vector, matrix)

    def flatten(self, a: Array) -> Array:
        return self._call("flatten", a.semiring, a)

    def unflatten(self, a: Array, **keys: Any) -> Array:
        return self._call("← unflatten", a.semiring, a, *self._key_sets(keys))

    def left_shift(self, a: Array, n: object) -> Array:
        return self._call("← leftShift", a.semiring, a, argument(n))

    def union(self, a: Array, b: Array) -> Array:
        return self._call("← union", a.semiring, a, b)

    def sum(self, a: Array, *, over: str) -> Array:
        return self._call("sum", a.semiring, a, f".{over}")

    # These stand in for the phrases that loop or branch. Statements/Phrases.lean defines them.

    def of_documents(self, n: Array, documents: Keys) -> Array:
        return self._call("← ofDocuments", n.semiring, n, documents)

    def chain(self, n: Array, length: Term) -> Array:
        return self._call("← chain", n.semiring, n, length)

    def union_tree(self, n: Array, tree: Term) -> Array:
        return self._call("← unionTree", n.semiring, n, tree)

    def term_index(self, corpus: Any, semiring: Semiring) -> Array:
        return self._call("← termIndex", semiring, semiring, *self._corpus(corpus))

    def counts(self, corpus: Any, semiring: Semiring) -> Array:
        return self._call("← counts", semiring, semiring, *self._corpus(corpus))

    def _call(self, function: str, semiring: Semiring, *arguments: object) -> Array:
        return Array(self.scope, " ".join([function, *map(str, arguments)]), semiring)

    def _constant(self, function: str, rows: Any, columns: Any, semiring: Semiring) -> Array:
        keys = [bracketed(spell_keys(self.scope, axis)) for axis in (rows, columns)]
        return self._call(function, semiring, semiring, *keys)

    def _key_sets(self, keys: Mapping[str, Any]) -> list[str]:
        return [f"({axis} := {spell_keys(self.scope, given)})" for axis, given in keys.items()]

    def _corpus(self, corpus: Any) -> tuple[object, object]:
        if isinstance(corpus, Map):
            return corpus.domain, corpus
        ((document, text),) = corpus.items()
        return self.scope.ranges[document.text], f"(fun {document} => {text.text})"


PHRASES = {
    name: getattr(Recorder, name)
    for name in ("of_documents", "chain", "union_tree", "term_index", "counts")
}


def record(law: Law, recorder: Recorder, arguments: Mapping[str, Any]) -> tuple[str, str]:
    """The law's two sides as `do` blocks."""
    sides = FunctionType(law.sides.__code__, law.sides.__globals__ | PHRASES)
    left, right = sides(recorder, **arguments)
    return _block(left), _block(right)


def _block(side: Array) -> str:
    steps, last = [], side.text
    for array, name in side.scope.results.items():
        if mentions(last, name):
            steps.append(f"let {name} {array if array.startswith('←') else f':= {array}'}")
            last = last.replace(f"({array})", name)
    steps.append(last.removeprefix("← ") if last.startswith("←") else f"return {last}")
    block = "; ".join(steps)
    return f"do {block}" if "←" in block else block
