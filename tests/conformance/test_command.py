import io
import json
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from taa_conformance._backends import words
from taa_conformance._command import main

SUBTRACTS = """
import taa_reference
from taa_reference import *

def add(a, b):
    right = taa_reference.add(a, b)
    return right if a.semiring != INTEGER else taa_reference.add(a, apply(b, lambda x: -x))
"""
ADD = ["--operator", "add", "--semiring", "integer"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("subtracts.py").write_text(SUBTRACTS)


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main(["run", *arguments, "--json"])
        report = json.loads(capsys.readouterr().out)
        assert status == (0 if report["ok"] else 1)
        return report

    return run


def test_the_reference_passes_every_drawn_source_and_is_complete(run):
    # The frozen cases meet the reference in the test for staleness.
    sources = [f"--source={name}" for name in ("live", "program", "law", "example")]
    report = run("taa_reference", "--ordered", "--profile", "quick", *sources)
    assert report["ok"]
    assert report["passed"] > 350
    assert report["unsupported"] == 0
    assert report["backends"][0]["complete"]
    assert report["backends"][0]["integer_bits"] is None
    assert report["backends"][0]["narrowed"]
    assert [path.name for path in Path().iterdir()] == ["subtracts.py"]


def test_a_failure_shows_its_shrunk_input_both_grids_its_rule_and_its_replay():
    script = Path(sys.executable).with_name("taa-conformance")
    arguments = ["run", "subtracts", "--id", "2.1/add/integer/001"]
    done = subprocess.run([script, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 1
    assert done.stdout.startswith(
        "FAILED 2.1/add/integer/001: Definition 2.1 (Semiring)\n"
        "  1 cell differs: at ('d', 'd') expected 1, got -1\n"
    )
    assert "A: INTEGER, 1 × 1" in done.stdout
    assert "*1*" in done.stdout
    assert "*-1*" in done.stdout
    assert f"replay: taa-conformance {' '.join(arguments)}\n" in done.stdout


def test_a_run_repeats_with_its_seed_and_each_replay_command_fails_alike(run):
    first = run("subtracts.py", *ADD, "--seed", "5")["failures"]
    assert run("subtracts.py", *ADD, "--seed", "5")["failures"] == first
    drawn = [failure for failure in first if "--case" in failure["replay"]]
    for failure in (first[0], drawn[0]):
        [again] = run(*shlex.split(failure["replay"])[2:])["failures"]
        assert (again["case"], again["message"]) == (failure["case"], failure["message"])


def test_a_request_of_the_protocol_can_be_given_as_the_case(run):
    request = {"id": 1, "operator": "ones", "arguments": {"rows": ["r"], "columns": []}}
    assert run("taa_reference", "--case", json.dumps(request))["passed"] == 1


def test_a_missing_name_is_unsupported_and_the_backend_partial(run):
    Path("few.py").write_text(
        "from taa_reference import NATURAL, array, expand\nKEY_KINDS = ['string']"
    )
    report = run("few", "--profile", "quick", "--operator", "expand", "--operator", "add")
    assert report["ok"]
    assert report["passed"] >= 16
    assert report["unsupported"] > 300
    assert not report["backends"][0]["complete"]
    assert "add" in report["backends"][0]["lacking"]["operators"]


@pytest.mark.parametrize("arguments", [["json"], ["taa_reference", "--id", "2.99/*"]])
def test_a_run_in_which_nothing_ran_fails(run, arguments):
    [error] = run(*arguments)["errors"]
    assert error.startswith("No case was executed")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("os._exit(7)", "exited with status 7"),
        ("os.kill(os.getpid(), 9)", "signal 9"),
        ("raise SystemExit", "SystemExit"),
        ("input()", "EOFError"),
        ("return None", "expected an array"),
        ("time.sleep(600)", "no answer"),
    ],
)
def test_a_module_that_breaks_costs_one_case(run, statement, message):
    Path("breaks.py").write_text(
        "import os, time\nfrom taa_reference import *\nprint('noise')\n"
        f"def hadamard(a, b):\n    {statement}\n"
    )
    narrowing = ["--id", "2.1/*/boolean/001", "--id", "2.2/sort/boolean/001"]
    report = run("breaks", *narrowing, "--timeout", "2" if "sleep" in statement else "30")
    assert (report["passed"], report["crashed"]) == (2, 1)
    assert message in report["failures"][0]["message"]


class TestKnownFailures:
    def run_with(self, run, text, *arguments):
        Path("known.txt").write_text(text)
        return run(*arguments, "--known-failures", "known.txt")

    def test_a_pattern_covers_frozen_cases_and_steps_of_programs(self, run):
        report = self.run_with(run, "# why\n2.*/add/integer/* subtracts\n", "subtracts", *ADD)
        assert report["ok"]
        assert report["known_failure"] > 5
        assert report["passed"] > 0

    def test_an_entry_covers_nothing_else(self, run):
        report = self.run_with(run, "2.1/add/integer/001 subtracts", "subtracts", *ADD)
        assert report["known_failure"] == 1
        assert report["failed"] > 0

    def test_an_entry_that_passes_is_an_unexpected_pass(self, run):
        report = self.run_with(run, "2.1/add/integer/001 mended", "taa_reference", *ADD)
        assert (report["ok"], report["unexpected_pass"], report["failed"]) == (False, 1, 0)
        assert "known.txt, line 1" in report["errors"][0]

    def test_a_live_entry_is_stale_only_on_the_usual_draws(self, run):
        arguments = "2.4/add/integer/live mended", "taa_reference", *ADD
        assert self.run_with(run, *arguments)["unexpected_pass"] == 1
        assert self.run_with(run, *arguments, "--seed", "1")["ok"]

    def test_an_entry_that_names_no_case_is_an_error(self, run):
        report = self.run_with(run, "2.4/ad/* a typing mistake", "taa_reference", *ADD)
        assert "no case has such an id" in report["errors"][0]

    def test_entries_outside_the_run_or_for_another_backend_are_not_judged(self, run):
        text = "2.6/matmul/real/001 not run\n[other]\n2.1/add/integer/001 not mine"
        assert self.run_with(run, text, "taa_reference", *ADD)["ok"]


def test_junit_has_a_suite_for_each_backend_with_the_same_counts(run):
    report = run("subtracts", "taa_reference", *ADD, "--source", "frozen", "--junit", "out.xml")
    faulty, right = ElementTree.parse("out.xml").getroot()
    assert int(faulty.get("failures")) == report["failed"] > 0
    assert (right.get("failures"), int(right.get("tests"))) == (
        "0",
        report["backends"][1]["passed"],
    )
    assert "replay: taa-conformance run subtracts" in faulty.find("testcase/failure").text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Name a backend"),
        (["no_such_module"], "No module named 'no_such_module'"),
        (["no/such.py"], "there is no file"),
        (["--exec", "no-such-program"], "No such file"),
        (["--exec", "'open"], "No closing quotation"),
        (["--exec", " "], "command is empty"),
        (["subtracts", "--operator", "mul"], "no operator 'mul'"),
        (["subtracts", "--timeout", "nan"], "positive number"),
        (["subtracts", "--case", "[{}]"], "--case is not a request"),
        (["subtracts", "--report", "no/such.html"], "Cannot write"),
        (["subtracts", "--known-failures", "none.txt"], "Cannot read the known failures"),
    ],
)
def test_bad_usage_exits_with_2_and_a_message(arguments, message, capsys):
    assert main(["run", *arguments]) == 2
    errors = capsys.readouterr().err
    assert message in errors
    assert "Traceback" not in errors


def test_cases_prints_the_folder_of_the_frozen_cases(capsys):
    assert main(["cases"]) == 0
    assert (Path(capsys.readouterr().out.strip()) / "matmul.jsonl").is_file()


def test_the_files_are_written_even_if_nobody_reads_the_output(monkeypatch):
    def write(text):
        raise BrokenPipeError

    monkeypatch.setattr(sys, "stdout", SimpleNamespace(write=write))
    main(["run", "subtracts", "--id", "2.1/add/integer/001", "--junit", "out.xml"])
    assert "<failure" in Path("out.xml").read_text(encoding="utf-8")


ONE_CASE = ["run", "subtracts", "--id", "2.1/add/integer/001"]
OUTPUT_FLAGS = ["--report", "--junit", "--write-known-failures"]


@pytest.mark.parametrize("flag", OUTPUT_FLAGS)
def test_an_output_replaces_only_an_earlier_one_of_its_kind(flag, capsys):
    other = OUTPUT_FLAGS[OUTPUT_FLAGS.index(flag) - 1]
    assert main([*ONE_CASE, flag, "out", other, "other"]) == 1
    assert main([*ONE_CASE, flag, "out"]) == 1
    Path("link").symlink_to("subtracts.py")
    for name in ("subtracts.py", "link", "other"):
        before = Path(name).read_bytes()
        assert main([*ONE_CASE, flag, name]) == 2
        assert f"Cannot write {name}: it is not an earlier" in capsys.readouterr().err
        assert Path(name).read_bytes() == before


@pytest.mark.parametrize("flag", OUTPUT_FLAGS)
def test_a_full_disk_leaves_the_earlier_output_whole(flag, capsys, disk_full_after):
    Path("link").symlink_to("out")
    assert main([*ONE_CASE, flag, "link"]) == 1
    before, files = Path("out").read_bytes(), set(Path().iterdir())
    with disk_full_after(64):
        assert main([*ONE_CASE, flag, "link"]) == 2
    assert "Cannot write link: File too large." in capsys.readouterr().err
    assert (Path("out").read_bytes(), set(Path().iterdir())) == (before, files)


def test_output_that_fills_the_disk_is_a_plain_error(capsys, monkeypatch, disk_full_after):
    with open("out.json", "wb", buffering=0) as file:
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file, write_through=True))
        with disk_full_after(0):
            assert main([*ONE_CASE, "--json"]) == 2
        monkeypatch.undo()
    assert "Cannot write to standard output: File too large." in capsys.readouterr().err


def test_two_outputs_cannot_share_a_file():
    assert main([*ONE_CASE, "--report", "out", "--junit", "./out"]) == 2
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("is_windows", "command", "expected"),
    [
        (True, r"C:\tools\node.exe .\mine.mjs", [r"C:\tools\node.exe", r".\mine.mjs"]),
        (True, r'"C:\My Tools\a.exe" \\host\#1', [r"C:\My Tools\a.exe", r"\\host\#1"]),
        (False, r"my\ tool 'a b' #1", ["my tool", "a b", "#1"]),
    ],
)
def test_a_command_is_split_by_the_rules_of_its_system(is_windows, command, expected, monkeypatch):
    monkeypatch.setattr(words, "IS_WINDOWS", is_windows)
    assert words.split_command(command) == expected
    assert words.split_command(shlex.join(expected)) == expected
