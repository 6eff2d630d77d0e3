"""A condition gives the same documents, errors and notes as on a file with the same rows."""

import os
import random
import re
import warnings
from contextlib import nullcontext
from datetime import UTC, date, datetime
from functools import partial

import polars as pl
import pytest

import taa
from plan_support import fired, tiny_batches
from taa._files.remarks import Remarks
from taa._files.source import Request

# More seeds make a longer search.
SEEDS = range(int(os.environ.get("TAA_PUSHDOWN_SEEDS", "1")))
ROWS = 40

WORDS = [
    "oil",
    "Oil",
    "OIL ",
    "",
    "é",
    "z",
    "Z",
    "a_b",
    "a%b",
    "a\\b",
    "it's",
    "😀",
    "10",
    "9",
    "a\nb",
]
MOMENTS = [
    datetime(2020, 3, 31),
    datetime(2020, 3, 31, 18),
    datetime(2020, 3, 31, 23, 59, 59, 999999),
    datetime(2020, 4, 1),
    datetime(2020, 2, 29, 12),
    datetime(2019, 12, 31, 23),
]
CELLS = {
    "n": [0, 1, 2, 7, -7, 2**53 + 1, -(2**63) + 1],
    "x": [0.0, -0.0, 0.1, 0.3, 2.5, 7.0, 1e300, float("inf"), float("nan")],
    "flag": [True, False],
    "word": WORDS,
    "digits": ["10", "9", "007", "7", "-1", "NA"],
    "day": [moment.date() for moment in MOMENTS],
    "moment": MOMENTS,
    "zoned": [moment.replace(tzinfo=UTC) for moment in MOMENTS],
    "spelled": ["2020-03-31", "2020-03-31T23:30:00-05:00", "1 April 2020", " 2020-04-01", "NA"],
    "body": ["oil rises", "OIL falls", "crude oil", "100% oil_", ""],
}
DAYS = ["'2020-03-31'", "'2020-04-01'", "'2020-03'", "'2020-03-31 18:00'", "DATE '2020-03-31'"]
DAYS += ["'31 March 2020'", "TIMESTAMP '2020-04-01 00:00:00'", "'2020-03-31 23:59:59.999999'"]
NUMBERS = ["0", "1", "7", "-7", "0.1", "0.3", "2.5", "'7'", "9007199254740992", "1e300", "7.0"]
TEXTS = ["'" + word.replace("'", "''") + "'" for word in WORDS]
CONSTANTS = {"flag": ["TRUE", "FALSE", "'true'"], "word": TEXTS, "body": TEXTS}
CONSTANTS |= dict.fromkeys(["n", "x", "id", "digits"], NUMBERS)
CONSTANTS |= dict.fromkeys(["day", "moment", "zoned", "spelled"], DAYS)
PATTERNS = ["%oil%", "oil%", "%oil", "O%", "a_b", "a\\_b", "%\\%%", "%", "_", "o%l%", "%é%", "a%b"]
OTHERS = ["n / 2 = 3", "n % 2 = -1", "length(word) = 1", "lower(word) = 'oil'", "n < x", "flag"]
OTHERS += ["day = moment", "word ILIKE 'OIL'", "flag IS NOT TRUE", "n IS DISTINCT FROM 7"]
OTHERS += ["CAST(word AS INTEGER) > 0", "absent = 1", "word > '2020-03-31'"]


def drawn_table(dice, engine):
    cells = {
        name: [dice.choice([*pool, None]) for _ in range(ROWS)] for name, pool in CELLS.items()
    }
    frame = pl.DataFrame({"id": range(ROWS), **cells})
    if engine != "sqlite":
        return frame, frame
    # SQLite has no NaN, and holds dates as text, which we read as dates.
    frame = frame.with_columns(
        pl.col("x").fill_nan(None), pl.col("zoned").dt.replace_time_zone(None)
    )
    return frame.with_columns(pl.col("day", "moment", "zoned").cast(pl.String)), frame


def drawn_condition(dice, depth=2):
    if depth and dice.random() < 0.5:
        left, right = (drawn_condition(dice, depth - 1) for _ in range(2))
        forms = ["({}) AND ({})", "({}) OR ({})", "NOT (({}) OR ({}))", "{} AND NOT {}", "{} OR {}"]
        return dice.choice(forms).format(left, right)
    name = dice.choice(list(CONSTANTS))
    one, other = (dice.choice([*CONSTANTS[name] * 4, "NULL"]) for _ in range(2))
    sign, no = dice.choice(["=", "<>", "<", "<=", ">", ">="]), dice.choice(["", "NOT"])
    return dice.choice(
        [
            *[f"{name} {sign} {one}", f"{one} {sign} {name}", f"NOT {name} {sign} {one}"],
            *[f"{name} {no} BETWEEN {one} AND {other}", f"{name} {no} IN ({one}, {other})"],
            f"{name} IS {no} NULL",
            f"{dice.choice(['word', 'body'])} {no} LIKE '{dice.choice(PATTERNS)}'",
            dice.choice(OTHERS),
        ]
    )


def outcome(run):
    """The result or the error, and the notes, without the source's name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = run()
        except taa.AlgebraError as error:
            source = r"\((\w+ in \w+:/|/)[^(),]*"
            return re.sub(f"{source}|failed in column.*", "", str(error), flags=re.S), None
    notes = {str(each.message) for each in caught}
    # An empty text is noticed only if it is fetched.
    return found, {note for note in notes if not note.startswith("Empty text")}


def chosen_ids(plan, conditions):
    """As an engine reads them for a result that shows no metadata."""
    request, remarks = Request(tuple(conditions), frozenset()), Remarks()
    with plan._node["files"].source.open([request]) as snapshot:
        parts = (snapshot.batches(each, request, remarks) for each in snapshot.partitions)
        ids = [id for part in parts for batch in part for id in taa.Corpus._of(batch).ids]
    remarks.give()
    return ids


@pytest.fixture
def twins(database, tmp_path):
    def twins(dice, **options):
        stored, plain = drawn_table(dice, database.engine)
        table = f"t{dice.getrandbits(32)}"
        # These collations ignore case, or order by language.
        text = "TEXT COLLATE " + ('"und-x-icu"' if database.server else "NOCASE")
        numbered = options.get("id") is False
        rows = stored if numbered else stored.sample(fraction=1, shuffle=True, seed=1)
        database.load(rows, table, dict.fromkeys(["word", "body"], text))
        plain.write_parquet(path := tmp_path / f"{table}.parquet")
        options = {"id": "id", "text": "body"} | options
        types = {"spelled": "date"} if database.engine == "sqlite" else {}
        return (
            taa.scan_corpus(database.url, table=table, **options),
            taa.scan_corpus(path, types=types, **options),
        )

    return twins


@pytest.fixture(scope="module")
def on_files():
    """The outcomes on files. DuckDB and PostgreSQL hold the same rows, and so share theirs."""
    return {}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("options", "draws", "pushed"), [({}, 30, 8), ({"id": False}, 6, 1), ({"missing": "7"}, 4, 0)]
)
def test_drawn_conditions_mean_what_they_mean_on_a_file(
    database, twins, on_files, sent, seed, options, draws, pushed
):
    dice = random.Random(f"{seed} {options}")
    table, file = twins(dice, **options)
    for number in range(draws):
        conditions = [drawn_condition(dice) for _ in range(dice.choice([1, 1, 2]))]
        with tiny_batches(1000) if number % 6 == 0 else nullcontext():
            ours = outcome(partial(chosen_ids, table, conditions))
        draw = database.engine == "sqlite", seed, str(options), number
        if draw not in on_files:
            on_files[draw] = outcome(partial(chosen_ids, file, conditions))
        theirs = on_files[draw]
        if any("body" in each for each in conditions):
            # Beside a condition on the text, cells of the rows that the database drops go unseen.
            if "CAST" in str(conditions):
                continue
            for _, notes in (ours, theirs):
                (notes or set()).difference_update([n for n in notes or () if "also has" in n])
        assert ours == theirs, (conditions, ours, theirs)
    assert sum("WHERE" in sql for sql, _ in texts_sent(sent)) >= pushed


@pytest.mark.parametrize("seed", SEEDS)
def test_drawn_topic_analyses_have_the_funnel_of_a_file(twins, seed):
    dice = random.Random(seed)
    table, file = twins(dice)
    for _ in range(3):
        query = {
            "date": dice.choice(["day", "moment", "zoned", "spelled"]),
            "start": dice.choice([None, "2020-03-31", "2020-02-29 13:00"]),
            "end": dice.choice([date(2020, 3, 31), "2020-04", datetime(2020, 3, 31, 18)]),
            "where": dice.choice([None, drawn_condition(dice, 0)]),
        }

        def analysed(plan, query=query):
            analysis = taa.find_topics(plan, topics=1, **query).collect()
            return analysis.funnel, analysis.matrix, list(analysis.matrix.rows)

        assert outcome(lambda: analysed(table)) == outcome(lambda: analysed(file)), query


@pytest.fixture
def news(database):
    days = [date(2020, 1, 1 + number % 25) for number in range(100)]
    texts = [f"oil price{number}" for number in range(100)]
    frame = pl.DataFrame({"id": range(100), "date": days, "title": "A title", "body": texts})
    frame = frame.with_columns(party=pl.Series(["red", "blue"] * 50))
    database.load(frame if database.engine != "sqlite" else frame.cast({"date": pl.String}))
    return taa.scan_corpus(database.url, table="articles", id="id", text="body")


def texts_sent(sent):
    return [(sql, rows) for sql, rows in sent if 't."body"' in sql and "count(*)" not in sql]


def test_the_database_gets_the_condition_and_the_columns_that_explain_shows(news, sent):
    chosen = news.where("party = 'red' AND date <= '2020-01-05' AND length(body) > 0")
    plan = taa.sum(taa.document_term_matrix(chosen), over="both")
    assert plan.collect()[taa.UNIT, taa.UNIT] == 20
    [(sql, rows)] = texts_sent(sent)
    assert rows == 10
    assert "title" not in sql
    assert sql in plan.explain()


@pytest.mark.parametrize("keys", [[3, 5], taa.Corpus({3: "a", 5: "a"}).ids])
def test_the_database_gets_a_chosen_set_of_ids(news, sent, keys):
    m = taa.extract(taa.count_names(news, ["oil"]), rows=keys)
    assert m.collect().to_numpy().tolist() == [[1], [1]]
    assert [rows for _, rows in texts_sent(sent)] == [2]
    assert "IN (3, 5)" in m.explain()
    assert "ids-into-scan" in fired(m)


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
@pytest.mark.parametrize("stored", ["it's", " it's "])
def test_chosen_ids_are_found_as_in_a_file(database, stored):
    frame = pl.DataFrame({"id": [stored, "b", "B"], "body": ["oil oil", "oil", "tin"]})
    m = taa.count_names(taa.scan_corpus(database.load(frame).url), ["oil"])
    assert taa.extract(m, rows=["it's", "B"]).collect().to_numpy().sum() == 2
    with pytest.raises(taa.UnknownKey):
        taa.extract(m, rows=[7]).collect()


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
def test_a_topic_analysis_fetches_only_the_texts_in_range(news, sent, tmp_path):
    plan = taa.find_topics(news, end="2020-01-05", where="party = 'red'", topics=1)
    analysis = plan.collect()
    taa.write_report(analysis, tmp_path / "report")
    assert "selection-into-scan" in fired(plan)
    assert (analysis.funnel.read, analysis.funnel.in_range) == (100, 10)
    [(sql, rows)] = texts_sent(sent)
    assert rows == 10
    assert sql in plan.explain()
