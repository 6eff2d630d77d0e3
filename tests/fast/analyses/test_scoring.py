"""Scores from a lexicon, against their definition and on the entries that real lexicons have."""

import random
from unittest.mock import patch

import polars as pl
import pytest

import taa
import taa_reference
from paths import SMALLEST_LIMITS, forced
from plan_programs import library
from plan_support import assert_same_run, tiny_batches, with_notes, write_parts
from taa._analyses import scoring
from taa_reference import analyses

WORDS = ["a", "ab", "ba", "b", "no", "not"]
STEMS = taa.Tokenizer(stem="english")
SIGNS = taa.Tokenizer(pattern=r"\S+")


def lexicon(weights):
    return taa.array(
        {(entry, "score"): weight for entry, weight in weights.items()}, semiring=taa.REAL
    )


def scored(text, weights, **options):
    return taa.score([text], lexicon(weights), **options)[0, "score"]


@pytest.mark.parametrize("seed", range(40))
def test_scores_are_their_definition(seed):
    dice = random.Random(seed)

    def phrases(count):
        words = [*WORDS, "a*", "*a", "?b", "n*"]
        return [" ".join(dice.choices(words, k=dice.choice([1, 1, 2]))) for _ in range(count)]

    texts = [" ".join(dice.choices(WORDS, k=dice.randint(1, 8))) for _ in range(3)]
    cells = {(entry, kind): dice.randint(-8, 8) / 4 for entry in phrases(6) for kind in "uv"}
    options = {"negators": phrases(seed % 3), "window": dice.choice([0, 1, 2, 3, 2**63])}
    same = taa_reference.array(cells, semiring=taa_reference.REAL)
    expected = analyses.score(taa_reference, dict(enumerate(texts)), same, **options)
    scores = taa.score(texts, taa.array(cells, semiring=taa.REAL), wildcards=True, **options)
    assert scores.semiring == taa.REAL
    assert {cell: scores[cell] for cell in expected.cells} == dict(expected.cells)
    with forced(SMALLEST_LIMITS):
        assert (
            taa.score(texts, taa.array(cells, semiring=taa.REAL), wildcards=True, **options)
            == scores
        )


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("not a very good", {}, -1),
        ("not at all very good", {}, 1),
        ("never not good", {}, -1),
        ("good, not", {}, 1),
        ("not bad", {}, 2),  # The entry "not bad" has its negator in it, not before it.
        ("isn't good", {"negators": ["n't"]}, -1),
        ("isn't good", {"negators": ["n't"], "tokenizer": SIGNS}, -1),
        ("isn’t good", {"negators": ["isn't"], "window": 1}, -1),
        ("hard goodness", {"negators": ["hardly"], "tokenizer": STEMS}, 1),
        ("hardly goodness", {"negators": ["hardly"], "tokenizer": STEMS}, -1),
        ("not 1 2 3 good", {"tokenizer": taa.Tokenizer(numbers=False)}, 1),
        (
            "no longer good",
            {"negators": ["no longer"], "tokenizer": taa.Tokenizer(compounds=["no longer"])},
            -1,
        ),
    ],
)
def test_negation(text, options, expected):
    options = {"negators": ["not", "never"], **options}
    assert scored(text, {"good": 1, "bad": -1, "not bad": 2}, **options) == expected


def test_a_negator_does_not_reach_from_a_title_into_its_body():
    table = pl.DataFrame({"title": ["not", "a"], "body": ["good", "not good"]})
    corpus = taa.Corpus(table, text=["title", "body"])
    scores = taa.score(corpus, lexicon({"good": 1}), negators=["not"])
    assert scores.to_numpy().tolist() == [[1], [-1]]


@pytest.mark.parametrize(
    "entry", [":)", ":D", "d:", "<3", ":*", "*)", "x-d", "0-8", "c++", "f**k", "f?", "'em"]
)
def test_an_entry_that_would_match_other_text_is_left_out(entry):
    text = "good d 3 x d 0.8 c fork f k fa em"
    with pytest.warns(taa.AlgebraWarning, match="Left out 1 of the lexicon's 2 entries"):
        assert scored(text, {"good": 1, entry: 100}) == 1
    assert scored(f"good :x {entry}", {"good": 1, entry: 100}, tokenizer=SIGNS) == 101


@pytest.mark.parametrize("entry", ["can't stand", "cover-up", "U.S.", "i'm", "n00b", "अच्छा"])
def test_signs_within_words_do_no_harm(entry):
    assert scored(f"so {entry}!", {entry: 2}) == 2


def test_half_of_a_contraction_is_no_word():
    assert scored("We won, but they won't.", {"won": 3}) == 3
    assert scored("They won't.", {"won": 3, "won't": -1}) == -1


@pytest.mark.parametrize(
    ("entry", "tokenizer"),
    [("86", taa.Tokenizer(numbers=False)), ("gr8", taa.Tokenizer(pattern="[a-z]+"))],
)
def test_an_entry_that_loses_its_digits_is_left_out(entry, tokenizer):
    with pytest.warns(taa.AlgebraWarning, match="Left out 1"):
        assert scored("good 86 gr", {"good": 1, entry: 100}, tokenizer=tokenizer) == 1


def test_entries_with_the_same_tokens_count_once():
    assert scored("loves", {"love": 3, "loved": 3, "Love": 3}, tokenizer=STEMS) == 3
    with pytest.warns(taa.AlgebraWarning, match=r"their mean: \('love', 'loving'\)"):
        assert scored("loves", {"love": 3, "loving": 2}, tokenizer=STEMS) == 2.5


def test_the_most_specific_entry_counts():
    weights = {"ta*": 1, "tax*": 10, "taxi": 100, "taxis": 0}
    assert scored("tab taxes taxi taxis", weights) == 111
    with pytest.raises(taa.InvalidArgument, match="can match none"):
        scored("taxes", {"tax*": 1}, wildcards=False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lexicon": {"good": 1}}, "read_lexicon"),
        ({"lexicon": taa.zeros([], ["score"])}, "has no entry"),
        ({"lexicon": lexicon({1: 1})}, "must be a str"),
        ({"negators": "not"}, "must be a list"),
        ({"negators": ["!"]}, "cannot match the negator"),
        ({"window": -1}, "window"),
        ({"wildcards": "yes"}, "True or False"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        taa.score(["good"], **{"lexicon": lexicon({"good": 1}), **options})


@pytest.mark.parametrize(
    "then", [lambda s: s, lambda s: taa.group(s, rows="party")], ids=["scores", "by party"]
)
def test_a_scan_streams_to_the_same_scores_and_warnings(tmp_path, then):
    table, weights = library(), lexicon({"a": 0.1, "b c": 0.7, "t*": -0.3, "d": 1e9, ":)": 1})

    def program(corpus):
        return then(taa.score(corpus, weights, negators=iter(["c"]), window=2))

    with tiny_batches(100):
        scan = taa.scan_corpus(write_parts(tmp_path, "parquet", table, 7), id="id", text="text")
        assert_same_run(program, taa.Corpus(table, id="id", text="text"), scan)
        assert "does not stream" not in program(scan).explain()


def test_each_run_prepares_the_lexicon_once_for_all_its_batches(tmp_path):
    watching = patch.object(scoring, "_weighted_phrases", wraps=scoring._weighted_phrases)
    with tiny_batches(100), watching as preparing:
        scan = taa.scan_corpus(write_parts(tmp_path, "parquet", library(), 7), id="id", text="text")
        plan = taa.score(scan, lexicon({"a": 1, ":)": 1}))
        for runs in (1, 2):
            assert any("Left out 1" in each for each in with_notes(plan.collect)[1])
            assert preparing.call_count == runs
