"""The Lean files that are generated from the catalogue of laws."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import taa_reference
from checking.hypotheses import ON_ALL_VALUES, Variables, variables_of
from checking.lake import PROJECT
from checking.problem import Problem
from checking.recording import Recorder, record
from checking.terms import Map, NotRecordable
from taa_reference.laws import Law
from taa_reference.laws._catalogue import CHAPTERS, laws_of
from taa_reference.laws._conditions import KEEPS_ZERO, NON_NEGATIVE

WIDTH = 100
# A short bracket or hypothesis stays on one line.
UNBROKEN = r"\([^()]{,40}\)|\[[^][]{,40}\]|∧ [^∧]{,40}?(?= ∧|$)|:= \{"
NOTICE = "-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this."
LEAN_TYPES = {
    "NATURAL": "Nat",
    "INTEGER": "Int",
    "REAL": "Double",
    "SIGNED_MAX_TIMES": "SignedMaxTimes",
}


@dataclass(frozen=True)
class Statement:
    """A law in Lean. `types` holds the variables of its claim, in order."""

    law: Law
    chapter: str
    types: dict[str, str]
    semirings: list[str]
    text: str

    @property
    def name(self) -> str:
        return lean_name(self.law)


def lean_name(law: Law) -> str:
    return law.id.replace("-", "_")


def all_statements() -> list[Statement]:
    source = (PROJECT / "Statements/Handwritten.lean").read_text(encoding="utf-8")
    handwritten = re.findall(r"^def (\w+)", source, flags=re.MULTILINE)
    statements = []
    for module in CHAPTERS:
        # The laws in _of_cells.py are stated in Cells.lean, and so on.
        chapter = module.__name__.rpartition(".")[2].removeprefix("_of").title().replace("_", "")
        statements += [
            state(law, chapter, lean_name(law) in handwritten) for law in laws_of(module)
        ]
    return statements


def state(law: Law, chapter: str, is_handwritten: bool) -> Statement:
    setting = law.setting(taa_reference)[0].name if law.setting else "NATURAL"
    variables = variables_of(law, "R" if law.true else LEAN_TYPES[setting])
    fields = _handwritten(law, variables) if is_handwritten else _recorded(law, variables)
    semirings = variables.semirings if law.true else []
    name = lean_name(law)
    parameters = [*_structures(law, semirings, "Operations"), *_binders(variables.types)]
    claim = f"(Claim.{name} {' '.join([*semirings, *variables.types])})"
    if law.true:
        binders = [
            *_structures(law, semirings, "OrderedSemiring" if _uses_order(law) else "Semiring"),
            *_binders(variables.types),
            *(ON_ALL_VALUES[each.id] for each in law.needs if each.id in ON_ALL_VALUES),
        ]
        proposition = f"∀ {' '.join(binders)}, {claim}.Holds"
    else:
        proposition = f"∃ {' '.join(variables.types)}, {claim}.Fails"
    lines = [
        f"/-- {law.formula} -/",
        "@[simp, nospecialize]",
        f"def Claim.{name} {' '.join(parameters)} := {{",
        f"  given := {' ∧ '.join(variables.hypotheses) or 'true'}",
        *(f"  {field}" for field in fields),
        "  : Claim _ }",
        "",
        f"def Statement.{name} : Prop :=",
        f"  {proposition}",
    ]
    text = "\n".join(map(_wrapped, lines))
    return Statement(law, chapter, variables.types, semirings, text)


def _uses_order(law: Law) -> bool:
    return law.reads == "order" or NON_NEGATIVE in law.needs


def _structures(law: Law, semirings: list[str], structure: str) -> Iterator[str]:
    """The semirings as variables, and the comparisons that the claim must be able to decide."""
    yield from (f"({each} : Type) [{structure} {each}]" for each in semirings)
    if _uses_order(law):
        yield "[LE R] [DecidableLE R]" if structure == "Operations" else "[DecidableLE R]"
    if law.true and law.reads != "nothing":
        yield "[DecidableEq R]"
    if KEEPS_ZERO in law.needs:
        yield "[DecidableEq R']"


def _recorded(law: Law, variables: Variables) -> list[str]:
    recorder = Recorder(variables.scope)
    arguments = {name: variables.symbols[name] for name in law.sources if name.islower()}
    try:
        left, right = record(law, recorder, arguments)
    except (NotRecordable, AttributeError, TypeError, ValueError) as error:
        raise NotRecordable(
            f"{law.id} cannot be recorded: {error}. Write its sides in Statements/Handwritten.lean."
        ) from error
    if law.true:
        variables.hypotheses += [f"Rankable {a}" for a in dict.fromkeys(recorder.ranked)]
    return [f"left := {left}", f"right := {right}"]


def _handwritten(law: Law, variables: Variables) -> list[str]:
    if law.reads == "order":
        variables.hypotheses.append("Rankable a")
    symbols = [variables.symbols[name] for name in law.sources if name.islower()]
    arguments = [
        f"{each.domain} {each}" if isinstance(each, Map) else str(each) for each in symbols
    ]
    return [f"toSides := Handwritten.{lean_name(law)} {' '.join(arguments)}"]


def _binders(types: dict[str, str]) -> list[str]:
    return [f"({' '.join(names)} : {type_})" for type_, names in groupby(types, types.__getitem__)]


def _wrapped(line: str) -> str:
    """The line within the width. Lean reads a block by its columns, so that gets its own line."""
    if len(line) > WIDTH and " := do " in line:
        field, block = line.split(" := do ", 1)
        steps = [_wrapped(f"    {step}") for step in block.split("; ")]
        return "\n".join([f"{field} := do", *steps])
    indent = "" if line.startswith("/--") else " " * (len(line) - len(line.lstrip()) + 4)
    joined = re.sub(UNBROKEN, lambda match: match[0].replace(" ", "\0"), line)
    lines = textwrap.wrap(joined, WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return "\n".join(lines).replace("\0", " ")


def generated_files(statements: list[Statement]) -> dict[Path, str]:
    """What each generated file must hold."""
    files = {}
    for chapter, members in groupby(statements, lambda each: each.chapter):
        files[PROJECT / f"Statements/Generated/{chapter}.lean"] = "\n\n".join(
            [
                f"{NOTICE}\nimport Statements.Handwritten",
                "namespace Algebra\nopen KeySet\nset_option linter.unusedVariables false",
                *(statement.text for statement in members),
                "end Algebra\n",
            ]
        )
    imports = "\n".join(f"import Statements.Generated.{path.stem}" for path in files)
    entries = ",\n".join(map(_entry, statements))
    files[PROJECT / "Evaluator/Claims.lean"] = (
        f"{NOTICE}\nimport Evaluator.Evaluate\n{imports}\n\nnamespace Algebra\n\n"
        "/-- Each claim by its id, over operands in R and functions into R'. -/\n"
        "@[noinline, nospecialize]\n"
        "def claims (R R' : Type) [Carrier R] [Carrier R'] : List (String × Evaluator) := [\n"
        f"{entries}]\n\nend Algebra\n"
    )
    return files


def _entry(statement: Statement) -> str:
    semirings = "".join(f" {each[:2]}" for each in statement.semirings)
    return _wrapped(f'  ("{statement.law.id}", evaluate (Claim.{statement.name}{semirings}))')


def stale_statements(statements: list[Statement]) -> Iterator[Problem]:
    for path, wanted in generated_files(statements).items():
        found = path.read_text(encoding="utf-8") if path.exists() else ""
        if found != wanted:
            members = [each for each in statements if each.chapter == path.stem]
            changed = [each for each in members if f"{each.text}\n\n" not in found]
            yield Problem(
                f"{path.relative_to(PROJECT)} is stale. Run `python spec/lean/generate.py`.",
                tuple(each.law.id for each in changed or members),
            )
