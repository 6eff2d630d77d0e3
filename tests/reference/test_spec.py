"""The pages of spec/ run, are complete, and name nothing that does not exist."""

import doctest
import re
import runpy
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

import taa_reference
from taa_conformance._runs.plan import all_items
from taa_reference import figures, literal
from taa_reference.laws import LAWS

ROOT = Path(__file__).parents[2]
SPEC = ROOT / "spec"
PAGES = {path.name: path.read_text(encoding="utf-8") for path in SPEC.glob("*.md")}
NUMBERS = [f"2.{number}" for number in range(1, 24)]
DEFINITIONS = {text.split()[0]: text for text in PAGES["definitions.md"].split("\n## ")[1:]}
ERRORS, GAPS = (
    re.findall(r"^### (.+)", part, re.MULTILINE) for part in PAGES["errata.md"].split("\n## Gaps")
)


def prose(page):
    return re.sub(r"```.*?```|(?<!\[)`[^`\n]*`(?!\])", "", PAGES[page], flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    slugs = {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
    return slugs | set(re.findall(r'<a id="(.+?)"', PAGES[page]))


def entry(number, label):
    return re.search(rf"^- {label}: (.+)", DEFINITIONS[number], re.MULTILINE)[1]


@pytest.mark.parametrize(
    ("page", "backend"),
    [
        ("definitions.md", "taa_reference"),
        ("definitions.md", "taa"),
        ("figures.md", "taa_reference"),
        ("figures.md", "taa"),
        ("errata.md", "taa_reference"),
    ],
)
def test_the_examples_run(page, backend):
    text = PAGES[page].replace("from taa_reference import *", f"from {backend} import *")
    text = text.replace("import taa_reference as ops", f"import {backend} as ops")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner().run(examples)
    assert (result.failed, result.attempted) == (0, text.count("\n>>> "))


def test_every_definition_has_its_text():
    assert list(DEFINITIONS) == NUMBERS
    for number, text in DEFINITIONS.items():
        parts = ["**Signature.**", "```math", "**Errors.**", "\n>>> ", "- Errata:", "- Laws:"]
        assert [part for part in parts if part not in text] == [], number


@pytest.mark.parametrize(("label", "folder"), [("Reference", "reference"), ("Fast code", "fast")])
@pytest.mark.parametrize("number", NUMBERS)
def test_every_definition_has_code(number, label, folder):
    links = re.findall(rf"\[`(\w+)`\]\((\.\./{folder}/.+?)\)", entry(number, label))
    assert links
    for name, path in links:
        source = (SPEC / path).read_text(encoding="utf-8")
        assert re.search(rf"^(def |class )?{name}\b", source, re.MULTILINE), (name, path)


def test_every_definition_has_conformance_cases():
    ids = [item.id for item in all_items()]
    for number in NUMBERS:
        patterns = re.findall("`(.+?)`", entry(number, "Cases"))
        assert patterns
        for pattern in patterns:
            assert any(fnmatchcase(name, pattern) for name in ids), (number, pattern)
    assert {name.split("/")[0] for name in ids} <= {*NUMBERS, "law", "example"}


@pytest.mark.parametrize("page", PAGES)
def test_no_link_dangles(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        assert (SPEC / (path or page)).exists(), path
        if anchor and (path or page) in PAGES:
            assert anchor in anchors(path or page), f"{path}#{anchor}"


def test_no_id_in_the_code_dangles():
    packages = ["reference/taa_reference", "fast/taa", "conformance/taa_conformance"]
    for path in (path for package in packages for path in (ROOT / package).rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        errata = re.findall(r"(?:\(erratum|# Erratum)\s+([a-z-]+)", source)
        assert set(errata) <= {*ERRORS, *GAPS}, path
        assert set(re.findall(r"Definitions? (2\.\d+)", source)) <= set(NUMBERS), path
        assert set(re.findall(r"laws\.md#([a-z-]+)", source)) <= set(LAWS), path


def test_every_error_has_a_literal_reading_and_a_witness():
    names = [error.replace("-", "_") for error in ERRORS]
    assert {*names, "Undefined"} == set(literal.__all__)
    assert [name for name in names if f"literal.{name}" not in PAGES["errata.md"]] == []


@pytest.mark.parametrize(("ids", "tests"), [(ERRORS, "test_errata.py"), (GAPS, "test_gaps.py")])
def test_every_erratum_has_a_test(ids, tests):
    source = Path(__file__).with_name(tests).read_text(encoding="utf-8")
    assert [name for name in ids if f"def test_{name.replace('-', '_')}_" not in source] == []


def test_the_listed_error_codes_are_the_references():
    codes = {error.code for error in taa_reference.AlgebraError.__subclasses__()}
    section = PAGES["README.md"].split("### Errors")[1].split("\n###")[0]
    assert set(re.findall(r"^\| `(\w+)`", section, re.MULTILINE)) == codes


def test_the_listed_steps_are_those_that_the_figures_take():
    ops, trace = taa_reference, figures.Trace()
    figures.figure_2(ops, figures.figure_1(ops, "d", "a", step=trace), step=trace)
    query = figures.Query(persons=["a b c"])
    figures.example_1(ops, [("d", None, "a")], query, lambda m: (m, m), 1, step=trace)
    listed = re.findall(r"^\| ([\d.]+) \| `(.+?)`", PAGES["figures.md"], re.MULTILINE)
    assert listed == [(step.number, step.formula) for step in trace.steps]


def test_the_list_of_laws_is_current():
    generated = runpy.run_path(str(SPEC / "generate.py"))["page"]()
    assert PAGES["laws.md"] == generated, "Run: python spec/generate.py"
