"""Warns when tokenizing drops punctuation or symbols that matter in a name or a query.

Only tokens are compared. That is harmless for the punctuation of "U.S." or "S&P", but "econom*",
"C++" and "oil & !opec" become something else without their signs.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from taa._base.errors import brief, some_of
from taa._base.notes import note
from taa._text.tokenizer import Splitter, as_tokenizer, split

_KEEPING_SIGNS = (
    r"To keep them, give a pattern such as '(?:\B[.#@$])?\w+[+#]*' with --token-pattern "
    "(taa.Tokenizer(pattern=...) in Python)."
)

_PATTERN_SYNTAX = re.compile(
    r"""
    [*|\\\[\]{}^]           # a wildcard, or a part of a regular expression
    | \?(?=\w) | (?<=\w)\?  # one character, or an optional one
    | (?<![\d\s])%          # the wildcard of SQL
    """,
    re.VERBOSE,
)

_PART_OF_A_WORD = re.compile(
    r"""
    [#@%]                       # #MeToo, C#, @home, 100%
    | (?<!\S)[-−.!:;](?=\S*\w)  # .NET, -5, :D
    | ^\w\W*[^\w\s.'’]$         # A-, 8)
    """,
    re.VERBOSE,
)

# Symbols that stand for an apostrophe, or that leave a name the same name.
_HARMLESS_SYMBOLS = frozenset("`´®™©℠")

_QUERY_SYNTAX = re.compile(
    r"""
    <(?:-|\d+)> | :\* | [|*~^"“”„«»\[\]{}\\]
    | (?<!\b\w)&(?!\w\b)        # but not the ampersand of S&P or AT&T
    | (?<![^\s(])[-+](?=[\w("“])  # a word that must be absent, or present
    | (?<![\w!?)"”])!           # but not the end of an exclamation
    | (?<=\w)\?(?=\w)           # wom?n
    | (?<=[^\W\d]):(?=[^\W\d])  # title:oil
    | (?<!\w)['‘](?=\w+\s[^'’]*\w['’](?!\w))  # a phrase in single quotes
    """,
    re.VERBOSE,
)
_QUERY_WORDS = re.compile(r"\b(?:AND|OR|NOT|NEAR)\b")


def note_lost_signs(
    tokens_of: Mapping[str, Sequence[str]], *, can_be_patterns: bool = False
) -> None:
    """Warn of the names or stop words whose tokens lack a sign that they were written with.

    With `can_be_patterns`, the warning tells how to have * and ? read as wildcards.
    """
    patterns: dict[str, list[str]] = {}
    signed: dict[str, list[str]] = {}
    for written, tokens in tokens_of.items():
        if written.replace(" ", "").isalnum():
            continue
        if lost := _lost(_pattern_signs(written), tokens):
            patterns[written] = lost
        elif lost := _lost(_word_signs(written), tokens):
            signed[written] = lost
    if patterns:
        first, lost = next(iter(patterns.items()))
        star = "A star is no wildcard here. " if "*" in lost else ""
        advice = "Words are not read as patterns: list each form that should match."
        if can_be_patterns and set(lost) <= set("*?"):
            advice = "To read * and ? as wildcards, pass --wildcards (wildcards=True in Python)."
        note(
            f"The tokenizer drops the signs of {some_of(patterns, len(patterns))}, so "
            f"{brief(first)} loses {some_of(lost, len(lost))} and matches only "
            f"{brief(' '.join(tokens_of[first]))}. {star}{advice}"
        )
    if signed:
        first = next(iter(signed))
        note(
            f"The tokenizer drops the signs of {some_of(signed, len(signed))}, so {brief(first)} "
            f"matches every {brief(' '.join(tokens_of[first]))}. {_KEEPING_SIGNS}"
        )


def query_terms(query: str, tokenizer: Splitter | None) -> list[str]:
    """The tokens of a query that is a bag of words. Operators of search engines get a warning."""
    tokens = split(as_tokenizer(tokenizer), query)
    if tokens:
        _note_query_syntax(query, tokens)
    return tokens


def _note_query_syntax(query: str, tokens: Sequence[str]) -> None:
    operators = _lost(_QUERY_SYNTAX.findall(query), tokens)
    if not query.isupper():
        operators += dict.fromkeys(_QUERY_WORDS.findall(query))
    if operators:
        note(
            f"search has no operators, wildcards or phrases, so these signs mean nothing in "
            f"{brief(query)}: {some_of(operators, len(operators), 8)}. Each of its words counts "
            "in favour of a document. For operators and phrases, use corpus.matching."
        )
    elif lost := _lost(_word_signs(query), tokens):
        note(
            f"The tokenizer drops the signs {some_of(lost, len(lost))} of {brief(query)}, so the "
            f"query is {brief(' '.join(tokens))}. To keep them, make the matrix and the query "
            "with one taa.Tokenizer(pattern=...)."
        )


def _pattern_signs(written: str) -> list[str]:
    """The signs that suggest a wildcard or a regular expression, except the ? of a question."""
    return _PATTERN_SYNTAX.findall(written.removesuffix("?") if " " in written else written)


def _word_signs(written: str) -> list[str]:
    """The signs that seem to be part of a word, as in "C#", ".NET" or "$5"."""
    symbols = [sign for sign in written if unicodedata.category(sign).startswith("S")]
    punctuation = [found[-1] for found in _PART_OF_A_WORD.findall(written)]
    return [sign for sign in symbols + punctuation if sign not in _HARMLESS_SYMBOLS]


def _lost(signs: list[str], tokens: Sequence[str]) -> list[str]:
    kept = " ".join(tokens)
    return [sign for sign in dict.fromkeys(signs) if sign not in kept]
