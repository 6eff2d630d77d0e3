"""Pictures are read back as XML: what they say, and where they put their marks."""

from datetime import date
from xml.etree import ElementTree

import polars as pl
import pytest

import taa
from plan_support import tiny_batches, write_parts

TABLE = pl.DataFrame(
    {
        "id": ["a", "b", "c", "d"],
        "date": [date(2020, 1, 1), date(2020, 1, 1), date(2020, 1, 3), None],
        "text": ["war", "peace peace peace", "peace talks end war", "war war"],
    }
)
CORPUS = taa.Corpus(TABLE, id="id", text="text")
ODD = ["<script>&\"'", "石油" * 200, "النفط", "می\u200cروم", "a\0\ufffeb\u202e", "$x$"]


def elements(picture, name):
    return ElementTree.fromstring(picture._repr_svg_()).findall(f".//{{*}}{name}")


def texts(picture, name="text"):
    return [element.text for element in elements(picture, name)]


def marks(picture):
    """The blue boxes."""
    return [box for box in elements(picture, "rect") if box.get("fill") == "#0072b2"]


def test_a_keyness_bar_has_the_length_of_its_score_and_the_side_of_its_ratio():
    scores = {"log_likelihood": [2.0, 8.0, 4.0, None], "log_ratio": [1.0, 3.0, -1.0, 1.0]}
    terms = [["tax"], ["free", "trade"], ["war"], ["unscored"]]
    picture = taa.plot(pl.DataFrame({"term": terms, **scores}))
    assert texts(picture)[4::2] == ["free trade", "tax", "war"]
    bars = [(float(b.get("x")), float(b.get("width"))) for b in elements(picture, "rect")[1:]]
    assert bars == [(360, 280), (360, 70), (220, 140)]


def test_keyness_shows_a_dozen_terms_of_each_side():
    m = taa.document_term_matrix([" ".join(f"{side}{n}" for n in range(50)) for side in "ab"])
    assert len(elements(taa.plot(taa.keyness(m, [0])), "rect")) == 1 + 24


def test_a_share_pools_the_documents_of_its_period():
    picture = taa.plot(taa.document_term_matrix(CORPUS), ["war", "peace"])
    assert texts(picture, "title") == [
        "war, 2020-01-01: 25% of 4",
        "war, 2020-01-03: 25% of 4",
        "peace, 2020-01-01: 75% of 4",
        "peace, 2020-01-03: 25% of 4",
    ]
    assert "1 row without a date" in texts(picture)[1]
    levels = {label.text: float(label.get("y")) for label in elements(picture, "text")}
    heights = [float(dot.get("cy")) for dot in elements(picture, "circle")]
    quarter = (levels["0%"] - levels["80%"]) * 25 / 80
    assert heights[3] - heights[2] == pytest.approx(2 * quarter, abs=0.2)
    # The day between has no documents, so no solid line passes over it.
    assert {path.get("stroke-dasharray") for path in elements(picture, "path")} == {None, "2 3"}


def test_years_are_not_cut_into_months():
    frame = pl.DataFrame({"year": [1999, 2000], "text": ["war peace", "war"]})
    picture = taa.plot(taa.document_term_matrix(taa.Corpus(frame, text="text")), "war")
    assert texts(picture, "title") == ["war, 1999: 50% of 2", "war, 2000: 100% of 1"]


def test_dates_of_an_open_order_are_refused_until_the_corpus_is_told_of_them():
    frame = pl.DataFrame({"date": ["01/02/2020", "03/02/2020"], "text": ["war", "war"]})

    def plotted(**options):
        return taa.plot(taa.document_term_matrix(taa.Corpus(frame, text="text", **options)), "war")

    with pytest.raises(taa.InvalidArgument, match="corpus is read, with types="):
        plotted()
    assert "2020-02-03" in texts(plotted(types={"date": "date"}, day_first=True))


def test_a_term_is_not_shown_by_the_column_of_other_words():
    table = pl.DataFrame({"text": ["severe apollo"], "date": ["2020-01-01"]})
    stems = taa.Tokenizer(stem="english", numbers=False)
    m = taa.document_term_matrix(
        taa.Corpus(table, text="text"), tokenizer=stems, stop_words=["severely"]
    )
    with pytest.warns(taa.AlgebraWarning, match="no column for 'severely', 'Apollo 11', so"):
        taa.plot(m, ["severely", "Apollo 11", "Severe"])


def test_terms_are_split_as_the_documents_were():
    m = taa.document_term_matrix(
        CORPUS, ngram_range=(1, 2), tokenizer=taa.Tokenizer(stem="english")
    )
    with pytest.warns(taa.AlgebraWarning, match="no column for 'oil',"):
        picture = taa.plot(m, ["Peace talks", ("end", "war"), "oil"])
    assert texts(picture, "title")[1::2] == [
        "Peace talks, 2020-01-03: 14.3% of 7",
        "end war, 2020-01-03: 14.3% of 7",
        "oil, 2020-01-03: 0% of 7",
    ]


def test_a_match_is_marked_at_its_share_of_the_document():
    picture = taa.plot(taa.concordance(CORPUS, "war"), corpus=CORPUS)
    assert texts(picture)[:2] == ["Where “war” falls", "4 matches in 3 documents"]
    ends = {label.text: float(label.get("x")) for label in elements(picture, "text")}
    shares = [
        (float(m.get("x")) - ends["0%"]) / (ends["100%"] - ends["0%"]) for m in marks(picture)
    ]
    assert shares == pytest.approx([1 / 2, 7 / 8, 1 / 4, 3 / 4], abs=0.005)


def test_thousands_of_documents_share_forty_rows():
    picture = taa.plot(taa.concordance({(n, 1): "a b a" for n in range(2000)}, "a"))
    assert "50 documents to a row" in texts(picture)[1]
    assert "from 1950 1" in texts(picture)
    assert len(marks(picture)) == 2 * 40


def test_any_text_stays_text_and_fits():
    frame = pl.DataFrame({"date": [date(2020, 1, 1)] * 2, "text": [ODD, ["z"]]})
    m = taa.document_term_matrix(taa.Corpus(frame, text="text"))
    matches = taa.concordance(dict.fromkeys(ODD, "a"), "a")
    for picture in (taa.plot(m, ODD), taa.plot(taa.keyness(m, [0])), taa.plot(matches)):
        shown = texts(picture)
        assert {ODD[0], ODD[2], ODD[3], r"a\x00\ufffeb\u202e"} <= set(shown)
        [shortened] = [text for text in shown if "石" in text]
        assert "…" in shortened
        assert len(shortened) < 26
        assert ODD[1] in texts(picture, "title")


def test_an_empty_result_gives_a_picture_that_says_so():
    m = taa.document_term_matrix(CORPUS)
    pictures = {
        "no match": taa.plot(taa.concordance(CORPUS, "oil"), corpus=CORPUS),
        "No term": taa.plot(taa.keyness(m, ["a"]).head(0)),
        "no counts": taa.plot(taa.extract(m, rows=[]), "war"),
        "a date": taa.plot(taa.extract(m, rows=["d"]), "war"),
    }
    assert all(reason in texts(picture)[1] for reason, picture in pictures.items())


def test_what_cannot_be_drawn_is_refused_with_its_cause():
    m, matches = taa.document_term_matrix(CORPUS), taa.concordance(CORPUS, "war")
    refusals = {
        "not a frame with": lambda: taa.plot(TABLE),
        "room for 8 lines": lambda: taa.plot(m, list("abcdefghi")),
        "column of dates": lambda: taa.plot(taa.document_term_matrix(["a"]), "a"),
        "not a date": lambda: taa.plot(m, "war", date="id"),
        "no use for date=": lambda: taa.plot(matches, date="date"),
        "no use for corpus=": lambda: taa.plot(m, "war", corpus=CORPUS),
        "plot with terms": lambda: taa.plot(matches, "war"),
        "document 'c'": lambda: taa.plot(matches, corpus=CORPUS.where(["a"])),
        "past the end": lambda: taa.plot(matches, corpus=CORPUS, tokenizer=lambda text: [text]),
    }
    for cause, call in refusals.items():
        with pytest.raises(taa.AlgebraError, match=cause):
            call()


def test_a_picture_is_saved_as_it_is_shown(tmp_path):
    picture = taa.plot(taa.concordance(["Нефть"], "нефть"))
    picture.save(tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text("utf-8") == picture._repr_svg_()
    for path, cause in (("a.png", "must end in .svg"), ("nowhere/a.svg", "Cannot write")):
        with pytest.raises(taa.InvalidArgument, match=cause):
            picture.save(tmp_path / path)


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
def test_a_scan_gives_the_same_pictures_without_holding_the_matrix(tmp_path):
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", TABLE, 1), id="id", text="text")

    def pictures(corpus):
        m = taa.document_term_matrix(corpus)
        matches = taa.concordance(corpus, "war")
        return taa.plot(m, "War"), taa.plot(taa.keyness(m, ["a"])), taa.plot(matches, corpus=corpus)

    with tiny_batches():
        assert taa.collect(*pictures(scan)) == pictures(CORPUS)
    steps = pictures(scan)[0].explain().partition("Optimised:")[2].splitlines()
    assert [step for step in steps if "does not stream" in step and "_of_shares" not in step] == []
