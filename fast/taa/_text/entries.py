"""Turns the entries of a lexicon into phrases, and refuses those that would match other text.

Lexicons are written for many tokenizers. Under ours, ":D" would become every "d", and ":*" a
wildcard for every token. So an entry is used only if tokenizing it does not change its meaning.
"""

import re
import unicodedata

from taa._text import wildcards
from taa._text.phrases import Phrase, Written, phrase_of
from taa._text.tokenizer import Splitter, Tokenizer, split, with_numbers, without_refining

_APOSTROPHES = "'’"
_CONNECTORS = _APOSTROPHES + "-‐‑–./&_"
_CONNECTOR = re.compile(f"[{re.escape(_CONNECTORS)}]")
_ABBREVIATION = re.compile(r"(?:[^\W\d_]\.){2,}")
_FINAL_STAR = re.compile(r"(?<=[^\s*])\*(?!\S)")


def entry_phrases(entry: Written, tokenizer: Splitter, read_wildcards: bool | None) -> list[Phrase]:
    """The phrases that stand for an entry, or none if the tokenizer cannot match it.

    If `read_wildcards` is None, only a star at the end of a word is a wildcard, as in LIWC.
    """
    text = entry if isinstance(entry, str) else " ".join(entry)
    drops_numbers = with_numbers(tokenizer) is not tokenizer
    tokenizer = with_numbers(tokenizer)
    if _is_pattern(text, read_wildcards):
        found = wildcards.pattern_phrases(entry, tokenizer, by_case=False)
        text = re.sub("[*?]", "x", text)
    else:
        found = [phrase_of(entry, tokenizer)]
    words = found[0].words
    if not words or (drops_numbers and all(map(str.isdigit, words))):
        return []
    return found if isinstance(entry, tuple) or _survives(text, without_refining(tokenizer)) else []


def _is_pattern(text: str, read_wildcards: bool | None) -> bool:
    """Whether * or ? is a wildcard here. Next to other punctuation, it is part of an emoticon."""
    if read_wildcards is False or not wildcards.is_pattern(text):
        return False
    rest = re.sub("[*?]", "", text) if read_wildcards else _FINAL_STAR.sub("", text)
    return any(map(str.isalnum, rest)) and all(c in _CONNECTORS for c in rest if _is_sign(c))


def _is_sign(character: str) -> bool:
    return unicodedata.category(character)[0] in "PS"


def _survives(text: str, tokenizer: Splitter) -> bool:
    """Whether the tokenizer drops nothing but the signs within words, as in "can't" or "U.S."."""
    return all(_word_survives(word, tokenizer) for word in text.split())


def _word_survives(word: str, tokenizer: Splitter) -> bool:
    tokens = split(tokenizer, word)
    if tokens == [word]:
        return True
    lost = set(_folded(word)) - set(_folded("".join(tokens)))
    # A user's function may stem or translate, so only our own tokenizer must keep every letter.
    if not tokens or (type(tokenizer) is Tokenizer and any(map(str.isalnum, lost))):
        return False
    signs = set(filter(_is_sign, lost))
    if not signs or _ABBREVIATION.fullmatch(word):
        return True
    pieces = _CONNECTOR.split(word)
    if not signs <= set(_CONNECTORS) or not all(pieces):
        return False
    # Single letters and numbers, as in "x-d" or "0-8", would match too much that is not the entry.
    return signs <= set(_APOSTROPHES) or any(len(p) > 1 and not p.isdigit() for p in pieces)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
