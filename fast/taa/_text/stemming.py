"""Snowball stems, from PyStemmer."""

from typing import Any

from taa._base.errors import InvalidArgument, brief
from taa._text import rule


def language_named(given: object) -> str:
    """Snowball's name for a language that is given by its English name or two-letter code."""
    import Stemmer

    known: list[str] = Stemmer.algorithms()
    name = given.lower() if isinstance(given, str) else ""
    if len(name) == 2:
        from stop_words import LANGUAGE_MAPPING

        name = LANGUAGE_MAPPING.get(name, name)
    if name not in known:
        raise InvalidArgument(
            f"There is no stemmer for {brief(given)}. stem must be None, or one of: "
            f"{', '.join(known)}."
        )
    return name


def stems(words: list[str], language: str) -> list[str]:
    """The stem of each word. A word that the stemmer would leave nothing of stays as it is.

    Snowball knows only lower case. So a word is stemmed in lower case and then gets its capitals
    back, and words that differ only in case have stems that differ only in case.
    """
    lowered = list(map(rule.lower, words))
    stemmer = _stemmer(language)
    try:
        found = stemmer.stemWords(lowered)
    except UnicodeEncodeError:  # A pattern can match a lone surrogate, which has no UTF-8.
        found = [stemmer.stemWord(word) if _is_encodable(word) else word for word in lowered]
    found = [stem or word for stem, word in zip(found, lowered, strict=True)]
    if lowered == words:
        return found
    return [
        stem if word == lower else _with_capitals(stem, word, lower)
        for stem, word, lower in zip(found, words, lowered, strict=True)
    ]


def _stemmer(language: str) -> Any:
    """A new stemmer, since threads cannot share one. It has no cache, which only slows it."""
    import Stemmer

    return Stemmer.Stemmer(language, 0)


def _is_encodable(word: str) -> bool:
    return not any("\ud800" <= character <= "\udfff" for character in word)


def _with_capitals(stem: str, word: str, lower: str) -> str:
    """The stem, with a capital wherever the word has one."""
    if lower.startswith(stem):
        cased = word[: len(stem)]
    else:
        pairs = zip(stem, word, strict=False)
        letters = [new.upper() if old.isupper() else new for new, old in pairs]
        cased = "".join(letters) + stem[len(word) :]
    # A few letters do not survive the round trip, such as ß and a sigma that has become final.
    return cased if rule.lower(cased) == stem else stem
