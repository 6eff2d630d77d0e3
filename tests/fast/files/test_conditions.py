import polars as pl
import pytest

import taa
from taa._files.conditions import is_row_by_row

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

TABLE = """id,Date,Party,votes,share,zip,open,Seat Name,content
9,1987-05-31 09:00,Democratic,10,0.5,02139,true,select one,war and peace
10,1987-06-01 18:00,Republican,9,1.5,10001,false,O'Hare,taxes
11,1987-06-02 00:00,,NA,-2,9,TRUE,x,peace
"""


@pytest.fixture(params=["file", "frame of text"])
def corpus(request, write):
    if request.param == "file":
        return taa.read_corpus(write(TABLE))
    return taa.Corpus(pl.read_csv(TABLE.encode(), infer_schema=False))


@pytest.mark.parametrize(
    ("condition", "ids"),
    [
        ("party = 'Democratic'", "9"),
        ("party <> 'Democratic'", "10"),
        ("party IS NULL OR party in ('Republican')", "10 11"),
        ("date >= '1987-06-01'", "10 11"),
        ("date <= '1987-06-01'", "9 10"),
        ("'1987-06-01' < date", "11"),
        ("date = DATE '1987-06-01'", "10"),
        ("date < '1987-06-01 12:00'", "9"),
        ("date between '31 May 1987' and '1987-06-01'", "9 10"),
        ("date BETWEEN '1987-05-31 10:00' AND '1987-06-01'", "10"),
        ("date NOT IN ('1987-05-31', '1987-06-02')", "10"),
        ("date LIKE '1987-06%'", "10 11"),
        ("votes > '9'", "9"),
        ("votes in (9, 10.5)", "10"),
        ("share < -1 or share >= 1.5", "10 11"),
        ("id < 10", "9"),
        ("id > '9'", "10 11"),
        ("zip = '02139'", "9"),
        ("\"seat name\" = 'O''Hare' OR seat_name = 'select one'", "9 10"),
        ("content LIKE '%peace%' AND NOT (id = 9)", "11"),
        ("1 = 1", "9 10 11"),
        (pl.col("Party") == "Republican", "10"),
    ],
)
def test_a_condition_means_what_its_writer_meant(corpus, condition, ids):
    assert list(corpus.where(condition).ids) == ids.split()


@pytest.mark.parametrize(
    ("condition", "ids"),
    [
        ("open", "9 11"),
        ("abs(share) > 1 AND lower(party) IN ('republican')", "10"),
        ("votes + 1 > 10", "9"),
        ("EXTRACT(month FROM date) = 6", "10 11"),
    ],
)
def test_columns_of_a_text_file_have_types(write, condition, ids):
    assert list(taa.read_corpus(write(TABLE)).where(condition).ids) == ids.split()


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("date >= 1987-06-01", "put the date in single quotes"),
        ("date >= '01/06/1987'", "could mean more than one day"),
        ("party = 'Democratic' typo", "not valid SQL"),
        ("party = Democratic", "columns are 'id', 'Date'.*single quotes"),
        ('party = "Democratic"', "has no column 'Democratic'"),
        ("party = 'Democratic", "is stray"),
        ("party > 5", r"'Democratic' \(.*row \d\), which is not a number"),
        ("votes > 1) OR (true", "parentheses do not pair up"),
        ("party", "true or false"),
        ("", "it is empty"),
        (5, "SQL text or a Polars expression"),
    ],
)
def test_a_faulty_condition_gets_its_cause(corpus, condition, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        corpus.where(condition)


@pytest.mark.parametrize("query", ["SELECT id FROM read_csv('{}')", "from read_csv('{}')"])
def test_a_subquery_is_refused_before_it_is_parsed(write, monkeypatch, query):
    path = write(TABLE)
    monkeypatch.setattr(pl.LazyFrame, "sql", None)
    with pytest.raises(taa.InvalidArgument, match="subquery"):
        taa.read_corpus(path).where(f"id IN ({query.format(path)})")


@pytest.mark.parametrize(
    "condition", ["votes > avg(votes)", "count(*) > 1", "row_number() OVER (ORDER BY votes) = 1"]
)
def test_sql_that_would_depend_on_the_batch_is_refused(write, condition):
    with pytest.raises(taa.InvalidArgument, match="aggregate or a window"):
        taa.read_corpus(write(TABLE)).where(condition)


def test_an_expression_with_an_aggregate_sees_the_whole_corpus(write):
    above_average = pl.col("votes") > pl.col("votes").mean()
    assert list(taa.read_corpus(write(TABLE)).where(above_average).ids) == ["9"]
    assert not is_row_by_row(above_average)
    assert is_row_by_row(pl.col("votes") > 1)


def test_documents_lost_to_missing_values_are_counted(corpus):
    with pytest.warns(taa.AlgebraWarning, match="Left out 1 document where"):
        corpus.where("votes > 0")


def test_a_condition_that_keeps_nothing_says_so(corpus):
    with pytest.warns(taa.AlgebraWarning, match="id > 99 keeps 0 of 3 documents"):
        assert len(corpus.where("id > 99")) == 0


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    "cells",
    [("1,200", "2.5"), ("2.5", "1,200"), ("1.200", "2,5"), ("1 200,00", "−3"), ("１２００", "7")],
)
def test_numbers_of_any_country_are_compared_by_value(write, cells):
    corpus = taa.read_corpus(write("n;text\n" + "".join(f"{cell};x\n" for cell in cells)))
    assert (len(corpus.where("n = 1200")), len(corpus.where("n < 10"))) == (1, 1)


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    ("cells", "cause"),
    [(("1,200", "35"), "decimals or thousands"), (("1.5", "2,5"), "row 2.* is not a number")],
)
def test_an_unclear_decimal_mark_is_not_guessed(write, cells, cause):
    corpus = taa.read_corpus(write("n;text\n" + "".join(f"{cell};x\n" for cell in cells)))
    with pytest.raises(taa.InvalidArgument, match=cause):
        corpus.where("n > 1")


def test_a_value_that_differs_only_in_case_is_pointed_out(corpus):
    with pytest.warns(taa.AlgebraWarning, match="'Party' also has 'Republican'"):
        assert list(corpus.where("party IN ('Democratic', 'republican')").ids) == ["9"]


def test_among_semicolons_and_whole_numbers_a_point_marks_thousands(write):
    corpus = taa.read_corpus(write("n;share;text\n1.200;0,5;a\n35;1,25;b\n"))
    assert list(corpus.where("n = 1200 AND share = 0.5").ids) == [0]
