"""The HTML report, in a real browser."""

import pytest

from taa_conformance import OPERATORS
from taa_conformance._command import main
from taa_conformance._reports.formulas import FORMULAS

FAULTY = """
import taa_reference
from taa_reference import *
del REAL

def transpose(a):
    if a.semiring == BOOLEAN:
        raise RuntimeError("<script>document.title = 'run'</script>")
    return apply(a.T, lambda x: x + 1) if a.semiring == NATURAL else a.T
"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "faulty.py").write_text(FAULTY)
    report = folder / "report.html"
    narrowing = ["--operator", "transpose", "--source", "frozen", "--report", str(report)]
    assert main(["run", "taa_reference", str(folder / "faulty.py"), *narrowing]) == 1
    return report


@pytest.fixture
def opened(page, report):
    page.goto(report.as_uri())
    return page


def test_the_page_fits_a_narrow_window(opened):
    opened.set_viewport_size({"width": 420, "height": 700})
    assert opened.evaluate("document.documentElement.scrollWidth") <= 420


def test_the_table_has_the_backends_side_by_side(opened):
    right, faulty = opened.locator(".matrix tbody tr").all()
    assert {text[0] for text in right.locator("td").all_inner_texts() if text} == {"✓"}
    assert [text[0] for text in faulty.locator("td").all_inner_texts()[:5]] == list("‼✗✓✓–")


def test_a_failing_cell_leads_to_grids_with_the_difference_marked(opened):
    opened.locator(".matrix td.failed a").click()
    failure = opened.locator("details:target")
    assert failure.locator("mark").count() >= 2
    assert "--id 2.9/transpose/natural/" in failure.locator(".replay").inner_text()


def test_a_backends_message_stays_text(opened):
    assert opened.locator("script").count() == 0
    assert opened.locator("details pre", has_text="<script>").count() == 1


def test_a_fault_gives_its_formula_and_labels_its_replay(opened):
    opened.locator(".card a").first.click()
    text = opened.locator("details:target").inner_text()
    assert "Definition 2.9 (Transpose): Aᵀ(j, i) = A(i, j)" in text
    assert "To run this case again:\n\ntaa-conformance run" in text
    assert list(FORMULAS) == list(OPERATORS)


def test_the_page_says_which_part_of_the_suite_ran(opened):
    assert (
        "(operator transpose; source frozen) was run" in opened.locator(".card").last.inner_text()
    )
