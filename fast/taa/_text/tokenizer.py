"""How a text becomes tokens."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple, cast

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note
from taa._keys.tokenization import Splitter as Splitter
from taa._text import rule, stemming
from taa._text.cleaning import cleaned
from taa._text.compounds import JOINER, Compound, Compounds, distinct_phrases

if TYPE_CHECKING:
    import polars as pl


class Refined(NamedTuple):
    """One text's tokens, before and after refining. The lists are parallel, and None is a gap."""

    words: list[str | None]  # What stop words match: no number is dropped, and no word stemmed.
    tokens: list[str | None]


@dataclass(frozen=True, kw_only=True)
class Tokenizer:
    """Splits a text into tokens. Call it, or pass it to a function as `tokenizer=`.

    The default rule drops soft hyphens and zero-width joiners and non-joiners, normalises to NFC
    and reads İ as I. A token starts at a letter or number, runs on through letters, marks and
    numbers, and is lower-cased.

    `keep_case` leaves out the lower-casing. With `pattern`, a regular expression, the tokens are
    its whole, non-empty matches in the text as written. Wherever a tokenizer is asked for, any
    callable from a text to its tokens will also do. The default rule and most patterns run
    compiled.

    `clean` is for text from web pages and PDFs. It first decodes HTML entities, drops the usual
    HTML tags, and turns ligatures and other shapes of letters into plain letters.

    `stem` is a Snowball language. Stop words are matched before stemming, and names and queries
    are stemmed as the text is. `numbers=False` drops the tokens of digits alone. Each leaves a gap
    that no n-gram crosses. Each phrase of `compounds` becomes one token, from the left and longest
    first. The frame that `collocations` gives will do as the phrases.

    >>> taa.Tokenizer()("The U.S. won't")
    ['the', 'u', 's', 'won', 't']
    >>> taa.Tokenizer(pattern=r"[\\w']+", keep_case=True)("The U.S. won't")
    ['The', 'U', 'S', "won't"]
    >>> taa.Tokenizer(clean=True)("ﬁsh &amp; chips<br>")
    ['fish', 'chips']
    >>> stems = taa.Tokenizer(stem="english", numbers=False, compounds=["crude oil"])
    >>> stems("Crude oil prices: 18")
    ['crude_oil', 'price']
    """

    keep_case: bool = False
    pattern: str | re.Pattern[str] | None = None
    clean: bool = False
    stem: str | None = None
    numbers: bool = True
    compounds: "Iterable[str | Sequence[str]] | pl.DataFrame" = ()

    def __post_init__(self) -> None:
        require_flag("keep_case", self.keep_case)
        require_flag("clean", self.clean)
        require_flag("numbers", self.numbers)
        if self.pattern is not None:
            _require_pattern(self.pattern)
        if self.stem is not None:
            object.__setattr__(self, "stem", stemming.language_named(self.stem))
        if not isinstance(self.compounds, tuple) or self.compounds:
            object.__setattr__(self, "compounds", distinct_phrases(self.compounds))
        if self.compounds and not self._compounds.endings:
            note(
                "Each of the compounds is a single token, so nothing is joined. Give each phrase "
                "as one string, such as 'crude oil', or as a tuple of its tokens."
            )

    def __call__(self, text: str) -> list[str]:
        words = self._words(text)
        if not self._refines:
            return words
        return [token for token in self._refined(words).tokens if token is not None]

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds the options alone, so that it opens in any later release."""
        return {option.name: getattr(self, option.name) for option in fields(self)}

    @property
    def _refines(self) -> bool:
        """Whether it refines the words after splitting: stems, joins compounds or drops numbers."""
        return self.stem is not None or not self.numbers or bool(self.compounds)

    @cached_property
    def _compounds(self) -> Compounds:
        return Compounds(cast(tuple[Compound, ...], self.compounds), self._words, self._stems)

    def _words(self, text: str) -> list[str]:
        require_text(text)
        text = cleaned(text) if self.clean else text
        if self.pattern is None:
            return rule.split(text, keep_case=self.keep_case)
        pattern = re.compile(self.pattern)
        matches = (
            map(itemgetter(0), pattern.finditer(text)) if pattern.groups else pattern.findall(text)
        )
        tokens = list(filter(None, matches))
        return tokens if self.keep_case else list(map(rule.lower, tokens))

    def _stems(self, words: list[str]) -> list[str]:
        return words if self.stem is None else stemming.stems(words, self.stem)

    def _stems_among_gaps(self, words: Sequence[str | None]) -> list[str | None]:
        if None not in words:
            return list(self._stems(cast(list[str], words)))
        found = iter(self._stems([word for word in words if word is not None]))
        return [None if word is None else next(found) for word in words]

    def _refined(self, given: Sequence[str | None]) -> Refined:
        """Stem one text's words, join its compounds and drop its numbers."""
        words, tokens = list(given), self._stems_among_gaps(given)
        if self.compounds:
            absorbed: set[int] = set()
            for start, stop in self._compounds.matches(tokens):
                words[start] = tokens[start] = JOINER.join(cast(list[str], tokens[start:stop]))
                absorbed.update(range(start + 1, stop))
            words = [word for at, word in enumerate(words) if at not in absorbed]
            tokens = [token for at, token in enumerate(tokens) if at not in absorbed]
        if not self.numbers:
            pairs = zip(words, tokens, strict=True)
            tokens = [None if word and word.isdigit() else token for word, token in pairs]
        return Refined(words, tokens)


def _require_pattern(pattern: str | re.Pattern[str]) -> None:
    try:
        re.compile(pattern).match("")
    except (re.error, TypeError, OverflowError, RecursionError) as error:
        raise InvalidArgument(
            f"pattern must be a regular expression for text, not {brief(pattern)}.\n"
            f"The module re says: {error}."
        ) from None


def as_tokenizer(tokenizer: Splitter | None, *, already_split: bool = False) -> Splitter:
    """What `tokenizer=` stands for. For documents already split, the default is `str.split`."""
    if tokenizer is None:
        return str.split if already_split else Tokenizer()
    if not callable(tokenizer) or cast(object, tokenizer) is Tokenizer:
        raise InvalidArgument(
            "tokenizer must be a Tokenizer(), or a function from a text to its tokens, "
            f"not {brief(tokenizer)}."
        )
    return tokenizer


def with_case(tokenizer: Splitter) -> Splitter:
    """The same tokenizer without lower-casing. A user's function is returned as it is."""
    return replace(tokenizer, keep_case=True) if type(tokenizer) is Tokenizer else tokenizer


def with_numbers(tokenizer: Splitter) -> Splitter:
    """The same tokenizer, but keeping numbers. Every other token keeps its position."""
    if type(tokenizer) is Tokenizer and not tokenizer.numbers:
        return replace(tokenizer, numbers=True)
    return tokenizer


def refiner(tokenizer: Splitter) -> Tokenizer | None:
    """The tokenizer, if it is one of ours that stems, joins compounds or drops numbers."""
    return tokenizer if type(tokenizer) is Tokenizer and tokenizer._refines else None


def without_refining(tokenizer: Splitter) -> Splitter:
    """The same tokenizer without stems or compounds, and with numbers."""
    ours = refiner(tokenizer)
    return replace(ours, stem=None, numbers=True, compounds=()) if ours else tokenizer


def by_position(tokenizer: Splitter, text: str) -> list[str | None]:
    """The token at each position of a text, with None for a gap."""
    if ours := refiner(tokenizer):
        return ours._refined(ours._words(text)).tokens
    return list(split(tokenizer, text))


def split(tokenizer: Splitter, text: str) -> list[str]:
    """The tokens of a text. What a user's function returns is checked."""
    if type(tokenizer) is Tokenizer:
        return tokenizer(text)
    tokens = tokenizer(text)
    if isinstance(tokens, str | bytes) or not isinstance(tokens, Iterable):
        raise InvalidArgument(
            f"A tokenizer must return a list of strings, but gave {brief(tokens)} "
            f"for {brief(text)}."
        )
    tokens = list(tokens)
    for kind in set(map(type, tokens)):
        if not issubclass(kind, str):
            culprit = next(token for token in tokens if type(token) is kind)
            raise InvalidArgument(
                f"A tokenizer must return strings, but gave the {kind.__name__} {brief(culprit)} "
                f"for {brief(text)}."
            )
    return tokens


def require_text(text: object) -> None:
    if not isinstance(text, str):
        raise InvalidArgument(f"A text must be a str, not {brief(text)}.")


def require_flag(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InvalidArgument(f"{name} must be True or False, not {brief(value)}.")
