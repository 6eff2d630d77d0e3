import json

import polars as pl
import pytest

import taa
from taa._command.main import main

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

ROWS = 'NATO,NATO\nNATO,Atlantic Alliance\n"Müller, Inc.","Müller, Inc."\n'
ENTITIES = {"NATO": ["NATO", "Atlantic Alliance"], "Müller, Inc.": ["Müller, Inc."]}


@pytest.mark.parametrize(
    "content",
    [
        ROWS,
        "entity,alias\n" + ROWS,
        "```csv\nentity,alias\n" + ROWS + "```\n",
        "```\r\n" + ROWS + "```",
        "Organisations of note\n\nEntity, Alias\n" + ROWS.replace("\n", "\r\n\r\n"),
        ("entity,alias\n" + ROWS + ROWS).encode("cp1252"),
        "NATO\tNATO\tAtlantic Alliance\nMüller, Inc.\n".encode("utf-16"),
        "alias;kind;entity\nNATO;a;NATO\nAtlantic Alliance;a;NATO\n;b;Müller, Inc.\n",
        'name,aliases\nNATO,NATO; Atlantic Alliance\n"Müller, Inc."\n',
    ],
)
def test_rows_of_entities_and_aliases(write, content):
    assert taa.read_names(write(content)) == ENTITIES


@pytest.mark.parametrize(
    "content",
    [
        "NATO\nHealth, Education, and Welfare\n",
        '\ufeffName\r\n NATO \r\n\r\n"Health, Education, and Welfare"\r\nNATO',
    ],
)
def test_one_name_to_a_line_keeps_its_commas(write, content):
    names = ["NATO", "Health, Education, and Welfare"]
    assert taa.read_names(write(content, "names.txt")) == {name: [name] for name in names}


@pytest.mark.parametrize("kind", ["excel", "parquet", "ndjson"])
def test_a_list_may_be_any_table(tmp_path, kind):
    rows = [(entity, alias) for entity, aliases in ENTITIES.items() for alias in aliases]
    path = tmp_path / f"names.{kind.replace('excel', 'xlsx')}"
    getattr(pl.DataFrame(rows, ["entity", "alias"], orient="row"), f"write_{kind}")(path)
    assert taa.read_names(path) == ENTITIES


def test_a_list_may_be_json(write):
    content = '{"NATO": ["NATO", "Atlantic Alliance"], "Müller, Inc.": []}'
    assert taa.read_names(write(content, "names.json")) == ENTITIES


def test_an_entity_that_is_not_its_own_alias_is_pointed_out(write):
    with pytest.warns(taa.AlgebraWarning, match="not among their own: 'NATO'"):
        assert taa.read_names(write("NATO,OTAN\n")) == {"NATO": ["OTAN"]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("entity,alias\nNATO,NATO\nApple,Apple, Inc.\n", "row 3 has more cells than the header"),
        ("NATO,OTAN\nSmith, John\n", "row 2: is the comma in 'Smith, John' part of a name"),
        ("entity,alias\n,NATO\n", "row 2 has no entity"),
        ('entity,alias\nNATO,"open\n', "row 2: a quote opens"),
        ("entity,alias\n\n", "holds no names"),
    ],
)
def test_a_bad_list_gives_its_row_and_cause(write, content, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        taa.read_names(write(content))


def test_spellings_of_one_entity_do_not_count_as_different_entities(write):
    content = "NATO\nNato.\nJose\u0301\xa0Silva\nJosé Silva\n"
    with pytest.warns(taa.AlgebraWarning, match="spelled almost alike: 'Nato"):
        names = taa.read_names(write(content))
    assert names == {"NATO": ["NATO", "Nato."], "José Silva": ["José Silva"]}


def test_the_heading_of_a_plain_list_is_no_name(write):
    with pytest.warns(taa.AlgebraWarning, match="took 'Country' in row 1 as a heading"):
        assert list(taa.read_names(write("Country\nPeru\nChad\n"))) == ["Peru", "Chad"]
    assert taa.read_names(write("name,country\nLima,Peru\n")) == {"Lima": ["Lima"]}


@pytest.mark.parametrize("word", ["People", "Person", "Name", "Entity", "Organization", "Country"])
def test_a_first_entry_that_could_be_a_heading_is_named_and_can_be_kept(write, word):
    for content in f"{word}\nTime\n", f"\n{word}\r\nTime":
        with pytest.warns(taa.AlgebraWarning, match=f"took '{word}' in row.*header=False"):
            assert list(taa.read_names(write(content))) == ["Time"]
        assert list(taa.read_names(write(content), header=False)) == [word, "Time"]


def test_a_first_row_of_aliases_that_could_be_a_header_is_named_and_can_be_kept(write):
    path = write("People,People Weekly\nTime,Time Magazine\n")
    with pytest.warns(taa.AlgebraWarning, match="took 'People,People Weekly'"):
        taa.read_names(path)
    assert taa.read_names(path, header=False) == {
        "People": ["People Weekly"],
        "Time": ["Time Magazine"],
    }


def test_an_everyday_word_after_a_blank_line_is_an_entry(write):
    assert list(taa.read_names(write("Time\n\nPeople\nVogue\n"))) == ["Time", "People", "Vogue"]


def test_any_first_row_can_be_the_header(write):
    path = write("Firma;Kürzel\nAcme;ACM\n")
    assert taa.read_names(path, header=True, aliases=[1, "kürzel"]) == {"Acme": ["Acme", "ACM"]}
    with pytest.raises(taa.InvalidArgument, match="no column 'ticker'"):
        taa.read_names(path, header=True, aliases="ticker")


@pytest.mark.parametrize(
    ("content", "name", "flags"),
    [
        ("People\nTime\n", "a.csv", "--no-list-header"),
        ("name,ticker\nTime,TME\nGlobex,people\n", "a.csv", "--aliases name --aliases ticker"),
        ("Time, TME\nGlobex, people\n", "a.csv", "--aliases 1 --aliases 2"),
        ("many 3\ntime -0.5\n", "a.txt", "--aliases 1"),
        ('{"paper": "People"}\n{"paper": "Time"}', "a.jsonl", "--list-header"),
    ],
)
def test_the_command_takes_the_flags_that_a_message_names(write, capsys, content, name, flags):
    corpus = write("text\nmany people read\ntime flies fast\nnothing here\n")
    command = ["topics", str(corpus), "--topics", "1", "--require", str(write(content, name)), "1"]
    main(command)
    assert f"pass {flags} (" in " ".join(capsys.readouterr().err.split())
    assert main([*command, *flags.split(), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["with_enough"] == [2]


def test_abbreviations_are_aliases_beside_the_name(write):
    names = taa.read_names(write("name,abbreviation\nAcme,ACM\nGlobex,\n"))
    assert names == {"Acme": ["Acme", "ACM"], "Globex": ["Globex"]}


@pytest.mark.parametrize(
    ("content", "advice", "aliases"),
    [
        ("name,ticker\nAcme,ACM\n", ["name", "ticker"], ["Acme", "ACM"]),
        ("entity,alias,ticker\nAcme,Acme Inc,ACM\n", ["alias", "ticker"], ["Acme Inc", "ACM"]),
        ("name,,alias\nAcme,ACM,Acme Inc\n", ["alias", 2], ["ACM", "Acme Inc"]),
        ("Acme\t747\n", [1, 2], ["Acme", "747"]),
    ],
)
def test_an_unused_column_is_named_and_the_advice_uses_it(write, content, advice, aliases):
    with pytest.warns(taa.AlgebraWarning, match=f"did not use 1 column: {advice[1]!r}") as caught:
        taa.read_names(write(content))
    assert any(f"aliases={advice!r}" in str(warning.message) for warning in caught)
    assert taa.read_names(write(content), aliases=advice) == {"Acme": aliases}


@pytest.mark.parametrize(
    "content",
    [
        "good\t3\nbad\t-2\n",
        "good,+0.5\nbad,-1e-2\n",
        "good;1,5\nbad;-2,5\n",
        "word,score\ngood,3\nbad,-2\n",
        "good\t1.9\t0.9\t[2, 1]\nbad\t-2.5\t0.6\t[-3, -2]\n",
        "good\tjoy\t1\ngood\tfear\t0\nbad\tfear\t1\n",
    ],
)
def test_in_a_list_of_scores_the_words_are_the_names(write, content):
    with pytest.warns(taa.AlgebraWarning, match="holds numbers"):
        assert taa.read_names(write(content)) == {"good": ["good"], "bad": ["bad"]}


def test_a_number_among_other_aliases_is_an_alias(write):
    assert taa.read_names(write("jumbo,747\nNATO,OTAN\n")) == {"jumbo": ["747"], "NATO": ["OTAN"]}


def test_json_loses_no_repeated_entity_and_no_level(write):
    assert taa.read_names(write('{"a": ["a"], "a": "b"}', "n.json")) == {"a": ["a", "b"]}
    with pytest.raises(taa.InvalidArgument, match="'tone' is nested"):
        taa.read_names(write('{"tone": {"positive": ["good"]}}', "n.json"))
