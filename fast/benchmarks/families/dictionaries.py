"""Wildcards and lexicons, against the quickest plain way with scikit-learn or with Python."""

import random
import re
from bisect import bisect_left
from functools import cache
from typing import Any

import numpy as np

import taa
from benchmarks.case import Case
from benchmarks.corpora import dictionary
from benchmarks.text_work import Result, contender, sklearn_counts

_NEGATORS, _WINDOW = frozenset(["not", "no", "never"]), 3
_WORDS = re.compile(r"\w+")


def _some_words(texts: list[str], count: int) -> list[str]:
    """Words of five letters or more from random places, so many are common."""
    chooser = random.Random(0)
    found = re.findall(r"\b[a-z]{5,}\b", " ".join(chooser.choices(texts, k=count)))
    return sorted(set(chooser.choices(found, k=count)))


def _prefixes(texts: list[str]) -> list[str]:
    return sorted({word[:5] + "*" for word in _some_words(texts, 4000)})


def _lexicon(texts: list[str]) -> dict[str, float]:
    """A third of the entries end in a star. All of those have five letters, so none overlap."""
    chooser = random.Random(0)
    # The peer would find "haven" in "haven't", which `score` does not.
    words = [word for word in _some_words(texts, 8000) if not word.startswith("haven")]
    return {
        word if number % 3 else word[:5] + "*": chooser.randint(-12, 12) / 4
        for number, word in enumerate(words)
    }


def _our_counts(texts: list[str], patterns: list[str]) -> Result:
    return taa.count_names(texts, patterns, wildcards=True).to_scipy(), patterns


def _sklearn_counts(texts: list[str], patterns: list[str]) -> Result:
    """Each prefix is a range of the sorted vocabulary, and one product adds the ranges up."""
    from scipy.sparse import csr_array

    counts, listing = sklearn_counts(texts)
    terms = list(listing)
    cells = [
        (term, number)
        for number, pattern in enumerate(patterns)
        for term in range(*(bisect_left(terms, pattern[:-1] + end) for end in ("", "\U0010ffff")))
    ]
    shape = len(terms), len(patterns)
    matrix = counts @ csr_array((np.ones(len(cells), np.int64), np.transpose(cells)), shape=shape)
    matrix.sort_indices()
    return matrix, patterns


def _our_scores(texts: list[str], weights: dict[str, float]) -> Result:
    cells = {(entry, "score"): weight for entry, weight in weights.items()}
    lexicon = taa.array(cells, semiring=taa.REAL)
    return taa.score(texts, lexicon, negators=_NEGATORS, window=_WINDOW).to_scipy(), ["score"]


def _python_scores(texts: list[str], weights: dict[str, float]) -> Result:
    """One loop over the tokens, which looks each different word up only once."""
    from scipy.sparse import csr_array

    @cache
    def weight_of(word: str) -> float:
        return weights.get(word, weights.get(word[:5] + "*", 0))

    scores: list[Any] = []
    for text in texts:
        total, reach = 0.0, -1
        for position, word in enumerate(_WORDS.findall(text.lower())):
            if weight := weight_of(word):
                total += -weight if position <= reach else weight
            if word in _NEGATORS:
                reach = position + _WINDOW
        scores.append([total])
    return csr_array(np.array(scores)), ["score"]


CASES = [
    Case(
        "wildcards",
        "Counts of prefixes with a wildcard",
        [
            contender("taa", _our_counts, dictionary, patterns=_prefixes),
            contender("scikit-learn", _sklearn_counts, dictionary, patterns=_prefixes),
        ],
        rounds=2,
    ),
    Case(
        "score",
        "Scores from a lexicon with wildcards, with negation",
        [
            contender("taa", _our_scores, dictionary, weights=_lexicon),
            contender("a Python loop", _python_scores, dictionary, weights=_lexicon),
        ],
        rounds=2,
    ),
]
