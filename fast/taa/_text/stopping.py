"""Stop words: the lists, and their removal."""

from collections.abc import Iterable

import numpy as np

from taa._base.errors import InvalidArgument, brief
from taa._text.english import ENGLISH
from taa._text.phrases import Phrase, Written, find, lengths_of, phrase_of, require_no_frame
from taa._text.tokenizer import Splitter
from taa._text.tokens import Tokens


def stop_words(language: str = "english") -> set[str]:
    """A language's stop words, as a new set that is yours to edit.

    `language` is an English name or a two-letter code. The English list is our own, and holds
    function words and their contractions only. The others come from the package `stop-words`.

    >>> sorted((stop_words("english") | {"applause"}) & {"applause", "the", "world"})
    ['applause', 'the']
    """
    name = language.lower() if isinstance(language, str) else None
    if name in ("english", "en"):
        return set(ENGLISH)
    import stop_words as source

    if name not in (*source.AVAILABLE_LANGUAGES, *source.LANGUAGE_MAPPING):
        raise InvalidArgument(
            f"There is no list of stop words for {brief(language)}. Give a collection of words, "
            f"or one of: {', '.join(sorted(source.AVAILABLE_LANGUAGES))}."
        )
    return {word.strip("\ufeff \t") for word in source.get_stop_words(name)} - {""}


def stop_phrases(given: str | Iterable[Written] | None, tokenizer: Splitter) -> list[Phrase]:
    """Stop words go through the tokenizer, so one of them may be several tokens, as "won't" is."""
    if given is None:
        return []
    if not isinstance(given, Iterable):
        raise InvalidArgument(
            f"stop_words must be a language or a collection of words, not {brief(given)}."
        )
    require_no_frame(given, "stop_words")
    words = stop_words(given) if isinstance(given, str) else given
    return [phrase for phrase in {phrase_of(word, tokenizer) for word in words} if phrase.words]


def remove(tokens: Tokens, phrases: list[Phrase]) -> Tokens:
    """Leave a gap for each token in any occurrence of a phrase. `tokens` is used up."""
    if not phrases:
        return tokens
    singles = {phrase.words[0]: 0 for phrase in phrases if len(phrase.words) == 1}
    kept = tokens.look_up(singles, ignore_case=True) < 0
    longer = [phrase for phrase in phrases if not singles.keys() >= set(phrase.words)]
    longer = [phrase for phrase in longer if len(phrase.words) > 1]
    if longer:
        found = find(tokens, longer, overlapping=True)
        places, lengths = found.places(), found.of_phrase(lengths_of(longer))
        for step in range(lengths.max(initial=0)):
            tokens.ids[places[lengths > step] + step] = -1
        occurs = np.zeros(tokens.term_count + 1, np.bool_)
        occurs[tokens.ids] = True
        kept &= occurs[:-1]
    return tokens.only(kept)
