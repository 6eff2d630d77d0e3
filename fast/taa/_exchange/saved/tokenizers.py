"""The tokenizer that an axis remembers, in a saved file. Of a function only the name is kept."""

import re
from typing import Any

from taa._exchange.saved.archive import JsonObject, require
from taa._keys.tokenization import Tokenization
from taa._text.phrases import Written, as_written
from taa._text.remembering import changed_settings, tokenization_of
from taa._text.tokenizer import Tokenizer

# A reader of version 1 ignores the tokenizer, and its user can pass one with these settings.
_SETTINGS_OF_VERSION_ONE = {"keep_case", "pattern", "clean"}


def write_tokenizer(tokenization: Tokenization) -> JsonObject:
    stop_words: Any = tokenization.stop_words
    if isinstance(stop_words, frozenset):
        stop_words = sorted(stop_words, key=lambda word: (isinstance(word, tuple), word))
    if not isinstance(tokenization.settings, Tokenizer):
        return {"function": tokenization.name, "stop_words": stop_words}
    settings = changed_settings(tokenization.settings)
    if isinstance(pattern := settings.get("pattern"), re.Pattern):
        settings["pattern"] = {"text": pattern.pattern, "flags": int(pattern.flags)}
    return {"settings": settings, "stop_words": stop_words}


def needs_version_two(tokenization: Tokenization | None) -> bool:
    """Whether a reader of version 1 could not split a query as these terms were split."""
    tokenizer = tokenization and tokenization.settings
    return isinstance(tokenizer, Tokenizer) and bool(
        changed_settings(tokenizer).keys() - _SETTINGS_OF_VERSION_ONE
    )


def read_tokenizer(node: Any) -> Tokenization:
    match node:
        case {"function": str(name), "stop_words": stop_words}:
            return Tokenization(name, stop_words=_stop_words(stop_words))
        case {"settings": dict(settings), "stop_words": stop_words}:
            if isinstance(pattern := settings.get("pattern"), dict):
                settings["pattern"] = _compiled(pattern["text"], pattern["flags"])
            return tokenization_of(Tokenizer(**settings), _stop_words(stop_words))
    raise ValueError("its tokenizer is malformed")


def _stop_words(node: Any) -> str | frozenset[Written] | None:
    if node is None or isinstance(node, str):
        return node
    require(isinstance(node, list), "its stop words are malformed")
    return frozenset(as_written(tuple(word) if isinstance(word, list) else word) for word in node)


def _compiled(text: str, flags: int) -> re.Pattern[str]:
    try:
        return re.compile(text, flags)
    except re.error as error:
        raise ValueError(f"its tokenizer's pattern is malformed: {error}") from None
