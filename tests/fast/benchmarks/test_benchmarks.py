"""The benchmark is run on tiny inputs, for its answers and its page. Nothing here is timed."""

import json
import sys
from contextlib import nullcontext
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.sparse import csr_array

from benchmarks import answers, report
from benchmarks.__main__ import main
from benchmarks.families import all_cases
from benchmarks.measure import Failure, Figure, check_answers

CASES = all_cases()
# python-graphblas has no build for Python 3.14.
FAMILIES = (
    "plans/dates",
    "plans/two-gigabytes",
    "one_file/read",
    "one_file/stream",
    "text",
    "scaling",
    "tokenizers",
    "operators",
    "similarity",
    "small_calls",
) + ("products",) * (sys.version_info < (3, 14))


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch, tmp_path):
    monkeypatch.setattr("benchmarks.large_files.CACHE", tmp_path)


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith(FAMILIES)])
def test_every_contender_runs_and_agrees(name):
    case = CASES[name]
    found = {c.name: c.answer(c.prepare(True)()) for c in case.contenders}
    check_answers(case, found, small=True)
    assert all(any(answer.values()) for answer in found.values())
    assert {*case.time_targets, *case.memory_targets} <= set(list(found)[1:])


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("databases")])
def test_the_contenders_on_a_server_agree(name, postgres, monkeypatch):
    monkeypatch.setattr(
        "benchmarks.families.databases.running_server", lambda: nullcontext(postgres)
    )
    test_every_contender_runs_and_agrees(name)


@pytest.mark.parametrize(
    ("cells", "terms"),
    [([[0, 2], [1, 0]], "ab"), ([[2, 0], [0, 1]], "ab"), ([[1, 0], [0, 2]], "ac")],
)
def test_a_moved_count_or_another_term_is_a_disagreement(cells, terms):
    ours = answers.of_matrix(csr_array(np.array([[1, 0], [0, 2]])), "ab")
    theirs = answers.of_matrix(csr_array(np.array(cells)), terms)
    with pytest.raises(Failure, match="differ"):
        check_answers(
            CASES["text/unigrams"],
            {"taa": ours, "scikit-learn": ours, "Polars": theirs},
            small=True,
        )


@pytest.mark.parametrize("name", [name for name in CASES if name.endswith("-growing")])
def test_each_streamed_analysis_gives_the_answer_that_scipy_does(name):
    contender = CASES[name].contenders[0]
    found = contender.answer(contender.prepare(True)())
    assert answers.agree(found, contender.expected(True))
    assert all(found.values())


def test_two_contenders_that_agree_on_an_unexpected_answer_fail():
    wrong = {"1.2 GB": {"lines": 1}, "120 MB": {"lines": 1}}
    with pytest.raises(Failure, match="expected"):
        check_answers(CASES["streaming/concordance"], wrong, small=True)


def test_the_command_measures_a_case_in_processes_of_its_own(capsys):
    assert main(["--small", "one-document"]) == 0
    assert "| taa, the dictionary |" in capsys.readouterr().out


def test_an_unknown_name_is_a_usage_error():
    with pytest.raises(SystemExit, match="2"):
        main(["nothing"])


def test_the_terminal_marks_misses_and_writing_keeps_the_prose_and_the_other_cases(tmp_path):
    page, store = tmp_path / "page.md", tmp_path / "results.json"
    page.write_text(report.PAGE.read_text("utf-8"), "utf-8")
    unigrams = {
        "taa": Figure(1, 10, 1),
        "scikit-learn": Figure(13, 5, 1),
        "Polars": Figure(3, 20, 1),
    }
    tenfold = {"taa": Figure(20, 50, 10), "taa, the dictionary": Figure(1, 10, 1)}
    report.write({"text/unigrams": unigrams}, page=page, store=store)
    report.write({"scaling/tenfold": tenfold}, page=page, store=store)
    text = report.table({"text/unigrams": unigrams, "scaling/tenfold": tenfold})
    assert "| scikit-learn | 13 | 13× | 12×: met | 5 |  |" in text
    assert "| Polars | 3 | 3× | 4×: **missed** | 20 | 1×: met |" in text
    assert "| 1 | 0.5× | 0.77×: **missed** | 10 | 0.77×: met |" in text
    text = page.read_text("utf-8")
    assert "| 1 | 10 | scikit-learn **13×** (5 MiB); Polars **3×** (20 MiB) |" in text
    assert "| 20 | 50 | taa, the dictionary **0.5×** (10 MiB) |" in text
    assert "## Method" in text
    assert "13×" in "".join(ElementTree.parse(tmp_path / "page.svg").getroot().itertext())


def test_the_page_shows_the_stored_figures():
    stored = json.loads(report.RESULTS.read_text("utf-8"))
    results = {name: {who: Figure(*f) for who, f in rows.items()} for name, rows in stored.items()}
    assert report.page_tables(results) in report.PAGE.read_text("utf-8")
