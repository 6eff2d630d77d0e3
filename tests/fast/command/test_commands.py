import csv
import gzip
import hashlib
import json
import shlex
import subprocess
import sys
import time
from pathlib import Path

import polars as pl
import pytest

import taa
from taa._base.progress import announce
from taa._command import terminal
from taa._command.main import main
from taa._command.repeating import command_line
from taa._kernels import compile_listeners

SOTU = Path(taa.__file__).parent / "data" / "sotu"
EXPECTED = json.loads((Path(__file__).parents[2] / "data" / "sotu_expected.json").read_bytes())
NEWS = """id,date,text
1,01/03/2020,The WHO sends doctors
2,02/03/2020,Those who trade oil
3,03/04/2020,
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the command in a folder with news.csv and who.txt: (status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    Path("news.csv").write_text(NEWS)
    Path("who.txt").write_text("WHO\n")

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def fields(run):
    def fields(*arguments):
        status, output, errors = run(*arguments, "--json")
        assert status == 0, errors
        return json.loads(output)

    return fields


def test_the_demo_corpus_has_the_independently_computed_counts(fields):
    words = fields("matrix", SOTU / "passages.csv.gz", "--id", "id", "--text", "content")
    assert words == {
        "documents": EXPECTED["documents"],
        "empty_documents": EXPECTED["empty_documents"],
        "terms": EXPECTED["unigram_vocabulary"],
        "nonzeros": EXPECTED["unigram_nnz"],
        "total": EXPECTED["tokens"],
        "top_terms": EXPECTED["top_terms"],
        "notes": [],
    }
    both = fields("matrix", SOTU / "passages.csv.gz", "--ngrams", "1-2")
    assert both["terms"] == EXPECTED["unigram_bigram_vocabulary"]
    assert both["nonzeros"] == EXPECTED["unigram_bigram_nnz"]


@pytest.mark.parametrize("expected", EXPECTED["funnels"])
def test_the_demo_corpus_has_the_independently_computed_funnels(fields, expected):
    given = expected["parameters"]
    found = fields(
        *("topics", SOTU / "passages.csv.gz", "--from", given["start"], "--to", given["end"]),
        *("--require", SOTU / "organizations.csv", given["c1"]),
        *("--require", SOTU / "persons.csv", given["c2"]),
        *("--min-document-sum", given["theta1"], "--min-term-sum", given["theta2"]),
        *("--stop-words", "none", "--topics", 4),
    )
    assert found["funnel"] == {
        "read": expected["documents_read"],
        "in_range": expected["in_date_range"],
        "selected": expected["with_both"],
        "shape": expected["shape_before_pruning"],
        "pruned_shape": expected["shape_after_pruning"],
        "pruned_total": expected["total_count_after_pruning"],
    }
    absent = expected["organizations_never_matched"] + expected["persons_never_matched"]
    assert found["never_matched"] == sorted(absent)
    enough = [expected["with_enough_organizations"], expected["with_enough_persons"]]
    assert found["with_enough"] == enough
    assert [len(words) for words in found["topics"]] == [10] * 4


def test_the_demo_prints_its_funnel_and_topics_and_writes_its_report(run):
    status, output, _ = run("demo")
    assert status == 0
    assert "1,544  Dated from 1947-01-06 to 2024-03-07" in output
    assert any("iraq" in line and "saddam" in line for line in output.splitlines())
    assert "American Presidency Project" in Path("taa-demo/report.html").read_text("utf-8")
    settings, variables = settings_in("taa-demo"), {}
    assert settings["SHA-256 of passages.csv.gz"] == checksum(SOTU / "passages.csv.gz")
    exec(settings["Python"], variables)
    assert f"with {variables['result'].funnel.pruned_total:,} occurrences" in output


def settings_in(folder):
    with Path(folder, "settings.csv").open(encoding="utf-8-sig", newline="") as file:
        return dict(csv.reader(file))


def checksum(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


@pytest.mark.parametrize("stop_words", ["the\nthose\nwon't", "de"])
def test_the_reports_command_and_stop_words_repeat_the_run(fields, stop_words):
    Path("my stops.txt").write_text(stop_words)
    given = ["topics", "news.csv", "--topics", 2, "--where", "text <> 'it''s $HOME'"]
    first = fields(*given, "--stop-words", "my stops.txt", "--out", "first")
    settings = settings_in("first")
    assert settings["SHA-256 of my stops.txt"] == checksum("my stops.txt")
    program, *arguments = shlex.split(settings["Command"])
    assert program == "taa"
    for again in (fields(*arguments), fields(*given, "--stop-words", settings["Stop words"])):
        assert (again["funnel"], again["topics"]) == (first["funnel"], first["topics"])
    assert settings_in("repeated") == settings


def test_the_reports_command_has_no_password_and_writes_no_table():
    url = "postgresql://me:secret@host/news?password=secret"
    given = ["topics", "--json", "--out=x", "--out-table", "t", "--replace", "--", url]
    assert command_line(given) == "taa topics --out repeated -- postgresql://me@host/news"


@pytest.mark.parametrize("condition", ["a = 'b c'", "a = '$HOME `x` \\'", "\"a\" = 'b'"])
def test_the_reports_command_keeps_a_condition_whole_in_a_shell(condition):
    line = command_line(["topics", "--where", condition]).replace("taa", "printf '%s\\n'", 1)
    printed = subprocess.run(line, shell=True, capture_output=True, text=True, check=True).stdout
    assert printed.splitlines()[2] == condition


@pytest.mark.parametrize("lines", ["phrase,count\ntrade oil,2\n", "trade oil; sends doctors\n"])
def test_compounds_are_one_to_a_line(run, lines):
    Path("phrases.txt").write_text(lines)
    status, _, errors = run("matrix", "news.csv", "--compounds", "phrases.txt")
    assert (status, "as in a table" in errors) == (2, True)
    Path("phrases.txt").write_text("trade oil\nsends, doctors\n")
    assert "sends_doctors" in run("matrix", "news.csv", "--compounds", "phrases.txt")[1]


def test_flags_that_are_easily_misread_are_pointed_out(run):
    errors = run("topics", "news.csv", "--topics", 1, "--wildcards", "--max-df", 1)[2]
    assert "--wildcards has no effect" in errors
    assert "--max-df 1 keeps only" in errors


def test_topics_takes_stems_ngrams_wildcards_and_limits_on_documents(run):
    Path("oil.csv").write_text("text\nOil prices up\noil priced up\noily oil fish\nno match\n")
    Path("names.txt").write_text("pric*\nfi?h\n")
    status, output, _ = run(
        *("topics", "oil.csv", "--require", "names.txt", 1, "--wildcards", "--stem", "english"),
        *("--ngrams", "1-2", "--min-df", 2, "--max-df", 0.9, "--topics", 1),
    )
    assert status == 0
    assert "3  With at least 1 name" in output
    assert "1  price, oil price\n" in output or "1  oil price, price\n" in output


def test_guesses_and_defaults_are_said_on_standard_error_and_in_the_report(run):
    status, output, errors = run("topics", "news.csv", "--day-first", "--out", "result")
    page = Path("result/report.html").read_text("utf-8")
    assert status == 0
    assert "note:" not in output
    for remark in ("Guessed that the id", "English stop words", "Empty text in 1", "the date is"):
        assert errors.count(remark) == page.count(remark) == 1
    assert "SHA-256 of news.csv" in page


def test_missing_text_is_a_row_of_zeros(fields):
    found = fields("matrix", "news.csv")
    assert (found["documents"], found["empty_documents"], found["total"]) == (3, 1, 8)
    assert found["top_terms"][:3] == [["who", 2], ["doctors", 1], ["oil", 1]]


@pytest.mark.parametrize(
    ("flags", "first"),
    [
        (["--ngrams", "2"], ["sends", "doctors"]),
        (["--stop-words", "english"], "doctors"),
        (["--stop-words", "who.txt"], "doctors"),
        (["--keep-case"], "The"),
        (["--token-pattern", r"\w+ \w+"], "sends doctors"),
        (["--where", "id = 2"], "oil"),
    ],
)
def test_flags_change_the_terms(fields, flags, first):
    assert fields("matrix", "news.csv", *flags)["top_terms"][0][0] == first


@pytest.mark.parametrize(
    ("flags", "selected"),
    [
        (["--require", "who.txt", 1], 2),
        (["--require", "who.txt", 1, "--match-case", "WHO"], 1),
        (["--require", "who.txt", 1, "--match-case", "all"], 1),
        (["--to", "2020-01-31", "--month-first"], 1),
        (["--to", "2020-03-02", "--day-first"], 2),
        (["--where", "text LIKE '%oil'", "--method", "lda"], 1),
    ],
)
def test_flags_change_the_selection(fields, flags, selected):
    assert fields("topics", "news.csv", *flags)["funnel"]["selected"] == selected


def test_the_matrix_is_saved_in_the_format_of_its_extension(fields):
    Path("odd.csv").write_text("id,text\n=1,é é\nb,\n", "utf-8")
    for name in ("m.taa", "m.mtx", "m.parquet", "m.csv"):
        fields("matrix", "odd.csv", "--ngrams", "1-2", "--out", name)
    m = taa.array({("=1", "é"): 2, ("=1", ("é", "é")): 1}, rows=["=1", "b"])
    assert taa.load("m.taa") == taa.read_matrix_market("m.mtx") == m
    assert pl.read_parquet("m.parquet").rows() == [("=1", ["é"], 2), ("=1", ["é", "é"], 1)]
    assert Path("m.csv").read_text("utf-8") == "\ufeffdocument,term,count\n'=1,é,2\n'=1,é é,1\n"


def test_the_hint_about_case_names_the_flag(run):
    assert "pass --match-case" in run("topics", "news.csv", "--require", "who.txt", 1)[2]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "COMMAND"),
        (["matrix", "absent.csv"], "Cannot read absent.csv"),
        (["matrix", "news.csv", "--text", "body"], "no column 'body'. It has 'id', 'date', 'text'"),
        (["matrix", "news.csv", "--ngrams", "two"], "a range like 1-2"),
        (["matrix", "news.csv", "--stop-words", "absent.txt"], "no file 'absent.txt'"),
        (["matrix", "news.csv", "--where", "id > 9"], "kept 0 of 3"),
        (["matrix", "news.csv", "--out", "m.doc"], "End it in .taa, .mtx"),
        (["matrix", "news.csv", "--out", "./news.csv"], "would replace the corpus"),
        (["topics", "news.csv", "--from", "2020-01-01"], "--day-first"),
        (["topics", "news.csv", "--require", "who.txt", "x"], "expected a whole number"),
        (["topics", "news.csv", "--require", "who.txt", 2], "kept 0 of 3"),
        (["topics", "news.csv", "--topics", 0], "topics must be an integer, 1 or more"),
        (["topics", "news.csv", "--out", "who.txt"], "a report needs a folder"),
        (["topics", "news.csv", "--out", "who.txt/inside"], "Cannot write a report in"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, arguments, cause):
    status, output, errors = run(*arguments)
    assert (status, output) == (2, "")
    assert cause in errors


def test_text_cannot_drive_the_terminal(run):
    Path("odd.csv").write_text("text\n\x1b[2J[bold]x\n")
    assert r"\x1b[2j[bold]x" in run("matrix", "odd.csv", "--token-pattern", r"\S+")[1]


def test_compiling_and_long_work_are_announced(capsys, monkeypatch):
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 0.001)
    errors = ""
    with terminal.Terminal(json=False).listening():
        for listener in compile_listeners * 2:
            listener()
        announce("Fitting")
        for _ in range(5000):
            if "Fitting" in (errors := errors + capsys.readouterr().err):
                break
            time.sleep(0.002)
    assert errors.count("Compiling kernels") == 1
    assert "Fitting (" in errors


def test_the_installed_command_fails_without_a_traceback(tmp_path):
    command = [Path(sys.executable).with_name("taa"), "matrix", tmp_path / "absent.csv"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.splitlines()[-1].startswith("error: Cannot read")
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("start", "end", "kept"),
    [("2020", "2020", 3), ("2020-02", "2020-02", 1), ("2019", "2020-01", 2)],
)
def test_a_year_or_a_month_in_a_range_is_included_whole(fields, start, end, kept):
    days = ["2019-12-31", "2020-01-01", "2020-02-29 23:00", "2020-12-31 23:00", "2021-01-01"]
    Path("days.csv").write_text("date,text\n" + "".join(f"{day},oil {day}\n" for day in days))
    found = fields("topics", "days.csv", "--from", start, "--to", end, "--topics", 1)
    assert found["funnel"]["in_range"] == kept


def test_a_folder_that_cannot_be_written_is_refused_before_the_work(run, monkeypatch):
    assert "Cannot write a report in" in run("demo", "--out", "news.csv/report")[2]
    monkeypatch.setattr("os.access", lambda path, mode: False)  # the superuser may write anywhere
    status, _, errors = run("demo")
    assert status == 2
    assert "Choose another folder (--out)" in errors


@pytest.mark.parametrize(
    ("content", "doubted"),
    [
        ("good,Great product\nbad,Broke after two days of use\nfine,It does what I need\n", True),
        ("Excellent\nBroke after two days of use\n", True),
        ("stars,opinion\n1,Broke after two days of use\n", False),
        ("label,text\nbad,Broke after two days of use\n", False),
    ],
)
def test_a_header_that_could_be_a_document_is_pointed_out(fields, content, doubted):
    Path("reviews.csv").write_text(content)
    assert any("took row 1" in note for note in fields("matrix", "reviews.csv")["notes"]) == doubted


def test_a_file_read_in_batches_meets_the_limit_only_if_it_expands_unlike_text(run, monkeypatch):
    monkeypatch.setattr("taa._files.source.BATCH_BYTES", 10_000)
    Path("bomb.csv.gz").write_bytes(gzip.compress(b"text\n" + b"a\n" * 500_000))
    status, _, errors = run("matrix", "bomb.csv.gz", "--max-decompressed-bytes", 1000)
    assert status == 2
    assert "expands to more than the limit of 1,000 bytes" in errors
    numbers = "".join(f"oil {number}\n" for number in range(20_000))
    Path("large.csv.gz").write_bytes(gzip.compress(f"text\n{numbers}".encode()))
    assert run("matrix", "large.csv.gz", "--max-decompressed-bytes", 1000)[0] == 0


@pytest.mark.parametrize(
    "content", ["the;who\n", "the\twho", "# not oil, trade\nthe  | oil\n | trade\nwho # oil\n"]
)
def test_a_file_of_stop_words_may_have_other_separators_and_comments(fields, content):
    Path("stop.txt").write_text(content)
    found = fields("matrix", "news.csv", "--stop-words", "stop.txt")
    assert [term for term, _ in found["top_terms"]] == ["doctors", "oil", "sends", "those", "trade"]
    assert "Read 2 stop words from stop.txt: 'the', 'who'." in found["notes"]
