import json
from datetime import UTC, date, datetime, time

import polars as pl
import pytest
from distributed import Client, LocalCluster

import taa
from plan_support import tiny_batches
from taa._command.main import main
from taa._files.databases import surveying
from taa._files.remarks import Remarks
from taa._files.source import Request

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

NEWS = pl.DataFrame(
    {
        "id": ["b", "it's", "B", "é", "a\\"],
        "n": [1, 2, 3, 4, None],
        "body": ["oil rises", "gas falls", None, "oil and gas", "tin"],
    }
)
ORDER = ["B", "a\\", "b", "it's", "é"]


def only(*engines):
    return pytest.mark.parametrize("database", engines, indirect=True)


def both_ways(url, **options):
    yield lambda: taa.read_corpus(url, **options)
    yield lambda: taa.scan_corpus(url, **options).collect()


def test_documents_come_in_the_order_of_their_ids_in_batches_of_any_size(database):
    database.load(NEWS)
    query = "SELECT * FROM articles ORDER BY n; -- all of them"
    for read in (*both_ways(database.url), *both_ways(database.url, query=query)):
        with tiny_batches():
            corpus = read()
        assert list(corpus.ids) == ORDER
        assert corpus.metadata["n"].to_list() == [3, None, 1, 2, 4]
        assert [corpus.text("B"), corpus.text("é")] == ["", "oil and gas"]


def test_odd_names_schemas_and_views(database):
    frame = NEWS.rename({"id": 'the "id"', "n": "*", "body": "select; --"})
    database.load(frame, '"a.b ""c""; DROP"')
    schema = "main" if database.engine == "sqlite" else '"Old news"'
    database.run(
        f"CREATE SCHEMA {schema}" if schema != "main" else "SELECT 1",
        f'CREATE VIEW {schema}."View" AS SELECT * FROM "a.b ""c""; DROP"',
    )
    for table in ('a.b "c"; DROP', f'{schema}."View"', schema.strip('"') + ".view"):
        plan = taa.scan_corpus(database.url, table=table, id='the "id"', text="select; --")
        assert list(plan.where('"*" >= 2').ids.collect()) == ["B", "it's", "é"]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ("id = 'b'", taa.DuplicateKey, "Two rows have the id 'b'"),
        ("id = ' b'", taa.DuplicateKey, "Two rows have the id 'b'"),
        ("id = NULL", taa.InvalidKey, "has no id"),
    ],
)
def test_a_faulty_id_is_an_error_even_in_a_row_that_is_not_chosen(database, change, error, message):
    database.load(NEWS).run(f"UPDATE articles SET {change} WHERE n = 4")
    with pytest.raises(error, match=message):
        taa.read_corpus(database.url)
    with pytest.raises(error, match=message):
        taa.scan_corpus(database.url).where("n = 1").collect()


@only("postgresql", "duckdb")
def test_types_come_from_the_database(database):
    cells = {
        "1.50::numeric(4, 2)": 1.5,
        "1234567890123456789::numeric(20, 0)": 1234567890123456789,
        "'24:00'::time": time.max,
        "NULL::time": None,
        "'infinity'::date": date.max,
        "'-infinity'::timestamp": datetime.min,
        "'2020-03-31 23:30-05'::timestamptz": datetime(2020, 4, 1, 4, 30, tzinfo=UTC),
        "'00000000-0000-0000-0000-00000000000a'::uuid": "00000000-0000-0000-0000-00000000000a",
        "'[1]'::json": "[1]",
        "ARRAY[1, 2]": [1, 2],
        "'2 days'::interval": "2 days",
        "0.5::real": 0.5,
        "'a'::bytea": b"a",
    }
    if database.engine == "duckdb":
        cells["'infinity'::timestamp_s"] = cells["'infinity'::timestamp_ns"] = datetime(
            9999, 12, 31
        )
        cells["'1960-03-31 23:59:59.9999999'::timestamp_ns"] = datetime.combine(
            date(1960, 3, 31), time.max
        )
    columns = ", ".join(f"{sql} AS c{number}" for number, sql in enumerate(cells))
    database.run(f"CREATE TABLE odd AS SELECT ARRAY['crude oil', 'tin'] AS tokens, {columns}")
    for read in both_ways(database.url, text="tokens"):
        assert read().metadata.row(0) == tuple(cells.values())
        assert list(taa.document_term_matrix(read()).columns) == ["crude oil", "tin"]


@only("postgresql", "duckdb")
def test_long_whole_decimals_are_compared_exactly(database):
    database.run(
        "CREATE TABLE posts (id numeric(20, 0), body text)",
        f"INSERT INTO posts VALUES ({2**60}, 'oil'), ({2**60 + 1}, 'gas')",
    )
    assert list(taa.scan_corpus(database.url).where(f"id > {2**60}").ids.collect()) == [2**60 + 1]


@only("duckdb")
def test_dates_that_python_lacks_are_shown_as_text(database, tmp_path, capsys):
    database.run(
        "CREATE TABLE annals (id int, body text, date date, seen timestamp)",
        "INSERT INTO annals VALUES (1, 'oil', '0044-03-15 (BC)', '12000-01-01'), "
        "(2, 'gas', '2020-03-31', NULL)",
    )
    assert main(["inspect", database.url, "--json"]) == 0
    assert [row[2:] for row in json.loads(capsys.readouterr().out)["first_rows"]] == [
        ["-0043-03-15", "+12000-01-01 00:00:00.000000"],
        ["2020-03-31", None],
    ]
    assert main(["topics", database.url, "--topics", "1", "--out", str(tmp_path / "out")]) == 0
    assert "-0043-03-15" in (tmp_path / "out" / "document_topics.csv").read_text()


@only("duckdb")
def test_a_schema_may_be_named_as_its_file_is(database):
    database.run("CREATE SCHEMA news")
    taa.write_tables(taa.array({(1, "oil"): 2}), database.url, table="news.counts")
    assert taa.read_corpus(database.url, table="news.counts", text="column_key").text(0) == "oil"


@only("sqlite")
def test_only_a_final_semicolon_is_taken_off_a_query(database):
    database.load(NEWS)
    for end in ("", "; -- it's all", ";\n/* all */ ;\n-- of\n-- them\n"):
        query = f'SELECT body AS "a; --" FROM articles{end}'
        assert len(taa.read_corpus(database.url, query=query, text="a; --")) == 5


@only("sqlite")
def test_a_column_of_sqlite_takes_the_type_of_all_its_cells(database):
    database.run(
        "CREATE TABLE loose (late INTEGER, mixed INTEGER, day DATE, ok BOOLEAN, body)",
        "INSERT INTO loose VALUES (NULL, 10, '2020-03-31', 1, 'a'), (1, '', 'NA', 0, 'b')",
        "INSERT INTO loose VALUES (0.5, 0.1 + 0.2, '2020-04-01', NULL, 'c')",
    )
    plan = taa.scan_corpus(database.url, text="body")
    with tiny_batches():
        assert plan.collect().metadata.rows() == [
            (None, "10", date(2020, 3, 31), True),
            (1.0, "", None, False),
            (0.5, "0.30000000000000004", date(2020, 4, 1), None),
        ]
    for condition, ids in [("mixed > 9", [0]), ("day IS NULL", [1]), ("NOT ok", [1])]:
        assert list(plan.where(condition).ids.collect()) == ids


@only("duckdb")
def test_a_file_that_the_program_has_open_can_be_read(database):
    with database.load(NEWS).connect():
        assert len(taa.read_corpus(database.url)) == 5


@only("postgresql", "sqlite")
def test_every_pass_sees_one_snapshot_and_a_later_reading_notices_a_change(database):
    database.load(NEWS).run("SELECT 1" if database.server else "PRAGMA journal_mode = WAL")
    source = taa.scan_corpus(database.url)._node["files"].source

    def texts(snapshot):

        [partition] = snapshot.partitions
        batches = snapshot.batches(partition, Request(), Remarks())
        return [text for batch in batches for text in batch.frame["body"]]

    with tiny_batches():
        with source.open([Request()]) as snapshot:
            first = texts(snapshot)
        assert texts(snapshot) == first
        with source.open([Request()]) as snapshot:
            database.run("UPDATE articles SET body = 'zinc' WHERE id = 'b'")
            assert texts(snapshot) == texts(snapshot) == first
        with pytest.raises(taa.InvalidArgument, match="has changed"):
            texts(snapshot)


@pytest.fixture(scope="module")
def client():
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=1, threads_per_worker=2, host="127.0.0.1", scheduler_kwargs=options
        ) as workers,
        Client(workers, set_as_default=False) as client,
    ):
        yield client


def test_workers_read_ranges_of_ids_on_one_snapshot(database, client, monkeypatch):
    monkeypatch.setattr(surveying, "FEWEST_ROWS", 2)
    plan = taa.scan_corpus(database.load(NEWS).url).where("n <> 2")
    assert list(plan.ids.collect(client=client)) == ["B", "b", "é"]

    with plan._node["corpus"]["files"].source.open([Request()], map) as snapshot:

        def ids():
            parts = (snapshot.batches(each, Request(), Remarks()) for each in snapshot.partitions)
            return [[id for batch in part for id in batch.frame["id"]] for part in parts]

        assert ids() == [ORDER[:2], ORDER[2:4], ORDER[4:]]
        if database.server:
            database.run("DELETE FROM articles")
            assert ids() == [ORDER[:2], ORDER[2:4], ORDER[4:]]
        else:
            database.path.touch()
            with pytest.raises(taa.InvalidArgument, match="has changed"):
                ids()


def test_inspect_shows_the_columns_and_their_roles(database, capsys):
    assert main(["inspect", database.load(NEWS).url, "--table", "articles", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [(each["name"], each["type"], each["role"]) for each in found["columns"]] == [
        ("id", "text", "id"),
        ("n", "integer", "metadata"),
        ("body", "text", "text"),
    ]
    assert [row[0] for row in found["first_rows"]] == ORDER


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"table": "absent"}, "has no table 'absent'. It has 'articles'"),
        ({"table": "articles", "query": "SELECT 1"}, "not both"),
        ({"query": "SELECT * FROM articles WHERE n = 9"}, "no rows"),
        ({"query": "SELECT absent FROM articles"}, "absent"),
        ({"text": "n"}, "not text"),
    ],
)
@only("sqlite")
def test_bad_arguments_are_explained(database, options, message):
    database.load(NEWS)
    for read in both_ways(database.url, **options):
        with pytest.raises(taa.InvalidArgument, match=message):
            read()
