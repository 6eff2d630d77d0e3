"""Several columns as the text, and several files as the corpus."""

import polars as pl
import pytest

import taa
from taa._files.scans import snapshots

pytestmark = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

FRAME = pl.DataFrame(
    {
        "id": ["a", "b", "c", "d"],
        "title": ["Crude oil", None, "Oil", ""],
        "lead": ["", "!", "and", None],
        "body": ["price rises", "Oil price", None, ""],
    }
)
TEXT = ["title", "lead", "body"]
BIGRAMS = {
    ("a", ("crude", "oil")): 1,
    ("a", ("price", "rises")): 1,
    ("b", ("oil", "price")): 1,
}


@pytest.fixture(params=["frame", "a.csv", "a.parquet", "a.jsonl"])
def corpus(request, tmp_path, monkeypatch):
    """The files are scanned in batches."""
    if request.param == "frame":
        return taa.Corpus(FRAME, text=TEXT).lazy()
    monkeypatch.setattr(snapshots, "WHOLE_UP_TO_BATCHES", 0)
    path = tmp_path / request.param
    {".csv": FRAME.write_csv, ".parquet": FRAME.write_parquet}.get(path.suffix, FRAME.write_ndjson)(
        path
    )
    return taa.scan_corpus(path, text=TEXT)


@pytest.mark.parametrize("tokenizer", [None, lambda text: text.lower().strip("!").split()])
def test_no_ngram_runs_from_one_column_into_the_next(corpus, tokenizer):
    m = taa.document_term_matrix(corpus, ngram_range=(2, 3), tokenizer=tokenizer)
    assert dict(m.collect().items()) == BIGRAMS


@pytest.mark.parametrize("stop_words", [["and"], [("oil", "price")]])
def test_stop_words_leave_the_columns_apart(corpus, stop_words):
    m = taa.document_term_matrix(corpus, ngram_range=(2, 2), stop_words=stop_words).collect()
    assert {cell for cell, _ in m.items() if cell[0] != "b"} == {c for c in BIGRAMS if c[0] != "b"}


def test_no_name_or_window_does_either(corpus):
    assert dict(taa.count_names(corpus, ["oil price"]).collect().items()) == {("b", "oil price"): 1}
    assert taa.cooccurrence(corpus, window=9).collect()["oil", "price"] == 1
    pairs = taa.collocations(corpus, min_count=1, stop_words=None).collect()
    assert set(pairs.select("first", "second").rows()) == {pair for _, pair in BIGRAMS}


def test_the_term_index_has_an_empty_position_between_columns(corpus):
    n = taa.term_index(corpus)
    places = {term: at for ((id, term), at), _ in n.collect().items() if id == "a"}
    assert places == {"crude": 1, "oil": 2, "price": 4, "rises": 5}
    pairs = taa.sum(taa.union(n, taa.left_shift(n)), over="columns")
    assert {row for (row, _), _ in pairs.collect().items()} == BIGRAMS.keys()


def test_a_condition_may_name_each_of_the_columns(corpus):
    chosen = corpus.where("title LIKE '%il' AND body <> ''")
    assert list(taa.document_term_matrix(chosen).collect().rows) == ["a"]
    assert chosen.collect().text("a") == "Crude oil\n\nprice rises"


def test_a_match_is_shown_where_it_stands():
    lines = taa.concordance(taa.Corpus(FRAME, text=TEXT), "price")
    assert lines["match"].to_list() == ["price", "price"]
    assert lines["after"].str.strip_chars().to_list() == ["rises", ""]


def test_a_document_is_empty_only_if_all_its_columns_are():
    with pytest.warns(taa.AlgebraWarning, match="Empty text in 1 of 4"):
        taa.Corpus(FRAME, id="id", text=TEXT)


def test_a_pattern_or_a_list_is_read_as_it_is_scanned(write, tmp_path):
    paths = [write("id,text\n1,a\n", "a.csv"), write("TEXT;ID\nb;2\n", "b.csv")]
    for given in (tmp_path / "*.csv", str(tmp_path / "**/?.csv"), paths):
        assert list(taa.read_corpus(given).ids) == ["1", "2"]
        assert list(taa.scan_corpus(given).collect().ids) == ["1", "2"]
    assert list(taa.read_corpus(tmp_path, member="*.csv").ids) == ["1", "2"]
