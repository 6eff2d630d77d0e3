import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import taa


def test_a_list_is_numbered_from_zero_and_a_dict_keeps_its_order():
    assert list(taa.Corpus(["a", "b"]).ids) == [0, 1]
    assert list(taa.Corpus({"z": "a", ("y", 1): "b"}).ids) == ["z", ("y", 1)]


@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, pl.Series, pd.Series])
def test_any_sequence_of_texts_will_do(kind):
    assert taa.Corpus(kind(["a", "b c"])).text(1) == "b c"


def test_a_missing_text_is_empty_and_counted():
    with pytest.warns(taa.AlgebraWarning, match="Empty text in 3 of 4 documents") as caught:
        corpus = taa.Corpus(["a", None, float("nan"), pd.NA])
    assert corpus._documents == ["a", "", "", ""]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "documents", [[("New York", "is")], pl.DataFrame({"tokens": [["New York", "is"]]})]
)
def test_documents_may_be_lists_of_tokens(documents):
    corpus = taa.Corpus(documents)
    assert corpus._documents == [["New York", "is"]]
    assert corpus.text(0) == "New York is"


@pytest.mark.parametrize(
    ("documents", "cause"),
    [
        ("corpus.csv", "read_corpus"),
        ({"a", "b"}, "a dict, a list or a data frame"),
        (["a", 5], "document 1 is the int 5"),
        ([b"a"], "document 0 is the bytes"),
        ([["a"], "b"], "document 1 is the str"),
        ([["a", 1]], "document 0 is the list"),
    ],
)
def test_what_is_no_corpus_is_refused(documents, cause):
    with pytest.raises(taa.InvalidArgument, match=cause):
        taa.Corpus(documents)


def test_an_unknown_id_is_named():
    with pytest.raises(taa.UnknownKey, match="No document has the id '0'"):
        taa.Corpus(["a"]).text("0")


def test_metadata_lines_up_after_a_selection():
    frame = pl.DataFrame({"key": [5, 3, 9], "year": [1, 2, 3], "body": ["a", "b", "c"]})
    chosen = taa.Corpus(frame, id="key", text="body").where("year <> 2")
    assert list(chosen.ids) == [5, 9]
    assert chosen.metadata.rows() == [(5, 1), (9, 3)]
    assert chosen.text(9) == "c"


def test_a_list_can_be_selected_by_its_text():
    assert list(taa.Corpus(["war", "peace"]).where("text LIKE 'p%'").ids) == [1]


def test_a_list_of_texts_does_not_load_polars():
    program = "import sys, taa; taa.Corpus(['a']).text(0); sys.exit('polars' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.filterwarnings("ignore:Guessed")
@pytest.mark.parametrize("index", [[0, 1, 2], ["columns", "b", "c"]])
@pytest.mark.parametrize("columns", ["text", ["text"]])
def test_sorted_pandas_texts_stay_with_their_metadata(index, columns):
    frame = pd.DataFrame({"text": ["oil", "gas", "tin"], "about": ["OIL", "GAS", "TIN"]}, index)
    frame = frame.sort_values("text")
    m = taa.with_metadata(taa.document_term_matrix(frame[columns]), rows={"about": frame["about"]})
    assert list(m.rows) == [index[1], index[0], index[2]]
    assert m.rows.metadata["about"].to_list() == ["GAS", "OIL", "TIN"]


@pytest.mark.parametrize("index", [[5, 5], [0.5, 1.5], pd.date_range("2020", periods=2)])
def test_an_index_that_cannot_be_ids_gives_way_to_numbers(index):
    assert list(taa.Corpus(pd.Series(["a", "b"], index)).ids) == [0, 1]


def test_numbers_can_be_asked_for_in_place_of_an_index():
    assert list(taa.Corpus(pd.Series(["a", "b"], [7, 3]), id=False).ids) == [0, 1]


@pytest.mark.parametrize(
    "documents", [{"text": ["it is a sunny day"]}, [("d1", "it is a sunny day")]]
)
def test_a_whole_text_in_place_of_a_token_is_pointed_out(documents):
    with pytest.warns(taa.AlgebraWarning, match="'it is a sunny day' is one token"):
        taa.Corpus(documents)


def test_a_matrix_is_not_taken_for_a_table_of_texts():
    with pytest.raises(taa.InvalidArgument, match="Pass the corpus"):
        taa.collocations(taa.document_term_matrix(["a b"]))


@pytest.mark.parametrize(
    "use",
    [
        lambda table: taa.count_names(["a word"], table),
        lambda table: taa.concordance(["a word"], table),
        lambda table: taa.document_term_matrix(["a word"], stop_words=table),
        lambda table: taa.find_topics(["a word"], stop_words=table),
        lambda table: taa.find_topics(["a word"], require=[(table, 1)]),
    ],
)
def test_the_headings_of_a_frame_are_not_taken_for_words(use):
    with pytest.raises(taa.InvalidArgument, match="Pass one of its columns"):
        use(pd.DataFrame({"word": ["a"]}))
