"""The variables and hypotheses of a law, read from its sources and its conditions."""

from dataclasses import dataclass, field
from typing import Any

from checking.terms import Array, Function, Keys, Map, Number, Scope, Semiring, Term
from taa_reference.laws import Law
from taa_reference.laws._conditions import HOMOMORPHISM
from taa_reference.laws._sources import Declared

ON_ARGUMENTS = {
    "keeps-zero": "f 0 = 0",
    "rejects-zero": "q 0 = false",
    "non-negative": "(∀ i ∈ c.rows, ∀ j ∈ c.columns, 0 ≤ c i j)",
    "keeps-order": "(∀ x ∈ a.columns, ∀ y ∈ a.columns, x < y → f x < f y)",
}
ON_ALL_VALUES = {
    "commutative": "(commutative : Commutative R)",
    "zero-sum-free": "(zeroSumFree : ZeroSumFree R)",
    HOMOMORPHISM.id: "(homomorphism : Homomorphism f)",
}


@dataclass
class Variables:
    """What a statement quantifies over, with the Lean type of each, and what it assumes of them.

    `semirings` starts with that of the operands. Each function on values leads to one more, so
    that a law of Apply is proved for functions that change the semiring too.
    """

    scope: Scope
    semirings: list[str]
    types: dict[str, str] = field(default_factory=dict)
    symbols: dict[str, Any] = field(default_factory=dict)
    hypotheses: list[str] = field(default_factory=list)

    def keys(self, name: str) -> Keys:
        """The key set of that name, which means here what it does in `Draw.keys`."""
        if name == "1":
            return Keys(self.scope, "{Key.unit}")
        if name not in self.symbols:
            self.add(Keys(self.scope, name), "KeySet")
            if name in {"P", "Q"}:
                self.hypotheses.append(f"{name}.IsPositions")
            if name in {"D", "E"} and {"D", "E"} <= self.symbols.keys():
                self.hypotheses.append("D.Disjoint E")
        found: Keys | Map = self.symbols[name]
        return found.values() if isinstance(found, Map) else found

    def add(self, symbol: Term, lean_type: str, *hypotheses: str) -> None:
        self.types[symbol.text], self.symbols[symbol.text] = lean_type, symbol
        self.hypotheses += hypotheses

    def declare(self, name: str, kind: str, names: tuple[str, ...]) -> None:
        scope, keys, semiring = self.scope, self.keys, Semiring(self.scope, self.semirings[0])

        def key_set(hypothesis: str) -> None:
            self.add(Keys(scope, name), "KeySet", hypothesis)

        def array(shape: str, *hypotheses: str) -> None:
            over = " ".join(str(keys(axis)) for axis in shape.split("×"))
            symbol = Array(scope, name, semiring)
            self.add(symbol, f"TextArray {semiring}", f"{name}.Over {over}", *hypotheses)

        match kind, *names:
            case "keys", whole:
                key_set(f"{name} = {keys(whole)}")
            case "exactly", key:
                key_set(f'{name} = {{Key.string "{key}"}}')
            case ("one_key",):
                key_set(f"{name}.size = 1")
            case "subset" | "prefix", whole:
                key_set(f"{name} ⊆ {keys(whole)}")
            case "outside", whole, part:
                key_set(f"{name} = {keys(whole)} \\ {keys(part)}")
            case "pairs", left, right:
                key_set(f"{name} = {keys(left)} ×ₖ {keys(right)}")
            case "terms_of", documents:
                key_set(f"(∀ row ∈ {name}, row.IsPair ∧ row.first ∈ {keys(documents)})")
            case ("text_positions",):
                key_set(f"{name}.IsPositions")
            case "matrix" | "weights", shape:
                array(shape)
            case "not_below", other, shape:
                every_cell = f"∀ i ∈ {name}.rows, ∀ j ∈ {name}.columns"
                array(shape, f"({every_cell}, {other} i j ≤ {name} i j)")
            case ("batches",):
                apart = f"{name}.Pairwise (·.rows.Disjoint ·.rows)"
                lean_type = f"List (TextArray {semiring})"
                self.add(Term(scope, name), lean_type, f"2 ≤ {name}.length", apart)
            case "bijection", domain:
                symbol = Map(scope, name, keys(domain))
                self.add(symbol, "Key → Key", f"{keys(domain)}.OneToOne {name}")
            case "partial_map", domain, target:
                into = f"(∀ i ∈ {keys(domain)}, ∀ j ∈ {name} i, j ∈ {keys(target)})"
                self.add(Term(scope, name), "Key → Option Key", into)
            case "texts", documents:
                self.add(Map(scope, name, keys(documents)), "Key → List String")
            case ("number",):
                self.add(Number(scope, name), "Nat")
            case ("ngram_length",):
                self.add(Number(scope, name), "Nat", f"1 ≤ {name}")
            case ("shifts",):
                self.add(Term(scope, name), "Shifts")
            case ("ngram_list",):
                each = f"ngram.length = length ∧ ∀ word ∈ ngram, word ∈ {keys('T')}"
                self.add(Term(scope, name), "List (List Key)", f"(∀ ngram ∈ {name}, {each})")
            case ("function",):
                self.semirings.append(f"{self.semirings[-1]}'")
                self.add(Function(scope, name), " → ".join(self.semirings[-2:]))
            case ("predicate" | "outer_predicate",):
                self.add(Function(scope, name), f"{semiring} → Bool")
            case ("elementwise",):
                self.add(Term(scope, name), "Elementwise")
                self.symbols[name] = "operator"
            case ("the_semiring",):
                self.symbols[name] = semiring
            case _:
                raise LookupError(f"checking/hypotheses.py does not say what {kind}{names} draws.")


def variables_of(law: Law, semiring: str) -> Variables:
    variables = Variables(Scope(), [semiring])
    for name, source in law.sources.items():
        if isinstance(source, Declared):
            variables.declare(name, source.kind, source.names)
        else:
            variables.declare(name, source.__name__, ())
    variables.hypotheses += [ON_ARGUMENTS[c.id] for c in law.needs if c.id not in ON_ALL_VALUES]
    return variables
