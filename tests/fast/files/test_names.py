import polars as pl
import pytest

import taa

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
