import json
import random
import re
import shlex
import warnings
from datetime import date, datetime

import polars as pl
import pytest

import taa
from taa._command.main import main
from taa._files.scans import snapshots
from taa._files.values import numbers
from taa._files.values.column_types import ColumnProfile
from taa._files.values.dates import read_date, read_dates

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


@pytest.fixture
def column(write):
    """The corpus of a file whose column `c` has these cells, and the notes about that column."""

    def column(*cells, between=",", **options):
        rows = "".join(f'"{cell}"{between}some words\n' for cell in cells)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            corpus = taa.read_corpus(write(f"c{between}text\n{rows}"), text="text", **options)
        return corpus, " ".join(str(each.message) for each in caught if "'c'" in str(each.message))

    return column


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    ("cells", "options", "values", "said"),
    [
        (["1.1", "7", "1.10"], {}, ["1.1", "7", "1.10"], "stays text"),
        (["1000", "1e3"], {}, ["1000", "1e3"], "stays text"),
        (["1.1", "1.10"], {"types": {"C": "number"}}, [1.1, 1.1], ""),
        (["1.9", "1.10"], {}, [1.9, 1.1], "'1.10'"),
        (["12E3", "5"], {}, [12000.0, 5.0], "'12E3'"),
        (["4", "4.0"], {}, [4.0, 4.0], "same number"),
        (["1.50", "2.25", "NA"], {}, [1.5, 2.25, None], ""),
        (["01.5", "2"], {}, ["01.5", "2"], ""),
        (["+4915112345678"], {}, ["+4915112345678"], ""),
        (["9007199254740993", "0.5"], {}, ["9007199254740993", "0.5"], ""),
        (["3.125", "4.250"], {}, [3.125, 4.25], ""),
        (["3.125", "4.250"], {"between": ";"}, [3.125, 4.25], "--decimal ','"),
        (["1.200", "950"], {"between": ";"}, [1200, 950], "'1.200'"),
        (["1.200", "950"], {"between": "\t"}, [1.2, 950.0], "--decimal ','"),
        (["1.200", "950"], {"between": ";", "decimal": "."}, [1.2, 950.0], ""),
        (["1.234", "0,5"], {"decimal": ","}, [1234.0, 0.5], ""),
        (["1,200", "35"], {"decimal": "."}, [1200, 35], ""),
        (["10001", "9"], {"types": {"c": "text"}}, ["10001", "9"], ""),
        (["5", "-999", "?"], {"missing": ["?", -999]}, [5, None, None], "Counted 2 cells"),
        (["1032020"], {"types": {"c": "%d%m%Y"}}, [date(2020, 3, 10)], ""),
        (["-86400"], {"types": {"c": "unix-seconds"}}, [datetime(1969, 12, 31)], ""),
        (["3.13.12"], {}, [date(2012, 3, 13)], "c=text"),
        (
            ["2020-03-31T18:00Z", "2020-03-31T18:00+02"],
            {},
            [datetime(2020, 3, 31, 18)] * 2,
            "zones",
        ),
    ],
)
def test_a_column_keeps_its_cells_apart_or_says_so(column, cells, options, values, said):
    corpus, notes = column(*cells, **options)
    assert list(map(repr, corpus.metadata["c"])) == list(map(repr, values))
    assert said in notes if said else not notes


def test_versions_are_found_as_they_are_written(column):
    assert list(column("1.1", "1.10")[0].where("c = '1.10'").ids) == [1]
    assert list(column("1.2.10", "1.3.11")[0].where("c = '1.3.11'").ids) == [1]
    assert list(column("9", "10", types={"c": "text"})[0].where("c > '2'").ids) == [0]
    with pytest.warns(taa.AlgebraWarning, match="'09' and '9' are read as the same number"):
        assert len(column("09", "9")[0].where("c = 9")) == 2


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    "pair",
    [("2.3", "2.30"), ("7", "007"), ("4", "4.0"), ("+5", "5"), (".5", "0.5"), ("3e+05", "300000")],
)
def test_among_too_many_cells_to_compare_equal_numbers_are_reported(column, monkeypatch, pair):
    monkeypatch.setattr(numbers, "MOST_SPELLINGS", 2)
    corpus, notes = column(pair[0], "81", "92", pair[1])
    said = "may be read as the same number.*--type c=text"
    if corpus.metadata["c"].dtype == pl.String:
        with pytest.warns(taa.AlgebraWarning, match=said):
            corpus.where("c > 1")
    else:
        assert re.search(said, notes)


@pytest.mark.parametrize("form", ["{!r}", "{:.2f}", "{:09.0f}", "{:.3e}"])
def test_many_numbers_that_one_program_wrote_need_no_warning(column, form):
    dice = random.Random(0)
    values = [4.0, *(dice.random() * 10 ** dice.randrange(-7, 8) for _ in range(3000))]
    corpus, notes = column(*map(form.format, values))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*same number")
        corpus.where("c > 1")
    assert not notes


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.jsonl", '{"id":"a","pages":"1,3","score":3.125,"text":"x"}'),
        ("a.csv", 'id,pages,score,text\na,"1,3",3.125,x\n'),
        ("a.csv", "id;pages;score;text\na;1,3;3.125;x\n"),
    ],
)
def test_one_column_never_changes_another(write, name, content):
    assert len(taa.read_corpus(write(content, name)).where("score = 3.125")) == 1


def test_what_json_has_typed_is_not_guessed_again(write):
    row = {"zip": "10001", "v": "1.2.10", "x": 1.234, "day": "2020-03-31", "text": "x"}
    corpus = taa.read_corpus(write(json.dumps(row), "a.jsonl"), decimal=",", day_first=True)
    assert corpus.metadata.row(0) == ("10001", "1.2.10", 1.234, date(2020, 3, 31))
    assert len(corpus.where("zip > 9999 AND zip + 1 = 10002")) == 1


@pytest.mark.parametrize(
    "condition",
    [
        *("zip > 10000", "zip + zip = 20002", "COALESCE(zip, 0) > 10000", "LEAST(zip, n) = 1"),
        *("CASE WHEN ok THEN zip ELSE 0 END > 1", "CAST(n AS INT) = 1", "ok = 1", "ok IN (true)"),
        *("CAST(day AS DATE) > '2020-01-01'", "day + INTERVAL '1 day' = '2020-04-14'"),
        *("COALESCE(n, 'none') = '1.0'", "CAST(n AS TEXT) = '1.0'"),
    ],
)
def test_a_condition_takes_the_strings_of_json_for_what_they_spell(write, condition):
    names = "zip", "n", "ok", "day", "text"
    rows = ("10001", "1.0", "true", "13/04/20", "x"), ("9000", "2", "false", "30/03/19", "y")
    lines = "\n".join(json.dumps(dict(zip(names, row, strict=True))) for row in rows)
    corpus = taa.read_corpus(write(lines, "a.jsonl"), id=False)
    assert list(corpus.where(condition).ids) == [0]


def test_the_same_number_in_another_spelling_is_pointed_out(column):
    with pytest.warns(taa.AlgebraWarning, match="also has '01.5'"):
        assert not len(column("01.5", "2")[0].where("c = '1.5'"))


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    ("cells", "second"),
    [
        (["201903311800", "202003311800"], "2020-03-31 18:00"),
        (["2019033118", "2020033118"], "2020-03-31 18:00"),
        (["20190331", "20200331180005"], "2020-03-31 18:00:05"),
        (["43921.75", "43923.395833"], "2020-04-02 09:30"),
        (["2020.03", "2020.10"], "2020-10-01 00:00"),
        (["1585677600000", "191203200000"], "1976-01-23 00:00"),
    ],
)
def test_numbers_are_dates_in_the_one_way_that_fits_them_all(column, cells, second):
    assert list(column(*cells)[0].where(f"c = '{second}'").ids) == [1]


@pytest.mark.parametrize(
    "cells", [["202003311800", "202013311800"], ["2020.03", "2020.5"], ["20200331", "20200331.5"]]
)
def test_numbers_that_fit_no_way_of_writing_dates_are_refused(column, cells):
    with pytest.raises(taa.InvalidArgument, match=r"(?s)holds '20.*row .*--type"):
        column(*cells)[0].where("c > '2000-01-01'")


def test_among_dates_a_bare_year_is_the_cell_that_is_blamed(column):
    with pytest.raises(taa.InvalidArgument, match="holds '2020' "):
        column("2020", "2020-10-01")[0].where("c > '2000-01-01'")


def test_the_numbers_of_a_frame_are_dates_in_the_same_ways():
    corpus = taa.Corpus(pl.DataFrame({"c": [202003311800, None], "text": ["a", "b"]}))
    with pytest.warns(taa.AlgebraWarning, match="202003311800 is 2020-03-31 18:00"):
        assert list(corpus.where("c >= '2020-01-01'").ids) == [0]


@pytest.mark.parametrize(
    "spelling",
    [
        *("Wed Oct 10 20:19:00 +0000 2018", "Wed Oct 10 20:19:00 PDT 2018", "Oct 10 20:19:00 2018"),
        *("Wed Oct 10 2018 20:19:00 GMT+0200 (Central European Summer Time)", "20181010T201900Z"),
        *(
            "Wed, 10 Oct 2018 20:19:00 -0700 (PDT)",
            "10/Oct/2018:20:19:00 +0000",
            "2018 Oct 10 20:19",
        ),
        *("2018-10-10 20:19:00 +0000 UTC", "8:19 PM · Oct 10, 2018", "10OCT2018:20:19:00"),
        *("2018-10-10T20:19:00+02:00[Europe/Paris]", "10.10.2018 20.19", "20:19 10 October 2018"),
    ],
)
def test_dates_as_programs_write_them(column, spelling):
    assert column(spelling)[0].metadata["c"].to_list() == [datetime(2018, 10, 10, 20, 19)]


def test_the_option_that_an_error_names_sets_a_bad_date_aside(write, capsys):
    path = write("date,text\n2020-03-31,oil\nunknown,gas\n2020-04-01,tin\n")
    with pytest.raises(taa.InvalidArgument, match=r"--missing=unknown \(missing=\['unknown'\]\)"):
        taa.read_corpus(path).where("date >= '2020-04-01'")
    with pytest.warns(taa.AlgebraWarning, match="Counted 1 cell as missing in the column 'date'"):
        corpus = taa.read_corpus(path, missing="unknown")
    assert list(corpus.where("date >= '2020-04-01'").ids) == [2]
    flags = ["--missing=unknown", "--type", "date=date", "--decimal", ".", "--json"]
    assert main(["matrix", str(path), "--where", "date >= '2020-04-01'", *flags]) == 0
    assert json.loads(capsys.readouterr().out)["documents"] == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"types": {"d": "text"}}, "has no column 'd'"),
        ({"types": {"c": "float"}}, "cannot have the type 'float'"),
        ({"types": {"c": "%d%d"}}, "cannot have the type"),
        ({"types": {"c": "number"}}, r"'x' \(.*row 3\), which is not a number"),
        ({"types": {"text": "number"}}, "holds texts"),
        ({"types": ["c"]}, "takes a dict"),
        ({"decimal": ";"}, "The decimal mark is"),
        ({"missing": [None]}, "takes cells"),
    ],
)
def test_a_faulty_option_gets_its_cause(column, options, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        column("1", "x", **options)


def test_a_scan_of_several_files_decides_as_a_whole_read_does(write, monkeypatch):
    monkeypatch.setattr(snapshots, "WHOLE_UP_TO_BATCHES", 0)
    rows = ["1.1,202003311800", "7,?", "1.10,202004011800"]
    paths = [write(f"v,day,text\n{row},x\n", f"{at}.csv") for at, row in enumerate(rows)]
    scan = taa.scan_corpus(paths, missing="?")
    assert list(scan.where("v = '1.10' OR day < '2020-04-01'").ids.collect()) == [0, 2]
    assert list(scan.where("v = '1.10'").ids.collect()) == [2]


def test_a_cell_in_advice_is_safe_to_paste_into_a_shell(column):
    with pytest.raises(taa.InvalidArgument) as caught:
        column("1", "it's $(x)", types={"c": "number"})
    assert shlex.split(str(caught.value).partition(", pass ")[2])[0] == "--missing=it's $(x)"
    assert """'it'"'"'s $(x)'""" in str(caught.value)


KINDS = [
    ["1", "1.0", "1.10", "1.1", "1.200", "950", "1,5", "1,200", "007", "1e3", "-0", "１２"],
    ["9" * 19, "9" * 40, "1 200", "2020", "2020.10", "202003311800", "1585677600", "43921.5"],
    ["2020-03-31", "01/02/2020", "13/02/20", "02/13/2020", "2020-03", "Oct 10 20:19:24 PDT 2018"],
    ["true", "FALSE", "x"],
]


def outcome(profile, cells):
    found = [profile.decide(), profile.remarks()]
    for read in (profile.typed, profile.as_numbers, profile.as_dates):
        try:
            found.append(read(cells).to_list())
        except taa.InvalidArgument as error:
            found.append(str(error))
    return found


@pytest.mark.parametrize("most_spellings", [1, 1000])
def test_profiles_of_parts_add_up_to_that_of_the_whole(monkeypatch, most_spellings):
    monkeypatch.setattr(numbers, "MOST_SPELLINGS", most_spellings)
    dice = random.Random(0)
    for _ in range(60):
        cells = pl.Series(
            "c", dice.choices([*dice.choice(KINDS), *dice.choice(KINDS)[:1], "NA"], k=3)
        )
        whole, added = ColumnProfile("c", untyped=True), ColumnProfile("c", untyped=True)
        whole.observe(cells, str)
        for at in range(len(cells)):
            part = ColumnProfile("c")
            part.observe(cells[at : at + 1], lambda _, at=at: str(at))
            added.absorb(part)
        assert outcome(added, cells) == outcome(whole, cells), cells.to_list()


def test_a_column_of_dates_is_read_as_each_of_them_is():
    dice = random.Random(0)
    scraps = [*"0123456789-/.:, TZ+", "pm", "Oct", "31", "2020", "0000", "٣", "(x)", "60"]
    texts = []
    for text in dice.choices([*KINDS[2], "2020-03-31T18:00:00.5+02:00", "6 PM 3/31/2020"], k=3000):
        at = dice.randrange(len(text) + 1)
        texts.append((text[:at] + dice.choice(scraps) + text[at + dice.randrange(2) :]).strip())
    found = read_dates(pl.Series(texts)).select("day_first", "month_first").rows()
    assert dict(zip(texts, found, strict=True)) == {text: read_date(text)[:2] for text in texts}
    assert sum(first is not None for first, _ in found) > 200
