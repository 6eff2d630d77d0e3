"""Stop words: the lists, and their removal."""

import unicodedata
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note
from taa._text import rule
from taa._text.english import ENGLISH
from taa._text.phrases import (
    Phrase,
    Written,
    as_written,
    find,
    lengths_of,
    phrase_of,
    require_no_frame,
)
from taa._text.signs import note_lost_signs
from taa._text.tokenizer import Splitter, Tokenizer, refiner, split, without_refining
from taa._text.tokens import Tokens


class Stops(dict[Phrase, str | None]):
    """The phrases to remove.

    If the tokenizer changed a stop word's letters, the value is the word.
    """

    @cached_property
    def by_first_word(self) -> dict[str | None, list[tuple[str, ...]]]:
        found: dict[str | None, list[tuple[str, ...]]] = {}
        for phrase in self:
            found.setdefault(phrase.words[0], []).append(phrase.words)
        return found


def stop_words(language: str = "english") -> set[str]:
    """A language's stop words, as a new set that is yours to edit.

    `language` is an English name or a two-letter code. The English list is our own, and holds
    function words and their contractions only. The others come from the package `stop-words`.

    >>> sorted((taa.stop_words("english") | {"applause"}) & {"applause", "the", "world"})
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
    # The package's files have stray quotes and commas, and a few words in a garbled encoding.
    words = (word.strip('\ufeff \t",^') for word in source.get_stop_words(name))
    return {word for word in words if word and all(map(_is_in_words, word))}


def _is_in_words(character: str) -> bool:
    category = unicodedata.category(character)
    return category[0] in "LM" or category in ("Nd", "Cf") or character in " '’-."


def stop_phrases(given: str | Iterable[Written] | None, tokenizer: Splitter) -> Stops:
    """Stop words go through the tokenizer, so one of them may be several tokens, as "won't" is."""
    if given is None:
        return Stops()
    if not isinstance(given, Iterable):
        raise InvalidArgument(
            f"stop_words must be a language or a collection of words, not {brief(given)}."
        )
    require_no_frame(given, "stop_words")
    if isinstance(given, Mapping) and any(isinstance(one, Iterable) for one in given.values()):
        raise InvalidArgument(
            f"stop_words is a mapping, whose values would be lost: {brief(given)}.\n"
            "Pass the words themselves, as one collection."
        )
    words = stop_words(given) if isinstance(given, str) else given
    ours, tokenizer = refiner(tokenizer), without_refining(tokenizer)
    phrases = {word: phrase_of(word, tokenizer) for word in map(as_written, words)}
    phrases = {word: phrase for word, phrase in phrases.items() if phrase.words}
    texts = {word: phrases[word].words for word in sorted(w for w in phrases if isinstance(w, str))}
    note_lost_signs(texts)
    changed = {} if tokenizer == Tokenizer() else _changed(texts)
    if ours and ours.compounds:
        for word, its in texts.items():
            phrases[word] = Phrase(cast(tuple[str, ...], tuple(ours._refined(its).words)))
    intact = {phrase: None for word, phrase in phrases.items() if word not in changed}
    return Stops({phrases[word]: word for word in changed} | intact)


def _changed(tokens_of: Mapping[str, tuple[str, ...]]) -> dict[str, None]:
    """The words whose tokens are not made of the same letters, as with a stemmer."""

    def letters(text: str) -> list[str]:
        return list(filter(str.isalnum, unicodedata.normalize("NFKC", rule.lower(text).casefold())))

    return {word: None for word, its in tokens_of.items() if letters("".join(its)) != letters(word)}


def remove(tokens: Tokens, phrases: Stops) -> Tokens:
    """Leave a gap for each token in any occurrence of a phrase. `tokens` may be overwritten."""
    if not phrases:
        return tokens
    if tokens.unrefined is None:
        return tokens.only(_kept(tokens, phrases))
    words, table = tokens.unrefined
    table = np.where(np.append(_kept(words, phrases), False), table, np.int32(-1))
    occurs = np.zeros(tokens.term_count + 1, np.bool_)
    occurs[table] = True
    terms, renumbered = tokens.narrowed(occurs[:-1])
    return words.renumbered(terms, renumbered[table])


def _kept(tokens: Tokens, phrases: Stops) -> NDArray[np.bool_]:
    """Overwrite multi-word stop phrases with gaps, and return a mask of the terms to keep."""
    _note_changed(tokens, phrases)
    singles = {phrase.words[0]: 0 for phrase in phrases if len(phrase.words) == 1}
    kept = tokens.look_up(singles, ignore_case=True) < 0
    longer = [phrase for phrase in phrases if not singles.keys() >= set(phrase.words)]
    longer = [phrase for phrase in longer if len(phrase.words) > 1]
    if longer:
        found = find(tokens, longer, overlapping=True)
        places, lengths = found.places(), found.of_phrase(lengths_of(longer))
        for step in range(lengths.max(initial=0)):
            tokens.ids[places[lengths > step] + step] = -1
        kept &= tokens.occurring()
    return kept


def by_position_without(stops: Stops, tokenizer: Splitter, text: str) -> list[str | None]:
    """What `remove` leaves of one text, in plain Python. None is a gap."""
    if ours := refiner(tokenizer):
        words, tokens = ours._refined(ours._words(text))
    else:
        words = tokens = list(split(tokenizer, text))
    lowered = tuple([word and rule.lower(word) for word in words]) if stops else ()
    for start, first in enumerate(lowered):
        for phrase in stops.by_first_word.get(first, ()):
            if lowered[start : start + len(phrase)] == phrase:
                tokens[start : start + len(phrase)] = [None] * len(phrase)
    return tokens


def _note_changed(tokens: Tokens, stops: Stops) -> None:
    """Warn if the stem of a stop word occurs, since it may be the stem of another word too."""
    changed = [phrase for phrase, word in stops.items() if word is not None]
    if changed and find(tokens, changed, overlapping=True).offsets[-1]:
        example = f"{brief(stops[changed[0]])} to {brief(' '.join(changed[0].words))}"
        note(
            f"The tokenizer changed {len(changed):,} of the stop words, such as {example}, so "
            "other words that it changes alike are removed too. Drop the stop words inside your "
            "tokenizer, before it changes them. To remove the changed forms on purpose, give each "
            f"as a tuple of its tokens, such as {changed[0].words!r}."
        )
