import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import taa
from plan_support import assert_identical, tiny_batches
from taa._text.boundaries import sentences_in

LONG = "It went on " + "and on " * 20 + "for ever"


@pytest.mark.parametrize(
    "marked",
    [
        "Mr. Lee met Ms. Day of the U.S. Senate. |They paid $3.50 each. |Why? |Nobody knows!",
        'She said, "It is late. |We must go." |"Why?" he asked. |"Because."',
        "He said: “Go home.” |(Nobody did. |Not one.) |It's John's. |Fine.",
        "We won. |[Applause.] |Thanks. |{It is so. |Is it?} |‹Yes. |Go.› |Fine.",
        "It holds at p < .05. |That is rare. |Now n > 9. |<Acme Corp.> fell.",
        "It ended.[1] |It began again.[2][13] |So [sic] it goes.",
        "See Amazon.Com or a.Z@b.Org for it. |Thanks.",
        "Dr.\xa0Lee left.\xa0|Why?\u2028|A.\u3000B.\x85Day knows.",
        "all in lower case. |it still splits.",
        "We met Mr.\nSmith of the\nUnited States in\n1990. |It rose by\n5. |Then it\r\nfell.",
        "A title\n\n|A paragraph\r\n\r\n|another\n \t\n|and one more\r\r|the last\u2029|really",
        "OIL &amp; GAS RISE\n  |Crude oil rose on\n  Monday.\n      |Gold fell.",
        f"A headline\n|{LONG}\n|Another headline",
        "We need:\n|- food\n|- water, which is\n  scarce\n|• air",
        "Steps:\n|1. Open it\n|2. Shut it. |Then wait.",
        "你好。|他说：“走吧！”|「好。」|नमस्ते। |ठीक है।",
        "Half an emoji \ud83d stays. |So does 😀. |And \0 too.",
    ],
)
def test_a_text_is_cut_at_the_bars(marked):
    assert sentences_in(marked.replace("|", "")) == [each.strip() for each in marked.split("|")]


PIECES = [*"aA1é\u0301 .?!。\n\r\"'()[]-;\x85\x1c\u200d", "Mr. ", ". A", "\n\n", "Word", "2. "]


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_sentences_lose_only_white_space_and_part_no_token(text):
    found, split = sentences_in(text), taa.Tokenizer()
    assert all(sentence and sentence == sentence.strip() for sentence in found)
    assert "".join("".join(found).split()) == "".join(text.split())
    assert [token for sentence in found for token in split(sentence)] == split(text)


def texts(corpus):
    return {id: corpus.text(id) for id in corpus.ids}


@pytest.mark.parametrize("ids", [["b", "a"], [7, 3], [("x", 2), ("x", 1)]])
def test_group_leads_back_to_the_documents(ids):
    corpus = taa.Corpus(dict(zip(ids, ["Oil rose. Oil fell.", "Gold"], strict=True)))
    sentences = corpus.sentences()
    assert list(sentences.ids) == [(ids[0], 1), (ids[0], 2), (ids[1], 1)]
    m = taa.document_term_matrix(sentences)
    assert taa.group(m, rows="document") == taa.document_term_matrix(corpus)
    assert list(sentences.where("sentence = 2").ids) == [(ids[0], 2)]


def test_sentences_inherit_metadata_and_stay_in_their_column():
    frame = pl.DataFrame(
        {"day": ["2020-01-02", "2021-01-02"], "title": ["Oil", ""], "body": ["Up. Down.", "Flat"]}
    )
    sentences = taa.Corpus(frame, text=["title", "body"]).sentences()
    assert texts(sentences) == {(0, 1): "Oil", (0, 2): "Up.", (0, 3): "Down.", (1, 1): "Flat"}
    assert sentences.metadata.columns == ["day", "document", "sentence"]
    assert list(sentences.where("day > '2020-06-01' OR title <> ''").ids) == [(0, 1), (1, 1)]


def test_a_column_of_the_same_name_is_kept():
    frame = pl.DataFrame({"document": ["a"], "sentence": ["One. Two."]})
    with pytest.warns(taa.AlgebraWarning, match="that of its sentences is 'sentence_'"):
        sentences = taa.Corpus(frame, id="document", text="sentence").sentences()
    assert sentences.metadata.to_dict(as_series=False) == {
        "document": ["a", "a"],
        "sentence_": [1, 2],
    }


def test_nothing_has_no_sentences_and_tokens_have_no_known_ones():
    assert len(taa.Corpus(["", " \n"]).sentences()) == len(taa.Corpus([]).sentences()) == 0
    with pytest.raises(taa.InvalidArgument, match="do not say where sentences end"):
        taa.Corpus([["a", "."]]).sentences()
    with pytest.raises(taa.InvalidArgument, match="needs a plan of a corpus"):
        taa.ones([1], [1]).lazy().sentences().collect()


def counts(corpus):
    return taa.document_term_matrix(corpus)


def restored(corpus):
    sentences = corpus.sentences()
    return taa.reindex(counts(sentences.where("sentence > 1")), rows=sentences.ids)


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
@pytest.mark.parametrize("id", ["id", False])
def test_a_scan_gives_the_sentences_of_the_corpus_in_memory(id, tmp_path):
    bodies = ["Oil rose. Gold fell.", "", "Tin. Oil. Zinc.", "Gold rose", "Oil and gold. No."] * 2
    path = tmp_path / "news.csv"
    table = {"id": [f"d{9 - n}" for n in range(10)], "year": range(10), "text": bodies}
    pl.DataFrame(table).write_csv(path)
    corpus, scan = (read(path, id=id, text="text") for read in (taa.read_corpus, taa.scan_corpus))
    programs = [
        lambda c: taa.idf(counts(c.where("year > 3").sentences())),
        lambda c: taa.group(counts(c.sentences().where("sentence < 3")), rows="document"),
        lambda c: taa.sum(counts(c.sentences().matching("oil")), over="rows"),
    ]
    with tiny_batches():
        for program in programs:
            assert "does not stream" not in program(scan).explain()
        for program in [*programs, restored]:
            assert_identical(program(scan).collect(), program(corpus))
        whole = scan.sentences().collect()
    assert texts(whole) == texts(corpus.sentences())
    assert_frame_equal(whole.metadata, corpus.sentences().metadata)
