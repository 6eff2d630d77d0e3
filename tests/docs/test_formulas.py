"""Every formula becomes MathML with no LaTeX left in it, and is written so that GitHub shows it."""

import json
import re
import runpy
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).parents[2]
mathml = runpy.run_path(str(ROOT / "docs/site/site_rendering.py"))["mathml"]
PAGES = [
    path
    for path in (ROOT / "README.md", *(ROOT / "docs").rglob("*"), *(ROOT / "spec").rglob("*"))
    if path.suffix in (".md", ".ipynb") and ".ipynb_checkpoints" not in path.parts
]
# Markdown on GitHub takes the backslash from these, and reads the rest as emphasis or HTML.
LOST_ON_GITHUB = re.compile(r"\\[{}\\,;!#_|]|[*<>]")


def markdown(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        return text
    cells = json.loads(text)["cells"]
    return "\n\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")


def fenced(text):
    return re.findall(r"^```math\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def between_dollars(text):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", text, flags=re.DOTALL | re.MULTILINE)
    found = re.findall(r"\$\$(.+?)\$\$|\$(\S[^$\n]*?)\$", prose, re.DOTALL)
    return [block or inline for block, inline in found]


def stray_markup(formula):
    try:
        shown = "".join(ElementTree.fromstring(mathml(formula, "block")).itertext())
    except ElementTree.ParseError as error:
        return [str(error)]
    return re.findall(r"[\\&$]|begin|aligned", shown)


def test_no_formula_shows_its_markup():
    formulas = [f for text in map(markdown, PAGES) for f in fenced(text) + between_dollars(text)]
    assert len(formulas) >= 23
    assert {formula: found for formula in formulas if (found := stray_markup(formula))} == {}


def test_formulas_outside_fences_survive_githubs_markdown():
    texts = [markdown(path) for path in PAGES if path.suffix == ".md"]
    assert [f for text in texts for f in between_dollars(text) if LOST_ON_GITHUB.search(f)] == []


@pytest.mark.parametrize("formula", [r"\begin{aligned} a &= b \\ c &= d \end{aligned}", r"\nosuch"])
def test_stray_markup_is_found(formula):
    assert stray_markup(formula)


def test_relations_are_set_as_operators():
    shown = ElementTree.fromstring(mathml(r"a \implies b \preceq c : d", "block"))
    assert [operator.text for operator in shown.iterfind(".//{*}mo")] == ["⟹", "⪯", ":"]
