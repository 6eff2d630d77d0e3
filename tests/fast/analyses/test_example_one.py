from datetime import date, datetime

import polars as pl
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

import taa
import taa_reference
from taa_reference.figures import Article, Query, figure_3

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")


def phrases(least, most):
    return st.lists(st.sampled_from("abcA"), min_size=least, max_size=most).map(" ".join)


DAYS = [date(2020, 3, day) for day in (1, 2, 3)]
NAMES = st.dictionaries(
    st.sampled_from("XYZ"), st.lists(phrases(1, 2), min_size=1, max_size=2), min_size=1
)
ARTICLES = st.lists(
    st.tuples(st.sampled_from([DAYS[1], *DAYS, None]), phrases(3, 5) | phrases(0, 5)),
    min_size=2,
    max_size=4,
)
QUERIES = st.builds(
    Query,
    organizations=NAMES,
    persons=NAMES,
    start=st.sampled_from([None, *DAYS[:2]]),
    end=st.sampled_from([None, *DAYS[1:]]),
    min_organizations=st.sampled_from([1, 0, 1, 2]),
    min_persons=st.sampled_from([0, 1]),
    min_document_sum=st.integers(0, 3),
    min_term_sum=st.integers(0, 3),
    distinct=st.booleans(),
    overlapping=st.booleans(),
    stop_words=st.sampled_from([(), ("c",)]),
    until_stable=st.booleans(),
)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(ARTICLES, QUERIES)
def test_the_call_gives_what_figure_3_gives(rows, query):
    articles = [Article(f"d{-number}", *row) for number, row in enumerate(rows)]
    expected = figure_3(taa_reference, articles, query)
    schema = {"id": pl.String, "date": pl.Date, "content": pl.String}

    def run():
        return taa.find_topics(
            pl.DataFrame(articles, schema, orient="row"),
            start=query.start,
            end=query.end,
            require=[
                (query.organizations, query.min_organizations),
                (query.persons, query.min_persons),
            ],
            mentions=not query.distinct,
            overlapping=query.overlapping,
            stop_words=query.stop_words,
            min_document_sum=query.min_document_sum,
            min_term_sum=query.min_term_sum,
            until_stable=query.until_stable,
            topics=1,
        )

    if not any(expected.pruned.cells.values()):
        event("nothing left")
        with pytest.raises(taa.InvalidArgument, match="left"):
            run()
        return
    found, pruned = run(), expected.pruned
    assert found.matrix == taa.array(pruned.cells, rows=pruned.rows, columns=pruned.columns)
    assert list(found.matrix.rows) == list(pruned.rows)
    assert found.funnel.in_range == expected.persons.shape[0]
    assert found.funnel.shape == expected.selected.shape
    assert set(found.never_matched) == {
        entity
        for counts in (expected.organizations, expected.persons)
        for entity in counts.columns
        if not any(counts[id, entity] for id in counts.rows)
    }


NEWS = pl.DataFrame(
    {
        "id": list("pqrstu"),
        "date": [
            *(datetime(2020, 3, day, 18) for day in (1, 9, 20, 31)),
            None,
            datetime(2021, 1, 1),
        ],
        "paper": ["A", "B", "A", "A", "A", None],
        "text": [
            "NATO sends tanks, and NATO sends troops",
            "Those who trade oil watch OPEC",
            "OPEC and NATO talk of oil prices",
            "The WHO and NATO send troops",
            "NATO tanks",
            "Oil prices, says OPEC",
        ],
    }
)
BODIES = ["NATO", "OPEC", "WHO", "ASEAN"]


def selected(**options):
    return "".join(taa.find_topics(NEWS, topics=1, **options).matrix.rows)


def test_the_end_date_includes_its_evening_and_undated_documents_are_counted():
    with pytest.warns(taa.AlgebraWarning, match="Left out 1 document with no date"):
        assert selected(start="9 March 2020", end="2020-03-31") == "qrs"


def test_two_names_are_two_different_ones_unless_mentions_are_asked_for():
    assert selected(require=[(["NATO", "OPEC"], 2)]) == "r"
    assert selected(require=[(["NATO", "OPEC"], 2)], mentions=True) == "pr"


def test_a_name_that_is_a_word_can_match_by_case():
    with pytest.warns(taa.AlgebraWarning, match="also stop words"):
        assert selected(require=[(["WHO"], 1)]) == "qs"
    assert selected(require=[(["WHO"], 1), (["nato"], 1)], match_case=["WHO"]) == "s"


def test_each_document_gets_its_top_topics():
    found = taa.find_topics(NEWS, topics=2, top=1)
    topic = dict(found.top_topics.kept)
    assert topic["p"] == topic["s"] == topic["t"] != topic["q"] == topic["r"] == topic["u"]
    assert f"\n1: {' '.join(found.words()[1])}\n" in repr(found)
    assert "prices" in found.words(3)[topic["q"]]
    assert found.document_topics.rows.metadata["paper"].to_list() == NEWS["paper"].to_list()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "2030-01-01"}, '"Dated from 2030-01-01" kept 0 of 6'),
        ({"end": "2020-12-31", "where": "paper = 'C'"}, "\"Where paper = 'C'\" kept 0 of 4"),
        ({"require": [(BODIES, 3)]}, '"With at least 3 different names from list 1" kept 0 of 6'),
        ({"min_term_sum": 99}, "Pruning left no counts: it kept 6 of 6 documents and 0 of"),
        ({"where": "id = 't'", "stop_words": ["nato", "tanks"]}, "1 selected document"),
        ({"require": BODIES}, r"list of \(names, count\) pairs"),
        ({"match_case": ["WHO"]}, "in no list: 'WHO'"),
        ({"end": "spring"}, "'spring' is not a date"),
        ({"date": "day"}, "no column 'day'"),
        ({"date": "paper", "end": "2020-01-01"}, "'A' .* is not a date"),
    ],
)
def test_a_dead_end_is_named_with_its_counts(options, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        taa.find_topics(NEWS, **options)


def test_a_range_needs_dates():
    with pytest.raises(taa.InvalidArgument, match="needs a column of dates"):
        taa.find_topics(["a"], start="2020-01-01")


@pytest.mark.parametrize("size", [7, 150])
def test_batches_give_the_same_analysis_and_report(tmp_path, monkeypatch, size):
    NEWS.write_csv(path := tmp_path / "news.csv")
    options = {"start": "2020-03-02", "require": [(BODIES, 1)], "topics": 2}
    whole = taa.find_topics(taa.read_corpus(path), **options)
    monkeypatch.setattr("taa._files.content.streams.BLOCK_BYTES", size)
    monkeypatch.setattr("taa._files.source.BATCH_BYTES", 1)
    parts = taa.find_topics(taa.scan_corpus(path), **options).collect()
    assert len(list(parts._batches())) > 1
    assert (parts.funnel, parts.matrix) == (whole.funnel, whole.matrix)
    assert list(parts.matrix.columns) == list(whole.matrix.columns)
    taa.write_report(whole, tmp_path / "whole")
    taa.write_report(parts, tmp_path / "parts")
    for file in (tmp_path / "whole").iterdir():
        assert (tmp_path / "parts" / file.name).read_bytes() == file.read_bytes()
