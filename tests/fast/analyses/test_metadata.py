import gc
import weakref
from datetime import date

import pandas as pd
import polars as pl
import pytest

import taa

TABLE = pl.DataFrame(
    {
        "id": ["d1", "d2", "d3"],
        "party": ["red", "blue", "red"],
        "date": [date(1999, 5, 1), date(2001, 1, 1), date(2001, 7, 4)],
        "text": ["tax tax, cut jobs!", "tax", "jobs jobs, peace cut!"],
    }
)
PARTY = dict(TABLE.select("id", "party").rows())
KIND = {"cut": "verb", "jobs": "noun", "peace": "noun", "tax": "noun"}


@pytest.fixture
def m():
    counts = taa.document_term_matrix(taa.Corpus(TABLE, id="id", text="text"))
    return taa.with_metadata(counts, columns={"kind": KIND})


def known(keys, name):
    return dict(zip(keys, keys.metadata[name], strict=True))


STEPS = {
    "extract": lambda m: taa.extract(m, rows=["d3", "d1"], columns=["tax", "cut"]),
    "reindex": lambda m: taa.reindex(m, rows=["d3", "new"], columns=["new", "cut"]),
    "prune": lambda m: taa.prune(m, min_document_sum=2, min_term_sum=2),
    "filter": lambda m: taa.filter(m, lambda x: x > 1),
    "top_terms": lambda m: taa.top_terms(m, 3),
    "top_k": lambda m: taa.top_k(m, 1, over="columns"),
    "sort": lambda m: taa.sort(m, over="rows"),
    "transpose": lambda m: taa.extract(m.T, columns=["d2", "d1"]).T,
    "merge": lambda m: taa.merge(taa.extract(m, rows=["d3"]), taa.extract(m, rows=["d2", "d1"])),
    "add": lambda m: taa.ones(["d3", "d2", "d1"], list(KIND)[::-1]) + m,
    "product": lambda m: m @ m.T @ m,
    "flatten": lambda m: taa.unflatten(taa.flatten(m)),
    "select": lambda m: taa.select(m, rows="party = 'red'", columns="kind = 'noun'"),
    "tfidf": taa.tfidf,
    "bm25": taa.bm25,
    "ppmi": taa.ppmi,
    "informative_terms": lambda m: taa.informative_terms(m, 2),
}


@pytest.mark.parametrize("step", STEPS)
def test_metadata_follows_the_keys(m, step):
    result = STEPS[step](m)
    assert 0 not in result.shape
    assert known(result.rows, "party") == {key: PARTY.get(key) for key in result.rows}
    assert known(result.columns, "kind") == {key: KIND.get(key) for key in result.columns}


def test_pruning_the_middle_document_leaves_the_others_lined_up(m):
    rest = taa.prune(m, min_document_sum=2)
    assert rest.rows.metadata.equals(TABLE[[0, 2]].drop("text"))


def test_renamed_keys_keep_what_was_known_of_the_old(m):
    swapped = taa.rename(m, rows={"d1": "d2", "d2": "d1", "d3": 3})
    assert known(taa.extract(swapped, rows=[3, "d1"]).rows, "party") == {3: "red", "d1": "blue"}


def test_merging_stacks_the_tables_of_different_corpora(m):
    other = taa.with_metadata(taa.array({("e", "war"): 1}), rows={"party": {"e": "green"}})
    both = taa.merge(other, m)
    assert known(both.rows, "party") == {"e": "green", **PARTY}
    assert known(both.columns, "kind") == {"war": None, **KIND}


@pytest.mark.parametrize("form", ["csv", "ndjson", "parquet"])
def test_an_array_does_not_hold_or_save_the_text(form, tmp_path):
    text, path = "Never, EVER; keep: this! " * 4_000, tmp_path / f"corpus.{form}"
    ids = [f"document number {at}" for at in range(3)]
    table = pl.DataFrame({"id": ids, "party": "the party of the first part", "text": text})
    getattr(table, f"write_{form}")(path)
    corpus = taa.read_corpus(path, id="id", text="text")
    m, watched = taa.document_term_matrix(corpus), weakref.ref(corpus._documents)
    del corpus
    gc.collect()
    assert watched() is None
    assert m.rows.metadata.columns == ["id", "party"]
    # A column of strings can be a view of the buffer that a whole file was read into.
    buffers = m.rows.metadata.to_arrow(compat_level=pl.CompatLevel.newest())
    assert buffers.get_total_buffer_size() < len(text) / 4
    taa.save(m, tmp_path / "m.taa")
    assert b"EVER" not in (tmp_path / "m.taa").read_bytes()


@pytest.mark.parametrize(
    "make", [pl.DataFrame, pd.DataFrame, lambda cells: pd.DataFrame(cells).set_index("name")]
)
def test_a_table_is_matched_by_key_and_adds_to_what_is_known(m, make):
    table = make({"name": ["d3", "other", "d1", "d2"], "party": list("cxab"), "n": [3, 0, 1, 2]})
    found = taa.with_metadata(m, rows=table, key="name").rows.metadata
    assert found.select("id", "party", "n").rows() == [
        ("d1", "a", 1),
        ("d2", "b", 2),
        ("d3", "c", 3),
    ]
    assert known(m.rows, "party") == PARTY


def test_ngrams_are_matched_as_tuples_or_as_lists():
    m = taa.document_term_matrix(["a b"], ngram_range=(1, 2))
    for table in (
        pd.DataFrame({"key": [("a", "b"), "b", "a"], "n": [3, 2, 1]}),
        pl.DataFrame({"key": [["a", "b"], ["b"], ["a"]], "n": [3, 2, 1]}),
    ):
        assert taa.with_metadata(m, columns=table).columns.metadata["n"].to_list() == [1, 2, 3]


def test_vectors_of_either_direction_become_columns(m):
    df = taa.sum(taa.apply(m, lambda x: x > 0), over="rows")
    m = taa.with_metadata(m, rows={"length": taa.sum(m, over="columns")}, columns={"df": df})
    assert known(m.rows, "length") == {"d1": 4, "d2": 1, "d3": 4}
    assert list(taa.select(m, columns="df >= 2 AND kind = 'noun'").columns) == ["jobs", "tax"]
    cell = taa.array({("d", "t"): 7})
    assert taa.with_metadata(cell, rows={"n": cell}).rows.metadata["n"].to_list() == [7]


def test_keys_without_a_value_are_reported_at_each_step(m):
    with pytest.warns(taa.AlgebraWarning, match="says nothing of 1 row, .*'d2'"):
        m = taa.with_metadata(m, rows={"age": {"d1": 40, "d3": 50.5}})
    with pytest.warns(taa.AlgebraWarning, match="Left out 1 row where"):
        assert list(taa.select(m, rows="age > 45").rows) == ["d3"]
    with pytest.warns(taa.AlgebraWarning, match="Left out 1 row whose group"):
        assert list(taa.group(m, rows=pl.col("age") > 45).rows) == ["false", "true"]
    with pytest.warns(taa.AlgebraWarning, match="keeps 0 of 3 rows"):
        assert taa.select(m, rows="party = 'green'").shape == (0, 4)


@pytest.mark.parametrize(
    ("table", "error"),
    [
        (pl.DataFrame({"key": [1, 2, 3]}), taa.KeyMismatch),
        (pl.DataFrame({"key": ["d1", "d1"]}), taa.DuplicateKey),
        (pl.DataFrame({"key": ["d1", None]}), taa.InvalidValue),
        (pl.DataFrame({"name": ["d1"]}), taa.InvalidArgument),
        ({"n": [1, 2, 3]}, taa.InvalidArgument),
        ({"n": {"d1": 1, "d2": "two", "d3": 3}}, taa.InvalidValue),
        ({"n": taa.ones([1, 2], [1, 2])}, taa.WrongShape),
        ("party", taa.InvalidArgument),
    ],
)
def test_a_table_that_cannot_be_matched_is_refused(m, table, error):
    with pytest.raises(error):
        taa.with_metadata(m, rows=table)


def test_sql_and_polars_select_alike_and_see_the_key(m):
    expected = taa.extract(m, rows=["d2", "d3"], columns=["cut", "tax"])
    assert taa.select(m, rows="date >= '2000-01-01'", columns="length(key) = 3") == expected
    year, length = pl.col("date").dt.year(), pl.col("key").str.len_chars()
    assert taa.select(m, rows=year == 2001, columns=length == 3) == expected


@pytest.mark.parametrize("semiring", [taa.NATURAL, taa.MAX_PLUS, taa.RATIONAL])
def test_grouping_is_a_product_with_array_identities(m, semiring):
    m = taa.apply(m, int, semiring=semiring)
    parties = taa.identity(m.rows, {"red", "blue"}, PARTY, semiring=semiring)
    kinds = taa.identity(m.columns, {"noun", "verb"}, KIND, semiring=semiring)
    assert taa.group(m, rows="party", columns="kind") == parties.T @ m @ kinds


def test_groups_are_in_order_and_know_their_values_and_sizes(m):
    grouped = taa.group(m, rows=["party", pl.col("date").dt.year()])
    assert list(grouped.rows) == [("blue", 2001), ("red", 1999), ("red", 2001)]
    assert known(grouped.columns, "kind") == KIND
    assert taa.group(grouped, rows="party") == taa.group(m, rows="party")
    years = taa.group(m, rows=pl.col("date").dt.truncate("1y"))
    assert list(years.rows) == ["1999-01-01", "2001-01-01"]
    assert years.rows.metadata.rows() == [(date(1999, 1, 1), 1), (date(2001, 1, 1), 2)]
    assert taa.group(taa.extract(m, rows=[]), rows="party").shape == (0, 4)


def test_ngrams_can_be_grouped_by_their_first_word():
    m = taa.document_term_matrix(["a b a c"], ngram_range=(2, 2))
    assert dict(taa.group(m, columns=pl.col("key").list.first()).items()) == {
        (0, "a"): 2,
        (0, "b"): 1,
    }


@pytest.mark.parametrize(
    ("by", "message"),
    [
        ("year", "no column 'year'. It has 'id', 'party', 'date', 'key'"),
        (pl.col("year"), "The metadata has 'id'"),
        (pl.col("party").unique(), "one value for each key"),
        (pl.col("date").dt.year() / 10, "Float64"),
        (len, "a column's name"),
    ],
)
def test_a_grouping_that_makes_no_keys_is_refused(m, by, message):
    with pytest.raises(taa.AlgebraError, match=message):
        taa.group(m, rows=by)


def test_a_pandas_series_is_matched_by_its_index_and_an_empty_dict_adds_nothing():
    a = taa.ones(["x", "y"], [0])
    found = taa.with_metadata(a, rows={"n": pd.Series({"y": None, "x": 1.5})}, columns={})
    assert found.rows.metadata["n"].to_list() == [1.5, None]
    assert found.columns.metadata is None
