"""Names with wildcards, against their definition in the reference."""

import random

import polars as pl
import pytest

import taa
import taa_reference
from paths import SMALLEST_LIMITS, forced
from taa_reference import analyses

WORDS = ["a", "ab", "ba", "aba", "b", "é"]
PATTERNS = [*WORDS, "a*", "*a", "?", "a?", "*", "*b*", "a*a", "?b?", "zz*"]
STEMS = taa.Tokenizer(stem="english")


def counted(text, name, **options):
    return taa.count_names([text], {"x": [name]}, wildcards=True, **options)[0, "x"]


@pytest.mark.parametrize("seed", range(40))
def test_counts_are_their_definition(seed):
    dice = random.Random(seed)
    texts = [" ".join(dice.choices(WORDS, k=dice.randint(1, 8))) for _ in range(3)]
    names = {
        entity: [" ".join(dice.choices(PATTERNS, k=dice.randint(1, 3))) for _ in range(3)]
        for entity in "xyz"
    }
    overlapping = seed % 2 == 0
    expected = analyses.count_names(
        taa_reference, dict(enumerate(texts)), names, overlapping=overlapping
    )
    m = taa.count_names(texts, names, wildcards=True, overlapping=overlapping)
    assert {cell: m[cell] for cell in expected.cells} == dict(expected.cells)
    with forced(SMALLEST_LIMITS):
        shouted = [text.upper().split() for text in texts]
        assert taa.count_names(shouted, names, wildcards=True, overlapping=overlapping) == m


def test_a_phrase_of_many_wildcards_is_not_multiplied_out():
    text = " ".join(f"w{number}" for number in range(3000))
    assert counted(text, "w* " * 30) == 100  # There are 3000³⁰ ways to fill it in.
    assert counted("a" * 3000, "*a" * 30 + "*b") == 0


@pytest.mark.parametrize(
    ("text", "name", "options", "count"),
    [
        ("Econom economy, ECONOMICS uneconomic", "Econom*", {}, 3),
        ("Econom economy, ECONOMICS", "Econom*", {"match_case": True}, 1),
        ("interest-rates; interest in rates", "interest rate*", {}, 1),
        ("women woman womn", "wom?n", {}, 2),
        ("ΟΔΟΣ οδοστρωτήρας", "οδος*", {}, 2),
        ("a[b] ab", ("a[b]*",), {"tokenizer": str.split}, 1),
        ("don't do not", "*n't", {}, 1),
        ("happy happyish", "happy*", {"tokenizer": STEMS}, 2),
        ("interested politically", "interests political*", {"tokenizer": STEMS}, 1),
        (
            "foreign policy, foreign policymakers",
            "foreign policy*",
            {"tokenizer": taa.Tokenizer(stem="english", compounds=["foreign policy"])},
            2,
        ),
        ("in 1987", "198?", {"tokenizer": taa.Tokenizer(numbers=False)}, 1),
        (
            "crude oil, crude oils",
            "crude oil*",
            {"tokenizer": taa.Tokenizer(compounds=["crude oil"])},
            2,
        ),
        (
            "crude oil prices",
            "crude oil price*",
            {"tokenizer": taa.Tokenizer(compounds=["crude oil"])},
            1,
        ),
    ],
)
def test_a_pattern_goes_through_the_tokenizer(text, name, options, count):
    assert counted(text, name, **options) == count


def test_a_wildcard_does_not_match_the_gap_between_sections():
    corpus = taa.Corpus(pl.DataFrame({"title": ["a"], "body": ["b"]}), text=["title", "body"])
    m = taa.count_names(corpus, ["*", "a *", "a * b"], wildcards=True, overlapping=True)
    assert m.to_numpy().tolist() == [[2, 0, 0]]


def test_a_concordance_lists_each_place_once():
    found = taa.concordance(["Taxes and a taxi fare"], ["tax*", "*i", "tax? *"], wildcards=True)
    assert found["position", "match"].rows() == [(1, "Taxes"), (4, "taxi"), (4, "taxi fare")]
    assert taa.concordance(["a"], "b*", wildcards=True).height == 0


def test_wildcards_are_off_by_default_and_the_warning_says_how_to_turn_them_on():
    with pytest.warns(taa.AlgebraWarning, match="wildcards=True"):
        assert taa.count_names(["economy"], ["econom*"])[0, "econom*"] == 0


def test_a_wildcard_that_the_tokenizer_cuts_off_gets_a_warning():
    with pytest.warns(taa.AlgebraWarning, match="stands for a whole token"):
        assert counted("price cut", "price:*") == 1


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("19??", {"tokenizer": taa.Tokenizer(pattern=r"\d+")}, "tuple of its tokens"),
        ("a* " * 65, {}, "may have 64 tokens"),
    ],
)
def test_a_pattern_that_cannot_be_matched_is_refused(name, options, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        counted("a", name, **options)
