"""Snowball stems, from PyStemmer."""

import ctypes
import re
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.sharing import for_each
from taa._kernels import words as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import rule, strings
from taa._text.batches import even_cuts

# Longer words are left unstemmed, since some stemmers take time quadratic in the length.
LONGEST_WORD = 10_000

# Tests lower this, to force many blocks.
BLOCK_BYTES = 1 << 16

# The cost of stemming one byte, in the units of work by which `for_each` decides on threads.
_WORK_PER_BYTE = 8

_SURROGATE = re.compile("[\ud800-\udfff]")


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
    found = [(_can_be_stemmed(word) and stemmer.stemWord(word)) or word for word in lowered]
    if lowered == words:
        return found
    return [
        stem if word == lower else _with_capitals(stem, word, lower)
        for stem, word, lower in zip(found, words, lowered, strict=True)
    ]


def stems_of_terms(terms: Utf8, language: str, *, are_lower_case: bool) -> Utf8:
    """`stems` for a vocabulary in a UTF-8 buffer, by a kernel where possible."""
    if are_lower_case and (found := _stems_by_kernel(terms, language)) is not None:
        return found
    return strings.encoded(stems(strings.of(terms).decoded(), language)).joined()


def _stems_by_kernel(terms: Utf8, language: str) -> Utf8 | None:
    """PyStemmer holds the GIL and takes Python strings, so a kernel calls the C code inside it."""
    if (library := _library()) is None or np.diff(terms.offsets).max(initial=0) > LONGEST_WORD:
        return None
    functions = _address(library.sb_stemmer_stem), _address(library.sb_stemmer_length)
    lengths = np.empty(len(terms.offsets) - 1, np.int64)

    def stem(block: tuple[int, int]) -> NDArray[np.uint8] | None:
        first, last = block
        offsets = terms.offsets[first : last + 1]
        # A few stems are longer than their words.
        data = np.empty(2 * (offsets[-1] - offsets[0]), np.uint8)
        if not (stemmer := library.sb_stemmer_new(language.encode(), b"UTF_8")):
            return None
        try:
            written = kernels.snowball.stem_words(
                functions, stemmer, terms.data, offsets, data, lengths[first:last]
            )
        finally:
            library.sb_stemmer_delete(stemmer)
        return data[:written] if written >= 0 else None

    blocks = pairwise(even_cuts(terms.offsets, BLOCK_BYTES))
    parts = for_each(stem, blocks, _WORK_PER_BYTE * len(terms.data))
    if len(found := [part for part in parts if part is not None]) < len(parts):
        return None
    return Utf8(np.concatenate([terms.data[:0], *found]), starts_of(lengths))


@cache
def _library() -> ctypes.CDLL | None:
    """Snowball's libstemmer, if this build of PyStemmer exports it, as those for Linux do."""
    import Stemmer

    try:
        library = ctypes.CDLL(Stemmer.__file__)
        library.sb_stemmer_new.restype = ctypes.c_void_p
        library.sb_stemmer_new.argtypes = ctypes.c_char_p, ctypes.c_char_p
        library.sb_stemmer_delete.restype = None
        library.sb_stemmer_delete.argtypes = (ctypes.c_void_p,)
    except (OSError, AttributeError):
        return None
    return library


def _address(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def _stemmer(language: str) -> Any:
    """A new stemmer, since threads cannot share one. It has no cache, which only slows it."""
    import Stemmer

    return Stemmer.Stemmer(language, 0)


def _can_be_stemmed(word: str) -> bool:
    """Whether the word is not too long, and has no lone surrogate, which UTF-8 cannot encode."""
    return len(word) <= LONGEST_WORD and (word.isascii() or not _SURROGATE.search(word))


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
