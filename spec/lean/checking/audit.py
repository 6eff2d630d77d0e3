"""The axiom gate. A file with `sorry` or a new axiom builds, so a build alone proves nothing."""

import re
from collections.abc import Iterator

from checking.lake import PROJECT, is_built, lake
from checking.problem import Problem
from checking.statements import Statement

STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
# These skip a proof, go round the kernel, or let the program differ from what is proved of it.
FORBIDDEN = re.compile(
    r"\b(sorry|axiom|native_decide|skipKernelTC|implemented_by|extern|unsafe|csimp)\b"
)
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
    axioms = _axioms_by_theorem(modules, [each.name for each in statements])
    for chapter in chapters:
        members = [each for each in statements if each.chapter == chapter]
        if f"Theorems.{chapter}" not in modules:
            ids = tuple(each.law.id for each in members)
            yield Problem(f"Theorems/{chapter}.lean is not built.", ids)
            continue
        for each in members:
            extra = axioms.get(each.name, {"sorryAx"}) - STANDARD_AXIOMS
            if "sorryAx" in extra:
                message = f"{each.law.id} has no complete proof of Statement.{each.name}."
                yield Problem(message, (each.law.id,))
            elif extra:
                message = f"{each.law.id} rests on the added axiom {', '.join(sorted(extra))}."
                yield Problem(message, (each.law.id,))


def _axioms_by_theorem(modules: list[str], names: list[str]) -> dict[str, set[str]]:
    # A theorem that is missing, or that states something else, leaves a `sorry` in its copy.
    lines = [f"import {module}" for module in modules]
    lines.append(f"set_option maxErrors {4 * len(names)}")
    for name in names:
        lines.append(f"theorem Audit.{name} : Algebra.Statement.{name} := Algebra.{name}")
        lines.append(f"#print axioms Audit.{name}")
    printed = lake("env", "lean", "--stdin", text="\n".join(lines)).stdout
    pattern = r"'Audit\.(\w+)' (?:depends on axioms: \[([^]]*)\]|does not depend on any axioms)"
    return {
        name: set(listed.replace(",", " ").split()) for name, listed in re.findall(pattern, printed)
    }
