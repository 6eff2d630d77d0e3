import pickle
import random
import sys
import unicodedata
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
from paths import SMALLEST_LIMITS, forced, paths, quick
from taa._kernels import text as kernels
from taa._keys import vocabulary
from taa._text import batches, rule
from taa._text.tokens import tokens_of
from taa_reference import split_words
from text_support import awkward_texts


def compiled(texts, **options):
    """Each text's tokens, by the kernels."""
    tokens = tokens_of(texts, taa.Tokenizer(**options))
    terms = list(vocabulary(tokens.terms))
    assert terms == sorted(set(terms))
    assert len(set(tokens.ids.tolist())) == len(terms)
    return [[terms[i] for i in tokens.ids[a:b].tolist()] for a, b in pairwise(tokens.offsets)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x y 7", ["x", "y", "7"]),
        ("किसान पानी", ["किसान", "पानी"]),
        ("水 很 重要", ["水", "很", "重要"]),
        ("❤️love", ["love"]),
        ("co\u00adoperate", ["cooperate"]),
        ("İzmir izmir I\u0307zmir", ["izmir"] * 3),
        ("snake_case", ["snake", "case"]),
        ("cafe\u0301 CAFÉ", ["café"] * 2),
        ("ΟΔΟΣ.Α Σ", ["οδος", "α", "σ"]),
        ("J\u030c j\u030c", ["j\u030c", "ǰ"]),
        ("a=\u0338b a\u2adcb", ["a", "b"] * 2),
        ("a\0b\ud800c", ["a", "b", "c"]),
        ("NA null", ["na", "null"]),
        ("", []),
    ],
)
def test_the_default_rule(text, expected):
    assert taa.Tokenizer()(text) == compiled([text])[0] == split_words(text) == expected


@given(st.lists(awkward_texts, max_size=5), paths)
@quick
def test_tokens_are_the_references_on_every_path(texts, path):
    expected = [split_words(text) for text in texts]
    with forced(path):
        assert compiled(texts) == expected
        cased = compiled(texts, keep_case=True)
    assert [taa.Tokenizer()(text) for text in texts] == expected
    assert cased == [taa.Tokenizer(keep_case=True)(text) for text in texts]
    assert [[token.lower() for token in tokens] for tokens in cased] == expected


@given(st.lists(awkward_texts, max_size=5), paths)
@quick
def test_a_polars_series_gives_the_same_tokens(texts, path):
    texts = [text.encode(errors="replace").decode() for text in texts]
    with forced(path):
        assert compiled(pl.Series(texts, dtype=pl.String)) == list(map(split_words, texts))


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
def test_every_assigned_code_point_alone_and_inside_a_word():
    characters = map(chr, range(sys.maxunicode + 1))
    assigned = [c for c in characters if unicodedata.category(c) not in ("Cn", "Co")]
    text = " ".join(f"{c} A{c}b" for c in assigned)
    expected = split_words(text)
    assert compiled([text]) == [expected]
    assert len(rule.spans(text)) == len(expected)


def test_normalising_never_moves_the_edge_of_a_token():
    """Chunks and spans rely on this: a character has the role of the first of its parts."""
    role = {"L": "starts", "N": "starts", "M": "continues"}
    for character in map(chr, range(sys.maxunicode + 1)):
        if unicodedata.decomposition(character):
            whole, first, *rest = (
                role.get(unicodedata.category(part)[0])
                for part in character + unicodedata.normalize("NFD", character)
            )
            assert whole == first
            assert set(rest) <= ({"starts", "continues"} if whole == "starts" else {"continues"})


@pytest.mark.parametrize("shape", ["{}", "p" * 41 + "{}", "p" * 16 + "{}" + "s" * 16, "я{}"])
def test_tables_grow_and_similar_words_stay_apart(shape):
    words = [shape.format(number) for number in range(20_000)] * 2
    random.Random(0).shuffle(words)
    assert compiled([" ".join(words)]) == [words]


def test_long_chunks_with_one_hash_are_told_apart_by_their_bytes():
    changed = ["a" * at + "b" + "a" * (19 - at) for at in range(20)]
    words = ["a" * 20, *changed, "a" * 21, "a" * 301, "a" * 300] * 2
    data = batches.padded(" ".join(words).encode())
    edges, ends = np.empty((2, len(data) + 16), np.int64)
    count, _ = kernels.chunks.find_edges(data, np.empty_like(data), edges, ends)
    hashes, ids = np.zeros(count, np.uint64), np.empty(count, np.int32)
    table = np.zeros(128, np.uint64), np.empty_like(data), np.zeros(33, np.int64)
    assert kernels.chunks.intern(data, edges, hashes, ids, *table, 0) == (48, 24)
    assert ids.tolist() == [*range(24)] * 2


@given(st.text("\u0301\u0323\u0307\u0344\u0f73\u0338\u0903≠", min_size=32, max_size=50))
@quick
def test_a_pile_of_marks_is_normalised_like_any_other_text(marks):
    assert compiled([f"é{marks}I{marks}"]) == [split_words(f"é{marks}I{marks}")]


def test_a_huge_pile_of_marks_is_put_in_order():
    count = 50_000
    expected = "x" + "\u0323" * count + "\u0301" * count
    assert compiled(["x" + "\u0301\u0323" * count]) == [[expected]]


def test_a_token_may_be_longer_than_a_batch():
    word = "ab" * batches.BATCH_SIZE
    assert compiled([f"x {word} {word}c", word]) == [["x", word, word + "c"], [word]]


def test_calls_from_several_threads_do_not_disturb_each_other():
    corpora = [[f"w{n} é{n * d} W{d} " * 3 for d in range(20)] for n in range(12)]
    with forced(SMALLEST_LIMITS), ThreadPoolExecutor(6) as pool:
        results = list(pool.map(compiled, corpora))
    assert results == [list(map(split_words, texts)) for texts in corpora]


@pytest.mark.parametrize("text", ["水是生命之源也是非常重要的资源", "น้ำเป็นสิ่งสำคัญมากสำหรับชีวิตของเรา"])
def test_unspaced_text_gives_one_warning_that_suggests_a_segmenter(text):
    with forced(SMALLEST_LIMITS), pytest.warns(taa.AlgebraWarning, match="segmenter") as caught:
        taa.document_term_matrix([text, text + text])
    assert len(caught) == 1


def test_spaced_text_gives_no_warning():
    with warnings.catch_warnings(action="error"):
        assert taa.document_term_matrix(["水 很 重要", "Donaudampfschifffahrt"]).shape == (2, 4)


def test_a_pattern_gives_its_whole_non_empty_matches():
    assert taa.Tokenizer(pattern=r"(#)?\w*")("#İzmir, OK") == ["#izmir", "ok"]
    assert taa.Tokenizer(pattern=r"\S+", keep_case=True)("S&P 500") == ["S&P", "500"]


def test_a_tokenizer_survives_pickling():
    tokenizer = taa.Tokenizer(pattern="a+", keep_case=True)
    assert pickle.loads(pickle.dumps(tokenizer)) == tokenizer


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: taa.Tokenizer(pattern="("), "regular expression"),
        (lambda: taa.Tokenizer(pattern=b"a"), "regular expression"),
        (lambda: taa.Tokenizer(pattern="a{99999999999}"), "regular expression"),
        (lambda: taa.Tokenizer(keep_case="no"), "True or False"),
        (lambda: taa.Tokenizer()(None), "must be a str"),
        (lambda: taa.document_term_matrix(["a"], tokenizer=r"\w+"), "must be a Tokenizer"),
        (lambda: taa.document_term_matrix(["a"], tokenizer=taa.Tokenizer), "must be a Tokenizer"),
        (lambda: taa.document_term_matrix(["a"], tokenizer=str.lower), "list of strings"),
        (lambda: taa.document_term_matrix(["a"], tokenizer=lambda text: [1]), "the int 1"),
    ],
)
def test_a_bad_tokenizer_is_named(call, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        call()


def test_a_long_text_that_the_sample_misses_is_cut_all_the_same(monkeypatch):
    monkeypatch.setattr(batches, "SAMPLE_SIZE", 1)
    monkeypatch.setattr(batches, "BATCH_SIZE", 40)
    texts = ["a", "b c " * 200 + "\0d", "e"]
    [job], _ = batches.plan(texts)
    assert max(len(part.data) for part in job.encode()) <= 128
    assert compiled(texts) == list(map(split_words, texts))
