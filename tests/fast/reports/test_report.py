import csv
import re
from datetime import date

import numpy as np
import polars as pl
import pytest

import taa
from taa._reports.passages import excerpt, find_marks
from taa._reports.timeline import timeline

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

MARKUP = '<img src=x onerror="document.title=1"></style><script>document.title=1</script>'
NEWS = pl.DataFrame(
    {
        "id": ["=1+1", MARKUP, "c", "d", "late"],
        "date": ["2020-01-05", "2020-01-20", "2020-12-01", "2020-12-02", "2030-01-01"],
        "@paper": ["+A", "-B", " =C", "Café", "E"],
        "change": [-1, 2, 3, 4, 5],
        "text": [
            "=SUM(1) NATO sends tanks and troops",
            f"NATO tanks {MARKUP} troops",
            "OPEC raises oil prices",
            "Oil prices fall, says OPEC; OPEC waits",
            "ASEAN meets",
        ],
    }
)


def analysis(frame=NEWS, **options):
    names = {"NATO": ["NATO"], "OPEC": ["OPEC"], "ASEAN": ["ASEAN"], MARKUP: ["nothing"]}
    return taa.find_topics(frame, require=[(names, 1)], topics=2, seed=41, **options)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    return taa.write_report(analysis(end="2020-12-31"), folder, title=MARKUP, notes=[MARKUP])


def table(report, name):
    with (report.parent / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_tables_hold_the_funnel_the_matches_and_the_seed(report):
    assert [row[1] for row in table(report, "funnel.csv")] == ["documents", "5", "4", "4", "4"]
    assert [row[1:] for row in table(report, "names.csv")[1:]] == [
        ["OPEC", "3", "2"],
        ["NATO", "2", "2"],
        [MARKUP, "0", "0"],
        ["ASEAN", "0", "0"],
    ]
    example = ["list 1", "OPEC", "d", "Oil prices fall, says ", "OPEC", "; OPEC waits"]
    assert example in table(report, "name_examples.csv")
    assert ["Seed", "41"] in table(report, "settings.csv")


def test_each_period_has_its_number_of_documents_and_its_mean_share(report):
    rows = [row for row in table(report, "topics_over_time.csv")[1:] if row[2] == "1"]
    assert [row[1] for row in rows] == ["2", *["0"] * 10, "2"]
    shares = [float(row[-2]) for row in table(report, "document_topics.csv")[1:]]
    assert (rows[0][0], rows[1][3]) == ("2020-01", "")
    assert float(rows[0][3]) == pytest.approx((shares[0] + shares[1]) / 2)


def test_no_cell_is_one_that_a_spreadsheet_would_run(report):
    header, first, *_ = table(report, "document_topics.csv")
    assert header == ["id", "date", "'@paper", "change", "topic 1", "topic 2"]
    assert first[:4] == ["'=1+1", "2020-01-05", "'+A", "-1"]
    files = report.parent.glob("*.csv")
    cells = {cell.lstrip() for file in files for row in table(report, file.name) for cell in row}
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-1"}


def test_the_page_in_a_browser_is_self_contained_and_keeps_text_as_text(report, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    assert requests == [report.as_uri()]
    assert page.title() == page.inner_text("h1") == page.inner_text("aside li") == MARKUP
    assert page.locator("img, script").count() == 0
    headings = ["Funnel", "Topics", "Over time", "Names", "Settings"]
    assert page.locator("h2").all_inner_texts() == headings
    assert page.locator(".absent li").all_inner_texts() == ["ASEAN", MARKUP]
    assert page.locator(".names mark").all_inner_texts() == ["OPEC", "OPEC", "NATO", "NATO"]
    assert page.locator("article circle").count() == 4
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    hidden = "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
    assert set(page.locator(".scroll, pre, dl").evaluate_all(hidden)) == {0}
    assert page.locator("dd").first.bounding_box()["width"] > 280


def test_a_report_replaces_an_earlier_one_and_nothing_else(tmp_path):
    mine = tmp_path / "names.csv"
    taa.write_report(analysis(), tmp_path)
    taa.write_report(analysis(), tmp_path)
    mine.write_text("entity,alias\n")
    with pytest.raises(taa.InvalidArgument, match=r"names\.csv is not from an earlier report"):
        taa.write_report(analysis(), tmp_path)
    assert mine.read_text() == "entity,alias\n"


@pytest.mark.parametrize("corpus", [NEWS["text"].to_list(), NEWS.with_columns(date=pl.lit("soon"))])
def test_without_usable_dates_there_is_no_timeline(tmp_path, corpus):
    assert "Over time" not in taa.write_report(analysis(corpus), tmp_path).read_text("utf-8")


@pytest.mark.parametrize(
    ("last", "first_period", "last_period"),
    [
        (date(1969, 12, 31), "1969-12-31", "1969-12-31"),
        (date(1970, 2, 1), "1969-12-29", "1970-01-26"),
        (date(1973, 5, 1), "1969 Q4", "1973 Q2"),
        (date(2024, 1, 1), "1965–1969", "2020–2024"),
    ],
)
def test_periods_grow_with_the_span_and_follow_the_calendar(last, first_period, last_period):
    line = timeline(pl.Series([date(1969, 12, 31), None, last]), np.ones((3, 1)))
    assert (line.periods[0], line.periods[-1]) == (first_period, last_period)
    assert (sum(line.documents), line.undated) == (2, 1)


def test_an_excerpt_is_the_stretch_with_most_of_the_topics_words():
    filler = "Nothing to see. " * 50
    text = f"  Oil. {filler}The \n OIL price rose. {filler}"
    shown = "".join(excerpt(text, find_marks(taa.Corpus([text]), ["oil", "price"], None, None)))
    assert shown.startswith("… The <mark>OIL</mark> <mark>price</mark> rose.")
    assert shown.endswith(" …")


STEMS = taa.Tokenizer(stem="english", compounds=["crude oil"])


@pytest.mark.parametrize(
    ("corpus", "options", "marked"),
    [
        (["Priced, the Crude  Oils."], {"tokenizer": STEMS}, ["Priced", "Crude Oils"]),
        (["other others"], {"tokenizer": STEMS, "stop_words": ["other"]}, ["others"]),
        (["see #oil, not oil"], {"tokenizer": taa.Tokenizer(pattern=r"#\w+")}, ["#oil"]),
        (["a-b c"], {"tokenizer": str.split, "stop_words": ["c"]}, ["a-b"]),
        (["x y z, the x"], {"ngram_range": (2, 2)}, ["x y z"]),
        ([["New York", "the", "U.S."]], {}, ["New York", "U.S."]),
    ],
)
def test_a_passage_marks_what_was_counted_as_the_topics_terms(corpus, options, marked, tmp_path):
    page = taa.write_report(taa.find_topics(corpus, topics=1, **options), tmp_path)
    assert re.findall("<mark>(.*?)</mark>", page.read_text("utf-8")) == marked


def test_a_passage_of_a_title_and_a_body_has_no_mark_across_them(tmp_path):
    corpus = taa.Corpus(pl.DataFrame({"a": ["oil"], "b": ["gas oil gas"]}), text=["a", "b"])
    page = taa.write_report(taa.find_topics(corpus, topics=1, ngram_range=(2, 2)), tmp_path)
    assert ">oil <mark>gas oil gas</mark>" in page.read_text("utf-8")


@pytest.mark.parametrize(
    "options",
    [
        {"stop_words": taa.stop_words("english") | {"oil"}, "max_df": 1, "end": "2020"},
        {"stop_words": [("oil",), "it's"], "match_case": ["NATO"], "where": "id <> 'c'"},
        {"tokenizer": taa.Tokenizer(pattern=re.compile("[a-z]+", re.I), stem="english")},
        {"stop_words": None, "ngram_range": (1, 2), "min_df": np.int64(2), "wildcards": True},
    ],
)
def test_the_python_call_in_the_settings_repeats_the_analysis(options, tmp_path):
    first = analysis(**options)
    settings = dict(table(taa.write_report(first, tmp_path), "settings.csv"))
    variables = {"taa": taa, "re": re, "corpus": NEWS}
    exec(settings["Python"], variables)
    again = variables["result"]
    assert (again.funnel, again.matrix, again.model) == (first.funnel, first.matrix, first.model)
