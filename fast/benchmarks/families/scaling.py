"""Our own time and memory per token, as the size and the shape of the input change."""

import random
import re
from collections.abc import Callable
from functools import partial

from benchmarks.case import Case
from benchmarks.corpora import dictionary
from benchmarks.text_work import contender, taa_counts

Texts = Callable[[bool], list[str]]

_WITHIN = 1 / 1.3


def _tenfold(small: bool) -> list[str]:
    return [text for _ in range(10) for text in dictionary(small)]


def _tenth(small: bool) -> list[str]:
    return dictionary(small)[::10]


def _one_document(small: bool) -> list[str]:
    return [" ".join(dictionary(small))]


def _tiny_documents(small: bool) -> list[str]:
    """The same text in pieces of about 39 characters, cut at white space: a million of them."""
    return re.findall(r"(?s).{1,37}\S*", " ".join(dictionary(small)))


def _long_words(before: int, varied: int, small: bool) -> list[str]:
    """200,000 words of 48 letters, each ten times. They differ only in `varied` of the letters."""
    chooser = random.Random(0)
    middles = (chooser.randbytes(varied // 2).hex() for _ in range(200 if small else 200_000))
    words = [("x" * before + middle).ljust(48, "x") for middle in middles] * 10
    chooser.shuffle(words)
    return [" ".join(words[start : start + 100]) for start in range(0, len(words), 100)]


def _per_token(
    name: str, title: str, texts: Texts, usual: str, usual_texts: Texts, longest: int = 1
) -> Case:
    contenders = [
        contender("taa", taa_counts, texts, longest=longest),
        contender(usual, taa_counts, usual_texts, longest=longest),
    ]
    return Case(
        name, f"{title}, per token", contenders, {usual: _WITHIN}, {usual: _WITHIN}, per="total"
    )


_USUAL = "taa, the dictionary", dictionary
_RANDOM = "taa, random words", partial(_long_words, 0, 48)

CASES = [
    _per_token("tenfold", "The dictionary ten times", _tenfold, *_USUAL),
    _per_token("tenfold-bigrams", "Bigrams", dictionary, "taa, a tenth of it", _tenth, longest=2),
    _per_token("one-document", "One huge document", _one_document, *_USUAL),
    _per_token("tiny-documents", "A million tiny documents", _tiny_documents, *_USUAL),
    _per_token("shared-prefix", "Words with one prefix", partial(_long_words, 40, 8), *_RANDOM),
    _per_token(
        "shared-ends", "Words that differ in the middle", partial(_long_words, 20, 8), *_RANDOM
    ),
]
