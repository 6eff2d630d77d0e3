"""The axiom gate. A file with `sorry` or a new axiom builds, so a build alone proves nothing."""

import re
from collections.abc import Iterator, Mapping

from checking.lake import PROJECT, is_built, lake
from checking.problem import Problem
from checking.statements import Statement
from taa_reference.laws import LAWS

STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
# These skip a proof, go round the kernel, or let the program differ from what is proved of it.
FORBIDDEN = re.compile(
    r"\b(sorry|sorryAx|axiom|native|native_decide|skipKernelTC|implemented_by|extern|unsafe|csimp)\b"
)
# What the laws stand on, each with its proof: there are semirings, they need not commute, the
# conditions can be met, and a claim holds only if its sides are defined and equal.
FOUNDATIONS = {
    **{
        f"Nonempty (OrderedSemiring {values})": "⟨inferInstance⟩"
        for values in ("Bool", "Nat", "Int", "Rat")
    },
    "∃ (R : Type) (_ : OrderedSemiring R) (x y : R), x * y ≠ y * x ∧ ¬ x ≤ y ∧ ¬ y ≤ x": (
        "products_need_not_commute"
    ),
    "Commutative Nat": "Commutative.of_naturals",
    "ZeroSumFree Nat": "ZeroSumFree.of_naturals",
    "Homomorphism fun x : Nat => decide (x > 0)": "Homomorphism.of_positive",
    "∀ R [Operations R] (c : Claim R), c.Fails → ¬ c.Holds": "fun _ _ _ => Claim.Fails.not_holds",
    "∀ R [Operations R] (c : Claim R), c.Holds → c.given → ∃ a, c.left = .ok a ∧ c.right = .ok a": (
        "fun _ _ _ holds => holds"
    ),
}
COMMENT = re.compile(r"/-.*?-/|--[^\n]*", flags=re.DOTALL)


def forbidden_words() -> Iterator[Problem]:
    """These are refused even where no theorem depends on them."""
    for path in sorted(each.relative_to(PROJECT) for each in PROJECT.rglob("*.lean")):
        code = COMMENT.sub("", (PROJECT / path).read_text(encoding="utf-8"))
        for word in sorted(set(FORBIDDEN.findall(code))):
            yield Problem(f"{path} uses `{word}`.")


def unchecked_theorems(statements: list[Statement]) -> Iterator[Problem]:
    """Each law needs a theorem of its name and statement, on Lean's standard axioms alone."""
    chapters = sorted({each.chapter for each in statements})
    modules = [f"Theorems.{chapter}" for chapter in chapters]
    if not is_built(*modules):
        modules = list(filter(is_built, modules))
    # Importing the generated statements keeps a chapter from defining its own in their place.
    imports = [*modules, *(name.replace("Theorems", "Statements.Generated") for name in modules)]
    theorems = {f"Statement.{each.name}": f"Algebra.{each.name}" for each in statements}
    axioms = _added_axioms(imports, theorems)
    for chapter in chapters:
        members = [each for each in statements if each.chapter == chapter]
        if f"Theorems.{chapter}" not in modules:
            ids = tuple(each.law.id for each in members)
            yield Problem(f"Theorems/{chapter}.lean is not built.", ids)
            continue
        for each in members:
            extra = axioms[f"Statement.{each.name}"]
            if "sorryAx" in extra:
                message = f"{each.law.id} has no complete proof of Statement.{each.name}."
                yield Problem(message, (each.law.id,))
            elif extra:
                message = f"{each.law.id} rests on the added axiom {', '.join(sorted(extra))}."
                yield Problem(message, (each.law.id,))


def unchecked_foundations() -> Iterator[Problem]:
    imports = ["Theorems.Foundations"] if is_built("Theorems.Foundations") else []
    for statement, extra in _added_axioms(imports, FOUNDATIONS).items():
        if extra:
            yield Problem(f"The laws need `{statement}`, which is not proved.", tuple(LAWS))


def _added_axioms(imports: list[str], proofs: Mapping[str, str]) -> dict[str, set[str]]:
    """For each statement, the axioms that its proof uses beyond the standard ones."""
    # A proof that is missing, or that proves something else, leaves a `sorry` here.
    lines = [f"import {module}" for module in imports]
    lines += ["namespace Algebra", f"set_option maxErrors {4 * len(proofs)}"]
    for number, (statement, proof) in enumerate(proofs.items()):
        lines.append(f"theorem audit{number} : {statement} := {proof}")
        lines.append(f"#print axioms audit{number}")
    printed = lake("env", "lean", "-DautoImplicit=false", "--stdin", text="\n".join(lines)).stdout
    pattern = r"audit(\d+)' (?:depends on axioms: \[([^]]*)\]|does not depend on any axioms)"
    listed = dict(re.findall(pattern, printed))
    return {
        statement: set(listed.get(str(number), "sorryAx").replace(",", " ").split())
        - STANDARD_AXIOMS
        for number, statement in enumerate(proofs)
    }
