import json
from fractions import Fraction

import polars as pl
import pytest

import taa
from taa._command.main import main

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

NEWS = pl.DataFrame({"id": [1, 2], "body": ["oil oil rises", "gas falls"]})


def test_an_array_can_be_joined_with_its_corpus_and_is_replaced_only_on_request(database):
    url, name = database.load(NEWS).url, 'odd "name"; --'
    m = taa.document_term_matrix(taa.read_corpus(url), ngram_range=(1, 2))
    assert taa.write_tables(m, url, table=name) == [name]
    joined = 'SELECT column_key, value FROM articles JOIN "odd ""name""; --" ON row_key = id'
    counts = {"oil": 2, "rises": 1, "oil oil": 1, "oil rises": 1}
    assert dict(database.run(f"{joined} WHERE id = 1")) == counts
    halves = taa.array({(1, "it's"): 0.5}, semiring=taa.REAL)
    with pytest.raises(taa.InvalidArgument, match="already"):
        taa.write_tables(halves, url, table=name)
    taa.write_tables(halves, url, table=name, replace=True)
    assert database.run(joined) == [("it's", 0.5)]


def test_the_tables_of_an_analysis_are_written_all_or_none(database, tmp_path, capsys):
    url = database.load(NEWS).url
    command = ["topics", url, "--table", "articles", "--topics", "2", "--out-table", "t", "--json"]
    assert main(command) == 0
    assert len(json.loads(capsys.readouterr().out)["tables"]) == 4
    best = """SELECT id, term FROM t_top_topics JOIN t_topic_terms USING (topic)
        WHERE rank = 1 AND weight > 0.4 ORDER BY id, term"""
    assert database.run(best) == [(1, "oil"), (2, "falls"), (2, "gas")]
    assert database.run("SELECT step, documents FROM t_funnel WHERE number = 1") == [("Read", 2)]
    assert main(command) == 2
    # The last table cannot be replaced, since it is a view.
    database.run("DROP TABLE t_funnel", "CREATE VIEW t_funnel AS SELECT 1 AS n")
    database.run("DELETE FROM t_document_topics")
    assert main([*command, "--replace", "--out", str(tmp_path / "report")]) == 2
    assert not (tmp_path / "report").exists()
    assert database.run("SELECT count(*) FROM t_document_topics") == [(0,)]


def test_a_command_never_replaces_its_corpus(database, capsys):
    assert main(["matrix", database.load(NEWS).url, "--out-table", "articles", "--replace"]) == 2
    assert "holds the corpus" in capsys.readouterr().err


def test_a_file_can_be_counted_into_a_new_database(tmp_path):
    NEWS.write_csv(path := tmp_path / "news.csv")
    url = f"sqlite:///{tmp_path}/counts.db"
    assert main(["matrix", str(path), "--out", url, "--out-table", "counts"]) == 0
    terms = taa.read_corpus(url, text="column_key")
    assert sorted(map(terms.text, terms.ids)) == ["falls", "gas", "oil", "rises"]


def test_values_that_no_table_holds_are_refused(tmp_path):
    thirds = taa.array({("a", "b"): Fraction(1, 3)}, semiring=taa.RATIONAL)
    with pytest.raises(taa.InvalidArgument, match="Fraction"):
        taa.write_tables(thirds, f"sqlite:///{tmp_path}/new.db", table="thirds")
    assert list(tmp_path.iterdir()) == []
