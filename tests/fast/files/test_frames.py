import uuid
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import taa

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

MONTHS = pd.period_range("2020-03", periods=2, freq="M")
BANDS = pd.cut([5, 105], [0, 9, 100, 200])
LEVELS = pd.Categorical(["mid", "high"], ["low", "mid", "high"], ordered=True)
ZONES = [timezone(timedelta(hours=hours)) for hours in (-8, 9)]


def table(**columns):
    return pd.DataFrame({"id": ["a", "b"], "text": ["x", "y"], **columns})


@pytest.mark.parametrize(
    ("cells", "keeps_b"),
    [
        (MONTHS, "c >= '2020-04-01'"),
        (MONTHS, "c = '2020-04'"),
        (MONTHS.astype(object), "c >= '2020-04-01'"),
        (pd.Categorical(MONTHS), "c >= '2020-04-01'"),
        (pd.PeriodIndex([None, "1500Q2"], freq="Q"), "c = '1500-04-01'"),
        (pd.period_range("2020-03-31 17:00", periods=2, freq="h"), "c > '2020-03-31 17:30'"),
        ([pd.Period("2020", "Y"), pd.Period("2020-04", "M")], "c >= '2020-04-01'"),
        (BANDS, "c = '(100, 200]'"),
        (BANDS, "c > '(9, 100]'"),
        (pd.IntervalIndex.from_breaks([9, 10, 11]), "c > '(9, 10]'"),
        (pd.Series(BANDS).astype(object), "c = '(100, 200]'"),
        (LEVELS, "c > 'mid'"),
        (pd.Categorical([2, 1], [2, 1], ordered=True), "c > '2'"),
        (pd.Categorical([9, 10], ordered=True), "c + 1 > 10"),
        (pd.Categorical([None, "u"]), "c = 'u'"),
        (pd.array([None, 2], "Int64"), "c = 2"),
        (pd.array([None, True], "boolean"), "c"),
        (pd.arrays.SparseArray([0, 2.5]), "c > 1"),
        (pd.array([None, date(2020, 4, 1)], "date32[pyarrow]"), "c = '2020-04-01'"),
        (pd.to_timedelta([1, 3], "D"), "c > INTERVAL '2 days'"),
        ([Decimal("1.5"), Decimal("2.5")], "c > 2"),
        ([uuid.UUID(int=0), uuid.UUID(int=1)], "c LIKE '%1'"),
        (np.array([1j, 2j]), "c = '2j'"),
        (
            [datetime(2020, 3, 31, 18 + n, tzinfo=ZONES[n]) for n in (0, 1)],
            "c = '2020-03-31 19:00'",
        ),
    ],
)
def test_any_pandas_column_can_be_compared_grouped_and_saved(tmp_path, cells, keeps_b):
    corpus = taa.Corpus(table(c=cells))
    assert list(corpus.where(keeps_b).ids) == ["b"]
    counts = taa.document_term_matrix(corpus)
    taa.save(counts, tmp_path / "counts.taa")
    loaded = taa.load(tmp_path / "counts.taa")
    assert list(taa.select(loaded, rows=keeps_b).rows) == ["b"]
    if corpus.metadata["c"].dtype not in (pl.Float64, pl.Decimal):
        assert len(taa.group(loaded, rows="c").rows) == 2 - corpus.metadata["c"].null_count()


def test_groups_come_in_the_order_of_their_categories():
    counts = taa.document_term_matrix(taa.Corpus(table(level=LEVELS)))
    assert list(taa.group(counts, rows="level").rows) == ["mid", "high"]


def test_arrow_and_parquet_keep_periods_and_intervals(tmp_path):
    frame = table(month=MONTHS, span=pd.interval_range(0, 2), level=LEVELS)
    frame.to_parquet(tmp_path / "a.parquet")
    condition = "month >= '2020-04-01' AND span = '(1, 2]'"
    assert list(taa.Corpus(pa.table(frame)).where(f"{condition} AND level > 'mid'").ids) == ["b"]
    assert list(taa.Corpus(pl.read_parquet(tmp_path / "a.parquet")).where(condition).ids) == ["b"]
    assert list(taa.read_corpus(tmp_path / "a.parquet").where(condition).ids) == ["b"]
    assert list(taa.scan_corpus(tmp_path / "a.parquet").where(condition).ids.collect()) == ["b"]
    with pytest.warns(taa.AlgebraWarning, match="'level' are compared as text"):
        taa.read_corpus(tmp_path / "a.parquet").where("level >= 'mid'")


@pytest.mark.parametrize(
    "indexed",
    [
        lambda frame: frame.set_index("id", drop=False).set_index("year", append=True),
        lambda frame: frame.set_index(["id", "year"], drop=False),
        lambda frame: frame.set_index(["year", "year"]),
        lambda frame: frame.set_index("year", append=True).assign(level_0=1),
    ],
)
def test_an_index_may_repeat_a_column(indexed):
    frame = indexed(table(year=[2019, 2020]))
    assert list(taa.Corpus(frame).where("year = 2020").ids) == ["b"]
    described = taa.with_metadata(taa.document_term_matrix({"b": "y"}), rows=frame, key="id")
    assert described.rows.metadata["year"].to_list() == [2020]


def test_an_index_that_is_left_out_is_named():
    with pytest.warns(taa.AlgebraWarning, match="Left out the index 'id'"):
        assert list(taa.Corpus(table().rename_axis("id")).ids) == ["a", "b"]


def test_a_dask_frame_or_series_is_computed():
    frame = dd.from_pandas(table(year=[2019, 2020]), npartitions=2)
    assert list(taa.Corpus(frame).where("year = 2020").ids) == ["b"]
    assert list(taa.document_term_matrix(frame["text"]).columns) == ["x", "y"]
    assert taa.Vectorizer().fit_transform(frame["text"]).shape == (2, 2)
    described = taa.with_metadata(taa.document_term_matrix({"b": "y"}), rows=frame, key="id")
    assert described.rows.metadata["year"].to_list() == [2020]
