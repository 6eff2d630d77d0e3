"""Reads names with wildcards: * is any run of characters within one token, and ? is any one."""

import fnmatch
import re
from collections.abc import Callable
from operator import call

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note
from taa._text import rule
from taa._text.compounds import JOINER, LONGEST_COMPOUND
from taa._text.phrases import Phrase, Written
from taa._text.tokenizer import Splitter, Tokenizer, refiner, split, without_refining

# Tokenizers drop punctuation. So while a name is split, each wildcard is replaced with letters that
# occur in no word, and thereby stays inside its token.
_DISGUISES = {"*": "qxzanyrunzxq", "?": "qxzanyonezxq"}


def is_pattern(word: str) -> bool:
    return "*" in word or "?" in word


def has_wildcard(written: Written) -> bool:
    return is_pattern("".join(written))


def matcher(pattern: str) -> Callable[[str], object]:
    """A test of a whole word. The expressions of `fnmatch` do not backtrack on many stars."""
    return re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


def pattern_phrases(written: Written, tokenizer: Splitter, *, by_case: bool) -> list[Phrase]:
    """The phrase of a name with wildcards, and a second one if compounds could join its words.

    The words without a wildcard are stemmed. The others are not, and match words as written.
    """
    words = (
        _split(written, without_refining(tokenizer)) if isinstance(written, str) else list(written)
    )
    forms = [words]
    if isinstance(written, str) and (ours := refiner(tokenizer)):
        words = [word if is_pattern(word) else ours._stems([word])[0] for word in words]
        forms = [words, _with_compounds(words, ours)]
    distinct = dict.fromkeys(tuple(form if by_case else map(rule.lower, form)) for form in forms)
    return [Phrase(form, by_case, has_wildcards=True) for form in distinct]


def _split(name: str, tokenizer: Splitter) -> list[str]:
    words = split(tokenizer, name.translate(str.maketrans(_DISGUISES)))
    for sign, letters in _DISGUISES.items():
        words = [re.sub(letters, sign, word, flags=re.IGNORECASE) for word in words]
        if "".join(words).count(sign) != name.count(sign):
            raise InvalidArgument(
                f"The tokenizer cannot keep the wildcards of {brief(name)} within tokens.\n"
                f"Give the name as a tuple of its tokens, such as {brief(tuple(name.split()))}."
            )
    if sum(not word.strip("*?") for word in words) > sum(not w.strip("*?") for w in name.split()):
        note(
            f"The tokenizer splits {brief(name)} into {brief(words)}, so a wildcard stands for a "
            "whole token there. It never reaches across a space or a sign that parts tokens."
        )
    return words


def _with_compounds(words: list[str], tokenizer: Tokenizer) -> list[str]:
    """Join each run of the words that could match one of the compounds, longest first."""
    if len(words) < 2 or not tokenizer.compounds:
        return words
    compounds = tokenizer._compounds.endings.values()
    # A compound keeps only the stems of its words, so there "policy*" must find "polici".
    stemmed = [
        tokenizer._stems([word[:-1]])[0] + "*" if re.fullmatch(r"[^*?]+\*", word) else word
        for word in words
    ]

    def is_compound(run: list[str]) -> bool:
        tests = [matcher(rule.lower(word)) for word in run]
        return any(len(parts) == len(run) and all(map(call, tests, parts)) for parts in compounds)

    joined, start = [], 0
    while start < len(words):
        stops = range(min(len(words), start + LONGEST_COMPOUND), start + 1, -1)
        runs = (form[start:stop] for stop in stops for form in (words, stemmed))
        run = next(filter(is_compound, runs), [words[start]])
        joined.append(JOINER.join(run))
        start += len(run)
    return joined
