"""From text to a matrix, against scikit-learn and Polars."""

from collections.abc import Callable
from typing import Any

from benchmarks import text_work as work
from benchmarks.case import Case, Contender
from benchmarks.corpora import dictionary, russian
from benchmarks.text_work import contender, some_names


def _counting(corpus: Callable[[bool], list[str]], **options: Any) -> list[Contender]:
    return [
        contender("taa", work.taa_counts, corpus, **options),
        contender("scikit-learn", work.sklearn_counts, corpus, **options),
        contender("Polars", work.polars_counts, corpus, **options),
    ]


CASES = [
    Case(
        "unigrams",
        "Unigram counts",
        _counting(dictionary),
        time_targets={"scikit-learn": 12, "Polars": 4},
        memory_targets={"Polars": 1},
    ),
    Case(
        "tfidf",
        "tf-idf",
        _counting(dictionary, tfidf=True),
        time_targets={"scikit-learn": 12, "Polars": 4},
        memory_targets={"Polars": 1},
    ),
    Case(
        "bigrams",
        "Unigrams and bigrams",
        _counting(dictionary, longest=2),
        time_targets={"scikit-learn": 15, "Polars": 4},
        memory_targets={"scikit-learn": 1, "Polars": 1},
        rounds=2,
    ),
    Case(
        "names",
        "2,000 names",
        [
            contender("taa", work.taa_names, dictionary, names=some_names),
            contender("scikit-learn", work.sklearn_counts, dictionary, longest=3, names=some_names),
            contender("Polars", work.polars_names, dictionary, names=some_names),
        ],
        time_targets={"scikit-learn": 40, "Polars": 4},
        memory_targets={"Polars": 1},
        rounds=2,
    ),
    Case(
        "russian",
        "Unigram counts, Russian",
        _counting(russian),
        time_targets={"scikit-learn": 8},
        memory_targets={"Polars": 1},
    ),
]
