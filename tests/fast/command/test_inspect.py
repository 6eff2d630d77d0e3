import gzip
import json

import polars as pl
import pytest

from taa._command.main import main
from taa._files import inspection
from taa._files.content import streams

NEWS = "Cuttings\n\nID;Date;Words;Content\n007;31/03/2020;1200;Café \x1b[31m\n7;01/04/2020;35;Oil\n"


@pytest.fixture
def inspect(tmp_path, capsys):
    def inspect(content, *flags, name="a.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["inspect", str(tmp_path / name), "--json", *flags])
        found = json.loads(capsys.readouterr().out)
        assert status == (2 if found["error"] else 0)
        return found

    return inspect


def columns(found):
    return [(column["name"], column["type"], column["role"]) for column in found["columns"]]


def test_it_shows_each_decision_with_its_reason_and_flags(inspect):
    found = inspect(gzip.compress(NEWS.encode("cp1252")))
    decided = ["compression", "format", "encoding", "separator", "quoting", "header"]
    assert [found[name] for name in decided] == ["gzip", "csv", "cp1252", ";", "double", 3]
    assert list(found["reasons"]) == decided
    assert found["flags"]["header"] == ["--header", "--no-header"]
    assert columns(found) == [
        ("ID", "text", "id"),
        ("Date", "date", "date"),
        ("Words", "integer", "metadata"),
        ("Content", "text", "text"),
    ]
    assert found["first_rows"][1] == ["7", "2020-04-01", 35, "Oil"]
    assert (found["rows_examined"], found["is_whole"]) == (2, True)


def test_the_flags_change_what_it_shows(inspect):
    found = inspect("1,a,b\n2,c,d\n", "--no-header", "--text", "2", "--text", "3")
    assert found["header"] is False
    assert [role for _, _, role in columns(found)] == ["metadata", "text", "text"]
    assert found["columns"][1]["role_reason"] == "as given"


def test_it_shows_the_columns_when_the_text_cannot_be_told(inspect):
    found = inspect("n,question,answer\n1,why is it so,because it is\n")
    assert "--text" in found["error"]
    assert columns(found)[:2] == [("n", "integer", None), ("question", "text", None)]
    assert found["first_rows"] == [["1", "why is it so", "because it is"]]


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (b"ham\tWin a prize today\nham\tsee you at noon\n", "--no-header", "ham\tsee you at noon"),
        (b"id,text\n1,a,b\n", "row 2 has 3 cells", "1,a,b"),
        (b"id,text\n1,\xef\xf0\xe8\xe2\xe5\xf2\n", "--encoding", r"1,\xef\xf0\xe8\xe2\xe5\xf2"),
    ],
)
def test_it_shows_the_lines_of_a_file_that_cannot_be_read(inspect, content, cause, line):
    found = inspect(content)
    assert cause in found["error"]
    assert found["first_lines"][1] == line


def test_it_reads_only_the_start_of_a_large_file(inspect, monkeypatch):
    monkeypatch.setattr(streams, "BLOCK_BYTES", 2**12)
    monkeypatch.setattr(inspection, "EXAMINED_ROWS", 50)
    found = inspect("n,text\n" + "1,fine\n" * 100_000 + "not,fine,\0\n")
    assert (found["rows_examined"], found["is_whole"], found["error"]) == (50, False, None)


def test_it_shows_other_formats(inspect, tmp_path):
    found = inspect('{"data": [{"text": "a", "n": NaN}], "next": 1}', name="a.json")
    assert (found["format"], found["records"], found["separator"]) == ("json", "data", None)
    pl.DataFrame({"text": ["a"], "n": [float("inf")]}).write_parquet(tmp_path / "p")
    assert inspect((tmp_path / "p").read_bytes())["first_rows"] == [["a", "inf"]]


def test_people_get_tables_in_which_a_cell_cannot_drive_the_terminal(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(NEWS)
    assert main(["inspect", str(tmp_path / "a.csv")]) == 0
    shown = capsys.readouterr().out
    assert "\x1b" not in shown
    assert all(part in shown for part in ("row 3", "--separator", "Café", "Examined all 2 rows."))


def test_the_text_flag_may_be_repeated(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("title,body\ncrude oil,price rises\n")
    flags = ["--text", "title", "--text", "body", "--ngrams", "2", "--json"]
    assert main(["matrix", str(tmp_path / "a.csv"), *flags]) == 0
    found = json.loads(capsys.readouterr().out)["top_terms"]
    assert found == [[["crude", "oil"], 1], [["price", "rises"], 1]]
