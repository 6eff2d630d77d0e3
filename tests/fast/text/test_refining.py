"""Stems, compounds and dropped numbers."""

import json
import pickle
import warnings
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import polars as pl
import pytest
import Stemmer
from hypothesis import given
from hypothesis import strategies as st

import taa
from paths import forced, paths, quick
from plan_support import tiny_batches
from taa._command.main import main
from taa._keys import vocabulary
from taa._text import rule, stemming, stopping
from taa._text.spans import token_spans
from taa._text.tokenizer import by_position
from taa._text.tokens import tokens_of

WORDS = [
    "rate",
    "rates",
    "Rates",
    "RATED",
    "of",
    "the",
    "s",
    "7",
    "٣",
    "3rd",
    "several",
    "severe",
    "cafés",
    "ΟΔΟΣ",
]
ALL = taa.Tokenizer(stem="english", numbers=False, compounds=["crude oil", "interest rate"])

words = st.sampled_from(WORDS)
texts = st.lists(words, max_size=9).map(" ".join)
phrases = st.lists(words, min_size=2, max_size=3).map(" ".join)
tokenizers = st.builds(
    taa.Tokenizer,
    keep_case=st.booleans(),
    pattern=st.sampled_from([None, None, r"\w+", r"\w+(?=\s|$)"]),
    stem=st.sampled_from([None, "english", "porter", "greek"]),
    numbers=st.booleans(),
    compounds=st.lists(phrases, max_size=12),
)


def listed(tokens):
    terms = list(vocabulary(tokens.terms))
    assert terms == sorted(set(terms))
    assert len(set(tokens.ids.tolist()) - {-1}) == len(terms)
    terms.append(None)
    return [[terms[i] for i in tokens.ids[a:b].tolist()] for a, b in pairwise(tokens.offsets)]


def defined(tokenizer, text, stop_words):
    """The tokens in lower case, one position at a time."""

    def stems(words):
        stem = Stemmer.Stemmer(tokenizer.stem).stemWord if tokenizer.stem else str
        return [stem(word) or word for word in words]

    compounds = [stems(phrase.lower().split()) for phrase in tokenizer.compounds]
    rest, tokens = text.lower().split(), []
    while rest:
        length = max((len(c) for c in compounds if stems(rest[: len(c)]) == c), default=1)
        is_dropped = rest[0] in stop_words or (rest[0].isdigit() and not tokenizer.numbers)
        tokens.append(None if is_dropped and length == 1 else "_".join(stems(rest[:length])))
        rest = rest[length:]
    return tokens


@given(tokenizers, st.lists(texts, max_size=4), st.sets(words, max_size=3), paths)
@quick
def test_a_corpus_and_a_single_text_get_the_defined_tokens(tokenizer, texts, stop_words, path):
    stops = stopping.stop_phrases(stop_words, tokenizer)
    with forced(path):
        found = listed(stopping.remove(tokens_of(texts, tokenizer), stops))
    assert found == [stopping.by_position_without(stops, tokenizer, text) for text in texts]
    for text, tokens in zip(texts, found, strict=True):
        expected = defined(tokenizer, text, set(map(str.lower, stop_words)))
        assert [token and rule.lower(token) for token in tokens] == expected
        assert len(token_spans(text, tokenizer)) == len(expected)


@given(tokenizers, st.lists(texts, min_size=1, max_size=3), st.sets(phrases, max_size=6))
@quick
def test_lists_of_tokens_and_stop_phrases_are_treated_alike(tokenizer, texts, stop_words):
    tokenizer = replace(tokenizer, keep_case=True)
    stops = stopping.stop_phrases(stop_words, tokenizer)
    tokens = tokens_of([text.split() for text in texts], tokenizer)
    assert listed(tokens) == [by_position(tokenizer, text) for text in texts]
    assert listed(stopping.remove(tokens, stops)) == [
        stopping.by_position_without(stops, tokenizer, text) for text in texts
    ]


@pytest.mark.parametrize("is_exported", [True, False])
def test_a_vocabulary_gets_pystemmers_stems_in_every_language(is_exported, monkeypatch):
    if not is_exported:
        monkeypatch.setattr(stemming, "_library", lambda: None)
    text = "s running häuser maisons книгами γράφοντας كتابها kitapları किसानों 水"
    for language in Stemmer.algorithms():
        expected = [Stemmer.Stemmer(language).stemWord(word) or word for word in text.split()]
        assert listed(tokens_of([text], taa.Tokenizer(stem=language))) == [expected]


def test_stop_words_are_matched_before_stemming():
    with warnings.catch_warnings(action="error"):
        m = taa.document_term_matrix(["several severe"], stop_words=["several"], tokenizer=ALL)
    assert dict(m.items()) == {(0, "sever"): 1}


def test_a_compound_keeps_its_stop_words_and_numbers_unless_it_is_a_stop_word_itself():
    compounds = ["Bank of England", "Boeing 747", "last year"]
    tokenizer = taa.Tokenizer(numbers=False, compounds=compounds)
    text = "Bank of England of 9 Boeing 747 last year"
    m = taa.document_term_matrix([text], stop_words=["of", "last year"], tokenizer=tokenizer)
    assert list(m.columns) == ["bank_of_england", "boeing_747"]


def test_a_number_leaves_a_gap_and_a_compound_takes_one_position():
    text = "Crude oil prices 18 fell"
    m = taa.document_term_matrix([text], ngram_range=(2, 2), tokenizer=ALL)
    assert list(m.columns) == [("crude_oil", "price")]
    places = {
        term: place for ((_, term), place), _ in taa.term_index([text], tokenizer=ALL).items()
    }
    assert places == {"crude_oil": 1, "price": 2, "fell": 4}
    near = taa.cooccurrence([text], window=1, tokenizer=ALL)
    assert dict(near.items()) == {("crude_oil", "price"): 1, ("price", "crude_oil"): 1}


def test_no_compound_crosses_documents_or_sections():
    frame = pl.DataFrame({"a": ["interest rates crude", "oil"], "b": ["oil crude", "gas"]})
    tokens = tokens_of(taa.Corpus(frame, text=["a", "b"])._documents, ALL)
    assert listed(tokens) == [
        ["interest_rate", "crude", None, "oil", "crude"],
        ["oil", None, "gas"],
    ]
    assert tokens.section_gaps.tolist() == [2, 6]


def test_names_are_stemmed_as_the_text_is_and_keep_their_numbers():
    text = "Apollo 11 RUNNING, Apollo 13 Running, runs on crude oil"
    names = ["Apollo 11", "ran", "running", "Runs", "oil", "crude oils"]
    counts = taa.count_names([text], names, match_case=["Runs"], tokenizer=ALL)
    assert counts.to_numpy().tolist() == [[1, 0, 3, 1, 0, 1]]


@pytest.mark.parametrize("split", [str, str.split])
def test_a_concordance_shows_the_text_as_written(split):
    document = split("Crude Oil and 5 Interest Rates rising")
    found = taa.concordance([document], "interest rate rises", width=6, tokenizer=ALL)
    assert found.rows() == [(0, 4, "and 5 ", "Interest Rates rising", "")]


@pytest.mark.parametrize("found_with", [None, "english"])
def test_collocations_are_compounds_whether_or_not_they_were_stemmed(found_with):
    texts = ["universities studied maps", "universities studied art", "maps art"]
    pairs = taa.collocations(texts, min_count=2, tokenizer=taa.Tokenizer(stem=found_with))
    tokenizer = taa.Tokenizer(stem="english", compounds=pairs)
    assert tokenizer(texts[0]) == ["universiti_studi", "map"]
    assert tokenizer == taa.Tokenizer(stem="en", compounds=pairs.to_pandas())


def test_a_compound_can_be_part_of_a_longer_one():
    assert taa.Tokenizer(compounds=[("new_york", "times")])("New York Times") == ["new_york_times"]


def test_the_words_of_one_phrase_are_not_silently_taken_for_phrases():
    with pytest.warns(taa.AlgebraWarning, match="nothing is joined"):
        taa.Tokenizer(compounds=("crude", "oil"))


def test_a_word_of_over_ten_thousand_characters_is_not_stemmed():
    longest = "a" * 9996 + "cats"
    text = f"{longest} a{longest}"
    assert ALL(text) == listed(tokens_of([text], ALL))[0] == [longest[:-1], f"a{longest}"]


def test_a_word_with_no_utf8_is_not_stemmed():
    assert taa.Tokenizer(pattern=r"\S+", stem="english")("\ud800s cats") == ["\ud800s", "cat"]


def test_a_scan_gives_what_memory_gives(tmp_path):
    texts = ["crude oil rates 7", "7 8", "rated interest rates", "oil rate"] * 3
    pl.DataFrame({"text": texts}).write_csv(tmp_path / "a.csv")
    tokenizer = pickle.loads(pickle.dumps(ALL))
    scan = taa.scan_corpus(tmp_path / "a.csv", text="text")
    with tiny_batches():
        m = taa.document_term_matrix(scan, tokenizer=tokenizer).collect()
    expected = [Counter(ALL(text)) for text in texts]
    assert m.to_numpy().tolist() == [[row[term] for term in m.columns] for row in expected]
    assert set(m.columns) == {"crude_oil", "interest_rate", "oil", "rate"}


def test_a_plan_gives_no_row_to_a_document_that_is_all_gaps():
    def counts(corpus):
        pairs = taa.sum(taa.term_index(corpus, tokenizer=ALL), over="columns")
        return taa.reindex(taa.unflatten(pairs.T), columns=["oil"])

    corpus = taa.Corpus(["7 8", "oil 9"])
    assert counts(corpus.lazy()).collect() == counts(corpus)
    assert list(counts(corpus).rows) == [1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stem": "klingon"}, "no stemmer for 'klingon'.*english"),
        ({"stem": True}, "no stemmer for True"),
        ({"numbers": "no"}, "numbers must be True or False"),
        ({"compounds": "crude oil"}, "list of phrases"),
        ({"compounds": {"crude oil": "oil"}}, "list of phrases"),
        ({"compounds": [("crude", 1)]}, "a tuple of its tokens"),
        ({"compounds": ["?!"]}, "has no token"),
        ({"compounds": ["la " * 101]}, "at most 100 words"),
        ({"compounds": pl.LazyFrame({"first": ["a"], "second": ["b"]})}, "collect"),
        ({"compounds": pl.DataFrame({"phrase": ["crude oil"]})}, "pass one column"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(taa.AlgebraError, match=message):
        taa.Tokenizer(**options)


def test_the_flags(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("text\nCrude oil prices 18\nprice 19 price\n")
    (tmp_path / "phrases.txt").write_text("crude oil\n\n")
    flags = ["--stem", "english", "--no-numbers", "--compounds", str(tmp_path / "phrases.txt")]
    assert main(["matrix", str(tmp_path / "a.csv"), "--text", "text", *flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["terms"] == 2
