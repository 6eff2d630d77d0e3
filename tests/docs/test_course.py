"""The course, solved and mis-solved. test_site.py runs it as it stands, in a real kernel."""

import json
import re
from pathlib import Path

import pytest

COURSE = Path(__file__).parents[2] / "docs" / "course"
NOTEBOOKS = sorted(COURSE.glob("*.ipynb"))

# For each exercise, mistakes that learners make, as (part of the solution, mistake, hint).
MISTAKES = {
    "1.1": [("zero = 1", "zero = 0", "must be ratings"), ("one = 5", "one = 1", "min(2, 1)")],
    "1.2": [("-1", "3", "Both sides are 6")],
    "1.3": [("x + y", "y + x", "Each x comes before"), ("x + y", "x - y", "raised TypeError")],
    "2.1": [("links @ links @", "links @", "Each @ adds"), ("= links @", "= 2 #", "be an array")],
    "2.2": [("in roads.rows", "in range(2)", "['Ash', 'Elm'] holds 12.0 and should hold 10")],
    "2.3": [("MAX_MIN", "MAX_PLUS", "⊙ joins the legs")],
    "3.1": [("n, 2", "n, 1", "How far")],
    "3.2": [("n, 2", "n, 1", "shifted by 2")],
    "3.3": [("bye bye", "good bye", "fewer terms"), ("bye bye", "a b a", "Two are enough")],
    "4.1": [("x > 0", "x", "counts once")],
    "4.2": [("weights @ weights.T", "weights.T @ weights", "meet in the middle")],
    "5.1": [("x > 0", "x", "NATO twice"), (">= 2", "> 2", "is missing"), (">= 2", "> 0", "got in")],
    "5.2": [("rank > ", "rank >= ", "keeps ['tax', 'war']")],
    "6.1": [("a.T", "a", "commute")],
    "6.2": [("(a, rows=[row]) @ b", "(a @ b, rows=[row])", "Extract first")],
    "6.3": [("Jimmy Carter", "John F. Kennedy", "one row for each")],
    "7.1": [("b, 2", "b, 3", "Either shift"), (") + ops", ") * ops", "Either shift")],
    "7.2": [
        ("!cold <-> war", "war & !(cold <-> war)", "inside the"),
        ("!cold <-> ", "", "no other"),
    ],
    "8.1": [("sorted(x + y)", "x + y", "Sort each"), ("(x + y)", "(set(x + y))", "every letter")],
    "8.2": [("a @ ops.sum(b", "ops.sum(a @ b", "Sum first"), ("a @ ", "", "sides differ")],
}


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_check_tells_blank_from_wrong_from_right(notebook, monkeypatch, capsys):
    monkeypatch.syspath_prepend(COURSE)
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    namespace, seen = {}, []

    def printed(source):
        capsys.readouterr()
        exec(source, namespace)
        return capsys.readouterr().out

    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        if cell["cell_type"] != "code":
            continue
        assert not cell["outputs"], "Clear the outputs before saving."
        source = "".join(cell["source"])
        blank = printed(source)
        if call := re.search(r'check\("(.+?)", .+', source):
            number = call[1]
            solution = re.search(r"(?s)```python\n(.*)```", "".join(following["source"]))[1]
            assert blank.startswith(f"○ {number} is not answered")
            for right, wrong, hint in MISTAKES[number]:
                verdict = printed(solution.replace(right, wrong) + call[0])
                assert verdict.startswith(f"✗ {number}")
                assert hint in verdict
            assert printed(solution + call[0]).startswith(f"✓ {number} is right")
            seen.append(number)
    assert seen == [number for number in MISTAKES if number[0] == notebook.name[0]]


def test_the_plan_fills_two_hours_with_every_notebook_and_exercise():
    plan = (COURSE / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (\d+)–(\d+) \| \[.+?\]\((.+?)\)(.*)", plan)
    starts, ends, links, rests = zip(*rows, strict=True)
    assert (*starts, "120") == ("0", *ends)
    assert list(links) == [notebook.name for notebook in NOTEBOOKS]
    assert sorted(re.findall(r"\d\.\d", "".join(rests))) == list(MISTAKES)


def test_the_lean_that_the_course_quotes_is_in_the_proofs():
    cells = json.loads((COURSE / "8-a-first-proof.ipynb").read_text(encoding="utf-8"))["cells"]
    statement, theorem = re.findall(r"(?s)```text\n(.*?)```", "".join(cells[-1]["source"]))
    lean = COURSE.parents[1] / "spec" / "lean"
    assert statement in (lean / "Statements/Generated/Transpose.lean").read_text(encoding="utf-8")
    assert theorem in (lean / "Theorems/Transpose.lean").read_text(encoding="utf-8")
