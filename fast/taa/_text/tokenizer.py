"""How a text becomes tokens."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import cast

from taa._base.errors import InvalidArgument, brief
from taa._text import rule
from taa._text.cleaning import cleaned

Splitter = Callable[[str], Iterable[str]]


@dataclass(frozen=True, kw_only=True)
class Tokenizer:
    """Splits a text into tokens. Call it, or pass it to a function as `tokenizer=`.

    The default rule drops soft hyphens and zero-width joiners and non-joiners, normalises to NFC
    and reads İ as I. A token starts at a letter or number, runs on through letters, marks and
    numbers, and is lower-cased.

    `keep_case` leaves out the lower-casing. With `pattern`, a regular expression, the tokens are
    its whole, non-empty matches in the text as written. Wherever a tokenizer is asked for, any
    callable from a text to its tokens will also do. Only the default rule runs compiled.

    `clean` is for text from web pages and PDFs. It first decodes HTML entities, drops the usual
    HTML tags, and turns ligatures and other shapes of letters into plain letters.

    >>> Tokenizer()("The U.S. won't")
    ['the', 'u', 's', 'won', 't']
    >>> Tokenizer(pattern=r"[\\w']+", keep_case=True)("The U.S. won't")
    ['The', 'U', 'S', "won't"]
    >>> Tokenizer(clean=True)("ﬁsh &amp; chips<br>")
    ['fish', 'chips']
    """

    keep_case: bool = False
    pattern: str | re.Pattern[str] | None = None
    clean: bool = False

    def __post_init__(self) -> None:
        require_flag("keep_case", self.keep_case)
        require_flag("clean", self.clean)
        if self.pattern is None:
            return
        try:
            re.compile(self.pattern).match("")
        except (re.error, TypeError) as error:
            raise InvalidArgument(
                f"pattern must be a regular expression for text, not {brief(self.pattern)}.\n"
                f"The module re says: {error}."
            ) from None

    def __call__(self, text: str) -> list[str]:
        require_text(text)
        text = cleaned(text) if self.clean else text
        if self.pattern is None:
            return rule.split(text, keep_case=self.keep_case)
        tokens = [found[0] for found in re.finditer(self.pattern, text) if found[0]]
        return tokens if self.keep_case else list(map(rule.lower, tokens))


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
    """The same tokens before they are lower-cased, as far as that is in our hands."""
    return replace(tokenizer, keep_case=True) if type(tokenizer) is Tokenizer else tokenizer


def split(tokenizer: Splitter, text: str) -> list[str]:
    """The tokens of a text, checked, since the tokenizer may be anyone's."""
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
