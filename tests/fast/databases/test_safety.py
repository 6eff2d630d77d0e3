import pickle
import socket
import traceback
from pathlib import Path
from urllib.parse import quote

import polars as pl
import pytest

import taa
from plan_support import tiny_batches
from taa._command.main import main

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

NEWS = pl.DataFrame({"id": [1, 2], "body": ["oil rises", "gas falls"]})
on_postgresql = pytest.mark.parametrize("database", ["postgresql"], indirect=True)


def test_a_query_cannot_write(database, tmp_path):
    database.load(NEWS)
    other = tmp_path / "other"
    queries = [
        "DELETE FROM articles RETURNING *",
        "SELECT * FROM articles; DROP TABLE articles",
        "SELECT * FROM articles) AS t; COMMIT; DROP TABLE articles; SELECT * FROM (SELECT 1",
        "WITH gone AS (DELETE FROM articles RETURNING *) SELECT * FROM gone",
        f"COPY articles TO '{other}'",
        f"ATTACH '{other}' AS other",
        f"VACUUM INTO '{other}'",
    ]
    if database.engine != "sqlite":
        database.run("CREATE SEQUENCE counter")
        queries.append("SELECT nextval('counter') AS id, body FROM articles")
    if database.server:
        database.run(
            "CREATE FUNCTION wipe() RETURNS text LANGUAGE sql "
            "AS 'DELETE FROM articles RETURNING body'"
        )
        queries.append("SELECT wipe() AS body")
        queries.append("SELECT set_config('transaction_read_only', 'off', true) AS body, wipe()")
    assert len(taa.read_corpus(database.url, query="SELECT * FROM articles")) == 2
    for query in queries:
        with pytest.raises(taa.InvalidArgument):
            taa.read_corpus(database.url, query=query, text="body")
    assert database.run("SELECT count(*) FROM articles") == [(2,)]
    assert not other.exists()


@pytest.mark.parametrize("engine", ["sqlite", "duckdb"])
def test_a_missing_file_is_not_created_and_another_file_is_refused(engine, tmp_path, capsys):
    path = tmp_path / "news.db"
    assert main(["matrix", f"{engine}:///{path}", "--table", "a", "--out-table", "b"]) == 2
    assert "there is no file" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
    path.write_text("id,text\n" * 1000)
    assert main(["matrix", f"{engine}:///{path}"]) == 2
    assert "database" in capsys.readouterr().err


@pytest.fixture
def closed_port():
    """It is ours while the test runs, and nothing listens on it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://ann:SEC1RET2@{place}/news",
        "postgres://ann:SEC1%40RET2@{place}/news",
        "postgresql+psycopg://ann:SEC1@RET2@{place}/news",
        "postgresql://ann:SEC1#%zz' RET2@{place}/news",
        "postgresql://ann:SEC1/RET2@{place}/news",
        "postgresql://ann:SEC1?RET2@{place}/news",
        "postgresql://ann%3ASEC1RET2@{place}/news",
        "postgresql://{place}/news?password=SEC1RET2",
        "postgresql://{place}/news?pass%77ord=SEC1RET2&sslmode=odd",
        "postgresql://{place}/news?password=SEC1&RET2=x",
        "postgresql://{place}/news?sslmode=prefer?password=SEC1RET2",
        "postgresql://{place}/news;password=SEC1RET2",
        "postgresql:/ann:SEC1RET2@{place}/news",
        "postgresql//ann:SEC1RET2@{place}/news",
        "mysql://ann:SEC1RET2@{place}/news",
        "sqlite://ann:SEC1RET2@{place}/news",
        "sqlite:///news.db?password=SEC1RET2",
        "ann:SEC1RET2@{place}/news",
        "host=127.0.0.1 password=SEC1RET2",
    ],
)
def test_no_error_shows_a_password(form, closed_port, capsys):
    url, shown = form.format(place=f"127.0.0.1:{closed_port}"), []
    for given in (url, Path(url), [url, url]):
        with pytest.raises(taa.InvalidArgument) as caught:  # noqa: PT012
            shown.append((plan := taa.scan_corpus(given, table="a")).explain())
            plan.collect()
        shown += [*traceback.format_exception(caught.value), repr(caught.value.__context__)]
    assert main(["matrix", url, "--table", "a"]) == 2
    assert main(["inspect", url]) == 2
    with pytest.raises(SystemExit, match="2"):
        main(["inspect", "news.csv", url])
    everything = "".join([*shown, *capsys.readouterr()])
    assert "SEC1" not in everything
    assert "RET2" not in everything


@on_postgresql
def test_no_result_holds_the_password(database, tmp_path, capsys):
    url, out = database.load(NEWS).url, tmp_path / "out"
    assert main(["topics", url, "--topics", "1", "--out", str(out), "--out-table", "t"]) == 0
    assert main(["matrix", url, "--table", "articles", "--out", str(out / "m.taa")]) == 0
    plan = taa.scan_corpus(url, table="articles")
    source = plan._node["files"].source
    shown = [*capsys.readouterr(), plan.explain(), repr(source), repr(plan.collect())]
    saved = [pickle.dumps(source), *(path.read_bytes() for path in out.iterdir())]
    assert b"articles in postgresql://analyst@127.0.0.1" in b"".join(saved)
    assert database.server.password.encode() not in b"".join([*saved, *map(str.encode, shown)])


@on_postgresql
def test_a_password_may_come_from_the_url_the_environment_or_the_file(
    database, tmp_path, monkeypatch, capsys
):
    user, password = f"{database.name}_reader", "a b@c/'\\%"
    database.load(NEWS).run(
        f"CREATE ROLE {user} LOGIN PASSWORD $${password}$$", f"GRANT SELECT ON articles TO {user}"
    )
    place = f"127.0.0.1:{database.server.port}/{database.name}"
    monkeypatch.setenv("PGPASSFILE", str(file := tmp_path / "passwords"))
    assert len(taa.read_corpus(f"postgresql://{user}:{quote(password, safe='')}@{place}")) == 2
    assert main(["matrix", f"postgresql://{user}:wrong@{place}"]) == 2
    assert "password authentication failed" in capsys.readouterr().err
    file.touch(0o600)
    file.write_text(f"*:*:*:{user}:" + password.replace("\\", "\\\\"))
    assert len(taa.read_corpus(f"postgresql://{user}@{place}")) == 2
    file.unlink()
    variables = {"HOST": "127.0.0.1", "PORT": database.server.port, "DATABASE": database.name}
    for name, value in (variables | {"USER": user, "PASSWORD": password}).items():
        monkeypatch.setenv(f"PG{name}", str(value))
    assert len(taa.read_corpus("postgresql://")) == 2


@on_postgresql
def test_a_connection_that_is_lost_half_way_gives_no_result(database, tmp_path, capsys):
    database.run(
        "CREATE TABLE numbers AS SELECT generate_series(1, 40) AS id",
        "ALTER TABLE numbers ADD PRIMARY KEY (id)",
        "CREATE VIEW failing AS SELECT id, CASE WHEN id < 30 THEN repeat('oil ', 500) "
        "ELSE pg_terminate_backend(pg_backend_pid())::text END AS body FROM numbers",
    )
    out = tmp_path / "m.csv"
    flags = ["--table", "failing", "--text", "body", "--out", str(out)]
    with tiny_batches(4000):
        assert main(["matrix", database.url, *flags]) == 2
    printed = capsys.readouterr()
    assert "error: Cannot read from postgresql://" in printed.err
    assert "connection" in printed.err
    assert not printed.out
    assert not out.exists()
