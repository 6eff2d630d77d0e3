"""The compiled engine for token patterns, against Python's `re`."""

import random
import re
from itertools import pairwise

import polars as pl
import pytest

import taa
from paths import SMALLEST_LIMITS, forced
from taa._keys import vocabulary
from taa._text.tokens import tokens_of

CHARACTERS = "aaabbbAB   \n-_'1٣²éÉßſKkİıΣς\u0301\x1c\u00a0水𐐀𐐨😀"
CLASSES = ["[ab]", "[^a]", "[a-z]", r"[^\W\d_]", r"[\w'-]", "[À-ſ]"]
ATOMS = [*"aabb -_é水𐐀kΣ.", *(f"\\{letter}" for letter in "wwWdDsSn"), *CLASSES]
ANCHORS = [r"\b", r"\b", r"\B", "^", "$", r"\A", r"\Z"]
REPEATS = ["*", "+", "+", "?", "*?", "+?", "??", "{2}", "{2,}", "{1,3}", "{,2}?", "++"]
GROUPS = ["(", "(?:", "(?:", "(?:", "(?i:", "(?-i:", "(?s:", "(?m:", "(?a:", "(?>"]


def drawn_pattern(chooser, depth):
    def item():
        kind = chooser.random()
        if kind < 0.12:
            return chooser.choice(ANCHORS)
        if kind < 0.2:
            return f"(?{chooser.choice(['=', '!', '<=', '<!'])}{chooser.choice(ATOMS)})"
        if kind < 0.45 and depth:
            body = f"{chooser.choice(GROUPS)}{drawn_pattern(chooser, depth - 1)})"
        else:
            body = chooser.choice(ATOMS)
        return body + chooser.choice(["", chooser.choice(REPEATS)])

    lengths = chooser.choices([0, 1, 1, 2, 2, 2, 3, 4], k=chooser.choice([1, 1, 2, 3]))
    return "|".join("".join(item() for _ in range(length)) for length in lengths)


def split(texts, pattern, keep_case=True):
    """Each text's tokens, and whether the compiled engine found them."""
    tokens = tokens_of(texts, taa.Tokenizer(pattern=pattern, keep_case=keep_case))
    terms = list(vocabulary(tokens.terms))
    assert terms == sorted(set(terms))
    found = [[terms[i] for i in tokens.ids[a:b].tolist()] for a, b in pairwise(tokens.offsets)]
    return found, not isinstance(tokens.terms, list)


def by_re(texts, pattern, keep_case=True):
    fold = str if keep_case else lambda token: token.replace("İ", "I").lower()
    return [[fold(one[0]) for one in re.finditer(pattern, text) if one[0]] for text in texts]


def test_drawn_patterns_match_what_re_matches():
    chooser, compiled = random.Random(0), 0
    for _ in range(200):
        flags = chooser.choice(["", "", "(?i)", "(?a)", "(?m)", "(?s)", "(?ai)"])
        pattern, keep_case = flags + drawn_pattern(chooser, 2), chooser.random() < 0.7
        letters = chooser.choice([CHARACTERS, CHARACTERS, "aab ", "ab\né"])
        texts = ["".join(chooser.choices(letters, k=chooser.randrange(14))) for _ in range(20)]
        found, is_compiled = split(texts, pattern, keep_case)
        assert found == by_re(texts, pattern, keep_case), pattern
        compiled += is_compiled
    assert compiled > 100


TEXTS = ["It's a well-known C++ fact: 3.14 ≠ π_2!", "", "#Ёлки @ΟΔΟΣ e\u0301té İz\n水😀 .NET", "x"]


@pytest.mark.parametrize(
    "pattern",
    [
        r"(?u)\b\w\w+\b",
        r"[a-zA-Z]+(?:-[a-zA-Z]+)*|[0-9]+",
        r"(?:\B[.#@$])?\w+[+#]*",
        r"\w+(?:['’]\w+)?|[^\w\s]",
        r"\b[^\d\W]{3,15}\b",
        r"(?<!\S)(?!\d)\S+",
        r"https?://\S+|[#@]?\w+",
        r"\w*",
        r".",
        re.compile(r"[a-z]+  # letters", re.IGNORECASE | re.VERBOSE),
    ],
)
def test_everyday_patterns_are_compiled_on_every_path(pattern):
    expected = by_re(TEXTS, pattern, keep_case=False), True
    assert split(TEXTS, pattern, keep_case=False) == expected
    with forced(SMALLEST_LIMITS):
        assert split(TEXTS, pattern, keep_case=False) == expected
        assert split(pl.Series(TEXTS), pattern, keep_case=False) == expected


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        (r"(\w)\1", "aab"),
        (r"\w+$", "a b\n"),
        (r"(?:a*|b)+", "aab"),
        (r"\w+(?= of)", "bank of"),
        (r"a{4000000000}|b", "ab"),
        (r"[ab]*a[ab]{20}", "ab" * 12),
        (r"\S+", "a\0b c"),
        (r"\S+", "a\ud800 c"),
        (r"\w+@", "a" * 500 + " b@"),
        (
            "|".join(f"{chr(code)}x" for code in range(0x400, 0x490)),
            "".join(map(chr, range(0x400, 0x490))) + "x",
        ),
    ],
    ids=lambda given: ascii(given[:12]),
)
def test_the_rest_is_left_to_re(pattern, text):
    expected = by_re([text], pattern)
    assert expected != [[]]
    assert split([text], pattern) == (expected, False)
