"""Tokenizers other than the default: patterns, stems, dropped numbers and compounds."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import taa
from benchmarks import answers
from benchmarks.case import Answer, Case, Contender
from benchmarks.corpora import dictionary, russian
from benchmarks.text_work import Result, contender, some_names

Texts = Callable[[bool], list[str]]

_DEFAULT = "taa, the default tokenizer"


def _taa_counts(texts: list[str], **options: Any) -> Result:
    matrix = taa.document_term_matrix(texts, tokenizer=taa.Tokenizer(**options))
    return matrix.to_scipy(), matrix.columns


def _sklearn_counts(texts: list[str], **options: Any) -> Result:
    from sklearn.feature_extraction.text import CountVectorizer

    vectorizer = CountVectorizer(**options)
    matrix = vectorizer.fit_transform(texts)
    matrix.sort_indices()

    def terms() -> Iterator[str]:  # A generator, so that the listing is not timed.
        yield from vectorizer.get_feature_names_out()

    return matrix, terms()


def _by_pattern(name: str, title: str, texts: Texts, pattern: str, *, keep_case: bool) -> Case:
    peer = {"token_pattern": pattern, "lowercase": not keep_case}
    contenders = [
        contender("taa", _taa_counts, texts, pattern=pattern, keep_case=keep_case),
        contender("scikit-learn", _sklearn_counts, texts, **peer),
    ]
    return Case(name, title, contenders, time_targets={"scikit-learn": 3}, rounds=2)


def _some_phrases(texts: list[str]) -> list[str]:
    """Over a thousand phrases of two or three words, many of which are very common."""
    return [name for name in some_names(texts) if " " in name]


def _expected(
    small: bool,
    stem: str | None = None,
    numbers: bool = True,
    compounds: Callable[[list[str]], list[str]] = lambda _: [],
) -> Answer:
    """What scikit-learn counts when a Python loop makes the tokens."""
    import Stemmer

    texts = dictionary(small)
    stem_of: Callable[[str], str] = cache(Stemmer.Stemmer(stem).stemWord) if stem else str
    joined = {"_".join(map(stem_of, phrase.split())) for phrase in compounds(texts)}
    firsts = {compound.split("_")[0] for compound in joined}

    def tokens(text: str) -> Iterator[str]:
        stems, at = list(map(stem_of, words := re.findall(r"\w+", text.lower()))), 0
        while at < len(stems):
            token, length = stems[at], 1
            for longer in (2, 3) if token in firsts else ():
                if (candidate := "_".join(stems[at : at + longer])) in joined:
                    token, length = candidate, longer
            if numbers or length > 1 or not words[at].isdigit():
                yield token
            at += length

    return answers.of_matrix(*_sklearn_counts(texts, analyzer=tokens))


def _checked(name: str, **options: Any) -> Contender:
    ours = contender(name, _taa_counts, dictionary, **options)
    return replace(ours, expected=partial(_expected, **options))


def _beside_the_default(name: str, title: str, **options: Any) -> Case:
    contenders = [_checked("taa", **options), _checked(_DEFAULT)]
    return Case(name, title, contenders, time_targets={_DEFAULT: 1 / 1.5})


CASES = [
    _by_pattern(
        "pattern", "A token pattern", dictionary, "[a-zA-Z]+(?:-[a-zA-Z]+)*|[0-9]+", keep_case=True
    ),
    _by_pattern(
        "pattern-russian",
        "scikit-learn's token pattern, Russian",
        russian,
        r"(?u)\b\w\w+\b",
        keep_case=False,
    ),
    _beside_the_default("stems", "Stems", stem="english"),
    _beside_the_default("no-numbers", "Without numbers", numbers=False),
    _beside_the_default("compounds", "Compounds", compounds=_some_phrases),
    _beside_the_default(
        "all-three",
        "Stems and compounds, without numbers",
        stem="english",
        numbers=False,
        compounds=_some_phrases,
    ),
]
