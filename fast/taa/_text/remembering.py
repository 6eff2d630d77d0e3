"""Records on a matrix's terms the tokenizer that made them, so later text is split the same way."""

from collections.abc import Iterable
from dataclasses import fields, replace
from functools import lru_cache, partial
from typing import Any

from taa._base.errors import brief, some_of
from taa._base.notes import note, notes_to
from taa._keys import KeySet, with_tokenization
from taa._keys.tokenization import Tokenization, note_mix
from taa._text.phrases import Written, as_written
from taa._text.stopping import Stops, stop_phrases
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer, refiner
from taa._text.tokens import is_split


def remembering(
    terms: KeySet, documents: Any, tokenizer: Splitter, stop_words: str | Iterable[Written] | None
) -> KeySet:
    """The terms of these documents, marked with how they were made."""
    return with_tokenization(terms, mark_for(documents, tokenizer, stop_words))


def mark_for(
    documents: Any, tokenizer: Splitter, stop_words: str | Iterable[Written] | None = None
) -> Tokenization | None:
    """What the terms of these documents remember.

    No tokenizer made the terms of documents that arrived as lists of tokens, so they get no mark,
    unless the tokenizer has stemmed or joined them.
    """
    if is_split(documents) and not refiner(tokenizer):
        return None
    return tokenization_of(tokenizer, stop_words)


def tokenization_of(
    tokenizer: Splitter, stop_words: str | Iterable[Written] | None = None
) -> Tokenization:
    if not (stop_words is None or isinstance(stop_words, str)):
        stop_words = frozenset(map(as_written, stop_words))
    if type(tokenizer) is not Tokenizer:
        return Tokenization(_name_of(tokenizer), None, tokenizer, stop_words)
    settings = (f"{name}={_shown(value)}" for name, value in changed_settings(tokenizer).items())
    return Tokenization(f"Tokenizer({', '.join(settings)})", tokenizer, None, stop_words)


def _shown(setting: object) -> str:
    """Long lists of compounds often begin alike, so their length is shown too."""
    return f"[{some_of(setting, len(setting))}]" if isinstance(setting, tuple) else brief(setting)


def changed_settings(tokenizer: Tokenizer) -> dict[str, Any]:
    """The arguments that make this tokenizer, without those that have their defaults."""
    default = Tokenizer()
    values = {each.name: getattr(tokenizer, each.name) for each in fields(tokenizer) if each.init}
    return {name: value for name, value in values.items() if value != getattr(default, name)}


def _name_of(function: Splitter) -> str:
    while isinstance(function, partial):
        function = function.func
    return str(getattr(function, "__qualname__", type(function).__qualname__))


def with_function(terms: KeySet, candidates: Iterable[object]) -> KeySet:
    """The terms with the user's function that a pickle lost, if just one candidate has its name."""
    known = terms._tokenization
    if known is None or known.settings is not None or known.function is not None:
        return terms
    named = [each for each in candidates if callable(each) and _name_of(each) == known.name]
    if len(set(map(id, named))) != 1:
        return terms
    return with_tokenization(terms, replace(known, function=named[0]))


def tokenizer_of(terms: KeySet, given: Splitter | None = None) -> Splitter:
    """The tokenizer for text that is to be looked up among these terms. It reads no key.

    That is the given one, or else the one that the terms remember, or else the default. It warns
    if the result is not the tokenizer that made the terms.
    """
    known = terms._tokenization
    if given is not None or known is None:
        tokenizer = as_tokenizer(given)
        if known is not None and tokenizer is not known.settings:
            note_mix([known, tokenization_of(tokenizer)])
        return tokenizer
    if known.settings is not None:
        return known.settings
    if known.function is not None:
        return known.function
    note(
        f"These terms come from your own tokenizer, {known.name}, and a saved or pickled array "
        "keeps only its name. The default tokenizer is used instead. Pass yours as tokenizer=."
    )
    return Tokenizer()


def stops_among(terms: KeySet, tokenizer: Splitter) -> Stops | None:
    """The stop words that text must lose before it is looked up among these terms, if any.

    Only stems need this. The stem of a stop word may be a term: "several" would find "severe".
    """
    stop_words = terms._tokenization and terms._tokenization.stop_words
    if stop_words and type(tokenizer) is Tokenizer and tokenizer.stem:
        return _prepared(stop_words, tokenizer)
    return None


@lru_cache(maxsize=8)
def _prepared(stop_words: str | frozenset[Written], tokenizer: Tokenizer) -> Stops:
    """Cached, as preparing the list takes longer than a query.

    Counting gave its warnings already.
    """
    with notes_to(lambda _: None):
        return stop_phrases(stop_words, tokenizer)
