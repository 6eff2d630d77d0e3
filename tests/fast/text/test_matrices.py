import csv
import gzip
import json
from collections import Counter
from importlib.resources import files
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
import taa_reference
from paths import forced, paths, quick
from taa._arrays import sparse_cells
from taa._text import ngrams
from taa_reference import figures, split_words
from text_support import cells, sentences


def plain_counts(documents, shortest, longest, stops):
    counts = Counter()
    for document, words in enumerate(documents):
        gaps = {
            start + step
            for start in range(len(words))
            for stop in stops
            if words[start : start + len(stop)] == stop
            for step in range(len(stop))
        }
        for n in range(shortest, longest + 1):
            for start in range(len(words) - n + 1):
                if gaps.isdisjoint(range(start, start + n)):
                    counts[
                        document, tuple(words[start : start + n]) if n > 1 else words[start]
                    ] += 1
    return counts


@given(
    st.lists(sentences(14), max_size=5),
    st.lists(st.integers(1, 5), min_size=2, max_size=2).map(sorted),
    st.lists(sentences(3), max_size=2),
    st.sampled_from([None, split_words]),
    paths,
)
@settings(quick, max_examples=250)
def test_ngrams_are_the_windows_without_a_stop_word(texts, lengths, stops, tokenizer, path):
    with forced(path):
        m = taa.document_term_matrix(
            texts, ngram_range=lengths, stop_words=stops, tokenizer=tokenizer
        )
    expected = plain_counts(map(split_words, texts), *lengths, list(map(split_words, stops)))
    terms = sorted({term for _, term in expected}, key=lambda t: (isinstance(t, tuple), t))
    assert list(m.rows) == list(range(len(texts)))
    assert list(m.columns) == terms
    assert list(m.items()) == sorted(
        expected.items(), key=lambda c: (c[0][0], terms.index(c[0][1]))
    )


@given(st.dictionaries(st.sampled_from(["d", "e", 7]), sentences(5)), paths)
@settings(quick, max_examples=40)
def test_unigrams_and_bigrams_are_example_3(texts, path):
    with forced(path):
        ours = taa.document_term_matrix(texts, ngram_range=(1, 2))
    figure = figures.example_3(taa_reference, texts)
    assert set(ours.rows) == set(figure.rows)
    assert set(ours.columns) == set(figure.columns)
    assert cells(ours) == cells(figure)


@pytest.fixture(scope="module")
def passages():
    with gzip.open(files("taa") / "data/sotu/passages.csv.gz", "rt", encoding="utf-8") as file:
        return [row["content"] for row in csv.DictReader(file)]


def test_the_demo_corpus_has_the_independently_computed_counts(passages):
    expected = json.loads((Path(__file__).parents[2] / "data/sotu_expected.json").read_text())
    words = taa.document_term_matrix(passages)
    assert words.shape == (expected["documents"], expected["unigram_vocabulary"])
    assert words.nnz == expected["unigram_nnz"]
    totals = Counter()
    for (_, term), count in words.items():
        totals[term] += count
    assert totals.total() == expected["tokens"]
    assert totals.most_common(10) == list(map(tuple, expected["top_terms"]))
    both = taa.document_term_matrix(passages, ngram_range=(1, 2))
    assert both.shape[1] == expected["unigram_bigram_vocabulary"]
    assert both.nnz == expected["unigram_bigram_nnz"]


def test_any_number_of_threads_gives_the_same_bytes(passages):
    def run(threads):
        with taa.configure(threads=threads):
            m = taa.document_term_matrix(passages, ngram_range=(1, 3), stop_words="english")
        stored = sparse_cells(m)
        return list(m.columns), [
            v.tobytes() for v in (stored.starts, stored.indices, stored.values)
        ]

    assert run(1) == run(2) == run(5)


def test_no_ngram_spans_two_documents():
    m = taa.document_term_matrix(["a b", "", "c d"], ngram_range=(2, 2))
    assert cells(m) == {(0, ("a", "b")): 1, (2, ("c", "d")): 1}


def test_no_ngram_spans_a_removed_word():
    m = taa.document_term_matrix(["Bank of England"], ngram_range=(1, 2), stop_words=["of"])
    assert list(m.columns) == ["bank", "england"]


@pytest.mark.parametrize("text", ["we won and won't stop", "We won and WON’T stop"])
def test_a_stop_word_with_an_apostrophe_is_removed_whole(text):
    m = taa.document_term_matrix([text], stop_words=["won't"])
    assert cells(m) == {(0, "we"): 1, (0, "won"): 1, (0, "and"): 1, (0, "stop"): 1}
    assert list(taa.document_term_matrix([text], stop_words="english").columns) == ["stop", "won"]


def test_stop_words_ignore_case_even_where_tokens_keep_it():
    tokenizer = taa.Tokenizer(keep_case=True)
    m = taa.document_term_matrix(["The Hague, the hague"], stop_words=["the"], tokenizer=tokenizer)
    assert list(m.columns) == ["Hague", "hague"]


def test_tokens_that_arrive_split_are_taken_as_they_are():
    m = taa.document_term_matrix([["New York", "", "\0", "of"], ["x"]], stop_words=["of"])
    assert list(m.columns) == ["", "\0", "New York", "x"]
    assert m.shape == (2, 4)


def test_a_list_of_stop_words_is_the_callers_to_edit():
    taa.stop_words("english").clear()
    assert "the" in taa.stop_words("en")


@pytest.mark.parametrize(("language", "text"), [("German", "der Hund"), ("ru", "и hund")])
def test_other_languages_have_stop_words(language, text):
    assert list(taa.document_term_matrix([text], stop_words=language).columns) == ["hund"]


@pytest.mark.parametrize(
    ("stops", "message"), [("klingon", "french"), (3, "collection"), ([None], "must be a str")]
)
def test_bad_stop_words_are_refused(stops, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        taa.document_term_matrix(["a"], stop_words=stops)


@pytest.mark.parametrize("lengths", [2, (0, 1), (2, 1), (1, 2.0), (True, 2), (1, 2, 3), "12", None])
def test_a_bad_range_is_refused(lengths):
    with pytest.raises(taa.InvalidArgument, match="ngram_range"):
        taa.document_term_matrix(["a"], ngram_range=lengths)


def test_an_ngram_has_at_most_32_words():
    assert cells(taa.document_term_matrix(["a " * 33], ngram_range=(32, 32))) == {
        (0, ("a",) * 32): 2
    }
    with pytest.raises(taa.TooLarge, match="at most 32 words"):
        taa.document_term_matrix(["a"], ngram_range=(1, 33))


@pytest.mark.parametrize(("most", "what"), [(3, "4 tokens"), (6, "7 distinct n-grams")])
def test_more_ngrams_than_ids_are_refused(monkeypatch, most, what):
    monkeypatch.setattr(ngrams, "MOST_IDS", most)
    with pytest.raises(taa.TooLarge, match=what):
        taa.document_term_matrix(["a b c d"], ngram_range=(1, 2))


@pytest.mark.parametrize("place", [1, 2])
def test_a_long_list_is_checked_once_it_proves_to_hold_more_than_texts(place, monkeypatch):
    monkeypatch.setattr("taa._text.matrices.UNCHECKED_FROM", 1)
    monkeypatch.setattr("taa._text.cleaning.SAMPLE_TEXTS", 2)
    texts = ["a", "a", "a"]
    for missing in None, float("nan"):
        texts[place] = missing
        with pytest.warns(taa.AlgebraWarning, match=f"document {place}"):
            assert taa.document_term_matrix(texts).to_numpy().sum() == 2
    for wrong in ["a"], b"a", {"a": 1}, 7:
        texts[place] = wrong
        with pytest.raises(taa.InvalidArgument, match=f"document {place} is the"):
            taa.document_term_matrix(texts)
