"""Write laws.md from the catalogue: `python spec/generate.py`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import taa_reference
from taa_reference.laws import LAWS, Condition, Law, find_counterexample
from taa_reference.laws._catalogue import CHAPTERS, laws_of

LEAN = Path(__file__).with_name("lean")
INTRODUCTION = """\
# Laws

<!-- Written by generate.py from reference/taa_reference/laws. Edit those, not this page. -->

The paper states no laws. Here are {laws}, and {non_laws} statements that are tempting and false.
Each is a function in `taa_reference.laws.LAWS` that returns both sides on any backend.

A law holds in every semiring that meets its condition, for all arguments that meet its hypotheses.
Both sides are then defined. Nothing is claimed of other arguments, even where both sides are
defined. A rewrite by a law may remove an error, and must not add one. Floats round, so on them a
law that regroups holds only within a tolerance, and must not be used beneath a Sort or a Filter.
"≅" is equality after the evident Rename of nested keys. The other symbols are in the
[notation](README.md#notation), and [Proofs](proofs.md) says what is proved of each law.

Each law links to its theorem in Lean, and the hypotheses are that theorem's. `a.Over I J` says that
`a` has the rows I and the columns J, and `×ₖ` is the product of key sets. "By hand" marks the laws
whose two sides are written by hand in Lean, and are not generated from the function.
"""
COUNTEREXAMPLES = """\
## Counterexamples

Each is the first that a search finds, from the smallest inputs up. Arrays are written row by row.
`LANGUAGES` is the semiring of sets of words, under union and concatenation.
"""


def page() -> str:
    true = [law for law in LAWS.values() if law.true]
    false = [law for law in LAWS.values() if not law.true]
    lines = [INTRODUCTION.format(laws=len(true), non_laws=len(false))]
    for chapter in CHAPTERS:
        lines += [f"## {str(chapter.__doc__).rstrip('.')}\n", *table(laws_of(chapter)), ""]
    lines += [
        COUNTEREXAMPLES,
        "### To the non-laws\n",
        *header("Non-law", "Input", "Left", "Right"),
    ]
    lines += [counterexample(law, None) for law in false]
    lines += ["\n### To each law without its condition\n", *header("Law", "Input", "Left", "Right")]
    lines += [counterexample(law, condition) for law in true for condition in law.needs]
    return "\n".join(lines) + "\n"


def table(laws: list[Law]) -> Iterator[str]:
    conditional = any(law.needs for law in laws)
    yield from header("Id", "Statement", *["Condition"] * conditional, "Hypotheses", "Lean")
    for law in laws:
        conditions = ["; ".join(condition.text for condition in law.needs)] * conditional
        yield row(
            f'<a id="{law.id}"></a>{law.id}',
            f"`{law.formula}`",
            *conditions,
            hypotheses(law),
            theorem(law),
        )


def hypotheses(law: Law) -> str:
    pattern = rf"def Claim\.{law.id.replace('-', '_')}\s.*?given := (.*?)\n  (?:left|toSides) :="
    for path in LEAN.glob("Statements/Generated/*.lean"):
        if found := re.search(pattern, path.read_text(encoding="utf-8"), re.DOTALL):
            return f"`{' '.join(found[1].split())}`"
    raise LookupError(f"{law.id} has no statement in Lean. Run `python spec/lean/generate.py`.")


def theorem(law: Law) -> str:
    """A link to the line of the law's theorem."""
    name = law.id.replace("-", "_")
    handwritten = (LEAN / "Statements/Handwritten.lean").read_text(encoding="utf-8")
    mark = " (by hand)" if re.search(rf"^def {name}\b", handwritten, re.MULTILINE) else ""
    for path in sorted(LEAN.glob("Theorems/*.lean")):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
            if line.startswith(f"theorem {name} :"):
                return f"[theorem](lean/Theorems/{path.name}#L{number}){mark}"
    return "unproved"


def counterexample(law: Law, without: Condition | None) -> str:
    found = find_counterexample(taa_reference, law, without=without)
    if found is None:
        raise AssertionError(f"{law.id} has no small counterexample.")
    given = [
        f"`{name} = {written(x)}`" for name, x in found.arguments.items() if name != "semiring"
    ]
    sides = [found.error, "-"] if found.error else map(written, (found.left, found.right))
    link = f"[{law.id}](#{law.id})"
    return row(link, f"{found.semiring}: {', '.join(given)}", *(f"`{side}`" for side in sides))


def written(thing: Any) -> str:
    if not isinstance(thing, taa_reference.Array):
        return repr(thing)
    values = [[thing[i, j] for j in thing.columns] for i in thing.rows]
    rows, columns = (", ".join(map(str, keys)) for keys in (thing.rows, thing.columns))
    return f"{values} on {{{rows}}} × {{{columns}}}".replace("'", "")


def header(*titles: str) -> list[str]:
    return [row(*titles), "|" + "---|" * len(titles)]


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    Path(__file__).with_name("laws.md").write_text(page(), encoding="utf-8")
